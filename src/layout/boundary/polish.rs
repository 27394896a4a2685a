//! Simulated annealing of a seating: sides, order, ports and the spots that leaders start from.
//!
//! Labels never overlap in any state. The result is never dearer than the start, and a crossing costs more than any gain
//! in looks, so a start without crossings stays so. A move costs O(n) for each leader that it changes.

use std::collections::BTreeSet;

use super::board::{Board, Seating, Spacings};
use super::moves::Move;
use super::score::{Friction, Stroke};
use crate::random::Random;

const STAGES: usize = 24;
/// Moves for each site, and the first temperature, to improve the looks.
const SMOOTHING: (usize, f64) = (170, 22.0);
/// The same for two rounds where crossings are forced. The first starts at about the price of a crossing, since a label
/// can only get past a bundle of leaders by crossing some on its way.
const REORDERING: [(usize, f64); 2] = [(1100, 390.0), (500, 80.0)];
/// Moves times sites is kept below this.
const MOST_WORK: usize = 90_000_000;
/// The last temperature.
const COLDEST: f64 = 1.5;
/// Further rounds, for as long as leaders cross needlessly or read as one.
const MOST_REPAIRS: usize = 8;
/// Repair ends once this many rounds have not helped.
const MOST_SETBACKS: usize = 2;

pub(super) struct Polisher<'a> {
    pub board: &'a Board<'a>,
    pub seating: Seating,
    pub strokes: Vec<Stroke>,
    pub random: Random,
    pub spacings: Spacings,
    /// By pairs of sites, and each site's sum.
    frictions: Vec<Friction>,
    loads: Vec<f64>,
    /// The sites of each panel, which follow each other.
    panels: Vec<std::ops::Range<usize>>,
    changed: Vec<Option<usize>>,
}

impl<'a> Polisher<'a> {
    pub fn new(board: &'a Board<'a>, seating: Seating) -> Self {
        let count = board.sites.len();
        let first = |panel: usize| board.sites.partition_point(|site| site.panel < panel);
        let panels = (0..board.grounds.len()).map(|panel| first(panel)..first(panel + 1)).collect();
        let (strokes, frictions, loads, changed) = (Vec::new(), Vec::new(), Vec::new(), vec![None; count]);
        let mut polisher = Self {
            board,
            seating,
            strokes,
            random: Random::new(count as u64),
            spacings: Spacings::default(),
            frictions,
            loads,
            panels,
            changed,
        };
        polisher.measure();
        polisher
    }

    fn measure(&mut self) {
        let (board, seating, count) = (self.board, &self.seating, self.board.sites.len());
        let stroke = |(site, own): (usize, &super::board::Site)| {
            board.stroke(site, seating.spot[site], seating.rail[own.tag], seating.port[own.tag])
        };
        self.strokes = board.sites.iter().enumerate().map(stroke).collect();
        (self.frictions, self.loads) = (vec![Friction::default(); count * count], vec![0.0; count]);
        for a in 0..count {
            for b in self.panels[board.sites[a].panel].start..a {
                if board.sites[a].tag != board.sites[b].tag && self.strokes[a].reach.meets(self.strokes[b].reach) {
                    self.set(a, b, board.friction(&self.strokes[a], &self.strokes[b]));
                }
            }
        }
    }

    fn set(&mut self, a: usize, b: usize, friction: Friction) {
        let count = self.loads.len();
        let change = f64::from(friction.cost) - f64::from(self.frictions[a * count + b].cost);
        (self.frictions[a * count + b], self.frictions[b * count + a]) = (friction, friction);
        self.loads[a] += change;
        self.loads[b] += change;
    }

    fn total(&self) -> f64 {
        self.strokes.iter().map(|stroke| stroke.cost).sum::<f64>() + self.loads.iter().sum::<f64>() / 2.0
    }

    /// The pairs of sites whose friction is of a kind.
    pub fn pairs(&self, of_kind: impl Fn(Friction) -> bool) -> Vec<[usize; 2]> {
        let count = self.loads.len();
        let loaded = (0..count).filter(|&a| self.loads[a] > 1.0);
        loaded
            .flat_map(|a| (0..a).map(move |b| [a, b]))
            .filter(|&[a, b]| of_kind(self.frictions[a * count + b]))
            .collect()
    }

    fn faults(&self) -> Vec<[usize; 2]> {
        let may_cross = self.board.may_cross;
        self.pairs(|friction| if friction.crossed { !may_cross } else { friction.merged })
    }

