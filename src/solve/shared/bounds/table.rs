//! How often each cell must cross each other one. A cell is a label in a place.
//!
//! Where segments or sliding ports leave a choice, only the crossings count that every choice has.

use std::ops::Range;

use super::blocks::Blocks;
use crate::solve::matching::Matrix;
use crate::solve::shared::model::Model;
use crate::solve::shared::order::Order;

/// Counts are short integers, so that this many are handled at once.
pub(in crate::solve::shared) const LANES: usize = 8;
/// No count is higher, which keeps sums in range. Two cells that exclude each other have it.
pub(in crate::solve::shared) const MOST: i16 = 4000;
/// One crossing is this much, unless two labels can have very many.
const CROSSING: i32 = 32;
/// With more places than the first, blocks of about the second are compared as a whole before their places are.
const MOST_WITHOUT_BLOCKS: usize = 40;
const PER_BLOCK: usize = 7;

pub(in crate::solve::shared) struct Table<'a> {
    model: &'a Model<'a>,
    /// The places, and up to a whole number of lanes some that are not there.
    pub width: usize,
    /// How often all counts are halved, and rounded down, to stay in range.
    halvings: u32,
    /// By `label * width + place`: whether the cell is there and may be taken.
    pub is_open: Vec<bool>,
    /// Where the order does not tell all: each place by itself, and blocks of them if there are many.
    singles: Option<Blocks>,
    blocks: Option<Blocks>,
}

impl<'a> Table<'a> {
    pub fn new(model: &'a Model<'a>) -> Self {
        let labels = model.labels.len();
        let places = model.slots.len();
        let width = places.next_multiple_of(LANES);
        let may_take = |label: usize, place: usize| place < places && model.is_open(label, place);
        let is_open = (0..labels * width)
            .map(|cell| may_take(cell / width, cell % width))
            .collect();
        let mut most = 1;
        for label in 0..labels {
            let mut pairs = vec![0; labels];
            for (_, other) in model.rivals(label) {
                pairs[model.label_of[other]] += 1;
            }
            most = pairs.into_iter().fold(most, usize::max);
        }
        let halvings = (most * CROSSING as usize)
            .div_ceil(MOST as usize / 4)
            .next_power_of_two()
            .ilog2();
        let singles = model.side.is_none().then(|| Blocks::new(model, places));
        let has_blocks = model.side.is_none() && places > MOST_WITHOUT_BLOCKS;
        let blocks = has_blocks.then(|| Blocks::new(model, places / PER_BLOCK));
        Self {
            model,
            width,
            halvings,
            is_open,
            singles,
            blocks,
        }
    }

    /// By label and place: 0 if it may be taken, and else infinite.
    pub fn open_cells(&self) -> Matrix {
        let cost = |label, place| {
            if self.is_open[label * self.width + place] {
                0.0
            } else {
                f64::INFINITY
            }
        };
        Matrix::new(self.model.labels.len(), self.model.slots.len(), cost)
    }

    /// What one crossing counts.
    pub fn crossing(&self) -> f64 {
        f64::from(CROSSING) / f64::from(1 << self.halvings)
    }

    /// For each place of a label, its count with each cell.
    pub fn of_label(&self, label: usize) -> Vec<i16> {
        let size = self.is_open.len();
        let mut crossings = vec![0; self.model.slots.len() * size];
        match &self.singles {
            None => self.add_by_order(label, &mut crossings),
            Some(singles) => self.add_by_geometry(singles, label, &mut crossings),
        }
        let mut counts = vec![0; crossings.len()];
        for (place, (counts, crossings)) in counts
            .chunks_mut(size)
            .zip(crossings.chunks(size))
            .enumerate()
        {
            for ((count, &crossings), &is_open) in
                counts.iter_mut().zip(crossings).zip(&self.is_open)
            {
                *count = (((crossings * CROSSING) >> self.halvings) as i16)
                    .max(MOST * i16::from(!is_open));
            }
            for row in counts.chunks_mut(self.width) {
                row[place] = MOST;
            }
            counts[label * self.width..][..self.width].fill(MOST);
            counts[label * self.width + place] = 0;
        }
        counts
    }

    fn add_by_order(&self, label: usize, crossings: &mut [i32]) {
        let model = self.model;
        let order = Order::new(self.model, 0);
        let places = model.slots.len();
        for (site, other) in model.rivals(label) {
            let [until, from] = order.paying(order.of_site(site, other));
            let [other_until, other_from] = order.paying(order.of_site(other, site));
            for (place, row) in crossings.chunks_mut(self.is_open.len()).enumerate() {
                let start = if place < until {
                    0
                } else {
                    other_from.min(place)
                };
                let end = if place >= from {
                    places
                } else {
                    other_until.max(place)
                };
                for count in row[model.label_of[other] * self.width..][start..end].iter_mut() {
                    *count += 1;
                }
            }
        }
    }

    fn add_by_geometry(&self, singles: &Blocks, label: usize, crossings: &mut [i32]) {
        let all = 0..self.model.slots.len();
        for (site, other) in self.model.rivals(label) {
            let mut add = |places: &Range<usize>, taken: &Range<usize>, is_sure: bool| {
                for place in places.clone() {
                    let row = &mut crossings
                        [place * self.is_open.len() + self.model.label_of[other] * self.width..];
                    for taken in taken.clone() {
                        row[taken] += i32::from(
                            is_sure || singles.always_cross([site, other], [place, taken]),
                        );
                    }
                }
            };
            let Some(blocks) = &self.blocks else {
                add(&all, &all, false);
                continue;
            };
            for (ours, places) in blocks.places.iter().enumerate() {
                for (theirs, taken) in blocks.places.iter().enumerate() {
                    match blocks.cross([site, other], [ours, theirs]) {
                        Some(false) => {}
                        crosses => add(places, taken, crosses.is_some()),
                    }
                }
            }
        }
    }
}
