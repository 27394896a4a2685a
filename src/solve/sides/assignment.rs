//! The cheapest assignment of points to slots, then uncrossed (Bekos, Kaufmann, Symvonis and Wolff 2007).
//!
//! The assignment's length is a lower bound for every kind of leader. It is reached without crossings by s leaders on
//! any sides, and by po and opo leaders on one side or two opposite ones, for sites in general position. O(n^3).

use crate::solve::matching::{Matching, Matrix};
use crate::solve::one_side::{Lineup, sweep::sweep};
use crate::solve::outline::Outline;
use crate::solve::route::Pick;
use crate::solve::validate::{Checked, at_most};
use crate::solve::{LeaderKind, Problem};

const USUAL_WORK: f64 = 3e10;
const MOST_CELLS: usize = 30_000_000;

pub(crate) fn fits(problem: &Problem) -> Checked {
    at_most(
        "sites times slots for `assignment`",
        problem.sites.len() * problem.slots.len(),
        MOST_CELLS,
    )
}

/// Leaders of the least total length, which the caller must check. `None` if that is too much work.
pub(crate) fn solve(problem: &Problem, outline: &Outline) -> Option<Vec<Pick>> {
    let sites = problem.sites.len();
    let slots = problem.slots.len();
    if (sites * sites * slots) as f64 > USUAL_WORK * problem.effort.max(1.0) {
        return None;
    }
    let lengths = Matrix::new(sites, slots, |site, slot| {
        problem.length(problem.shortest(site, slot))
    });
    let slot_of = Matching::cheapest(&lengths, sites).ok()?.column_of;
    if problem.leader == LeaderKind::S {
        // Swapping two crossing straight leaders would shorten them.
        return Some(
            slot_of
                .into_iter()
                .enumerate()
                .map(|(site, slot)| problem.shortest(site, slot))
                .collect(),
        );
    }
    let side_of = |site: usize| {
        outline
            .sides
            .iter()
            .position(|(side, _)| *side == problem.slots[slot_of[site]].side)
    };
    by_sides(
        problem,
        outline,
        &(0..sites).map(side_of).collect::<Option<Vec<_>>>()?,
    )
}

/// The best po or opo leaders for each side apart, given each site's index into the outline's sides.
pub(crate) fn by_sides(
    problem: &Problem,
    outline: &Outline,
    side_of: &[usize],
) -> Option<Vec<Pick>> {
    let mut picks = Vec::new();
    for (index, (side, slots)) in outline.sides.iter().enumerate() {
        let lineup = Lineup::new(
            problem,
            *side,
            (0..side_of.len()).filter(|&site| side_of[site] == index),
            slots,
        )?;
        let order = match problem.leader {
            LeaderKind::Opo => (0..lineup.sites.len()).collect(),
            _ => sweep(&lineup.sites, &lineup.ports),
        };
        picks.extend(lineup.picks(problem, &order));
    }
    Some(picks)
}
