//! Images, the files that annotate them, and the tables that name their regions.

use std::io::{Cursor, Write};

use base64::Engine;
use tiff::encoder::{TiffEncoder, colortype};

use crate::*;

const SIZE: [usize; 2] = [80, 60];
const COLOURS: [[u8; 3]; 3] = [[255; 3], [220, 0, 0], [0, 0, 220]];

/// A red region at the upper left, and a blue one at the lower right.
fn region(x: usize, y: usize) -> usize {
    usize::from((8..32).contains(&x) && (8..24).contains(&y))
        + 2 * usize::from((48..72).contains(&x) && (32..56).contains(&y))
}

fn regions() -> impl Iterator<Item = usize> {
    (0..SIZE[0] * SIZE[1]).map(|index| region(index % SIZE[0], index / SIZE[0]))
}

fn png_of(colours: png::ColorType, depth: png::BitDepth, samples: Vec<u8>) -> Vec<u8> {
    let mut bytes = Vec::new();
    let mut encoder = png::Encoder::new(&mut bytes, SIZE[0] as u32, SIZE[1] as u32);
    encoder.set_color(colours);
    encoder.set_depth(depth);
    encoder.set_palette(COLOURS.concat());
    encoder
        .write_header()
        .unwrap()
        .write_image_data(&samples)
        .unwrap();
    bytes
}

fn slide() -> Vec<u8> {
    png_of(
        png::ColorType::Rgb,
        png::BitDepth::Eight,
        regions().flat_map(|own| COLOURS[own]).collect(),
    )
}

fn tiff_of<C: colortype::ColorType<Inner = u16>>(samples: Vec<u16>) -> Vec<u8> {
    let mut file = Cursor::new(Vec::new());
    TiffEncoder::new(&mut file)
        .unwrap()
        .write_image::<C>(SIZE[0] as u32, SIZE[1] as u32, &samples)
        .unwrap();
    file.into_inner()
}

pub fn zipped(files: &[(&str, Vec<u8>)]) -> Vec<u8> {
    let mut zip = zip::ZipWriter::new(Cursor::new(Vec::new()));
    for (name, bytes) in files {
        zip.start_file(*name, zip::write::SimpleFileOptions::default())
            .unwrap();
        zip.write_all(bytes).unwrap();
    }
    zip.finish().unwrap().into_inner()
}

fn roi(kind: u8, [left, top, right, bottom]: [u8; 4]) -> Vec<u8> {
    [
        &b"Iout\0\xe4"[..],
        &[kind, 0, 0, top, 0, left, 0, bottom, 0, right],
        &[0; 48],
    ]
    .concat()
}

/// The same two regions in each format. The last three have numbers for names.
pub fn formats() -> Vec<Vec<u8>> {
    let counts: Vec<usize> = [48 * 60 + 32]
        .into_iter()
        .chain([24, 36].repeat(23))
        .chain([24])
        .collect();
    let coco = json!({"images": [{"id": 1, "file_name": "slide.png", "width": 80, "height": 60}],
        "categories": [{"id": 1, "name": "red"}, {"id": 2, "name": "blue"}],
        "annotations": [{"image_id": 1, "category_id": 1, "segmentation": [[8, 8, 32, 8, 32, 24, 8, 24]]},
            {"image_id": 1, "category_id": 2, "segmentation": {"size": [60, 80], "counts": counts}}]});
    let mask = png_of(
        png::ColorType::Grayscale,
        png::BitDepth::Eight,
        regions().map(|own| u8::from(own == 2)).collect(),
    );
    let labelme = json!({"imagePath": "..\\elsewhere\\slide.png", "imageWidth": 80, "imageHeight": 60, "shapes": [
        {"label": "red", "group_id": 1, "shape_type": "rectangle", "points": [[8, 8], [20, 24]]},
        {"label": "red", "group_id": 1, "shape_type": "rectangle", "points": [[20, 8], [32, 24]]},
        {"label": "blue", "shape_type": "mask", "points": [[0, 0], [79, 59]], "mask": base64::engine::general_purpose::STANDARD.encode(mask)}]});
    vec![
        coco.to_string().into(),
        labelme.to_string().into(),
        zipped(&[
            ("red.roi", roi(1, [8, 8, 32, 24])),
            ("blue.roi", roi(2, [48, 32, 72, 56])),
        ]),
        "index,axis-0,axis-1,label\n0,16,20,red\n1,44,60,blue".into(),
        "label,centroid-0,centroid-1\nred,16,20\nblue,44,60".into(),
        png_of(
            png::ColorType::Indexed,
            png::BitDepth::Eight,
            regions().map(|own| own as u8).collect(),
        ),
        png_of(
            png::ColorType::Grayscale,
            png::BitDepth::Sixteen,
            regions().flat_map(|own| [0, own as u8]).collect(),
        ),
        tiff_of::<colortype::Gray16>(regions().map(|own| own as u16).collect()),
    ]
}

