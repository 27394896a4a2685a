//! The places of a name at the end of a leader: on rings around its site, in every direction.

use super::candidate::{Candidate, Surroundings, letters};
use super::feature::{Feature, Shape};
use crate::geometry::{
    Point, TurnedRect, Vec2, direction, distance, lerp, path_bends, path_length,
};
use crate::layout::cost;
use crate::layout::occupancy::Tie;
use crate::layout::sheet::Align;
use crate::solve::LeaderKind;
use crate::solve::route::Path;

/// The space between a leader's end and its name.
pub(super) const PAD: f64 = 2.2;
/// A leader starts at the rim of its marker, though no further than this from the middle.
const FURTHEST_START: f64 = 3.6;
/// A bend is as bad as this share of one in a leader to a side, which is much longer.
const BEND_SHARE: f64 = 0.1;

/// A name is taken for that of an area beneath it which is less than this many times its box.
const SMALL_NEIGHBOUR: f64 = 9.5;
/// No more than this share of it may lie on such areas.
const MOST_ON_SMALL_NEIGHBOURS: f64 = 0.36;
/// The weight of a callout on another area, where it covers next to nothing of that area.
const WEIGHT_ON_A_LARGE_AREA: f64 = 0.5;
/// The weight rises with the share that it covers, since it then looks more like that area's name.
const SOME_COVER_SLOPE: f64 = 3.0;
const MOST_FOR_SOME_COVER: f64 = 0.8;
/// From this share on it also hides the area, and the weight rises again.
const MUCH_COVER: f64 = 0.3;
const MUCH_COVER_SLOPE: f64 = 4.0;
const MOST_FOR_MUCH_COVER: f64 = 1.6;
/// A callout hides what its leader points to, where it lies on its own feature.
const WEIGHT_ON_ITS_FEATURE: f64 = 2.0;

/// Leaders of some lengths, in some number of directions.
pub(super) struct Rings {
    pub lengths: &'static [f64],
    pub directions: usize,
    /// The first direction, as a share of the step between two.
    pub offset: f64,
    pub is_far: bool,
}

/// Short leaders, long ones, and further ones between those. Long ones need finer directions to get past markers.
pub(super) const REACHES: [Rings; 5] = [
    Rings {
        lengths: &[10.0, 15.0, 21.0, 28.0, 37.0, 48.0],
        directions: 24,
        offset: 0.0,
        is_far: false,
    },
    Rings {
        lengths: &[56.0, 66.0, 78.0, 92.0, 108.0, 128.0, 152.0, 180.0],
        directions: 48,
        offset: 0.0,
        is_far: true,
    },
    Rings {
        lengths: &[18.0, 32.0, 43.0, 60.0, 85.0, 100.0, 118.0, 140.0, 166.0],
        directions: 48,
        offset: 0.5,
        is_far: true,
    },
    Rings {
        lengths: &[25.0, 40.0, 52.0, 72.0, 96.0, 114.0, 134.0, 158.0, 190.0],
        directions: 48,
        offset: 0.25,
        is_far: true,
    },
    Rings {
        lengths: &[13.0, 34.0, 46.0, 63.0, 81.0, 104.0, 123.0, 146.0, 174.0],
        directions: 48,
        offset: 0.75,
        is_far: true,
    },
];

