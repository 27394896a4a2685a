//! The dual ascent of Hahn and Grant 1998, which raises Gilmore and Lawler's bound. O(n^5) time and O(n^4) space.
//!
//! A cell is a label in a place. Each cell is charged the cheapest assignment of the other labels, and what that leaves
//! unused of a pair's crossings is handed on to the pair's other cell. Rounding only ever lowers the bound.

use super::model::Model;
use crate::solve::matching::{Matching, Matrix};

/// Counts are short integers, so that many are handled at once. One crossing is this much.
const CROSSING: i16 = 32;
/// No count is higher, which keeps sums in range. Two cells that exclude each other have it.
const MOST: i16 = 4000;
const LANES: usize = 8;

/// The crossings that are not counted yet.
pub(super) struct Ascent {
    labels: usize,
    /// The places, and up to a whole number of lanes some that are not there.
    width: usize,
    /// The cells that are there, as `label * width + place`.
    cells: Vec<usize>,
    /// Those of each cell with each other cell.
    between: Vec<i16>,
    /// Those that each cell has, wherever the others stand.
    least: Matrix,
}

impl Ascent {
    pub fn new(model: &Model) -> Self {
        let (labels, places) = (model.labels.len(), model.slots.len());
        let width = places.next_multiple_of(LANES);
        let cells: Vec<usize> = (0..labels * width).filter(|cell| cell % width < places).collect();
        let mut between = vec![0; (labels * width).pow(2)];
        for &cell in &cells {
            let counts = &mut between[cell * labels * width..][..labels * width];
            count_crossings(model, [cell / width, cell % width], width, counts);
        }
        Self { labels, width, cells, between, least: Matrix::new(labels, places, |_, _| 0.0) }
    }

    /// Takes out as many as no labeling avoids, and gives their number.
    pub fn round(&mut self) -> f64 {
        let (size, mut prices) = (self.labels * self.width, Prices::default());
        for (rank, &cell) in self.cells.iter().enumerate() {
            let (earlier, rest) = self.between.split_at_mut(cell * size);
            for &other in &self.cells[..rank] {
                rest[other] = rest[other].saturating_add(std::mem::take(&mut earlier[other * size + cell]));
            }
            self.least.cells[rank] += f64::from(prices.reduce(&mut rest[..size], self.width));
        }
        let Ok(matching) = Matching::cheapest(&self.least, self.labels) else { return 0.0 };
        let total = matching.total(&self.least);
        self.least = Matrix::new(self.labels, self.least.columns, |label, place| {
            matching.surcharge(label, place, self.least.row(label)[place])
        });
        total / f64::from(CROSSING)
    }

    /// Spreads what is left evenly, for the next round.
    pub fn spread(&mut self) {
        let size = self.labels * self.width;
        for (rank, &cell) in self.cells.iter().enumerate() {
            let share = ((self.least.cells[rank] / self.labels as f64) as i16).min(MOST);
            self.least.cells[rank] -= f64::from(share) * self.labels as f64;
            let (earlier, rest) = self.between.split_at_mut(cell * size);
            rest[..size].iter_mut().for_each(|count| *count += share);
            for &other in &self.cells[..rank] {
                let sum = rest[other] + earlier[other * size + cell];
                (rest[other], earlier[other * size + cell]) = (sum / 2, sum - sum / 2);
            }
        }
    }
}

/// How often a label in a place crosses each other label in each other place.
fn count_crossings(model: &Model, [label, place]: [usize; 2], width: usize, counts: &mut [i16]) {
    let places = model.slots.len();
    for (site, other) in model.rivals(label) {
        let row = &mut counts[model.label_of[other] * width..][..places];
        if model.side.is_some() {
            row[model.shadow(other, site, place)].iter_mut().for_each(|count| *count = count.saturating_add(CROSSING));
        } else if let Some(own) = model.route(site, place) {
            let crosses = |taken: usize| model.route(other, taken).is_some_and(|theirs| theirs.collides(&own));
            let crossed = row.iter_mut().enumerate().filter(|&(taken, _)| crosses(taken));
            crossed.for_each(|(_, count)| *count = count.saturating_add(CROSSING));
        }
    }
    for (other, row) in counts.chunks_mut(width).enumerate() {
        row[if other == label { 0 } else { places }..].fill(MOST);
        row[place] = if other == label { 0 } else { MOST };
    }
}

