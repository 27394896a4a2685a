//! What the page asks for, as values for the keys of a figure file.

use serde::Deserialize;
use serde_json::{Map, Value, json};

use super::document::{Key, in_json, in_toml};
use super::history::Setting;
use super::session::Drawn;
use crate::drawing::Prepared;
use crate::error::{Error, Result};
use crate::geometry::{Point, Rect, Vec2, distance, minus, plus};
use crate::layout::Place;
use crate::layout::sheet::{Pane, Purpose, Sheet};

/// The keys that a label's table can have.
const LABEL_KEYS: [&str; 7] = ["position", "at", "text", "hide", "side", "pin", "leaders"];
/// A figure keeps its layout when one of these changes.
const MOVE_NO_LABEL: [&str; 6] = ["alt", "dpi", "scale", "outline_text", "output", "keep"];

#[derive(Deserialize)]
pub(super) struct Edit {
    /// That of the drawing which the page showed.
    pub revision: u64,
    /// As the figure file calls it.
    #[serde(default)]
    pub label: String,
    #[serde(flatten)]
    pub action: Action,
}

#[derive(Deserialize)]
#[serde(tag = "action", rename_all = "lowercase")]
pub(super) enum Action {
    Undo,
    Redo,
    Restore,
    Dismiss,
    /// Null removes a key.
    Set {
        options: Map<String, Value>,
    },
    /// The files that were dropped.
    Open,
    #[serde(untagged)]
    Label(Change),
}

/// Positions are shares of a panel's frame.
#[derive(Deserialize)]
#[serde(tag = "action", rename_all = "lowercase")]
pub(super) enum Change {
    Add {
        panel: usize,
        to: Point,
        text: String,
    },
    Move {
        #[serde(default)]
        panel: usize,
        to: Point,
    },
    Point {
        panel: usize,
        to: Point,
    },
    Reword {
        text: String,
    },
    Hide,
    Show,
    Reset,
}

pub(super) fn of_options(mut options: Map<String, Value>) -> Vec<Setting> {
    if options
        .keys()
        .any(|key| !MOVE_NO_LABEL.contains(&key.as_str()))
    {
        options.entry("keep").or_insert(Value::Null);
    }
    options
        .iter()
        .map(|(key, value)| (Key::of_figure(key), in_toml(value)))
        .collect()
}

/// The index of the label, if only its position changes.
pub(super) fn moved_label(change: &Change, name: &str, drawn: &Drawn) -> Option<usize> {
    let labels = &drawn.prepared.as_ref()?.labels;
    labels
        .iter()
        .position(|label| label.name == name)
        .filter(|_| matches!(change, Change::Move { .. }))
}

/// `text` is that of the figure file.
pub(super) fn of_label(
    change: &Change,
    name: &str,
    drawn: &Drawn,
    text: &str,
) -> Result<Vec<Setting>> {
    let no_figure = || {
        Error::setting(
            "the labels of a page of panels are edited in the figures of its panels",
            "open one of those",
        )
    };
    let prepared = drawn.prepared.as_ref().ok_or_else(no_figure)?;
    let sheet = &drawn.drawing.sheet;
    let index = || {
        let index = prepared.labels.iter().position(|label| label.name == name);
        index.ok_or_else(|| {
            Error::setting(
                format!("no label is named `{name}` any more"),
                "pick it again",
            )
        })
    };
    let set = |key: &str, value: Value| (Key::of_label(name, key), in_toml(&value));
    let reset = || LABEL_KEYS.map(|key| set(key, Value::Null)).into_iter();
    let mut added = in_json(text)
        .remove("add")
        .and_then(|list| serde_json::from_value::<Vec<Value>>(list).ok())
        .unwrap_or_default();
    let listing = |added: Vec<Value>| {
        let lines: String = added
            .iter()
            .filter_map(in_toml)
            .map(|one| format!("  {one},\n"))
            .collect();
        (
            Key::of_figure("add"),
            (!added.is_empty()).then(|| format!("[\n{lines}]")),
        )
    };

    Ok(match *change {
        Change::Add {
            panel,
            to,
            ref text,
        } => {
            let picture = (prepared.maps.len() > 1).then_some(panel.saturating_add(1));
            added.push(json!({"text": text.trim(), "at": site(prepared, sheet, panel, to, None)?, "picture": picture}));
            vec![listing(added)]
        }
        Change::Move { panel, to } => vec![set("position", positions(sheet, index()?, panel, to))],
        Change::Point { panel, to } => {
            let label = &prepared.labels[index()?];
            let site = site(prepared, sheet, panel, to, Some(index()?))?;
            let in_picture = |picture: usize| {
                if picture == panel {
                    Some(site)
                } else {
                    label.at.as_ref()?.in_picture(picture)
                }
            };
            vec![set(
                "at",
                for_each((0..prepared.maps.len()).map(in_picture).collect()),
            )]
        }
        Change::Reword { ref text } => vec![set(
            "text",
            index().map(|_| json!(Some(text).filter(|text| !text.trim().is_empty())))?,
        )],
        Change::Hide => {
            // What was added is removed, and leaves no marker behind.
            let count = added.len();
            added.retain(|one| {
                one["text"] != name
                    && one
                        .as_str()
                        .is_none_or(|one| one.rsplit_once('@').is_none_or(|(text, _)| text != name))
            });
            if added.len() < count {
                reset().chain([listing(added)]).collect()
            } else {
                vec![set("hide", index().map(|_| json!(true))?)]
            }
        }
        Change::Show => vec![set("hide", Value::Null)],
        Change::Reset => reset().collect(),
    })
}

