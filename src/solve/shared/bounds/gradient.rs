//! Chooses the terms of `relaxation`, by gradient ascent on its bound.
//!
//! Each least cost is smoothed: all choices near the cheapest have a share, and a falling temperature says how near.
//! Messages even out the shares that a pair and its labels give to each block, and the other terms take Adam's steps
//! (Kingma and Ba 2015). There is no `exp`, whose last digit differs between platforms.

use std::array::from_fn;

use super::block_counts::{BLOCKS, BlockCounts, Pair};
use super::shifts::{Row, SQUARES, Shifts, Terms};
use crate::geometry::lesser;
use crate::random::Random;
use crate::solve::shared::model::Model;

/// In units of the counts. All steps shrink with the temperature.
const HOTTEST: f32 = 0.3;
const COOLING: f32 = 0.62;
/// A label's temperature is so much higher than a pair's, for each label that there is.
const WARMER: f32 = 0.45;
const FIRST_FACTORS: f32 = 0.12;
const FACTOR_STEP: f32 = 0.4;
const PRICE_STEP: f32 = 0.17;
const MESSAGE_STEP: f32 = 0.22;
/// What a round keeps of the last change of a message, of the mean slope, and of its mean square.
const KEPT_OF_CHANGE: f32 = 0.75;
const KEPT_OF_MEAN: f32 = 0.93;
const KEPT_OF_SQUARE: f32 = 0.86;

/// [`Terms`] with rows and columns swapped, so that all loops run along rows.
#[derive(Clone, Default)]
struct Transposed {
    factors: [[f32; SQUARES]; BLOCKS],
    prices: [Row; BLOCKS],
}

/// What a round works out for one label.
struct LabelShares {
    transposed: Transposed,
    shares: Row,
    /// The gradient is the sum of these two.
    slopes: Terms,
    transposed_slopes: Transposed,
}

pub(super) fn ascend(model: &Model, counts: &BlockCounts, rounds: usize) -> Shifts {
    let count = model.labels.len();
    let mut random = Random::new(model.problem.seed);
    let mut factor = || FIRST_FACTORS * (2.0 * random.unit() as f32 - 1.0);

    // Start from small random factors.
    let mut shifts = Shifts {
        unit: (model.pairs_of_sites() as f32 / (2 * count * count) as f32).max(0.5),
        terms: (0..count)
            .map(|_| Terms {
                factors: from_fn(|_| from_fn(|_| factor())),
                ..Terms::default()
            })
            .collect(),
        messages: vec![[[0.0; BLOCKS]; 2]; counts.pairs.len()],
    };
    let lowest_price = if count == model.slots.len() {
        f32::MIN
    } else {
        0.0
    };
    let mut changes = shifts.messages.clone();
    let mut received = vec![[0.0; BLOCKS]; count];
    let mut means = vec![[[[0.0; BLOCKS]; 2]; SQUARES + BLOCKS]; count];
    let mut unseen = 1.0;
    for round in 0..rounds {
        let heat = fourth_power(1.0 - COOLING * round as f32 / rounds as f32);
        let temperature = HOTTEST * heat;
        let of_labels = HOTTEST * heat * WARMER * count as f32;

        // Each label shares itself out among the blocks.
        let label = |label: usize| {
            LabelShares::new(
                &shifts.terms[label],
                &received[label],
                counts,
                label,
                of_labels,
            )
        };
        let mut labels: Vec<LabelShares> = (0..count).map(label).collect();

        // Each pair does too, and its messages draw both kinds of share together.
        received.fill([0.0; BLOCKS]);
        for (index, pair) in counts.pairs.iter().enumerate() {
            let shares =
                shares_of_pair(pair, &shifts.messages[index], &shifts, &labels, temperature);
            for (rank, has) in add_slopes(pair, &shares, &shifts.terms, &mut labels)
                .iter()
                .enumerate()
            {
                let label = pair.labels[rank];
                let change = &mut changes[index][rank];
                let lacks = |k: usize| {
                    (labels[label].shares[k] - has[k]) / (labels[label].shares[k] + has[k] + 1e-9)
                };
                *change =
                    from_fn(|k| KEPT_OF_CHANGE * change[k] + MESSAGE_STEP * temperature * lacks(k));
                add(&mut shifts.messages[index][rank], 1.0, change);
                add(&mut received[label], 1.0, &shifts.messages[index][rank]);
            }
        }

        // Step the factors and the prices.
        unseen *= KEPT_OF_SQUARE;
        for ((label, terms), means) in labels.iter().zip(&mut shifts.terms).zip(&mut means) {
            label.step(terms, means, heat * (1.0_f32 - unseen).sqrt(), lowest_price);
        }
    }
    shifts
}

