//! A first seating, in which the solvers order each side.

use std::collections::{BTreeMap, HashSet};

use super::board::{Board, Seating, snapped};
use super::division::Division;
use super::sharing::{Sharing, Unseated};
use crate::sites::Spot;
use crate::solve::cost::Candidate;
use crate::solve::{self, Answer, LeaderKind, Method, Objective, Problem, Side, Site, Slot};

/// Ties are broken in steps of this many pixels, which the layout's two decimals keep apart.
const HAIR: f64 = 0.02;
const MOST_HAIRS: i64 = 350;
/// The solver for any cost is cubic. Past this many labels on a side, length alone decides the first order.
const MOST_FOR_COSTS: usize = 48;
const MOST_FOR_DIAGONALS: usize = 220;
/// Crowded segments are shortened to each of these shares in turn.
const SHORTENING: [f64; 5] = [1.0, 0.7, 0.45, 0.2, 0.0];
/// Labels are cramped when they stand this many pixels from their level, on average.
const CRAMPED: f64 = 55.0;
const SOLVER_EFFORT: f64 = 0.03;

impl Board<'_> {
    /// Unless `any_will_do`, a seating that is cramped is refused before work is spent on it.
    pub fn start(&self, divisions: &[Division], any_will_do: bool) -> Result<Seating, Unseated> {
        let spot = self.general_position();
        let cost = |sharing: &Result<Sharing, Unseated>| sharing.as_ref().map_or(f64::INFINITY, |sharing| sharing.cost);
        let tried = divisions.iter().map(|&division| self.share_out(division, &spot));
        let Sharing { rows, .. } = tried.min_by(|a, b| cost(a).total_cmp(&cost(b))).unwrap_or(Err(Unseated::NoRoom))?;
        let displaced: f64 = rows
            .iter()
            .enumerate()
            .map(|(rail, (row, _))| self.displacement(rail, row, &self.spacing(rail, row), &spot))
            .sum();
        let free = self.tags.iter().all(|tag| tag.order.is_none() && tag.group.is_none() && tag.held.is_none());
        if !any_will_do && free && displaced > CRAMPED * self.tags.len() as f64 {
            return Err(Unseated::Cramped);
        }
        let mut seating =
            Seating { rows: Vec::new(), rail: vec![0; self.tags.len()], port: vec![0.0; self.tags.len()], spot };
        for (rail, (given, span)) in rows.into_iter().enumerate() {
            let (row, ports) = self.untangled(rail, &given, span, &mut seating.spot);
            for (&tag, port) in row.iter().zip(ports) {
                (seating.rail[tag], seating.port[tag]) = (rail, port);
            }
            seating.rows.push(row);
        }
        Ok(seating)
    }

    /// Each site's best spot, moved by hairs until no two share an x or a y, and none is level with a port.
    fn general_position(&self) -> Vec<Spot> {
        let mut taken = HashSet::new();
        let spot = |site: &super::board::Site| {
            let mut spot = Spot { slack: 0.0, ..site.target.spots[0] };
            for axis in 0..2 {
                let (own, last) =
                    ((spot.at[axis] / HAIR).round() as i64, (self.grounds[site.panel].frame[axis] / HAIR) as i64);
                let mut nearby = (0..MOST_HAIRS).map(|k| own + if k % 2 == 0 { k / 2 } else { -k / 2 - 1 });
                let free =
                    nearby.find(|&at| at > 0 && at < last && at % 50 != 25 && taken.insert((site.panel, axis, at)));
                spot.at[axis] = free.unwrap_or(own.clamp(0, last)) as f64 * HAIR;
            }
            spot
        };
        self.sites.iter().map(spot).collect()
    }

    /// An order for a rail, and its ports.
    ///
    /// The order decides the ports through the sizes of its labels, and the ports decide the order. So each rank keeps
    /// the most room that it has needed, which ends the circle.
    fn untangled(&self, rail: usize, given: &[usize], span: [f64; 2], spots: &mut [Spot]) -> (Vec<usize>, Vec<f64>) {
        let mut levels: Vec<f64> = given.iter().map(|&tag| self.level(tag, rail, spots)).collect();
        let mut best = (given.to_vec(), self.spacing_within(rail, given, span).spread(levels.clone()));
        if given.is_empty() || given.iter().any(|&tag| self.tags[tag].group.is_some() || self.tags[tag].order.is_some())
        {
            return best;
        }
        if let Some(clear) = self.around_obstacles(rail, given, span, spots) {
            return clear;
        }
        levels.sort_by(f64::total_cmp);
        let mut halves: Vec<f64> = given.iter().map(|&tag| self.tags[tag].half[rail]).collect();
        for _ in 0..if self.may_cross { 1 } else { 12 } {
            let spacing = self.spacing_of(rail, &best.0, span, |rank| halves[rank]);
            let mut ports = spacing.spread(levels.clone());
            let Some((row, _)) = (spacing.excess() == 0.0).then(|| self.solved(rail, &best.0, &ports, spots)).flatten()
            else {
                break;
            };
            let spacing = self.spacing_within(rail, &row, span);
            if spacing.excess() > 0.0 {
                break;
            }
            let asked = ports.clone();
            ports = spacing.spread(ports);
            halves.iter_mut().zip(&row).for_each(|(half, &tag)| *half = half.max(self.tags[tag].half[rail]));
            best = (row, ports);
            if best.1 == asked {
                break;
            }
        }
        best
    }

    /// Where there are obstacles, the solver gets slots all along the rail, and so can take whole bundles past them.
    fn around_obstacles(
        &self,
        rail: usize,
        row: &[usize],
        span: [f64; 2],
        spots: &mut [Spot],
    ) -> Option<(Vec<usize>, Vec<f64>)> {
        let exact =
            matches!(self.kind, LeaderKind::Po | LeaderKind::Do) && !self.may_cross && row.len() <= MOST_FOR_COSTS;
        (exact && self.grounds[0].has_obstacles()).then_some(())?;
        let half = row.iter().map(|&tag| self.tags[tag].half[rail]).fold(0.0, f64::max).ceil();
        let pitch = (2.0 * half + self.rails[rail].gap).ceil();
        let slots: Vec<f64> = (0..)
            .map(|k| snapped(span[0] + half) + pitch * f64::from(k))
            .take_while(|port| port + half <= span[1])
            .collect();
        let (row, ports) = (slots.len() > row.len()).then(|| self.solved(rail, row, &slots, spots))??;
        let spacing = self.spacing_within(rail, &row, span);
        (spacing.excess() == 0.0).then(|| (row, spacing.spread(ports)))
    }

    /// The tags in the order of the ports that a solver gives them, and those ports. It also picks the ends of segments.
    fn solved(&self, rail: usize, row: &[usize], ports: &[f64], spots: &mut [Spot]) -> Option<(Vec<usize>, Vec<f64>)> {
        let sites: Vec<usize> = row.iter().flat_map(|&tag| self.tags[tag].sites.clone()).collect();
        let exact = matches!(self.kind, LeaderKind::Po | LeaderKind::Do)
            && !self.may_cross
            && self.rails[rail].side.axis() == 1;
        let segments = exact && row.len() <= MOST_FOR_DIAGONALS && sites.iter().any(|&site| spots[site].to.is_some());
        for &share in if segments { &SHORTENING[..] } else { &[0.0] } {
            let tried: Vec<Spot> = sites.iter().map(|&site| spots[site].shortened(share)).collect();
            let Some(answer) = self.ask_solver(rail, &sites, &tried, ports) else { continue };
            let mut seated = BTreeMap::new();
            for leader in &answer.leaders {
                let (site, spot) = (sites[leader.site], tried[leader.site]);
                let course = self.course(site, rail);
                let from_at = (leader.path[0][0] - course.side.view(course.frame, spot.at)[0]).abs() < HAIR;
                spots[site] = if from_at { spot } else { spot.reversed() };
                seated.insert(leader.slot, self.sites[site].tag);
            }
            return Some(seated.into_iter().map(|(slot, tag)| (tag, ports[slot])).unzip());
        }
        None
    }

    /// Every rail is put to the solver as a left side, which also serves the two that face a shared column.
    fn ask_solver(&self, rail: usize, sites: &[usize], spots: &[Spot], ports: &[f64]) -> Option<Answer> {
        let deepest =
            self.grounds.iter().map(|ground| ground.frame[1 - self.rails[rail].side.axis()]).fold(0.0, f64::max);
        let stated = |(&site, spot): (&usize, &Spot)| {
            let (course, own) = (self.course(site, rail), &self.sites[site]);
            let [at, to] = spot
                .extent()
                .map(|end| course.side.view(course.frame, end))
                .map(|[depth, along]| [depth.clamp(0.0, deepest), along]);
            let mut stated = if spot.to.is_some() { Site::segment(at, to[0]) } else { Site::point(at) };
            if self.tags[own.tag].held.is_some() {
                let [low, high] = self.tags[own.tag].range[rail];
                let open = || (0..ports.len()).filter(|&slot| (low..=high).contains(&ports[slot]));
                stated = stated.allow(open()).allow_to(open());
            }
            if self.may_cross { stated.label(own.tag).image(own.panel) } else { stated }
        };
        let slots = ports.iter().map(|&port| Slot::fixed(Side::Left, port));
        let problem = Problem::new([deepest, self.rails[rail].length], sites.iter().zip(spots).map(stated), slots);
        let problem = problem.leader(self.kind).track(1.0).effort(SOLVER_EFFORT);
        let found = |answer: Result<Answer, _>| answer.ok().filter(|answer| !answer.leaders.is_empty());
        if self.may_cross {
            let kind = if self.kind == LeaderKind::Do { LeaderKind::Po } else { self.kind };
            return found(solve::solve(&problem.leader(kind).objective(Objective::Crossings).effort(1.0)));
        }
        let constrained = problem.sites.iter().any(|site| site.to.is_some() || site.allow.is_some());
        let affordable = if constrained || self.kind == LeaderKind::Do { MOST_FOR_DIAGONALS } else { MOST_FOR_COSTS };
        let cost = |leader: &Candidate| {
            let spot = spots[leader.site];
            let from_at = (leader.path[0][0] - problem.sites[leader.site].at[0]).abs() < HAIR;
            self.stroke(sites[leader.site], if from_at { spot } else { spot.reversed() }, rail, ports[leader.slot]).cost
        };
        let strips = matches!(self.kind, LeaderKind::Po | LeaderKind::Do) && sites.len() <= affordable;
        strips.then(|| found(solve::solve_with(&problem.clone().solver(Method::Strips), &cost))).flatten().or_else(
            || {
                // Without segments there is always an order by length, though it may break a hold.
                problem.sites.iter().all(|site| site.to.is_none()).then_some(())?;
                let (kind, method) = match self.kind {
                    LeaderKind::S => (LeaderKind::S, Method::Assignment),
                    LeaderKind::Opo => (LeaderKind::Opo, Method::Lanes),
                    _ => (LeaderKind::Po, Method::Sweep),
                };
                let sites = problem.sites.iter().map(|site| Site::point(site.at)).collect();
                found(solve::solve(&Problem { sites, ..problem.clone() }.leader(kind).solver(method)))
            },
        )
    }
}
