//! The positions worth trying for a port that slides.
//!
//! Between two neighbouring sites a po or do leader meets the same things wherever its port lies, so a cost that grows
//! with the offset is least at an end of that strip: an end of the span, level with a site, or just beside one. A
//! diagonal adds the two ports that it reaches without a bend, which are also the limits of its reach.

use super::route::SIDESTEP;
use super::{LeaderKind, Problem, Side, Slot};
use crate::geometry::{Point, TOUCH, distance};

pub(crate) struct Ports {
    /// For each side that has a sliding port, the positions along it at which something changes, rising.
    levels: [Vec<f64>; 4],
    /// For each side, how far a port may step aside, as shares of the usual step, rising.
    shares: [&'static [f64]; 4],
}

impl Ports {
    /// A do leader needs its diagonals only if it shares its port or pays for a bend, and [`ports_for_label`] has them too.
    pub fn new(problem: &Problem, skips_diagonals: bool) -> Self {
        let has_diagonals = problem.leader == LeaderKind::Pd
            || (problem.leader == LeaderKind::Do && !skips_diagonals);
        let of_side = |side: Side| {
            let slides = problem
                .slots
                .iter()
                .any(|slot| slot.side == side && slot.slides());
            let mut levels = Vec::new();
            for (index, site) in problem.sites.iter().enumerate().filter(|_| slides) {
                for [depth, along] in site.extent().map(|p| side.view(problem.frame_of(index), p)) {
                    levels.push(along);
                    levels.extend(
                        [along - depth, along + depth]
                            .into_iter()
                            .filter(|_| has_diagonals),
                    );
                }
            }
            levels.sort_by(f64::total_cmp);
            levels.dedup();
            levels
        };
        Self {
            levels: Side::ALL.map(of_side),
            shares: [&[0.0, 1.0]; 4],
        }
    }

    /// For po and do leaders that may have to cross, without the levels themselves. From opposite sides they also meet where
    /// their ports pass each other. So what stops the ports opposite counts too, and two may stand beside it in either order.
    pub fn facing(problem: &Problem) -> Self {
        let mut ports = Self {
            shares: [&[1.0]; 4],
            ..Self::new(problem, false)
        };
        let spans = |side: Side| {
            problem
                .slots
                .iter()
                .filter(move |slot| slot.side == side)
                .flat_map(|slot| slot.span)
        };
        for [first, second] in [[Side::Left, Side::Right], [Side::Top, Side::Bottom]] {
            if spans(first).next().is_some() && spans(second).next().is_some() {
                let both = [first, second]
                    .map(|side| &ports.levels[side as usize][..])
                    .concat();
                for (side, opposite, shares) in
                    [(first, second, &[0.75][..]), (second, first, &[0.5, 1.0])]
                {
                    let levels = &mut ports.levels[side as usize];
                    levels.extend(spans(opposite).chain(both.iter().copied()));
                    levels.sort_by(f64::total_cmp);
                    levels.dedup();
                    ports.shares[side as usize] = shares;
                }
            }
        }
        ports
    }

    /// The positions for `slot`, rising.
    pub fn within(&self, slot: Slot) -> Vec<f64> {
        let [low, high] = slot.span;
        let levels = &self.levels[slot.side as usize];
        let mut ports = vec![low];
        if slot.slides() {
            let inside = &levels
                [levels.partition_point(|&v| v <= low)..levels.partition_point(|&v| v < high)];
            let shares = self.shares[slot.side as usize];
            let mut last = low;
            for &next in inside.iter().chain([&high]) {
                let step = SIDESTEP.min((next - last) / 3.0);
                ports.extend(shares.iter().map(|share| last + share * step));
                ports.extend(shares.iter().rev().map(|share| next - share * step));
                last = next;
            }
            ports.push(high);
            ports.dedup();
        }
        ports
    }
}

/// A port in a slot at which the leaders from some points, each as `[depth, along]`, are shortest together.
pub(crate) fn nearest_to_all(kind: LeaderKind, views: &[Point], slot: Slot) -> f64 {
    if kind != LeaderKind::S {
        let mut levels: Vec<f64> = views.iter().map(|view| view[1]).collect();
        return slot.port_near(
            *levels
                .select_nth_unstable_by(views.len() / 2, f64::total_cmp)
                .1,
        );
    }
    let slope = |port: f64| {
        views
            .iter()
            .map(|&view| (port - view[1]) / distance(view, [0.0, port]).max(1e-300))
            .sum::<f64>()
    };
    let [mut low, mut high] = slot.span;
    if slope(low) >= 0.0 || slope(high) < 0.0 {
        return if slope(low) >= 0.0 { low } else { high };
    }
    for _ in 0..60 {
        let middle = (low + high) / 2.0;
        if slope(middle) < 0.0 {
            low = middle
        } else {
            high = middle
        }
    }
    low
}

/// The ports in a slot that matter only to the sites of one label.
pub(crate) fn ports_for_label(problem: &Problem, sites: &[usize], slot: Slot) -> Vec<f64> {
    let views = |site: usize| {
        problem.sites[site]
            .extent()
            .map(|end| slot.side.view(problem.frame_of(site), end))
    };
    match problem.leader {
        LeaderKind::S if sites.len() > 1 => {
            vec![nearest_to_all(
                problem.leader,
                &sites.iter().map(|&site| views(site)[0]).collect::<Vec<_>>(),
                slot,
            )]
        }
        LeaderKind::Do => limits_of_reach(sites.iter().flat_map(|&site| views(site)), slot),
        _ => Vec::new(),
    }
}

/// The ports in a slot that a diagonal from one of some points reaches without a bend, rising.
pub(crate) fn limits_of_reach(views: impl Iterator<Item = Point>, slot: Slot) -> Vec<f64> {
    let limits = views.flat_map(|[depth, along]| [along - depth, along + depth]);
    // Rounding may put one just beyond the span.
    let mut ports: Vec<f64> = limits
        .filter(|&port| (slot.port_near(port) - port).abs() <= TOUCH)
        .map(|port| slot.port_near(port))
        .collect();
    ports.sort_by(f64::total_cmp);
    ports.dedup();
    ports
}
