//! Ports and sites for all callouts of one picture.
//!
//! The shortest assignment to evenly spaced ports has no crossings where leaders are straight. Annealing then improves
//! it under the criteria of Niedermann, Nöllenburg and Rutter 2017. No guarantee; a move costs O(n).

use super::callout::{Callout, Instance, Position, Unit};
use crate::geometry::{Point, Rect, distance};
use crate::layout::cost;
use crate::random::Random;
use crate::sites::Spot;
use crate::solve::matching::{Matching, Matrix};

/// Moves for each unit.
const MOVES: usize = 750;
/// Moves for each unit that is at fault, in a round of repair.
const REPAIR_MOVES: usize = 500;
/// Past this many units a move takes long, so there are fewer in all.
pub(super) const MANY: usize = 100;
/// The first temperature.
const HOTTEST: f64 = 30.0;
/// The last temperature.
const COLDEST: f64 = 0.4;
const REPAIRS: usize = 6;
/// How often all are spaced anew, and the share of units without a place past which that is in vain.
const RESPACINGS: usize = 3;
const OVERFULL: f64 = 0.2;
/// Up to so many units without a place try every port.
const MOST_SQUEEZED_IN: usize = 5;
const MOST_PUSHED: usize = 10;
/// The widths of slots that are tried for many units, from the mean at 0 to the widest at 1.
const ROOMY: [f64; 3] = [1.0, 0.6, 0.3];
/// The cost of a port that a unit cannot take, in the first assignment.
const UNFIT: f64 = 1e5;
const NO_PORT: u32 = 1 << 30;

type Change = Vec<(usize, Position)>;

#[derive(Clone)]
pub(super) struct ContourSearch<'a> {
    instance: &'a Instance<'a>,
    pub callouts: Vec<Option<Callout>>,
    /// By pairs of units: their cost together, and whether that is a fault.
    pairs: Vec<(f32, bool)>,
    /// For each unit that is placed, its port and its reach, which the search looks at most.
    ports: Vec<u32>,
    reaches: Vec<Rect>,
    /// The units, the most important first.
    by_importance: Vec<usize>,
    /// The share of its usual moves that it makes.
    effort: f64,
    /// How often it has annealed.
    annealings: u64,
    /// The numbers of the present move.
    random: Random,
}

impl<'a> ContourSearch<'a> {
    pub fn run(instance: &'a Instance<'a>, effort: f64) -> Self {
        let units = &instance.units;
        let count = units.len();
        let mut by_importance: Vec<usize> = (0..count).collect();
        by_importance.sort_by(|&a, &b| units[b].penalty.total_cmp(&units[a].penalty));
        // A move costs as much as the leaders of its unit, times all the others.
        let leaders: usize = units.iter().map(|unit| unit.targets.len()).sum();
        let rows: usize = units.iter().map(|unit| unit.labels.len()).sum();
        let mut search = Self {
            instance,
            callouts: vec![None; count],
            pairs: vec![(0.0, false); count * count],
            ports: vec![NO_PORT; count],
            reaches: vec![Rect::EMPTY; count],
            by_importance,
            effort: effort / (leaders / rows.max(1)).pow(2).max(1) as f64,
            annealings: 0,
            random: Random::new(0),
        };
        if count == 0 || instance.outline.ports.is_empty() {
            return search;
        }

        // A first labeling, or the one that is kept, is annealed.
        let all: Vec<usize> = (0..count).collect();
        if search.is_kept() {
            let changed = search.resume();
            let moves = ((MOVES * changed.len()) as f64 * search.effort) as usize;
            search.anneal(&changed, moves.min(search.moves()), HOTTEST);
        } else {
            search.assign();
            let hottest = if instance.may_cross {
                (instance.crossing_cost() / 2.0).max(HOTTEST)
            } else {
                HOTTEST
            };
            search.anneal(&all, search.moves(), hottest);
        }
        let is_sound = search.repair(REPAIRS);

        // Where that was not enough, or other leaders are in the way, all are spaced anew.
        let is_beside_a_column = instance.context.between;
        let respacings = if instance.context.is_in_haste() {
            1
        } else {
            RESPACINGS
        };
        for round in 0..respacings {
            let left_out = search
                .callouts
                .iter()
                .filter(|callout| callout.is_none())
                .count();
            let is_fresh = round == 0 && !search.is_kept();
            let is_due = left_out > 0
                || (is_fresh && (is_beside_a_column || (!is_sound && !instance.is_ordered)));
            if !is_due || left_out as f64 > OVERFULL * count.max(20) as f64 {
                break;
            }
            let Some(mut respaced) = search.respaced() else {
                break;
            };
            respaced.anneal(&all, search.moves() / 4, HOTTEST);
            respaced.repair(REPAIRS / 3);
            search.annealings = respaced.annealings;
            if respaced.total() < search.total() {
                search = respaced;
            }
        }
        search
    }

