//! How far the blank paper reaches into a picture from its left or its right.

use crate::geometry::{Point, Rect, edges, lerp, pieces};
use crate::project::Map;
use crate::solve::Side;

const ROWS: usize = 160;

/// All lengths are shares of the picture's height, so they hold at any size.
pub(super) struct Hollows {
    /// From the top down.
    depths: Vec<f64>,
    slope: f64,
    /// The depth of the picture's middle.
    deepest: f64,
}

impl Hollows {
    /// The depth changes by no more than `slope` times the way down, which rounds off narrow gaps.
    pub fn of(map: &Map, side: Side, slope: f64) -> Self {
        let Rect { min, max } = map.extent;
        let height = map.extent.size()[1];
        let row_of = |y: f64| (((y - min[1]) / height * ROWS as f64) as usize).min(ROWS - 1);
        let deepest = if map.cut || map.whole {
            0.0
        } else {
            map.aspect() / 2.0
        };
        let mut depths = vec![deepest; ROWS];

        // Each line of the picture limits its rows, and their neighbours, since a label is high.
        let mut nearest = depths.clone();
        for [from, to] in lines(map) {
            let steps = row_of(from[1]).abs_diff(row_of(to[1]));
            for step in 0..=steps {
                let [x, y] = lerp(from, to, step as f64 / steps.max(1) as f64);
                let depth = if side == Side::Left {
                    x - min[0]
                } else {
                    max[0] - x
                } / height;
                nearest[row_of(y)] = nearest[row_of(y)].min(depth.max(0.0));
            }
        }
        for (row, depth) in depths.iter_mut().enumerate() {
            *depth = nearest
                .iter()
                .take(row + 3)
                .skip(row.saturating_sub(2))
                .fold(*depth, |least, &other| least.min(other));
        }

        let step = slope / ROWS as f64;
        for row in 1..ROWS {
            depths[row] = depths[row].min(depths[row - 1] + step);
        }
        for row in (1..ROWS).rev() {
            depths[row - 1] = depths[row - 1].min(depths[row] + step);
        }
        Self {
            depths,
            slope,
            deepest: map.aspect() / 2.0,
        }
    }

    /// The depth at a level from 0 to 1, or above or below the picture.
    pub fn at(&self, level: f64) -> f64 {
        let row = ((level * ROWS as f64) as usize).min(ROWS - 1);
        let beyond = (-level).max(level - 1.0).max(0.0);
        (self.depths[row] + self.slope * beyond).min(self.deepest)
    }

    pub fn depths(&self) -> &[f64] {
        &self.depths
    }
}

fn lines(map: &Map) -> Vec<[Point; 2]> {
    let mut lines: Vec<[Point; 2]> = map
        .ink
        .outlines
        .iter()
        .flat_map(|ring| edges(ring))
        .collect();
    for item in &map.items {
        lines.extend(item.shape.areas.iter().flat_map(|area| edges(&area[0])));
        lines.extend(item.shape.lines.iter().flat_map(|line| pieces(line)));
        lines.extend(item.shape.points.iter().map(|&point| [point; 2]));
    }
    for inset in &map.insets {
        lines.extend(edges(&inset.frame.corners()));
    }
    lines
}
