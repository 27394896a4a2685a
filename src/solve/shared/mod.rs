//! The fewest crossings, where labels are shared by several images or sites (Chung 2016).

mod anneal;
mod ascent;
mod bound;
mod ends;
mod exact;
mod heuristics;
mod model;
mod tally;

use bound::Bound;
pub(super) use ends::refined;
use exact::Exact;
use model::{Model, Places};
use tally::Tally;

use super::answer::{Outcome, WORK_LIMIT, count_inversions};
use super::cost::Pricing;
use super::matching::Matching;
use super::outline::Outline;
use super::validate::at_most;
use super::{LeaderKind, Method, Problem, ProblemError, Status};

const NOT_SHORTEST: &str = "no labeling has fewer crossings, but one with as few may be shorter";
const MOST_SLOTS: usize = 2000;
const MOST_SITES: usize = 10_000;
/// Without one side's ranges, every move costs O(n^2).
const MOST_SLOTS_ON_SEVERAL_SIDES: usize = 250;
/// Up to here the exact search is expected to finish, and gets the work to do so.
const SURELY_EXACT: usize = 14;
const EXACT_WORK: [f64; 2] = [1.2e10, 4e6];
/// Past this many labels, two complete opo images get the fewest crossings at once, and not the least length.
const MOST_FOR_SHORTEST_PAIR: usize = 300;

pub(super) fn solve(problem: &Problem, outline: &Outline) -> Result<Outcome, ProblemError> {
    let model = Model::new(problem, outline);
    let outcome = among_places(&model, outline)?;
    let is_searching = matches!(problem.solver, None | Some(Method::Branch | Method::Anneal));
    Ok(if is_searching && !model.complete && !outcome.is_proven() {
        refined(problem, outline, outcome)
    } else {
        outcome
    })
}

/// With each sliding port in the middle of its span, and each segment led from its nearer end.
fn among_places(model: &Model, outline: &Outline) -> Result<Outcome, ProblemError> {
    let (problem, labels) = (model.problem, model.labels.len());
    let small = labels <= exact::MOST_LABELS && model.slots.len() <= exact::MOST_PLACES;
    let is_pair = model.complete && !outline.visibility && is_complete_opo_pair(model);
    let is_large = labels.max(model.slots.len()) > MOST_FOR_SHORTEST_PAIR;
    if is_pair && is_large && problem.solver.is_none_or(|method| method == Method::BaryY) {
        let picks = model.picks(&heuristics::bary_y(model)).unwrap_or_default();
        let bound = count_inversions(problem, &picks).map(|count| count as f64);
        return Ok(Outcome { bound, ..Outcome::new(Method::BaryY, Status::Feasible, picks).saying(NOT_SHORTEST) });
    }
    let most_slots = if model.side.is_some() { MOST_SLOTS } else { MOST_SLOTS_ON_SEVERAL_SIDES };
    at_most("slots with the objective `crossings`", model.slots.len(), most_slots)?;
    at_most("sites with the objective `crossings`", problem.sites.len(), MOST_SITES.min(8 * most_slots))?;

    let lengths = model.lengths();
    let (shortest, least_length) = match Matching::cheapest(&lengths, labels) {
        Ok(matching) => (matching.column_of.clone(), matching.total(&lengths)),
        Err(_) if outline.sliding => return Ok(Outcome::unknown(Method::LenMin, Pricing::INEXACT_ON_SPANS)),
        Err(rows) => {
            return Ok(Outcome::crowded_out(
                Method::LenMin,
                rows.iter().flat_map(|&l| model.labels[l].clone()).collect(),
            ));
        }
    };
    let judged = |method: Method, places: &Places, known: Known| judged(model, method, places, least_length, known);
    if is_pair && !small && problem.solver.is_none() {
        return Ok(judged(Method::LenMin, &heuristics::in_agreed_order(model, shortest), Known::Best));
    }
    let mut tally = Tally::new(model);
    let method = match problem.solver {
        None if small => Method::Branch,
        None => Method::Anneal,
        Some(Method::Branch) if !small => {
            return Err(ProblemError::Unsuited {
                method: "branch",
                needs: "at most 16 labels and 48 slots to count crossings",
            });
        }
        Some(method @ (Method::Branch | Method::Anneal)) => method,
        Some(method) if heuristics::ALL.contains(&method) => {
            let places = heuristics::run(method, model, &mut tally, &shortest);
            // A heuristic is named for its speed, and a closer bound would take longer than it does.
            return Ok(judged(method, &places, Known::AtLeast(bound::pairwise(model))));
        }
        Some(method) => {
            return Err(ProblemError::Unsuited { method: method.name(), needs: "one image and a label for each site" });
        }
    };

    let scored = |places: Places| Some((model.score(&places)?, places));
    let better = |a: ((usize, f64), Places), b: ((usize, f64), Places)| if b.0 < a.0 { b } else { a };
    let tried =
        heuristics::ALL.into_iter().filter_map(|method| scored(heuristics::run(method, model, &mut tally, &shortest)));
    let Some(start) = tried.reduce(better) else { return Ok(Outcome::unknown(method, WORK_LIMIT)) };
    let mut annealed = || scored(anneal::anneal(&mut tally, &lengths, &start.1, problem.effort, problem.seed));
    if method == Method::Anneal {
        let (annealed, bound) = crate::parallel::both(annealed, || Bound::new(model));
        let ((crossings, _), places) = annealed.into_iter().fold(start, better);
        return Ok(judged(method, &places, Known::AtLeast(bound.crossings(model, crossings))));
    }
    let (score, places) = annealed().into_iter().fold(start, better);
    let mut exact = Exact::new(model, &lengths, places, score);
    let work = EXACT_WORK[usize::from(labels > SURELY_EXACT && problem.solver.is_none())];
    let known = match exact.run(&lengths, work * problem.effort).map(|proven| proven && model.complete) {
        [true, true] => Known::Best,
        [true, false] => Known::Fewest,
        _ => Known::AtLeast(Bound::new(model).crossings(model, score.0)),
    };
    Ok(judged(method, &exact.best, known))
}

/// Two images that both have every label once, with opo leaders to one side.
fn is_complete_opo_pair(model: &Model) -> bool {
    let in_both = |sites: &Vec<usize>| matches!(sites[..], [a, b] if model.image_of[a] != model.image_of[b]);
    model.problem.leader == LeaderKind::Opo
        && model.side.is_some()
        && model.images.len() == 2
        && model.labels.iter().all(in_both)
        && model.ports.windows(2).all(|pair| pair[1] - pair[0] > crate::geometry::TOUCH)
}

/// What is proven of a labeling's crossings.
#[derive(Clone, Copy)]
enum Known {
    AtLeast(usize),
    Fewest,
    /// The fewest, and the shortest labeling with so few.
    Best,
}

fn judged(model: &Model, method: Method, places: &Places, least_length: f64, known: Known) -> Outcome {
    let (Some(picks), Some((crossings, length))) = (model.picks(places), model.score(places)) else {
        return Outcome::unknown(method, "this method put a label where it may not go; leave `solver` out");
    };
    let bound = if let Known::AtLeast(bound) = known { bound } else { crossings };
    let is_shortest = matches!(known, Known::Best) || (model.complete && length <= least_length * (1.0 + 1e-12));
    let outcome = Outcome::new(method, Status::Feasible, picks).bounded(bound as f64);
    match (bound == crossings, is_shortest) {
        (true, true) => Outcome { status: Status::Optimal, ..outcome },
        (true, false) => outcome.saying(NOT_SHORTEST),
        _ => outcome,
    }
}
