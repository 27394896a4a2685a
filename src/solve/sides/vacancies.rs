//! Slots that must stay empty near the corners, for po leaders from points.
//!
//! The slots nearest a corner cannot all be reached without crossings, whichever sites take them. The program for two
//! adjacent sides says how many of the k nearest must stay empty, for each k. Corners that share no slot add up: all
//! four with half of each side, or two opposite ones with whole sides. O(n^2) for each slot and vacancy.

use super::adjacent::Corner;
use crate::solve::outline::Outline;
use crate::solve::{LeaderKind, Problem, Side};

/// Past this many sites and slots, the vacancies are not worth their time.
const MOST_ITEMS: usize = 1200;

/// Sets of slots. Every labeling leaves a different slot empty for each set.
pub(super) fn vacancies(problem: &Problem, outline: &Outline) -> Vec<Vec<usize>> {
    let suits = problem.leader == LeaderKind::Po
        && outline.single()
        && !outline.segments
        && !outline.tangled;
    if !suits || problem.sites.len() + problem.slots.len() > MOST_ITEMS {
        return Vec::new();
    }
    let families = [None, Some(false), Some(true)]
        .into_iter()
        .take(if outline.sides.len() > 2 { 3 } else { 1 });
    families
        .map(|diagonal| at_corners(problem, outline, diagonal))
        .rev()
        .max_by_key(Vec::len)
        .unwrap_or_default()
}

/// For all corners, or for those on one `diagonal`.
fn at_corners(problem: &Problem, outline: &Outline, diagonal: Option<bool>) -> Vec<Vec<usize>> {
    let mut sets = Vec::new();
    for [column, row] in outline.corners() {
        if diagonal == Some((column.0 == Side::Left) == (row.0 == Side::Top)) {
            continue;
        }
        // How far a slot's far end is from this corner, unless it belongs to the side's other one.
        let reach = |slot: usize, other: Side| {
            let [low, high] = problem.slots[slot].span;
            let length = problem.frame[1 - other.axis()];
            let at_start = matches!(other, Side::Left | Side::Top);
            let shared = diagonal.is_none() && outline.along(other.axis()).count() == 2;
            (!shared || (low + high < length) == at_start).then_some(if at_start {
                high
            } else {
                length - low
            })
        };
        let reaching = |(_, slots): &(Side, Vec<usize>), other: Side| {
            slots
                .iter()
                .filter_map(|&slot| Some((reach(slot, other)?, slot)))
                .collect::<Vec<_>>()
        };
        let mut nearest = [reaching(column, row.0), reaching(row, column.0)].concat();
        nearest.sort_by(|a, b| a.0.total_cmp(&b.0));
        let mut taken = Vec::new();
        let mut vacant = 0;
        for (_, slot) in nearest {
            taken.push(slot);
            let part = |(side, slots): &(Side, Vec<usize>)| {
                (
                    *side,
                    slots
                        .iter()
                        .copied()
                        .filter(|slot| taken.contains(slot))
                        .collect(),
                )
            };
            if Corner::new(problem, &part(column), &part(row)).fills(taken.len() - vacant)
                == Some(false)
            {
                vacant += 1;
                sets.push(taken.clone());
            }
        }
    }
    sets
}