    fn is_kept(&self) -> bool {
        self.instance.units.iter().any(|unit| unit.kept.is_some())
    }

    /// How many times more units there are than get all of their moves.
    fn crowd(&self) -> f64 {
        (self.callouts.len() as f64 / MANY as f64).max(1.0)
    }

    fn moves(&self) -> usize {
        let moves = (MOVES * self.callouts.len().max(12)) as f64;
        (moves * self.effort / (self.crowd() * self.crowd())) as usize
    }

    /// The cost of what is placed. Leaving a unit out is worse than any place for it.
    fn total(&self) -> f64 {
        let each = self.callouts.iter().zip(&self.instance.units);
        let alone: f64 = each
            .map(|(callout, unit)| {
                callout
                    .as_ref()
                    .map_or(4.0 * unit.penalty, |callout| callout.cost)
            })
            .sum();
        alone + self.pairs.iter().map(|pair| f64::from(pair.0)).sum::<f64>() / 2.0
    }

    /// Anneals what is at fault, and then leaves out the lesser unit of each fault that stays.
    /// Tells whether there was none.
    fn repair(&mut self, rounds: usize) -> bool {
        let count = self.callouts.len();
        let all: Vec<usize> = (0..count).collect();
        let by_importance = self.by_importance.clone();
        for round in 1..=rounds {
            for &unit in by_importance.iter() {
                self.admit(unit);
            }
            let faulty = self.faulty();
            if faulty.is_empty() || faulty.len() > 12 + count / 3 {
                break;
            }
            let moves = (REPAIR_MOVES * faulty.len()) as f64 * self.effort / self.crowd();
            self.anneal(&faulty, moves as usize, 120.0 * round as f64);
            self.anneal(
                &all,
                self.moves() / if self.is_kept() { 16 } else { 8 },
                HOTTEST / 2.0,
            );
        }
        let is_sound = self.faulty().is_empty();
        for &unit in by_importance.iter().rev() {
            if self.row(unit).iter().any(|pair| pair.1) {
                self.remove(unit);
            }
        }
        for &unit in by_importance.iter() {
            self.admit(unit);
        }
        let left_out: Vec<usize> = by_importance
            .into_iter()
            .filter(|&unit| self.callouts[unit].is_none())
            .collect();
        if left_out.len() <= MOST_SQUEEZED_IN {
            for &unit in left_out.iter() {
                self.squeeze_in(unit);
            }
        }
        is_sound && left_out.is_empty()
    }

    /// Gives a unit the nearest port at which its neighbours can make room without a fault.
    fn squeeze_in(&mut self, unit: usize) {
        let instance = self.instance;
        let site = instance.picture.targets[instance.units[unit].targets[0].1].spots[0].at;
        let ports = &instance.outline.ports;
        let mut tried: Vec<usize> = (0..ports.len()).step_by(4).collect();
        tried.sort_by(|&a, &b| distance(site, ports[a].at).total_cmp(&distance(site, ports[b].at)));
        for port in tried {
            let change = self.pushing(unit, self.fresh(&instance.units[unit], port));
            if self.is_sound(&change) {
                return self.attempt(change, f64::INFINITY);
            }
        }
    }

