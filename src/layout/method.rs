//! What each placement does. The other steps ask for these traits, and not for a name.

use crate::figure::{Arrangement, Figure, Placement};
use crate::project::Map;

#[derive(Clone, Copy)]
pub(crate) struct Method {
    pub placement: Placement,
    /// Names stand in the picture, in or beside their features.
    pub names_inside: bool,
    /// Others stand there too, at the ends of short leaders.
    pub has_callouts: bool,
    /// Labels stand in rows and columns at the sides.
    pub has_sides: bool,
    /// Labels follow the outline of what is drawn.
    pub on_contour: bool,
}

impl Method {
    pub fn new(placement: Placement) -> Self {
        let plain = Self {
            placement,
            names_inside: false,
            has_callouts: false,
            has_sides: false,
            on_contour: false,
        };
        match placement {
            Placement::Boundary => Self {
                has_sides: true,
                ..plain
            },
            Placement::Inside => Self {
                names_inside: true,
                ..plain
            },
            Placement::Mixed => Self {
                names_inside: true,
                has_sides: true,
                ..plain
            },
            Placement::Near => Self {
                names_inside: true,
                has_callouts: true,
                ..plain
            },
            Placement::Contour => Self {
                on_contour: true,
                ..plain
            },
        }
    }

    /// The placement that a figure asks for, or its default.
    pub fn of(figure: &Figure, maps: &[Map]) -> Self {
        // Numerals are small enough to hug a drawing, or to stand on the features of a map.
        let is_free = figure.is_all_numerals()
            && figure.sides.is_empty()
            && figure.hold.is_empty()
            && figure.layout != Some(Arrangement::Between);
        Self::new(match figure.placement {
            Some(asked) => asked,
            None if is_free && maps.iter().all(|map| map.picture.is_none()) => Placement::Near,
            None if is_free => Placement::Contour,
            None => Placement::Boundary,
        })
    }

    /// Whether labels take room around the picture.
    pub fn has_margins(self) -> bool {
        self.has_sides || self.on_contour
    }

    pub fn has_leaders(self) -> bool {
        self.has_margins() || self.has_callouts
    }

    /// Whether one column of labels stands between two pictures.
    pub fn is_between(self, figure: &Figure, maps: &[Map]) -> bool {
        let is_usual = !self.has_callouts && !self.on_contour;
        let suits_a_column = maps.len() == 2 && figure.sides.is_empty() && is_usual;
        figure
            .layout
            .map_or(suits_a_column, |layout| layout == Arrangement::Between)
    }
}

/// How hard a search tries.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Effort {
    /// Enough to compare one figure with another.
    Glance,
    Full,
}

impl Effort {
    /// The share of its usual moves that a search makes.
    pub fn share(self) -> f64 {
        match self {
            Self::Glance => 0.08,
            Self::Full => 1.0,
        }
    }
}
