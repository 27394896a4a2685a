//! Every mix of leader, port, segment, image, objective and method; and one problem at any scale, mirrored and reordered.

use outlabel::solve::{LeaderKind::*, Objective::*, Problem, ProblemError, Site, Slot};
use serde_json::Value;

use crate::*;

const METHODS: &str = "sweep sort-and-swap ray lanes opposite assignment strips adjacent branch clauses anneal initial \
    greedy bary-y bary-ray bary-ray-enhanced len-min sort sort-enhanced pcm-2";

fn any_case(random: &mut Random) -> Case {
    let (leader, sites) = (random.pick(&[Po, Opo, Do, S, Pd]), 1 + random.below(4));
    let sides: Vec<Side> = random
        .shuffled(4)
        .into_iter()
        .take(random.pick(&[1, 1, 2, 3]))
        .map(|k| SIDES[k])
        .collect();
    let slots = sites.max(2) - 1 + random.below(3);
    let mut case = Case::random(random, leader, &sides, sites, slots, TIED);
    (case.objective, case.bend_cost, case.port_step) = (
        random.pick(&[Length, Count, Crossings]),
        random.pick(&[0.0, 50.0]),
        15.0,
    );
    let [has_segments, slides, shares, has_images, restricts] =
        [0; 5].map(|_| random.below(3) == 0);
    for site in &mut case.sites {
        site.to = if has_segments && random.below(2) == 0 {
            TIED * random.below(9) as f64
        } else {
            site.to
        };
        site.label = if shares { random.below(2) } else { site.label };
        site.image = if has_images { random.below(2) } else { 0 };
    }
    case.slots
        .iter_mut()
        .filter(|_| slides)
        .for_each(|(_, span)| span[1] += TIED * random.below(2) as f64);
    case.growth = if has_images {
        random.pick(&[0.0, TIED])
    } else {
        0.0
    };
    case.bend_cost = if case.objective == Length {
        case.bend_cost
    } else {
        0.0
    };
    if restricts {
        restrict(&mut case, random);
    }
    case
}

/// The objective's value, in the order in which labelings are compared.
fn value(case: &Case, [unlabeled, crossings, cost]: [f64; 3]) -> (f64, f64) {
    if case.objective == Count {
        (unlabeled, 0.0)
    } else {
        (crossings, cost)
    }
}

/// The oracle tries only some ports, so an answer may be better than its best, and never worse if it claims a proof.
fn assert_true(case: &Case, answer: &Answer, best: Option<[f64; 3]>) {
    let own = value(case, case.measure(answer));
    let Some(best) = best else { return };
    let (first, second) = value(case, best);
    assert_ne!(answer.status, Status::Infeasible, "{case:?}");
    assert!(
        answer.status != Status::Optimal || own <= (first, second + 1e-3),
        "{answer:?} for {best:?}: {case:?}"
    );
    let holds = |bound: f64| match case.objective {
        Count => bound >= case.sites.len() as f64 - first,
        Crossings => bound <= first,
        _ => bound <= second + 1e-3,
    };
    assert!(
        answer.bound.is_none_or(holds),
        "{answer:?} for {best:?}: {case:?}"
    );
}

#[test]
fn no_answer_claims_what_is_false() {
    for_seeds(12_000, |random| {
        let case = any_case(random);
        let (best, answer) = (case.optimum(), solve(&case.problem()).unwrap());
        assert_true(&case, &answer, best);
        if case.slots.iter().all(|(_, span)| span[0] == span[1]) {
            assert_agrees(&case, &answer);
        }
        let named = METHODS
            .split_whitespace()
            .map(|name| solve(&case.problem().solver(name.parse().unwrap()).effort(0.1)));
        named
            .flatten()
            .for_each(|answer| assert_true(&case, &answer, best));
    });
}

/// Ordinary problems in JSON, so that they can be changed as a whole.
fn changed(problem: &Problem, change: impl Fn(&mut Value)) -> Answer {
    let mut json = serde_json::to_value(problem).unwrap();
    change(&mut json);
    solve(&serde_json::from_value(json).unwrap()).unwrap()
}

