//! Colours and sizes from the features' own values, and the legend that explains them.

use std::collections::HashMap;

use super::classes::{Ramp, breaks};
use super::datum::{Datum, Value};
use super::legend::{self, Drawn, Legend, Symbol};
use super::template::NumberFormat;
use super::{Item, Role, radius};
use crate::error::{Error, Result, Warning, WarningKind, Warnings, counted, listed};
use crate::figure::Figure;
use crate::keyword::folded;
use crate::style::{Color, Look, Style};

const USUAL_CLASSES: usize = 5;

/// Colours for values, with the texts that explain them.
struct Scale {
    breaks: Vec<f64>,
    categories: HashMap<String, usize>,
    entries: Vec<(String, Color)>,
}

impl Scale {
    /// An index into the entries.
    fn class(&self, value: &Value) -> Option<usize> {
        if self.categories.is_empty() {
            let number = value.number()?;
            Some(self.breaks.partition_point(|&start| start <= number))
        } else {
            self.categories.get(&value.text()?).copied()
        }
    }
}

/// The values that are numbers in order, if nearly all are.
fn numbers<'a>(values: impl Iterator<Item = &'a Value> + Clone) -> Option<Vec<f64>> {
    let mut numbers: Vec<f64> = values.clone().filter_map(Value::number).collect();
    numbers.sort_unstable_by(f64::total_cmp);
    (numbers.len()
        > 3 * values
            .filter(|value| matches!(value, Value::Text(_)))
            .count())
    .then_some(numbers)
}

/// Gives the `items` their looks. `data` has a datum for each of their ids.
pub(super) fn apply(
    items: &mut [&mut Item],
    data: &[Datum],
    over_picture: bool,
    figure: &Figure,
    style: &Style,
    warnings: &mut Warnings,
) -> Result<Legend> {
    if figure.fill.is_none() && (figure.classes.is_some() || figure.ramp.is_some()) {
        return Err(Error::setting(
            "--classes and --ramp have nothing to colour",
            "name a property with --fill",
        ));
    }

    // The looks that the data give, by the items' ids.
    let mut looks = vec![Look::default(); data.len()];
    let scale = match &figure.fill {
        Some(key) => Some(colour(
            items, data, &mut looks, key, figure, style, warnings,
        )?),
        None => None,
    };
    let sizes = match &figure.radius {
        Some(key) => Some(radius::apply(
            items, data, &mut looks, key, style, warnings,
        )?),
        None => None,
    };

    // A style's rules come before those, and the colours that features carry after them.
    let ruled: Vec<bool> = items
        .iter()
        .map(|item| Symbol::of(item).is_some())
        .collect();
    for item in items.iter_mut() {
        let datum = &data[item.id];
        let themed = Look {
            is_themed: datum.is_themed,
            ..looks[item.id]
        };
        item.look = item.look.or(themed).or(datum.carried);
    }
    by_style(items, data, style);

    let colours = scale.map(|scale| {
        let drawn = |(item, &is_ruled): (&&mut Item, &bool)| {
            let datum = Some(&data[item.id]).filter(|datum| datum.is_themed)?;
            let symbol = match Symbol::of(item)? {
                Symbol::Area(_) if over_picture => Symbol::Area(item.look.tint(&style.part)?),
                symbol => symbol,
            };
            Some(Drawn {
                class: scale.class(&datum.fill).unwrap_or(scale.entries.len() - 1),
                symbol,
                rule: datum.rule.as_deref().filter(|_| is_ruled),
            })
        };
        let drawn: Vec<Drawn> = items.iter().zip(&ruled).filter_map(drawn).collect();
        legend::entries(scale.entries, &drawn)
    });
    let sections = [
        figure.fill.as_ref().zip(colours),
        figure.radius.as_ref().zip(sizes),
    ];
    let mut title = figure.legend.clone();
    let titled = |(key, entries): (&String, _)| {
        (
            title.take().unwrap_or_else(|| key.replace('_', " ")),
            entries,
        )
    };
    let is_wanted = figure.legend.as_deref() != Some("none");
    Ok(Legend {
        sections: sections
            .into_iter()
            .flatten()
            .filter(|_| is_wanted)
            .map(titled)
            .collect(),
    })
}

