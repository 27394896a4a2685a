//! What may be claimed for a labeling.

use crate::solve::answer::Outcome;
use crate::solve::route::Pick;
use crate::solve::{Method, Status};

pub(super) const NOT_SHORTEST: &str =
    "no labeling has fewer crossings, but one with as few may be shorter";

/// A result, or the outcome that says why there is no labeling.
pub(super) type Found<T = Outcome> = Result<T, Box<Outcome>>;

/// `is_shortest` tells whether no labeling with as few crossings is shorter.
pub(super) fn judged(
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
