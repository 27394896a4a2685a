//! No run writes over what it reads, by whatever name.
#![cfg(unix)]

use std::os::unix::fs::{PermissionsExt, symlink};

use crate::*;

const DRAWING: &str = "<svg xmlns='http://www.w3.org/2000/svg' viewBox='0 0 9 9'><rect id='Box' width='5' height='5'/></svg>";

#[test]
fn an_input_is_known_by_any_name() {
    let scratch = Scratch::new();
    let input = scratch.write("in.svg", DRAWING);
    symlink("in.svg", scratch.path("link.svg")).unwrap();
    std::fs::hard_link(&input, scratch.path("twin.svg")).unwrap();
    for output in ["new/../in.svg", "link.svg", "twin.svg", "new/../link.svg"] {
        let (code, messages) = run(&scratch, &format!("render in.svg -o {output}"));
        assert!(
            code == 1 && messages.contains("is an input"),
            "{output}: {messages}"
        );
    }
    let mut redirected = Command::new(env!("CARGO_BIN_EXE_outlabel"));
    redirected
        .args(["render", "-", "-o"])
        .arg(&input)
        .stdin(std::fs::File::open(&input).unwrap());
    assert_eq!(redirected.output().unwrap().status.code(), Some(1));
    assert_eq!(scratch.read("in.svg"), DRAWING.as_bytes());
}

#[test]
fn a_build_minds_the_files_of_all_its_figures() {
    let scratch = with_towns();
    scratch.write("in.svg", DRAWING);
    scratch.write("a.toml", "input = 'towns.csv'\noutput = 'in.svg'");
    scratch.write("b.toml", "input = 'in.svg'\noutput = 'out.svg'");
    scratch.write("c.toml", "input = 'towns.csv'\noutput = 'new/../out.svg'");
    let (code, messages) = run(&scratch, "build a.toml b.toml c.toml");
    assert!(
        code == 1 && messages.contains("input of b.toml") && messages.contains("built 1 of 3"),
        "{messages}"
    );
    assert_eq!(scratch.read("in.svg"), DRAWING.as_bytes());
}

#[test]
fn links_are_followed_and_read_only_files_are_kept() {
    let scratch = with_towns();
    symlink("a.svg", scratch.path("alias.png")).unwrap();
    assert!(
        run(&scratch, "render towns.csv -o a.svg -o alias.png")
            .1
            .contains("same file")
    );
    assert!(!scratch.path("a.svg").exists());
    symlink("target.svg", scratch.path("dangling.svg")).unwrap();
    assert_eq!(run(&scratch, "render towns.csv -o dangling.svg").0, 0);
    assert!(
        scratch.path("dangling.svg").is_symlink()
            && scratch.read("target.svg").starts_with(b"<svg")
    );
    std::fs::set_permissions(
        scratch.write("kept.svg", "old"),
        PermissionsExt::from_mode(0o444),
    )
    .unwrap();
    assert!(
        run(&scratch, "render towns.csv -o kept.svg")
            .1
            .contains("read-only")
    );
    assert_eq!(scratch.read("kept.svg"), b"old");
}

#[test]
fn a_name_cannot_steer_the_terminal() {
    let scratch = Scratch::new();
    for line in [
        "render a\u{1b}[2J.csv -o a.svg",
        "build a\u{1b}[2J.toml",
        "solve a\u{1b}[2J",
    ] {
        assert!(!run(&scratch, line).1.contains('\u{1b}'), "{line}");
    }
}

#[test]
fn a_hangup_leaves_all_outputs_old_or_all_new() {
    let scratch = with_towns();
    let outputs: Vec<String> = (0..300).map(|index| format!("{index}.json")).collect();
    let mut child = Command::new(env!("CARGO_BIN_EXE_outlabel"))
        .args(["render", "towns.csv"])
        .args(outputs.iter().flat_map(|output| ["-o", output]))
        .current_dir(scratch.path(""))
        .spawn()
        .unwrap();

    // The signal comes as soon as any file appears.
    let files = || std::fs::read_dir(scratch.path("")).unwrap().count();
    while files() == 1 && child.try_wait().unwrap().is_none() {}
    let hang_up = format!("kill -HUP {} 2>/dev/null", child.id());
    if child.try_wait().unwrap().is_none() {
        Command::new("sh").args(["-c", &hang_up]).status().unwrap();
    }
    child.wait().unwrap();
    assert!(outputs.iter().all(|output| scratch.path(output).exists()));
    assert_eq!(files(), 1 + outputs.len());
}
