//! One figure file as the page shows it: drawn again when its files change, and changed by the page's edits.

use std::collections::VecDeque;
use std::path::PathBuf;
use std::time::SystemTime;

use serde::Deserialize;
use serde_json::{Value, json};

use super::document::Key;
use super::history::{History, Setting};
use crate::drawing::{Drawing, Format, Prepared};
use crate::error::{Error, Result, Spelling};
use crate::figure::Figure;
use crate::geometry::{Point, Vec2, plus};
use crate::input::settings;
use crate::scene::Omission;

/// The texts of this many drawings are remembered, to tell what a page had not seen when it made an edit.
const MOST_REMEMBERED: usize = 16;

#[derive(Deserialize)]
pub(super) struct Edit {
    /// That of the drawing which the page showed.
    revision: u64,
    /// As the figure file calls it.
    #[serde(default)]
    label: String,
    #[serde(flatten)]
    action: Action,
}

/// Positions are shares of a panel's frame.
#[derive(Deserialize)]
#[serde(tag = "action", rename_all = "lowercase")]
enum Action {
    Move { to: Point },
    Point { panel: usize, to: Point },
    Reword { text: String },
    Hide,
    Show,
    Reset,
    Undo,
    Restore,
    Dismiss,
}

type FileState = (PathBuf, Option<(u64, SystemTime)>);

fn state_of(path: PathBuf) -> FileState {
    let state = path
        .metadata()
        .ok()
        .and_then(|metadata| Some((metadata.len(), metadata.modified().ok()?)));
    (path, state)
}

pub(super) struct Session {
    file: PathBuf,
    /// The file's text for each of the last revisions, the newest first.
    texts: VecDeque<(u64, String)>,
    /// The other files that it was drawn from.
    file_states: Vec<FileState>,
    /// The last that could be drawn.
    drawn: Option<(Prepared, Drawing)>,
    error: Option<String>,
    history: History,
}

impl Session {
    pub fn new(file: PathBuf) -> Self {
        Self {
            file,
            texts: VecDeque::new(),
            file_states: Vec::new(),
            drawn: None,
            error: None,
            history: History::default(),
        }
    }

    fn revision(&self) -> u64 {
        self.texts.front().map_or(0, |newest| newest.0)
    }

    fn text(&self) -> &str {
        self.texts.front().map_or("", |newest| &newest.1)
    }

    /// Draws again if a file has changed.
    fn refresh(&mut self) {
        let text = settings::read(&self.file.as_path().into(), &mut Vec::new()).unwrap_or_default();
        if self.texts.is_empty()
            || text != self.text()
            || self
                .file_states
                .iter()
                .any(|known| state_of(known.0.clone()) != *known)
        {
            let old = self.text().to_string();
            self.history.notice(&old, &text);
            self.redraw(None);
        }
    }

    /// Where only one label has `moved`, the inputs are not read again.
    fn redraw(&mut self, moved: Option<usize>) {
        let mut notes = Vec::new();
        let text = settings::read(&self.file.as_path().into(), &mut notes);
        self.texts
            .push_front((self.revision() + 1, text.clone().unwrap_or_default()));
        self.texts.truncate(MOST_REMEMBERED);
        let figure = text.and_then(|text| Figure::of_text(&text, &self.file, notes));
        let named = figure.iter().flat_map(|figure| {
            figure.files().into_iter().chain(
                figure
                    .style
                    .iter()
                    .filter_map(|style| Some(style.file()?.into())),
            )
        });
        // The states are taken first, so that a file which changes while it is read is read again.
        let mut watched: Vec<PathBuf> = named
            .chain(
                self.drawn
                    .iter()
                    .flat_map(|drawn| drawn.1.inputs().to_vec()),
            )
            .collect();
        watched.retain(|path| *path != self.file);
        self.file_states = watched.into_iter().map(state_of).collect();
        self.error = figure
            .and_then(|figure| {
                self.draw(&figure, moved)
                    .map_err(|error| figure.blamed(error))
            })
            .err()
            .map(|error| error.clone().spelled(Spelling::Command).to_string());
        let linked = self.drawn.iter().flat_map(|drawn| drawn.1.inputs());
        let linked: Vec<_> = linked
            .filter(|path| {
                **path != self.file && self.file_states.iter().all(|known| known.0 != **path)
            })
            .cloned()
            .map(state_of)
            .collect();
        self.file_states.extend(linked);
    }

