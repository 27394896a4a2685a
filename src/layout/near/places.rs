//! The places that a name may take at a point, a line or an area.

use super::candidate::{Candidate, Surroundings};
use super::feature::{Feature, Shape};
use super::{area_places, line, point};

impl Feature<'_> {
    /// Its places without a leader.
    pub fn candidates(&self, surroundings: &Surroundings) -> Vec<Candidate> {
        match &self.shape {
            _ if self.settings.is_empty() => Vec::new(),
            Shape::Point { .. } | Shape::Line(_) if let Some(site) = self.site => {
                point::candidates(self, site, self.marker().unwrap_or(1.5), surroundings)
            }
            &Shape::Point { at, radius } => point::candidates(self, at, radius, surroundings),
            Shape::Line(tracks) => line::candidates(self, tracks, surroundings),
            Shape::Area(area) => area_places::candidates(self, area, surroundings),
        }
    }
}
