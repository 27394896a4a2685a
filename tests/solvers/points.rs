use outlabel::solve::points::{Answer, Method, Model, Model::*, Objective, Problem, Site, solve};
use outlabel::solve::{Point, Status};

use crate::{Random, for_seeds};

const SIDE: f64 = 16.0;
const SLACK: f64 = 1e-8;
const DISCRETE: [Model; 5] = [Fixed1, Fixed2, Fixed4, Fixed8, Segment3];

type Boxed = [f64; 4];

/// Whole numbers throughout, so that boxes often touch, and a slider loses nothing by whole steps.
#[derive(Debug)]
struct Case {
    model: Model,
    sites: Vec<(Point, [f64; 2], f64)>,
}

fn overlap(a: Boxed, b: Boxed) -> bool {
    (0..2).all(|k| a[k] + SLACK < b[k] + b[k + 2] && b[k] + SLACK < a[k] + a[k + 2])
}

fn in_frame(a: &Boxed) -> bool {
    (0..2).all(|k| a[k] >= -SLACK && a[k] + a[k + 2] <= SIDE + SLACK)
}

impl Case {
    fn random(random: &mut Random, model: Model, count: usize, alike: bool) -> Self {
        let mut whole = |least: usize, most: usize| (least + random.below(most - least + 1)) as f64;
        let site = |_| {
            let at = [whole(2, 13), whole(2, 13)];
            if alike {
                (at, [5.0, 4.0], 1.0)
            } else {
                (at, [whole(2, 8), whole(2, 6)], whole(1, 4))
            }
        };
        Self {
            model,
            sites: (0..count).map(site).collect(),
        }
    }

    fn problem(&self) -> Problem {
        let sites = self
            .sites
            .iter()
            .map(|&(at, size, weight)| Site::new(at, size).weight(weight));
        Problem::new([SIDE; 2], self.model, sites)
    }

    fn size(&self, site: usize, scale: f64) -> [f64; 2] {
        let [width, height] = self.sites[site].1;
        [
            if self.model == Segment3 {
                width
            } else {
                width * scale
            },
            height * scale,
        ]
    }

    fn positions(&self, site: usize, scale: f64) -> Vec<Boxed> {
        let ([x, y], [w, h]) = (self.sites[site].0, self.size(site, scale));
        let fixed = [
            [0.0, h],
            [w, h],
            [0.0, 0.0],
            [w, 0.0],
            [0.0, h / 2.0],
            [w, h / 2.0],
            [w / 2.0, 0.0],
            [w / 2.0, h],
        ];
        let across = |dy| (0..=w as usize).map(move |dx| [dx as f64, dy]);
        let down = |dx| (0..=h as usize).map(move |dy| [dx, dy as f64]);
        let offsets: Vec<Point> = match self.model {
            Fixed1 => fixed[..1].into(),
            Fixed2 => fixed[..2].into(),
            Fixed4 => fixed[..4].into(),
            Fixed8 => fixed.into(),
            Segment3 => vec![fixed[0], fixed[4], fixed[2]],
            Slider1 => across(h).collect(),
            Slider2 => across(h).chain(across(0.0)).collect(),
            _ => across(h)
                .chain(across(0.0))
                .chain(down(0.0))
                .chain(down(w))
                .collect(),
        };
        offsets
            .into_iter()
            .map(|[dx, dy]| [x - dx, y - dy, w, h])
            .filter(in_frame)
            .collect()
    }

    fn total(&self) -> f64 {
        self.sites.iter().map(|site| site.2).sum()
    }

    /// The greatest weight that can be labeled.
    fn optimum(&self, scale: f64) -> f64 {
        let positions: Vec<_> = (0..self.sites.len())
            .map(|site| self.positions(site, scale))
            .collect();
        let mut least = f64::INFINITY;
        self.search(&positions, 0, &mut Vec::new(), 0.0, &mut least);
        self.total() - least
    }

    fn search(
        &self,
        positions: &[Vec<Boxed>],
        site: usize,
        taken: &mut Vec<Boxed>,
        lost: f64,
        least: &mut f64,
    ) {
        if lost >= *least {
            return;
        } else if site == positions.len() {
            return *least = lost;
        }
        for &position in &positions[site] {
            if !taken.iter().any(|&other| overlap(position, other)) {
                taken.push(position);
                self.search(positions, site + 1, taken, lost, least);
                taken.pop();
            }
        }
        self.search(positions, site + 1, taken, lost + self.sites[site].2, least);
    }

