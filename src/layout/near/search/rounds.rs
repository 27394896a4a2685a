//! The rounds in which names that lack a good place are offered ever longer leaders, columns and fans.

use super::{HOT, LEAST_FOR_HALVES, MOST_CANDIDATES, NEIGHBOURHOOD, NearSearch, WARM};
use crate::geometry::Rect;
use crate::layout::context::Context;
use crate::layout::cost;
use crate::layout::method::Effort;
use crate::layout::near::callout::{self, REACHES, Rings};
use crate::layout::near::candidate::Surroundings;
use crate::layout::near::feature::Feature;
use crate::layout::near::{column, fan};
use crate::parallel;
use crate::solve::LeaderKind;

/// Where room is not short, a start below [`HOT`] does as well, and a change to one name spreads less far.
const MILD: [f64; 2] = [10.0, 0.5];
/// The temperatures for a choice with long leaders.
const POLISHING: [f64; 2] = [30.0, 0.5];
/// The effort of one annealing on a plot, and how many names a crowd there lacks that longer leaders would not save.
const PLOT_EFFORT: f64 = 0.1;
const HOPELESS_CROWD: usize = 6;
/// The leaders that are tried in one round. Past this, the features of lower rank get none.
const MOST_LEADERS_TRIED: usize = 1_200_000;
/// That holds for leaders that pass this many markers and pieces of lines.
const FEW_MARKS: usize = 30;
/// The share of names that short leaders leave without a place on a page that is overfull.
const OVERFULL: f64 = 0.3;
/// Where this share has no place, few leaders will find one, and so many times fewer are tried.
const HOPELESS: f64 = 0.85;
const FEWER_WHERE_HOPELESS: usize = 5;
/// The share of names that have no place without leaders on a page that is tight.
const TIGHT: f64 = 0.1;
/// Columns are tried while no more names than this have leaders or no place.
const MOST_FOR_COLUMNS: usize = 150;
/// Further leaders are tried while no more names than this have no place.
const MOST_FOR_PERSISTING: usize = 20;
/// They are tried for the names that cost more than this, and their neighbours.
const LONG_ENOUGH: f64 = 250.0;
/// A picture with no more features than this is mended once more.
const FEW_FEATURES: usize = 100;
/// It is mended around the names that cost more than this.
const POOR: f64 = 110.0;

