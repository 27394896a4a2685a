//! The problem and its answer, as callers state and get them.

use serde::{Deserialize, Serialize};

use super::footprints::{Footprints, Gaps, Part};
use crate::geometry::{Point, Rect, TurnedRect, pieces};
use crate::solve::Status;
use crate::solve::validate::{Checked, LARGEST_COORDINATE, at_most, require, sound_effort};

const MOST_LABELS: usize = 1_000_000;
const MOST_CANDIDATES: usize = 5_000_000;
/// Two candidates are compared part by part.
const MOST_PARTS: usize = 256;
const LARGEST_COST: f64 = 1e15;

/// One way to place a label, or several labels at once.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Candidate {
    labels: Vec<usize>,
    #[serde(default)]
    cost: f64,
    #[serde(default)]
    boxes: Vec<[f64; 4]>,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    angles: Vec<f64>,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    leaders: Vec<Vec<Point>>,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    dots: Vec<[f64; 3]>,
}

impl Candidate {
    /// A candidate for the label with this index, which covers nothing yet.
    pub fn new(label: usize, cost: f64) -> Self {
        let (boxes, angles, leaders, dots) = Default::default();
        Self {
            labels: vec![label],
            cost,
            boxes,
            angles,
            leaders,
            dots,
        }
    }

    /// Places a further label, as a column of callouts does. It is taken for all of its labels or for none.
    #[must_use]
    pub fn also(mut self, label: usize) -> Self {
        self.labels.push(label);
        self
    }

    /// Adds the box `[x, y, width, height]`.
    #[must_use]
    pub fn boxed(mut self, bounds: [f64; 4]) -> Self {
        self.boxes.push(bounds);
        self
    }

    /// Adds a box that is turned clockwise about its centre.
    #[must_use]
    pub fn turned(mut self, bounds: [f64; 4], degrees: f64) -> Self {
        self.angles.resize(self.boxes.len(), 0.0);
        self.angles.push(degrees);
        self.boxed(bounds)
    }

    /// Adds a leader, from its site to its label.
    #[must_use]
    pub fn leader(mut self, path: impl IntoIterator<Item = Point>) -> Self {
        self.leaders.push(path.into_iter().collect());
        self
    }

    /// Adds a disc, such as the label's marker, that the boxes and leaders of others keep off. Dots may overlap, and a
    /// leader that starts within one may lead away from its centre.
    #[must_use]
    pub fn dot(mut self, at: Point, radius: f64) -> Self {
        self.dots.push([at[0], at[1], radius]);
        self
    }

    fn parts(&self) -> Vec<Part> {
        let mut parts = Vec::new();
        for (index, &[x, y, width, height]) in self.boxes.iter().enumerate() {
            let (sin, cos) = self
                .angles
                .get(index)
                .map_or((0.0, 1.0), |angle| libm::sincos(angle.to_radians()));
            let centre = Rect::new([x, y], [width, height]).centre();
            parts.push(Part::Box(TurnedRect::new(
                centre,
                [width, height],
                [cos, sin],
            )));
        }
        for path in &self.leaders {
            parts.extend(pieces(path).map(|ends| Part::Leader {
                ends,
                start: path[0],
            }));
        }
        parts.extend(
            self.dots
                .iter()
                .map(|&[x, y, radius]| Part::Dot { at: [x, y], radius }),
        );
        parts
    }

    fn validate(&self, index: usize, labels: usize) -> Checked {
        let check = |holds: bool, field: &str, complaint: &str| {
            require(holds, || {
                (format!("candidates[{index}].{field}"), complaint.into())
            })
        };
        let parts =
            self.boxes.len() + self.dots.len() + self.leaders.iter().map(Vec::len).sum::<usize>();
        at_most(
            "boxes, dots and points of leaders in one candidate",
            parts,
            MOST_PARTS,
        )?;
        at_most("labels of one candidate", self.labels.len(), MOST_PARTS)?;
        let known = |(rank, label): (usize, &usize)| {
            *label < labels && !self.labels[..rank].contains(label)
        };
        let named = !self.labels.is_empty() && self.labels.iter().enumerate().all(known);
        check(
            named,
            "labels",
            "needs at least one index into `penalties`, and none twice",
        )?;
        check(
            is_cost(self.cost),
            "cost",
            "must be a number from 0 to 1e15",
        )?;
        let is_box =
            |bounds: &[f64; 4]| are_coordinates(bounds) && bounds[2] > 0.0 && bounds[3] > 0.0;
        check(
            self.boxes.iter().all(is_box),
            "boxes",
            "need a width and a height above 0, and numbers up to 1e9",
        )?;
        let angled = self.angles.len() <= self.boxes.len() && are_coordinates(&self.angles);
        check(
            angled,
            "angles",
            "takes at most one number of degrees for each box",
        )?;
        let is_path = |path: &Vec<Point>| path.len() >= 2 && are_coordinates(path.as_flattened());
        check(
            self.leaders.iter().all(is_path),
            "leaders",
            "need two points or more, with numbers up to 1e9",
        )?;
        let is_dot = |dot: &[f64; 3]| are_coordinates(dot) && dot[2] >= 0.0;
        check(
            self.dots.iter().all(is_dot),
            "dots",
            "need x, y and a radius of 0 or more, up to 1e9",
        )
    }
}

