//! Seeded random problems, for the benchmarks.

use outlabel::solve::{LeaderKind, Objective, Point, Problem, Side, Site, Slot};

use crate::random::Random;

pub const FRAME: [f64; 2] = [800.0, 600.0];

/// Evenly spaced ports, dealt to `sides` in turn.
pub fn slots(sides: &[Side], count: usize) -> Vec<Slot> {
    let along = |(index, &side): (usize, &Side)| {
        let own = (count + sides.len() - 1 - index) / sides.len();
        let length = FRAME[usize::from(matches!(side, Side::Left | Side::Right))];
        (0..own).map(move |slot| Slot::fixed(side, (slot as f64 + 0.5) * length / own as f64))
    };
    sides.iter().enumerate().flat_map(along).collect()
}

/// The instances of Chung 2016: points with distinct whole coordinates, whose labels the second image shuffles.
pub fn two_images(random: &mut Random, labels: usize, leader: LeaderKind) -> Problem {
    let [xs, ys] = FRAME.map(|side| random.shuffled(side as usize - 1));
    let point = |index: usize| -> Point { [xs[index], ys[index]].map(|v| v as f64 + 1.0) };
    let images = [(0..labels).collect(), random.shuffled(labels)];
    let sites = (0..2 * labels).map(|k| {
        Site::point(point(images[k % 2][k / 2]))
            .label(k / 2)
            .image(k % 2)
    });
    Problem::new(FRAME, sites, slots(&[Side::Right], labels))
        .leader(leader)
        .objective(Objective::Crossings)
        .track(40.0)
}
