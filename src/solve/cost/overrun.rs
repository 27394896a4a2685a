//! The distance that a leader runs over obstacles.

use super::{Candidate, Cost};
use crate::geometry::{Point, ceil, distance, lerp, pieces, scan};

/// The most scan lines in each direction.
const MOST_LINES: f64 = 1000.0;
/// A slanted piece is measured as a staircase with steps of this many scan lines.
const STEP_LINES: f64 = 12.0;

/// The distance that a leader runs over areas other than its own. Where areas overlap, each one counts.
///
/// Areas are kept as scan lines, so a leader is measured up to half a line beside where it runs. The lines are 2 units
/// apart, or a thousandth of the frame if that is more.
#[derive(Clone, Debug)]
pub struct Overrun {
    pitch: f64,
    /// For pieces that run along x, then along y: the covered stretches of each scan line.
    lines: [Vec<Line>; 2],
}

#[derive(Clone, Debug, Default)]
struct Line {
    /// In the order of their starts.
    stretches: Vec<Stretch>,
    longest: f32,
}

#[derive(Clone, Copy, Debug)]
struct Stretch {
    from: f32,
    to: f32,
    owner: u32,
}

impl Overrun {
    /// No obstacles yet, in a frame of `[width, height]`.
    pub fn new(frame: [f64; 2]) -> Self {
        let pitch = (frame[0].max(frame[1]) / MOST_LINES).max(2.0);
        Self {
            pitch,
            lines: [1, 0].map(|across| vec![Line::default(); (frame[across] / pitch) as usize + 1]),
        }
    }

    /// Adds an area, given as its outer rings and holes in any order. It costs nothing for the site `owner`.
    pub fn area<R: AsRef<[Point]>>(mut self, rings: &[R], owner: Option<usize>) -> Self {
        let owner = owner.map_or(u32::MAX, |site| site as u32);
        for (axis, lines) in self.lines.iter_mut().enumerate() {
            for (line, [from, to]) in scan(rings, axis, self.pitch, lines.len()) {
                let line = &mut lines[line];
                let place = line.stretches.partition_point(|other| other.from <= from);
                line.stretches.insert(place, Stretch { from, to, owner });
                line.longest = line.longest.max(to - from);
            }
        }
        self
    }

    /// The distance that `path` runs over the areas that are not those of `site`.
    pub(crate) fn along(&self, path: &[Point], site: usize) -> f64 {
        let piece = |[a, b]: [Point; 2]| {
            let axis = usize::from((b[1] - a[1]).abs() > (b[0] - a[0]).abs());
            let run = (b[axis] - a[axis]).abs();
            let drift = (b[1 - axis] - a[1 - axis]).abs();
            let steps = ceil(drift / (self.pitch * STEP_LINES)).clamp(1.0, MOST_LINES);
            let step = |k: f64| {
                let p = lerp(a, b, k / steps);
                let q = lerp(a, b, (k + 1.0) / steps);
                self.covered(
                    axis,
                    (p[1 - axis] + q[1 - axis]) / 2.0,
                    [p[axis], q[axis]],
                    site,
                )
            };
            let covered: f64 = (0..steps as usize).map(|k| step(k as f64)).sum();
            if covered > 0.0 {
                covered * distance(a, b) / run
            } else {
                0.0
            }
        };
        pieces(path).map(piece).sum()
    }

    fn covered(&self, axis: usize, across: f64, [a, b]: [f64; 2], site: usize) -> f64 {
        let line = self.lines[axis].get((across / self.pitch) as usize);
        let Some(Line { stretches, longest }) = line.filter(|_| across >= 0.0) else {
            return 0.0;
        };
        let from = a.min(b) as f32;
        let to = a.max(b) as f32;
        let first = stretches.partition_point(|stretch| stretch.from < from - longest);
        let others = stretches[first..]
            .iter()
            .take_while(|stretch| stretch.from < to)
            .filter(|stretch| stretch.owner as usize != site);
        others
            .map(|stretch| (stretch.to.min(to) - stretch.from.max(from)).max(0.0))
            .sum::<f32>()
            .into()
    }
}

impl Cost for Overrun {
    fn cost(&self, leader: &Candidate) -> f64 {
        self.along(leader.path, leader.site)
    }
}