impl LabelShares {
    fn new(
        terms: &Terms,
        received: &Row,
        counts: &BlockCounts,
        label: usize,
        temperature: f32,
    ) -> Self {
        let transposed = Transposed {
            factors: transpose(&terms.factors),
            prices: transpose(&terms.prices),
        };
        let cost = |k: usize| {
            let square = dot(&transposed.factors[k], &transposed.factors[k]) / 2.0;
            received[k] - square - dot(&terms.prices[k], &counts.room[k])
        };
        let mut shares = [from_fn(|k| {
            if counts.is_open[label][k] {
                cost(k)
            } else {
                f32::INFINITY
            }
        })];
        share_out(&mut shares, temperature);
        let [shares] = shares;
        let slopes = Terms {
            factors: terms
                .factors
                .map(|factors| from_fn(|k| -shares[k] * factors[k])),
            prices: from_fn(|k| counts.room[k].map(|room| -shares[k] * room)),
        };
        Self {
            transposed,
            shares,
            slopes,
            transposed_slopes: Transposed::default(),
        }
    }

    /// `means` has the mean slope and its mean square, for each row of the factors and then of the prices.
    fn step(&self, terms: &mut Terms, means: &mut [[Row; 2]], size: f32, lowest_price: f32) {
        let step = |row: &mut Row,
                    [mean, square]: &mut [Row; 2],
                    slopes: [&Row; 2],
                    size: f32,
                    lowest: f32| {
            for k in 0..BLOCKS {
                let slope = slopes[0][k] + slopes[1][k];
                mean[k] = KEPT_OF_MEAN * mean[k] + (1.0 - KEPT_OF_MEAN) * slope;
                square[k] = KEPT_OF_SQUARE * square[k] + (1.0 - KEPT_OF_SQUARE) * slope * slope;
                row[k] = (row[k] + size * mean[k] / (square[k].sqrt() + 1e-6)).max(lowest);
            }
        };
        let (of_factors, of_prices) = means.split_at_mut(SQUARES);
        for (k, more) in transpose(&self.transposed_slopes.factors)
            .iter()
            .enumerate()
        {
            let slopes = [&self.slopes.factors[k], more];
            step(
                &mut terms.factors[k],
                &mut of_factors[k],
                slopes,
                size * FACTOR_STEP,
                f32::MIN,
            );
        }
        for (k, more) in transpose(&self.transposed_slopes.prices).iter().enumerate() {
            let slopes = [&self.slopes.prices[k], more];
            step(
                &mut terms.prices[k],
                &mut of_prices[k],
                slopes,
                size * PRICE_STEP,
                lowest_price,
            );
        }
    }
}

