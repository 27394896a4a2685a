//! What to make of files that are dropped on the page together.

use std::path::Path;

use serde_json::{Map, Value, json};

use super::document::{in_json, in_toml};
use crate::error::{Error, Result, Warnings};
use crate::input::{self, Reading, Source, settings};
use crate::text::Fonts;
use crate::{files, limits, style};

const IMAGES: &str = "png jpg jpeg tif tiff";
const FONTS: &str = "ttf otf ttc";
const TABLES: &str = "csv tsv txt xlsx";
/// A shapefile finds these by their names.
const BESIDE_A_SHAPEFILE: &str = "dbf shx prj cpg sbn sbx qix qmd";

pub(super) enum Opened {
    /// The text of a new figure file.
    Figure(String),
    /// Keys for the figure that is open.
    Options(Map<String, Value>),
}

fn ends_in(path: &Path, endings: &str) -> bool {
    let ending = path.extension().unwrap_or_default();
    endings
        .split(' ')
        .any(|known| ending.eq_ignore_ascii_case(known))
}

pub(crate) fn is_an_image(path: &Path) -> bool {
    ends_in(path, IMAGES)
}

pub(super) fn is_a_picture(path: &Path) -> bool {
    is_an_image(path) || ends_in(path, "svg svgz")
}

/// The name of a file from a request, where it is percent-encoded. It names no folder and no hidden file.
pub(super) fn file_name(encoded: &str) -> Result<String> {
    let mut pieces = encoded.split('%');
    let mut bytes = Vec::from(pieces.next().unwrap_or_default());
    for piece in pieces {
        let (code, rest) = piece.split_at_checked(2).unwrap_or_default();
        bytes.extend(u8::from_str_radix(code, 16).into_iter().chain(rest.bytes()));
    }
    let name = String::from_utf8_lossy(&bytes)
        .replace(|c: char| c.is_control() || "/\\:".contains(c), "_");
    if name.is_empty() || name.starts_with('.') || name == "-" {
        return Err(Error::input(
            format!("a file cannot be named `{name}`"),
            "rename it",
        ));
    }
    Ok(name)
}