    fn draw(&mut self, figure: &Figure, moved: Option<usize>) -> Result<()> {
        if let Some(((prepared, drawing), label)) = self.drawn.as_mut().zip(moved) {
            let label = &mut prepared.labels[label];
            label.position = figure
                .labels
                .get(&label.name)
                .and_then(|change| change.position);
            *drawing = prepared.draw(figure, &|_| ())?;
        } else {
            let mut prepared = figure.prepare(&|_| ())?;
            let drawing = prepared.draw(figure, &|_| ())?;
            self.drawn = Some((prepared, drawing));
        }
        Ok(())
    }

    /// All that the page shows, unless it has that revision already.
    pub fn state(&mut self, known: Option<u64>) -> String {
        self.refresh();
        if known == Some(self.revision()) {
            "null".into()
        } else {
            self.describe(Vec::new())
        }
    }

    pub fn edit(&mut self, edit: Edit) -> String {
        self.refresh();
        let notices = self
            .apply(edit)
            .unwrap_or_else(|error| vec![format!("Nothing was changed: {error}")]);
        self.describe(notices)
    }

    fn apply(
        &mut self,
        Edit {
            revision,
            label,
            action,
        }: Edit,
    ) -> Result<Vec<String>> {
        let text = self.text().to_string();
        let seen = self
            .texts
            .iter()
            .find(|revised| revised.0 == revision)
            .map_or(String::new(), |revised| revised.1.clone());
        let (settings, moved) = match action {
            Action::Undo => {
                self.history.undo(&self.file, &text)?;
                self.redraw(None);
                return Ok(Vec::new());
            }
            Action::Restore => (self.history.take_lost(), None),
            Action::Dismiss => {
                self.history.take_lost();
                return Ok(Vec::new());
            }
            action => {
                let (prepared, drawing) = self
                    .drawn
                    .as_ref()
                    .filter(|_| self.error.is_none())
                    .ok_or_else(|| {
                        Error::setting("the figure cannot be drawn", "correct it, or undo")
                    })?;
                let index = prepared
                    .labels
                    .iter()
                    .position(|prepared_label| prepared_label.name == label);
                let index = index.ok_or_else(|| {
                    Error::setting(
                        format!("no label is named `{label}` any more"),
                        "pick it again",
                    )
                })?;
                let moved = matches!(action, Action::Move { .. }).then_some(index);
                (
                    [
                        settings_for(action, index, prepared, drawing)?,
                        self.keeping(drawing)?,
                    ]
                    .concat(),
                    moved,
                )
            }
        };

        // Write the settings into the file, and draw it again.
        let notices = self.history.apply(&self.file, [&text, &seen], settings)?;
        self.redraw(moved);
        Ok(notices)
    }

    /// Before the first edit, the layout is stored beside the figure file, so that the other labels stay.
    fn keeping(&self, drawing: &Drawing) -> Result<Vec<Setting>> {
        if Figure::of_text(self.text(), &self.file, Vec::new())?
            .keep
            .is_some()
        {
            return Ok(Vec::new());
        }
        let (_, setting) = super::pin::store(&self.file, &drawing.encode(Format::Json)?)?;
        Ok(vec![setting])
    }

