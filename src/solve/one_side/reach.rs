//! The leaders that the strip program may use, and their costs, in O(n) for each site.

use crate::geometry::{Point, TOUCH};
use crate::solve::cost::Pricing;
use crate::solve::ports::Ports;
use crate::solve::route::Pick;
use crate::solve::{LeaderKind, Problem, Side};

/// One position of one slot's port.
pub(super) struct Line {
    pub port: f64,
    pub slot: usize,
    /// The slot's place in the order along the side.
    pub rank: usize,
    /// The lines from here on can be used below this one.
    pub below: usize,
    /// The lines before this can be used above this one.
    pub above: usize,
}

pub(super) fn lines(problem: &Problem, slots: &[usize], pricing: Pricing) -> Vec<Line> {
    let ports = Ports::new(problem, pricing.is_length(problem));
    let of_slot = |(rank, &slot): (usize, &usize)| {
        ports
            .within(problem.slots[slot])
            .into_iter()
            .map(move |port| Line {
                port,
                slot,
                rank,
                below: 0,
                above: 0,
            })
    };
    let mut lines: Vec<Line> = slots.iter().enumerate().flat_map(of_slot).collect();
    for k in 0..lines.len() {
        let Line { port, rank, .. } = lines[k];
        lines[k].above = lines.partition_point(|line| line.rank < rank && line.port < port - TOUCH);
        lines[k].below =
            lines.partition_point(|line| line.rank <= rank || line.port <= port + TOUCH);
    }
    lines
}

/// A site as its nearest depth, its farthest depth and its position along the side.
fn span(problem: &Problem, side: Side, site: usize) -> [f64; 3] {
    let [a, b] = problem.sites[site]
        .extent()
        .map(|p| side.view(problem.frame, p));
    [a[0].min(b[0]), a[0].max(b[0]), a[1]]
}

/// For each line, the sites that lie on it.
pub(super) fn sites_on_lines(problem: &Problem, side: Side, lines: &[Line]) -> Vec<Vec<usize>> {
    let mut level = vec![Vec::new(); lines.len()];
    for site in 0..problem.sites.len() {
        let along = span(problem, side, site)[2];
        let first = lines.partition_point(|line| line.port < along - TOUCH);
        for k in (first..lines.len()).take_while(|&k| lines[k].port <= along + TOUCH) {
            level[k].push(site);
        }
    }
    level
}

/// The cost from one end of a site to each line: infinite if not allowed, or if another site is in the way.
pub(super) fn leader_costs(
    problem: &Problem,
    side: Side,
    (site, start, allowed): (usize, Point, Option<&[usize]>),
    lines: &[Line],
    level: &[Vec<usize>],
    pricing: Pricing,
) -> Vec<f64> {
    let [depth, along] = side.view(problem.frame, start);
    let slope = if problem.leader == LeaderKind::Do {
        1.0
    } else {
        0.0
    };
    let depth_at = |position: f64| depth - slope * (position - along).abs();
    // The first piece runs free between `low` and `high`.
    let mut low = f64::NEG_INFINITY;
    let mut high = f64::INFINITY;
    for [near, far, position] in (0..problem.sites.len())
        .filter(|&s| s != site)
        .map(|s| span(problem, side, s))
    {
        if (near - TOUCH..=far + TOUCH).contains(&depth_at(position)) {
            if position <= along + TOUCH {
                low = low.max(position + TOUCH);
            }
            if position >= along - TOUCH {
                high = high.min(position - TOUCH);
            }
        }
    }
    let mut open = vec![allowed.is_none(); problem.slots.len()];
    for &slot in allowed.into_iter().flatten() {
        open[slot] = true;
    }
    let cost = |(&Line { slot, port, .. }, level): (&Line, &Vec<usize>)| {
        let corner = depth_at(port);
        let blocked = level
            .iter()
            .any(|&other| other != site && span(problem, side, other)[0] <= corner + TOUCH);
        if open[slot] && low < port && port < high && corner >= -TOUCH && !blocked {
            pricing.cost(
                problem,
                Pick {
                    site,
                    slot,
                    start,
                    port,
                },
            )
        } else {
            f64::INFINITY
        }
    };
    lines.iter().zip(level).map(cost).collect()
}
