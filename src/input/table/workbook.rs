//! The sheets of an Excel workbook, as rows of cells.

use std::io::Cursor;

use calamine::{DataRef, Reader, SheetType, Xlsx};

use super::cells::Row;
use super::{ROWS_BEFORE_HEADER, features, header, without_coordinates};
use crate::error::{Error, Result, Warnings};
use crate::input::{Layer, Reading};
use crate::limits;

pub(in crate::input) struct Workbook {
    file: Xlsx<Cursor<Vec<u8>>>,
    sheets: Vec<String>,
    /// The bytes that the cells have taken. A small file can repeat one long text, or set cells far apart.
    taken: usize,
}

fn damaged(why: impl std::fmt::Display) -> Error {
    Error::input(
        format!("the workbook is unreadable: {why}"),
        "save it again, or save the sheet as CSV",
    )
}

fn text(cell: &DataRef) -> String {
    match cell {
        DataRef::Int(number) => number.to_string(),
        // Excel shows 15 digits, which hides the rounding of sums.
        DataRef::Float(number) => format!("{number:.14e}")
            .parse()
            .unwrap_or(*number)
            .to_string(),
        DataRef::String(text) | DataRef::DateTimeIso(text) | DataRef::DurationIso(text) => {
            text.trim().into()
        }
        DataRef::SharedString(text) => text.trim().into(),
        DataRef::Bool(truth) => truth.to_string(),
        DataRef::DateTime(time) if time.is_duration() || !(0.0..3e6).contains(&time.as_f64()) => {
            time.as_f64().to_string()
        }
        DataRef::DateTime(time) => match time.to_ymd_hms_milli() {
            (.., hour, minute, _, _) if time.as_f64() < 1.0 => format!("{hour:02}:{minute:02}"),
            (year, month, day, 0, 0, ..) => format!("{year}-{month:02}-{day:02}"),
            (year, month, day, hour, minute, ..) => {
                format!("{year}-{month:02}-{day:02} {hour:02}:{minute:02}")
            }
        },
        DataRef::Error(_) | DataRef::Empty => String::new(),
    }
}

impl Workbook {
    /// The archive has been checked against its limits.
    pub fn new(bytes: Vec<u8>) -> Result<Self> {
        let file = Xlsx::new(Cursor::new(bytes)).map_err(damaged)?;
        let sheets = file
            .sheets_metadata()
            .iter()
            .filter(|sheet| sheet.typ == SheetType::WorkSheet);
        let sheets: Vec<String> = sheets.map(|sheet| sheet.name.clone()).collect();
        if sheets.is_empty() {
            Err(damaged("it has no sheet"))
        } else {
            Ok(Self {
                file,
                sheets,
                taken: 0,
            })
        }
    }

    fn rows(&mut self, sheet: usize, most: usize) -> Result<Vec<Row>> {
        let (name, mut rows) = (&self.sheets[sheet], Vec::<Row>::new());
        let in_sheet = |why| damaged(format!("in the sheet `{name}`, {why}"));
        let mut cells = self.file.worksheet_cells_reader(name).map_err(in_sheet)?;
        while let Some(cell) = cells
            .next_cell()
            .map_err(in_sheet)?
            .filter(|_| rows.len() <= most)
        {
            let ((line, column), text) = (cell.get_position(), text(cell.get_value()));
            let (line, column) = (line as usize + 1, column as usize);
            if !text.is_empty() && rows.last().is_none_or(|row| row.line != line) {
                rows.push(Row {
                    cells: Vec::new(),
                    line,
                });
            }
            if let Some(row) = rows.last_mut().filter(|_| !text.is_empty()) {
                self.taken +=
                    text.len() + size_of::<String>() * (column + 1).saturating_sub(row.cells.len());
                limits::UNPACKED_BYTES.check(self.taken)?;
                row.cells
                    .resize(row.cells.len().max(column + 1), String::new());
                row.cells[column] = text;
            }
        }
        // A note beside a table is no fault, as a surplus cell of CSV is.
        let width = rows.iter().map(|row| row.cells.len()).max().unwrap_or(0);
        rows.iter_mut()
            .take(ROWS_BEFORE_HEADER)
            .for_each(|row| row.cells.resize(width, String::new()));
        Ok(rows)
    }

    /// The rows of the sheet that was asked for, or else of the first whose top rows `suit`.
    pub fn chosen(
        &mut self,
        reading: &Reading,
        suit: impl Fn(&[Row]) -> bool,
        notes: &mut Warnings,
    ) -> Result<Vec<Row>> {
        let usual = (0..self.sheets.len()).find(|&sheet| {
            self.rows(sheet, ROWS_BEFORE_HEADER)
                .is_ok_and(|rows| suit(&rows))
        });
        let sheet = reading.choose("sheet", &self.sheets, usual.unwrap_or(0), notes)?;
        self.rows(sheet, usize::MAX)
    }

    pub fn read(mut self, reading: &Reading, notes: &mut Warnings) -> Result<Layer> {
        let rows = self.chosen(reading, |rows| header(rows, reading).is_some(), notes)?;
        let first = &rows[..rows.len().min(ROWS_BEFORE_HEADER)];
        let header = header(first, reading).ok_or_else(|| without_coordinates(first, reading))?;
        Ok(Layer {
            format: "an Excel workbook",
            tables: self.sheets,
            ..features(rows.into_iter(), header, notes)?
        })
    }
}
