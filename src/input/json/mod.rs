//! GeoJSON in all its forms, TopoJSON, Esri JSON, Overpass JSON, and the annotations of labelme, COCO and QuPath.

mod coco;
mod declared;
mod esri;
mod geojson;
mod halves;
mod labelme;
mod object;
mod overpass;
mod qupath;
mod topojson;

use object::Object;

use super::{Layer, Reading, foreign};
use crate::error::{Error, ErrorKind, Result, Warnings};
use crate::limits;

pub(super) fn read(text: &str, reading: &Reading, notes: &mut Warnings) -> Result<Layer> {
    let documents = parse(text)
        .or_else(|_| leniently(&made_strict(text)))
        .map_err(explained);
    let layer = documents.and_then(|documents| features(documents, reading, notes));
    let mut layer =
        layer.map_err(|error| other_tool(text).map_or(error, foreign::annotations_of))?;
    qupath::recognise(&mut layer);
    layer.drop_unlocated(notes);
    Ok(layer)
}

fn features(documents: Vec<Object>, reading: &Reading, notes: &mut Warnings) -> Result<Layer> {
    let mut layer = Layer {
        format: "GeoJSON",
        ..Layer::default()
    };
    let mut plain = Vec::new();
    for document in documents {
        let has = |key: &str| {
            document.kind.is_none() && document.members.is_none() && document.rare.contains_key(key)
        };
        if has("shapes") {
            return labelme::read(document, reading, notes);
        } else if has("elements") {
            return overpass::read(document, notes);
        } else if document.members.is_none()
            && !document.has_standard_type()
            && ["annotations", "categories"]
                .iter()
                .all(|&key| document.rare.contains_key(key))
        {
            return coco::read(document, reading, notes);
        } else if document.is("Topology") {
            layer.format = "TopoJSON";
            layer.crs = declared::Declared::default()
                .within(&document, reading)
                .crs
                .unwrap_or(layer.crs);
            topojson::read(document, &mut layer, reading, notes)?;
        } else {
            plain.push(document);
        }
    }
    geojson::read(plain, &mut layer, reading, notes)?;
    Ok(layer)
}

/// The annotation tool whose own format this is.
fn other_tool(text: &str) -> Option<&'static str> {
    let marks = [
        ("\"shape_attributes\"", "VIA"),
        ("\"_via_", "VIA"),
        ("\"vid_list\"", "VIA"),
        ("\"original_width\"", "Label Studio"),
    ];
    marks
        .into_iter()
        .find(|(mark, _)| text.contains(mark))
        .map(|(_, tool)| tool)
}

/// One document, or a sequence of them.
fn parse(text: &str) -> serde_json::Result<Vec<Object>> {
    match halves::parse(text) {
        Some(collection) => Ok(vec![collection]),
        None => serde_json::Deserializer::from_str(text)
            .into_iter()
            .collect(),
    }
}

/// Tries once more without foreign members, and blames the text as it stands.
fn leniently(text: &str) -> serde_json::Result<Vec<Object>> {
    parse(text).or_else(|error| {
        if !error.is_data() {
            return Err(error);
        }
        let mut cleaned = String::new();
        for document in serde_json::Deserializer::from_str(text).into_iter() {
            let mut document = document?;
            object::drop_foreign_members(&mut document);
            cleaned += &format!("{document}\n");
        }
        parse(&cleaned).or(Err(error))
    })
}

/// The text without what other programs write and JSON forbids, line for line.
fn made_strict(text: &str) -> String {
    let mut strict = String::with_capacity(text.len());
    let mut rest = text;
    let mut quoted = false;
    while let Some(c) = rest.chars().next() {
        let mut taken = c.len_utf8();
        let word = || {
            rest.find(|c: char| !c.is_ascii_alphabetic() && c != '-')
                .map_or(rest, |end| &rest[..end])
        };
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
                let not_finite = ["nan", "inf", "infinity"]
                    .contains(&word().trim_start_matches('-').to_lowercase().as_str());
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
    let what = message
        .rsplit_once(" at line ")
        .map_or(message.as_str(), |(what, _)| what);
    let explained = if error.is_eof() {
        Error::input(
            "the JSON is truncated: the end of the file comes too early",
            "download or export it again",
        )
    } else if what.contains("recursion limit") {
        Error::new(
            ErrorKind::Limit,
            format!(
                "past the limit of {} levels of nesting",
                limits::NESTING.most
            ),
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
