//! The values of a feature that its colour and its size come from.

use crate::input::Feature;
use crate::keyword::folded;
use crate::style::Look;

/// What one feature has for `--fill`, for a style's `by`, and for `--radius`.
#[derive(Default)]
pub(super) struct Datum {
    pub fill: Value,
    pub by: Value,
    pub amount: Option<f64>,
    /// The conditions of the style's rule that colours it.
    pub rule: Option<String>,
    /// The colours that it carries.
    pub carried: Look,
    /// The index of the theme that shows its values.
    pub theme: Option<usize>,
    /// The entry in the legend that a rule or its layer gives it, and that one's place among all.
    pub entry: Option<(usize, String)>,
    pub is_in_view: bool,
}

#[derive(Clone, Default)]
pub(super) enum Value {
    #[default]
    Missing,
    Number(f64),
    Text(String),
}

impl Value {
    pub fn of(feature: &Feature, key: Option<&String>) -> Self {
        let Some((key, text)) = key.and_then(|key| Some((key, feature.text(key)?))) else {
            return Self::Missing;
        };
        let has_leading_zero = text.len() > 1
            && text.starts_with('0')
            && text.bytes().all(|byte| byte.is_ascii_digit());
        match feature
            .number(key)
            .or_else(|| crate::input::number(crate::input::without_unit(&text)))
        {
            Some(number) if !has_leading_zero || feature.stated_number(key).is_some() => {
                Self::Number(number)
            }
            _ if [
                "", "na", "n/a", "#n/a", "nan", "null", ".", "..", "...", ":", "–", "—",
            ]
            .contains(&folded(&text).as_str()) =>
            {
                Self::Missing
            }
            _ => Self::Text(text),
        }
    }

    pub fn number(&self) -> Option<f64> {
        if let &Self::Number(number) = self {
            Some(number)
        } else {
            None
        }
    }

    pub fn text(&self) -> Option<String> {
        match self {
            Self::Missing => None,
            Self::Number(number) => Some(number.to_string()),
            Self::Text(text) => Some(text.clone()),
        }
    }
}