    /// `effort` is 1 for a fresh start, and less for one that was polished before.
    pub fn polish(&mut self, effort: f64) {
        let count = self.loads.len();
        let rounds: &[_] = if self.board.may_cross { &REORDERING } else { &[SMOOTHING] };
        let each: usize = rounds.iter().map(|(moves, _)| moves).sum();
        let moves = (each * count.max(30)).min(MOST_WORK / count.max(1));
        // Annealing mends a few crossings, not a tangle.
        if self.faults().len() > 2 * count {
            return;
        }
        let effort = if self.board.brief.in_haste() { effort / 10.0 } else { effort };
        if self.board.threading && !self.board.brief.in_haste() {
            (0..count).for_each(|site| self.relocate(site));
        }
        for (share, hottest) in rounds {
            self.anneal(((moves * share / each) as f64 * effort) as usize, hottest * effort, 0.2);
        }
        let (mut fewest, mut setbacks) = (usize::MAX, 0);
        for round in 1..=MOST_REPAIRS {
            let faults = self.faults();
            setbacks += usize::from(faults.len() >= fewest);
            fewest = fewest.min(faults.len());
            let hopeless = faults.len() > count / 2 + 4 || setbacks > MOST_SETBACKS;
            if faults.is_empty() || hopeless || self.board.brief.in_haste() {
                break;
            }
            let faulty: BTreeSet<usize> = faults.iter().flatten().copied().collect();
            faulty.into_iter().take(40).for_each(|site| self.relocate(site));
            self.anneal((400 * round * faults.len().max(4)).min(moves), 60.0 * round as f64, 0.9);
            self.anneal(moves / 10, SMOOTHING.1 / 3.0, 0.2);
        }
        // Chance leaves the odd label short of its level.
        for site in (0..count).chain((0..count).rev()) {
            self.levelling(site).into_iter().for_each(|proposal| self.attempt(proposal, 0.0));
        }
    }

    /// Tries a site's label all along every side.
    fn relocate(&mut self, site: usize) {
        for (index, rail) in self.board.rails.iter().enumerate() {
            let (steps, phase) = ((rail.length / 24.0).clamp(4.0, 60.0).round(), self.random.unit());
            for step in 0..steps as usize {
                if let Some(proposal) =
                    self.relocation(self.board.sites[site].tag, index, rail.length * (step as f64 + phase) / steps)
                {
                    self.attempt(proposal, 0.0);
                }
            }
        }
    }

    /// A share `focus` of the moves are aimed at faults.
    fn anneal(&mut self, moves: usize, hottest: f64, focus: f64) {
        let mut best = (self.total(), self.seating.clone());
        for stage in 0..if self.loads.is_empty() { 0 } else { STAGES } {
            let warmth = 1.0 - stage as f64 / (STAGES - 2) as f64;
            let temperature = if warmth < 0.0 { 0.0 } else { COLDEST + hottest * warmth * warmth };
            let faults = self.pairs(|friction| friction.crossed || friction.merged);
            for _ in 0..moves / STAGES {
                let aimed = !faults.is_empty() && self.random.unit() < focus;
                let (site, rival) = match aimed.then(|| (faults[self.random.below(faults.len())], self.random.below(2)))
                {
                    Some((pair, which)) => (pair[which], Some(pair[1 - which])),
                    None => (self.random.below(self.loads.len()), None),
                };
                if let Some(proposal) = self.propose(site, rival) {
                    let allowance = self.random.allowance(temperature);
                    self.attempt(proposal, allowance);
                }
            }
            if self.total() < best.0 {
                best = (self.total(), self.seating.clone());
            }
        }
        if self.total() > best.0 {
            self.seating = best.1;
            self.measure();
        }
    }

    /// Makes the move if it adds no more than `allowance`.
    fn attempt(&mut self, proposal: Move, allowance: f64) {
        let (board, count) = (self.board, self.loads.len());
        board.brief.spend((proposal.leaders.len() + 4) * (count + 200));
        let mut budget = allowance;
        for (index, leader) in proposal.leaders.iter().enumerate() {
            let within: f32 = proposal.leaders[..index]
                .iter()
                .map(|other| self.frictions[leader.site * count + other.site].cost)
                .sum();
            budget += self.strokes[leader.site].cost + self.loads[leader.site] - f64::from(within);
        }
        let mut strokes = Vec::with_capacity(proposal.leaders.len());
        for leader in &proposal.leaders {
            let stroke = board.stroke(leader.site, leader.spot, leader.rail, leader.port);
            budget -= stroke.cost;
            if budget < 0.0 {
                return;
            }
            strokes.push(stroke);
        }
        proposal.leaders.iter().enumerate().for_each(|(index, leader)| self.changed[leader.site] = Some(index));
        let mut found = Vec::new();
        let affordable = proposal.leaders.iter().zip(&strokes).enumerate().all(|(index, (leader, stroke))| {
            let own = &board.sites[leader.site];
            self.panels[own.panel].clone().all(|other| {
                let rival = match self.changed[other] {
                    Some(later) if later >= index => return true,
                    Some(earlier) => &strokes[earlier],
                    None => &self.strokes[other],
                };
                if stroke.reach.meets(rival.reach) && board.sites[other].tag != own.tag {
                    let friction = board.friction(stroke, rival);
                    budget -= f64::from(friction.cost);
                    found.push((leader.site, other, friction));
                }
                budget >= 0.0
            })
        });
        proposal.leaders.iter().for_each(|leader| self.changed[leader.site] = None);
        if !affordable {
            return;
        }
        for (leader, stroke) in proposal.leaders.iter().zip(strokes) {
            let (site, tag) = (leader.site, board.sites[leader.site].tag);
            for other in self.panels[board.sites[site].panel].clone() {
                if self.frictions[site * count + other].cost != 0.0 {
                    self.set(site, other, Friction::default());
                }
            }
            (self.strokes[site], self.seating.spot[site]) = (stroke, leader.spot);
            (self.seating.rail[tag], self.seating.port[tag]) = (leader.rail, leader.port);
        }
        found.into_iter().for_each(|(a, b, friction)| self.set(a, b, friction));
        proposal.rows.into_iter().for_each(|(rail, row)| self.seating.rows[rail] = row);
    }
}
