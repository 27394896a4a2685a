//! The fewest crossings on one side, then the least length, by a dynamic program over sets of labels (Held and Karp 1962).
//!
//! What a label is charged depends only on its own leaders and on the set of labels above it: see `order`. So the least
//! cost of filling the places from the top takes O(2^n n s) time for n labels and s spare slots, and O(2^n s) space.
//! For points that is the optimum. A segment is charged only for what both of the other's ends would cross, and then the
//! table bounds a search, which is exact unless the work limit comes first. Opo leaders may go to two opposite sides.

use std::ops::Range;

use super::branch::Search;
use super::costs::Costs;
use super::ends::Ends;
use super::model::{Model, Places, Score};
use crate::solve::LeaderKind;

/// Of sets with a number of empty places above, and of the costs that are looked up.
const MOST_STATES: usize = 2_200_000;
const MOST_COSTS: usize = 8_000_000;

pub(super) fn suits(model: &Model) -> bool {
    let (labels, spare) = (model.labels.len(), model.slots.len() - model.labels.len());
    let is_by_order =
        model.outline.one_side() || (model.outline.opposite_sides() && model.problem.leader == LeaderKind::Opo);
    is_by_order && !model.outline.tangled && labels < 32 && (spare + 1) << labels <= MOST_STATES
}

pub(super) struct Subsets {
    costs: Costs,
    /// The cost of half a crossing: more than all the leaders' length.
    half: f64,
    /// By the number of empty places above and the set of labels there: the least cost of all other labels.
    least: Vec<Vec<f64>>,
    /// No labeling is better.
    floor: Score,
    /// The costs of the placements that are being tried. All cheaper ones have been.
    trying: Range<f64>,
    places: Places,
}

impl Subsets {
    /// `None` if there are too many bundles.
    pub fn new(model: &Model, ends: &Ends) -> Option<Self> {
        let (labels, places) = (model.labels.len(), model.slots.len());
        let bundles = |label: usize| (0..places).flat_map(move |place| ends.bundles(label, place));
        ((0..labels).flat_map(bundles).count() << (1 + labels / 2) <= MOST_COSTS).then_some(())?;
        let longest = |label: usize| bundles(label).map(|bundle| bundle.length).fold(0.0, f64::max);
        let half = (0..labels).map(longest).sum::<f64>().ceil() + 2.0;
        let (costs, mut least) = (Costs::new(model, ends, half), Vec::new());
        for empty in (0..=places - labels).rev() {
            // To leave one more place empty is always a choice.
            let mut own = least.last().cloned().unwrap_or_else(|| vec![f64::INFINITY; 1 << labels]);
            own[(1 << labels) - 1] = 0.0;
            for above in (0..own.len() - 1).rev() {
                let next = costs.in_place(above.count_ones() as usize + empty, above);
                let sums = next.map(|(label, cost)| cost + own[above | label]);
                own[above] = sums.rfold(own[above], |least, sum| if sum < least { sum } else { least });
            }
            least.push(own);
        }
        least.reverse();
        // Halves are rounded up, and then nothing is known of the length.
        let halves = ((least[0][0] + 0.5) / half) as usize;
        let length = if halves.is_multiple_of(2) { least[0][0] - halves as f64 * half } else { 0.0 };
        Some(Self {
            costs,
            half,
            least,
            floor: (halves.div_ceil(2), length),
            trying: 0.0..0.0,
            places: vec![0; labels],
        })
    }

    fn cost_of(&self, (crossings, length): Score) -> f64 {
        2.0 * crossings as f64 * self.half + length
    }

    /// Tries the placements that were not tried yet and cost less than the `limit`.
    fn try_up_to(&mut self, ends: &mut Ends, limit: f64) {
        self.trying = self.trying.end..limit;
        self.fill(ends, 0, 0, 0.0);
    }

    fn fill(&mut self, ends: &mut Ends, above: usize, empty: usize, cost: f64) {
        let placed = above.count_ones() as usize;
        if placed == self.places.len() {
            if cost >= self.trying.start {
                ends.try_places(&self.places);
            }
            return;
        }
        let limit = |subsets: &Self, ends: &Ends| subsets.trying.end.min(subsets.cost_of(ends.target()));
        // The least cost in the end with each next label, its place, and the cost so far.
        let (mut steps, first_limit) = (Vec::new(), limit(self, ends));
        for (empty, least) in self.least.iter().enumerate().skip(empty) {
            for (label, own) in self.costs.in_place(placed + empty, above) {
                let least = cost + own + least[above | label];
                steps.extend((least < first_limit).then_some((least, label, empty, cost + own)));
            }
            ends.work_left -= self.places.len() as i64;
        }
        steps.sort_by(|a, b| a.0.total_cmp(&b.0));
        for (index, &(least, label, empty, cost)) in steps.iter().enumerate() {
            if ends.work_left <= 0 || least >= limit(self, ends) {
                return;
            } else if steps[..index].iter().all(|step| (step.1, step.2) != (label, empty)) {
                self.places[label.trailing_zeros() as usize] = placed + empty;
                self.fill(ends, above | label, empty, cost);
            }
        }
    }
}

impl Search for Subsets {
    fn least(&self) -> Score {
        self.floor
    }

    /// One crossing more is allowed at a time, so the likeliest placements come first and the bound rises.
    fn lessen_crossings(&mut self, ends: &mut Ends) {
        let mut crossings = self.floor.0;
        while crossings < ends.target().0 && ends.work_left > 0 {
            self.try_up_to(ends, self.cost_of((crossings, self.half - 0.5)));
            crossings += 1;
            if ends.is_proven() && crossings <= ends.target().0 {
                self.floor = (crossings, 0.0);
            }
        }
    }

    fn shorten(&mut self, ends: &mut Ends) {
        self.try_up_to(ends, f64::INFINITY);
    }
}
