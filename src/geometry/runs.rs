//! Sets of pixels as runs along their rows, and their outlines.

use super::{Point, polygon_area, ring_area, simplified};

/// How far a traced outline may stray, in pixels. That is enough to smooth their steps.
const SMOOTHING: f64 = 0.7;

/// The pixels of row `y` from `from` up to `to`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Run {
    pub y: u32,
    pub from: u32,
    pub to: u32,
}

/// Runs in order, of which no two touch within a row.
#[derive(Clone, Debug, Default)]
pub(crate) struct Pixels(Vec<Run>);

/// The stretches of equal values in row `y`.
pub(crate) fn runs_of<T: PartialEq + Copy>(row: &[T], y: u32) -> impl Iterator<Item = (T, Run)> {
    let mut to = 0;
    row.chunk_by(|a, b| a == b).map(move |stretch| {
        let from = to;
        to += stretch.len() as u32;
        (stretch[0], Run { y, from, to })
    })
}

impl FromIterator<Run> for Pixels {
    fn from_iter<I: IntoIterator<Item = Run>>(runs: I) -> Self {
        let mut runs: Vec<Run> = runs.into_iter().filter(|run| run.from < run.to).collect();
        runs.sort_by_key(|run| u64::from(run.y) << 32 | u64::from(run.from));
        runs.dedup_by(|next, last| {
            let touches = next.y == last.y && next.from <= last.to;
            if touches {
                last.to = last.to.max(next.to);
            }
            touches
        });
        Self(runs)
    }
}

impl Pixels {
    pub fn runs(&self) -> impl Iterator<Item = Run> + Clone {
        self.0.iter().copied()
    }

    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    pub fn count(&self) -> usize {
        self.runs().map(|run| (run.to - run.from) as usize).sum()
    }

    /// The parts of `run` that are in the set.
    fn within(&self, run: Run) -> impl Iterator<Item = Run> {
        let first = self
            .0
            .partition_point(|stored| (stored.y, stored.to) <= (run.y, run.from));
        let met = self.0[first..]
            .iter()
            .take_while(move |stored| stored.y == run.y && stored.from < run.to);
        met.map(move |stored| Run {
            from: stored.from.max(run.from),
            to: stored.to.min(run.to),
            ..run
        })
    }

    pub fn contains(&self, [x, y]: Point) -> bool {
        let from = x as u32;
        let row = y as u32;
        x >= 0.0
            && y >= 0.0
            && self
                .within(Run {
                    y: row,
                    from,
                    to: from.saturating_add(1),
                })
                .next()
                .is_some()
    }

    pub fn intersection(&self, other: &Self) -> Self {
        Self(self.runs().flat_map(|run| other.within(run)).collect())
    }

    /// Whether it is three pixels wide and high anywhere.
    pub fn has_core(&self) -> bool {
        self.runs().filter(|run| run.to - run.from >= 3).any(|run| {
            let below = |run: Run| {
                self.within(Run {
                    y: run.y + 1,
                    ..run
                })
            };
            below(run)
                .flat_map(below)
                .any(|third| third.to - third.from >= 3)
        })
    }

    /// Its pieces, each as an outer ring and holes, through the middles of the pixels' edges. O(n) for n runs, before
    /// the rings are smoothed.
    pub fn outlines(&self) -> Vec<Vec<Vec<Point>>> {
        let next = self.successors();
        let mut pieces = Pieces((0..self.0.len()).collect());
        for (end, &other) in next.iter().enumerate() {
            pieces.join(end / 2, other / 2);
        }
        let mut seen = vec![false; next.len()];
        let mut rings = Vec::new();
        for first in 0..next.len() {
            let mut end = first;
            let mut ring = Vec::new();
            while !std::mem::replace(&mut seen[end], true) {
                let [x, y] = self.middle(end);
                let [next_x, _] = self.middle(next[end]);
                ring.push([x, y]);
                if x != next_x {
                    let step = 0.5_f64.copysign(next_x - x);
                    let edge = if end % 2 == 0 { y - 0.5 } else { y + 0.5 };
                    ring.extend([[x + step, edge], [next_x - step, edge]]);
                }
                end = next[end];
            }
            ring.dedup();
            rings.extend((!ring.is_empty()).then(|| (pieces.root(first / 2), ring)));
        }
        // The first ring of a piece starts at its topmost run, and so is the outer one.
        rings.sort_by_key(|&(piece, _)| piece);
        let polygon = |rings: &mut [(usize, Vec<Point>)]| {
            rings
                .iter_mut()
                .map(|ring| std::mem::take(&mut ring.1))
                .collect()
        };
        rings
            .chunk_by_mut(|a, b| a.0 == b.0)
            .map(polygon)
            .map(smoothed)
            .collect()
    }

    /// End 2k is the left end of run k, and 2k + 1 its right end.
    fn middle(&self, end: usize) -> Point {
        let run = self.0[end / 2];
        [
            f64::from([run.from, run.to][end % 2]),
            f64::from(run.y) + 0.5,
        ]
    }

    /// For each end of a run, the next along the outline, which goes up at left ends and down at right ones.
    fn successors(&self) -> Vec<usize> {
        // On the line between two rows, the ends above and below it pair off from left to right.
        let mut next = vec![0; 2 * self.0.len()];
        let mut link = |above: std::ops::Range<usize>, below: std::ops::Range<usize>| {
            let ends = |runs: std::ops::Range<usize>, is_above| {
                (2 * runs.start..2 * runs.end).map(move |end| (end, is_above))
            };
            let mut ends: Vec<(usize, bool)> =
                ends(above, true).chain(ends(below, false)).collect();
            // Left ends go first, so that pixels which share a corner are of one piece.
            ends.sort_by_key(|&(end, _)| (self.middle(end)[0] as u32, end % 2));
            for pair in ends.chunks_exact(2) {
                let arrives = (pair[0].0 % 2 == 1) == pair[0].1;
                next[pair[usize::from(!arrives)].0] = pair[usize::from(arrives)].0;
            }
        };
        let mut above = 0..0;
        for row in self.0.chunk_by(|a, b| a.y == b.y) {
            let this_row = above.end..above.end + row.len();
            if !above.is_empty() && self.0[above.start].y + 1 != row[0].y {
                link(std::mem::take(&mut above), 0..0);
            }
            link(above, this_row.clone());
            above = this_row;
        }
        link(above, 0..0);
        next
    }
}

/// A thin piece is smoothed less, lest it collapse.
fn smoothed(rings: Vec<Vec<Point>>) -> Vec<Vec<Point>> {
    let length: f64 = rings.iter().map(|ring| super::path_length(ring)).sum();
    let tolerance = SMOOTHING.min(0.6 * polygon_area(&rings) / length.max(1.0));
    let smooth = |ring: Vec<Point>| {
        let ring_tolerance = tolerance.min(0.3 * ring_area(&ring).sqrt());
        simplified(ring, ring_tolerance)
    };
    rings.into_iter().map(smooth).collect()
}

/// Disjoint sets of runs, each known by its first.
struct Pieces(Vec<usize>);

impl Pieces {
    fn root(&mut self, mut run: usize) -> usize {
        while self.0[run] != run {
            self.0[run] = self.0[self.0[run]];
            run = self.0[run];
        }
        run
    }

    fn join(&mut self, a: usize, b: usize) {
        let a = self.root(a);
        let b = self.root(b);
        self.0[a.max(b)] = a.min(b);
    }
}
