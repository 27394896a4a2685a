//! One figure file as the page shows it: drawn again when its files change, and changed by the page's edits.

use std::collections::VecDeque;
use std::path::PathBuf;
use std::time::SystemTime;

use super::document::{Key, in_toml};
use super::edits::{self, Action, Change, Edit};
use super::history::{self, History, Setting, Step};
use super::{exports, opening};
use crate::drawing::{Drawing, Format, Prepared};
use crate::error::{Error, Result, Spelling, WarningKind};
use crate::figure::Figure;
use crate::files;
use crate::input::settings;

/// The texts of this many drawings are remembered, to tell what a page had not seen when it made an edit.
const MOST_REMEMBERED: usize = 16;

/// A file with its size and its time, or in memory with its version.
type FileState = (PathBuf, Option<(u64, SystemTime)>, Option<u64>);

fn state_of(path: PathBuf) -> FileState {
    let metadata = path.metadata().ok();
    let state = metadata.and_then(|metadata| Some((metadata.len(), metadata.modified().ok()?)));
    let version = files::memory::version(&path);
    (path, state, version)
}

pub(super) struct Drawn {
    pub figure: Figure,
    /// A page of panels has none, and its labels cannot be edited.
    pub prepared: Option<Prepared>,
    pub drawing: Drawing,
}

/// One figure file in the editor.
pub struct Session {
    pub(super) file: PathBuf,
    /// The file's text for each of the last revisions, the newest first.
    texts: VecDeque<(u64, String)>,
    /// The other files that it was drawn from.
    file_states: Vec<FileState>,
    /// The last that could be drawn.
    pub(super) drawn: Option<Drawn>,
    pub(super) error: Option<String>,
    pub(super) history: History,
    /// Files that were dropped, and that no edit has opened yet.
    dropped: Vec<opening::Dropped>,
    on_stage: Box<dyn Fn(&str)>,
}

impl Session {
    /// `on_stage` is told of each stage of drawing as it ends.
    pub fn new(file: PathBuf, on_stage: impl Fn(&str) + 'static) -> Self {
        Self {
            file,
            texts: VecDeque::new(),
            file_states: Vec::new(),
            drawn: None,
            error: None,
            history: History::default(),
            dropped: Vec::new(),
            on_stage: Box::new(on_stage),
        }
    }

    /// The answer to a request of the page, such as `state?3`, unless there is no such request.
    pub fn answer(&mut self, request: &str, body: Vec<u8>) -> Option<Result<Vec<u8>>> {
        let (name, argument) = request.split_once('?').unwrap_or((request, ""));
        Some(match name {
            "schema" => Ok(Figure::schema().into()),
            "state" => {
                self.refresh();
                let is_known = argument.parse() == Ok(self.revision());
                Ok(if is_known {
                    "null".into()
                } else {
                    self.describe(Vec::new()).into()
                })
            }
            "edit" => serde_json::from_slice(&body)
                .map(|edit| self.edit(edit).into())
                .map_err(|error| Error::input(error.to_string(), "reload the page")),
            "file" => opening::file_name(argument).map(|name| {
                self.dropped.push((name, body));
                Vec::new()
            }),
            "export" => self
                .sound()
                .and_then(|drawn| exports::export(argument, drawn, &self.file, self.text())),
            "choice" => self
                .sound()
                .and_then(|drawn| exports::choice(argument, drawn)),
            _ => return None,
        })
    }

    pub(super) fn revision(&self) -> u64 {
        self.texts.front().map_or(0, |newest| newest.0)
    }

    pub(super) fn text(&self) -> &str {
        self.texts.front().map_or("", |newest| &newest.1)
    }

    /// The drawing of the file as it is now.
    fn sound(&self) -> Result<&Drawn> {
        let drawn = self.drawn.as_ref().filter(|_| self.error.is_none());
        drawn.ok_or_else(|| Error::setting("the figure cannot be drawn", "correct it, or undo"))
    }

    fn read(&self) -> Result<String> {
        settings::read(&self.file.as_path().into(), &mut Vec::new())
    }

    /// Draws again if a file has changed.
    fn refresh(&mut self) {
        let read = self.read();
        let is_known = !self.texts.is_empty() && read.as_deref().unwrap_or_default() == self.text();
        let is_stale = |known: &FileState| state_of(known.0.clone()) != *known;
        if !is_known || self.file_states.iter().any(is_stale) {
            self.redraw(read);
        }
    }

    /// Draws what was `read` from the figure file.
    fn redraw(&mut self, read: Result<String>) {
        let text = read.clone().unwrap_or_default();
        self.history.notice(&text);
        // The site starts without a figure.
        if files::IN_MEMORY && text.is_empty() {
            self.drawn = None;
            self.error = None;
        } else {
            let error = read.and_then(|text| self.draw(&text, None)).err();
            self.error = error.map(|error| error.spelled(Spelling::Command).to_string());
        }
        self.remember(text);
    }

    fn remember(&mut self, text: String) {
        self.texts.push_front((self.revision() + 1, text));
        self.texts.truncate(MOST_REMEMBERED);
    }

