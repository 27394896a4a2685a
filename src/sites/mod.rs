//! Each feature to a point or a horizontal segment, with the other spots that would serve.

mod area;
mod line;
mod raster;
mod stacks;

pub(crate) use area::{Interior, largest_first};
pub(crate) use line::{Track, joined};
pub(crate) use raster::{Cover, Raster};
pub(crate) use stacks::{are_crowded, fan_out};

use crate::geometry::{Point, Rect, distance, polygon_area};
use crate::scene::{Item, Label};

/// A leader may start this far from a marker's centre, so that sites that coincide or line up can be told apart.
const NUDGES: [f64; 2] = [1.9, 3.8];
/// What a nudge costs, per pixel.
const NUDGE_PENALTY: f64 = 14.0;
/// A piece of a drawing's part is worth pointing at down to this share of the largest piece.
const FAIR_PIECE: f64 = 0.35;
/// Pieces with this share of the largest look as large.
const ALIKE: f64 = 0.8;
const MOST_SPOTS: usize = 56;
const MOST_PIECES: usize = 8;

/// A place where a leader can start.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Spot {
    pub at: Point,
    /// The x of a segment's other end.
    pub to: Option<f64>,
    /// How far the start may move and still be as good.
    pub slack: f64,
    /// How much worse it is than the best spot, in pixels of leader.
    pub penalty: f64,
}

impl Spot {
    pub fn point(at: Point, penalty: f64) -> Self {
        Self {
            at,
            to: None,
            slack: 0.6,
            penalty,
        }
    }

    pub fn extent(self) -> [Point; 2] {
        [self.at, [self.to.unwrap_or(self.at[0]), self.at[1]]]
    }

    /// The same segment, with its leader at the other end.
    pub fn reversed(self) -> Self {
        Self {
            at: self.extent()[1],
            to: self.to.map(|_| self.at[0]),
            ..self
        }
    }

    /// Shortened toward its midpoint, to `share` of its length.
    pub fn shortened(self, share: f64) -> Self {
        let [from, to] = self.extent().map(|end| end[0]);
        let middle = (from + to) / 2.0;
        let half = share * (to - from) / 2.0;
        let penalty = self.penalty + 0.6 * (1.0 - share) * (to - from).abs();
        Self {
            at: [middle - half, self.at[1]],
            to: self.to.map(|_| middle + half).filter(|_| half.abs() > 1.0),
            penalty,
            ..self
        }
    }
}

/// What one leader points at.
#[derive(Clone, Debug)]
pub(crate) struct Target {
    pub item: usize,
    pub label: usize,
    /// The feature's own position, if it is a point.
    pub marker: Option<Point>,
    /// The best first.
    pub spots: Vec<Spot>,
}

/// The targets of the items whose labels are `wanted`. The `raster` is asked for only if there are areas.
pub(crate) fn targets<'a>(
    items: &'a [Item],
    labels: &[Label],
    wanted: &[bool],
    raster: &dyn Fn() -> &'a Raster,
) -> Vec<Target> {
    let mut targets = Vec::new();
    for (index, item) in items.iter().enumerate() {
        let Some(label) = item.label.filter(|&label| wanted[label]) else {
            continue;
        };
        let mut add = |marker: Option<Point>, mut spots: Vec<Spot>| {
            spots.sort_by(|a, b| a.penalty.total_cmp(&b.penalty));
            // The best few, and an even choice of the rest.
            let step = spots.len().div_ceil(MOST_SPOTS);
            let mut rank = 0..;
            spots.retain(|_| rank.next().is_some_and(|rank| rank < 8 || rank % step == 0));
            targets.push(Target {
                item: index,
                label,
                marker,
                spots,
            });
        };
        let count = labels[label].leaders;
        let areas = largest_first(&item.shape.areas);
        let size = |piece: usize| polygon_area(&item.shape.areas[piece]);
        let spots_in =
            |&piece: &usize| Interior::of(items, index, piece, raster()).spots(item.as_segment);
        if let Some(at) = item.shape.site {
            add(
                item.shape.points.contains(&at).then_some(at),
                vec![Spot {
                    slack: 0.0,
                    ..Spot::point(at, 0.0)
                }],
            );
        } else if let Some(&largest) = areas.first() {
            let fair = areas
                .iter()
                .take(MOST_PIECES)
                .filter(|&&piece| size(piece) >= FAIR_PIECE * size(largest));
            if item.part.is_some() && count == 1 && size(largest) > 0.0 {
                add(None, fair.flat_map(spots_in).collect());
            } else if item.part.is_some()
                && areas
                    .get(count)
                    .is_some_and(|&next| size(next) > ALIKE * size(largest))
            {
                // No pieces are the largest, so each leader chooses from a share of them, dealt from the top down.
                let mut alike: Vec<usize> =
                    areas.iter().copied().take(count * MOST_PIECES).collect();
                alike.retain(|&piece| size(piece) > ALIKE * size(largest));
                alike.sort_by(|&a, &b| {
                    item.shape.areas[a][0][0][1].total_cmp(&item.shape.areas[b][0][0][1])
                });
                for first in 0..count {
                    add(
                        None,
                        alike[first..]
                            .iter()
                            .step_by(count)
                            .flat_map(spots_in)
                            .collect(),
                    );
                }
            } else {
                for piece in areas.iter().take(count) {
                    add(None, spots_in(piece));
                }
            }
        } else if !item.shape.lines.is_empty() {
            let tracks = joined(&item.shape.lines);
            let fair = tracks
                .iter()
                .take(MOST_PIECES)
                .filter(|track| track.length() >= FAIR_PIECE * tracks[0].length());
            if item.part.is_some() && count == 1 {
                add(
                    None,
                    fair.flat_map(|track| track.spots(item.as_segment))
                        .collect(),
                );
            } else {
                for track in tracks.iter().take(count) {
                    add(None, track.spots(item.as_segment));
                }
            }
        } else {
            for at in central_first(&item.shape.points).into_iter().take(count) {
                add(Some(at), around_marker(at));
            }
        }
    }
    targets
}

pub(crate) fn central_first(points: &[Point]) -> Vec<Point> {
    let centre = Rect::around(points.iter().copied()).centre();
    let mut points = points.to_vec();
    points.sort_by(|&a, &b| distance(a, centre).total_cmp(&distance(b, centre)));
    points
}

fn around_marker(at: Point) -> Vec<Spot> {
    let diagonal = std::f64::consts::FRAC_1_SQRT_2;
    let directions = [
        [1.0, 0.0],
        [0.0, 1.0],
        [diagonal, diagonal],
        [diagonal, -diagonal],
    ];
    let offsets = NUDGES
        .iter()
        .flat_map(|&nudge| [nudge, -nudge])
        .flat_map(|by| directions.map(|[x, y]| (by, [by * x, by * y])));
    let nudged = offsets.map(|(by, [x, y])| Spot {
        slack: 0.0,
        ..Spot::point([at[0] + x, at[1] + y], NUDGE_PENALTY * by.abs())
    });
    std::iter::once(Spot {
        slack: 1.0,
        ..Spot::point(at, 0.0)
    })
    .chain(nudged)
    .collect()
}
