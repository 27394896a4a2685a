//! What each bundle costs with any set of labels in the places before it.

use super::charged::{Charged, EndCosts};
use super::ends::Ends;
use crate::geometry::lesser;
use crate::solve::bits::members;
use crate::solve::shared::model::{Model, Places};

/// The bundles are in order of label, and then of place.
pub(super) struct Costs {
    /// The place of each bundle.
    places: Vec<usize>,
    /// By label and place: the first bundle. A label's last entry is the end of its bundles.
    firsts: Vec<Vec<usize>>,
    /// By the set among the first labels and among the others, and then by bundle. The two add up.
    parts: [Vec<f64>; 2],
    first_labels: usize,
    /// Whether each label has one bundle in each place, so that several are priced in one instruction.
    is_plain: bool,
    /// For each segment.
    pub ends: Vec<EndCosts>,
}

impl Costs {
    /// `half` is the cost of half a crossing.
    pub fn new(model: &Model, ends: &Ends, half: f64) -> Self {
        let count = model.labels.len();
        let mut places = Vec::new();
        let mut firsts = vec![Vec::new(); count];
        let mut lengths = Vec::new();
        let mut bundles = vec![vec![Vec::new(); count]; model.outline.sides.len()];
        for (label, firsts) in firsts.iter_mut().enumerate() {
            for place in 0..model.slots.len() {
                firsts.push(places.len());
                for bundle in ends.bundles(label, place) {
                    bundles[model.side_of(place)][label].push((places.len(), bundle));
                    places.push(place);
                    lengths.push(bundle.length);
                }
            }
            firsts.push(places.len());
        }
        let Charged {
            all_below,
            more,
            ends,
            ..
        } = Charged::new(model, &bundles, lengths, half);
        let (first, others) = more.split_at(count / 2);
        let parts = [
            by_set(all_below, first),
            by_set(vec![0.0; places.len()], others),
        ];
        let is_plain = firsts
            .iter()
            .all(|starts| starts.windows(2).all(|pair| pair[1] == pair[0] + 1));
        Self {
            places,
            firsts,
            parts,
            is_plain,
            first_labels: first.len(),
            ends: ends.into_iter().flatten().collect(),
        }
    }

    pub fn places(&self) -> usize {
        self.firsts[0].len() - 1
    }

    /// Those of a bundle for each label.
    pub fn places_of(&self, bundles: impl Iterator<Item = usize>) -> Places {
        let mut bundles: Vec<usize> = bundles.collect();
        bundles.sort_unstable();
        bundles.iter().map(|&bundle| self.places[bundle]).collect()
    }

    /// The labels that are not in a set.
    fn below(&self, above: usize) -> impl Iterator<Item = usize> {
        members(((1 << self.firsts.len()) - 1) & !above as u64)
    }

    /// The number, the label as a set, and the cost of each bundle that may come next in a place.
    pub fn in_place(
        &self,
        place: usize,
        above: usize,
    ) -> impl Iterator<Item = (usize, usize, f64)> {
        let [first, others] = self.parts_of(above);
        self.below(above).flat_map(move |label| {
            let bundles = self.firsts[label][place]..self.firsts[label][place + 1];
            bundles.map(move |bundle| (bundle, 1 << label, first[bundle] + others[bundle]))
        })
    }

    /// Fills a set's row of the table of `subsets`, for a label in the very next place. `later` has the rows after it.
    pub fn fill_row(&self, row: &mut [f64], above: usize, later: &[f64]) {
        let top = above.count_ones() as usize;
        let columns = row.len();
        let [first, others] = self.parts_of(above);
        let bundles_of = |label: usize| self.firsts[label][top]..self.firsts[label][top + columns];
        let after = |label: usize| &later[((1 << label) - 1) * columns..][..columns];
        if let ([only], true) = (&mut *row, self.is_plain) {
            let sum =
                |label: usize, bundle: usize| first[bundle] + others[bundle] + after(label)[0];
            let places = self.places();
            *only = self
                .below(above)
                .map(|label| sum(label, label * places + top))
                .fold(f64::INFINITY, lesser);
            return;
        }
        row.fill(f64::INFINITY);
        for label in self.below(above) {
            let bundles = bundles_of(label);
            let after = after(label);
            let costs = first[bundles.clone()]
                .iter()
                .zip(&others[bundles.clone()])
                .map(|(a, b)| a + b);
            if self.is_plain {
                for ((least, cost), after) in row.iter_mut().zip(costs).zip(after) {
                    *least = lesser(*least, cost + after);
                }
            } else {
                for (empty, cost) in self.places[bundles]
                    .iter()
                    .map(|place| place - top)
                    .zip(costs)
                {
                    row[empty] = lesser(row[empty], cost + after[empty]);
                }
            }
        }
    }

    fn parts_of(&self, above: usize) -> [&[f64]; 2] {
        let part = |part: usize, set: usize| &self.parts[part][set * self.places.len()..];
        [
            part(0, above % (1 << self.first_labels)),
            part(1, above >> self.first_labels),
        ]
    }
}

/// A row for each set of the rows in `more`, in which they are added to the `costs`.
fn by_set(mut costs: Vec<f64>, more: &[Vec<f64>]) -> Vec<f64> {
    costs.reserve(costs.len() << more.len());
    for added in more {
        let without = costs.len();
        costs.extend_from_within(..);
        for row in costs[without..].chunks_mut(added.len()) {
            for (cost, more) in row.iter_mut().zip(added) {
                *cost += more;
            }
        }
    }
    costs
}
