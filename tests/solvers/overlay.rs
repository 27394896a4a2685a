use std::collections::BTreeSet;

use outlabel::solve::Point;
use outlabel::solve::overlay::{Meeting, meetings, overlay};

use crate::touch::touch;
use crate::{Random, for_seeds};

/// On a small grid, paths share ends, overlap, stand upright and shrink to points.
fn paths(random: &mut Random) -> Vec<Vec<Point>> {
    let (grid, count) = (random.pick(&[3, 6, 12, 1000]), 1 + random.below(14));
    let path = |_| {
        (0..2 + random.below(3))
            .map(|_| [0; 2].map(|_| random.below(grid) as f64 - 2.0))
            .collect()
    };
    (0..count).map(path).collect()
}

fn assert_complete(
    found: &[Meeting],
    first: &[Vec<Point>],
    second: &[Vec<Point>],
    counts: fn(usize, usize) -> bool,
) {
    let pairs = (0..first.len()).flat_map(|a| (0..second.len()).map(move |b| (a, b)));
    let expected: BTreeSet<_> = pairs
        .filter(|&(a, b)| counts(a, b) && touch(&first[a], &second[b]))
        .collect();
    assert_eq!(
        found
            .iter()
            .map(|m| (m.first, m.second))
            .collect::<BTreeSet<_>>(),
        expected,
        "{first:?} {second:?}"
    );
    for &Meeting {
        first: a,
        second: b,
        at: [x, y],
        ..
    } in found
    {
        let cross = [[x - 1e-3, y], [x + 1e-3, y], [x, y - 1e-3], [x, y + 1e-3]];
        assert!(
            touch(&cross, &first[a]) && touch(&cross, &second[b]),
            "{x} {y}: {first:?} {second:?}"
        );
    }
}

#[test]
fn the_sweep_finds_what_testing_every_pair_finds() {
    for_seeds(4000, |random| {
        let paths = paths(random);
        assert_complete(&meetings(&paths).unwrap(), &paths, &paths, |a, b| a < b);
    });
}

#[test]
fn an_overlay_has_only_the_meetings_between_its_layers() {
    for_seeds(1000, |random| {
        let (first, second) = (paths(random), paths(random));
        assert_complete(
            &overlay(&first, &second).unwrap(),
            &first,
            &second,
            |_, _| true,
        );
    });
}

#[test]
fn a_coordinate_that_is_no_number_is_an_error() {
    assert!(
        meetings(&[[[0.0, 0.0], [f64::NAN, 1.0]]])
            .unwrap_err()
            .to_string()
            .contains("paths[0]")
    );
}
