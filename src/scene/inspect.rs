//! What an input holds and what would be guessed about it, in words.

use std::collections::{BTreeMap, BTreeSet};

use super::gather::read;
use super::naming::Naming;
use crate::error::{Result, Warnings, counted, listed};
use crate::figure::Figure;
use crate::geometry::Rect;
use crate::input::crs::{System, title};
use crate::input::{Crs, Feature, Layer, Showing, Source, tidy};
use crate::style::Style;
use crate::text::Fonts;

const MOST_LISTED: usize = 400;
const EXAMPLES: usize = 3;
const LONGEST_EXAMPLE: usize = 32;

/// The lines about one input, each with its heading. What the reader had to say goes to `warnings`.
pub(crate) fn inspect(
    figure: &Figure,
    input: &Source,
    style: &Style,
    fonts: &Fonts,
    warnings: &mut Warnings,
) -> Result<Vec<(&'static str, Vec<String>)>> {
    let layer = read(
        figure,
        &figure.layer_of(input),
        (0, figure.image.first()),
        fonts,
        warnings,
    )?;
    let naming = Naming::new(
        &layer.features,
        figure.label.as_deref(),
        &style.data,
        warnings,
    )?;
    let source = match (&layer.drawing, &naming) {
        (Some(drawing), Naming::ByFormat) => drawing.names_from.clone(),
        _ => naming.description(),
    };
    let names = layer
        .features
        .iter()
        .filter_map(|feature| naming.text(feature))
        .map(|name| tidy(&name));
    let groups = layer.drawing.iter().flat_map(|drawing| &drawing.groups);
    let parts = layer
        .features
        .iter()
        .filter_map(|feature| Some(part(feature, feature.part?, &naming)));
    let size = |[width, height]: [f64; 2]| format!("{width:.0} x {height:.0} px");

    // A row for each thing that a user may want to check.
    Ok(vec![
        ("file", vec![input.to_string()]),
        ("format", vec![layer.format.into()]),
        (
            "tables",
            shortened(layer.tables.iter().map(|name| tidy(name))),
        ),
        (
            "picture",
            layer
                .picture
                .iter()
                .map(|picture| size(picture.size))
                .collect(),
        ),
        ("coordinates", coordinates(&layer)),
        ("features", vec![kinds(&layer.features)]),
        ("names", vec![format!("from {source}"), listed(names, 5)]),
        (
            "groups",
            shortened(groups.map(|(depth, name)| format!("{}{}", "  ".repeat(*depth), tidy(name)))),
        ),
        ("parts", shortened(parts)),
        (
            "properties",
            shortened(properties(&layer.features).into_iter()),
        ),
    ])
}

fn shortened(lines: impl Iterator<Item = String>) -> Vec<String> {
    let mut lines: Vec<String> = lines.collect();
    if lines.len() > MOST_LISTED {
        let more = lines.split_off(MOST_LISTED).len();
        lines.push(format!("and {more} more"));
    }
    lines
}

fn coordinates(layer: &Layer) -> Vec<String> {
    let bounds = layer
        .features
        .iter()
        .fold(Rect::EMPTY, |all, feature| all.join(feature.shape.bounds()));
    let system = match &layer.crs {
        Crs::Undeclared | Crs::Xy => "not declared".into(),
        Crs::LonLat => "longitude and latitude".into(),
        Crs::Named(name) => match System::new(name) {
            Ok(_) => title(name),
            Err(why) => format!("{}, which cannot be converted: {why}", title(name)),
        },
        Crs::Plane => "a plane with y up".into(),
        Crs::Pixel => "pixels, with y down".into(),
    };
    let corners = [bounds.min, bounds.max]
        .concat()
        .into_iter()
        .map(|v| (v * 1e4).round() / 1e4);
    std::iter::once(system)
        .chain((bounds != Rect::EMPTY).then(|| format!("within {}", listed(corners, 4))))
        .collect()
}

fn kinds(features: &[Feature]) -> String {
    let count = |has: fn(&&Feature) -> bool| features.iter().filter(has).count();
    let counts = [
        (count(|feature| !feature.shape.areas.is_empty()), "area"),
        (
            count(|feature| feature.shape.areas.is_empty() && !feature.shape.lines.is_empty()),
            "line",
        ),
        (
            count(|feature| {
                feature.shape.areas.is_empty()
                    && feature.shape.lines.is_empty()
                    && !feature.shape.is_empty()
            }),
            "point",
        ),
    ];
    let kinds = listed(
        counts
            .into_iter()
            .filter(|&(count, _)| count > 0)
            .map(|(count, kind)| counted(count, kind)),
        3,
    );
    if kinds.is_empty() {
        "none".into()
    } else {
        kinds
    }
}

fn part(feature: &Feature, showing: Showing, naming: &Naming) -> String {
    let state = match showing {
        Showing::Visible => None,
        Showing::Traced => Some("an outline of what the art shows"),
        Showing::Unpainted => Some("unpainted"),
        Showing::UnderArt => Some("beneath the art"),
        Showing::UnderParts => Some("beneath other parts"),
        Showing::Nowhere => Some("shows nowhere"),
    };
    let places = [("id", "id"), ("in", "parent"), ("layer", "layer")]
        .map(|(word, key)| Some(format!("{word} {}", feature.text(key)?)));
    let details: Vec<String> = places
        .into_iter()
        .chain([state.map(Into::into)])
        .flatten()
        .collect();
    let name = naming.text(feature).unwrap_or_else(|| "no name".into());
    if details.is_empty() {
        name
    } else {
        format!("{name} ({})", details.join(", "))
    }
}

fn properties(features: &[Feature]) -> Vec<String> {
    let mut values = BTreeMap::<String, (usize, BTreeSet<String>, Vec<String>)>::new();
    for (feature, key) in features.iter().flat_map(|feature| {
        feature
            .keys()
            .collect::<BTreeSet<_>>()
            .into_iter()
            .map(move |key| (feature, key))
    }) {
        let text = feature.text(&key);
        let (count, distinct, examples) = values.entry(tidy(&key)).or_default();
        *count += usize::from(text.is_some());
        if let Some(text) =
            text.filter(|text| distinct.insert(text.clone()) && examples.len() < EXAMPLES)
        {
            let start: String = text.chars().take(LONGEST_EXAMPLE).collect();
            examples.push(if start.len() < text.len() {
                start + "..."
            } else {
                start
            });
        }
    }
    let width = values
        .keys()
        .map(|key| key.chars().count())
        .max()
        .unwrap_or(0)
        .min(LONGEST_EXAMPLE);
    let line =
        |(key, (count, distinct, examples)): (String, (usize, BTreeSet<String>, Vec<String>))| {
            format!(
                "{key:width$}  {} in {count}: {}",
                counted(distinct.len(), "value"),
                examples.join(" | ")
            )
        };
    values.into_iter().map(line).collect()
}
