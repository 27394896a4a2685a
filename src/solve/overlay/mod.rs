//! Where paths meet, by a plane sweep.
//!
//! ```
//! use outlabel::solve::overlay::overlay;
//!
//! let roads = [vec![[0.0, 1.0], [4.0, 1.0]]];
//! let rivers = [vec![[9.0, 9.0], [8.0, 8.0]], vec![[1.0, 0.0], [3.0, 2.0]]];
//! let bridges = overlay(&roads, &rivers)?;
//! assert_eq!((bridges[0].first, bridges[0].second, bridges[0].at), (0, 1, [2.0, 1.0]));
//! # Ok::<(), outlabel::solve::ProblemError>(())
//! ```
//!
//! Positions are rounded to 39 bits of the largest coordinate, about 12 digits. From there on the arithmetic is exact,
//! so shared ends, overlaps and many paths through one point are all found. The time is O((n + k) log n) for n straight
//! pieces of which k pairs meet.

mod status;
mod sweep;

use super::ProblemError;
use super::validate::require;
use crate::geometry::{Point, pieces};

const BITS: i32 = 39;

/// A point that two paths share. A stretch that two pieces share is given by its leftmost point.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Meeting {
    /// The index of one path.
    pub first: usize,
    /// The index of the other.
    pub second: usize,
    /// Where they meet.
    pub at: Point,
}

/// Every meeting of two different paths, with `first < second`, sorted.
pub fn meetings<P: AsRef<[Point]>>(paths: &[P]) -> Result<Vec<Meeting>, ProblemError> {
    find(
        &paths.iter().map(AsRef::as_ref).collect::<Vec<_>>(),
        |first, second| first != second,
    )
}

/// Every meeting of a path of the `first` layer with one of the `second`, sorted.
pub fn overlay<P: AsRef<[Point]>>(first: &[P], second: &[P]) -> Result<Vec<Meeting>, ProblemError> {
    let paths: Vec<&[Point]> = first.iter().chain(second).map(AsRef::as_ref).collect();
    let found = find(&paths, |a, b| a < first.len() && b >= first.len())?;
    Ok(found
        .into_iter()
        .map(|meeting| Meeting {
            second: meeting.second - first.len(),
            ..meeting
        })
        .collect())
}

fn find(
    paths: &[&[Point]],
    wanted: impl Fn(usize, usize) -> bool,
) -> Result<Vec<Meeting>, ProblemError> {
    let mut largest = 1e-200_f64;
    for (index, path) in paths.iter().enumerate() {
        for v in path.iter().flatten() {
            require(v.is_finite(), || {
                (
                    format!("paths[{index}]"),
                    format!("has the coordinate {v}; give finite numbers"),
                )
            })?;
            largest = largest.max(v.abs());
        }
    }
    // A power of two leaves whole numbers and halves as they are.
    let exponent = (largest.to_bits() >> 52) as i32 - 1022;
    let scale = 2.0_f64.powi(BITS - exponent);
    let mut segments = Vec::new();
    let mut owners = Vec::new();
    for (index, path) in paths.iter().enumerate() {
        let lone = path.first().filter(|_| path.len() == 1).map(|&p| [p, p]);
        for piece in pieces(path).chain(lone) {
            let [a, b] = piece.map(|p| p.map(|v| (v * scale).round() as i64));
            segments.push([a.min(b), a.max(b)]);
            owners.push(index);
        }
    }
    let mut found = Vec::new();
    sweep::sweep(&segments, |a, b, at| {
        let first = owners[a.min(b)];
        let second = owners[a.max(b)];
        if wanted(first, second) {
            found.push(Meeting {
                first,
                second,
                at: at.map(|v| v / scale),
            });
        }
    });
    found.sort_by(|a, b| {
        (a.first, a.second)
            .cmp(&(b.first, b.second))
            .then(a.at[0].total_cmp(&b.at[0]))
            .then(a.at[1].total_cmp(&b.at[1]))
    });
    found.dedup();
    Ok(found)
}
