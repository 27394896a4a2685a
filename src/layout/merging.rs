//! Leaders that run so close together that they read as one.

use super::sheet::Pane;
use crate::geometry::{Point, Rect, Vec2, distance, lerp, pieces};

/// Leaders that run nearer than this many px read as one.
pub(super) const MERGING_GAP: f64 = 1.8;
/// They must do so for more than this many px.
pub(super) const MERGING_LENGTH: f64 = 11.0;

pub(super) fn read_as_one(a: &[Point], b: &[Point]) -> bool {
    let runs = pieces(a).flat_map(|p| pieces(b).map(move |q| alongside(p, q, MERGING_GAP).0));
    runs.sum::<f64>() > MERGING_LENGTH
}

/// Whether the leaders of two labels read as one anywhere in a picture.
pub(super) fn has_merged_leaders(pane: &Pane) -> bool {
    pane.leaders.iter().enumerate().any(|(index, leader)| {
        let around = Rect::around(leader.path.iter().copied()).grown(MERGING_GAP);
        pane.leaders[..index].iter().any(|other| {
            other.label != leader.label
                && around.meets(Rect::around(other.path.iter().copied()))
                && read_as_one(&leader.path, &other.path)
        })
    })
}

/// How far `p` runs within `gap` of `q`, and how far from it on average.
pub(super) fn alongside(p: [Point; 2], [from, to]: [Point; 2], gap: f64) -> (f64, f64) {
    let length = distance(from, to);
    if length == 0.0 {
        return (0.0, gap);
    }
    let [cos, sin] = ((Vec2(to) - from) / length).xy();
    let local = p.map(|[x, y]| {
        [
            (x - from[0]) * cos + (y - from[1]) * sin,
            (y - from[1]) * cos - (x - from[0]) * sin,
        ]
    });
    let band = Rect {
        min: [-gap / 2.0, -gap],
        max: [length + gap / 2.0, gap],
    };
    band.clip(local).map_or((0.0, gap), |[enter, leave]| {
        let ends = [enter, leave].map(|t| lerp(local[0], local[1], t));
        (
            distance(ends[0], ends[1]),
            (ends[0][1].abs() + ends[1][1].abs()) / 2.0,
        )
    })
}
