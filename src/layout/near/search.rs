//! The choice among the candidates of one picture. Leaders are listed only where names lack room without them.

use std::ops::Range;

use super::callout::{self, REACHES, Rings};
use super::candidate::{Candidate, Surroundings};
use super::feature::{self, Feature, SWARM, Shape};
use super::kept;
use super::{column, fan};
use crate::layout::ranking::Ranking;

use crate::geometry::{Grid, Rect, TurnedRect, distance};
use crate::layout::context::Context;
use crate::layout::method::Effort;
use crate::layout::occupancy::{KeepClear, Occupancy};
use crate::layout::sheet::{Leader, Pane, Purpose, TextBox};
use crate::layout::{Place, cost};
use crate::parallel;
use crate::scene::{Item, Role};
use crate::solve::LeaderKind;
use crate::solve::candidates::{Catalog, Gaps, Part, Schedule, Selection};

/// The space between names in a line in ems, lest two read as one. Above and below, their boxes have space enough.
const NAME_GAP: f64 = 0.5;
/// The space between leaders.
const LEADER_GAP: f64 = 2.2;
const LEADER_GAP_ON_A_PLOT: f64 = 1.0;
/// The space between a leader and another's name.
const LEADER_TO_NAME: f64 = 0.4;
/// The first and the last temperature, for a fresh start and for a choice that needs only mending.
const HOT: [f64; 2] = [45.0, 0.5];
/// Where room is not short, a lower start does as well, and a change to one name spreads less far.
const MILD: [f64; 2] = [15.0, 0.5];
const WARM: [f64; 2] = [6.0, 0.5];
/// The same for a choice with long leaders, and how often that is annealed again.
const POLISHING: [f64; 2] = [30.0, 0.5];
const POLISHINGS: usize = 2;
/// The effort of one annealing on a plot, and how many names a crowd there lacks that longer leaders would not save.
const PLOT_EFFORT: f64 = 0.1;
const HOPELESS_CROWD: usize = 6;
/// The candidates of one kind that all features share.
const MOST_CANDIDATES: usize = 120_000;
/// Each feature has so many, however many features there are.
const FEWEST_CANDIDATES: usize = 8;
/// The leaders that are tried in one round. Past this, the features of lower rank get none.
const MOST_LEADERS_TRIED: usize = 1_200_000;
/// That holds for leaders that pass this many markers and pieces of lines.
const FEW_MARKS: usize = 30;
/// The share of names that short leaders leave without a place on a page that is overfull.
const OVERFULL: f64 = 0.3;
/// The share of names that have no place without leaders on a page that is tight.
const TIGHT: f64 = 0.1;
/// Columns are tried while no more names than this have leaders or no place.
const MOST_FOR_COLUMNS: usize = 150;
/// Further leaders are tried while no more names than this have no place.
const MOST_FOR_PERSISTING: usize = 20;
/// They are tried for the names that cost more than this, and their neighbours.
const LONG_ENOUGH: f64 = 250.0;
/// Features this near to a name without a good place may have to make way for it.
const NEIGHBOURHOOD: f64 = 45.0;
/// Where the names of points would cover the picture this many times, none could keep off all markers.
const TOO_DENSE: f64 = 4.0;
/// From this many features on, the halves of a picture are annealed side by side.
const LEAST_FOR_HALVES: usize = 500;
/// The features this near to the line between the halves are then annealed together.
const SEAM: f64 = 90.0;

/// Candidates that are taken together, which is one alone except in a column.
struct Entry {
    members: Range<usize>,
    cost: f64,
}

pub(in crate::layout) struct NearSearch<'a> {
    surroundings: Surroundings<'a>,
    ranking: &'a Ranking,
    features: Vec<Feature<'a>>,
    /// Each with its feature.
    candidates: Vec<(usize, Candidate)>,
    entries: Vec<Entry>,
    /// For each feature, its entry.
    chosen: Vec<Option<usize>>,
    /// For each feature, whether it has a place from a layout that is kept.
    is_kept: Vec<bool>,
    /// How often it has annealed.
    annealings: u64,
    /// The full search would have gone on from here.
    is_cut_short: bool,
}

/// The names of one picture and their leaders, ready to draw.
pub(in crate::layout) struct Labeling {
    texts: Vec<TextBox>,
    leaders: Vec<Leader>,
    pub bounds: Rect,
    pub is_cut_short: bool,
}

