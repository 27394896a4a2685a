//! Labels beside their points.
//!
//! ```
//! use outlabel::solve::Status;
//! use outlabel::solve::points::{Model, Problem, Site, solve};
//!
//! let sites = [[40.0, 50.0], [50.0, 52.0]].map(|at| Site::new(at, [30.0, 10.0]));
//! let answer = solve(&Problem::new([100.0, 100.0], Model::Fixed2, sites))?;
//!
//! assert_eq!(answer.status, Status::Optimal);
//! assert_eq!(answer.boxes, [Some([10.0, 40.0, 30.0, 10.0]), Some([50.0, 42.0, 30.0, 10.0])]);
//! # Ok::<(), outlabel::solve::ProblemError>(())
//! ```

mod agarwal;
mod anneal;
mod bound;
mod choices;
mod cliques;
mod conflicts;
mod doddi;
mod footprint;
mod formann_wagner;
mod graph;
mod greedy;
mod independent;
mod model;
mod problem;
mod size;
mod swaps;
mod two_sat;

pub use problem::{Answer, Method, Model, Objective, Problem, Site};

use anneal::Cooling;
use choices::Taken;
use footprint::Footprint;

use super::clauses::Verdict;
use super::{ProblemError, Status, scale};
use crate::geometry::Rect;

const TEMPERATURES: [f64; 2] = [0.11, 0.05];

/// For each site, its label.
type Labels = Vec<Option<Footprint>>;

/// Solves a problem with the best method for it, or with the one that it names.
pub fn solve(problem: &Problem) -> Result<Answer, ProblemError> {
    problem.validate()?;
    let factor = scale::factor(problem.frame);
    let scaled = |site: &Site| Site {
        at: scale::times(site.at, factor),
        size: scale::times(site.size, factor),
        ..*site
    };
    let sites = problem.sites.iter().map(scaled).collect();
    let mut answer = by_method(&Problem {
        frame: scale::times(problem.frame, factor),
        sites,
        position_costs: problem.position_costs.clone(),
        ..*problem
    })?;
    for corners in answer.boxes.iter_mut().flatten() {
        *corners = corners.map(|v| v / factor);
    }
    Ok(answer)
}

fn by_method(problem: &Problem) -> Result<Answer, ProblemError> {
    let unsuited = |method: Method, needs| {
        Err(ProblemError::Unsuited {
            method: method.name(),
            needs,
        })
    };
    match (problem.solver, problem.objective) {
        (Some(method @ Method::TwoSat), _) if !problem.has_two_sat() => {
            unsuited(method, "the model fixed1, fixed2 or segment3")
        }
        (Some(method @ Method::FormannWagner), objective)
            if problem.model != Model::Fixed4 || objective != Objective::Size =>
        {
            unsuited(method, "the model fixed4 and the objective `size`")
        }
        (Some(method @ Method::Doddi), objective)
            if objective != Objective::Size
                || !matches!(
                    problem.model,
                    Model::Fixed4
                        | Model::Fixed8
                        | Model::Slider2
                        | Model::Slider4
                        | Model::Rotated
                ) =>
        {
            unsuited(
                method,
                "a model with all four corners and the objective `size`",
            )
        }
        (Some(method @ Method::Agarwal), _) if !problem.model.is_discrete() => {
            unsuited(method, "a fixed model")
        }
        _ if !problem.position_costs.is_empty() => Ok(cliques::cheapest(problem)),
        (_, Objective::Size) => Ok(size::largest(problem)),
        (_, Objective::Count) => Ok(most(problem)),
    }
}

fn most(problem: &Problem) -> Answer {
    let by_two_sat = problem
        .solver
        .map_or(problem.has_two_sat(), |method| method == Method::TwoSat);
    let all = |sites: &[Site]| sites.iter().fold(0.0, |sum, site| sum + site.weight);
    match by_two_sat.then(|| problem.decide(&problem.sites)) {
        Some(Verdict::Yes(labels)) => {
            return Answer {
                bound: Some(all(&problem.sites)),
                ..problem.answer(Status::Optimal, Method::TwoSat, &problem.sites, &labels)
            };
        }
        Some(Verdict::No) if problem.solver.is_some() => {
            return problem.failure(
                Status::Infeasible,
                Method::TwoSat,
                "not every site can be labeled; leave `solver` out to label the most",
            );
        }
        _ => {}
    }
    let method = problem.solver.unwrap_or(Method::IndependentSet);
    let Some((labels, bound)) = problem.search(method, &problem.sites, problem.effort) else {
        return problem.failure(
            Status::Unknown,
            method,
            "too many labels overlap for this method; leave `solver` out",
        );
    };
    let placed: Vec<Site> = problem
        .sites
        .iter()
        .zip(&labels)
        .filter(|(_, label)| label.is_some())
        .map(|(site, _)| *site)
        .collect();
    let status = if all(&placed) >= bound * (1.0 - 1e-12) {
        Status::Optimal
    } else {
        Status::Feasible
    };
    Answer {
        bound: Some(bound),
        ..problem.answer(status, method, &problem.sites, &labels)
    }
}

