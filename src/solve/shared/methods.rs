//! The methods that count crossings: which problems each takes, and how it answers them.

use super::bounds::assignment::{self, Bound};
use super::exact::branch;
use super::heuristics::{anneal, orders};
use super::judge::{Found, judged};
use super::model::Model;
use super::shortest::Shortest;
use crate::solve::answer::{Outcome, WORK_LIMIT};
use crate::solve::{Method, ProblemError};

struct Entry {
    methods: &'static [Method],
    suits: fn(&Model) -> bool,
    /// What a problem must have that it suits.
    needs: &'static str,
    solve: fn(&Model, Method) -> Found,
}

/// A problem that names no method gets the first that suits it.
const METHODS: [Entry; 3] = [
    Entry {
        methods: &[Method::Branch],
        suits: branch::suits,
        needs: "at most 16 labels and 256 slots to count crossings, or 21 of each on one side",
        solve: by_branching,
    },
    Entry {
        methods: &[Method::Anneal],
        suits: |_| true,
        needs: "",
        solve: by_annealing,
    },
    Entry {
        methods: &orders::ALL,
        suits: |_| true,
        needs: "",
        solve: by_order,
    },
];

pub(super) fn solve(model: &Model) -> Result<Outcome, ProblemError> {
    let asked = model.problem.solver;
    let mut needs = "one image and a label for each site";
    for entry in &METHODS {
        let method = asked.unwrap_or(entry.methods[0]);
        if !entry.methods.contains(&method) {
            continue;
        }
        if (entry.suits)(model) {
            return Ok((entry.solve)(model, method).unwrap_or_else(|outcome| *outcome));
        }
        needs = entry.needs;
    }

    // A problem without any labeling gets that answer from every method.
    match Shortest::of(model) {
        Ok(_) => Err(ProblemError::Unsuited {
            method: asked.unwrap_or(Method::Branch).name(),
            needs,
        }),
        Err(outcome) => Ok(*outcome),
    }
}

fn by_branching(model: &Model, method: Method) -> Found {
    branch::solve(model, None).unwrap_or_else(|| by_annealing(model, method))
}

fn by_annealing(model: &Model, method: Method) -> Found {
    let unknown = || Outcome::unknown(method, WORK_LIMIT);
    let shortest = Shortest::of(model)?;
    let start = anneal::Start::new(model, &shortest).ok_or_else(unknown)?;

    // The bound is worked out beside the annealing, and raised once that has a result.
    let at_start = start.crossings();
    let (labeling, bound) = crate::parallel::both(
        || start.anneal(&shortest.lengths),
        || (!model.problem.skips_bound).then(|| Bound::new(model, at_start)),
    );
    let labeling = labeling.ok_or_else(unknown)?;
    let (crossings, length) = labeling.score;
    let bound = bound.map_or(0, |bound| bound.crossings(crossings));

    let is_shortest = shortest.is_met_by(model, length);
    Ok(judged(
        method,
        labeling.picks(),
        crossings,
        bound,
        is_shortest,
    ))
}

fn by_order(model: &Model, method: Method) -> Found {
    let places = match method {
        Method::LenMin => Shortest::of(model)?.matching.column_of,
        _ => orders::run(method, model, &mut None),
    };
    let Some(picks) = model.picks(&places) else {
        Shortest::of(model)?;
        return Ok(Outcome::unknown(
            method,
            "this method put a label where it may not go; leave `solver` out",
        ));
    };
    let bound = assignment::quick(model);
    let crossings = model.crossings(&picks, bound + 1);
    let is_shortest =
        crossings == bound && Shortest::of(model)?.is_met_by(model, model.length(&picks));
    Ok(judged(method, picks, crossings, bound, is_shortest))
}
