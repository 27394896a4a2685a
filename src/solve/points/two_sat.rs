//! Labels with two positions, decided exactly by 2-SAT (Formann and Wagner 1991; Aspvall, Plass and Tarjan 1979).
//!
//! Linear in the number of pairs of positions that overlap.

use super::choices::{Choice, Choices};
use crate::geometry::{Rect, TOUCH};
use crate::solve::clauses::Verdict;

/// Past this many overlaps, nothing is decided.
pub(super) const MOST_CONFLICTS: usize = 30_000_000;

/// A literal is `2 * variable + value`.
pub(super) struct Formula {
    implied: Vec<Vec<u32>>,
}

impl Formula {
    /// Variable `v` takes one of `pairs[v]`. The boxes taken stay in `frame`, and do not overlap.
    pub fn of_boxes(pairs: &[[Rect; 2]], frame: Rect) -> Option<Self> {
        let choice = |(literal, &rect): (usize, &Rect)| Choice {
            site: literal / 2,
            worth: 1.0,
            footprint: rect.into(),
        };
        let choices = Choices::new(
            pairs.len(),
            pairs.iter().flatten().enumerate().map(choice).collect(),
        );
        let mut implied = super::conflicts::between_sites(&choices, MOST_CONFLICTS)?;
        for other in implied.iter_mut().flatten() {
            *other ^= 1;
        }
        let mut formula = Self { implied };
        for (literal, _) in pairs
            .iter()
            .flatten()
            .enumerate()
            .filter(|(_, rect)| !frame.grown(TOUCH).encloses(**rect))
        {
            formula.forbid(literal, literal);
        }
        Some(formula)
    }

    /// The two literals may not both hold.
    pub fn forbid(&mut self, a: usize, b: usize) {
        self.implied[a].push(b as u32 ^ 1);
        self.implied[b].push(a as u32 ^ 1);
    }

    /// The value of each variable, by Kosaraju's strong components.
    pub fn solve(&self) -> Option<Vec<usize>> {
        let count = self.implied.len();
        let mut seen = vec![false; count];
        let mut finished = Vec::with_capacity(count);
        for root in 0..count {
            let mut stack = if std::mem::replace(&mut seen[root], true) {
                Vec::new()
            } else {
                vec![(root, 0)]
            };
            while let Some((literal, next)) = stack.pop() {
                match self.implied[literal].get(next) {
                    Some(&onward) => {
                        stack.push((literal, next + 1));
                        stack.extend(
                            (!std::mem::replace(&mut seen[onward as usize], true))
                                .then_some((onward as usize, 0)),
                        );
                    }
                    None => finished.push(literal),
                }
            }
        }
        // An implication read backward is its contrapositive, so no reversed graph is needed.
        let mut component = vec![usize::MAX; count];
        for (number, &root) in finished.iter().rev().enumerate() {
            let mut stack = vec![root];
            while let Some(literal) = stack.pop() {
                if component[literal] == usize::MAX {
                    component[literal] = number;
                    stack.extend(
                        self.implied[literal ^ 1]
                            .iter()
                            .map(|&other| other as usize ^ 1),
                    );
                }
            }
        }
        component
            .chunks(2)
            .map(|pair| (pair[0] != pair[1]).then_some(usize::from(pair[1] > pair[0])))
            .collect()
    }
}

/// One box of each pair.
pub(super) fn either(pairs: &[[Rect; 2]], frame: Rect) -> Verdict<Vec<Rect>> {
    let Some(formula) = Formula::of_boxes(pairs, frame) else {
        return Verdict::Undecided;
    };
    formula.solve().map_or(Verdict::No, |values| {
        Verdict::Yes(
            pairs
                .iter()
                .zip(values)
                .map(|(pair, value)| pair[value])
                .collect(),
        )
    })
}

/// Each label above, across or below its segment, given as the box above it (Poon, Zhu and Chin 1998).
///
/// The three positions cover four half-height strips, and each takes one of the first and third, and one of the second
/// and fourth. Only the first with the fourth is no position.
pub(super) fn three_positions(above: &[Rect], frame: Rect) -> Verdict<Vec<Rect>> {
    let lowered = |rect: Rect, halves: usize, height: f64| {
        let [width, full] = rect.size();
        Rect::new(
            [rect.min[0], rect.min[1] + halves as f64 * full / 2.0],
            [width, height * full],
        )
    };
    let pairs: Vec<[Rect; 2]> = above
        .iter()
        .flat_map(|&rect| [[0, 2], [1, 3]].map(|pair| pair.map(|strip| lowered(rect, strip, 0.5))))
        .collect();
    let Some(mut formula) = Formula::of_boxes(&pairs, frame) else {
        return Verdict::Undecided;
    };
    for site in 0..above.len() {
        formula.forbid(4 * site, 4 * site + 3);
    }
    let placed = |values: Vec<usize>| {
        above
            .iter()
            .zip(values.chunks(2))
            .map(|(&rect, pair)| lowered(rect, pair[0] + pair[1], 1.0))
            .collect()
    };
    formula
        .solve()
        .map_or(Verdict::No, |values| Verdict::Yes(placed(values)))
}
