//! The crossings that follow from the order of two labels along one side.
//!
//! The leader from the deeper of two sites passes the other site above or below. The two leaders cross exactly if their
//! ports are the other way round. So once the order is known, only the deeper site's port matters, and the crossing can be
//! charged to it alone. Where no port changes the outcome, each site pays half.

use super::model::Model;
use crate::geometry::{Point, TOUCH};
use crate::solve::LeaderKind;

/// What a leader pays for another one on one hand, if its port is at least `from` toward that hand.
#[derive(Clone, Copy)]
pub(super) struct Charge {
    from: f64,
    halves: i32,
}

const ALWAYS: Charge = Charge {
    from: f64::NEG_INFINITY,
    halves: 1,
};
const NEVER: Charge = Charge {
    from: f64::INFINITY,
    halves: 2,
};

/// For another leader whose port is above, and for one below.
#[derive(Clone, Copy)]
pub(super) struct Charges([Charge; 2]);

impl Charges {
    /// In halves of a crossing.
    pub fn at(self, port: f64) -> [i32; 2] {
        let [above, below] = self.0;
        [
            above.halves * i32::from(-port >= above.from),
            below.halves * i32::from(port >= below.from),
        ]
    }

    /// The last port that pays for a leader above, and the first that pays for one below.
    pub fn limits(self) -> [f64; 2] {
        [-self.0[0].from, self.0[1].from]
    }

    pub fn halves(self) -> [i32; 2] {
        self.0.map(|charge| charge.halves)
    }

    /// What is paid in either case.
    fn least(self, other: Self) -> Self {
        let least = |a: Charge, b: Charge| Charge {
            from: a.from.max(b.from),
            halves: a.halves.min(b.halves),
        };
        Self([0, 1].map(|hand| least(self.0[hand], other.0[hand])))
    }
}

/// The slots of one side, and the sites as seen from it.
pub(super) struct Order {
    kind: LeaderKind,
    /// Both ends of each site, as `[depth, along]`.
    ends: Vec<[Point; 2]>,
    /// By place: the first port from there on, and the last port up to there.
    firsts: Vec<f64>,
    lasts: Vec<f64>,
    /// The first port of all, and the last.
    extent: [f64; 2],
    /// By place: how many other slots may have their port above, and how many below.
    pub room: Vec<[usize; 2]>,
}

impl Order {
    /// `side` counts the sides that have slots.
    pub fn new(model: &Model, side: usize) -> Self {
        let problem = model.problem;
        let (side, slots) = &model.outline.sides[side];
        let view = |site: usize| {
            problem.sites[site]
                .extent()
                .map(|end| side.view(problem.frame_of(site), end))
        };
        let firsts: Vec<f64> = slots
            .iter()
            .map(|&slot| problem.slots[slot].span[0])
            .collect();
        let mut lasts: Vec<f64> = slots
            .iter()
            .map(|&slot| problem.slots[slot].span[1])
            .collect();
        for place in 1..lasts.len() {
            lasts[place] = lasts[place].max(lasts[place - 1]);
        }
        let room = |place: usize| {
            let above = firsts.partition_point(|&first| first < lasts[place]);
            let below = lasts.partition_point(|&last| last <= firsts[place]);
            [
                place.max(above.saturating_sub(1)),
                slots.len() - 1 - place.min(below),
            ]
        };
        let ends = (0..problem.sites.len()).map(view).collect();
        let room = (0..slots.len()).map(room).collect();
        Self {
            kind: problem.leader,
            ends,
            extent: [firsts[0], lasts[slots.len() - 1]],
            firsts,
            lasts,
            room,
        }
    }

    /// What one end of a site pays for each end of another.
    pub fn by_other_end(&self, site: usize, end: usize, other: usize) -> [Charges; 2] {
        self.ends[other].map(|theirs| self.between(self.ends[site][end], theirs))
    }

    /// What each end of a site pays, whichever end the other site uses.
    pub fn by_own_end(&self, site: usize, other: usize) -> [Charges; 2] {
        [0, 1].map(|end| self.of_end(site, end, other))
    }

