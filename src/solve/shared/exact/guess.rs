//! A placement for `halving` to beat, by annealing on the costs that it has listed. A move takes O(1) time to price.

use std::array::from_fn;

use super::messages::MOST_LABELS;
use super::pairs::Pairs;
use crate::random::Random;
use crate::solve::matching::Matrix;
use crate::solve::shared::model::Places;

/// For each cell, with the most labels. Fewer are easier.
const MOVES: usize = 40;
/// More places make a move dearer, and a guess no better.
const MOST_PLACES_COUNTED: usize = 48;
/// In crossings.
const HOTTEST: f64 = 0.6;
const COLDEST: f64 = 0.1;

struct Placement<'a, const WIDTH: usize> {
    pairs: &'a Pairs<WIDTH>,
    places: Places,
    label_at: [Option<usize>; WIDTH],
    /// By label and place: its cost with the others where they are.
    costs: [[i32; WIDTH]; MOST_LABELS],
}

/// `own` is the cost of each label in each place, which is finite at the `start`.
pub(super) fn guess<const WIDTH: usize>(
    pairs: &Pairs<WIDTH>,
    alone: &Matrix,
    start: &Places,
    random: &mut Random,
) -> Places {
    let is_open = |label: usize, place: usize| {
        label < pairs.labels && place < alone.columns && alone.row(label)[place].is_finite()
    };
    let costs = from_fn(|label| {
        from_fn(|place| {
            if is_open(label, place) {
                alone.row(label)[place] as i32
            } else {
                i32::MAX / 4
            }
        })
    });

    // Put the labels where they start.
    let mut now = Placement {
        pairs,
        places: start.clone(),
        label_at: [None; WIDTH],
        costs,
    };
    for (label, &place) in start.iter().enumerate() {
        now.put(label, place);
    }

    // Swap at random while it cools, and keep the best placement.
    let mut cost = 0;
    let mut best = (0, start.clone());
    let moves = MOVES * pairs.labels * alone.columns.min(MOST_PLACES_COUNTED) * pairs.labels.pow(2)
        / MOST_LABELS.pow(2);
    for step in 0..moves {
        let temperature =
            pairs.crossing * (HOTTEST + (COLDEST - HOTTEST) * step as f64 / moves as f64);
        let label = random.below(pairs.labels);
        let place = random.below(alone.columns);
        if place == now.places[label] {
            continue;
        }
        let change = now.change(label, place);
        if f64::from(change) <= random.allowance(temperature) {
            now.swap(label, place);
            cost += change;
            if cost < best.0 {
                best = (cost, now.places.clone());
            }
        }
    }
    best.1
}

impl<const WIDTH: usize> Placement<'_, WIDTH> {
    /// If `label` goes to `place`, and the label there takes its place.
    fn change(&self, label: usize, place: usize) -> i32 {
        let home = self.places[label];
        let theirs = |other: usize| {
            let pair =
                |place: usize, taken: usize| i32::from(self.pairs.of(label, other)[taken][place]);
            let mutual =
                pair(place, home) + pair(home, place) - pair(place, place) - pair(home, home);
            self.costs[other][home] - self.costs[other][place] + mutual
        };
        self.costs[label][place] - self.costs[label][home] + self.label_at[place].map_or(0, theirs)
    }

    fn swap(&mut self, label: usize, place: usize) {
        let home = self.places[label];
        self.add(label, -1);
        if let Some(other) = self.label_at[place] {
            self.add(other, -1);
            self.put(other, home);
        } else {
            self.label_at[home] = None;
        }
        self.put(label, place);
    }

    fn put(&mut self, label: usize, place: usize) {
        self.places[label] = place;
        self.label_at[place] = Some(label);
        self.add(label, 1);
    }

    /// Adds what a label in its place costs the others, or takes that back.
    fn add(&mut self, label: usize, sign: i16) {
        for other in (0..self.pairs.labels).filter(|&other| other != label) {
            let costs = &mut self.costs[other];
            let added = &self.pairs.of(other, label)[self.places[label]];
            *costs = from_fn(|k| costs[k] + i32::from(sign * added[k]));
        }
    }
}
