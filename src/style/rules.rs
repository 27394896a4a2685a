//! The rules that change some features and their labels, and the looks that come of them.

use serde::Deserialize;

use super::values::{Dash, FontSize, Pixels, Share};
use super::{Area, Color, MarkerShape, Type};
use crate::input::settings::several;
use crate::input::{Feature, Filter, caseless};

/// Changes to the features that match, and to their labels.
#[derive(Clone, Debug, Default, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub(crate) struct Rule {
    #[serde(rename = "where", deserialize_with = "several")]
    filters: Vec<Filter>,
    /// The name of the one layer that it is for.
    pub layer: Option<String>,
    /// The text of its entry in the legend.
    pub legend: Option<String>,
    fill: Option<Color>,
    stroke: Option<Color>,
    width: Option<Pixels>,
    radius: Option<Pixels>,
    dash: Option<Dash>,
    opacity: Option<Share>,
    shape: Option<MarkerShape>,
    color: Option<Color>,
    size: Option<FontSize>,
    bold: Option<bool>,
    italic: Option<bool>,
    capitals: Option<bool>,
    tracking: Option<Share>,
}

/// What the rules say about one feature's own drawing.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) struct Look {
    pub fill: Option<Color>,
    pub stroke: Option<Color>,
    pub width: Option<f64>,
    pub radius: Option<f64>,
    /// The lengths of a dash and of a gap.
    pub dash: Option<[f64; 2]>,
    pub opacity: Option<f64>,
    pub shape: Option<MarkerShape>,
    /// Its fill comes from data, and is as translucent as a tint where it lies over a picture.
    pub is_from_data: bool,
    /// It shows a value by its colour or its size.
    pub is_themed: bool,
    /// Its marker shows an amount below 0.
    pub is_hollow: bool,
}

impl Look {
    /// The colours and the width that a feature carries, as the simplestyle convention names them.
    pub fn carried_by(feature: &Feature) -> Self {
        let colour = |key: &str, opacity: &str| {
            let text = feature.properties.get(key)?.as_str()?;
            let colour = Color::try_from(text.to_string())
                .or_else(|_| Color::try_from(format!("#{text}")))
                .ok()?;
            Some(colour.faded(feature.number(opacity).unwrap_or(1.0).clamp(0.0, 1.0)))
        };
        let fill = colour("fill", "fill-opacity");
        let stroke = colour("stroke", "stroke-opacity");
        let marker =
            colour("marker-color", "marker-opacity").filter(|_| !feature.shape.points.is_empty());
        let width = feature
            .properties
            .get("stroke-width")
            .and_then(|_| feature.number("stroke-width"));
        Self {
            fill: marker.or(fill),
            stroke,
            width: width.map(|width| width.clamp(0.0, 50.0)),
            is_from_data: true,
            ..Self::default()
        }
    }

    /// One of its colours, as translucent as it is.
    pub fn faded(self, colour: Color) -> Color {
        self.opacity.map_or(colour, |opacity| colour.faded(opacity))
    }

    /// Its fill as that is drawn over a picture.
    pub fn tint(self, part: &Area) -> Option<Color> {
        let opacity = if self.is_from_data {
            part.opacity.0.max(0.45)
        } else {
            1.0
        };
        self.fill.map(|fill| fill.faded(opacity))
    }

    /// With what it leaves open taken from another.
    pub fn or(self, other: Self) -> Self {
        Self {
            fill: self.fill.or(other.fill),
            stroke: self.stroke.or(other.stroke),
            width: self.width.or(other.width),
            radius: self.radius.or(other.radius),
            dash: self.dash.or(other.dash),
            opacity: self.opacity.or(other.opacity),
            shape: self.shape.or(other.shape),
            is_themed: self.is_themed || other.is_themed,
            is_hollow: self.is_hollow || other.is_hollow,
            is_from_data: if self.fill.is_some() {
                self.is_from_data
            } else {
                other.is_from_data
            },
        }
    }
}

impl Rule {
    pub fn is_for(&self, layer: &str) -> bool {
        self.layer
            .as_ref()
            .is_none_or(|name| caseless(name) == caseless(layer))
    }

    pub fn restyled(&self, text: Type) -> Type {
        Type {
            size: self.size.unwrap_or(text.size),
            color: self.color.unwrap_or(text.color),
            bold: self.bold.unwrap_or(text.bold),
            italic: self.italic.unwrap_or(text.italic),
            capitals: self.capitals.unwrap_or(text.capitals),
            tracking: self.tracking.unwrap_or(text.tracking),
        }
    }

    fn look(&self) -> Look {
        Look {
            fill: self.fill,
            stroke: self.stroke,
            width: self.width.map(|width| width.0),
            radius: self.radius.map(|radius| radius.0),
            dash: self.dash.map(|dash| dash.0),
            opacity: self.opacity.map(|opacity| opacity.0),
            shape: self.shape,
            ..Look::default()
        }
    }
}

/// The rules for one layer. Later ones win.
pub(crate) struct Rules<'a>(Vec<&'a Rule>);

impl<'a> Rules<'a> {
    pub fn new(layer: &str, all: impl Iterator<Item = &'a Rule>) -> Self {
        Self(all.filter(|rule| rule.is_for(layer)).collect())
    }

    /// Each with its place among all.
    fn matching(&self, feature: &Feature) -> impl Iterator<Item = (usize, &'a Rule)> {
        let applies =
            |(_, rule): &(usize, &Rule)| rule.filters.iter().all(|filter| filter.matches(feature));
        self.0.iter().copied().enumerate().filter(applies)
    }

    /// The look of a feature, and the type of its label where that is else the `usual` one.
    pub fn looks(&self, feature: &Feature, usual: Type) -> (Look, Type) {
        let mut look = Look::default();
        let mut text = usual;
        for (_, rule) in self.matching(feature) {
            look = rule.look().or(look);
            text = rule.restyled(text);
        }
        (look, text)
    }

    /// The entry in the legend that stands for a feature, and the place of its rule.
    pub fn entry(&self, feature: &Feature) -> Option<(usize, String)> {
        let explained = self
            .matching(feature)
            .filter_map(|(place, rule)| Some((place, rule.legend.clone()?)));
        explained.last()
    }

    /// The rule that gives a feature its colour, in words for a legend. One without conditions is for the `others`.
    pub fn colouring(&self, feature: &Feature, others: &str) -> Option<String> {
        let is_line = feature.shape.areas.is_empty() && feature.shape.points.is_empty();
        let colours = |(_, rule): &(usize, &Rule)| {
            if is_line {
                rule.stroke.is_some()
            } else {
                rule.fill.is_some()
            }
        };
        let (_, rule) = self.matching(feature).filter(colours).last()?;
        let conditions: Vec<String> = rule.filters.iter().map(Filter::in_words).collect();
        Some(match &rule.legend {
            Some(text) => text.clone(),
            None if conditions.is_empty() => others.into(),
            None => conditions.join(", "),
        })
    }
}
