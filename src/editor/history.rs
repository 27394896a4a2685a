//! The edits that were made on the page: written into the file as it is now, undone and redone, and restored if they get lost.

use std::path::{Path, PathBuf};

use super::document::{Document, Key};
use crate::error::{Error, Result};
use crate::input::settings;
use crate::{files, limits};

/// A key, and the value in TOML that it is to have.
pub(super) type Setting = (Key, Option<String>);

#[derive(Clone)]
struct Change {
    key: Key,
    /// Before and after.
    values: [Option<String>; 2],
}

/// Files of the browser that an edit replaces, each with the bytes that it does not have at the moment.
#[derive(Default)]
pub(super) struct Replacements(Vec<(PathBuf, Vec<u8>)>);

impl Replacements {
    pub fn add(&mut self, path: PathBuf, bytes: Vec<u8>) {
        self.0.push((path, bytes));
    }

    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    /// Replaces the files, or else puts them back.
    pub fn exchange(&mut self) {
        for (path, bytes) in &mut self.0 {
            let displaced = files::memory::get(path).unwrap_or_default();
            files::memory::put(path, std::mem::replace(bytes, displaced));
        }
    }
}

/// One edit.
pub(super) struct Step {
    changes: Vec<Change>,
    /// The file before and after.
    pub texts: [String; 2],
    /// What there is to say about it.
    pub notices: Vec<String>,
    pub replacements: Replacements,
}

#[derive(Default)]
pub(super) struct History {
    done: Vec<Step>,
    undone: Vec<Step>,
    /// Changes that an editor has saved an older text over.
    lost: Vec<Change>,
    /// The last text that was TOML.
    sound: String,
}

/// Replaces the file if it still holds `old`. It keeps its line endings, and becomes UTF-8.
pub(super) fn replace(file: &Path, old: &str, new: &str) -> Result<()> {
    if old.is_empty() && !files::is_file(file) {
        return files::write_all(&[(file, new.as_bytes())]);
    }
    let raw = files::read(file, &limits::SETTINGS_BYTES)?;
    let is_current =
        settings::read(&crate::Source::memory("", raw.clone()), &mut Vec::new())? == old;
    let new = if raw.contains(&b'\r') {
        new.replace('\n', "\r\n")
    } else {
        new.into()
    };
    if is_current && files::replace(file, &raw, new.as_bytes())? {
        return Ok(());
    }
    Err(Error::setting(
        "the figure file was saved at the same moment",
        "make the edit again",
    ))
}

impl Step {
    /// An edit that gives the file a new text, which is taken back as a whole.
    pub fn anew(old: &str, new: String, replacements: Replacements) -> Self {
        Self {
            changes: Vec::new(),
            texts: [old.into(), new],
            notices: Vec::new(),
            replacements,
        }
    }

    /// The file on one `side` of it: 0 before, and 1 after. What was changed in the `text` since stays as it is.
    fn text_on(&self, side: usize, text: &str) -> Result<String> {
        if text == self.texts[1 - side] && self.notices.is_empty() {
            return Ok(self.texts[side].clone());
        } else if self.changes.is_empty() {
            return Err(Error::setting(
                "the figure file has been changed since",
                "change it there",
            ));
        }
        let mut document = Document::parse(text)?;
        for Change { key, values } in &self.changes {
            if document.get(key) == values[1 - side] {
                document.set(key, values[side].as_deref())?;
            }
        }
        Ok(document.text())
    }
}

impl History {
    pub fn can_undo(&self) -> bool {
        !self.done.is_empty()
    }

    pub fn can_redo(&self) -> bool {
        !self.undone.is_empty()
    }

    pub fn lost(&self) -> Vec<String> {
        self.lost
            .iter()
            .map(|change| change.key.to_string())
            .collect()
    }

    fn changes(&self) -> impl DoubleEndedIterator<Item = &Change> {
        self.done.iter().flat_map(|step| &step.changes)
    }

