//! Shared labels whose leaders have a choice of ends: sites that are segments, and ports that slide.

use outlabel::solve::{LeaderKind::*, Objective, Problem, Side, Site, Slot, Status, solve};

use crate::shared::{any_model, complete, even_slots};
use crate::*;

#[test]
fn segments_and_sliding_ports_are_exact() {
    for model in [[true, false], [false, true], [true, true]] {
        for_seeds(400, |random| {
            let case = any_model(random, model);
            let (answer, Some(best)) = (solve(&case.problem()).unwrap(), case.optimum()) else {
                return;
            };
            let overlap = |(a, own): &(Side, [f64; 2]), (b, span): &(Side, [f64; 2])| {
                a == b && own[0] < span[1] && span[0] < own[1]
            };
            let is_apart = (0..case.slots.len()).all(|i| {
                case.slots[..i]
                    .iter()
                    .all(|other| !overlap(other, &case.slots[i]))
            });
            assert!(
                answer.status == Status::Optimal || (model[1] && !is_apart),
                "{answer:?}: {case:?}"
            );
            // The oracle tries only some ports, so an answer may be better than its best.
            let is_best = case.measure(&answer)[1..] <= [best[1], best[2] + 1e-3][..];
            assert!(
                answer.bound.unwrap() <= best[1] && (is_best || answer.status != Status::Optimal),
                "{case:?}"
            );
        });
    }
}

#[test]
fn a_labeling_is_found_even_without_effort() {
    for_seeds(200, |random| {
        let case = any_model(random, [true, true]);
        let (full, hasty) = (
            solve(&case.problem()).unwrap(),
            solve(&case.problem().effort(0.0)).unwrap(),
        );
        assert_eq!(hasty.leaders.len(), full.leaders.len(), "{case:?}");
        if !hasty.leaders.is_empty() {
            let crossings = case.measure(&full)[1];
            assert!(hasty.bound.unwrap() <= crossings, "{case:?}");
            assert!(
                hasty.status != Status::Optimal || case.measure(&hasty)[1] <= crossings,
                "{case:?}"
            );
        }
    });
}

/// Moves the sites outward until some lie on the frame, or makes long segments of them, or both.
fn spread(case: &mut Case, random: &mut Random, [reaches_frame, has_segments]: [bool; 2]) {
    for site in &mut case.sites {
        site.at = site.at.map(|v| {
            if reaches_frame {
                (2.0 * v - 120.0).clamp(0.0, 240.0)
            } else {
                v
            }
        });
        site.to = if has_segments {
            TIED * (1 + random.below(7)) as f64
        } else {
            site.at[0]
        };
    }
}

#[test]
fn wide_spans_on_several_sides_are_exact() {
    for_seeds(200, |random| {
        let (leader, images) = (random.pick(&[S, Po, Po]), 2 + random.below(4));
        let sides = random.pick(&[
            &[Side::Left, Side::Right][..],
            &[Side::Top, Side::Bottom],
            &SIDES[..2],
            &SIDES[1..],
        ]);
        let (labels, has_segments) =
            random.pick(&[(2, false), (3, false), (3, false), (2, images < 4)]);
        let mut case = complete(random, leader, sides, [labels, images, labels], TIED);
        let (reaches_frame, share) = (random.below(3) == 0, random.pick(&[0.5, 1.0]));
        spread(&mut case, random, [reaches_frame, has_segments]);
        (case.slots, case.port_step) = (even_slots(sides, labels, share), TIED);
        case.growth = if images <= 4 {
            random.pick(&[0.0, TIED])
        } else {
            0.0
        };
        let (answer, best) = (solve(&case.problem()).unwrap(), case.optimum().unwrap());
        // A straight leader may do better between the ports that the oracle tries.
        let is_best = case.measure(&answer)[1..] <= [best[1], best[2] + 1e-3][..];
        let may_graze = leader == S && reaches_frame && share == 1.0;
        assert!(
            answer.bound.unwrap() <= best[1],
            "{answer:?} for {best:?}: {case:?}"
        );
        assert!(
            if answer.status == Status::Optimal {
                is_best
            } else {
                may_graze
            },
            "{answer:?} for {best:?}: {case:?}"
        );
    });
}

