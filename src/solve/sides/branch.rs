//! Branch and bound over assignments (in the manner of Land and Doig 1960): any sides, leaders, costs and sites.
//!
//! The cheapest assignment bounds the cost from below. Where two of its leaders meet, the search branches on whether
//! the one's site or slot keeps that point at all; if it does, every leader that is then sure to be crossed goes.
//! Slots that are often to blame are branched on first, with restarts (Boussemart, Hemery, Lecoutre and Sais 2004).
//!
//! Guarantee: optimal, or a proof that there is no solution, unless the work limit comes first; then the best labeling
//! found, with a proven bound. Exponential at worst; a step takes O(n^2).

use super::choices::Choices;
use super::vacancies::vacancies;
use super::{rays, repair};
use crate::random::Random;
use crate::solve::answer::{Outcome, WORK_LIMIT};
use crate::solve::clauses::Verdict;
use crate::solve::cost::Pricing;
use crate::solve::matching::{Matching, Matrix};
use crate::solve::outline::Outline;
use crate::solve::route::Pick;
use crate::solve::{MUST_CROSS, Method, Objective, Problem, Status};

const USUAL_WORK: f64 = 3e8;
/// Most problems are settled within this share of the work. The others get a tighter bound and a labeling to beat.
const FIRST_SHARE: f64 = 0.1;
/// Up to this many sites, clause learning takes less time than that, and follows a first glance.
const QUICKLY_DECIDED: usize = 45;
const GLANCE: f64 = 0.01;
/// Keeps the recursion within a small thread stack.
const MOST_DEPTH: usize = 1500;
/// The steps of the first run, for each label. Each restart gets half as many again.
const FIRST_RUN: u64 = 8;

/// Solves `problem`, starting from the valid labeling `known` if there is one.
pub(crate) fn solve(
    problem: &Problem,
    outline: &Outline,
    pricing: Pricing,
    known: Option<Vec<Pick>>,
) -> Outcome {
    let choices = match Choices::new(problem, outline, pricing) {
        Ok(choices) => choices,
        Err(limit) => return Outcome::limited(Method::Branch, limit, known),
    };
    let mut search = SlotSearch::new(problem, &choices, !outline.several_images);
    let mut root = match Matching::cheapest(&search.costs, choices.labels.len()) {
        Ok(root) => root,
        Err(_) if !choices.complete => {
            return Outcome::unknown(Method::Branch, Pricing::INEXACT_ON_SPANS);
        }
        Err(rows) => {
            return Outcome::crowded_out(
                Method::Branch,
                rows.iter()
                    .flat_map(|&row| choices.labels[row].clone())
                    .collect(),
            );
        }
    };
    root.square();
    let priced = |picks: Vec<Pick>| {
        let cost = match problem.objective == Objective::Count {
            true => (problem.sites.len() - picks.len()) as f64 * choices.forfeit,
            false => picks.iter().map(|&pick| pricing.cost(problem, pick)).sum(),
        };
        Some((cost, picks)).filter(|_| cost.is_finite())
    };
    search.best = known.and_then(priced);
    // Where no labeling has turned up, clause learning finds one or refutes all.
    let suits_clauses = problem.solver.is_none() && rays::suits(problem, outline);
    let is_refuted = |search: &mut SlotSearch| {
        let is_wanted = suits_clauses && search.best.is_none();
        match is_wanted.then(|| rays::decide(problem, outline)) {
            Some(Verdict::No) => return true,
            Some(Verdict::Yes(picks)) => search.best = priced(picks),
            _ => {}
        }
        false
    };
    let work = USUAL_WORK * problem.effort;
    let is_small = suits_clauses && problem.sites.len() <= QUICKLY_DECIDED;
    let mut finished = is_small && search.run(&root, GLANCE * work);
    if !finished && is_small && is_refuted(&mut search) {
        return Outcome::infeasible(Method::Clauses, MUST_CROSS);
    }
    finished = finished || search.run(&root, FIRST_SHARE * work);
    if !finished {
        let Some(tighter) = search.keep_vacant(&vacancies(problem, outline)) else {
            return Outcome::infeasible(Method::Branch, MUST_CROSS);
        };
        root = tighter;
        search.anneal(problem, &search.chosen(&root), repair::UNTANGLING);
        if !is_small && is_refuted(&mut search) {
            return Outcome::infeasible(Method::Clauses, MUST_CROSS);
        }
        if let Some(best) = search
            .best
            .as_ref()
            .and_then(|(_, picks)| choices.of_picks(picks))
        {
            search.anneal(problem, &best, repair::SHORTENING);
        }
        finished = search.run(&root, (1.0 - FIRST_SHARE) * work);
    }
    let floor = root.total(&search.costs);

    let sites = problem.sites.len() as f64;
    let objective = |cost: f64| {
        if search.counting {
            sites - (cost / choices.forfeit).floor()
        } else {
            cost
        }
    };
    let bound = objective(floor - if search.counting { 0.0 } else { choices.trace });
    // Without segments or a cost of its own, each cell holds the shortest leader there is, so the root bound stands.
    let root_stands = choices.complete
        || (!outline.segments && outline.shared.is_none() && pricing.is_exact_on_spans());
    let at_root = root_stands && search.is_hopeless(floor);
    let why = if finished {
        Pricing::INEXACT_ON_SPANS
    } else {
        WORK_LIMIT
    };
    let outcome = match search.best.take() {
        Some((cost, picks)) if at_root || (finished && choices.complete) => {
            return Outcome::optimal(Method::Branch, picks, objective(cost));
        }
        None if finished && choices.complete => {
            return Outcome::infeasible(Method::Branch, MUST_CROSS);
        }
        Some((_, picks)) => Outcome::new(Method::Branch, Status::Feasible, picks).saying(why),
        None => Outcome::unknown(Method::Branch, why),
    };
    if root_stands {
        outcome.bounded(bound)
    } else {
        outcome
    }
}

