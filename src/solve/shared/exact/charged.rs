//! What each bundle is charged for each other label, and for each end of a segment.

use crate::geometry::TOUCH;
use crate::solve::shared::bundles::Bundle;
use crate::solve::shared::model::Model;
use crate::solve::shared::order::{Charges, Order};

/// By label, each bundle on a side with its number.
type Numbered<'a> = Vec<Vec<(usize, &'a Bundle)>>;

pub(super) struct Charged {
    /// By bundle: its cost with all other labels below.
    pub all_below: Vec<f64>,
    /// By label and bundle: how much more it costs with that label above.
    pub more: Vec<Vec<f64>>,
    /// By site, for segments.
    pub ends: Vec<Option<EndCosts>>,
    half: f64,
}

/// The crossings with a segment's leader that are only charged once its end is known.
pub(super) struct EndCosts {
    /// The segment's label, as a set.
    label: usize,
    half: f64,
    /// By bundle: the end that it takes, if it is of that label.
    taken: Vec<Option<u8>>,
    /// By end and bundle: the halves that are added with that label above, and with it below.
    halves: [Vec<[i16; 2]>; 2],
}

impl EndCosts {
    pub fn end_of(&self, bundle: usize) -> Option<usize> {
        self.taken[bundle].map(usize::from)
    }

    /// To the cost of a bundle with a set of labels above it. Infinite if it takes the other end.
    pub fn added(&self, end: usize, bundle: usize, above: usize) -> f64 {
        let halves = self.halves[end][bundle][usize::from(above & self.label == 0)];
        if self.end_of(bundle) == Some(1 - end) {
            f64::INFINITY
        } else {
            self.half * f64::from(halves)
        }
    }
}

impl Charged {
    /// `lengths` is by bundle, and `half` is the cost of half a crossing.
    pub fn new(model: &Model, sides: &[Numbered], lengths: Vec<f64>, half: f64) -> Self {
        let count = lengths.len();
        let of_segment = |site: usize| EndCosts {
            label: 1 << model.label_of[site],
            half,
            taken: vec![None; count],
            halves: [(); 2].map(|_| vec![[0; 2]; count]),
        };
        let sites = model.problem.sites.iter().enumerate();
        let ends = sites
            .map(|(site, stated)| (stated.ends().count() > 1).then(|| of_segment(site)))
            .collect();
        let mut charged = Self {
            all_below: lengths,
            more: vec![vec![0.0; count]; model.labels.len()],
            ends,
            half,
        };
        for (side, bundles) in sides.iter().enumerate() {
            charged.add_side(model, side, bundles);
        }
        charged
    }

    fn add_side(&mut self, model: &Model, side: usize, bundles: &Numbered) {
        let order = Order::new(model, side);
        for (site, &label) in model.label_of.iter().enumerate() {
            let rank = model.labels[label].partition_point(|&sibling| sibling < site);
            let end_of = |bundle: &Bundle| {
                usize::from(bundle.pick(rank).start != model.problem.sites[site].at)
            };
            if let Some(end_costs) = &mut self.ends[site] {
                for &(number, bundle) in bundles[label].iter() {
                    end_costs.taken[number] = Some(end_of(bundle) as u8);
                }
            }
            for other in model.rivals_of(site) {
                let charges = order.by_own_end(site, other);
                let exact = [0, 1].map(|end| order.by_other_end(site, end, other));
                let paid = |charges: Charges, port: f64| match model.outline.one_side() {
                    true => charges.at(port),
                    false => facing(model, side, [site, other], charges.at(port)),
                };
                for &(number, bundle) in &bundles[label] {
                    let end = end_of(bundle);
                    let port = bundle.pick(rank).port;
                    let [above, below] = paid(charges[end], port);
                    for (halves, exact) in self.ends[other]
                        .iter_mut()
                        .flat_map(|end_costs| &mut end_costs.halves)
                        .zip(exact[end])
                    {
                        let exact = paid(exact, port);
                        halves[number][0] += (exact[0] - above) as i16;
                        halves[number][1] += (exact[1] - below) as i16;
                    }
                    self.all_below[number] += self.half * f64::from(below);
                    self.more[model.label_of[other]][number] +=
                        self.half * f64::from(above - below);
                }
            }
        }
    }
}

/// For opo leaders to two opposite sides, whose places follow each other.
///
/// All labels before one on the first side are on its side, and so are all after one on the second. It pays for those in full.
fn facing(
    model: &Model,
    side: usize,
    [site, other]: [usize; 2],
    [above, below]: [i32; 2],
) -> [i32; 2] {
    let gain = model.views[site][0] - model.views[other][0];
    match (side, above + below == 2 && !model.outline.segments) {
        (0, false) => [2 * above, 0],
        // Level sites also cross from different sides, if the deeper one's leader runs through the other.
        (0, true) => [2 * i32::from(gain > TOUCH), 2 * i32::from(gain >= -TOUCH)],
        _ => [0, 2 * below],
    }
}
