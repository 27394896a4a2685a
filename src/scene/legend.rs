//! What explains a figure's colours and sizes. It is made from the looks that are drawn.

use super::datum::Datum;
use super::{Item, Role};
use crate::style::{Color, Look, Style};

pub(crate) type Entry = (String, Symbol);

#[derive(Default)]
pub(crate) struct Legend {
    /// Each with its title.
    pub sections: Vec<(String, Vec<Entry>)>,
}

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Form {
    Area,
    Line,
    Marker,
}

#[derive(Clone, Copy, PartialEq)]
pub(crate) struct Symbol {
    pub form: Form,
    /// Of a line's stroke, and else of the fill.
    pub colour: Color,
    /// The rest of how it is drawn.
    pub look: Look,
}

/// The radius of a marker that stands for a colour, in px.
const SAMPLE_RADIUS: f64 = 4.5;

impl Form {
    fn of(item: &Item) -> Self {
        if !item.shape.areas.is_empty() {
            Self::Area
        } else if item.shape.lines.is_empty() {
            Self::Marker
        } else {
            Self::Line
        }
    }
}

impl Symbol {
    /// How an item shows its colour, if it has one.
    pub(super) fn of(item: &Item) -> Option<Self> {
        let form = Form::of(item);
        let colour = if form == Form::Line {
            item.look.stroke?
        } else {
            item.look.fill?
        };
        let look = Look {
            radius: Some(SAMPLE_RADIUS),
            is_hollow: false,
            ..item.look
        };
        Some(Self { form, colour, look })
    }

    /// The marker of an amount.
    pub fn sized(colour: Color, radius: f64, look: Look) -> Self {
        Self {
            form: Form::Marker,
            colour,
            look: Look {
                radius: Some(radius),
                ..look
            },
        }
    }

    /// An item as it is drawn, with what its look leaves open taken from the style.
    fn likeness(item: &Item, style: &Style) -> Self {
        let form = Form::of(item);
        let (area, line) = match item.role {
            Role::Subject => (&style.area, &style.line),
            Role::Base => (&style.base, &style.base_line),
            Role::Obstacle => (&style.obstacle, &style.line),
        };
        let (fill, stroke, width) = match form {
            Form::Area => (area.fill.first().copied(), area.stroke, area.width),
            Form::Line => (None, line.stroke, line.width),
            Form::Marker => (
                Some(style.marker.fill),
                style.marker.stroke,
                style.marker.width,
            ),
        };
        let radius = Some(style.marker.radius.0);
        let usual = Look {
            fill,
            stroke: Some(stroke),
            width: Some(width.0),
            radius,
            ..Look::default()
        };
        let look = item.look.or(usual);
        let colour = if form == Form::Line {
            look.stroke
        } else {
            look.fill
        };
        Self {
            form,
            colour: colour.unwrap_or(Color::NONE),
            look,
        }
    }

    pub fn radius(self) -> f64 {
        self.look.radius.unwrap_or(SAMPLE_RADIUS)
    }

    /// Symbols shrink with the type, as on the map.
    pub fn zoomed(self, zoom: f64) -> Self {
        Self {
            look: Look {
                radius: Some(zoom * self.radius()),
                ..self.look
            },
            ..self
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
/// only some of them, those rules get entries of their own. A class without a text gets none.
pub(super) fn entries(classes: &[(String, Color)], drawn: &[Drawn]) -> Vec<Entry> {
    let plain_area = Symbol {
        form: Form::Area,
        colour: Color::NONE,
        look: Look::default(),
    };
    let usual = drawn.last().map_or(plain_area, |feature| feature.symbol);
    let mut entries = Vec::new();
    let mut of_rules: Vec<Entry> = Vec::new();
    for (class, (text, colour)) in classes.iter().cloned().enumerate() {
        let members = || drawn.iter().filter(|feature| feature.class == class);
        let Some(first) = members().next() else {
            entries.push((text, Symbol { colour, ..usual }));
            continue;
        };
        if members().all(|feature| feature.symbol.colour == first.symbol.colour) {
            entries.push((text, first.symbol));
            continue;
        }
        let plain = members().find(|feature| feature.rule.is_none());
        entries.extend(plain.map(|feature| (text, feature.symbol)));
        for feature in members() {
            let Some(rule) = feature.rule else { continue };
            if !of_rules
                .iter()
                .any(|(text, symbol)| text == rule && symbol.colour == feature.symbol.colour)
            {
                of_rules.push((rule.into(), feature.symbol));
            }
        }
    }
    entries.extend(of_rules);
    entries.retain(|(text, _)| !text.is_empty());
    entries
}

/// The entries that rules and layers ask for, each drawn like its first feature in view.
pub(super) fn asked_for(items: &[&mut Item], data: &[Datum], style: &Style) -> Vec<Entry> {
    let mut found: Vec<(usize, Entry)> = Vec::new();
    for item in items
        .iter()
        .filter(|item| !item.hidden && data[item.id].is_in_view)
    {
        if let Some((place, text)) = &data[item.id].entry
            && !found.iter().any(|(_, (known, _))| known == text)
        {
            found.push((*place, (text.clone(), Symbol::likeness(item, style))));
        }
    }
    found.sort_by_key(|(place, _)| *place);
    found.into_iter().map(|(_, entry)| entry).collect()
}
