//! Which labels go first when there is no room for all: the lowest priorities, and among equals
//! the smallest features.

use super::cost;
use crate::geometry::path_length;
use crate::project::Map;
use crate::scene::Label;

pub(super) struct Ranking {
    /// The labels to be placed, highest first.
    pub order: Vec<usize>,
    /// For each label that is to be placed, the share of those that rank below it.
    standing: Vec<Option<f64>>,
    /// Those that had no room in a layout that is kept. They take free room, and move no other.
    pub had_no_room: Vec<bool>,
    /// The factor on the cost of leaving any out.
    weight: f64,
}

impl Ranking {
    pub fn new(maps: &[Map], labels: &[Label], mut order: Vec<usize>) -> Self {
        let mut sizes = vec![0.0; labels.len()];
        for map in maps {
            let unit = map.extent.size()[1];
            for item in &map.items {
                let Some(label) = item.label else { continue };
                // A line counts as the square that it could enclose.
                let length: f64 = item.shape.lines.iter().map(|line| path_length(line)).sum();
                let side = length / 4.0;
                // An area that is enlarged is no more important for that.
                let inset = item.inset.map(|inset| &map.insets[inset]);
                let zoom = inset.and_then(|inset| Some(inset.frame.area() / inset.locator?.area()));
                sizes[label] += (item.area() + side * side) / (unit * unit) / zoom.unwrap_or(1.0);
            }
        }

        // Sizes that differ only by rounding are equal.
        let key = |&label: &usize| (labels[label].priority, sizes[label] as f32);
        order.sort_by(|a, b| {
            key(b)
                .0
                .total_cmp(&key(a).0)
                .then(key(b).1.total_cmp(&key(a).1))
        });
        let mut standing = vec![None; labels.len()];
        let mut below = order.len();
        for equals in order.chunk_by(|a, b| key(a) == key(b)) {
            below -= equals.len();
            for &label in equals {
                standing[label] = Some(below as f64 / order.len() as f64);
            }
        }
        Self {
            order,
            standing,
            had_no_room: Vec::new(),
            weight: if maps.iter().any(|map| map.painted.is_some()) {
                cost::LEFT_OUT_OF_A_PLOT
            } else {
                1.0
            },
        }
    }

    /// `None` for a label that is not to be placed.
    pub fn standing(&self, label: usize) -> Option<f64> {
        self.standing[label]
    }

    /// The cost of leaving a name out of the picture.
    pub fn penalty(&self, label: usize) -> f64 {
        if self.had_no_room.get(label) == Some(&true) {
            return 0.8 * cost::MOVED;
        }
        let [least, most] = cost::LEFT_OUT;
        self.weight * (least + (most - least) * self.standing[label].unwrap_or(0.0).powi(2))
    }
}

/// The `chosen` labels by priority, and else by their places. Searches take them in this
/// order, so that a feature which grows or shrinks a little does not reshuffle all labels.
pub(super) fn in_steady_order(chosen: &[usize], labels: &[Label]) -> Vec<usize> {
    let mut order = chosen.to_vec();
    order.sort_by(|&a, &b| {
        labels[b]
            .priority
            .total_cmp(&labels[a].priority)
            .then(a.cmp(&b))
    });
    order
}