/// By the block of the first label and that of the second.
#[inline(never)] // Inlined, its loops are not vectorised.
fn shares_of_pair(
    pair: &Pair,
    moved: &[Row; 2],
    shifts: &Shifts,
    labels: &[LabelShares],
    temperature: f32,
) -> [Row; BLOCKS] {
    let [first, second] = pair
        .labels
        .map(|label| (&shifts.terms[label], &labels[label].transposed));
    let mut costs = [[0.0; BLOCKS]; BLOCKS];
    let per_crossing = 1.0 / shifts.unit;
    for (ours, costs) in costs.iter_mut().enumerate() {
        let shift = |k: usize| {
            first.0.prices[ours][k] + second.1.prices[ours][k] - moved[0][ours] - moved[1][k]
        };
        *costs = from_fn(|k| f32::from(pair.counts[ours][k]) * per_crossing + shift(k));
        subtract_product(costs, &first.1.factors[ours], &second.0.factors);
    }
    share_out(&mut costs, temperature);
    costs
}

/// Gives the share that each label of the pair has in each block.
#[inline(never)] // As above.
fn add_slopes(
    pair: &Pair,
    shares: &[Row; BLOCKS],
    terms: &[Terms],
    labels: &mut [LabelShares],
) -> [Row; 2] {
    let mut totals = [[0.0; BLOCKS]; 2];
    let Ok([first, second]) = labels.get_disjoint_mut(pair.labels) else {
        return totals;
    };
    for (ours, shares) in shares.iter().enumerate() {
        totals[0][ours] = dot(shares, &[1.0; BLOCKS]);
        add(&mut totals[1], 1.0, shares);
        if totals[0][ours] > 0.0 {
            add(&mut first.slopes.prices[ours], 1.0, shares);
            add(&mut second.transposed_slopes.prices[ours], 1.0, shares);
            subtract_product(
                &mut first.transposed_slopes.factors[ours],
                shares,
                &second.transposed.factors,
            );
        }
    }
    for (slopes, factors) in second
        .slopes
        .factors
        .iter_mut()
        .zip(&terms[pair.labels[0]].factors)
    {
        subtract_product(slopes, factors, shares);
    }
    totals
}

/// Turns costs into shares, which add up to 1.
fn share_out<const ROWS: usize>(costs: &mut [Row; ROWS], temperature: f32) {
    let least = costs.iter().fold([f32::INFINITY; BLOCKS], |least, row| {
        from_fn(|k| lesser(least[k], row[k]))
    });
    let least = least.into_iter().fold(f32::INFINITY, lesser);
    let per_cost = 1.0 / temperature;
    let mut sums = [0.0; BLOCKS];
    for row in costs.iter_mut() {
        *row = from_fn(|k| fourth_power(1.0 - lesser(1.0, (row[k] - least) * per_cost)));
        add(&mut sums, 1.0, row);
    }
    let scale = 1.0 / sums.iter().sum::<f32>();
    for share in costs.as_flattened_mut().iter_mut() {
        *share *= scale;
    }
}

fn fourth_power(value: f32) -> f32 {
    (value * value) * (value * value)
}

fn add<const LENGTH: usize>(sums: &mut [f32; LENGTH], times: f32, row: &[f32; LENGTH]) {
    *sums = from_fn(|k| sums[k] + times * row[k]);
}

fn subtract_product<const ROWS: usize, const LENGTH: usize>(
    from: &mut [f32; LENGTH],
    times: &[f32; ROWS],
    rows: &[[f32; LENGTH]; ROWS],
) {
    *from = times.iter().zip(rows).fold(*from, |rest, (times, row)| {
        from_fn(|k| rest[k] - times * row[k])
    });
}

/// In four sums, which are worked out at once.
#[inline(always)]
fn dot<const LENGTH: usize>(a: &[f32; LENGTH], b: &[f32; LENGTH]) -> f32 {
    let fours = a.as_chunks::<4>().0.iter().zip(b.as_chunks::<4>().0);
    fours
        .fold([0.0; 4], |sums, (a, b)| from_fn(|k| sums[k] + a[k] * b[k]))
        .iter()
        .sum()
}

fn transpose<const ROWS: usize, const COLUMNS: usize>(
    rows: &[[f32; COLUMNS]; ROWS],
) -> [[f32; ROWS]; COLUMNS] {
    from_fn(|column| from_fn(|row| rows[row][column]))
}
