//! Candidates for names whose sizes another program has measured: beside their points, and at the ends of leaders.

use std::collections::HashMap;

use outlabel::solve::candidates::{Candidate, Problem, solve};
use outlabel::solve::{Point, ProblemError};
use pyo3::prelude::*;

/// The direction of a box from its point, and what that costs.
const AROUND: [(Point, f64); 8] = [
    ([1.0, 0.0], 0.0),
    ([1.0, 1.0], 2.0),
    ([1.0, -1.0], 4.0),
    ([-1.0, 0.0], 5.0),
    ([-1.0, 1.0], 6.0),
    ([0.0, 1.0], 7.0),
    ([-1.0, -1.0], 8.0),
    ([0.0, -1.0], 9.0),
];
/// In heights of a line, and how many directions each length is tried in.
const LEADERS: [(f64, u32); 6] = [
    (1.0, 12),
    (1.7, 16),
    (2.6, 20),
    (3.8, 24),
    (5.5, 28),
    (8.0, 32),
];
/// A name has its nearest candidates only: so many for each, but within these bounds on all together.
const CANDIDATES: (usize, [usize; 2]) = (60, [10_000, 150_000]);
const EFFORT: f64 = 0.15;
/// A leader, beside its length in tenths of a line; another point about as near to a name as its own; a name left out.
const CALLOUT: f64 = 46.0;
const AMBIGUOUS: f64 = 50.0;
const LEFT_OUT: f64 = 1400.0;

/// `[x, y, width, height]`, and the end of its leader.
pub type Placed = ([f64; 4], Option<Point>);

/// In px, with y up.
#[derive(FromPyObject)]
#[pyo3(from_item_all)]
pub struct Plot {
    bounds: [f64; 4],
    sites: Vec<Point>,
    sizes: Vec<[f64; 2]>,
    /// From 0 for the names to be left out first, to 1.
    ranks: Vec<f64>,
    /// All markers, which include the sites, and their radius.
    markers: Vec<Point>,
    radius: f64,
    obstacles: Vec<[f64; 4]>,
    leaders: bool,
}

fn distance(a: Point, b: Point) -> f64 {
    ((a[0] - b[0]).powi(2) + (a[1] - b[1]).powi(2)).sqrt()
}

fn gap(p: Point, rect: [f64; 4]) -> f64 {
    distance(
        p,
        [0, 1].map(|k| p[k].max(rect[k]).min(rect[k] + rect[k + 2])),
    )
}

impl Plot {
    pub fn place(&self) -> Result<Vec<Option<Placed>>, ProblemError> {
        if self.sites.is_empty() {
            return Ok(Vec::new());
        }
        let line = self
            .sizes
            .iter()
            .map(|size| size[1])
            .fold(f64::INFINITY, f64::min);
        // No candidate reaches further from its site than a cell is wide.
        let side = self
            .sizes
            .iter()
            .map(|size| size[0].max(size[1]))
            .fold(0.0, f64::max)
            + 10.0 * line
            + 2.0 * self.radius;
        let cell = |p: Point| p.map(|v| (v / side).floor() as i64);
        let mut cells = HashMap::<_, Vec<Point>>::new();
        for &p in self.markers.iter() {
            cells.entry(cell(p)).or_default().push(p);
        }
        let all = (CANDIDATES.0 * self.sites.len()).clamp(CANDIDATES.1[0], CANDIDATES.1[1]);
        let mut candidates = Vec::new();
        let mut places = Vec::new();
        for (index, &site) in self.sites.iter().enumerate() {
            let around = (0..9)
                .filter_map(|k| cells.get(&[cell(site)[0] + k % 3 - 1, cell(site)[1] + k / 3 - 1]));
            let mut near: Vec<Point> = around.flatten().copied().collect();
            near.sort_by(|&a, &b| distance(a, site).total_cmp(&distance(b, site)));
            let judged = self.places(index, line).filter_map(|(place, cost)| {
                Some((place, cost + self.surroundings(site, place, &near, line)?))
            });
            for (place @ (bounds, end), cost) in
                judged.take((all / self.sites.len()).max(AROUND.len()))
            {
                let candidate = Candidate::new(index, cost).boxed(bounds);
                let rim = |end: Point| {
                    [0, 1].map(|k| site[k] + (end[k] - site[k]) * self.radius / distance(site, end))
                };
                candidates.push(
                    end.into_iter()
                        .fold(candidate, |listed, end| listed.leader([rim(end), end])),
                );
                places.push(place);
            }
        }
        let problem = Problem::new(
            self.ranks
                .iter()
                .map(|rank| LEFT_OUT * (1.0 + 2.0 * rank * rank)),
            candidates,
        );
        let answer = solve(
            &problem
                .label_gap([0.4 * line, 0.1 * line])
                .leader_gap(0.2 * line)
                .clearance(0.1 * line)
                .effort(EFFORT),
        )?;
        Ok(answer
            .choices
            .into_iter()
            .map(|choice| choice.map(|choice| places[choice]))
            .collect())
    }

