//! Which area shows at each pixel, kept as runs along the rows.

use std::collections::BTreeMap;

use crate::geometry::{Point, TurnedRect, ceil, floor, lesser, polygon_area, scan};
use crate::input::Polygon;
use crate::scene::{Item, Role, paint_order};

const NOTHING: u32 = u32::MAX;
/// A box is sampled in rows this many pixels apart.
const ROW_PITCH: f64 = 3.5;
const STRIDE: f64 = 4.0;
/// Neighbours overlap in slivers. An area covers another from this share of the smaller one on.
const LEAST_OVERLAP: f64 = 0.05;

/// It reaches to the start of the next one.
#[derive(Clone, Copy)]
struct Run {
    from: i32,
    piece: u32,
}

/// One polygon of an item.
struct Piece {
    item: usize,
    area: f64,
    is_subject: bool,
    /// The later pieces that cover some of it.
    covers: Vec<usize>,
}

pub(crate) struct Raster {
    rows: Vec<Vec<Run>>,
    /// For each row, the run at the start of each stretch of [`STRIDE`] pixels, which spares a search.
    entries: Vec<Vec<u32>>,
    /// In the order in which they are painted.
    pieces: Vec<Piece>,
    /// For each item, its first piece.
    first_piece: Vec<usize>,
}

/// What shows in a box.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Cover {
    /// The shares of the box on the feature in question, on other subjects, and on a base or an obstacle.
    pub on_feature: f64,
    pub others: f64,
    pub base: f64,
    /// How many outlines a row of the box crosses, on average.
    pub borders: f64,
}

impl Raster {
    /// The areas that have one of the `roles`, in rows from 0 to `height`.
    pub fn new(items: &[Item], roles: &[Role], height: f64) -> Self {
        let rows = vec![
            vec![Run {
                from: i32::MIN,
                piece: NOTHING
            }];
            ceil(height) as usize
        ];
        let mut raster = Self {
            rows,
            entries: Vec::new(),
            pieces: Vec::new(),
            first_piece: vec![0; items.len()],
        };
        for item in roles.iter().flat_map(|&role| paint_order(items, role)) {
            raster.first_piece[item] = raster.pieces.len();
            let is_subject = items[item].role == Role::Subject;
            for polygon in &items[item].shape.areas {
                raster.paint(
                    Piece {
                        item,
                        area: polygon_area(polygon),
                        is_subject,
                        covers: Vec::new(),
                    },
                    polygon,
                );
            }
        }
        raster.entries = raster.rows.iter().map(|row| entries(row)).collect();
        raster
    }

    fn paint(&mut self, piece: Piece, polygon: &Polygon) {
        let painted = self.pieces.len();
        // For each piece beneath: the pixels, and the rows, in which this one hides it.
        let mut hidden = BTreeMap::<u32, (i32, u32)>::new();
        for (row, span) in scan(polygon, 0, 1.0, self.rows.len()) {
            let [from, to] = span.map(|x| floor(f64::from(x) + 0.5) as i32);
            let row = &mut self.rows[row];
            if from >= to {
                continue;
            }
            let first = row.partition_point(|run| run.from < from);
            let end = row.partition_point(|run| run.from <= to);
            for index in first.saturating_sub(1)..end {
                let length = row.get(index + 1).map_or(to, |next| next.from.min(to))
                    - row[index].from.max(from);
                if length > 1 && row[index].piece != NOTHING {
                    let (pixels, rows) = hidden.entry(row[index].piece).or_default();
                    *pixels = pixels.saturating_add(length);
                    *rows += 1;
                }
            }
            let after = Run {
                from: to,
                piece: row[end - 1].piece,
            };
            row.splice(
                first..end,
                [
                    Run {
                        from,
                        piece: painted as u32,
                    },
                    after,
                ],
            );
        }
        for (beneath, (pixels, rows)) in hidden {
            let Some(beneath) = self.pieces.get_mut(beneath as usize) else {
                continue;
            };
            let is_sliver =
                rows < 2 || f64::from(pixels) < LEAST_OVERLAP * piece.area.min(beneath.area);
            if beneath.is_subject && beneath.item != piece.item && !is_sliver {
                beneath.covers.push(painted);
            }
        }
        self.pieces.push(piece);
    }