    /// The step that makes these settings. `text` is what the file holds, and `seen` what it held when the page was drawn.
    pub fn plan(&self, [text, seen]: [&str; 2], settings: Vec<Setting>) -> Result<Step> {
        let mut document = Document::parse(text)?;
        let seen = Document::parse(seen).ok();
        let mut changes = Vec::new();
        let mut notices = Vec::new();
        for (key, after) in settings {
            let before = document.get(&key);
            let is_the_pages = self
                .changes()
                .rfind(|change| change.key == key)
                .is_some_and(|change| change.values[1] == before);
            let is_from_outside = before != after
                && !is_the_pages
                && seen.as_ref().is_none_or(|seen| seen.get(&key) != before);
            document.set(&key, after.as_deref())?;
            if let Some(theirs) = before.as_ref().filter(|_| is_from_outside) {
                document.append(&format!(
                    "# Replaced in the preview: {key} = {}",
                    theirs.replace('\n', "\n# ")
                ));
                notices.push(format!("{key} had just been changed in the file too. That value is kept there as a comment."));
            }
            changes.extend((before != after).then_some(Change {
                key,
                values: [before, after],
            }));
        }
        Ok(Step {
            changes,
            texts: [text.into(), document.text()],
            notices,
            replacements: Replacements::default(),
        })
    }

    /// Notes a step that is now in the file.
    pub fn push(&mut self, step: Step) {
        self.lost.retain(|lost| {
            !step.changes.is_empty() && step.changes.iter().all(|change| change.key != lost.key)
        });
        self.sound.clone_from(&step.texts[1]);
        self.undone.clear();
        self.done.push(step);
    }

    /// Undoes the last step, or redoes the last that was undone.
    pub fn turn(&mut self, file: &Path, text: &str, is_redo: bool) -> Result<()> {
        let (from, to) = if is_redo {
            (&mut self.undone, &mut self.done)
        } else {
            (&mut self.done, &mut self.undone)
        };
        let Some(step) = from.last_mut() else {
            return Ok(());
        };
        let new = step.text_on(usize::from(is_redo), text)?;
        replace(file, text, &new)?;
        step.replacements.exchange();
        self.sound = new;
        self.lost
            .retain(|lost| step.changes.iter().all(|change| change.key != lost.key));
        to.extend(from.pop());
        Ok(())
    }

    /// Notes the changes that a save from outside has taken back. An editor that had the file open
    /// before takes back all steps from some point on, and anything less was meant.
    pub fn notice(&mut self, text: &str) {
        let (Ok(old), Ok(new)) = (Document::parse(&self.sound), Document::parse(text)) else {
            return;
        };
        // A file is empty for a moment while it is saved.
        if text.is_empty() {
            return;
        }
        self.sound = text.into();
        self.lost
            .retain(|change| new.get(&change.key) == change.values[0]);
        let since = |first: usize| {
            let mut changes: Vec<Change> = Vec::new();
            for change in self.done[first..].iter().flat_map(|step| &step.changes) {
                match changes.iter_mut().find(|known| known.key == change.key) {
                    Some(known) => known.values[1].clone_from(&change.values[1]),
                    None => changes.push(change.clone()),
                }
            }
            changes
        };
        let is_taken_back = |changes: &Vec<Change>| {
            changes
                .iter()
                .all(|change| new.get(&change.key) == change.values[0])
        };
        let taken_back = (0..self.done.len())
            .map(since)
            .find(is_taken_back)
            .unwrap_or_default();
        for change in taken_back {
            if old.get(&change.key) == change.values[1] && change.values[0] != change.values[1] {
                self.lost.retain(|lost| lost.key != change.key);
                self.lost.push(change);
            }
        }
    }

    /// The settings that would restore them, after which they are forgotten.
    pub fn take_lost(&mut self) -> Vec<Setting> {
        self.lost
            .drain(..)
            .map(
                |Change {
                     key,
                     values: [_, after],
                 }| (key, after),
            )
            .collect()
    }
}
