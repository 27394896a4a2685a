//! Whether the mark in `430,100` stands before decimals or between thousands.
//!
//! One cell cannot tell. Its column decides, or else the other columns, or else the separator.

use std::collections::BTreeMap;

use serde_json::Value;

use super::cells::{Row, Stated};
use super::numbers::{amount, without_unit};
use crate::error::{Warning, WarningKind, Warnings};
use crate::input::Feature;

const MARKS: [char; 2] = ['.', ','];

/// What the cells of one column show.
#[derive(Clone, Default)]
struct Evidence {
    /// For each of the `MARKS`, whether some cell has it as its decimal mark.
    decimal: [bool; 2],
    /// For each of the `MARKS`, the first cell that reads both ways.
    ambiguous: [Option<String>; 2],
    /// Amounts below a thousand have no mark, as where marks are between thousands.
    has_small_whole: bool,
    /// Amounts above a thousand have no mark either.
    has_large_whole: bool,
}

fn is_digits(text: &str) -> bool {
    !text.is_empty() && text.bytes().all(|byte| byte.is_ascii_digit())
}

fn unsigned(cell: &str) -> &str {
    without_unit(cell).trim_start_matches(['-', '+', '\u{2212}'])
}

/// The mark of a cell that reads both ways, as an index of the `MARKS`.
fn ambiguous_mark(cell: &str) -> Option<usize> {
    let digits = unsigned(cell);
    let (before, after) = digits.split_once(MARKS)?;
    let fits = before.len() <= 3 && after.len() == 3 && !before.starts_with('0');
    (fits && is_digits(before) && is_digits(after)).then(|| usize::from(digits.contains(',')))
}

impl Evidence {
    fn add(&mut self, cell: &str) {
        let digits = unsigned(cell);
        let is_numeric = |c: char| c.is_ascii_digit() || MARKS.contains(&c);
        if !digits.ends_with(|c: char| c.is_ascii_digit()) || !digits.chars().all(is_numeric) {
            return;
        }
        let Some((before, after)) = digits.rsplit_once(MARKS) else {
            self.has_small_whole |= digits.len() <= 3;
            self.has_large_whole |= digits.len() > 3;
            return;
        };
        let last = usize::from(digits[before.len()..].starts_with(','));
        if ambiguous_mark(cell).is_some() {
            self.ambiguous[last].get_or_insert_with(|| cell.into());
        } else if !before.contains(MARKS[last]) {
            self.decimal[last] = true;
        } else if after.len() == 3 && before.split(MARKS).all(|group| group.len() <= 3) {
            self.decimal[1 - last] = true;
        }
    }
}

/// The decimal mark, if the evidence is for one alone.
fn only(decimal: [bool; 2]) -> Option<usize> {
    (decimal[0] != decimal[1]).then_some(usize::from(decimal[1]))
}

/// For each column, the mark that stands between thousands in some cell that reads both ways.
fn thousands_marks(
    columns: &[(&str, &Evidence)],
    separator: Option<u8>,
    notes: &mut Warnings,
) -> Vec<Option<usize>> {
    let in_file = [0, 1].map(|mark| columns.iter().any(|(_, column)| column.decimal[mark]));
    let mut decide = |name: &str, column: &Evidence| {
        let (mark, example) = (0..2)
            .rev()
            .find_map(|mark| Some((mark, column.ambiguous[mark].as_ref()?)))?;
        let is_mixed = column.decimal == [true; 2];

        // Where decimals have a comma, spreadsheets separate with semicolons, and else with commas.
        let by_file = match (mark, separator) {
            _ if is_mixed => None,
            _ if column.has_large_whole => Some(mark),
            (0, Some(b';')) => only(in_file),
            (0, _) if only(in_file) != Some(1) => Some(0),
            (1, Some(b',')) if only(in_file) != Some(1) => Some(0),
            (1, Some(b';')) if only(in_file) != Some(0) => Some(1),
            _ => only(in_file),
        };
        let decimal = only(column.decimal).or(by_file).unwrap_or_else(|| {
            let decimal = if column.has_small_whole {
                1 - mark
            } else {
                mark
            };
            let taken = if decimal == mark {
                "a decimal mark"
            } else {
                "a thousands separator"
            };
            notes.push(
                Warning::new(
                    WarningKind::Guess,
                    format!("in `{name}`, `{example}` was read with {taken}"),
                )
                .with_remedy(
                    "if that is wrong, save the numbers with a decimal point and no other mark",
                ),
            );
            decimal
        });
        column.ambiguous[1 - decimal]
            .is_some()
            .then_some(1 - decimal)
    };
    columns
        .iter()
        .map(|&(name, column)| decide(name, column))
        .collect()
}

/// The number in a cell that reads both ways, if it has this mark between its thousands.
fn in_thousands(cell: &str, mark: usize) -> Option<f64> {
    ambiguous_mark(cell).filter(|&found| found == mark)?;
    amount(&without_unit(cell).replace(MARKS, ""))
}

/// States the number of each cell whose one mark stands between thousands. The columns
/// `in_degrees` have no thousands.
pub(in crate::input) fn settle_rows(
    rows: &mut [Row],
    names: &[String],
    in_degrees: &[usize],
    separator: Option<u8>,
    notes: &mut Warnings,
) {
    let mut evidence = vec![Evidence::default(); names.len()];
    for row in rows.iter() {
        for (index, (column, cell)) in evidence.iter_mut().zip(&row.cells).enumerate() {
            if row.stated(index).is_none() {
                column.add(cell);
            }
        }
    }
    for &index in in_degrees {
        let column = &mut evidence[index];
        for mark in 0..2 {
            column.decimal[mark] |= column.ambiguous[mark].take().is_some();
        }
    }

    let columns: Vec<_> = names.iter().map(String::as_str).zip(&evidence).collect();
    let marks = thousands_marks(&columns, separator, notes);
    for (index, mark) in marks.into_iter().enumerate() {
        let Some(mark) = mark else { continue };
        for row in rows.iter_mut().filter(|row| row.stated(index).is_none()) {
            if let Some(number) = in_thousands(row.cell(index), mark) {
                row.numbers.push((index, Stated::Number(number)));
            }
        }
    }
}

/// The same for formats that are no tables, and hold their numbers as text.
pub(in crate::input) fn settle_features(features: &mut [Feature], notes: &mut Warnings) {
    let mut evidence = BTreeMap::<&str, Evidence>::new();
    for (key, value) in features.iter().flat_map(|feature| &feature.properties) {
        if let Some(cell) = value
            .as_str()
            .filter(|cell| unsigned(cell).starts_with(|c: char| c.is_ascii_digit()))
        {
            evidence.entry(key).or_default().add(cell);
        }
    }
    let columns: Vec<_> = evidence
        .iter()
        .map(|(&key, column)| (key, column))
        .collect();
    let marks = thousands_marks(&columns, None, notes);
    let grouped: Vec<(String, usize)> = std::iter::zip(columns, marks)
        .filter_map(|((key, _), mark)| Some((key.into(), mark?)))
        .collect();

    for (key, mark) in grouped {
        for feature in features.iter_mut() {
            let cell = feature.properties.get(&key).and_then(Value::as_str);
            if let Some(number) = cell.and_then(|cell| in_thousands(cell, mark)) {
                feature.numbers.insert(key.clone(), number);
            }
        }
    }
}
