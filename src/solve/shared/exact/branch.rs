//! The exact method: a search over the places of the labels, which hands each placement that may win to `ends`.

use super::ends::Ends;
use super::halving::{self, Halving};
use super::place_set::MOST_PLACES;
use super::search::{PlacementSearch, SURELY_EXACT};
use super::subsets::{self, Subsets};
use crate::solve::Method;
use crate::solve::shared::bounds::relaxation;
use crate::solve::shared::bundles::Labeling;
use crate::solve::shared::heuristics::anneal;
use crate::solve::shared::heuristics::descent;
use crate::solve::shared::judge::{Found, judged};
use crate::solve::shared::model::Model;
use crate::solve::shared::shortest::Shortest;
use crate::solve::shared::sliding::has_best_ports;

const FULL_WORK: f64 = 1e8;
/// Where it also chooses ends or ports, the few searches that need more than this mostly need very much more. Among
/// very many slots that holds from a quarter of it, since countless placements are then about as long as the best.
const WORK_WITH_CHOICES: f64 = 2e7;
/// Any other search gets about as long as annealing takes. For each pair of labels.
const BRIEF_WORK: f64 = 5000.0;
/// Of that, where the best port may be missing. No search is then a proof, so annealing follows anyway.
const SHARE_WITHOUT_PROOF: f64 = 0.2;
/// With work for fewer, a search through sliding ports hardly ever finishes.
const FEWEST_PLACEMENTS: i64 = 4;
/// A bound below this share of the crossings found may be beaten by `relaxation`.
const WEAK: f64 = 0.6;
/// Of pairs of sites times slots, where there are many slots.
const MOST_CHARGES: usize = 10_000_000;

pub(in crate::solve::shared) fn suits(model: &Model) -> bool {
    if halving::suits(model) && !halving::is_slow(model) {
        return true;
    }
    let is_quick = model.pairs_of_sites() * model.slots.len() <= MOST_CHARGES;
    let may_prove = || model.problem.solver.is_some() || has_best_ports(model);
    is_wanted(model)
        && is_quick
        && (subsets::suits(model) || (halving::suits(model) && may_prove()))
}

fn is_wanted(model: &Model) -> bool {
    model.labels.len() <= SURELY_EXACT || model.problem.solver.is_some()
}

/// `start` is a labeling to beat. `None` if the labels have too many mixes of ends and ports.
pub(in crate::solve::shared) fn solve(model: &Model, start: Option<Labeling>) -> Option<Found> {
    if !is_wanted(model) && subsets::is_slow(model) {
        return None;
    }
    let mut ends = Ends::new(model)?;
    (ends.best, ends.work_left) = (
        start,
        1 + (work(model, &ends) * model.problem.effort) as i64,
    );
    let has_many_ports =
        model.outline.sliding && !subsets::suits(model) && model.problem.solver.is_none();
    if has_many_ports && FEWEST_PLACEMENTS * ends.work_of_placement() > ends.work_left {
        return None;
    }
    // These lengths are for any port of a span, so they tell for sure whether there is a labeling.
    let shortest = match Shortest::with(model, ends.lengths()) {
        Ok(shortest) => shortest,
        Err(outcome) => return Some(Err(outcome)),
    };
    let mut search = search_for(model, &shortest, &mut ends)?;
    // Crossings first: that proof is the smaller, and is worth having even if the work then runs out.
    let mut crossings = proven_crossings(&mut *search, &mut ends);
    search.shorten(&mut ends);
    let is_best = ends.is_proven() || ends.target() <= search.least();
    if crossings < ends.target().0 {
        crossings = try_annealing(model, &mut ends, crossings);
    }
    let best = ends.best.take().unwrap_or_else(|| {
        let mut labeling = ends.shortest_in(&shortest.matching.column_of);
        descent::descend(model, &mut labeling);
        labeling
    });
    Some(Ok(judged(
        Method::Branch,
        best.picks(),
        best.score.0,
        crossings,
        is_best,
    )))
}

fn search_for(
    model: &Model,
    shortest: &Shortest,
    ends: &mut Ends,
) -> Option<Box<dyn PlacementSearch>> {
    ends.try_places(&shortest.matching.column_of);
    let subsets = subsets::suits(model)
        .then(|| Subsets::new(model, ends))
        .flatten();
    Some(match (subsets, model.slots.len()) {
        (Some(subsets), _) => Box::new(subsets),
        _ if !halving::suits(model) => return None,
        (_, ..=16) => Box::new(Halving::<16>::new(model, shortest, ends)),
        (_, ..=24) => Box::new(Halving::<24>::new(model, shortest, ends)),
        (_, ..=32) => Box::new(Halving::<32>::new(model, shortest, ends)),
        (_, ..=48) => Box::new(Halving::<48>::new(model, shortest, ends)),
        (_, ..=64) => Box::new(Halving::<64>::new(model, shortest, ends)),
        (_, ..=128) => Box::new(Halving::<128>::new(model, shortest, ends)),
        _ => Box::new(Halving::<MOST_PLACES>::new(model, shortest, ends)),
    })
}

/// No labeling has fewer.
fn proven_crossings(search: &mut dyn PlacementSearch, ends: &mut Ends) -> usize {
    search.lessen_crossings(ends);
    if ends.is_proven() {
        ends.target().0
    } else {
        search.least().0
    }
}

fn work(model: &Model, ends: &Ends) -> f64 {
    let is_sure = model.labels.len() <= SURELY_EXACT && ends.is_complete;
    if model.problem.solver.is_some() || (is_sure && model.complete) {
        FULL_WORK
    } else if is_sure && halving::is_slow(model) && !subsets::suits(model) {
        WORK_WITH_CHOICES / 4.0
    } else if is_sure {
        WORK_WITH_CHOICES
    } else if ends.is_complete {
        brief_work(model)
    } else {
        SHARE_WITHOUT_PROOF * brief_work(model)
    }
}

fn brief_work(model: &Model) -> f64 {
    BRIEF_WORK * model.labels.len().max(8).pow(2) as f64
}

/// Gives the search's bound on the `crossings`, raised if it is weak.
fn try_annealing(model: &Model, ends: &mut Ends, crossings: usize) -> usize {
    let Ok(shortest) = Shortest::of(model) else {
        return crossings;
    };
    let may_rise = !model.problem.skips_bound
        && relaxation::suits(model)
        && (crossings as f64) < WEAK * ends.target().0 as f64;
    let (found, bound) = crate::parallel::both(
        || anneal::Start::new(model, &shortest).and_then(|start| start.anneal(&shortest.lengths)),
        || {
            if may_rise {
                relaxation::least_crossings(model).max(crossings)
            } else {
                crossings
            }
        },
    );
    if found
        .as_ref()
        .is_some_and(|found| found.score < ends.target())
    {
        ends.best = found;
    }
    bound
}
