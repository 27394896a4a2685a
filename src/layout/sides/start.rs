//! A first labeling, in which the solvers order each side.

use std::collections::{BTreeMap, HashSet};

use super::division::Division;
use super::failure::Failure;
use super::instance::{Instance, Labeling};
use super::sharing::Sharing;
use super::spacing::snapped;
use crate::layout::cost::MERGED;
use crate::layout::occupancy::GRAZE;
use crate::sites::Spot;
use crate::solve::cost::{Candidate, Clearance, Cost};
use crate::solve::{self, Answer, LeaderKind, Method, Objective, Problem, Side, Site, Slot};

/// Ties are broken in steps of this many pixels, which the layout's two decimals keep apart.
const NUDGE: f64 = 0.02;
const MOST_NUDGES: i64 = 350;
/// The solver for any cost is cubic. Past this many labels on a side, length alone decides the first order.
const MOST_FOR_COSTS: usize = 48;
const MOST_FOR_DIAGONALS: usize = 220;
/// Crowded segments are shortened to each of these shares in turn.
const SHORTENING: [f64; 5] = [1.0, 0.7, 0.45, 0.2, 0.0];
/// Labels are cramped when they stand this many pixels from their level, on average.
const CRAMPED: f64 = 55.0;
const SOLVER_EFFORT: f64 = 0.03;

