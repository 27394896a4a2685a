//! The fewest crossings on one side, then the least length, by a dynamic program over sets of labels (Held and Karp 1962).
//!
//! What a label is charged depends only on its own leaders and on the set of labels above it: see `order`. So the least
//! cost of filling the places from the top takes O(2^n n s) time for n labels and s spare slots, and O(2^n s) space.
//! For points that is the optimum. A segment is charged only for what both of the other's ends would cross, and then the
//! table bounds the search in `paths`, which is exact unless the work limit comes first. Opo leaders may go to two opposite
//! sides.

use super::costs::Costs;
use super::ends::Ends;
use super::paths::Paths;
use super::place_set::MOST_PLACES;
use super::search::{PlacementSearch, SURELY_EXACT};
use crate::geometry::lesser;
use crate::solve::LeaderKind;
use crate::solve::matching::Matrix;
use crate::solve::shared::model::{Model, Places, Score};

/// Of sets with a number of empty places above, and of the costs that are looked up.
const MOST_STATES: usize = 2_200_000;
const MOST_COSTS: usize = 8_000_000;

pub(super) fn suits(model: &Model) -> bool {
    let is_by_order = model.outline.one_side()
        || (model.outline.opposite_sides() && model.problem.leader == LeaderKind::Opo);
    let labels = model.labels.len();
    let places = model.slots.len();
    let is_small = (labels <= SURELY_EXACT && places <= MOST_PLACES)
        || (labels < 32 && states(model) <= MOST_STATES);
    is_by_order && !model.outline.tangled && is_small
}

/// Whether the table would take several times as long as annealing. Sliding ports multiply the costs in each state.
pub(super) fn is_slow(model: &Model) -> bool {
    let has_many_ports = model.outline.sliding && model.problem.leader != LeaderKind::Opo;
    has_many_ports && suits(model) && states(model) > MOST_STATES / 3
}

fn states(model: &Model) -> usize {
    (model.slots.len() - model.labels.len() + 1) << model.labels.len()
}

pub(super) struct Subsets {
    costs: Costs,
    /// The cost of half a crossing: more than all the leaders' length.
    half: f64,
    /// By the set of labels above and the number of empty places there: the least cost of all other labels.
    least: Matrix,
    /// No labeling is better.
    floor: Score,
    /// The placements that are being tried cost less.
    allowed: f64,
    /// Those that cost less have all been handed to `ends`. `paths` does not count, since it hands on only a few.
    filled: f64,
    places: Places,
}

impl Subsets {
    /// `None` if there are too many bundles.
    pub fn new(model: &Model, ends: &Ends) -> Option<Self> {
        let labels = model.labels.len();
        let places = model.slots.len();
        let bundles = |label: usize| (0..places).flat_map(move |place| ends.bundles(label, place));
        if (0..labels).flat_map(bundles).count() << (1 + labels / 2) > MOST_COSTS {
            return None;
        }
        let longest = |label: usize| {
            bundles(label)
                .map(|bundle| bundle.length)
                .fold(0.0, f64::max)
        };
        let half = (0..labels).map(longest).sum::<f64>().ceil() + 2.0;
        let costs = Costs::new(model, ends, half);
        let least = least_costs(&costs, labels);
        // Halves are rounded up, and then nothing is known of the length.
        let halves = ((least.row(0)[0] + 0.5) / half) as usize;
        let length = if halves.is_multiple_of(2) {
            least.row(0)[0] - halves as f64 * half
        } else {
            0.0
        };
        Some(Self {
            costs,
            half,
            least,
            floor: (halves.div_ceil(2), length),
            allowed: 0.0,
            filled: 0.0,
            places: vec![0; labels],
        })
    }

    fn cost_of(&self, (crossings, length): Score) -> f64 {
        2.0 * crossings as f64 * self.half + length
    }

    /// The placement that the table finds cheapest.
    fn cheapest(&self) -> Option<Places> {
        let mut places = self.places.clone();
        let mut above = 0;
        let mut empty = 0;
        for placed in 0..places.len() {
            while self.least.row(above).get(empty + 1) == Some(&self.least.row(above)[empty]) {
                empty += 1;
            }
            let sums = self
                .costs
                .in_place(placed + empty, above)
                .map(|(_, label, added)| (added + self.least.row(above | label)[empty], label));
            let (_, label) = sums
                .filter(|(sum, _)| sum.is_finite())
                .min_by(|a, b| a.0.total_cmp(&b.0))?;
            places[label.trailing_zeros() as usize] = placed + empty;
            above |= label;
        }
        Some(places)
    }

