use outlabel::solve::cost::{Candidate, Clearance, Cost, Length, Overrun, Weighted};
use outlabel::solve::{
    LeaderKind::*, Method, Problem, ProblemError, Side, Site, Slot, Status, solve, solve_with,
};

use crate::oracle::{Case, FRAME};
use crate::*;

fn case(random: &mut Random, leader: outlabel::solve::LeaderKind, step: f64) -> Case {
    let (side, sites, spare) = (random.pick(&SIDES), 1 + random.below(5), random.below(3));
    Case::random(random, leader, &[side], sites, sites + spare, step)
}

fn segments(random: &mut Random, leader: outlabel::solve::LeaderKind, equal: bool) -> Case {
    let (step, side) = (
        random.pick(&[10.0, 0.25]),
        random.pick(&[Side::Left, Side::Right]),
    );
    let (sites, spare) = (2 + random.below(5), random.below(2));
    let mut case = Case::random(random, leader, &[side], sites, sites + spare, step);
    for site in &mut case.sites {
        let length = if equal {
            40.0
        } else {
            10.0 * random.below(12) as f64
        };
        site.to = if site.at[0] + length < FRAME[0] {
            site.at[0] + length
        } else {
            site.at[0] - length
        };
    }
    if random.below(2) == 0 {
        restrict(&mut case, random);
    }
    case
}

#[test]
fn each_classic_method_is_shortest_in_general_position() {
    for (leader, method) in [
        (Po, Method::Sweep),
        (Po, Method::SortAndSwap),
        (Po, Method::Assignment),
        (Po, Method::Strips),
        (Opo, Method::Lanes),
        (Opo, Method::Assignment),
        (S, Method::Assignment),
    ] {
        for_seeds(200, |random| {
            assert!(assert_exact(&case(random, leader, GENERAL), Some(method)))
        });
    }
}

#[test]
fn the_fast_methods_agree_on_large_instances() {
    for_seeds(20, |random| {
        let spare = random.pick(&[0, 7, 60]);
        let case = Case::random(random, Po, &[Side::Left], 60, 60 + spare, GENERAL);
        let length = |method| case.measure(&solve(&case.problem().solver(method)).unwrap())[2];
        for method in [Method::Sweep, Method::SortAndSwap, Method::Strips] {
            assert!(
                (length(method) - length(Method::Branch)).abs() < 1e-3,
                "{method}"
            );
        }
    });
}

#[test]
fn the_ray_never_crosses_and_claims_no_optimum() {
    for_seeds(200, |random| {
        let case = case(random, S, GENERAL);
        let answer = solve(&case.problem().solver(Method::Ray)).unwrap();
        assert_eq!(answer.status, Status::Feasible);
        assert!(case.measure(&answer) >= case.optimum().unwrap().map(|v| v - 1e-6));
    });
}

#[test]
fn ties_are_solved_exactly_or_proven_infeasible() {
    for leader in [Po, Opo, S, Do] {
        let solvable = (0..600)
            .filter(|&seed| assert_exact(&case(&mut Random::new(seed), leader, TIED), None))
            .count();
        assert!((100..600).contains(&solvable), "{leader}: {solvable}");
    }
}

#[test]
fn visibility_and_bend_costs_are_exact() {
    for_seeds(1500, |random| {
        let (leader, step) = (
            random.pick(&[Po, Do, S, Opo]),
            random.pick(&[TIED, 10.0, GENERAL]),
        );
        let mut case = Case {
            bend_cost: random.pick(&[0.0, 70.0]),
            ..case(random, leader, step)
        };
        restrict(&mut case, random);
        assert_exact(&case, None);
    });
}

#[test]
fn sliding_ports_are_exact_even_where_spans_touch() {
    for_seeds(800, |random| {
        let leader = random.pick(&[Po, Po, Do, Opo]);
        let mut case = match random.below(3) {
            0 if leader != Opo => segments(random, leader, false),
            _ => case(random, leader, TIED),
        };
        case.sites.truncate(4);
        case.sites
            .iter_mut()
            .for_each(|site| site.allow = [None, None]);
        let side = case.slots[0].0;
        case.slots = random
            .shuffled(7)
            .into_iter()
            .take(5)
            .map(|k| (side, [TIED * (k + 1) as f64; 2]))
            .collect();
        case.bend_cost = random.pick(&[0.0, 3.0]);
        slide(&mut case, random);
        assert_exact(&case, None);
    });
}