    /// Checks that an answer keeps the rules, and gives the weight that it labels.
    fn measure(&self, answer: &Answer) -> f64 {
        let (scale, mut weight) = (answer.scale.unwrap_or(1.0), 0.0);
        for (site, own) in answer
            .boxes
            .iter()
            .enumerate()
            .filter_map(|(site, own)| Some((site, (*own)?)))
        {
            // A slider may stand anywhere between two whole steps.
            let step = if DISCRETE.contains(&self.model) {
                1e-6
            } else {
                1.0
            };
            let near = |other: &Boxed| {
                let off = [0, 1, 2, 3].map(|k| (other[k] - own[k]).abs());
                off[0].min(off[1]) + off[2] + off[3] < 1e-6 && off[0].max(off[1]) < step
            };
            assert!(
                in_frame(&own) && self.positions(site, scale).iter().any(near),
                "{own:?}: {self:?}"
            );
            assert!(
                !answer.boxes[..site]
                    .iter()
                    .flatten()
                    .any(|&other| overlap(own, other)),
                "{self:?}"
            );
            weight += self.sites[site].2;
        }
        assert_eq!(answer.count, answer.boxes.iter().flatten().count());
        weight
    }
}

#[test]
fn the_default_proves_the_greatest_weight_in_fixed_models() {
    for_seeds(1500, |random| {
        let (model, count, alike) = (
            random.pick(&DISCRETE),
            1 + random.below(7),
            random.below(2) == 0,
        );
        let case = Case::random(random, model, count, alike);
        let answer = solve(&case.problem()).unwrap();
        assert_eq!(
            (answer.status, case.measure(&answer)),
            (Status::Optimal, case.optimum(1.0)),
            "{case:?}"
        );
    });
}

#[test]
fn two_sat_decides_whether_all_can_be_labeled() {
    let mut solvable = 0;
    for_seeds(2000, |random| {
        let (model, count) = (
            random.pick(&[Fixed1, Fixed2, Segment3]),
            2 + random.below(3),
        );
        let case = Case::random(random, model, count, false);
        let answer = solve(&case.problem().solver(Method::TwoSat)).unwrap();
        if case.optimum(1.0) == case.total() {
            assert_eq!(
                (answer.status, case.measure(&answer)),
                (Status::Optimal, case.total()),
                "{case:?}"
            );
            solvable += 1;
        } else {
            assert_eq!(answer.status, Status::Infeasible, "{case:?}");
        }
    });
    assert!((200..1800).contains(&solvable), "{solvable}");
}

#[test]
fn every_method_is_valid_and_claims_only_what_is_true() {
    for_seeds(300, |random| {
        let model = random.pick(&[Fixed2, Fixed4, Fixed8, Slider1, Slider2, Slider4]);
        let case = Case::random(random, model, 5, false);
        let best = case.optimum(1.0);
        for method in [
            Method::IndependentSet,
            Method::Anneal,
            Method::Greedy,
            Method::KakoulisTollis,
        ] {
            let answer = solve(&case.problem().solver(method).effort(0.05)).unwrap();
            let weight = case.measure(&answer);
            assert!(
                weight <= best && best <= answer.bound.unwrap(),
                "{method}: {case:?}"
            );
            assert!(
                answer.status == Status::Feasible || weight == best,
                "{method}: {case:?}"
            );
        }
    });
}

#[test]
fn greedy_places_half_of_the_optimum_or_more() {
    for_seeds(300, |random| {
        let model = random.pick(&[Fixed4, Slider1, Slider2]);
        let case = Case::random(random, model, 7, true);
        let answer = solve(&case.problem().solver(Method::Greedy)).unwrap();
        assert!(2.0 * case.measure(&answer) >= case.optimum(1.0), "{case:?}");
    });
}

#[test]
fn the_largest_size_cannot_be_exceeded() {
    for_seeds(300, |random| {
        let (model, count) = (random.pick(&DISCRETE), 1 + random.below(5));
        let case = Case::random(random, model, count, false);
        let answer = solve(&case.problem().objective(Objective::Size)).unwrap();
        match answer.scale {
            Some(scale) => {
                assert_eq!(
                    (answer.status, case.measure(&answer)),
                    (Status::Optimal, case.total()),
                    "{case:?}"
                );
                assert!(case.optimum(scale * 1.000_01) < case.total(), "{case:?}");
            }
            None => assert!(
                answer.status == Status::Infeasible && case.optimum(1e-4) < case.total(),
                "{case:?}"
            ),
        }
    });
}

