//! Spots well inside a polygon.
//!
//! Horizontal chords are sampled, which finds the inside of even a thin, curved shape. The deepest sample is then
//! refined toward the pole of inaccessibility.

use super::{Raster, Spot};
use crate::geometry::{
    Point, Rect, chords, distance, distance_to_segment, edges, encloses, polygon_area, some_point,
};
use crate::input::Polygon;
use crate::scene::Item;

/// With less depth than this, what shows of an area is too thin to point at.
const LEAST_VISIBLE: f64 = 1.5;
/// An area is sampled along at least so many rows.
const FEWEST_ROWS: f64 = 5.0;
/// It has at most so many, and more where others cover it.
const MOST_ROWS: f64 = 15.0;
/// At this many pixels from any edge, a spot is plainly inside.
const AMPLE_DEPTH: f64 = 26.0;
/// A spot is offered down to this share of the best depth.
const FAIR_DEPTH: f64 = 0.5;
/// The cost of a spot on the very edge, per pixel of the best depth.
const SHALLOW_PENALTY: f64 = 5.0;
/// The cost of a pixel away from the middle. It keeps a leader from the tip of a long shape.
const ASTRAY_PENALTY: f64 = 0.9;

/// Indices into `areas`.
pub(crate) fn largest_first(areas: &[Polygon]) -> Vec<usize> {
    let mut sized: Vec<(f64, usize)> = areas
        .iter()
        .map(|area| polygon_area(area))
        .zip(0..)
        .collect();
    sized.sort_by(|a, b| b.0.total_cmp(&a.0));
    sized.into_iter().map(|(_, index)| index).collect()
}

/// A polygon, less those that are painted over it.
pub(crate) struct Interior<'a> {
    area: &'a Polygon,
    covers: Vec<&'a Polygon>,
    /// Short stretches of all outlines, with their bounds, so that far ones are passed over.
    stretches: Vec<(Rect, Vec<[Point; 2]>)>,
    /// Points inside, and how far each is from an edge. The deepest is first.
    pub samples: Vec<(Point, f64)>,
}

impl<'a> Interior<'a> {
    /// What shows of an item's polygon `piece`, or all of it if next to nothing does.
    pub fn of(items: &'a [Item], item: usize, piece: usize, raster: &Raster) -> Self {
        let polygon = |(item, piece): (usize, usize)| &items[item].shape.areas[piece];
        // What its own parts leave over is not what such a whole looks like.
        let covers = raster
            .covers(item, piece)
            .filter(|_| !items[item].is_made_of_parts);
        Self::new(polygon((item, piece)), covers.map(polygon).collect())
    }

    /// Whether it leaves out something that is painted over it.
    pub fn has_covers(&self) -> bool {
        !self.covers.is_empty()
    }

    fn new(area: &'a Polygon, covers: Vec<&'a Polygon>) -> Self {
        let outlines: Vec<[Point; 2]> = std::iter::once(area)
            .chain(covers.iter().copied())
            .flatten()
            .flat_map(|ring| edges(ring))
            .collect();
        let stretches = outlines
            .chunks(16)
            .map(|chunk| {
                (
                    Rect::around(chunk.iter().flatten().copied()),
                    chunk.to_vec(),
                )
            })
            .collect();
        let mut interior = Self {
            area,
            covers,
            stretches,
            samples: Vec::new(),
        };
        interior.sample();
        match interior.samples.first() {
            best if !interior.covers.is_empty()
                && best.is_none_or(|&(_, depth)| depth < LEAST_VISIBLE) =>
            {
                return Self::new(area, Vec::new());
            }
            Some(&best) => interior.samples.insert(0, interior.deepened(best)),
            None => interior.samples.push((some_point(area), 0.0)),
        }
        interior
    }

