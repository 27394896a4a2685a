//! A uniform grid of boxes that come and go.

use super::{Rect, Vec2};

#[derive(Clone)]
pub(crate) struct Grid {
    area: Rect,
    counts: [usize; 2],
    per_unit: [f64; 2],
    cells: Vec<Vec<Entry>>,
}

/// A box in one of its cells.
#[derive(Clone)]
struct Entry {
    rect: Rect,
    id: u32,
    /// Whether the cell is in the box's first column, and in its first row.
    is_first: [bool; 2],
}

impl Grid {
    /// Cells of about `cell`, but no more than `most` of them.
    pub fn new(area: Rect, cell: [f64; 2], most: usize) -> Self {
        let wanted = (Vec2(area.size()) / cell).max(1.0).min(most as f64).xy();
        let shrink = (most as f64 / (wanted[0] * wanted[1])).sqrt().min(1.0);
        let counts = wanted.map(|count| ((count * shrink) as usize).max(1));
        let per_unit = (Vec2(counts.map(|count| count as f64)) / area.size()).xy();
        Self {
            area,
            counts,
            per_unit,
            cells: vec![Vec::new(); counts[0] * counts[1]],
        }
    }

    fn cell(&self, p: [f64; 2]) -> [usize; 2] {
        [0, 1].map(|k| {
            (((p[k] - self.area.min[k]) * self.per_unit[k]) as u32 as usize).min(self.counts[k] - 1)
        })
    }

    /// A number that is close for boxes that are close: the Morton code of their cell.
    pub fn locality(&self, rect: Rect) -> u64 {
        let [x, y] = self.cell(rect.min).map(|v| v as u64);
        (0..32).fold(0, |code, bit| {
            code | (x >> bit & 1) << (2 * bit) | (y >> bit & 1) << (2 * bit + 1)
        })
    }

    /// `change` is also told whether a cell is in the first column of `rect`, and in its first row.
    fn change(&mut self, rect: Rect, change: impl Fn(&mut Vec<Entry>, [bool; 2])) {
        let from = self.cell(rect.min);
        let to = self.cell(rect.max);
        for y in from[1]..to[1] + 1 {
            for x in from[0]..to[0] + 1 {
                change(
                    &mut self.cells[y * self.counts[0] + x],
                    [x == from[0], y == from[1]],
                );
            }
        }
    }

    pub fn insert(&mut self, rect: Rect, id: usize) {
        let id = id as u32;
        self.change(rect, |cell, is_first| {
            cell.push(Entry { rect, id, is_first })
        });
    }

    pub fn remove(&mut self, rect: Rect, id: usize) {
        self.change(rect, |cell, _| cell.retain(|entry| entry.id as usize != id));
    }

    /// Visits each box that meets `rect` once, for as long as `visit` gives true. Gives whether it always did.
    #[inline(always)]
    pub fn all(&self, rect: Rect, mut visit: impl FnMut(Rect, usize) -> bool) -> bool {
        let from = self.cell(rect.min);
        let to = self.cell(rect.max);
        for y in from[1]..to[1] + 1 {
            for x in from[0]..to[0] + 1 {
                for entry in &self.cells[y * self.counts[0] + x] {
                    // Two boxes may share several cells. The first of these speaks for them.
                    let speaks =
                        (entry.is_first[0] | (x == from[0])) & (entry.is_first[1] | (y == from[1]));
                    if speaks & entry.rect.meets(rect) && !visit(entry.rect, entry.id as usize) {
                        return false;
                    }
                }
            }
        }
        true
    }

    pub fn each(&self, rect: Rect, mut visit: impl FnMut(Rect, usize)) {
        self.all(rect, |other, id| {
            visit(other, id);
            true
        });
    }
}
