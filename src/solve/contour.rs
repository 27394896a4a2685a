//! Labels at ports on a convex contour, with straight leaders: the model of Niedermann, Nöllenburg and Rutter 2017.
//!
//! A label stands level with its port, on the side away from the contour. No two labels overlap, no leaders touch, and
//! no leader touches another label or site. The answer has the least total length.
//!
//! The paper's dynamic program takes O(n⁸) time. Here the cheapest assignment bounds the length from below, and the search
//! branches where two of its choices conflict. That is exact, and exponential at worst, so its work is bounded.
//!
//! ```
//! use outlabel::solve::Status;
//! use outlabel::solve::contour::{Problem, Site, solve};
//!
//! let square = [[0.0, 0.0], [100.0, 0.0], [100.0, 100.0], [0.0, 100.0]];
//! let sites = [[70.0, 40.0], [80.0, 50.0]].map(|at| Site::new(at, [40.0, 14.0]));
//! let answer = solve(&Problem::new(square, [[100.0, 30.0], [100.0, 40.0], [100.0, 50.0]], sites))?;
//!
//! assert_eq!(answer.status, Status::Optimal);
//! assert_eq!(answer.leaders.iter().map(|leader| leader.port).collect::<Vec<_>>(), [0, 2]);
//! # Ok::<(), outlabel::solve::ProblemError>(())
//! ```

use serde::{Deserialize, Serialize};

use super::matching::{Matching, Matrix};
use super::validate::{Checked, LARGEST_COORDINATE, at_most, require, sound_effort};
use super::{ProblemError, Status, candidates};
use crate::geometry::{Point, Rect, TOUCH, contact, distance, distance_to_segment, turn};

const MOST_SITES: usize = 500;
const MOST_PORTS: usize = 2000;
/// The cells of assignments and the pairs of leaders that a search may look at.
const WORK: f64 = 3e8;
/// Annealing supplies a first labeling from each site's cheapest ports, so many of them.
const FIRST_PORTS: usize = 120;

/// A point to be labeled.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Site {
    at: Point,
    #[serde(default)]
    size: [f64; 2],
}

impl Site {
    /// With the width and height of its label, which may be 0.
    pub fn new(at: Point, size: [f64; 2]) -> Self {
        Self { at, size }
    }
}

/// Sites within a convex contour, and ports on it.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Problem {
    contour: Vec<Point>,
    ports: Vec<Point>,
    sites: Vec<Site>,
    effort: Option<f64>,
}

/// The line from a site to its label.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Leader {
    /// An index into the sites.
    pub site: usize,
    /// An index into the ports.
    pub port: usize,
    /// The site and the port.
    pub path: [Point; 2],
    /// The label, as `[x, y, width, height]`.
    #[serde(rename = "box")]
    pub bounds: [f64; 4],
}

/// The answer to a [`Problem`].
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Answer {
    /// How much is known.
    pub status: Status,
    /// One for each site, unless no labeling was found.
    pub leaders: Vec<Leader>,
    /// Their total length.
    pub length: f64,
    /// A proven bound on that, from below.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub bound: Option<f64>,
}

impl Problem {
    /// The corners of the `contour` may run either way around.
    pub fn new(
        contour: impl IntoIterator<Item = Point>,
        ports: impl IntoIterator<Item = Point>,
        sites: impl IntoIterator<Item = Site>,
    ) -> Self {
        let contour = contour.into_iter().collect();
        let ports = ports.into_iter().collect();
        Self {
            contour,
            ports,
            sites: sites.into_iter().collect(),
            effort: None,
        }
    }

    /// A factor on the work that the search may do.
    #[must_use]
    pub fn effort(self, effort: f64) -> Self {
        Self {
            effort: Some(effort),
            ..self
        }
    }

