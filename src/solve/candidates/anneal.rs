//! Simulated annealing (Edmondson, Christensen, Marks and Shieber 1996).
//!
//! Every state is free of conflicts. A move takes a candidate and evicts what is in its way, and each evicted label gets
//! its cheapest free candidate. No guarantee of quality, but never worse than its start. A move takes time in proportion
//! to the candidates of the few labels that it touches, and the work is bounded.
//!
//! A move draws its random numbers from its label's key and its sweep alone. So two problems that differ in one place
//! take the same course elsewhere, and their answers differ only near that place.

use std::cmp::Reverse;

use super::selection::{Selection, Step};
use crate::random::Random;

/// The work for each label that is not at its best, within these bounds on the whole and on each.
const WORK_PER_LABEL: f64 = 120_000.0;
const MOST_WORK: f64 = 12e6;
const LEAST_WORK_PER_LABEL: f64 = 1500.0;
/// The shares of that work for a first cooling, for admitting the labels that it leaves out, and for the last cooling.
const SHARES: [f64; 3] = [0.1, 0.8, 0.7];
/// Labels are annealed in tiles of this many neighbours, one after the other, which keeps a large problem in the cache.
const TILE: usize = 1024;
/// A move evicts no more than this for each label that it places.
const MOST_EVICTED: usize = 3;
/// So many sweeps at the first temperature tell the work of one.
const TRIAL_SWEEPS: usize = 6;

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

        let shared = schedule.share * MOST_WORK / self.unsettled(&labels) as f64;
        let each = schedule.effort * WORK_PER_LABEL.min(shared).max(LEAST_WORK_PER_LABEL);
        if labels.len() > TILE {
            labels.sort_by_cached_key(|&label| {
                self.grid
                    .locality(catalog.reach(catalog.of(label)[0].1 as usize))
            });
        }
        let mut annealer = Annealer::new(self);
        for tile in labels.chunks(TILE) {
            let [first, admitting, last] =
                SHARES.map(|share| share * each * annealer.selection.unsettled(tile) as f64);
            let seeds = [0, 1, 2].map(|phase| Random::mixed(schedule.seed, phase));
            annealer.cool(tile, first, schedule.temperatures, seeds[0]);
            annealer
                .selection
                .admit(tile, schedule.eviction, admitting, seeds[1]);
            annealer.cool(tile, last, schedule.temperatures, seeds[2]);
        }
        self.descend(&labels);
        self.take_better_parts(&start);
        self.descend(&labels);
    }

    /// Two courses side by side, of which each part of the problem takes the better.
    #[cfg(feature = "figure")]
    pub fn anneal_twice(&mut self, schedule: Schedule) {
        let start = self.clone();
        let second = || {
            let mut selection = start.clone();
            selection.anneal(Schedule {
                seed: !schedule.seed,
                ..schedule
            });
            selection.choices()
        };
        let ((), other) = crate::parallel::both(|| self.anneal(schedule), second);
        self.take_better_parts(&other);
    }

    fn descend(&mut self, labels: &[usize]) {
        for _ in 0..4 {
            if labels.iter().filter(|&&label| self.improve(label)).count() == 0 {
                break;
            }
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
    /// The numbers of the present move.
    random: Random,
    /// Its steps, to undo it by.
    steps: Vec<Step>,
    /// The labels that it has evicted and not yet placed.
    waiting: Vec<usize>,
    blockers: Vec<usize>,
    /// What it may still add to the cost, if all that wait get their cheapest candidates.
    budget: f64,
}

impl<'s, 'a> Annealer<'s, 'a> {
    fn new(selection: &'s mut Selection<'a>) -> Self {
        Self {
            selection,
            random: Random::new(0),
            steps: Vec::new(),
            waiting: Vec::new(),
            blockers: Vec::new(),
            budget: 0.0,
        }
    }

    /// Takes about this much `work`.
    fn cool(&mut self, labels: &[usize], work: f64, [hottest, coldest]: [f64; 2], seed: u64) {
        if work <= 0.0 {
            return;
        }
        // The count of sweeps is a power of two, which a small change to the problem seldom alters.
        let begun = self.selection.work;
        for sweep in 0..TRIAL_SWEEPS {
            self.sweep(labels, hottest, Random::mixed(!seed, sweep as u64));
        }
        let of_one = (self.selection.work - begun) as f64 / TRIAL_SWEEPS as f64;
        let sweeps = ((work / of_one / std::f64::consts::SQRT_2) as usize).next_power_of_two();

        for sweep in 0..sweeps {
            let warmth = 1.0 - (sweep + 1) as f64 / sweeps as f64;
            let temperature = coldest + (hottest - coldest) * warmth * warmth;
            if !self.sweep(labels, temperature, Random::mixed(seed, sweep as u64)) {
                break;
            }
        }
    }

    /// Tries a move for each label that is not at its best, and tells whether there was one.
    fn sweep(&mut self, labels: &[usize], temperature: f64, seed: u64) -> bool {
        let mut is_unsettled = false;
        self.selection.work += labels.len();
        for &label in labels {
            if self.selection.regret(label) > 0.0 {
                is_unsettled = true;
                self.random = Random::new(seed ^ self.selection.catalog.key(label));
                self.try_move(label, temperature);
            }
        }
        is_unsettled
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
