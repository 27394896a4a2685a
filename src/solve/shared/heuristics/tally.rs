//! A labeling that knows what every move would cost.
//!
//! It keeps the crossings that each label would have in each place, with the other labels where they are. A swap is
//! then priced in O(1), and made in O(n) on one side.

use super::counts::Counts;
use crate::solve::shared::model::{Model, Places};

const EMPTY: usize = usize::MAX;
/// Up to this many shadows are computed once and kept.
const MOST_KEPT: usize = 4_000_000;

pub(in crate::solve::shared) struct Tally<'a> {
    model: &'a Model<'a>,
    pub places: Places,
    label_at: Vec<usize>,
    /// By label and place.
    crossings: Counts,
    /// By label and label: how much of that is with the other, if it has that very place. A shadow always holds it.
    in_one_place: Vec<i32>,
    /// The label of each site of each image.
    labels_in: Vec<Vec<usize>>,
    rank_in_image: Vec<usize>,
    /// For each site and place, once it is asked for: its leader's shadow on each site of its image.
    shadows: Vec<Box<[[u16; 2]]>>,
    keeps_shadows: bool,
    pub work: u64,
}

impl<'a> Tally<'a> {
    /// No label has a place yet.
    pub fn new(model: &'a Model<'a>) -> Self {
        let labels = model.labels.len();
        let places = model.slots.len();
        let mut in_one_place = vec![0; labels * labels];
        for (label, row) in in_one_place
            .chunks_mut(labels)
            .enumerate()
            .filter(|_| model.side.is_some())
        {
            for (_, other) in model.rivals(label) {
                row[model.label_of[other]] += 1;
            }
        }
        let rank =
            |site: usize| model.images[model.image_of[site]].partition_point(|&other| other < site);
        let labels_of =
            |sites: &Vec<usize>| sites.iter().map(|&site| model.label_of[site]).collect();
        Self {
            in_one_place,
            rank_in_image: (0..model.label_of.len()).map(rank).collect(),
            labels_in: model.images.iter().map(labels_of).collect(),
            model,
            places: vec![EMPTY; labels],
            label_at: vec![EMPTY; places],
            crossings: Counts::new(labels, places),
            shadows: vec![Box::default(); model.label_of.len() * places],
            keeps_shadows: model.pairs_of_sites() * places <= MOST_KEPT,
            work: 0,
        }
    }

    pub fn label_at(&self, place: usize) -> Option<usize> {
        Some(self.label_at[place]).filter(|&label| label != EMPTY)
    }

    pub fn total(&self) -> i32 {
        (0..self.places.len())
            .map(|label| self.crossings.get(label, self.places[label]))
            .sum::<i32>()
            / 2
    }

    pub fn set(&mut self, places: &Places) {
        self.label_at.fill(EMPTY);
        for (label, &place) in places.iter().enumerate() {
            self.shift(label, place);
        }
        self.crossings.settle();
    }

    /// At most the change in crossings if `label` goes to `place` and the label there takes its place.
    pub fn least_change(&self, label: usize, place: usize) -> i32 {
        let home = self.places[label];
        let moved = |label: usize, from: usize, to: usize| {
            self.crossings.get(label, to) - self.crossings.get(label, from)
        };
        let theirs = |other: usize| {
            moved(other, place, home) - 2 * self.in_one_place[label * self.places.len() + other]
        };
        moved(label, home, place) + self.label_at(place).map_or(0, theirs)
    }

    /// The exact change.
    pub fn change(&self, label: usize, place: usize) -> i32 {
        let home = self.places[label];
        let mutual = |other| {
            self.between(label, place, other, home) + self.between(label, home, other, place)
        };
        self.least_change(label, place) + self.label_at(place).map_or(0, mutual)
    }

    pub fn swap(&mut self, label: usize, place: usize) {
        let home = self.places[label];
        match self.label_at(place) {
            Some(other) => self.shift(other, home),
            None => self.label_at[home] = EMPTY,
        }
        self.put(label, place);
    }

    fn between(&self, label: usize, place: usize, other: usize, taken: usize) -> i32 {
        let model = self.model;
        let mut count = 0;
        for &p in &model.labels[label] {
            for &q in model.labels[other]
                .iter()
                .filter(|&&q| model.image_of[q] == model.image_of[p])
            {
                count += i32::from(match model.side {
                    Some(_) => match self.shadows[q * self.label_at.len() + taken]
                        .get(self.rank_in_image[p])
                    {
                        Some(&[start, end]) => (start..end).contains(&(place as u16)),
                        None => model.shadow(p, q, taken).contains(&place),
                    },
                    None => model.routes(p)[place]
                        .as_ref()
                        .zip(model.routes(q)[taken].as_ref())
                        .is_some_and(|(a, b)| a.collides(b)),
                });
            }
        }
        count
    }

    /// Moves a label, or places it for the first time. Its old place is left for the caller to fill or clear.
    pub fn put(&mut self, label: usize, place: usize) {
        self.shift(label, place);
        self.crossings.settle();
    }

    fn shift(&mut self, label: usize, place: usize) {
        let old = std::mem::replace(&mut self.places[label], place);
        self.label_at[place] = label;
        for &site in &self.model.labels[label] {
            match self.model.side {
                Some(_) => self.move_shadows(site, old, place),
                None => {
                    self.add_by_geometry(site, old, -1);
                    self.add_by_geometry(site, place, 1);
                }
            }
        }
    }

    fn take_shadows(&mut self, site: usize, place: usize) -> Box<[[u16; 2]]> {
        let model = self.model;
        let others = &self.model.images[self.model.image_of[site]];
        if place == EMPTY {
            return vec![[0; 2]; others.len()].into();
        }
        let kept = std::mem::take(&mut self.shadows[site * self.label_at.len() + place]);
        if !kept.is_empty() {
            return kept;
        }
        self.work += others.len() as u64;
        let shadow = |&other: &usize| match model.label_of[other] == model.label_of[site] {
            true => 0..0,
            false => model.shadow(other, site, place),
        };
        others
            .iter()
            .map(shadow)
            .map(|range| [range.start as u16, range.end as u16])
            .collect()
    }

    fn move_shadows(&mut self, site: usize, old: usize, new: usize) {
        if old == new {
            return;
        }
        let model = self.model;
        let width = self.label_at.len();
        let before = self.take_shadows(site, old);
        let after = self.take_shadows(site, new);
        self.crossings
            .shift(&self.labels_in[model.image_of[site]], &before, &after);
        let work = |(a, b): (&[u16; 2], &[u16; 2])| {
            1 + u32::from((a[0].abs_diff(b[0]) + a[1].abs_diff(b[1])) / 32)
        };
        self.work += u64::from(before.iter().zip(&after).map(work).sum::<u32>());
        self.shadows[site * width + new] = after;
        if self.keeps_shadows && old != EMPTY {
            self.shadows[site * width + old] = before;
        }
    }

    fn add_by_geometry(&mut self, site: usize, taken: usize, step: i32) {
        let model = self.model;
        let width = self.label_at.len();
        let Some(Some(route)) = model.routes(site).get(taken) else {
            return;
        };
        for other in model.rivals_of(site) {
            for (place, theirs) in model.routes(other).iter().enumerate() {
                if place != taken && theirs.as_ref().is_some_and(|theirs| theirs.collides(route)) {
                    self.crossings.add(model.label_of[other], place, step);
                }
            }
            self.work += 4 * width as u64;
        }
    }
}
