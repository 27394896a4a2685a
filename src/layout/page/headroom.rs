//! Room above and below two pictures, for the columns of labels beside them.

use super::{COLUMNS, FILL_OF_ONE, Page};
use crate::geometry::Rect;
use crate::layout::frame::Frame;
use crate::solve::Side;

/// Pictures shrink to this share at most, to give the columns room past their ends.
const SHORTEST_SHARE: f64 = 0.8;

impl Page<'_> {
    /// Frames `length` high for two pictures of up to `height`, whose labels crowd at the top or the bottom. With room to
    /// fan out past that end, they need not all be pushed toward the other.
    pub(super) fn with_headroom(
        &self,
        labels: &[usize],
        height: f64,
        length: f64,
    ) -> Option<Vec<Frame>> {
        if !self.is_abreast() || !self.context.has_outer_sides() {
            return None;
        }
        let context = self.context;
        let mut shares = vec![Vec::new(); self.context.labels.len()];
        for (map, item) in context
            .maps
            .iter()
            .flat_map(|map| map.items.iter().map(move |item| (map, item)))
        {
            let share =
                (item.shape.bounds().centre()[1] - map.extent.min[1]) / map.extent.size()[1];
            if let Some(label) = item.label {
                shares[label].push(share);
            }
        }
        // How far a column reaches past the top, when its labels are as near to their levels as can be.
        let past_an_end = |height: f64, outer: Option<usize>, is_top: bool| {
            let level = |label: usize| {
                shares[label]
                    .iter()
                    .map(|&share| if is_top { share } else { 1.0 - share })
                    .sum::<f64>()
                    / shares[label].len() as f64
            };
            let at_the_end = labels
                .iter()
                .filter(|&&label| context.outside_of(label) == outer);
            let mut rows: Vec<[f64; 2]> = at_the_end
                .map(|&label| {
                    [
                        height * level(label),
                        self.share_filled(&[label], outer, &[Side::Left], [1.0; 2]),
                    ]
                })
                .collect();
            rows.sort_by(|a, b| a[0].total_cmp(&b[0]));
            let mut levels = 0.0;
            let mut needed = 0.0;
            let mut most = 0.0_f64;
            for (count, [level, room]) in (1..).zip(rows) {
                levels += level;
                needed += room;
                most = most.max(needed / 2.0 - levels / f64::from(count));
            }
            most
        };
        let ends = |height: f64| {
            [true, false].map(|is_top| {
                COLUMNS
                    .into_iter()
                    .map(|outer| past_an_end(height, outer, is_top))
                    .fold(0.0, f64::max)
            })
        };
        let fitted = (0..4).fold(height, |so_far, _| {
            (length - ends(so_far).iter().sum::<f64>()).clamp(SHORTEST_SHARE * height, height)
        });
        let [top, bottom] = ends(fitted);
        if top + bottom < 1.0 {
            return None;
        }
        let length = length.min(
            (fitted + top + bottom).max(self.load(labels, &[Side::Left], [1.0; 2]) / FILL_OF_ONE),
        );
        let mut frames = self.frames(fitted, &[Side::Left], [0.0, length]);
        for Frame { size, picture } in &mut frames {
            *picture = Rect::new(
                [
                    picture.min[0],
                    ((size[1] - picture.size()[1]) * top / (top + bottom)).floor(),
                ],
                picture.size(),
            );
        }
        Some(frames)
    }
}