    /// Whether a change would bring no fault.
    fn is_sound(&self, change: &Change) -> bool {
        let Instance { units, .. } = self.instance;
        let callout = |(unit, position): &(usize, Position)| {
            Some((
                &units[*unit],
                self.instance.callout(&units[*unit], position.clone())?,
            ))
        };
        let Some(moved) = change.iter().map(callout).collect::<Option<Vec<_>>>() else {
            return false;
        };
        let stays = |other: &usize| change.iter().all(|(unit, _)| unit != other);
        let others = (0..units.len())
            .filter(stays)
            .filter_map(|other| Some((&units[other], self.callouts[other].as_ref()?)));
        moved.iter().enumerate().all(|(index, (unit, callout))| {
            let mut rivals = moved[..index]
                .iter()
                .map(|(unit, callout)| (*unit, callout))
                .chain(others.clone());
            rivals.all(|rival| !self.instance.between((unit, callout), rival).1)
        })
    }

    /// With new ports for all units at once. Those that are left out come in near their sites.
    fn respaced(&self) -> Option<Self> {
        let instance = self.instance;
        let wish = |(index, (callout, unit)): (usize, (&Option<Callout>, &Unit))| {
            let position = match callout {
                Some(callout) => callout.position.clone(),
                None if instance.is_ordered => self.fresh(unit, self.port_in_order(unit)?),
                None => self.fresh(unit, self.nearest_port(unit)?),
            };
            Some((index, position))
        };
        let wishes = self
            .callouts
            .iter()
            .zip(&instance.units)
            .enumerate()
            .filter_map(wish)
            .collect();
        let change = instance.respaced(wishes)?;
        let mut search = self.clone();
        search.attempt(change, f64::INFINITY);
        Some(search)
    }

    /// The port next to a unit's neighbour in the order, at the side that is further from its
    /// site. A leader to the nearer side may run along it, and through its labels.
    fn port_in_order(&self, unit: &Unit) -> Option<usize> {
        let Instance {
            context,
            outline,
            picture,
            units,
            ..
        } = self.instance;
        let order = |unit: &Unit| context.labels[unit.labels[0]].order.unwrap_or(0) as isize;
        let goes_left = picture.targets[unit.targets[0].1].spots[0].at[0] > picture.frame[0] / 2.0;
        let placed = units
            .iter()
            .zip(&self.callouts)
            .filter_map(|(other, callout)| Some((other, callout.as_ref()?.position.port)));
        let at_that_side =
            placed.filter(|&(_, port)| (outline.ports[port].normal[0] < 0.0) == goes_left);
        let (neighbour, port) =
            at_that_side.min_by_key(|(other, _)| order(other).abs_diff(order(unit)))?;
        // Ports run clockwise, which is up the left side.
        let is_after = order(unit) > order(neighbour);
        Some(outline.step(port, if is_after == goes_left { -1 } else { 1 }))
    }

    /// The port with room for a unit that its leader is shortest to.
    fn nearest_port(&self, unit: &Unit) -> Option<usize> {
        let ports = &self.instance.outline.ports;
        let length = |port: usize| self.best_spot(unit.targets[0].1, ports[port].at).0;
        let open = (0..ports.len())
            .step_by(3)
            .filter(|&port| self.instance.boxed(unit, port).is_some());
        open.min_by(|&a, &b| length(a).total_cmp(&length(b)))
    }

    fn row(&self, unit: usize) -> &[(f32, bool)] {
        &self.pairs[unit * self.callouts.len()..][..self.callouts.len()]
    }

    fn faulty(&self) -> Vec<usize> {
        (0..self.callouts.len())
            .filter(|&unit| self.row(unit).iter().any(|pair| pair.1))
            .collect()
    }

