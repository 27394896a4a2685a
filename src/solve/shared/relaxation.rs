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
use super::bound::whole;
use super::gradient;
use super::model::{Model, lesser};

pub(super) const SQUARES: usize = 12;
/// With up to so many labels times places, `ascent` has a real bound too, in far less time.
const FEW_CELLS: usize = 200;
const ROUNDS: f64 = 60.0;
/// Fewer rounds give next to nothing, and more give no more.
const USEFUL_ROUNDS: [f64; 2] = [25.0, 300.0];

/// A number for each block.
pub(super) type Row = [f32; BLOCKS];

/// Those of one label.
#[derive(Clone, Default)]
pub(super) struct Terms {
    /// By square and its block.
    pub factors: [Row; SQUARES],
    /// By its block and that of another label. None is negative, unless every place must be taken.
    pub prices: [Row; BLOCKS],
}

pub(super) struct Shifts {
    /// The crossings that all other numbers here are multiples of.
    pub unit: f32,
    /// By label.
    pub terms: Vec<Terms>,
    /// By pair, and for each of its labels.
    pub messages: Vec<[Row; 2]>,
}

pub(super) fn suits(model: &Model) -> bool {
    !model.outline.one_side() && model.labels.len() * model.slots.len() > FEW_CELLS
}

pub(super) fn least_crossings(model: &Model) -> usize {
    let rounds = (ROUNDS * model.problem.effort).min(USEFUL_ROUNDS[1]);
    if rounds < USEFUL_ROUNDS[0] {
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
    let (mut received, mut sum) = (vec![[0.0; BLOCKS]; shifts.terms.len()], 0.0);
    for (pair, messages) in counts.pairs.iter().zip(&shifts.messages) {
        sum += least_of_pair(pair, messages, shifts);
        for (label, message) in pair.labels.into_iter().zip(messages) {
            received[label]
                .iter_mut()
                .zip(message)
                .for_each(|(sum, &cost)| *sum += f64::from(cost));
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
    for (own, counts) in pair.counts.iter().enumerate() {
        let mut costs: [f64; BLOCKS] = std::array::from_fn(|theirs| {
            let charged =
                f64::from(first.prices[own][theirs]) + f64::from(second.prices[theirs][own]);
            let moved = f64::from(messages[0][own]) + f64::from(messages[1][theirs]);
            f64::from(counts[theirs]) / f64::from(shifts.unit) + charged - moved
        });
        for (factors, theirs) in first.factors.iter().zip(&second.factors) {
            costs
                .iter_mut()
                .zip(theirs)
                .for_each(|(cost, &other)| *cost -= f64::from(factors[own]) * f64::from(other));
        }
        least = costs.into_iter().fold(least, lesser);
    }
    least
}
