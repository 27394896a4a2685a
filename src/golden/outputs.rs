//! What a file holds that the pixels of a figure do not show.
//!
//! Every format is drawn from one tree, so the PNG stands for their shapes. Their bytes are not
//! compared, since no tolerance would then hold.

use usvg::roxmltree;

use super::record::Facts;
use crate::drawing::{Drawing, Format};
use crate::error::{Error, Result};

/// Writes a drawing in a format, and reads back its size and how many letters, fonts and images it has.
pub(super) fn facts(drawing: &Drawing, format: Format) -> Result<Facts> {
    let facts = match format {
        // These are what a golden image holds.
        Format::Png | Format::Json => Vec::new(),
        Format::Tiff | Format::Jpeg => drawing.encode(format).map(|_| Vec::new())?,
        Format::Svg | Format::Html => of_svg(&String::from_utf8_lossy(&drawing.encode(format)?))?,
        Format::Pdf => of_pdf(&String::from_utf8_lossy(&drawing.encode(format)?)),
    };
    let named = facts.into_iter().map(|(name, value)| (name.into(), value));
    Ok(named.collect())
}

/// `file` is an SVG, or a page around one.
fn of_svg(file: &str) -> Result<Vec<(&'static str, String)>> {
    let start = file.find("<svg").unwrap_or(0);
    let end = file
        .rfind("</svg>")
        .map_or(file.len(), |end| end + "</svg>".len());
    let document = roxmltree::Document::parse(file.get(start..end).unwrap_or_default());
    let document = document.map_err(|error| {
        Error::input(
            format!("the figure's SVG is malformed: {error}"),
            "please report this with the input",
        )
    })?;

    let elements = |name: &'static str| {
        document
            .descendants()
            .filter(move |node| node.tag_name().name() == name)
    };
    let letters = elements("text")
        .flat_map(|text| text.descendants())
        .filter(roxmltree::Node::is_text)
        .flat_map(|node| node.text().unwrap_or_default().chars())
        .filter(|letter| !letter.is_whitespace());
    let side = |name: &str| document.root_element().attribute(name).unwrap_or_default();
    Ok(vec![
        ("size", format!("{} x {}", side("width"), side("height"))),
        ("letters", letters.count().to_string()),
        ("fonts", file.matches("@font-face").count().to_string()),
        ("images", elements("image").count().to_string()),
    ])
}

fn of_pdf(file: &str) -> Vec<(&'static str, String)> {
    let page = file
        .split_once("/MediaBox")
        .and_then(|(_, rest)| rest.split_once(']'))
        .map_or("", |(numbers, _)| numbers);
    let sides: Vec<&str> = page.split_whitespace().skip(2).collect();
    let images = ["/Subtype/Image", "/Subtype /Image"].map(|name| file.matches(name).count());
    vec![
        ("size", format!("{} pt", sides.join(" x "))),
        ("fonts", file.matches("/FontFile").count().to_string()),
        ("images", (images[0] + images[1]).to_string()),
    ]
}
