//! The strip dynamic program for po and do leaders on one side (Benkert, Haverkort, Kroll and Nöllenburg 2009;
//! Kurmi 2019, chapter 3).
//!
//! The leader of the deepest site cuts the remaining sites and the ports into those above it and those below, and the
//! two strips are solved apart. A segment either uses its deep end then, or waits until its near end is the deepest.
//!
//! The cheapest assignment, which ignores crossings, gives each strip a floor, so that most are never opened.
//!
//! Guarantee: the least cost or a proof that there is no solution, with visibility, spare slots and ties. For po
//! leaders from points or equal segments with a slot each there are O(n^2) strips: O(n^3) time, O(n^2) space. Spare
//! slots add up to a factor n. For do leaders and for segments of any length a strip's bounds do not tell which sites
//! remain, so unlike Kurmi's recurrence this one is keyed on that set; no polynomial bound is known, and the work is
//! limited.

use std::collections::HashMap;
use std::ops::Range;

use super::reach::{Line, leader_costs, lines, sites_on_lines};
use crate::geometry::Point;
use crate::solve::answer::{Outcome, WORK_LIMIT};
use crate::solve::cost::Pricing;
use crate::solve::matching::{Crowded, Matching, Matrix};
use crate::solve::route::Pick;
use crate::solve::validate::at_most;
use crate::solve::{LeaderKind, MUST_CROSS, Method, Problem, Side, Status};

/// Keeps the recursion within a small thread stack.
const MOST_SITES: usize = 1500;
const MOST_LEADERS: usize = 12_000_000;
const USUAL_WORK: f64 = 150e6;
/// What remembering a strip counts for, so that the work limit also limits memory.
const WORK_PER_STRIP: u64 = 100;

/// `slots` are those of `side`, in order. Segments must be orthogonal to the side.
pub(crate) fn solve(problem: &Problem, side: Side, slots: &[usize], pricing: Pricing) -> Outcome {
    let lines = lines(problem, slots, pricing);
    let sites = problem.sites.len();
    let fits = at_most("sites for `strips`", sites, MOST_SITES);
    if let Err(limit) = fits.and(at_most(
        "possible leaders for `strips`",
        sites * lines.len(),
        MOST_LEADERS,
    )) {
        return Outcome::limited(Method::Strips, limit, None);
    }
    let mut strips = Strips::new(problem, side, lines, pricing);
    let all: Vec<u32> = (0..strips.ends.len() as u32)
        .filter(|&e| strips.ends[e as usize].deep)
        .collect();
    let whole = 0..strips.lines.len();
    if let Err(crowded) = strips.price(slots.len()) {
        return Outcome::crowded_out(Method::Strips, crowded);
    }
    let mut picks = Vec::new();
    match strips.deepen(&all) {
        None => Outcome::unknown(Method::Strips, WORK_LIMIT),
        Some(cost) if cost.is_finite() => {
            strips.collect(whole, &all, &mut picks);
            if pricing.is_exact_on_spans() || strips.lines.len() == slots.len() {
                Outcome::optimal(Method::Strips, picks, cost)
            } else {
                Outcome::new(Method::Strips, Status::Feasible, picks)
                    .saying(Pricing::INEXACT_ON_SPANS)
            }
        }
        Some(_) => Outcome::infeasible(Method::Strips, MUST_CROSS),
    }
}

/// A place where a leader can start. A strip holds one end for each site that remains: the deepest still open.
struct End {
    site: usize,
    start: Point,
    view: Point,
    /// Whether this is its site's deepest end.
    deep: bool,
    /// The site's nearest end, which for a point is this one.
    near: u32,
    /// The first line below this end.
    line: usize,
}

#[derive(Hash, PartialEq, Eq)]
enum Key {
    /// The lines, then the deepest end, the topmost end and the number of ends, which imply the rest.
    Implied([u32; 5]),
    Listed([u32; 2], Box<[u32]>),
}

#[derive(Clone, Copy)]
enum Step {
    Lead { end: u32, line: u32 },
    Wait,
}

