//! Time and peak memory of each solver and stage, at two sizes: `cargo bench --bench speed [WORD]`.
//!
//! Every measurement has a process of its own, so that its peak memory is its own.

mod checks;
mod figures;
#[path = "../support/instances.rs"]
mod instances;
mod maps;
mod panels;
mod preview;
#[path = "../../tests/support/random.rs"]
#[expect(dead_code, reason = "the tests use the rest")]
mod random;
mod solvers;

use std::process::Command;
use std::time::{Duration, Instant};

use random::Random;

const ONE: &str = "--one";
const MOST_RUNS: u64 = 15;
const ENOUGH: Duration = Duration::from_secs(2);

/// The work to be timed. It gives a remark on its result, and the seconds of any stages.
type Job = Box<dyn FnOnce() -> (String, Vec<f64>)>;

struct Case {
    name: &'static str,
    /// The larger size. The other is a tenth of it.
    size: usize,
    prepare: fn(&mut Random, usize) -> Job,
}

fn main() {
    let args: Vec<String> = std::env::args()
        .skip(1)
        .filter(|arg| arg != "--bench")
        .collect();
    let tables = [
        ("solver", solvers::CASES, &[][..]),
        ("figure", figures::CASES, &figures::STAGES[..]),
        ("preview", preview::CASES, &[][..]),
        ("panels", panels::CASES, &[][..]),
        ("maps", maps::CASES, &[][..]),
        ("golden", checks::CASES, &[][..]),
    ];
    if let [one, name, size] = &args[..]
        && one == ONE
    {
        let case = tables
            .iter()
            .flat_map(|table| table.1)
            .find(|case| case.name == name)
            .unwrap();
        return measure(case, size.parse().unwrap());
    }
    for (title, cases, stages) in tables {
        let columns = [&[title, "n", "ms", "MB"], stages, &["result"]].concat();
        println!(
            "\n| {} |\n|---{}|---|",
            columns.join(" | "),
            "|--:".repeat(columns.len() - 2)
        );
        for case in cases.iter().filter(|case| {
            args.iter()
                .all(|word| case.name.contains(word) || word == title)
        }) {
            for size in [case.size / 10, case.size] {
                let mut child = Command::new(std::env::current_exe().unwrap());
                assert!(
                    child
                        .args([ONE, case.name, &size.to_string()])
                        .status()
                        .unwrap()
                        .success()
                );
            }
        }
    }
}

/// Prints the run of median time, each run being another instance.
fn measure(case: &Case, size: usize) {
    let (begun, mut runs) = (Instant::now(), Vec::new());
    for seed in (0..MOST_RUNS).take_while(|&seed| seed < 3 || begun.elapsed() < ENOUGH) {
        let (job, start) = ((case.prepare)(&mut Random::new(seed), size), Instant::now());
        let outcome = job();
        runs.push((start.elapsed(), outcome));
    }
    runs.sort_by_key(|run| run.0);
    let (time, (remark, stages)) = &runs[runs.len() / 2];
    let stages: String = stages
        .iter()
        .map(|&seconds| format!(" {} |", milliseconds(seconds)))
        .collect();
    let memory = peak_megabytes().map_or("?".into(), |peak| format!("{peak:.0}"));
    println!(
        "| {} | {size} | {} | {memory} |{stages} {remark} |",
        case.name,
        milliseconds(time.as_secs_f64())
    );
}

fn milliseconds(seconds: f64) -> String {
    let decimals = [1e-2, 1e-3, 1e-4]
        .iter()
        .filter(|&&limit| seconds < limit)
        .count();
    format!("{:.decimals$}", seconds * 1e3)
}

/// Only Linux tells.
fn peak_megabytes() -> Option<f64> {
    let status = std::fs::read_to_string("/proc/self/status").ok()?;
    Some(
        status
            .split_once("VmHWM:")?
            .1
            .split_whitespace()
            .next()?
            .parse::<f64>()
            .ok()?
            / 1024.0,
    )
}
