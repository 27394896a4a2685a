//! The fewest crossings on one side, then the least length, by a dynamic program over sets of labels (Held and Karp 1962).
//!
//! What a label is charged depends only on its own leaders and on the set of labels above it: see `order`. So the least
//! cost of filling the places from the top takes O(2^n n s) time for n labels and s spare slots, and O(2^n s) space.
//! For points that is the optimum. A segment is charged only for what both of the other's ends would cross, and then the
//! table bounds a search, which is exact unless the work limit comes first.

use std::ops::Range;

use super::branch::Search;
use super::ends::Ends;
use super::model::{Model, Places, Score};
use super::order::{Charges, Order};

/// Of sets with a number of empty places above, and of the costs that are looked up.
const MOST_STATES: usize = 2_200_000;
const MOST_COSTS: usize = 8_000_000;

pub(super) fn suits(model: &Model) -> bool {
    let (labels, spare) = (model.labels.len(), model.slots.len() - model.labels.len());
    model.outline.one_side() && !model.outline.tangled && labels < 32 && (spare + 1) << labels <= MOST_STATES
}

/// What each bundle costs with any set of labels above it. The bundles are in order of place, and then of label.
struct Costs {
    /// The label of each bundle, as a set.
    labels: Vec<usize>,
    /// The first bundle of each place.
    firsts: Vec<usize>,
    /// By the set among the first labels and among the others, and then by bundle. The two add up.
    parts: [Vec<f64>; 2],
    first_labels: usize,
}

impl Costs {
    /// `half` is the cost of half a crossing.
    fn new(model: &Model, ends: &Ends, half: f64) -> Self {
        let (count, order) = (model.labels.len(), Order::new(model, 0));
        let of_end = |site: usize, end: usize| -> Vec<(usize, Charges)> {
            model.rivals_of(site).map(|other| (model.label_of[other], order.of_end(site, end, other))).collect()
        };
        // By bundle: its cost with every other label below; and by label and bundle, how much more with that one above.
        let (mut all_below, mut more) = (Vec::new(), vec![Vec::new(); count]);
        let (mut labels, mut firsts) = (Vec::new(), vec![0]);
        let charges: Vec<_> = (0..model.label_of.len()).map(|site| [0, 1].map(|end| of_end(site, end))).collect();
        for place in 0..model.slots.len() {
            for (label, bundle) in (0..count).flat_map(|l| ends.bundles(l, place).iter().map(move |own| (l, own))) {
                let mut cost = bundle.length;
                (0..count).for_each(|other| more[other].push(if other == label { f64::INFINITY } else { 0.0 }));
                for pick in bundle.picks() {
                    let end = usize::from(pick.start != model.problem.sites[pick.site].at);
                    for &(other, charges) in &charges[pick.site][end] {
                        let [above, below] = charges.at(pick.port);
                        cost += half * f64::from(below);
                        more[other][labels.len()] += half * f64::from(above - below);
                    }
                }
                all_below.push(cost);
                labels.push(1 << label);
            }
            firsts.push(labels.len());
        }
        let (first, others) = more.split_at(count / 2);
        let parts = [by_set(all_below, first), by_set(vec![0.0; labels.len()], others)];
        Self { labels, firsts, parts, first_labels: first.len() }
    }

    /// The label and the cost of each bundle in a place. It is infinite for the labels above.
    fn in_place(&self, place: usize, above: usize) -> impl DoubleEndedIterator<Item = (usize, f64)> {
        let bundles = self.firsts[place]..self.firsts[place + 1];
        let part = |part: usize, set: usize| &self.parts[part][set * self.labels.len()..][bundles.clone()];
        let costs = part(0, above % (1 << self.first_labels)).iter().zip(part(1, above >> self.first_labels));
        self.labels[bundles].iter().zip(costs).map(|(&label, (first, others))| (label, first + others))
    }
}

/// A row for each set of the rows in `more`, in which they are added to the `costs`.
fn by_set(mut costs: Vec<f64>, more: &[Vec<f64>]) -> Vec<f64> {
    costs.reserve(costs.len() << more.len());
    for own in more {
        let without = costs.len();
        costs.extend_from_within(..);
        for row in costs[without..].chunks_mut(own.len()) {
            row.iter_mut().zip(own).for_each(|(cost, more)| *cost += more);
        }
    }
    costs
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