    fn sides(&self) -> impl Iterator<Item = [Point; 2]> + '_ {
        self.contour
            .iter()
            .zip(self.contour.iter().cycle().skip(1))
            .map(|(&a, &b)| [a, b])
    }

    fn validate(&self) -> Checked {
        at_most("sites within a contour", self.sites.len(), MOST_SITES)?;
        at_most(
            "ports, or corners of a contour",
            self.ports.len().max(self.contour.len()),
            MOST_PORTS,
        )?;
        sound_effort(self.effort.unwrap_or(1.0))?;
        let check = |holds: bool, field: String, complaint: &str| {
            require(holds, || (field, complaint.into()))
        };
        let is_sound = |p: &Point| p.iter().all(|v| v.abs() <= LARGEST_COORDINATE);
        check(
            self.contour.len() >= 3 && self.contour.iter().all(is_sound),
            "contour".into(),
            "needs three corners or more, up to 1e9",
        )?;
        let area: f64 = self.sides().map(|[a, b]| turn(self.contour[0], a, b)).sum();
        let slack = 1e-6 * area.abs().sqrt();
        let holds = |p: Point| {
            self.sides()
                .all(|[a, b]| turn(a, b, p) * area.signum() >= -slack * distance(a, b))
        };
        check(
            area != 0.0 && self.contour.iter().all(|&corner| holds(corner)),
            "contour".into(),
            "must be convex, and have an area",
        )?;
        for (index, port) in self.ports.iter().enumerate() {
            let is_on = is_sound(port)
                && self
                    .sides()
                    .any(|[a, b]| distance_to_segment(*port, a, b) <= 1e3 * slack);
            check(is_on, format!("ports[{index}]"), "must lie on the contour")?;
        }
        self.sites.iter().enumerate().try_for_each(|(index, site)| {
            check(
                is_sound(&site.at) && holds(site.at),
                format!("sites[{index}].at"),
                "must lie within the contour",
            )?;
            check(
                is_sound(&site.size) && site.size.iter().all(|&side| side >= 0.0),
                format!("sites[{index}].size"),
                "must be from 0 to 1e9",
            )
        })
    }

    /// Whether a port is right of the middle of the contour at its height.
    fn faces_right(&self, [x, y]: Point) -> bool {
        let level = self
            .sides()
            .filter(|[a, b]| a[1].min(b[1]) <= y + TOUCH && y - TOUCH <= a[1].max(b[1]));
        let cut = |[a, b]: [Point; 2]| {
            if a[1] == b[1] {
                [a, b]
            } else {
                [crate::geometry::lerp(a, b, (y - a[1]) / (b[1] - a[1])); 2]
            }
        };
        x >= Rect::around(level.flat_map(cut)).centre()[0] - TOUCH
    }
}

struct PortSearch<'a> {
    problem: &'a Problem,
    faces_right: Vec<bool>,
    best: Option<(f64, Vec<usize>)>,
    work: f64,
}

impl PortSearch<'_> {
    fn label(&self, site: usize, port: usize) -> Rect {
        let [x, y] = self.problem.ports[port];
        let [width, height] = self.problem.sites[site].size;
        Rect::new(
            [
                if self.faces_right[port] { x } else { x - width },
                y - height / 2.0,
            ],
            [width, height],
        )
    }

    fn path(&self, site: usize, port: usize) -> [Point; 2] {
        [self.problem.sites[site].at, self.problem.ports[port]]
    }

    fn conflict(&self, a: (usize, usize), b: (usize, usize)) -> bool {
        let [p, q] = [a, b].map(|placed| self.path(placed.0, placed.1));
        let [r, s] = [a, b].map(|placed| self.label(placed.0, placed.1));
        let overlap = (0..2).all(|k| r.max[k].min(s.max[k]) - r.min[k].max(s.min[k]) > TOUCH);
        overlap
            || contact(p, q).is_some()
            || s.grown(TOUCH).clip(p).is_some()
            || r.grown(TOUCH).clip(q).is_some()
    }

    fn first_conflict(&self, ports: &[usize]) -> Option<[usize; 2]> {
        let mut pairs = (0..ports.len()).flat_map(|a| (0..a).map(move |b| [a, b]));
        pairs.find(|&[a, b]| self.conflict((a, ports[a]), (b, ports[b])))
    }

    fn anneal(&mut self, costs: &Matrix) {
        let count = self.problem.sites.len();
        let mut choices = Vec::new();
        let mut listed = Vec::new();
        for site in 0..count {
            let mut ports: Vec<usize> = (0..costs.columns)
                .filter(|&port| costs.row(site)[port].is_finite())
                .collect();
            ports.sort_by(|&a, &b| costs.row(site)[a].total_cmp(&costs.row(site)[b]));
            for port in ports.into_iter().take(FIRST_PORTS) {
                let label = self.label(site, port);
                let candidate = candidates::Candidate::new(site, costs.row(site)[port])
                    .leader(self.path(site, port));
                let [width, height] = label.size();
                listed.push(if width * height > 0.0 {
                    candidate.boxed([label.min[0], label.min[1], width, height])
                } else {
                    candidate
                });
                choices.push(port);
            }
        }
        let dearest = costs
            .cells
            .iter()
            .copied()
            .filter(|cost| cost.is_finite())
            .fold(1.0, f64::max);
        let answer = candidates::solve(
            &candidates::Problem::new(vec![4.0 * dearest; count], listed).effort(0.2),
        );
        let ports = answer.ok().and_then(|answer| {
            answer
                .choices
                .iter()
                .map(|choice| Some(choices[(*choice)?]))
                .collect::<Option<Vec<_>>>()
        });
        if let Some(ports) = ports.filter(|ports| self.first_conflict(ports).is_none()) {
            self.best = Some((
                ports
                    .iter()
                    .enumerate()
                    .map(|(site, &port)| costs.row(site)[port])
                    .sum(),
                ports,
            ));
        }
    }

    /// The cheapest assignment, unless it cannot beat the best labeling.
    fn relaxed(&mut self, costs: &Matrix) -> Option<(f64, Vec<usize>)> {
        let count = self.problem.sites.len();
        self.work -= (costs.cells.len() + 20 * count * count + 200) as f64;
        let matching = Matching::cheapest(costs, count).ok()?;
        self.work -= matching.work as f64;
        let length: f64 = matching
            .column_of
            .iter()
            .enumerate()
            .map(|(site, &port)| costs.row(site)[port])
            .sum();
        self.best
            .as_ref()
            .is_none_or(|best| length < best.0 * (1.0 - 1e-12))
            .then_some((length, matching.column_of))
    }

    /// Tells whether the search came to its end. Each level settles one more site, so it goes no deeper than their number.
    fn branch(&mut self, costs: &mut Matrix) -> bool {
        let mut closed = Vec::new();
        let mut is_complete = true;
        while let Some((length, ports)) = self.relaxed(costs) {
            let Some([site, _]) = self.first_conflict(&ports) else {
                self.best = Some((length, ports));
                break;
            };
            // Either this site has this port, which closes all that conflicts with it, or it has another.
            let columns = costs.columns;
            let chosen = (site, ports[site]);
            let is_closed = |cell: usize| match (cell / columns, cell % columns) {
                (other, port) if other == site => port != chosen.1,
                other => self.conflict(chosen, other),
            };
            let settled: Vec<(usize, f64)> = costs
                .cells
                .iter()
                .copied()
                .enumerate()
                .filter(|&(cell, cost)| cost.is_finite() && is_closed(cell))
                .collect();
            self.work -= 20.0 * costs.cells.len() as f64;
            for &(cell, _) in settled.iter() {
                costs.cells[cell] = f64::INFINITY;
            }
            is_complete = self.work > 0.0 && self.branch(costs);
            for (cell, cost) in settled {
                costs.cells[cell] = cost;
            }
            if !is_complete {
                break;
            }
            let cell = site * columns + chosen.1;
            closed.push((
                cell,
                std::mem::replace(&mut costs.cells[cell], f64::INFINITY),
            ));
        }
        for (cell, cost) in closed {
            costs.cells[cell] = cost;
        }
        is_complete
    }
}