fn rounded(position: Point, decimals: usize) -> Point {
    position.map(|value| format!("{value:.decimals$}").parse().unwrap_or(value) + 0.0)
}

/// A position for each picture, or just one if there is no other.
fn for_each(positions: Vec<Option<Point>>) -> Value {
    match positions[..] {
        [only] => json!(only),
        _ => positions
            .into_iter()
            .map(|position| position.map_or(json!([]), |at| json!(at)))
            .collect(),
    }
}

/// The label stays on the canvas, and in other pictures where it is.
fn positions(sheet: &Sheet, label: usize, panel: usize, to: Point) -> Value {
    let text_in = |pane: &'_ Pane| {
        pane.texts
            .iter()
            .find(|text| text.label() == Some(label))
            .cloned()
    };
    let in_picture = |(index, pane): (usize, &Pane)| {
        let text = text_in(pane)?;
        let mut at = text.rect.centre();
        if index == panel {
            let half = Vec2(text.turned().bounds().size()) / 2.0 + 1.0;
            let canvas = Rect::new(minus([0.0; 2], pane.origin), sheet.size);
            // A canvas without a given size grows.
            let play = if sheet.has_size {
                0.0
            } else {
                canvas.longer_side() / 4.0
            };
            at = (Vec2(to) * pane.frame)
                .min(Vec2(canvas.max) - half + play)
                .max(half + canvas.min - play)
                .xy();
        }
        Some(rounded((Vec2(at) / pane.frame).xy(), 5))
    };
    let all: Vec<Option<Point>> = sheet.panes.iter().enumerate().map(in_picture).collect();
    // At the sides a label has one place for all pictures.
    let place = sheet
        .panes
        .get(panel)
        .and_then(text_in)
        .map(|text| text.purpose);
    match place {
        Some(Purpose::Label(_, Place::Inside | Place::Near | Place::Contour))
            if all.iter().flatten().count() > 1 =>
        {
            for_each(all)
        }
        Some(_) => json!(all[panel]),
        None => json!(rounded(to, 5)),
    }
}

/// A position in the coordinates of a label's file, or of the input, with as many decimals as tell it from the next.
fn site(
    prepared: &Prepared,
    sheet: &Sheet,
    panel: usize,
    to: Point,
    label: Option<usize>,
) -> Result<Point> {
    let site = sheet
        .panes
        .get(panel)
        .zip(prepared.maps.get(panel))
        .and_then(|(pane, map)| {
            let extent = pane.map.extent;
            let shares = Some(((Vec2(to) * pane.frame - extent.min) / extent.size()).xy())
                .filter(|&shares| Rect::UNIT.contains(shares))?;
            let at = map.to_input(shares, label)?;
            let step = map
                .to_input(plus(shares, [1e-4; 2]), label)
                .map_or(1e-6, |beside| distance(at, beside));
            Some(rounded(
                at,
                (-libm::log10(step)).ceil().clamp(0.0, 12.0) as usize,
            ))
        });
    site.ok_or_else(|| Error::setting("a site must lie in the picture", "drop it there"))
}