/// Colours the `looks` of the items by `key`. Where some have no value, the last entry is theirs.
fn colour(
    items: &[&mut Item],
    data: &[Datum],
    looks: &mut [Look],
    key: &str,
    figure: &Figure,
    style: &Style,
    warnings: &mut Warnings,
) -> Result<Scale> {
    let values = data
        .iter()
        .filter(|datum| datum.is_themed)
        .map(|datum| &datum.fill);
    let mut scale = fill_scale(values.clone(), key, figure, style, warnings)?;

    // Features without a value get an entry of their own.
    let lacking = values.filter(|value| scale.class(value).is_none()).count();
    if lacking > 0 {
        let count = counted(lacking, "feature");
        warnings.push(Warning::new(
            WarningKind::Data,
            format!("coloured {count} as having no data in `{key}`"),
        ));
        scale.entries.push(("No data".into(), style.data.missing));
    }

    // Areas and markers are filled, and lines are stroked.
    for item in items.iter().filter(|item| data[item.id].is_themed) {
        let class = scale.class(&data[item.id].fill);
        let colour = class.map_or(style.data.missing, |class| scale.entries[class].1);
        let filled = Look {
            fill: Some(colour),
            is_from_data: true,
            ..Look::default()
        };
        looks[item.id] = if !item.shape.areas.is_empty() {
            let edge = border(item.look.fill.unwrap_or(colour));
            Look {
                stroke: style.area.stroke.is_visible().then_some(edge),
                ..filled
            }
        } else if item.shape.points.is_empty() {
            Look {
                stroke: Some(colour),
                width: Some(2.0 * style.line.width.0),
                ..Look::default()
            }
        } else {
            Look {
                stroke: Some(style.area.stroke),
                radius: Some(1.4 * style.marker.radius.0),
                ..filled
            }
        };
    }
    Ok(scale)
}

/// An edge that shows on a fill, as the style's own may not.
fn border(fill: Color) -> Color {
    if fill.lightness() < 0.45 {
        Color([255, 255, 255, 110])
    } else {
        Color([0, 0, 0, 80])
    }
}

/// A style's `by` deals its fills to texts as they come, and to numbers in rising classes.
fn by_style(items: &mut [&mut Item], data: &[Datum], style: &Style) {
    let kind = |item: &Item| (item.role, item.part.is_some());
    for (styled, area) in [
        ((Role::Subject, false), &style.area),
        ((Role::Subject, true), &style.part),
        ((Role::Base, false), &style.base),
        ((Role::Obstacle, false), &style.obstacle),
    ] {
        let ids: Vec<usize> = items
            .iter()
            .filter(|item| area.by.is_some() && kind(item) == styled)
            .map(|item| item.id)
            .collect();
        let count = area.fill.len().clamp(2, 12);
        let starts = numbers(ids.iter().map(|&id| &data[id].by))
            .and_then(|sorted| breaks(&sorted, "quantiles", count).ok());
        let mut categories = HashMap::new();
        for item in items
            .iter_mut()
            .filter(|item| area.by.is_some() && kind(item) == styled)
        {
            let value = &data[item.id].by;
            let known = categories.len();
            item.category = match (&starts, value.number()) {
                (Some(starts), Some(number)) => Some(
                    starts.partition_point(|&start| start <= number) * (count - 1)
                        / starts.len().max(1),
                ),
                (Some(_), None) => {
                    item.look.fill = item
                        .look
                        .fill
                        .or(Some(style.data.missing).filter(|_| !item.shape.areas.is_empty()));
                    None
                }
                (None, _) => value
                    .text()
                    .map(|text| *categories.entry(text).or_insert(known)),
            };
        }
    }
}

fn fill_scale<'a>(
    values: impl Iterator<Item = &'a Value> + Clone,
    key: &str,
    figure: &Figure,
    style: &Style,
    warnings: &mut Warnings,
) -> Result<Scale> {
    let asked = figure.classes.as_ref().map(|list| list.0.as_str());
    let ramp = figure
        .ramp
        .as_ref()
        .map(|list| Ramp::parse(&list.0))
        .transpose()?;
    match numbers(values.clone()).filter(|_| asked != Some("categories")) {
        Some(sorted) => classes(&sorted, asked.unwrap_or("quantiles"), ramp, style),
        None if asked.is_some_and(|asked| asked != "categories") => Err(Error::setting(
            format!("--classes needs numbers, and `{key}` has text"),
            "leave it out, to colour each text as a category",
        )),
        None if values.clone().all(|value| matches!(value, Value::Missing)) => Err(Error::setting(
            format!("no feature has a value in `{key}`"),
            "give --fill another property",
        )),
        None => Ok(categories(
            values.filter_map(Value::text),
            ramp,
            style,
            warnings,
        )),
    }
}

