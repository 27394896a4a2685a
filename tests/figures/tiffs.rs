//! TIFFs in the layouts that scanners, microscopes and GDAL write.

use crate::*;

const SIZE: [usize; 2] = [40, 24];
const TILE: usize = 16;
const SHORT: u16 = 3;
const LONG: u16 = 4;

/// A tag, its type, how many values it has, and those in bytes.
type Tag = (u16, u16, usize, Vec<u8>);

fn shorts(tag: u16, values: &[u16]) -> Tag {
    (
        tag,
        SHORT,
        values.len(),
        values.iter().flat_map(|v| v.to_le_bytes()).collect(),
    )
}

fn longs(tag: u16, values: &[usize]) -> Tag {
    (
        tag,
        LONG,
        values.len(),
        values
            .iter()
            .flat_map(|&v| (v as u32).to_le_bytes())
            .collect(),
    )
}

/// An image of 8 bits with `sample(x, y, channel)`. A tiled one has LZW, and a plane for each channel.
fn tiff(
    channels: usize,
    is_tiled: bool,
    mut tags: Vec<Tag>,
    sample: impl Fn(usize, usize, usize) -> u8,
) -> Vec<u8> {
    let mut chunks: Vec<Vec<u8>> = Vec::new();
    if is_tiled {
        for (channel, top, left) in
            (0..6 * channels).map(|k| (k / 6, k / 3 % 2 * TILE, k % 3 * TILE))
        {
            let tile: Vec<u8> = (0..TILE * TILE)
                .map(|k| sample(left + k % TILE, top + k / TILE, channel))
                .collect();
            let mut encoder =
                weezl::encode::Encoder::with_tiff_size_switch(weezl::BitOrder::Msb, 8);
            chunks.push(encoder.encode(&tile).unwrap());
        }
        tags.extend([
            shorts(259, &[5]),
            shorts(284, &[2]),
            longs(322, &[TILE]),
            longs(323, &[TILE]),
        ]);
    } else {
        let at = |k: usize| sample(k / channels % SIZE[0], k / channels / SIZE[0], k % channels);
        chunks.push((0..SIZE[0] * SIZE[1] * channels).map(at).collect());
    }
    let lengths: Vec<usize> = chunks.iter().map(Vec::len).collect();
    let offsets: Vec<usize> = (0..chunks.len())
        .map(|k| 8 + lengths[..k].iter().sum::<usize>())
        .collect();
    let [offsets_tag, lengths_tag] = if is_tiled { [324, 325] } else { [273, 279] };
    tags.extend([
        longs(256, &SIZE[..1]),
        longs(257, &SIZE[1..]),
        shorts(258, &vec![8; channels]),
        shorts(277, &[channels as u16]),
        longs(offsets_tag, &offsets),
        longs(lengths_tag, &lengths),
    ]);
    tags.sort();

    let mut file = [b"II*\0\0\0\0\0".to_vec(), chunks.concat()].concat();
    let mut directory = (tags.len() as u16).to_le_bytes().to_vec();
    for (tag, kind, count, mut value) in tags {
        if value.len() > 4 {
            let offset = file.len() as u32;
            file.append(&mut value);
            value.extend(offset.to_le_bytes());
        }
        value.resize(4, 0);
        directory.extend(
            [
                &tag.to_le_bytes()[..],
                &kind.to_le_bytes(),
                &(count as u32).to_le_bytes(),
                &value,
            ]
            .concat(),
        );
    }
    let start = file.len() as u32;
    file[4..8].copy_from_slice(&start.to_le_bytes());
    [file, directory, vec![0; 4]].concat()
}

fn meaning(photometric: u16) -> Tag {
    shorts(262, &[photometric])
}

/// The colour near the bottom right corner.
fn corner(image: Vec<u8>) -> [u8; 3] {
    colour_at(
        &figure("name,x,y\nSpot,36,20").image(Source::memory("image", image)),
        "Spot",
    )
}

#[test]
fn every_layout_shows_its_colours() {
    let rgb = |x: usize, y: usize, channel: usize| {
        if x >= 32 && y >= 16 {
            [200, 90, 30][channel]
        } else {
            10
        }
    };
    for is_tiled in [false, true] {
        assert_eq!(
            corner(tiff(3, is_tiled, vec![meaning(2)], rgb)),
            [200, 90, 30]
        );
        assert_eq!(corner(tiff(1, is_tiled, vec![meaning(0)], rgb)), [55; 3]);
        let with_alpha = vec![meaning(1), shorts(338, &[2])];
        assert_eq!(
            corner(tiff(2, is_tiled, with_alpha, |_, _, channel| [70, 255][channel])),
            [70; 3]
        );
    }
}

#[test]
fn a_mask_keeps_its_numbers() {
    let regions = |x: usize, y: usize, _| {
        if y < 4 {
            255
        } else {
            [0, 1, 0, 2, 0, 0][x / 8]
        }
    };
    let no_data = (42113, 2, 4, b"255\0".to_vec());
    assert_eq!(
        names(&figure(tiff(1, true, vec![meaning(1)], regions))),
        "1 2 255"
    );
    assert_eq!(
        names(&figure(tiff(1, true, vec![meaning(0)], regions))),
        "1 2 255"
    );
    assert_eq!(
        names(&figure(tiff(1, true, vec![meaning(1), no_data], regions))),
        "1 2"
    );
}

