//! Simulated annealing (Edmondson, Christensen, Marks and Shieber 1996).
//!
//! Every state is free of conflicts. A move takes a candidate and evicts what is in its way, and each evicted label gets
//! its cheapest free candidate. No guarantee of quality, but never worse than its start. A move takes time in proportion
//! to the candidates of the few labels that it touches, and the work is bounded.

use std::cmp::Reverse;

use super::selection::{Selection, Step};
use crate::random::Random;

/// The work for each label that is not at its best, within these bounds on the whole and on each.
const WORK_PER_LABEL: f64 = 120_000.0;
const MOST_WORK: f64 = 12e6;
const LEAST_WORK_PER_LABEL: f64 = 1500.0;
/// The shares of that work for a first cooling, for admitting the labels that it leaves out, and for the last cooling.
const SHARES: [f64; 3] = [0.1, 0.7, 0.3];
/// Labels are annealed in tiles of this many neighbours, one after the other, which keeps a large problem in the cache.
const TILE: usize = 1024;
/// A move evicts no more than this for each label that it places.
const MOST_EVICTED: usize = 3;

#[derive(Clone, Copy)]
pub(crate) struct Schedule {
    pub effort: f64,
    /// Its share of the bound on the work, where it anneals a part of a problem.
    pub share: f64,
    pub seed: u64,
    /// The first and the last.
    pub temperatures: [f64; 2],
    /// About what a label loses by being pushed out of its place.
    pub eviction: f64,
}

impl Selection<'_> {
    pub fn anneal(&mut self, schedule: Schedule) {
        let catalog = self.catalog;
        let mut labels: Vec<usize> = (0..catalog.labels())
            .filter(|&label| !catalog.of(label).is_empty())
            .collect();
        // Numbers of 0 or more sort as their bits do.
        labels.sort_by_key(|&label| Reverse(catalog.penalty(label).abs().to_bits()));
        for &label in labels.iter() {
            self.improve(label);
        }
        let start = self.choices();
        let start_cost = self.total();

        let shared = schedule.share * MOST_WORK / self.unsettled(&labels) as f64;
        let each = schedule.effort * WORK_PER_LABEL.min(shared).max(LEAST_WORK_PER_LABEL);
        labels.sort_by_cached_key(|&label| {
            self.grid
                .locality(catalog.reach(catalog.of(label)[0].1 as usize))
        });
        let mut annealer = Annealer::new(self, schedule.seed);
        for tile in labels.chunks(TILE) {
            let [first, admitting, last] =
                SHARES.map(|share| share * each * annealer.selection.unsettled(tile) as f64);
            annealer.cool(tile, first, schedule.temperatures);
            let spare =
                annealer
                    .selection
                    .admit(tile, schedule.eviction, admitting, &mut annealer.random);
            annealer.cool(tile, last + spare, schedule.temperatures);
        }
        for _ in 0..4 {
            if labels.iter().filter(|&&label| self.improve(label)).count() == 0 {
                break;
            }
        }
        if self.total() > start_cost {
            *self = Selection::new(catalog, &start);
        }
    }

    fn unsettled(&self, labels: &[usize]) -> usize {
        labels
            .iter()
            .filter(|&&label| self.regret(label) > 0.0)
            .count()
    }
}

struct Annealer<'s, 'a> {
    selection: &'s mut Selection<'a>,
    random: Random,
    /// The steps of the present move, to undo it by.
    steps: Vec<Step>,
    /// The labels that it has evicted and not yet placed.
    waiting: Vec<usize>,
    blockers: Vec<usize>,
    /// What it may still add to the cost, if all that wait get their cheapest candidates.
    budget: f64,
}

impl<'s, 'a> Annealer<'s, 'a> {
    fn new(selection: &'s mut Selection<'a>, seed: u64) -> Self {
        let (steps, waiting, blockers) = Default::default();
        Self {
            selection,
            random: Random::new(seed),
            steps,
            waiting,
            blockers,
            budget: 0.0,
        }
    }

    fn cool(&mut self, labels: &[usize], work: f64, [hottest, coldest]: [f64; 2]) {
        let begun = self.selection.work;
        while ((self.selection.work - begun) as f64) < work
            && labels
                .iter()
                .any(|&label| self.selection.regret(label) > 0.0)
        {
            let warmth = 1.0 - (self.selection.work - begun) as f64 / work;
            let temperature = coldest + (hottest - coldest) * warmth * warmth;
            self.selection.work += labels.len();
            for &label in labels {
                if self.selection.regret(label) > 0.0 {
                    self.try_move(label, temperature);
                }
            }
        }
    }

    /// One of a label's candidates that cost less than `limit`. Cheap ones are drawn more often.
    fn draw(&mut self, label: usize, limit: f64) -> Option<usize> {
        let listed = self.selection.catalog.of(label);
        let affordable = listed.partition_point(|&(cost, _)| cost < limit);
        let share = self.random.unit();
        self.selection.work += 5;
        listed[..affordable]
            .get((share * share.sqrt() * affordable as f64) as usize)
            .map(|&(_, candidate)| candidate as usize)
    }

    fn try_move(&mut self, label: usize, temperature: f64) {
        let catalog = self.selection.catalog;
        let current = self.selection.choice(label);
        let allowance = self.random.allowance(temperature);
        let limit = self.selection.cost(label) + allowance;
        let Some(candidate) = self
            .draw(label, limit)
            .filter(|&candidate| Some(candidate) != current)
        else {
            return;
        };
        let most =
            MOST_EVICTED * catalog.labels_of(candidate).len() + usize::from(current.is_some());
        if !self.selection.blockers(candidate, most, &mut self.blockers) {
            return;
        }
        self.budget = allowance;
        self.steps.clear();
        self.waiting.clear();
        self.displace(candidate);
        if !self.place_waiting() {
            self.selection.undo(&mut self.steps);
        }
    }

    /// Takes a candidate in place of the listed blockers.
    fn displace(&mut self, candidate: usize) {
        let catalog = self.selection.catalog;
        let selection = &mut *self.selection;
        let regret = |selection: &Selection, candidate: usize| {
            catalog
                .labels_of(candidate)
                .iter()
                .map(|&label| selection.regret(label))
                .sum::<f64>()
        };
        let left_out = catalog
            .labels_of(candidate)
            .iter()
            .filter(|&&label| selection.choice(label).is_none());
        self.budget += left_out.map(|&label| selection.regret(label)).sum::<f64>();
        for &blocker in &self.blockers {
            self.budget += regret(selection, blocker);
            self.waiting.extend(catalog.labels_of(blocker));
            selection.release(blocker);
            self.steps.push(Step::Released(blocker));
        }
        selection.take(candidate);
        self.steps.push(Step::Took(candidate));
        self.budget -= regret(selection, candidate);
        self.waiting
            .retain(|&label| selection.choice(label).is_none());
    }

    /// Tells whether the budget was kept.
    fn place_waiting(&mut self) -> bool {
        let catalog = self.selection.catalog;
        while self.budget >= 0.0 && !self.waiting.is_empty() {
            let label = self
                .waiting
                .swap_remove(self.random.below(self.waiting.len()));
            let limit = (catalog.least(label) + self.budget)
                .next_up()
                .min(catalog.penalty(label));
            if let Some(candidate) = self.selection.cheapest(label, limit, |_| f64::INFINITY) {
                self.selection.take(candidate);
                self.steps.push(Step::Took(candidate));
            }
            self.budget -= self.selection.regret(label);
        }
        self.budget >= 0.0
    }
}
