//! What a solver found, and the answer measured from it.

use std::collections::BTreeMap;
use std::iter::successors;

use serde::{Deserialize, Serialize};

use super::route::{LEVEL, Pick};
use super::{LeaderKind, Method, Problem, ProblemError, Side, lanes};
use crate::geometry::{Point, Rect, TOUCH, path_contact, path_length};
use crate::keyword::keywords;

keywords! {
    /// How much is known about an answer.
    #[non_exhaustive]
    pub enum Status {
        /// Valid, and proven best.
        Optimal = "optimal",
        /// Valid, but not proven best.
        Feasible = "feasible",
        /// Proven to have no solution.
        Infeasible = "infeasible",
        /// Nothing was found, and nothing proven.
        Unknown = "unknown",
    }
}

/// The line from a site to its slot.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Leader {
    /// An index into the problem's sites.
    pub site: usize,
    /// An index into the problem's slots.
    pub slot: usize,
    /// From the site to the port.
    pub path: Vec<Point>,
}

/// The answer to a [`Problem`].
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Answer {
    /// What is proven.
    pub status: Status,
    /// The method that settled it.
    pub solver: Method,
    /// In the order of their sites. Empty when no solution was found.
    pub leaders: Vec<Leader>,
    /// Pairs of leaders of one image and different labels that share a point.
    pub crossings: usize,
    /// The total length of the leaders.
    pub length: f64,
    /// A proven bound on the objective: from below, or for a count from above.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub bound: Option<f64>,
    /// Why there is no solution, or no proof.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub message: Option<String>,
    /// Sites that together have fewer slots open to them than they need.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub conflict: Vec<usize>,
}

pub(crate) const WORK_LIMIT: &str =
    "the work limit came before a proof; raise `effort` to search further";

/// A solver's result, before paths are drawn.
#[derive(Clone, Debug)]
pub(crate) struct Outcome {
    pub method: Method,
    pub status: Status,
    pub picks: Vec<Pick>,
    pub bound: Option<f64>,
    pub message: Option<String>,
    pub conflict: Vec<usize>,
    /// The limit that kept the method from trying.
    pub limit: Option<ProblemError>,
}

impl Outcome {
    pub fn new(method: Method, status: Status, picks: Vec<Pick>) -> Self {
        Self {
            method,
            status,
            picks,
            bound: None,
            message: None,
            conflict: Vec::new(),
            limit: None,
        }
    }

    pub fn optimal(method: Method, picks: Vec<Pick>, value: f64) -> Self {
        Self::new(method, Status::Optimal, picks).bounded(value)
    }

    pub fn infeasible(method: Method, why: impl Into<String>) -> Self {
        Self::new(method, Status::Infeasible, Vec::new()).saying(why)
    }

    pub fn unknown(method: Method, why: impl Into<String>) -> Self {
        Self::new(method, Status::Unknown, Vec::new()).saying(why)
    }

    /// Past a limit, with what was `known` before.
    pub fn limited(method: Method, limit: ProblemError, known: Option<Vec<Pick>>) -> Self {
        let status = if known.is_some() {
            Status::Feasible
        } else {
            Status::Unknown
        };
        let outcome =
            Self::new(method, status, known.unwrap_or_default()).saying(limit.to_string());
        Self {
            limit: Some(limit),
            ..outcome
        }
    }

    /// No solution, because `sites` have too few slots between them (Hall's condition).
    pub fn crowded_out(method: Method, mut sites: Vec<usize>) -> Self {
        sites.sort_unstable();
        let shown = &sites[..sites.len().min(20)];
        let why = format!(
            "too few slots are open to the sites {shown:?}; allow them more slots, or move them apart"
        );
        Self {
            conflict: sites,
            ..Self::infeasible(method, why)
        }
    }

    pub fn bounded(self, bound: f64) -> Self {
        Self {
            bound: Some(bound),
            ..self
        }
    }

    pub fn saying(self, message: impl Into<String>) -> Self {
        Self {
            message: Some(message.into()),
            ..self
        }
    }

    pub fn is_proven(&self) -> bool {
        matches!(self.status, Status::Optimal | Status::Infeasible)
    }