#[test]
fn segments_of_equal_and_of_any_length_are_exact() {
    for (leader, equal) in [(Po, true), (Po, false), (Do, false)] {
        let exact = |seed: &u64| {
            assert_exact(
                &segments(&mut Random::new(*seed), leader, equal),
                Some(Method::Strips),
            )
        };
        let solvable = (0..1500).filter(exact).count();
        assert!((100..1500).contains(&solvable), "{leader}: {solvable}");
    }
}

#[test]
fn any_cost_is_minimised_by_strips_as_by_branching() {
    for_seeds(300, |random| {
        let case = segments(random, Po, false);
        let problem = case.problem();
        let lake = [[[50.0, 40.0], [150.0, 40.0], [150.0, 130.0], [50.0, 130.0]]];
        let cost = Weighted::new()
            .add(1.0, Length)
            .add(80.0, Clearance::new(&problem, 25.0))
            .add(2.0, Overrun::new(FRAME).area(&lake, Some(0)))
            .add(-9.0, |leader: &Candidate| {
                (leader.site * leader.slot) as f64
            });
        let [a, b] = [Method::Strips, Method::Branch]
            .map(|m| solve_with(&problem.clone().solver(m), &cost).unwrap());
        assert_eq!(a.status, b.status);
        assert!(
            (a.bound.unwrap_or(0.0) - b.bound.unwrap_or(0.0)).abs() < 1e-3,
            "{case:?}"
        );
    });
}

#[test]
fn overrun_steers_round_an_area_but_not_the_sites_own() {
    let problem = Problem::new(
        FRAME,
        [Site::point([200.0, 100.0])],
        [100.0, 140.0].map(|at| Slot::fixed(Side::Left, at)),
    );
    let lake = [[[50.0, 80.0], [150.0, 80.0], [150.0, 120.0], [50.0, 120.0]]];
    let cost = |owner| {
        Weighted::new()
            .add(1.0, Length)
            .add(1.0, Overrun::new(FRAME).area(&lake, owner))
    };
    assert!(!cost(None).favours_level_ports());
    assert_eq!(
        solve_with(&problem, &cost(None)).unwrap().bound,
        Some(240.0)
    );
    assert_eq!(
        solve_with(&problem, &cost(Some(0))).unwrap().bound,
        Some(200.0)
    );
}

#[test]
fn the_work_limit_is_said_and_leaves_a_valid_answer() {
    let case = Case {
        bend_cost: 50.0,
        ..Case::random(&mut Random::new(1), Po, &[Side::Left], 40, 80, GENERAL)
    };
    let answer = solve(&case.problem().effort(0.0)).unwrap();
    assert_eq!(case.measure(&answer)[0], 0.0);
    assert!(answer.status == Status::Optimal || answer.message.unwrap().contains("work limit"));
    assert_eq!(
        solve(&case.problem().effort(0.0).solver(Method::Strips))
            .unwrap()
            .status,
        Status::Unknown
    );
}

#[test]
fn sites_that_compete_for_one_slot_are_named() {
    let sites = [
        Site::point([9.0, 9.0]),
        Site::point([20.0, 30.0]).allow([1]),
        Site::point([30.0, 50.0]).allow([1]),
    ];
    let answer = solve(&Problem::new(
        FRAME,
        sites,
        [10.0, 40.0, 70.0].map(|at| Slot::fixed(Side::Left, at)),
    ))
    .unwrap();
    assert_eq!(
        (answer.status, answer.conflict),
        (Status::Infeasible, vec![1, 2])
    );
}

#[test]
fn malformed_problems_are_errors_that_name_the_field() {
    let (site, slot) = (Site::point([5.0, 5.0]), Slot::fixed(Side::Left, 5.0));
    let good = Problem::new(FRAME, [site.clone()], [slot]);
    for (problem, field) in [
        (Problem::new([0.0, 9.0], [site.clone()], [slot]), "frame"),
        (
            Problem::new(FRAME, [Site::point([f64::NAN, 1.0])], [slot]),
            "sites[0]",
        ),
        (
            Problem::new(FRAME, [site.clone().allow([3])], [slot]),
            "sites[0]",
        ),
        (
            Problem::new(FRAME, [site], [Slot::sliding(Side::Top, [9.0, 2.0])]),
            "slots[0]",
        ),
        (good.clone().leader(Opo), "track"),
    ] {
        assert!(solve(&problem).unwrap_err().to_string().contains(field));
    }
    assert!(matches!(
        solve(&good.solver(Method::Ray)),
        Err(ProblemError::Unsuited { .. })
    ));
}
