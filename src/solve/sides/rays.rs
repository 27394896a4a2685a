//! Whether po leaders from points can reach fixed ports on any sides, decided by clause learning.
//!
//! Each piece of a leader lies on a ray from its site or from its port, and a ladder of variables tells how far that ray
//! is used. Two rays then need one clause, so there are O(n^2) in all. The count of empty slots is stated too, corner by
//! corner, since no short proof finds it by itself.
//!
//! In general position, any labeling can be rerouted so that staircases from the corners separate the sides
//! (Kindermann et al. 2016). A side's region is then deepest in one stretch, so its empty slots can be those at its ends.
//!
//! Guarantee: a labeling or a proof that there is none, with ties too, unless the work limit comes first.

use crate::geometry::{Point, TOUCH};
use crate::solve::clauses::{Formula, Lit, Verdict};
use crate::solve::outline::Outline;
use crate::solve::route::Pick;
use crate::solve::{LeaderKind, Objective, Problem};

/// Conflicts times possible leaders.
const USUAL_WORK: f64 = 5e8;
const MOST_LEADERS: usize = 100_000;

pub(crate) const NEEDS: &str = "po leaders from points to fixed ports, every site labeled, and at most 100,000 sites times slots";

pub(crate) fn suits(problem: &Problem, outline: &Outline) -> bool {
    let is_plain = outline.classic() && !outline.sliding && problem.objective == Objective::Length;
    is_plain
        && problem.leader == LeaderKind::Po
        && problem.sites.len() * problem.slots.len() <= MOST_LEADERS
}

#[derive(Clone, Copy, PartialEq)]
enum Owner {
    Site(usize),
    Slot(usize),
}

struct Ray {
    owner: Owner,
    start: Point,
    axis: usize,
    sign: f64,
    /// Rising lengths, each with the literal for being used at least so far.
    steps: Vec<(f64, Lit)>,
}

impl Ray {
    /// `leaders` has where on the ray each ends, and its variable.
    fn new(
        formula: &mut Formula,
        owner: Owner,
        start: Point,
        (axis, sign): (usize, f64),
        mut leaders: Vec<(f64, Lit)>,
    ) -> Self {
        for (end, _) in leaders.iter_mut() {
            *end = sign * (*end - start[axis]);
        }
        leaders.sort_by(|a, b| a.0.total_cmp(&b.0));
        let (lengths, options): (Vec<f64>, Vec<Lit>) = leaders.into_iter().unzip();
        Self {
            owner,
            start,
            axis,
            sign,
            steps: lengths.into_iter().zip(formula.ladder(&options)).collect(),
        }
    }

    /// The literal for touching a range of positions along its axis.
    fn reaching(&self, range: [f64; 2]) -> Option<Lit> {
        let [a, b] = range.map(|at| self.sign * (at - self.start[self.axis]));
        let first = self.steps.partition_point(|step| step.0 < a.min(b) - TOUCH);
        self.steps
            .get(first)
            .filter(|_| a.max(b) >= -TOUCH)
            .map(|step| step.1)
    }
}

pub(crate) fn decide(problem: &Problem, outline: &Outline) -> Verdict<Vec<Pick>> {
    let sites = &problem.sites;
    let slots = &problem.slots;
    let mut formula =
        Formula::new(USUAL_WORK * problem.effort / (sites.len() * slots.len()) as f64);
    let takes: Vec<Vec<Lit>> = sites
        .iter()
        .map(|_| slots.iter().map(|_| formula.variable()).collect())
        .collect();

    // A ray runs inward from each slot.
    let mut rays = Vec::new();
    for (index, slot) in slots.iter().enumerate() {
        let axis = 1 - slot.side.axis();
        let [start, inward] =
            [0.0, 1.0].map(|depth| slot.side.unview(problem.frame, [depth, slot.span[0]]));
        let leaders = sites
            .iter()
            .zip(&takes)
            .map(|(site, takes)| (site.at[axis], takes[index]))
            .collect();
        rays.push(Ray::new(
            &mut formula,
            Owner::Slot(index),
            start,
            (axis, (inward[axis] - start[axis]).signum()),
            leaders,
        ));
    }
    let is_used: Vec<Lit> = rays.iter().map(|ray| ray.steps[0].1).collect();

    // Four run from each site, and it uses one of them.
    for (index, site) in sites.iter().enumerate() {
        let first = rays.len();
        for (axis, sign) in [(0, 1.0), (0, -1.0), (1, 1.0), (1, -1.0)] {
            let ahead = slots.iter().zip(&takes[index]).filter(|(slot, _)| {
                slot.side.axis() == axis && (slot.span[0] >= site.at[axis]) == (sign > 0.0)
            });
            let leaders = ahead.map(|(slot, &takes)| (slot.span[0], takes)).collect();
            rays.push(Ray::new(
                &mut formula,
                Owner::Site(index),
                site.at,
                (axis, sign),
                leaders,
            ));
        }
        let directions: Vec<Lit> = rays[first..]
            .iter()
            .filter_map(|ray| Some(ray.steps.first()?.1))
            .collect();
        formula.ladder(&directions);
        formula.require(directions);
    }

    // No two rays may meet.
    for (index, ray) in rays.iter().enumerate() {
        for other in rays[..index]
            .iter()
            .filter(|other| other.owner != ray.owner)
        {
            keep_apart(&mut formula, ray, other, &takes);
        }
    }

    // Further clauses only shorten the search.
    if is_in_general_position(problem, outline) {
        for (_, order) in outline.sides.iter() {
            keep_together(&mut formula, order.iter().map(|&slot| is_used[slot]))
        }
    }
    count_empty(&mut formula, problem, &is_used);
    formula.choose(&takes).map(|slots| {
        slots
            .into_iter()
            .enumerate()
            .map(|(site, slot)| problem.shortest(site, slot))
            .collect()
    })
}