fn is_cost(cost: f64) -> bool {
    (0.0..=LARGEST_COST).contains(&cost)
}

fn are_coordinates(numbers: &[f64]) -> bool {
    numbers
        .iter()
        .all(|number| number.abs() <= LARGEST_COORDINATE)
}

/// Labels, and the candidates to choose from.
///
/// Two candidates conflict if they share a label, if their boxes overlap, if a leader of one touches a box or a leader of
/// the other, or if a box or a leader of one enters a dot of the other.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Problem {
    pub(super) penalties: Vec<f64>,
    candidates: Vec<Candidate>,
    #[serde(default)]
    label_gap: [f64; 2],
    #[serde(default)]
    leader_gap: f64,
    #[serde(default)]
    clearance: f64,
    #[serde(default = "usual_effort")]
    pub(super) effort: f64,
    #[serde(default)]
    pub(super) seed: u64,
}

fn usual_effort() -> f64 {
    1.0
}

impl Problem {
    /// There is a label for each of the `penalties`, which is the cost of leaving it out.
    pub fn new(
        penalties: impl IntoIterator<Item = f64>,
        candidates: impl IntoIterator<Item = Candidate>,
    ) -> Self {
        Self {
            penalties: penalties.into_iter().collect(),
            candidates: candidates.into_iter().collect(),
            label_gap: [0.0; 2],
            leader_gap: 0.0,
            clearance: 0.0,
            effort: usual_effort(),
            seed: 0,
        }
    }

    /// The space between boxes, along their width and their height. Each box is grown by half of it.
    #[must_use]
    pub fn label_gap(self, label_gap: [f64; 2]) -> Self {
        Self { label_gap, ..self }
    }

    /// The distance between leaders.
    #[must_use]
    pub fn leader_gap(self, leader_gap: f64) -> Self {
        Self { leader_gap, ..self }
    }

    /// The margin around a box that the leaders of others keep out of.
    #[must_use]
    pub fn clearance(self, clearance: f64) -> Self {
        Self { clearance, ..self }
    }

    /// Multiplies the work that the search may do. The default is 1.
    #[must_use]
    pub fn effort(self, effort: f64) -> Self {
        Self { effort, ..self }
    }

    /// Seeds the annealing.
    #[must_use]
    pub fn seed(self, seed: u64) -> Self {
        Self { seed, ..self }
    }

    pub(super) fn validate(&self) -> Checked {
        at_most("labels", self.penalties.len(), MOST_LABELS)?;
        at_most("candidates", self.candidates.len(), MOST_CANDIDATES)?;
        sound_effort(self.effort)?;
        let [across, down] = self.label_gap;
        let gaps = [
            ("label_gap", across),
            ("label_gap", down),
            ("leader_gap", self.leader_gap),
            ("clearance", self.clearance),
        ];
        for (field, gap) in gaps {
            let sound = (0.0..=LARGEST_COORDINATE).contains(&gap);
            require(sound, || {
                (
                    field.into(),
                    format!("is {gap}; give a distance from 0 to 1e9"),
                )
            })?;
        }
        for (index, &penalty) in self.penalties.iter().enumerate() {
            let fault = || {
                (
                    format!("penalties[{index}]"),
                    format!("is {penalty}; give a number from 0 to 1e15"),
                )
            };
            require(is_cost(penalty), fault)?;
        }
        let labels = self.penalties.len();
        self.candidates
            .iter()
            .enumerate()
            .try_for_each(|(index, candidate)| candidate.validate(index, labels))
    }

    pub(super) fn footprints(&self) -> Footprints {
        let gaps = Gaps {
            labels: self.label_gap,
            leaders: self.leader_gap,
            clearance: self.clearance,
        };
        let mut footprints = Footprints::new(gaps);
        for candidate in &self.candidates {
            footprints.add(
                candidate.labels.iter().copied(),
                candidate.cost,
                candidate.parts(),
            );
        }
        footprints
    }
}

/// The answer to a [`Problem`].
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Answer {
    /// Optimal where that is proven, and otherwise feasible.
    pub status: Status,
    /// For each label, an index into the candidates, unless it is left out.
    pub choices: Vec<Option<usize>>,
    /// The costs of those candidates, and the penalties of the labels that are left out.
    pub cost: f64,
    /// A proven bound on the cost, from below.
    pub bound: f64,
}