    /// Where only one label has `moved`, the inputs are not read again. After an error, the drawing is the last one.
    fn draw(&mut self, text: &str, moved: Option<usize>) -> Result<()> {
        let mut figure = Figure::of_text(text, &self.file, Vec::new())?;

        // The states are taken first, so that a file which changes while it is read is read again.
        let known = self
            .drawn
            .iter()
            .flat_map(|drawn| drawn.drawing.inputs().to_vec());
        let watched = figure.files().into_iter().chain(known);
        self.file_states = watched
            .filter(|path| *path != self.file)
            .map(state_of)
            .collect();

        let lap = &*self.on_stage;
        if let Some((
            label,
            Drawn {
                prepared: Some(prepared),
                drawing,
                figure: last,
            },
        )) = moved.zip(self.drawn.as_mut())
        {
            let before = prepared.labels[label].positions.clone();
            let change = figure.labels.get(&prepared.labels[label].name);
            prepared.labels[label].fix_at(change.and_then(|change| change.position.clone()));
            *drawing = prepared
                .draw(&figure, lap)
                .inspect_err(|_| prepared.labels[label].fix_at(before))?;
            *last = figure;
            return Ok(());
        }
        let drawn = |figure: &Figure| -> Result<(Option<Prepared>, Drawing)> {
            if !figure.panels.is_empty() {
                return Ok((None, figure.draw()?));
            }
            let mut prepared = figure.prepare(lap).map_err(|error| figure.blamed(error))?;
            let drawing = prepared
                .draw(figure, lap)
                .map_err(|error| figure.blamed(error))?;
            Ok((Some(prepared), drawing))
        };
        // A picture without any label is shown, so that it can be given its first.
        let (prepared, drawing) = drawn(&figure).or_else(|error| {
            figure.may_be_bare = figure.add.is_empty()
                && figure
                    .input
                    .iter()
                    .all(|input| input.file().is_some_and(opening::is_a_picture));
            if figure.may_be_bare {
                drawn(&figure).map_err(|_| error)
            } else {
                Err(error)
            }
        })?;
        for path in drawing.inputs() {
            if *path != self.file && self.file_states.iter().all(|known| known.0 != *path) {
                self.file_states.push(state_of(path.clone()));
            }
        }
        self.drawn = Some(Drawn {
            figure,
            prepared,
            drawing,
        });
        Ok(())
    }

    fn edit(&mut self, edit: Edit) -> String {
        self.refresh();
        let refusal =
            |error: Error| format!("Nothing was changed: {}", error.spelled(Spelling::Command));
        let notices = self
            .apply(edit)
            .unwrap_or_else(|error| vec![refusal(error)]);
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
            .map_or(text.clone(), |revised| revised.1.clone());
        let mut moved = None;
        let settings = match action {
            Action::Undo | Action::Redo => {
                self.history
                    .turn(&self.file, &text, matches!(action, Action::Redo))?;
                self.refresh();
                return Ok(Vec::new());
            }
            Action::Dismiss => {
                self.history.take_lost();
                return Ok(Vec::new());
            }
            Action::Restore => self.history.take_lost(),
            Action::Set { options } => edits::of_options(options),
            Action::Open => {
                match opening::open(std::mem::take(&mut self.dropped), &self.file, &text)? {
                    opening::Opened::Figure(new, replacements) => {
                        return self.take(Step::anew(&text, new, replacements), None);
                    }
                    opening::Opened::Options(options) => edits::of_options(options),
                }
            }
            Action::Label(change) => {
                let drawn = self.sound()?;
                let mut settings = edits::of_label(&change, &label, drawn, &text)?;
                match change {
                    // A picture is laid out anew for each label that it gets, until one is moved by hand.
                    Change::Add { .. }
                        if drawn.drawing.layout().labels.len() <= drawn.figure.add.len() => {}
                    _ => settings.extend(self.keeping(drawn)?),
                }
                moved = edits::moved_label(&change, &label, drawn);
                settings
            }
        };
        let step = self.history.plan([&text, &seen], settings)?;
        self.take(step, moved)
    }

    /// Writes a step into the file, unless a figure that could be drawn would then no longer be.
    fn take(&mut self, mut step: Step, moved: Option<usize>) -> Result<Vec<String>> {
        let [old, new] = step.texts.clone();
        if old == new && step.replacements.is_empty() {
            return Ok(Vec::new());
        }
        step.replacements.exchange();
        let error = match self.draw(&new, moved) {
            Err(error) if self.error.is_none() => {
                step.replacements.exchange();
                return Err(error);
            }
            drawn => drawn.err(),
        };
        if let Err(refusal) = history::replace(&self.file, &old, &new) {
            // The drawing is of a text that the file never got.
            step.replacements.exchange();
            self.redraw(self.read());
            return Err(refusal);
        }
        let notices = step.notices.clone();
        self.history.push(step);
        self.error = error.map(|error| error.spelled(Spelling::Command).to_string());
        self.remember(new);
        Ok(notices)
    }

    /// Stores the layout beside the figure file so that the other labels stay, unless one is kept that holds.
    fn keeping(
        &self,
        Drawn {
            figure, drawing, ..
        }: &Drawn,
    ) -> Result<Option<Setting>> {
        let is_set_aside = drawing
            .diagnostics()
            .iter()
            .any(|warning| warning.kind() == WarningKind::NotKept);
        if figure.keep.is_some() && !is_set_aside {
            return Ok(None);
        }
        let (_, name) = super::store(&self.file, "kept.json", &drawing.encode(Format::Json)?)?;
        Ok(Some((Key::of_figure("keep"), in_toml(&name.into()))))
    }
}
