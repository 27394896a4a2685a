//! The formats, and how they are saved.

use usvg::roxmltree::Document;

use crate::*;

const FORMATS: [Format; 6] = [
    Format::Svg,
    Format::Png,
    Format::Pdf,
    Format::Json,
    Format::Tiff,
    Format::Jpeg,
];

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
        (written("tspan"), written("title")),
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
fn a_tiff_and_a_jpeg_are_on_white_and_state_their_resolution() {
    use tiff::decoder::ifd::Value;
    use tiff::tags::Tag;
    let clear = styled(figure(TOWNS), "page.background = 'none'");
    let drawing = clear
        .printed_size("2x1in")
        .unwrap()
        .dpi(300.0)
        .draw()
        .unwrap();

    let file = drawing.encode(Format::of("a.tif").unwrap()).unwrap();
    let mut tiff = tiff::decoder::Decoder::new(std::io::Cursor::new(file)).unwrap();
    assert_eq!(tiff.dimensions().unwrap(), (600, 300));
    assert_eq!(tiff.colortype().unwrap(), tiff::ColorType::RGB(8));
    assert_eq!(tiff.get_tag_u32(Tag::Compression).unwrap(), 5);
    assert_eq!(
        tiff.get_tag(Tag::XResolution).unwrap(),
        Value::Rational(30_000, 100)
    );
    assert_eq!(
        tiff.read_image().unwrap().as_buffer(0).as_bytes()[..3],
        [255; 3]
    );

    let jpeg = drawing.encode(Format::of("a.jpg").unwrap()).unwrap();
    assert_eq!(jpeg[13..18], [1, 1, 44, 1, 44]);
    let cursor = zune_jpeg::zune_core::bytestream::ZCursor::new(jpeg);
    let samples = zune_jpeg::JpegDecoder::new(cursor).decode().unwrap();
    assert!(samples.len() == 600 * 300 * 3 && samples[0] > 250);
}

#[test]
fn a_description_goes_into_each_format_that_has_one() {
    let drawing = figure(TOWNS).alt("Towns of <Norway>").draw().unwrap();
    for format in [Format::Svg, Format::Html] {
        assert!(contains(
            &drawing.encode(format).unwrap(),
            "<desc>Towns of &lt;Norway&gt;</desc>"
        ));
    }
    let pdf = drawing.encode(Format::Pdf).unwrap();
    assert!(pdf.starts_with(b"%PDF-1.6"));
    assert!(contains(&pdf, "/StructTreeRoot") && contains(&pdf, "(Towns of <Norway>)"));
}

#[test]
fn an_svg_has_its_printed_size_layers_and_one_group_for_each_callout() {
    const INKSCAPE: &str = "http://www.inkscape.org/namespaces/inkscape";
    let drawing = cells().printed_size("170x90mm").unwrap().draw().unwrap();
    let text = svg(&drawing);
    let document = Document::parse(&text).unwrap();
    let root = document.root_element();
    assert_eq!(
        [root.attribute("width"), root.attribute("height")],
        [Some("170mm"), Some("90mm")]
    );
    let is_layer =
        |group: usvg::roxmltree::Node| group.attribute((INKSCAPE, "groupmode")) == Some("layer");
    assert!(
        root.children()
            .filter(|child| child.has_tag_name("g"))
            .all(is_layer)
    );

    let layout = drawing.layout();
    for (index, label) in layout.labels.iter().enumerate() {
        let is_its =
            |node: &usvg::roxmltree::Node| node.attribute((INKSCAPE, "label")) == Some(&label.text);
        let callout = document.descendants().find(is_its).unwrap();
        let texts = callout
            .descendants()
            .filter(|node| node.has_tag_name("text"));
        let paths = callout
            .descendants()
            .filter(|node| node.attribute("class") == Some("leaders"));
        let leaders = layout.leaders.iter().filter(|leader| leader.label == index);
        assert_eq!(
            [texts.count(), paths.count()],
            [1, leaders.count()],
            "{}",
            label.text
        );
    }
}

#[test]
fn a_drawing_that_repeats_a_symbol_stays_small() {
    let hatching: String = (0..400).map(|k| format!("M0 {}.1h3.3", k % 5)).collect();
    let copies: String = (0..900)
        .map(|k| format!("<use href='#s' x='{}' y='{}'/>", k % 30 * 6, k / 30 * 5))
        .collect();
    let figure = drawings::drawing(&format!(
        "<defs><g id='s' stroke='red'><path d='{hatching}'/><path d='M0 0v4'/></g></defs><g><title>Field</title>{copies}</g>"
    ));
    let drawing = figure.draw().unwrap();
    assert!(drawing.encode(Format::Html).unwrap().len() < 600_000);
    back_ends::assert_svg_looks_like_png(&drawing);
}

#[test]
fn a_coarse_image_is_reported_for_the_formats_that_it_concerns() {
    let slide = |pixels: u32| {
        let image = Source::memory("slide", png([pixels; 2]));
        figure("name,x,y\nA,5,5")
            .image(image)
            .printed_size("40mm")
            .unwrap()
            .draw()
            .unwrap()
    };
    assert!(is_warned_of(&slide(200), WarningKind::ImageResolution));
    let fine = slide(500);
    assert!(fine.warnings().is_empty());
    let [warning] = fine.diagnostics() else {
        panic!("{:?}", fine.diagnostics())
    };
    assert!(warning.concerns(Format::Tiff) && !warning.concerns(Format::Pdf));
}

#[test]
fn the_styles_for_publishers_keep_their_limits_on_a_small_page() {
    for (style, least_type, thinnest) in [("journal", 8.0, 0.66), ("patent", 17.2, 1.0)] {
        for input in ["plant-cell.svg", "west-states.geojson"] {
            let figure = sample(input)
                .style(style)
                .auto(true)
                .printed_size("85mm")
                .unwrap();
            let text = svg(&figure.draw().unwrap());
            let document = Document::parse(&text).unwrap();
            let is_ours = |node: &usvg::roxmltree::Node| {
                !node
                    .ancestors()
                    .any(|above| above.attribute("class") == Some("picture"))
            };
            let least = |attribute: &str| {
                let values = document
                    .descendants()
                    .filter(is_ours)
                    .filter_map(|node| node.attribute(attribute));
                values
                    .map(|value| value.parse::<f64>().unwrap())
                    .reduce(f64::min)
                    .unwrap()
            };
            assert!(
                least("font-size") >= least_type && least("stroke-width") >= thinnest,
                "{style} {input}"
            );
        }
    }
}
