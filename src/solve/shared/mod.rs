//! The fewest crossings, where labels are shared by several images or sites (Chung 2016).

mod anneal;
mod ascent;
mod block_counts;
mod blocks;
mod bound;
mod branch;
mod bundler;
mod bundles;
mod charged;
mod choice;
mod costs;
mod counts;
mod descent;
mod ends;
mod exact;
mod gradient;
mod guess;
mod heuristics;
mod hindrance;
mod messages;
mod model;
mod order;
mod pair;
mod pairs;
mod paths;
mod place_set;
mod relaxation;
mod sliding;
mod subsets;
mod sweep;
mod table;
mod tally;

use bound::Bound;
use bundles::Labeling;
use model::Model;

use super::answer::{Outcome, WORK_LIMIT};
use super::cost::Pricing;
use super::matching::{Matching, Matrix};
use super::outline::Outline;
use super::route::Pick;
use super::validate::at_most;
use super::{Method, Problem, ProblemError, Status};

const NOT_SHORTEST: &str = "no labeling has fewer crossings, but one with as few may be shorter";
const MOST_SLOTS: usize = 2000;
const MOST_SITES: usize = 10_000;
/// Without one side's ranges, every move costs O(n^2).
const MOST_SLOTS_ON_SEVERAL_SIDES: usize = 250;

/// A result, or the outcome that says why there is no labeling.
type Found<T = Outcome> = Result<T, Box<Outcome>>;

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

    // A problem without any labeling gets that answer from every method.
    let unsuited = |method: Method, needs| match Shortest::of(model) {
        Ok(_) => Err(ProblemError::Unsuited {
            method: method.name(),
            needs,
        }),
        Err(outcome) => Ok(*outcome),
    };
    let found = match problem.solver {
        None | Some(Method::Branch) if branch::suits(model) => {
            branch::solve(model, None).unwrap_or_else(|| by_annealing(model, Method::Branch))
        }
        None | Some(Method::Anneal) => by_annealing(model, Method::Anneal),
        Some(Method::Branch) => {
            return unsuited(
                Method::Branch,
                "at most 16 labels and 256 slots to count crossings, or 21 of each on one side",
            );
        }
        Some(method) if heuristics::ALL.contains(&method) => by_heuristic(model, method),
        Some(method) => return unsuited(method, "one image and a label for each site"),
    };
    Ok(found.unwrap_or_else(|outcome| *outcome))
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

/// The labeling of least length.
struct Shortest {
    lengths: Matrix,
    matching: Matching,
}

impl Shortest {
    /// With each sliding port in the middle of its span.
    fn of(model: &Model) -> Found<Self> {
        Self::with(model, model.lengths()).map_err(|outcome| match model.outline.sliding {
            true => Outcome::unknown(Method::LenMin, Pricing::INEXACT_ON_SPANS).into(),
            false => outcome,
        })
    }

    fn with(model: &Model, lengths: Matrix) -> Found<Self> {
        let sites_of = |labels: Vec<usize>| {
            labels
                .iter()
                .flat_map(|&label| model.labels[label].clone())
                .collect()
        };
        let matching = Matching::cheapest(&lengths, model.labels.len());
        Ok(Self {
            matching: matching
                .map_err(|labels| Outcome::crowded_out(Method::LenMin, sites_of(labels)))?,
            lengths,
        })
    }

    fn length(&self) -> f64 {
        self.matching.total(&self.lengths)
    }

    fn is_met_by(&self, model: &Model, length: f64) -> bool {
        !model.outline.sliding && length <= self.length() * (1.0 + 1e-12)
    }
}

fn by_heuristic(model: &Model, method: Method) -> Found {
    let places = match method {
        Method::LenMin => Shortest::of(model)?.matching.column_of,
        _ => heuristics::run(method, model, &mut None),
    };
    let Some(picks) = model.picks(&places) else {
        Shortest::of(model)?;
        return Ok(Outcome::unknown(
            method,
            "this method put a label where it may not go; leave `solver` out",
        ));
    };
    let bound = bound::quick(model);
    let crossings = model.crossings(&picks, bound + 1);
    let is_shortest =
        crossings == bound && Shortest::of(model)?.is_met_by(model, model.length(&picks));
    Ok(judged(method, picks, crossings, bound, is_shortest))
}

fn by_annealing(model: &Model, method: Method) -> Found {
    let (shortest, unknown) = (Shortest::of(model)?, || {
        Outcome::unknown(method, WORK_LIMIT)
    });
    let start = anneal::Start::new(model, &shortest).ok_or_else(unknown)?;
    let found = start.crossings();
    let (labeling, bound) = crate::parallel::both(
        || start.anneal(&shortest.lengths),
        || Bound::new(model, found),
    );
    let labeling = labeling.ok_or_else(unknown)?;
    let (crossings, length) = labeling.score;
    Ok(judged(
        method,
        labeling.picks(),
        crossings,
        bound.crossings(crossings),
        shortest.is_met_by(model, length),
    ))
}

/// `is_shortest` tells whether no labeling with as few crossings is shorter.
fn judged(
    method: Method,
    picks: Vec<Pick>,
    crossings: usize,
    bound: usize,
    is_shortest: bool,
) -> Outcome {
    let outcome = Outcome::new(method, Status::Feasible, picks).bounded(bound as f64);
    match (bound == crossings, is_shortest) {
        (true, true) => Outcome {
            status: Status::Optimal,
            ..outcome
        },
        (true, false) => outcome.saying(NOT_SHORTEST),
        _ => outcome,
    }
}
