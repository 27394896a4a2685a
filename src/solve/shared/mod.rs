//! The fewest crossings, where labels are shared by several images or sites (Chung 2016).

mod anneal;
mod exact;
mod heuristics;
mod model;
mod tally;

use exact::Exact;
use model::{Model, Places};
use tally::Tally;

use super::answer::{Outcome, WORK_LIMIT};
use super::cost::Pricing;
use super::matching::Matching;
use super::outline::Outline;
use super::validate::at_most;
use super::{LeaderKind, Method, Problem, ProblemError, Status};

const MOST_SLOTS: usize = 2000;
const MOST_SITES: usize = 10_000;
/// Without one side's ranges, every move costs O(n^2).
const MOST_SLOTS_ON_SEVERAL_SIDES: usize = 250;
/// Up to here the exact search is expected to finish, and gets the work to do so.
const SURELY_EXACT: usize = 12;
const EXACT_WORK: [f64; 2] = [4e9, 4e6];

pub(super) fn solve(problem: &Problem, outline: &Outline) -> Result<Outcome, ProblemError> {
    let model = Model::new(problem, outline);
    let labels = model.labels.len();
    let small = labels <= exact::MOST_LABELS && model.slots.len() <= exact::MOST_PLACES;
    let by_barycenter = problem.solver.map_or(!small, |method| method == Method::BaryY);
    if by_barycenter && model.complete && !outline.visibility && is_complete_opo_pair(&model) {
        let picks = model.picks(&heuristics::bary_y(&model)).unwrap_or_default();
        return Ok(Outcome::new(Method::BaryY, Status::Optimal, picks));
    }
    let most_slots = if model.side.is_some() { MOST_SLOTS } else { MOST_SLOTS_ON_SEVERAL_SIDES };
    at_most("slots with the objective `crossings`", model.slots.len(), most_slots)?;
    at_most("sites with the objective `crossings`", problem.sites.len(), MOST_SITES.min(8 * most_slots))?;

    let lengths = model.lengths();
    let shortest = match Matching::cheapest(&lengths, labels) {
        Ok(matching) => matching.column_of,
        Err(_) if outline.sliding => return Ok(Outcome::unknown(Method::LenMin, Pricing::INEXACT_ON_SPANS)),
        Err(rows) => {
            return Ok(Outcome::crowded_out(
                Method::LenMin,
                rows.iter().flat_map(|&l| model.labels[l].clone()).collect(),
            ));
        }
    };
    let mut tally = Tally::new(&model);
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
            return Ok(judged(&model, method, &heuristics::run(method, &model, &mut tally, &shortest), false));
        }
        Some(method) => {
            return Err(ProblemError::Unsuited { method: method.name(), needs: "one image and a label for each site" });
        }
    };

    let scored = |places: Places| Some((model.score(&places)?, places));
    let better = |a: ((usize, f64), Places), b: ((usize, f64), Places)| if b.0 < a.0 { b } else { a };
    let tried =
        heuristics::ALL.into_iter().filter_map(|method| scored(heuristics::run(method, &model, &mut tally, &shortest)));
    let Some(start) = tried.reduce(better) else { return Ok(Outcome::unknown(method, WORK_LIMIT)) };
    let annealed = scored(anneal::anneal(&mut tally, &lengths, &start.1, problem.effort, problem.seed));
    let (score, places) = annealed.into_iter().fold(start, better);
    if method == Method::Anneal {
        return Ok(judged(&model, method, &places, false));
    }
    let mut exact = Exact::new(&model, &lengths, places, score);
    let work = EXACT_WORK[usize::from(labels > SURELY_EXACT && problem.solver.is_none())];
    let proven = exact.run(&lengths, work * problem.effort);
    Ok(judged(&model, method, &exact.best, proven && model.complete))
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

fn judged(model: &Model, method: Method, places: &Places, proven: bool) -> Outcome {
    let (Some(picks), Some((crossings, _))) = (model.picks(places), model.score(places)) else {
        return Outcome::unknown(method, "this method put a label where it may not go; leave `solver` out");
    };
    let bound = if proven { crossings } else { pairwise_bound(model) };
    let status = if bound == crossings { Status::Optimal } else { Status::Feasible };
    Outcome::new(method, status, picks).bounded(bound as f64)
}

/// The crossings that each two labels have in either order. Only for opo leaders is the order all that matters.
fn pairwise_bound(model: &Model) -> usize {
    if model.problem.leader != LeaderKind::Opo || model.side.is_none() {
        return 0;
    }
    let with_first_above = |a: usize, b: usize| {
        let pairs = model.labels[a].iter().flat_map(|&p| model.labels[b].iter().map(move |&q| (p, q)));
        pairs.filter(|&(p, q)| model.image_of[p] == model.image_of[q] && model.views[p][1] >= model.views[q][1]).count()
    };
    let pairs = (0..model.labels.len()).flat_map(|a| (0..a).map(move |b| (a, b)));
    pairs.map(|(a, b)| with_first_above(a, b).min(with_first_above(b, a))).sum()
}
