//! Branch and bound over places on any sides, for the fewest crossings and then the least length. Counts are those of `table`.
//!
//! `ascent` first takes out the crossings that every labeling has. The bound adds what the labels with a place have of the
//! rest, and a row and column reduction of what each other label would add in each free place (Gilmore 1962; Lawler 1963).
//! The label or place that leaves least to search comes next. Guarantee: exact unless the work limit comes first.
//! Exponential; the problem is NP-hard from four images up (Chung 2016).

use std::array::from_fn;

use super::Shortest;
use super::ascent::Ascent;
use super::bound::whole;
use super::branch::Search;
use super::ends::Ends;
use super::model::{Model, Places, Score};
use super::table::LANES;
use crate::geometry::floor;

const MOST_LABELS: usize = 16;
const MOST_PLACES: usize = 48;
/// Of the ascent. More cost as much time as they save.
const ROUNDS: usize = 6;

pub(super) fn suits(model: &Model) -> bool {
    model.labels.len() <= MOST_LABELS && model.slots.len() <= MOST_PLACES
}

/// The members of a set, a bit each.
fn each(mut set: u64) -> impl Iterator<Item = usize> + Clone {
    std::iter::from_fn(move || {
        let first = (set != 0).then(|| set.trailing_zeros() as usize)?;
        set &= set - 1;
        Some(first)
    })
}

/// The labels without a place and the free places, a bit each, and the least that any labeling from here on has.
#[derive(Clone, Copy)]
struct Node {
    waiting: u64,
    free: u64,
    count: i32,
    length: f64,
}

impl Node {
    fn is_full(self) -> bool {
        self.waiting.count_ones() == self.free.count_ones()
    }
}

pub(super) struct Exact {
    ascent: Ascent,
    /// By cell and cell, from both of them together.
    pairs: Vec<i16>,
    /// By cell: how much longer than the shortest any labeling is that takes it.
    longer: Vec<f64>,
    least_length: f64,
    places: Places,
}

impl Exact {
    pub fn new(model: &Model, shortest: &Shortest) -> Self {
        let mut ascent = Ascent::new(model);
        (0..ROUNDS).for_each(|_| ascent.round());
        let (width, size) = (ascent.width, ascent.labels * ascent.width);
        let both = |a: usize, b: usize| ascent.between[a * size + b].saturating_add(ascent.between[b * size + a]);
        let pair = |a: usize, b: usize| if a % width == b % width { i16::MAX } else { both(a, b) };
        let pairs = (0..size).flat_map(|a| (0..size).map(move |b| pair(a, b))).collect();
        let longer = |(label, place): (usize, usize)| match shortest.lengths.row(label).get(place) {
            Some(&length) => shortest.matching.surcharge(label, place, length),
            None => f64::INFINITY,
        };
        let longer = (0..size).map(|cell| longer((cell / width, cell % width))).collect();
        Self { pairs, longer, least_length: shortest.length(), places: vec![0; ascent.labels], ascent }
    }

    fn run(&mut self, ends: &mut Ends, is_for_length: bool) {
        let Ascent { labels, width, least, .. } = &self.ascent;
        let mut added = vec![i16::MAX; (labels + 1) * labels * width];
        for (label, row) in added.chunks_mut(*width).take(*labels).enumerate() {
            row.iter_mut().zip(least.row(label)).for_each(|(count, &least)| *count = least as i16);
        }
        let (waiting, free) = ((1 << labels) - 1, (1 << least.columns) - 1);
        self.fill(ends, Node { waiting, free, count: 0, length: self.least_length }, &mut added, is_for_length);
    }

    /// How much more count and length a labeling below a node may have.
    fn slack(&self, ends: &Ends, node: Node, is_for_length: bool) -> (i32, f64) {
        let (crossings, length) = ends.target();
        let most = (crossings as f64 - f64::from(!is_for_length)) * self.ascent.crossing + 1e-3;
        let count = floor((most - self.ascent.everywhere - f64::from(node.count)).min(1e9)) as i32;
        (count, if is_for_length { length - node.length } else { f64::INFINITY })
    }

