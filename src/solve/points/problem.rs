//! The problem of labels beside their points, and its answer.

use serde::{Deserialize, Serialize};

use crate::geometry::Point;
use crate::keyword::keywords;
use crate::solve::Status;
use crate::solve::problem::usual_effort;
use crate::solve::validate::{Checked, at_most, basics, require, within_frame};

const MOST_SITES: usize = 1_000_000;

keywords! {
    /// Where a label may stand.
    #[derive(Default)]
    #[non_exhaustive]
    pub enum Model {
        /// Above and to the right.
        Fixed1 = "fixed1",
        /// Above, to the right or to the left.
        Fixed2 = "fixed2",
        /// With any corner on the site.
        #[default]
        Fixed4 = "fixed4",
        /// With any corner, or the middle of any edge, on the site.
        Fixed8 = "fixed8",
        /// With the site anywhere on its bottom edge.
        Slider1 = "slider1",
        /// With the site anywhere on its top or bottom edge.
        Slider2 = "slider2",
        /// With the site anywhere on its outline.
        Slider4 = "slider4",
        /// With the site on its outline, at any angle.
        Rotated = "rotated",
        /// The site is a horizontal segment from `at` to the right, as long as the label: above, across or below it.
        Segment3 = "segment3",
    }
}

keywords! {
    /// What makes one labeling better than another.
    #[derive(Default)]
    #[non_exhaustive]
    pub enum Objective {
        /// The most labels, or the greatest weight of them.
        #[default]
        Count = "count",
        /// Every site labeled, at the largest scale.
        Size = "size",
    }
}

keywords! {
    /// A method to use instead of the best one.
    #[non_exhaustive]
    pub enum Method {
        /// Decides whether all sites can be labeled, in `fixed1`, `fixed2` and `segment3`.
        TwoSat = "two-sat",
        /// Formann and Wagner's largest size for `fixed4`: at least half the optimum, for labels of one size.
        FormannWagner = "formann-wagner",
        /// Reductions and exact search of small pieces, then annealing for the rest.
        IndependentSet = "independent-set",
        /// Annealing alone.
        Anneal = "anneal",
        /// The leftmost label first: at least half the optimum, for labels of one height.
        Greedy = "greedy",
        /// Kakoulis and Tollis's cliques and matching, with the costs of positions.
        KakoulisTollis = "kakoulis-tollis",
        /// Agarwal et al.'s halving: within a logarithmic factor of the optimum, for labels of any height.
        Agarwal = "agarwal",
        /// Doddi et al.'s size for equal squares: within a constant factor of what turned labels can reach.
        Doddi = "doddi",
    }
}

/// A point, and the size of its label.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct Site {
    pub(super) at: Point,
    pub(super) size: [f64; 2],
    #[serde(default = "usual_weight")]
    pub(super) weight: f64,
}

fn usual_weight() -> f64 {
    1.0
}

impl Site {
    /// A site whose label is `[width, height]`.
    pub fn new(at: Point, size: [f64; 2]) -> Self {
        Self {
            at,
            size,
            weight: usual_weight(),
        }
    }

    /// What its label counts for. The default is 1.
    pub fn weight(self, weight: f64) -> Self {
        Self { weight, ..self }
    }
}

/// Sites in the frame `[0, width] x [0, height]`, y down. Labels stay in the frame, and may touch but not overlap.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Problem {
    pub(super) frame: [f64; 2],
    #[serde(default)]
    pub(super) model: Model,
    #[serde(default)]
    pub(super) objective: Objective,
    pub(super) sites: Vec<Site>,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub(super) position_costs: Vec<f64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(super) solver: Option<Method>,
    #[serde(default = "usual_effort")]
    pub(super) effort: f64,
    #[serde(default)]
    pub(super) seed: u64,
}