    /// Tries the placements that cost less than is `allowed`. True if no better labeling can cost less.
    fn try_up_to(&mut self, ends: &mut Ends, allowed: f64) -> bool {
        self.allowed = allowed;
        if self.try_by_ends(ends) {
            return true;
        }
        self.fill(ends, 0, 0, 0.0);
        self.filled = allowed;
        ends.is_proven()
    }

    fn limit(&self, ends: &Ends) -> f64 {
        self.allowed.min(self.cost_of(ends.target()))
    }

    /// Whether `paths` could do it all. That is a proof even where `ends` may lack a port.
    fn try_by_ends(&self, ends: &mut Ends) -> bool {
        let segments: Vec<_> = self.costs.ends.iter().collect();
        !segments.is_empty()
            && Paths::new(
                &self.costs,
                &self.least,
                self.limit(ends),
                &mut ends.work_left,
            )
            .is_some_and(|paths| {
                paths.search(&self.costs, &segments, ends, &|ends| self.limit(ends))
            })
    }

    fn fill(&mut self, ends: &mut Ends, above: usize, empty: usize, cost: f64) {
        let placed = above.count_ones() as usize;
        if placed == self.places.len() {
            if cost >= self.filled {
                ends.try_places(&self.places);
            }
            return;
        }
        // The least cost in the end with each next label, its place, and the cost so far.
        let mut steps = Vec::new();
        let first_limit = self.limit(ends);
        for empty in empty..self.least.columns {
            for (_, label, added) in self.costs.in_place(placed + empty, above) {
                let least = cost + added + self.least.row(above | label)[empty];
                steps.extend((least < first_limit).then_some((least, label, empty, cost + added)));
            }
            ends.work_left -= self.places.len() as i64;
        }
        steps.sort_by(|a, b| a.0.total_cmp(&b.0));
        for (index, &(least, label, empty, cost)) in steps.iter().enumerate() {
            if ends.work_left <= 0 || least >= self.limit(ends) {
                return;
            } else if steps[..index]
                .iter()
                .all(|step| (step.1, step.2) != (label, empty))
            {
                self.places[label.trailing_zeros() as usize] = placed + empty;
                self.fill(ends, above | label, empty, cost);
            }
        }
    }
}

fn least_costs(costs: &Costs, labels: usize) -> Matrix {
    let columns = costs.places() - labels + 1;
    let all = (1 << labels) - 1;
    let mut cells = vec![0.0; columns << labels];
    for above in (0..all).rev() {
        let (row, later) = cells[above * columns..].split_at_mut(columns);
        costs.fill_row(row, above, later);
        // To leave one more place empty is always a choice.
        let mut least = f64::INFINITY;
        for cost in row.iter_mut().rev() {
            least = lesser(least, *cost);
            *cost = least;
        }
    }
    Matrix { columns, cells }
}

impl PlacementSearch for Subsets {
    fn least(&self) -> Score {
        self.floor
    }

    /// One crossing more is allowed at a time, so the likeliest placements come first and the bound rises.
    fn lessen_crossings(&mut self, ends: &mut Ends) {
        if !self.costs.ends.is_empty()
            && let Some(places) = self.cheapest()
        {
            ends.try_places(&places);
        }
        let mut crossings = self.floor.0;
        while crossings < ends.target().0 && ends.work_left > 0 {
            if self.try_up_to(ends, self.cost_of((crossings, self.half - 0.5))) {
                self.floor = if crossings < ends.target().0 {
                    (crossings + 1, 0.0)
                } else {
                    ends.target()
                };
            }
            crossings += 1;
        }
    }

    fn shorten(&mut self, ends: &mut Ends) {
        if self.floor < ends.target() && self.try_up_to(ends, f64::INFINITY) && ends.best.is_some()
        {
            self.floor = ends.target();
        }
    }
}
