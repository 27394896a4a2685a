//! Finds a style by name or file, and merges it over the styles that it extends.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use toml::{Table, Value};

use super::Style;
use crate::error::{Error, Result, Warnings, suggestion};
use crate::input::{Source, settings};

const FORMAT_VERSION: u32 = 1;
const ROOT: &str = "atlas";
const BUILT_IN: [(&str, &str); 8] = [
    (ROOT, include_str!("../../styles/atlas.toml")),
    ("mono", include_str!("../../styles/mono.toml")),
    ("dark", include_str!("../../styles/dark.toml")),
    ("anatomy", include_str!("../../styles/anatomy.toml")),
    ("news", include_str!("../../styles/news.toml")),
    ("journal", include_str!("../../styles/journal.toml")),
    ("patent", include_str!("../../styles/patent.toml")),
    ("balloons", include_str!("../../styles/balloons.toml")),
];
const LONGEST_CHAIN: usize = 16;

/// The values of a style as text, by their dotted keys, for telling two styles apart.
pub(crate) type Keys = Arc<BTreeMap<String, String>>;

fn built_in(source: &Source) -> Option<(&'static str, &'static str)> {
    let name = source.file()?.to_str()?;
    BUILT_IN
        .into_iter()
        .find(|(known, _)| known.eq_ignore_ascii_case(name))
}

/// Whether `source` is a name, and so not relative to any folder.
pub(crate) fn is_built_in(source: &Source) -> bool {
    built_in(source).is_some()
}

/// The style, or the default one. The files that it was read from are added to `read`.
pub(crate) fn load(
    source: Option<&Source>,
    read: &mut Vec<PathBuf>,
    warnings: &mut Warnings,
) -> Result<Style> {
    let mut chain = Vec::new();
    let mut next = Some(source.cloned().unwrap_or_else(|| ROOT.into()));
    while let Some(source) = next {
        if chain.len() == LONGEST_CHAIN {
            return Err(Error::setting(
                "styles extend each other in a circle",
                "remove one `extends`",
            )
            .in_file(source));
        }
        let (table, parent) = one(&source, warnings).map_err(|error| error.in_file(&source))?;
        read.extend(
            source
                .file()
                .filter(|_| !is_built_in(&source))
                .map(Into::into),
        );
        chain.push(table);
        next = parent;
    }
    let merged = chain.into_iter().rev().fold(Table::new(), merged);
    let mut keys = BTreeMap::new();
    for (name, value) in merged.iter().filter(|(name, _)| *name != "extends") {
        list_keys(name, value, &mut keys);
    }
    let style = merged
        .try_into()
        .map_err(|error: toml::de::Error| Error::setting(error.message(), "correct the style"))?;
    Ok(Style {
        keys: keys.into(),
        ..style
    })
}

fn list_keys(name: &str, value: &Value, keys: &mut BTreeMap<String, String>) {
    match value {
        Value::Table(table) => {
            for (key, value) in table {
                list_keys(&format!("{name}.{key}"), value, keys);
            }
        }
        Value::Array(rules) if name == "rule" => {
            for (rule, number) in rules.iter().zip(1..) {
                list_keys(&format!("rule {number}"), rule, keys);
            }
        }
        // The paths of fonts differ from one machine to the next.
        Value::Array(files) if name == "font.files" => {
            let names = files
                .iter()
                .filter_map(|file| Path::new(file.as_str()?).file_name()?.to_str());
            keys.insert(name.into(), names.collect::<Vec<_>>().join(" "));
        }
        _ => _ = keys.insert(name.into(), value.to_string().replace('"', "")),
    }
}

/// A style's own keys, and its parent.
fn one(source: &Source, warnings: &mut Warnings) -> Result<(Table, Option<Source>)> {
    if let Some((name, text)) = built_in(source) {
        return Ok((settings::parse(text)?, (name != ROOT).then(|| ROOT.into())));
    }
    if source.file().is_some_and(|path| {
        path.extension().is_none() && !path.exists() && !crate::files::is_file(path)
    }) {
        let remedy = suggestion(&source.stem(), BUILT_IN.map(|(name, _)| name));
        return Err(Error::setting(
            "no style has this name, and no file either",
            remedy,
        ));
    }
    let text = settings::read(source, warnings)?;
    settings::require_version(&text, FORMAT_VERSION)?;
    let style: Style = settings::parse(&text)?;
    let mut table: Table = settings::parse(&text)?;
    let folder = source.folder().unwrap_or(Path::new("."));
    if let Some(files) = table.get_mut("font").and_then(|font| font.get_mut("files")) {
        let rebased = style.font.files.iter().map(|file| {
            settings::beside(folder, file)
                .to_string_lossy()
                .into_owned()
        });
        *files = rebased.collect::<Vec<_>>().into();
    }
    let mut parent = Source::from(style.extends.as_deref().unwrap_or(ROOT));
    if !is_built_in(&parent) {
        parent.rebase(folder);
    }
    Ok((table, Some(parent)))
}

/// Tables merge key by key, rules add up, and any other value replaces the parent's.
fn merged(mut parent: Table, child: Table) -> Table {
    for (key, value) in child {
        let value = match (parent.remove(&key), value) {
            (Some(Value::Table(below)), Value::Table(above)) => merged(below, above).into(),
            (Some(Value::Array(below)), Value::Array(above)) if key == "rule" => {
                [below, above].concat().into()
            }
            (_, value) => value,
        };
        parent.insert(key, value);
    }
    parent
}
