//! The cost of a single leader: a trait, and the usual costs.
//!
//! ```
//! use outlabel::solve::cost::{Bends, Clearance, Length, Weighted};
//! use outlabel::solve::{Problem, Side, Site, Slot, solve_with};
//!
//! let sites = [[60.0, 50.0], [30.0, 21.0]].map(Site::point);
//! let slots = [20.0, 30.0, 50.0].map(|at| Slot::fixed(Side::Left, at));
//! let problem = Problem::new([100.0, 100.0], sites, slots);
//! let cost = Weighted::new().add(1.0, Length).add(20.0, Bends).add(50.0, Clearance::new(&problem, 5.0));
//!
//! let answer = solve_with(&problem, &cost)?;
//! assert_eq!(answer.leaders[0].path, [[60.0, 50.0], [0.0, 50.0]]);
//! # Ok::<(), outlabel::solve::ProblemError>(())
//! ```

mod overrun;

pub use overrun::Overrun;

use super::Problem;
use super::route::Pick;
use crate::geometry::{Point, Rect, path_bends, path_length, pieces, segment_distance};

/// A leader that a solver is considering.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Candidate<'a> {
    /// An index into the problem's sites.
    pub site: usize,
    /// An index into the problem's slots.
    pub slot: usize,
    /// From the site to the port. An opo leader is shown in the middle of its track.
    pub path: &'a [Point],
}

/// The cost of one leader, whatever the other leaders do. A labeling costs the sum over its leaders.
///
/// Closures of a [`Candidate`] are costs too.
pub trait Cost {
    /// The cost, which may be negative. Anything but a finite number forbids the leader.
    fn cost(&self, leader: &Candidate) -> f64;

    /// Whether sliding a port toward its site never makes the leader dearer, unless that gives it a bend.
    ///
    /// Only then can an answer with sliding ports be proven optimal.
    fn favours_level_ports(&self) -> bool {
        false
    }
}

impl<F: Fn(&Candidate) -> f64> Cost for F {
    fn cost(&self, leader: &Candidate) -> f64 {
        self(leader)
    }
}

/// A leader's length.
#[derive(Clone, Copy, Debug, Default)]
pub struct Length;

impl Cost for Length {
    fn cost(&self, leader: &Candidate) -> f64 {
        path_length(leader.path)
    }

    fn favours_level_ports(&self) -> bool {
        true
    }
}

/// The number of a leader's bends.
#[derive(Clone, Copy, Debug, Default)]
pub struct Bends;

impl Cost for Bends {
    fn cost(&self, leader: &Candidate) -> f64 {
        path_bends(leader.path) as f64
    }

    fn favours_level_ports(&self) -> bool {
        true
    }
}

/// How closely a leader passes the other sites: for each, from 0 at a chosen distance up to 1 on touching it.
#[derive(Clone, Debug)]
pub struct Clearance {
    sites: Vec<[Point; 2]>,
    distance: f64,
}

impl Clearance {
    /// Counts the sites of `problem` that are nearer than `distance`.
    pub fn new(problem: &Problem, distance: f64) -> Self {
        Self {
            sites: problem.sites.iter().map(|site| site.extent()).collect(),
            distance,
        }
    }

    /// The cost of passing one site.
    pub(crate) fn of_passing(path: &[Point], site: [Point; 2], distance: f64) -> f64 {
        let reach = Rect::around(site).grown(distance);
        let near = pieces(path).filter(|&piece| reach.meets(Rect::around(piece)));
        let gap = near
            .map(|piece| segment_distance(piece, site))
            .fold(f64::INFINITY, f64::min);
        if gap < distance {
            (1.0 - gap / distance).powi(2)
        } else {
            0.0
        }
    }
}

impl Cost for Clearance {
    fn cost(&self, leader: &Candidate) -> f64 {
        let others = self
            .sites
            .iter()
            .enumerate()
            .filter(|&(site, _)| site != leader.site);
        others
            .map(|(_, &site)| Self::of_passing(leader.path, site, self.distance))
            .sum()
    }
}

/// A weighted sum of costs.
#[derive(Default)]
pub struct Weighted<'a> {
    terms: Vec<(f64, Box<dyn Cost + 'a>)>,
}

impl<'a> Weighted<'a> {
    /// A sum without terms.
    pub fn new() -> Self {
        Self::default()
    }

    /// Adds `weight` times `cost`.
    pub fn add(mut self, weight: f64, cost: impl Cost + 'a) -> Self {
        if weight != 0.0 {
            self.terms.push((weight, Box::new(cost)));
        }
        self
    }
}

impl Cost for Weighted<'_> {
    fn cost(&self, leader: &Candidate) -> f64 {
        self.terms
            .iter()
            .map(|(weight, term)| weight * term.cost(leader))
            .sum()
    }

    fn favours_level_ports(&self) -> bool {
        self.terms
            .iter()
            .all(|(weight, term)| *weight > 0.0 && term.favours_level_ports())
    }
}

/// A problem's cost: the caller's or else the length, plus the problem's own cost of bends.
#[derive(Clone, Copy)]
pub(crate) struct Pricing<'a>(pub Option<&'a dyn Cost>);

impl Pricing<'_> {
    pub const INEXACT_ON_SPANS: &'static str = "only some positions of each sliding port were tried, which proves nothing for this kind of problem";

    pub fn is_length(self, problem: &Problem) -> bool {
        self.0.is_none() && problem.bend_cost == 0.0
    }

    pub fn is_exact_on_spans(self) -> bool {
        self.0.is_none_or(|cost| cost.favours_level_ports())
    }

    pub fn cost(self, problem: &Problem, pick: Pick) -> f64 {
        if self.is_length(problem) {
            return problem.length(pick);
        }
        let path =
            problem
                .course(pick.site, pick.slot)
                .path(pick.start, pick.port, problem.track / 2.0);
        let leader = Candidate {
            site: pick.site,
            slot: pick.slot,
            path: &path,
        };
        let cost =
            self.0.unwrap_or(&Length).cost(&leader) + problem.bend_cost * Bends.cost(&leader);
        if cost.is_finite() {
            cost
        } else {
            f64::INFINITY
        }
    }
}