fn all_labeled(boxes: Vec<Rect>) -> Labels {
    boxes.into_iter().map(|rect| Some(rect.into())).collect()
}

impl Problem {
    fn area(&self) -> Rect {
        Rect::new([0.0; 2], self.frame)
    }

    fn has_two_sat(&self) -> bool {
        matches!(self.model, Model::Fixed1 | Model::Fixed2 | Model::Segment3)
    }

    /// Whether all `sites` can be labeled, in a model that 2-SAT decides.
    fn decide(&self, sites: &[Site]) -> Verdict<Labels> {
        let corner = |site: &Site, index: usize| model::placed(site, model::CORNERS[index]);
        let verdict = match self.model {
            Model::Segment3 => two_sat::three_positions(
                &sites.iter().map(|site| corner(site, 0)).collect::<Vec<_>>(),
                self.area(),
            ),
            model => {
                let pairs = sites.iter().map(|site| {
                    [
                        corner(site, 0),
                        corner(site, usize::from(model == Model::Fixed2)),
                    ]
                });
                two_sat::either(&pairs.collect::<Vec<_>>(), self.area())
            }
        };
        verdict.map(all_labeled)
    }

    /// As many labels as `method` finds, and a bound on the weight of any labeling.
    fn search(&self, method: Method, sites: &[Site], effort: f64) -> Option<(Labels, f64)> {
        let weight = |labels: &Labels| {
            sites
                .iter()
                .zip(labels)
                .filter(|(_, label)| label.is_some())
                .fold(0.0, |sum, (site, _)| sum + site.weight)
        };
        let filled = |mut labels: Labels| {
            greedy::fill(self.model, sites, self.area(), &mut labels);
            labels
        };
        let placeable = sites.iter().filter(|site| {
            self.model == Model::Rotated || self.model.rails(site, self.area()).next().is_some()
        });
        let all = placeable.fold(0.0, |sum, site| sum + site.weight);

        // A greedy labeling gives sliding labels their first positions.
        let sliding = method == Method::IndependentSet && !self.model.is_discrete();
        let greedy = if sliding || method == Method::Greedy {
            filled(vec![None; sites.len()])
        } else {
            Labels::new()
        };
        if method == Method::Greedy {
            return Some((greedy, all));
        }

        // Choose among the positions.
        let choices = self.model.choices(sites, self.area(), &greedy);
        let cooling = Cooling {
            effort,
            seed: self.seed,
            temperatures: TEMPERATURES,
        };
        let (taken, bound): (Taken, f64) = match method {
            Method::IndependentSet => {
                independent::search(&choices, cooling, self.model.is_discrete())
            }
            Method::Agarwal => (agarwal::by_halving(&choices), all),
            Method::Anneal => (independent::annealed(&choices, cooling), all),
            Method::KakoulisTollis => {
                let cliques = cliques::Cliques::new(
                    &choices,
                    &conflicts::between_sites(&choices, two_sat::MOST_CONFLICTS)?,
                    |_| 0.0,
                );
                let taken = cliques.matched(&choices);
                let bound = if cliques.has_all() {
                    choices.worth(&taken)
                } else {
                    all
                };
                (taken, bound)
            }
            _ => return None,
        };

        // Fill the gaps, and keep the better labeling.
        let labels = choices.labels(&taken);
        let labels = if sliding { filled(labels) } else { labels };
        Some((
            if weight(&greedy) > weight(&labels) {
                greedy
            } else {
                labels
            },
            if self.model.is_discrete() { bound } else { all },
        ))
    }

    fn answer(&self, status: Status, solver: Method, sites: &[Site], labels: &Labels) -> Answer {
        let unturned = |(site, label): (&Site, &Option<Footprint>)| {
            let label = label.as_ref()?;
            let [width, height] = site.size;
            let centre = label.bounds.centre();
            let [x, y] = if label.turned.is_some() {
                [centre[0] - width / 2.0, centre[1] - height / 2.0]
            } else {
                label.bounds.min
            };
            Some([x, y, width, height])
        };
        let angle = |label: &Option<Footprint>| {
            let quad = label
                .as_ref()
                .and_then(|label| label.turned.as_ref()?.first());
            quad.map_or(0.0, |[a, b, ..]| {
                libm::atan2(b[1] - a[1], b[0] - a[0]).to_degrees().round()
            })
        };
        let boxes = sites.iter().zip(labels).map(unturned).collect();
        let angles = labels
            .iter()
            .filter(|_| self.model == Model::Rotated)
            .map(angle)
            .collect();
        Answer {
            status,
            solver,
            boxes,
            angles,
            count: labels.iter().flatten().count(),
            scale: None,
            cost: None,
            bound: None,
            message: None,
        }
    }

    fn failure(&self, status: Status, solver: Method, message: &str) -> Answer {
        Answer {
            message: Some(message.into()),
            ..self.answer(status, solver, &self.sites, &vec![None; self.sites.len()])
        }
    }
}
