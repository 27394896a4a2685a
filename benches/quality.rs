//! How good the answers are: `cargo bench --bench quality [crossings|proofs|gaps]`.

#[path = "support/instances.rs"]
mod instances;
#[path = "../tests/support/random.rs"]
#[expect(dead_code, reason = "the tests use the rest")]
mod random;
#[path = "support/threads.rs"]
mod threads;

use instances::{FRAME, slots, two_images};
use outlabel::solve::{
    Answer, LeaderKind, Method::*, Objective, Problem, Side, Site, Slot, Status, solve,
};
use random::Random;
use threads::for_seeds;

const LABELS: [usize; 10] = [5, 6, 7, 8, 9, 10, 15, 20, 25, 50];
const RUNS: u64 = 1000;

fn main() {
    let wanted = |table: &str| {
        std::env::args()
            .skip(1)
            .all(|arg| arg == table || arg.starts_with('-'))
    };
    if wanted("crossings") {
        crossings(
            LeaderKind::S,
            &[Initial, Greedy, BaryY, BaryRay, BaryRayEnhanced, LenMin],
        );
        crossings(
            LeaderKind::Po,
            &[Initial, Sort, SortEnhanced, BaryY, LenMin],
        );
    }
    if wanted("proofs") {
        proofs();
    }
    if wanted("gaps") {
        gaps();
    }
}

/// Tables 3.1 and 3.4 of Chung 2016, with the default as a further row.
fn crossings(leader: LeaderKind, methods: &[outlabel::solve::Method]) {
    println!("\nMean crossings of {leader} leaders in two images, over {RUNS} instances\n");
    println!(
        "| method | {} |\n|---{}|",
        LABELS.map(|count| count.to_string()).join(" | "),
        "|--:".repeat(LABELS.len())
    );
    for method in methods.iter().map(Some).chain([None]) {
        let mean = |labels: usize| {
            let counts = for_seeds(RUNS, |seed| {
                let problem = two_images(&mut Random::new(seed), labels, leader);
                solve(&method.into_iter().copied().fold(problem, Problem::solver))
                    .unwrap()
                    .crossings
            });
            format!("{:.2}", counts.iter().sum::<usize>() as f64 / RUNS as f64)
        };
        println!(
            "| {} | {} |",
            method.map_or("default", |method| method.name()),
            LABELS.map(mean).join(" | ")
        );
    }
}

/// How often the fewest crossings and then the least length are proven, and how close the bound is beyond that.
fn proofs() {
    const INSTANCES: u64 = 20;
    const BOUNDED: [usize; 2] = [25, 100];
    let [one, two] = [&[Side::Left][..], &[Side::Left, Side::Right]];
    let models = [
        Shared {
            name: "one side",
            sides: one,
            spare: 0,
            span: 0.0,
            segment: 0.0,
        },
        Shared {
            name: "sliding ports",
            sides: one,
            spare: 0,
            span: 0.6,
            segment: 0.0,
        },
        Shared {
            name: "segments",
            sides: one,
            spare: 0,
            span: 0.0,
            segment: 90.0,
        },
        Shared {
            name: "two sides",
            sides: two,
            spare: 0,
            span: 0.0,
            segment: 0.0,
        },
        Shared {
            name: "two sides, 8 spare slots",
            sides: two,
            spare: 8,
            span: 0.0,
            segment: 0.0,
        },
        Shared {
            name: "two sides, 100 spare slots",
            sides: two,
            spare: 100,
            span: 0.0,
            segment: 0.0,
        },
        Shared {
            name: "two sides, sliding ports",
            sides: two,
            spare: 0,
            span: 0.6,
            segment: 0.0,
        },
        Shared {
            name: "two sides, segments",
            sides: two,
            spare: 0,
            span: 0.0,
            segment: 90.0,
        },
        Shared {
            name: "two sides, segments and sliding ports",
            sides: two,
            spare: 0,
            span: 0.6,
            segment: 90.0,
        },
    ];
    println!("\nLabels shared by two images, over {INSTANCES} instances\n");
    println!(
        "| model | leader | proven at 14 | median ms | most ms | bound at {} | at {} |",
        BOUNDED[0], BOUNDED[1]
    );
    println!("|---|---{}|", "|--:".repeat(5));
    for (model, leader) in models
        .iter()
        .flat_map(|model| [(model, LeaderKind::S), (model, LeaderKind::Po)])
    {
        let answer =
            |seed: u64, labels: usize| solve(&model.problem(seed, labels).leader(leader)).unwrap();
        let timed = |seed: u64| {
            let start = std::time::Instant::now();
            (
                answer(seed, 14).status == Status::Optimal,
                start.elapsed().as_secs_f64() * 1e3,
            )
        };
        let mut runs: Vec<(bool, f64)> = (0..INSTANCES).map(timed).collect();
        runs.sort_by(|a, b| a.1.total_cmp(&b.1));
        let [few, many] = BOUNDED.map(|labels| {
            let answers = for_seeds(INSTANCES, |seed| answer(seed, labels));
            let crossings: usize = answers.iter().map(|answer| answer.crossings).sum();
            100.0
                * answers
                    .iter()
                    .filter_map(|answer| answer.bound)
                    .sum::<f64>()
                / crossings as f64
        });
        let (proven, median, most) = (
            runs.iter().filter(|run| run.0).count(),
            runs[runs.len() / 2].1,
            runs[runs.len() - 1].1,
        );
        println!(
            "| {} | {leader} | {proven} | {median:.1} | {most:.1} | {few:.0}% | {many:.0}% |",
            model.name
        );
    }
}

