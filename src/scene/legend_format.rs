//! How a legend writes its numbers, and their unit.

use super::template::NumberFormat;
use crate::error::{Error, Result};
use crate::style::Style;

#[derive(Default)]
pub(super) struct LegendFormat {
    before: String,
    number: Option<NumberFormat>,
    after: String,
}

impl LegendFormat {
    /// Such as `{:.1f} %`, `${:,}` or `{} km`.
    pub fn parse(text: Option<&str>) -> Result<Self> {
        let Some(text) = text else {
            return Ok(Self::default());
        };
        let refused = || {
            Error::setting(
                format!("`{text}` is no format for the legend's numbers"),
                "write one number in braces, and any unit beside it: '{:.1f} %', '${:,}', '{:.0%}' or '{} km'",
            )
        };
        let (before, rest) = text.split_once('{').ok_or_else(refused)?;
        let (field, after) = rest.split_once('}').ok_or_else(refused)?;
        if before.contains('}') || after.contains(['{', '}']) {
            return Err(refused());
        }
        let number = match field {
            "" | ":" => None,
            _ => Some(
                field
                    .strip_prefix(':')
                    .and_then(NumberFormat::parse)
                    .ok_or_else(refused)?,
            ),
        };
        Ok(Self {
            before: before.into(),
            number,
            after: after.into(),
        })
    }

    /// What it leaves open is as in the `usual` format.
    pub fn write(&self, number: f64, usual: NumberFormat, style: &Style) -> String {
        self.without_unit(number, usual, style) + &self.after.replace(' ', "\u{a0}")
    }

    /// For the first number of a range, whose last one has the unit.
    pub fn without_unit(&self, number: f64, usual: NumberFormat, style: &Style) -> String {
        let digits = self.number.unwrap_or(usual).write(number, &style.data);
        match digits.strip_prefix('-') {
            Some(digits) => format!("−{}{digits}", self.before),
            None => format!("{}{digits}", self.before),
        }
    }

    /// Whether it would write another number than this.
    pub fn rounds(&self, number: f64) -> bool {
        let Some(NumberFormat {
            decimals: Some(decimals),
            is_percent,
            ..
        }) = self.number
        else {
            return false;
        };
        let steps = number * 10f64.powi(decimals as i32 + if is_percent { 2 } else { 0 });
        (steps - steps.round()).abs() > 1e-6
    }

    /// The nearest number that it writes as it is.
    pub fn rounded(&self, number: f64) -> f64 {
        match self.number {
            Some(NumberFormat {
                decimals: Some(decimals),
                is_percent,
                ..
            }) if self.rounds(number) => {
                let decimals = decimals + if is_percent { 2 } else { 0 };
                format!("{number:.decimals$}").parse().unwrap_or(number)
            }
            _ => number,
        }
    }
}
