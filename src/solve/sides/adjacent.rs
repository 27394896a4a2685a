//! Po leaders to two adjacent sides (Kindermann, Niedermann, Rutter, Schaefer, Schulz and Wolff 2013).
//!
//! Moving a port away from the sides' common corner never makes a problem harder. So a sliding port is fixed at its
//! far end, and when only some slots are used they are the farthest. Guarantee: the most sites that can be labeled,
//! for general position; with ties, an upper bound. O(n^2) when each site has a slot and all can be labeled, and at
//! most O(n^3) otherwise.

use super::staircase::Grid;
use crate::geometry::Point;
use crate::solve::one_side::sweep::sweep;
use crate::solve::route::Pick;
use crate::solve::{Problem, Side};

const USUAL_WORK: f64 = 4e9;

/// Two adjacent sides, turned so that they are the top (index 0) and the left (index 1).
pub(crate) struct Corner<'a> {
    problem: &'a Problem,
    sites: Vec<Point>,
    /// Each side's slots, from the corner outward.
    slots: [Vec<usize>; 2],
    /// The distance of each port from the corner.
    ports: [Vec<f64>; 2],
    /// Whether positions along each side count toward the corner.
    reversed: [bool; 2],
    decisions_left: usize,
}

pub(crate) struct Separation {
    grid: Grid,
    steps: Vec<usize>,
    used: [usize; 2],
}

impl<'a> Corner<'a> {
    /// Each side comes with its slots in order.
    pub fn new(
        problem: &'a Problem,
        column: &(Side, Vec<usize>),
        row: &(Side, Vec<usize>),
    ) -> Self {
        let reversed = [column.0 == Side::Right, row.0 == Side::Bottom];
        let turned = |axis: usize, v: f64| {
            if reversed[axis] {
                problem.frame[axis] - v
            } else {
                v
            }
        };
        let mut slots = [row.1.clone(), column.1.clone()];
        for axis in (0..2).filter(|&axis| reversed[axis]) {
            slots[axis].reverse();
        }
        let far_end = |axis: usize, slot: usize| {
            turned(axis, problem.slots[slot].span[usize::from(!reversed[axis])])
        };
        let cells = slots
            .iter()
            .map(|slots| (slots.len() + problem.sites.len()) as f64)
            .product::<f64>();
        Self {
            problem,
            sites: problem
                .sites
                .iter()
                .map(|site| [0, 1].map(|axis| turned(axis, site.at[axis])))
                .collect(),
            ports: [0, 1].map(|axis| {
                slots[axis]
                    .iter()
                    .map(|&slot| far_end(axis, slot))
                    .collect()
            }),
            slots,
            reversed,
            decisions_left: (USUAL_WORK * problem.effort.max(0.01) / cells) as usize,
        }
    }

    fn grid(&self, used: [usize; 2]) -> Grid {
        Grid::new(
            &self.sites,
            [0, 1].map(|axis| &self.ports[axis][self.ports[axis].len() - used[axis]..]),
        )
    }

    /// Whether so many slots of each side can have leaders. `None` when the work runs out.
    fn fits(&mut self, used: [usize; 2]) -> Option<bool> {
        self.decisions_left = self.decisions_left.checked_sub(1)?;
        Some(self.grid(used).is_solvable())
    }

    pub fn slot_counts(&self) -> [usize; 2] {
        [self.slots[0].len(), self.slots[1].len()]
    }

    /// Whether `count` slots of the two sides together can have leaders. `None` when the work runs out.
    pub fn fills(&mut self, count: usize) -> Option<bool> {
        let [tops, lefts] = self.slot_counts();
        for top in count.saturating_sub(lefts)..=tops.min(count) {
            if self.fits([top, count - top])? {
                return Some(true);
            }
        }
        Some(false)
    }

