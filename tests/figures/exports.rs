//! The four formats, and how they are saved.

use usvg::roxmltree::Document;

use crate::*;

const FORMATS: [Format; 4] = [Format::Svg, Format::Png, Format::Pdf, Format::Json];

fn contains(bytes: &[u8], part: &str) -> bool {
    bytes.windows(part.len()).any(|window| window == part.as_bytes())
}

#[test]
fn the_same_figure_gives_the_same_bytes() {
    let files = || FORMATS.map(|format| sample("west-states.geojson").draw().unwrap().encode(format).unwrap());
    assert!(files() == files());
}

#[test]
fn markup_in_names_stays_text() {
    let name = "<b>&amp;\"]]>";
    let svg = svg(&figure(features([(name, "Point", json!([0, 0]))])).title("<!--fonts-->").draw().unwrap());
    let document = Document::parse(&svg).unwrap();
    let written = |tag: &str| -> Vec<&str> {
        document.descendants().filter(|node| node.has_tag_name(tag)).map(|node| node.text().unwrap().trim()).collect()
    };
    assert_eq!((written("text"), written("title")), (vec![name, "<!--fonts-->"], vec!["<!--fonts-->"]));
    assert_says(&svg, &["@font-face", "class=\"leaders\"", "class=\"label "]);
}

#[test]
fn outlined_text_needs_no_font() {
    let svg = svg(&figure(TOWNS).title("Towns").outline_text(true).draw().unwrap());
    assert!(Document::parse(&svg).is_ok() && !svg.contains("<text") && !svg.contains("font"));
    assert_says(&svg, &["<title>Towns</title>"]);
}

#[test]
fn scale_multiplies_pixels_and_dpi() {
    let bytes = figure(TOWNS).size(300, 200).scale(3.0).draw().unwrap().encode(Format::Png).unwrap();
    let reader = png::Decoder::new(std::io::Cursor::new(bytes)).read_info().unwrap();
    let dpi = f64::from(reader.info().pixel_dims.unwrap().xppu) * 0.0254;
    assert_eq!((reader.info().size(), dpi.round()), ((900, 600), 288.0));
}

#[test]
fn a_pdf_has_text_and_its_size_in_points() {
    let pdf = figure(TOWNS).size(400, 200).draw().unwrap().encode(Format::Pdf).unwrap();
    assert!(pdf.starts_with(b"%PDF") && contains(&pdf, "/ToUnicode") && contains(&pdf, "[0 0 300 150]"));
}

#[test]
fn a_layout_file_reads_back() {
    let drawing = sample("plant-cell.svg").group("role").draw().unwrap();
    assert_eq!(&serde_json::from_slice::<Layout>(&drawing.encode(Format::Json).unwrap()).unwrap(), drawing.layout());
}

#[test]
fn saving_is_all_or_nothing_and_spares_the_inputs() {
    let scratch = Scratch::new();
    let (input, old) = (scratch.write("towns.json", &readers::spellings()[0]), scratch.write("old.svg", "old"));
    let drawing = Figure::new(input.clone()).draw().unwrap();
    for (other, cause) in
        [("./towns.json", "is an input"), ("old.svg/under.png", "cannot be written"), ("a.gif", ".svg")]
    {
        assert_says(&drawing.save([&old, &scratch.path(other)]).unwrap_err().to_string(), &[cause]);
        assert_eq!(scratch.read("old.svg"), b"old");
    }
    assert_eq!(std::fs::read_dir(scratch.path("")).unwrap().count(), 2);
    assert_eq!(scratch.read("towns.json"), readers::spellings()[0].as_bytes());
}
