//! Simulated annealing of a labeling: sides, order, ports and the spots that leaders start from.
//!
//! Labels never overlap in any state. The result is never dearer than the start, and a crossing costs more than any gain
//! in looks, so a start without crossings stays so. A move costs O(n) for each leader that it changes.

mod moves;

use std::collections::BTreeSet;

use moves::Move;

use super::instance::{Instance, Labeling, Spacings};
use super::leader::{PairCost, PricedLeader};
use crate::layout::cost::ACROSS_FIXED;
use crate::random::Random;

const STAGES: usize = 24;
/// Moves for each site, and the first temperature, to improve the looks.
const SMOOTHING: (usize, f64) = (170, 22.0);
/// The same for two rounds where crossings are forced. The first starts at about the price of a crossing, since a label
/// can only get past a bundle of leaders by crossing some on its way.
const REORDERING: [(usize, f64); 2] = [(1100, 390.0), (500, 80.0)];
/// The same after `untangle` has found the order.
const POLISHING: (usize, f64) = (240, 45.0);
/// Moves times sites is kept below this.
const MOST_WORK: usize = 90_000_000;
/// The pairs of leaders that one round may price. A move that shifts whole groups prices many.
const MOST_PAIRS: usize = 6_000_000;
/// Pricing a pair is as much work as looking at this many.
const PAIR_WORK: usize = 30;
/// The last temperature.
const COLDEST: f64 = 1.5;
/// Further rounds, for as long as leaders cross needlessly or read as one.
const MOST_REPAIRS: usize = 8;
/// With more leaders than this for each label, they read as one wherever they go.
const MOST_BUNDLED: usize = 5;
/// Repair ends once this many rounds have not helped.
const MOST_SETBACKS: usize = 2;

pub(super) struct Annealer<'a> {
    pub instance: &'a Instance<'a>,
    pub labeling: Labeling,
    pub leaders: Vec<PricedLeader>,
    pub random: Random,
    pub spacings: Spacings,
    /// By pairs of sites, and each site's sum.
    pair_costs: Vec<PairCost>,
    loads: Vec<f64>,
    /// The sites of each panel, which follow each other.
    panels: Vec<std::ops::Range<usize>>,
    changed: Vec<Option<usize>>,
    /// The pairs that moves have priced.
    priced: usize,
}

impl<'a> Annealer<'a> {
    pub fn new(instance: &'a Instance<'a>, labeling: Labeling) -> Self {
        let count = instance.sites.len();
        let first = |panel: usize| instance.sites.partition_point(|site| site.panel < panel);
        let panels = (0..instance.pictures.len())
            .map(|panel| first(panel)..first(panel + 1))
            .collect();
        let leaders = Vec::new();
        let pair_costs = Vec::new();
        let loads = Vec::new();
        let changed = vec![None; count];
        let mut annealer = Self {
            instance,
            labeling,
            leaders,
            random: Random::new(count as u64),
            spacings: Spacings::default(),
            pair_costs,
            loads,
            panels,
            changed,
            priced: 0,
        };
        annealer.measure();
        annealer
    }

    fn measure(&mut self) {
        let instance = self.instance;
        let labeling = &self.labeling;
        let count = self.instance.sites.len();
        let leader = |(site, stated): (usize, &super::instance::InstanceSite)| {
            instance.leader(
                site,
                labeling.spot[site],
                labeling.side[stated.label],
                labeling.port[stated.label],
            )
        };
        self.leaders = instance.sites.iter().enumerate().map(leader).collect();
        self.pair_costs = vec![PairCost::default(); count * count];
        self.loads = vec![0.0; count];
        for a in 0..count {
            for b in self.panels[instance.sites[a].panel].start..a {
                if instance.sites[a].label != instance.sites[b].label
                    && self.leaders[a].reach.meets(self.leaders[b].reach)
                {
                    self.set(a, b, instance.pair_cost(&self.leaders[a], &self.leaders[b]));
                }
            }
        }
    }

    fn set(&mut self, a: usize, b: usize, pair_cost: PairCost) {
        let count = self.loads.len();
        let change = f64::from(pair_cost.cost) - f64::from(self.pair_costs[a * count + b].cost);
        self.pair_costs[a * count + b] = pair_cost;
        self.pair_costs[b * count + a] = pair_cost;
        self.loads[a] += change;
        self.loads[b] += change;
    }

    fn total(&self) -> f64 {
        self.leaders.iter().map(|leader| leader.cost).sum::<f64>()
            + self.loads.iter().sum::<f64>() / 2.0
    }

    /// The pairs of sites whose meeting is of a kind.
    pub fn pairs(&self, of_kind: impl Fn(PairCost) -> bool) -> Vec<[usize; 2]> {
        let count = self.loads.len();
        let loaded = (0..count).filter(|&a| self.loads[a] > 1.0);
        loaded
            .flat_map(|a| (0..a).map(move |b| [a, b]))
            .filter(|&[a, b]| of_kind(self.pair_costs[a * count + b]))
            .collect()
    }

