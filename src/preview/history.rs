//! The edits that were made on the page: written into the file as it is now, undone, and restored if they get lost.

use std::path::Path;

use super::document::{Document, Key};
use crate::error::{Error, Result};
use crate::input::{self, settings};
use crate::{files, limits};

/// A key, and the value in TOML that it is to have.
pub(super) type Setting = (Key, Option<String>);

#[derive(Clone)]
struct Change {
    key: Key,
    before: Option<String>,
    after: Option<String>,
}

struct Step {
    changes: Vec<Change>,
    /// The file before and after.
    texts: [String; 2],
}

#[derive(Default)]
pub(super) struct History {
    steps: Vec<Step>,
    /// Changes that an editor has saved an older text over.
    lost: Vec<Change>,
}

/// Replaces the file if it still holds `old`. It keeps its line endings, and becomes UTF-8.
pub(super) fn replace(file: &Path, old: &str, new: &str) -> Result<()> {
    let raw = input::read_text(&file.into(), &limits::SETTINGS_BYTES, &mut Vec::new())?;
    if settings::read(&file.into(), &mut Vec::new())? != old {
        return Err(Error::setting(
            "the figure file was saved at the same moment",
            "make the edit again",
        ));
    }
    let new = if raw.contains("\r\n") {
        new.replace('\n', "\r\n")
    } else {
        new.into()
    };
    files::write_all(&[(file, new.as_bytes())])
}

impl History {
    pub fn can_undo(&self) -> bool {
        !self.steps.is_empty()
    }

    pub fn lost(&self) -> Vec<String> {
        self.lost
            .iter()
            .map(|change| change.key.to_string())
            .collect()
    }

    /// `text` is what the file holds, and `seen` what it held when the page was drawn. Gives what there is to say.
    pub fn apply(
        &mut self,
        file: &Path,
        [text, seen]: [&str; 2],
        settings: Vec<Setting>,
    ) -> Result<Vec<String>> {
        let mut document = Document::parse(text)?;
        let seen = Document::parse(seen).ok();
        let mut changes = Vec::new();
        let mut notices = Vec::new();
        for (key, after) in settings {
            let before = document.get(&key);
            let is_from_outside =
                before != after && seen.as_ref().is_none_or(|seen| seen.get(&key) != before);
            if let Some(theirs) = before.as_ref().filter(|_| is_from_outside) {
                document.append(&format!(
                    "# Replaced in the preview: {key} = {}",
                    theirs.replace('\n', "\n# ")
                ));
                notices.push(format!(
                    "{key} had just been changed in the file too. That value is kept there as a comment."
                ));
            }
            document.set(&key, after.as_deref())?;
            self.lost.retain(|change| change.key != key);
            changes.extend((before != after).then_some(Change { key, before, after }));
        }
        if !changes.is_empty() {
            let new = document.text();
            replace(file, text, &new)?;
            // An undo must not take such a comment with it.
            self.steps.push(Step {
                changes,
                texts: [
                    text.into(),
                    if notices.is_empty() {
                        new
                    } else {
                        String::new()
                    },
                ],
            });
        }
        Ok(notices)
    }

    /// What was changed in the file since stays as it is.
    pub fn undo(&mut self, file: &Path, text: &str) -> Result<()> {
        let Some(Step {
            changes,
            texts: [before, after],
        }) = self.steps.last()
        else {
            return Ok(());
        };
        let mut document = Document::parse(text)?;
        for change in changes {
            if document.get(&change.key) == change.after {
                document.set(&change.key, change.before.as_deref())?;
            }
        }
        replace(
            file,
            text,
            &if text == after {
                before.clone()
            } else {
                document.text()
            },
        )?;
        self.steps.pop();
        Ok(())
    }

    /// Notes the changes that a save from outside has taken back, as an editor does that had the file open before.
    pub fn notice(&mut self, old: &str, new: &str) {
        let (Ok(old), Ok(new)) = (Document::parse(old), Document::parse(new)) else {
            return;
        };
        let all = || self.steps.iter().flat_map(|step| &step.changes);
        for change in all().filter(|change| {
            old.get(&change.key) == change.after && new.get(&change.key) != change.after
        }) {
            let is_older = all()
                .any(|earlier| earlier.key == change.key && earlier.before == new.get(&change.key));
            if is_older && self.lost.iter().all(|earlier| earlier.key != change.key) {
                self.lost.push(change.clone());
            }
        }
    }

    /// The settings that would restore them, after which they are forgotten.
    pub fn take_lost(&mut self) -> Vec<Setting> {
        self.lost
            .drain(..)
            .map(|change| (change.key, change.after))
            .collect()
    }
}
