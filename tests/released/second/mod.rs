//! The files and commands of the second release.

mod program;

use outlabel::Figure;
use outlabel::layout::Layout;
use serde_json::Value;

use crate::{Scratch, assert_opened_whole, holds_all_of, shell, texts};

/// A copy of the release's folder, with the data that its figures name.
fn stored() -> Scratch {
    let scratch = Scratch::new();
    let root = env!("CARGO_MANIFEST_DIR");
    let copy = format!("cp -R '{root}/tests/released/2/.' '{root}/samples/data' .");
    shell::run(&scratch, &copy);
    scratch
}

#[test]
fn its_figures_and_its_style_open_whole() {
    let scratch = stored();
    let counts = [
        ("cells", 11),
        ("map", 30),
        ("numbers", 11),
        ("plates", 11),
        ("radius", 20),
    ];
    for (name, least) in counts {
        let figure = Figure::open(scratch.path(&format!("{name}.toml"))).unwrap();
        let drawing = figure.draw().unwrap();
        assert_opened_whole(&drawing);
        assert!(drawing.layout().labels.len() >= least, "{name}");
    }
}

#[test]
fn its_layout_opens_whole_and_keeps_every_label() {
    let stored_json: Value = include_str!("../2/choropleth.json").parse().unwrap();
    let layout: Layout = serde_json::from_value(stored_json.clone()).unwrap();
    assert!(holds_all_of(
        &serde_json::to_value(&layout).unwrap(),
        &stored_json
    ));

    let scratch = stored();
    let figure = Figure::open(scratch.path("choropleth.toml")).unwrap();
    let kept = figure.keep(scratch.path("choropleth.json")).draw().unwrap();
    assert_eq!(texts(kept.layout()), texts(&layout));
    crate::assert_labels_stay(&layout, kept.layout());
}

#[test]
fn its_golden_folder_is_upgraded_without_moving_a_label() {
    let scratch = stored();
    let figures = "contour.toml inset.toml --golden golden";
    shell::run(&scratch, &format!("outlabel pin {figures}"));

    // Pixels may differ: an inset, for one, has since got lines to its area.
    let printed = shell::run(&scratch, &format!("outlabel check {figures} 2>&1 || true"));
    let mut failures = printed.lines().filter(|line| line.starts_with("failed:"));
    assert!(printed.contains("0 updated"), "{printed}");
    assert!(
        failures.all(|line| line.contains("no label changed")),
        "{printed}"
    );

    let accept = format!("outlabel check {figures} --update && outlabel check {figures}");
    shell::run(&scratch, &accept);
}

#[test]
fn its_documented_commands_work() {
    let scratch = Scratch::new();
    shell::copy_samples(&scratch);
    let printed = shell::run(&scratch, include_str!("../2/commands.sh"));
    assert!(printed.contains("TopoJSON"), "{printed}");
    assert!(scratch.path("cells.html").exists());
}
