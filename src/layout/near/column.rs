//! Columns of callouts beside a tight cluster. The one-sided solvers put each in an order without crossings.

use super::callout::{self, PAD};
use super::candidate::{Candidate, Surroundings};
use super::feature::Feature;
use crate::geometry::{Grid, Point, Rect, TurnedRect, distance};
use crate::layout::cost;
use crate::layout::sheet::Align;
use crate::solve::{self, LeaderKind, Problem, Side, Site, Slot};

/// Sites this near to each other are of one cluster.
pub(super) const TIGHT: f64 = 26.0;
/// Fewer names make no column.
const FEWEST_NAMES: usize = 3;
/// The most names in one column.
pub(super) const MOST_NAMES: usize = 14;
/// A column is tried at these distances from its cluster, and at these shifts along it, as shares of its height.
const DISTANCES: [f64; 5] = [14.0, 24.0, 38.0, 56.0, 80.0];
const SHIFTS: [f64; 5] = [0.0, -0.22, 0.22, -0.5, 0.5];

/// Features with their places, which are taken together.
pub(super) type Column = Vec<(usize, Candidate)>;

/// The sets of `members` that could share a column: each cluster of sites within `reach` of each other, and its halves.
pub(super) fn clusters(
    features: &[Feature],
    members: &[usize],
    reach: f64,
    most: usize,
) -> Vec<Vec<usize>> {
    let at = |member: usize| features[member].middle();
    let mut grid = Grid::new(
        Rect::around(members.iter().map(|&member| at(member))),
        [reach; 2],
        members.len() + 1,
    );
    for &member in members.iter() {
        grid.insert(Rect::around([at(member)]), member);
    }
    let mut seen = vec![false; features.len()];
    let mut waiting = Vec::new();
    for &first in members {
        let mut cluster: Vec<usize> = (!std::mem::replace(&mut seen[first], true))
            .then_some(first)
            .into_iter()
            .collect();
        let mut next = 0;
        while let Some(&member) = cluster.get(next) {
            grid.each(Rect::around([at(member)]).grown(reach), |_, other| {
                if distance(at(member), at(other)) <= reach
                    && !std::mem::replace(&mut seen[other], true)
                {
                    cluster.push(other);
                }
            });
            next += 1;
        }
        waiting.push(cluster);
    }
    let mut clusters = Vec::new();
    while let Some(mut cluster) = waiting.pop() {
        if cluster.len() >= 2 * FEWEST_NAMES {
            let [width, height] = Rect::around(cluster.iter().map(|&member| at(member))).size();
            let axis = usize::from(height > 2.0 * width);
            cluster.sort_by(|&a, &b| at(a)[axis].total_cmp(&at(b)[axis]));
            let (first, second) = cluster.split_at(cluster.len() / 2);
            waiting.extend([first.to_vec(), second.to_vec()]);
        }
        if (FEWEST_NAMES..=most).contains(&cluster.len()) {
            clusters.push(cluster);
        }
    }
    clusters
}

pub(super) fn columns(
    features: &[Feature],
    cluster: &[usize],
    surroundings: &Surroundings,
) -> Vec<Column> {
    let asked = surroundings.leader;
    let kinds = asked.map_or(vec![LeaderKind::Do, LeaderKind::S], |kind| vec![kind]);
    let sites = Rect::around(cluster.iter().map(|&member| features[member].middle()));
    let settings = cluster
        .iter()
        .filter_map(|&member| features[member].callout_settings(false).next());
    let tallest = settings
        .map(|(_, setting)| setting.block.size[1])
        .fold(0.0, f64::max);
    let pitch = (tallest + surroundings.gaps.labels[1]).ceil();
    let mut found = Vec::new();
    for (side, apart) in [Side::Right, Side::Left]
        .into_iter()
        .flat_map(|side| DISTANCES.map(|apart| (side, apart)))
    {
        let x = if side == Side::Right {
            sites.max[0] + apart
        } else {
            sites.min[0] - apart
        };
        for shift in SHIFTS {
            let top = sites.centre()[1] + pitch * cluster.len() as f64 * (shift - 0.5);
            let ports: Vec<Point> = (0..cluster.len())
                .map(|rank| [x, top + pitch * (rank as f64 + 0.5)])
                .collect();
            // The first kind that works is the neater.
            found.extend(
                kinds
                    .iter()
                    .find_map(|&kind| column(features, cluster, side, &ports, kind, surroundings)),
            );
        }
    }
    found
}

fn column(
    features: &[Feature],
    cluster: &[usize],
    side: Side,
    ports: &[Point],
    kind: LeaderKind,
    surroundings: &Surroundings,
) -> Option<Column> {
    // The frame of the problem holds the sites, and has the ports on one of its sides.
    let sites: Vec<Point> = cluster
        .iter()
        .map(|&member| features[member].middle())
        .collect();
    let frame = Rect::around(sites.iter().chain(ports).copied());
    let into_frame = |p: Point| [p[0] - frame.min[0], p[1] - frame.min[1]];
    let out_of_frame = |path: &[Point]| {
        path.iter()
            .map(|p| [p[0] + frame.min[0], p[1] + frame.min[1]])
            .collect::<Vec<_>>()
    };
    let leader = |site: usize, path: &[Point]| {
        callout::leader(&features[cluster[site]], &out_of_frame(path), surroundings)
    };

    let slots = ports
        .iter()
        .map(|&port| Slot::fixed(side, into_frame(port)[1]));
    let problem = Problem::new(
        frame.size(),
        sites.iter().map(|&at| Site::point(into_frame(at))),
        slots,
    )
    .effort(0.01);
    let cost = |offered: &solve::cost::Candidate| {
        leader(offered.site, offered.path).map_or(1e6, |(_, cost)| cost)
    };
    let answer = match kind {
        LeaderKind::S => solve::solve(&problem.leader(kind)),
        LeaderKind::Do => {
            solve::solve_with(&problem.leader(kind).solver(solve::Method::Strips), &cost)
        }
        LeaderKind::Po | LeaderKind::Opo | LeaderKind::Pd => {
            solve::solve_with(&problem.solver(solve::Method::Strips), &cost)
        }
    };

    let (outward, align) = if side == Side::Right {
        (1.0, Align::Start)
    } else {
        (-1.0, Align::End)
    };
    let mut column = Column::new();
    for solve::Leader { site, slot, path } in answer.ok()?.leaders {
        let feature = &features[cluster[site]];
        let (drawn, cost) = leader(site, &path)?;
        let (index, setting) = feature.callout_settings(false).next()?;
        let [x, y] = ports[slot];
        let rect = TurnedRect::upright(
            [x + outward * (PAD + setting.block.size[0] / 2.0), y],
            setting.block.size,
        );
        let candidate = Candidate::new(
            index,
            rect,
            sites[site],
            cost::IN_COLUMN * cost + setting.cost,
        );
        let candidate = callout::with_leader(
            feature,
            Candidate { align, ..candidate },
            drawn,
            surroundings,
        )?;
        let conflicts = |other: &Candidate| {
            candidate.parts().any(|part| {
                other
                    .parts()
                    .any(|theirs| surroundings.gaps.conflict(&part, &theirs))
            })
        };
        if column.iter().any(|(_, other)| conflicts(other)) {
            return None;
        }
        column.push((cluster[site], candidate));
    }
    (!column.is_empty()).then_some(column)
}