#[test]
fn formann_and_wagner_reach_half_of_the_largest_size() {
    for_seeds(400, |random| {
        let count = 2 + random.below(6);
        let mut case = Case::random(random, Fixed4, count, true);
        let jitter = random.pick(&[0.0, 1.0]);
        case.sites
            .iter_mut()
            .for_each(|site| site.0 = site.0.map(|v| v + jitter * random.unit()));
        let (first, coincident) = (case.sites[0].0, random.below(5));
        case.sites
            .iter_mut()
            .take(coincident)
            .for_each(|site| site.0 = first);
        let answer = solve(
            &case
                .problem()
                .objective(Objective::Size)
                .solver(Method::FormannWagner),
        )
        .unwrap();
        if case.optimum(1e-3) < case.total() {
            return assert_eq!(answer.scale, None);
        }
        assert_eq!(case.measure(&answer), case.total(), "{case:?}");
        assert!(
            case.optimum(2.001 * answer.scale.unwrap()) < case.total(),
            "{case:?}"
        );
        assert!(
            case.optimum(1.000_01 * answer.bound.unwrap()) < case.total(),
            "{case:?}"
        );
    });
}

#[test]
fn turned_labels_touch_their_sites_and_not_each_other() {
    let mut turned = 0;
    for_seeds(40, |random| {
        let case = Case::random(random, Rotated, 14, false);
        let answer = solve(&case.problem().effort(0.02)).unwrap();
        // How far a point lies outside a label, negative within it.
        let outside = |site: usize, p: Point| {
            let ([x, y, w, h], (sin, cos)) = (
                answer.boxes[site]?,
                answer.angles[site].to_radians().sin_cos(),
            );
            let (dx, dy) = (p[0] - x - w / 2.0, p[1] - y - h / 2.0);
            Some(((dx * cos + dy * sin).abs() - w / 2.0).max((dy * cos - dx * sin).abs() - h / 2.0))
        };
        for (site, own) in case.sites.iter().enumerate() {
            assert!(
                outside(site, own.0).is_none_or(|distance| distance.abs() < 1e-6),
                "{case:?}"
            );
        }
        for p in (0..8100).map(|k| [k % 90, k / 90].map(|v| f64::from(v) / 5.0 - 1.01)) {
            let covers = (0..case.sites.len())
                .filter(|&site| outside(site, p).is_some_and(|d| d < -1e-6))
                .count();
            assert!(
                covers <= usize::from(in_frame(&[p[0], p[1], 0.0, 0.0])),
                "{case:?}"
            );
        }
        turned += answer.angles.iter().filter(|&&angle| angle != 0.0).count();
    });
    assert!(turned > 0);
}

#[test]
fn a_label_of_no_size_or_larger_than_the_frame_is_an_error() {
    for (size, cause) in [
        ([0.0, 2.0], "above 0"),
        ([40.0, 2.0], "larger than the frame"),
    ] {
        let message = solve(&Problem::new(
            [SIDE; 2],
            Fixed4,
            [Site::new([4.0, 4.0], size)],
        ))
        .unwrap_err()
        .to_string();
        assert!(
            message.contains("sites[0].size") && message.contains(cause),
            "{message}"
        );
    }
}

#[test]
fn agarwal_keeps_its_factor_for_labels_of_any_height() {
    for_seeds(300, |random| {
        let model = random.pick(&DISCRETE);
        let mut case = Case::random(random, model, 7, false);
        case.sites.iter_mut().for_each(|site| site.2 = 1.0);
        let answer = solve(&case.problem().solver(Method::Agarwal)).unwrap();
        let boxes = (0..7)
            .map(|site| case.positions(site, 1.0).len())
            .sum::<usize>()
            .max(1) as f64;
        assert!(
            3.0 * (1.0 + boxes.log2()) * case.measure(&answer) >= case.optimum(1.0),
            "{case:?}"
        );
    });
}

#[test]
fn doddi_reaches_its_share_of_the_least_diameter_of_five() {
    for_seeds(200, |random| {
        let mut case = Case::random(random, Fixed4, 8, true);
        case.sites.iter_mut().for_each(|site| {
            (site.0, site.1) = (site.0.map(|v| 4.0 + (v + random.unit()) / 2.0), [1.0; 2])
        });
        let diameter = |set: u32| {
            let members = || {
                case.sites
                    .iter()
                    .enumerate()
                    .filter(|(k, _)| set >> k & 1 == 1)
                    .map(|(_, site)| site.0)
            };
            members()
                .flat_map(|p| members().map(move |q| (p[0] - q[0]).hypot(p[1] - q[1])))
                .fold(0.0, f64::max)
        };
        let least = (0..256_u32)
            .filter(|set| set.count_ones() == 5)
            .map(diameter)
            .fold(f64::MAX, f64::min);
        let answer = solve(
            &case
                .problem()
                .objective(Objective::Size)
                .solver(Method::Doddi),
        )
        .unwrap();
        assert!(
            case.measure(&answer) == 8.0 && answer.scale.unwrap() * 1.001 >= least / 128_f64.sqrt(),
            "{case:?}"
        );
    });
}

