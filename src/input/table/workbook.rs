//! The sheets of an Excel workbook, as rows of cells.

use std::io::Cursor;

use calamine::{Dimensions, Reader, SheetType, SheetVisible, Xlsx};

use super::cells::Row;
use super::shown::Formats;
use super::{ROWS_BEFORE_HEADER, features, header, without_coordinates};
use crate::error::{Error, Result, Warning, WarningKind, Warnings};
use crate::input::{Layer, Reading};
use crate::limits;

pub(in crate::input) struct Workbook {
    file: Xlsx<Cursor<Vec<u8>>>,
    /// Those that are hidden come last.
    sheets: Vec<String>,
    visible: usize,
    formats: Formats,
    budget: Budget,
}

/// The bytes that the cells have taken. A small file can repeat one long text, or set cells far
/// apart.
#[derive(Default)]
struct Budget(usize);

impl Budget {
    fn set(&mut self, row: &mut Row, column: usize, text: String) -> Result<()> {
        let added = (column + 1).saturating_sub(row.cells.len());
        self.0 += text.len() + size_of::<String>() * added.max(1);
        limits::UNPACKED_BYTES.check(self.0)?;
        row.cells.resize(row.cells.len() + added, String::new());
        row.cells[column] = text;
        Ok(())
    }
}

fn damaged(why: impl std::fmt::Display) -> Error {
    Error::input(
        format!("the workbook is unreadable: {why}"),
        "save it again, or save the sheet as CSV",
    )
}

impl Workbook {
    /// The archive has been checked against its limits.
    pub fn new(bytes: Vec<u8>) -> Result<Self> {
        let file = Xlsx::new(Cursor::new(bytes)).map_err(damaged)?;
        let (shown, hidden): (Vec<_>, Vec<_>) = file
            .sheets_metadata()
            .iter()
            .filter(|sheet| sheet.typ == SheetType::WorkSheet)
            .partition(|sheet| sheet.visible == SheetVisible::Visible);
        let sheets: Vec<String> = shown
            .iter()
            .chain(&hidden)
            .map(|sheet| sheet.name.clone())
            .collect();
        if sheets.is_empty() {
            return Err(damaged("it has no sheet"));
        }
        Ok(Self {
            visible: shown.len().max(1),
            file,
            sheets,
            formats: Formats::default(),
            budget: Budget::default(),
        })
    }

    fn rows(&mut self, sheet: usize, most: usize) -> Result<Vec<Row>> {
        let name = &self.sheets[sheet];
        let in_sheet = |why| damaged(format!("in the sheet `{name}`, {why}"));
        let mut cells = self.file.worksheet_cells_reader(name).map_err(in_sheet)?;
        let mut rows = Vec::<Row>::new();
        while let Some((cell, style)) = cells.next_cell_with_style_id().map_err(in_sheet)? {
            let (text, number) = self.formats.read(cell.get_value(), cells.styles(), style);
            if text.is_empty() {
                continue;
            }
            let (line, column) = cell.get_position();
            let line = line as usize + 1;
            if rows.last().is_none_or(|row| row.line != line) {
                if rows.len() == most {
                    break;
                }
                rows.push(Row {
                    line,
                    ..Row::default()
                });
            }
            let last = rows.len() - 1;
            self.budget.set(&mut rows[last], column as usize, text)?;
            rows[last]
                .numbers
                .extend(number.map(|number| (column as usize, number)));
        }
        Ok(rows)
    }

    /// Gives each cell of a merged range the value that the sheet shows across it.
    fn unmerge(&mut self, rows: &mut [Row], range: Dimensions) -> Result<()> {
        let (top, left) = range.start;
        let (bottom, right) = range.end;
        let first = rows.partition_point(|row| row.line <= top as usize);
        let Some(anchor) = rows.get(first).filter(|row| row.line == top as usize + 1) else {
            return Ok(());
        };
        let text = anchor.cell(left as usize).to_string();
        let number = anchor.stated(left as usize);
        // A title across the table would pass for its header.
        if text.is_empty() || anchor.filled() == 1 {
            return Ok(());
        }
        let within = |row: &&mut Row| row.line <= bottom as usize + 1;
        for row in rows[first..].iter_mut().take_while(within) {
            for column in left as usize..=right as usize {
                self.budget.set(row, column, text.clone())?;
                row.numbers.extend(number.map(|number| (column, number)));
            }
        }
        Ok(())
    }

    /// The rows of the sheet that was asked for, or else of the first visible one whose top rows
    /// `suit`.
    pub fn chosen(
        &mut self,
        reading: &Reading,
        suit: impl Fn(&[Row]) -> bool,
        notes: &mut Warnings,
    ) -> Result<Vec<Row>> {
        let usual = (0..self.sheets.len()).find(|&sheet| {
            self.rows(sheet, ROWS_BEFORE_HEADER)
                .is_ok_and(|rows| suit(&padded(rows)))
        });
        let usual = usual.unwrap_or(0);
        let is_hidden = usual >= self.visible;
        let offered = if reading.table.is_some() || is_hidden {
            self.sheets.len()
        } else {
            self.visible
        };
        let sheet = reading.choose("sheet", &self.sheets[..offered], usual, notes)?;
        if is_hidden && reading.table.is_none() {
            notes.push(Warning::new(
                WarningKind::Guess,
                "that sheet is hidden, and no visible one would do",
            ));
        }

        let mut rows = self.rows(sheet, usize::MAX)?;
        let merged = self.file.merge_cells_by_sheet_name(&self.sheets[sheet]);
        for range in merged.map_err(damaged)? {
            self.unmerge(&mut rows, range)?;
        }
        Ok(padded(rows))
    }

    pub fn read(mut self, reading: &Reading, notes: &mut Warnings) -> Result<Layer> {
        let rows = self.chosen(reading, |rows| header(rows, reading).is_some(), notes)?;
        let first = &rows[..rows.len().min(ROWS_BEFORE_HEADER)];
        let header = header(first, reading).ok_or_else(|| without_coordinates(first, reading))?;
        Ok(Layer {
            format: "an Excel workbook",
            tables: self.sheets,
            ..features(rows, header, None, notes)?
        })
    }
}

/// A note beside a table is no fault, as a surplus cell of CSV is, so the header is made as wide.
fn padded(mut rows: Vec<Row>) -> Vec<Row> {
    let width = rows.iter().map(|row| row.cells.len()).max().unwrap_or(0);
    for row in rows.iter_mut().take(ROWS_BEFORE_HEADER) {
        row.cells.resize(width, String::new());
    }
    rows
}