#[test]
fn diagonals_to_wide_spans_on_several_sides_are_exact() {
    let mut crossings = 0;
    for_seeds(300, |random| {
        let (leader, images, labels) = (
            random.pick(&[Do, Do, Pd]),
            2 + random.below(3),
            2 + random.below(2),
        );
        let sides = random.pick(&[
            &[Side::Left, Side::Right][..],
            &[Side::Top, Side::Bottom],
            &SIDES[..2],
            &SIDES[1..],
        ]);
        let mut case = complete(random, leader, sides, [labels, images, labels], TIED);
        let (reaches_frame, has_segments) =
            (random.below(3) == 0, labels == 2 && random.below(3) == 0);
        spread(&mut case, random, [reaches_frame, has_segments]);
        (case.slots, case.port_step) = (even_slots(sides, labels + random.below(2), 1.0), TIED);
        case.growth = random.pick(&[0.0, 0.0, TIED]);
        let answer = solve(&case.problem()).unwrap();
        let Some(best) = case.optimum() else {
            return assert_eq!(answer.status, Status::Infeasible, "{case:?}");
        };
        let is_best = case.measure(&answer)[1..] <= [best[1], best[2] + 1e-3][..];
        let faces = |a: Side, b: Side| sides.contains(&a) && sides.contains(&b);
        let may_share =
            leader == Pd && (faces(Side::Left, Side::Right) || faces(Side::Top, Side::Bottom));
        assert!(
            answer.bound.unwrap() <= best[1],
            "{answer:?} for {best:?}: {case:?}"
        );
        assert!(
            if answer.status == Status::Optimal {
                is_best
            } else {
                may_share
            },
            "{answer:?}, {best:?}: {case:?}"
        );
        crossings += answer.crossings;
    });
    assert!(crossings > 20, "{crossings}");
}

#[test]
fn a_leader_along_the_frame_leads_to_no_false_proof() {
    let sides = [Side::Left, Side::Top];
    let mut case = complete(&mut Random::new(1), S, &sides, [2, 3, 2], TIED);
    for (site, at) in
        case.sites
            .iter_mut()
            .zip([[240, 120], [0, 60], [0, 240], [0, 0], [0, 120], [120, 120]])
    {
        site.at = at.map(f64::from);
        site.to = site.at[0];
    }
    (case.slots, case.port_step) = (even_slots(&sides, 2, 1.0), TIED);
    let (answer, fewest) = (solve(&case.problem()).unwrap(), case.optimum().unwrap()[1]);
    assert!(answer.bound.unwrap() <= fewest, "{answer:?}");
    assert!(
        answer.status != Status::Optimal || case.measure(&answer)[1] <= fewest,
        "{answer:?}"
    );
}

#[test]
fn level_segments_led_to_opposite_sides_are_exact() {
    // Here the search over ends meets a crossing that its costs lack, so all placements must be tried after all.
    let first = [
        [90, 120, 60],
        [0, 90, 30],
        [90, 210, 0],
        [210, 30, 180],
        [240, 0, 240],
    ];
    let second = [
        [240, 240, 210],
        [150, 30, 90],
        [210, 30, 210],
        [90, 120, 90],
        [30, 90, 210],
    ];
    let sides = [Side::Top, Side::Bottom];
    let mut case = complete(&mut Random::new(1), Opo, &sides, [5, 2, 5], TIED);
    for site in &mut case.sites {
        let [x, y, to] = [first, second][site.image][site.label].map(f64::from);
        (site.at, site.to) = ([x, y], to);
    }
    case.slots = even_slots(&sides, 8, 0.0);
    assert!(assert_exact(&case, None));
}