fn keep_apart(formula: &mut Formula, a: &Ray, b: &Ray, takes: &[Vec<Lit>]) {
    if a.axis != b.axis {
        let is_one_leader = match (a.owner, b.owner) {
            (Owner::Site(site), Owner::Slot(slot)) | (Owner::Slot(slot), Owner::Site(site)) => {
                Some(takes[site][slot])
            }
            _ => None,
        };
        if let (Some(first), Some(second)) = (
            a.reaching([b.start[a.axis]; 2]),
            b.reaching([a.start[b.axis]; 2]),
        ) {
            formula.require([!first, !second].into_iter().chain(is_one_leader));
        }
    } else if (a.start[1 - a.axis] - b.start[1 - a.axis]).abs() <= TOUCH {
        for &(length, step) in &a.steps {
            let met = b.reaching([a.start[a.axis], a.start[a.axis] + a.sign * length]);
            if let Some(met) = met {
                formula.require([!step, !met]);
            }
        }
    }
}

/// Ports on opposite sides may be level, since those sides are separated too.
fn is_in_general_position(problem: &Problem, outline: &Outline) -> bool {
    outline.sides.iter().all(|(side, order)| {
        let axis = side.axis();
        let ports = order
            .iter()
            .map(|&slot| problem.slots[slot].span[0])
            .chain([0.0, problem.frame[axis]]);
        let mut all: Vec<f64> = problem
            .sites
            .iter()
            .map(|site| site.at[axis])
            .chain(ports)
            .collect();
        all.sort_by(f64::total_cmp);
        all.windows(2).all(|pair| pair[1] - pair[0] > TOUCH)
    }) && outline.corners().next().is_some()
}

/// No empty slot lies between two that are used.
fn keep_together(formula: &mut Formula, is_used: impl Iterator<Item = Lit>) {
    let is_used: Vec<Lit> = is_used.collect();
    let mut had_ended = formula.variable();
    for pair in is_used.windows(2) {
        let has_ended = formula.variable();
        formula.require([!pair[0], pair[1], has_ended]);
        formula.require([!had_ended, has_ended]);
        formula.require([!has_ended, !pair[1]]);
        had_ended = has_ended;
    }
}

/// No more slots are empty than are spare. They are counted from each corner outward.
fn count_empty(formula: &mut Formula, problem: &Problem, is_used: &[Lit]) {
    let spare = problem.slots.len() - problem.sites.len();
    let mut corners = [const { Vec::new() }; 4];
    for (slot, &is_used) in problem.slots.iter().zip(is_used) {
        let at = slot.span[0];
        let length = problem.frame[slot.side.axis()];
        let [right, lower] = [0, 1].map(|k| {
            usize::from(2.0 * slot.side.unview(problem.frame, [0.0, at])[k] > problem.frame[k])
        });
        corners[right + 2 * lower].push((at.min(length - at), !is_used));
    }
    let counts = corners.map(|mut corner| {
        corner.sort_by(|a, b| a.0.total_cmp(&b.0));
        corner.iter().fold(Vec::new(), |count, &(_, is_empty)| {
            formula.sum(&count, &[is_empty], spare + 1)
        })
    });
    let [upper, lower] =
        [0, 2].map(|first| formula.sum(&counts[first], &counts[first + 1], spare + 1));
    let all = formula.sum(&upper, &lower, spare + 1);
    formula.require([!all[spare]]);
}
