//! Templates such as `{name}\n{rate:.1f}%`, and numbers as the style writes them.

use super::properties::require_property;
use crate::error::{Error, Result};
use crate::input::{Feature, tidy_lines};
use crate::style::Data;

const BRACKETS: [[char; 2]; 2] = [['(', ')'], ['[', ']']];
const SEPARATORS: [char; 8] = [',', ';', ':', '-', '–', '—', '/', '·'];
/// Stands where a value is missing, until the text around it is dropped. No tidy text has it.
const GAP: char = '\u{1}';
/// Stand around each value, which is never taken for a unit or a separator.
const QUOTES: [char; 2] = ['\u{2}', '\u{3}'];

#[derive(Clone, Copy, Default)]
pub(crate) struct NumberFormat {
    pub is_grouped: bool,
    pub decimals: Option<usize>,
    pub is_percent: bool,
    pub is_signed: bool,
}

impl NumberFormat {
    /// Such as `,`, `.1f`, `+,.2f`, `d` or `.0%`.
    pub(super) fn parse(text: &str) -> Option<Self> {
        let (is_signed, rest) = text
            .strip_prefix('+')
            .map_or((false, text), |rest| (true, rest));
        let (is_grouped, rest) = rest
            .strip_prefix(',')
            .map_or((false, rest), |rest| (true, rest));
        let decimals = match rest {
            "" => None,
            "d" | "%" => Some(0),
            _ => Some(
                rest.strip_prefix('.')?
                    .strip_suffix(['f', '%'])?
                    .parse()
                    .ok()
                    .filter(|&count| count <= 20)?,
            ),
        };
        (!text.is_empty()).then_some(Self {
            is_grouped,
            decimals,
            is_percent: rest.ends_with('%'),
            is_signed,
        })
    }

    pub fn write(self, number: f64, style: &Data) -> String {
        let number = if self.is_percent {
            number * 100.0
        } else {
            number
        };
        let digits = self.decimals.map_or_else(
            || number.abs().to_string(),
            |count| format!("{:.count$}", number.abs()),
        );
        let (whole, fraction) = digits
            .split_once('.')
            .map_or((&*digits, None), |(whole, fraction)| {
                (whole, Some(fraction))
            });
        let mut text = String::from(match digits.contains(|c| ('1'..='9').contains(&c)) {
            true if number < 0.0 => "-",
            true if self.is_signed => "+",
            _ => "",
        });
        for (index, digit) in whole.char_indices() {
            text += if self.is_grouped && index > 0 && (whole.len() - index) % 3 == 0 {
                &style.thousands
            } else {
                ""
            };
            text.push(digit);
        }
        text.extend(fraction.map(|fraction| format!("{}{fraction}", style.decimal)));
        text + if self.is_percent { "%" } else { "" }
    }
}

#[derive(Clone, Copy)]
enum Format {
    Plain,
    Number(NumberFormat),
    Title,
    Upper,
    Lower,
}

/// The first of its properties that has a value.
struct Field {
    keys: Vec<String>,
    format: Format,
}

pub(super) struct Template {
    /// Literal text, each followed by a field; the last by none.
    parts: Vec<(String, Option<Field>)>,
    style: Data,
}

impl Template {
    pub fn new(template: &str, features: &[Feature], flag: &str, style: &Data) -> Result<Self> {
        let literal = |text: &str| {
            text.replace("\\n", "\n")
                .replace([GAP, QUOTES[0], QUOTES[1]], "")
        };
        let mut parts = Vec::new();
        let mut rest = template;
        while let Some((before, after)) = rest.split_once('{') {
            let unclosed = || {
                Error::setting(
                    format!("the template `{template}` lacks a }}"),
                    "write it like '{name} ({code})'",
                )
            };
            let (field, after) = after.split_once('}').ok_or_else(unclosed)?;
            parts.push((literal(before), Some(Field::new(field, features, flag)?)));
            rest = after;
        }
        parts.push((literal(rest), None));
        Ok(Self {
            parts,
            style: style.clone(),
        })
    }

    /// The first field that has no value for a feature, if others have one.
    pub fn gap(&self, feature: &Feature) -> Option<&str> {
        let fields = || self.parts.iter().flat_map(|(_, field)| field);
        fields().find_map(|field| field.text(feature, &self.style))?;
        fields()
            .find(|field| field.text(feature, &self.style).is_none())
            .map(|field| field.keys[0].as_str())
    }

    pub fn text(&self, feature: &Feature) -> Option<String> {
        let mut filled = String::new();
        for (literal, field) in &self.parts {
            filled += literal;
            match field.as_ref().map(|field| field.text(feature, &self.style)) {
                Some(Some(value)) => filled += &format!("{}{value}{}", QUOTES[0], QUOTES[1]),
                Some(None) => filled.push(GAP),
                None => {}
            }
        }
        if !filled.contains(QUOTES) {
            return None;
        }
        while let Some(at) = filled.find(GAP) {
            filled.replace_range(around_gap(&filled, at), "");
        }
        Some(tidy_lines(&filled.replace(QUOTES, ""))).filter(|text| !text.is_empty())
    }
}

