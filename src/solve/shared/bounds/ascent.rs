//! The dual ascent of Hahn and Grant 1998, which raises Gilmore and Lawler's bound. O(n^5) time and O(n^4) space.
//!
//! Each cell is charged the cheapest assignment of the other labels, and what that leaves
//! unused of a pair's crossings is handed on to the pair's other cell. Rounding only ever lowers the bound.

use super::table::{LANES, MOST, Table};
use crate::solve::matching::{Matching, Matrix};
use crate::solve::shared::model::Model;

/// The crossings of a [`Table`], each counted from both of its labels, and parted by what they depend on.
pub(in crate::solve::shared) struct Ascent {
    pub labels: usize,
    pub width: usize,
    /// What one crossing counts in all.
    pub crossing: f64,
    /// The cells that may be taken, as `label * width + place`.
    cells: Vec<usize>,
    pub rounds: usize,
    /// Those that every labeling has.
    pub everywhere: f64,
    /// Those that each cell has, wherever the others stand.
    pub least: Matrix,
    /// Those of each cell with each other cell.
    pub between: Vec<i16>,
}

impl Ascent {
    /// With its first round made.
    pub fn new(model: &Model) -> Self {
        let table = Table::new(model);
        let labels = model.labels.len();
        let width = table.width;
        let size = table.is_open.len();
        let mut between = Vec::with_capacity(size * size);
        for label in 0..labels {
            between.extend(table.of_label(label));
            between.resize((label + 1) * width * size, 0);
        }
        let least = table.open_cells();
        let cells = (0..size).filter(|&cell| table.is_open[cell]).collect();
        let crossing = 2.0 * table.crossing();
        let mut ascent = Self {
            labels,
            width,
            crossing,
            cells,
            rounds: 0,
            everywhere: 0.0,
            least,
            between,
        };
        ascent.gather();
        ascent
    }

    /// The crossings that every labeling has.
    pub fn crossings(&self) -> f64 {
        self.everywhere / self.crossing
    }

    pub fn round(&mut self) {
        self.spread();
        self.gather();
    }

    /// Moves as many as it can from pairs to cells, and from cells to all.
    fn gather(&mut self) {
        self.rounds += 1;
        let size = self.labels * self.width;
        let mut prices = Prices::default();
        for (rank, &cell) in self.cells.iter().enumerate() {
            for &other in &self.cells[..rank] {
                let left = std::mem::take(&mut self.between[other * size + cell]);
                self.between[cell * size + other] =
                    self.between[cell * size + other].saturating_add(left);
            }
            let rest = &mut self.between[cell * size..];
            self.least.cells[cell / self.width * self.least.columns + cell % self.width] +=
                f64::from(prices.reduce(&mut rest[..size], self.width));
        }
        let Ok(matching) = Matching::cheapest(&self.least, self.labels) else {
            return;
        };
        self.everywhere += matching.total(&self.least);
        self.least = Matrix::new(self.labels, self.least.columns, |label, place| {
            matching.reduced_cost(label, place, self.least.row(label)[place])
        });
    }

    /// Spreads what the cells have evenly over their pairs.
    fn spread(&mut self) {
        let size = self.labels * self.width;
        for (rank, &cell) in self.cells.iter().enumerate() {
            let least =
                &mut self.least.cells[cell / self.width * self.least.columns + cell % self.width];
            let share = ((*least / self.labels as f64) as i16).min(MOST);
            *least -= f64::from(share) * self.labels as f64;
            for count in self.between[cell * size..][..size].iter_mut() {
                *count += share;
            }
            for &other in &self.cells[..rank] {
                let ours = cell * size + other;
                let theirs = other * size + cell;
                let sum = self.between[ours] + self.between[theirs];
                self.between[ours] = sum / 2;
                self.between[theirs] = sum - sum / 2;
            }
        }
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
        for count in counts.iter_mut() {
            *count = MOST.min(*count);
        }
        let refill = |list: &mut Vec<i16>, count: usize, value: i16| {
            _ = list.splice(.., std::iter::repeat_n(value, count))
        };
        refill(&mut self.rows, counts.len() / width, 0);
        for (list, value) in [
            (&mut self.columns, 0),
            (&mut self.owners, -1),
            (&mut self.reached_from, -1),
        ] {
            refill(list, width, value);
        }
        refill(&mut self.keys, width, 0);
        refill(&mut self.offsets, width, 0);
        for row in 0..self.rows.len() {
            self.assign(counts, row);
        }
        for (row_counts, row) in counts.chunks_mut(width).zip(&self.rows) {
            for (count, column) in row_counts.iter_mut().zip(&self.columns) {
                *count -= row + column;
            }
        }
        self.rows
            .iter()
            .chain(&self.columns)
            .map(|&price| i32::from(price))
            .sum()
    }

    /// Adds a row, along the shortest path to a free column.
    fn assign(&mut self, counts: &[i16], start: usize) {
        let width = self.columns.len();
        self.keys.fill(i16::MAX);
        self.reached.clear();

        // Dijkstra's search on reduced costs, up to the first free column.
        let mut row = start;
        let mut last = -1;
        let mut reach = 0;
        let mut column = loop {
            let base = 2 * (reach - self.rows[row]);
            let mut least = [i16::MAX; LANES];
            let given = counts[row * width..][..width]
                .as_chunks::<LANES>()
                .0
                .iter()
                .zip(self.offsets.as_chunks::<LANES>().0);
            let found = self
                .keys
                .as_chunks_mut::<LANES>()
                .0
                .iter_mut()
                .zip(self.reached_from.as_chunks_mut::<LANES>().0);
            for ((counts, offsets), (keys, from)) in given.zip(found) {
                let through: [i16; LANES] = std::array::from_fn(|k| {
                    if offsets[k] == i16::MAX {
                        i16::MAX
                    } else {
                        base + 2 * counts[k] + offsets[k]
                    }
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
            self.keys[nearest] = i16::MAX;
            self.offsets[nearest] = i16::MAX;
            row = self.owners[nearest] as usize;
            last = nearest as i16;
        };

        // Change the prices, so that no reduced cost is negative.
        self.rows[start] += reach;
        for &(column, distance) in &self.reached {
            if let Ok(row) = usize::try_from(self.owners[column]) {
                self.rows[row] += reach - distance;
            }
            self.columns[column] -= reach - distance;
            self.offsets[column] = 1 - 2 * self.columns[column];
        }

        // Move each row on the path to its next column.
        while let Ok(before) = usize::try_from(self.reached_from[column]) {
            self.owners[column] = self.owners[before];
            column = before;
        }
        self.owners[column] = start as i16;
    }
}