#[track_caller]
fn assert_on_their_colours(figure: &Figure) {
    assert_eq!(texts(&laid_out(figure)), ["blue", "red"]);
    for (text, colour) in [("red", COLOURS[1]), ("blue", COLOURS[2])] {
        let found = colour_at(figure, text);
        assert!(
            (0..3).all(|k| found[k].abs_diff(colour[k]) < 40),
            "{text}: {found:?}"
        );
    }
}

#[test]
fn every_format_points_at_the_same_regions() {
    for (index, bytes) in formats().into_iter().enumerate() {
        let annotated = figure(bytes).image(Source::memory("slide", slide()));
        assert_on_their_colours(&if index < 5 {
            annotated
        } else {
            annotated.join(Source::memory("classes", "background\nred\nblue"))
        });
    }
}

#[test]
fn a_packed_coco_mask_is_unpacked() {
    // The counts 2, 3, 1, 2 and 8, in four columns of four pixels.
    let packed = json!({"categories": [], "annotations": [{"name": "A", "segmentation": {"size": [4, 4], "counts": "231O7"}}]});
    let listed = packed.to_string().replace("\"231O7\"", "[2,3,1,2,8]");
    assert_eq!(
        svg(&figure(packed.to_string()).draw().unwrap()),
        svg(&figure(listed).draw().unwrap())
    );
}

#[test]
fn classes_are_listed_in_many_ways() {
    for list in [
        "red\nblue\n",
        "__ignore__\n_background_\nred\nblue",
        "# No. Name R G B A\n0 Unknown 0 0 0 0\n1 red 9 9 9 0\n2 blue 9 9 9 0",
        "1 9 9 9 1 1 1 \"red\"\n2 9 9 9 1 1 1 \"blue\"",
        "index;name\n02;blue\n01;red",
        "1,red\n2,blue",
        r#"{"1": "red", "2": "blue"}"#,
    ] {
        let mask = figure(formats().pop().unwrap()).image(Source::memory("slide", slide()));
        assert_on_their_colours(&mask.join(Source::memory("list", list)));
    }
}

#[test]
fn keys_match_loosely_and_what_does_not_is_reported() {
    let joined = figure(TOWNS)
        .join(Source::memory(
            "rates",
            "town,rate\nOSLO,1\ntromso,2\nBergen,3",
        ))
        .label("{name} {rate}");
    assert_eq!(texts(&laid_out(&joined)), ["Oslo 1", "Tromsø 2", "Ålesund"]);
    assert_warned(
        &joined,
        &[
            "`town` to the property `name`",
            "no row for 1 feature: Ålesund",
            "1 row: Bergen",
        ],
    );
    assert_refused(&joined.clone().on("name=twon"), &["did you mean `town`"]);
    assert_refused(&joined.on("people=town"), &["no row matches", "--on"]);
}

