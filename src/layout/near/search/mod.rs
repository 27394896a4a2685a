//! The choice among the candidates of one picture. Leaders are listed only where names lack room without them.

mod annealing;
mod avoiding;
mod rounds;

use std::ops::Range;

pub(in crate::layout) use avoiding::Turn;

use super::candidate::{Candidate, Surroundings};
use super::feature::{self, Feature, Shape};
use super::kept;
use crate::geometry::{Grid, Rect, TurnedRect, distance};
use crate::layout::context::Context;
use crate::layout::occupancy::{KeepClear, Occupancy};
use crate::layout::ranking::Ranking;
use crate::layout::sheet::{Leader, Pane, Purpose, TextBox};
use crate::layout::{Place, cost};
use crate::parallel;
use crate::scene::{Item, Role};
use crate::solve::candidates::{Footprints, Gaps, Part, Selection};

/// The space between names in a line in ems, lest two read as one. Above and below, their boxes have space enough.
const NAME_GAP: f64 = 0.5;
/// The space between leaders.
const LEADER_GAP: f64 = 2.2;
const LEADER_GAP_ON_A_PLOT: f64 = 1.0;
/// The space between a leader and another's name.
const LEADER_TO_NAME: f64 = 0.4;
/// The first and the last temperature, for a fresh start and for a choice that needs only mending.
const HOT: [f64; 2] = [45.0, 0.5];
const WARM: [f64; 2] = [6.0, 0.5];
/// The candidates of one kind that all features share.
const MOST_CANDIDATES: usize = 120_000;
/// Each feature has so many, however many features there are.
const FEWEST_CANDIDATES: usize = 8;
/// Features this near to a name without a good place may have to make way for it.
const NEIGHBOURHOOD: f64 = 45.0;
/// Where the names of points would cover the picture this many times, none could keep off all markers.
const TOO_DENSE: f64 = 4.0;
/// From this many features on, the halves of a picture are annealed side by side.
const LEAST_FOR_HALVES: usize = 500;

pub(in crate::layout) struct NearSearch<'a> {
    surroundings: Surroundings<'a>,
    ranking: &'a Ranking,
    features: Vec<Feature<'a>>,
    /// Each with its feature.
    candidates: Vec<(usize, Candidate)>,
    /// Candidates that are taken together, which is one alone except in a column.
    entries: Vec<Range<usize>>,
    /// The entries as the solver knows them.
    footprints: Footprints,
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
            footprints: Footprints::new(surroundings.gaps),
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
        let may_move = self.near_any(NEIGHBOURHOOD, |feature| self.chosen[feature].is_none());
        (0..self.features.len())
            .filter(|&feature| may_move[feature])
            .collect()
    }

    /// The middles of the features that are `wanted`, by their places.
    fn middles(&self, wanted: impl Fn(usize) -> bool) -> Grid {
        let count = self.features.len();
        let mut middles = Grid::new(self.surroundings.bounds, [48.0; 2], count + 1);
        for feature in (0..count).filter(|&feature| wanted(feature)) {
            middles.insert(Rect::around([self.features[feature].middle()]), feature);
        }
        middles
    }

    /// For each feature, whether one that is `wanted` lies within `reach` of it.
    fn near_any(&self, reach: f64, wanted: impl Fn(usize) -> bool) -> Vec<bool> {
        let middles = self.middles(wanted);
        let is_near = |feature: &Feature| {
            let around = Rect::around([feature.middle()]).grown(reach);
            !middles.all(around, |_, _| false)
        };
        self.features.iter().map(is_near).collect()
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
        let members = &self.candidates[first..];
        let cost = members
            .iter()
            .map(|(feature, candidate)| candidate.cost + moving(*feature))
            .sum();

        // Where all candidates keep off all markers, the search need not compare them with those.
        let parts = members.iter().flat_map(|(feature, candidate)| {
            let is_kept_clear =
                self.surroundings.keep_clear.markers && self.features[*feature].marker().is_some();
            candidate
                .parts()
                .filter(move |part| !(is_kept_clear && matches!(part, Part::Dot { .. })))
        });
        let features = members.iter().map(|(feature, _)| *feature);
        self.footprints.add(features, cost, parts);
        self.entries.push(first..self.candidates.len());
    }

    fn choice(&self, feature: usize) -> Option<&Candidate> {
        let members = &self.candidates[self.entries[self.chosen[feature]?].clone()];
        members
            .iter()
            .find(|(member, _)| *member == feature)
            .map(|(_, candidate)| candidate)
    }

    /// The share of the features that have no place.
    fn share_left_out(&self) -> f64 {
        self.left_out().count() as f64 / self.features.len().max(1) as f64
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
