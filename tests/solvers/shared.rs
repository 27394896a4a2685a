use outlabel::solve::{LeaderKind, LeaderKind::*, Method, Objective, Side, Status, solve};

use crate::oracle::Case;
use crate::*;

const HEURISTICS: [Method; 8] = [
    Method::Pcm2,
    Method::Greedy,
    Method::BaryY,
    Method::BaryRay,
    Method::BaryRayEnhanced,
    Method::LenMin,
    Method::Sort,
    Method::SortEnhanced,
];

/// Each image has each label once.
pub fn complete(
    random: &mut Random,
    leader: LeaderKind,
    sides: &[Side],
    [labels, images, slots]: [usize; 3],
    step: f64,
) -> Case {
    let mut case = Case::random(random, leader, sides, labels * images, slots, step);
    for (index, site) in case.sites.iter_mut().enumerate() {
        (site.label, site.image) = (index / images, index % images);
    }
    Case {
        objective: Objective::Crossings,
        ..case
    }
}

#[test]
fn fewest_crossings_then_least_length_is_exact() {
    for_seeds(700, |random| {
        let (leader, step) = (
            random.pick(&[S, Po, Opo, Do]),
            random.pick(&[TIED, GENERAL]),
        );
        let (labels, images, spare) = (2 + random.below(4), 2 + random.below(3), random.below(3));
        let sides = &SIDES[..random.pick(&[1, 1, 1, 3])];
        let mut case = complete(
            random,
            leader,
            sides,
            [labels, images, labels + spare],
            step,
        );
        // Labels go missing from images, and come twice in one.
        case.sites
            .retain(|site| site.image < 2 || random.below(4) > 0);
        case.sites
            .iter_mut()
            .filter(|site| site.image == 3)
            .for_each(|site| site.image = 0);
        assert_exact(&case, None);
    });
}

#[test]
fn least_length_over_several_images_is_exact() {
    for_seeds(300, |random| {
        let (leader, images) = (random.pick(&[S, Po, Opo]), 2 + random.below(3));
        let case = complete(random, leader, &[Side::Right], [4, images, 5], 10.0);
        assert!(assert_exact(
            &Case {
                objective: Objective::Length,
                ..case
            },
            None
        ));
    });
}

#[test]
fn a_label_with_two_sites_in_one_image_crosses_nothing() {
    for_seeds(300, |random| {
        let leader = random.pick(&[S, Po, Opo]);
        let mut case = complete(random, leader, &[Side::Left, Side::Right], [3, 2, 5], 10.0);
        case.sites.iter_mut().for_each(|site| site.image = 0);
        case.sites.pop();
        assert_exact(
            &Case {
                objective: Objective::Length,
                ..case
            },
            None,
        );
    });
}

#[test]
fn the_barycenter_order_is_optimal_for_two_complete_opo_images() {
    for_seeds(300, |random| {
        let step = random.pick(&[TIED, GENERAL]);
        let case = complete(random, Opo, &[Side::Top], [5, 2, 6], step);
        let fewest = case.optimum().unwrap()[1];
        for method in [Method::BaryY, Method::Pcm2] {
            let answer = solve(&case.problem().solver(method)).unwrap();
            assert_eq!(
                (answer.bound, case.measure(&answer)[1]),
                (Some(fewest), fewest),
                "{method}: {case:?}"
            );
        }
    });
}

#[test]
fn opo_leaders_to_opposite_sides_are_exact() {
    for_seeds(300, |random| {
        let (sides, step) = (
            random.pick(&[[Side::Left, Side::Right], [Side::Top, Side::Bottom]]),
            random.pick(&[TIED, GENERAL]),
        );
        let (images, spare, has_segments) =
            (2 + random.below(2), random.below(3), random.below(4) == 0);
        let labels = if has_segments { 3 } else { 5 };
        let mut case = complete(random, Opo, &sides, [labels, images, labels + spare], step);
        loosen(&mut case, random, [has_segments, false]);
        assert_exact(&case, None);
    });
}

#[test]
fn two_complete_opo_images_get_the_fewest_crossings_at_the_least_length() {
    for_seeds(30, |random| {
        let step = random.pick(&[2.0, GENERAL]);
        let case = complete(random, Opo, &[Side::Top], [40, 2, 44], step);
        let [fewest, shortest] = [Method::BaryY, Method::LenMin]
            .map(|method| solve(&case.problem().solver(method)).unwrap());
        let answer = solve(&case.problem()).unwrap();
        assert_eq!(
            (answer.status, case.measure(&answer)[1]),
            (Status::Optimal, case.measure(&fewest)[1])
        );
        assert!((answer.length - shortest.length).abs() < 1e-6);
    });
}