    fn remove(&mut self, unit: usize) {
        let count = self.callouts.len();
        self.callouts[unit] = None;
        self.ports[unit] = NO_PORT;
        self.reaches[unit] = Rect::EMPTY;
        for other in 0..count {
            (
                self.pairs[unit * count + other],
                self.pairs[other * count + unit],
            ) = Default::default()
        }
    }

    /// The spot of a target that suits a leader to `end` best.
    fn best_spot(&self, target: usize, end: Point) -> (f64, Spot) {
        let spots = &self.instance.picture.targets[target].spots;
        let costed = spots
            .iter()
            .map(|spot| (0.5 * spot.penalty + distance(spot.at, end), *spot));
        costed
            .min_by(|a, b| a.0.total_cmp(&b.0))
            .unwrap_or((0.0, Spot::point(end, 0.0)))
    }

    /// A unit at a port, with the spots that suit it and its rows in their order.
    fn fresh(&self, unit: &Unit, port: usize) -> Position {
        let end = self.instance.outline.ports[port].at;
        let labels = self.instance.context.labels;
        let spots: Vec<Spot> = unit
            .targets
            .iter()
            .map(|&(_, target)| self.best_spot(target, end).1)
            .collect();
        let level = |row: usize| {
            unit.targets
                .iter()
                .position(|entry| entry.0 == row)
                .map_or(0.0, |leader| spots[leader].at[1])
        };
        let mut rows: Vec<usize> = (0..unit.labels.len()).collect();
        rows.sort_by(|&a, &b| {
            labels[unit.labels[a]]
                .order
                .cmp(&labels[unit.labels[b]].order)
                .then(level(a).total_cmp(&level(b)))
        });
        Position { port, rows, spots }
    }

    /// Puts each unit where it stood. Gives those that are new, or cannot stay as they were.
    fn resume(&mut self) -> Vec<usize> {
        let units = &self.instance.units;
        for (unit, (position, ..)) in units
            .iter()
            .enumerate()
            .filter_map(|(unit, member)| Some((unit, member.kept.as_ref()?)))
        {
            self.attempt(vec![(unit, position.clone())], f64::MAX);
        }
        let has_changed = |&unit: &usize| {
            let stands = self.callouts[unit].as_ref().zip(units[unit].kept.as_ref());
            stands.is_none_or(|(callout, kept)| {
                callout.rect != kept.1 || callout.cost >= cost::ACROSS_FIXED
            })
        };
        let changed: Vec<usize> = (0..units.len()).filter(has_changed).collect();
        for &unit in changed.iter() {
            self.admit(unit);
        }
        changed
    }

    /// Where slots are short, the most important units get them.
    fn assign(&mut self) {
        let instance = self.instance;
        let units = &self.instance.units;
        // Among many, a run of wide labels cannot be pushed apart, so each slot has room for one if there are enough.
        let shares = if units.len() > MANY { &ROOMY[..] } else { &[] };
        let roomy = shares
            .iter()
            .map(|&share| slots(instance, share))
            .find(|run| run.len() >= units.len());
        let slots = roomy.unwrap_or_else(|| slots(instance, 0.0));
        let mut chosen = self.by_importance.clone();
        chosen.sort_by(|&a, &b| {
            let by_penalty = units[b].penalty.total_cmp(&units[a].penalty);
            by_penalty.then(units[a].rank.cmp(&units[b].rank))
        });
        chosen.truncate(slots.len());
        chosen.sort_unstable();
        let cost = |row: usize, slot: usize| {
            let unit = &units[chosen[row]];
            let port = slots[slot];
            let Some((rect, align)) = instance.boxed(unit, port) else {
                return UNFIT;
            };
            let end = instance.end(rect, align, rect.centre()[1], port);
            let length: f64 = unit
                .targets
                .iter()
                .map(|&(_, target)| self.best_spot(target, end).0)
                .sum();
            (length
                + unit.unlikeness(rect)
                + unit
                    .labels
                    .iter()
                    .map(|&label| instance.astray(label, port, align, rect.centre()))
                    .sum::<f64>())
            .min(UNFIT)
        };
        let count = chosen.len();
        let Ok(matching) = Matching::cheapest(&Matrix::new(count, slots.len(), cost), count) else {
            return;
        };
        let mut ports: Vec<usize> = matching
            .column_of
            .into_iter()
            .map(|slot| slots[slot])
            .collect();
        self.put_in_order(&chosen, &mut ports);
        for (unit, port) in chosen.into_iter().zip(ports) {
            self.attempt(vec![(unit, self.fresh(&units[unit], port))], f64::INFINITY);
        }
    }