impl Labeling {
    pub fn add_to(self, pane: &mut Pane) {
        let first = pane.texts.len();
        pane.texts.extend(self.texts);
        pane.leaders
            .extend(self.leaders.into_iter().map(|leader| Leader {
                text: leader.text.map(|text| first + text),
                ..leader
            }));
    }
}

impl<'a> NearSearch<'a> {
    /// Places the names that need no leader. They may reach `overhang` out of the frame, unless a line is drawn there.
    pub fn new(
        context: &'a Context<'a>,
        (panel, occupancy): (usize, &'a Occupancy<'a>),
        ranking: &'a Ranking,
        overhang: [f64; 2],
    ) -> Self {
        let map = occupancy.map;
        let [width, height] = occupancy.frame;
        let open = Rect {
            min: overhang.map(|v| -v),
            max: [width + overhang[0], height + overhang[1]],
        };

        // Names keep off markers only while there is room for that.
        let em = context.style.label.size.0 * context.style.inside.scale.0;
        let points = map
            .items
            .iter()
            .filter(|item| !item.shape.points.is_empty());
        let wanted = points
            .filter_map(|item| item.label)
            .filter(|&label| ranking.standing(label).is_some());
        let lettering: f64 = wanted
            .map(|label| &context.labels[label])
            .map(|label| match label.measured.first() {
                Some([width, _]) => em * width,
                None => 0.6 * em * em * label.text.chars().count() as f64,
            })
            .sum();
        let method = context.method;
        let keep_clear = KeepClear {
            markers: if method.has_callouts {
                lettering < TOO_DENSE * width * height
            } else {
                method.has_sides && ranking.order.len() <= crate::limits::LABELS_GROWN_FOR
            },
            lines: method.has_callouts,
        };

        // Gather what every candidate is judged by.
        let size = |item: &Item| {
            if item.role == Role::Subject {
                item.area()
            } else {
                f64::INFINITY
            }
        };
        let surroundings = Surroundings {
            style: context.style,
            leader: context.figure.leader,
            occupancy,
            bounds: if map.cut && !map.whole {
                map.extent.grown(-1.5)
            } else {
                open
            },
            keep_clear,
            gaps: Gaps {
                labels: [NAME_GAP * em, 0.0],
                leaders: if map.painted.is_some() {
                    LEADER_GAP_ON_A_PLOT
                } else {
                    LEADER_GAP
                },
                clearance: LEADER_TO_NAME,
            },
            dark_fills: crate::layout::contrast::dark_fills(map, context.style),
            sizes: map.items.iter().map(size).collect(),
        };

        // List the features, with nothing chosen yet.
        let features = feature::features(context, &surroundings, ranking);
        let chosen = vec![None; features.len()];
        let candidates = Vec::new();
        let entries = Vec::new();
        let is_kept = vec![false; features.len()];
        let mut search = Self {
            surroundings,
            ranking,
            features,
            candidates,
            entries,
            chosen,
            is_kept,
            annealings: 0,
            is_cut_short: false,
        };

        // Keep what an earlier layout placed, and place the rest.
        let all = if context.kept.is_some() {
            search.add_kept(context, panel)
        } else {
            (0..search.features.len()).collect()
        };
        search.add(&all, MOST_CANDIDATES, Feature::candidates);
        search.anneal(if method.has_callouts { 0.05 } else { 1.0 }, HOT);
        search
    }

    /// Takes the places of the layout that is kept. Gives the features that lack one, and their neighbours.
    fn add_kept(&mut self, context: &Context, panel: usize) -> Vec<usize> {
        for index in 0..self.features.len() {
            let feature = &self.features[index];
            let kept_labels = context
                .kept_labels(feature.label)
                .iter()
                .filter(|earlier| earlier.panel == panel);
            let nearest = kept_labels
                .min_by_key(|earlier| distance(earlier.leaders[0].site, feature.middle()) as usize);
            if let Some(mut candidate) =
                nearest.and_then(|earlier| kept::candidate(feature, earlier, &self.surroundings))
            {
                candidate.padding = feature.padding(candidate.setting);
                self.chosen[index] = Some(self.entries.len());
                self.add_entry([(index, candidate)]);
                self.is_kept[index] = true;
            }
        }
        let ranking = self.ranking;
        self.chosen = self.changed(|_, _, _| true, |label| ranking.penalty(label), |_| ());
        let around = |feature: usize| Rect::around([self.features[feature].middle()]);
        let mut lacking = Grid::new(
            self.surroundings.bounds,
            [NEIGHBOURHOOD; 2],
            self.features.len() + 1,
        );
        for feature in (0..self.features.len()).filter(|&feature| self.chosen[feature].is_none()) {
            lacking.insert(around(feature), feature);
        }
        (0..self.features.len())
            .filter(|&feature| !lacking.all(around(feature).grown(NEIGHBOURHOOD), |_, _| false))
            .collect()
    }

