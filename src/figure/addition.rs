//! Labels, brackets and arrows that no file has.

use std::str::FromStr;

use schemars::JsonSchema;
use serde::Deserialize;

use super::values::numbers;
use crate::keyword::keywords;

/// These texts are signs, which stand on what they mark.
const SIGNS: &str = "*∗✱#†‡";

keywords! {
    /// What an [`Addition`] is drawn as.
    #[non_exhaustive]
    pub enum Shown {
        /// A label, with a leader where it needs one.
        Label = "label",
        /// An arrow without words.
        Arrow = "arrow",
        /// A text with its middle at the position, and no leader.
        Text = "text",
    }
}

/// A label that no file has, in the input's coordinates.
///
/// It can be parsed from `TEXT@X,Y`, or from `TEXT@X,Y..X,Y` for a bracket.
#[derive(Clone, Debug, Default, PartialEq, Deserialize, JsonSchema)]
#[serde(default, deny_unknown_fields)]
pub struct Addition {
    /// Its words. Without any it is an arrow, and an asterisk stands on its position
    pub(crate) text: String,
    /// What it points at, as [x, y]. Without that it is a paragraph under the picture
    pub(crate) at: Option<[f64; 2]>,
    /// The other end of a bracket, or the tip of an arrow that starts at `at`
    pub(crate) to: Option<[f64; 2]>,
    /// The one picture that has it, counted from 1. Default: all
    pub(crate) picture: Option<usize>,
    /// What it is drawn as. Default: by its text
    #[serde(rename = "as")]
    pub(crate) shown: Option<Shown>,
    /// Its second line
    pub(crate) detail: Option<String>,
    /// Its numeral or letter, for a figure with `mark`
    pub(crate) mark: Option<String>,
    /// Its group, for a figure with `group`
    pub(crate) group: Option<String>,
}

impl Addition {
    /// A label that points at a position.
    pub fn new(text: &str, at: [f64; 2]) -> Self {
        Self {
            text: text.into(),
            at: Some(at),
            ..Self::default()
        }
    }

    /// Makes it span a bracket, or gives an arrow its tip.
    #[must_use]
    pub fn to(self, to: [f64; 2]) -> Self {
        Self {
            to: Some(to),
            ..self
        }
    }

    /// Puts it in one of the pictures only. They are counted from 0.
    #[must_use]
    pub fn in_picture(self, picture: usize) -> Self {
        Self {
            picture: Some(picture.saturating_add(1)),
            ..self
        }
    }

    /// What it is drawn as.
    #[must_use]
    pub fn shown(self, shown: Shown) -> Self {
        Self {
            shown: Some(shown),
            ..self
        }
    }

    pub(crate) fn kind(&self) -> Shown {
        let text = self.text.trim();
        self.shown.unwrap_or(match text {
            "" | "->" | "→" => Shown::Arrow,
            _ if text.chars().all(|c| SIGNS.contains(c)) => Shown::Text,
            _ => Shown::Label,
        })
    }
}

impl FromStr for Addition {
    type Err = String;

    fn from_str(spelled: &str) -> Result<Self, String> {
        let remedy = "write TEXT@X,Y such as 'nucleus@120,80', or TEXT@X,Y..X,Y for a bracket";
        let (text, place) = spelled.rsplit_once('@').ok_or(remedy)?;
        let (place, shown) = match place.rsplit_once(':') {
            Some((place, word)) if word.trim().parse::<f64>().is_err() && !word.contains(',') => (
                place,
                Some(word.trim().parse().map_err(|error| format!("{error}"))?),
            ),
            _ => (place, None),
        };
        let (picture, place) = match place.split_once(':') {
            Some((number, place)) => (Some(number.trim().parse().map_err(|_| remedy)?), place),
            None => (None, place),
        };
        let position = |text: &str| numbers(text, &[',']).ok_or(remedy);
        let (at, to) = match place.split_once("..") {
            Some((at, to)) => (position(at)?, Some(position(to)?)),
            None => (position(place)?, None),
        };
        Ok(Self {
            to,
            picture,
            shown,
            ..Self::new(&text.replace("\\n", "\n"), at)
        })
    }
}
