//! Room for labels that are left out, by an ejection pool (Nagata and Bräysy 2009).
//!
//! A label from the pool takes the candidate whose cost and evictions come to the least, and sends the evicted to the
//! pool. Each time that a label has to evict, its own price rises. So labels with few choices settle first, and those
//! around them make way, which single moves of annealing seldom find. No guarantee; the best state that was met is kept.
//! Each label that is left out starts a pool of its own, so that what is kept in one place does not depend on another.

use super::selection::{Selection, Step};
use crate::random::Random;

/// The mean rise of a price, as a share of the first price.
const RISE: f64 = 0.1;
/// States are compared by this share of their costs, since annealing wins back the rest.
const LASTING_COST: f64 = 0.5;
/// The share of the remaining work that each round takes. The first is for labels that come in easily.
const ROUNDS: [f64; 3] = [0.25, 0.6, 1.0];

impl Selection<'_> {
    /// `price` is what evicting a label costs at first.
    pub(super) fn admit(&mut self, labels: &[usize], price: f64, work: f64, seed: u64) {
        let begun = self.work;
        let mut prices = vec![price; self.catalog.labels()];
        for (share, round) in ROUNDS.into_iter().zip(0..) {
            let can_gain =
                |&label: &usize| self.choice(label).is_none() && self.regret(label) > 0.0;
            let left_out: Vec<usize> = labels.iter().copied().filter(can_gain).collect();
            let each = share * (work - (self.work - begun) as f64) / left_out.len() as f64;
            for label in left_out {
                if self.choice(label).is_none() {
                    let random = Random::new(Random::mixed(seed, round) ^ self.catalog.key(label));
                    self.admit_one(label, (price, &mut prices), each, random);
                }
            }
        }
    }

    /// `prices` are what evicting each label costs. They stay raised, so that later pools learn from this one.
    fn admit_one(
        &mut self,
        first: usize,
        (price, prices): (f64, &mut [f64]),
        work: f64,
        mut random: Random,
    ) {
        let catalog = self.catalog;
        let begun = self.work;
        let mut pool = vec![first];
        let mut blockers = Vec::new();
        let worth = |candidate: usize| {
            let penalties: f64 = catalog
                .labels_of(candidate)
                .iter()
                .map(|&label| catalog.penalty(label))
                .sum();
            penalties - LASTING_COST * catalog.cost(candidate)
        };
        // What has been done since the best state, and what that has cost.
        let mut steps = Vec::new();
        let mut loss = 0.0;
        while !pool.is_empty() && ((self.work - begun) as f64) < work {
            let label = pool.swap_remove(random.below(pool.len()));
            let Some(candidate) =
                self.cheapest(label, catalog.penalty(label), |other| prices[other])
            else {
                continue;
            };
            self.blockers(candidate, usize::MAX, &mut blockers);
            for &blocker in &blockers {
                self.release(blocker);
                steps.push(Step::Released(blocker));
                pool.extend(catalog.labels_of(blocker));
                loss += worth(blocker);
            }
            if !blockers.is_empty() {
                prices[label] += RISE * price * (0.5 + random.unit());
            }
            self.take(candidate);
            steps.push(Step::Took(candidate));
            loss -= worth(candidate);
            if loss < 0.0 {
                loss = 0.0;
                steps.clear();
            }
        }
        self.undo(&mut steps);
    }
}
