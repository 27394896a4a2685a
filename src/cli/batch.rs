//! Many figure files at once. One failure does not stop the rest, and messages come in the order of the files.

use std::path::{Path, PathBuf};
use std::sync::OnceLock;
use std::sync::atomic::{AtomicUsize, Ordering};

use indicatif::ProgressBar;
use outlabel::{Claims, Figure, Format, Outputs, Spelling};

use super::args::Batch;
use super::{Outcome, choices, faults, interrupt, say, warnings};

/// Figures may nest deeply, and a thread's default stack is smaller than the main one's.
const STACK: usize = 16 << 20;

/// A figure that is drawn, and not yet written.
struct Built {
    outputs: Outputs,
    targets: Vec<PathBuf>,
    inputs: Vec<PathBuf>,
    messages: Messages,
}

struct Messages {
    warnings: Vec<String>,
    chose: Option<String>,
}

/// Nothing is written until all figures are drawn, since only then is it known which files they read.
pub fn build(batch: &Batch) -> Outcome {
    let (figures, mut claims) = opened(batch);
    let drawn = each(batch, &figures, |_, figure| {
        let drawing = figure.draw()?;
        let formats: Vec<Format> = figure.outputs().iter().flat_map(Format::of).collect();
        Ok(Built {
            outputs: drawing.outputs(figure.outputs())?,
            targets: figure.outputs().to_vec(),
            inputs: drawing.inputs().to_vec(),
            messages: Messages {
                warnings: warnings(drawing.diagnostics(), &formats),
                chose: choices(&drawing),
            },
        })
    });

    // No figure may write what another reads or writes.
    for (path, built) in batch.figures.iter().zip(&drawn) {
        if let Ok(built) = built {
            claims.read(&built.inputs, path);
        }
    }
    let claim = |(path, built): (&PathBuf, Result<Built, String>)| {
        let built = built?;
        for target in &built.targets {
            claims
                .write(target, path)
                .map_err(|error| blamed(path, &error))?;
        }
        Ok(built)
    };
    let claimed: Vec<Result<Built, String>> = batch.figures.iter().zip(drawn).map(claim).collect();

    let write = |(path, built): (&PathBuf, Result<Built, String>)| {
        let Built {
            outputs, messages, ..
        } = built?;
        interrupt::deferred(|| outputs.write()).map_err(|error| blamed(path, &error))?;
        Ok((path.clone(), messages))
    };
    let written = batch.figures.iter().zip(claimed).map(write).collect();
    let written = told(batch, written, |(_, messages)| messages.warnings.clone());
    for (path, messages) in &written {
        if let Some(chose) = &messages.chose {
            say(format!("{}: {chose}", path.display()));
        }
    }
    say(format!(
        "built {} of {} figures",
        written.len(),
        batch.figures.len()
    ));
    Ok(written.len() == batch.figures.len())
}

/// The figures, and the files that they name as inputs.
pub fn opened(batch: &Batch) -> (Vec<Result<Figure, String>>, Claims) {
    let mut claims = Claims::default();
    let open = |path: &PathBuf| {
        let figure = contained(path, || Figure::open(path))?;
        claims.read(&figure.files(), path);
        Ok(figure)
    };
    (batch.figures.iter().map(open).collect(), claims)
}

/// The result of some work on a figure, or what went wrong with it, be that a panic.
pub fn contained<T>(
    figure: &Path,
    work: impl FnOnce() -> Result<T, outlabel::Error>,
) -> Result<T, String> {
    let result =
        faults::contained(work).map_err(|fault| format!("{}: {fault}", figure.display()))?;
    result.map_err(|error| blamed(figure, &error))
}

pub fn blamed(figure: &Path, error: &outlabel::Error) -> String {
    let error = error.clone().spelled(Spelling::Command);
    if error.file() == figure.to_str() {
        error.to_string()
    } else {
        format!("{}: {error}", figure.display())
    }
}

/// `work` for each figure that could be opened, with its index.
pub fn each<T: Send + Sync>(
    batch: &Batch,
    figures: &[Result<Figure, String>],
    work: impl Fn(usize, &Figure) -> Result<T, outlabel::Error> + Sync,
) -> Vec<Result<T, String>> {
    let jobs = batch
        .jobs
        .or(std::thread::available_parallelism().ok())
        .map_or(1, usize::from)
        .min(figures.len());
    // It is hidden unless stderr is a terminal.
    let progress = ProgressBar::new(figures.len() as u64);
    if !progress.is_hidden() {
        progress.enable_steady_tick(std::time::Duration::from_millis(500));
    }
    let next = AtomicUsize::new(0);
    let results = figures.iter().map(|_| OnceLock::new()).collect::<Vec<_>>();
    let worker = || {
        loop {
            let index = next.fetch_add(1, Ordering::Relaxed);
            let (Some(figure), Some(path)) = (figures.get(index), batch.figures.get(index)) else {
                break;
            };
            results[index].get_or_init(|| {
                let figure = figure.as_ref().map_err(String::clone)?;
                contained(path, || work(index, figure))
            });
            progress.inc(1);
        }
    };
    std::thread::scope(|scope| {
        // A thread that cannot be had only leaves more for the others.
        for _ in 1..jobs {
            _ = std::thread::Builder::new()
                .stack_size(STACK)
                .spawn_scoped(scope, worker)
        }
        worker();
    });
    progress.finish_and_clear();
    results
        .into_iter()
        .filter_map(OnceLock::into_inner)
        .collect()
}

/// Prints errors and warnings, and gives the results of the figures that were drawn.
fn told<T>(
    batch: &Batch,
    results: Vec<Result<T, String>>,
    warnings: impl Fn(&T) -> Vec<String>,
) -> Vec<T> {
    for (path, result) in batch.figures.iter().zip(&results) {
        match result {
            Ok(done) => warnings(done)
                .iter()
                .for_each(|warning| say(format!("warning: {}: {warning}", path.display()))),
            Err(error) => say(format!("error: {error}")),
        }
    }
    results.into_iter().flatten().collect()
}
