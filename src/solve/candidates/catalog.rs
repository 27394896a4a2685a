//! The candidates that one search may choose from, listed by label.

use std::ops::Deref;

use super::footprints::Footprints;
use crate::random::Random;

pub(crate) struct Catalog<'a> {
    /// Searches of the same picture share these.
    footprints: &'a Footprints,
    penalties: Vec<f64>,
    /// For each label, the seed of its random numbers.
    keys: Vec<u64>,
    /// The candidates that may be chosen, in their order.
    open: Vec<u32>,
    /// For each label, those that place it, cheapest first, with its share of their cost.
    of_label: Vec<Vec<(f64, u32)>>,
}

impl Deref for Catalog<'_> {
    type Target = Footprints;

    fn deref(&self) -> &Footprints {
        self.footprints
    }
}

impl<'a> Catalog<'a> {
    pub fn new(
        footprints: &'a Footprints,
        penalties: Vec<f64>,
        is_open: impl Fn(usize) -> bool,
    ) -> Self {
        let mut open = Vec::new();
        let mut of_label = vec![Vec::new(); penalties.len()];
        for candidate in (0..footprints.len()).filter(|&candidate| is_open(candidate)) {
            let labels = footprints.labels_of(candidate);
            let share = footprints.cost(candidate) / labels.len() as f64;
            for &label in labels {
                of_label[label].push((share, candidate as u32));
            }
            open.push(candidate as u32);
        }
        for listed in of_label.iter_mut() {
            listed.sort_by(|a, b| a.0.total_cmp(&b.0));
        }
        Self {
            footprints,
            keys: (0..penalties.len() as u64)
                .map(|label| Random::mixed(0, label))
                .collect(),
            penalties,
            open,
            of_label,
        }
    }

    /// Gives the labels keys that stay when others come or go.
    #[cfg(feature = "figure")]
    pub fn set_keys(&mut self, keys: Vec<u64>) {
        self.keys = keys;
    }

    pub fn key(&self, label: usize) -> u64 {
        self.keys[label]
    }

    /// A label's share of the cost of a candidate, or its penalty without one.
    pub fn cost_of(&self, label: usize, candidate: Option<usize>) -> f64 {
        match candidate {
            Some(candidate) => self.cost(candidate) / self.labels_of(candidate).len() as f64,
            None => self.penalty(label),
        }
    }

    pub fn labels(&self) -> usize {
        self.penalties.len()
    }

    pub fn open(&self) -> impl ExactSizeIterator<Item = usize> {
        self.open.iter().map(|&candidate| candidate as usize)
    }

    pub fn penalty(&self, label: usize) -> f64 {
        self.penalties[label]
    }

    /// A label's candidates, cheapest first, each with the label's share of its cost.
    pub fn of(&self, label: usize) -> &[(f64, u32)] {
        &self.of_label[label]
    }

    /// What a label costs at best.
    pub fn least(&self, label: usize) -> f64 {
        let penalty = self.penalties[label];
        self.of_label[label]
            .first()
            .map_or(penalty, |&(cost, _)| cost.min(penalty))
    }
}