struct Strips<'a> {
    problem: &'a Problem,
    lines: Vec<Line>,
    /// Deepest first.
    ends: Vec<End>,
    /// By end and line. Infinite where the leader is not allowed or touches another site.
    costs: Vec<f64>,
    /// Whether no segment ever has to wait, so that a strip's bounds imply its sites.
    implied: bool,
    /// A strip costs at least the prices of its sites and slots. Those of the slots are running sums.
    site_prices: Vec<f64>,
    slot_prices: Vec<f64>,
    /// Savings below this are rounding.
    tolerance: f64,
    has_spare_slots: bool,
    /// A strip's cost and first step, or without a step, a cost that it is known to reach.
    solved: HashMap<Key, (f64, Option<Step>)>,
    work_left: u64,
}

impl<'a> Strips<'a> {
    fn new(problem: &'a Problem, side: Side, lines: Vec<Line>, pricing: Pricing) -> Self {
        let view = |p: Point| side.view(problem.frame, p);

        // Order the ends of the sites, deepest first.
        let mut starts: Vec<_> = (problem.sites.iter().enumerate())
            .flat_map(|(site, place)| {
                place
                    .ends()
                    .map(move |(start, allowed)| (site, start, allowed))
            })
            .collect();
        let near_depth = |site: usize| {
            problem.sites[site]
                .extent()
                .map(|p| view(p)[0])
                .into_iter()
                .fold(f64::MAX, f64::min)
        };
        starts.sort_by(|a, b| {
            view(b.1)[0]
                .total_cmp(&view(a.1)[0])
                .then(near_depth(b.0).total_cmp(&near_depth(a.0)))
        });
        let mut nearest = vec![0; problem.sites.len()];
        for (e, &(site, ..)) in starts.iter().enumerate() {
            nearest[site] = e as u32;
        }

        // Price the leader of each end to each line.
        let mut ends = Vec::new();
        let mut costs = Vec::new();
        let mut seen = vec![false; problem.sites.len()];
        let level = sites_on_lines(problem, side, &lines);
        for (site, start, allowed) in starts {
            costs.extend(leader_costs(
                problem,
                side,
                (site, start, allowed),
                &lines,
                &level,
                pricing,
            ));
            let line = lines.partition_point(|line| line.port <= view(start)[1]);
            let deep = !std::mem::replace(&mut seen[site], true);
            ends.push(End {
                site,
                start,
                view: view(start),
                deep,
                near: nearest[site],
                line,
            });
        }

        // Prepare the search.
        let nears: Vec<f64> = ends
            .iter()
            .filter(|end| end.deep)
            .map(|end| ends[end.near as usize].view[0])
            .collect();
        let implied =
            problem.leader == LeaderKind::Po && nears.windows(2).all(|pair| pair[1] <= pair[0]);
        let work_left = (USUAL_WORK * problem.effort) as u64;
        let site_prices = Vec::new();
        let slot_prices = vec![0.0];
        let solved = HashMap::new();
        let has_spare_slots = problem.slots.len() > problem.sites.len();
        Self {
            problem,
            lines,
            ends,
            costs,
            implied,
            site_prices,
            slot_prices,
            tolerance: 0.0,
            has_spare_slots,
            solved,
            work_left,
        }
    }

    /// Takes the prices from the cheapest assignment, or finds the sites that lack slots.
    fn price(&mut self, slots: usize) -> Result<(), Crowded> {
        let sites = self.problem.sites.len();
        let mut cheapest = Matrix::new(sites, slots, |_, _| f64::INFINITY);
        for (end, costs) in self.ends.iter().zip(self.costs.chunks(self.lines.len())) {
            for (line, &cost) in self.lines.iter().zip(costs) {
                let cell = &mut cheapest.cells[end.site * slots + line.rank];
                *cell = cell.min(cost);
            }
        }
        let matching = Matching::cheapest(&cheapest, sites)?;
        for (rank, price) in matching.column_price.iter().enumerate() {
            self.slot_prices.push(self.slot_prices[rank] + price);
        }
        self.tolerance = 1e-12
            * (0..sites)
                .map(|site| matching.cost_of(&cheapest, site).abs())
                .sum::<f64>();
        self.site_prices = matching.row_price;
        Ok(())
    }

