//! What a leader costs, alone and beside another, in pixels of length.

use super::instance::Instance;
use super::spacing::snapped;
use crate::geometry::{Point, Rect, lerp, path_bends, pieces};
use crate::layout::cost::{ACROSS_FIXED, FAULT, MOVED, SITE_MOVED};
use crate::layout::merging::{MERGING_GAP, MERGING_LENGTH, alongside};
use crate::sites::Spot;
use crate::solve::LeaderKind;
use crate::solve::cost::Clearance;
use crate::solve::route::{LEVEL, Route};

/// A crossing, where there need be none and where some are forced. Beside contours it costs more,
/// since the labels there may add crossings of their own.
const NEEDLESS_CROSSING: f64 = 500_000.0;
const FORCED_CROSSING: f64 = 400.0;
const CROSSING_BESIDE_CONTOURS: f64 = 900.0;
/// A pixel between a label and the level of its site, on top of its length.
const DISPLACEMENT: f64 = 0.8;
/// A label this far from its level pays for that twice, since a long detour is hard to follow.
const DETOUR: f64 = 200.0;
/// A jog shorter than this looks like a mistake.
const SHORTEST_JOG: f64 = 5.0;
const SHORT_JOG: f64 = 45.0;
/// A do leader that is too near the side for 45 degrees.
const OUT_OF_REACH: f64 = 120.0;
/// A pixel along which two leaders read as one.
const RUNNING_MERGED: f64 = 40.0;
/// A pixel along which they are merely close.
const RUNNING_CLOSE: f64 = 2.5;

/// A leader as it would be drawn.
#[derive(Clone, Copy)]
pub(super) struct PricedLeader {
    pub route: Route,
    /// Its start, and its segment's other end.
    pub mark: [Point; 2],
    /// Whatever is outside these bounds does not bear on it.
    pub reach: Rect,
    pub cost: f64,
}

#[derive(Clone, Copy, Default)]
pub(super) struct PairCost {
    pub cost: f32,
    pub crossed: bool,
    pub merged: bool,
}

