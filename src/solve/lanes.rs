//! Lane routing for opo leaders (Bekos, Kaufmann, Symvonis and Wolff 2007).
//!
//! Guarantee: two leaders cross only if their sites and ports are in opposite order, and no two overlapping leaders
//! share a lane. O(n log n).

use super::route::LEVEL;

/// A leader's lane among the `of` lanes that its neighbourhood needs, counted from the frame outward.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Lane {
    pub index: usize,
    pub of: usize,
}

impl Lane {
    /// The lane's distance from the frame, with the lanes spread evenly over a track.
    pub fn offset(self, track: f64) -> f64 {
        track * (self.index + 1) as f64 / (self.of + 1) as f64
    }
}

/// A lane for each leader of one side, given as `[enters at, leaves at]`.
///
/// Leaders less than `margin` apart along the side count as overlapping.
pub(crate) fn route(leaders: &[[f64; 2]], margin: f64) -> Vec<Lane> {
    let low = |i: usize| leaders[i][0].min(leaders[i][1]);
    let mut bent: Vec<usize> = (0..leaders.len())
        .filter(|&i| (leaders[i][0] - leaders[i][1]).abs() > LEVEL)
        .collect();
    bent.sort_by(|&a, &b| low(a).total_cmp(&low(b)));
    let mut lanes = vec![Lane { index: 0, of: 1 }; leaders.len()];
    let mut rest = &bent[..];
    while let Some(&first) = rest.first() {
        let mut reach = low(first);
        let overlapping = rest.iter().take_while(|&&i| {
            let joins = low(i) <= reach + margin;
            reach = reach.max(leaders[i][0].max(leaders[i][1]));
            joins
        });
        let (cluster, after) = rest.split_at(overlapping.count());
        let downward = stack(leaders, cluster, 1.0, margin, 0, &mut lanes);
        let all = stack(leaders, cluster, -1.0, margin, downward, &mut lanes);
        for &i in cluster.iter() {
            lanes[i].of = all;
        }
        rest = after;
    }
    lanes
}

/// Gives lanes from `first` up to the leaders that run in `direction`, and returns the next free lane.
fn stack(
    leaders: &[[f64; 2]],
    cluster: &[usize],
    direction: f64,
    margin: f64,
    first: usize,
    lanes: &mut [Lane],
) -> usize {
    let run = |i: usize| leaders[i].map(|v| v * direction);
    let mut order: Vec<usize> = cluster
        .iter()
        .copied()
        .filter(|&i| run(i)[0] < run(i)[1])
        .collect();
    // The leader that enters farthest ahead turns nearest the frame.
    order.sort_by(|&a, &b| {
        run(b)[0]
            .total_cmp(&run(a)[0])
            .then(run(b)[1].total_cmp(&run(a)[1]))
    });
    // Entries and lanes both fall toward the top, so the highest lane in a range is its first entry.
    let mut skyline: Vec<(f64, usize)> = Vec::new();
    let mut free = first;
    for i in order {
        let [enter, leave] = run(i);
        let met = skyline.partition_point(|&(other, _)| other > leave + margin);
        let index = skyline.get(met).map_or(first, |&(_, lane)| lane + 1);
        while skyline.last().is_some_and(|&(_, lane)| lane <= index) {
            skyline.pop();
        }
        skyline.push((enter, index));
        lanes[i].index = index;
        free = free.max(index + 1);
    }
    free
}
