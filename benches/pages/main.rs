//! How good the figures of `draw` are, and how fast: `cargo bench --bench pages ['ARGUMENTS'...]`.
//!
//! Each page is the arguments of `draw`, and any that are given replace the fixed set. A time is
//! the median of whole processes that write a PDF.

mod made_up;
#[path = "../../tests/support/random.rs"]
#[expect(dead_code, reason = "the tests use the rest")]
mod random;

use std::path::Path;
use std::process::Command;
use std::time::Instant;

use outlabel::layout::Layout;

const RUNS: usize = 5;

/// `DATA` is the folder of the samples, and `MADE` that of the seeded inputs.
const PAGES: [&str; 12] = [
    "DATA/states.geojson --size 85mm",
    "DATA/states.geojson --size 170mm",
    "DATA/capitals.csv --size 85mm",
    "DATA/countries.geojson --where continent=Africa --size 85mm",
    "DATA/countries.geojson --size 170mm",
    "DATA/countries.geojson",
    "DATA/rivers.geojson --size 170mm",
    "DATA/animal-cell.svg --size 85mm",
    "DATA/plant-cell.svg DATA/animal-cell.svg --size 170mm",
    "MADE/counties.geojson --coords plane --size 170mm",
    "MADE/first.svg --size 120x180mm",
    "MADE/first.svg MADE/second.svg --size 170x230mm",
];

const TERMS: [&str; 13] = [
    "total",
    "missing",
    "picture",
    "type_size",
    "stand_ins",
    "crossings",
    "leaders",
    "clearance",
    "doubt",
    "covered",
    "page",
    "insets",
    "comparison",
];

fn main() {
    let mut pages: Vec<String> = std::env::args().skip(1).collect();
    pages.retain(|page| page != "--bench");
    if pages.is_empty() {
        pages = PAGES.map(String::from).to_vec();
    }
    let scratch = tempfile::tempdir().unwrap();
    let folder = scratch.path();
    made_up::write_inputs(folder);

    print_heading(&TERMS);
    let mut layouts = Vec::new();
    for page in &pages {
        let output = folder.join("page.json");
        run(folder, &format!("draw {page}"), &output);
        let layout: Layout = serde_json::from_slice(&std::fs::read(output).unwrap()).unwrap();
        let score = serde_json::to_value(&layout.score).unwrap();
        let terms = TERMS.map(|term| format!("{:.1}", score[term].as_f64().unwrap()));
        println!("| {page} | {} |", terms.join(" | "));
        layouts.push(layout);
    }

    print_heading(&[
        "named",
        "left out",
        "crossings",
        "draw s",
        "chosen s",
        "ratio",
        "chose",
    ]);
    for (page, layout) in pages.iter().zip(layouts) {
        let flags = layout.chosen.unwrap_or_default();
        let command = if layout.panels.len() > 1 {
            "compare"
        } else {
            "render"
        };
        let drawn = median_seconds(folder, &format!("draw {page}"));
        let given = median_seconds(folder, &format!("{command} {page} {flags}"));
        let left_out = layout
            .unlabeled
            .iter()
            .filter(|label| label.reason == "no room");
        println!(
            "| {page} | {} | {} | {} | {drawn:.2} | {given:.2} | {:.1} | {flags} |",
            layout.labels.len(),
            left_out.count(),
            layout.report.crossings,
            drawn / given,
        );
    }
}

fn print_heading(columns: &[&str]) {
    println!("\n| page | {} |", columns.join(" | "));
    println!("|---{}|", "|--:".repeat(columns.len()));
}

fn median_seconds(folder: &Path, line: &str) -> f64 {
    let mut seconds = [0.0; RUNS];
    for taken in &mut seconds {
        let start = Instant::now();
        run(folder, line, &folder.join("page.pdf"));
        *taken = start.elapsed().as_secs_f64();
    }
    seconds.sort_by(f64::total_cmp);
    seconds[RUNS / 2]
}

fn run(folder: &Path, line: &str, output: &Path) {
    let mut command = Command::new(env!("CARGO_BIN_EXE_outlabel"));
    for word in line.split_whitespace() {
        match word.split_once('/') {
            Some(("DATA", name)) => command.arg(Path::new("samples/data").join(name)),
            Some(("MADE", name)) => command.arg(folder.join(name)),
            _ => command.arg(word),
        };
    }
    let done = command.arg("-o").arg(output).output().unwrap();
    assert!(
        done.status.success(),
        "{}",
        String::from_utf8_lossy(&done.stderr)
    );
}
