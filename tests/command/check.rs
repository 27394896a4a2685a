//! The daily cycle of golden tests.

use crate::*;

/// Three figures, one of them in a subfolder beside a style, and their golden images.
fn accepted() -> Scratch {
    let scratch = with_towns();
    scratch.write("figures/a.toml", figure(""));
    scratch.write("figures/b.toml", figure("title = 'B'"));
    scratch.write(
        "figures/north/a.toml",
        "input = '../../towns.csv'\nsize = '300x200'\nstyle = 'red.toml'",
    );
    scratch.write("figures/north/red.toml", "leader.color = 'red'");
    assert_eq!(
        check(&scratch, "--update"),
        (0, "0 same, 3 updated, 0 failed\n".into())
    );
    scratch
}

fn figure(keys: &str) -> String {
    format!("input = '../towns.csv'\nsize = '400x300'\n{keys}")
}

fn check(scratch: &Scratch, flags: &str) -> (i32, String) {
    run(
        scratch,
        format!("check figures --golden golden {flags}").trim(),
    )
}

fn report(scratch: &Scratch) -> String {
    String::from_utf8(scratch.read("golden/failures/report.html")).unwrap()
}

#[track_caller]
fn assert_has(text: &str, parts: &[&str]) {
    assert!(parts.iter().all(|part| text.contains(part)), "{text}");
}

#[test]
fn goldens_mirror_the_folders_of_their_figures() {
    let scratch = accepted();
    assert!(scratch.path("golden/north/a.png").exists());
    assert_eq!(
        check(&scratch, ""),
        (0, "3 same, 0 updated, 0 failed\n".into())
    );
    assert_has(&check(&scratch, "--only north").1, &["1 same"]);
    assert_has(
        &check(&scratch, "--only nort/a").1,
        &["did you mean `north/a`"],
    );
}

#[test]
fn accepting_one_figure_keeps_the_report_of_the_others_and_of_errors() {
    let scratch = accepted();
    scratch.write("figures/a.toml", figure("title = 'A'"));
    scratch.write("figures/b.toml", figure("titel = 'B'"));
    scratch.write("figures/north/red.toml", "leader.color = 'blue'");
    assert_eq!(check(&scratch, "").0, 1);
    assert_has(
        &report(&scratch),
        &["3 of 3", "unknown key", "leader.color from red to blue"],
    );

    let other = scratch.read("golden/north/a.png");
    assert_eq!(check(&scratch, "--update --only a").0, 0);
    assert_eq!(scratch.read("golden/north/a.png"), other);
    assert_has(
        &report(&scratch),
        &["2 figures failed", "unknown key", "north/a"],
    );
}

#[test]
fn pruning_removes_only_the_goldens_of_figures_that_are_gone() {
    let scratch = accepted();
    scratch.write("elsewhere/c.toml", figure(""));
    assert_eq!(
        run(&scratch, "check elsewhere --golden golden --update").0,
        0
    );
    assert_eq!(run(&scratch, "render towns.csv -o golden/logo.png").0, 0);
    std::fs::remove_file(scratch.path("figures/b.toml")).unwrap();
    let (code, messages) = check(&scratch, "");
    assert_eq!(code, 0);
    assert_has(&messages, &["b.png has no figure"]);

    // Not while a figure is broken, and not without a folder.
    scratch.write("figures/a.toml", "imput = '../towns.csv'");
    assert_has(&check(&scratch, "--prune").1, &["nothing was pruned"]);
    scratch.write("figures/a.toml", figure(""));
    assert_eq!(
        run(&scratch, "check figures/a.toml --golden golden --prune").0,
        1
    );
    assert!(scratch.path("golden/b.png").exists());

    assert_eq!(check(&scratch, "--prune").0, 0);
    let are_there =
        ["a", "b", "c", "logo"].map(|name| scratch.path(&format!("golden/{name}.png")).exists());
    assert_eq!(are_there, [true, false, true, true]);
}