    /// `added` starts with what each label would add in each place; the rest is room for deeper calls.
    fn fill(&mut self, ends: &mut Ends, mut node: Node, added: &mut [i16], is_for_length: bool) {
        if node.waiting == 0 {
            return ends.try_places(&self.places);
        }
        let (width, size) = (self.ascent.width, self.longer.len());
        let (added, deeper) = added.split_at_mut(size);
        ends.work_left -= i64::from(node.waiting.count_ones());
        node.count += self.reduce(node, added);
        for cell in self.choices(node, added, self.slack(ends, node, is_for_length)) {
            let (label, place) = (cell / width, cell % width);
            let next = Node {
                waiting: node.waiting & !(1 << label),
                free: node.free & !(1 << place),
                count: node.count + i32::from(added[cell]),
                length: node.length + self.longer[cell],
            };
            if ends.work_left <= 0 || self.slack(ends, next, is_for_length).0 < 0 {
                return;
            }
            let sums = added.iter().zip(&self.pairs[cell * size..][..size]);
            deeper.iter_mut().zip(sums).for_each(|(sum, (own, pair))| *sum = own.saturating_add(*pair));
            self.places[label] = place;
            self.fill(ends, next, deeper, is_for_length);
        }
    }

    /// Takes out what each label adds anywhere, and what each place adds that must be taken. Gives the sum.
    fn reduce(&self, node: Node, added: &mut [i16]) -> i32 {
        let (width, mut floors, mut sum) = (self.ascent.width, [i16::MAX; MOST_PLACES], 0);
        for label in each(node.waiting) {
            let row = &mut added[label * width..][..width];
            let lowest = row.as_chunks::<LANES>().0.iter().fold([i16::MAX; LANES], |a, b| from_fn(|k| a[k].min(b[k])));
            let lowest = lowest.into_iter().fold(i16::MAX, i16::min);
            for (counts, floors) in row.as_chunks_mut::<LANES>().0.iter_mut().zip(floors.as_chunks_mut::<LANES>().0) {
                *counts = counts.map(|count| count - lowest);
                *floors = from_fn(|k| floors[k].min(counts[k]));
            }
            sum += i32::from(lowest);
        }
        if node.is_full() {
            for place in each(node.free) {
                each(node.waiting).for_each(|label| added[label * width + place] -= floors[place]);
                sum += i32::from(floors[place]);
            }
        }
        sum
    }

    /// The cells of the label or place that leaves the least to search, from the cheapest. Closes the cells that cannot win.
    fn choices(&self, node: Node, added: &mut [i16], (count, length): (i32, f64)) -> Vec<usize> {
        let width = self.ascent.width;
        if count < 0 {
            return Vec::new();
        }
        let (mut by_place, mut by_label, mut more) = ([0.0; MOST_PLACES], [0.0; MOST_LABELS], 0.0);
        // What is left to search below a cell grows steeply with the count that it leaves over.
        let room = count as f32 + self.ascent.crossing as f32 / 2.0;
        let may_win = |cell: usize, added: &[i16]| (i32::from(added[cell]) <= count) & (self.longer[cell] < length);
        for label in each(node.waiting) {
            let mut shortest = f64::INFINITY;
            for place in each(node.free) {
                let cell = label * width + place;
                let is_open = may_win(cell, added);
                let left = f32::from(u8::from(is_open)) * (room - f32::from(added[cell]));
                let weight = left * left * left;
                by_label[label] += weight;
                by_place[place] += weight;
                shortest = shortest.min([f64::INFINITY, self.longer[cell]][usize::from(is_open)]);
                added[cell] |= i16::MAX * i16::from(!is_open);
            }
            more += shortest;
        }
        let lightest =
            |set: u64, weights: &[f32]| each(set).min_by(|&a, &b| weights[a].total_cmp(&weights[b])).unwrap_or(0);
        let (label, place) = (lightest(node.waiting, &by_label), lightest(node.free, &by_place));
        let mut cells: Vec<usize> = match node.is_full() && by_place[place] < by_label[label] {
            true => each(node.waiting).map(|label| label * width + place).collect(),
            false => each(node.free).map(|place| label * width + place).collect(),
        };
        cells.retain(|&cell| may_win(cell, added) && more < length);
        cells.sort_unstable_by(|&a, &b| added[a].cmp(&added[b]).then(self.longer[a].total_cmp(&self.longer[b])));
        cells
    }
}

impl Search for Exact {
    fn least(&self) -> Score {
        (whole(self.ascent.crossings()), self.least_length)
    }

    fn lessen_crossings(&mut self, ends: &mut Ends) {
        self.run(ends, false);
    }

    fn shorten(&mut self, ends: &mut Ends) {
        self.run(ends, true);
    }
}
