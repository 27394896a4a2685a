//! Gives each feature the cells of its row.

use std::collections::{BTreeSet, HashMap, HashSet};

use super::Wanted;
use super::table::Table;
use crate::error::{Warning, WarningKind, Warnings, counted, listed};
use crate::input::table::cells::Row;
use crate::input::table::cells::folded_key;
use crate::input::{Feature, Filter};

/// The property of the features and the column of the table that match.
pub(super) struct Pair {
    pub key: String,
    pub column: usize,
}

/// Gives the keys of the rows that no feature has. Of the rows of one key, the filters choose.
pub(super) fn add(
    features: &mut [Feature],
    table: &Table,
    pair: &Pair,
    Wanted { filters, view, .. }: Wanted,
    notes: &mut Warnings,
) -> Vec<String> {
    let names = property_names(features, table, pair, notes);
    let key_of = |row: usize| table.rows[row].cell(pair.column);

    // Rows that meet the conditions on the table's columns come first.
    let mut columns = Feature::default();
    columns
        .properties
        .extend(names.iter().map(|(_, name)| (name.clone(), "".into())));
    let (on_rows, on_features): (Vec<&Filter>, Vec<&Filter>) =
        filters.iter().partition(|filter| columns.has(&filter.key));
    let is_wanted = |&row: &usize| {
        let mut cells = Feature::default();
        if !on_rows.is_empty() {
            copy_cells(&table.rows[row], &names, &mut cells);
        }
        on_rows.iter().all(|filter| filter.matches(&cells))
    };
    let keyed = (0..table.rows.len()).filter(|&row| !key_of(row).is_empty());
    let (wanted, unwanted): (Vec<usize>, Vec<usize>) = keyed.partition(is_wanted);

    let mut exact = HashMap::new();
    let mut folded = HashMap::new();
    for &row in wanted.iter().chain(&unwanted) {
        exact.entry(key_of(row)).or_insert(row);
        folded.entry(folded_key(key_of(row))).or_insert(row);
    }

    // Features that the other conditions leave out need no row.
    let mut used = HashSet::new();
    let mut lacking = Vec::new();
    let is_wanted_row: HashSet<usize> = wanted.iter().copied().collect();
    for (index, feature) in features.iter_mut().enumerate() {
        let value = feature.text(&pair.key).unwrap_or_default();
        let row = exact
            .get(value.as_str())
            .or_else(|| folded.get(&folded_key(&value)));
        if let Some(&row) = row {
            used.insert(key_of(row));
            copy_cells(&table.rows[row], &names, feature);
        }
        let is_left_out = |filter: &&Filter| feature.has(&filter.key) && !filter.matches(feature);
        let is_long = wanted.len() + unwanted.len() >= 2 * exact.len();
        let has_row = row.is_some_and(|row| !is_long || is_wanted_row.contains(row));
        if !has_row && view.shows(feature) && !on_features.iter().any(is_left_out) {
            lacking.push(if value.is_empty() {
                feature.mention(index)
            } else {
                value
            });
        }
    }
    if !lacking.is_empty() {
        let count = counted(lacking.len(), "feature");
        notes.push(Warning::new(
            WarningKind::Data,
            format!("has no row for {count}: {}", listed(lacking, 6)),
        ));
    }

    let differs = |&&row: &&usize| table.rows[exact[key_of(row)]].cells != table.rows[row].cells;
    let repeated: BTreeSet<&str> = wanted
        .iter()
        .filter(differs)
        .map(|&row| key_of(row))
        .collect();
    if !repeated.is_empty() {
        notes.push(
            Warning::new(
                WarningKind::Guess,
                format!(
                    "took the first of several rows for: {}",
                    listed(repeated, 6)
                ),
            )
            .with_remedy("--where on a column picks others"),
        );
    }

    let keys = wanted.iter().map(|&row| key_of(row));
    keys.filter(|&key| key != "0" && used.insert(key))
        .map(Into::into)
        .collect()
}

/// Each column with the names that it goes by. A property that the features have keeps its name.
fn property_names(
    features: &[Feature],
    table: &Table,
    pair: &Pair,
    notes: &mut Warnings,
) -> Vec<(usize, String)> {
    let is_taken = |name: &str| {
        let mut values = features
            .iter()
            .filter_map(|feature| feature.properties.get(name));
        values.any(|value| !value.is_null())
    };
    let mut names = Vec::new();
    let mut renamed = Vec::new();
    for (column, name) in table.names.iter().enumerate() {
        if !is_taken(name) {
            names.push((column, name.clone()));
        } else if column != pair.column {
            names.push((column, format!("{name}_2")));
            renamed.push(format!("{name}_2"));
        }
    }
    for (column, alias) in table.aliases.iter().enumerate() {
        if !is_taken(alias) && !table.names.contains(alias) {
            names.push((column, alias.clone()));
        }
    }
    if !renamed.is_empty() {
        notes.push(Warning::new(
            WarningKind::Data,
            format!(
                "the features have properties named like its columns, which are therefore: {}",
                listed(renamed, 6)
            ),
        ));
    }
    // Of two columns with one name, the first counts.
    let mut seen = HashSet::new();
    names.retain(|(_, name)| !name.is_empty() && seen.insert(name.clone()));
    names
}

fn copy_cells(row: &Row, names: &[(usize, String)], feature: &mut Feature) {
    for (column, name) in names {
        if *column >= row.cells.len() || (name == "id" && feature.id.is_some()) {
            continue;
        }
        feature
            .properties
            .insert(name.clone(), row.cell(*column).into());
        if let Some(number) = row.number_unlike_text(*column) {
            feature.numbers.insert(name.clone(), number);
        }
    }
}
