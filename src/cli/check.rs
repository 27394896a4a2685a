//! The commands `check` and `pin`.

use std::collections::BTreeMap;

use outlabel::golden::{Case, Check, Golden, Orphan, Verdict};
use outlabel::{Format, Outputs, Spelling, WarningKind};

use super::args::{Batch, CheckFlags, Suite};
use super::batch::{blamed, contained, each, opened};
use super::{Outcome, interrupt, print, results, say, warnings};

const VERSION: &str = env!("CARGO_PKG_VERSION");

pub fn check(suite: &Suite, flags: CheckFlags) -> Outcome {
    let mut golden = Golden::new(&suite.golden).update(flags.update);
    golden = flags.tolerance.into_iter().fold(golden, Golden::tolerance);
    golden = flags
        .pixel_budget
        .into_iter()
        .fold(golden, Golden::pixel_budget);
    golden = flags.failures.into_iter().fold(golden, Golden::failures);
    let all = golden.cases(&suite.figures)?;
    let cases = Case::chosen(all.clone(), &suite.only)?;
    let has_folder = suite.figures.iter().any(|path| path.is_dir());
    if flags.prune && !has_folder {
        return Err(
            "--prune needs to see all figures\n  help: give their folder in place of files".into(),
        );
    }
    // A damaged image may be a sign of more, so nothing is changed beside one.
    for case in cases.iter().filter(|_| flags.update || flags.prune) {
        golden.require_sound(case)?;
    }

    // No two figures may share a golden image, and no result is written over an input.
    let batch = Batch {
        figures: cases.iter().map(|case| case.file.clone()).collect(),
        jobs: flags.jobs,
    };
    let (mut figures, mut claims) = opened(&batch);
    for (case, figure) in cases.iter().zip(&mut figures) {
        if let (Ok(_), Err(error)) = (&figure, claims.write(&golden.image(&case.name), &case.file))
        {
            *figure = Err(blamed(&case.file, &error));
        }
    }
    if let Some(path) = &flags.junit {
        claims.write(path, "the JUnit results".as_ref())?;
    }

    let results = each(&batch, &figures, |index, figure| {
        interrupt::deferred(|| golden.check(&cases[index].name, figure))
    });
    let mut checks = Vec::new();
    for (case, result) in cases.iter().zip(results) {
        let check = match result {
            Ok(check) => check,
            Err(error) => {
                say(format!("error: {error}"));
                interrupt::deferred(|| golden.failed(case, &error))?
            }
        };
        tell(case, &check);
        checks.push(check);
    }

    // Images without a figure are known only where all figures are.
    let mut orphans = Vec::new();
    if has_folder && (suite.only.is_empty() || flags.prune) {
        orphans = golden.orphans(&all)?;
    }
    let has_error = checks.iter().any(|check| check.verdict() == Verdict::Error);
    let mut pruned = Vec::new();
    if flags.prune && has_error {
        say("warning: nothing was pruned, since a figure has an error");
    } else if flags.prune {
        (pruned, orphans) = orphans.into_iter().partition(|orphan| {
            orphan.is_golden && claims.write(&orphan.path, "--prune".as_ref()).is_ok()
        });
    }
    prune(&pruned)?;
    for orphan in &orphans {
        let remedy = match orphan.is_golden {
            true => "--prune removes it",
            false => "it carries no layout, so --prune leaves it",
        };
        say(format!(
            "warning: {} has no figure; {remedy}",
            orphan.path.display()
        ));
    }

    // The results, for people and for programs.
    let report = interrupt::deferred(|| golden.report(&checks))?;
    let run = results::Run {
        cases: &cases,
        checks: &checks,
        orphans: &orphans,
        pruned: &pruned,
        report: report.as_deref(),
    };
    if let Some(path) = flags.junit {
        interrupt::deferred(|| Outputs::one(path, run.junit().into()).write())?;
    }
    if std::env::var_os("GITHUB_ACTIONS").is_some_and(|value| value == "true") {
        // The runner reads both streams, and standard output may be taken.
        match flags.json {
            true => run.annotations().lines().for_each(say),
            false => _ = print(run.annotations().as_bytes())?,
        }
    }
    if flags.json {
        print(run.json().as_bytes())?;
    }
    say(summary(&run));
    Ok(checks.iter().all(Check::passed))
}

fn tell(case: &Case, check: &Check) {
    for warning in warnings(check.diagnostics(), &[Format::Png]) {
        say(format!("warning: {}: {warning}", case.file.display()));
    }
    match check.verdict() {
        Verdict::Missing | Verdict::Different => say(format!("failed: {check}")),
        Verdict::Updated if !check.changes().is_empty() => say(check),
        _ => {}
    }
}

fn prune(orphans: &[Orphan]) -> Result<(), String> {
    for Orphan { path, .. } in orphans {
        std::fs::remove_file(path)
            .map_err(|error| format!("{}: cannot be removed: {error}", path.display()))?;
        say(format!("pruned {}", path.display()));
    }
    Ok(())
}

fn summary(run: &results::Run) -> String {
    let same = run.count(Verdict::Same);
    let updated = run.count(Verdict::Updated);
    let failed = run.checks.len() - same - updated;
    let mut summary = format!("{same} same, {updated} updated, {failed} failed");

    let mut versions = BTreeMap::<&str, usize>::new();
    for version in run.checks.iter().filter_map(Check::other_version) {
        *versions.entry(version).or_default() += 1;
    }
    for (version, count) in &versions {
        summary += &format!("; {version} drew {count} of the golden images, and this is {VERSION}");
    }
    if let Some(report) = run.report {
        summary += &format!(
            "; see {}, and accept changes with --update",
            report.display()
        );
    }
    let has_moved = |check: &Check| !check.passed() && check.other_version().is_some();
    if run.checks.iter().any(has_moved) {
        summary += ", after `outlabel pin` if no label is to move";
    }
    summary
}

pub fn pin(suite: &Suite) -> Outcome {
    let golden = Golden::new(&suite.golden);
    let cases = Case::chosen(golden.cases(&suite.figures)?, &suite.only)?;
    let mut pinned = 0;
    for case in &cases {
        if let Err(error) = contained(&case.file, || interrupt::deferred(|| golden.pin(case))) {
            say(format!("error: {error}"));
            continue;
        }
        pinned += 1;

        // A layout that cannot be kept is better known now than at the next check.
        let drawn = contained(&case.file, || outlabel::Figure::open(&case.file)?.draw());
        for warning in drawn.iter().flat_map(|drawing| drawing.diagnostics()) {
            if matches!(warning.kind(), WarningKind::NotKept | WarningKind::Changed) {
                let warning = warning.clone().spelled(Spelling::Command);
                say(format!("warning: {}: {warning}", case.file.display()));
            }
        }
    }
    say(format!("pinned {pinned} of {} figures", cases.len()));
    Ok(pinned == cases.len())
}
