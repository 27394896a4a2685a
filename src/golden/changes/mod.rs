//! What differs between two golden images, in words.

mod labels;

use std::collections::BTreeSet;

use serde::{Deserialize, Serialize};

use super::record::{Facts, PLOT_TEXT, Record, Text};
use super::snapshot::Snapshot;
use crate::error::{listed, printable};
use crate::layout::Layout;

pub(super) use labels::matched_sites;

/// Less than this many px is rounding.
const NOTICEABLE: f64 = 0.5;

/// All changes of one kind.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub(super) struct Change {
    pub kind: Kind,
    /// Such as "reworded" or "title". A remark is a heading alone.
    pub heading: String,
    pub items: Vec<Item>,
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub(super) enum Kind {
    Words,
    Place,
    Looks,
    Output,
    Remark,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub(super) struct Item {
    pub text: String,
    /// Its box in the old image and in the new one.
    pub boxes: [Option<[f64; 4]>; 2],
}

impl Change {
    fn remark(remark: &str) -> Self {
        Self {
            kind: Kind::Remark,
            heading: remark.into(),
            items: Vec::new(),
        }
    }

    /// `None` without any items.
    fn new(kind: Kind, heading: &str, mut items: Vec<Item>) -> Option<Self> {
        items.sort_by(|a, b| a.text.cmp(&b.text));
        (!items.is_empty()).then(|| Self {
            kind,
            heading: heading.into(),
            items,
        })
    }

    pub fn is_of_words(&self) -> bool {
        self.kind == Kind::Words
    }

    pub fn is_of_an_output(&self) -> bool {
        self.kind == Kind::Output
    }

    /// With no more than the `most` of its items.
    pub fn sentence(&self, most: usize) -> String {
        let mut texts: Vec<&str> = self.items.iter().map(|item| item.text.as_str()).collect();
        texts.dedup();
        if texts.is_empty() {
            return self.heading.clone();
        }
        printable(&format!("{}: {}", self.heading, listed(texts, most)))
    }
}

impl Item {
    fn unplaced(text: String) -> Self {
        Self {
            text,
            boxes: [None; 2],
        }
    }
}

pub(super) fn between(old: &Snapshot, new: &Snapshot) -> Vec<Change> {
    let mut changes = Vec::new();
    if let Some((before, after)) = old.layout.as_ref().zip(new.layout.as_ref()) {
        changes = labels::changes(old, new);
        if changes.is_empty() {
            changes.push(Change::remark("no label changed"));
        }
        if old.record.is_none() {
            changes.extend(of_texts(&texts_in(before), &texts_in(after)));
        }
        let choices = of_facts(&chosen(before), &chosen(after), true);
        changes.extend(Change::new(Kind::Looks, "chosen", choices));
    }
    match old.record.as_ref().zip(new.record.as_ref()) {
        Some((before, after)) => changes.extend(of_records(before, after)),
        None if old.layout.is_none() => changes.push(Change::remark(
            "the golden image has no layout to compare labels with, until it is updated",
        )),
        None => {}
    }
    changes
}

fn of_records(old: &Record, new: &Record) -> Vec<Change> {
    let mut changes = of_texts(&old.texts, &new.texts);

    // Another version has other keys in every style.
    let style = of_facts(&old.style, &new.style, old.version == new.version);
    changes.extend(Change::new(Kind::Looks, "style", style));
    let colours = of_facts(&old.legend, &new.legend, false);
    changes.extend(Change::new(Kind::Looks, "legend colours", colours));

    let mut formats = Vec::new();
    for (format, facts) in &new.outputs {
        match old.outputs.get(format) {
            Some(before) => {
                let items = of_facts(before, facts, false);
                changes.extend(Change::new(Kind::Output, format, items));
            }
            None if !facts.is_empty() => formats.push(Item::unplaced(format.clone())),
            None => {}
        }
    }
    changes.extend(Change::new(Kind::Output, "new output", formats));
    changes
}

/// The values that differ, and `with_lone` those that only one side has.
fn of_facts(old: &Facts, new: &Facts, with_lone: bool) -> Vec<Item> {
    let names: BTreeSet<&String> = old.keys().chain(new.keys()).collect();
    let mut items = Vec::new();
    for name in names {
        let text = match (old.get(name), new.get(name)) {
            (Some(before), Some(after)) if before != after => {
                format!("{name} from {before} to {after}")
            }
            (None, Some(after)) if with_lone => format!("{name} set to {after}"),
            (Some(before), None) if with_lone => format!("{name} no longer {before}"),
            _ => continue,
        };
        items.push(Item::unplaced(text));
    }
    items
}

fn chosen(layout: &Layout) -> Facts {
    let Ok(serde_json::Value::Object(keys)) = serde_json::to_value(&layout.chosen) else {
        return Facts::new();
    };
    let plain = |value: serde_json::Value| value.to_string().replace('"', "");
    keys.into_iter()
        .map(|(key, value)| (key, plain(value)))
        .collect()
}

/// The texts but labels that a layout tells of.
fn texts_in(layout: &Layout) -> Vec<Text> {
    let mut texts = Vec::new();
    let mut add = |role: &str, text: &str, bounds: [f64; 4]| {
        texts.push(Text {
            role: role.into(),
            text: text.into(),
            bounds: Some(bounds),
        })
    };
    for heading in &layout.headings {
        add("heading", &heading.text, heading.bounds);
    }
    if let Some(legend) = &layout.legend {
        for entry in &legend.entries {
            add("legend", &entry.text, legend.bounds);
        }
    }
    if let Some(bar) = &layout.scale_bar {
        add("scale bar", &bar.text, bar.bounds);
    }
    texts
}

fn of_texts(old: &[Text], new: &[Text]) -> Vec<Change> {
    let roles: BTreeSet<&str> = old.iter().chain(new).map(|text| &*text.role).collect();
    let mut changes = Vec::new();
    for role in roles {
        // Texts that read the same are no change, wherever they stand.
        let mut gone: Vec<&Text> = old.iter().filter(|text| text.role == role).collect();
        let mut came = Vec::new();
        let mut moved = Vec::new();
        for text in new.iter().filter(|text| text.role == role) {
            let Some(index) = gone.iter().position(|other| other.text == text.text) else {
                came.push(text);
                continue;
            };
            let boxes = [gone.remove(index).bounds, text.bounds];
            if role == PLOT_TEXT && matches!(boxes, [Some(from), Some(to)] if has_moved(from, to)) {
                let text = text.text.clone();
                moved.push(Item { text, boxes });
            }
        }

        // As many that came as went took their places, in their order.
        let item = |text: String, before: Option<&Text>, after: Option<&Text>| Item {
            text,
            boxes: [before, after].map(|text| text?.bounds),
        };
        let mut items = Vec::new();
        if gone.len() == came.len() {
            for (before, after) in gone.into_iter().zip(came) {
                let text = format!("\"{}\" to \"{}\"", before.text, after.text);
                items.push(item(text, Some(before), Some(after)));
            }
        } else {
            for before in gone {
                items.push(item(
                    format!("\"{}\" went", before.text),
                    Some(before),
                    None,
                ));
            }
            for after in came {
                items.push(item(format!("\"{}\" came", after.text), None, Some(after)));
            }
        }
        changes.extend(Change::new(Kind::Words, role, items));
        changes.extend(Change::new(Kind::Place, "moved", moved));
    }
    changes
}

fn has_moved(from: [f64; 4], to: [f64; 4]) -> bool {
    (from[0] - to[0]).abs().max((from[1] - to[1]).abs()) > NOTICEABLE
}
