//! A label, or a group under its heading, at one port of the outline, and what it costs alone and beside another.

use std::cell::{Cell, OnceCell};

use super::outline::Outline;
use crate::geometry::{
    Point, Rect, Vec2, distance, distance_to_segment, passes, path_bends, path_length, pieces,
    segment_distance,
};
use crate::layout::context::Context;
use crate::layout::cost;
use crate::layout::merging::{MERGING_GAP, read_as_one};
use crate::layout::sheet::Align;
use crate::layout::sides::Picture;
use crate::sites::Spot;
use crate::solve::route::Path;
use crate::solve::{LeaderKind, Side};

/// A box that does not fit at its port moves out in steps of this many px.
const PUSH_STEP: f64 = 3.0;
/// It takes at most so many of those steps.
const MOST_PUSHES: usize = 22;
/// Where the outline's normal is this near to upright, a lone label is centred on its port.
const UPRIGHT: f64 = 0.22;
/// Labels in a fixed order stand where the normal is at least this level.
const SIDEWAYS: f64 = 0.5;
/// Up to so many of them pay in full for a crossing.
const FEW_IN_ORDER: f64 = 10.0;
const SHORTEST_LEADER: f64 = 18.0;
/// In a larger frame leaders count as shorter, or a crossing would cost less than a long leader.
const LARGE_FRAME: f64 = 1300.0;
/// Labels would like this much space above and below, and need that much at their ends.
const AIRY: f64 = 9.0;
const END_GAP: f64 = 9.0;
/// Leaders whose labels are this near to each other should have about one slope.
const NEIGHBOURS: f64 = 48.0;

/// Labels that stand together.
pub(super) struct Unit {
    pub labels: Vec<usize>,
    /// For each leader, its label's index in `labels` and its target.
    pub targets: Vec<(usize, usize)>,
    pub heading: Option<usize>,
    pub size: [f64; 2],
    /// The cost of leaving it out.
    pub penalty: f64,
    /// The place of its first label among those that are wanted.
    pub rank: usize,
    /// For each port, how many steps its box must move out, once that is known.
    pub pushes: OnceCell<Vec<Cell<Option<u8>>>>,
    /// Where it stood in a layout that is kept, and its box at that port.
    pub kept: Option<(Position, Rect, Align)>,
    /// The place that is like its place in the picture before.
    pub earlier: Option<Point>,
}

impl Unit {
    /// One without labels yet.
    pub fn new(heading: Option<usize>, size: [f64; 2]) -> Self {
        Self {
            labels: Vec::new(),
            targets: Vec::new(),
            heading,
            size,
            penalty: 0.0,
            rank: usize::MAX,
            pushes: OnceCell::new(),
            kept: None,
            earlier: None,
        }
    }

    /// What it pays in this box for standing elsewhere than in the picture before.
    pub fn unlikeness(&self, rect: Rect) -> f64 {
        self.earlier.map_or(0.0, |earlier| {
            cost::UNLIKE * distance(earlier, rect.centre())
        })
    }
}

/// Where a unit stands.
#[derive(Clone)]
pub(super) struct Position {
    pub port: usize,
    /// Its labels' indices, from the top.
    pub rows: Vec<usize>,
    /// For each of its leaders.
    pub spots: Vec<Spot>,
}

#[derive(Clone)]
pub(super) struct Callout {
    pub position: Position,
    pub rect: Rect,
    pub align: Align,
    pub leaders: Vec<Path>,
    /// Whatever is outside these bounds does not bear on it.
    pub reach: Rect,
    pub cost: f64,
}

pub(super) struct Instance<'a> {
    pub context: &'a Context<'a>,
    pub picture: &'a Picture<'a>,
    pub outline: Outline,
    pub units: Vec<Unit>,
    /// Where labels may stand.
    pub bounds: Rect,
    pub kind: LeaderKind,
    /// Groups, a fixed order, holds and shared labels can force leaders to cross.
    pub may_cross: bool,
    /// The labels have a fixed order.
    pub is_ordered: bool,
}