    #[inline(always)]
    fn of_end(&self, site: usize, end: usize, other: usize) -> Charges {
        let ours = self.ends[site][end];
        let [at, to] = self.ends[other];
        if at == to {
            self.between(ours, at)
        } else {
            self.between(ours, at).least(self.between(ours, to))
        }
    }

    /// What a site pays, whichever ends the two use.
    #[inline(always)]
    pub fn of_site(&self, site: usize, other: usize) -> Charges {
        let charges = self.of_end(site, 0, other);
        if self.ends[site][0] == self.ends[site][1] {
            charges
        } else {
            charges.least(self.of_end(site, 1, other))
        }
    }

    pub fn depth(&self, site: usize) -> f64 {
        self.ends[site][0][0]
    }

    /// Whether a leader above is paid for in every place, and one below; and whether nothing else is paid anywhere.
    pub fn everywhere(&self, charges: Charges) -> ([bool; 2], bool) {
        let [last, first] = charges.limits();
        let [top, bottom] = self.extent;
        let above = last >= bottom;
        let below = first <= top;
        (
            [above, below],
            (above | (last < top)) & (below | (first > bottom)),
        )
    }

    /// With any of their ports, the places before the first of these pay for a leader above, and those from the second on
    /// for one below.
    pub fn paying(&self, charges: Charges) -> [usize; 2] {
        let [last, first] = charges.limits();
        [
            self.lasts.partition_point(|&port| port <= last),
            self.firsts.partition_point(|&port| port < first),
        ]
    }

    #[inline(always)]
    fn between(&self, ours: Point, other: Point) -> Charges {
        let gain = ours[0] - other[0];
        let [top, bottom] = self.extent;
        if gain > TOUCH {
            let [last, first] = self.grazing(ours, other);
            let charge = |from: f64, is_always: bool| Charge {
                from,
                halves: 2 - i32::from(is_always),
            };
            Charges([charge(-last, last >= bottom), charge(first, first <= top)])
        } else if gain < -TOUCH {
            let [last, first] = self.grazing(other, ours);
            Charges([
                [NEVER, ALWAYS][usize::from(first <= top)],
                [NEVER, ALWAYS][usize::from(last >= bottom)],
            ])
        } else {
            Charges([
                self.abreast([ours[0], -ours[1]], -other[1]),
                self.abreast(ours, other[1]),
            ])
        }
    }

    /// The last port for which the leader from a deep site passes through another or above it, and the first for which it
    /// passes through or below.
    #[inline(always)]
    fn grazing(&self, [depth, along]: Point, [other_depth, other_along]: Point) -> [f64; 2] {
        let gain = depth - other_depth;
        let port = |level: f64| match (self.kind, level - along) {
            (LeaderKind::S, rise) => along + rise * (depth / gain),
            (LeaderKind::Po, _) => level,
            (LeaderKind::Do, rise) if rise.abs() <= gain => level,
            (LeaderKind::Do | LeaderKind::Opo, rise) => f64::INFINITY.copysign(rise),
            (LeaderKind::Pd, rise) => level + other_depth.copysign(rise),
        };
        [
            port(other_along + TOUCH / 2.0),
            port(other_along - TOUCH / 2.0),
        ]
    }

    /// At one depth each site pays for running into the other, and at most one of them does.
    fn abreast(&self, [depth, along]: Point, other_along: f64) -> Charge {
        let level = other_along - TOUCH / 2.0;
        match self.kind {
            _ if along >= level => ALWAYS,
            _ if along >= other_along - TOUCH => NEVER,
            LeaderKind::Po => Charge {
                from: level,
                halves: 2,
            },
            LeaderKind::Pd => Charge {
                from: level + depth,
                halves: 2,
            },
            LeaderKind::S if depth == 0.0 => Charge {
                from: level,
                halves: 2,
            },
            _ => NEVER,
        }
    }
}