/// Stores the `dropped` files beside the figure `file`, whose `text` says what is open.
pub(super) fn open(mut dropped: Vec<(String, Vec<u8>)>, file: &Path, text: &str) -> Result<Opened> {
    let as_text = |(name, bytes): &(String, Vec<u8>)| {
        settings::read(&Source::memory(name, bytes.clone()), &mut Vec::new())
    };
    let is_a_figure = |one: &(String, Vec<u8>)| {
        let keys = || as_text(one).map(|text| in_json(&text)).unwrap_or_default();
        ends_in(one.0.as_ref(), "toml")
            && ["input", "panel", "layer"]
                .iter()
                .any(|key| keys().contains_key(*key))
    };
    if let Some(index) = dropped.iter().position(is_a_figure) {
        // A figure file names its files, which therefore keep their names.
        let figure = as_text(&dropped.remove(index))?;
        for (name, bytes) in &dropped {
            let path = file.with_file_name(name);
            if files::IN_MEMORY || !path.exists() {
                files::write_all(&[(&path, bytes)])?;
            } else if files::read(&path, &limits::INPUT_BYTES)? != *bytes {
                return Err(Error::input(
                    "another file of this name is beside the figure",
                    "move one of them",
                )
                .in_file(name));
            }
        }
        return Ok(Opened::Figure(figure));
    }

    // Sort the files by what they can be.
    let fonts = Fonts::new(
        &style::load(None, &mut Vec::new(), &mut Warnings::new())?.font,
        &[],
        false,
    )?;
    let mut keys = Map::new();
    let mut add = |key: &str, name: String| {
        if let Value::Array(names) = keys.entry(key).or_insert(json!([])) {
            names.push(name.into());
        }
    };
    let mut images = Vec::new();
    let mut has_data = false;
    let mut refusal = None;
    for name in stored(dropped, file)? {
        let path = file.with_file_name(&name);
        let read = || {
            input::read(
                &path.as_path().into(),
                Reading::new(&fonts),
                &mut Warnings::new(),
            )
        };
        match () {
            () if ends_in(&path, BESIDE_A_SHAPEFILE) => {}
            () if ends_in(&path, FONTS) => add("font", name),
            () if ends_in(&path, "toml") => add("style", name),
            () if is_an_image(&path) => images.push((read().is_ok(), name)),
            () if ends_in(&path, TABLES)
                && let Err(error) = read() =>
            {
                refusal = Some(error);
                add("join", name);
            }
            () => {
                has_data |= !is_a_picture(&path);
                add("input", name);
            }
        }
    }
    // Photographs lie under annotations or masks, and are else labeled themselves.
    has_data |= images.iter().any(|(is_a_mask, _)| *is_a_mask);
    for (is_a_mask, name) in images {
        add(
            if has_data && !is_a_mask {
                "image"
            } else {
                "input"
            },
            name,
        );
    }
    for names in keys.values_mut().filter(|names| names[1].is_null()) {
        *names = names[0].take();
    }

    let Some(input) = keys.remove("input") else {
        return match refusal {
            Some(error) if text.is_empty() => Err(error),
            _ if text.is_empty() || keys.is_empty() => Err(Error::input(
                "there is nothing to draw among these files",
                "drop map data, a table, a drawing or an image with them",
            )),
            _ => Ok(Opened::Options(keys)),
        };
    };
    // Two kinds of map data are the layers of one map, and pictures stand side by side.
    let names = input.as_array().cloned().unwrap_or_default();
    let is_a_map = names.iter().all(|name| {
        name.as_str()
            .is_some_and(|name| !is_a_picture(name.as_ref()))
    }) && !keys.contains_key("image");
    let is_table = |name: &Value| {
        name.as_str()
            .is_some_and(|name| ends_in(name.as_ref(), TABLES))
    };
    let (tables, shapes): (Vec<Value>, Vec<Value>) = names.into_iter().partition(is_table);
    let mut input = input;
    if is_a_map && !tables.is_empty() && !shapes.is_empty() {
        input = shapes[0].clone();
        keys.insert(
            "layer".into(),
            shapes[1..].iter().chain(&tables).cloned().collect(),
        );
    }
    let first = [
        ("version", json!(1)),
        ("input", input),
        ("auto", json!(true)),
        (
            "size",
            in_json(text).remove("size").unwrap_or("170mm".into()),
        ),
        ("dpi", json!(300)),
    ];
    let all = first
        .iter()
        .map(|(key, value)| (*key, value))
        .chain(keys.iter().map(|(key, value)| (key.as_str(), value)));
    let mut lines: String = all
        .filter_map(|(key, value)| Some(format!("{key} = {}\n", in_toml(value)?)))
        .collect();
    // The usual output has the figure's name, which a drawing may have too.
    let output = super::vacant(&file.with_file_name("labeled"), "pdf", |_| false);
    lines += &format!(
        "output = {}\n",
        json!(output.file_name().unwrap_or_default().to_string_lossy())
    );
    Ok(Opened::Figure(lines))
}

/// The names that the files get beside the figure. Those of one stem keep one, as a shapefile needs.
fn stored(dropped: Vec<(String, Vec<u8>)>, file: &Path) -> Result<Vec<String>> {
    let numbered = |name: &str, number: usize| match name.split_once('.') {
        _ if number == 1 => name.to_string(),
        Some((stem, ending)) => format!("{stem}-{number}.{ending}"),
        None => format!("{name}-{number}"),
    };
    let is_free = |&number: &usize| {
        dropped.iter().all(|(name, bytes)| {
            let path = file.with_file_name(numbered(name, number));
            let is_taken = path.symlink_metadata().is_ok() || files::is_file(&path);
            !is_taken
                || files::read(&path, &limits::INPUT_BYTES).is_ok_and(|stored| stored == *bytes)
        })
    };
    let number = (1..usize::MAX).find(is_free).unwrap_or(1);
    let mut names = Vec::new();
    for (name, bytes) in &dropped {
        let name = numbered(name, number);
        let path = file.with_file_name(&name);
        if !files::is_file(&path) {
            files::write_all(&[(&path, bytes)])?;
        }
        names.push(name);
    }
    Ok(names)
}