#[test]
fn oblong_pixels_are_drawn_oblong() {
    let resolution = |tag: u16, pixels: usize| (tag, 5, 1, longs(0, &[pixels, 1]).3);
    let tags = vec![meaning(1), resolution(282, 4), resolution(283, 1)];
    let image = Source::memory(
        "image",
        tiff(
            1,
            false,
            tags,
            |x, y, _| if y > 12 { 40 } else { 60 + x as u8 },
        ),
    );
    let figure = figure("name,x,y\nA,10,6\nB,30,18").image(image);
    let layout = laid_out(&figure);
    let [across, down] = [0, 1].map(|k| site(&layout, "B")[k] - site(&layout, "A")[k]);
    assert!(
        (down / across - 48.0 / 20.0).abs() < 0.1,
        "{across} by {down}"
    );
    assert_eq!(colour_at(&figure, "B"), [40; 3]);
    assert_eq!(
        colour_at(&figure.bbox([20.0, 14.0, 40.0, 22.0]), "B"),
        [40; 3]
    );
}

#[test]
fn a_jpeg_may_be_coded_in_rgb() {
    // A file in YCbCr, whose components are renamed: they are then the colours themselves.
    let mut file = Vec::new();
    let samples = [200, 90, 30].repeat(SIZE[0] * SIZE[1]);
    let encoder = jpeg_encoder::Encoder::new(&mut file, 100);
    encoder
        .encode(&samples, 40, 24, jpeg_encoder::ColorType::Ycbcr)
        .unwrap();
    let find = |marker: u8| {
        file.windows(2)
            .position(|pair| pair == [0xff, marker])
            .unwrap()
    };
    let [frame, scan] = [find(0xc0), find(0xda)];
    for (index, name) in b"RGB".iter().enumerate() {
        file[frame + 10 + 3 * index] = *name;
        file[scan + 5 + 2 * index] = *name;
    }
    file.splice(2..20, *b"\xff\xee\0\x0eAdobe\0\x64\0\0\0\0\0");
    let shown = corner(file);
    assert!(
        std::iter::zip(shown, [200, 90, 30]).all(|(a, b)| a.abs_diff(b) < 3),
        "{shown:?}"
    );
}

fn described(text: &str, mut tags: Vec<Tag>) -> Figure {
    tags.extend([
        meaning(1),
        (270, 2, text.len() + 1, [text.as_bytes(), b"\0"].concat()),
    ]);
    let image = tiff(1, false, tags, |x, _, _| 5 * x as u8);
    figure("name,x,y\nSpot,20,12").image(Source::memory("image", image))
}

#[test]
fn metadata_gives_the_scale_bar_and_is_said() {
    let four_in_a_unit = (282, 5, 1, [4_u32, 1].map(u32::to_le_bytes).concat());
    let imagej = described("ImageJ=1.54\nunit=micron\n", vec![four_in_a_unit]);
    let ome = r#"<OME><Image><Pixels PhysicalSizeX="20" PhysicalSizeXUnit="pm"/></Image></OME>"#;
    for (figure, words, pixel) in [
        (imagej, ["0.25 µm", "ImageJ"], 0.25),
        (described(ome, vec![]), ["20 pm", "OME"], 20.0),
    ] {
        let figure = figure.scale_bar(true).fit(outlabel::Fit::Page);
        assert_warned(&figure, &words);
        let layout = laid_out(&figure);
        let bar = layout.scale_bar.unwrap();
        let stated: f64 = bar.text.split_whitespace().next().unwrap().parse().unwrap();
        let pixels = bar.length / layout.panels[0].picture.unwrap()[2] * SIZE[0] as f64;
        assert!((pixels * pixel / stated - 1.0).abs() < 0.01, "{bar:?}");
    }
}

#[test]
fn a_window_sets_black_and_white() {
    let ramp = described("", vec![]);
    assert!(colour_at(&ramp, "Spot")[0].abs_diff(100) < 6);
    assert_eq!(colour_at(&ramp.clone().window(0.0, 50.0), "Spot"), [255; 3]);
    assert_eq!(
        colour_at(&ramp.clone().window(150.0, 200.0), "Spot"),
        [0; 3]
    );
    assert_refused(&ramp.window(9.0, 9.0), &["window"]);
}

#[test]
fn channels_become_colours() {
    let cell = figure("name,x,y\nNucleus,150,155\nVesicle,291,179")
        .image("samples/data/cell-channels.tif");
    assert_warned(&cell, &["3 channels", "red", "green", "blue"]);
    let [red, _, blue] = colour_at(&cell, "Nucleus");
    assert!(blue > 200 && red < 30);
    let [red, _, blue] = colour_at(&cell, "Vesicle");
    assert!(red > 200 && blue < 30);
}
