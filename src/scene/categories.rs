//! The order and the colours of categories.

use std::collections::BTreeMap;

use super::classes::Ramp;
use super::legend_format::LegendFormat;
use super::scale::{Scale, Taken};
use super::template::NumberFormat;
use crate::error::{Error, Result, Warning, WarningKind, Warnings, listed, suggestion};
use crate::figure::Theme;
use crate::input::caseless;
use crate::style::{Color, Style};

/// A named ramp gives at most so many colours that can be told apart.
const MOST_FROM_A_RAMP: usize = 12;

struct Category {
    text: String,
    count: usize,
    colour: Option<Color>,
}

/// Those that the theme lists come first, and then the most frequent. The colours of a `ramp` go
/// to the texts in the order of the alphabet.
pub(super) fn scale(
    texts: impl Iterator<Item = String>,
    ramp: Option<Ramp>,
    theme: &Theme,
    style: &Style,
    taken: &mut Taken,
    warnings: &mut Warnings,
) -> Result<Scale> {
    let mut counts = BTreeMap::<String, usize>::new();
    for text in texts {
        *counts.entry(text).or_default() += 1;
    }
    let mut rest: Vec<Category> = counts
        .into_iter()
        .map(|(text, count)| Category {
            text,
            count,
            colour: None,
        })
        .collect();
    let mut all = take_listed(&mut rest, theme, warnings)?;

    // Find the colours that are still free.
    let wanting = rest.len()
        + all
            .iter()
            .filter(|category| category.colour.is_none())
            .count();
    let mut free: Vec<Color> = match &ramp {
        Some(Ramp::Listed(colours)) => colours.clone(),
        Some(named) => {
            let count = wanting.min(MOST_FROM_A_RAMP);
            (0..count)
                .map(|index| named.at(index as f64 / (count - 1).max(1) as f64))
                .collect()
        }
        None => {
            let mut colours = style.data.categories.clone();
            let used = taken.category_colours % colours.len().max(1);
            colours.rotate_left(used);
            taken.category_colours += wanting;
            colours
        }
    };
    free.retain(|&colour| all.iter().all(|category| category.colour != Some(colour)));

    // Where they are too few, the commonest categories get them, and the rest share the last one.
    let is_short = wanting > free.len();
    if ramp.is_none() || is_short {
        rest.sort_by_key(|category| std::cmp::Reverse(category.count));
    }
    all.extend(rest);
    let shared = is_short.then(|| free.pop().unwrap_or(style.data.missing));
    let mut free = free.into_iter();
    let format = LegendFormat::parse(theme.format.as_deref())?;
    let mut scale = Scale {
        breaks: Vec::new(),
        categories: Default::default(),
        entries: Vec::new(),
    };
    let mut rare = Vec::new();
    for category in all {
        let Some(colour) = category.colour.or_else(|| free.next()) else {
            rare.push(category.text);
            continue;
        };
        let text = match category.text.parse() {
            Ok(number) if theme.format.is_some() => {
                format.write(number, NumberFormat::default(), style)
            }
            _ => category.text.clone(),
        };
        scale.categories.insert(category.text, scale.entries.len());
        scale.entries.push((text, colour));
    }
    if let Some(colour) = shared {
        let cause = format!(
            "the colours are too few for all categories, so the rarest are one: {}",
            listed(&rare, 6)
        );
        warnings.push(
            Warning::new(WarningKind::Changed, cause).with_remedy("--ramp takes a longer list"),
        );
        let class = scale.entries.len();
        scale
            .categories
            .extend(rare.into_iter().map(|text| (text, class)));
        scale.entries.push((style.words.other.clone(), colour));
    }
    Ok(scale)
}

/// Takes the categories that the theme lists out of those that were `found`, in its order.
fn take_listed(
    found: &mut Vec<Category>,
    theme: &Theme,
    warnings: &mut Warnings,
) -> Result<Vec<Category>> {
    let mut taken: Vec<Category> = Vec::new();
    for entry in theme
        .categories
        .iter()
        .flat_map(|entries| &entries.0)
        .filter(|entry| !entry.is_empty())
    {
        // A category may have an equals sign in its name.
        let is_literal = found.iter().any(|category| category.text == *entry);
        let (name, colour) = match entry.rsplit_once('=').filter(|_| !is_literal) {
            Some((name, colour)) => (name.trim(), Some(parsed_colour(name, colour.trim())?)),
            None => (entry.as_str(), None),
        };
        let exact = found.iter().position(|category| category.text == name);
        let index = exact.or_else(|| {
            found
                .iter()
                .position(|category| caseless(&category.text) == caseless(name))
        });
        if index.is_none()
            && taken
                .iter()
                .any(|category| caseless(&category.text) == caseless(name))
        {
            return Err(Error::setting(
                format!("--categories lists `{name}` twice"),
                "list each category once",
            ));
        }
        let absent = || Category {
            text: name.into(),
            count: 0,
            colour: None,
        };
        taken.push(Category {
            colour,
            ..index.map_or_else(absent, |index| found.remove(index))
        });
    }

    // A name that no feature has is a slip, unless the list has all that they do have: then it is
    // the legend of a series of maps.
    let key = theme.fills.join("`, `");
    let absent: Vec<&String> = taken
        .iter()
        .filter(|category| category.count == 0)
        .map(|category| &category.text)
        .collect();
    let Some(first) = absent.first() else {
        return Ok(taken);
    };
    if !found.is_empty() {
        let remedy = suggestion(first, found.iter().map(|category| category.text.as_str()));
        return Err(Error::setting(
            format!("no feature has the category `{first}` in `{key}`"),
            remedy,
        ));
    }
    let cause = format!(
        "the legend has categories that no feature has in `{key}`: {}",
        listed(absent, 6)
    );
    warnings.push(Warning::new(WarningKind::Data, cause));
    Ok(taken)
}

fn parsed_colour(name: &str, colour: &str) -> Result<Color> {
    let cause = format!("`{colour}` is no colour for the category `{}`", name.trim());
    Color::try_from(colour.to_string())
        .map_err(|_| Error::setting(cause, "write it like --categories 'A=#1f77b4|B=red'"))
}
