//! Names on what another program draws.

use outlabel::plot::{Ink, Name, Plot};
use outlabel::solve::Side;

use crate::*;

fn points(seed: u64, count: usize, spread: f64) -> Plot {
    let mut random = Random::new(seed);
    (0..count).fold(Plot::new([600.0, 450.0], 11.0), |plot, _| {
        let at = [
            540.0 - spread * random.unit(),
            40.0 + spread * random.unit(),
        ];
        plot.name(Name::at_point(at, 2.0, [40.0, 13.0]))
    })
}

#[test]
fn a_crowd_keeps_all_its_names_apart_within_the_plot_or_at_a_side() {
    for (seed, sides) in [(1, vec![]), (2, vec![]), (3, vec![Side::Right])] {
        let places: Vec<_> = points(seed, 20, 50.0)
            .sides(sides.clone())
            .place()
            .unwrap()
            .into_iter()
            .map(Option::unwrap)
            .collect();
        for (index, place) in places.iter().enumerate() {
            let a = place.bounds;
            assert_eq!(a[0] >= 600.0, !sides.is_empty());
            for other in &places[..index] {
                let b = other.bounds;
                assert!(
                    (0..2)
                        .any(|k| a[k] + a[k + 2] <= b[k] + 1e-6 || b[k] + b[k + 2] <= a[k] + 1e-6)
                );
                assert!(!touch::touch(&place.leader, &other.leader));
            }
        }
    }
}

#[test]
fn a_name_keeps_off_marks_and_stands_on_its_cloud() {
    let right_half: Vec<u8> = (0..200 * 100)
        .map(|index| u8::from(index % 200 > 104))
        .collect();
    let placed = |ink: Ink, name: Name| {
        let plot = Plot::new([200.0, 100.0], 11.0).pixels(ink, right_half.clone());
        plot.name(name).place().unwrap().remove(0).unwrap()
    };
    let beside = placed(Ink::Marks, Name::at_point([100.0, 50.0], 2.0, [40.0, 13.0]));
    assert!(beside.bounds[0] + beside.bounds[2] < 105.0 && !beside.is_on_ink);
    let amid = placed(Ink::Cloud, Name::at_point([150.0, 50.0], 0.0, [40.0, 13.0]));
    assert!(amid.bounds == [130.0, 43.5, 40.0, 13.0] && amid.is_on_ink);
}

#[test]
fn impossible_measures_are_errors() {
    let plot = || Plot::new([100.0, 100.0], 11.0);
    for bad in [
        Plot::new([0.0, 100.0], 11.0),
        Plot::new([100.0; 2], f64::NAN),
        plot().name(Name::at_point([f64::NAN, 0.0], 1.0, [9.0; 2])),
        plot().marker([5.0; 2], -1.0),
        plot().pixels(Ink::Ground, vec![0; 3]),
    ] {
        assert!(bad.place().is_err());
    }
    assert!(plot().place().unwrap().is_empty());
}