    /// Has the `units` that have a fixed order trade their `ports`, so that each side reads in it.
    fn put_in_order(&self, units: &[usize], ports: &mut [usize]) {
        let Instance {
            context, outline, ..
        } = self.instance;
        let order = |row: usize| context.labels[self.instance.units[units[row]].labels[0]].order;
        for is_left in [true, false] {
            let is_here = |&row: &usize| {
                order(row).is_some() && (outline.ports[ports[row]].normal[0] < 0.0) == is_left
            };
            let mut rows: Vec<usize> = (0..units.len()).filter(is_here).collect();
            let mut taken: Vec<usize> = rows.iter().map(|&row| ports[row]).collect();
            rows.sort_by_key(|&row| order(row));
            taken.sort_by(|&a, &b| outline.ports[a].at[1].total_cmp(&outline.ports[b].at[1]));
            for (row, port) in rows.into_iter().zip(taken) {
                ports[row] = port;
            }
        }
    }

    /// Gives a unit that is left out the cheapest port at which it is no fault, if there is one.
    fn admit(&mut self, unit: usize) {
        if self.callouts[unit].is_some() {
            return;
        }
        let instance = self.instance;
        let subject = &self.instance.units[unit];
        let placed = || {
            self.callouts
                .iter()
                .zip(&instance.units)
                .filter_map(|(callout, unit)| Some((unit, callout.as_ref()?)))
        };
        let is_vacant = |&port: &usize| {
            instance.boxed(subject, port).is_some_and(|(rect, _)| {
                placed()
                    .all(|(_, other)| instance.gap(rect, other.rect).is_none_or(|gap| gap >= 0.0))
            })
        };
        let costed = (0..instance.outline.ports.len())
            .step_by(2)
            .filter(is_vacant)
            .filter_map(|port| {
                let callout = instance.callout(subject, self.fresh(subject, port))?;
                let cost = placed().try_fold(callout.cost, |sum, other| {
                    match instance.between((subject, &callout), other) {
                        (_, true) => None,
                        (cost, false) => Some(sum + cost),
                    }
                });
                Some((cost?, callout.position))
            });
        if let Some((_, position)) = costed.min_by(|a, b| a.0.total_cmp(&b.0)) {
            self.attempt(vec![(unit, position)], f64::INFINITY);
        }
    }

    /// Each move has random numbers of its own, so one that ends otherwise does not alter all that follow.
    fn anneal(&mut self, units: &[usize], moves: usize, hottest: f64) {
        self.annealings += 1;
        for step in 0..moves {
            let warmth = 1.0 - step as f64 / moves as f64;
            let unit = units[step % units.len()];
            let sweep = Random::mixed(self.annealings, (step / units.len()) as u64);
            self.random = Random::new(Random::mixed(sweep, unit as u64));
            if let Some(change) = self.propose(unit) {
                let allowance = self
                    .random
                    .allowance(COLDEST + hottest * warmth * warmth * warmth);
                self.attempt(change, allowance);
            }
        }
    }

