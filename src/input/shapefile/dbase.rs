//! The dBASE table of a shapefile.
//!
//! The `dbase` crate refuses a whole table for one odd date or overflowed number, and cannot guess an encoding.

use serde_json::Value;

use super::code_page::CodePage;
use crate::error::{Error, Result, Warning, WarningKind, Warnings};
use crate::input::Feature;
use crate::limits;

fn damaged(why: impl std::fmt::Display) -> Error {
    Error::input(
        format!("the shapefile's .dbf table is damaged: {why}"),
        "download or export all of its files again",
    )
}

/// Gives each feature its row, and takes out those whose rows are deleted.
pub(super) fn add(
    table: &[u8],
    page: Option<&str>,
    features: &mut Vec<Feature>,
    notes: &mut Warnings,
) -> Result<()> {
    let header = table
        .get(..32)
        .ok_or_else(|| damaged("its header is cut short"))?;
    let number = |range: std::ops::Range<usize>| {
        header[range]
            .iter()
            .rev()
            .fold(0, |sum, &byte| sum << 8 | usize::from(byte))
    };
    let count = number(4..8);
    let start = number(8..10);
    let width = number(10..12).max(1);
    let descriptors = table
        .get(32..start)
        .ok_or_else(|| damaged("its header is cut short"))?;
    let fields: Vec<&[u8]> = descriptors
        .chunks_exact(32)
        .take_while(|field| field[0] != b'\r')
        .collect();
    let rows = table[start..].chunks_exact(width).take(count);
    if fields
        .iter()
        .map(|field| usize::from(field[16]))
        .sum::<usize>()
        >= width
    {
        return Err(damaged("its columns are wider than its rows"));
    }
    if rows.len() != features.len() {
        return Err(damaged(format!(
            "it has {} rows for {} shapes",
            rows.len(),
            features.len()
        )));
    }
    limits::CELLS.check(rows.len() * fields.len())?;
    let encoding = CodePage::of(page, header[29], &table[start..], notes);
    // A text that was cut to its column may end within a character.
    let text = |bytes: &[u8]| {
        let bytes = bytes.split(|&byte| byte == 0).next().unwrap_or_default();
        encoding
            .decode(bytes)
            .trim()
            .trim_end_matches('\u{fffd}')
            .to_string()
    };
    let names: Vec<String> = fields.iter().map(|field| text(&field[..11])).collect();
    let mut is_garbled = false;
    for (feature, row) in features.iter_mut().zip(rows.clone()) {
        let mut at = 1;
        for (name, field) in names.iter().zip(&fields) {
            let cell = text(&row[at..at + usize::from(field[16])]);
            at += usize::from(field[16]);
            is_garbled |= cell.contains('\u{fffd}');
            feature
                .properties
                .insert(name.clone(), value(field[11], cell));
        }
    }
    if is_garbled {
        let warning = Warning::new(
            WarningKind::Data,
            format!("some text is not in {}", encoding.name()),
        );
        notes.push(warning.with_remedy("name its encoding in the .cpg file"));
    }
    let mut is_kept = rows.map(|row| row[0] != b'*');
    features.retain(|_| is_kept.next() == Some(true));
    Ok(())
}

fn value(kind: u8, cell: String) -> Value {
    match kind {
        b'N' | b'F' => cell
            .parse::<i64>()
            .map(Value::from)
            .or(cell.parse::<f64>().map(Value::from))
            .unwrap_or_default(),
        b'L' if cell.starts_with(char::is_alphabetic) => {
            cell.starts_with(['T', 't', 'Y', 'y']).into()
        }
        b'D' if cell.len() == 8 && cell.is_ascii() && cell != "00000000" => {
            format!("{}-{}-{}", &cell[..4], &cell[4..6], &cell[6..]).into()
        }
        b'C' => cell.into(),
        _ => Value::Null,
    }
}