/// One way to go on from a collision: the choices to rule out, and a slot that may no longer stay empty.
struct Branch {
    banned: Vec<usize>,
    filled: Option<usize>,
}

struct SlotSearch<'a> {
    choices: &'a Choices,
    counting: bool,
    avoids_collisions: bool,
    /// Square: rows past the labels stand for slots left empty.
    costs: Matrix,
    /// Where each cell's choices begin.
    cells: Vec<usize>,
    alive: Vec<bool>,
    /// The choices ruled out so far, in order.
    trail: Vec<usize>,
    /// How often a collision at each column has ended a branch.
    blame: Vec<f64>,
    random: Random,
    best: Option<(f64, Vec<Pick>)>,
    steps_left: u64,
    work_left: i64,
}

impl<'a> SlotSearch<'a> {
    fn new(problem: &Problem, choices: &'a Choices, avoids_collisions: bool) -> Self {
        let rows = choices.labels.len();
        let columns = choices.columns;
        let first_of = |cell: usize| {
            choices
                .all
                .partition_point(|choice| choice.row * columns + choice.column < cell)
        };
        let mut search = Self {
            choices,
            counting: problem.objective == Objective::Count,
            avoids_collisions,
            costs: Matrix::new(columns.max(rows), columns, |_, _| 0.0),
            cells: (0..=rows * columns).map(first_of).collect(),
            alive: vec![true; choices.all.len()],
            trail: Vec::new(),
            blame: vec![1.0; columns],
            random: Random::new(problem.seed),
            best: None,
            steps_left: 0,
            work_left: 0,
        };
        for cell in 0..rows * columns {
            search.refresh(cell);
        }
        search
    }

    /// Holds one idle row to each set of slots, and gives the cheapest assignment then, if there is one.
    fn keep_vacant(&mut self, vacancies: &[Vec<usize>]) -> Option<Matching> {
        let rows = self.choices.labels.len();
        let columns = self.choices.columns;
        if rows + vacancies.len() > columns {
            return None;
        }
        for (cells, slots) in self
            .costs
            .cells
            .chunks_mut(columns)
            .skip(rows)
            .zip(vacancies)
        {
            cells.fill(f64::INFINITY);
            for &slot in slots.iter() {
                cells[slot] = 0.0;
            }
        }
        Matching::cheapest(&self.costs, columns).ok()
    }

    /// Whether the search was completed.
    fn run(&mut self, root: &Matching, work: f64) -> bool {
        self.work_left = work as i64;
        let mut steps = FIRST_RUN * (self.choices.labels.len() as u64 + 1);
        loop {
            self.steps_left = steps;
            if self.explore(root, 0) {
                return true;
            } else if self.work_left <= 0 {
                return false;
            }
            steps += steps / 2;
        }
    }

