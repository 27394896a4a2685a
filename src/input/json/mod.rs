//! GeoJSON in all its forms, TopoJSON, Esri JSON and labelme.

mod esri;
mod geojson;
mod labelme;
mod object;
mod topojson;

use object::Object;

use super::{Crs, Layer};
use crate::error::{Error, ErrorKind, Result, Warnings};
use crate::limits;

pub(super) fn read(text: &str, notes: &mut Warnings) -> Result<Layer> {
    let documents = parse(text).or_else(|_| parse(&made_strict(text))).map_err(explained)?;
    let mut layer = Layer::default();
    for mut document in documents {
        if let Some(crs) = document.declared_crs() {
            layer.crs = crs;
        }
        if document.is("Topology") {
            topojson::read(document, &mut layer)?;
        } else if document.rare.contains_key("shapes") {
            labelme::read(&mut document, &mut layer, notes)?;
        } else {
            geojson::read(document, &mut layer, notes)?;
        }
    }
    // QuPath marks its annotations, which are in pixels.
    if layer.crs == Crs::Undeclared
        && layer.features.iter().any(|feature| feature.properties.contains_key("objectType"))
    {
        layer.crs = Crs::Pixel;
    }
    layer.drop_unlocated(notes);
    Ok(layer)
}

/// One document, or a sequence of them.
fn parse(text: &str) -> serde_json::Result<Vec<Object>> {
    serde_json::Deserializer::from_str(text).into_iter().collect()
}

/// The text without what other programs write and JSON forbids, line for line.
fn made_strict(text: &str) -> String {
    let mut strict = String::with_capacity(text.len());
    let mut rest = text;
    let mut quoted = false;
    while let Some(c) = rest.chars().next() {
        let mut taken = c.len_utf8();
        let word = || rest.find(|c: char| !c.is_ascii_alphabetic() && c != '-').map_or(rest, |end| &rest[..end]);
        match c {
            '\\' if quoted => {
                taken += rest[1..].chars().next().map_or(0, char::len_utf8);
                strict += &rest[..taken];
            }
            '\0'..' ' if quoted && c != '\n' => strict.push(' '),
            '\u{1e}' | '\u{feff}' | '\u{a0}' if !quoted => strict.push(' '),
            ',' if !quoted && rest[1..].trim_start().starts_with([']', '}']) => {}
            '-' | 'N' | 'n' | 'I' | 'i' if !quoted => {
                taken = word().len();
                let not_finite =
                    ["nan", "inf", "infinity"].contains(&word().trim_start_matches('-').to_lowercase().as_str());
                strict += if not_finite { "null" } else { word() };
            }
            _ => {
                quoted ^= c == '"';
                strict.push(c);
            }
        }
        rest = &rest[taken..];
    }
    strict
}

fn explained(error: serde_json::Error) -> Error {
    let message = error.to_string();
    let what = message.rsplit_once(" at line ").map_or(message.as_str(), |(what, _)| what);
    let explained = if error.is_eof() {
        Error::input("the JSON is truncated: the end of the file comes too early", "download or export it again")
    } else if what.contains("recursion limit") {
        Error::new(
            ErrorKind::Limit,
            format!("past the limit of {} levels of nesting", limits::NESTING.most),
            "flatten it",
        )
    } else {
        let format = if error.is_data() { "GeoJSON" } else { "JSON" };
        Error::input(
            format!("not valid {format} at column {}: {what}", error.column()),
            "correct it, or export the file again",
        )
    };
    explained.at_line(error.line())
}
