//! Delimited text as rows of cells.

use unicode_normalization::UnicodeNormalization;
use unicode_normalization::char::is_combining_mark;

use crate::error::{Error, Result};

pub(in crate::input) const SEPARATORS: [u8; 4] = *b",;\t|";

#[derive(Clone, Default)]
pub(in crate::input) struct Row {
    pub cells: Vec<String>,
    pub line: usize,
    /// The numbers of some columns, which their text may round, dress up or leave open.
    pub numbers: Vec<(usize, Stated)>,
}

#[derive(Clone, Copy)]
pub(in crate::input) enum Stated {
    Number(f64),
    /// A time of day or a duration.
    #[cfg_attr(not(feature = "xlsx"), expect(dead_code))]
    Days(f64),
}

impl Row {
    pub fn is_blank(&self) -> bool {
        self.cells.iter().all(String::is_empty)
    }

    pub fn cell(&self, column: usize) -> &str {
        self.cells.get(column).map_or("", String::as_str)
    }

    /// How many cells have text.
    pub fn filled(&self) -> usize {
        self.cells.iter().filter(|cell| !cell.is_empty()).count()
    }

    pub fn stated(&self, column: usize) -> Option<Stated> {
        let found = self.numbers.iter().find(|&&(other, _)| other == column);
        found.map(|&(_, number)| number)
    }

    /// The number of a cell, unless its text says just that.
    pub fn number_unlike_text(&self, column: usize) -> Option<f64> {
        let (Stated::Number(number) | Stated::Days(number)) = self.stated(column)?;
        (self.cell(column) != number.to_string()).then_some(number)
    }

    /// An error if it has text beyond a header of this `width`.
    pub fn require_width(&self, width: usize) -> Result<()> {
        if self.cells.iter().skip(width).all(String::is_empty) {
            return Ok(());
        }
        let cause = format!(
            "this row has {} cells, and the header {width}",
            self.cells.len()
        );
        let remedy = "put quotes around cells that hold the separator";
        Err(Error::input(cause, remedy).at_line(self.line))
    }
}

fn line_breaks(text: &[u8]) -> usize {
    let ends_a_line =
        |at: usize| text[at] == b'\n' || (text[at] == b'\r' && text.get(at + 1) != Some(&b'\n'));
    (0..text.len()).filter(|&at| ends_a_line(at)).count()
}

pub(in crate::input) fn rows(text: &str, separator: u8) -> impl Iterator<Item = Row> {
    let mut builder = csv::ReaderBuilder::new();
    builder
        .delimiter(separator)
        .has_headers(false)
        .flexible(true);
    let bytes = text.as_bytes();
    let mut counted = 0;
    let mut line = 1;
    // Valid text in memory, with rows of any length, leaves the reader nothing to fail on.
    builder
        .from_reader(bytes)
        .into_records()
        .flatten()
        .map(move |record| {
            let start = record
                .position()
                .map_or(counted, |at| at.byte() as usize)
                .clamp(counted, bytes.len());
            let start = start
                + bytes[start..]
                    .iter()
                    .take_while(|byte| b"\r\n".contains(byte))
                    .count();
            line += line_breaks(&bytes[counted..start]);
            counted = start;
            Row {
                cells: record.iter().map(|cell| cell.trim().into()).collect(),
                line,
                numbers: Vec::new(),
            }
        })
}

/// A quote that opens a cell and is not closed would swallow the rows after it, up to the end or the next quote.
pub(in crate::input) fn check_quotes(text: &str, separator: u8) -> Result<()> {
    let bytes = text.as_bytes();
    let mut at = 0;
    let is_boundary =
        |byte: Option<&u8>| byte.is_none_or(|byte| [separator, b'\n', b'\r'].contains(byte));
    while let Some(open) = text[at..].find('"').map(|offset| at + offset) {
        at = open + 1;
        if !is_boundary(open.checked_sub(1).map(|before| &bytes[before])) {
            continue;
        }
        let close = loop {
            match text[at..].find('"').map(|offset| at + offset) {
                Some(quote) if bytes.get(quote + 1) == Some(&b'"') => at = quote + 2,
                other => break other,
            }
        };
        let ends_its_cell =
            |close: usize| is_boundary(bytes[close + 1..].iter().find(|&&byte| byte != b' '));
        match close {
            Some(close) if ends_its_cell(close) || line_breaks(&bytes[open..close]) == 0 => {
                at = close + 1
            }
            _ => {
                let error = Error::input(
                    "a quote opens here and is not closed",
                    "close it, or remove it",
                );
                return Err(error.at_line(1 + line_breaks(&bytes[..open])));
            }
        }
    }
    Ok(())
}

/// A key without its case, accents, punctuation and leading zeros.
pub(crate) fn folded_key(key: &str) -> String {
    let key = key.trim();
    let whole = key
        .split_once(['.', ','])
        .filter(|(_, decimals)| *decimals == "0" || *decimals == "00")
        .map_or(key, |(whole, _)| whole);
    if !whole.is_empty() && whole.bytes().all(|byte| byte.is_ascii_digit()) {
        return Some(whole.trim_start_matches('0'))
            .filter(|digits| !digits.is_empty())
            .unwrap_or("0")
            .into();
    }
    let mut folded = String::new();
    // The point and the sign of a number count.
    let is_number = key.parse::<f64>().is_ok();
    for letter in key
        .nfkd()
        .flat_map(char::to_lowercase)
        .filter(|&c| !is_combining_mark(c) || !('\u{300}'..'\u{370}').contains(&c))
    {
        let plain = [
            ('ß', "ss"),
            ('ø', "o"),
            ('ł', "l"),
            ('đ', "d"),
            ('ı', "i"),
            ('æ', "ae"),
            ('œ', "oe"),
            ('ς', "σ"),
            ('&', "and"),
        ];
        match plain.iter().find(|(special, _)| *special == letter) {
            Some((_, plain)) => folded += plain,
            None => folded.extend(
                (is_number || letter.is_alphanumeric() || is_combining_mark(letter))
                    .then_some(letter),
            ),
        }
    }
    folded
}