pub(super) fn candidates(
    feature: &Feature,
    rings: &Rings,
    surroundings: &Surroundings,
) -> Vec<Candidate> {
    let spots = feature.spots();
    let kind = surroundings.leader.unwrap_or(LeaderKind::S);
    let settings = feature.callout_settings(rings.is_far);
    let mut found = Vec::new();
    if is_among_small_areas(feature, rings, surroundings) {
        return found;
    }
    for step in 0..rings.directions {
        let toward = direction(360.0 * (step as f64 + rings.offset) / rings.directions as f64);
        // In a long feature, a spot that lies toward the name shortens the leader.
        let gain = |at: Point| at[0] * toward[0] + at[1] * toward[1];
        let spots = spots
            .iter()
            .map(|spot| (0.6 * spot.penalty - gain(spot.at), spot));
        let Some((_, spot)) = spots.min_by(|a, b| a.0.total_cmp(&b.0)) else {
            continue;
        };
        for length in rings.lengths {
            let reach = length
                + feature
                    .marker()
                    .map_or(0.0, |radius| (radius - 2.0).max(0.0));
            let end = (Vec2(spot.at) + Vec2(toward) * reach).xy();
            let Some(path) = route(kind, spot.at, end) else {
                continue;
            };
            let Some((leader, cost)) = leader(feature, &path, surroundings) else {
                // What is in the way of a straight leader is in the way of every longer one.
                if kind == LeaderKind::S {
                    break;
                } else {
                    continue;
                }
            };
            let arrival = if path.len() > 2 {
                [toward[0].signum(), 0.0]
            } else {
                toward
            };
            let cost = cost + 0.3 * spot.penalty;
            for (index, setting) in settings.clone() {
                for (rect, align) in boxes_at(end, arrival, setting.block.size)
                    .take(if rings.is_far { 1 } else { 3 })
                {
                    let candidate = Candidate {
                        align,
                        ..Candidate::new(index, rect, spot.at, cost + setting.cost)
                    };
                    found.extend(with_leader(feature, candidate, leader, surroundings));
                }
            }
        }
    }
    found
}

/// Whether all within reach of an area's leaders is areas whose name its own would be taken for.
fn is_among_small_areas(feature: &Feature, rings: &Rings, surroundings: &Surroundings) -> bool {
    let Shape::Area(area) = &feature.shape else {
        return false;
    };
    let longest = rings.lengths[rings.lengths.len() - 1] + PAD;
    feature.callout_settings(rings.is_far).all(|(_, setting)| {
        let size = setting.block.size;
        let reach = TurnedRect::from(area.bounds.grown(longest)).grown(size);
        let is_small = |item: usize| surroundings.sizes[item] < small_neighbour(size);
        let taken = surroundings
            .occupancy
            .areas()
            .cover(&reach, is_small)
            .on_feature;
        (1.0 - taken) * reach.bounds().area() < size[0] * size[1] / 4.0
    })
}

/// The square pixels under which a name of this size is taken for an area's own.
fn small_neighbour([width, height]: [f64; 2]) -> f64 {
    // A numeral misleads as a short name does.
    SMALL_NEIGHBOUR * width.max(2.0 * height) * height
}

/// The corners of a leader whose last piece is level, or which is straight.
fn route(kind: LeaderKind, start: Point, end: Point) -> Option<Vec<Point>> {
    let run = end[0] - start[0];
    let rise = end[1] - start[1];
    let is_square = run.abs().min(rise.abs()) < 1e-6;
    let corners = match kind {
        _ if is_square => vec![],
        LeaderKind::S => vec![],
        LeaderKind::Pd => return None,
        _ if rise.abs() < 5.0 || run.abs() < 6.0 => return None,
        LeaderKind::Po => vec![[start[0], end[1]]],
        LeaderKind::Do if (run.abs() - rise.abs()).abs() < 1e-6 => vec![],
        LeaderKind::Do if run.abs() < rise.abs() + 3.0 => return None,
        LeaderKind::Do => vec![[start[0] + rise.abs().copysign(run), end[1]]],
        LeaderKind::Opo => vec![
            [start[0] + run / 2.0, start[1]],
            [start[0] + run / 2.0, end[1]],
        ],
    };
    Some([&[start], &corners[..], &[end]].concat())
}

/// The leader along `path` as it is drawn, with its cost, unless it would run through another's marker.
pub(super) fn leader(
    feature: &Feature,
    path: &[Point],
    surroundings: &Surroundings,
) -> Option<(Path, f64)> {
    let first = distance(path[0], path[1]);
    let rim = feature
        .marker()
        .map_or(0.0, |radius| radius.min(FURTHEST_START).min(first - 0.1));
    let drawn = Path::new(lerp(path[0], path[1], rim / first.max(1e-9)), &path[1..]);
    let weights = surroundings.style.cost;
    let length = path_length(&drawn);
    let cost = cost::CALLOUT
        + weights.length.0 * length * (1.0 + length / cost::LONG_CALLOUT / 2.0)
        + weights.bends.0 * BEND_SHARE * path_bends(path) as f64
        + surroundings
            .occupancy
            .callout_cost(&drawn, path[0], feature.item);
    cost.is_finite().then_some((drawn, cost))
}