    /// The polygons that are painted over some of an item's `index`th polygon, each as its item and its index.
    pub fn covers(&self, item: usize, index: usize) -> impl Iterator<Item = (usize, usize)> {
        let covers = self.pieces[self.first_piece[item] + index].covers.iter();
        covers.map(|&piece| {
            (
                self.pieces[piece].item,
                piece - self.first_piece[self.pieces[piece].item],
            )
        })
    }

    #[inline(always)]
    fn run_at(&self, y: usize, x: f64) -> usize {
        let row = &self.rows[y];
        let entries = &self.entries[y];
        let mut run = if x < 0.0 {
            0
        } else {
            entries[((x / STRIDE) as u32 as usize).min(entries.len() - 1)] as usize
        };
        while row
            .get(run + 1)
            .is_some_and(|next| f64::from(next.from) <= x)
        {
            run += 1;
        }
        run
    }

    /// The area of the polygon that shows at `p`, if that is of a subject.
    pub fn subject_at(&self, p: Point) -> Option<f64> {
        self.piece_at(p)
            .filter(|piece| piece.is_subject)
            .map(|piece| piece.area)
    }

    pub fn item_at(&self, p: Point) -> Option<usize> {
        self.piece_at(p).map(|piece| piece.item)
    }

    fn piece_at(&self, p: Point) -> Option<&Piece> {
        let row = self.rows.get(p[1] as usize).filter(|_| p[1] >= 0.0)?;
        self.pieces
            .get(row[self.run_at(p[1] as usize, p[0])].piece as usize)
    }

    /// `is_feature` is asked of items.
    pub fn cover(&self, rect: &TurnedRect, is_feature: impl Fn(usize) -> bool) -> Cover {
        let bounds = rect.bounds();
        let count = ceil(bounds.size()[1] / ROW_PITCH).max(2.0);
        let mut cover = Cover::default();
        let mut total = 1e-9;
        let chord_at = rect.chords();
        let pitch = (bounds.size()[1] - 1.0) / count;
        for step in 0..count as u32 + 1 {
            let y = bounds.min[1] + 0.5 + pitch * f64::from(step);
            let Some([from, to]) = chord_at(y) else {
                continue;
            };
            total += to - from;
            let index = y as u32 as usize;
            let Some(row) = self.rows.get(index).filter(|_| y >= 0.0) else {
                continue;
            };
            let first = self.run_at(index, from);
            let mut start = from;
            for run in first..row.len() {
                let next = row
                    .get(run + 1)
                    .map_or(f64::INFINITY, |next| next.from.into());
                let end = lesser(to, next);
                let length = end - start;
                cover.borders += f64::from(run > first && length > 1.0);
                match self.pieces.get(row[run].piece as usize) {
                    Some(piece) if is_feature(piece.item) => cover.on_feature += length,
                    Some(piece) if piece.is_subject => cover.others += length,
                    Some(_) => cover.base += length,
                    None => {}
                }
                if next >= to {
                    break;
                }
                start = next;
            }
        }
        let Cover {
            on_feature,
            others,
            base,
            borders,
        } = cover;
        Cover {
            on_feature: on_feature / total,
            others: others / total,
            base: base / total,
            borders: borders / (count + 1.0),
        }
    }
}

fn entries(row: &[Run]) -> Vec<u32> {
    let count = (f64::from(row[row.len() - 1].from) / STRIDE) as usize + 1;
    let mut run = 0;
    let entry = |stretch: usize| {
        while row
            .get(run + 1)
            .is_some_and(|next| f64::from(next.from) <= stretch as f64 * STRIDE)
        {
            run += 1;
        }
        run as u32
    };
    (0..count).map(entry).collect()
}
