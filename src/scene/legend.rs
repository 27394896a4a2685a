//! What explains a figure's colours and sizes. It is made from the looks that are drawn.

use super::Item;
use crate::style::Color;

#[derive(Default)]
pub(crate) struct Legend {
    /// Each with its title.
    pub sections: Vec<(String, Vec<(String, Symbol)>)>,
}

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Symbol {
    Area(Color),
    Line(Color),
    /// With its radius.
    Marker(Color, f64),
    /// The hollow marker of an amount below 0.
    Ring(Color, f64),
}

/// The radius of a marker that stands for a colour, in px.
const SAMPLE_RADIUS: f64 = 4.5;

impl Symbol {
    /// How an item shows its colour, once it has its whole look.
    pub(super) fn of(item: &Item) -> Option<Self> {
        if !item.shape.areas.is_empty() {
            item.look.fill.map(Self::Area)
        } else if item.shape.lines.is_empty() {
            item.look.fill.map(|fill| Self::Marker(fill, SAMPLE_RADIUS))
        } else {
            item.look.stroke.map(Self::Line)
        }
    }

    pub(super) fn colour(self) -> Color {
        let (Self::Area(colour)
        | Self::Line(colour)
        | Self::Marker(colour, _)
        | Self::Ring(colour, _)) = self;
        colour
    }

    pub(super) fn with_colour(self, colour: Color) -> Self {
        match self {
            Self::Area(_) => Self::Area(colour),
            Self::Line(_) => Self::Line(colour),
            Self::Marker(_, radius) => Self::Marker(colour, radius),
            Self::Ring(_, radius) => Self::Ring(colour, radius),
        }
    }
}

/// One feature, as it is drawn for its class or its category.
pub(super) struct Drawn<'a> {
    pub class: usize,
    pub symbol: Symbol,
    /// The conditions of the style's rule that gave it its colour, if one did.
    pub rule: Option<&'a str>,
}

/// An entry for each of the `classes`, in the colour that its features have. Where rules colour
/// only some of them, those rules get entries of their own.
pub(super) fn entries(classes: Vec<(String, Color)>, drawn: &[Drawn]) -> Vec<(String, Symbol)> {
    let usual = drawn
        .last()
        .map_or(Symbol::Area(Color::NONE), |feature| feature.symbol);
    let mut entries = Vec::new();
    let mut of_rules = Vec::new();
    for (class, (text, colour)) in classes.into_iter().enumerate() {
        let members = || drawn.iter().filter(|feature| feature.class == class);
        let Some(first) = members().next() else {
            entries.push((text, usual.with_colour(colour)));
            continue;
        };
        if members().all(|feature| feature.symbol.colour() == first.symbol.colour()) {
            entries.push((text, first.symbol));
            continue;
        }
        let plain = members().find(|feature| feature.rule.is_none());
        entries.extend(plain.map(|feature| (text, feature.symbol)));
        for feature in members() {
            let entry = feature.rule.map(|rule| (rule.to_string(), feature.symbol));
            of_rules.extend(entry.filter(|entry| !of_rules.contains(entry)));
        }
    }
    entries.extend(of_rules);
    entries
}