#[test]
fn with_costs_of_positions_an_optimal_answer_is_the_cheapest_of_the_heaviest() {
    let mut proven = 0;
    for_seeds(600, |random| {
        let (case, costs) = (
            Case::random(random, Fixed4, 4, false),
            [0; 4].map(|_| random.below(5) as f64),
        );
        let price = |site: usize, own: &Boxed| {
            costs[usize::from(own[0] < case.sites[site].0[0])
                + 2 * usize::from(own[1] == case.sites[site].0[1])]
        };
        let positions: Vec<_> = (0..4).map(|site| case.positions(site, 1.0)).collect();
        let judged = |code: usize| {
            let taken: Vec<_> = (0..4)
                .filter_map(|site| {
                    Some((
                        site,
                        *positions[site].get(code / 5_usize.pow(site as u32) % 5)?,
                    ))
                })
                .collect();
            let is_clear = (0..taken.len())
                .all(|k| taken[..k].iter().all(|other| !overlap(other.1, taken[k].1)));
            is_clear.then(|| {
                taken.iter().fold((0, 0), |sum, (site, own)| {
                    (
                        sum.0 - case.sites[*site].2 as i32,
                        sum.1 + price(*site, own) as i32,
                    )
                })
            })
        };
        let answer = solve(&case.problem().position_costs(costs)).unwrap();
        let cost: f64 = answer
            .boxes
            .iter()
            .enumerate()
            .filter_map(|(site, own)| Some(price(site, own.as_ref()?)))
            .sum();
        assert_eq!(answer.cost, Some(cost));
        if answer.status == Status::Optimal {
            assert_eq!(
                Some((-case.measure(&answer) as i32, cost as i32)),
                (0..625).filter_map(judged).min(),
                "{case:?}"
            );
            proven += 1;
        }
    });
    assert!(proven > 50, "{proven}");
}

#[test]
fn a_crowded_piece_gets_a_close_bound_at_any_scale() {
    for_seeds(10, |random| {
        let places: Vec<Point> = (0..300)
            .map(|_| [0; 2].map(|_| 10.0 + random.below(130) as f64))
            .collect();
        let solved = |factor: f64| {
            let sites = places
                .iter()
                .map(|at| Site::new(at.map(|v| v * factor), [12.0 * factor, 5.0 * factor]));
            solve(&Problem::new([150.0 * factor; 2], Fixed4, sites).effort(0.2)).unwrap()
        };
        let answers = [1.0, 1e-9, 4_000_000.3].map(solved);
        for (one, other) in answers
            .iter()
            .flat_map(|one| answers.iter().map(move |other| (one, other)))
        {
            assert!(
                (other.count as f64..1.08 * other.count as f64).contains(&one.bound.unwrap()),
                "{:?} for {}",
                one.bound,
                other.count
            );
        }
    });
}

#[test]
fn a_large_problem_is_valid_and_bounded_and_repeats_itself() {
    for_seeds(3, |random| {
        let weights = random.pick(&[1, 4]);
        let sites: Vec<(Point, f64)> = (0..1500)
            .map(|_| {
                (
                    [0; 2].map(|_| random.below(300) as f64),
                    1.0 + random.below(weights) as f64,
                )
            })
            .collect();
        let own = sites
            .iter()
            .map(|&(at, weight)| Site::new(at, [12.0, 5.0]).weight(weight));
        let problem = Problem::new([300.0; 2], Fixed4, own).effort(0.3);
        let (answer, greedy) = (
            solve(&problem).unwrap(),
            solve(&problem.clone().solver(Method::Greedy)).unwrap(),
        );
        assert_eq!(answer, solve(&problem).unwrap());
        for (site, own) in answer
            .boxes
            .iter()
            .enumerate()
            .filter_map(|(site, own)| Some((site, (*own)?)))
        {
            assert!((0..2).all(|k| [own[k], own[k] + own[k + 2]].contains(&sites[site].0[k])));
            assert!(
                !answer.boxes[..site]
                    .iter()
                    .flatten()
                    .any(|&other| overlap(own, other))
            );
        }
        let weight = |answer: &Answer| -> f64 {
            sites
                .iter()
                .zip(&answer.boxes)
                .filter(|(_, own)| own.is_some())
                .map(|(site, _)| site.1)
                .sum()
        };
        assert!(weight(&answer) > weight(&greedy));
        assert!(
            (weight(&answer)..1.1 * weight(&answer)).contains(&answer.bound.unwrap()),
            "{:?}",
            answer.bound
        );
    });
}