    /// Draws and measures the leaders. Where the problem forbids crossings, the solver has ruled them out.
    pub fn into_answer(self, problem: &Problem, may_cross: bool) -> Answer {
        let Self {
            method,
            status,
            mut picks,
            bound,
            message,
            conflict,
            ..
        } = self;
        picks.sort_unstable_by_key(|pick| pick.site);
        let leaders: Vec<Leader> = (picks.iter().zip(lane_offsets(problem, &picks)))
            .map(|(pick, lane)| {
                let path = problem
                    .course(pick.site, pick.slot)
                    .path(pick.start, pick.port, lane)
                    .to_vec();
                Leader {
                    site: pick.site,
                    slot: pick.slot,
                    path,
                }
            })
            .collect();
        let crossings = match may_cross {
            true => count_inversions(problem, &picks)
                .unwrap_or_else(|| count_crossings(problem, &leaders)),
            false => 0,
        };
        let length = leaders
            .iter()
            .fold(0.0, |sum, leader| sum + path_length(&leader.path));
        Answer {
            status,
            solver: method,
            leaders,
            crossings,
            length,
            bound,
            message,
            conflict,
        }
    }
}

fn lane_offsets(problem: &Problem, picks: &[Pick]) -> Vec<f64> {
    let mut offsets = vec![0.0; picks.len()];
    if problem.leader == LeaderKind::Opo {
        let mut tracks = BTreeMap::<(usize, Side), Vec<usize>>::new();
        for (i, pick) in picks.iter().enumerate() {
            tracks
                .entry((
                    problem.sites[pick.site].image,
                    problem.slots[pick.slot].side,
                ))
                .or_default()
                .push(i);
        }
        for ((_, side), members) in tracks {
            let runs: Vec<_> = members
                .iter()
                .map(|&i| [picks[i].start[side.axis()], picks[i].port])
                .collect();
            for (i, lane) in members.into_iter().zip(lanes::route(&runs, LEVEL)) {
                offsets[i] = lane.offset(problem.track);
            }
        }
    }
    offsets
}

/// Opo leaders to one side, without ties, cross exactly where sites and ports are in opposite order. O(n log n).
pub(super) fn count_inversions(problem: &Problem, picks: &[Pick]) -> Option<usize> {
    let side = problem.slots[picks.first()?.slot].side;
    if problem.leader != LeaderKind::Opo
        || !picks
            .iter()
            .all(|pick| problem.slots[pick.slot].side == side)
    {
        return None;
    }
    let mut runs: Vec<(usize, f64, f64)> = picks
        .iter()
        .map(|pick| {
            (
                problem.sites[pick.site].image,
                pick.start[side.axis()],
                pick.port,
            )
        })
        .collect();
    runs.sort_by(|a, b| a.0.cmp(&b.0).then(a.1.total_cmp(&b.1)));
    let mut count = 0;
    for image in runs.chunk_by(|a, b| a.0 == b.0) {
        let mut ports: Vec<f64> = image.iter().map(|run| run.2).collect();
        ports.sort_by(f64::total_cmp);
        if !ports.windows(2).all(|pair| pair[1] - pair[0] > TOUCH)
            || !image.windows(2).all(|pair| pair[1].1 - pair[0].1 > TOUCH)
        {
            return None;
        }
        // A Fenwick tree of the ports seen so far, from the last.
        let mut seen = vec![0; ports.len() + 1];
        for run in image {
            let rank = ports.len() - ports.partition_point(|&port| port < run.2);
            count += successors(Some(rank), |&k| Some(k & (k - 1)).filter(|&k| k > 0))
                .map(|k| seen[k])
                .sum::<usize>();
            for k in successors(Some(rank), |&k| Some(k + (k & k.wrapping_neg())))
                .take_while(|&k| k <= ports.len())
            {
                seen[k] += 1;
            }
        }
    }
    Some(count)
}

fn count_crossings(problem: &Problem, leaders: &[Leader]) -> usize {
    let image = |leader: &Leader| problem.sites[leader.site].image;
    let mut boxed: Vec<_> = leaders
        .iter()
        .map(|l| (Rect::around(l.path.iter().copied()).grown(TOUCH), l))
        .collect();
    boxed.sort_by_key(|(_, leader)| image(leader));
    let mut count = 0;
    for of_image in boxed.chunk_by(|a, b| image(a.1) == image(b.1)) {
        for (index, (bounds, a)) in of_image.iter().enumerate() {
            let near = of_image[..index]
                .iter()
                .filter(|(other, _)| bounds.meets(*other));
            count += near
                .filter(|(_, b)| a.slot != b.slot && path_contact(&a.path, &b.path).is_some())
                .count();
        }
    }
    count
}
