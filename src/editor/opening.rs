//! What to make of files that are dropped on the page together.

use std::path::{Path, PathBuf};

use serde_json::{Map, Value, json};

use super::document::{in_json, in_toml};
use super::history::Replacements;
use super::{holds, is_vacant};
use crate::error::{Error, Result, Warnings};
use crate::input::{self, Reading, Source, settings};
use crate::text::Fonts;
use crate::{files, style};

const IMAGES: &str = "png jpg jpeg tif tiff";
const FONTS: &str = "ttf otf ttc";
const TABLES: &str = "csv tsv txt xlsx";
/// A shapefile finds these by their names.
const BESIDE_A_SHAPEFILE: &str = "dbf shx prj cpg sbn sbx qix qmd";

/// A file's name and its bytes.
pub(super) type Dropped = (String, Vec<u8>);

pub(super) enum Opened {
    /// The text of a new figure file, and the files that it needs in place of others.
    Figure(String, Replacements),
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
pub(super) fn open(mut dropped: Vec<Dropped>, file: &Path, text: &str) -> Result<Opened> {
    if let Some(index) = dropped.iter().position(is_a_figure_file) {
        let figure = as_text(&dropped.remove(index))?;
        return Ok(Opened::Figure(figure, store_as_named(dropped, file)?));
    }
    let (keys, refusal) = keys_for(store_renamed(dropped, file)?, file)?;
    if keys.contains_key("input") {
        let size = in_json(text).remove("size").unwrap_or("170mm".into());
        let figure = figure_file(with_layers(keys), size, file);
        return Ok(Opened::Figure(figure, Replacements::default()));
    }
    match refusal {
        Some(error) if text.is_empty() => Err(error),
        _ if text.is_empty() || keys.is_empty() => Err(Error::input(
            "there is nothing to draw among these files",
            "drop map data, a table, a drawing or an image with them",
        )),
        _ => Ok(Opened::Options(keys)),
    }
}

fn as_text((name, bytes): &Dropped) -> Result<String> {
    settings::read(&Source::memory(name, bytes.clone()), &mut Vec::new())
}

/// A style is TOML too, but names no input.
fn is_a_figure_file(dropped: &Dropped) -> bool {
    if !ends_in(dropped.0.as_ref(), "toml") {
        return false;
    }
    let keys = in_json(&as_text(dropped).unwrap_or_default());
    ["input", "panel", "layer"]
        .iter()
        .any(|key| keys.contains_key(*key))
}

/// Stores files under their names, by which a figure file finds them. Gives those that would replace another.
fn store_as_named(dropped: Vec<Dropped>, file: &Path) -> Result<Replacements> {
    let mut replacements = Replacements::default();
    for (name, bytes) in dropped {
        let path = file.with_file_name(&name);
        if is_vacant(&path) {
            files::write_all(&[(&path, &bytes)])?;
        } else if holds(&path, &bytes) {
            continue;
        } else if files::IN_MEMORY {
            replacements.add(path, bytes);
        } else {
            let cause = "another file of this name is beside the figure";
            return Err(Error::input(cause, "move one of them").in_file(name));
        }
    }
    Ok(replacements)
}

/// Stores files over no others, and gives their names. Those of one stem keep one, as a shapefile needs.
fn store_renamed(dropped: Vec<Dropped>, file: &Path) -> Result<Vec<String>> {
    let numbered = |name: &str, number: usize| match name.split_once('.') {
        _ if number == 1 => name.to_string(),
        Some((stem, ending)) => format!("{stem}-{number}.{ending}"),
        None => format!("{name}-{number}"),
    };
    let is_free = |&number: &usize| {
        dropped.iter().all(|(name, bytes)| {
            let path = file.with_file_name(numbered(name, number));
            is_vacant(&path) || holds(&path, bytes)
        })
    };
    let number = (1..usize::MAX).find(is_free).unwrap_or(1);
    let mut names = Vec::new();
    for (name, bytes) in &dropped {
        let name = numbered(name, number);
        let path = file.with_file_name(&name);
        if is_vacant(&path) {
            files::write_all(&[(&path, bytes)])?;
        }
        names.push(name);
    }
    Ok(names)
}

/// The key of a figure file that each file belongs under, and why a table could be no input.
fn keys_for(names: Vec<String>, file: &Path) -> Result<(Map<String, Value>, Option<Error>)> {
    let style = style::load(None, &mut Vec::new(), &mut Warnings::new())?;
    let fonts = Fonts::new(&style.font, &[], false)?;
    let read = |path: &Path| input::read(&path.into(), Reading::new(&fonts), &mut Warnings::new());
    let mut keys = Map::new();
    let mut add = |key: &str, name: String| {
        if let Value::Array(names) = keys.entry(key).or_insert(json!([])) {
            names.push(name.into());
        }
    };

    // Sort the files by what they can be.
    let mut images = Vec::new();
    let mut has_data = false;
    let mut refusal = None;
    for name in names {
        let path = file.with_file_name(&name);
        match () {
            () if ends_in(&path, BESIDE_A_SHAPEFILE) => {}
            () if ends_in(&path, FONTS) => add("font", name),
            () if ends_in(&path, "toml") => add("style", name),
            () if is_an_image(&path) => images.push((read(&path).is_ok(), name)),
            () if ends_in(&path, TABLES)
                && let Err(error) = read(&path) =>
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
        let lies_under = has_data && !is_a_mask;
        add(if lies_under { "image" } else { "input" }, name);
    }

    // One name needs no list.
    for names in keys.values_mut().filter(|names| names[1].is_null()) {
        *names = names[0].take();
    }
    Ok((keys, refusal))
}

/// Shapes and tables of points are the layers of one map. Other inputs stand side by side.
fn with_layers(mut keys: Map<String, Value>) -> Map<String, Value> {
    let path_of = |name: &Value| PathBuf::from(name.as_str().unwrap_or_default());
    let names = keys["input"].as_array().cloned().unwrap_or_default();
    if keys.contains_key("image") || names.iter().any(|name| is_a_picture(&path_of(name))) {
        return keys;
    }
    let (tables, shapes): (Vec<Value>, Vec<Value>) = names
        .into_iter()
        .partition(|name| ends_in(&path_of(name), TABLES));
    if let ([first, others @ ..], [_, ..]) = (&shapes[..], &tables[..]) {
        keys.insert("input".into(), first.clone());
        keys.insert("layer".into(), [others, &tables].concat().into());
    }
    keys
}

/// The text of a new figure `file` with these keys.
fn figure_file(mut keys: Map<String, Value>, size: Value, file: &Path) -> String {
    let mut entries = vec![
        ("version".to_string(), json!(1)),
        ("input".into(), keys.remove("input").into()),
        ("auto".into(), json!(true)),
        ("size".into(), size),
        ("dpi".into(), json!(300)),
    ];
    entries.extend(keys);
    // The usual output has the figure's name, which a drawing may have too.
    let output = super::vacant(&file.with_file_name("labeled"), "pdf", |_| false);
    let output = output.file_name().unwrap_or_default().to_string_lossy();
    entries.push(("output".into(), json!(output)));
    entries
        .iter()
        .filter_map(|(key, value)| Some(format!("{key} = {}\n", in_toml(value)?)))
        .collect()
}
