//! A cell of a workbook: its text as the sheet shows it, and its number as it is stored.

use std::collections::HashMap;

use calamine::{DataRef, ExcelDateTime, Style};
use ssfmt::{FormatOptions, NumberFormat};

use super::cells::Stated;

/// Excel allows no longer code.
const LONGEST_FORMAT: usize = 255;

/// The number formats, by the styles that have them. `None` is the general one.
#[derive(Default)]
pub(super) struct Formats {
    by_style: HashMap<usize, Option<(NumberFormat, bool)>>,
    options: FormatOptions,
}

impl Formats {
    pub fn read(
        &mut self,
        cell: &DataRef,
        styles: &[Style],
        style: usize,
    ) -> (String, Option<Stated>) {
        let number = match cell {
            DataRef::Int(number) => *number as f64,
            DataRef::Float(number) => *number,
            DataRef::DateTime(time) => time.as_f64(),
            DataRef::String(text) | DataRef::DateTimeIso(text) | DataRef::DurationIso(text) => {
                return (text.trim().into(), None);
            }
            DataRef::SharedString(text) => return (text.trim().into(), None),
            DataRef::Bool(truth) => return (truth.to_string(), None),
            DataRef::Error(_) | DataRef::Empty => return (String::new(), None),
        };
        // Excel keeps 15 digits, which hides the rounding of sums.
        let number = format!("{number:.14e}").parse().unwrap_or(number);
        if !number.is_finite() {
            return (String::new(), None);
        }
        let format = self
            .by_style
            .entry(style)
            .or_insert_with(|| parsed(styles.get(style)?));
        let shown = || {
            let (format, _) = format.as_ref().filter(|_| number.abs() < 1e15)?;
            let text = format.try_format(number, &self.options).ok()?;
            Some(text.trim().to_string()).filter(|text| !text.is_empty())
        };
        let has_day = format.as_ref().is_none_or(|(_, has_day)| *has_day);
        match cell {
            DataRef::DateTime(time) if has_day && !time.is_duration() => (date(time), None),
            DataRef::DateTime(_) => {
                let text = shown().filter(|_| number >= 0.0);
                (
                    text.unwrap_or_else(|| number.to_string()),
                    Some(Stated::Days(number)),
                )
            }
            _ => (
                shown().unwrap_or_else(|| number.to_string()),
                Some(Stated::Number(number)),
            ),
        }
    }
}

/// A style's format, and whether that shows a day.
fn parsed(style: &Style) -> Option<(NumberFormat, bool)> {
    let code = &style.number_format.as_ref()?.format_code;
    if code.len() > LONGEST_FORMAT || code == "@" || code.eq_ignore_ascii_case("general") {
        return None;
    }
    let unquoted: String = code.split(['"', '[', ']']).step_by(2).collect();
    let unquoted = unquoted.to_lowercase();
    let has_day = unquoted.contains(['d', 'y']) || unquoted.contains("mmm");
    Some((NumberFormat::parse(code).ok()?, has_day))
}

/// Each reader's Excel shows a date in its own way, and this way sorts rightly.
fn date(time: &ExcelDateTime) -> String {
    if !(0.0..3e6).contains(&time.as_f64()) {
        return time.as_f64().to_string();
    }
    match time.to_ymd_hms_milli() {
        (.., hour, minute, _, _) if time.as_f64() < 1.0 => format!("{hour:02}:{minute:02}"),
        (year, month, day, 0, 0, ..) => format!("{year}-{month:02}-{day:02}"),
        (year, month, day, hour, minute, ..) => {
            format!("{year}-{month:02}-{day:02} {hour:02}:{minute:02}")
        }
    }
}
