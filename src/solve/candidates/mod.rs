//! A choice among listed candidates: the search that sets names in a picture.
//!
//! A [`Candidate`] is one way to place a label, with its cost and what it covers: boxes, leaders and dots. The answer
//! takes at most one for each label, so that none conflict, and so that their costs and the penalties of the labels that
//! are left out add up to the least.
//!
//! ```
//! use outlabel::solve::Status;
//! use outlabel::solve::candidates::{Candidate, Problem, solve};
//!
//! let candidates = [
//!     Candidate::new(0, 0.0).boxed([10.0, 10.0, 40.0, 12.0]),
//!     Candidate::new(1, 0.0).boxed([30.0, 14.0, 40.0, 12.0]),
//!     Candidate::new(1, 25.0).boxed([80.0, 30.0, 40.0, 12.0]).leader([[55.0, 20.0], [78.0, 36.0]]),
//! ];
//! let answer = solve(&Problem::new([100.0, 100.0], candidates))?;
//!
//! assert_eq!(answer.status, Status::Optimal);
//! assert_eq!((answer.choices, answer.cost), (vec![Some(0), Some(2)], 25.0));
//! # Ok::<(), outlabel::solve::ProblemError>(())
//! ```

mod admit;
mod anneal;
mod branch;
mod catalog;
mod crossover;
mod footprints;
mod problem;
mod selection;

#[cfg_attr(not(feature = "figure"), expect(unused_imports))]
pub(crate) use footprints::{Footprints, Gaps, Part};
pub use problem::{Answer, Candidate, Problem};
pub(crate) use {anneal::Schedule, catalog::Catalog, selection::Selection};

use super::{ProblemError, Status};

/// The first and the last temperature, as shares of what a typical label gains by being placed.
const TEMPERATURES: [f64; 2] = [0.08, 0.001];
/// What an evicted label is taken to lose, as such a share.
const EVICTION: f64 = 0.1;

/// Anneals, and then proves or improves each small group of labels that bear on each other.
pub fn solve(problem: &Problem) -> Result<Answer, ProblemError> {
    problem.validate()?;
    let footprints = problem.footprints();
    let catalog = Catalog::new(&footprints, problem.penalties.clone(), |_| true);
    let mut gains: Vec<f64> = (0..catalog.labels())
        .map(|label| catalog.penalty(label) - catalog.least(label))
        .collect();
    gains.sort_unstable_by(f64::total_cmp);
    let typical = gains.get(gains.len() / 2).copied().unwrap_or(0.0);

    let mut selection = Selection::new(&catalog, &[]);
    let temperatures = TEMPERATURES.map(|share| share * typical);
    selection.anneal(Schedule {
        effort: problem.effort,
        share: 1.0,
        seed: problem.seed,
        temperatures,
        eviction: EVICTION * typical,
    });
    let unproven = branch::prove(&mut selection, problem.effort);

    let cost = selection.total();
    let status = if unproven.is_none() {
        Status::Optimal
    } else {
        Status::Feasible
    };
    Ok(Answer {
        status,
        choices: selection.choices(),
        cost,
        bound: (cost - unproven.unwrap_or(0.0)).max(0.0),
    })
}
