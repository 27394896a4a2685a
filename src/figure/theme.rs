//! How the values of features become colours and sizes, in one picture or in small multiples.

use super::{Arrangement, Entries, Figure, Layer, List};

/// The options of a figure or of a layer that show its data.
#[derive(Clone, Default, PartialEq)]
pub(crate) struct Theme {
    /// Small multiples may have several, which share their classes.
    pub fills: Vec<String>,
    pub radius: Option<String>,
    pub classes: Option<List>,
    pub ramp: Option<List>,
    pub categories: Option<Entries>,
    pub title: Option<String>,
    pub format: Option<String>,
    pub words: Option<Entries>,
}

impl Theme {
    pub fn keys(&self) -> impl Iterator<Item = &String> {
        self.fills.iter().chain(&self.radius)
    }

    /// Whether it asks for nothing that another does not have, so that both can share one legend.
    pub fn is_served_by(&self, other: &Self) -> bool {
        let bare = Self {
            fills: other.fills.clone(),
            radius: other.radius.clone(),
            ..Self::default()
        };
        self == other || *self == bare
    }
}

/// One picture of small multiples.
#[derive(Clone, Debug)]
pub(crate) struct Facet {
    /// The property that colours it, where each has another.
    pub fill: Option<String>,
    /// What its features have for `facet`.
    pub value: Option<String>,
}

impl Figure {
    pub(crate) fn theme(&self) -> Theme {
        Theme {
            fills: self.fill.clone(),
            radius: self.radius.clone(),
            classes: self.classes.clone(),
            ramp: self.ramp.clone(),
            categories: self.categories.clone(),
            title: self.legend.clone(),
            format: self.legend_format.clone(),
            words: self.legend_words.clone(),
        }
    }

    /// Whether the figure or one of its layers shows values by colours or sizes.
    pub(crate) fn shows_data(&self) -> bool {
        !self.fill.is_empty()
            || self.has_radius()
            || self.layers.iter().any(|layer| layer.fill.is_some())
    }

    pub(crate) fn has_radius(&self) -> bool {
        self.radius.is_some() || self.layers.iter().any(|layer| layer.radius.is_some())
    }

    /// As a series, with a picture of its input for each facet, if there are any.
    pub(crate) fn in_facets(&self, facets: &[Facet]) -> Self {
        let ([input], [_, ..]) = (&self.input[..], facets) else {
            return self.clone();
        };
        let caption = |facet: &Facet| {
            let fill = facet.fill.as_ref().map(|key| key.replace('_', " "));
            fill.into_iter()
                .chain(facet.value.clone())
                .collect::<Vec<_>>()
                .join(", ")
        };
        let mut figure = self.clone();
        figure.input = vec![input.clone(); facets.len()];
        figure.layout = self
            .layout
            .or((facets.len() > 1).then_some(Arrangement::Series));
        if self.caption.is_empty() {
            figure.caption = facets.iter().map(caption).collect();
        }
        figure.facets = facets.into();
        figure
    }
}

impl Layer {
    pub(crate) fn theme(&self) -> Theme {
        Theme {
            fills: self.fill.iter().cloned().collect(),
            radius: self.radius.clone(),
            classes: self.classes.clone(),
            ramp: self.ramp.clone(),
            categories: self.categories.clone(),
            title: self.legend.clone(),
            format: self.legend_format.clone(),
            words: self.legend_words.clone(),
        }
    }
}
