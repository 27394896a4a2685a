//! Candidates that are taken and do not conflict, indexed by place.

use super::catalog::Catalog;
use crate::geometry::{Grid, Rect};

const NONE: u32 = u32::MAX;

/// A change to a selection, to undo it by.
pub(super) enum Step {
    Took(usize),
    Released(usize),
}

#[derive(Clone)]
pub(crate) struct Selection<'a> {
    pub(super) catalog: &'a Catalog<'a>,
    /// For each label, its candidate.
    taken: Vec<u32>,
    /// For each label, how much more it costs than it would alone. Annealing asks that all the time.
    regrets: Vec<f64>,
    pub(super) grid: Grid,
    /// For each candidate, the one that was last seen in its way, with a label of that one. Most often it still is,
    /// which spares a look at the grid.
    last_blocker: Vec<[u32; 2]>,
    /// A measure of the work done, in about the time that it takes to pass over one candidate.
    pub(super) work: usize,
}

impl<'a> Selection<'a> {
    /// Takes those of the `start` candidates that conflict with none before them.
    pub fn new(catalog: &'a Catalog, start: &[Option<usize>]) -> Self {
        let reaches = || {
            catalog
                .open()
                .map(|candidate| catalog.reach(candidate))
                .filter(|&rect| rect != Rect::EMPTY)
        };
        let mean = [0, 1].map(|k| {
            reaches().map(|rect| rect.size()[k]).sum::<f64>() / catalog.open().len() as f64
        });
        let mut selection = Self {
            catalog,
            taken: vec![NONE; catalog.labels()],
            regrets: (0..catalog.labels())
                .map(|label| catalog.penalty(label) - catalog.least(label))
                .collect(),
            grid: Grid::new(
                reaches().fold(Rect::EMPTY, Rect::join),
                mean,
                16 * catalog.labels() + 16,
            ),
            last_blocker: vec![[NONE; 2]; catalog.len()],
            work: 0,
        };
        for &candidate in start.iter().flatten() {
            if selection.is_free(candidate) {
                selection.take(candidate);
            }
        }
        selection
    }

    pub fn choice(&self, label: usize) -> Option<usize> {
        Some(self.taken[label])
            .filter(|&candidate| candidate != NONE)
            .map(|candidate| candidate as usize)
    }

    pub fn choices(&self) -> Vec<Option<usize>> {
        (0..self.taken.len())
            .map(|label| self.choice(label))
            .collect()
    }

    /// The label's share of its candidate's cost, or its penalty.
    pub fn cost(&self, label: usize) -> f64 {
        self.catalog.cost_of(label, self.choice(label))
    }

    pub(super) fn regret(&self, label: usize) -> f64 {
        self.regrets[label]
    }

    fn set(&mut self, label: usize, candidate: u32) {
        self.taken[label] = candidate;
        self.regrets[label] = self.cost(label) - self.catalog.least(label);
    }

    pub fn total(&self) -> f64 {
        (0..self.taken.len()).fold(0.0, |sum, label| sum + self.cost(label))
    }

    pub(super) fn take(&mut self, candidate: usize) {
        for &label in self.catalog.labels_of(candidate).iter() {
            self.set(label, candidate as u32);
        }
        self.grid.insert(self.catalog.reach(candidate), candidate);
        self.work += 10;
    }

    pub(super) fn release(&mut self, candidate: usize) {
        for &label in self.catalog.labels_of(candidate).iter() {
            self.set(label, NONE);
        }
        self.grid.remove(self.catalog.reach(candidate), candidate);
        self.work += 10;
    }

    pub(super) fn undo(&mut self, steps: &mut Vec<Step>) {
        while let Some(step) = steps.pop() {
            match step {
                Step::Took(candidate) => self.release(candidate),
                Step::Released(candidate) => self.take(candidate),
            }
        }
    }

    /// Whether its labels are unplaced, and nothing is in its way.
    pub(super) fn is_free(&mut self, candidate: usize) -> bool {
        self.catalog
            .labels_of(candidate)
            .iter()
            .all(|&label| self.taken[label] == NONE)
            && self.eviction_price(candidate, 1.0, |_| 1.0).is_some()
    }

