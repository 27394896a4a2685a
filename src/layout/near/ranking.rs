//! Which names go first when there is no room for all: the lowest priorities, and among equals the smallest features.

use crate::geometry::path_length;
use crate::layout::context::Context;
use crate::layout::cost;

pub(in crate::layout) struct Ranking {
    /// The labels to be placed, highest first.
    pub order: Vec<usize>,
    /// For each label that is to be placed, the share of those that rank below it.
    standing: Vec<Option<f64>>,
    /// Those that had no room in a layout that is kept. They take free room, and move no other.
    had_no_room: Vec<bool>,
}

impl Ranking {
    pub fn new(context: &Context, mut order: Vec<usize>) -> Self {
        let mut sizes = vec![0.0; context.labels.len()];
        for map in context.maps {
            let unit = map.extent.size()[1];
            for (label, item) in map
                .items
                .iter()
                .filter_map(|item| Some((item.label?, item)))
            {
                // A line counts as the square that it could enclose.
                let side = item
                    .shape
                    .lines
                    .iter()
                    .map(|line| path_length(line))
                    .sum::<f64>()
                    / 4.0;
                sizes[label] += (item.area() + side * side) / (unit * unit);
            }
        }
        // Sizes that differ only by rounding are equal.
        let key = |&label: &usize| (context.labels[label].priority, sizes[label] as f32);
        order.sort_by(|a, b| {
            key(b)
                .0
                .total_cmp(&key(a).0)
                .then(key(b).1.total_cmp(&key(a).1))
        });
        let (mut standing, mut below) = (vec![None; sizes.len()], order.len());
        for equals in order.chunk_by(|a, b| key(a) == key(b)) {
            below -= equals.len();
            equals
                .iter()
                .for_each(|&label| standing[label] = Some(below as f64 / order.len() as f64));
        }
        Self {
            order,
            standing,
            had_no_room: context
                .kept
                .map(|kept| kept.had_no_room.clone())
                .unwrap_or_default(),
        }
    }

    /// `None` for a label that is not to be placed.
    pub fn standing(&self, label: usize) -> Option<f64> {
        self.standing[label]
    }

    /// The cost of leaving a label out.
    pub fn penalty(&self, label: usize) -> f64 {
        if self.had_no_room.get(label) == Some(&true) {
            return 0.8 * cost::MOVED[0];
        }
        let [least, most] = cost::LEFT_OUT;
        least + (most - least) * self.standing[label].unwrap_or(0.0).powi(2)
    }
}
