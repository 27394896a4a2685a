//! Picks the method for a problem that allows no crossing: the fastest one that can prove its answer.

use super::answer::{Outcome, WORK_LIMIT};
use super::clauses::Verdict;
use super::cost::Pricing;
use super::one_side::{self, Lineup, strips, sweep};
use super::outline::Outline;
use super::route::Pick;
use super::sides::adjacent::Corner;
use super::sides::{assignment, branch, opposite, rays};
use super::{LeaderKind, MUST_CROSS, Method, Objective, Problem, ProblemError, Status, nearest};

/// Methods that take O(n^2) time are not tried on more sites than this.
const MOST_FOR_QUADRATIC: usize = 30_000;

/// In the order in which they are tried.
const FASTEST_FIRST: [Method; 5] = [
    Method::Sweep,
    Method::Lanes,
    Method::Opposite,
    Method::Assignment,
    Method::Strips,
];

pub(super) struct Single<'a> {
    pub problem: &'a Problem,
    pub outline: &'a Outline,
    pub pricing: Pricing<'a>,
}

impl Single<'_> {
    pub fn solve(&self) -> Result<Outcome, ProblemError> {
        let Some(method) = self.problem.solver else {
            return Ok(self.best());
        };
        match self.suits(method) {
            Ok(()) => Ok(self.run(method)),
            Err(needs) => Err(ProblemError::Unsuited {
                method: method.name(),
                needs,
            }),
        }
    }

    fn counting(&self) -> bool {
        self.problem.objective == Objective::Count
    }

    fn best(&self) -> Outcome {
        let of_part = |part: &Problem| {
            let single = Single {
                problem: part,
                outline: &Outline::of(part),
                pricing: Pricing(None),
            };
            single.best_of_all()
        };
        self.best_after(|| nearest::most_labeled(self.problem, self.outline, of_part))
    }

    /// Without a try on the nearest sites alone.
    pub fn best_of_all(&self) -> Outcome {
        self.best_after(|| None)
    }

    fn best_after(&self, nearest: impl Fn() -> Option<Outcome>) -> Outcome {
        let mut known = None;
        let plain = self.outline.classic() && self.problem.leader == LeaderKind::Po;
        let corner = (plain && self.outline.adjacent_sides()).then_some(Method::Adjacent);
        let fast = FASTEST_FIRST
            .into_iter()
            .filter(|&method| self.suits(method).is_ok());
        // On one side an assignment can do nothing that the sweep could not.
        let fast = fast.filter(|&method| {
            method != Method::Assignment
                || !self.outline.one_side()
                || self.problem.leader == LeaderKind::S
        });
        let mut bound = None;
        for method in corner.into_iter().chain(fast) {
            let outcome = self.run(method);
            if outcome.is_proven() {
                return outcome;
            }
            bound = outcome.bound.or(bound);
            if outcome.status == Status::Feasible {
                // These ran out of work, and no other method would get further.
                if outcome.message.is_some() || method == Method::Strips {
                    return outcome;
                }
                known = Some(outcome);
            }
        }
        if plain && self.outline.sides.len() > 2 && self.a_corner_fails() {
            return Outcome::infeasible(Method::Adjacent, MUST_CROSS);
        }
        let nearest = nearest();
        if let Some(full) = nearest.clone().filter(Outcome::is_proven) {
            return full;
        }
        bound = bound.or(nearest.as_ref().and_then(|outcome| outcome.bound));
        let known = known
            .or(nearest)
            .map(|outcome| outcome.picks)
            .or_else(|| self.any_labeling());
        let mut outcome = branch::solve(self.problem, self.outline, self.pricing, known);
        if !outcome.is_proven() {
            outcome.bound = outcome.bound.or(bound);
        }
        outcome
    }

    /// A valid labeling for the search to start from: the shortest one, whatever the cost, if that is easily had.
    fn any_labeling(&self) -> Option<Vec<Pick>> {
        let problem = self.problem;
        let outline = self.outline;
        let enough = problem.sites.len() <= problem.slots.len().min(MOST_FOR_QUADRATIC);
        if !outline.classic() || !enough || (!outline.one_side() && !outline.opposite_sides()) {
            return None;
        }
        let picks = match (problem.leader, &outline.sides[..]) {
            (LeaderKind::S, [_]) => {
                return self
                    .on_one_side(Method::Ray)
                    .filter(|outcome| !outcome.picks.is_empty())
                    .map(|o| o.picks);
            }
            (LeaderKind::Po | LeaderKind::Opo, [(side, first), ..]) => {
                // The sites nearest the first side go there, in proportion to its slots.
                let depth = |site: usize| side.view(problem.frame, problem.sites[site].at)[0];
                let mut by_depth: Vec<usize> = (0..problem.sites.len()).collect();
                by_depth.sort_by(|&a, &b| depth(a).total_cmp(&depth(b)));
                let mut side_of = vec![1; by_depth.len()];
                let share = (by_depth.len() * first.len()).div_ceil(problem.slots.len());
                for &site in by_depth[..share].iter() {
                    side_of[site] = 0;
                }
                assignment::by_sides(problem, outline, &side_of)?
            }
            _ => return None,
        };
        (self.is_affordable(&picks) && problem.is_clear(&picks)).then_some(picks)
    }

    fn is_affordable(&self, picks: &[Pick]) -> bool {
        picks
            .iter()
            .all(|&pick| self.pricing.cost(self.problem, pick).is_finite())
    }

    /// Whether two adjacent sides cannot fill the slots that they must fill, even with every site to choose from.
    fn a_corner_fails(&self) -> bool {
        let Some(spare) = self
            .problem
            .slots
            .len()
            .checked_sub(self.problem.sites.len())
        else {
            return false;
        };
        let mut corners = self
            .outline
            .corners()
            .map(|[column, row]| Corner::new(self.problem, column, row));
        !self.counting()
            && corners.any(|mut corner| {
                let needed = corner
                    .slot_counts()
                    .iter()
                    .sum::<usize>()
                    .saturating_sub(spare);
                corner.fills(needed) == Some(false)
            })
    }

    /// What `method` needs, if this problem lacks it.
    fn suits(&self, method: Method) -> Result<(), &'static str> {
        use LeaderKind::{Do, Opo, Po, S};
        let problem = self.problem;
        let outline = self.outline;
        let is = |kinds: &[LeaderKind]| kinds.contains(&problem.leader);
        let lengths = self.counting() || self.pricing.is_length(problem);
        let classic = outline.classic() && lengths && problem.sites.len() <= problem.slots.len();
        let small = problem.sites.len() <= MOST_FOR_QUADRATIC;
        let (suits, needs) = match method {
            Method::Sweep => (
                classic && outline.one_side() && is(&[Po]),
                "po leaders from points to one side, by length",
            ),
            Method::SortAndSwap => (
                classic && small && outline.one_side() && is(&[Po]),
                "po leaders from up to 30,000 points to one side, by length",
            ),
            Method::Ray => (
                classic && small && outline.one_side() && is(&[S]),
                "s leaders from up to 30,000 points to one side",
            ),
            Method::Lanes => (
                classic && outline.one_side() && is(&[Opo]),
                "opo leaders from points to one side, by length",
            ),
            Method::Opposite => (
                classic
                    && outline.opposite_sides()
                    && is(&[Po, Opo])
                    && problem.sites.len() == problem.slots.len(),
                "po or opo leaders from points to two opposite sides without spare slots, by length",
            ),
            Method::Assignment => (
                classic && is(&[S, Po, Opo]),
                "s, po or opo leaders from points, by length",
            ),
            Method::Strips => (
                outline.single()
                    && !outline.tangled
                    && !self.counting()
                    && is(&[Po, Do])
                    && matches!(&outline.sides[..], [(side, _)] if side.axis() == 1 || !outline.segments),
                "po or do leaders to one side, with slots that do not overlap and no segment parallel to that side",
            ),
            Method::Adjacent => (
                outline.classic() && outline.adjacent_sides() && is(&[Po]),
                "po leaders from points to two adjacent sides",
            ),
            Method::Clauses => (rays::suits(problem, outline), rays::NEEDS),
            Method::Branch => (true, ""),
            _ => (false, "the objective `crossings`"),
        };
        if suits { Ok(()) } else { Err(needs) }
    }

    fn run(&self, method: Method) -> Outcome {
        let problem = self.problem;
        let outline = self.outline;
        let checked = |picks: Vec<Pick>| self.shortest(method, problem.is_clear(&picks), picks);
        let outcome = match method {
            Method::Strips => Some(strips::solve(
                problem,
                outline.sides[0].0,
                &outline.sides[0].1,
                self.pricing,
            )),
            Method::Branch => Some(branch::solve(problem, outline, self.pricing, None)),
            Method::Opposite => match opposite::fits(outline) {
                Ok(()) => opposite::solve(problem, outline).map(checked),
                Err(limit) => Some(Outcome::limited(method, limit, None)),
            },
            Method::Assignment => match assignment::fits(problem) {
                Ok(()) => assignment::solve(problem, outline).map(checked),
                Err(limit) => Some(Outcome::limited(method, limit, None)),
            },
            Method::Clauses => match rays::decide(problem, outline) {
                Verdict::Yes(picks) if self.is_affordable(&picks) => {
                    Some(self.valid(method, picks))
                }
                Verdict::No => Some(Outcome::infeasible(method, MUST_CROSS)),
                _ => None,
            },
            Method::Adjacent => self.on_adjacent_sides(),
            _ => self.on_one_side(method),
        };
        outcome.unwrap_or_else(|| Outcome::unknown(method, WORK_LIMIT))
    }

    /// The outcome for leaders whose length is a lower bound, and which are a solution if they are `clear`.
    fn shortest(&self, method: Method, clear: bool, picks: Vec<Pick>) -> Outcome {
        let length = picks.iter().map(|&pick| self.problem.length(pick)).sum();
        let value = if self.counting() {
            picks.len() as f64
        } else {
            length
        };
        if clear {
            Outcome::optimal(method, picks, value)
        } else {
            touching(method).bounded(value)
        }
    }

    /// The outcome for valid leaders that are not known to be shortest.
    fn valid(&self, method: Method, picks: Vec<Pick>) -> Outcome {
        let count = picks.len() as f64;
        if self.counting() {
            Outcome::optimal(method, picks, count)
        } else {
            Outcome::new(method, Status::Feasible, picks)
        }
    }

    fn on_one_side(&self, method: Method) -> Option<Outcome> {
        let problem = self.problem;
        let (side, slots) = self.outline.sides.first()?;
        let lineup = Lineup::new(problem, *side, 0..problem.sites.len(), slots)?;
        let Lineup { sites, ports, .. } = &lineup;
        let order = match method {
            Method::Sweep => sweep::sweep(sites, ports),
            Method::SortAndSwap => one_side::sort_and_swap(sites, ports),
            Method::Ray => one_side::ray(sites, ports),
            _ => (0..sites.len()).collect(),
        };
        let picks = lineup.picks(problem, &order);
        Some(match (method, lineup.level_pair()) {
            (Method::Lanes, Some([a, b])) if !self.counting() => Outcome::infeasible(
                method,
                format!(
                    "sites {a} and {b} are level, so the opo leader of one runs through the other"
                ),
            ),
            (Method::Lanes, level) => self.shortest(
                method,
                level.is_none() && lineup.ports_are_distinct(),
                picks,
            ),
            (Method::Sweep, _) => self.shortest(
                method,
                lineup.ports_are_distinct() && sweep::is_clear(sites, ports, &order),
                picks,
            ),
            (Method::Ray, _) if problem.is_clear(&picks) => self.valid(method, picks),
            (Method::Ray, _) => touching(method),
            _ => self.shortest(method, problem.is_clear(&picks), picks),
        })
    }

    fn on_adjacent_sides(&self) -> Option<Outcome> {
        let mut corner = Corner::new(self.problem, &self.outline.sides[0], &self.outline.sides[1]);
        let sites = self.problem.sites.len();
        let all = corner.slot_counts();
        // Separating decides as well, which saves a pass where every slot is needed.
        let (used, sure) = match self.counting() {
            false if sites == all[0] + all[1] && sites <= MOST_FOR_QUADRATIC => (Some(all), true),
            counting => corner.most(if counting { 0 } else { sites }),
        };
        let Some(separation) = used.and_then(|used| corner.separate(used)) else {
            return sure.then(|| Outcome::infeasible(Method::Adjacent, MUST_CROSS));
        };
        Some(
            match corner
                .build(separation)
                .filter(|picks| self.is_affordable(picks) && self.problem.is_clear(picks))
            {
                Some(picks) if sure => self.valid(Method::Adjacent, picks),
                Some(picks) => {
                    Outcome::new(Method::Adjacent, Status::Feasible, picks).saying(WORK_LIMIT)
                }
                None => touching(Method::Adjacent),
            },
        )
    }
}

fn touching(method: Method) -> Outcome {
    Outcome::unknown(
        method,
        "this method left leaders touching; leave `solver` out for one that is exact here",
    )
}
