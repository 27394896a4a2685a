//! How the pictures moved from one image to the next, so that a difference shows what else changed.

use super::changes::matched_sites;
use super::snapshot::Snapshot;
use crate::geometry::{Point, Vec2, distance};

/// Sites tell how a picture moved if there are so many. Else its box does.
const FEWEST_SITES: usize = 3;
/// A scale this near to 1 is rounding.
const SAME_SCALE: f64 = 2e-4;

/// From the pixels of the old image to those of the new: a factor, and then an offset.
#[derive(Clone, Copy, PartialEq)]
pub(super) struct Motion {
    scale: f64,
    offset: Point,
}

impl Motion {
    fn shift(offset: Point) -> Self {
        Self { scale: 1.0, offset }
    }

    pub fn forward(self, p: Point) -> Point {
        (Vec2(p) * self.scale + self.offset).xy()
    }

    pub fn backward(self, p: Point) -> Point {
        ((Vec2(p) - self.offset) / self.scale).xy()
    }

    /// Whether it takes each pixel to a pixel.
    pub fn is_whole(self) -> bool {
        self.scale == 1.0 && self.offset.iter().all(|v| (v - v.round()).abs() < 0.02)
    }
}

/// The ways in which parts of the image may have moved.
pub(super) fn motions(old: &Snapshot, new: &Snapshot) -> Vec<Motion> {
    // What stands in the middle or at the far edge of a canvas moves as that grows.
    let growth = (Vec2(new.raster.size.map(f64::from)) - old.raster.size.map(f64::from)).xy();
    let mut motions = Vec::new();
    for share in [[0.5, 0.0], [0.0, 1.0], [0.5, 1.0], [1.0, 1.0]] {
        motions.push(Motion::shift((Vec2(growth) * share).xy()));
    }

    if let Some((before, after)) = old.layout.as_ref().zip(new.layout.as_ref()) {
        let in_pixels = |snapshot: &Snapshot, p: Point| {
            (Vec2(p) * f64::from(snapshot.raster.size[0]) / snapshot.size()[0]).xy()
        };
        let sites = matched_sites(old, new);
        for (index, panels) in before.panels.iter().zip(&after.panels).enumerate() {
            let of_panel = sites.iter().filter(|(panel, _)| *panel == index);
            let of_sites: Vec<[Point; 2]> = of_panel.map(|(_, pair)| *pair).collect();
            let boxes = [panels.0, panels.1].map(|panel| panel.picture.unwrap_or(panel.frame));
            let of_box = vec![
                boxes.map(|[x, y, ..]| [x, y]),
                boxes.map(|[x, y, width, height]| [x + width, y + height]),
            ];
            let has_sites = of_sites.len() >= FEWEST_SITES;
            for pairs in [of_box].into_iter().chain(has_sites.then_some(of_sites)) {
                let pairs: Vec<[Point; 2]> = pairs
                    .iter()
                    .map(|&[from, to]| [in_pixels(old, from), in_pixels(new, to)])
                    .collect();
                motions.extend(fitted(&pairs));
            }
        }
    }

    let mut distinct = Vec::new();
    for motion in motions {
        let is_still = motion.is_whole() && motion.offset.iter().all(|v| v.abs() < 0.5);
        if !is_still && !distinct.contains(&motion) {
            distinct.push(motion);
        }
    }
    distinct
}

/// The motion that most of these pairs of positions share. Medians pass over those that moved alone.
fn fitted(pairs: &[[Point; 2]]) -> Option<Motion> {
    let (first, second) = pairs.split_at(pairs.len() / 2);
    let ratios = first
        .iter()
        .zip(second)
        .map(|(a, b)| distance(a[1], b[1]) / distance(a[0], b[0]));
    let scale = median(ratios).filter(|&scale| scale > 0.0)?;
    let scale = if (scale - 1.0).abs() < SAME_SCALE {
        1.0
    } else {
        scale
    };
    let along = |axis: usize| median(pairs.iter().map(|[from, to]| to[axis] - scale * from[axis]));
    Some(Motion {
        scale,
        offset: [along(0)?, along(1)?],
    })
}

fn median(values: impl Iterator<Item = f64>) -> Option<f64> {
    let mut values: Vec<f64> = values.filter(|value| value.is_finite()).collect();
    values.sort_unstable_by(f64::total_cmp);
    values.get(values.len() / 2).copied()
}