#[test]
fn fourteen_labels_are_proven_and_the_bounds_lie_below() {
    let mut sums = [0.0; 3];
    for_seeds(8, |random| {
        let leader = random.pick(&[S, Po]);
        let case = complete(random, leader, &[Side::Left], [14, 2, 14], GENERAL);
        let answer = solve(&case.problem()).unwrap();
        // Little effort gives the bound for many labels.
        let [close, rough] = [1.0, 0.01].map(|effort| {
            solve(&case.problem().solver(Method::Anneal).effort(effort))
                .unwrap()
                .bound
                .unwrap()
        });
        assert!(
            answer.status == Status::Optimal && close.max(rough) <= answer.crossings as f64,
            "{case:?}"
        );
        sums = [
            sums[0] + rough,
            sums[1] + close,
            sums[2] + answer.crossings as f64,
        ];
    });
    assert!(sums[0] > 0.0 && 2.0 * sums[1] > sums[2], "{sums:?}");
}

/// Each site becomes a segment, or each port slides, or both. Spans touch or overlap where the step has ties.
pub fn loosen(case: &mut Case, random: &mut Random, [has_segments, slides]: [bool; 2]) {
    for site in case.sites.iter_mut().filter(|_| has_segments) {
        site.to = (site.at[0] + TIED * random.below(3) as f64 - TIED).clamp(0.0, 240.0);
    }
    for (_, span) in case.slots.iter_mut().filter(|_| slides) {
        span[1] = (span[0] + TIED * random.below(2) as f64).min(240.0);
    }
    case.port_step = 15.0;
}

/// As large as the oracle manages. `model` tells whether there are segments, and whether ports slide.
pub fn any_model(random: &mut Random, model: [bool; 2]) -> Case {
    let (leader, step) = (
        random.pick(&[S, Po, Opo, Do, Pd]),
        if model[1] {
            TIED
        } else {
            random.pick(&[TIED, GENERAL])
        },
    );
    let (labels, images) = match model {
        [false, false] => (1 + random.below(5), random.pick(&[2, 3, 4, 12])),
        [true, true] => (3, 2),
        _ => (3 + random.below(2), 2),
    };
    let (sides, spare) = (
        random.pick(&[
            &SIDES[..1],
            &SIDES[1..2],
            &SIDES[2..3],
            &SIDES[..3],
            &[Side::Left, Side::Right],
        ]),
        random.below(2),
    );
    let mut case = complete(
        random,
        leader,
        sides,
        [labels, images, labels + spare],
        step,
    );
    case.sites
        .retain(|site| site.image < 2 || random.below(4) > 0);
    case.sites
        .iter_mut()
        .filter(|site| site.image == 3)
        .for_each(|site| site.image = 0);
    loosen(&mut case, random, model);
    case
}

/// Slots of equal size around the frame, in whose middle `share` the port slides.
pub fn even_slots(sides: &[Side], count: usize, share: f64) -> Vec<(Side, [f64; 2])> {
    let pitch = 240.0 / count.div_ceil(sides.len()) as f64;
    let span =
        |rank: usize| [-share, share].map(|offset| pitch * (rank as f64 + (1.0 + offset) / 2.0));
    (0..count)
        .map(|slot| (sides[slot % sides.len()], span(slot / sides.len())))
        .collect()
}

#[test]
fn few_labels_among_many_slots_are_exact() {
    let mut crossings = 0.0;
    for_seeds(60, |random| {
        let (leader, step) = (
            random.pick(&[S, Po, Opo, Do, Pd]),
            random.pick(&[TIED, GENERAL]),
        );
        let sides = random.pick(&[&SIDES[..2], &SIDES[..], &[Side::Left, Side::Right]]);
        let (labels, slots) =
            random.pick(&[(3, 48), (3, 60), (2, 80), (2, 120), (2, 160), (2, 240)]);
        let mut case = complete(random, leader, sides, [labels, 6, labels], step);
        case.sites
            .retain(|site| site.image < 2 || !matches!(leader, Do | Pd));
        let has_segments = slots == 80 && case.sites.len() == 4;
        loosen(&mut case, random, [has_segments, false]);
        case.slots = even_slots(sides, slots, 0.0);
        if random.below(4) == 0 {
            restrict(&mut case, random);
        }
        let answer = solve(&case.problem()).unwrap();
        if assert_agrees(&case, &answer) {
            crossings += answer.bound.unwrap();
        }
    });
    assert!(crossings > 10.0, "{crossings}");
}

