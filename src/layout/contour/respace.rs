//! New ports for all callouts of a ring at once, in the order that they have.
//!
//! Annealing pushes a few neighbours at a time, so it cannot make room in a side that is full. This
//! dynamic program over the chain of neighbours can (after Niedermann, Nöllenburg and Rutter 2017).
//! It sees no faults between callouts that are not neighbours, and leaves those to annealing.
//! It takes O(n) callouts for each port within reach.

use super::callout::{Callout, Instance, Position};
use crate::geometry::{path_contact, pieces};
use crate::layout::cost;

/// A callout moves by up to so many steps either way, each of so many ports.
const REACH: isize = 60;
const STEP: isize = 2;
/// Neighbours that are more ports apart than this are taken to be clear of each other.
const CLEAR_BEYOND: isize = 70;
/// Neighbours whose leaders cross can trade places afterwards, so that is no fault yet.
const CROSSING: f64 = 250.0;
/// How often crossing callouts trade places, and all are spaced again.
const ROUNDS: usize = 3;

/// A place that one callout may take, with the cheapest chain that ends in it.
struct State {
    /// In ports from the start of the chain.
    along: isize,
    callout: Callout,
    total: f64,
    before: usize,
}

impl Instance<'_> {
    /// Ports for these units, which would like these positions and may overlap there. `None` where
    /// a ring has no room for all of its units.
    pub fn respaced(&self, mut wishes: Vec<(usize, Position)>) -> Option<Vec<(usize, Position)>> {
        wishes.sort_by_key(|(_, position)| position.port);
        let on_one_ring = |a: &(usize, Position), b: &(usize, Position)| {
            self.outline.ring(a.1.port) == self.outline.ring(b.1.port)
        };
        let mut found = Vec::new();
        for ring in wishes.chunk_by(on_one_ring) {
            let mut chain = ring.to_vec();
            for round in 1..=ROUNDS {
                let mut callouts = self.cheapest_chain(&chain)?;
                let has_traded = round < ROUNDS && !self.may_cross && uncross(&mut callouts);
                chain = callouts
                    .into_iter()
                    .map(|(unit, callout)| (unit, callout.position))
                    .collect();
                chain.sort_by_key(|(_, position)| position.port);
                if !has_traded {
                    break;
                }
            }
            found.extend(chain);
        }
        Some(found)
    }

    /// `ring` is in the order of its ports.
    fn cheapest_chain(&self, ring: &[(usize, Position)]) -> Option<Vec<(usize, Callout)>> {
        // The ring is cut in the middle of its widest gap.
        let length = self.outline.ring(ring[0].1.port).len() as isize;
        let port = |rank: usize| ring[rank % ring.len()].1.port as isize;
        let gap_before =
            |rank: usize| (port(rank) - port(rank + ring.len() - 1) - 1).rem_euclid(length) + 1;
        let wraps = |rank: usize| rank == 0 || port(rank) != port(rank - 1);
        let first = (0..ring.len())
            .filter(|&rank| wraps(rank))
            .max_by_key(|&rank| gap_before(rank))?;
        let cut = self
            .outline
            .step(ring[first].1.port, -gap_before(first) / 2);
        let chain: Vec<&(usize, Position)> = ring[first..].iter().chain(&ring[..first]).collect();

        // Forward: each place of each callout gets the cheapest place of the one before.
        let mut layers: Vec<Vec<State>> = Vec::new();
        for (unit, wish) in &chain {
            let middle = (wish.port as isize - cut as isize).rem_euclid(length);
            let places = (-REACH..=REACH)
                .map(|steps| middle + STEP * steps)
                .filter(|along| (0..length).contains(along));
            let mut layer = Vec::new();
            for along in places {
                let position = Position {
                    port: self.outline.step(cut, along),
                    ..wish.clone()
                };
                let Some(callout) = self.callout(&self.units[*unit], position) else {
                    continue;
                };
                let link = layers.last().map_or(Some((0.0, 0)), |before| {
                    self.cheapest_link(before, along, &callout)
                });
                if let Some((total, before)) = link {
                    layer.push(State {
                        along,
                        total: total + callout.cost,
                        callout,
                        before,
                    });
                }
            }
            if layer.is_empty() {
                return None;
            }
            layers.push(layer);
        }

        // Backward: the chain that ends cheapest.
        let last = layers.last()?;
        let mut state = (0..last.len()).min_by(|&a, &b| last[a].total.total_cmp(&last[b].total))?;
        let mut callouts = Vec::new();
        for (mut layer, (unit, _)) in layers.into_iter().zip(chain).rev() {
            let State {
                callout, before, ..
            } = layer.swap_remove(state);
            callouts.push((*unit, callout));
            state = before;
        }
        Some(callouts)
    }

    /// The cheapest of the states `before` that a callout can follow: its total, and its index.
    fn cheapest_link(
        &self,
        before: &[State],
        along: isize,
        callout: &Callout,
    ) -> Option<(f64, usize)> {
        let mut best = None::<(f64, usize)>;
        for (index, state) in before
            .iter()
            .enumerate()
            .take_while(|(_, state)| state.along < along)
        {
            if best.is_some_and(|(least, _)| least <= state.total) {
                continue;
            }
            let is_far = along - state.along > CLEAR_BEYOND;
            let total = state.total
                + if is_far {
                    0.0
                } else {
                    self.neighbours_cost(&state.callout, callout)
                };
            if total < best.map_or(f64::INFINITY, |(least, _)| least) {
                best = Some((total, index));
            }
        }
        best
    }

    fn neighbours_cost(&self, a: &Callout, b: &Callout) -> f64 {
        if self.gap(a.rect, b.rect).is_some_and(|gap| gap < 0.0) {
            return f64::INFINITY;
        }
        let strikes = |from: &Callout, to: &Callout| {
            from.leaders
                .iter()
                .flat_map(|path| pieces(path))
                .any(|piece| to.rect.grown(1.0).clip(piece).is_some())
        };
        let struck = if strikes(a, b) || strikes(b, a) {
            cost::FAULT
        } else {
            0.0
        };
        struck + if cross(a, b) { CROSSING } else { 0.0 }
    }
}

fn cross(a: &Callout, b: &Callout) -> bool {
    a.leaders.iter().any(|first| {
        b.leaders
            .iter()
            .any(|second| path_contact(first, second).is_some())
    })
}

/// Has callouts whose leaders cross trade their ports, each once. Tells whether any did.
fn uncross(callouts: &mut [(usize, Callout)]) -> bool {
    let mut has_traded = vec![false; callouts.len()];
    for second in 0..callouts.len() {
        let crosses =
            |&first: &usize| !has_traded[first] && cross(&callouts[first].1, &callouts[second].1);
        if let Some(first) = (0..second).rev().find(crosses) {
            let (before, rest) = callouts.split_at_mut(second);
            std::mem::swap(
                &mut before[first].1.position.port,
                &mut rest[0].1.position.port,
            );
            has_traded[first] = true;
            has_traded[second] = true;
        }
    }
    has_traded.contains(&true)
}