impl Instance<'_> {
    /// A spot gives up its slack to be level with the port, or else to lie in the middle of a pixel.
    fn settled(&self, spot: Spot, side: usize, port: f64) -> [Point; 2] {
        let axis = self.sides[side].side.axis();
        let mut mark = spot.extent();
        let point = spot.to.is_none();
        if spot.slack >= 0.5 && point {
            mark = [spot.at.map(snapped); 2];
        }
        if (port - spot.at[axis]).abs() <= spot.slack && (point || axis == 1) {
            for end in mark.iter_mut() {
                end[axis] = port;
            }
        }
        mark
    }

    pub fn leader(&self, site: usize, spot: Spot, side: usize, port: f64) -> PricedLeader {
        let mut leader = self.leader_alone(site, spot, side, port);
        self.add_passage(&mut leader, site, side, port);
        leader
    }

    /// Adds the cost of what a leader passes, and of what its label covers. This takes longest.
    pub fn add_passage(&self, leader: &mut PricedLeader, site: usize, side: usize, port: f64) {
        let stated = &self.sites[site];
        let path = &leader.route.path;
        leader.cost += self.pictures[stated.panel].leader_cost(path, stated.target);
        if self.cuts_a_bend(site, side, [leader.mark[0], path[path.len() - 1]]) {
            leader.cost += FAULT;
        }
        leader.cost += self.squeeze(stated.label, side, port);
        if self.covers_fixed(site, side, port) {
            leader.cost += ACROSS_FIXED;
        }
    }

    /// A leader with the cost that it would have in an empty picture.
    pub fn leader_alone(&self, site: usize, spot: Spot, side: usize, port: f64) -> PricedLeader {
        let course = self.course_to(site, side, port);
        let mark = self.settled(spot, side, port);
        let style = self.context.style;
        let axis = course.side.axis();

        // Its length and its shape.
        let route = course.route(mark[0], port);
        let jog = (port - mark[0][axis]).abs();
        let bends = if self.kind == LeaderKind::Opo {
            2 * usize::from(jog > LEVEL)
        } else {
            path_bends(&route.path)
        };
        let displaced = if self.among_names {
            0.0
        } else {
            DISPLACEMENT * jog * (1.0 + jog / DETOUR)
        };
        let mut cost = spot.penalty
            + style.cost.length.0 * (course.length(mark[0], port) + displaced)
            + style.cost.bends.0 * bends as f64;
        if jog > LEVEL && jog < SHORTEST_JOG && self.kind != LeaderKind::S {
            cost += SHORT_JOG;
        }
        if !course.reaches(mark[0], port) {
            cost += OUT_OF_REACH;
        }
        if spot.to.is_some() {
            let along_mark = pieces(&route.path)
                .map(|piece| alongside(mark, piece, SHORTEST_JOG).0)
                .sum::<f64>();
            cost += 3.0 * (along_mark - SHORTEST_JOG).max(0.0);
        }

        // Leaving a kept layout.
        let stated = &self.sites[site];
        let label = &self.labels[stated.label];
        if label.kept.is_some_and(|kept| kept != (side, port)) {
            cost += MOVED / label.sites.len() as f64;
        }
        if stated.kept.is_some_and(|kept| kept != spot) {
            cost += SITE_MOVED;
        }

        // The box in which it can meet another leader.
        let mut reach = route.bounds.join(Rect::around(mark));
        if route.track.is_some() {
            reach = reach.join(Rect::around([course
                .side
                .unview(course.frame, [0.0, port])]));
        }
        PricedLeader {
            route,
            mark,
            reach: reach.grown(
                style
                    .spacing
                    .leaders
                    .0
                    .max(style.spacing.clearance.0)
                    .max(MERGING_GAP)
                    / 2.0,
            ),
            cost,
        }
    }

    /// Whether a straight leader runs through a column that bends, on its way to its port.
    fn cuts_a_bend(&self, site: usize, side: usize, [start, end]: [Point; 2]) -> bool {
        if self.rail.is_none_or(|rail| rail.overlap == 0.0) || self.sides[side].outer.is_some() {
            return false;
        }
        let samples = [0.5, 0.7, 0.82, 0.9, 0.96].map(|share| lerp(start, end, share));
        samples.into_iter().any(|at| {
            let course = self.course_to(site, side, at[1]);
            -course.side.view(course.frame, at)[0] > course.outset + 1.0
        })
    }

    /// Whether the label at a port would lie on one that is fixed by hand.
    fn covers_fixed(&self, site: usize, side: usize, port: f64) -> bool {
        let occupancy = self.pictures[self.sites[site].panel].occupancy;
        if !occupancy.has_fixed() {
            return false;
        }
        let course = self.course_to(site, side, port);
        let label = &self.labels[self.sites[site].label];
        let block = self.context.block(label.id, course.side);
        let rows = if self.sides[side].staggered { 2.0 } else { 1.0 };
        let depth =
            rows * (self.context.reach(block, course.side)[0] + self.context.style.spacing.pad.0);
        let corners = [
            [-course.outset, port - label.half[side]],
            [-course.outset - depth, port + label.half[side]],
        ];
        occupancy.meets_fixed(
            &Rect::around(corners.map(|corner| course.side.unview(course.frame, corner))).into(),
        )
    }

    /// A quick estimate of a leader's cost, to choose among spots.
    pub fn estimator(&self, site: usize, side: usize, port: f64) -> impl Fn(&Spot) -> f64 {
        let course = self.course(site, side);
        let weights = self.context.style.cost;
        move |spot| {
            let [depth, along] = course.side.view(course.frame, spot.at);
            let jog = (along - port).abs();
            let bent = weights.bends.0
                + (1.0 + DISPLACEMENT) * jog
                + if jog < SHORTEST_JOG { SHORT_JOG } else { 0.0 };
            spot.penalty + weights.length.0 * depth + if jog <= spot.slack { 0.0 } else { bent }
        }
    }

    fn crossing_cost(&self) -> f64 {
        match (self.may_cross, self.context.method.on_contour) {
            (false, _) => NEEDLESS_CROSSING,
            (true, false) => FORCED_CROSSING,
            (true, true) => CROSSING_BESIDE_CONTOURS,
        }
    }

    /// For leaders of one panel and different labels.
    pub fn pair_cost(&self, a: &PricedLeader, b: &PricedLeader) -> PairCost {
        let style = self.context.style;
        let room = style.spacing.leaders.0.max(MERGING_GAP);
        let clearance = style.spacing.clearance.0;
        let mut cost = 0.0;
        let mut merged = 0.0;
        let mut near = false;
        for p in pieces(&a.route.path) {
            let around = Rect::around(p).grown(room);
            for q in pieces(&b.route.path).filter(|&q| around.meets(Rect::around(q))) {
                near = true;
                let (run, apart) = alongside(p, q, room);
                cost += RUNNING_CLOSE * run * (1.0 - apart / room).powi(2);
                if run > 0.0 {
                    merged += alongside(p, q, MERGING_GAP).0;
                }
            }
        }
        let mut crossed =
            a.route.swaps_with(&b.route) || (near && a.route.contact(&b.route).is_some());
        for (leader, other) in [(a, b), (b, a)] {
            let passing = Clearance::of_passing(&leader.route.path, other.mark, clearance.max(1.0));
            cost += style.cost.clearance.0 * passing;
            crossed |= passing >= 1.0 && other.mark[0] != other.mark[1];
            // In the track, one leader may enter where the other leaves.
            if let (Some((side, enter, _)), Some((other_side, _, leave))) =
                (leader.route.track, other.route.track)
                && crossed
                && side == other_side
                && (enter - leave).abs() < 2.5
            {
                cost += RUNNING_MERGED * MERGING_LENGTH;
            }
        }
        cost += RUNNING_MERGED * (merged - 2.0 * MERGING_GAP).max(0.0)
            + if crossed { self.crossing_cost() } else { 0.0 };
        PairCost {
            cost: cost as f32,
            crossed,
            merged: merged > MERGING_LENGTH,
        }
    }
}