#[test]
fn every_kind_of_picture_looks_the_same() {
    let jpeg = |size: [usize; 2], samples: Vec<u8>, colours, exif: Option<u8>| {
        let mut bytes = Vec::new();
        let mut encoder = jpeg_encoder::Encoder::new(&mut bytes, 95);
        let field = |turn: u8| {
            [
                b"MM\0\x2a\0\0\0\x08\0\x01\x01\x12\0\x03\0\0\0\x01\0",
                &[turn, 0, 0, 0, 0, 0, 0][..],
            ]
            .concat()
        };
        exif.into_iter()
            .for_each(|turn| encoder.add_exif_metadata(&field(turn)).unwrap());
        encoder
            .encode(&samples, size[0] as u16, size[1] as u16, colours)
            .unwrap();
        bytes
    };
    let rgb = jpeg_encoder::ColorType::Rgb;
    let on_its_side = (0..80)
        .flat_map(|y| (0..60).flat_map(move |x| COLOURS[region(79 - y, x)]))
        .collect();
    let inks = || {
        regions()
            .flat_map(|own| {
                [
                    255 - COLOURS[own][0],
                    255 - COLOURS[own][1],
                    255 - COLOURS[own][2],
                    0,
                ]
            })
            .collect()
    };
    let mut padded = jpeg(
        SIZE,
        regions().flat_map(|own| COLOURS[own]).collect(),
        rgb,
        None,
    );
    padded.splice(20..20, [0; 6]);
    for image in [
        jpeg([60, 80], on_its_side, rgb, Some(6)),
        jpeg(SIZE, inks(), jpeg_encoder::ColorType::Cmyk, None),
        jpeg(SIZE, inks(), jpeg_encoder::ColorType::CmykAsYcck, None),
        padded,
        tiff_of::<colortype::RGB16>(
            regions()
                .flat_map(|own| COLOURS[own].map(|level| 16 * u16::from(level)))
                .collect(),
        ),
    ] {
        assert_on_their_colours(&figure(formats().remove(0)).image(Source::memory("slide", image)));
    }
    let wide = jpeg([17_000, 300], [220, 0, 0].repeat(17_000 * 300), rgb, None);
    assert!(
        colour_at(
            &figure("name,x,y\nA,8000,150").image(Source::memory("wide", wide)),
            "A"
        )[1] < 20
    );
}

#[test]
fn an_annotation_file_takes_its_image_from_its_own_folder_only() {
    let scratch = Scratch::new();
    scratch.write("elsewhere/slide.png", slide());
    let labelme = Figure::new(scratch.write("notes/a.json", formats().remove(1)));
    assert_warned(
        &labelme,
        &["slide.png", "outside this file's folder", "--image"],
    );
    scratch.write("notes/slide.png", slide());
    assert_on_their_colours(&labelme);
    assert_warned(
        &labelme.image(Source::memory("large", png([160, 120]))),
        &["80 x 60", "160 x 120", "scaled"],
    );
}

#[test]
fn qupath_names_fall_back_on_the_class_and_never_on_the_id() {
    let object = |y: u32, properties: Value| {
        json!({"type": "Feature", "id": "3f2a7c1e-0000-4000-8000-000000000000", "properties": properties,
            "geometry": {"type": "Point", "coordinates": [9, y]}})
    };
    let objects = json!([
        object(5, json!({"object_type": "annotation", "name": "Margin"})),
        object(
            50,
            json!({"object_type": "annotation", "classification": {"name": "Tumor"}})
        ),
        object(20, json!({"object_type": "detection"})),
    ]);
    let layout = laid_out(&figure(objects.to_string()));
    assert_eq!(texts(&layout), ["Margin", "Tumor"]);
    assert!(site(&layout, "Margin")[1] < site(&layout, "Tumor")[1]);
}

#[test]
fn other_files_are_told_what_they_are() {
    for (bytes, words) in [
        (
            &b"<annotations><image/></annotations>"[..],
            ["CVAT", "COCO"],
        ),
        (
            br#"{"a.png1": {"regions": [{"shape_attributes": {}}]}}"#,
            ["VIA", "COCO"],
        ),
        (
            br#"[{"annotations": [{"result": [{"original_width": 9}]}]}]"#,
            ["Label Studio", "COCO"],
        ),
        (b"%PDF-1.7", ["PDF", "SVG"]),
        (&png([9, 9]), ["an image", "--image"]),
    ] {
        assert_refused(&figure(bytes), &words);
    }
}