    fn propose(&mut self, unit: usize) -> Option<Change> {
        let instance = self.instance;
        let subject = &self.instance.units[unit];
        let outline = &instance.outline;
        let kind = self.random.below(100);
        let placed = self.callouts[unit]
            .as_ref()
            .map(|callout| callout.position.clone());
        let Some(mut position) = placed.filter(|_| kind >= 6) else {
            // The nearest of some random ports.
            let site = instance.picture.targets[subject.targets[0].1].spots[0].at;
            let tries = 1 << self.random.below(6);
            let ports = (0..tries).map(|_| self.random.below(outline.ports.len()));
            let port = ports.min_by(|&a, &b| {
                distance(site, outline.ports[a].at).total_cmp(&distance(site, outline.ports[b].at))
            })?;
            return Some(self.pushing(unit, self.fresh(subject, port)));
        };
        let direction = if self.random.below(2) == 0 { 1 } else { -1 };
        match kind {
            ..30 => {
                let leader = self.random.below(subject.targets.len());
                let spots = &instance.picture.targets[subject.targets[leader].1].spots;
                let reach = if self.random.below(2) == 0 {
                    spots.len()
                } else {
                    spots.len().min(12)
                };
                position.spots[leader] = spots[self.random.below(reach)];
                Some(vec![(unit, position)])
            }
            30..42
                if position.rows.len() > 1
                    && instance.context.labels[subject.labels[0]].order.is_none() =>
            {
                let [a, b] = [0; 2].map(|_| self.random.below(position.rows.len()));
                position.rows.swap(a, b);
                Some(vec![(unit, position)])
            }
            30..52 => {
                let rival = self
                    .row(unit)
                    .iter()
                    .position(|pair| pair.1 || pair.0 > 150.0)
                    .filter(|_| self.random.below(2) == 0);
                let mut other = rival.or_else(|| self.neighbour(unit, position.port, direction))?;
                if rival.is_none() && self.random.below(3) == 0 {
                    other = self
                        .neighbour(
                            other,
                            self.callouts[other].as_ref()?.position.port,
                            direction,
                        )
                        .filter(|&next| next != unit)?;
                }
                let mut theirs = self.callouts[other].as_ref()?.position.clone();
                std::mem::swap(&mut position.port, &mut theirs.port);
                Some(vec![(unit, position), (other, theirs)])
            }
            _ => {
                let reach = [2, 4, 10, 40][self.random.below(4)];
                position.port = outline.step(
                    position.port,
                    direction * (1 + self.random.below(reach)) as isize,
                );
                let is_fresh = self.random.below(4) == 0 && subject.labels.len() == 1;
                Some(self.pushing(
                    unit,
                    if is_fresh {
                        self.fresh(subject, position.port)
                    } else {
                        position
                    },
                ))
            }
        }
    }

    /// The next unit but `unit` from a port on, in a direction.
    fn neighbour(&self, unit: usize, port: usize, direction: isize) -> Option<usize> {
        self.instance
            .outline
            .first_from(port, direction, &self.ports, unit)
    }

    /// A unit at a position, and its neighbours moved along the outline until they are clear of it.
    fn pushing(&self, unit: usize, position: Position) -> Change {
        let instance = self.instance;
        let port = position.port;
        let mut change = vec![(unit, position)];
        let Some((first, _)) = instance.boxed(&instance.units[unit], port) else {
            return change;
        };
        for direction in [1, -1] {
            let mut rect = first;
            let mut from = port;
            let mut last = port;
            while change.len() < MOST_PUSHED {
                let next = self
                    .neighbour(unit, from, direction)
                    .filter(|&next| change.iter().all(|changed| changed.0 != next));
                let Some((next, callout)) =
                    next.and_then(|next| Some((next, self.callouts[next].as_ref()?)))
                else {
                    break;
                };
                let is_clear =
                    |pushed_box: Rect| instance.gap(rect, pushed_box).is_none_or(|gap| gap >= 0.0);
                if is_clear(callout.rect) {
                    break;
                }
                let ports = (1..80).map(|steps| instance.outline.step(last, direction * steps));
                let mut boxes = ports.filter_map(|port| {
                    Some((port, instance.boxed(&instance.units[next], port)?.0))
                });
                let Some((port, pushed_box)) = boxes.find(|&(_, pushed_box)| is_clear(pushed_box))
                else {
                    break;
                };
                rect = pushed_box;
                from = instance.outline.step(callout.position.port, direction);
                last = port;
                change.push((
                    next,
                    Position {
                        port,
                        ..callout.position.clone()
                    },
                ));
            }
        }
        change
    }

