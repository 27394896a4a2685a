//! A labeling that knows what every move would cost.
//!
//! It keeps the crossings that each label would have in each place, with the other labels where they are. A swap is
//! then priced in O(1), and made in O(n) on one side.

use std::ops::Range;

use super::model::{Model, Places};

const EMPTY: usize = usize::MAX;
/// Up to this many shadows are computed once and kept.
const MOST_KEPT: usize = 4_000_000;

pub(super) struct Tally<'a> {
    model: &'a Model<'a>,
    pub places: Places,
    label_at: Vec<usize>,
    /// By label and place. A label's crossings with the one that is in that place are left out.
    crossings: Vec<i32>,
    /// For each site and place, once it is asked for: its leader's shadow on each site of its image.
    shadows: Vec<Box<[[u16; 2]]>>,
    keeps_shadows: bool,
    pub work: u64,
}

impl<'a> Tally<'a> {
    /// No label has a place yet.
    pub fn new(model: &'a Model<'a>) -> Self {
        let (labels, places) = (model.labels.len(), model.slots.len());
        let pairs: usize = model.images.iter().map(|sites| sites.len() * sites.len()).sum();
        Self {
            model,
            places: vec![EMPTY; labels],
            label_at: vec![EMPTY; places],
            crossings: vec![0; labels * places],
            shadows: vec![Box::default(); model.label_of.len() * places],
            keeps_shadows: pairs * places <= MOST_KEPT,
            work: 0,
        }
    }

    pub fn label_at(&self, place: usize) -> Option<usize> {
        Some(self.label_at[place]).filter(|&label| label != EMPTY)
    }

    pub fn crossings(&self, label: usize, place: usize) -> i32 {
        self.crossings[label * self.label_at.len() + place]
    }

    pub fn total(&self) -> i32 {
        (0..self.places.len()).map(|label| self.crossings(label, self.places[label])).sum::<i32>() / 2
    }

    pub fn set(&mut self, places: &Places) {
        self.label_at.fill(EMPTY);
        for (label, &place) in places.iter().enumerate() {
            self.put(label, place);
        }
    }

    /// At most the change in crossings if `label` goes to `place` and the label there takes its place.
    pub fn least_change(&self, label: usize, place: usize) -> i32 {
        let home = self.places[label];
        let theirs = self.label_at(place).map_or(0, |other| self.crossings(other, home) - self.crossings(other, place));
        self.crossings(label, place) - self.crossings(label, home) + theirs
    }

    /// The exact change.
    pub fn change(&self, label: usize, place: usize) -> i32 {
        let home = self.places[label];
        let mutual = |other| self.between(label, place, other, home) + self.between(label, home, other, place);
        self.least_change(label, place) + self.label_at(place).map_or(0, mutual)
    }

    pub fn swap(&mut self, label: usize, place: usize) {
        let home = self.places[label];
        match self.label_at(place) {
            Some(other) => self.put(other, home),
            None => self.label_at[home] = EMPTY,
        }
        self.put(label, place);
    }

    fn between(&self, label: usize, place: usize, other: usize, taken: usize) -> i32 {
        let model = self.model;
        let mut count = 0;
        for &p in &model.labels[label] {
            for &q in model.labels[other].iter().filter(|&&q| model.image_of[q] == model.image_of[p]) {
                count += i32::from(match model.side {
                    Some(_) => model.shadow(p, q, taken).contains(&place),
                    None => model.route(p, place).zip(model.route(q, taken)).is_some_and(|(a, b)| a.collides(&b)),
                });
            }
        }
        count
    }

    /// Moves a label, or places it for the first time. Its old place is left for the caller to fill or clear.
    pub fn put(&mut self, label: usize, place: usize) {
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
        let (model, others) = (self.model, &self.model.images[self.model.image_of[site]]);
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
        others.iter().map(shadow).map(|range| [range.start as u16, range.end as u16]).collect()
    }

    fn move_shadows(&mut self, site: usize, old: usize, new: usize) {
        if old == new {
            return;
        }
        let (model, width) = (self.model, self.label_at.len());
        let (before, after) = (self.take_shadows(site, old), self.take_shadows(site, new));
        for ((&other, &before), &after) in model.images[model.image_of[site]].iter().zip(&before).zip(&after) {
            let row = &mut self.crossings[model.label_of[other] * width..][..width];
            let ([a, b], [c, d]) = (before.map(usize::from), after.map(usize::from));
            let mut add = |range: Range<usize>, step: i32| row[range].iter_mut().for_each(|count| *count += step);
            // Only the ends of the shadow move. It always holds the leader's own place, which does not count.
            add(a.min(c)..a.max(c), if c < a { 1 } else { -1 });
            add(b.min(d)..b.max(d), if d > b { 1 } else { -1 });
            if a < b {
                row[old] += 1;
            }
            if c < d {
                row[new] -= 1;
            }
            self.work += 1 + (a.abs_diff(c) + b.abs_diff(d)) as u64 / 32;
        }
        self.shadows[site * width + new] = after;
        if self.keeps_shadows && old != EMPTY {
            self.shadows[site * width + old] = before;
        }
    }

    fn add_by_geometry(&mut self, site: usize, taken: usize, step: i32) {
        let (model, width) = (self.model, self.label_at.len());
        let Some(route) = (taken != EMPTY).then(|| model.route(site, taken)).flatten() else { return };
        for &other in model.images[model.image_of[site]].iter().filter(|&&q| model.label_of[q] != model.label_of[site])
        {
            for place in (0..width).filter(|&place| place != taken) {
                if model.route(other, place).is_some_and(|theirs| theirs.collides(&route)) {
                    self.crossings[model.label_of[other] * width + place] += step;
                }
            }
            self.work += 4 * width as u64;
        }
    }
}
