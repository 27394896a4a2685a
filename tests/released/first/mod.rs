//! The files and commands of the first release.

mod program;

use outlabel::Figure;
use outlabel::golden::{Golden, Verdict};
use outlabel::layout::Layout;
use serde_json::Value;

#[cfg(unix)]
use crate::shell;
use crate::{Scratch, assert_opened_whole, holds_all_of, texts};

fn figure(name: &str) -> Figure {
    Figure::open(format!("tests/released/1/{name}.toml")).unwrap()
}

fn stored_layout() -> Value {
    serde_json::from_str(include_str!("../1/map.json")).unwrap()
}

#[test]
fn a_map_with_every_key_and_its_style_have_the_same_labels() {
    let (drawing, stored) = (
        figure("map").draw().unwrap(),
        serde_json::from_value::<Layout>(stored_layout()).unwrap(),
    );
    assert_opened_whole(&drawing);
    assert_eq!(
        (texts(drawing.layout()), drawing.layout().size),
        (texts(&stored), stored.size)
    );
}

#[test]
fn a_comparison_with_the_other_keys_opens() {
    let drawing = figure("plates").draw().unwrap();
    assert_opened_whole(&drawing);
    let layout = drawing.layout();
    let leaders = layout
        .leaders
        .iter()
        .filter(|leader| layout.labels[leader.label].text == "ribosomes")
        .count();
    assert_eq!((layout.panels.len(), leaders), (2, 4));
}

#[test]
fn a_layout_opens_whole_and_can_be_kept() {
    let layout: Layout = serde_json::from_value(stored_layout()).unwrap();
    assert!(holds_all_of(
        &serde_json::to_value(&layout).unwrap(),
        &stored_layout()
    ));

    let kept = figure("map")
        .keep("tests/released/1/map.json")
        .draw()
        .unwrap();
    assert_opened_whole(&kept);
    crate::assert_labels_stay(&layout, kept.layout());
}

#[test]
fn a_golden_image_still_passes() {
    let golden = Golden::new("tests/released/1").failures(Scratch::new().path(""));
    assert_eq!(
        golden.check("nevada", &figure("nevada")).unwrap().verdict(),
        Verdict::Same
    );
}

#[cfg(unix)]
#[test]
fn the_documented_commands_work() {
    let scratch = Scratch::new();
    shell::copy_samples(&scratch);
    let printed = shell::run(&scratch, include_str!("../1/commands.sh"));
    let answers = printed.lines().filter(|line| line.starts_with("{\"status"));
    let stored: Vec<&str> = include_str!("../1/answers.jsonl").lines().collect();
    assert_eq!(answers.clone().count(), stored.len());
    for (answer, stored) in answers.zip(stored) {
        assert!(
            holds_all_of(&answer.parse().unwrap(), &stored.parse().unwrap()),
            "{answer}"
        );
    }
}
