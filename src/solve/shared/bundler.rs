//! Lists the bundles that are worth trying: each mix of ends, with the ports at which something changes.

use super::bundles::Bundle;
use super::model::Model;
use super::order::{Charges, Order};
use crate::geometry::{Point, TOUCH};
use crate::solve::ports::{Ports, limits_of_reach, nearest_to_all};
use crate::solve::route::{Pick, SIDESTEP};
use crate::solve::{LeaderKind, Slot};

/// Of one label, for all mixes of their ends to be tried.
const MOST_SEGMENTS: usize = 6;
const MOST_LEADERS: usize = 500_000;

pub(super) struct Bundler<'a> {
    model: &'a Model<'a>,
    ports: Ports,
    /// For each side, where a port bears only on leaders to that side, and slots do not overlap.
    orders: Option<Vec<Order>>,
    /// How many more leaders may be listed.
    room: usize,
}

impl<'a> Bundler<'a> {
    pub fn new(model: &'a Model<'a>) -> Self {
        let (problem, outline) = (model.problem, model.outline);
        let is_by_order =
            outline.sliding && !outline.tangled && (outline.one_side() || problem.leader == LeaderKind::Opo);
        let orders = is_by_order.then(|| (0..outline.sides.len()).map(|side| Order::new(model, side)).collect());
        Self { model, ports: Ports::new(problem, false), orders, room: MOST_LEADERS }
    }

    /// Whether every mix of ends is listed.
    pub fn has_all_ends(&self) -> bool {
        (0..self.model.labels.len()).all(|label| self.segments(label) <= MOST_SEGMENTS)
    }

    /// Whether the ports of the best labeling are sure to be listed.
    pub fn has_best_ports(&self) -> bool {
        let Model { problem, outline, .. } = self.model;
        // A straight leader that steps aside at its port may still graze a site far from it.
        let is_by_order = self.orders.is_some() && problem.leader != LeaderKind::S;
        !outline.sliding || is_by_order || outline.has_settled_spans(problem.leader)
    }

    fn segments(&self, label: usize) -> usize {
        self.model.labels[label].iter().filter(|&&site| self.model.problem.sites[site].ends().count() > 1).count()
    }

    /// From the shortest on. `None` if there is no room for them.
    pub fn list(&mut self, label: usize, place: usize) -> Option<Vec<Bundle>> {
        let (model, slot) = (self.model, self.model.slots[place]);
        let (problem, sites) = (model.problem, &model.labels[label]);
        let mut all = Vec::new();
        for mix in 0..1_usize << self.segments(label).min(MOST_SEGMENTS) {
            let Some(ends) = self.ends(label, slot, mix) else { continue };
            let starts: Vec<Point> =
                sites.iter().zip(&ends).map(|(&site, &end)| problem.sites[site].extent()[end]).collect();
            let ports = self.ports(label, place, &ends, &starts);
            self.room = self.room.checked_sub(ports.len() * sites.len())?;
            for port in ports {
                let picks = sites.iter().zip(&starts).map(|(&site, &start)| Pick { site, slot, start, port });
                if picks.clone().all(|pick| problem.course(pick.site, slot).reaches(pick.start, port)) {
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
            site.ends().nth(end)?.1.is_none_or(|slots| slots.contains(&slot)).then_some(end)
        };
        self.model.labels[label].iter().map(end_of).collect()
    }

    fn ports(&self, label: usize, place: usize, ends: &[usize], starts: &[Point]) -> Vec<f64> {
        let model = self.model;
        let (problem, slot) = (model.problem, model.problem.slots[model.slots[place]]);
        if !slot.slides() {
            return vec![slot.span[0]];
        }
        let sites = &model.labels[label];
        let view = |(&site, &start): (&usize, &Point)| slot.side.view(problem.frame_of(site), start);
        let views: Vec<Point> = sites.iter().zip(starts).map(view).collect();
        let nearest = nearest_to_all(problem.leader, &views, slot);
        let mut ports = match &self.orders {
            None => [self.ports.within(slot), vec![nearest]].concat(),
            Some(orders) => {
                let order = &orders[model.side_of(place)];
                let of_site = |(&site, &end): (&usize, &usize)| {
                    model.rivals_of(site).flat_map(move |other| order.by_other_end(site, end, other))
                };
                self.ports_by_order(place, nearest, &views, sites.iter().zip(ends).flat_map(of_site))
            }
        };
        ports.sort_by(f64::total_cmp);
        ports.dedup();
        ports
    }

    /// The best port is the `nearest`, or as near to it as it can be without reaching one more charge.
    fn ports_by_order(
        &self,
        place: usize,
        nearest: f64,
        views: &[Point],
        charges: impl Iterator<Item = Charges>,
    ) -> Vec<f64> {
        let Model { problem, slots, .. } = self.model;
        let slot = problem.slots[slots[place]];
        let is_within = |port: &f64| (slot.span[0]..=slot.span[1]).contains(port);
        // Each with the direction in which a port avoids it.
        let mut obstacles: Vec<(f64, f64)> = charges
            .flat_map(|charges| charges.limits().into_iter().zip([1.0, -1.0]))
            .filter(|own| is_within(&own.0))
            .collect();
        // Two labels must not both take the port at which their spans touch.
        for (end, neighbour) in [place.wrapping_sub(1), place + 1].into_iter().enumerate() {
            let touches =
                |other: Slot| other.side == slot.side && (other.span[1 - end] - slot.span[end]).abs() < SIDESTEP;
            if slots.get(neighbour).is_some_and(|&other| touches(problem.slots[other])) {
                obstacles.push((slot.span[end], [1.0, -1.0][end]));
            }
        }
        let mut ports = vec![nearest];
        if matches!(problem.leader, LeaderKind::Do | LeaderKind::Pd) {
            ports.extend(limits_of_reach(views.iter().copied(), slot));
        }
        let stops: Vec<f64> = obstacles.iter().map(|own| own.0).chain(ports.iter().copied()).chain(slot.span).collect();
        for (at, direction) in obstacles.into_iter().filter(|(at, direction)| (at - nearest) * direction > -SIDESTEP) {
            let gaps = stops.iter().map(|stop| (stop - at) * direction).filter(|&gap| gap > 2.0 * TOUCH);
            ports.extend(gaps.reduce(f64::min).map(|gap| at + direction * SIDESTEP.min(gap / 3.0)));
        }
        ports
    }
}