    fn floor(&self, lines: &Range<usize>, ends: &[u32]) -> f64 {
        if ends.is_empty() {
            return 0.0;
        } else if lines.is_empty() {
            return f64::INFINITY;
        }
        let slots = self.slot_prices[self.lines[lines.end - 1].rank + 1]
            - self.slot_prices[self.lines[lines.start].rank];
        slots
            + ends
                .iter()
                .map(|&e| self.site_prices[self.end(e).site])
                .sum::<f64>()
    }

    /// The least cost of all. Spare slots make many strips, so only those near the floor are opened at first.
    fn deepen(&mut self, ends: &[u32]) -> Option<f64> {
        let whole = 0..self.lines.len();
        let floor = self.floor(&whole, ends);
        let mut slack = self.tolerance * 1e7;
        loop {
            let budget = if self.has_spare_slots && slack > 0.0 {
                floor + slack
            } else {
                f64::INFINITY
            };
            let cost = self.best(whole.clone(), ends, budget)?;
            if cost < budget || cost == f64::INFINITY {
                return Some(cost);
            }
            slack = 2.0 * (cost - floor);
        }
    }

    fn end(&self, e: u32) -> &End {
        &self.ends[e as usize]
    }

    fn key(&self, lines: &Range<usize>, ends: &[u32]) -> Key {
        let first = lines.start as u32;
        let last = lines.end as u32;
        if !self.implied {
            return Key::Listed([first, last], ends.into());
        }
        let topmost = ends
            .iter()
            .min_by(|&&a, &&b| self.end(a).view[1].total_cmp(&self.end(b).view[1]));
        Key::Implied([
            first,
            last,
            ends[0],
            topmost.copied().unwrap_or(0),
            ends.len() as u32,
        ])
    }

    /// The first line whose leader from the end `from` passes below the site of `other`.
    fn passes_below(&self, from: u32, other: u32) -> usize {
        let [depth, along] = self.end(from).view;
        let other = self.end(self.end(other).near);
        let offset = other.view[1] - along;
        match self.problem.leader {
            LeaderKind::Do if offset.abs() > depth - other.view[0] => {
                if offset < 0.0 {
                    0
                } else {
                    usize::MAX
                }
            }
            _ => other.line,
        }
    }

    /// The two strips that a leader leaves.
    fn split(
        &self,
        lines: &Range<usize>,
        rest: &[u32],
        end: u32,
        line: usize,
    ) -> [(Range<usize>, Vec<u32>); 2] {
        let (above, below) = rest
            .iter()
            .partition(|&&other| self.passes_below(end, other) <= line);
        [
            (lines.start..self.lines[line].above, above),
            (self.lines[line].below..lines.end, below),
        ]
    }

    fn after_waiting(&self, ends: &[u32]) -> Vec<u32> {
        let near = self.end(ends[0]).near;
        let mut rest = ends[1..].to_vec();
        rest.insert(rest.partition_point(|&e| e < near), near);
        rest
    }

    /// The leaders from `end` that leave enough slots on both hands, with what each adds to the strip's floor.
    fn options(
        &self,
        lines: &Range<usize>,
        rest: &[u32],
        end: u32,
        options: &mut Vec<(f64, u32, u32)>,
    ) {
        let mut passed = vec![0; lines.len() + 1];
        for &other in rest {
            passed[self.passes_below(end, other).clamp(lines.start, lines.end) - lines.start] += 1;
        }
        let first = self.lines[lines.start].rank;
        let last = self.lines[lines.end - 1].rank;
        let costs = &self.costs[end as usize * self.lines.len()..];
        let mut above = 0;
        for line in lines.clone() {
            above += passed[line - lines.start];
            let rank = self.lines[line].rank;
            if above <= rank - first && rest.len() - above <= last - rank && costs[line].is_finite()
            {
                let prices = self.site_prices[self.end(end).site] + self.slot_prices[rank + 1]
                    - self.slot_prices[rank];
                options.push((costs[line] - prices, end, line as u32));
            }
        }
    }

