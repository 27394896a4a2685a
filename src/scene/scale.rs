//! The classes or categories of a property, with their colours and their texts.

use std::collections::HashMap;

use super::categories;
use super::classes::{Ramp, breaks};
use super::datum::Value;
use super::legend_format::LegendFormat;
use super::template::NumberFormat;
use crate::error::{Error, Result, Warning, WarningKind, Warnings, counted, listed};
use crate::figure::Theme;
use crate::keyword::folded;
use crate::style::{Color, Style};

const USUAL_CLASSES: usize = 5;
/// For the themes after the first, so that no colour has two meanings.
const FURTHER_RAMPS: [&str; 3] = ["oranges", "purples", "greens"];

pub(super) struct Scale {
    pub breaks: Vec<f64>,
    pub categories: HashMap<String, usize>,
    pub entries: Vec<(String, Color)>,
}

/// How many scales of each kind a figure has so far.
#[derive(Default)]
pub(super) struct Taken {
    pub ramps: usize,
    pub category_colours: usize,
}

impl Scale {
    pub fn new<'a>(
        values: impl Iterator<Item = &'a Value> + Clone,
        theme: &Theme,
        style: &Style,
        taken: &mut Taken,
        warnings: &mut Warnings,
    ) -> Result<Self> {
        let key = theme.fills.join("`, `");
        let is_listed = theme.categories.is_some();
        let asked = theme.classes.as_ref().map(|list| list.0.as_str());
        let asked = asked.or(is_listed.then_some("categories"));
        let ramp = theme
            .ramp
            .as_ref()
            .map(|list| Ramp::parse(&list.0))
            .transpose()?;
        if is_listed && asked != Some("categories") {
            return Err(Error::setting(
                "--categories and --classes ask for different legends",
                "leave one of them out",
            ));
        }
        let mut scale = match numbers(values.clone()).filter(|_| asked != Some("categories")) {
            Some(sorted) => classes(&sorted, ramp, theme, style, taken, warnings)?,
            None if asked.is_some_and(|asked| asked != "categories") => {
                return Err(Error::setting(
                    format!("--classes needs numbers, and `{key}` has text"),
                    "leave it out, to colour each text as a category",
                ));
            }
            None if values.clone().all(|value| matches!(value, Value::Missing)) => {
                return Err(Error::setting(
                    format!("no feature has a value in `{key}`"),
                    "give --fill another property",
                ));
            }
            None => categories::scale(
                values.filter_map(Value::text),
                ramp,
                theme,
                style,
                taken,
                warnings,
            )?,
        };
        scale.reword(theme)?;
        Ok(scale)
    }

    /// An index into the entries.
    pub fn class(&self, value: &Value) -> Option<usize> {
        if self.categories.is_empty() {
            let number = value.number()?;
            Some(self.breaks.partition_point(|&start| start <= number))
        } else {
            self.categories.get(&value.text()?).copied()
        }
    }

    /// Gives the entries the words that were asked for. One more word is for features without data.
    fn reword(&mut self, theme: &Theme) -> Result<()> {
        let Some(words) = &theme.words else {
            return Ok(());
        };
        if !(self.entries.len()..=self.entries.len() + 1).contains(&words.0.len()) {
            let cause = format!(
                "got {} for {}",
                counted(words.0.len(), "legend word"),
                counted(self.entries.len(), "colour")
            );
            let texts = listed(self.entries.iter().map(|(text, _)| text), 12);
            return Err(Error::setting(
                cause,
                format!("give --legend-words a text for each, between bars: {texts}"),
            ));
        }
        for (entry, word) in self.entries.iter_mut().zip(&words.0) {
            entry.0.clone_from(word);
        }
        Ok(())
    }
}

/// The values that are numbers in order, if nearly all are.
pub(super) fn numbers<'a>(values: impl Iterator<Item = &'a Value> + Clone) -> Option<Vec<f64>> {
    let mut numbers: Vec<f64> = values.clone().filter_map(Value::number).collect();
    numbers.sort_unstable_by(f64::total_cmp);
    (numbers.len()
        > 3 * values
            .filter(|value| matches!(value, Value::Text(_)))
            .count())
    .then_some(numbers)
}

