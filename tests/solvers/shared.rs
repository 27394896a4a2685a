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
fn complete(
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
    Case { objective: Objective::Crossings, ..case }
}

#[test]
fn fewest_crossings_then_least_length_is_exact() {
    for_seeds(700, |random| {
        let (leader, step) = (random.pick(&[S, Po, Opo, Do]), random.pick(&[TIED, GENERAL]));
        let (labels, images, spare) = (2 + random.below(4), 2 + random.below(3), random.below(3));
        let sides = &SIDES[..random.pick(&[1, 1, 1, 3])];
        let mut case = complete(random, leader, sides, [labels, images, labels + spare], step);
        // Labels go missing from images, and come twice in one.
        case.sites.retain(|site| site.image < 2 || random.below(4) > 0);
        case.sites.iter_mut().filter(|site| site.image == 3).for_each(|site| site.image = 0);
        assert_exact(&case, None);
    });
}

#[test]
fn least_length_over_several_images_is_exact() {
    for_seeds(300, |random| {
        let (leader, images) = (random.pick(&[S, Po, Opo]), 2 + random.below(3));
        let case = complete(random, leader, &[Side::Right], [4, images, 5], 10.0);
        assert!(assert_exact(&Case { objective: Objective::Length, ..case }, None));
    });
}

#[test]
fn a_label_with_two_sites_in_one_image_crosses_nothing() {
    for_seeds(300, |random| {
        let leader = random.pick(&[S, Po, Opo]);
        let mut case = complete(random, leader, &[Side::Left, Side::Right], [3, 2, 5], 10.0);
        case.sites.iter_mut().for_each(|site| site.image = 0);
        case.sites.pop();
        assert_exact(&Case { objective: Objective::Length, ..case }, None);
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
            assert_eq!((answer.bound, case.measure(&answer)[1]), (Some(fewest), fewest), "{method}: {case:?}");
        }
    });
}

#[test]
fn two_complete_opo_images_get_the_fewest_crossings_at_the_least_length() {
    for_seeds(30, |random| {
        let step = random.pick(&[2.0, GENERAL]);
        let case = complete(random, Opo, &[Side::Top], [40, 2, 44], step);
        let [fewest, shortest] =
            [Method::BaryY, Method::LenMin].map(|method| solve(&case.problem().solver(method)).unwrap());
        let answer = solve(&case.problem()).unwrap();
        assert_eq!((answer.status, case.measure(&answer)[1]), (Status::Optimal, case.measure(&fewest)[1]));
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
        let [close, rough] = [1.0, 0.01]
            .map(|effort| solve(&case.problem().solver(Method::Anneal).effort(effort)).unwrap().bound.unwrap());
        assert!(answer.status == Status::Optimal && close.max(rough) <= answer.crossings as f64, "{case:?}");
        sums = [sums[0] + rough, sums[1] + close, sums[2] + answer.crossings as f64];
    });
    assert!(sums[0] > 0.0 && 2.0 * sums[1] > sums[2], "{sums:?}");
}

#[test]
fn both_bounds_lie_below_the_optimum_with_ties_and_spare_slots() {
    let mut sums = [0.0; 3];
    for_seeds(500, |random| {
        let (leader, step) = (random.pick(&[S, Po, Opo, Do]), random.pick(&[TIED, GENERAL]));
        let (labels, images, spare) = (1 + random.below(5), random.pick(&[2, 3, 4, 12]), random.below(3));
        let sides = &SIDES[..random.pick(&[1, 1, 1, 3])];
        let mut case = complete(random, leader, sides, [labels, images, labels + spare], step);
        case.sites.retain(|site| site.image < 2 || random.below(4) > 0);
        case.sites.iter_mut().filter(|site| site.image == 3).for_each(|site| site.image = 0);
        let Some(best) = case.optimum().map(|optimum| optimum[1]) else { return };
        // Without effort, the bound is the one for many labels.
        let [rough, close] =
            [0.0, 0.1].map(|effort| solve(&case.problem().solver(Method::Anneal).effort(effort)).unwrap().bound);
        let [rough, close] = [rough, close].map(|bound| bound.unwrap_or(0.0));
        assert!(rough.max(close) <= best, "{rough}, {close}: {case:?}");
        sums = [sums[0] + rough, sums[1] + close, sums[2] + best];
    });
    assert!(4.0 * sums[0] > sums[2] && 2.0 * sums[1] > sums[2], "{sums:?}");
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
            assert!(answer.bound.unwrap() <= best && best <= crossings, "{method}: {case:?}");
            assert!(answer.status == Status::Feasible || crossings == best, "{method}: {case:?}");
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
            assert!(case.measure(&answer)[1] <= case.measure(&solve(&case.problem().solver(method)).unwrap())[1]);
        }
    });
}