    /// How many slots of each side to use for the most leaders, if that makes at least `least`, and whether the work
    /// sufficed to be sure.
    pub fn most(&mut self, least: usize) -> (Option<[usize; 2]>, bool) {
        let [tops, lefts] = self.slot_counts();
        let sites = self.sites.len();
        // Walk the border of what fits: more leaders after a success, in growing steps, and one left slot fewer after a
        // failure of the smallest step.
        let mut best = None;
        let mut wanted = least;
        let mut left = lefts.min(sites);
        let mut step = 0;
        loop {
            let fewest = wanted.saturating_sub(left);
            let most = tops.min(sites - left);
            if fewest > tops || wanted > sites {
                return (best, true);
            }
            let top = (fewest + step).min(most);
            match self.fits([top, left]) {
                None => return (best, false),
                Some(true) => {
                    best = Some([top, left]);
                    wanted = top + left + 1;
                    step = 2 * step + 1;
                }
                Some(false) if top > fewest => step = 0,
                Some(false) if left == 0 => return (best, true),
                Some(false) => (left, step) = (left - 1, 0),
            }
        }
    }

    /// The staircase between the leaders to so many slots of each side. `None` proves that they do not fit.
    pub fn separate(&self, used: [usize; 2]) -> Option<Separation> {
        let grid = self.grid(used);
        Some(Separation {
            steps: grid.staircase()?,
            grid,
            used,
        })
    }

    pub fn build(&self, Separation { grid, steps, used }: Separation) -> Option<Vec<Pick>> {
        let mut picks = Vec::new();
        for (axis, used) in used.into_iter().enumerate() {
            // How deep a leader to the port at `place` may reach without passing the staircase.
            let reach = |place: usize| {
                if axis == 1 {
                    steps[place]
                } else {
                    steps.partition_point(|&s| s <= place)
                }
            };
            let served = (0..grid.sites.len())
                .filter(|&i| (grid.sites[i][0] < steps[grid.sites[i][1]]) == (axis == 1));
            let sites = served
                .map(|i| {
                    (
                        i,
                        [grid.sites[i][1 - axis] as f64, grid.sites[i][axis] as f64],
                    )
                })
                .collect();
            let ports: Vec<_> = grid.ports[axis]
                .iter()
                .map(|&place| (place as f64, reach(place) as f64))
                .collect();
            let slots = &self.slots[axis][self.slots[axis].len() - used..];
            for (site, &slot) in under_staircase(sites, &ports)?.into_iter().zip(slots) {
                let port = self.problem.slots[slot].span[usize::from(!self.reversed[axis])];
                picks.push(Pick {
                    site,
                    slot,
                    start: self.problem.sites[site].at,
                    port,
                });
            }
        }
        Some(picks)
    }
}

/// The site for each port, given as its position and how deep it may reach.
///
/// From the corner outward, takes the least box that has as many sites as ports, and labels it as one side.
fn under_staircase(mut sites: Vec<(usize, Point)>, ports: &[(f64, f64)]) -> Option<Vec<usize>> {
    sites.sort_by(|a, b| a.1[1].total_cmp(&b.1[1]));
    let mut chosen = Vec::new();
    while let Some(&(port, reach)) = ports.get(chosen.len()) {
        let rest = &ports[chosen.len()..];
        let above = (0..sites.len()).take_while(|&k| sites[k].1[1] < port);
        let mut taken: Vec<usize> = above
            .min_by(|&a, &b| sites[a].1[0].total_cmp(&sites[b].1[0]))
            .into_iter()
            .collect();
        let mut in_reach = (0..sites.len()).filter(|&k| sites[k].1[0] < reach);
        while taken.last().is_none_or(|&k| {
            rest.get(taken.len())
                .is_some_and(|next| next.0 < sites[k].1[1])
        }) {
            taken.push(in_reach.next()?);
        }
        let points: Vec<Point> = taken.iter().map(|&k| sites[k].1).collect();
        let positions: Vec<f64> = rest[..taken.len()].iter().map(|port| port.0).collect();
        chosen.extend(
            sweep(&points, &positions)
                .into_iter()
                .map(|i| sites[taken[i]].0),
        );
        for k in taken.into_iter().rev() {
            sites.remove(k);
        }
    }
    Some(chosen)
}
