//! Methods for labels on one side. They see sites as `[depth, along]`, so every side is the left one.

mod ray;
mod reach;
mod select;
mod sort_and_swap;
pub(crate) mod strips;
pub(crate) mod sweep;

pub(crate) use ray::ray;
pub(crate) use select::select;
pub(crate) use sort_and_swap::sort_and_swap;

use super::route::Pick;
use super::{Problem, Side};
use crate::geometry::{Point, TOUCH};

/// Sites and as many ports, both in order along one side. Joined in this order, they have the least total offset.
pub(crate) struct Lineup {
    pub sites: Vec<Point>,
    pub ports: Vec<f64>,
    site_ids: Vec<usize>,
    slot_ids: Vec<usize>,
}

impl Lineup {
    /// Lines up `sites` with the best of `slots`, which are in order and no fewer. `None` if that is too much work.
    pub fn new(
        problem: &Problem,
        side: Side,
        sites: impl Iterator<Item = usize>,
        slots: &[usize],
    ) -> Option<Self> {
        let mut sorted: Vec<_> = sites
            .map(|i| (side.view(problem.frame, problem.sites[i].at), i))
            .collect();
        sorted.sort_unstable_by(|(a, i), (b, j)| {
            a[1].total_cmp(&b[1])
                .then(a[0].total_cmp(&b[0]))
                .then(i.cmp(j))
        });
        let (sites, site_ids): (Vec<Point>, Vec<usize>) = sorted.into_iter().unzip();
        let places: Vec<_> = slots.iter().map(|&j| problem.slots[j]).collect();
        let chosen = select::select(&sites, &places)?;
        let ports = chosen
            .iter()
            .zip(&sites)
            .map(|(&j, site)| places[j].port_near(site[1]))
            .collect();
        Some(Self {
            sites,
            ports,
            site_ids,
            slot_ids: chosen.into_iter().map(|j| slots[j]).collect(),
        })
    }

    /// The leaders that give port `j` to the site `order[j]`.
    pub fn picks(&self, problem: &Problem, order: &[usize]) -> Vec<Pick> {
        let start = |i: usize| self.site_ids[i];
        (order.iter().enumerate())
            .map(|(j, &i)| Pick {
                site: start(i),
                slot: self.slot_ids[j],
                start: problem.sites[start(i)].at,
                port: self.ports[j],
            })
            .collect()
    }

    pub fn ports_are_distinct(&self) -> bool {
        self.ports.windows(2).all(|pair| pair[1] - pair[0] > TOUCH)
    }

    /// Two sites that are level with each other, if there are any.
    pub fn level_pair(&self) -> Option<[usize; 2]> {
        let first = self
            .sites
            .windows(2)
            .position(|pair| pair[1][1] - pair[0][1] <= TOUCH)?;
        Some([self.site_ids[first], self.site_ids[first + 1]])
    }
}
