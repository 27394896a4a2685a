//! How good the answers are: `cargo bench --bench quality [crossings|gaps]`.

#[path = "support/instances.rs"]
mod instances;
#[path = "../tests/support/random.rs"]
#[expect(dead_code, reason = "the tests use the rest")]
mod random;
#[path = "support/threads.rs"]
mod threads;

use instances::{FRAME, slots, two_images};
use outlabel::solve::{Answer, LeaderKind, Method::*, Objective, Problem, Side, Site, Status, solve};
use random::Random;
use threads::for_seeds;

const LABELS: [usize; 10] = [5, 6, 7, 8, 9, 10, 15, 20, 25, 50];
const RUNS: u64 = 1000;

fn main() {
    let wanted = |table: &str| std::env::args().skip(1).all(|arg| arg == table || arg.starts_with('-'));
    if wanted("crossings") {
        crossings(LeaderKind::S, &[Initial, Greedy, BaryY, BaryRay, BaryRayEnhanced, LenMin]);
        crossings(LeaderKind::Po, &[Initial, Sort, SortEnhanced, BaryY, LenMin]);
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
                solve(&method.into_iter().copied().fold(problem, Problem::solver)).unwrap().crossings
            });
            format!("{:.2}", counts.iter().sum::<usize>() as f64 / RUNS as f64)
        };
        println!("| {} | {} |", method.map_or("default", |method| method.name()), LABELS.map(mean).join(" | "));
    }
}

/// What is proven for po leaders to several sides, and how far the rest is from its bound.
fn gaps() {
    const INSTANCES: u64 = 20;
    println!("\nPo leaders to several sides, over {INSTANCES} instances\n");
    println!("| objective | sides | sites | slots | optimal | infeasible | feasible | unknown | mean gap |");
    println!("|---{}|", "|--:".repeat(8));
    let lengths = [(16, 16), (16, 20), (100, 100), (100, 120), (100, 140), (100, 160), (100, 200)];
    let rows = lengths.map(|sizes| (Objective::Length, sizes)).into_iter().chain([(Objective::Count, (100, 100))]);
    for ((objective, (count, places)), sides) in rows.flat_map(|row| [(row, 2), (row, 3), (row, 4)]) {
        let answers = for_seeds(INSTANCES, |seed| {
            let mut random = Random::new(seed);
            let sites = (0..count).map(|_| Site::point(FRAME.map(|side| side * random.unit())));
            let slots = slots(&[Side::Left, Side::Top, Side::Right, Side::Bottom][..sides], places);
            solve(&Problem::new(FRAME, sites, slots).objective(objective)).unwrap()
        });
        let gap = |answer: &Answer| {
            let value = if objective == Objective::Count { answer.leaders.len() as f64 } else { answer.length };
            100.0 * (value / answer.bound.unwrap() - 1.0).abs()
        };
        let gaps: Vec<f64> = answers.iter().filter(|answer| !answer.leaders.is_empty()).map(gap).collect();
        let mean = if gaps.is_empty() {
            String::new()
        } else {
            format!("{:.1}%", gaps.iter().sum::<f64>() / gaps.len() as f64)
        };
        let statuses = [Status::Optimal, Status::Infeasible, Status::Feasible, Status::Unknown]
            .map(|status| answers.iter().filter(|answer| answer.status == status).count().to_string());
        println!("| {objective} | {sides} | {count} | {places} | {} | {mean} |", statuses.join(" | "));
    }
}
