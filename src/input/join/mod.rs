//! The columns of a table, added to the features whose keys its rows have.

mod columns;
mod header;
mod lists;
mod table;

use std::cell::LazyCell;
use std::collections::{BTreeSet, HashSet};

use columns::Pair;
use header::IsKey;

use table::Table;

use super::table::cells::folded_key;
use super::table::marks;
use super::{Feature, Filter, Reading, Source, View, about, caseless, decode, foreign, tidy};
use crate::error::{Error, Result, Warning, WarningKind, Warnings, listed, suggestion};
use crate::limits;

/// The best pair of columns is looked for among this many features.
const SAMPLE: usize = 2000;
/// Properties that readers measure, and that match a number only by chance.
const MEASURES: [&str; 2] = ["area", "iscrowd"];

#[cfg_attr(not(feature = "xlsx"), expect(unused_variables))]
fn table(bytes: Vec<u8>, reading: &Reading, is_key: IsKey, notes: &mut Warnings) -> Result<Table> {
    if bytes.starts_with(b"PK\x03\x04") {
        #[cfg(not(feature = "xlsx"))]
        return Err(foreign::spreadsheet());
        #[cfg(feature = "xlsx")]
        {
            let mut workbook = super::archive::Archive::new(bytes)?.workbook()?;
            let suits =
                |rows: &[super::table::cells::Row]| rows.len() > 1 && rows[0].cells.len() > 1;
            return header::with_header(workbook.chosen(reading, suits, notes)?, is_key);
        }
    }
    foreign::binary(&bytes).map_or(Ok(()), Err)?;
    lists::read(&decode::text(bytes, notes)?, is_key)
}

/// The rows and the features that a figure has use for.
#[derive(Clone, Copy)]
pub(crate) struct Wanted<'a> {
    pub filters: &'a [Filter],
    /// The column whose values each get a picture, and the value of this one.
    pub facet: Option<(&'a str, Option<&'a str>)>,
    pub view: View,
}

pub(crate) struct Joined {
    /// The keys of the rows that lack a feature.
    pub unmatched: Vec<String>,
    /// The values in the facet's column, if the table has that.
    pub facets: Option<Vec<String>>,
}

/// `on` is `KEY` or `KEY=COLUMN`.
pub(crate) fn join(
    features: &mut [Feature],
    source: &Source,
    on: Option<&str>,
    wanted: Wanted,
    reading: Reading,
    warnings: &mut Warnings,
) -> Result<Joined> {
    about(source, warnings, |notes| {
        let bytes = super::archive::gunzip(source.bytes(&limits::INPUT_BYTES)?)?;
        let mut table = {
            let values = LazyCell::new(|| folded_values(features));
            table(
                bytes,
                &reading,
                &|cell| values.contains(&folded_key(cell)),
                notes,
            )?
        };
        if table.may_count_from_one {
            number_classes(&mut table, features, notes);
        }
        marks::settle_rows(&mut table.rows, &table.names, &[], table.separator, notes);
        let pair = best_pair(features, &table, on, notes)?;
        let facets = keep_one_facet(&mut table, features, wanted);
        let unused = columns::add(features, &table, &pair, wanted, notes);
        if let (Some(_), Some((key, Some(value)))) = (&facets, wanted.facet) {
            // A feature without a row stays in this picture, as one without data.
            for feature in features.iter_mut().filter(|feature| !feature.has(key)) {
                feature.properties.insert(key.into(), value.into());
            }
        }
        Ok(Joined {
            unmatched: if table.is_lookup { Vec::new() } else { unused },
            facets,
        })
    })
}

/// Drops the rows of other facets than the wanted one. Gives the values of all, if a column has them.
fn keep_one_facet(table: &mut Table, features: &[Feature], wanted: Wanted) -> Option<Vec<String>> {
    let (key, value) = wanted
        .facet
        .filter(|(key, _)| !features.iter().any(|feature| feature.has(key)))?;
    let column = table
        .names
        .iter()
        .position(|name| caseless(name) == caseless(key))?;
    let is_wanted = |cell: &String| {
        let mut row = Feature::default();
        row.properties.insert(key.into(), cell.as_str().into());
        wanted
            .filters
            .iter()
            .all(|filter| !row.has(&filter.key) || filter.matches(&row))
    };
    let values = table
        .rows
        .iter()
        .map(|row| tidy(row.cell(column)))
        .filter(is_wanted)
        .collect();
    table
        .rows
        .retain(|row| value.is_none_or(|value| tidy(row.cell(column)) == value));
    Some(values)
}

fn folded_values(features: &[Feature]) -> HashSet<String> {
    let texts = features
        .iter()
        .flat_map(|feature| feature.keys().filter_map(|key| feature.text(&key)));
    texts
        .map(|text| folded_key(&text))
        .filter(|key| !key.is_empty())
        .collect()
}