    fn faults(&self) -> Vec<[usize; 2]> {
        let may_cross = self.instance.may_cross;
        self.pairs(|pair_cost| {
            if pair_cost.crossed {
                !may_cross
            } else {
                pair_cost.merged
            }
        })
    }

    /// `effort` is 1 for a fresh start, and less for one that was annealed before.
    pub fn improve(&mut self, effort: f64) {
        let count = self.loads.len();
        let is_kept = self.instance.context.kept.is_some() && effort < 1.0;
        if is_kept && !self.settle_newcomers() {
            return;
        }
        let rounds: &[_] = match self.instance.may_cross {
            _ if is_kept => &[SMOOTHING],
            true if self.instance.suits_untangling() => &[POLISHING],
            true => &REORDERING,
            false => &[SMOOTHING],
        };
        let each: usize = rounds.iter().map(|(moves, _)| moves).sum();
        let moves = (each * count.max(30)).min(MOST_WORK / count.max(1))
            / self.instance.bundling().pow(2).min(400);
        // Annealing mends a few crossings, not a tangle.
        if self.faults().len() > 2 * count {
            return;
        }
        let is_bundled = self.instance.bundling() > MOST_BUNDLED;
        let effort = if self.instance.context.is_in_haste() {
            effort / 10.0
        } else {
            effort
        };
        if self.instance.among_names && !self.instance.context.is_in_haste() {
            for site in 0..count {
                self.relocate(site);
            }
        }
        for (share, hottest) in rounds {
            self.clear_the_fixed();
            self.anneal(
                ((moves * share / each) as f64 * effort) as usize,
                hottest * effort,
                0.2,
            );
        }
        self.clear_the_fixed();
        let mut fewest = usize::MAX;
        let mut setbacks = 0;
        // Among names a leader has fewer ways, and finding one takes longer.
        let most_setbacks = MOST_SETBACKS * if self.instance.among_names { 2 } else { 1 };
        for round in 1..=MOST_REPAIRS {
            let faults = self.faults();
            setbacks += usize::from(faults.len() >= fewest);
            fewest = fewest.min(faults.len());
            let hopeless = faults.len() > count / 2 + 4 || setbacks > most_setbacks;
            if faults.is_empty() || hopeless || is_bundled || self.instance.context.is_in_haste() {
                break;
            }
            let faulty: BTreeSet<usize> = faults.iter().flatten().copied().collect();
            for site in faulty.into_iter().take(40) {
                self.relocate(site);
            }
            self.anneal(
                (400 * round * faults.len().max(4)).min(moves),
                60.0 * round as f64,
                0.9,
            );
            self.anneal(moves / 10, SMOOTHING.1 / 3.0, 0.2);
        }
        // Chance leaves the odd label short of its level.
        for site in (0..count)
            .chain((0..count).rev())
            .step_by(self.instance.bundling())
        {
            if let Some(proposal) = self.levelling(site) {
                self.attempt(proposal, 0.0);
            }
        }
    }

    /// In a layout that is kept, finds places for the labels that are new or must move. Tells whether anything has changed.
    fn settle_newcomers(&mut self) -> bool {
        let instance = self.instance;
        let mut has_changed = false;
        for (site, stated) in instance.sites.iter().enumerate() {
            let is_in_place = instance.labels[stated.label].kept
                == Some((
                    self.labeling.side[stated.label],
                    self.labeling.port[stated.label],
                ));
            if !is_in_place || stated.kept.is_none() || self.leaders[site].cost >= ACROSS_FIXED {
                has_changed = true;
                self.relocate(site);
            }
        }
        has_changed
            || !self
                .pairs(|pair_cost| pair_cost.crossed && !instance.may_cross)
                .is_empty()
    }

    /// Only a long move takes a leader off a label that is fixed by hand, and annealing seldom makes one.
    fn clear_the_fixed(&mut self) {
        if self
            .instance
            .context
            .labels
            .iter()
            .any(|label| label.stands_alone())
        {
            for site in 0..self.loads.len() {
                if self.leaders[site].cost >= ACROSS_FIXED {
                    self.relocate(site);
                }
            }
        }
    }

    /// Tries a site's label all along every side.
    fn relocate(&mut self, site: usize) {
        for (index, side) in self.instance.sides.iter().enumerate() {
            let steps = (side.length / 24.0).clamp(4.0, 60.0).round();
            let phase = self.random.unit();
            for step in 0..steps as usize {
                if let Some(proposal) = self.relocation(
                    self.instance.sites[site].label,
                    index,
                    side.length * (step as f64 + phase) / steps,
                ) {
                    self.attempt(proposal, 0.0);
                }
            }
        }
    }

