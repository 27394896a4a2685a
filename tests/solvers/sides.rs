use outlabel::solve::{Answer, LeaderKind::*, Method, Objective, Side, Status, solve};

use crate::oracle::Case;
use crate::*;

fn some_sides(random: &mut Random, count: usize) -> Vec<Side> {
    random
        .shuffled(4)
        .into_iter()
        .take(count)
        .map(|k| SIDES[k])
        .collect()
}

fn corner(random: &mut Random) -> [Side; 2] {
    let first = random.below(4);
    [SIDES[first], SIDES[(first + 1) % 4]]
}

#[test]
fn opposite_sides_are_shortest() {
    for_seeds(600, |random| {
        let (leader, first, sites) = (
            random.pick(&[Po, Opo]),
            random.below(4),
            2 + random.below(5),
        );
        let case = Case::random(
            random,
            leader,
            &[SIDES[first], SIDES[(first + 2) % 4]],
            sites,
            sites,
            GENERAL,
        );
        assert!(
            assert_exact(&case, Some(Method::Opposite))
                && assert_exact(&case, Some(Method::Assignment))
        );
    });
}

#[test]
fn any_sides_leader_and_objective_are_exact() {
    for_seeds(4000, |random| {
        let (leader, step) = (
            random.pick(&[Po, Po, Opo, S, Do]),
            random.pick(&[TIED, 10.0, GENERAL]),
        );
        let (count, sites) = (1 + random.below(4), 2 + random.below(4));
        let (sides, slots) = (some_sides(random, count), sites - 1 + random.below(4));
        let mut case = Case::random(random, leader, &sides, sites, slots, step);
        case.objective = random.pick(&[Objective::Length, Objective::Length, Objective::Count]);
        match random.below(5) {
            0 => restrict(&mut case, random),
            1 => case.bend_cost = 40.0,
            2 => case
                .sites
                .iter_mut()
                .for_each(|site| site.to = (site.at[0] - 30.0).abs()),
            _ => {}
        }
        assert_exact(&case, None);
    });
}

#[test]
fn sliding_ports_on_several_sides_are_exact() {
    for_seeds(500, |random| {
        let (leader, count) = (random.pick(&[Po, Po, Opo]), 2 + random.below(3));
        let sides = some_sides(random, count);
        let mut case = Case::random(random, leader, &sides, 4, 4, TIED);
        slide(&mut case, random);
        assert_exact(&case, None);
    });
}

#[test]
fn the_adjacent_sides_program_decides_builds_and_counts() {
    let mut solvable = 0;
    for_seeds(2500, |random| {
        let (sides, sites) = (corner(random), 2 + random.below(5));
        let slots = sites + random.pick(&[0, 0, 1]);
        let mut case = Case::random(random, Po, &sides, sites, slots, GENERAL);
        let answer = solve(&case.problem().solver(Method::Adjacent)).unwrap();
        if case.optimum().is_some() {
            assert_eq!(
                (answer.status, case.measure(&answer)[0]),
                (Status::Feasible, 0.0),
                "{case:?}"
            );
            solvable += 1;
        } else {
            assert_eq!(answer.status, Status::Infeasible, "{case:?}");
        }
        case.objective = Objective::Count;
        case.slots.truncate(2 + random.below(sites));
        assert_exact(&case, Some(Method::Adjacent));
    });
    assert!((500..2400).contains(&solvable), "{solvable}");
}

#[test]
fn the_adjacent_sides_program_builds_large_labelings() {
    for_seeds(60, |random| {
        let sides = corner(random);
        let case = Case {
            objective: Objective::Count,
            ..Case::random(random, Po, &sides, 80, 80, GENERAL / 64.0)
        };
        let answer = solve(&case.problem().solver(Method::Adjacent)).unwrap();
        assert_eq!(answer.status, Status::Optimal);
        assert!(case.measure(&answer)[0] <= 40.0, "one side alone takes 40");
    });
}

#[test]
fn a_count_that_is_cut_short_keeps_what_it_found() {
    let case = Case::random(
        &mut Random::new(0),
        Po,
        &SIDES[..2],
        700,
        700,
        GENERAL / 64.0,
    );
    let case = Case {
        objective: Objective::Count,
        ..case
    };
    let answer = solve(&case.problem().effort(0.0)).unwrap();
    assert!(answer.status == Status::Feasible && case.measure(&answer)[0] < 350.0);
    assert!(answer.message.unwrap().contains("work limit"));
}

