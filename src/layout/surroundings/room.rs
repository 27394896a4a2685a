//! What is still free on a finished pane.

use crate::geometry::{Point, Rect, TurnedRect, pieces};
use crate::layout::sheet::Pane;
use crate::scene::Role;
use crate::style::Style;

/// In px: what other words keep from a label, lest they read as part of it, and from anything else.
const FROM_LABELS: [f64; 2] = [5.0, 2.5];
const FROM_OTHERS: f64 = 2.0;

pub(super) struct Room {
    /// Each with its upright bounds.
    boxes: Vec<(Rect, TurnedRect)>,
    lines: Vec<(Rect, Vec<Point>)>,
}

impl Room {
    pub fn left_by(pane: &Pane, style: &Style) -> Self {
        let mut room = Self {
            boxes: Vec::new(),
            lines: Vec::new(),
        };
        for text in &pane.texts {
            // A curved name strays from its box by up to its height.
            let bulge = if text.curve.is_some() {
                text.rect.size()[1]
            } else {
                0.0
            };
            room.take(
                text.turned()
                    .grown([FROM_LABELS[0], FROM_LABELS[1] + bulge]),
            );
        }
        let insets = pane.map.insets.iter().map(|inset| inset.frame);
        for rect in pane
            .furniture
            .iter()
            .map(|furniture| furniture.bounds)
            .chain(insets)
        {
            room.take(rect.grown(FROM_OTHERS).into());
        }

        let mut lines: Vec<Vec<Point>> = pane
            .leaders
            .iter()
            .map(|leader| leader.path.clone())
            .collect();
        for inset in &pane.map.insets {
            lines.extend(inset.links().into_iter().map(Vec::from));
        }
        for item in pane
            .map
            .items
            .iter()
            .filter(|item| item.role != Role::Base && !item.hidden)
        {
            let radius = item.look.radius.unwrap_or(style.marker.radius.0) + FROM_OTHERS;
            for &at in &item.shape.points {
                room.take(TurnedRect::upright(at, [2.0 * radius; 2]));
            }
            lines.extend(item.shape.lines.iter().cloned());
        }
        room.lines = lines
            .into_iter()
            .map(|line| (Rect::around(line.iter().copied()), line))
            .collect();
        room
    }

    pub fn take(&mut self, rect: TurnedRect) {
        self.boxes.push((rect.bounds(), rect));
    }

    pub fn is_free(&self, rect: &TurnedRect) -> bool {
        let bounds = rect.bounds();
        let is_covered = self
            .boxes
            .iter()
            .any(|(near, taken)| near.meets(bounds) && taken.overlaps(rect));
        let mut near_lines = self.lines.iter().filter(|(near, _)| near.meets(bounds));
        !is_covered && !near_lines.any(|(_, line)| pieces(line).any(|piece| rect.touches(piece)))
    }
}
