//! The choice among candidates, against trying every choice.

use outlabel::solve::candidates::{Answer, Candidate, Problem, solve};
use outlabel::solve::{Point, Status};

use crate::touch::touch;
use crate::{Random, for_seeds};

const EPSILON: f64 = 1e-7;

#[derive(Clone, Debug)]
struct Place {
    labels: Vec<usize>,
    cost: f64,
    boxes: Vec<([f64; 4], f64)>,
    leader: Option<Vec<Point>>,
    dot: Option<(Point, f64)>,
}

#[derive(Debug)]
struct Case {
    penalties: Vec<f64>,
    places: Vec<Place>,
    label_gap: [f64; 2],
    leader_gap: f64,
    clearance: f64,
}

/// A box's outline as a closed path, after it has grown by `by`.
fn outline(([x, y, w, h], degrees): ([f64; 4], f64), by: [f64; 2]) -> Vec<Point> {
    let (sin, cos) = f64::to_radians(degrees).sin_cos();
    let corner = |[i, j]: Point| {
        let (u, v) = (i * (w / 2.0 + by[0]), j * (h / 2.0 + by[1]));
        [
            x + w / 2.0 + u * cos - v * sin,
            y + h / 2.0 + u * sin + v * cos,
        ]
    };
    [
        [-1.0, -1.0],
        [1.0, -1.0],
        [1.0, 1.0],
        [-1.0, 1.0],
        [-1.0, -1.0],
    ]
    .map(corner)
    .into()
}

fn holds(outline: &[Point], p: Point) -> bool {
    outline
        .windows(2)
        .all(|e| (e[1][0] - e[0][0]) * (p[1] - e[0][1]) >= (e[1][1] - e[0][1]) * (p[0] - e[0][0]))
}

fn enters(path: &[Point], outline: &[Point]) -> bool {
    touch(path, outline) || holds(outline, path[0])
}

fn to_path(p: Point, path: &[Point]) -> f64 {
    let to_piece = |piece: &[Point]| {
        let (a, [dx, dy]) = (
            piece[0],
            [piece[1][0] - piece[0][0], piece[1][1] - piece[0][1]],
        );
        let t = (((p[0] - a[0]) * dx + (p[1] - a[1]) * dy) / (dx * dx + dy * dy).max(1e-30))
            .clamp(0.0, 1.0);
        (p[0] - a[0] - t * dx).hypot(p[1] - a[1] - t * dy)
    };
    path.windows(2).map(to_piece).fold(f64::INFINITY, f64::min)
}

impl Case {
    /// Positions are multiples of `step`, so a large one gives ties.
    fn random(random: &mut Random, labels: usize, side: f64, step: f64) -> Self {
        let number = |random: &mut Random, most: f64| (random.unit() * most / step).floor() * step;
        let mut places = Vec::new();
        for label in 0..labels {
            let site = [number(random, side), number(random, side)];
            for _ in 0..random.below(5) {
                let mut near = || site.map(|v| v - 20.0 + number(random, 40.0));
                let ([x, y], bend, second) = (near(), near(), near());
                let mut place = Place {
                    labels: vec![label],
                    cost: random.below(12) as f64,
                    boxes: vec![(
                        [x, y, 20.0, 10.0],
                        random.pick(&[0.0, 0.0, 0.0, 90.0, 33.0]),
                    )],
                    leader: random
                        .pick(&[0, 0, 2, 3])
                        .ne(&0)
                        .then(|| vec![site, bend, [x, y]]),
                    dot: (random.below(2) == 0).then(|| (site, random.pick(&[0.0, 2.0, 5.0]))),
                };
                let other = random.below(6 * labels);
                if other < labels && other != label {
                    place.labels.push(other);
                    place.boxes.push(([second[0], second[1], 10.0, 10.0], 0.0));
                }
                places.push(place);
            }
        }
        let penalties = (0..labels)
            .map(|_| random.pick(&[0.0, 6.0, 20.0, 20.0, 50.0]))
            .collect();
        let label_gap = random.pick(&[[0.0; 2], [10.0, 0.0], [3.0, 1.0]]);
        Self {
            penalties,
            places,
            label_gap,
            leader_gap: random.pick(&[0.0, 5.0]),
            clearance: random.pick(&[0.0, 2.5]),
        }
    }

    fn problem(&self) -> Problem {
        let candidate = |place: &Place| {
            let mut candidate = Candidate::new(place.labels[0], place.cost);
            candidate = place.labels[1..]
                .iter()
                .fold(candidate, |candidate, &label| candidate.also(label));
            for &(bounds, angle) in &place.boxes {
                candidate = if angle == 0.0 {
                    candidate.boxed(bounds)
                } else {
                    candidate.turned(bounds, angle)
                };
            }
            candidate = place
                .leader
                .iter()
                .fold(candidate, |candidate, path| candidate.leader(path.clone()));
            place
                .dot
                .iter()
                .fold(candidate, |candidate, &(at, radius)| {
                    candidate.dot(at, radius)
                })
        };
        let problem = Problem::new(self.penalties.clone(), self.places.iter().map(candidate));
        problem
            .label_gap(self.label_gap)
            .leader_gap(self.leader_gap)
            .clearance(self.clearance)
    }