#[test]
fn proofs_reach_as_far_as_stated() {
    let [left, both] = [&[Side::Left][..], &[Side::Left, Side::Right]];
    let models = [
        (16, 48, left, 0.0, 0.0),
        (16, 16, left, 1.0, 0.0),
        (16, 26, left, 1.0, 0.0),
        (21, 21, left, 0.0, 0.0),
        (14, 14, left, 0.0, 20.0),
        (14, 14, both, 0.0, 0.0),
        (14, 22, both, 0.0, 0.0),
        (14, 14, both, 0.0, 10.0),
        (14, 14, both, 0.5, 0.0),
        (14, 16, &SIDES[..], 0.0, 0.0),
        (14, 250, both, 0.0, 0.0),
        (14, 256, left, 0.0, 0.0),
    ];
    for (labels, slots, sides, share, length) in models {
        for leader in [S, Po, Opo] {
            let images = if slots == 250 { 2 } else { 3 };
            let mut case = complete(
                &mut Random::new(2),
                leader,
                sides,
                [labels, images, labels],
                GENERAL,
            );
            case.sites
                .iter_mut()
                .for_each(|site| site.to = (site.to + length).min(240.0));
            case.slots = even_slots(sides, slots, share);
            let problem = if labels > 16 {
                case.problem().solver(Method::Branch)
            } else {
                case.problem()
            };
            let (answer, annealed) = (
                solve(&problem).unwrap(),
                solve(&problem.solver(Method::Anneal)).unwrap(),
            );
            let (crossings, model) = (
                case.measure(&answer)[1],
                (leader, labels, slots, sides, share, length),
            );
            assert_eq!(answer.status, Status::Optimal, "{model:?}");
            assert!(
                annealed.bound.unwrap() <= crossings && crossings <= case.measure(&annealed)[1],
                "{model:?}"
            );
        }
    }
}

#[test]
fn a_problem_past_a_limit_is_refused_with_that_limit() {
    let refusal = |case: &Case, method| {
        solve(&case.problem().solver(method))
            .unwrap_err()
            .to_string()
    };
    let with_slots = |leader, sides, labels, slots, share| Case {
        slots: even_slots(sides, slots, share),
        ..complete(
            &mut Random::new(1),
            leader,
            sides,
            [labels, 2, labels],
            GENERAL,
        )
    };
    let [left, both] = [&[Side::Left][..], &[Side::Left, Side::Right]];
    assert!(refusal(&with_slots(S, left, 22, 22, 0.0), Method::Branch).contains("21 of each"));
    assert!(
        refusal(&with_slots(S, both, 17, 18, 0.0), Method::Branch)
            .contains("16 labels and 256 slots")
    );
    assert!(refusal(&with_slots(S, left, 3, 2001, 0.0), Method::Anneal).contains("2000"));

    let (mut segments, mut overlapping) = (
        with_slots(S, left, 3, 251, 0.0),
        with_slots(S, left, 3, 251, 0.0),
    );
    segments.sites[0].to = 240.0;
    overlapping.slots[0].1[1] = 120.0;
    for case in [
        with_slots(S, both, 3, 251, 0.0),
        with_slots(Pd, left, 3, 251, 0.0),
        segments,
        overlapping,
    ] {
        assert!(refusal(&case, Method::Anneal).contains("250"));
    }
}

#[test]
fn an_image_without_a_size_is_refused() {
    let case = complete(&mut Random::new(1), S, &[Side::Left], [2, 3, 2], GENERAL);
    let refusal = solve(&case.problem().frames([[240.0; 2]; 2]))
        .unwrap_err()
        .to_string();
    assert!(
        refusal.contains("frames") && refusal.contains("site 2"),
        "{refusal}"
    );
}

#[test]
fn labels_with_very_many_sites_are_exact() {
    for_seeds(12, |random| {
        let (leader, sides) = (random.pick(&[S, Po, Opo]), &SIDES[..random.pick(&[1, 3])]);
        let mut case = complete(random, leader, sides, [4, 20, 5], GENERAL);
        case.sites.iter_mut().for_each(|site| site.image = 0);
        assert_exact(&case, None);
        assert!(
            solve(&case.problem().solver(Method::Anneal)).unwrap().bound
                <= case.optimum().map(|best| best[1])
        );
    });
}

#[test]
fn no_heuristic_beats_the_optimum_or_claims_it_falsely() {
    for_seeds(100, |random| {
        let (leader, step) = (random.pick(&[S, Po, Opo]), random.pick(&[TIED, GENERAL]));
        let case = complete(random, leader, &[Side::Left], [5, 3, 6], step);
        let best = case.optimum().unwrap()[1];
        for method in HEURISTICS.into_iter().chain([Method::Anneal]) {
            let answer = solve(&case.problem().solver(method)).unwrap();
            let crossings = case.measure(&answer)[1];
            assert!(
                answer.bound.unwrap() <= best && best <= crossings,
                "{method}: {case:?}"
            );
            assert!(
                answer.status == Status::Feasible || crossings == best,
                "{method}: {case:?}"
            );
        }
    });
}

#[test]
fn the_default_is_never_worse_than_a_heuristic_and_repeats_itself() {
    for_seeds(6, |random| {
        let leader = random.pick(&[S, Po, Opo]);
        let case = complete(random, leader, &[Side::Left], [24, 3, 26], GENERAL);
        let answer = solve(&case.problem()).unwrap();
        assert_eq!(answer, solve(&case.problem()).unwrap());
        for method in HEURISTICS {
            assert!(
                case.measure(&answer)[1]
                    <= case.measure(&solve(&case.problem().solver(method)).unwrap())[1]
            );
        }
    });
}