/// Boxes that a leader meets at their end, or else in their top or bottom, when it arrives in the direction `toward`.
fn boxes_at(
    end: Point,
    toward: Point,
    size: [f64; 2],
) -> impl Iterator<Item = (TurnedRect, Align)> {
    let [x, y] = toward;
    let [width, height] = size;
    let at = |dx: f64, dy: f64| TurnedRect::upright([end[0] + dx, end[1] + dy], size);
    let align = if x > 0.0 { Align::Start } else { Align::End };
    let at_its_end = (x.abs() > 0.3).then(|| {
        (
            at(
                width / 2.0 * x.signum() + PAD * x,
                0.42 * height * y * y.abs(),
            ),
            align,
        )
    });
    let is_steep = |shift: f64| x.abs() < 0.55 && shift * x > -1e-6;
    let shifted = [
        (0.0, Align::Middle),
        (0.38, Align::Start),
        (-0.38, Align::End),
    ];
    let across = shifted.map(|(shift, align)| {
        is_steep(shift).then(|| (at(shift * width, (height / 2.0 + 0.4) * y.signum()), align))
    });
    at_its_end.into_iter().chain(across.into_iter().flatten())
}

fn reads_as_a_neighbours(
    feature: &Feature,
    candidate: &Candidate,
    surroundings: &Surroundings,
) -> bool {
    let small = small_neighbour(feature.settings[candidate.setting].block.size);
    let is_small = |item: usize| item != feature.item && surroundings.sizes[item] < small;
    surroundings
        .occupancy
        .areas()
        .cover(&letters(&candidate.rect), is_small)
        .on_feature
        > MOST_ON_SMALL_NEIGHBOURS
}

/// Gives a candidate its leader, unless markers or lines are in the way of its box.
pub(super) fn attached(
    feature: &Feature,
    mut candidate: Candidate,
    leader: Path,
    surroundings: &Surroundings,
) -> Option<Candidate> {
    candidate.tie = Tie::Leader;
    Some(Candidate {
        dot: Some(feature.kept_clear(surroundings)),
        leader: Some(Box::new(leader)),
        ..surroundings.judged(candidate, feature.item)?
    })
}

/// The same, and judges the areas beneath its box.
pub(super) fn with_leader(
    feature: &Feature,
    candidate: Candidate,
    leader: Path,
    surroundings: &Surroundings,
) -> Option<Candidate> {
    let mut candidate = attached(feature, candidate, leader, surroundings)?;
    if let Shape::Area(area) = &feature.shape {
        let cover = area.cover(&letters(&candidate.rect));
        // A name that lies on its area needs no leader to it.
        if cover.on_feature > 0.12 {
            return None;
        }
        if cover.others > MOST_ON_SMALL_NEIGHBOURS
            && reads_as_a_neighbours(feature, &candidate, surroundings)
        {
            return None;
        }
        // A name is taken for that of the area beneath all the sooner, the more of it it covers.
        let rect = candidate.rect;
        let areas = surroundings.occupancy.areas();
        let covered = areas
            .subject_at(rect.centre)
            .map_or(0.0, |size| 4.0 * rect.half[0] * rect.half[1] / size);
        let for_some = (SOME_COVER_SLOPE * covered).min(MOST_FOR_SOME_COVER);
        let for_much = (MUCH_COVER_SLOPE * (covered - MUCH_COVER)).clamp(0.0, MOST_FOR_MUCH_COVER);
        let weight = WEIGHT_ON_A_LARGE_AREA + for_some + for_much;
        let on_others = cover.others * weight + WEIGHT_ON_ITS_FEATURE * cover.on_feature;
        candidate.cost +=
            cost::CALLOUT_ON_OTHERS * on_others + 3.0 * cost::ON_BORDER * cover.borders;
    } else {
        candidate.cost += surroundings.border_cost(&candidate.rect);
    }
    if surroundings.occupancy.is_enlarged(candidate.rect.centre) {
        candidate.cost += cost::AMONG_THE_ENLARGED;
    }
    Some(candidate)
}
