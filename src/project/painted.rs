//! What another program has drawn, as pixels whose share in any box is found at once (Crow 1984).

use crate::geometry::{Point, Rect, TurnedRect, distance, lerp};

/// Neighbours on a ground whose bytes differ by this much have an edge between them.
const EDGE: u8 = 24;
/// A turned box is measured as so many upright ones.
const PIECES: u8 = 6;
/// A line is sampled so many px apart.
const STEP: f64 = 2.0;

pub(crate) struct Painted {
    pub marks: Tally,
    pub cloud: Tally,
    pub ground: Tally,
    pub edges: Tally,
}

/// For each corner of a pixel, how many are set above it and left of it. Empty where none is.
pub(crate) struct Tally {
    sums: Vec<u32>,
    size: [usize; 2],
    /// The px of the map for each pixel.
    scale: f64,
}

impl Painted {
    /// The bytes are those of the marks, the cloud and the ground, each with one for every pixel of `size`.
    pub fn new(size: [usize; 2], scale: f64, [marks, cloud, ground]: [Option<&[u8]>; 3]) -> Self {
        let set = |bytes: Option<&[u8]>| {
            Tally::new(
                size,
                scale,
                bytes.map(|bytes| |index: usize| bytes[index] > 0),
            )
        };
        let is_edge = |bytes: &[u8], index: usize| {
            let before = [
                index.saturating_sub(usize::from(!index.is_multiple_of(size[0]))),
                index.checked_sub(size[0]).unwrap_or(index),
            ];
            before
                .iter()
                .any(|&other| bytes[other].abs_diff(bytes[index]) >= EDGE)
        };
        let edges = Tally::new(
            size,
            scale,
            ground.map(|bytes| move |index: usize| is_edge(bytes, index)),
        );
        Self {
            marks: set(marks),
            cloud: set(cloud),
            ground: set(ground),
            edges,
        }
    }

    /// Whether a point lies amid a cloud or a ground, and not on a mark.
    pub fn surrounds(&self, at: Point, reach: f64) -> bool {
        let around = Rect::around([at]).grown(reach);
        let quarters = around.corners().map(|corner| Rect::around([at, corner]));
        let is_amid = quarters
            .iter()
            .all(|&quarter| self.cloud.share(quarter) > 0.05)
            || self.ground.share(around) > 0.5;
        is_amid && self.marks.share(Rect::around([at]).grown(1.0)) == 0.0
    }

    pub fn is_under(&self, rect: &TurnedRect) -> bool {
        [&self.marks, &self.cloud, &self.ground]
            .iter()
            .any(|tally| tally.under(rect) > 0.0)
    }
}

impl Tally {
    fn new(size: [usize; 2], scale: f64, is_set: Option<impl Fn(usize) -> bool>) -> Self {
        let [width, height] = size;
        let mut sums = Vec::new();
        if let Some(is_set) = is_set {
            sums.resize((width + 1) * (height + 1), 0);
            for y in 0..height {
                let mut in_row = 0;
                for x in 0..width {
                    in_row += u32::from(is_set(y * width + x));
                    sums[(y + 1) * (width + 1) + x + 1] = sums[y * (width + 1) + x + 1] + in_row;
                }
            }
        }
        Self { sums, size, scale }
    }

    /// Of the pixels that a box touches, the share that is set.
    pub fn share(&self, rect: Rect) -> f64 {
        if self.sums.is_empty() {
            return 0.0;
        }
        let first = |axis: usize| ((rect.min[axis] / self.scale) as usize).min(self.size[axis]);
        let end = |axis: usize| {
            ((rect.max[axis] / self.scale + 0.999) as usize).clamp(first(axis), self.size[axis])
        };
        let sum = |x: usize, y: usize| self.sums[y * (self.size[0] + 1) + x];
        let set = (sum(end(0), end(1)) - sum(first(0), end(1)))
            - (sum(end(0), first(1)) - sum(first(0), first(1)));
        f64::from(set) / ((end(0) - first(0)) * (end(1) - first(1))).max(1) as f64
    }

    pub fn under(&self, rect: &TurnedRect) -> f64 {
        if rect.is_upright() {
            return self.share(rect.bounds());
        }
        let count = f64::from(PIECES);
        let piece = |index: u8| TurnedRect {
            centre: rect.at([
                rect.half[0] * ((2.0 * f64::from(index) + 1.0) / count - 1.0),
                0.0,
            ]),
            half: [rect.half[0] / count, rect.half[1]],
            ..*rect
        };
        (0..PIECES)
            .map(|index| self.share(piece(index).bounds()))
            .sum::<f64>()
            / count
    }

    /// How many px of a line run over set pixels, past its first `skipped` px.
    pub fn along(&self, [from, to]: [Point; 2], skipped: f64) -> f64 {
        let length = distance(from, to);
        if self.share(Rect::around([from, to]).grown(1.0)) == 0.0 {
            return 0.0;
        }
        let steps = (skipped / STEP).ceil() as usize..(length / STEP) as usize;
        let is_set = |&step: &usize| {
            self.share(Rect::around([lerp(from, to, step as f64 * STEP / length)]).grown(0.5)) > 0.0
        };
        STEP * steps.filter(is_set).count() as f64
    }
}
