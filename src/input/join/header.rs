//! The names of a joined table's columns, under any titles and in one row or two.

use super::table::Table;
use crate::error::{Error, Result};
use crate::input::table::cells::Row;
use crate::input::table::numbers::amount;

/// So many rows tell what a table is like.
const SAMPLE: usize = 100;

/// Whether a text is a value of some feature, and so a key in a row of data.
pub(super) type IsKey<'a> = &'a dyn Fn(&str) -> bool;

/// The header is the first row that is about as full as the others.
pub(super) fn with_header(mut rows: Vec<Row>, is_key: IsKey) -> Result<Table> {
    rows.retain(|row| !row.is_blank());
    let fullest = rows.iter().take(SAMPLE).map(Row::filled).max().unwrap_or(0);
    let enough = fullest.min(2).max(fullest.div_ceil(2) + fullest / 4);
    let start = rows.iter().position(|row| row.filled() >= enough);
    let start =
        start.ok_or_else(|| Error::input("the table is empty", "check the step that wrote it"))?;

    // A row of headings over groups of columns is sparse, and may stand above that row.
    let is_under_groups = start > 0 && rows[start - 1].filled() > 1 && has_gaps(&rows[start]);
    let mut rows = rows.split_off(start - usize::from(is_under_groups));
    if is_under_groups && !has_second_header(&rows, is_key) {
        rows.remove(0);
    }

    let mut aliases = Vec::new();
    let names = if rows.iter().all(|row| row.cell(0).parse::<u64>().is_ok()) {
        (0..rows[0].cells.len()).map(default_name).collect()
    } else if has_second_header(&rows, is_key) {
        let upper = rows.remove(0);
        let lower = rows.remove(0);
        if has_gaps(&upper) || has_gaps(&lower) || upper.cells.len() < lower.cells.len() {
            combined(&upper, &lower)
        } else {
            aliases = lower.cells;
            upper.cells
        }
    } else {
        rows.remove(0).cells
    };

    rows.iter()
        .try_for_each(|row| row.require_width(names.len()))?;
    rows.retain(|row| row.cells != names);
    Ok(Table {
        names,
        aliases,
        rows,
        ..Table::default()
    })
}

fn default_name(column: usize) -> String {
    match column {
        0 => "id".into(),
        1 => "name".into(),
        _ => format!("column {}", column + 1),
    }
}

/// Whether some column has no name to itself. An index in the first column seldom has one.
fn has_gaps(row: &Row) -> bool {
    (1..row.cells.len()).any(|column| {
        row.cell(column).is_empty() || row.cells[..column].contains(&row.cells[column])
    })
}

/// Whether the second row has words over a column of numbers, or names that the first lacks.
fn has_second_header(rows: &[Row], is_key: IsKey) -> bool {
    let [upper, lower, data @ ..] = rows else {
        return false;
    };
    let is_number = |row: &Row, column: usize| {
        row.stated(column).is_some() || amount(row.cell(column)).is_some()
    };
    let data = &data[..data.len().min(SAMPLE)];
    let columns = || (0..lower.cells.len()).filter(|&column| !lower.cell(column).is_empty());
    let heads_numbers = |column: usize| {
        let numbers = data.iter().filter(|row| is_number(row, column)).count();
        lower.cell(column).contains(char::is_alphabetic) && 2 * numbers > data.len()
    };
    let fills_gap = |column: usize| column > 0 && upper.cell(column).is_empty();
    let is_like_names = !columns().any(|column| is_number(lower, column))
        && columns().any(|column| heads_numbers(column) || fills_gap(column));

    // A row whose key no feature has may still be data, where the rows after it have the same gaps.
    let is_marked_missing = |column: usize| {
        data.iter()
            .any(|row| row.cell(column) == lower.cell(column))
            && heads_numbers(column)
    };
    is_like_names
        && !data.is_empty()
        && !columns().any(is_marked_missing)
        && !columns().any(|column| is_key(lower.cell(column)))
}

/// The lower names, each after its group's heading where it would otherwise stand twice.
fn combined(upper: &Row, lower: &Row) -> Vec<String> {
    let width = upper.cells.len().max(lower.cells.len());
    let mut heading = "";
    let name = |column: usize| {
        if !upper.cell(column).is_empty() {
            heading = upper.cell(column);
        }
        let name = lower.cell(column);
        match lower.cells.iter().filter(|other| *other == name).count() {
            _ if name.is_empty() => upper.cell(column).into(),
            1 => name.into(),
            _ => format!("{heading} {name}").trim().into(),
        }
    };
    (0..width).map(name).collect()
}