/// The height of a label's row.
pub(super) fn row_height(context: &Context, label: usize) -> f64 {
    context.reach(context.block(label, Side::Left), Side::Left)[1] + context.style.spacing.labels.0
}

/// How far apart two boxes are along an axis. It is negative where they overlap along it.
fn apart(a: Rect, b: Rect, axis: usize) -> f64 {
    (a.min[axis] - b.max[axis]).max(b.min[axis] - a.max[axis])
}

impl Instance<'_> {
    /// The box of a unit at a port, if it fits there.
    pub fn boxed(&self, unit: &Unit, port: usize) -> Option<(Rect, Align)> {
        let is_clear = |rect: Rect| !self.picture.occupancy.meets_fixed(&rect.into());
        if let Some(&(_, rect, align)) = unit
            .kept
            .as_ref()
            .filter(|kept| kept.0.port == port && is_clear(kept.1))
        {
            return Some((rect, align));
        }
        // An order reads down the sides, and not along the top and the bottom.
        if self.is_ordered && self.outline.ports[port].normal[0].abs() < SIDEWAYS {
            return None;
        }
        let known = &unit
            .pushes
            .get_or_init(|| vec![Cell::new(None); self.outline.ports.len()])[port];
        let port = self.outline.ports[port];
        let [width, height] = unit.size;
        let pad = self.context.style.spacing.pad.0;
        let (offset, align, outward) = match port.normal {
            [x, y] if x.abs() < UPRIGHT && unit.labels.len() == 1 && unit.heading.is_none() => {
                ([0.0, height.copysign(y) / 2.0], Align::Middle, port.normal)
            }
            [x, y] => {
                let outward = if unit.labels.len() > 1 {
                    [x.signum(), 0.0]
                } else {
                    port.normal
                };
                let rise = 0.3 * y * height.min(20.0);
                (
                    [(width / 2.0 + pad / 2.0).copysign(x), rise],
                    if x > 0.0 { Align::Start } else { Align::End },
                    outward,
                )
            }
        };
        let at = |step: usize| {
            Rect::centred(
                (Vec2(port.at) + offset + Vec2(outward) * PUSH_STEP * step as f64).xy(),
                unit.size,
            )
        };
        let most = MOST_PUSHES * unit.labels.len().min(4);
        let steps = known.get().map_or_else(
            || {
                (0..most)
                    .find(|&step| self.outline.is_free(at(step)) && is_clear(at(step)))
                    .unwrap_or(most)
            },
            usize::from,
        );
        known.set(Some(steps as u8));
        (steps < most && self.bounds.encloses(at(steps))).then(|| (at(steps), align))
    }

    /// The middle of each row, from the top.
    pub fn levels<'u>(
        &'u self,
        unit: &'u Unit,
        rect: Rect,
        rows: &'u [usize],
    ) -> impl Iterator<Item = (usize, f64)> + 'u {
        let mut y = rect.max[1]
            - rows
                .iter()
                .map(|&row| row_height(self.context, unit.labels[row]))
                .sum::<f64>();
        rows.iter().map(move |&row| {
            let height = row_height(self.context, unit.labels[row]);
            y += height;
            (row, y - height / 2.0)
        })
    }

    /// Where a leader meets the row at this level.
    pub fn end(&self, rect: Rect, align: Align, level: f64, port: usize) -> Point {
        let pad = self.context.style.spacing.pad.0.min(6.0);
        match align {
            Align::Start => [rect.min[0] - pad, level],
            Align::End => [rect.max[0] + pad, level],
            Align::Middle => [
                rect.centre()[0],
                if self.outline.ports[port].normal[1] < 0.0 {
                    rect.max[1] + 0.5
                } else {
                    rect.min[1] - 0.5
                },
            ],
        }
    }

    /// A leader arrives square to its label, unless it is straight.
    fn route(&self, spot: Spot, end: Point, align: Align) -> Path {
        let along = usize::from(align == Align::Middle);
        let mut start = spot.at;
        let across = 1 - along;
        if (end[across] - start[across]).abs() <= spot.slack {
            start[across] = end[across];
        }
        let run = end[along] - start[along];
        let rise = end[across] - start[across];
        let at = |ahead: f64, aside: f64| {
            if along == 0 {
                [start[0] + ahead, start[1] + aside]
            } else {
                [start[0] + aside, start[1] + ahead]
            }
        };
        match self.kind {
            _ if rise == 0.0 => Path::new(start, &[end]),
            LeaderKind::S => Path::new(start, &[end]),
            LeaderKind::Po => Path::new(start, &[at(0.0, rise), end]),
            LeaderKind::Do if rise.abs() <= run.abs() => {
                Path::new(start, &[at(rise.abs().copysign(run), rise), end])
            }
            LeaderKind::Do | LeaderKind::Pd => {
                Path::new(start, &[at(0.0, rise - run.abs().copysign(rise)), end])
            }
            LeaderKind::Opo => Path::new(start, &[at(0.8 * run, 0.0), at(0.8 * run, rise), end]),
        }
    }

    /// What a label pays for standing where it is not held, or at a side that was not asked for.
    pub fn astray(&self, label: usize, port: usize, align: Align, centre: Point) -> f64 {
        let normal = self.outline.ports[port].normal;
        let faces = |side: Side| match side {
            Side::Left => align == Align::End,
            Side::Right => align == Align::Start,
            Side::Top => normal[1] < -0.6,
            Side::Bottom => normal[1] > 0.6,
        };
        let Some(hold) = self.context.labels[label].hold else {
            let is_allowed = self
                .context
                .asked_sides
                .as_ref()
                .is_none_or(|sides| sides.iter().any(|&side| faces(side)));
            return if is_allowed { 0.0 } else { f64::INFINITY };
        };
        let at = centre[hold.side.axis()];
        let [low, high] = hold
            .range
            .map(|share| share * self.picture.frame[hold.side.axis()]);
        let off = if hold.range == [0.0, 1.0] {
            0.0
        } else {
            (low - at).max(at - high).max(0.0)
        };
        if faces(hold.side) {
            cost::OFF_HOLD * off
        } else {
            f64::INFINITY
        }
    }

    pub fn callout(&self, unit: &Unit, position: Position) -> Option<Callout> {
        let (rect, align) = self.boxed(unit, position.port)?;
        let weights = self.context.style.cost;
        let mut leaders = vec![Path::new([0.0; 2], &[]); unit.targets.len()];
        let mut sum = 0.0;
        let shrink = (LARGE_FRAME / self.picture.frame[0].max(self.picture.frame[1])).min(1.0);
        let shortest = SHORTEST_LEADER * self.context.zoom;
        sum += unit.unlikeness(rect);
        if let Some((kept, earlier, _)) = &unit.kept {
            sum += if rect == *earlier && position.rows == kept.rows {
                0.0
            } else {
                cost::MOVED * unit.labels.len() as f64
            };
            sum += if position.spots == kept.spots {
                0.0
            } else {
                cost::SITE_MOVED
            };
        }
        for (row, level) in self.levels(unit, rect, &position.rows) {
            sum += self.astray(
                unit.labels[row],
                position.port,
                align,
                [rect.centre()[0], level],
            );
            let end = self.end(rect, align, level, position.port);
            for (leader, &(_, target)) in unit
                .targets
                .iter()
                .enumerate()
                .filter(|(_, targeted)| targeted.0 == row)
            {
                let spot = position.spots[leader];
                let normal = self.outline.ports[position.port].normal;
                let path = self.route(spot, end, align);
                let length = shrink * path_length(&path);
                let straight = distance(path[0], end).max(1e-9);
                if straight < shortest / 2.0
                    || pieces(&path).any(|piece| rect.grown(0.2).clip(piece).is_some())
                {
                    return None;
                }
                let toward = ((Vec2(end) - path[0]) / straight).xy();
                // A leader should leave the drawing squarely, and meet the end of its label not too steeply.
                let slant = 1.0 - toward[0] * normal[0] - toward[1] * normal[1];
                let tilt = toward[usize::from(align != Align::Middle)].abs();
                let shortest_piece = pieces(&path)
                    .map(|[a, b]| distance(a, b))
                    .fold(f64::INFINITY, f64::min);
                sum += 0.5 * spot.penalty
                    + weights.length.0 * length * (1.0 + length / cost::LONG_CONTOUR)
                    + weights.bends.0
                        * (path_bends(&path) as f64 * 0.4 + f64::from(shortest_piece < 5.0))
                    + cost::SLANT * slant
                    + cost::TILT
                        * ((tilt * tilt).powi(2)
                            + 0.25 * tilt
                            + 0.15 * f64::from(tilt > 0.0)
                            + 0.6 * f64::from(align == Align::Middle))
                    + 4.0 * (shortest - straight).max(0.0)
                    + self
                        .picture
                        .leader_cost(&path, &self.picture.targets[target]);
                leaders[leader] = path;
            }
        }
        for (a, b) in (0..leaders.len())
            .flat_map(|a| (0..a).map(move |b| (a, b)))
            .filter(|&(a, b)| unit.targets[a].0 != unit.targets[b].0)
        {
            sum += self.between_leaders(&leaders[a], &leaders[b]).0;
        }
        let reach = leaders
            .iter()
            .fold(rect, |all, path| {
                all.join(Rect::around(path.iter().copied()))
            })
            .grown(AIRY);
        sum.is_finite().then_some(Callout {
            position,
            rect,
            align,
            leaders,
            reach,
            cost: sum,
        })
    }

    /// The cost of a crossing that may be forced. In a long order each leader crosses many, and
    /// all of those together must cost less than a fault.
    pub fn crossing_cost(&self) -> f64 {
        let many = if self.is_ordered {
            self.units.len() as f64 / FEW_IN_ORDER
        } else {
            1.0
        };
        cost::FORCED_CROSSING / many.max(1.0)
    }

    /// The cost of two leaders together, and whether they cross where they must not.
    fn between_leaders(&self, a: &Path, b: &Path) -> (f64, bool) {
        let spacing = &self.context.style.spacing;
        let mut sum = 0.0;
        let room = spacing.leaders.0.max(2.0);
        let clearance = spacing.clearance.0.max(2.5);
        let mut nearest = f64::INFINITY;
        let reach = room.max(clearance);
        for p in pieces(a) {
            let around = Rect::around(p).grown(reach);
            nearest = pieces(b)
                .filter(|&q| around.meets(Rect::around(q)) && !passes(p, q, reach))
                .map(|q| segment_distance(p, q))
                .fold(nearest, f64::min);
        }
        if nearest < reach {
            let apart = distance(a[0], b[0]);
            for (path, other) in [(a, b), (b, a)] {
                let passing = pieces(path)
                    .map(|[from, to]| distance_to_segment(other[0], from, to))
                    .fold(f64::INFINITY, f64::min);
                let shortfall = (1.0 - passing / clearance).max(0.0);
                sum += 0.5 * self.context.style.cost.clearance.0 * shortfall * shortfall;
                sum += if passing < 2.3 && passing < apart - 0.1 {
                    cost::THROUGH_A_DOT
                } else {
                    0.0
                };
            }
            // Leaders that start close together should part at once.
            let ahead = |path: &Path| {
                crate::geometry::lerp(
                    path[0],
                    path[1],
                    (16.0 / distance(path[0], path[1]).max(16.0)).min(1.0),
                )
            };
            let parted = |path: &Path, other: &Path| {
                pieces(other)
                    .map(|[from, to]| distance_to_segment(ahead(path), from, to))
                    .fold(f64::INFINITY, f64::min)
            };
            sum += cost::THROUGH_A_DOT * (1.0 - parted(a, b).min(parted(b, a)) / 2.5).max(0.0);
            sum += cost::ALONGSIDE * (1.0 - nearest / room).max(0.0).powi(2);
            // In small type leaders stand closer than those costs alone would keep apart.
            if self.context.zoom < 1.0 && nearest < MERGING_GAP && read_as_one(a, b) {
                sum += cost::MERGED;
            }
        }
        let ends = distance(a[a.len() - 1], b[b.len() - 1]);
        let last = |path: &Path| path[path.len() - 1];
        if ends < NEIGHBOURS && self.kind == LeaderKind::S {
            let toward =
                |path: &Path| ((Vec2(last(path)) - path[0]) / distance(path[0], last(path))).xy();
            sum += cost::UNSTEADY
                * distance(toward(a), toward(b)).min(1.0).powi(2)
                * (1.0 - ends / NEIGHBOURS);
        }
        match nearest < 0.3 {
            true if self.may_cross => (sum + self.crossing_cost(), false),
            true => (sum + cost::FAULT, true),
            false => (sum, false),
        }
    }

    /// How far apart two boxes are up and down, unless they are clear of each other sideways.
    pub fn gap(&self, a: Rect, b: Rect) -> Option<f64> {
        (apart(a, b, 0) < END_GAP * self.context.zoom).then(|| apart(a, b, 1))
    }

    /// The cost of two callouts together, and whether they may not both stand.
    pub fn between(
        &self,
        (first, a): (&Unit, &Callout),
        (second, b): (&Unit, &Callout),
    ) -> (f64, bool) {
        let mut sum = 0.0;
        let mut is_fault = false;
        let order = |unit: &Unit| self.context.labels[unit.labels[0]].order;
        if self.may_cross
            && let (Some(first_order), Some(other)) = (order(first), order(second))
        {
            let is_left =
                |callout: &Callout| self.outline.ports[callout.position.port].normal[0] < 0.0;
            if is_left(a) == is_left(b)
                && first_order != other
                && (first_order < other) != (a.rect.centre()[1] < b.rect.centre()[1])
            {
                sum = cost::FAULT;
                is_fault = true;
            }
        }
        if !a.reach.meets(b.reach) {
            return (sum, is_fault);
        }
        match self.gap(a.rect, b.rect) {
            Some(gap) if gap < 0.0 => {
                sum += cost::FAULT * (1.0 - gap / 30.0);
                is_fault = true;
            }
            Some(gap) if gap < AIRY => sum += cost::CROWDED * (1.0 - gap / AIRY).powi(2),
            // Two names in one line read as one, unless they are clearly apart.
            None if apart(a.rect, b.rect, 1) < -0.5 * a.rect.size()[1].min(b.rect.size()[1]) => {
                sum += cost::IN_ONE_LINE
                    * (1.0 - (apart(a.rect, b.rect, 0) - END_GAP * self.context.zoom) / AIRY)
                        .max(0.0);
            }
            _ => {}
        }
        for (callout, other) in [(a, b), (b, a)] {
            if callout
                .leaders
                .iter()
                .flat_map(|path| pieces(path))
                .any(|piece| other.rect.grown(1.0).clip(piece).is_some())
            {
                sum += cost::FAULT;
                is_fault = true;
            }
        }
        for (path, other) in a
            .leaders
            .iter()
            .flat_map(|path| b.leaders.iter().map(move |other| (path, other)))
        {
            let (cost, crosses) = self.between_leaders(path, other);
            sum += cost;
            is_fault = is_fault || crosses;
        }
        (sum, is_fault)
    }
}
