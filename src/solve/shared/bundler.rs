//! Lists the bundles that are worth trying: each mix of ends, with the ports at which something changes.

use super::bundles::Bundle;
use super::model::Model;
use super::sliding::Sliding;
use crate::geometry::Point;
use crate::solve::route::Pick;

/// Of one label, for all mixes of their ends to be tried.
const MOST_SEGMENTS: usize = 6;
const MOST_LEADERS: usize = 500_000;

pub(super) struct Bundler<'a> {
    model: &'a Model<'a>,
    sliding: Sliding<'a>,
    /// How many more leaders may be listed.
    room: usize,
}

impl<'a> Bundler<'a> {
    pub fn new(model: &'a Model<'a>) -> Self {
        Self {
            model,
            sliding: Sliding::new(model),
            room: MOST_LEADERS,
        }
    }

    /// Whether every mix of ends is listed.
    pub fn has_all_ends(&self) -> bool {
        (0..self.model.labels.len()).all(|label| self.segments(label) <= MOST_SEGMENTS)
    }

    fn segments(&self, label: usize) -> usize {
        self.model.labels[label]
            .iter()
            .filter(|&&site| self.model.problem.sites[site].ends().count() > 1)
            .count()
    }

    /// From the shortest on. `None` if there is no room for them.
    pub fn list(&mut self, label: usize, place: usize) -> Option<Vec<Bundle>> {
        let model = self.model;
        let slot = self.model.slots[place];
        let problem = model.problem;
        let sites = &model.labels[label];
        let mut all = Vec::new();
        for mix in 0..1_usize << self.segments(label).min(MOST_SEGMENTS) {
            let Some(ends) = self.ends(label, slot, mix) else {
                continue;
            };
            let starts: Vec<Point> = sites
                .iter()
                .zip(&ends)
                .map(|(&site, &end)| problem.sites[site].extent()[end])
                .collect();
            let ports = self.sliding.ports(label, place, &ends, &starts);
            self.room = self.room.checked_sub(ports.len() * sites.len())?;
            for port in ports {
                let picks = sites.iter().zip(&starts).map(|(&site, &start)| Pick {
                    site,
                    slot,
                    start,
                    port,
                });
                if picks
                    .clone()
                    .all(|pick| problem.course(pick.site, slot).reaches(pick.start, port))
                {
                    all.push(Bundle::of(model, picks));
                }
            }
        }
        all.sort_by(|a, b| a.length.total_cmp(&b.length));
        Some(all)
    }

    /// The end of each site, with a bit of `mix` for each segment. `None` if one may not take the slot.
    fn ends(&self, label: usize, slot: usize, mut mix: usize) -> Option<Vec<usize>> {
        let end_of = |&site: &usize| {
            let site = &self.model.problem.sites[site];
            let bits = site.ends().count() - 1;
            let end = mix & bits;
            mix >>= bits;
            site.ends()
                .nth(end)?
                .1
                .is_none_or(|slots| slots.contains(&slot))
                .then_some(end)
        };
        self.model.labels[label].iter().map(end_of).collect()
    }
}
