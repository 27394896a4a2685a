//! The text of a feature's label.

use std::collections::BTreeSet;

use super::properties::{SAMPLE, keys, require_property};
use super::template::Template;
use crate::error::{Result, Warning, WarningKind, Warnings, listed};
use crate::input::Feature;
use crate::keyword::folded;
use crate::style::Data;

pub(super) enum Naming {
    Property(String),
    /// The name that its format gives each feature.
    ByFormat,
    Template(Template),
    Nameless,
}

impl Naming {
    pub fn new(
        features: &[Feature],
        asked: Option<&str>,
        style: &Data,
        notes: &mut Warnings,
    ) -> Result<Self> {
        match asked {
            Some(asked) => Self::asked(features, asked, "--label", style),
            None if features
                .iter()
                .any(|feature| feature.name.is_some() || feature.part.is_some()) =>
            {
                Ok(Self::ByFormat)
            }
            None => Ok(guess(features, notes).map_or(Self::Nameless, Self::Property)),
        }
    }

    pub fn asked(features: &[Feature], asked: &str, flag: &str, style: &Data) -> Result<Self> {
        let has = |key: &str| features.iter().any(|feature| feature.has(key));
        match asked {
            _ if has(asked) => Ok(Self::Property(asked.into())),
            _ if asked.contains('{') => {
                Template::new(asked, features, flag, style).map(Self::Template)
            }
            _ => require_property(features, asked, flag).map(|()| Self::Property(asked.into())),
        }
    }

    pub fn text(&self, feature: &Feature) -> Option<String> {
        match self {
            Self::Property(key) => feature.lines(key),
            Self::ByFormat => feature.name.clone().or_else(|| feature.text("name")),
            Self::Template(template) => template.text(feature),
            Self::Nameless => None,
        }
    }

    /// Where the text comes from, in words.
    pub fn description(&self) -> String {
        match self {
            Self::Property(key) => format!("the property `{key}`"),
            Self::ByFormat => "the names that the file gives".into(),
            Self::Template(_) => "the template".into(),
            Self::Nameless => "nothing; choose a property with --label".into(),
        }
    }

    pub fn advice(features: &[Feature]) -> String {
        let keys = keys(features);
        if keys.is_empty() {
            "they have no properties".into()
        } else {
            format!("choose one of {} with --label", listed(keys, 12))
        }
    }
}

/// A property that may be the name.
struct Guess {
    key: String,
    /// How much its own name is like that of a name, the lowest most.
    rank: Option<usize>,
    distinct: usize,
    /// The share of its characters that are small letters, or of a script without capitals. Codes have few.
    wordiness: f64,
}

fn rank(key: &str) -> Option<usize> {
    const NAMES: &str =
        "name title label classification.name nom nombre nome naam nimi namn navn nazwa";
    let key = folded(key);
    let related = || {
        (key.starts_with("name") || key.ends_with("name")).then_some(if key == "nameen" {
            20
        } else {
            21
        })
    };
    let loose =
        || (key.contains("name") || key.contains("title") || key.ends_with("nm")).then_some(22);
    let last = || {
        ["city", "place", "station", "site", "text", "id"]
            .iter()
            .position(|word| key == *word)
            .map(|at| 30 + at)
    };
    NAMES
        .split(' ')
        .position(|name| key == name)
        .or_else(related)
        .or_else(loose)
        .or_else(last)
}

/// The property most like a name among those that tell the features apart, or else any text that does.
fn guess(features: &[Feature], notes: &mut Warnings) -> Option<String> {
    let sample = &features[..features.len().min(SAMPLE)];
    let measured = |key: String| {
        // Ids that are numbers, and what a program made up, are no names.
        let is_uuid = |text: &str| {
            text.len() >= 32 && text.chars().all(|c| c.is_ascii_hexdigit() || c == '-')
        };
        let is_wordy = |text: &String| {
            !is_uuid(text) && (!key.eq_ignore_ascii_case("id") || text.parse::<f64>().is_err())
        };
        let texts: BTreeSet<String> = sample
            .iter()
            .filter_map(|feature| feature.text(&key))
            .filter(is_wordy)
            .collect();
        let length: usize = texts.iter().map(|text| text.chars().count()).sum();
        let is_prose = length > 45 * texts.len()
            || texts
                .iter()
                .any(|text| text.contains("://") || text.starts_with('#'));
        let weight = |c: char| {
            if c.is_uppercase() {
                0.45
            } else {
                f64::from(c.is_alphabetic())
            }
        };
        let wordiness = if is_prose {
            0.0
        } else {
            texts
                .iter()
                .flat_map(|text| text.chars())
                .map(weight)
                .sum::<f64>()
                / length.max(1) as f64
        };
        Some(Guess {
            rank: rank(&key),
            distinct: texts.len(),
            wordiness,
            key,
        })
        .filter(|guess| guess.distinct > 0)
    };
    let (mut likely, others): (Vec<String>, Vec<String>) = keys(sample)
        .into_iter()
        .partition(|key| rank(key).is_some());
    likely.sort_by_key(|key| rank(key));
    let mut likely = likely.into_iter().filter_map(measured).peekable();
    if let Some(plain) = likely.next_if(|guess| guess.rank < Some(20) && guess.distinct > 1) {
        return Some(plain.key);
    }
    let likely: Vec<Guess> = likely.collect();
    let most = likely
        .iter()
        .filter(|guess| guess.rank < Some(30) || guess.wordiness > 0.5)
        .map(|guess| guess.distinct)
        .max()
        .unwrap_or(0);
    // The pieces of a river or the regions of one class share a plain `name` rightly.
    let tells_apart = |guess: &&Guess| match guess.rank {
        Some(..20) => guess.distinct > 1 || most < 3,
        _ => 10 * guess.distinct >= 8 * most,
    };
    let best = likely.iter().find(tells_apart).or(likely.first());
    if let Some(best) = best.filter(|best| {
        best.rank < Some(35) && (best.distinct > 1 || sample.len() < 3 || best.rank < Some(20))
    }) {
        if best.key != likely[0].key {
            notes.push(
                Warning::new(
                    WarningKind::Guess,
                    format!(
                        "took the names from `{}`, since `{}` does not tell the features apart",
                        best.key, likely[0].key
                    ),
                )
                .with_remedy("--label picks another"),
            );
        }
        return Some(best.key.clone());
    }
    let is_text = |guess: &Guess| guess.wordiness > 0.4 && 10 * guess.distinct >= 6 * sample.len();
    let score = |guess: &Guess| guess.distinct as f64 * (1.0 + guess.wordiness);
    let text = others
        .into_iter()
        .filter_map(measured)
        .filter(is_text)
        .rev()
        .max_by(|a, b| score(a).total_cmp(&score(b)));
    match text.filter(|text| best.is_none_or(|best| score(text) > score(best))) {
        Some(text) => {
            notes.push(
                Warning::new(
                    WarningKind::Guess,
                    format!("no property is called a name, so `{}` was taken", text.key),
                )
                .with_remedy("--label picks another"),
            );
            Some(text.key)
        }
        None => best.map(|best| best.key.clone()),
    }
}