fn scale(value: &mut Value, factor: f64) {
    match value {
        Value::Number(number) if number.is_f64() => {
            *value = (number.as_f64().unwrap() * factor).into()
        }
        Value::Array(items) => items.iter_mut().for_each(|item| scale(item, factor)),
        Value::Object(members) => members
            .iter_mut()
            .filter(|(key, _)| *key != "effort")
            .for_each(|(_, own)| scale(own, factor)),
        _ => {}
    }
}

#[test]
fn scale_mirror_and_order_change_no_proof() {
    for_seeds(3000, |random| {
        let case = Case {
            growth: 0.0,
            ..any_case(random)
        };
        let (usual, mut other) = (solve(&case.problem()).unwrap(), case.clone());
        let last = other.slots.len() - 1;
        other.sites.reverse();
        other.slots.reverse();
        for site in &mut other.sites {
            (site.at[0], site.to) = (240.0 - site.at[0], 240.0 - site.to);
            site.allow
                .iter_mut()
                .flatten()
                .flatten()
                .for_each(|slot| *slot = last - *slot);
        }
        for (side, span) in &mut other.slots {
            match side {
                Side::Left => *side = Side::Right,
                Side::Right => *side = Side::Left,
                _ => *span = [240.0 - span[1], 240.0 - span[0]],
            }
        }
        let factor = random.pick(&[1.0, 1e-7, 3.3e-4, 0.7, 333_333.0, 3_999_999.0]);
        let answer = changed(&other.problem(), |json| scale(json, factor));
        let is_proven =
            |answer: &Answer| matches!(answer.status, Status::Optimal | Status::Infeasible);
        if is_proven(&usual) && is_proven(&answer) {
            assert_eq!(
                (usual.status, usual.leaders.len()),
                (answer.status, answer.leaders.len()),
                "{factor}: {case:?}"
            );
            let bound = answer.bound.map(|bound| {
                if case.objective == Length {
                    bound / factor
                } else {
                    bound
                }
            });
            assert!(
                usual
                    .bound
                    .zip(bound)
                    .is_none_or(|(a, b)| (a - b).abs() < 1e-3),
                "{factor}: {case:?}"
            );
            assert!(
                case.objective != Crossings || (usual.length - answer.length / factor).abs() < 1e-3,
                "{case:?}"
            );
        } else {
            assert!(
                case.slots.iter().any(|(_, span)| span[0] < span[1]),
                "{factor}: {case:?}"
            );
        }
    });
}

#[test]
fn a_narrow_gap_is_open() {
    let sites = [[5.0, 10.0], [6.0, 10.000_002], [50.0, 30.0]].map(Site::point);
    let slots = [
        Slot::fixed(Side::Left, 2.0),
        Slot::sliding(Side::Left, [10.0, 10.000_002]),
        Slot::fixed(Side::Left, 20.0),
    ];
    let sites = sites
        .into_iter()
        .zip([0, 2, 1])
        .map(|(site, slot)| site.allow([slot]));
    assert_eq!(
        solve(&Problem::new([99.0; 2], sites, slots))
            .unwrap()
            .status,
        Status::Optimal
    );
}

#[test]
fn a_few_slots_are_filled_from_very_many_sites() {
    for leader in [Po, Opo, Do, S] {
        let case = Case {
            objective: Count,
            ..Case::random(&mut Random::new(1), leader, &[Side::Top], 3000, 50, 0.25)
        };
        let answer = solve(&case.problem()).unwrap();
        assert_eq!(
            (answer.status, case.measure(&answer)[0]),
            (Status::Optimal, 2950.0),
            "{leader}"
        );
    }
}

#[test]
fn a_problem_past_a_limit_is_refused_with_it() {
    let case = Case::random(&mut Random::new(1), Do, &[Side::Left], 2600, 2600, GENERAL);
    for (problem, limit) in [
        (case.problem().solver(Method::Strips), "1500"),
        (case.problem(), "2500"),
    ] {
        let error = solve(&problem).unwrap_err();
        assert!(
            matches!(error, ProblemError::TooLarge { .. }) && error.to_string().contains(limit),
            "{error}"
        );
    }
}
