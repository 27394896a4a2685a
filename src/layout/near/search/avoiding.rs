//! Names make way for leaders that run to the sides.

use super::{LEAST_FOR_HALVES, NEIGHBOURHOOD, NearSearch, WARM};
use crate::geometry::Grid;
use crate::layout::cost;
use crate::layout::near::candidate::Candidate;
use crate::layout::near::feature::SWARM;
use crate::solve::candidates::{Part, Schedule};

/// How far the turns have come that the names take with the labels at the sides.
#[derive(Clone, Copy, PartialEq)]
pub(in crate::layout) enum Turn {
    /// Labels at a side come back into the picture where there is room.
    Early,
    /// They stay, so that the turns converge.
    Late,
    /// They may come back once more, and all names may take the room that has become free.
    Last,
}

impl NearSearch<'_> {
    /// Moves names off the `parts` of leaders to the sides, each of which has its label.
    pub fn avoid(&mut self, parts: &[(usize, Part)], at_a_side: &[bool], turn: Turn) {
        let count = self.features.len();
        let gaps = self.surroundings.gaps;
        let mut grid = Grid::new(self.surroundings.bounds, [48.0; 2], 16 * parts.len() + 1);
        for (index, (_, part)) in parts.iter().enumerate() {
            grid.insert(gaps.reach(part), index);
        }
        let is_allowed = |feature: usize, candidate: &Candidate| {
            let label = self.features[feature].label;
            let is_clear = |part: Part| {
                grid.all(gaps.reach(&part), |_, index| {
                    parts[index].0 == label || !gaps.conflict(&part, &parts[index].1)
                })
            };
            let mut letters = candidate.curve.iter().flat_map(|curve| curve.boxes);
            (turn != Turn::Late || !at_a_side[label])
                && is_clear(Part::Box(candidate.rect))
                && letters.all(|rect| is_clear(Part::Box(rect)))
        };

        // A full map takes many turns, and each changes it only around the names that it displaces.
        let is_local = count > LEAST_FOR_HALVES && turn != Turn::Last;
        let may_move = if is_local {
            self.near_any(NEIGHBOURHOOD, |feature| match self.choice(feature) {
                Some(candidate) => !is_allowed(feature, candidate),
                None => at_a_side[self.features[feature].label],
            })
        } else {
            vec![true; count]
        };
        let moving = may_move.iter().filter(|&&moves| moves).count();
        let schedule = Schedule {
            effort: match turn {
                _ if count > SWARM => 0.0,
                Turn::Late if is_local => 0.02,
                _ => 0.1,
            },
            share: moving as f64 / count.max(1) as f64,
            seed: 0,
            temperatures: WARM,
            eviction: cost::LEFT_OUT[1],
        };

        let is_open = |entry: usize, feature: usize, candidate: &Candidate| {
            (may_move[feature] || self.chosen[feature] == Some(entry))
                && is_allowed(feature, candidate)
        };
        let penalty = |label: usize| {
            if at_a_side[label] {
                cost::AT_A_SIDE
            } else {
                self.ranking.penalty(label)
            }
        };
        self.chosen = self.changed(is_open, penalty, |selection| selection.anneal(schedule));
    }
}