    /// Makes the change if it adds no more than `allowance`.
    fn attempt(&mut self, change: Change, allowance: f64) {
        let instance = self.instance;
        let count = self.callouts.len();

        // The budget is what the moved units cost now, and the allowance.
        let mut budget = allowance;
        for (index, &(unit, _)) in change.iter().enumerate() {
            let row = self.row(unit);
            let pairs = row.iter().map(|pair| pair.0).sum::<f32>()
                - change[..index]
                    .iter()
                    .map(|earlier| row[earlier.0].0)
                    .sum::<f32>();
            budget += f64::from(pairs)
                + self.callouts[unit]
                    .as_ref()
                    .map_or(instance.units[unit].penalty, |callout| callout.cost);
        }

        // Pay for their new places.
        let mut moved: Vec<(usize, Callout)> = Vec::with_capacity(change.len());
        for (unit, position) in change {
            let Some(callout) = instance
                .callout(&instance.units[unit], position)
                .filter(|callout| callout.cost <= budget)
            else {
                return;
            };
            budget -= callout.cost;
            moved.push((unit, callout));
        }

        // Pay for their pairs, with each other and with those that stay.
        let mut found = Vec::new();
        for (index, (unit, callout)) in moved.iter().enumerate() {
            let near = (0..count)
                .filter(|&other| instance.may_cross || callout.reach.meets(self.reaches[other]));
            let kept = near.filter_map(|other| Some((other, self.callouts[other].as_ref()?)));
            let kept = kept.filter(|(other, _)| moved.iter().all(|changed| changed.0 != *other));
            for (other, theirs) in moved[..index]
                .iter()
                .map(|(other, changed)| (*other, changed))
                .chain(kept)
            {
                let (cost, is_fault) = instance.between(
                    (&instance.units[*unit], callout),
                    (&instance.units[other], theirs),
                );
                budget -= cost;
                if budget < 0.0 {
                    return;
                }
                found.push((*unit, other, (cost as f32, is_fault)));
            }
        }

        // The change is affordable, so make it.
        for (unit, callout) in moved {
            self.remove(unit);
            self.ports[unit] = callout.position.port as u32;
            self.reaches[unit] = callout.reach;
            self.callouts[unit] = Some(callout);
        }
        for (a, b, pair) in found {
            self.pairs[a * count + b] = pair;
            self.pairs[b * count + a] = pair;
        }
    }
}

/// Ports at which typical units would just clear each other. Those have the mean size, and this `share` of what the
/// widest has more.
pub(super) fn slots(instance: &Instance, share: f64) -> Vec<usize> {
    let units = &instance.units;
    let mean = |k: usize| units.iter().map(|unit| unit.size[k]).sum::<f64>() / units.len() as f64;
    let widest = units.iter().map(|unit| unit.size[0]).fold(0.0, f64::max);
    let size = [mean(0) + share * (widest - mean(0)), mean(1) + 1.0];
    let typical = Unit {
        labels: vec![0],
        ..Unit::new(None, size)
    };
    let mut slots: Vec<(usize, Rect)> = Vec::new();
    for port in 0..instance.outline.ports.len() {
        let Some((rect, _)) = instance.boxed(&typical, port) else {
            continue;
        };
        if slots
            .iter()
            .rev()
            .take(4)
            .all(|&(_, other)| instance.gap(rect, other).is_none_or(|gap| gap >= 0.0))
        {
            slots.push((port, rect));
        }
    }
    slots.into_iter().map(|(port, _)| port).collect()
}
