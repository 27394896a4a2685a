//! How much a label is in the way of the others, wherever in a range of places it stands. `halving` branches by it.

use std::cell::OnceCell;

use super::pairs::Pairs;
use super::place_set::PlaceSet;

/// Of the places of each other label, only so many are looked at.
const MOST_SAMPLES: usize = 32;
/// A place that is taken counts no more than a few crossings.
const MOST_COST: i16 = 500;

pub(super) struct Hindrance {
    places: usize,
    /// How many places each sample stands for.
    step: usize,
    /// By label and place: what it adds to each sample.
    costs: Vec<Vec<i16>>,
    /// By label and first place, once it is asked for: the sum for each last place from there on.
    sums: Vec<OnceCell<Vec<i32>>>,
}

impl Hindrance {
    pub fn new<const WIDTH: usize>(pairs: &Pairs<WIDTH>) -> Self {
        let places = pairs.alone.columns;
        let cells = pairs.labels * places;
        let step = places.div_ceil(MOST_SAMPLES);
        let samples = |cell: usize| {
            let mut costs = Vec::with_capacity(pairs.labels * MOST_SAMPLES);
            for other in (0..pairs.labels).filter(|&other| other != cell / places) {
                costs.extend(
                    pairs.of(other, cell / places)[cell % places][step / 2..places]
                        .iter()
                        .step_by(step),
                );
            }
            costs
        };
        Self {
            places,
            step,
            costs: (0..cells).map(samples).collect(),
            sums: vec![OnceCell::new(); cells],
        }
    }

    /// For the range from the first of the `places` to the last.
    pub fn of<const WIDTH: usize>(&self, label: usize, places: PlaceSet<WIDTH>) -> f32 {
        let [first, last] = places.ends();
        self.sums[label * self.places + first].get_or_init(|| self.sums_from(label, first))
            [last - first] as f32
    }

    fn sums_from(&self, label: usize, first: usize) -> Vec<i32> {
        let mut least = vec![MOST_COST; self.costs[0].len()];
        let sum_with = |costs: &Vec<i16>| {
            for (least, &cost) in least.iter_mut().zip(costs) {
                *least = cost.min(*least);
            }
            self.step as i32 * least.iter().map(|&cost| i32::from(cost)).sum::<i32>()
        };
        self.costs[label * self.places..][first..self.places]
            .iter()
            .map(sum_with)
            .collect()
    }
}