    fn describe(&self, notices: Vec<String>) -> String {
        let figure = self.drawn.as_ref().map(|(prepared, drawing)| {
            let warnings = drawing.diagnostics().iter().map(|warning| warning.clone().spelled(Spelling::Command).to_string());
let warnings: Vec<String> = warnings.collect();
let labels = prepared.labels.iter().map(|label| json!({"name": label.name, "text": label.text.with_tags(), "isHidden": label.omitted == Some(Omission::Hidden)}));
            json!({
                "svg": String::from_utf8(drawing.encode(Format::Svg).unwrap_or_default()).unwrap_or_default(),
                "warnings": warnings,
                "frames": drawing.layout().panels.iter().map(|panel| panel.frame).collect::<Vec<_>>(),
                "labels": labels.collect::<Value>(),
                "handles": handles(drawing),
            })
        });
        let file = self.file.display().to_string();
        let history = &self.history;
        json!({
            "revision": self.revision(), "file": file, "figure": figure, "error": self.error, "notices": notices,
            "canUndo": history.can_undo(), "lost": history.lost(),
        })
        .to_string()
    }
}

/// What can be dragged: the box of each label, and each site.
fn handles(drawing: &Drawing) -> Vec<Value> {
    let mut handles = Vec::new();
    for (panel, pane) in drawing.sheet.panes.iter().enumerate() {
        let site = |label: usize, at: Point| json!({"label": label, "panel": panel, "at": plus(at, pane.origin)});
        for (label, text) in pane
            .texts
            .iter()
            .filter_map(|text| Some((text.label()?, text)))
        {
            let at = plus(text.rect.centre(), pane.origin);
            let size = text.rect.size();
            handles.push(json!({"label": label, "panel": panel, "at": at, "size": size, "angle": text.angle}));
        }
        handles.extend(
            pane.leaders
                .iter()
                .map(|leader| site(leader.label, leader.site)),
        );
    }
    handles
}

fn pair(position: Point, decimals: usize) -> String {
    let rounded = position.map(|v| format!("{v:.decimals$}").parse::<f64>().unwrap_or(v) + 0.0);
    format!("{rounded:?}")
}

fn settings_for(
    action: Action,
    index: usize,
    prepared: &Prepared,
    drawing: &Drawing,
) -> Result<Vec<Setting>> {
    let label = &prepared.labels[index];
    let set = |name: &'static str, value: Option<String>| {
        (
            Key {
                label: Some(label.name.clone()),
                name,
            },
            value,
        )
    };
    Ok(match action {
        Action::Move { to } => vec![set("position", Some(pair(to, 4)))],
        Action::Point { panel, to } => {
            let site = drawing.sheet.panes.get(panel).and_then(|pane| {
                let extent = pane.map.extent;
                let map = &prepared.maps[panel];
                let shares = ((Vec2(to) * pane.frame - extent.min) / extent.size()).xy();
                let [at, beside] =
                    [shares, plus(shares, [1e-5; 2])].map(|point| map.to_input(point, index));
                let step = at
                    .zip(beside)
                    .map_or(1e-6, |(a, b)| crate::geometry::distance(a, b));
                Some(pair(
                    at.filter(|_| shares.iter().all(|share| (0.0..=1.0).contains(share)))?,
                    (-libm::log10(step)).ceil().clamp(0.0, 12.0) as usize,
                ))
            });
            let site = site
                .ok_or_else(|| Error::setting("a site must lie in the picture", "drop it there"))?;
            let other = |picture: usize| {
                label
                    .at
                    .as_ref()
                    .and_then(|at| at.in_picture(picture))
                    .map_or("[]".into(), |at| format!("{at:?}"))
            };
            let each: Vec<String> = (0..prepared.maps.len())
                .map(|picture| {
                    if picture == panel {
                        site.clone()
                    } else {
                        other(picture)
                    }
                })
                .collect();
            vec![set(
                "at",
                Some(if each.len() == 1 {
                    site
                } else {
                    format!("[{}]", each.join(", "))
                }),
            )]
        }
        Action::Reword { text } => vec![set(
            "text",
            Some(text)
                .filter(|text| !text.trim().is_empty())
                .map(|text| toml_edit::Value::from(text).to_string()),
        )],
        Action::Hide => vec![set("hide", Some("true".into()))],
        Action::Show => vec![set("hide", None)],
        _ => ["position", "at", "text", "hide"]
            .map(|name| set(name, None))
            .into(),
    })
}
