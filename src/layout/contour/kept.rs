//! The place that a unit had in an earlier layout, as a position on today's outline.

use super::callout::{Instance, Position, Unit, row_height};
use crate::geometry::{Rect, distance};
use crate::layout::sheet::Align;

impl Instance<'_> {
    /// `None` where none of its labels is in that layout.
    pub fn kept(&self, unit: &Unit, panel: usize) -> Option<(Position, Rect, Align)> {
        let earlier = |row: usize| {
            self.context
                .kept_labels(unit.labels[row])
                .iter()
                .find(|earlier| earlier.panel == panel)
        };
        let level = |row: usize| earlier(row).map_or(f64::MAX, |earlier| earlier.rect.centre()[1]);
        let mut rows: Vec<usize> = (0..unit.labels.len()).collect();
        rows.sort_by(|&a, &b| level(a).total_cmp(&level(b)));
        let first = earlier(rows[0])?;
        let heights = rows
            .iter()
            .map(|&row| row_height(self.context, unit.labels[row]));
        let bottom = level(rows[0]) - heights.clone().next()? / 2.0 + heights.sum::<f64>();
        let (across, align) = first.resized(unit.size);
        let rect = Rect::new([across.min[0], bottom - unit.size[1]], unit.size);

        let end = *first.leaders[0].path.last()?;
        let ports = &self.outline.ports;
        let is_facing = |&port: &usize| {
            align != Align::Middle || (ports[port].normal[1] < 0.0) == (end[1] > rect.centre()[1])
        };
        let port = (0..ports.len())
            .filter(is_facing)
            .min_by(|&a, &b| distance(ports[a].at, end).total_cmp(&distance(ports[b].at, end)))?;
        let mut spots = Vec::new();
        for &(_, target) in &unit.targets {
            let target = &self.picture.targets[target];
            let spot = self
                .picture
                .kept_spots(self.context, panel, target)
                .find(|spot| !spots.contains(spot));
            spots.push(spot.unwrap_or(target.spots[0]));
        }
        Some((Position { port, rows, spots }, rect, align))
    }
}
