//! The positions worth trying for a sliding port that several leaders share.
//!
//! Two leaders only begin or cease to cross where one passes the other's site, or where their ports pass each other. To
//! touch is to cross, so the best port is the nearest, or stands just beside such a position.

use super::model::Model;
use super::order::{Charges, Order};
use crate::geometry::{Point, TOUCH};
use crate::solve::ports::{Ports, limits_of_reach, nearest_to_all};
use crate::solve::route::SIDESTEP;
use crate::solve::{LeaderKind, Problem, Site, Slot};

/// A port at which a leader touches something, and the direction in which a port avoids that.
type Obstacle = (f64, f64);

pub(super) struct Sliding<'a> {
    model: &'a Model<'a>,
    positions: Positions,
}

enum Positions {
    /// For each side, where leaders meet only by passing a site as seen from their own side, and slots do not overlap.
    ByOrder(Vec<Order>),
    Listed(Ports),
}

impl<'a> Sliding<'a> {
    pub fn new(model: &'a Model<'a>) -> Self {
        let problem = model.problem;
        let outline = model.outline;
        let is_facing =
            !outline.one_side() && matches!(problem.leader, LeaderKind::Po | LeaderKind::Do);
        let is_by_order =
            !is_facing || (problem.leader == LeaderKind::Do && outline.adjacent_sides());
        let positions = if is_by_order && outline.sliding && !outline.tangled {
            Positions::ByOrder(
                (0..outline.sides.len())
                    .map(|side| Order::new(model, side))
                    .collect(),
            )
        } else if problem.leader == LeaderKind::Po || is_facing {
            Positions::Listed(Ports::facing(problem))
        } else {
            Positions::Listed(Ports::new(problem, false))
        };
        Self { model, positions }
    }

    /// Rising. `ends` has the end of each of the label's sites, and `starts` where that is.
    pub fn ports(&self, label: usize, place: usize, ends: &[usize], starts: &[Point]) -> Vec<f64> {
        let model = self.model;
        let problem = model.problem;
        let slot = model.problem.slots[model.slots[place]];
        if !slot.slides() {
            return vec![slot.span[0]];
        }
        let sites = &model.labels[label];
        let view =
            |(&site, &start): (&usize, &Point)| slot.side.view(problem.frame_of(site), start);
        let views: Vec<Point> = sites.iter().zip(starts).map(view).collect();
        let nearest = nearest_to_all(problem.leader, &views, slot);
        let mut ports = vec![nearest];
        if matches!(problem.leader, LeaderKind::Do | LeaderKind::Pd) {
            ports.extend(limits_of_reach(views.iter().copied(), slot));
        }
        match &self.positions {
            Positions::Listed(listed) => ports.extend(listed.within(slot)),
            Positions::ByOrder(orders) => {
                let order = &orders[model.side_of(place)];
                let mut obstacles = shared_ends(model, place);
                for ((&site, &end), &view) in sites.iter().zip(ends).zip(&views) {
                    let charges = model
                        .rivals_of(site)
                        .flat_map(|other| order.by_other_end(site, end, other));
                    let passed = charges.flat_map(|charges| self.passing(view, charges));
                    obstacles.extend(
                        passed.filter(|(at, _)| (slot.span[0]..=slot.span[1]).contains(at)),
                    );
                }
                ports.extend(beside(
                    &obstacles,
                    nearest,
                    &[&ports[..], &slot.span].concat(),
                ));
            }
        }
        ports.sort_by(f64::total_cmp);
        ports.dedup();
        ports
    }

    /// The last and the first port at which the leader from a site touches another.
    fn passing(&self, [depth, along]: Point, charges: Charges) -> [Obstacle; 2] {
        let [last, first] = charges.limits();
        // Charges measure along the side, but a slanted leader touches what is near in any direction.
        let is_slanted =
            self.model.problem.leader == LeaderKind::S && depth > 0.0 && (last - first).is_finite();
        let margin = if is_slanted {
            (last - first) * (1.01 * libm::hypot((last - along) / depth, 1.0) - 0.5)
        } else {
            0.0
        };
        [(last + margin, 1.0), (first - margin, -1.0)]
    }
}