/// The prices of the cheapest assignment. `Matching` finds the same, but is slower on these many small ones.
#[derive(Default)]
struct Prices {
    rows: Vec<i16>,
    columns: Vec<i16>,
    /// By column: its row, or -1; and the column from whose row it was reached, or -1.
    owners: Vec<i16>,
    reached_from: Vec<i16>,
    /// By column: twice its distance, and 1 more if it has a row, so that a free column comes first.
    keys: Vec<i16>,
    /// By column: what its price and its row add to its key, or `i16::MAX` once it is reached.
    offsets: Vec<i16>,
    reached: Vec<(usize, i16)>,
}

impl Prices {
    /// Takes the cost of the cheapest assignment out of the `counts`, and gives it. None is left below zero.
    fn reduce(&mut self, counts: &mut [i16], width: usize) -> i32 {
        counts.iter_mut().for_each(|count| *count = MOST.min(*count));
        let refill =
            |list: &mut Vec<i16>, count: usize, value: i16| _ = list.splice(.., std::iter::repeat_n(value, count));
        refill(&mut self.rows, counts.len() / width, 0);
        for (list, value) in [(&mut self.columns, 0), (&mut self.owners, -1), (&mut self.reached_from, -1)] {
            refill(list, width, value);
        }
        refill(&mut self.keys, width, 0);
        refill(&mut self.offsets, width, 0);
        (0..self.rows.len()).for_each(|row| self.assign(counts, row));
        for (own, row) in counts.chunks_mut(width).zip(&self.rows) {
            own.iter_mut().zip(&self.columns).for_each(|(count, column)| *count -= row + column);
        }
        self.rows.iter().chain(&self.columns).map(|&price| i32::from(price)).sum()
    }

    /// Adds a row, along the shortest path to a free column.
    fn assign(&mut self, counts: &[i16], start: usize) {
        let width = self.columns.len();
        self.keys.fill(i16::MAX);
        self.reached.clear();
        let (mut row, mut last, mut reach) = (start, -1, 0);
        let mut column = loop {
            let (base, mut least) = (2 * (reach - self.rows[row]), [i16::MAX; LANES]);
            let given =
                counts[row * width..][..width].as_chunks::<LANES>().0.iter().zip(self.offsets.as_chunks::<LANES>().0);
            let found =
                self.keys.as_chunks_mut::<LANES>().0.iter_mut().zip(self.reached_from.as_chunks_mut::<LANES>().0);
            for ((counts, offsets), (keys, from)) in given.zip(found) {
                let through: [i16; LANES] = std::array::from_fn(|k| {
                    if offsets[k] == i16::MAX { i16::MAX } else { base + 2 * counts[k] + offsets[k] }
                });
                *from = std::array::from_fn(|k| if through[k] < keys[k] { last } else { from[k] });
                *keys = std::array::from_fn(|k| through[k].min(keys[k]));
                least = std::array::from_fn(|k| least[k].min(keys[k]));
            }
            let least = least.into_iter().fold(i16::MAX, i16::min);
            let nearest = self.keys.iter().rposition(|&key| key == least).unwrap_or(0);
            reach = least / 2;
            self.reached.push((nearest, reach));
            if self.owners[nearest] < 0 {
                break nearest;
            }
            (self.keys[nearest], self.offsets[nearest]) = (i16::MAX, i16::MAX);
            (row, last) = (self.owners[nearest] as usize, nearest as i16);
        };
        self.rows[start] += reach;
        for &(column, distance) in &self.reached {
            if let Ok(row) = usize::try_from(self.owners[column]) {
                self.rows[row] += reach - distance;
            }
            self.columns[column] -= reach - distance;
            self.offsets[column] = 1 - 2 * self.columns[column];
        }
        while let Ok(before) = usize::try_from(self.reached_from[column]) {
            (self.owners[column], column) = (self.owners[before], before);
        }
        self.owners[column] = start as i16;
    }
}
