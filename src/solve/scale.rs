//! Problems of any size, brought to one at which the tolerances are far above rounding and far below any detail.
//!
//! The factor is a power of two, so nothing is rounded on the way there or back.

use std::borrow::Cow;

use super::cost::{Candidate, Cost};
use super::{Answer, Objective, Point, Problem};

/// A frame whose longer side is below this is scaled up.
const SHORTEST_SIDE: f64 = 1.0;
/// A frame whose longer side is above this is scaled down.
const LONGEST_SIDE: f64 = 65_536.0;
/// A frame below that range grows to about this size.
const USUAL_SIDE: f64 = 1024.0;

pub(super) fn factor(frame: [f64; 2]) -> f64 {
    let side = frame[0].max(frame[1]).max(1e-300);
    let mut factor = 1.0;
    while side * factor > LONGEST_SIDE {
        factor /= 2.0;
    }
    while side < SHORTEST_SIDE && 2.0 * side * factor <= USUAL_SIDE {
        factor *= 2.0;
    }
    factor
}

pub(super) fn times(p: Point, factor: f64) -> Point {
    p.map(|v| v * factor)
}

impl Problem {
    /// With `frame` set, also where it has `frames`.
    pub(super) fn scaled(&self, factor: f64) -> Cow<'_, Self> {
        if factor == 1.0 && self.frames.is_empty() {
            return Cow::Borrowed(self);
        }
        let mut scaled = Self {
            track: self.track * factor,
            bend_cost: self.bend_cost * factor,
            ..self.clone()
        };
        scaled.frame = times(self.largest_frame(), factor);
        let spans = scaled.slots.iter_mut().map(|slot| &mut slot.span);
        for pair in scaled.frames.iter_mut().chain(spans) {
            *pair = times(*pair, factor);
        }
        for site in &mut scaled.sites {
            site.at = times(site.at, factor);
            site.to = site.to.map(|to| to * factor);
        }
        Cow::Owned(scaled)
    }
}

impl Answer {
    pub(super) fn scaled(mut self, factor: f64, objective: Objective) -> Self {
        if factor == 1.0 {
            return self;
        }
        for p in self.leaders.iter_mut().flat_map(|leader| &mut leader.path) {
            *p = times(*p, factor);
        }
        let bound = self.bound.map(|bound| {
            if objective == Objective::Length {
                bound * factor
            } else {
                bound
            }
        });
        Self {
            length: self.length * factor,
            bound,
            ..self
        }
    }
}

/// A caller's cost, which sees leaders at the size that they were stated in.
pub(super) struct ScaledCost<'a>(pub &'a dyn Cost, pub f64);

impl Cost for ScaledCost<'_> {
    fn cost(&self, leader: &Candidate) -> f64 {
        let mut path = [[0.0; 2]; 4];
        for (scaled, &p) in path.iter_mut().zip(leader.path) {
            *scaled = times(p, 1.0 / self.1);
        }
        self.1
            * self.0.cost(&Candidate {
                path: &path[..leader.path.len()],
                ..*leader
            })
    }

    fn favours_level_ports(&self) -> bool {
        self.0.favours_level_ports()
    }
}