impl Problem {
    /// The most labels, in a frame of `[width, height]`.
    pub fn new(frame: [f64; 2], model: Model, sites: impl IntoIterator<Item = Site>) -> Self {
        let sites = sites.into_iter().collect();
        Self {
            frame,
            model,
            objective: Objective::Count,
            sites,
            position_costs: Vec::new(),
            solver: None,
            effort: usual_effort(),
            seed: 0,
        }
    }

    /// What to optimise.
    pub fn objective(self, objective: Objective) -> Self {
        Self { objective, ..self }
    }

    /// What each position of a fixed model costs. Among the labelings of the greatest weight, the cheapest is sought.
    ///
    /// The order is above right, above left, below right, below left, and then right, left, above and below.
    pub fn position_costs(self, costs: impl IntoIterator<Item = f64>) -> Self {
        Self {
            position_costs: costs.into_iter().collect(),
            ..self
        }
    }

    /// Uses this method instead of the best one.
    pub fn solver(self, method: Method) -> Self {
        Self {
            solver: Some(method),
            ..self
        }
    }

    /// Multiplies the work that a search may do. The default is 1.
    pub fn effort(self, effort: f64) -> Self {
        Self { effort, ..self }
    }

    /// Seeds the searches that use chance.
    pub fn seed(self, seed: u64) -> Self {
        Self { seed, ..self }
    }

    pub(super) fn validate(&self) -> Checked {
        basics(self.frame, self.sites.len(), self.effort)?;
        at_most("sites", self.sites.len(), MOST_SITES)?;
        let costs = &self.position_costs;
        let positions = self.model.ranges().len();
        let suits = self.model.is_discrete()
            && self.objective == Objective::Count
            && self
                .solver
                .is_none_or(|method| method == Method::KakoulisTollis);
        require(
            costs.is_empty()
                || (suits
                    && costs.len() == positions
                    && costs.iter().all(|cost| (0.0..=1e9).contains(cost))),
            || {
                let complaint = "needs a cost from 0 up for each position of a fixed model, `count`, and the solver `kakoulis-tollis`";
                ("position_costs".into(), complaint.into())
            },
        )?;
        for (index, &Site { at, size, weight }) in self.sites.iter().enumerate() {
            let fault =
                |field: &str, complaint: String| (format!("sites[{index}].{field}"), complaint);
            within_frame(self.frame, index, at)?;
            require(
                size.iter().all(|side| {
                    (1e-6 * self.frame[0].max(self.frame[1]).min(1.0)..=1e9).contains(side)
                }),
                || {
                    fault(
                        "size",
                        format!("is {size:?}; a label needs a width and a height above 0"),
                    )
                },
            )?;
            let reach = if self.model == Model::Rotated {
                [libm::hypot(self.frame[0], self.frame[1]); 2]
            } else {
                self.frame
            };
            require(
                self.objective == Objective::Size || (size[0] <= reach[0] && size[1] <= reach[1]),
                || {
                    fault(
                        "size",
                        format!(
                            "is {size:?}, larger than the frame {:?}; shrink it or enlarge the frame",
                            self.frame
                        ),
                    )
                },
            )?;
            require(weight > 0.0 && weight <= 1e15, || {
                fault("weight", format!("is {weight}; give a number above 0"))
            })?;
        }
        Ok(())
    }
}

/// The answer to a [`Problem`].
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Answer {
    /// What is proven.
    pub status: Status,
    /// The method that settled it.
    pub solver: Method,
    /// For each site, `[x, y, width, height]` of its label, if it has one.
    pub boxes: Vec<Option<[f64; 4]>>,
    /// In the model `rotated`: for each site, the degrees by which its box is turned clockwise about its centre.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub angles: Vec<f64>,
    /// The number of labels.
    pub count: usize,
    /// For the objective `size`: the factor on every label. In `segment3` it scales heights only.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub scale: Option<f64>,
    /// With costs of positions: their sum.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub cost: Option<f64>,
    /// A proven bound on the objective, from above.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub bound: Option<f64>,
    /// Why there is no solution.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub message: Option<String>,
}
