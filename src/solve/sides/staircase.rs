//! The dynamic program over xy-separating curves (Kindermann, Niedermann, Rutter, Schaefer, Schulz and Wolff 2013).
//!
//! Here the labels are on the left and on top. If they can all be reached without crossings, then a staircase from
//! the top left corner to the bottom right one separates the left leaders from the top leaders. The strip condition
//! says which staircases will do: at each of its points, some box from the corner that is as wide as the point and at
//! least as tall holds no fewer left sites than left ports, and likewise for the top. That depends only on how many of
//! the sites above and left of the point are left sites, and the counts that lead on to the far corner form an
//! interval.
//!
//! Guarantee: exact for general position. Ties are broken arbitrarily, so "no" is still a proof. Deciding takes O(n^2)
//! time and O(n) space; tracing the staircase takes twice the time and O(n^1.5) space.

use crate::geometry::Point;

#[derive(Clone, Copy)]
enum Event {
    Port,
    /// A site, with its place among the events of the other axis.
    Site(usize),
}

/// Sites and ports in order along each axis. The grid point `(s, t)` has passed `s` events in x and `t` in y.
pub(super) struct Grid {
    events: [Vec<Event>; 2],
    /// Each site's place among the events.
    pub sites: Vec<[usize; 2]>,
    /// The places of the top ports among the x events, and of the left ports among the y events.
    pub ports: [Vec<usize>; 2],
    /// How many top ports each `s` has passed.
    top_ports: Vec<i32>,
}

/// The state of one row of the grid, from which the row above follows.
#[derive(Clone)]
struct Row {
    t: usize,
    left_ports: i32,
    /// The sites above and left of each point.
    sites: Vec<i32>,
    /// The largest surplus of sites over left ports in a box as wide as each point and at least as tall.
    surplus: Vec<i32>,
    /// The counts of left sites from which the far corner can be reached; empty if the first exceeds the second.
    counts: Vec<[i32; 2]>,
}

const NO_COUNTS: [i32; 2] = [i32::MAX / 2, i32::MIN / 2];

impl Row {
    fn leads_on(&self) -> bool {
        self.counts.iter().any(|[low, high]| low <= high)
    }
}

impl Grid {
    /// `ports` are the x of the top ports and the y of the left ports, rising.
    pub fn new(sites: &[Point], ports: [&[f64]; 2]) -> Self {
        let mut places = vec![[0; 2]; sites.len()];
        let orders = [0, 1].map(|axis| {
            let of_sites = sites
                .iter()
                .enumerate()
                .map(|(site, p)| (p[axis], Some(site)));
            let mut order: Vec<_> = of_sites
                .chain(ports[axis].iter().map(|&at| (at, None)))
                .collect();
            order.sort_by(|a, b| a.0.total_cmp(&b.0));
            for (place, &(_, site)) in order.iter().enumerate() {
                if let Some(site) = site {
                    places[site][axis] = place;
                }
            }
            order
        });
        let event = |axis: usize, site: Option<usize>| {
            site.map_or(Event::Port, |site| Event::Site(places[site][1 - axis]))
        };
        let events = [0, 1].map(|axis| {
            orders[axis]
                .iter()
                .map(|&(_, site)| event(axis, site))
                .collect()
        });
        let ports: [Vec<usize>; 2] = orders.map(|order| {
            (0..order.len())
                .filter(|&place| order[place].1.is_none())
                .collect()
        });
        let top_ports = (0..=sites.len() + ports[0].len())
            .map(|s| ports[0].partition_point(|&at| at < s) as i32)
            .collect();
        Self {
            events,
            sites: places,
            ports,
            top_ports,
        }
    }

    /// Whether every port can have a leader.
    pub fn is_solvable(&self) -> bool {
        let mut row = self.bottom_row();
        while row.t > 0 && row.leads_on() {
            self.climb(&mut row);
        }
        row.counts[0][0] <= 0 && 0 <= row.counts[0][1]
    }

    /// For each y event, the number of x events that the staircase has passed when it passes that one.
    pub fn staircase(&self) -> Option<Vec<usize>> {
        let height = self.events[1].len();
        let stride = height.isqrt().max(1);
        let mut row = self.bottom_row();
        let mut saved = Vec::new();
        while row.t > 0 && row.leads_on() {
            if (height - row.t).is_multiple_of(stride) {
                saved.push(row.clone());
            }
            self.climb(&mut row);
        }
        let holds = |[low, high]: [i32; 2], count: i32| low <= count && count <= high;
        if !holds(row.counts[0], 0) {
            return None;
        }

        let mut steps = Vec::new();
        let mut s = 0;
        let mut count = 0;
        while let Some(mut row) = saved.pop() {
            let mut block = Vec::new();
            while row.t > steps.len() {
                block.push(row.counts.clone());
                self.climb(&mut row);
            }
            for below in block.iter().rev() {
                // Step down as soon as that leads on; otherwise stepping right does.
                let gain = |s: usize| {
                    i32::from(matches!(self.events[1][steps.len()], Event::Site(x) if x < s))
                };
                s = (s..below.len()).find(|&s| holds(below[s], count + gain(s)))?;
                count += gain(s);
                steps.push(s);
            }
        }
        Some(steps)
    }

    fn bottom_row(&self) -> Row {
        let mut sites = vec![0];
        for event in &self.events[0] {
            sites.push(sites[sites.len() - 1] + i32::from(matches!(event, Event::Site(_))));
        }
        let mut counts = vec![NO_COUNTS; sites.len()];
        counts[sites.len() - 1] = [0, self.sites.len() as i32];
        let t = self.events[1].len();
        let left_ports = self.ports[1].len() as i32;
        let mut row = Row {
            t,
            left_ports,
            surplus: vec![i32::MIN; sites.len()],
            sites,
            counts,
        };
        self.settle(&mut row);
        row
    }

    fn climb(&self, row: &mut Row) {
        row.t -= 1;
        match self.events[1][row.t] {
            Event::Port => row.left_ports -= 1,
            // A site that the staircase passes on its way down is a left site.
            Event::Site(x) => {
                for sites in row.sites[x + 1..].iter_mut() {
                    *sites -= 1;
                }
                for counts in row.counts[x + 1..].iter_mut() {
                    *counts = counts.map(|count| count - 1);
                }
            }
        }
        self.settle(row);
    }

    /// Adds the steps to the right to a row that holds the steps down, and applies the strip conditions.
    fn settle(&self, row: &mut Row) {
        let mut top_surplus = i32::MIN;
        let mut right = NO_COUNTS;
        let columns = row
            .sites
            .iter()
            .zip(&self.top_ports)
            .zip(&mut row.surplus)
            .zip(&mut row.counts);
        for (((&sites, &top_ports), surplus), counts) in columns.rev() {
            top_surplus = top_surplus.max(sites - top_ports);
            *surplus = (*surplus).max(sites - row.left_ports);
            let low = counts[0].min(right[0]).max(sites - *surplus);
            let high = counts[1].max(right[1]).min(top_surplus);
            right = if low <= high { [low, high] } else { NO_COUNTS };
            *counts = right;
        }
    }
}
