//! Conditions on a feature's properties.

use std::cmp::Ordering;
use std::str::FromStr;

use serde::Deserialize;

use super::{Feature, caseless};

/// A condition such as `continent=Africa` or `population>=1e6`, made by parsing.
///
/// The operators are `=`, `!=`, `<`, `<=`, `>` and `>=`. Numbers compare as numbers, and text in any letter case.
/// With `=` and `!=`, `A|B` is either of those.
#[derive(Clone, Debug, PartialEq, Deserialize, schemars::JsonSchema)]
#[serde(try_from = "String")]
#[schemars(with = "String", inline)]
pub struct Filter {
    pub(crate) key: String,
    /// Whether it holds for a value that is less, equal, greater.
    holds: [bool; 3],
    pub(crate) value: String,
}

impl Filter {
    /// `A|B` is either of those, and also that very text.
    pub(crate) fn matches(&self, feature: &Feature) -> bool {
        let by_equality = self.holds[0] == self.holds[2];
        let mut listed = self
            .value
            .split('|')
            .filter(|_| by_equality && self.value.contains('|'));
        let order = match listed
            .any(|value| self.compared(feature, value.trim()) == Some(Ordering::Equal))
        {
            true => Some(Ordering::Equal),
            false => self.compared(feature, &self.value),
        };
        order.is_some_and(|order| self.holds[(order as i8 + 1) as usize])
    }

    fn compared(&self, feature: &Feature, value: &str) -> Option<Ordering> {
        let (text, by_equality) = (
            feature.text(&self.key).unwrap_or_default(),
            self.holds[0] == self.holds[2],
        );
        match (feature.number(&self.key), value.parse::<f64>()) {
            (Some(number), Ok(wanted)) => number.partial_cmp(&wanted),
            (None, Ok(_)) if !by_equality => None,
            _ if text.is_empty() && !by_equality => None,
            _ => Some(caseless(&text).cmp(&caseless(value))),
        }
    }

    /// The same condition for its value as it is written, where a feature has that very text.
    pub(crate) fn literally(&self, feature: &Feature) -> bool {
        self.compared(feature, &self.value)
            .is_some_and(|order| self.holds[(order as i8 + 1) as usize])
    }

    /// A value that is text speaks for itself. A number needs its property.
    pub(crate) fn in_words(&self) -> String {
        let values = self.value.replace('|', ", ");
        let sign = match self.holds {
            [false, true, false] if self.value.parse::<f64>().is_err() && self.value != "true" => {
                return values;
            }
            [false, true, false] => "=",
            [true, false, true] => "not",
            [true, true, _] => "up to",
            [true, false, _] => "under",
            [false, true, _] => "from",
            [false, false, _] => "over",
        };
        format!("{} {sign} {values}", self.key.replace('_', " "))
    }

    pub(crate) fn has_its_value(&self, feature: &Feature) -> bool {
        self.compared(feature, &self.value) == Some(Ordering::Equal)
    }
}

impl FromStr for Filter {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        const OPERATORS: [(&str, [bool; 3]); 7] = [
            ("!=", [true, false, true]),
            ("<=", [true, true, false]),
            (">=", [false, true, true]),
            ("==", [false, true, false]),
            ("=", [false, true, false]),
            ("<", [true, false, false]),
            (">", [false, false, true]),
        ];
        let parsed = text
            .find(['!', '<', '>', '='])
            .filter(|&at| at > 0)
            .and_then(|at| {
                let (value, holds) = OPERATORS
                    .iter()
                    .find_map(|(sign, holds)| Some((text[at..].strip_prefix(sign)?, *holds)))?;
                let value = value.trim();
                let unquoted = ['"', '\'']
                    .iter()
                    .find_map(|&quote| value.strip_prefix(quote)?.strip_suffix(quote));
                Some(Self {
                    key: text[..at].trim().into(),
                    holds,
                    value: super::tidy(unquoted.unwrap_or(value)),
                })
            });
        parsed.ok_or_else(|| {
            format!("`{text}` is no condition; write PROPERTY=VALUE, or use !=, <, <=, > or >=")
        })
    }
}

impl TryFrom<String> for Filter {
    type Error = String;

    fn try_from(text: String) -> Result<Self, String> {
        text.parse()
    }
}