    /// Adds the cheapest of the candidates that `list` gives for the `features`, which share the `room` for them.
    fn add(
        &mut self,
        features: &[usize],
        room: usize,
        list: impl Fn(&Feature<'a>, &Surroundings) -> Vec<Candidate> + Sync,
    ) {
        let most = (room / features.len().max(1)).max(FEWEST_CANDIDATES);
        let all = &self.features;
        let surroundings = &self.surroundings;
        let listed = parallel::map(features, 16, |&feature| {
            let mut candidates = list(&all[feature], surroundings);
            candidates.sort_by(|a, b| a.cost.total_cmp(&b.cost));
            candidates.truncate(most);
            candidates.shrink_to_fit();
            for found in candidates.iter_mut() {
                found.padding = all[feature].padding(found.setting);
            }
            candidates
        });
        self.candidates
            .reserve_exact(listed.iter().map(Vec::len).sum());
        for (&feature, candidates) in features.iter().zip(listed) {
            for candidate in candidates {
                self.add_entry([(feature, candidate)]);
            }
        }
    }

    fn add_entry(&mut self, members: impl IntoIterator<Item = (usize, Candidate)>) {
        let first = self.candidates.len();
        self.candidates.extend(members);
        let moving = |feature: usize| {
            if self.is_kept[feature] {
                cost::MOVED_NAME
            } else {
                0.0
            }
        };
        let cost = self.candidates[first..]
            .iter()
            .map(|(feature, candidate)| candidate.cost + moving(*feature))
            .sum();
        self.entries.push(Entry {
            members: first..self.candidates.len(),
            cost,
        });
    }

    fn choice(&self, feature: usize) -> Option<&Candidate> {
        let members = &self.candidates[self.entries[self.chosen[feature]?].members.clone()];
        members
            .iter()
            .find(|(member, _)| *member == feature)
            .map(|(_, candidate)| candidate)
    }

    /// The choice that `choose` makes among the candidates that are `open`, where leaving out a label has its `penalty`.
    /// `open` is asked of an entry, and of each of its features with its candidate.
    fn changed(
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
        let mut catalog = Catalog::new(penalties, self.surroundings.gaps);
        catalog.set_keys(self.features.iter().map(|feature| feature.key).collect());
        catalog.reserve(self.entries.len());
        let mut entry_of = Vec::new();
        let mut listed_as = vec![None; self.entries.len()];
        let mut features = Vec::new();
        for (index, entry) in self.entries.iter().enumerate() {
            let members = &self.candidates[entry.members.clone()];
            if members
                .iter()
                .all(|(feature, candidate)| open(index, *feature, candidate))
            {
                features.splice(.., members.iter().map(|(feature, _)| *feature));
                // Where all candidates keep off all markers, the search need not compare them with those.
                let parts = members.iter().flat_map(|(feature, candidate)| {
                    let is_kept_clear = self.surroundings.keep_clear.markers
                        && self.features[*feature].marker().is_some();
                    candidate
                        .parts()
                        .filter(move |part| !(is_kept_clear && matches!(part, Part::Dot { .. })))
                });
                listed_as[index] = Some(catalog.add(&features, entry.cost, parts));
                entry_of.push(index);
            }
        }
        catalog.sort();
        let start: Vec<_> = self
            .chosen
            .iter()
            .map(|entry| listed_as[(*entry)?])
            .collect();
        let mut selection = Selection::new(&catalog, &start);
        choose(&mut selection);
        selection
            .choices()
            .into_iter()
            .map(|choice| choice.map(|choice| entry_of[choice]))
            .collect()
    }

    fn anneal(&mut self, effort: f64, temperatures: [f64; 2]) {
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

    /// Gives leaders to the names that lack a good place, and to their neighbours, which may have to make way.
    pub fn add_callouts(&mut self, context: &Context) {
        let [short, long, between @ ..] = &REACHES;
        if self.add_rings(short, cost::CALLOUT + short.lengths[0]) {
            let is_tight = self.left_out().count() as f64 > TIGHT * self.features.len() as f64;
            let is_plot = self.surroundings.occupancy.map.painted.is_some();
            self.anneal(
                if is_plot { PLOT_EFFORT } else { 0.35 },
                if is_tight { HOT } else { MILD },
            );
            if is_plot {
                return self.finish_a_plot();
            }
            // A page that must leave many names out is no better for long leaders to a few more.
            let is_overfull =
                self.left_out().count() as f64 > OVERFULL * self.features.len() as f64;
            let further = !(is_overfull && context.has_text_size)
                && self.add_rings(long, 2.0 * cost::CALLOUT + long.lengths[0]);
            let in_columns = self.add_columns();
            let temperatures = if self.left_out().next().is_some() {
                HOT
            } else {
                MILD
            };
            self.anneal(if further || in_columns { 1.0 } else { 0.6 }, temperatures);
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
                self.anneal(1.5, [HOT[0] / 2.0, HOT[1]]);
            }
            // One course of annealing leaves the odd long leader that another finds a way to spare.
            let is_near_whole = self.left_out().count() <= MOST_FOR_PERSISTING;
            if further && is_near_whole {
                for _ in 0..POLISHINGS {
                    self.anneal(1.0, POLISHING);
                }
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
        self.chosen[feature]
            .is_some_and(|entry| self.entries[entry].members.len() > column::MOST_NAMES)
    }

    /// Gives short leaders to names that have no place, where that leaves out no others.
    pub fn fill_with_callouts(&mut self) {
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
        let can_be_named = |&feature: &usize| {
            !self.features[feature].settings.is_empty() && !self.is_in_a_fan(feature)
        };
        let cost = |feature: usize| {
            self.choice(feature)
                .map_or(f64::INFINITY, |candidate| candidate.cost)
        };
        let all = || (0..self.features.len()).filter(can_be_named);
        let mut needy = Grid::new(self.surroundings.bounds, [48.0; 2], self.features.len() + 1);
        for index in all().filter(|&index| cost(index) > tolerable) {
            needy.insert(around(&self.features[index]), index);
        }

        // A neighbour makes way only if it has a poor place itself, or some name there has none.
        let is_wanted = |&index: &usize| {
            let is_fixed = self
                .choice(index)
                .is_some_and(|choice| choice.dot.is_none() && choice.cost < cost::BESIDE);
            let is_poor = cost(index) > 0.4 * tolerable;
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
        let most = MOST_LEADERS_TRIED
            / (rings.lengths.len() * rings.directions)
            / (passed / FEW_MARKS).max(1);
        let wanted: Vec<usize> = all().filter(is_wanted).collect();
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
            for cluster in
                column::clusters(&self.features, &members, column::TIGHT, column::MOST_NAMES)
            {
                let columns = column::columns(&self.features, &cluster, &self.surroundings);
                for column in columns {
                    self.add_entry(column);
                }
            }
        }
        self.entries.len() > before
    }

    /// Leaves no name out for the sake of lower ones.
    pub fn give_way(&mut self) {
        let ranking = self.ranking;
        let ranks: Vec<f64> = self
            .features
            .iter()
            .map(|feature| ranking.penalty(feature.label))
            .collect();
        if self.left_out().next().is_some() && ranks.first() != ranks.last() {
            let order: Vec<usize> = (0..ranks.len()).collect();
            let give_way =
                |selection: &mut Selection| selection.give_way(&order, |feature| ranks[feature]);
            self.chosen = self.changed(|_, _, _| true, |label| ranking.penalty(label), give_way);
        }
    }

    /// Moves names off the `parts` of leaders to the sides, each of which has its label. Labels that are `at_a_side` come
    /// back into the picture where there is room, if they `may_return`.
    pub fn avoid(&mut self, parts: &[(usize, Part)], at_a_side: &[bool], may_return: bool) {
        let ranking = self.ranking;
        let gaps = self.surroundings.gaps;
        let mut grid = Grid::new(self.surroundings.bounds, [48.0; 2], 16 * parts.len() + 1);
        for (index, (_, part)) in parts.iter().enumerate() {
            grid.insert(gaps.reach(part), index);
        }
        let open = |_, feature: usize, candidate: &Candidate| {
            let label = self.features[feature].label;
            let is_clear = |part: Part| {
                grid.all(gaps.reach(&part), |_, index| {
                    parts[index].0 == label || !gaps.conflict(&part, &parts[index].1)
                })
            };
            (may_return || !at_a_side[label])
                && is_clear(Part::Box(candidate.rect))
                && candidate
                    .curve
                    .iter()
                    .all(|curve| curve.boxes.iter().all(|&rect| is_clear(Part::Box(rect))))
        };
        let penalty = |label: usize| {
            if at_a_side[label] {
                cost::AT_A_SIDE
            } else {
                ranking.penalty(label)
            }
        };
        let effort = match self.features.len() {
            count if count > SWARM => 0.0,
            // A full map takes many turns to converge, and little changes in each.
            count if count > LEAST_FOR_HALVES && !may_return => 0.02,
            _ => 0.1,
        };
        let schedule = Schedule {
            effort,
            share: 1.0,
            seed: 0,
            temperatures: WARM,
            eviction: cost::LEFT_OUT[1],
        };
        self.chosen = self.changed(open, penalty, |selection| selection.anneal(schedule));
    }

    /// The labels of the features that have no place.
    pub fn left_out(&self) -> impl Iterator<Item = usize> {
        self.features
            .iter()
            .zip(&self.chosen)
            .filter(|(_, entry)| entry.is_none())
            .map(|(feature, _)| feature.label)
    }

    fn placed(&self) -> impl Iterator<Item = (&Feature<'a>, &Candidate)> {
        self.features
            .iter()
            .enumerate()
            .filter_map(|(index, feature)| Some((feature, self.choice(index)?)))
    }

    /// What the names cover, each box with its label.
    pub fn boxes(&self) -> impl Iterator<Item = (usize, TurnedRect)> {
        self.placed().flat_map(|(feature, candidate)| {
            candidate.boxes().iter().map(|&rect| (feature.label, rect))
        })
    }

    /// Whether most names of points and lines have the smaller type. The few others would then
    /// read as a higher rank.
    fn is_mostly_small(&self) -> bool {
        let marks = || {
            self.placed()
                .filter(|(feature, _)| !matches!(feature.shape, Shape::Area(_)))
        };
        let small = marks().filter(|(feature, candidate)| {
            feature.settings[candidate.setting].block.look != feature.settings[0].block.look
        });
        2 * small.count() > marks().count()
    }

    /// The names of the labels that are to be `shown`.
    pub fn labeling(&self, shown: impl Fn(usize) -> bool) -> Labeling {
        let mut labeling = Labeling {
            texts: Vec::new(),
            leaders: Vec::new(),
            bounds: Rect::EMPTY,
            is_cut_short: self.is_cut_short,
        };
        let is_mostly_small = self.is_mostly_small() && !self.is_kept.contains(&true);
        for (feature, candidate) in self.placed().filter(|(feature, _)| shown(feature.label)) {
            let setting = &feature.settings[candidate.setting];
            let label = feature.label;
            let is_usual = setting.block.look == feature.settings[0].block.look;
            let block = match feature.shape {
                Shape::Point { .. } | Shape::Line(_) if is_mostly_small && is_usual => setting
                    .block
                    .scaled(self.surroundings.style.inside.smallest.0),
                _ => setting.block.clone(),
            };
            let place = if candidate.leader.is_some() {
                Place::Near
            } else {
                Place::Inside
            };
            labeling
                .leaders
                .extend(candidate.leader.as_ref().map(|path| Leader {
                    label,
                    text: Some(labeling.texts.len()),
                    site: candidate.site,
                    to: None,
                    dot: feature.dot(&self.surroundings),
                    path: path.to_vec(),
                    gaps: Vec::new(),
                }));
            // A smaller block keeps the edge that faces its site.
            let shift = (candidate.align.share() - 0.5) * (setting.block.size[0] - block.size[0]);
            let rect = Rect::centred(candidate.rect.at([shift, 0.0]), block.size);
            let angle = candidate.rect.angle();
            labeling.texts.push(TextBox {
                angle: if candidate.curve.is_some() && angle == 0.0 {
                    0.01
                } else {
                    angle
                },
                curve: candidate.curve.as_ref().map(|curve| curve.baseline),
                form: setting.form,
                site: candidate.leader.is_none().then_some(candidate.site),
                ..TextBox::new(block, rect, candidate.align, Purpose::Label(label, place))
            });
            labeling.bounds = candidate
                .boxes()
                .iter()
                .fold(labeling.bounds, |all, rect| all.join(rect.bounds()));
        }
        labeling
    }
}