/// Finds the shortest labeling of all sites, or proves that there is none, unless the work runs out.
pub fn solve(problem: &Problem) -> Result<Answer, ProblemError> {
    problem.validate()?;
    let faces_right = problem
        .ports
        .iter()
        .map(|&port| problem.faces_right(port))
        .collect();
    let mut search = PortSearch {
        problem,
        faces_right,
        best: None,
        work: WORK * problem.effort.unwrap_or(1.0),
    };
    let sites = &problem.sites;
    let ports = &problem.ports;
    if sites.len() > ports.len() {
        return Ok(Answer {
            status: Status::Infeasible,
            leaders: Vec::new(),
            length: 0.0,
            bound: None,
        });
    }

    // The shortest assignment is a bound. If its leaders conflict, annealing gives the search a start.
    let mut costs = Matrix::new(sites.len(), ports.len(), |site, port| {
        distance(sites[site].at, ports[port])
    });
    let relaxed = search.relaxed(&costs);
    if relaxed
        .as_ref()
        .is_some_and(|(_, ports)| ports.len() > 8 && search.first_conflict(ports).is_some())
    {
        search.anneal(&costs);
    }
    let status = match (search.branch(&mut costs), &search.best) {
        (true, Some(_)) => Status::Optimal,
        (true, None) => Status::Infeasible,
        (false, Some(_)) => Status::Feasible,
        (false, None) => Status::Unknown,
    };

    // Write the answer.
    let (length, chosen) = search.best.take().unwrap_or_default();
    let leader = |(site, port): (usize, usize)| {
        let [x, y] = search.label(site, port).min;
        let [width, height] = sites[site].size;
        Leader {
            site,
            port,
            path: search.path(site, port),
            bounds: [x, y, width, height],
        }
    };
    let bound = match status {
        Status::Optimal => Some(length),
        Status::Infeasible => None,
        _ => relaxed.map(|(length, _)| length),
    };
    Ok(Answer {
        status,
        leaders: chosen.into_iter().enumerate().map(leader).collect(),
        length,
        bound,
    })
}
