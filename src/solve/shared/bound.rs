//! Crossings that no labeling avoids.
//!
//! A label in a place crosses the others at least as often as when they take the places that suit it best. The cheapest
//! assignment of those counts has each crossing twice (Gilmore 1962; Lawler 1963). `ascent` finds them for few labels.
//! For more, the others choose only between above and below, which is counted in O(n^2 log n).

use std::collections::BTreeMap;

use super::ascent::Ascent;
use super::model::Model;
use crate::solve::LeaderKind;
use crate::solve::matching::{Matching, Matrix};

/// In pairs of places for two labels: for the first round of the ascent, and for all rounds.
const USUAL_WORK: f64 = 1.1e6;
const ROUNDS_WORK: f64 = 1.6e6;
/// Beyond, each label counts in its best place, whether or not another takes that too.
const MOST_ASSIGNED: usize = 500;
/// The counts are made again, so often at most, while the bound is below that share of what was found.
const MOST_ROUNDS: usize = 4;
const CLOSE: f64 = 0.5;

/// A bound that needs no labeling, and so can be worked out while one is sought.
pub(super) struct Bound {
    /// Each crossing is counted from both of its labels.
    twice: f64,
    ascent: Option<Ascent>,
}

impl Bound {
    pub fn new(model: &Model) -> Self {
        let (labels, places) = (model.labels.len(), model.slots.len());
        let is_small = pairs_of_cells(model) <= USUAL_WORK * model.problem.effort.min(16.0);
        let mut ascent = (model.complete && is_small).then(|| Ascent::new(model));
        let rows = (0..labels).map(|label| by_halves(model, label));
        let twice = match &mut ascent {
            Some(ascent) => ascent.round(),
            None if !model.complete || model.side.is_none() => 0.0,
            None if labels > MOST_ASSIGNED => rows.map(|row| row.into_iter().fold(f64::INFINITY, f64::min)).sum(),
            None => {
                let counts = Matrix { columns: places, cells: rows.flatten().collect() };
                Matching::cheapest(&counts, labels).map_or(0.0, |matching| matching.total(&counts))
            }
        };
        Self { twice, ascent }
    }

    /// `found` is the number in some labeling, which tells when the bound is close enough.
    pub fn crossings(mut self, model: &Model, found: usize) -> usize {
        let affordable = ROUNDS_WORK * model.problem.effort.max(1.0) / pairs_of_cells(model);
        for _ in 1..MOST_ROUNDS.min(affordable as usize) {
            if let Some(ascent) = self.ascent.as_mut().filter(|_| self.twice < 2.0 * CLOSE * found as f64) {
                ascent.spread();
                self.twice += ascent.round();
            }
        }
        ((self.twice / 2.0 - 1e-6).ceil() as usize).max(pairwise(model))
    }
}

fn pairs_of_cells(model: &Model) -> f64 {
    ((model.labels.len() * model.slots.len()) as f64).powi(2)
}

/// The least crossings of a label in each place. Each other label goes above or below, as far as there is room, and pays
/// for the crossings that it has anywhere there.
fn by_halves(model: &Model, label: usize) -> Vec<f64> {
    let (labels, places) = (model.labels.len(), model.slots.len());
    let mut counts = vec![[0_i32; 2]; labels];
    // From this place on, that label has so many more crossings in that half.
    let mut changes: Vec<(usize, usize, usize, i32)> = Vec::new();
    for (site, other) in model.rivals(label) {
        let must_cross = |place: usize| {
            let shadow = model.shadow(other, site, place);
            [shadow.start == 0 && shadow.end >= place, shadow.start <= place + 1 && shadow.end == places]
        };
        // A half changes once at most, among the places that have another beyond them in that half.
        for (half, (mut low, mut high)) in [(1, places - 1), (0, places.saturating_sub(2))].into_iter().enumerate() {
            let [first, last] = [low.min(high), high].map(|place| must_cross(place)[half]);
            counts[model.label_of[other]][half] += i32::from(first);
            while first != last && high - low > 1 {
                let middle = (low + high) / 2;
                if must_cross(middle)[half] == first { low = middle } else { high = middle }
            }
            changes.extend((first != last).then_some((high, model.label_of[other], half, if last { 1 } else { -1 })));
        }
    }
    changes.sort_unstable_by_key(|change| change.0);

    // How many of the others pay each amount more above than below.
    let excess = |[above, below]: [i32; 2]| above - below;
    let mut paying = BTreeMap::<i32, usize>::new();
    (0..labels)
        .filter(|&other| other != label)
        .for_each(|other| *paying.entry(excess(counts[other])).or_default() += 1);
    let (mut changes, mut all_below) = (changes.into_iter().peekable(), counts.iter().map(|own| own[1]).sum::<i32>());
    let in_place = |place: usize| {
        while let Some((_, other, half, step)) = changes.next_if(|change| change.0 == place) {
            paying.entry(excess(counts[other])).and_modify(|count| *count -= 1);
            counts[other][half] += step;
            *paying.entry(excess(counts[other])).or_default() += 1;
            all_below += half as i32 * step;
        }
        paying.retain(|_, count| *count > 0);
        let willing: usize = paying.range(..0).map(|(_, count)| count).sum();
        let mut above = willing.min(place).max((labels - 1).saturating_sub(places - 1 - place));
        let mut sum = f64::from(all_below);
        for (&amount, &count) in &paying {
            sum += count.min(above) as f64 * f64::from(amount);
            above = above.saturating_sub(count);
        }
        sum
    };
    (0..places).map(in_place).collect()
}

/// The crossings that each two labels have in either order. Only for opo leaders is the order all that matters.
pub(super) fn pairwise(model: &Model) -> usize {
    if model.problem.leader != LeaderKind::Opo || model.side.is_none() {
        return 0;
    }
    let with_first_above = |a: usize, b: usize| {
        let pairs = model.labels[a].iter().flat_map(|&p| model.labels[b].iter().map(move |&q| (p, q)));
        pairs.filter(|&(p, q)| model.image_of[p] == model.image_of[q] && model.views[p][1] >= model.views[q][1]).count()
    };
    let pairs = (0..model.labels.len()).flat_map(|a| (0..a).map(move |b| (a, b)));
    pairs.map(|(a, b)| with_first_above(a, b).min(with_first_above(b, a))).sum()
}
