//! The exact method: a search over the places of the labels, which hands each placement that may win to `ends`.

use super::bundles::Labeling;
use super::ends::Ends;
use super::exact::{self, Exact};
use super::model::{Model, Score};
use super::subsets::{self, Subsets};
use super::{Found, Shortest, anneal, judged};
use crate::solve::Method;
use crate::solve::answer::{Outcome, WORK_LIMIT};

/// Up to here the search among points is expected to finish, and gets the work to do so.
const SURELY_EXACT: usize = 14;
const FULL_WORK: f64 = 1e8;
/// Any other search gets about as long as annealing takes, which is longer with segments. For each pair of labels.
const BRIEF_WORK: f64 = 500.0;
const SEGMENTS_WORK: f64 = 6000.0;
/// Of pairs of sites times slots, where there are more slots than `exact` takes.
const MOST_CHARGES: usize = 10_000_000;

pub(super) trait Search {
    /// No labeling is better.
    fn least(&self) -> Score;

    /// Tries all placements that may have fewer crossings.
    fn lessen_crossings(&mut self, ends: &mut Ends);

    /// After that, tries all that may be shorter.
    fn shorten(&mut self, ends: &mut Ends);
}

pub(super) fn suits(model: &Model) -> bool {
    let is_quick = model.pairs_of_sites() * model.slots.len() <= MOST_CHARGES;
    let is_wanted = model.labels.len() <= SURELY_EXACT || model.problem.solver.is_some();
    exact::suits(model) || (is_wanted && is_quick && subsets::suits(model))
}

/// `start` is a labeling to beat. `None` if the labels have too many mixes of ends and ports.
pub(super) fn solve(model: &Model, start: Option<Labeling>) -> Option<Found> {
    let mut ends = Ends::new(model)?;
    let pairs = model.labels.len().max(8).pow(2) as f64;
    let work = match model.problem.solver {
        Some(_) => FULL_WORK,
        None if model.outline.segments => SEGMENTS_WORK * pairs,
        None if model.labels.len() <= SURELY_EXACT && ends.is_complete => FULL_WORK,
        None => BRIEF_WORK * pairs,
    };
    (ends.best, ends.work_left) = (start, 1 + (work * model.problem.effort) as i64);
    // These lengths are for any port of a span, so they tell for sure whether there is a labeling.
    let shortest = match Shortest::with(model, ends.lengths()) {
        Ok(shortest) => shortest,
        Err(outcome) => return Some(Err(outcome)),
    };
    if let Some(subsets) = subsets::suits(model).then(|| Subsets::new(model, &ends)).flatten() {
        let proof = search(subsets, &mut ends);
        if proof.crossings < ends.target().0 {
            try_annealing(model, &mut ends);
        }
        return Some(proof.outcome(ends));
    }
    exact::suits(model).then(|| {
        try_annealing(model, &mut ends);
        search(Exact::new(model, &shortest), &mut ends).outcome(ends)
    })
}

struct Proof {
    /// No labeling has fewer.
    crossings: usize,
    is_best: bool,
}

impl Proof {
    fn outcome(self, ends: Ends) -> Found {
        let best = ends.best.ok_or_else(|| Outcome::unknown(Method::Branch, WORK_LIMIT))?;
        Ok(judged(Method::Branch, best.picks(), best.score.0, self.crossings, self.is_best))
    }
}

fn search(mut search: impl Search, ends: &mut Ends) -> Proof {
    // Crossings first: that proof is the smaller, and is worth having even if the work then runs out.
    search.lessen_crossings(ends);
    let crossings = if ends.is_proven() { ends.target().0 } else { search.least().0 };
    search.shorten(ends);
    Proof { crossings, is_best: ends.is_proven() || ends.target() <= search.least() }
}

fn try_annealing(model: &Model, ends: &mut Ends) {
    let Ok(shortest) = Shortest::of(model) else { return };
    let found = anneal::Start::new(model, &shortest).and_then(|start| start.anneal(&shortest.lengths));
    if found.as_ref().is_some_and(|found| found.score < ends.target()) {
        ends.best = found;
    }
}