#[test]
fn a_damaged_golden_or_a_missing_folder_changes_nothing() {
    let scratch = accepted();
    let before = scratch.read("golden/a.png");
    scratch.write("golden/old.png", &before);
    scratch.write("golden/b.png", &before[..before.len() / 2]);
    scratch.write("figures/a.toml", figure("title = 'A'"));
    for flags in ["", "--update --prune"] {
        let (code, messages) = check(&scratch, flags);
        assert_eq!(code, 1);
        assert_has(&messages, &["b.png", "damaged", "restore"]);
    }
    assert_eq!(scratch.read("golden/a.png"), before);
    assert_eq!(scratch.read("golden/b.png").len(), before.len() / 2);

    for line in [
        "check figure --golden golden --prune",
        "check figures --golden goldens",
    ] {
        let (code, messages) = run(&scratch, line);
        assert_eq!(code, 1);
        assert_has(&messages, &["no such folder"]);
    }
    assert!(scratch.path("golden/old.png").exists() && !scratch.path("goldens").exists());
}

#[test]
fn results_are_given_as_junit_json_and_annotations() {
    let scratch = accepted();
    scratch.write("figures/a.toml", figure("labels.Oslo.text = 'A<&>%'"));
    scratch.write("figures/b.toml", "input = 'gone.csv'");
    let line = "check figures --golden golden --json --junit out/results.xml";
    let (code, printed, _) = piped(&scratch, line, "");
    let results: Value = printed.parse().unwrap();
    let verdicts = [0, 1, 2].map(|index| results["figures"][index]["verdict"].as_str().unwrap());
    assert_eq!((code, verdicts), (1, ["different", "error", "same"]));

    let xml = String::from_utf8(scratch.read("out/results.xml")).unwrap();
    let document = usvg::roxmltree::Document::parse(&xml).unwrap();
    let counts = ["tests", "failures", "errors"]
        .map(|name| document.root_element().attribute(name).unwrap());
    assert_eq!(counts, ["3", "1", "1"]);
    let failure = document
        .descendants()
        .find(|node| node.has_tag_name("failure"))
        .unwrap();
    assert_has(failure.text().unwrap(), &["Oslo to A<&>%"]);

    let output = Command::new(env!("CARGO_BIN_EXE_outlabel"))
        .args(["check", "figures", "--golden", "golden"])
        .env("GITHUB_ACTIONS", "true")
        .current_dir(scratch.path(""))
        .output()
        .unwrap();
    let annotations = String::from_utf8(output.stdout).unwrap();
    assert_eq!(annotations.lines().count(), 2);
    assert_has(
        &annotations,
        &["::error file=figures/a.toml,title=a::", "A<&>%25"],
    );
}

#[test]
fn a_pinned_figure_keeps_the_layout_of_its_golden() {
    let scratch = accepted();
    // As if another version had set Oslo elsewhere.
    scratch.write("figures/a.toml", figure("hold = 'Oslo=right:0.9'"));
    assert_eq!(check(&scratch, "--update").0, 0);
    scratch.write("figures/a.toml", figure("# A comment.\n[labels]\n"));
    assert_has(&check(&scratch, "").1, &["moved: Oslo"]);

    for _ in 0..2 {
        assert_eq!(
            run(&scratch, "pin figures --golden golden"),
            (0, "pinned 3 of 3 figures\n".into())
        );
    }
    assert_eq!(
        check(&scratch, ""),
        (0, "3 same, 0 updated, 0 failed\n".into())
    );
    let text = String::from_utf8(scratch.read("figures/a.toml")).unwrap();
    assert_has(&text, &["keep = \"a.kept.json\"", "# A comment."]);
}

#[test]
fn pinning_tells_of_a_layout_that_cannot_be_kept() {
    let scratch = accepted();
    scratch.write("figures/a.toml", figure("placement = 'near'"));
    let (_, printed) = run(&scratch, "pin figures --golden golden");
    assert_has(&printed, &["a.toml", "has another placement"]);
}