    /// Whether something of `a` is too near something of `b`.
    fn intrudes(&self, a: &Place, b: &Place) -> bool {
        let padded = |own| outline(own, self.label_gap.map(|gap| gap / 2.0 - EPSILON));
        let on_box = b.boxes.iter().any(|&theirs| {
            a.boxes
                .iter()
                .any(|&own| enters(&padded(own), &padded(theirs)))
                || a.leader
                    .iter()
                    .any(|path| enters(path, &outline(theirs, [self.clearance + EPSILON; 2])))
        });
        let on_leader = a.leader.iter().zip(&b.leader).any(|(p, q)| {
            touch(p, q)
                || p.iter()
                    .any(|&corner| to_path(corner, q) + EPSILON < self.leader_gap)
        });
        let on_dot = b.dot.is_some_and(|(at, radius)| {
            let covers = |own: Vec<Point>| {
                (radius > 0.0 && holds(&own, at)) || to_path(at, &own) + EPSILON < radius
            };
            let start = |path: &[Point]| (path[0][0] - at[0]).hypot(path[0][1] - at[1]);
            a.boxes.iter().any(|&own| covers(outline(own, [0.0; 2])))
                || a.leader
                    .iter()
                    .any(|path| to_path(at, path) + EPSILON < radius.min(start(path)))
        });
        on_box || on_leader || on_dot || a.labels.iter().any(|label| b.labels.contains(label))
    }

    fn conflict(&self, a: usize, b: usize) -> bool {
        self.intrudes(&self.places[a], &self.places[b])
            || self.intrudes(&self.places[b], &self.places[a])
    }

    fn cost(&self, taken: &[usize]) -> f64 {
        let saved = |&own: &usize| {
            self.places[own]
                .labels
                .iter()
                .map(|&label| self.penalties[label])
                .sum::<f64>()
        };
        self.penalties.iter().sum::<f64>()
            + taken
                .iter()
                .map(|own| self.places[*own].cost - saved(own))
                .sum::<f64>()
    }

    /// The least cost of `taken` with any of the places from `next` on.
    fn optimum(&self, taken: &[usize], next: usize) -> f64 {
        let free = (next..self.places.len())
            .filter(|&own| !taken.iter().any(|&other| self.conflict(own, other)));
        free.map(|own| self.optimum(&[taken, &[own]].concat(), own + 1))
            .fold(self.cost(taken), f64::min)
    }

    fn assert_valid(&self, answer: &Answer) {
        let mut taken: Vec<usize> = answer.choices.iter().flatten().copied().collect();
        taken.sort_unstable();
        taken.dedup();
        for (rank, &own) in taken.iter().enumerate() {
            let labels =
                (0..self.penalties.len()).filter(|&label| answer.choices[label] == Some(own));
            assert!(
                labels.clone().count() == self.places[own].labels.len(),
                "{self:?}"
            );
            assert!(
                labels
                    .clone()
                    .all(|label| self.places[own].labels.contains(&label)),
                "{self:?}"
            );
            assert!(
                !taken[..rank].iter().any(|&other| self.conflict(own, other)),
                "{self:?}"
            );
        }
        assert!(
            (answer.cost - self.cost(&taken)).abs() < 1e-6 && answer.bound <= answer.cost,
            "{self:?}"
        );
    }
}

#[test]
fn small_problems_are_solved_exactly_with_and_without_ties() {
    let mut crowded = 0;
    for_seeds(400, |random| {
        let (labels, step) = (1 + random.below(7), random.pick(&[5.0, 1.0 / 4096.0]));
        let case = Case::random(random, labels, 70.0, step);
        let (answer, optimum) = (
            solve(&case.problem().effort(0.02)).unwrap(),
            case.optimum(&[], 0),
        );
        case.assert_valid(&answer);
        assert_eq!(
            (answer.status, answer.cost, answer.bound),
            (Status::Optimal, optimum, optimum),
            "{case:?}"
        );

        // Without work there is no search, and the answer must not claim more than it has.
        let hasty = solve(&case.problem().effort(0.0)).unwrap();
        case.assert_valid(&hasty);
        assert!(
            hasty.bound <= optimum && (hasty.status == Status::Feasible || hasty.cost == optimum),
            "{case:?}"
        );
        crowded += usize::from(hasty.cost > optimum);
    });
    assert!(crowded > 40, "{crowded}");
}

#[test]
fn a_large_problem_is_annealed_to_a_valid_and_repeatable_choice() {
    for_seeds(4, |random| {
        let case = Case::random(random, 300, 330.0, 1.0 / 4096.0);
        let [greedy, answer, again] =
            [0.0, 0.1, 0.1].map(|effort| solve(&case.problem().effort(effort)).unwrap());
        case.assert_valid(&answer);
        assert!(answer.cost < greedy.cost && answer == again && answer.status == Status::Feasible);
    });
}

#[test]
fn a_malformed_problem_names_its_field() {
    let fine = || Candidate::new(0, 1.0);
    for (candidate, field) in [
        (Candidate::new(1, 1.0), "candidates[0].labels"),
        (fine().also(0), "candidates[0].labels"),
        (Candidate::new(0, f64::NAN), "candidates[0].cost"),
        (fine().boxed([0.0, 0.0, -1.0, 1.0]), "candidates[0].boxes"),
        (
            fine().turned([0.0, 0.0, 1.0, 1.0], f64::INFINITY),
            "candidates[0].angles",
        ),
        (fine().leader([[0.0, 0.0]]), "candidates[0].leaders"),
        (fine().dot([f64::NAN, 0.0], 1.0), "candidates[0].dots"),
    ] {
        assert!(
            solve(&Problem::new([1.0], [candidate]))
                .unwrap_err()
                .to_string()
                .contains(field),
            "{field}"
        );
    }
    assert!(
        solve(&Problem::new([-1.0], []))
            .unwrap_err()
            .to_string()
            .contains("penalties[0]")
    );
    assert_eq!(
        solve(&Problem::new([2.0], [fine()])).unwrap().choices,
        [Some(0)]
    );
    assert_eq!(
        solve(&Problem::new([], [])).unwrap().status,
        Status::Optimal
    );
}