    /// A share `focus` of the moves are aimed at faults.
    fn anneal(&mut self, moves: usize, hottest: f64, focus: f64) {
        let mut best = (self.total(), self.labeling.clone());
        for stage in 0..if self.loads.is_empty() { 0 } else { STAGES } {
            let warmth = 1.0 - stage as f64 / (STAGES - 2) as f64;
            let temperature = if warmth < 0.0 {
                0.0
            } else {
                COLDEST + hottest * warmth * warmth
            };
            let faults = self.pairs(|pair_cost| pair_cost.crossed || pair_cost.merged);
            let most = self.priced
                + MOST_PAIRS
                    / STAGES
                    / if self.instance.context.is_in_haste() {
                        10
                    } else {
                        1
                    };
            for _ in 0..moves / STAGES {
                if self.priced > most {
                    break;
                }
                let aimed = !faults.is_empty() && self.random.unit() < focus;
                let (site, rival) = match aimed.then(|| {
                    (
                        faults[self.random.below(faults.len())],
                        self.random.below(2),
                    )
                }) {
                    Some((pair, which)) => (pair[which], Some(pair[1 - which])),
                    None => (self.random.below(self.loads.len()), None),
                };
                if let Some(proposal) = self.propose(site, rival) {
                    let allowance = self.random.allowance(temperature);
                    self.attempt(proposal, allowance);
                }
            }
            if self.total() < best.0 {
                best = (self.total(), self.labeling.clone());
            }
        }
        if self.total() > best.0 {
            self.labeling = best.1;
            self.measure();
        }
    }

    /// Makes the move if it adds no more than `allowance`.
    fn attempt(&mut self, proposal: Move, allowance: f64) {
        let instance = self.instance;
        let count = self.loads.len();
        instance
            .context
            .spend((proposal.rerouted.len() + 4) * (count + 200));

        // The budget is what the rerouted leaders cost now, and the allowance.
        let mut budget = allowance;
        for (index, rerouted) in proposal.rerouted.iter().enumerate() {
            let within: f32 = proposal.rerouted[..index]
                .iter()
                .map(|other| self.pair_costs[rerouted.site * count + other.site].cost)
                .sum();
            budget +=
                self.leaders[rerouted.site].cost + self.loads[rerouted.site] - f64::from(within);
        }

        // Pay for the new leaders. Most moves are too dear by their lengths alone.
        let mut leaders = Vec::with_capacity(proposal.rerouted.len());
        for rerouted in &proposal.rerouted {
            let leader =
                instance.leader_alone(rerouted.site, rerouted.spot, rerouted.side, rerouted.port);
            budget -= leader.cost;
            if budget < 0.0 {
                return;
            }
            leaders.push(leader);
        }
        for (rerouted, leader) in proposal.rerouted.iter().zip(&mut leaders) {
            budget += leader.cost;
            instance.add_passage(leader, rerouted.site, rerouted.side, rerouted.port);
            budget -= leader.cost;
            if budget < 0.0 {
                return;
            }
        }

        // Pay for their pairs, each once.
        for (index, rerouted) in proposal.rerouted.iter().enumerate() {
            self.changed[rerouted.site] = Some(index);
        }
        let mut found = Vec::new();
        let affordable = proposal.rerouted.iter().zip(&leaders).enumerate().all(
            |(index, (rerouted, leader))| {
                let site = &instance.sites[rerouted.site];
                self.panels[site.panel].clone().all(|other| {
                    let rival = match self.changed[other] {
                        Some(later) if later >= index => return true,
                        Some(earlier) => &leaders[earlier],
                        None => &self.leaders[other],
                    };
                    if leader.reach.meets(rival.reach) && instance.sites[other].label != site.label
                    {
                        let pair_cost = instance.pair_cost(leader, rival);
                        budget -= f64::from(pair_cost.cost);
                        found.push((rerouted.site, other, pair_cost));
                    }
                    budget >= 0.0
                })
            },
        );
        for rerouted in proposal.rerouted.iter() {
            self.changed[rerouted.site] = None;
        }
        self.priced += found.len();
        instance.context.spend(PAIR_WORK * found.len());
        if !affordable {
            return;
        }

        // The move is affordable, so make it.
        for (rerouted, leader) in proposal.rerouted.iter().zip(leaders) {
            let site = rerouted.site;
            let label = instance.sites[rerouted.site].label;
            for other in self.panels[instance.sites[site].panel].clone() {
                if self.pair_costs[site * count + other].cost != 0.0 {
                    self.set(site, other, PairCost::default());
                }
            }
            self.leaders[site] = leader;
            self.labeling.spot[site] = rerouted.spot;
            self.labeling.side[label] = rerouted.side;
            self.labeling.port[label] = rerouted.port;
        }
        for (a, b, pair_cost) in found {
            self.set(a, b, pair_cost);
        }
        for (side, row) in proposal.rows {
            self.labeling.rows[side] = row;
        }
    }
}
