//! The fewest crossings, where labels are shared by several images or sites (Chung 2016).
//!
//! `methods` says which of the `heuristics` and the `exact` searches answers a problem, and `bounds` how far that answer
//! may be from the best. The other files hold the model that all of them share.

mod bounds;
mod bundler;
mod bundles;
mod exact;
mod heuristics;
mod judge;
mod methods;
mod model;
mod order;
mod shortest;
mod sliding;

use bundles::Labeling;
use exact::{branch, pair};
use heuristics::descent;
use judge::judged;
use model::Model;
use shortest::Shortest;

use super::answer::Outcome;
use super::outline::Outline;
use super::validate::at_most;
use super::{Problem, ProblemError};

const MOST_SLOTS: usize = 2000;
const MOST_SITES: usize = 10_000;
/// Without one side's ranges, every move costs O(n^2).
const MOST_SLOTS_ON_SEVERAL_SIDES: usize = 250;

pub(super) fn solve(problem: &Problem, outline: &Outline) -> Result<Outcome, ProblemError> {
    let model = &Model::new(problem, outline);
    if let Some(outcome) = pair::solve(model) {
        return Ok(outcome);
    }
    let most_slots = if model.side.is_some() {
        MOST_SLOTS
    } else {
        MOST_SLOTS_ON_SEVERAL_SIDES
    };
    at_most(
        "slots with the objective `crossings`",
        model.slots.len(),
        most_slots,
    )?;
    at_most(
        "sites with the objective `crossings`",
        problem.sites.len(),
        MOST_SITES.min(8 * most_slots),
    )?;

    methods::solve(model)
}

/// Shortens a labeling without crossings by other ends of its segments, or by leaders through them.
pub(super) fn shortened(problem: &Problem, outline: &Outline, clear: Outcome) -> Outcome {
    let model = &Model::new(problem, outline);
    let mut labeling = Labeling::of(model, clear.picks, 0);
    descent::descend(model, &mut labeling);
    let shortest = (model.slots.len() <= MOST_SLOTS_ON_SEVERAL_SIDES)
        .then(|| Shortest::of(model).ok())
        .flatten();
    let is_shortest = shortest.is_some_and(|shortest| shortest.is_met_by(model, labeling.score.1));
    let known = judged(clear.method, labeling.picks(), 0, 0, is_shortest);
    let searched = (!is_shortest && branch::suits(model))
        .then(|| branch::solve(model, Some(labeling))?.ok())
        .flatten();
    searched.map_or(known, |outcome| Outcome {
        method: clear.method,
        ..outcome
    })
}
