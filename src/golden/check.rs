//! The outcome of comparing one figure with its golden image.

use std::fmt;
use std::path::{Path, PathBuf};

use super::changes::Change;
use super::record::VERSION;
use crate::error::Warning;

/// One line names so many labels for each kind of change. The report names all.
const MOST_IN_A_LINE: usize = 8;

/// How a figure compares with its golden image.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Verdict {
    /// Within the tolerance.
    Same,
    /// The golden image was written, as asked.
    Updated,
    /// There is no golden image.
    Missing,
    /// Its size, its pixels, its words or one of its outputs differ.
    Different,
    /// A figure of a folder could not be drawn or compared.
    Error,
}

/// The outcome for one figure. It prints as one line.
#[derive(Clone, Debug)]
pub struct Check {
    pub(super) name: String,
    pub(super) file: Option<PathBuf>,
    pub(super) verdict: Verdict,
    pub(super) detail: String,
    pub(super) changes: Vec<Change>,
    /// The same as text.
    sentences: Vec<String>,
    pub(super) other_version: Option<String>,
    pub(super) warnings: Vec<String>,
    pub(super) diagnostics: Vec<Warning>,
}

impl Check {
    /// One that has found no difference yet.
    pub(super) fn new(name: &str, file: Option<&Path>) -> Self {
        Self {
            name: name.into(),
            file: file.map(Into::into),
            verdict: Verdict::Same,
            detail: "same".into(),
            changes: Vec::new(),
            sentences: Vec::new(),
            other_version: None,
            warnings: Vec::new(),
            diagnostics: Vec::new(),
        }
    }

    pub(super) fn set_changes(&mut self, changes: Vec<Change>) {
        self.sentences = changes
            .iter()
            .map(|change| change.sentence(usize::MAX))
            .collect();
        self.changes = changes;
    }

    /// The name of its golden image, without the ending.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// How the figure compares.
    pub fn verdict(&self) -> Verdict {
        self.verdict
    }

    /// Whether it is the same, or was updated.
    pub fn passed(&self) -> bool {
        matches!(self.verdict, Verdict::Same | Verdict::Updated)
    }

    /// What changed among the labels, the other texts, the style and the outputs: a sentence for
    /// each kind.
    pub fn changes(&self) -> &[String] {
        &self.sentences
    }

    /// What drew the golden image, such as "outlabel 0.1.1", if that is not this version.
    pub fn other_version(&self) -> Option<&str> {
        self.other_version.as_deref()
    }

    /// The warnings of the drawing.
    pub fn warnings(&self) -> &[String] {
        &self.warnings
    }

    /// The same, each with its kind, its cause and its remedy.
    pub fn diagnostics(&self) -> &[Warning] {
        &self.diagnostics
    }

    /// A sentence on the versions, where those may explain a difference.
    pub(super) fn on_versions(&self) -> Option<String> {
        let other = self.other_version().filter(|_| !self.passed())?;
        Some(format!(
            "the golden image was drawn by {other}, and this is {VERSION}"
        ))
    }
}

impl fmt::Display for Check {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        write!(f, "{}: {}", self.name, self.detail)?;
        for change in &self.changes {
            write!(f, "; {}", change.sentence(MOST_IN_A_LINE))?;
        }
        match self.on_versions() {
            Some(sentence) => write!(f, "; {sentence}"),
            None => Ok(()),
        }
    }
}
