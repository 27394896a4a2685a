//! The most labels where sites far outnumber slots: those nearest the sides are tried first.
//!
//! Their leaders are short, and pass few other sites. Guarantee: optimal if every slot is filled, as it is on one side
//! for po, opo and s leaders from points in general position. O(n log n) to choose, and O(n) for each leader.

use super::answer::Outcome;
use super::outline::Outline;
use super::route::Pick;
use super::{Method, Objective, Problem, Site, Status};

/// With fewer sites than this, the whole problem is searched at once.
const MANY: usize = 200;
/// Each side's nearest sites are taken, this many for each of its slots.
const MULTIPLES: [usize; 4] = [1, 2, 4, 8];
const EFFORT_SHARE: f64 = 0.1;

/// `None` for any other kind of problem. `solve` answers the smaller problems.
pub(super) fn most_labeled(
    problem: &Problem,
    outline: &Outline,
    solve: impl Fn(&Problem) -> Outcome,
) -> Option<Outcome> {
    let sites = problem.sites.len();
    let slots = problem.slots.len();
    if problem.objective != Objective::Count || !outline.single() || sites <= slots.max(MANY) {
        return None;
    }
    let mut best = Outcome::new(Method::Branch, Status::Feasible, Vec::new()).bounded(slots as f64);
    for multiple in MULTIPLES
        .into_iter()
        .filter(|multiple| multiple * slots < sites)
    {
        let chosen = nearest(problem, outline, multiple);
        let unshared = |&site: &usize| Site {
            label: None,
            ..problem.sites[site].clone()
        };
        let objective = if multiple == 1 {
            Objective::Length
        } else {
            Objective::Count
        };
        let effort = EFFORT_SHARE * problem.effort;
        let part = Problem {
            sites: chosen.iter().map(unshared).collect(),
            objective,
            effort,
            bend_cost: 0.0,
            ..problem.clone()
        };
        let outcome = solve(&part);
        let picks = outcome.picks.iter().map(|&pick| Pick {
            site: chosen[pick.site],
            ..pick
        });
        let picks: Vec<Pick> = picks
            .filter(|&pick| !problem.touches_a_site(pick))
            .collect();
        if picks.len() == slots {
            return Some(Outcome::optimal(outcome.method, picks, slots as f64));
        } else if picks.len() > best.picks.len() {
            best.picks = picks;
        }
    }
    Some(best)
}

fn nearest(problem: &Problem, outline: &Outline, multiple: usize) -> Vec<usize> {
    let mut others: Vec<usize> = (0..problem.sites.len()).collect();
    let mut chosen = Vec::new();
    for (side, slots) in &outline.sides {
        let depth = |site: usize| {
            problem.sites[site]
                .extent()
                .map(|p| side.view(problem.frame, p)[0])
                .into_iter()
                .fold(f64::MAX, f64::min)
        };
        others.sort_by(|&a, &b| depth(a).total_cmp(&depth(b)));
        chosen.extend(others.drain(..multiple * slots.len()));
    }
    chosen
}
