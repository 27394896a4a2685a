//! What each bundle costs with any set of labels in the places before it.

use super::bundles::Bundle;
use super::ends::Ends;
use super::model::Model;
use super::order::Order;
use crate::geometry::TOUCH;

/// The bundles are in order of place, and then of label.
pub(super) struct Costs {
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
    pub fn new(model: &Model, ends: &Ends, half: f64) -> Self {
        let count = model.labels.len();
        let (mut labels, mut firsts, mut all_below) = (Vec::new(), vec![0], Vec::new());
        // By side and label, each bundle with its number.
        let mut bundles = vec![vec![Vec::<(usize, &Bundle)>::new(); count]; model.outline.sides.len()];
        for place in 0..model.slots.len() {
            for (label, bundle) in (0..count).flat_map(|l| ends.bundles(l, place).iter().map(move |own| (l, own))) {
                bundles[model.side_of(place)][label].push((labels.len(), bundle));
                labels.push(1 << label);
                all_below.push(bundle.length);
            }
            firsts.push(labels.len());
        }
        // By label and bundle: how much more it costs with that label above.
        let own_label =
            |label: usize| labels.iter().map(move |&own| if own == 1 << label { f64::INFINITY } else { 0.0 });
        let mut more: Vec<Vec<f64>> = (0..count).map(|label| own_label(label).collect()).collect();
        for (side, bundles) in bundles.iter().enumerate() {
            let order = Order::new(model, side);
            for (site, &label) in model.label_of.iter().enumerate() {
                let rank = model.labels[label].partition_point(|&own| own < site);
                for other in model.rivals_of(site) {
                    let charges = order.by_own_end(site, other);
                    for &(number, bundle) in &bundles[label] {
                        let pick = bundle.pick(rank);
                        let halves = charges[usize::from(pick.start != model.problem.sites[site].at)].at(pick.port);
                        let [above, below] =
                            if model.outline.one_side() { halves } else { facing(model, side, [site, other], halves) };
                        all_below[number] += half * f64::from(below);
                        more[model.label_of[other]][number] += half * f64::from(above - below);
                    }
                }
            }
        }
        let (first, others) = more.split_at(count / 2);
        let parts = [by_set(all_below, first), by_set(vec![0.0; labels.len()], others)];
        Self { labels, firsts, parts, first_labels: first.len() }
    }

    /// The label and the cost of each bundle in a place. It is infinite for the labels above.
    pub fn in_place(&self, place: usize, above: usize) -> impl DoubleEndedIterator<Item = (usize, f64)> {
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

/// For opo leaders to two opposite sides, whose places follow each other.
///
/// All labels before one on the first side are on its side, and so are all after one on the second. It pays for those in full.
fn facing(model: &Model, side: usize, [site, other]: [usize; 2], [above, below]: [i32; 2]) -> [i32; 2] {
    let gain = model.views[site][0] - model.views[other][0];
    match (side, above + below == 2 && !model.outline.segments) {
        (0, false) => [2 * above, 0],
        // Level sites also cross from different sides, if the deeper one's leader runs through the other.
        (0, true) => [2 * i32::from(gain > TOUCH), 2 * i32::from(gain >= -TOUCH)],
        _ => [0, 2 * below],
    }
}