    fn sample(&mut self) {
        let bounds = Rect::around(self.area[0].iter().copied());
        let [width, height] = bounds.size();
        let rows = (height / 4.0)
            .clamp(FEWEST_ROWS, MOST_ROWS + self.covers.len().min(15) as f64)
            .round();
        let step = (width / rows).max(5.0);
        for row in 0..rows as usize {
            let y = bounds.min[1] + height * (row as f64 + 0.5) / rows;
            for [from, to] in chords(self.area, y).into_iter().take(40) {
                let count = ((to - from) / step).round().max(1.0);
                let points =
                    (0..count as usize).map(|k| [from + (to - from) * (k as f64 + 0.5) / count, y]);
                let found: Vec<_> = points
                    .filter(|&p| !self.is_covered(p))
                    .map(|p| (p, self.depth(p)))
                    .collect();
                self.samples.extend(found);
            }
        }
        self.samples.sort_by(|a, b| b.1.total_cmp(&a.1));
    }

    fn is_covered(&self, p: Point) -> bool {
        self.covers.iter().any(|cover| encloses(cover, p))
    }

    fn depth(&self, p: Point) -> f64 {
        self.stretches
            .iter()
            .fold(f64::INFINITY, |depth, (bounds, stretch)| {
                let near = stretch.iter().filter(|_| bounds.grown(depth).contains(p));
                near.map(|&[a, b]| distance_to_segment(p, a, b))
                    .fold(depth, f64::min)
            })
    }

    /// Climbs by steps shorter than the depth, which cannot leave the polygon.
    fn deepened(&self, mut best: (Point, f64)) -> (Point, f64) {
        for share in [0.6, 0.4, 0.25, 0.12] {
            for [x, y] in [
                [1.0, 0.0],
                [-1.0, 0.0],
                [0.0, 1.0],
                [0.0, -1.0],
                [0.7, 0.7],
                [-0.7, 0.7],
                [0.7, -0.7],
                [-0.7, -0.7],
            ] {
                let p = [
                    best.0[0] + x * share * best.1,
                    best.0[1] + y * share * best.1,
                ];
                let depth = self.depth(p);
                if depth > best.1 {
                    best = (p, depth);
                }
            }
        }
        best
    }

    /// The middle of the bulk, which need not be inside.
    pub fn centre(&self) -> Point {
        let weight = |depth: f64| depth * depth + 1e-9;
        let total: f64 = self.samples.iter().map(|&(_, depth)| weight(depth)).sum();
        [0, 1].map(|k| {
            self.samples
                .iter()
                .map(|&(at, depth)| at[k] * weight(depth))
                .sum::<f64>()
                / total
        })
    }

    pub fn contains(&self, p: Point) -> bool {
        encloses(self.area, p) && !self.is_covered(p)
    }

    pub fn spots(&self, as_segment: bool) -> Vec<Spot> {
        let best = self.samples[0].1;
        let centre = self.centre();
        let ample = best.min(AMPLE_DEPTH + 0.25 * best);
        let fair = self
            .samples
            .iter()
            .filter(|&&(_, depth)| depth >= FAIR_DEPTH * ample);
        let spot = |&(at, depth): &(Point, f64)| {
            let shortfall = 1.0 - depth / best.max(1e-9);
            let astray = (distance(at, centre) - 0.5 * best).max(0.0);
            let penalty = (10.0 + SHALLOW_PENALTY * best) * shortfall.sqrt() * shortfall
                + ASTRAY_PENALTY * astray;
            Spot {
                at,
                to: None,
                slack: (0.3 * depth)
                    .min(depth - FAIR_DEPTH * ample + 0.2 * depth)
                    .min(8.0),
                penalty,
            }
        };
        let points = fair.map(spot);
        if as_segment {
            points
                .take(24)
                .map(|spot| self.chord_through(spot, ample))
                .collect()
        } else {
            points.collect()
        }
    }

    /// The stretch of the chord through a spot that keeps well inside.
    fn chord_through(&self, spot: Spot, ample: f64) -> Spot {
        let least = (0.45 * ample).min(9.0).min(self.depth(spot.at));
        let end = |direction: f64| {
            let mut x = spot.at[0];
            for _ in 0..60 {
                x += direction * (self.depth([x, spot.at[1]]) - least).max(0.0);
            }
            x
        };
        let from = end(-1.0);
        let to = end(1.0);
        Spot {
            at: [from, spot.at[1]],
            to: Some(to).filter(|to| to - from > 2.0),
            slack: spot.slack.min(0.3 * least),
            ..spot
        }
    }
}
