//! Labeling as pure geometry: a [`Problem`] in, an [`Answer`] out. No text, style or I/O.
//!
//! ```
//! use outlabel::solve::{Problem, Side, Site, Slot, Status, solve};
//!
//! let sites = [[300.0, 120.0], [90.0, 130.0]].map(Site::point);
//! let slots = [150.0, 170.0].map(|at| Slot::fixed(Side::Left, at));
//! let answer = solve(&Problem::new([800.0, 600.0], sites, slots))?;
//!
//! assert_eq!(answer.status, Status::Optimal);
//! assert_eq!(answer.leaders[0].path, [[300.0, 120.0], [300.0, 170.0], [0.0, 170.0]]);
//! # Ok::<(), outlabel::solve::ProblemError>(())
//! ```
//!
//! Nothing is moved or nudged: a problem is solved as it is stated, ties included. Positions closer than 1e-9 count as
//! equal in a frame whose longer side is from 1 to 65,536. Other problems are scaled into that range.

mod answer;
mod bits;
pub mod candidates;
mod clauses;
pub mod contour;
pub mod cost;
pub(crate) mod lanes;
pub(crate) mod matching;
mod nearest;
mod one_side;
mod outline;
pub mod overlay;
pub mod points;
mod ports;
mod problem;
pub(crate) mod route;
mod scale;
mod shared;
mod sides;
mod single;
mod validate;

pub use answer::{Answer, Leader, Status};
pub use problem::{LeaderKind, Method, Objective, Problem, Side, Site, Slot};
pub use validate::ProblemError;

pub use crate::geometry::Point;
use answer::Outcome;
use cost::{Cost, Pricing};
use outline::Outline;
use single::Single;

const MUST_CROSS: &str = "in every labeling two leaders touch, or a leader touches another site; add slots, or allow more of them";

/// Solves a problem with the best method for it, or with the one that it names.
pub fn solve(problem: &Problem) -> Result<Answer, ProblemError> {
    solve_scaled(problem, None)
}

/// As [`solve`], with `cost` in place of a leader's length in the objective [`Objective::Length`].
pub fn solve_with(problem: &Problem, cost: &dyn Cost) -> Result<Answer, ProblemError> {
    solve_scaled(problem, Some(cost))
}

fn solve_scaled(problem: &Problem, cost: Option<&dyn Cost>) -> Result<Answer, ProblemError> {
    validate::validate(problem)?;
    let problem = &*problem.with_equal_ends_joined();
    let factor = scale::factor(problem.largest_frame());
    let cost = cost.map(|cost| scale::ScaledCost(cost, factor));
    let answer = solve_priced(
        &problem.scaled(factor),
        Pricing(cost.as_ref().map(|cost| cost as &dyn Cost)),
    )?;
    Ok(answer.scaled(1.0 / factor, problem.objective))
}

fn solve_priced(problem: &Problem, pricing: Pricing) -> Result<Answer, ProblemError> {
    let outline = Outline::of(problem);
    let labels = outline
        .shared
        .as_ref()
        .map_or(problem.sites.len(), Vec::len);
    let counting = problem.objective == Objective::Count;
    let outcome = if labels == 0 || (counting && problem.slots.is_empty()) {
        Outcome::optimal(Method::Assignment, Vec::new(), 0.0)
    } else if labels > problem.slots.len() && !counting {
        let why = format!(
            "{labels} labels need as many slots, and there are {}",
            problem.slots.len()
        );
        Outcome::infeasible(Method::Assignment, why)
    } else if problem.objective == Objective::Crossings {
        fewest_crossings(problem, &outline)?
    } else {
        Single {
            problem,
            outline: &outline,
            pricing,
        }
        .solve()?
    };
    if let Some(limit) = outcome
        .limit
        .clone()
        .filter(|_| outcome.status == Status::Unknown)
    {
        return Err(limit);
    }
    Ok(outcome.into_answer(
        problem,
        outline.several_images || problem.objective == Objective::Crossings,
    ))
}

/// Where each site has a label of its own, the shortest labeling without crossings is the answer, if there is one.
fn fewest_crossings(problem: &Problem, outline: &Outline) -> Result<Outcome, ProblemError> {
    let plain = outline.single().then(|| Problem {
        objective: Objective::Length,
        bend_cost: 0.0,
        ..problem.clone()
    });
    let clear = plain.and_then(|plain| {
        Single {
            problem: &plain,
            outline,
            pricing: Pricing(None),
        }
        .solve()
        .ok()
    });
    match clear.filter(|clear| !clear.picks.is_empty()) {
        // To pass through a segment is no crossing, and may be shorter.
        Some(clear) if outline.segments => Ok(shared::shortened(problem, outline, clear)),
        Some(clear) => Ok(clear.bounded(0.0)),
        None => shared::solve(problem, outline),
    }
}