/// What goes with the missing value at `at`: its brackets, or else its line, or else its units and its separator.
fn around_gap(text: &str, at: usize) -> std::ops::Range<usize> {
    let is_end = |c: char| c == '\n' || QUOTES.contains(&c);
    let start = text[..at].rfind(is_end).map_or(0, |found| found + 1);
    let end = text[at..]
        .find(is_end)
        .map_or(text.len(), |found| at + found);
    let before = &text[start..at];
    let after = &text[at..end];
    let is_open = |[open, close]: [char; 2]| {
        before
            .rfind(open)
            .filter(|&opening| !before[opening..].contains(close))
    };
    if let Some((open, close)) = BRACKETS
        .into_iter()
        .find_map(|pair| Some((is_open(pair)?, after.find(pair[1])?)))
    {
        return start + open..at + close + 1;
    }
    let follows_a_value = text[..start].ends_with(QUOTES);
    let leads_to_one = text[end..].starts_with(QUOTES);
    let is_boundary = |c: char| SEPARATORS.contains(&c) || BRACKETS.as_flattened().contains(&c);
    let touching = before
        .trim_end_matches(|c: char| !c.is_whitespace() && !is_boundary(c))
        .len();
    let from = match before.find(SEPARATORS) {
        _ if !follows_a_value => before.rfind(['(', '[']).map_or(0, |open| open + 1),
        Some(separator)
            if !before[separator..].contains(|c| BRACKETS.as_flattened().contains(&c)) =>
        {
            separator
        }
        _ => touching,
    };
    let to = match after.char_indices().find(|&(_, c)| is_boundary(c)) {
        Some((separator, c)) if SEPARATORS.contains(&c) && !before[from..].contains(SEPARATORS) => {
            separator + c.len_utf8()
        }
        Some((boundary, _)) => after[..boundary].trim_end().len(),
        None if leads_to_one => after.trim_end().len(),
        None => after.len(),
    };
    start + from..at + to
}

impl Field {
    fn new(field: &str, features: &[Feature], flag: &str) -> Result<Self> {
        let has = |key: &str| features.iter().any(|feature| feature.has(key));
        let is_key =
            |keys: &str| has(keys) || keys.rsplit('|').next().is_some_and(|last| has(last.trim()));
        let (keys, format) = match field.rsplit_once(':').filter(|_| !is_key(field)) {
            Some((keys, "title")) => (keys, Format::Title),
            Some((keys, "upper")) => (keys, Format::Upper),
            Some((keys, "lower")) => (keys, Format::Lower),
            Some((keys, format)) if let Some(format) = NumberFormat::parse(format) => {
                (keys, Format::Number(format))
            }
            Some((keys, format))
                if is_key(keys)
                    && !keys.contains('|')
                    && (format.len() > 3 || !format.chars().all(char::is_alphabetic)) =>
            {
                let remedy =
                    "use one like {n:,}, {n:.1f}, {n:.0%}, {s:title}, {s:upper} or {s:lower}";
                return Err(Error::setting(
                    format!("`{format}` is no format, in `{{{field}}}`"),
                    remedy,
                ));
            }
            _ => (field, Format::Plain),
        };
        let keys: Vec<String> = if has(keys) {
            vec![keys.into()]
        } else {
            keys.split('|').map(|key| key.trim().into()).collect()
        };
        if !keys.iter().any(|key| has(key)) {
            require_property(features, &keys[0], flag)?;
        }
        let has_number = || {
            features
                .iter()
                .any(|feature| keys.iter().any(|key| feature.number(key).is_some()))
        };
        if matches!(format, Format::Number(_)) && !has_number() {
            return Err(Error::setting(
                format!("`{{{field}}}` formats a number, and no feature has one there"),
                "leave the format out",
            ));
        }
        Ok(Self { keys, format })
    }

    fn text(&self, feature: &Feature, style: &Data) -> Option<String> {
        let (key, text) = self
            .keys
            .iter()
            .find_map(|key| Some((key, feature.lines(key)?)))?;
        Some(match self.format {
            Format::Plain => text,
            Format::Number(format) => format.write(feature.number(key)?, style),
            Format::Title => in_title_case(&text),
            Format::Upper => text.to_uppercase(),
            Format::Lower => text.to_lowercase(),
        })
    }
}

/// Small words stay small within a name, as in Isle of Wight, and so does the s of King's.
fn in_title_case(text: &str) -> String {
    const SMALL: &str =
        "of the and upon on in de del des du la le les da do dos das di von van der am an sur en y";
    let lower = text.replace('İ', "i").to_lowercase();
    let mut title = String::new();
    for (word, original) in lower
        .split_inclusive(|c: char| !c.is_alphanumeric())
        .zip(text.split_inclusive(|c: char| !c.is_alphanumeric()))
    {
        let bare = word.trim_end_matches(|c: char| !c.is_alphanumeric());
        let after_apostrophe = title.ends_with(['\'', '’'])
            && (bare.chars().count() < 3
                || title
                    .split(' ')
                    .next_back()
                    .is_some_and(|last_word| last_word.chars().count() > 2));
        let is_small = !title.is_empty()
            && bare.len() < word.len()
            && SMALL.split(' ').any(|small| small == bare);
        let mut letters = word.chars();
        if !is_small && !after_apostrophe {
            title.extend(original.chars().take(1).flat_map(char::to_uppercase));
            letters.next();
        }
        title.extend(letters);
    }
    title
}
