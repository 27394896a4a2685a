//! Branch and bound over the ends of segments, among the placements of `subsets` that are cheap enough.
//!
//! Those placements are the paths through a graph. Choosing the end of a segment adds to the cost of some steps, and then
//! the steps that lie on no cheap path are removed. So the graph shrinks as the search goes deeper. Exponential at worst.

use super::charged::EndCosts;
use super::costs::Costs;
use super::ends::Ends;
use crate::geometry::lesser;
use crate::solve::matching::Matrix;

/// Of steps in the graph.
const MOST_STEPS: usize = 400_000;
/// Among so many, it pays to try the cheapest path at once, since a better labeling removes steps.
const MANY_STEPS: usize = 2000;
const NO_BUNDLE: u32 = u32::MAX;

/// Gives the next place to a bundle, or leaves it empty. A state is a place with the set of labels above it.
#[derive(Clone, Copy)]
struct Step {
    from: u32,
    to: u32,
    above: u32,
    bundle: u32,
    cost: f64,
}

/// The steps are in order of place. The first state is 0, and the last is that of the last step.
#[derive(Clone)]
pub(super) struct Paths {
    steps: Vec<Step>,
    states: usize,
}

impl Paths {
    /// Those that cost less than the `limit`. `least` is the table of `subsets`. `None` if they have too many steps.
    pub fn new(costs: &Costs, least: &Matrix, limit: f64, work_left: &mut i64) -> Option<Self> {
        let mut steps = Vec::new();
        let mut states = 1;
        // The sets above a place, each with the least cost so far; and by set, its state in the next place.
        let mut sets = vec![(0_usize, 0.0)];
        let mut state_of = vec![0; least.cells.len() / least.columns];
        for place in 0..costs.places() {
            let mut next: Vec<(usize, f64)> = Vec::new();
            for (from, &(above, so_far)) in (states - sets.len()..).zip(&sets) {
                let empty = place - above.count_ones() as usize;
                let mut add = |bundle: u32, set: usize, cost: f64| {
                    if state_of[set] < states {
                        state_of[set] = states + next.len();
                        next.push((set, f64::INFINITY));
                    }
                    let cheapest = &mut next[state_of[set] - states].1;
                    *cheapest = cheapest.min(so_far + cost);
                    steps.push(Step {
                        from: from as u32,
                        to: state_of[set] as u32,
                        above: above as u32,
                        bundle,
                        cost,
                    });
                };
                let mut priced = 0;
                for (bundle, label, cost) in costs.in_place(place, above) {
                    priced += 1;
                    if so_far + cost + least.row(above | label)[empty] < limit {
                        add(bundle as u32, above | label, cost);
                    }
                }
                if least
                    .row(above)
                    .get(empty + 1)
                    .is_some_and(|least| so_far + least < limit)
                {
                    add(NO_BUNDLE, above, 0.0);
                }
                *work_left -= 1 + priced / 8;
                if steps.len() > MOST_STEPS || *work_left <= 0 {
                    return None;
                }
            }
            states += next.len();
            sets = next;
        }
        // Rounding may end all paths early.
        Some(Self {
            steps: if sets.is_empty() { Vec::new() } else { steps },
            states,
        })
    }

    /// Hands `ends` each placement that may cost less than the `limit`, which falls as it finds better ones. False if it
    /// meets one with crossings that the costs do not count, or the work runs out.
    pub fn search(
        mut self,
        costs: &Costs,
        open: &[&EndCosts],
        ends: &mut Ends,
        limit: &dyn Fn(&Ends) -> f64,
    ) -> bool {
        ends.work_left -= 10 + self.steps.len() as i64 / 4;
        let Some((cost, cheapest)) = self.keep_below(limit(ends)) else {
            return true;
        };
        let taken = || cheapest.iter().map(|step| step.bundle as usize);
        let end_taken =
            |site: &EndCosts| taken().find_map(|bundle| site.end_of(bundle)).unwrap_or(0);
        let uncounted = |site: &EndCosts| {
            let end = end_taken(site);
            cheapest
                .iter()
                .map(|step| site.added(end, step.bundle as usize, step.above as usize))
                .sum::<f64>()
        };
        let worst = open
            .iter()
            .map(|site| uncounted(site))
            .enumerate()
            .max_by(|a, b| a.1.total_cmp(&b.1));
        let worst = worst.filter(|&(_, uncounted)| uncounted > 0.0);
        if worst.is_none() || self.steps.len() > MANY_STEPS {
            ends.try_places(&costs.places_of(taken()));
        }
        let Some((index, _)) = worst.filter(|_| ends.work_left > 0) else {
            return cost >= limit(ends);
        };
        let site = open[index];
        let others = [&open[..index], &open[index + 1..]].concat();
        let first = end_taken(site);
        [1 - first, first]
            .into_iter()
            .all(|end| self.with_end(site, end).search(costs, &others, ends, limit))
    }

    fn with_end(&self, site: &EndCosts, end: usize) -> Self {
        let mut steps = self.steps.clone();
        for step in steps.iter_mut().filter(|step| step.bundle != NO_BUNDLE) {
            step.cost += site.added(end, step.bundle as usize, step.above as usize);
        }
        Self {
            steps,
            states: self.states,
        }
    }

    /// Removes what lies on no path below the `limit`. Gives the cost of the cheapest path, and its steps with a bundle.
    fn keep_below(&mut self, limit: f64) -> Option<(f64, Vec<Step>)> {
        let mut after = vec![f64::INFINITY; self.states];
        after[self.steps.last()?.to as usize] = 0.0;
        for step in self.steps.iter().rev() {
            after[step.from as usize] = lesser(
                after[step.from as usize],
                step.cost + after[step.to as usize],
            );
        }
        if after[0] >= limit {
            return None;
        }
        let mut before = vec![f64::INFINITY; self.states];
        let mut renumbered = vec![0; self.states];
        let mut cheapest = Vec::new();
        let mut reached = 0;
        before[0] = 0.0;
        self.states = 1;
        self.steps.retain_mut(|step| {
            let from = step.from as usize;
            let to = step.to as usize;
            let so_far = before[from] + step.cost;
            let is_cheapest = from == reached && step.cost + after[to] == after[from];
            if is_cheapest {
                cheapest.extend((step.bundle != NO_BUNDLE).then_some(*step));
                reached = to;
            } else if so_far + after[to] >= limit {
                return false;
            }
            if renumbered[to] == 0 {
                renumbered[to] = self.states as u32;
                self.states += 1;
            }
            before[to] = before[to].min(so_far);
            step.from = renumbered[from];
            step.to = renumbered[to];
            true
        });
        Some((after[0], cheapest))
    }
}
