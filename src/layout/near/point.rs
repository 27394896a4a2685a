//! The places of a name around a point.

use super::candidate::{Candidate, Surroundings};
use super::feature::Feature;
use crate::geometry::{Point, TurnedRect, Vec2, distance};
use crate::layout::cost;
use crate::layout::occupancy::{MARKER_MARGIN, Tie};
use crate::layout::sheet::Align;

/// The direction of the box, its shift along the marker in box sizes, and how little it is liked (after Imhof 1975).
const AROUND: [(Point, Point, f64); 18] = [
    ([1.0, 0.0], [0.0, -0.3], 0.0),
    ([1.0, 0.0], [0.0, 0.0], 0.04),
    ([1.0, -1.0], [0.0, 0.0], 0.12),
    ([1.0, 0.0], [0.0, 0.3], 0.16),
    ([1.0, 1.0], [0.0, 0.0], 0.3),
    ([-1.0, 0.0], [0.0, -0.3], 0.28),
    ([-1.0, 0.0], [0.0, 0.0], 0.3),
    ([-1.0, -1.0], [0.0, 0.0], 0.38),
    ([-1.0, 0.0], [0.0, 0.3], 0.4),
    ([-1.0, 1.0], [0.0, 0.0], 0.52),
    ([0.0, -1.0], [0.0, 0.0], 0.45),
    ([0.0, -1.0], [0.35, 0.0], 0.5),
    ([0.0, -1.0], [-0.35, 0.0], 0.6),
    ([0.0, 1.0], [0.0, 0.0], 0.55),
    ([0.0, 1.0], [0.35, 0.0], 0.65),
    ([0.0, 1.0], [-0.35, 0.0], 0.7),
    ([0.0, -1.0], [0.18, 0.0], 0.7),
    ([0.0, 1.0], [-0.18, 0.0], 0.8),
];

/// How little a coastal town's name is liked on the land.
const INLAND: f64 = 0.7;

/// How little a name is liked on another side than it would like.
const ASTRAY: f64 = 2.5;
/// The shifts of a name that stands on its point, in box sizes.
const ON_THE_POINT: [Point; 5] = [
    [0.0, 0.0],
    [0.0, -0.3],
    [0.0, 0.3],
    [0.25, 0.0],
    [-0.25, 0.0],
];

pub(super) fn candidates(
    feature: &Feature,
    at: Point,
    radius: f64,
    surroundings: &Surroundings,
) -> Vec<Candidate> {
    // The name of a town on the coast belongs on the water (Imhof 1975).
    let land = |rect: &TurnedRect| {
        let cover = surroundings.occupancy.areas().cover(rect, |_| false);
        cover.base + cover.others
    };
    let shore = TurnedRect::upright(at, [2.0 * radius + 4.0; 2]);
    let is_coastal = surroundings.occupancy.map.has_sea && (0.1..0.9).contains(&land(&shore));
    // A name may have a side that it would like, or like to stand on its point.
    let toward = surroundings.occupancy.map.items[feature.item].toward;
    let as_wished = |candidate: Candidate| {
        let Some(toward) = toward else {
            return candidate;
        };
        let offset = candidate.rect.centre;
        let offset = [offset[0] - at[0], offset[1] - at[1]];
        let astray = match toward {
            [0.0, 0.0] => distance(offset, toward) / candidate.rect.half[1] / 2.0,
            _ => distance((Vec2(offset) / distance(offset, [0.0; 2])).xy(), toward),
        };
        Candidate {
            cost: feature.settings[candidate.setting].cost
                + ASTRAY * cost::WORST_POSITION * astray.min(1.0),
            ..candidate
        }
    };
    let size = feature
        .settings
        .first()
        .map(|setting| setting.block.size)
        .filter(|_| toward == Some([0.0; 2]));
    let on_it = |size: [f64; 2]| {
        ON_THE_POINT.map(|shift| {
            Candidate::new(
                0,
                TurnedRect::upright((Vec2(shift) * size + at).xy(), size),
                at,
                0.0,
            )
        })
    };

    let mut found = Vec::new();
    for candidate in around(feature, at, radius)
        .chain(size.into_iter().flat_map(on_it))
        .map(as_wished)
        .filter_map(|candidate| surroundings.judged(candidate, feature.item))
    {
        let inland = if is_coastal {
            INLAND * cost::WORST_POSITION * land(&candidate.rect)
        } else {
            0.0
        };
        found.push(Candidate {
            cost: candidate.cost + surroundings.border_cost(&candidate.rect) + inland,
            ..candidate
        });
    }
    found
}

/// The places around a disc, in each setting, before they are judged.
pub(super) fn around(feature: &Feature, at: Point, radius: f64) -> impl Iterator<Item = Candidate> {
    // A box has blank space above and below its letters, and none at their ends.
    let near = radius + MARKER_MARGIN + 0.2;
    let settings = feature
        .settings
        .iter()
        .enumerate()
        .filter(|(_, setting)| !setting.is_enlarged);
    settings.flat_map(move |(index, setting)| {
        AROUND.into_iter().map(move |(direction, shift, dislike)| {
            let is_diagonal = direction[0] != 0.0 && direction[1] != 0.0;
            let gap = if is_diagonal {
                [0.9 * near, 0.45 * near]
            } else {
                [near + 1.4, near]
            };
            let size = setting.block.size;
            let centre =
                (Vec2(at) + Vec2(direction) * (Vec2(gap) + Vec2(size) / 2.0) + Vec2(shift) * size)
                    .xy();
            let cost = setting.cost + cost::WORST_POSITION * dislike;
            Candidate {
                align: [Align::End, Align::Middle, Align::Start][(direction[0] + 1.0) as usize],
                dot: Some(radius + MARKER_MARGIN),
                tie: Tie::Beside(at),
                ..Candidate::new(index, TurnedRect::upright(centre, size), at, cost)
            }
        })
    })
}
