use outlabel::solve::{LeaderKind::*, Method, Side, Status, solve};

use crate::shared::{any_model, complete, even_slots, loosen};
use crate::*;

#[test]
fn every_bound_lies_below_the_optimum_and_is_a_real_one() {
    for model in [[false, false], [true, false], [false, true], [true, true]] {
        let mut sums = [0.0; 4];
        for_seeds(400, |random| {
            let case = any_model(random, model);
            let Some(best) = case.optimum().map(|optimum| optimum[1]) else {
                return;
            };
            // Without effort, the bound is the one for many labels.
            let ways = [
                (Method::LenMin, 1.0),
                (Method::Anneal, 0.0),
                (Method::Anneal, 0.1),
            ];
            for (sum, (method, effort)) in sums.iter_mut().zip(ways) {
                let bound = solve(&case.problem().solver(method).effort(effort))
                    .unwrap()
                    .bound
                    .unwrap_or(0.0);
                assert!(
                    bound <= best,
                    "{method} at {effort} gives {bound} for {best}: {case:?}"
                );
                *sum += bound;
            }
            sums[3] += best;
        });
        assert!(
            sums.iter().all(|sum| 2.0 * sum > sums[3]),
            "{model:?}: {sums:?}"
        );
    }
}

#[test]
fn many_labels_have_a_real_bound_in_every_model() {
    let [left, both] = [&[Side::Left][..], &[Side::Left, Side::Right]];
    for (labels, sides, length, share) in [
        (24, left, 6.0, 0.5),
        (60, left, 6.0, 0.5),
        (20, both, 6.0, 0.5),
        (44, both, 0.0, 0.0),
    ] {
        for leader in [S, Po, Opo] {
            let mut case = complete(
                &mut Random::new(1),
                leader,
                sides,
                [labels, 3, labels],
                GENERAL,
            );
            case.sites
                .iter_mut()
                .for_each(|site| site.to = (site.to + length).min(240.0));
            case.slots = even_slots(sides, labels, share);
            let answer = solve(&case.problem()).unwrap();
            let (bound, crossings) = (answer.bound.unwrap(), case.measure(&answer)[1]);
            assert!(
                (0.4 * crossings..=crossings).contains(&bound),
                "{labels} {leader}: {bound} of {crossings}"
            );
        }
    }
}

#[test]
fn the_bound_on_several_sides_is_close_below_the_optimum() {
    let mut sums = [0.0; 2];
    for_seeds(60, |random| {
        let (leader, step) = (
            random.pick(&[S, Po, Opo, Do, Pd]),
            random.pick(&[TIED, GENERAL]),
        );
        let sides = random.pick(&[
            &[Side::Left, Side::Right][..],
            &SIDES[..2],
            &SIDES[1..],
            &SIDES[..],
        ]);
        let [labels, images, slots] =
            random.pick(&[[4, 2, 56], [4, 3, 56], [4, 8, 52], [3, 12, 90]]);
        let images = if matches!(leader, Do | Pd) { 2 } else { images };
        let mut case = complete(random, leader, sides, [labels, images, 1], step);
        case.sites
            .retain(|site| site.image < 2 || random.below(4) > 0);
        case.sites
            .iter_mut()
            .filter(|site| site.image == 3)
            .for_each(|site| site.image = 0);
        let has_segments = images == 2 && random.below(3) == 0;
        loosen(&mut case, random, [has_segments, false]);
        case.slots = even_slots(sides, slots, 0.0);
        case.growth = if images < 4 {
            random.pick(&[0.0, 0.0, TIED])
        } else {
            0.0
        };
        if images < 4 && random.below(4) == 0 {
            restrict(&mut case, random);
        }
        let annealed = solve(&case.problem().solver(Method::Anneal)).unwrap();
        if let Some(fewest) = case
            .fewest_crossings()
            .filter(|_| annealed.status != Status::Unknown)
        {
            let (bound, fewest) = (annealed.bound.unwrap(), fewest as f64);
            assert!(bound <= fewest, "{bound} for {fewest}: {case:?}");
            sums = [sums[0] + bound, sums[1] + fewest];
        }
    });
    assert!(sums[0] > 0.85 * sums[1], "{sums:?}");
}

#[test]
fn blocks_of_slots_give_a_bound_below_the_optimum() {
    let mut sum = 0.0;
    for_seeds(40, |random| {
        let (leader, sides) = (
            random.pick(&[S, Po, Opo, Do]),
            random.pick(&[&SIDES[..2], &SIDES[1..]]),
        );
        let mut case = complete(random, leader, sides, [3, 12, 3], GENERAL);
        case.slots = even_slots(sides, 42, random.pick(&[0.0, 0.5]));
        let rough = solve(&case.problem().solver(Method::Anneal)).unwrap();
        // A sliding port may stand at the start of its span, so the optimum is no worse than that.
        for (_, span) in &mut case.slots {
            span[1] = span[0];
        }
        let fewest = case.fewest_crossings().unwrap_or(usize::MAX);
        assert!(rough.bound.unwrap_or(0.0) <= fewest as f64, "{case:?}");
        sum += rough.bound.unwrap_or(0.0);
    });
    assert!(sum > 0.0);
}