    /// The least cost of labeling `ends` within `lines`, if that is below `budget`; otherwise a floor that is not.
    ///
    /// Infinite if it cannot be done, and `None` when the work runs out.
    fn best(&mut self, lines: Range<usize>, ends: &[u32], budget: f64) -> Option<f64> {
        let floor = self.floor(&lines, ends);
        // With a slot for each site every strip is solved once and for all, which keeps the time within O(n^3).
        let budget = if self.has_spare_slots {
            budget
        } else {
            f64::INFINITY
        };
        let Some((&deepest, rest)) = ends.split_first().filter(|_| floor < budget) else {
            return Some(floor);
        };
        self.work_left = self.work_left.checked_sub(2 * ends.len() as u64)?;
        let key = self.key(&lines, ends);
        if let Some(&(cost, _)) = self
            .solved
            .get(&key)
            .filter(|(cost, step)| step.is_some() || *cost >= budget)
        {
            return Some(cost);
        }
        self.work_left = self
            .work_left
            .checked_sub(WORK_PER_STRIP + (lines.len() + 3 * ends.len()) as u64)?;

        // A segment that hides no other one cuts the strip from its near end just as well, and need not wait.
        let near = self.end(deepest).near;
        let hides = |&other: &u32| self.end(self.end(other).near).view[0] > self.end(near).view[0];
        let waits =
            near != deepest && (self.problem.leader != LeaderKind::Po || rest.iter().any(hides));
        let mut options = Vec::new();
        self.options(&lines, rest, deepest, &mut options);
        if near != deepest && !waits {
            self.options(&lines, rest, near, &mut options);
        }
        options.sort_by(|a, b| a.0.total_cmp(&b.0));

        let waiting = if waits {
            self.best(lines.clone(), &self.after_waiting(ends), budget)?
        } else {
            f64::INFINITY
        };
        let mut best = (waiting, (waiting < budget).then_some(Step::Wait));
        for (reduced_cost, end, line) in options {
            let limit = if best.1.is_some() {
                best.0 - self.tolerance
            } else {
                budget
            };
            if floor + reduced_cost >= limit {
                best.0 = if best.1.is_some() {
                    best.0
                } else {
                    best.0.min(floor + reduced_cost)
                };
                break;
            }
            let mut halves = self.split(&lines, rest, end, line as usize);
            halves.sort_by_key(|half| half.1.len());
            let [small, large] = halves;
            let leader_cost = self.costs[end as usize * self.lines.len() + line as usize];
            let large_floor = self.floor(&large.0, &large.1);
            let mut cost = leader_cost + large_floor;
            let mut exact = false;
            if cost.is_finite() {
                let allowed = limit - cost;
                let first = self.best(small.0, &small.1, allowed)?;
                cost += first;
                if first < allowed {
                    let second = self.best(large.0, &large.1, limit - leader_cost - first)?;
                    cost = leader_cost + first + second;
                    exact = second < limit - leader_cost - first;
                }
            }
            if exact {
                best = (cost, Some(Step::Lead { end, line }));
            } else if best.1.is_none() {
                best.0 = best.0.min(cost);
            }
        }
        let cost = if best.1.is_some() {
            best.0
        } else {
            best.0.max(budget)
        };
        self.solved.insert(key, (cost, best.1));
        Some(cost)
    }

    fn collect(&self, lines: Range<usize>, ends: &[u32], picks: &mut Vec<Pick>) {
        let step = (!ends.is_empty())
            .then(|| self.solved.get(&self.key(&lines, ends)))
            .flatten();
        match step.and_then(|&(_, step)| step) {
            None => {}
            Some(Step::Wait) => self.collect(lines, &self.after_waiting(ends), picks),
            Some(Step::Lead { end, line }) => {
                let &End { site, start, .. } = self.end(end);
                let &Line { slot, port, .. } = &self.lines[line as usize];
                picks.push(Pick {
                    site,
                    slot,
                    start,
                    port,
                });
                for (lines, ends) in self.split(&lines, &ends[1..], end, line as usize) {
                    self.collect(lines, &ends, picks);
                }
            }
        }
    }
}