    /// The sum of what it costs to evict each candidate that is in the way, if that is under `limit`. A candidate's
    /// `price` is asked of its first label.
    #[inline]
    pub(super) fn eviction_price(
        &mut self,
        candidate: usize,
        limit: f64,
        price: impl Fn(usize) -> f64,
    ) -> Option<f64> {
        let catalog = self.catalog;
        let [blocker, label] = self.last_blocker[candidate];
        self.work += 1;
        if label != NONE && price(label as usize) >= limit {
            // A label that has moved has seldom moved far.
            let now = self.taken[label as usize];
            if now == blocker {
                return None;
            }
            self.work += 5;
            if now != NONE && catalog.conflict(candidate, now as usize) {
                self.last_blocker[candidate] = [now, label];
                return None;
            }
        }
        self.work += 10;
        let mut sum = 0.0;
        let mut dearest = 0.0;
        let affordable = self.grid.all(catalog.reach(candidate), |_, other| {
            self.work += 5;
            if catalog.conflict(candidate, other) {
                let label = catalog.labels_of(other)[0];
                sum += price(label);
                if price(label) > dearest {
                    dearest = price(label);
                    self.last_blocker[candidate] = [other as u32, label as u32];
                }
            }
            sum < limit
        });
        affordable.then_some(sum)
    }

    /// Lists what must go for a candidate to be taken, and tells whether that is no more than `most`.
    pub(super) fn blockers(
        &mut self,
        candidate: usize,
        most: usize,
        found: &mut Vec<usize>,
    ) -> bool {
        let catalog = self.catalog;
        found.clear();
        for taken in catalog
            .labels_of(candidate)
            .iter()
            .filter_map(|&label| self.choice(label))
        {
            if !found.contains(&taken) {
                found.push(taken);
            }
        }
        self.work += 10;
        let are_few = self.grid.all(catalog.reach(candidate), |_, other| {
            self.work += 5;
            if !found.contains(&other) && catalog.conflict(candidate, other) {
                found.push(other);
            }
            found.len() <= most
        });
        // The order in the grid depends on labels far away.
        found.sort_unstable_by_key(|&other| catalog.labels_of(other)[0]);
        are_few && found.len() <= most
    }

    /// For an unplaced label: the candidate for it alone whose cost and evictions come to the least, under `limit`.
    pub(super) fn cheapest(
        &mut self,
        label: usize,
        mut limit: f64,
        price: impl Fn(usize) -> f64,
    ) -> Option<usize> {
        let catalog = self.catalog;
        let mut best = None;
        for &(cost, candidate) in catalog.of(label) {
            if cost >= limit {
                break;
            }
            if let Some(evictions) = self.eviction_price(candidate as usize, limit - cost, &price)
                && catalog.labels_of(candidate as usize).len() == 1
            {
                limit = cost + evictions;
                best = Some(candidate as usize);
            }
        }
        best
    }

    /// Moves a label to a cheaper free candidate, and tells whether there was one.
    pub(super) fn improve(&mut self, label: usize) -> bool {
        let current = self.choice(label);
        let cost = self.cost(label);
        if cost <= self.catalog.least(label)
            || current.is_some_and(|candidate| self.catalog.labels_of(candidate).len() > 1)
        {
            return false;
        }
        if let Some(candidate) = current {
            self.release(candidate);
        }
        let better = self.cheapest(label, cost.min(self.catalog.penalty(label)), |_| {
            f64::INFINITY
        });
        let kept = current.filter(|_| cost <= self.catalog.penalty(label));
        if let Some(candidate) = better.or(kept) {
            self.take(candidate);
        }
        better.is_some()
    }

    /// Leaves no label out for the sake of labels of lower `rank`, whatever their number. `order` has the highest first.
    pub fn give_way(&mut self, order: &[usize], rank: impl Fn(usize) -> f64) {
        let catalog = self.catalog;
        let mut blockers = Vec::new();
        for &label in order {
            self.improve(label);
            if self.choice(label).is_some() {
                continue;
            }
            let mut best: Option<(usize, Vec<usize>)> = None;
            for &(cost, candidate) in catalog.of(label) {
                let candidate = candidate as usize;
                let most = best
                    .as_ref()
                    .map_or(usize::MAX, |(_, evicted)| evicted.len().saturating_sub(1));
                let usable =
                    cost < catalog.penalty(label) && catalog.labels_of(candidate).len() == 1;
                let is_lower = |&other: &usize| {
                    catalog
                        .labels_of(other)
                        .iter()
                        .all(|&holder| rank(holder) < rank(label))
                };
                if usable
                    && self.blockers(candidate, most, &mut blockers)
                    && blockers.iter().all(is_lower)
                {
                    best = Some((candidate, blockers.clone()));
                }
            }
            if let Some((candidate, evicted)) = best {
                for other in evicted {
                    self.release(other);
                }
                self.take(candidate);
            }
        }
    }
}