impl Instance<'_> {
    /// Unless `any_will_do`, a labeling that is cramped is refused before work is spent on it.
    pub fn start(&self, divisions: &[Division], any_will_do: bool) -> Result<Labeling, Failure> {
        let spot = self.general_position();
        let cost = |sharing: &Result<Sharing, Failure>| {
            sharing
                .as_ref()
                .map_or(f64::INFINITY, |sharing| sharing.cost)
        };
        let tried = divisions
            .iter()
            .map(|&division| self.share_out(division, &spot));
        let Sharing { rows, .. } = tried
            .min_by(|a, b| cost(a).total_cmp(&cost(b)))
            .unwrap_or(Err(Failure::NoRoom))?;
        let displaced: f64 = rows
            .iter()
            .enumerate()
            .map(|(side, (row, _))| self.displacement(side, row, &self.spacing(side, row), &spot))
            .sum();
        let free = self
            .labels
            .iter()
            .all(|label| label.order.is_none() && label.group.is_none() && label.held.is_none());
        if !any_will_do && free && displaced > CRAMPED * self.labels.len() as f64 {
            return Err(Failure::Cramped);
        }
        let mut labeling = Labeling {
            rows: Vec::new(),
            side: vec![0; self.labels.len()],
            port: vec![0.0; self.labels.len()],
            spot,
        };
        for (side, (given, span)) in rows.into_iter().enumerate() {
            let (row, ports) = self.untangled(side, &given, span, &mut labeling.spot);
            for (&label, port) in row.iter().zip(ports) {
                labeling.side[label] = side;
                labeling.port[label] = port;
            }
            labeling.rows.push(row);
        }
        if self.suits_untangling() {
            self.untangle(&mut labeling);
        }
        Ok(labeling)
    }

    /// Each site's best spot, nudged until no two share an x or a y, and none is level with a port.
    fn general_position(&self) -> Vec<Spot> {
        let mut taken = HashSet::new();
        let spot = |site: &super::instance::InstanceSite| {
            let mut spot = Spot {
                slack: 0.0,
                ..site.target.spots[0]
            };
            for axis in 0..2 {
                let wanted = (spot.at[axis] / NUDGE).round() as i64;
                let last = (self.pictures[site.panel].frame[axis] / NUDGE) as i64;
                let mut nearby =
                    (0..MOST_NUDGES).map(|k| wanted + if k % 2 == 0 { k / 2 } else { -k / 2 - 1 });
                let free = nearby.find(|&at| {
                    at > 0 && at < last && at % 50 != 25 && taken.insert((site.panel, axis, at))
                });
                spot.at[axis] = free.unwrap_or(wanted.clamp(0, last)) as f64 * NUDGE;
            }
            spot
        };
        self.sites.iter().map(spot).collect()
    }

    /// An order for a side, and its ports.
    ///
    /// The order decides the ports through the sizes of its labels, and the ports decide the order. So each rank keeps
    /// the most room that it has needed, which ends the circle.
    fn untangled(
        &self,
        side: usize,
        given: &[usize],
        span: [f64; 2],
        spots: &mut [Spot],
    ) -> (Vec<usize>, Vec<f64>) {
        let mut levels: Vec<f64> = given
            .iter()
            .map(|&label| self.level(label, side, spots))
            .collect();
        let mut best = (
            given.to_vec(),
            self.spacing_within(side, given, span)
                .spread(levels.clone()),
        );
        if given.is_empty()
            || self.suits_untangling()
            || given.iter().any(|&label| {
                self.labels[label].group.is_some() || self.labels[label].order.is_some()
            })
        {
            return best;
        }
        if let Some(clear) = self.around_obstacles(side, given, span, spots) {
            return clear;
        }

        // Ask a solver for the order at fixed ports, and move the ports to suit it, until they stay.
        levels.sort_by(f64::total_cmp);
        let mut halves: Vec<f64> = given
            .iter()
            .map(|&label| self.labels[label].half[side])
            .collect();
        for _ in 0..if self.may_cross { 1 } else { 12 } {
            let spacing = self.spacing_of(side, &best.0, span, |rank| halves[rank]);
            let mut ports = spacing.spread(levels.clone());
            let Some((row, _)) = (spacing.excess() == 0.0)
                .then(|| self.solved(side, &best.0, &ports, spots))
                .flatten()
            else {
                break;
            };
            let spacing = self.spacing_within(side, &row, span);
            if spacing.excess() > 0.0 {
                break;
            }
            let asked = ports.clone();
            ports = spacing.spread(ports);
            for (half, &label) in halves.iter_mut().zip(&row) {
                *half = half.max(self.labels[label].half[side]);
            }
            best = (row, ports);
            if best.1 == asked {
                break;
            }
        }
        best
    }

    /// Where there are obstacles, the solver gets slots all along the side, and so can take whole bundles past them.
    fn around_obstacles(
        &self,
        side: usize,
        row: &[usize],
        span: [f64; 2],
        spots: &mut [Spot],
    ) -> Option<(Vec<usize>, Vec<f64>)> {
        let exact = matches!(self.kind, LeaderKind::Po | LeaderKind::Do)
            && !self.may_cross
            && row.len() <= MOST_FOR_COSTS;
        if !exact || !self.pictures[0].occupancy.bars_leaders() {
            return None;
        }
        let half = row
            .iter()
            .map(|&label| self.labels[label].half[side])
            .fold(0.0, f64::max)
            .ceil();
        let pitch = (2.0 * half + self.sides[side].gap).ceil();
        let slots: Vec<f64> = (0..)
            .map(|k| snapped(span[0] + half) + pitch * f64::from(k))
            .take_while(|port| port + half <= span[1])
            .collect();
        let (row, ports) =
            (slots.len() > row.len()).then(|| self.solved(side, row, &slots, spots))??;
        let spacing = self.spacing_within(side, &row, span);
        (spacing.excess() == 0.0).then(|| (row, spacing.spread(ports)))
    }

    /// The labels in the order of the ports that a solver gives them, and those ports. It also picks the ends of segments.
    fn solved(
        &self,
        side: usize,
        row: &[usize],
        ports: &[f64],
        spots: &mut [Spot],
    ) -> Option<(Vec<usize>, Vec<f64>)> {
        let sites: Vec<usize> = row
            .iter()
            .flat_map(|&label| self.labels[label].sites.clone())
            .collect();
        let exact = matches!(self.kind, LeaderKind::Po | LeaderKind::Do)
            && !self.may_cross
            && self.sides[side].side.axis() == 1;
        let segments = exact
            && row.len() <= MOST_FOR_DIAGONALS
            && sites.iter().any(|&site| spots[site].to.is_some());
        for &share in if segments { &SHORTENING[..] } else { &[0.0] } {
            let tried: Vec<Spot> = sites
                .iter()
                .map(|&site| spots[site].shortened(share))
                .collect();
            let Some(answer) = self.ask_solver(side, &sites, &tried, ports) else {
                continue;
            };
            let mut solution = BTreeMap::new();
            for leader in &answer.leaders {
                let site = sites[leader.site];
                let spot = tried[leader.site];
                let course = self.course(site, side);
                let from_at =
                    (leader.path[0][0] - course.side.view(course.frame, spot.at)[0]).abs() < NUDGE;
                spots[site] = if from_at { spot } else { spot.reversed() };
                solution.insert(leader.slot, self.sites[site].label);
            }
            return Some(
                solution
                    .into_iter()
                    .map(|(slot, label)| (label, ports[slot]))
                    .unzip(),
            );
        }
        None
    }

    /// Every side is put to the solver as a left side, which also serves the two that face a shared column.
    fn ask_solver(
        &self,
        side: usize,
        sites: &[usize],
        spots: &[Spot],
        ports: &[f64],
    ) -> Option<Answer> {
        let deepest = self
            .pictures
            .iter()
            .map(|picture| picture.frame[1 - self.sides[side].side.axis()])
            .fold(0.0, f64::max);
        let stated = |(&site, spot): (&usize, &Spot)| {
            let course = self.course(site, side);
            let stated_site = &self.sites[site];
            let [at, to] = spot
                .extent()
                .map(|end| course.side.view(course.frame, end))
                .map(|[depth, along]| [depth.clamp(0.0, deepest), along]);
            let mut stated = if spot.to.is_some() {
                Site::segment(at, to[0])
            } else {
                Site::point(at)
            };
            if self.labels[stated_site.label].held.is_some() {
                let [low, high] = self.labels[stated_site.label].range[side];
                let open = || (0..ports.len()).filter(|&slot| (low..=high).contains(&ports[slot]));
                stated = stated.allow(open()).allow_to(open());
            }
            if self.may_cross {
                stated.label(stated_site.label).image(stated_site.panel)
            } else {
                stated
            }
        };
        let slots = ports.iter().map(|&port| Slot::fixed(Side::Left, port));
        let problem = Problem::new(
            [deepest, self.sides[side].length],
            sites.iter().zip(spots).map(stated),
            slots,
        );
        let problem = problem.leader(self.kind).track(1.0).effort(SOLVER_EFFORT);
        let found =
            |answer: Result<Answer, _>| answer.ok().filter(|answer| !answer.leaders.is_empty());
        if self.may_cross {
            let kind = if self.kind == LeaderKind::Do {
                LeaderKind::Po
            } else {
                self.kind
            };
            let effort = 1.0 / self.bundling().pow(2) as f64;
            if self.bundling() != 1 && sites.len() > MOST_FOR_DIAGONALS {
                return None;
            }
            let problem = Problem {
                skips_bound: true,
                ..problem
                    .leader(kind)
                    .objective(Objective::Crossings)
                    .effort(effort)
            };
            return found(solve::solve(&problem));
        }
        let constrained = problem
            .sites
            .iter()
            .any(|site| site.to.is_some() || site.allow.is_some());
        let affordable = if constrained || self.kind == LeaderKind::Do {
            MOST_FOR_DIAGONALS
        } else {
            MOST_FOR_COSTS
        };
        // Annealing cannot turn a detour to an obstacle's other side, so it has to avoid the sites from the start.
        let has_detours = self.pictures[0].occupancy.bars_leaders();
        let clearance = Clearance::new(&problem, GRAZE);
        let cost = |leader: &Candidate| {
            let spot = spots[leader.site];
            let from_at = (leader.path[0][0] - problem.sites[leader.site].at[0]).abs() < NUDGE;
            let priced = self.leader(
                sites[leader.site],
                if from_at { spot } else { spot.reversed() },
                side,
                ports[leader.slot],
            );
            let grazes = has_detours && clearance.cost(leader) > 0.0;
            priced.cost + if grazes { MERGED } else { 0.0 }
        };
        let strips =
            matches!(self.kind, LeaderKind::Po | LeaderKind::Do) && sites.len() <= affordable;
        if strips
            && let Some(answer) = found(solve::solve_with(
                &problem.clone().solver(Method::Strips),
                &cost,
            ))
        {
            return Some(answer);
        }
        // Without segments there is always an order by length, though it may break a hold.
        if problem.sites.iter().any(|site| site.to.is_some()) {
            return None;
        }
        let (kind, method) = match self.kind {
            LeaderKind::S => (LeaderKind::S, Method::Assignment),
            LeaderKind::Opo => (LeaderKind::Opo, Method::Lanes),
            _ => (LeaderKind::Po, Method::Sweep),
        };
        let sites = problem
            .sites
            .iter()
            .map(|site| Site::point(site.at))
            .collect();
        found(solve::solve(
            &Problem {
                sites,
                ..problem.clone()
            }
            .leader(kind)
            .solver(method),
        ))
    }
}
