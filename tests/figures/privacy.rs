//! A figure's files carry only what shows of its pictures.

use base64::Engine;
use base64::engine::general_purpose::STANDARD;

use crate::drawings::drawing;
use crate::*;

const SECRET: &str = "Patient 4711";
const PART: &str = "<circle cx='50' cy='70' r='30' fill='#0000aa'><title>Part</title></circle>";

/// 100 by 60 pixels: black at the left, and with a colour for each pixel at the right.
fn scan() -> Vec<u8> {
    let mut file = Vec::new();
    let mut encoder = png::Encoder::new(&mut file, 100, 60);
    encoder.set_color(png::ColorType::Rgb);
    encoder
        .add_text_chunk("Comment".into(), SECRET.into())
        .unwrap();
    let pixel = |k: usize| {
        if k % 100 < 50 {
            [0; 3]
        } else {
            [(k % 100) as u8, (k / 100) as u8, 200]
        }
    };
    let samples: Vec<u8> = (0..6000).flat_map(pixel).collect();
    encoder
        .write_header()
        .unwrap()
        .write_image_data(&samples)
        .unwrap();
    file
}

/// The images in an SVG or a page.
fn embedded(markup: &str) -> Vec<Vec<u8>> {
    let data = |rest: &str| {
        STANDARD
            .decode(rest.split([',', '"']).nth(1).unwrap().trim())
            .unwrap()
    };
    markup.split("data:image/").skip(1).map(data).collect()
}

fn size_of_png(file: &[u8]) -> [u32; 2] {
    let reader = png::Decoder::new(std::io::Cursor::new(file))
        .read_info()
        .unwrap();
    reader.info().size().into()
}

fn holds(file: &[u8], text: &str) -> bool {
    file.windows(text.len())
        .any(|window| window == text.as_bytes())
}

fn over(image: Vec<u8>) -> Figure {
    figure("name,x,y\nSpot,70.5,30.5").image(Source::memory("image", image))
}

#[test]
fn a_cropped_image_is_embedded_as_it_shows() {
    let cropped = over(scan()).bbox([60.0, 10.5, 90.0, 50.0]);
    let drawing = cropped.draw().unwrap();
    for format in [Format::Svg, Format::Html] {
        let markup = String::from_utf8(drawing.encode(format).unwrap()).unwrap();
        assert_eq!(size_of_png(&embedded(&markup).concat()), [30, 40]);
    }
    let pdf = drawing.encode(Format::Pdf).unwrap();
    assert!(holds(&pdf, "/Width 30") && !holds(&pdf, "/Width 100"));
    assert_eq!(colour_at(&cropped, "Spot"), [70, 30, 200]);
}

#[test]
fn an_image_loses_its_metadata() {
    let mut jpeg = Vec::new();
    let mut encoder = jpeg_encoder::Encoder::new(&mut jpeg, 90);
    encoder.add_app_segment(13, SECRET.into()).unwrap();
    encoder
        .encode(&[90; 6000], 100, 60, jpeg_encoder::ColorType::Luma)
        .unwrap();
    jpeg.extend(SECRET.bytes());
    for image in [scan(), jpeg] {
        assert!(holds(&image, SECRET));
        let drawing = over(image).draw().unwrap();
        let [file] = &embedded(&svg(&drawing))[..] else {
            panic!("no one image")
        };
        assert!(!holds(file, SECRET) && !holds(&drawing.encode(Format::Pdf).unwrap(), SECRET));
    }
}

#[test]
fn what_does_not_show_of_a_drawing_is_left_out() {
    let secret = "<rect x='120' y='20' width='30' height='30' fill='#123456'/>";
    let gradient = "<linearGradient id='g'><stop stop-color='#123456'/><stop offset='1'/></linearGradient>\
        <rect x='300' width='9' height='9' fill='url(#g)'/>";
    let has_secret = |figure: &Figure| svg(&figure.draw().unwrap()).contains("#123456");
    let plain = drawing(&format!("{PART}<g id='notes'>{secret}</g>"));
    assert!(has_secret(&plain));
    assert!(!has_secret(&plain.clone().hide("notes")));
    assert!(!has_secret(&plain.bbox([0.0, 0.0, 200.0, 300.0])));
    for hidden in [
        format!("<g display='none'>{secret}</g>"),
        format!("<g visibility='hidden'>{secret}</g>"),
        format!("<g opacity='0'>{secret}</g>"),
        format!("<g fill-opacity='0'>{secret}</g>"),
        format!("<g transform='translate(200)'>{secret}</g>"),
        format!(
            "<clipPath id='c'><rect width='99' height='99'/></clipPath><g clip-path='url(#c)'>{secret}</g>"
        ),
        "<text x='220' y='20' fill='#123456'>Patient</text>".into(),
        gradient.into(),
    ] {
        let figure = drawing(&format!("{PART}{hidden}"));
        assert!(!has_secret(&figure), "{hidden}");
        assert_eq!(colour_at(&figure, "Part"), [0, 0, 0xaa]);
    }
}

#[test]
fn a_crop_passes_between_the_letters_of_a_line() {
    let outlines = |text: &str| {
        let figure = drawing(&format!(
            "{PART}<text x='170' y='20' font-size='20'>{text}</text>"
        ));
        svg(&figure.fit(outlabel::Fit::Page).draw().unwrap())
            .matches("M ")
            .count()
    };
    assert_eq!(outlines("Name: Patient"), outlines("Name"));
    assert!(outlines("Name") > outlines("N"));
}

#[test]
fn an_image_within_a_drawing_is_cut_to_its_clip() {
    let image = format!(
        "<image width='100' height='60' href='data:image/png;base64,{}'/>",
        STANDARD.encode(scan())
    );
    let window = "x='60' y='10' width='30' height='40'";
    for body in [
        format!(
            "<clipPath id='c'><rect {window}/></clipPath><g clip-path='url(#c)'><title>Scan</title>{image}</g>"
        ),
        format!(
            "<pattern id='p' width='100' height='60' patternUnits='userSpaceOnUse'>{image}</pattern>\
            <rect {window} fill='url(#p)'><title>Scan</title></rect>"
        ),
    ] {
        let figure = drawing(&body);
        assert_eq!(
            size_of_png(&embedded(&svg(&figure.draw().unwrap())).concat()),
            [30, 40]
        );
        let [x, y, blue] = colour_at(&figure, "Scan");
        assert!(
            (65..85).contains(&x) && (15..45).contains(&y) && blue == 200,
            "{body}"
        );
    }
}
