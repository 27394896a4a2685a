//! A bound on the crossings of labels on several sides. Each label only chooses a block of places.
//!
//! Two labels alone can nearly always avoid each other, so the sum of their least counts is about 0. The counts are
//! therefore shifted by terms whose sum is never positive in any labeling, and the least ones are added up after that:
//! - messages, which move costs from a pair of labels to one of them;
//! - prices, which a label in a block charges the others in each block, and pays back for all the room that is there;
//! - negative squares of sums that have a factor from each label.
//!
//! That is the dual of a semidefinite relaxation (Zhao et al. 1998), at a low rank (Burer and Monteiro 2003).
//! Guarantee: a true bound for any terms, which `gradient` only tries to choose well. O(n^2) time and space.

use super::block_counts::{BLOCKS, BlockCounts, Pair};
use super::gradient;
use super::shifts::{Row, Shifts};
use crate::geometry::lesser;
use crate::solve::shared::model::Model;
use crate::solve::shared::model::whole;

/// With up to so many labels times places, `ascent` has a real bound too, in far less time.
const FEW_CELLS: usize = 200;
const ROUNDS: f64 = 60.0;
/// Fewer rounds give next to nothing.
const FEWEST_ROUNDS: f64 = 25.0;
/// More rounds give no more.
const MOST_ROUNDS: f64 = 300.0;

pub(in crate::solve::shared) fn suits(model: &Model) -> bool {
    !model.outline.one_side() && model.labels.len() * model.slots.len() > FEW_CELLS
}

pub(in crate::solve::shared) fn least_crossings(model: &Model) -> usize {
    let rounds = (ROUNDS * model.problem.effort).min(MOST_ROUNDS);
    if rounds < FEWEST_ROUNDS {
        return 0;
    }
    let counts = BlockCounts::new(model);
    whole(bound(
        &counts,
        &gradient::ascend(model, &counts, rounds as usize),
    ))
}

/// In double precision, so that rounding cannot matter.
fn bound(counts: &BlockCounts, shifts: &Shifts) -> f64 {
    let mut received = vec![[0.0; BLOCKS]; shifts.terms.len()];
    let mut sum = 0.0;
    for (pair, messages) in counts.pairs.iter().zip(&shifts.messages) {
        sum += least_of_pair(pair, messages, shifts);
        for (label, message) in pair.labels.into_iter().zip(messages) {
            for (sum, &cost) in received[label].iter_mut().zip(message) {
                *sum += f64::from(cost);
            }
        }
    }
    for ((terms, received), is_open) in shifts.terms.iter().zip(&received).zip(&counts.is_open) {
        let cost = |block: usize| {
            let squares: f64 = terms
                .factors
                .iter()
                .map(|factors| f64::from(factors[block]).powi(2))
                .sum();
            let paid = |other: usize| {
                f64::from(terms.prices[block][other]) * f64::from(counts.room[block][other])
            };
            received[block] - squares / 2.0 - (0..BLOCKS).map(paid).sum::<f64>()
        };
        sum += (0..BLOCKS)
            .filter(|&block| is_open[block])
            .map(cost)
            .fold(f64::INFINITY, lesser);
    }
    sum * f64::from(shifts.unit)
}

fn least_of_pair(pair: &Pair, messages: &[Row; 2], shifts: &Shifts) -> f64 {
    let [first, second] = pair.labels.map(|label| &shifts.terms[label]);
    let mut least = f64::INFINITY;
    for (ours, counts) in pair.counts.iter().enumerate() {
        let mut costs: [f64; BLOCKS] = std::array::from_fn(|theirs| {
            let charged =
                f64::from(first.prices[ours][theirs]) + f64::from(second.prices[theirs][ours]);
            let moved = f64::from(messages[0][ours]) + f64::from(messages[1][theirs]);
            f64::from(counts[theirs]) / f64::from(shifts.unit) + charged - moved
        });
        for (factors, theirs) in first.factors.iter().zip(&second.factors) {
            for (cost, &other) in costs.iter_mut().zip(theirs) {
                *cost -= f64::from(factors[ours]) * f64::from(other);
            }
        }
        least = costs.into_iter().fold(least, lesser);
    }
    least
}