/// In a label image 0 is the background, so a list that does not name it starts at 1.
fn number_classes(table: &mut Table, features: &[Feature], notes: &mut Warnings) {
    let keys = ["category_id", "class_id", "class", "label", "id"];
    let has_zero = features
        .iter()
        .any(|feature| keys.iter().find_map(|key| feature.number(key)) == Some(0.0));
    if !has_zero {
        for (row, id) in table.rows.iter_mut().zip(1..) {
            row.cells[0] = format!("{id}");
        }
    }
    let first = table
        .rows
        .first()
        .map(|row| format!("{:?}, for class {}", row.cell(1), row.cell(0)));
    if let Some(first) = first {
        let warning = Warning::new(WarningKind::Guess, format!("took its first line, {first}"));
        notes.push(warning.with_remedy("write `NUMBER NAME` on each line to settle that"));
    }
}

fn best_pair(
    features: &[Feature],
    table: &Table,
    on: Option<&str>,
    notes: &mut Warnings,
) -> Result<Pair> {
    let sample: Vec<&Feature> = features
        .iter()
        .step_by(features.len().div_ceil(SAMPLE).max(1))
        .collect();
    let all_keys: BTreeSet<String> = sample.iter().flat_map(|feature| feature.keys()).collect();
    let column_named = |name: &str| {
        let loosely = |names: &[String]| {
            names
                .iter()
                .position(|other| folded_key(other) == folded_key(name))
        };
        let exactly = table.names.iter().position(|other| other == name);
        exactly
            .or_else(|| loosely(&table.names))
            .or_else(|| loosely(&table.aliases))
    };
    let has = |key: &str| features.iter().any(|feature| feature.has(key));
    let (key, column) = match on.map(|on| (on, on.split_once('='))) {
        Some((on, Some((key, column)))) if !has(on) => (Some(key.trim()), Some(column.trim())),
        Some((on, _)) if has(on) => (Some(on), column_named(on).map(|_| on)),
        Some((on, _)) if column_named(on).is_some() => (None, Some(on)),
        other => (other.map(|(on, _)| on), None),
    };
    if let Some(key) = key.filter(|key| !has(key)) {
        let cause = format!("no feature has the property `{key}`, which --on asks for");
        return Err(Error::setting(
            cause,
            suggestion(key, all_keys.iter().map(String::as_str)),
        ));
    }
    let lacking = |name: &str| {
        Error::setting(
            format!("the table has no column `{name}`"),
            suggestion(name, table.names.iter().map(String::as_str)),
        )
    };
    let column = column
        .map(|name| column_named(name).ok_or_else(|| lacking(name)))
        .transpose()?;
    let keys = key.map_or_else(
        || {
            all_keys
                .into_iter()
                .filter(|key| !MEASURES.contains(&key.as_str()))
                .collect()
        },
        |key| vec![key.to_string()],
    );
    let columns: Vec<usize> =
        column.map_or_else(|| (0..table.names.len()).collect(), |column| vec![column]);

    let values_of = |&column: &usize| {
        table
            .rows
            .iter()
            .map(|row| folded_key(row.cell(column)))
            .filter(|value| !value.is_empty())
            .collect()
    };
    let values: Vec<HashSet<String>> = columns.iter().map(values_of).collect();
    let mut pairs = Vec::new();
    for key in &keys {
        let of_features: Vec<String> = sample
            .iter()
            .map(|feature| folded_key(&feature.text(key).unwrap_or_default()))
            .collect();
        for (&column, values) in columns.iter().zip(&values) {
            let matched: Vec<&String> = of_features
                .iter()
                .filter(|&value| values.contains(value))
                .collect();
            let distinct = matched.iter().collect::<HashSet<_>>().len();
            // A column that repeats its values cannot tell the rows apart, and small numbers match by chance.
            let is_worded = matched.iter().any(|value| value.parse::<f64>().is_err());
            let is_namesake = folded_key(key) == folded_key(&table.names[column]);
            let score = matched.len() as f64 * values.len() as f64 / table.rows.len() as f64
                * if is_worded { 1.3 } else { 1.0 }
                * if distinct > 1 || key == "category_id" {
                    1.0
                } else {
                    0.5
                };
            pairs.extend((distinct > 0).then_some((
                (score as f32).to_bits(),
                key == "category_id",
                distinct,
                is_namesake,
                key == "id",
                std::cmp::Reverse((column, key)),
            )));
        }
    }
    let Some((.., is_namesake, _, std::cmp::Reverse((column, key)))) = pairs.into_iter().max()
    else {
        let example = |key: &String| {
            Some(format!(
                "{key} ({})",
                sample.iter().find_map(|feature| feature.text(key))?
            ))
        };
        let cell = |&column: &usize| {
            format!(
                "{} ({})",
                table.names[column],
                table.rows.first().map_or("", |row| row.cell(column))
            )
        };
        let cause = format!(
            "no row matches a feature: the features have {}, and the table {}",
            listed(keys.iter().filter_map(example), 8),
            listed(columns.iter().map(cell), 8)
        );
        return Err(Error::input(
            cause,
            "give a table that shares a key with them, and name it with --on KEY=COLUMN",
        ));
    };
    if on.is_none() && !is_namesake && table.names[column] != "id" {
        notes.push(
            Warning::new(
                WarningKind::Guess,
                format!(
                    "joined its column `{}` to the property `{key}`",
                    table.names[column]
                ),
            )
            .with_remedy("--on KEY=COLUMN picks others"),
        );
    }
    Ok(Pair {
        key: key.clone(),
        column,
    })
}
