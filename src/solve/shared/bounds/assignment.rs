//! Crossings that no labeling avoids.
//!
//! A label in a place crosses the others at least as often as when they take the places that suit it best. The cheapest
//! assignment of those counts is a bound (Gilmore 1962; Lawler 1963), which `ascent` raises for few labels. For many, the
//! others choose only between above, below and another side, which is counted in O(n^2 log n). On several sides that gives
//! little, and `relaxation` far more.

use super::ascent::Ascent;
use super::relaxation;
use super::sweep::by_order;
use crate::geometry::lesser;
use crate::solve::LeaderKind;
use crate::solve::matching::{Matching, Matrix};
use crate::solve::shared::model::{Model, whole};

/// For a round of the ascent, in pairs of cells.
const USUAL_WORK: f64 = 1.1e6;
const ROUNDS_ON_ONE_SIDE: usize = 4;
/// There the bound starts lower, and annealing leaves more time.
const ROUNDS_ON_SEVERAL_SIDES: usize = 5;
/// The ascent goes on while the bound is below this share of the crossings found, or a smaller one of a heuristic's.
const CLOSE: f64 = 0.46;
const CLOSE_TO_START: f64 = 0.35;
/// Beyond, the cheapest assignment is only bounded.
const MOST_ASSIGNED: usize = 500;

/// A bound that takes about as long as annealing, and is worked out beside it.
pub(in crate::solve::shared) struct Bound {
    crossings: usize,
    /// Kept if it may go on after the annealing.
    ascent: Option<Ascent>,
}

impl Bound {
    /// `start` is the number of crossings that a heuristic found.
    pub fn new(model: &Model, start: usize) -> Self {
        let labels = model.labels.len();
        let places = model.slots.len();
        if relaxation::suits(model) {
            let crossings = if start == 0 {
                0
            } else {
                assigned(model).max(relaxation::least_crossings(model))
            };
            return Self {
                crossings,
                ascent: None,
            };
        }
        if ((labels * places) as f64).powi(2) <= USUAL_WORK * model.problem.effort.min(16.0) {
            let mut bound = Self {
                crossings: pairwise(model).unwrap_or(0),
                ascent: Some(Ascent::new(model)),
            };
            let (share, rounds, goes_on) = if !model.outline.one_side() {
                (1.0, ROUNDS_ON_SEVERAL_SIDES, false)
            } else if labels == places && !model.outline.sliding {
                (CLOSE_TO_START, ROUNDS_ON_ONE_SIDE / 2, true)
            } else {
                // Spare slots and sliding ports would mostly want further rounds, which take longer than annealing.
                (0.0, 1, false)
            };
            bound.raise(share * start as f64, rounds);
            return Self {
                ascent: bound.ascent.filter(|_| goes_on),
                ..bound
            };
        }
        Self {
            crossings: if labels > MOST_ASSIGNED {
                quick(model)
            } else {
                assigned(model)
            },
            ascent: None,
        }
    }

    /// `found` is the number of crossings in the best labeling.
    pub fn crossings(mut self, found: usize) -> usize {
        self.raise(CLOSE * found as f64, ROUNDS_ON_ONE_SIDE);
        self.crossings
    }

    fn raise(&mut self, wanted: f64, rounds: usize) {
        let Some(ascent) = &mut self.ascent else {
            return;
        };
        while ascent.rounds < rounds && (whole(ascent.crossings()) as f64) < wanted {
            ascent.round();
        }
        self.crossings = self.crossings.max(whole(ascent.crossings()));
    }
}

fn assigned(model: &Model) -> usize {
    pairwise(model).unwrap_or_else(|| {
        let halves = by_order(model);
        Matching::cheapest(&halves, model.labels.len())
            .map_or(0, |matching| whole(matching.total(&halves) / 2.0))
    })
}

/// A bound that takes no longer than a heuristic.
pub(in crate::solve::shared) fn quick(model: &Model) -> usize {
    pairwise(model).unwrap_or_else(|| {
        let halves = by_order(model);
        let labels = model.labels.len();
        let nothing = vec![0.0; halves.columns];
        let mut means = vec![0.0; halves.columns];
        for row in halves.cells.chunks(halves.columns) {
            for (mean, cost) in means.iter_mut().zip(row) {
                *mean += cost * (1.0 / labels as f64);
            }
        }
        // Slanted leaders differ most in where they are cheap, and po leaders are all cheap at the ends of a side.
        whole(at_prices(&halves, &nothing).max(at_prices(&halves, &means)) / 2.0)
    })
}

/// Any prices for the columns bound the cheapest assignment. Each row takes its best bargain, and then the prices rise.
fn at_prices(costs: &Matrix, prices: &[f64]) -> f64 {
    let mut total = 0.0;
    let mut raised = vec![f64::INFINITY; costs.columns];
    for row in costs.cells.chunks(costs.columns) {
        let bargain = row
            .iter()
            .zip(prices)
            .map(|(cost, price)| cost - price)
            .fold(f64::INFINITY, lesser);
        for (price, cost) in raised.iter_mut().zip(row) {
            *price = lesser(*price, cost - bargain);
        }
        total += bargain;
    }
    raised.sort_unstable_by(f64::total_cmp);
    total
        + raised[..costs.cells.len() / costs.columns]
            .iter()
            .sum::<f64>()
}

/// The crossings that each two labels have in either order, where the order is all that matters.
fn pairwise(model: &Model) -> Option<usize> {
    if model.problem.leader != LeaderKind::Opo || model.side.is_none() {
        return None;
    }
    let with_first_above = |a: usize, b: usize| {
        let pairs = model.labels[a]
            .iter()
            .flat_map(|&p| model.labels[b].iter().map(move |&q| (p, q)));
        pairs
            .filter(|&(p, q)| {
                model.image_of[p] == model.image_of[q] && model.views[p][1] >= model.views[q][1]
            })
            .count()
    };
    let pairs = (0..model.labels.len()).flat_map(|a| (0..a).map(move |b| (a, b)));
    Some(
        pairs
            .map(|(a, b)| with_first_above(a, b).min(with_first_above(b, a)))
            .sum(),
    )
}
