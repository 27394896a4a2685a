//! A case for each solver.

use outlabel::solve::points::{self, Model};
use outlabel::solve::{
    Leader, LeaderKind::*, Method::*, Point, Problem, Side, Side::*, Site, overlay, solve,
};

use crate::instances::{FRAME, slots, two_images};
use crate::{Case, Job, Random};

const ALL: [Side; 4] = [Left, Top, Right, Bottom];

macro_rules! cases {
    ($($name:literal, $size:literal, $prepare:expr;)*) => { &[$(Case { name: $name, size: $size, prepare: $prepare }),*] };
}
pub(crate) use cases;

pub const CASES: &[Case] = cases! {
    "sweep", 200_000, |random, n| job(plain(random, n, &[Left], n));
    "sweep, twice the slots", 200_000, |random, n| job(plain(random, n, &[Left], 2 * n));
    "sort-and-swap", 2000, |random, n| job(plain(random, n, &[Left], n).solver(SortAndSwap));
    "ray", 2000, |random, n| job(plain(random, n, &[Left], n).leader(S).solver(Ray));
    "lanes", 2000, |random, n| job(plain(random, n, &[Left], n).leader(Opo));
    "opposite", 2000, |random, n| job(plain(random, n, &[Left, Right], n));
    "assignment, s on four sides", 1000, |random, n| job(plain(random, n, &ALL, n).leader(S));
    "strips, visibility", 200, |random, n| job(visibility(random, n));
    "strips, short segments", 100, |random, n| job(segments(random, n));
    "strips, do", 100, |random, n| job(diagonals(random, n));
    "adjacent, solvable and built", 2000, |random, n| job(corner(random, n).solver(Adjacent));
    "adjacent, random", 2000, |random, n| job(plain(random, n, &[Left, Top], n).solver(Adjacent));
    "branch, four sides, twice the slots", 100, |random, n| job(plain(random, n, &ALL, 2 * n));
    "shared, po, proven", 16, |random, n| job(two_images(random, n, Po));
    "shared, s", 90, |random, n| job(two_images(random, n, S));
    "shared, s, more", 120, |random, n| job(two_images(random, n, S));
    "shared, s, many", 500, |random, n| job(two_images(random, n, S));
    "shared, po", 90, |random, n| job(two_images(random, n, Po));
    "shared, po, many", 300, |random, n| job(two_images(random, n, Po));
    "shared, opo", 500, |random, n| job(two_images(random, n, Opo));
    "shared, greedy", 300, |random, n| job(two_images(random, n, S).solver(Greedy));
    "points, fixed8", 100_000, |random, n| beside(scattered(random, n, Model::Fixed8));
    "points, slider4", 100_000, |random, n| beside(scattered(random, n, Model::Slider4));
    "points, greedy", 100_000, |random, n| beside(scattered(random, n, Model::Slider4).solver(points::Method::Greedy));
    "points, kakoulis-tollis", 100_000, |random, n| beside(scattered(random, n, Model::Fixed4).solver(points::Method::KakoulisTollis));
    "points, size by two-sat", 10_000, |random, n| beside(scattered(random, n, Model::Fixed2).objective(points::Objective::Size));
    "points, size by formann-wagner", 10_000, |random, n| {
        beside(scattered(random, n, Model::Fixed4).objective(points::Objective::Size).solver(points::Method::FormannWagner))
    };
    "overlay, long level paths", 100_000, level_paths;
};

fn job(problem: Problem) -> Job {
    Box::new(move || {
        (
            solve(&problem).map_or("refused".into(), |answer| answer.status.to_string()),
            Vec::new(),
        )
    })
}

fn anywhere(random: &mut Random) -> Point {
    FRAME.map(|side| side * random.unit())
}

fn plain(random: &mut Random, count: usize, sides: &[Side], places: usize) -> Problem {
    Problem::new(
        FRAME,
        (0..count).map(|_| Site::point(anywhere(random))),
        slots(sides, places),
    )
    .track(40.0)
}

/// Each site sees half of the slots, among them its own in a labeling that is known to exist.
fn visibility(random: &mut Random, count: usize) -> Problem {
    let points: Vec<Point> = (0..count).map(|_| anywhere(random)).collect();
    let known = solve(&Problem::new(
        FRAME,
        points.iter().copied().map(Site::point),
        slots(&[Left], count),
    ))
    .unwrap();
    let site = |leader: &Leader| {
        Site::point(points[leader.site])
            .allow((0..count).filter(|&slot| slot == leader.slot || random.below(2) == 0))
    };
    Problem::new(FRAME, known.leaders.iter().map(site), slots(&[Left], count))
}

fn segments(random: &mut Random, count: usize) -> Problem {
    let site = |_| {
        let [x, y] = anywhere(random);
        Site::segment([x, y], (x + 24.0 * random.unit()).min(FRAME[0]))
    };
    Problem::new(FRAME, (0..count).map(site), slots(&[Left], count))
}

/// Sites far enough from the side for 45 degrees.
fn diagonals(random: &mut Random, count: usize) -> Problem {
    let site = |_| Site::point([400.0 + 400.0 * random.unit(), FRAME[1] * random.unit()]);
    Problem::new(FRAME, (0..count).map(site), slots(&[Left], count)).leader(Do)
}

/// Half of the sites lie below the diagonal and half above, each nearly level with a port, so there is a solution.
fn corner(random: &mut Random, count: usize) -> Problem {
    let site = |index: usize| {
        let along = ((index / 2) as f64 + random.unit()) / (count / 2) as f64;
        let across = random.unit() * (along - 2.0 / count as f64).max(1e-5);
        let [x, y] = [across, along];
        Site::point(if index.is_multiple_of(2) {
            [x * FRAME[0], y * FRAME[1]]
        } else {
            [y * FRAME[0], x * FRAME[1]]
        })
    };
    Problem::new(FRAME, (0..count).map(site), slots(&[Left, Top], count))
}

/// Labels that would cover their frame once.
fn scattered(random: &mut Random, count: usize, model: Model) -> points::Problem {
    let side = (count as f64 * 40.0 * 10.0).sqrt();
    let site = |_| {
        points::Site::new(
            [0; 2].map(|_| side * random.unit()),
            [20.0 + 40.0 * random.unit(), 10.0],
        )
    };
    points::Problem::new([side; 2], model, (0..count).map(site))
}

fn beside(problem: points::Problem) -> Job {
    Box::new(move || {
        let answer = points::solve(&problem).unwrap();
        (
            format!("{}, {} labels", answer.status, answer.count),
            Vec::new(),
        )
    })
}

/// Po leaders with short jogs, which all overlap in x.
fn level_paths(random: &mut Random, count: usize) -> Job {
    let path = |row: usize| {
        let (x, y) = (FRAME[0] * random.unit(), row as f64);
        [[x, y + 1.5], [x, y], [0.0, y]]
    };
    let paths: Vec<[Point; 3]> = (0..count).map(path).collect();
    Box::new(move || {
        (
            format!("{} meetings", overlay::meetings(&paths).unwrap().len()),
            Vec::new(),
        )
    })
}