    fn living(&self, cell: usize) -> impl Iterator<Item = usize> + '_ {
        (self.cells[cell]..self.cells[cell + 1]).filter(|&choice| self.alive[choice])
    }

    fn refresh(&mut self, cell: usize) {
        let cheapest = self.living(cell).next();
        self.costs.cells[cell] =
            cheapest.map_or(f64::INFINITY, |choice| self.choices.all[choice].guide);
    }

    fn set_alive(&mut self, choice: usize, alive: bool) {
        self.alive[choice] = alive;
        self.refresh(
            self.choices.all[choice].row * self.choices.columns + self.choices.all[choice].column,
        );
    }

    /// Whether no labeling that costs at least `floor` can beat the best one.
    fn is_hopeless(&self, floor: f64) -> bool {
        self.best
            .as_ref()
            .is_some_and(|&(best, _)| match self.counting {
                true => {
                    (floor / self.choices.forfeit).floor() >= (best / self.choices.forfeit).floor()
                }
                false => floor >= best - self.choices.trace,
            })
    }

    /// Applies a branch, calls `then` with the cheapest assignment if that is worth a look, and undoes the branch.
    fn within<T>(
        &mut self,
        parent: &Matching,
        branch: &Branch,
        then: impl FnOnce(&mut Self, &Matching) -> T,
    ) -> Option<T> {
        let columns = self.choices.columns;
        let mark = self.trail.len();
        let before: Vec<f64> = (0..columns)
            .map(|row| parent.cost_of(&self.costs, row))
            .collect();
        for &choice in branch.banned.iter() {
            self.ban(choice);
        }
        let idle_rows = self.choices.labels.len()..columns;
        let idle_cells: Vec<usize> = (branch.filled.iter())
            .flat_map(|&column| idle_rows.clone().map(move |row| row * columns + column))
            .filter(|&cell| self.costs.cells[cell] == 0.0)
            .collect();
        for &cell in idle_cells.iter() {
            self.costs.cells[cell] = f64::INFINITY;
        }

        let mut matching = parent.clone();
        let promising = matching.repair(&self.costs, &before).is_ok()
            && !self.is_hopeless(matching.total(&self.costs));
        self.work_left -=
            (matching.work - parent.work + 4 * branch.banned.len() as u64 + 100) as i64;
        let result = promising.then(|| then(self, &matching));

        for &cell in idle_cells.iter() {
            self.costs.cells[cell] = 0.0;
        }
        for choice in self.trail.split_off(mark) {
            self.set_alive(choice, true);
        }
        result
    }

    fn ban(&mut self, choice: usize) {
        if self.alive[choice] {
            self.set_alive(choice, false);
            self.trail.push(choice);
        }
    }

    /// Searches below an assignment. Returns false if it was cut short.
    fn explore(&mut self, matching: &Matching, depth: usize) -> bool {
        let choices = self.choices;
        let chosen = self.chosen(matching);
        let collisions = self.collisions(&chosen);
        self.record(&chosen, &collisions);
        let floor = matching.total(&self.costs);
        let Some((a, b)) = self
            .most_blamed(&collisions)
            .filter(|_| !self.is_hopeless(floor))
        else {
            return true;
        };
        if self.steps_left == 0 || self.work_left <= 0 || depth == MOST_DEPTH {
            return false;
        }
        self.steps_left -= 1;

        // Look at both branches first, so that the cheaper one is searched first.
        let mut open = Vec::new();
        for branch in self.branches(matching, floor, a, b) {
            match self.within(matching, &branch, |search, child| {
                child.total(&search.costs)
            }) {
                Some(floor) => open.push((floor, branch)),
                None => [a, b]
                    .iter()
                    .for_each(|&choice| self.blame[choices.all[choice].column] += 1.0),
            }
        }
        open.sort_by(|p, q| p.0.total_cmp(&q.0));
        open.iter().all(|(_, branch)| {
            self.within(matching, branch, |search, child| {
                search.explore(child, depth + 1)
            })
            .unwrap_or(true)
        })
    }

    fn anneal(&mut self, problem: &Problem, start: &[usize], heat: repair::Heat) {
        if let Some(chosen) = repair::anneal(problem, self.choices, &self.cells, start, heat) {
            let collisions = self.collisions(&chosen);
            self.record(&chosen, &collisions);
        }
    }

    fn chosen(&self, matching: &Matching) -> Vec<usize> {
        let cell = |row: usize| row * self.choices.columns + matching.column_of[row];
        (0..self.choices.labels.len())
            .filter_map(|row| self.living(cell(row)).next())
            .collect()
    }

    fn collisions(&mut self, chosen: &[usize]) -> Vec<(usize, usize)> {
        self.work_left -= (chosen.len() * chosen.len()) as i64;
        let pairs = (0..chosen.len()).flat_map(|i| (0..i).map(move |j| (chosen[i], chosen[j])));
        pairs
            .filter(|&(a, b)| self.avoids_collisions && self.choices.collide(a, b))
            .collect()
    }

    fn most_blamed(&mut self, collisions: &[(usize, usize)]) -> Option<(usize, usize)> {
        let blame = |choice: usize| self.blame[self.choices.all[choice].column];
        let scored = collisions.iter().map(|&(a, b)| {
            (
                blame(a) * blame(b) * (1.0 + 0.2 * self.random.unit()),
                (a, b),
            )
        });
        scored
            .max_by(|p, q| p.0.total_cmp(&q.0))
            .map(|(_, pair)| pair)
    }

    /// Keeps the labeling if it is the best so far. When counting, one label of each collision is left out.
    fn record(&mut self, chosen: &[usize], collisions: &[(usize, usize)]) {
        if !collisions.is_empty() && !self.counting {
            return;
        }
        let mut kept = vec![true; chosen.len()];
        for &(a, b) in collisions {
            let a = self.choices.all[a].row;
            let b = self.choices.all[b].row;
            kept[a] &= !kept[b];
        }
        let mut cost = 0.0;
        let mut picks = Vec::new();
        for choice in chosen.iter().map(|&choice| &self.choices.all[choice]) {
            if kept[choice.row] {
                cost += choice.cost;
                picks.extend(&self.choices.picks[choice.leaders.clone()]);
            } else {
                cost += self.choices.forfeit * self.choices.labels[choice.row].len() as f64;
            }
        }
        if self.best.as_ref().is_none_or(|best| cost < best.0) {
            self.best = Some((cost, picks));
        }
    }

    /// Splits the labelings in two, neither of which has both `a` and `b`.
    fn branches(&mut self, matching: &Matching, floor: f64, a: usize, b: usize) -> [Branch; 2] {
        let all = &self.choices.all;
        let columns = self.choices.columns;
        let contact = self.choices.contact(a, b);
        // The choices of one row or column, split into those that are as much in the way as `own` and the others.
        let line = |pivot: usize, by_column: bool| {
            let (first, step, count) = match by_column {
                true => (all[pivot].column, columns, self.choices.labels.len()),
                false => (all[pivot].row * columns, 1, columns),
            };
            let in_the_way = |&choice: &usize| match contact {
                Some(point) => choice == pivot || self.choices.covers(choice, point),
                None => self.choices.collide(choice, a + b - pivot),
            };
            let members = (0..count).flat_map(|k| self.living(first + k * step));
            let (inside, outside): (Vec<usize>, Vec<usize>) = members.partition(in_the_way);
            (pivot, by_column, inside, outside)
        };
        let lines = [line(b, false), line(b, true), line(a, false)];
        let (pivot, by_column, mut inside, mut outside) =
            lines.into_iter().fold(line(a, true), |best, next| {
                if next.2.len() > best.2.len() {
                    next
                } else {
                    best
                }
            });
        // Rounding may put a choice on the point that misses the other leader.
        let (sure, unsure) = inside
            .iter()
            .partition(|&&choice| self.choices.collide(choice, a + b - pivot));
        inside = sure;
        outside.extend::<Vec<usize>>(unsure);

        let mut dear = Vec::new();
        let mut tests = 0;
        for (other, choice) in all
            .iter()
            .enumerate()
            .filter(|&(other, _)| self.alive[other])
        {
            if self
                .is_hopeless(floor + matching.reduced_cost(choice.row, choice.column, choice.guide))
            {
                dear.push(other);
                continue;
            }
            let same_line = if by_column {
                choice.column == all[pivot].column
            } else {
                choice.row == all[pivot].row
            };
            let spares = |&one: &usize| {
                tests += 1;
                all[one].row != choice.row
                    && all[one].column != choice.column
                    && !self.choices.collide(one, other)
            };
            match (!same_line).then(|| inside.iter().position(spares)) {
                Some(None) => outside.push(other),
                // The choice that let this one pass is likely to let the next pass too.
                Some(Some(lenient)) => inside.swap(0, lenient),
                None => {}
            }
        }
        self.work_left -= all.len() as i64 + 4 * tests;
        outside.extend(&dear);
        inside.extend(dear);
        [
            Branch {
                banned: inside,
                filled: None,
            },
            Branch {
                banned: outside,
                filled: by_column.then_some(all[pivot].column),
            },
        ]
    }
}
