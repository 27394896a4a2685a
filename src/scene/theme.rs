//! Colours and sizes from the features' own values, and the legend that explains them.

use std::collections::HashMap;

use super::classes::breaks;
use super::datum::Datum;
use super::legend::{self, Drawn, Entry, Form, Legend, Symbol};
use super::scale::{Scale, Taken, numbers};
use super::{Item, Role, radius};
use crate::error::{Error, Result, Warning, WarningKind, Warnings, counted};
use crate::figure::Theme;
use crate::style::{Color, Look, Style};

/// The greys that borders between coloured areas may have, the quietest first.
const BORDER_GREYS: [u8; 5] = [255, 150, 120, 90, 60];
/// A border shows on a fill whose lightness differs by this much.
const BORDER_CONTRAST: f64 = 0.1;

/// The items of all pictures, and what is known of them by their ids.
pub(super) struct Themed<'a, 'b> {
    pub items: &'a mut [&'b mut Item],
    pub data: &'a [Datum],
    pub style: &'a Style,
    pub over_picture: bool,
}

/// Gives the items their looks. The first of the `themes` is the figure's own.
pub(super) fn apply(mut all: Themed, themes: &[Theme], warnings: &mut Warnings) -> Result<Legend> {
    // The looks that the data give, by the items' ids.
    let mut looks = vec![Look::default(); all.data.len()];
    let mut taken = Taken::default();
    let mut shown = Vec::new();
    for (index, theme) in themes.iter().enumerate() {
        require_fill(theme)?;
        let mut scale = None;
        if !theme.fills.is_empty() {
            scale = Some(all.colour(index, theme, &mut looks, &mut taken, warnings)?);
        }
        let sizes = radius::apply(&mut all, index, theme, &mut looks, warnings)?;
        shown.push((scale, sizes));
    }

    // Rules come before those, and the colours that features carry after them.
    let ruled: Vec<bool> = all
        .items
        .iter()
        .map(|item| Symbol::of(item).is_some())
        .collect();
    for item in all.items.iter_mut() {
        let datum = &all.data[item.id];
        let themed = Look {
            is_themed: datum.theme.is_some(),
            ..looks[item.id]
        };
        item.look = item.look.or(themed).or(datum.carried);
    }
    by_style(all.items, all.data, all.style);

    // Explain them.
    let mut legend = Legend::default();
    for (index, (theme, (scale, sizes))) in themes.iter().zip(shown).enumerate() {
        let drawn = scale.as_ref().map(|scale| all.drawn(index, scale, &ruled));
        let colours = scale.zip(drawn);
        legend.sections.extend(sections(theme, colours, sizes));
    }
    let mut asked = legend::asked_for(all.items, all.data, all.style);
    asked.retain(|(text, _)| {
        !legend
            .sections
            .iter()
            .flat_map(|(_, entries)| entries)
            .any(|entry| entry.0 == *text)
    });
    if !asked.is_empty() {
        let title = themes[0]
            .title
            .clone()
            .filter(|_| themes[0].keys().next().is_none());
        legend.sections.insert(
            if title.is_some() {
                0
            } else {
                legend.sections.len()
            },
            (title.unwrap_or_default(), asked),
        );
    }
    if themes[0].title.as_deref() == Some("none") {
        legend.sections.clear();
    }
    Ok(legend)
}

fn require_fill(theme: &Theme) -> Result<()> {
    let cause = if theme.classes.is_some() || theme.ramp.is_some() {
        "--classes and --ramp have nothing to colour"
    } else if theme.categories.is_some() || theme.words.is_some() {
        "--categories and --legend-words have no colours to explain"
    } else {
        return Ok(());
    };
    match theme.fills[..] {
        [] => Err(Error::setting(cause, "name a property with --fill")),
        _ => Ok(()),
    }
}

/// A theme's part of the legend. One property gets one section.
fn sections(
    theme: &Theme,
    colours: Option<(Scale, Vec<Drawn>)>,
    sizes: Vec<Entry>,
) -> Vec<(String, Vec<Entry>)> {
    if theme.title.as_deref() == Some("none") {
        return Vec::new();
    }
    let mut title = theme.title.clone();
    let mut titled = |key: &str| title.take().unwrap_or_else(|| key.replace('_', " "));
    let mut sections = Vec::new();
    let is_one_property = theme.radius.is_some() && theme.fills.iter().eq(&theme.radius);
    if let Some((scale, drawn)) = colours {
        let mut entries = legend::entries(&scale.entries, &drawn);
        // The captions of small multiples name their properties.
        let key = if let [only] = &theme.fills[..] {
            only
        } else {
            ""
        };
        if is_one_property {
            if entries
                .iter()
                .any(|(_, symbol)| symbol.form != Form::Marker)
            {
                entries.extend(sizes);
            }
            return vec![(titled(key), entries)];
        }
        sections.push((titled(key), entries));
    }
    sections.extend(theme.radius.as_ref().map(|key| (titled(key), sizes)));
    sections
}

