//! What was released keeps working. Each numbered folder holds files of that release, and is never edited.
//!
//! Their layouts and images were written by the release itself.

mod first;
#[path = "../support/scratch.rs"]
#[expect(dead_code, reason = "other tests use the rest")]
mod scratch;
#[cfg(unix)]
mod second;
#[cfg(unix)]
#[path = "../support/shell.rs"]
mod shell;

use outlabel::Drawing;
use outlabel::layout::Layout;
use scratch::Scratch;
use serde_json::Value;

fn texts(layout: &Layout) -> Vec<&str> {
    let mut texts: Vec<&str> = layout
        .labels
        .iter()
        .map(|label| label.text.as_str())
        .collect();
    texts.sort_unstable();
    texts
}

/// Whether `new` has each member of `old`, with its value.
fn holds_all_of(new: &Value, old: &Value) -> bool {
    match (new, old) {
        (Value::Object(new), Value::Object(old)) => old
            .iter()
            .all(|(key, old)| new.get(key).is_some_and(|new| holds_all_of(new, old))),
        (Value::Array(new), Value::Array(old)) => {
            new.len() == old.len() && new.iter().zip(old).all(|(new, old)| holds_all_of(new, old))
        }
        _ => new == old,
    }
}

#[track_caller]
fn assert_opened_whole(drawing: &Drawing) {
    let passed_over = |warning: &&String| warning.contains(".toml");
    assert_eq!(drawing.warnings().iter().find(passed_over), None);
}

#[track_caller]
fn assert_labels_stay(before: &Layout, after: &Layout) {
    for label in &before.labels {
        let kept = after
            .labels
            .iter()
            .find(|kept| kept.text == label.text)
            .unwrap();
        let mut sides = kept.bounds.iter().zip(label.bounds);
        assert!(
            sides.all(|(now, then)| (now - then).abs() < 1.0),
            "{}",
            label.text
        );
    }
}