fn classes(sorted: &[f64], asked: &str, ramp: Option<Ramp>, style: &Style) -> Result<Scale> {
    let count = match &ramp {
        Some(Ramp::Listed(colours)) if colours.len() > 2 => colours.len().min(12),
        _ => USUAL_CLASSES,
    };
    let mut starts = breaks(sorted, asked, count)?;
    let least = sorted[0];
    let most = sorted[sorted.len() - 1];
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
    let ramp = ramp.map_or_else(
        || {
            Ramp::parse(if diverges {
                &style.data.diverging
            } else {
                &style.data.ramp
            })
        },
        Ok,
    )?;
    let below = starts.iter().filter(|&&start| start <= 0.0).count();
    let above = starts.iter().filter(|&&start| start >= 0.0).count();
    let share = |class: usize| match class {
        _ if !diverges => class as f64 / starts.len().max(1) as f64,
        _ if class < below => 0.5 - 0.5 * (below - class) as f64 / below.max(above) as f64,
        _ => 0.5 + 0.5 * (class + above - starts.len()) as f64 / below.max(above).max(1) as f64,
    };
    let decimals = |number: f64| {
        number
            .to_string()
            .split_once('.')
            .map_or(0, |(_, fraction)| fraction.len().min(8))
    };
    let decimals = starts
        .iter()
        .copied()
        .map(decimals)
        .max()
        .unwrap_or(decimals(least));
    let format = NumberFormat {
        is_grouped: most.max(-least) >= 1e4,
        decimals: Some(decimals),
        ..Default::default()
    };
    let write = |number: f64| format.write(number, &style.data).replace('-', "−");
    let members = |class: usize| {
        let end = |start: Option<&f64>, otherwise: usize| {
            start.map_or(otherwise, |&start| {
                sorted.partition_point(|&value| value < start)
            })
        };
        &sorted[end(class.checked_sub(1).map(|before| &starts[before]), 0)
            ..end(starts.get(class), sorted.len())]
    };
    let is_each_one_value = (0..=starts.len()).all(|class| {
        members(class)
            .first()
            .is_some_and(|first| Some(first) == members(class).last())
    });
    let text = |class: usize| match (
        class.checked_sub(1).map(|before| starts[before]),
        starts.get(class),
    ) {
        _ if is_each_one_value => NumberFormat {
            decimals: None,
            ..format
        }
        .write(members(class)[0], &style.data),
        (None, Some(&end)) => format!("under {}", write(end)),
        (Some(start), Some(&end)) => format!("{} to {}", write(start), write(end)),
        (start, None) => format!("{} and over", write(start.unwrap_or(least))),
    };
    let entries = (0..=starts.len())
        .map(|class| (text(class), ramp.at(share(class))))
        .collect();
    Ok(Scale {
        breaks: starts,
        categories: HashMap::new(),
        entries,
    })
}

/// The most frequent first. Colours that are listed go to the texts in the order of the alphabet.
fn categories(
    texts: impl Iterator<Item = String>,
    ramp: Option<Ramp>,
    style: &Style,
    warnings: &mut Warnings,
) -> Scale {
    let mut counts = std::collections::BTreeMap::<String, usize>::new();
    for text in texts {
        *counts.entry(text).or_default() += 1;
    }
    let mut counts: Vec<(String, usize)> = counts.into_iter().collect();

    // Where the colours are too few, the commonest categories get them.
    let colours: Vec<Color> = match &ramp {
        Some(Ramp::Listed(colours)) => colours.clone(),
        Some(named) => (0..counts.len().min(12))
            .map(|index| named.at(index as f64 / (counts.len().min(12) - 1).max(1) as f64))
            .collect(),
        None => style.data.categories.clone(),
    };
    if ramp.is_none() || counts.len() > colours.len() {
        counts.sort_by_key(|&(_, count)| std::cmp::Reverse(count));
    }
    let shown = if counts.len() > colours.len() {
        colours.len().saturating_sub(1)
    } else {
        counts.len()
    };
    let mut entries: Vec<(String, Color)> = counts[..shown]
        .iter()
        .map(|(text, _)| text.clone())
        .zip(colours.iter().copied())
        .collect();

    // The rest share the last one.
    if shown < counts.len() {
        let rare = listed(counts[shown..].iter().map(|(text, _)| text), 6);
        warnings.push(
            Warning::new(
                WarningKind::Changed,
                format!(
                    "the colours are too few for all categories, so the rarest are one: {rare}"
                ),
            )
            .with_remedy("--ramp takes a longer list"),
        );
        entries.push((
            "Other".into(),
            colours.last().copied().unwrap_or(style.data.missing),
        ));
    }
    let categories = counts
        .into_iter()
        .enumerate()
        .map(|(index, (text, _))| (text, index.min(shown)))
        .collect();
    Scale {
        breaks: Vec::new(),
        categories,
        entries,
    }
}