impl<'a> Themed<'a, '_> {
    /// The data that the theme of this index shows.
    pub fn data_of(&self, index: usize) -> impl Iterator<Item = &'a Datum> + Clone + use<'a> {
        self.data
            .iter()
            .filter(move |datum| datum.theme == Some(index))
    }

    /// Colours the `looks` of a theme's items. Where some in view have no value, the last entry is theirs.
    fn colour(
        &self,
        index: usize,
        theme: &Theme,
        looks: &mut [Look],
        taken: &mut Taken,
        warnings: &mut Warnings,
    ) -> Result<Scale> {
        let style = self.style;
        let values = self.data_of(index).map(|datum| &datum.fill);
        let mut scale = Scale::new(values, theme, style, taken, warnings)?;

        // A category that is nowhere in view needs no entry, unless it was asked for.
        let in_view = || {
            self.data_of(index)
                .filter(|datum| datum.is_in_view)
                .map(|datum| scale.class(&datum.fill))
        };
        let lacking = in_view().filter(Option::is_none).count();
        let seen: std::collections::HashSet<usize> = in_view().flatten().collect();
        if !scale.categories.is_empty() && theme.categories.is_none() {
            for (_, (text, _)) in scale
                .entries
                .iter_mut()
                .enumerate()
                .filter(|(class, _)| !seen.contains(class))
            {
                text.clear();
            }
        }
        if lacking > 0 {
            let cause = format!(
                "coloured {} as having no data in `{}`",
                counted(lacking, "feature"),
                theme.fills.join("`, `")
            );
            warnings.push(Warning::new(WarningKind::Data, cause));
            let given = theme
                .words
                .as_ref()
                .and_then(|words| words.0.get(scale.entries.len()));
            scale.entries.push((
                given.unwrap_or(&style.words.missing).clone(),
                style.data.missing,
            ));
        }

        // Areas and markers are filled, and lines are stroked.
        let edge = border(&scale);
        for item in self
            .items
            .iter()
            .filter(|item| self.data[item.id].theme == Some(index))
        {
            let class = scale.class(&self.data[item.id].fill);
            let colour = class.map_or(style.data.missing, |class| scale.entries[class].1);
            let filled = Look {
                fill: Some(colour),
                is_from_data: true,
                ..Look::default()
            };
            looks[item.id] = if !item.shape.areas.is_empty() {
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

    /// The features of a theme that are in view. `ruled` tells for each item whether a rule colours it.
    fn drawn(&self, index: usize, scale: &Scale, ruled: &[bool]) -> Vec<Drawn<'a>> {
        let mut drawn = Vec::new();
        for (item, &is_ruled) in self.items.iter().zip(ruled) {
            let datum = &self.data[item.id];
            let Some(mut symbol) =
                Symbol::of(item).filter(|_| datum.theme == Some(index) && datum.is_in_view)
            else {
                continue;
            };
            if symbol.form == Form::Area && self.over_picture {
                symbol.colour = item.look.tint(&self.style.part).unwrap_or(symbol.colour);
            }
            // Where the size shows the same value, it stands in the same entry.
            if symbol.form == Form::Marker
                && datum.amount.is_some()
                && datum.amount == datum.fill.number()
            {
                symbol.look = item.look;
            }
            let class = scale.class(&datum.fill).unwrap_or(scale.entries.len() - 1);
            drawn.push(Drawn {
                class,
                symbol,
                rule: datum.rule.as_deref().filter(|_| is_ruled),
            });
        }
        median_sizes(&mut drawn, scale.entries.len());
        drawn
    }
}

/// Gives the markers of each class the size of its middle one.
fn median_sizes(drawn: &mut [Drawn], classes: usize) {
    let mut radii = vec![Vec::new(); classes];
    for feature in drawn.iter() {
        radii[feature.class].push(feature.symbol.radius());
    }
    for of_class in &mut radii {
        of_class.sort_unstable_by(f64::total_cmp);
    }
    for feature in drawn {
        let of_class = &radii[feature.class];
        feature.symbol.look.radius = Some(of_class[of_class.len() / 2]);
    }
}

/// One colour for all borders, which shows on every fill if any can.
fn border(scale: &Scale) -> Color {
    let contrast = |grey: Color| {
        let each = scale
            .entries
            .iter()
            .map(|(_, fill)| (fill.lightness() - grey.lightness()).abs());
        each.fold(BORDER_CONTRAST, f64::min)
    };
    let greys = BORDER_GREYS
        .into_iter()
        .rev()
        .map(|level| Color([level, level, level, 255]));
    greys
        .max_by(|&a, &b| contrast(a).total_cmp(&contrast(b)))
        .unwrap_or(Color::NONE)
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
