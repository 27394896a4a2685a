//! The ways to give a label all of its leaders in one slot: an end for each segment, and one port for all.

use super::model::{Model, Score};
use super::order::{Charges, Order};
use crate::geometry::{Point, TOUCH};
use crate::solve::LeaderKind;
use crate::solve::ports::{Ports, nearest_to_all};
use crate::solve::route::{Pick, Route, SIDESTEP};

/// Of one label, for all mixes of their ends to be tried.
const MOST_SEGMENTS: usize = 6;

#[derive(Clone)]
struct Leader {
    pick: Pick,
    image: usize,
    route: Route,
}

#[derive(Clone)]
pub(super) struct Bundle {
    leaders: Vec<Leader>,
    pub length: f64,
}

impl Bundle {
    pub fn of(model: &Model, picks: impl Iterator<Item = Pick>) -> Self {
        let leader = |pick: Pick| Leader { pick, image: model.image_of[pick.site], route: model.problem.route(pick) };
        let leaders: Vec<Leader> = picks.map(leader).collect();
        Self { length: leaders.iter().map(|leader| model.problem.length(leader.pick)).sum(), leaders }
    }

    pub fn picks(&self) -> impl Iterator<Item = Pick> {
        self.leaders.iter().map(|leader| leader.pick)
    }

    /// That of one of the label's sites.
    pub fn pick(&self, rank: usize) -> Pick {
        self.leaders[rank].pick
    }

    pub fn crossings(&self, other: &Self) -> usize {
        let crossed = |own: &Leader| {
            other.leaders.iter().filter(|theirs| theirs.image == own.image && theirs.route.collides(&own.route)).count()
        };
        self.leaders.iter().map(crossed).sum()
    }
}

/// The crossings of each bundle of one label with each of another's, row by row. Bundles have many leaders in common.
pub(super) fn crossings_between(first: &[Bundle], second: &[Bundle]) -> Vec<usize> {
    let mut crossings = vec![0; first.len() * second.len()];
    let (first, second) = (SiteLeaders::of(first), SiteLeaders::of(second));
    for (own, theirs) in first.iter().flat_map(|own| second.iter().map(move |theirs| (own, theirs))) {
        if own.distinct[0].image == theirs.distinct[0].image {
            let row = |own: &&Leader| {
                let crosses: Vec<bool> = theirs.distinct.iter().map(|other| other.route.collides(&own.route)).collect();
                theirs.by_bundle.iter().map(|&index| usize::from(crosses[index])).collect()
            };
            let rows: Vec<Vec<usize>> = own.distinct.iter().map(row).collect();
            for (sums, &index) in crossings.chunks_mut(theirs.by_bundle.len()).zip(&own.by_bundle) {
                sums.iter_mut().zip(&rows[index]).for_each(|(sum, crosses)| *sum += crosses);
            }
        }
    }
    crossings
}

/// The leaders that one site has in some bundles.
struct SiteLeaders<'a> {
    distinct: Vec<&'a Leader>,
    by_bundle: Vec<usize>,
}

impl<'a> SiteLeaders<'a> {
    fn of(bundles: &'a [Bundle]) -> Vec<Self> {
        let of_site = |site: usize| {
            let mut own = Self { distinct: Vec::new(), by_bundle: Vec::new() };
            for leader in bundles.iter().map(|bundle| &bundle.leaders[site]) {
                let known = own.distinct.iter().position(|other| other.pick == leader.pick);
                own.by_bundle.push(known.unwrap_or(own.distinct.len()));
                own.distinct.extend(known.is_none().then_some(leader));
            }
            own
        };
        (0..bundles[0].leaders.len()).map(of_site).collect()
    }
}

/// A bundle for each label.
#[derive(Clone)]
pub(super) struct Labeling {
    pub bundles: Vec<Bundle>,
    pub score: Score,
}

impl Labeling {
    pub fn of(model: &Model, mut picks: Vec<Pick>, crossings: usize) -> Self {
        picks.sort_unstable_by_key(|pick| pick.site);
        let bundle = |sites: &Vec<usize>| Bundle::of(model, sites.iter().map(|&site| picks[site]));
        let bundles: Vec<Bundle> = model.labels.iter().map(bundle).collect();
        Self { score: (crossings, bundles.iter().map(|bundle| bundle.length).sum()), bundles }
    }

    pub fn picks(&self) -> Vec<Pick> {
        self.bundles.iter().flat_map(Bundle::picks).collect()
    }
}

/// Lists the bundles that are worth trying.
pub(super) struct Bundler<'a> {
    model: &'a Model<'a>,
    ports: Ports,
    /// For each side, where a port bears only on leaders to that side, and slots do not overlap.
    orders: Option<Vec<Order>>,
    /// How many more leaders may be listed.
    pub room: usize,
}

impl<'a> Bundler<'a> {
    pub fn new(model: &'a Model<'a>, room: usize) -> Self {
        let (problem, outline) = (model.problem, model.outline);
        let is_by_order =
            outline.sliding && !outline.tangled && (outline.one_side() || problem.leader == LeaderKind::Opo);
        let orders = is_by_order.then(|| (0..outline.sides.len()).map(|side| Order::new(model, side)).collect());
        Self { model, ports: Ports::new(problem, false), orders, room }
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
        for (end, neighbour) in [place.wrapping_sub(1), place + 1].into_iter().enumerate() {
            let neighbour = slots.get(neighbour).map(|&other| problem.slots[other]);
            if neighbour
                .is_some_and(|other| other.side == slot.side && (other.span[1 - end] - slot.span[end]).abs() < SIDESTEP)
            {
                obstacles.push((slot.span[end], [1.0, -1.0][end]));
            }
        }
        let mut ports = vec![nearest];
        if matches!(problem.leader, LeaderKind::Do | LeaderKind::Pd) {
            // Rounding may put a limit of reach just beyond the span.
            let limits = views.iter().flat_map(|[depth, along]| [along - depth, along + depth]);
            ports.extend(
                limits.filter(|&port| (slot.port_near(port) - port).abs() <= TOUCH).map(|port| slot.port_near(port)),
            );
        }
        let stops: Vec<f64> = obstacles.iter().map(|own| own.0).chain(ports.iter().copied()).chain(slot.span).collect();
        for (at, direction) in obstacles.into_iter().filter(|(at, direction)| (at - nearest) * direction > -SIDESTEP) {
            let gaps = stops.iter().map(|stop| (stop - at) * direction).filter(|&gap| gap > 2.0 * TOUCH);
            ports.extend(gaps.reduce(f64::min).map(|gap| at + direction * SIDESTEP.min(gap / 3.0)));
        }
        ports
    }
}
