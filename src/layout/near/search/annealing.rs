//! Hands the candidates to the solver, and takes its choice.

use super::{LEAST_FOR_HALVES, NearSearch};
use crate::geometry::Rect;
use crate::layout::cost;
use crate::layout::near::candidate::Candidate;
use crate::parallel;
use crate::solve::candidates::{Catalog, Schedule, Selection};

/// The features this near to the line between the halves are then annealed together.
const SEAM: f64 = 90.0;
/// Those this near to a name without a good place take part in mending it.
const MENDING_REACH: f64 = 140.0;

impl NearSearch<'_> {
    /// The choice that `choose` makes among the candidates that are `open`, where leaving out a label has its `penalty`.
    /// `open` is asked of an entry, and of each of its features with its candidate.
    pub(super) fn changed(
        &self,
        open: impl Fn(usize, usize, &Candidate) -> bool,
        penalty: impl Fn(usize) -> f64,
        choose: impl FnOnce(&mut Selection),
    ) -> Vec<Option<usize>> {
        let penalties = self
            .features
            .iter()
            .map(|feature| penalty(feature.label))
            .collect();
        let is_open = |entry: usize| {
            let mut members = self.candidates[self.entries[entry].clone()].iter();
            members.all(|(feature, candidate)| open(entry, *feature, candidate))
        };
        let mut catalog = Catalog::new(&self.footprints, penalties, is_open);
        catalog.set_keys(self.features.iter().map(|feature| feature.key).collect());
        let start: Vec<_> = self
            .chosen
            .iter()
            .map(|entry| entry.filter(|&entry| is_open(entry)))
            .collect();
        let mut selection = Selection::new(&catalog, &start);
        choose(&mut selection);
        selection.choices()
    }

    pub(super) fn anneal(&mut self, effort: f64, temperatures: [f64; 2]) {
        let ranking = self.ranking;
        let count = self.features.len();
        let seed = self.annealings;
        self.annealings += 1;
        let penalty = |label: usize| ranking.penalty(label);
        let anneal = |share: f64| {
            move |selection: &mut Selection| {
                selection.anneal(Schedule {
                    effort,
                    share,
                    seed,
                    temperatures,
                    eviction: cost::DISPLACED,
                })
            }
        };
        if count < LEAST_FOR_HALVES || self.is_kept.contains(&true) {
            self.chosen = self.changed(|_, _, _| true, penalty, anneal(1.0));
            return;
        }

        // Split the features at their median, and anneal both halves side by side.
        let across: Vec<f64> = self
            .features
            .iter()
            .map(|feature| feature.middle()[0])
            .collect();
        let line = *across
            .clone()
            .select_nth_unstable_by(count / 2, f64::total_cmp)
            .1;
        let is_on_the_seam = |feature: usize| (across[feature] - line).abs() < SEAM;
        let seam = (0..count)
            .filter(|&feature| is_on_the_seam(feature))
            .count() as f64
            / count as f64;
        let halves = parallel::map(&[false, true], 2, |&is_right| {
            let is_within = |_, feature: usize, candidate: &Candidate| {
                let Rect { min, max } = candidate
                    .rect
                    .bounds()
                    .grown(self.surroundings.gaps.labels[0]);
                [across[feature], min[0], max[0]]
                    .iter()
                    .all(|&x| (x >= line) == is_right)
            };
            self.changed(is_within, penalty, anneal((1.0 - seam) / 2.0))
        });
        self.chosen = (0..count)
            .map(|feature| halves[0][feature].or(halves[1][feature]))
            .collect();

        // Then anneal those along the seam.
        let is_open = |entry: usize, feature: usize, _: &Candidate| {
            self.chosen[feature] == Some(entry) || is_on_the_seam(feature)
        };
        self.chosen = self.changed(is_open, penalty, anneal(seam));
    }

    /// Anneals twice side by side, and only around the names that cost more than `tolerable` or have no place.
    pub(super) fn mend(&mut self, effort: f64, temperatures: [f64; 2], tolerable: f64) {
        let may_move = self.near_any(MENDING_REACH, |feature| self.is_needy(feature, tolerable));
        if !may_move.contains(&true) {
            return;
        }
        let schedule = Schedule {
            effort,
            share: 1.0,
            seed: self.annealings,
            temperatures,
            eviction: cost::DISPLACED,
        };
        self.annealings += 1;
        let is_open = |entry: usize, feature: usize, _: &Candidate| {
            may_move[feature] || self.chosen[feature] == Some(entry)
        };
        let penalty = |label: usize| self.ranking.penalty(label);
        self.chosen = self.changed(is_open, penalty, |selection| {
            selection.anneal_twice(schedule)
        });
    }
}
