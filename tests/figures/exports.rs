//! The four formats, and how they are saved.

use usvg::roxmltree::Document;

use crate::*;

const FORMATS: [Format; 4] = [Format::Svg, Format::Png, Format::Pdf, Format::Json];

fn contains(bytes: &[u8], part: &str) -> bool {
    bytes
        .windows(part.len())
        .any(|window| window == part.as_bytes())
}

#[test]
fn the_same_figure_gives_the_same_bytes() {
    let files = || {
        FORMATS.map(|format| {
            sample("west-states.geojson")
                .draw()
                .unwrap()
                .encode(format)
                .unwrap()
        })
    };
    assert!(files() == files());
}

#[test]
fn markup_in_names_stays_text() {
    let name = "<b>&amp;\"]]>";
    let svg = svg(&figure(features([(name, "Point", json!([0, 0]))]))
        .title("<!--fonts-->")
        .draw()
        .unwrap());
    let document = Document::parse(&svg).unwrap();
    let written = |tag: &str| -> Vec<&str> {
        document
            .descendants()
            .filter(|node| node.has_tag_name(tag))
            .map(|node| node.text().unwrap().trim())
            .collect()
    };
    assert_eq!(
        (written("text"), written("title")),
        (vec![name, "<!--fonts-->"], vec!["<!--fonts-->"])
    );
    assert_says(&svg, &["@font-face", "class=\"leaders\"", "class=\"label "]);
}

#[test]
fn outlined_text_needs_no_font() {
    let svg = svg(&figure(TOWNS)
        .title("Towns")
        .outline_text(true)
        .draw()
        .unwrap());
    assert!(Document::parse(&svg).is_ok() && !svg.contains("<text") && !svg.contains("font"));
    assert_says(&svg, &["<title>Towns</title>"]);
}

#[test]
fn scale_multiplies_pixels_and_dpi() {
    let bytes = figure(TOWNS)
        .size(300, 200)
        .scale(3.0)
        .draw()
        .unwrap()
        .encode(Format::Png)
        .unwrap();
    let reader = png::Decoder::new(std::io::Cursor::new(bytes))
        .read_info()
        .unwrap();
    let dpi = f64::from(reader.info().pixel_dims.unwrap().xppu) * 0.0254;
    assert_eq!((reader.info().size(), dpi.round()), ((900, 600), 288.0));
}

#[test]
fn a_pdf_has_text_and_its_size_in_points() {
    let pdf = figure(TOWNS)
        .size(400, 200)
        .draw()
        .unwrap()
        .encode(Format::Pdf)
        .unwrap();
    assert!(
        pdf.starts_with(b"%PDF") && contains(&pdf, "/ToUnicode") && contains(&pdf, "[0 0 300 150]")
    );
}

#[test]
fn a_layout_file_reads_back() {
    let drawing = sample("plant-cell.svg").group("role").draw().unwrap();
    assert_eq!(
        &serde_json::from_slice::<Layout>(&drawing.encode(Format::Json).unwrap()).unwrap(),
        drawing.layout()
    );
}

#[test]
fn saving_is_all_or_nothing_and_spares_the_inputs() {
    let scratch = Scratch::new();
    let (input, old) = (
        scratch.write("towns.json", &readers::spellings()[0]),
        scratch.write("old.svg", "old"),
    );
    let drawing = Figure::new(input.clone()).draw().unwrap();
    for (other, cause) in [
        ("./towns.json", "is an input"),
        ("old.svg/under.png", "cannot be written"),
        ("a.gif", ".svg"),
    ] {
        assert_says(
            &drawing
                .save([&old, &scratch.path(other)])
                .unwrap_err()
                .to_string(),
            &[cause],
        );
        assert_eq!(scratch.read("old.svg"), b"old");
    }
    assert_eq!(std::fs::read_dir(scratch.path("")).unwrap().count(), 2);
    assert_eq!(
        scratch.read("towns.json"),
        readers::spellings()[0].as_bytes()
    );
}

#[test]
fn names_with_halos_look_in_the_png_as_in_the_svg() {
    let near = sample("west-states.geojson")
        .placement(outlabel::Placement::Near)
        .size(420, 420);
    let outlined = svg(&near.clone().outline_text(true).draw().unwrap());
    let mut expected = resvg::tiny_skia::Pixmap::new(420, 420).unwrap();
    resvg::render(
        &usvg::Tree::from_str(&outlined, &Default::default()).unwrap(),
        Default::default(),
        &mut expected.as_mut(),
    );
    let actual =
        resvg::tiny_skia::Pixmap::decode_png(&near.draw().unwrap().encode(Format::Png).unwrap())
            .unwrap();
    // Edges are smoothed a little differently. A glyph that is missing, or a pixel off, differs by over 150.
    let most = expected
        .data()
        .iter()
        .zip(actual.data())
        .map(|(a, b)| a.abs_diff(*b))
        .max()
        .unwrap();
    assert!(most < 100, "{most}");
}

#[test]
fn a_large_png_goes_into_the_pdf_whole() {
    for (kind, images) in [
        (png::ColorType::Rgb, 1),
        (png::ColorType::Rgba, 2),
        (png::ColorType::Grayscale, 1),
    ] {
        let (mut random, mut file) = (Random::new(1), Vec::new());
        let samples: Vec<u8> = (0..640 * 480 * kind.samples())
            .map(|_| random.below(256) as u8)
            .collect();
        let mut encoder = png::Encoder::new(&mut file, 640, 480);
        encoder.set_color(kind);
        encoder
            .write_header()
            .unwrap()
            .write_image_data(&samples)
            .unwrap();
        let plate = figure("name,x,y\nCell,100,100").image(Source::memory("slide", file));
        let pdf = plate.draw().unwrap().encode(Format::Pdf).unwrap();

        let text: String = pdf
            .iter()
            .map(|&byte| if byte.is_ascii() { byte as char } else { '?' })
            .collect();
        assert_eq!(
            (
                text.matches("/Width 640").count(),
                text.matches("/Columns 640").count()
            ),
            (images, images)
        );
        assert!(pdf.len() > samples.len());
        let table: usize = text
            .rsplit_once("startxref")
            .unwrap()
            .1
            .split_whitespace()
            .next()
            .unwrap()
            .parse()
            .unwrap();
        for (number, entry) in text[table..]
            .lines()
            .skip(3)
            .take_while(|line| line.trim_end().ends_with(" n"))
            .enumerate()
        {
            assert!(
                text[entry[..10].parse().unwrap()..].starts_with(&format!("{} 0 obj", number + 1))
            );
        }
        assert!(text[table..].starts_with("xref"));

        // The first pixel of each plane, after its filter's byte, has the channels that are its own.
        let planes = [0..kind.samples().min(3), 3..4];
        for channels in &planes[..images] {
            let head = text.find(&format!("/Colors {}/", channels.len())).unwrap();
            let stream = head + text[head..].find("stream\n").unwrap() + 7;
            let mut start = [0; 5];
            std::io::Read::read_exact(
                &mut flate2::read::ZlibDecoder::new(&pdf[stream..]),
                &mut start,
            )
            .unwrap();
            assert_eq!(start[1..=channels.len()], samples[channels.clone()]);
        }
    }
}
