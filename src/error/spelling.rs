//! How messages name options. They are written with flags, and each interface has its own words.

use super::printable;

/// The interface whose names for options a message uses.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Spelling {
    /// Flags: `--placement near`.
    Command,
    /// Methods: `Figure::placement(Placement::Near)`.
    #[default]
    Rust,
    /// Keywords: `placement="near"`.
    Python,
}

/// Every flag of a figure. Other words that start with two hyphens are users' text.
const FLAGS: &str = "categories context facet graticule layer legend-format legend-position legend-words locator north subtitle \
    add blanks brackets count key-layout lang mark overlay tidy window \
    across alt auto base bbox caption classes columns coords detail dpi ends fill fit font \
    geodesic group hide hold hold-by image inset join keep key label layout leader legend markup merge \
    no-system-fonts note numbers numerals obstacle on order outline-text parts pixel-size placement priority \
    projection radius ramp scale scale-bar short sides sites size spacing stack strict style table text-size tint \
    title top units unshared where wrap";

/// The flags that messages give with a value: each with its enum in Rust, and those values.
const KEYWORDS: [(&str, &str, &str); 4] = [
    ("coords", "Coords", "plane pixel"),
    ("layout", "Arrangement", "between series"),
    (
        "placement",
        "Placement",
        "boundary contour near inside mixed",
    ),
    ("sites", "Sites", "segment"),
];

/// Commands, as Rust and as Python have them.
const COMMANDS: [(&str, &str, &str); 2] = [
    (
        "`outlabel draw` (auto = true)",
        "`Figure::auto`",
        "`outlabel.draw`",
    ),
    (
        "`outlabel inspect FILE`",
        "`Figure::inspect`",
        "the command `outlabel inspect FILE`",
    ),
];

fn is_among(words: &str, word: &str) -> bool {
    words.split(' ').any(|other| other == word)
}

impl Spelling {
    /// A message in this spelling, without any character that would steer a terminal.
    pub(super) fn applied(self, message: &str) -> String {
        let mut message = printable(message);
        if self == Self::Command {
            return message;
        }
        for (command, rust, python) in COMMANDS {
            message = message.replace(command, if self == Self::Rust { rust } else { python });
        }

        let mut spelled = String::new();
        let mut rest = message.as_str();
        while let Some((before, after)) = rest.split_once("--") {
            spelled += before;
            let length = after.find(|c: char| !c.is_ascii_lowercase() && c != '-');
            let (flag, tail) = after.split_at(length.unwrap_or(after.len()));
            if !is_among(FLAGS, flag) || before.ends_with(|c: char| c != ' ' && c != '(') {
                spelled += "--";
                rest = after;
                continue;
            }
            let value = value_after(flag, tail);
            spelled += &self.option(flag, value);
            rest = &tail[value.map_or(0, |value| 1 + value.len())..];
        }
        spelled + rest
    }

    fn option(self, flag: &str, value: Option<&str>) -> String {
        let key = flag.replace('-', "_");
        // A word in capitals only stands for a value.
        let value = value.filter(|value| !value.starts_with(char::is_uppercase));
        if self == Self::Python {
            return value.map_or(format!("`{key}`"), |value| format!("`{key}=\"{value}\"`"));
        }
        let method = if key == "where" { "filter" } else { &key };
        let of_enum = KEYWORDS.iter().find(|(known, ..)| *known == flag);
        match (value, of_enum) {
            (None, _) => format!("`Figure::{method}`"),
            (Some(value), None) => format!("`Figure::{method}(\"{value}\")`"),
            (Some(value), Some((_, name, _))) => {
                let (initial, others) = value.split_at(1);
                format!(
                    "`Figure::{method}({name}::{}{others})`",
                    initial.to_uppercase()
                )
            }
        }
    }
}

/// The word after a flag, if that is its value: one of its keywords, a number with a unit, or
/// capitals that stand for one.
fn value_after<'a>(flag: &str, tail: &'a str) -> Option<&'a str> {
    let word = tail
        .strip_prefix(' ')?
        .split(' ')
        .next()?
        .trim_end_matches([',', ';', '.']);
    let is_keyword = KEYWORDS
        .iter()
        .any(|(known, _, values)| *known == flag && is_among(values, word));
    let is_placeholder = word.starts_with(char::is_uppercase) && !word.contains(char::is_lowercase);
    (is_keyword || is_placeholder || word.starts_with(|c: char| c.is_ascii_digit())).then_some(word)
}

#[cfg(test)]
#[allow(clippy::unwrap_used)]
mod tests {
    use super::*;

    #[test]
    fn every_key_with_a_flag_is_known() {
        let schema: serde_json::Value = serde_json::from_str(&crate::Figure::schema()).unwrap();
        let only_in_files =
            "version input output rule labels tolerance pixel_budget panel grid figure";
        for key in schema["properties"].as_object().unwrap().keys() {
            assert!(
                is_among(FLAGS, &key.replace('_', "-")) || is_among(only_in_files, key),
                "{key}"
            );
        }
    }
}
