//! Two opposite sides with po or opo leaders and a slot for each site (Bekos, Kaufmann, Symvonis and Wolff 2007).
//!
//! Each side is shortest in sorted order, so it remains to deal the sorted sites to the two sides, which a dynamic
//! program over the number of slots used on each does. Guarantee: the least total length, and no crossing for sites in
//! general position. O(n^2) time and space.

use super::assignment::by_sides;
use crate::solve::Problem;
use crate::solve::outline::Outline;
use crate::solve::route::Pick;
use crate::solve::validate::{Checked, at_most};

const MOST_CELLS: usize = 100_000_000;

pub(crate) fn fits(outline: &Outline) -> Checked {
    let pairs = outline.sides.iter().map(|(_, slots)| slots.len()).product();
    at_most("pairs of slots for `opposite`", pairs, MOST_CELLS)
}

/// Leaders of the least total length, which the caller must check.
pub(crate) fn solve(problem: &Problem, outline: &Outline) -> Option<Vec<Pick>> {
    let [(side, first), (_, second)] = &outline.sides[..] else {
        return None;
    };
    let width = second.len() + 1;
    let along = |site: usize| problem.sites[site].at[side.axis()];
    let mut sorted: Vec<usize> = (0..problem.sites.len()).collect();
    sorted.sort_by(|&a, &b| along(a).total_cmp(&along(b)));
    let length = |rank: usize, slot: usize| problem.length(problem.shortest(sorted[rank], slot));

    let mut least = vec![0.0; width];
    let mut to_second = vec![false; (first.len() + 1) * width];
    for i in 0..=first.len() {
        for j in usize::from(i == 0)..width {
            let by_first = if i > 0 {
                least[j] + length(i + j - 1, first[i - 1])
            } else {
                f64::INFINITY
            };
            let by_second = if j > 0 {
                least[j - 1] + length(i + j - 1, second[j - 1])
            } else {
                f64::INFINITY
            };
            to_second[i * width + j] = by_second < by_first;
            least[j] = by_first.min(by_second);
        }
    }
    let mut side_of = vec![0; sorted.len()];
    let mut used = [first.len(), second.len()];
    for &site in sorted.iter().rev() {
        side_of[site] = usize::from(to_second[used[0] * width + used[1]]);
        used[side_of[site]] -= 1;
    }
    by_sides(problem, outline, &side_of)
}
