//! Callouts on an arc beside a crowd whose markers cannot be moved apart.
//!
//! No two straight leaders cross once no exchange of their ends shortens them (Bekos et al. 2007). Finding that takes
//! O(n^2) for each round of exchanges.

use super::callout::{self, PAD};
use super::candidate::{Candidate, Surroundings};
use super::column::Column;
use super::feature::Feature;
use crate::geometry::{Point, Rect, TurnedRect, distance, pieces};
use crate::layout::sheet::Align;

pub(super) const MOST_NAMES: usize = 48;
/// An arc is tried at these distances from its crowd, and at these shifts along it, as shares of its height.
const DISTANCES: [f64; 4] = [0.0, 0.15, 0.35, 0.7];
const SHIFTS: [f64; 3] = [0.0, -0.3, 0.3];
const MOST_ROUNDS: usize = 50;

pub(super) fn fans(
    features: &[Feature],
    crowd: &[usize],
    surroundings: &Surroundings,
) -> Vec<Column> {
    let sites: Vec<Point> = crowd
        .iter()
        .map(|&member| features[member].middle())
        .collect();
    let around = Rect::around(sites.iter().copied());
    let heights = crowd
        .iter()
        .map(|&member| features[member].settings[0].block.size[1]);
    let pitch = heights.fold(0.0, f64::max) + 0.1;
    let height = pitch * crowd.len() as f64;
    let bounds = surroundings.bounds;
    let mut tops: Vec<f64> = SHIFTS
        .iter()
        .map(|shift| {
            (around.centre()[1] + height * (shift - 0.5))
                .min(bounds.max[1] - height)
                .max(bounds.min[1])
        })
        .collect();
    tops.dedup();

    let mut found = Vec::new();
    for outward in [1.0, -1.0] {
        for (&top, share) in tops
            .iter()
            .flat_map(|top| DISTANCES.map(|share| (top, share)))
        {
            // The ports lie on half an ellipse, beside the crowd.
            let middle = around.centre();
            let clear = around.size()[0] / 2.0 + pitch;
            let down = 1.08
                * (middle[1] - top)
                    .abs()
                    .max((top + height - middle[1]).abs());
            let port = |rank: usize| {
                let y = top + pitch * (rank as f64 + 0.5);
                [
                    middle[0]
                        + outward
                            * (clear
                                + share * height * (1.0 - ((y - middle[1]) / down).powi(2)).sqrt()),
                    y,
                ]
            };
            let ports = uncrossed(&sites, (0..crowd.len()).map(port).collect());
            found.extend(fan(features, crowd, &ports, outward, surroundings));
        }
    }
    found
}

/// The `ports` in the order of the sites that they are joined to.
fn uncrossed(sites: &[Point], mut ports: Vec<Point>) -> Vec<Point> {
    for _ in 0..MOST_ROUNDS {
        let mut has_changed = false;
        for (a, b) in (0..sites.len()).flat_map(|a| (0..a).map(move |b| (a, b))) {
            let now = distance(sites[a], ports[a]) + distance(sites[b], ports[b]);
            if distance(sites[a], ports[b]) + distance(sites[b], ports[a]) < now - 1e-9 {
                ports.swap(a, b);
                has_changed = true;
            }
        }
        if !has_changed {
            return ports;
        }
    }
    Vec::new()
}

fn fan(
    features: &[Feature],
    crowd: &[usize],
    ports: &[Point],
    outward: f64,
    surroundings: &Surroundings,
) -> Option<Column> {
    let align = if outward > 0.0 {
        Align::Start
    } else {
        Align::End
    };
    let mut fan = Column::new();
    for (&member, &port) in crowd.iter().zip(ports) {
        let feature = &features[member];
        let size = feature.settings[0].block.size;
        let rect = TurnedRect::upright([port[0] + outward * (PAD + size[0] / 2.0), port[1]], size);
        let (leader, cost) = callout::leader(feature, &[feature.middle(), port], surroundings)?;
        let candidate = Candidate {
            align,
            ..Candidate::new(0, rect, feature.middle(), cost)
        };
        fan.push((
            member,
            callout::with_leader(feature, candidate, leader, surroundings)?,
        ));
    }
    let leaders = fan.iter().flat_map(|(_, candidate)| &candidate.leader);
    let strikes = leaders.flat_map(|leader| pieces(leader)).any(|piece| {
        fan.iter()
            .any(|(_, candidate)| candidate.rect.touches(piece))
    });
    (!fan.is_empty() && !strikes).then_some(fan)
}