#[test]
fn a_search_that_is_cut_short_gives_a_true_bound() {
    let mut cut_short = 0;
    for_seeds(200, |random| {
        let case = Case::random(random, Po, &SIDES, 6, 6, GENERAL);
        let answer = solve(&case.problem().effort(0.0)).unwrap();
        if matches!(answer.status, Status::Unknown | Status::Feasible) {
            cut_short += 1;
            assert!(answer.message.unwrap().contains("work limit"));
            assert!(
                case.optimum()
                    .is_none_or(|best| answer.bound.unwrap() <= best[2] + 1e-6)
            );
        }
    });
    assert!(cut_short > 0);
}

#[test]
fn tight_instances_get_true_answers_at_any_effort() {
    let mut unproven = 0;
    for_seeds(60, |random| {
        let (count, spare) = (2 + random.below(3), 2 + random.below(8));
        let mut case = Case::random(random, Po, &SIDES[..count], 22, 22 + spare, GENERAL);
        case.objective = random.pick(&[Objective::Length, Objective::Length, Objective::Count]);
        let value = |answer: &Answer| match case.measure(answer) {
            [_, _, length] if case.objective == Objective::Length => length,
            [unlabeled, ..] => unlabeled - 22.0,
        };
        let [hasty, thorough] =
            [0.0005, 0.3].map(|effort| solve(&case.problem().effort(effort)).unwrap());
        unproven += usize::from(matches!(hasty.status, Status::Feasible | Status::Unknown));
        for (one, other) in [(&hasty, &thorough), (&thorough, &hasty)]
            .into_iter()
            .filter(|(one, _)| !one.leaders.is_empty())
        {
            let sign = if case.objective == Objective::Count {
                -1.0
            } else {
                1.0
            };
            assert_ne!(other.status, Status::Infeasible, "{case:?}");
            assert!(
                other
                    .bound
                    .is_none_or(|bound| sign * bound <= value(one) + 1e-6),
                "{case:?}"
            );
        }
    });
    assert!(unproven > 0);
}

#[test]
fn clause_learning_decides_as_exhaustive_search_and_branching_do() {
    let mut solvable = 0;
    for_seeds(2500, |random| {
        let (count, step, sites) = (
            2 + random.below(3),
            random.pick(&[TIED, GENERAL, GENERAL]),
            2 + random.below(9),
        );
        let (sides, slots) = (some_sides(random, count), sites + random.below(3));
        let case = Case::random(random, Po, &sides, sites, slots, step);
        let exists = match sites {
            ..=6 => case.optimum().is_some(),
            _ => {
                solve(&case.problem().solver(Method::Branch))
                    .unwrap()
                    .status
                    != Status::Infeasible
            }
        };
        let answer = solve(&case.problem().solver(Method::Clauses)).unwrap();
        assert_eq!(
            answer.status,
            if exists {
                Status::Feasible
            } else {
                Status::Infeasible
            },
            "{case:?}"
        );
        assert!(!exists || case.measure(&answer)[0] == 0.0);
        solvable += usize::from(exists);
    });
    assert!((500..2300).contains(&solvable), "{solvable}");
}

#[test]
fn tight_instances_on_three_and_four_sides_are_decided() {
    for_seeds(12, |random| {
        let count = 3 + random.below(2);
        let case = Case::random(random, Po, &SIDES[..count], 30, 34, GENERAL);
        assert_ne!(
            solve(&case.problem().effort(0.05)).unwrap().status,
            Status::Unknown,
            "{case:?}"
        );
    });
}

#[test]
fn two_sides_are_cheapest_under_any_cost() {
    for_seeds(300, |random| {
        let case = Case::random(random, Po, &[Side::Left, Side::Right], 4, 4, GENERAL);
        let table: Vec<f64> = (0..16).map(|_| random.unit() - 0.3).collect();
        let cost = |leader: &outlabel::solve::cost::Candidate| table[4 * leader.site + leader.slot];
        let answer = outlabel::solve::solve_with(&case.problem(), &cost).unwrap();
        let total = |slots: &[usize; 4]| {
            (0..4)
                .map(|site| table[4 * site + slots[site]])
                .sum::<f64>()
        };
        let is_valid = |slots: &[usize; 4]| {
            let mut held = case.clone();
            held.sites
                .iter_mut()
                .zip(slots)
                .for_each(|(site, &slot)| site.allow[0] = Some(vec![slot]));
            held.optimum().is_some()
        };
        let all = (0..256).map(|code: usize| [0, 2, 4, 6].map(|shift| code >> shift & 3));
        let least = all
            .filter(is_valid)
            .map(|slots| total(&slots))
            .fold(f64::INFINITY, f64::min);
        let own = total(&std::array::from_fn(|site| answer.leaders[site].slot));
        assert!(
            answer.status == Status::Optimal
                && case.measure(&answer)[0] == 0.0
                && (own - least).abs() < 1e-5,
            "{case:?}"
        );
    });
}
