//! Conditions on a feature's properties.

use std::cmp::Ordering;
use std::str::FromStr;

use serde::Deserialize;

use super::{Feature, caseless};

/// A condition such as `continent=Africa` or `population>=1e6`, , made by parsing or with [`Filter::new`].
///
/// The operators are `=`, `!=`, `<`, `<=`, `>` and `>=`. Numbers compare as numbers, and text in any letter case.
/// With `=` and `!=`, `A|B` is either of those.
#[derive(Clone, Debug, PartialEq, Deserialize, schemars::JsonSchema)]
#[serde(try_from = "String")]
#[schemars(with = "String", inline)]
pub struct Filter {
    pub(crate) key: String,
    comparison: Comparison,
    pub(crate) value: String,
}

/// How a [`Filter`] compares a property with its value.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Comparison {
    /// `=`
    Equal,
    /// `!=`
    Unequal,
    /// `<`
    Less,
    /// `<=`
    AtMost,
    /// `>`
    Greater,
    /// `>=`
    AtLeast,
}

impl Comparison {
    fn holds(self, order: Ordering) -> bool {
        match self {
            Self::Equal => order.is_eq(),
            Self::Unequal => order.is_ne(),
            Self::Less => order.is_lt(),
            Self::AtMost => order.is_le(),
            Self::Greater => order.is_gt(),
            Self::AtLeast => order.is_ge(),
        }
    }

    fn is_by_equality(self) -> bool {
        matches!(self, Self::Equal | Self::Unequal)
    }
}

impl Filter {
    /// A condition on a property. The `value` is a number or a text.
    pub fn new(property: &str, comparison: Comparison, value: impl std::fmt::Display) -> Self {
        Self {
            key: property.into(),
            comparison,
            value: super::tidy(&value.to_string()),
        }
    }
    /// `A|B` is either of those, and also that very text.
    pub(crate) fn matches(&self, feature: &Feature) -> bool {
        let compared = self.comparer(feature);
        let is_a_list = self.comparison.is_by_equality() && self.value.contains('|');
        let is_equal = |value: &str| compared(value.trim()) == Some(Ordering::Equal);
        let order = if is_a_list && self.value.split('|').any(is_equal) {
            Some(Ordering::Equal)
        } else {
            compared(&self.value)
        };
        order.is_some_and(|order| self.comparison.holds(order))
    }

    /// How the feature's property compares with a value.
    fn comparer(&self, feature: &Feature) -> impl Fn(&str) -> Option<Ordering> {
        let text = caseless(&feature.text(&self.key).unwrap_or_default());
        let number = feature.number(&self.key);
        let by_equality = self.comparison.is_by_equality();
        move |value| match (number, value.parse::<f64>()) {
            (Some(number), Ok(wanted)) => number.partial_cmp(&wanted),
            (None, Ok(_)) if !by_equality => None,
            _ if text.is_empty() => by_equality.then(|| "".cmp(value)),
            _ => Some(text.cmp(&caseless(value))),
        }
    }

    /// The same condition for its value as it is written, where a feature has that very text.
    pub(crate) fn literally(&self, feature: &Feature) -> bool {
        self.comparer(feature)(&self.value).is_some_and(|order| self.comparison.holds(order))
    }

    /// A value that is text speaks for itself. A number needs its property.
    pub(crate) fn in_words(&self) -> String {
        let values = self.value.replace('|', ", ");
        let is_name = self.value.parse::<f64>().is_err() && self.value != "true";
        let sign = match self.comparison {
            Comparison::Equal if is_name => return values,
            Comparison::Equal => "=",
            Comparison::Unequal => "not",
            Comparison::Less => "under",
            Comparison::AtMost => "up to",
            Comparison::Greater => "over",
            Comparison::AtLeast => "from",
        };
        format!("{} {sign} {values}", self.key.replace('_', " "))
    }

    pub(crate) fn has_its_value(&self, feature: &Feature) -> bool {
        self.comparer(feature)(&self.value) == Some(Ordering::Equal)
    }
}

impl FromStr for Filter {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        const OPERATORS: [(&str, Comparison); 7] = [
            ("!=", Comparison::Unequal),
            ("<=", Comparison::AtMost),
            (">=", Comparison::AtLeast),
            ("==", Comparison::Equal),
            ("=", Comparison::Equal),
            ("<", Comparison::Less),
            (">", Comparison::Greater),
        ];
        let no_condition =
            || format!("`{text}` is no condition; write PROPERTY=VALUE, or use !=, <, <=, > or >=");
        let at = text.find(['!', '<', '>', '=']).filter(|&at| at > 0);
        let (property, rest) = text.split_at(at.ok_or_else(no_condition)?);
        let operator = OPERATORS
            .into_iter()
            .find(|(sign, _)| rest.starts_with(sign));
        let (sign, comparison) = operator.ok_or_else(no_condition)?;

        let value = rest[sign.len()..].trim();
        let unquoted = ['"', '\'']
            .iter()
            .find_map(|&quote| value.strip_prefix(quote)?.strip_suffix(quote));
        Ok(Self::new(
            property.trim(),
            comparison,
            unquoted.unwrap_or(value),
        ))
    }
}

impl TryFrom<String> for Filter {
    type Error = String;

    fn try_from(text: String) -> Result<Self, String> {
        text.parse()
    }
}
