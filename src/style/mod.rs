//! How a figure looks. docs/styles.md describes every key.

mod load;
mod sizing;
mod values;

use std::path::PathBuf;

use serde::Deserialize;

pub(crate) use load::{Keys, is_built_in, load};
pub(crate) use sizing::{SMALLEST_TYPE, line_width};
pub(crate) use values::Color;
use values::{FontSize, Pixels, Share, Weight};

use crate::input::settings::several;
use crate::input::{Feature, Filter};
use crate::keyword::keywords;

/// Declares tables in which any key may be left to the parent style, and no other key is allowed.
macro_rules! tables {
    ($($(#[$meta:meta])* struct $name:ident { $($(#[$field_meta:meta])* $field:ident: $type:ty,)* })*) => {$(
        $(#[$meta])*
        #[derive(Clone, Debug, Default, Deserialize)]
        #[serde(default, deny_unknown_fields)]
        pub(crate) struct $name { $($(#[$field_meta])* pub $field: $type,)* }
    )*};
}

tables! {
    struct Style {
        #[serde(rename = "version")]
        _version: u32,
        extends: Option<String>,
        #[serde(skip)]
        keys: Keys,
        page: Page,
        font: Font,
        label: Type,
        detail: Detail,
        unshared: Rule,
        inside: Inside,
        numeral: Numeral,
        title: Type,
        caption: Type,
        heading: Type,
        note: Type,
        spacing: Spacing,
        leader: Leader,
        marker: Marker,
        area: Area,
        part: Area,
        base: Area,
        obstacle: Area,
        line: Line,
        base_line: Line,
        segment: Segment,
        map: Map,
        data: Data,
        legend: Type,
        cost: Cost,
        #[serde(rename = "rule")]
        rules: Vec<Rule>,
    }

    struct Page {
        background: Color,
        margin: Pixels,
        smallest_type: FontSize,
        thinnest_line: Pixels,
    }

    struct Font {
        family: Option<String>,
        #[serde(deserialize_with = "several")]
        files: Vec<PathBuf>,
    }

    #[derive(Copy, PartialEq)]
    struct Type {
        size: FontSize,
        color: Color,
        bold: bool,
        italic: bool,
    }

    struct Detail {
        scale: values::Within<0, 4>,
        opacity: Share,
        italic: bool,
    }

    struct Inside {
        scale: values::Within<0, 4>,
        smallest: Share,
        largest: values::Within<1, 4>,
        tracking: Share,
        halo: Color,
        halo_width: Pixels,
    }

    struct Numeral {
        balloon: bool,
        fill: Color,
    }

    struct Spacing {
        wrap: Pixels,
        row_wrap: Pixels,
        rows: Rows,
        labels: Pixels,
        pad: Pixels,
        offset: Pixels,
        leaders: Pixels,
        clearance: Pixels,
        panels: Pixels,
    }

    struct Leader {
        color: Color,
        width: Pixels,
        halo: Color,
        halo_width: Pixels,
        corner: Pixels,
        end: LeaderEnd,
        dot: Pixels,
        crossing_gap: Pixels,
    }

    struct Marker {
        shape: MarkerShape,
        radius: Pixels,
        minor: Share,
        crowded: Share,
        fill: Color,
        stroke: Color,
        width: Pixels,
    }

    struct Area {
        #[serde(deserialize_with = "several")]
        fill: Vec<Color>,
        by: Option<String>,
        opacity: Share,
        stroke: Color,
        width: Pixels,
    }

    struct Line {
        stroke: Color,
        width: Pixels,
    }

    struct Segment {
        drawn: bool,
        color: Color,
        width: Pixels,
    }

    struct Data {
        ramp: String,
        diverging: String,
        #[serde(deserialize_with = "several")]
        categories: Vec<Color>,
        missing: Color,
        radius: Pixels,
        own_colors: bool,
        thousands: String,
        decimal: String,
    }

    struct Map {
        water: Color,
        graticule: Color,
        frame: Color,
    }

    #[derive(Copy)]
    struct Cost {
        length: Weight,
        bends: Weight,
        clearance: Weight,
        overrun: Weight,
    }

    /// Changes to the features that match, and to their labels.
    struct Rule {
        #[serde(rename = "where", deserialize_with = "several")]
        filters: Vec<Filter>,
        fill: Option<Color>,
        stroke: Option<Color>,
        width: Option<Pixels>,
        radius: Option<Pixels>,
        color: Option<Color>,
        size: Option<FontSize>,
        bold: Option<bool>,
        italic: Option<bool>,
    }
}

keywords! {
    /// How labels stand along the top and the bottom.
    #[derive(Default)]
    pub(crate) enum Rows {
        #[default]
        Staggered = "staggered",
        Turned = "turned",
    }
}

keywords! {
    /// How a leader ends at a site that has no marker.
    #[derive(Default)]
    #[non_exhaustive]
    pub enum LeaderEnd {
        /// In a dot.
        #[default]
        Dot = "dot",
        /// In an arrowhead.
        Arrow = "arrow",
        /// In nothing.
        None = "none",
    }
}

keywords! {
    #[derive(Default)]
    pub(crate) enum MarkerShape {
        #[default]
        Circle = "circle",
        Square = "square",
        Diamond = "diamond",
    }
}

/// What the rules say about one feature's own drawing.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) struct Look {
    pub fill: Option<Color>,
    pub stroke: Option<Color>,
    pub width: Option<f64>,
    pub radius: Option<f64>,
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
    pub fn restyled(&self, text: Type) -> Type {
        Type {
            size: self.size.unwrap_or(text.size),
            color: self.color.unwrap_or(text.color),
            bold: self.bold.unwrap_or(text.bold),
            italic: self.italic.unwrap_or(text.italic),
        }
    }
}

impl Detail {
    /// The type of the second line under a label of this one.
    pub fn under(&self, label: Type) -> Type {
        Type {
            color: label.color.faded(self.opacity.0),
            bold: false,
            italic: self.italic,
            ..label.scaled(self.scale.0)
        }
    }
}

impl Type {
    pub fn scaled(mut self, factor: f64) -> Self {
        self.size.0 = (self.size.0 * factor * 4.0).round().max(4.0) / 4.0;
        self
    }
}

impl Style {
    /// What lies under everything. A page without a colour is taken to be white.
    pub fn paper(&self) -> Color {
        self.page.background.over(Color([255; 4]))
    }

    fn rules_for(&self, feature: &Feature) -> impl Iterator<Item = &Rule> {
        let applies = |rule: &&Rule| rule.filters.iter().all(|filter| filter.matches(feature));
        self.rules.iter().filter(applies)
    }

    /// The conditions of the rule that gives a feature its colour, in words for a legend.
    pub fn colouring_rule(&self, feature: &Feature) -> Option<String> {
        let is_line = feature.shape.areas.is_empty() && feature.shape.points.is_empty();
        let colours = |rule: &&Rule| {
            if is_line {
                rule.stroke.is_some()
            } else {
                rule.fill.is_some()
            }
        };
        let rule = self.rules_for(feature).filter(colours).last()?;
        let conditions: Vec<String> = rule.filters.iter().map(Filter::in_words).collect();
        Some(if conditions.is_empty() {
            "Other".into()
        } else {
            conditions.join(", ")
        })
    }

    /// The look of a feature and of its label. Later rules win.
    pub fn of(&self, feature: &Feature) -> (Look, Type) {
        let matching = self.rules_for(feature);
        matching.fold((Look::default(), self.label), |(look, text), rule| {
            let look = Look {
                fill: rule.fill.or(look.fill),
                stroke: rule.stroke.or(look.stroke),
                width: rule.width.map(|width| width.0).or(look.width),
                radius: rule.radius.map(|radius| radius.0).or(look.radius),
                ..look
            };
            (look, rule.restyled(text))
        })
    }
}
