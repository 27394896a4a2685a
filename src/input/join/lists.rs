//! Tables to join: with a header, or in the forms in which tools keep the names of their labels.

use serde_json::Value;

use super::header::{IsKey, with_header};
use super::table::Table;
use crate::error::{Error, Result};
use crate::input::table::cells::{self, Row};

/// Names that the first line of a list of classes has when it stands for 0.
const BACKGROUND: [&str; 8] = [
    "background",
    "bg",
    "unlabeled",
    "unlabelled",
    "void",
    "none",
    "unknown",
    "clear label",
];

pub(super) fn read(text: &str, is_key: IsKey) -> Result<Table> {
    if text.trim_start().starts_with(['{', '[']) {
        return json(text);
    }
    let lines: Vec<&str> = text
        .split(['\n', '\r'])
        .map(str::trim)
        .filter(|line| !line.is_empty())
        .collect();
    let data: Vec<&str> = lines
        .iter()
        .copied()
        .filter(|line| !line.starts_with('#'))
        .collect();

    // A lookup table has a number and a name on each line.
    if let Some(rows) = data
        .iter()
        .map(|line| numbered(line))
        .collect::<Option<Vec<_>>>()
        .filter(|rows| !rows.is_empty())
    {
        let width = if rows.iter().any(|row| row.len() > 2) {
            3
        } else {
            2
        };
        return Ok(Table {
            is_lookup: true,
            ..Table::new(&["id", "name", "fill"][..width], rows)
        });
    }

    // Otherwise take the separator that splits most rows alike. Without one, each line names a class.
    let split = |separator: u8| {
        let rows: Vec<Row> = cells::rows(text, separator)
            .take(200)
            .filter(|row| !row.is_blank())
            .collect();
        let width = rows.iter().map(|row| row.cells.len()).max().unwrap_or(0);
        let full = rows
            .iter()
            .filter(|row| row.cells.len() > 1 && row.cells.len() + 1 >= width.min(3))
            .count();
        (width > 1 && 2 * full > rows.len()).then_some((full, separator != b',', separator))
    };
    match cells::SEPARATORS.into_iter().filter_map(split).max() {
        Some((_, _, separator)) => {
            cells::check_quotes(text, separator)?;
            let table = with_header(cells::rows(text, separator).collect(), is_key)?;
            Ok(Table {
                separator: Some(separator),
                ..table
            })
        }
        None => Ok(classes(data.into_iter().map(Into::into).collect())),
    }
}

/// The id, name and colour in a line of FreeSurfer or 3D Slicer (`2 Name 245 245 245 0`), of ITK-SNAP
/// (`2 245 245 245 1 1 1 "Name"`), or of a plain list (`2 Name`, `2: Name`).
fn numbered(line: &str) -> Option<Vec<String>> {
    let (id, rest) = line
        .split_once([' ', '\t', ':'])
        .filter(|(id, _)| id.parse::<u32>().is_ok())?;
    let colour = |words: &[&str]| {
        let levels: Vec<u8> = words
            .get(..3)?
            .iter()
            .map(|word| word.parse().ok())
            .collect::<Option<_>>()?;
        Some(format!(
            "#{:02x}{:02x}{:02x}",
            levels[0], levels[1], levels[2]
        ))
    };
    let words: Vec<&str> = rest.split_whitespace().collect();
    if let (Some(colour), Some((_, name))) = (colour(&words), rest.split_once('"')) {
        return Some(vec![id.into(), name.trim_end_matches('"').into(), colour]);
    }
    let (name, levels) = words.split_at(words.len().saturating_sub(4));
    match colour(levels).filter(|_| !name.is_empty()) {
        Some(colour) => Some(vec![id.into(), name.join(" ").replace('_', " "), colour]),
        None => Some(vec![id.into(), words.join(" ")])
            .filter(|_| !words.is_empty() && !rest.trim().contains(['\t', ';'])),
    }
}

fn classes(mut names: Vec<String>) -> Table {
    // labelme's list starts with a class that has no number.
    names.retain(|name| name != "__ignore__");
    let is_background = |name: &String| {
        BACKGROUND.contains(&name.trim_matches(['_', '<', '>']).to_lowercase().as_str())
    };
    let may_count_from_one = !names.first().is_some_and(is_background);
    let rows = names
        .into_iter()
        .enumerate()
        .map(|(id, name)| vec![id.to_string(), name]);
    Table {
        may_count_from_one,
        is_lookup: true,
        ..Table::new(&["id", "name"], rows)
    }
}

/// A list of classes or of records, or an object from ids to either.
fn json(text: &str) -> Result<Table> {
    let unreadable = |why: String| {
        Error::input(
            format!("this JSON is no table: {why}"),
            "give a list of objects, or CSV",
        )
    };
    let written = |value: &Value| {
        value.as_str().map_or_else(
            || {
                if value.is_null() {
                    String::new()
                } else {
                    value.to_string()
                }
            },
            Into::into,
        )
    };
    let records: Vec<Value> =
        match serde_json::from_str(text).map_err(|error| unreadable(error.to_string()))? {
            Value::Array(names) if names.iter().all(Value::is_string) => {
                return Ok(classes(names.iter().map(written).collect()));
            }
            Value::Array(records) => records,
            Value::Object(mut collection)
                if collection.get("features").is_some_and(Value::is_array) =>
            {
                let features = collection["features"].as_array_mut().into_iter().flatten();
                features
                    .filter_map(|feature| Some(feature.get_mut("properties")?.take()))
                    .collect()
            }
            Value::Object(by_id) => by_id
                .into_iter()
                .map(|(id, value)| record(id, value))
                .collect(),
            _ => Vec::new(),
        };

    // Each key of any record is a column.
    let records: Vec<_> = records.iter().filter_map(Value::as_object).collect();
    let names: std::collections::BTreeSet<&str> = records
        .iter()
        .flat_map(|record| record.keys())
        .map(String::as_str)
        .collect();
    let names: Vec<&str> = names.into_iter().take(1000).collect();
    let cells = |record: &&serde_json::Map<String, Value>| {
        names
            .iter()
            .map(|&name| record.get(name).map(written).unwrap_or_default())
            .collect()
    };
    Ok(Table::new(&names, records.iter().map(cells)))
}

fn record(key: String, value: Value) -> Value {
    match value {
        Value::Object(mut record) => {
            record.entry("id").or_insert(key.into());
            record.into()
        }
        Value::Number(_) if key.parse::<f64>().is_err() => {
            serde_json::json!({"id": value, "name": key})
        }
        _ => serde_json::json!({"id": key, "name": value}),
    }
}
