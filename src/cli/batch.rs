//! Many figure files at once. One failure does not stop the rest, and messages come in the order of the files.

use std::collections::HashMap;
use std::path::{Path, PathBuf};
use std::sync::OnceLock;
use std::sync::atomic::{AtomicUsize, Ordering};

use indicatif::ProgressBar;
use outlabel::Figure;
use outlabel::golden::{Check, Golden, Verdict};

use super::args::{Batch, GoldenFlags};
use super::{Outcome, say};

/// Figures may nest deeply, and a thread's default stack is smaller than the main one's.
const STACK: usize = 16 << 20;

pub fn build(batch: &Batch) -> Outcome {
    let figures = opened(batch, |_, figure| {
        figure.outputs().iter().map(|path| std::path::absolute(path).unwrap_or(path.clone())).collect()
    });
    let built = each(batch, &figures, |_, figure| {
        let drawing = figure.draw()?;
        drawing.save(figure.outputs())?;
        Ok(drawing.warnings().to_vec())
    });
    let built = told(batch, built, Vec::clone).len();
    say(format!("built {built} of {} figures", batch.figures.len()));
    Ok(built == batch.figures.len())
}

pub fn check(batch: &Batch, flags: GoldenFlags) -> Outcome {
    let mut golden = Golden::new(&flags.golden).update(flags.update);
    golden = flags.tolerance.into_iter().fold(golden, Golden::tolerance);
    golden = flags.failures.into_iter().fold(golden, Golden::failures);
    let name = |path: &Path| path.file_stem().unwrap_or_default().to_string_lossy().into_owned();
    let figures = opened(batch, |path, _| vec![flags.golden.join(name(path) + ".png")]);
    let checks =
        told(batch, each(batch, &figures, |path, figure| golden.check(&name(path), figure)), |check: &Check| {
            check.warnings().to_vec()
        });
    checks.iter().filter(|check| !check.passed()).for_each(|check| say(format!("failed: {check}")));
    let count = |verdict: Verdict| checks.iter().filter(|check| check.verdict() == verdict).count();
    let (same, updated) = (count(Verdict::Same), count(Verdict::Updated));
    let failed = batch.figures.len() - same - updated;
    let report =
        golden.report(&checks)?.map(|path| format!("; see {}, and accept changes with --update", path.display()));
    say(format!("{same} same, {updated} updated, {failed} failed{}", report.unwrap_or_default()));
    Ok(failed == 0)
}

/// Opens the files. A figure fails if an earlier one writes one of its `targets`, since the two would race.
fn opened(batch: &Batch, targets: impl Fn(&Path, &Figure) -> Vec<PathBuf>) -> Vec<Result<Figure, String>> {
    let mut writers = HashMap::new();
    let open = |path: &PathBuf| {
        let figure = Figure::open(path).map_err(|error| error.to_string())?;
        for target in targets(path, &figure) {
            let first: &PathBuf = writers.entry(target.clone()).or_insert(path.clone());
            if first != path {
                return Err(format!(
                    "{}: {} also stands for {}\n  help: rename one of them",
                    path.display(),
                    first.display(),
                    target.display()
                ));
            }
        }
        Ok(figure)
    };
    batch.figures.iter().map(open).collect()
}

fn each<T: Send + Sync>(
    batch: &Batch,
    figures: &[Result<Figure, String>],
    work: impl Fn(&Path, &Figure) -> Result<T, outlabel::Error> + Sync,
) -> Vec<Result<T, String>> {
    let jobs = batch.jobs.or(std::thread::available_parallelism().ok()).map_or(1, usize::from).min(figures.len());
    // It is hidden unless stderr is a terminal.
    let progress = ProgressBar::new(figures.len() as u64);
    let (next, results) = (AtomicUsize::new(0), figures.iter().map(|_| OnceLock::new()).collect::<Vec<_>>());
    let worker = || {
        loop {
            let index = next.fetch_add(1, Ordering::Relaxed);
            let (Some(figure), Some(path)) = (figures.get(index), batch.figures.get(index)) else { break };
            let blame = |error: outlabel::Error| match error.file() == path.to_str() {
                true => error.to_string(),
                false => format!("{}: {error}", path.display()),
            };
            results[index].get_or_init(|| work(path, figure.as_ref().map_err(String::clone)?).map_err(blame));
            progress.inc(1);
        }
    };
    std::thread::scope(|scope| {
        // A thread that cannot be had only leaves more for the others.
        (1..jobs).for_each(|_| _ = std::thread::Builder::new().stack_size(STACK).spawn_scoped(scope, worker));
        worker();
    });
    progress.finish_and_clear();
    results.into_iter().filter_map(OnceLock::into_inner).collect()
}

/// Prints errors and warnings, and gives the results of the figures that were drawn.
fn told<T>(batch: &Batch, results: Vec<Result<T, String>>, warnings: impl Fn(&T) -> Vec<String>) -> Vec<T> {
    for (path, result) in batch.figures.iter().zip(&results) {
        match result {
            Ok(done) => {
                warnings(done).iter().for_each(|warning| say(format!("warning: {}: {warning}", path.display())))
            }
            Err(error) => say(format!("error: {error}")),
        }
    }
    results.into_iter().flatten().collect()
}
