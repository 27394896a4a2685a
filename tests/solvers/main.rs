//! Every solver against exhaustive search, on small seeded instances with and without ties.

mod candidates;
mod contour;
mod mixes;
mod one_side;
mod oracle;
mod overlay;
mod points;
#[path = "../support/random.rs"]
mod random;
mod shared;
mod shared_bounds;
mod shared_ends;
mod sides;
#[path = "../support/touch.rs"]
mod touch;

use oracle::Case;
use outlabel::solve::{Answer, Method, Objective, Side, Status, solve};
use random::Random;

const SIDES: [Side; 4] = [Side::Left, Side::Top, Side::Right, Side::Bottom];
/// Coordinate steps that give ties nearly always, and nearly never.
const TIED: f64 = 30.0;
const GENERAL: f64 = 1.0 / 4096.0;

fn for_seeds(count: u64, mut test: impl FnMut(&mut Random)) {
    (0..count).for_each(|seed| test(&mut Random::new(seed)));
}

/// Requires a proof, and that it agrees with exhaustive search. Returns whether there is a solution.
fn assert_exact(case: &Case, method: Option<Method>) -> bool {
    let problem = method
        .into_iter()
        .fold(case.problem(), |problem, method| problem.solver(method));
    assert_agrees(case, &solve(&problem).unwrap())
}

fn assert_agrees(case: &Case, answer: &Answer) -> bool {
    let Some(best) = case.optimum() else {
        assert_eq!(answer.status, Status::Infeasible, "{case:?}");
        return false;
    };
    assert_eq!(answer.status, Status::Optimal, "{case:?}");
    let value = case.measure(answer);
    assert_eq!(value[..2], best[..2], "{case:?}");
    assert!(
        case.objective == Objective::Count || (value[2] - best[2]).abs() < 1e-3,
        "{value:?} for {best:?}: {case:?}"
    );
    true
}

/// Opens about two thirds of the slots to each end of each site.
fn restrict(case: &mut Case, random: &mut Random) {
    for allow in case.sites.iter_mut().flat_map(|site| &mut site.allow) {
        *allow = Some(
            (0..case.slots.len())
                .filter(|_| random.below(3) > 0)
                .collect(),
        );
    }
}

/// Shrinks a case onto whole numbers up to 16, where the oracle can try every port, and lets its ports slide.
fn slide(case: &mut Case, random: &mut Random) {
    for site in &mut case.sites {
        site.at = site.at.map(|v| 110.0 + (v / 15.0).round());
        site.to = 110.0 + (site.to / 15.0).round();
    }
    for (_, span) in &mut case.slots {
        *span = [0.0, 1.0 + random.below(2) as f64].map(|length| 110.0 + span[0] / 15.0 + length);
    }
}
