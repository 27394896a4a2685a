//! Arguments and messages. It uses only the library's public interface.

mod args;
mod batch;
mod check;
mod faults;
mod help;
mod interrupt;
mod progress;
mod repeats;
mod results;
mod solve;

use std::io::Write;
use std::path::{Path, PathBuf};
use std::process::ExitCode;

use args::{Command, Drawn, Print};
use clap::{CommandFactory, FromArgMatches};
use outlabel::{Drawing, Figure, Format, Spelling, Warning};

/// Whether all went well, or the message that ends the run.
type Outcome = Result<bool, Box<dyn std::error::Error>>;

pub fn run() -> ExitCode {
    let wants_short_help = std::env::args_os().any(|word| word == "-h");
    let mut commands = if wants_short_help {
        help::shortened(Command::command())
    } else {
        Command::command()
    };
    let matches = commands.get_matches_mut();
    let command = Command::from_arg_matches(&matches).unwrap_or_else(|error| error.exit());
    let subcommand = matches
        .subcommand_name()
        .and_then(|name| commands.find_subcommand(name));
    for warning in subcommand.map(repeats::warnings).unwrap_or_default() {
        say(format!("warning: {warning}"));
    }

    faults::silence();
    let files = command.files().join(", ");
    let outcome = faults::contained(|| carry_out(command));
    match outcome.unwrap_or_else(|fault| Err(format!("{files}: {fault}").into())) {
        Ok(true) => ExitCode::SUCCESS,
        Ok(false) => ExitCode::FAILURE,
        Err(error) => {
            match error.downcast::<outlabel::Error>() {
                Ok(error) => say(format!("error: {}", error.spelled(Spelling::Command))),
                Err(error) => say(format!("error: {error}")),
            }
            ExitCode::FAILURE
        }
    }
}

fn carry_out(command: Command) -> Outcome {
    match command {
        Command::Draw { inputs, mut drawn } => {
            drawn.figure = drawn.figure.auto(true);
            draw(inputs, drawn)
        }
        Command::Render { input, drawn } => draw(vec![input], drawn),
        Command::Compare { inputs, drawn } => draw(inputs, drawn),
        Command::Build { batch } => batch::build(&batch),
        Command::Check { suite, flags } => check::check(&suite, flags),
        Command::Pin { suite } => check::pin(&suite),
        Command::Inspect { input, figure } => figure
            .inputs([input])
            .inspect_for(Spelling::Command)
            .map_err(Into::into)
            .and_then(|report| print(report.as_bytes())),
        Command::Preview { file, port } => preview(&file, port),
        Command::Solve { file } => solve::run(&file),
        Command::Print(Print::Schema) => print(Figure::schema().as_bytes()),
        Command::Print(Print::Man) => help::man_page(Command::command())
            .map_err(Into::into)
            .and_then(|page| print(&page)),
        Command::Print(Print::Completions { shell }) => {
            let mut script = Vec::new();
            clap_complete::generate(shell, &mut Command::command(), "outlabel", &mut script);
            print(&script)
        }
    }
}

/// A closed stderr is no reason to stop.
fn say(message: impl std::fmt::Display) {
    let printable = message
        .to_string()
        .replace(|c: char| c.is_control() && c != '\n', " ");
    _ = writeln!(std::io::stderr(), "{printable}");
}

fn print(bytes: &[u8]) -> Outcome {
    let mut stdout = std::io::stdout();
    written(
        stdout
            .write_all(bytes)
            .and_then(|()| stdout.flush())
            .map(|()| true),
    )
}

/// A reader that stops early, as `head` does, is not an error.
fn written(result: std::io::Result<bool>) -> Outcome {
    match result {
        Err(error) if error.kind() == std::io::ErrorKind::BrokenPipe => Ok(true),
        other => {
            other.map_err(|error| format!("standard output cannot be written: {error}").into())
        }
    }
}

fn draw(
    inputs: Vec<PathBuf>,
    Drawn {
        outputs,
        format,
        figure,
    }: Drawn,
) -> Outcome {
    let (piped, files): (Vec<_>, Vec<_>) = outputs.iter().partition(|path| *path == Path::new("-"));
    if format.is_some() && piped.is_empty() {
        say("warning: --format has no effect without `-o -`; a file's ending picks its format");
    }
    let (drawing, files) = progress::shown("reading", |doing| {
        let after = |stage: &str| match stage {
            "input" => doing("projecting"),
            "project" => doing("placing labels"),
            _ => doing("drawing"),
        };
        let drawing = figure.inputs(inputs).draw_in_laps(&after)?;
        drawing.outputs(&files).map(|files| (drawing, files))
    })?;
    interrupt::deferred(|| files.write())?;
    let format = format.unwrap_or(Format::Svg);
    let formats = outputs
        .iter()
        .map(|path| Format::of(path).unwrap_or(format));
    for warning in warnings(drawing.diagnostics(), &formats.collect::<Vec<_>>()) {
        say(format!("warning: {warning}"));
    }
    let chose = choices(&drawing);
    chose.iter().for_each(say);
    if !piped.is_empty() {
        return print(&drawing.encode(format)?);
    }
    if chose.is_none() && std::io::IsTerminal::is_terminal(&std::io::stderr()) {
        say(summary(&drawing));
    }
    // The process ends here, which frees it all at once.
    std::mem::forget(drawing);
    Ok(true)
}

/// The warnings that concern any of the `formats`, with options named as flags.
fn warnings(all: &[Warning], formats: &[Format]) -> Vec<String> {
    let concerning = all
        .iter()
        .filter(|warning| formats.iter().any(|&format| warning.concerns(format)));
    concerning
        .map(|warning| warning.clone().spelled(Spelling::Command).to_string())
        .collect()
}

fn preview(file: &Path, port: u16) -> Outcome {
    let preview = outlabel::Preview::start(file, port)?;
    print(format!("{}\n", preview.url()).as_bytes())?;
    say(format!(
        "edits are written to {}; Ctrl-C stops",
        preview.file().display()
    ));
    preview.serve(|answer| {
        if let Err(fault) = interrupt::deferred(|| faults::contained(answer)) {
            say(format!("error: {}: {fault}", file.display()));
        }
    });
    Ok(true)
}

/// The line that tells what was chosen for a figure, as flags that give the same figure.
fn choices(drawing: &Drawing) -> Option<String> {
    let flags = drawing.layout().chosen.as_ref()?.to_string();
    (!flags.is_empty()).then(|| format!("chose {flags}"))
}

fn summary(drawing: &Drawing) -> String {
    let layout = drawing.layout();
    let [width, height] = layout.size;
    let crossings = layout.report.crossings;
    format!(
        "{width} x {height} px; labels: {}, left out: {}, crossings: {crossings}",
        layout.labels.len(),
        layout.unlabeled.len()
    )
}