impl NearSearch<'_> {
    /// Gives leaders to the names that lack a good place, and to their neighbours, which may have to make way.
    pub fn add_callouts(&mut self, context: &Context) {
        let [short, long, between @ ..] = &REACHES;
        if self.add_rings(short, cost::CALLOUT + short.lengths[0]) {
            let is_tight = self.share_left_out() > TIGHT;
            let is_plot = self.surroundings.occupancy.map.painted.is_some();
            self.anneal(
                if is_plot { PLOT_EFFORT } else { 0.35 },
                if is_tight { HOT } else { MILD },
            );
            if is_plot {
                return self.finish_a_plot();
            }
            // A page that must leave many names out is no better for long leaders to a few more.
            let is_overfull = self.share_left_out() > OVERFULL;
            let further = !(is_overfull && context.has_text_size)
                && self.add_rings(long, 2.0 * cost::CALLOUT + long.lengths[0]);
            let in_columns = self.add_columns();
            let temperatures = if self.left_out().next().is_some() {
                HOT
            } else {
                MILD
            };
            if !further && !in_columns {
                self.anneal(0.6, temperatures);
            } else if self.features.len() < LEAST_FOR_HALVES {
                self.mend(0.35, temperatures, f64::NEG_INFINITY);
            } else {
                self.anneal(1.0, temperatures);
            }
            if context.effort == Effort::Glance {
                self.is_cut_short = further;
                return;
            }
            for rings in between {
                let lacking = self.left_out().count();
                if lacking == 0
                    || lacking > MOST_FOR_PERSISTING
                    || !self.add_rings(rings, LONG_ENOUGH)
                {
                    break;
                }
                self.mend(0.75, [HOT[0] / 2.0, HOT[1]], f64::MAX);
            }
            // One course of annealing leaves the odd long leader that another finds a way to spare.
            let is_near_whole = self.left_out().count() <= MOST_FOR_PERSISTING;
            if further && is_near_whole {
                self.mend(0.5, POLISHING, LONG_ENOUGH);
            }
            // Among few names a poor leader stands out, and another course costs little.
            let is_small = self.features.len() <= FEW_FEATURES;
            if is_small && is_near_whole && !self.is_kept.contains(&true) {
                self.mend(1.0, HOT, POOR);
            }
        } else {
            self.anneal(0.6, MILD);
        }
    }

    /// A plot is drawn again and again, so its search is short. Its crowds get fans.
    fn finish_a_plot(&mut self) {
        let [_, long, between, ..] = &REACHES;
        self.add_fans(HOPELESS_CROWD, column::TIGHT);
        if self.add_rings(long, 2.0 * cost::CALLOUT + long.lengths[0]) | self.add_columns() {
            self.anneal(2.0 * PLOT_EFFORT, HOT);
        }
        if (1..=MOST_FOR_PERSISTING).contains(&self.left_out().count())
            && self.add_rings(between, f64::MAX)
        {
            self.anneal(2.0 * PLOT_EFFORT, POLISHING);
        }
        for looseness in [1.0, 2.0, 4.0] {
            self.add_fans(1, looseness * column::TIGHT);
        }
    }

    /// For each crowd in which at least so many names are `lacking`.
    fn add_fans(&mut self, lacking: usize, reach: f64) {
        let count = self.left_out().count();
        if count < lacking
            || count > MOST_FOR_COLUMNS
            || self
                .surroundings
                .leader
                .is_some_and(|kind| kind != LeaderKind::S)
        {
            return;
        }
        let is_point = |&index: &usize| {
            self.features[index].marker().is_some() && !self.features[index].settings.is_empty()
        };
        let points: Vec<usize> = (0..self.features.len()).filter(is_point).collect();
        let before = self.entries.len();
        for crowd in column::clusters(&self.features, &points, reach, fan::MOST_NAMES) {
            if crowd
                .iter()
                .filter(|&&member| self.chosen[member].is_none())
                .count()
                >= lacking
            {
                for fan in fan::fans(&self.features, &crowd, &self.surroundings) {
                    self.add_entry(fan);
                }
            }
        }
        if self.entries.len() > before {
            self.anneal(PLOT_EFFORT, WARM);
        }
    }

    /// Whether a feature has its place in a fan that is larger than any column.
    fn is_in_a_fan(&self, feature: usize) -> bool {
        self.chosen[feature].is_some_and(|entry| self.entries[entry].len() > column::MOST_NAMES)
    }

    /// Gives short leaders to names that have no place, where that leaves out no others.
    pub fn fill_with_callouts(&mut self) {
        // In an overfull picture a leader takes the room of the name that it adds.
        if self.features.len() >= LEAST_FOR_HALVES && self.share_left_out() > OVERFULL {
            return;
        }
        let before = self.chosen.clone();
        let left_out = self.left_out().count();
        if self.add_rings(&REACHES[0], f64::MAX) {
            self.anneal(0.35, WARM);
            self.give_way();
        }
        if self.left_out().count() > left_out {
            self.chosen = before;
        }
    }

    /// Tells whether any name costs more than `tolerable`.
    fn add_rings(&mut self, rings: &Rings, tolerable: f64) -> bool {
        let around = |feature: &Feature| Rect::around([feature.middle()]);
        let needy = self.middles(|feature| self.is_needy(feature, tolerable));

        // A neighbour makes way only if it has a poor place itself, or some name there has none.
        let is_wanted = |&index: &usize| {
            let is_fixed = self
                .choice(index)
                .is_some_and(|choice| choice.dot.is_none() && choice.cost < cost::BESIDE);
            let is_poor = self.cost(index) > 0.4 * tolerable;
            let is_unmoved = |other: usize| is_fixed || (!is_poor && self.chosen[other].is_some());
            !needy.all(
                around(&self.features[index]).grown(NEIGHBOURHOOD),
                |_, other| is_unmoved(other),
            )
        };
        // Among many lines a leader takes longer to judge, so fewer are tried.
        let passed = self
            .surroundings
            .occupancy
            .marks_within(rings.lengths[rings.lengths.len() / 2]);
        let is_hopeless = self.share_left_out() > HOPELESS;
        let most = MOST_LEADERS_TRIED
            / if is_hopeless { FEWER_WHERE_HOPELESS } else { 1 }
            / (rings.lengths.len() * rings.directions)
            / (passed / FEW_MARKS).max(1);
        let nameable = (0..self.features.len()).filter(|&feature| self.can_be_named(feature));
        let wanted: Vec<usize> = nameable.filter(is_wanted).collect();
        if wanted.len() > most && rings.is_far {
            return false;
        }
        let list = |feature: &Feature, surroundings: &Surroundings| {
            callout::candidates(feature, rings, surroundings)
        };
        self.add(&wanted[..most.min(wanted.len())], MOST_CANDIDATES / 2, list);
        !wanted.is_empty()
    }

    fn add_columns(&mut self) -> bool {
        let is_called_out = |&index: &usize| {
            !self.features[index].settings.is_empty()
                && !self.is_in_a_fan(index)
                && self
                    .choice(index)
                    .is_none_or(|choice| choice.leader.is_some() && !self.is_kept[index])
        };
        let members: Vec<usize> = (0..self.features.len()).filter(is_called_out).collect();
        let before = self.entries.len();
        if members.len() <= MOST_FOR_COLUMNS {
            let clusters =
                column::clusters(&self.features, &members, column::TIGHT, column::MOST_NAMES);
            let columns = parallel::map(&clusters, 4, |cluster| {
                column::columns(&self.features, cluster, &self.surroundings)
            });
            for column in columns.into_iter().flatten() {
                self.add_entry(column);
            }
        }
        self.entries.len() > before
    }

    fn can_be_named(&self, feature: usize) -> bool {
        !self.features[feature].settings.is_empty() && !self.is_in_a_fan(feature)
    }

    fn cost(&self, feature: usize) -> f64 {
        self.choice(feature)
            .map_or(f64::INFINITY, |candidate| candidate.cost)
    }

    /// Whether its name costs more than `tolerable`, or has no place.
    pub(super) fn is_needy(&self, feature: usize, tolerable: f64) -> bool {
        self.can_be_named(feature) && self.cost(feature) > tolerable
    }
}
