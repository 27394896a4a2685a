//! The command line: exit codes, messages and files.

mod check;
mod draw;
mod files;
mod manual;
mod platform;
mod preview;
#[path = "../support/scratch.rs"]
mod scratch;
#[cfg(unix)]
#[path = "../support/shell.rs"]
mod shell;

use std::io::Write;
use std::process::{Command, Stdio};

use scratch::Scratch;
use serde_json::Value;

const TOWNS: &str = "name,lon,lat\nOslo,10.75,59.91\nBergen,5.32,60.39\nDublin,-6.26,53.35\n";

/// The exit code, standard output and standard error.
fn piped(scratch: &Scratch, line: &str, input: &str) -> (i32, String, String) {
    let mut command = Command::new(env!("CARGO_BIN_EXE_outlabel"));
    command
        .args(line.split(' '))
        .current_dir(scratch.path(""))
        .env_remove("GITHUB_ACTIONS");
    let mut child = command
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .stderr(Stdio::piped())
        .spawn()
        .unwrap();
    child
        .stdin
        .take()
        .unwrap()
        .write_all(input.as_bytes())
        .unwrap();
    let output = child.wait_with_output().unwrap();
    let text = |bytes: &[u8]| String::from_utf8_lossy(bytes).into_owned();
    (
        output.status.code().unwrap(),
        text(&output.stdout),
        text(&output.stderr),
    )
}

fn run(scratch: &Scratch, line: &str) -> (i32, String) {
    let (code, _, messages) = piped(scratch, line, "");
    (code, messages)
}

fn with_towns() -> Scratch {
    let scratch = Scratch::new();
    scratch.write("towns.csv", TOWNS);
    scratch
}

#[test]
fn render_writes_each_format_and_says_nothing() {
    let scratch = with_towns();
    let line = "render towns.csv --bbox -9,50,12,62 -o a.svg -o new/a.PNG -o a.pdf -o a.json";
    assert_eq!(run(&scratch, line), (0, String::new()));
    for (file, start) in [
        ("a.svg", &b"<svg"[..]),
        ("new/a.PNG", b"\x89PNG"),
        ("a.pdf", b"%PDF"),
        ("a.json", b"{"),
    ] {
        assert!(scratch.read(file).starts_with(start), "{file}");
    }
}

#[test]
fn repeated_sides_add_up() {
    let (_, layout, _) = piped(
        &with_towns(),
        "render towns.csv --sides left --sides right -o - --format json",
        "",
    );
    assert!(layout.contains("\"left\"") && layout.contains("\"right\""));
}

#[test]
fn a_dash_is_standard_input_or_output() {
    let (code, output, _) = piped(&Scratch::new(), "render - -o - --format json", TOWNS);
    assert_eq!(
        (
            code,
            serde_json::from_str::<Value>(&output).unwrap()["labels"]
                .as_array()
                .unwrap()
                .len()
        ),
        (0, 3)
    );
}

#[test]
fn bad_usage_is_2_and_bad_input_is_1_and_neither_touches_the_output() {
    let scratch = with_towns();
    scratch.write("old.svg", "old");
    for (line, code, word) in [
        ("render towns.csv -o old.svg --leader zigzag", 2, "opo"),
        ("render towns.csv -o old.svg -o a.gif", 2, ".png"),
        ("compare towns.csv -o old.svg", 2, "INPUT"),
        ("render absent.csv -o old.svg", 1, "absent.csv"),
        ("render towns.csv -o old.svg --label town", 1, "`town`"),
    ] {
        let (exit, messages) = run(&scratch, line);
        assert!(
            exit == code && messages.contains(word) && scratch.read("old.svg") == b"old",
            "{line}: {messages}"
        );
    }
}

#[test]
fn flags_and_keys_draw_the_same_figure() {
    let scratch = with_towns();
    scratch.write(
        "keys.toml",
        "input = 'towns.csv'\nsides = ['top', 'left']\nwhere = 'lon>0'\nsize = '500x400'",
    );
    assert_eq!(run(&scratch, "build keys.toml").0, 0);
    assert_eq!(
        run(
            &scratch,
            "render towns.csv --sides top,left --where lon>0 --size 500x400 -o flags.svg"
        )
        .0,
        0
    );
    assert!(scratch.read("keys.svg") == scratch.read("flags.svg"));
}