#[test]
fn a_port_steps_aside_for_one_end_of_a_segment() {
    let sites = [
        Site::point([100.0, 70.0]).label(0),
        Site::segment([60.0, 50.0], 140.0)
            .label(1)
            .allow([1])
            .allow_to([]),
        Site::point([100.0, 70.0]).label(0).image(1),
    ];
    let slots = [
        Slot::sliding(Side::Left, [20.0, 60.0]),
        Slot::fixed(Side::Left, 80.0),
    ];
    let answer =
        solve(&Problem::new([200.0; 2], sites, slots).objective(Objective::Crossings)).unwrap();
    assert_eq!((answer.status, answer.crossings), (Status::Optimal, 0));
    assert!(
        (49.999..50.0).contains(&answer.leaders[0].path[1][1]),
        "{answer:?}"
    );
}

#[test]
fn spans_that_overlap_by_rounding_are_proven_like_those_that_touch() {
    for_seeds(40, |random| {
        let (leader, sides) = (
            random.pick(&[S, Po, Opo]),
            random.pick(&[&SIDES[..1], &[Side::Left, Side::Right]]),
        );
        let mut case = complete(random, leader, sides, [6, 2, 6], GENERAL);
        case.sites
            .iter_mut()
            .for_each(|site| site.at = site.at.map(|v| 10.0 + 0.9 * v));
        case.sites.iter_mut().for_each(|site| site.to = site.at[0]);
        case.slots = even_slots(sides, 6, 1.0);
        let touching = solve(&case.problem()).unwrap();
        case.slots
            .iter_mut()
            .for_each(|(_, span)| span[1] = (span[1] + 1e-12).min(240.0));
        let answer = solve(&case.problem()).unwrap();
        assert_eq!(
            (answer.status, answer.crossings),
            (Status::Optimal, touching.crossings),
            "{case:?}"
        );
        assert!((answer.length - touching.length).abs() < 1e-3, "{case:?}");
    });
}

#[test]
fn six_segments_to_a_label_are_exact_and_more_are_bounded() {
    for images in [6, 7] {
        for_seeds(4, |random| {
            let leader = random.pick(&[S, Po]);
            let mut case = complete(random, leader, &[Side::Left], [2, images, 2], GENERAL);
            case.sites
                .iter_mut()
                .for_each(|site| site.to = (site.to + 60.0).min(240.0));
            let (answer, best) = (solve(&case.problem()).unwrap(), case.optimum().unwrap()[1]);
            assert!(
                answer.bound.unwrap() <= best && best <= case.measure(&answer)[1],
                "{case:?}"
            );
            assert!(images > 6 || assert_agrees(&case, &answer));
        });
    }
}

#[test]
fn images_that_nearly_agree_are_mostly_proven_among_spare_slots() {
    let mut proven = 0;
    for_seeds(12, |random| {
        let (leader, has_segments) = (random.pick(&[S, Po]), random.below(2) == 0);
        let mut case = complete(random, leader, &SIDES[..1], [14, 2, 1], GENERAL);
        for pair in case.sites.chunks_mut(2) {
            pair[1].at = [0, 1].map(|axis| 0.75 * pair[0].at[axis] + 0.25 * pair[1].at[axis]);
        }
        case.sites
            .iter_mut()
            .for_each(|site| site.to = (site.at[0] + 15.0 * f64::from(has_segments)).min(240.0));
        case.slots = even_slots(
            &[Side::Left, Side::Right],
            28,
            0.8 * f64::from(!has_segments),
        );
        let [answer, annealed] =
            [case.problem(), case.problem().solver(Method::Anneal)].map(|own| solve(&own).unwrap());
        assert_eq!(answer.bound, Some(case.measure(&answer)[1]), "{case:?}");
        if answer.status == Status::Optimal {
            assert!(
                (answer.crossings, answer.length) <= (annealed.crossings, annealed.length + 1e-3),
                "{case:?}"
            );
            proven += 1;
        }
    });
    assert!(proven >= 11, "{proven}");
}