struct Shared<'a> {
    name: &'a str,
    sides: &'a [Side],
    spare: usize,
    /// The share of the distance between two slots in which a port slides, and the greatest length of a site.
    span: f64,
    segment: f64,
}

impl Shared<'_> {
    fn problem(&self, seed: u64, labels: usize) -> Problem {
        let mut random = Random::new(seed);
        let site = |index: usize| {
            let at = [FRAME[0] - self.segment, FRAME[1]].map(|side| side * random.unit());
            Site::segment(at, at[0] + self.segment * random.unit())
                .label(index / 2)
                .image(index % 2)
        };
        let per_side = (labels + self.spare).div_ceil(self.sides.len());
        let span = |rank: usize| {
            [-0.5, 0.5]
                .map(|end| (rank as f64 + 0.5 + end * self.span) * FRAME[1] / per_side as f64)
        };
        let slots = self
            .sides
            .iter()
            .flat_map(|&side| (0..per_side).map(move |rank| Slot::sliding(side, span(rank))));
        Problem::new(FRAME, (0..2 * labels).map(site), slots).objective(Objective::Crossings)
    }
}

/// What is proven for po leaders to several sides, and how far the rest is from its bound.
fn gaps() {
    const INSTANCES: u64 = 20;
    println!("\nPo leaders to several sides, over {INSTANCES} instances\n");
    println!(
        "| objective | sides | sites | slots | optimal | infeasible | feasible | unknown | mean gap |"
    );
    println!("|---{}|", "|--:".repeat(8));
    let lengths = [
        (16, 16),
        (16, 20),
        (100, 100),
        (100, 120),
        (100, 140),
        (100, 160),
        (100, 200),
    ];
    let rows = lengths
        .map(|sizes| (Objective::Length, sizes))
        .into_iter()
        .chain([(Objective::Count, (100, 100))]);
    for ((objective, (count, places)), sides) in rows.flat_map(|row| [(row, 2), (row, 3), (row, 4)])
    {
        let answers = for_seeds(INSTANCES, |seed| {
            let mut random = Random::new(seed);
            let sites = (0..count).map(|_| Site::point(FRAME.map(|side| side * random.unit())));
            let slots = slots(
                &[Side::Left, Side::Top, Side::Right, Side::Bottom][..sides],
                places,
            );
            solve(&Problem::new(FRAME, sites, slots).objective(objective)).unwrap()
        });
        let gap = |answer: &Answer| {
            let value = if objective == Objective::Count {
                answer.leaders.len() as f64
            } else {
                answer.length
            };
            100.0 * (value / answer.bound.unwrap() - 1.0).abs()
        };
        let gaps: Vec<f64> = answers
            .iter()
            .filter(|answer| !answer.leaders.is_empty())
            .map(gap)
            .collect();
        let mean = if gaps.is_empty() {
            String::new()
        } else {
            format!("{:.1}%", gaps.iter().sum::<f64>() / gaps.len() as f64)
        };
        let statuses = [
            Status::Optimal,
            Status::Infeasible,
            Status::Feasible,
            Status::Unknown,
        ]
        .map(|status| {
            answers
                .iter()
                .filter(|answer| answer.status == status)
                .count()
                .to_string()
        });
        println!(
            "| {objective} | {sides} | {count} | {places} | {} | {mean} |",
            statuses.join(" | ")
        );
    }
}