#[test]
fn build_goes_on_after_a_failure_and_gives_the_same_on_any_number_of_threads() {
    let scratch = with_towns();
    scratch.write("bad.toml", "input = 'absent.csv'");
    for leader in ["po", "opo", "s"] {
        scratch.write(
            &format!("{leader}.toml"),
            format!("input = 'towns.csv'\nleader = '{leader}'\noutput = '{leader}.pdf'"),
        );
    }
    let built = |jobs: usize| {
        let outcome = run(
            &scratch,
            &format!("build po.toml bad.toml opo.toml s.toml --jobs {jobs}"),
        );
        (
            outcome,
            ["po.pdf", "opo.pdf", "s.pdf"].map(|name| scratch.read(name)),
        )
    };
    let alone = built(1);
    assert!(
        alone.0.0 == 1 && alone.0.1.contains("bad.toml") && alone.0.1.contains("built 3 of 4"),
        "{:?}",
        alone.0
    );
    assert!(built(4) == alone);
}

#[test]
fn check_fails_until_the_image_is_accepted() {
    let scratch = with_towns();
    scratch.write("towns.toml", "input = 'towns.csv'");
    let check = |flags: &str| {
        run(
            &scratch,
            &format!("check towns.toml --golden golden{flags}"),
        )
        .0
    };
    assert_eq!([check(""), check(" --update"), check("")], [1, 0, 0]);
    scratch.write("towns.csv", TOWNS.replace("Oslo", "Oslø"));
    assert_eq!(check(""), 1);
    assert!(
        scratch
            .read("golden/failures/report.html")
            .starts_with(b"<!doctype html>")
    );
}

#[test]
fn solve_answers_every_line_in_its_place() {
    let boundary = r#"{"frame":[9,9],"sites":[{"at":[4,4]}],"slots":[{"side":"left","at":2}]}"#;
    let points = r#"{"frame":[9,9],"sites":[{"at":[4,4],"size":[2,1]}],"problem":"points"}"#;
    let input = format!("\u{feff}{boundary}\r\n{{\"frame\":\n\n{points}");
    let (code, output, messages) = piped(&Scratch::new(), "solve -", &input);
    let answers: Vec<Value> = output
        .lines()
        .map(|line| serde_json::from_str(line).unwrap())
        .collect();
    assert_eq!(
        answers
            .iter()
            .map(|answer| &answer["status"])
            .collect::<Vec<_>>(),
        ["optimal", "error", "optimal"]
    );
    assert!(
        code == 1
            && messages.contains("line 2")
            && answers[0]["length"] == 6.0
            && answers[2]["count"] == 1
    );
}

#[test]
fn completions_know_the_flags() {
    assert!(
        piped(&Scratch::new(), "completions bash", "")
            .1
            .contains("--placement")
    );
}

#[test]
fn the_short_help_fits_a_screen_and_the_man_page_has_every_flag() {
    let printed = |line: &str| piped(&Scratch::new(), line, "").1;
    let page = printed("man").replace('\\', "");
    for command in [
        "", "render ", "compare ", "inspect ", "build ", "check ", "pin ", "preview ", "solve ",
    ] {
        let short = printed(&format!("{command}-h"));
        let rows: usize = short
            .lines()
            .map(|line| line.len().div_ceil(80).max(1))
            .sum();
        assert!((5..=25).contains(&rows), "{short}");
        let full = printed(&format!("{command}--help"));
        let flags = full
            .split_whitespace()
            .filter(|word| word.starts_with("--") && !word.ends_with(']'));
        for flag in flags.filter(|flag| !["--help", "--version"].contains(flag)) {
            assert!(page.contains(flag), "{flag}");
        }
    }
}

#[test]
fn a_flag_that_is_repeated_in_vain_is_said() {
    let line = "render towns.csv --title A --where lat>0 --where lon>0 --title B -o a.svg";
    let (code, messages) = run(&with_towns(), line);
    assert_eq!(code, 0);
    assert_eq!(
        messages,
        "warning: --title takes one value and was given 2; only the last counts, `B`\n"
    );
}

#[test]
fn empty_candidates_and_segments_are_answered() {
    let problems = [
        r#"{"problem": "candidates", "penalties": [9, 9, 9, 9], "candidates": [{"labels": [0]}, {"labels": [1], "boxes": [[0, 0, 5, 5]]}, {"labels": [2], "boxes": [[90, 0, 5, 5]]}]}"#,
        r#"{"frame": [6, 6], "sites": [{"at": [3, 1], "to": 3, "allow": [0], "allow_to": [1]}, {"at": [1, 4], "allow": [0]}], "slots": [{"side": "left", "at": 4}, {"side": "right", "at": 1}]}"#,
    ];
    let (code, answers, _) = piped(&Scratch::new(), "solve -", &problems.join("\n"));
    let answers: Vec<Value> = answers
        .lines()
        .map(|line| serde_json::from_str(line).unwrap())
        .collect();
    assert_eq!(code, 0);
    assert_eq!(answers[0]["choices"], serde_json::json!([0, 1, 2, null]));
    assert_eq!(answers[1]["length"], 4.0);
}
