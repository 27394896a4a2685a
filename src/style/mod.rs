//! How a figure looks. docs/styles.md describes every key.

mod load;
mod rules;
mod sizing;
mod values;
mod words;

use std::path::PathBuf;

use serde::Deserialize;

pub(crate) use load::{Keys, is_built_in, load};
pub(crate) use rules::{Look, Rule, Rules};
pub(crate) use sizing::{SMALLEST_TYPE, line_width};
pub(crate) use values::Color;
use values::{FontSize, Pixels, Share, Weight};
pub(crate) use words::{Words, primary_language};

use crate::input::settings::several;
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
        subtitle: Type,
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
        context: ContextTypes,
        words: Words,
        cost: Cost,
        #[serde(rename = "rule")]
        rules: Vec<Rule>,
    }

    struct Page {
        background: Color,
        margin: Pixels,
        smallest_type: FontSize,
        thinnest_line: Pixels,
        align: PageAlign,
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
        capitals: bool,
        tracking: Share,
    }

    /// The names that a base gives itself.
    struct ContextTypes {
        country: Type,
        sea: Type,
        city: Type,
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
        grid: Color,
        frame: Color,
    }

    #[derive(Copy)]
    struct Cost {
        length: Weight,
        bends: Weight,
        clearance: Weight,
        overrun: Weight,
    }

}

keywords! {
    /// Where the title and the note stand.
    #[derive(Default)]
    pub(crate) enum PageAlign {
        #[default]
        Centre = "center" | "centre",
        Left = "left",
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
        Triangle = "triangle",
        Star = "star",
    }
}

impl Detail {
    /// The type of the second line under a label of this one.
    pub fn under(&self, label: Type) -> Type {
        Type {
            color: label.color.faded(self.opacity.0),
            bold: false,
            capitals: false,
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
}
