//! A table whose rows are joined to features.

use crate::input::table::cells::Row;

#[derive(Default)]
pub(super) struct Table {
    pub names: Vec<String>,
    /// Other names of the columns, from a second row of the header.
    pub aliases: Vec<String>,
    pub separator: Option<u8>,
    /// It names all that a tool may label, so rows without a feature are no fault.
    pub is_lookup: bool,
    pub rows: Vec<Row>,
    /// It is a list of classes that does not tell whether it counts from 0, as its ids do, or from 1.
    pub may_count_from_one: bool,
}

impl Table {
    pub fn new(names: &[&str], rows: impl IntoIterator<Item = Vec<String>>) -> Self {
        let rows = rows
            .into_iter()
            .map(|cells| Row {
                cells,
                ..Row::default()
            })
            .collect();
        Self {
            names: names.iter().map(|&name| name.into()).collect(),
            rows,
            ..Self::default()
        }
    }
}