/// Whether the ports of the best labeling are sure to be listed.
pub(super) fn has_best_ports(model: &Model) -> bool {
    let Model {
        problem, outline, ..
    } = model;
    if !outline.sliding {
        return true;
    } else if outline.tangled {
        return false;
    }
    // A leader to a port beyond a small image would pass the ports of the next side.
    let fits = |slot: &Slot| {
        problem
            .frames
            .iter()
            .all(|frame| slot.span[1] <= frame[slot.side.axis()])
    };
    let all_fit = outline.corners().next().is_none() || problem.slots.iter().all(fits);
    match problem.leader {
        LeaderKind::Opo => true,
        LeaderKind::Po | LeaderKind::Do => all_fit,
        LeaderKind::S => all_fit && !may_graze_a_port(model),
        LeaderKind::Pd => all_fit && !may_share_a_diagonal(model),
    }
}

/// A straight leader that runs along the frame may still touch a port from which it has stepped aside.
fn may_graze_a_port(model: &Model) -> bool {
    let Model {
        problem,
        outline,
        slots,
        ..
    } = model;
    let [width, height] = problem.largest_frame();
    let shallow = 2.0 * TOUCH / SIDESTEP * width.max(height);
    let is_shallow = |(index, site): (usize, &Site)| {
        let depths = |end| {
            outline
                .sides
                .iter()
                .map(move |listed| listed.0.view(problem.frame_of(index), end)[0])
        };
        site.extent()
            .into_iter()
            .flat_map(depths)
            .any(|depth| depth < shallow)
    };
    problem.sites.iter().enumerate().any(is_shallow)
        && (0..slots.len()).any(|place| !shared_ends(model, place).is_empty())
}

/// From opposite sides, pd leaders also begin to cross where their ports lie on one diagonal of an image.
fn may_share_a_diagonal(model: &Model) -> bool {
    let problem = model.problem;
    opposite_slots(problem).any(|[slot, other]| {
        let across = |site: usize| problem.frame_of(site)[1 - slot.side.axis()];
        let offsets =
            slot.span[0] - other.span[1] - SIDESTEP..slot.span[1] - other.span[0] + SIDESTEP;
        slot.slides()
            && model.images.iter().any(|sites| {
                [1.0, -1.0]
                    .iter()
                    .any(|sign| offsets.contains(&(sign * across(sites[0]))))
            })
    })
}

/// Two labels must not both take the port at which their spans touch, along a side or in a corner.
fn shared_ends(model: &Model, place: usize) -> Vec<Obstacle> {
    let Model {
        problem,
        slots,
        outline,
        ..
    } = model;
    let slot = problem.slots[slots[place]];
    let corners = [0.0, problem.largest_frame()[slot.side.axis()]];
    let limit = |end: usize, neighbour: usize| match slots
        .get(neighbour)
        .map(|&other| problem.slots[other])
    {
        Some(other) if other.side == slot.side => Some(other.span[1 - end]),
        _ => outline.corners().next().map(|_| corners[end]),
    };
    let mut obstacles = Vec::new();
    for (end, neighbour, direction) in [(0, place.wrapping_sub(1), 1.0), (1, place + 1, -1.0)] {
        if limit(end, neighbour).is_some_and(|limit| (limit - slot.span[end]).abs() < SIDESTEP) {
            obstacles.push((slot.span[end], direction));
        }
    }
    obstacles
}

/// Each slot with each one on the side opposite.
fn opposite_slots(problem: &Problem) -> impl Iterator<Item = [Slot; 2]> {
    let pairs = problem
        .slots
        .iter()
        .flat_map(|&slot| problem.slots.iter().map(move |&other| [slot, other]));
    pairs.filter(|[slot, other]| slot.side != other.side && slot.side.axis() == other.side.axis())
}

/// The port beside each obstacle that is nearest to the `nearest`. It stays short of other obstacles and the `stops`.
fn beside(obstacles: &[Obstacle], nearest: f64, stops: &[f64]) -> Vec<f64> {
    let step_aside = |&(at, direction): &Obstacle| {
        let gaps = obstacles
            .iter()
            .map(|obstacle| &obstacle.0)
            .chain(stops)
            .map(|stop| (stop - at) * direction);
        let gap = gaps.filter(|&gap| gap > 2.0 * TOUCH).reduce(f64::min)?;
        Some(at + direction * SIDESTEP.min(gap / 3.0))
    };
    obstacles
        .iter()
        .filter(|(at, direction)| (at - nearest) * direction > -SIDESTEP)
        .filter_map(step_aside)
        .collect()
}
