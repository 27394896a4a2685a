//! The largest scale at which every site is labeled, by bisection.
//!
//! A label that shrinks toward its site stays within itself, so any smaller scale works too. With an exact decision
//! the result is optimal to ten digits.

use super::{Answer, Labels, Method, Model, Problem, Site, all_labeled, doddi, formann_wagner};
use crate::solve::Status;
use crate::solve::clauses::Verdict;

const PRECISION: f64 = 1e-10;
/// A search that proves nothing is not worth more digits than this.
const ROUGH_PRECISION: f64 = 1e-4;
/// Labels with a side below this have no size to speak of.
const SMALLEST_SIDE: f64 = 1e-6;
/// The share of the effort that each decision gets.
const EFFORT_SHARE: f64 = 0.04;

fn scaled(problem: &Problem, scale: f64) -> Vec<Site> {
    let across = if problem.model == Model::Segment3 {
        1.0
    } else {
        scale
    };
    problem
        .sites
        .iter()
        .map(|site| Site::new(site.at, [site.size[0] * across, site.size[1] * scale]))
        .collect()
}

fn decide(problem: &Problem, method: Method, scale: f64) -> Verdict<Labels> {
    let sites = scaled(problem, scale);
    match method {
        Method::TwoSat => problem.decide(&sites),
        Method::FormannWagner => formann_wagner::place(&sites, problem.area()).map(all_labeled),
        Method::Doddi => doddi::place(&sites, problem.area())
            .map(all_labeled)
            .map_or(Verdict::Undecided, Verdict::Yes),
        _ => match problem.search(method, &sites, EFFORT_SHARE * problem.effort) {
            Some((labels, _)) if labels.iter().all(Option::is_some) => Verdict::Yes(labels),
            Some((_, bound)) if bound < sites.len() as f64 => Verdict::No,
            _ => Verdict::Undecided,
        },
    }
}

struct Bracket {
    best: Option<(f64, Labels)>,
    /// The least scale that failed, and the least that is proven to.
    failed: f64,
    impossible: f64,
}

fn bracket(problem: &Problem, method: Method, best: Option<(f64, Labels)>) -> Bracket {
    let sides = || problem.sites.iter().flat_map(|site| site.size);
    let least = SMALLEST_SIDE / sides().fold(f64::INFINITY, f64::min);
    // Starting sparse keeps the number of overlaps near linear.
    let covered: f64 = problem
        .sites
        .iter()
        .map(|site| site.size[0] * site.size[1])
        .sum();
    let sparse = 0.1 * (problem.frame[0] * problem.frame[1] / covered).sqrt();
    let mut bracket = Bracket {
        best,
        failed: f64::INFINITY,
        impossible: f64::INFINITY,
    };
    loop {
        let precision = if bracket.failed == bracket.impossible {
            PRECISION
        } else {
            ROUGH_PRECISION
        };
        let scale = match bracket.best {
            None if bracket.failed <= least => return bracket,
            None => (bracket.failed / 8.0).min(sparse).max(least),
            Some((low, _)) if bracket.failed <= low * (1.0 + precision) => return bracket,
            Some((low, _)) => (2.0 * low).min((low + bracket.failed) / 2.0),
        };
        match decide(problem, method, scale) {
            Verdict::Yes(labels) => bracket.best = Some((scale, labels)),
            Verdict::No if method == Method::FormannWagner => {
                let is_one_size = problem
                    .sites
                    .iter()
                    .all(|site| site.size == problem.sites[0].size);
                bracket.failed = scale;
                bracket.impossible = if is_one_size {
                    2.0 * scale
                } else {
                    f64::INFINITY
                };
            }
            Verdict::No => (bracket.failed, bracket.impossible) = (scale, scale),
            Verdict::Undecided => bracket.failed = scale,
        }
    }
}

pub(super) fn largest(problem: &Problem) -> Answer {
    let method = problem.solver.unwrap_or(if problem.has_two_sat() {
        Method::TwoSat
    } else {
        Method::IndependentSet
    });
    if problem.sites.is_empty() {
        return problem.answer(Status::Optimal, method, &[], &Labels::new());
    }
    let halving = problem.model == Model::Fixed4
        && (problem.solver.is_none() || method == Method::FormannWagner);
    let start = halving.then(|| bracket(problem, Method::FormannWagner, None));
    let doubled = start
        .as_ref()
        .filter(|start| start.best.is_some())
        .map_or(f64::INFINITY, |start| start.impossible);
    let Bracket {
        best,
        failed,
        impossible,
    } = match start {
        Some(start) if method == Method::FormannWagner => start,
        start => bracket(problem, method, start.and_then(|start| start.best)),
    };
    let bound = Some(impossible.min(doubled)).filter(|bound| bound.is_finite());
    let Some((scale, labels)) = best else {
        let status = if impossible == failed {
            Status::Infeasible
        } else {
            Status::Unknown
        };
        return problem.failure(
            status,
            method,
            "no size was found at which every site has a label; separate sites that coincide or lie on the frame",
        );
    };
    let status = if impossible <= scale * (1.0 + 2.0 * PRECISION) {
        Status::Optimal
    } else {
        Status::Feasible
    };
    Answer {
        scale: Some(scale),
        bound,
        ..problem.answer(status, method, &scaled(problem, scale), &labels)
    }
}