    /// The nearest first, each with its cost.
    fn places(&self, index: usize, line: f64) -> impl Iterator<Item = (Placed, f64)> {
        let site = self.sites[index];
        let size = self.sizes[index];
        let boxed = move |at: Point, toward: Point| {
            [
                at[0] + (toward[0] - 1.0) * size[0] / 2.0,
                at[1] + (toward[1] - 1.0) * size[1] / 2.0,
                size[0],
                size[1],
            ]
        };
        let beside = AROUND.map(|(toward, cost)| {
            let reach = (self.radius + 0.15 * line) / libm::hypot(toward[0], toward[1]);
            (
                (
                    boxed([0, 1].map(|k| site[k] + reach * toward[k]), toward),
                    None,
                ),
                cost,
            )
        });
        let rays = LEADERS
            .into_iter()
            .filter(|_| self.leaders)
            .flat_map(|(length, count)| {
                (0..count).map(move |step| (length, f64::from(step) / f64::from(count)))
            });
        beside.into_iter().chain(rays.map(move |(length, turn)| {
            let (sin, cos) = libm::sincos(std::f64::consts::TAU * turn);
            let along = |reach: f64| [site[0] + reach * cos, site[1] + reach * sin];
            let toward = if cos.abs() > 0.3 {
                [cos.signum(), sin * sin.abs()]
            } else {
                [0.0, sin.signum()]
            };
            let reach = self.radius + length * line;
            (
                (
                    boxed(along(reach + 0.15 * line), toward),
                    Some(along(reach)),
                ),
                CALLOUT + 10.0 * length * (1.0 + length / 20.0),
            )
        }))
    }

    /// What a place pays for the markers `near` it. `None` where it leaves the plot, or meets a marker or an obstacle.
    fn surroundings(
        &self,
        site: Point,
        (rect, end): Placed,
        near: &[Point],
        line: f64,
    ) -> Option<f64> {
        let is_within = (0..2).all(|k| {
            rect[k] >= self.bounds[k]
                && rect[k] + rect[k + 2] <= self.bounds[k] + self.bounds[k + 2]
        });
        let along = |step: u8| {
            end.map(|end| [0, 1].map(|k| site[k] + (end[k] - site[k]) * f64::from(step) / 24.0))
        };
        let meets = |other: &[f64; 4]| {
            (0..2).all(|k| rect[k] < other[k] + other[k + 2] && other[k] < rect[k] + rect[k + 2])
                || (1..=24).filter_map(along).any(|p| gap(p, *other) == 0.0)
        };
        if !is_within || self.obstacles.iter().any(meets) {
            return None;
        }
        let reach = gap(site, rect) + libm::hypot(rect[2], rect[3]) + self.radius + line;
        let mut cost = 0.0_f64;
        for &marker in near
            .iter()
            .take_while(|&&marker| distance(marker, site) < reach)
        {
            let apart = distance(marker, site);
            let space = gap(marker, rect) - self.radius;
            let is_passed = end.is_some_and(|end| {
                let length = distance(site, end);
                let step = [0, 1].map(|k| end[k] - site[k]);
                let run =
                    ((marker[0] - site[0]) * step[0] + (marker[1] - site[1]) * step[1]) / length;
                run > 0.0
                    && distance(
                        marker,
                        [0, 1].map(|k| site[k] + step[k] * (run / length).min(1.0)),
                    ) < self.radius
            });
            if space < 0.0 || (is_passed && apart > 0.5 * self.radius) {
                return None;
            } else if apart > self.radius && end.is_none() {
                cost = cost.max(AMBIGUOUS * (1.0 - space / (0.6 * line)).max(0.0).powi(2));
            }
        }
        Some(cost)
    }
}
