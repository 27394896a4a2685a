//! The sweep for po leaders on one side (Benkert, Haverkort, Kroll and Nöllenburg 2009).
//!
//! Guarantee: the least total length, and no crossing unless sites at one depth get in each other's way, which
//! [`is_clear`] detects. O(n log n) time, O(n) space.
//!
//! Joined in sorted order, the leaders fall into runs that all go down or all go up. Within a run any order has the
//! same length, and giving each port to the waiting site nearest the side leaves no crossing.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use super::select::Ranked;
use crate::geometry::{Point, TOUCH};

/// The site for each port. Sites and ports are equally many, and in order along the side.
pub(crate) fn sweep(sites: &[Point], ports: &[f64]) -> Vec<usize> {
    let mut order: Vec<usize> = (0..sites.len()).collect();
    // Of sites that are level with each other and with their port, only the nearest can go straight.
    let mut first = 0;
    for level in sites.chunk_by(|a, b| a[1] == b[1]) {
        let range = first..first + level.len();
        if let Some(straight) = range.clone().find(|&j| ports[j] == level[0][1]) {
            let nearest = range.min_by(|&a, &b| sites[a][0].total_cmp(&sites[b][0]));
            order.swap(straight, nearest.unwrap_or(straight));
        }
        first += level.len();
    }
    let going = |direction: f64| {
        (0..sites.len()).filter(move |&j| (ports[j] - sites[j][1]) * direction > 0.0)
    };
    serve(
        sites,
        ports,
        &going(1.0).collect::<Vec<_>>(),
        1.0,
        &mut order,
    );
    serve(
        sites,
        ports,
        &going(-1.0).rev().collect::<Vec<_>>(),
        -1.0,
        &mut order,
    );
    order
}

/// Reorders the sites among the `ranks` whose leaders go in `direction`.
fn serve(sites: &[Point], ports: &[f64], ranks: &[usize], direction: f64, order: &mut [usize]) {
    let arrivals: Vec<usize> = ranks.iter().map(|&j| order[j]).collect();
    let mut waiting = BinaryHeap::new();
    let mut arrived = 0;
    for &j in ranks {
        while arrivals
            .get(arrived)
            .is_some_and(|&i| (ports[j] - sites[i][1]) * direction >= 0.0)
        {
            waiting.push(Reverse(Ranked(sites[arrivals[arrived]][0], arrived)));
            arrived += 1;
        }
        if let Some(Reverse(Ranked(_, nearest))) = waiting.pop() {
            order[j] = arrivals[nearest];
        }
    }
}

/// Whether the result of [`sweep`] survives the ties among the sites. O(n log n).
pub(crate) fn is_clear(sites: &[Point], ports: &[f64], order: &[usize]) -> bool {
    let mut first = 0;
    let arms_pass = ports.iter().zip(order).all(|(&port, &owner)| {
        first += sites[first..]
            .iter()
            .take_while(|site| site[1] < port - TOUCH)
            .count();
        let level = (first..sites.len()).take_while(|&i| sites[i][1] <= port + TOUCH);
        level
            .into_iter()
            .all(|i| i == owner || sites[i][0] > sites[owner][0] + TOUCH)
    });
    let mut hands: Vec<[f64; 3]> = ports
        .iter()
        .zip(order)
        .map(|(&port, &i)| [sites[i][0], port.min(sites[i][1]), port.max(sites[i][1])])
        .collect();
    hands.sort_unstable_by(|a, b| a[0].total_cmp(&b[0]));
    arms_pass
        && hands
            .chunk_by_mut(|a, b| b[0] - a[0] <= TOUCH)
            .all(|column| {
                column.sort_unstable_by(|a, b| a[1].total_cmp(&b[1]));
                column
                    .windows(2)
                    .all(|pair| pair[1][1] - pair[0][2] > TOUCH)
            })
}