fn classes(
    sorted: &[f64],
    ramp: Option<Ramp>,
    theme: &Theme,
    style: &Style,
    taken: &mut Taken,
    warnings: &mut Warnings,
) -> Result<Scale> {
    // Find where the classes start.
    let asked = theme
        .classes
        .as_ref()
        .map_or("quantiles", |list| list.0.as_str());
    let format = LegendFormat::parse(theme.format.as_deref())?;
    let count = match (&ramp, &theme.words) {
        (Some(Ramp::Listed(colours)), _) if colours.len() > 2 => colours.len().min(12),
        (_, Some(words)) => words.0.len().clamp(2, 12),
        _ => USUAL_CLASSES,
    };
    let mut starts = breaks(sorted, asked, count)?;
    // Gains and losses get a hue each, and no class holds both.
    let diverges = ramp.is_none()
        && sorted[sorted.len() / 10] < 0.0
        && sorted[sorted.len() - 1 - sorted.len() / 10] > 0.0;
    if diverges
        && folded(asked).starts_with("quantile")
        && !starts.contains(&0.0)
        && let Some(nearest) = starts.iter_mut().min_by(|a, b| a.abs().total_cmp(&b.abs()))
    {
        *nearest = 0.0;
    }

    // A class starts at the very number that the legend shows.
    if starts.iter().any(|&start| format.rounds(start)) {
        starts = starts.iter().map(|&start| format.rounded(start)).collect();
        starts.dedup();
        let cause = format!(
            "moved the limits of the classes to numbers that the legend's format can write: {}",
            listed(&starts, 12)
        );
        warnings.push(
            Warning::new(WarningKind::Changed, cause)
                .with_remedy("give --legend-format more decimals"),
        );
    }

    // Colour them.
    let usual = match taken.ramps.checked_sub(1) {
        _ if diverges => &style.data.diverging,
        None => &style.data.ramp,
        Some(further) => FURTHER_RAMPS[further % FURTHER_RAMPS.len()],
    };
    taken.ramps += 1;
    let ramp = ramp.map_or_else(|| Ramp::parse(usual), Ok)?;
    let below = starts.iter().filter(|&&start| start <= 0.0).count();
    let above = starts.iter().filter(|&&start| start >= 0.0).count();
    let share = |class: usize| match class {
        _ if !diverges => class as f64 / starts.len().max(1) as f64,
        _ if class < below => 0.5 - 0.5 * (below - class) as f64 / below.max(above) as f64,
        _ => 0.5 + 0.5 * (class + above - starts.len()) as f64 / below.max(above).max(1) as f64,
    };
    let colours = (0..=starts.len()).map(|class| ramp.at(share(class)));
    let entries = texts(sorted, &starts, &format, style)
        .into_iter()
        .zip(colours)
        .collect();
    Ok(Scale {
        breaks: starts,
        categories: HashMap::new(),
        entries,
    })
}

/// What the legend says of each class.
fn texts(sorted: &[f64], starts: &[f64], format: &LegendFormat, style: &Style) -> Vec<String> {
    let least = sorted[0];
    let most = sorted[sorted.len() - 1];
    let decimals = |number: f64| {
        number
            .to_string()
            .split_once('.')
            .map_or(0, |(_, fraction)| fraction.len().min(8))
    };
    let usual = NumberFormat {
        is_grouped: most.max(-least) >= 1e4,
        decimals: starts
            .iter()
            .copied()
            .map(decimals)
            .max()
            .or(Some(decimals(least))),
        ..NumberFormat::default()
    };

    // Where each class has one value, that is its text.
    let ends = starts
        .iter()
        .map(|&start| sorted.partition_point(|&value| value < start));
    let limits: Vec<usize> = [0].into_iter().chain(ends).chain([sorted.len()]).collect();
    let only_value = |limits: &[usize]| {
        let members = &sorted[limits[0]..limits[1]];
        members
            .first()
            .copied()
            .filter(|first| Some(first) == members.last())
    };
    if let Some(values) = limits
        .windows(2)
        .map(only_value)
        .collect::<Option<Vec<f64>>>()
    {
        let exact = NumberFormat {
            decimals: None,
            ..usual
        };
        return values
            .into_iter()
            .map(|value| format.write(value, exact, style))
            .collect();
    }

    let text = |class: usize| {
        let start = class.checked_sub(1).map(|before| starts[before]);
        match starts.get(class) {
            Some(&end) => style.words.class(
                start.map(|start| format.without_unit(start, usual, style)),
                Some(format.write(end, usual, style)),
            ),
            None => style.words.class(
                Some(format.write(start.unwrap_or(least), usual, style)),
                None,
            ),
        }
    };
    (0..=starts.len()).map(text).collect()
}
