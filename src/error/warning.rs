//! What a user should know about a figure that was drawn all the same.

use std::fmt;

use super::{Spelling, printable};
use crate::keyword::keywords;

keywords! {
    /// The class of a [`Warning`].
    #[non_exhaustive]
    pub enum WarningKind {
        /// A file left something open, and one reading of it was taken.
        Guess = "guess",
        /// Some of the input is not in the figure.
        LeftOut = "left-out",
        /// The data look wrong or incomplete, and are drawn as they are.
        Data = "data",
        /// Positions may be off.
        Coordinates = "coordinates",
        /// An option has no effect.
        Unused = "unused",
        /// Some labels found no room.
        NoRoom = "no-room",
        /// The layout had to differ from what was asked.
        Changed = "changed",
        /// The layout to keep was set aside, and all labels were placed anew.
        NotKept = "not-kept",
        /// The picture is small, or has more leaders than can be followed.
        Crowded = "crowded",
        /// Leaders cross.
        Crossings = "crossings",
        /// Leaders run so close that they read as one.
        Merged = "merged",
        /// A leader seems to start at the dot of another.
        Grazes = "grazes",
        /// What a label names, or the label itself, lies beneath something else, or a leader on an obstacle.
        Covered = "covered",
        /// A character has no font, or one that other systems may lack.
        Font = "font",
        /// An SVG or a page cannot carry a font.
        FontNotEmbedded = "font-not-embedded",
        /// An image in the figure is too coarse for print.
        ImageResolution = "image-resolution",
        /// A TIFF or a JPEG of the figure would be too coarse for print.
        OutputResolution = "output-resolution",
    }
}

/// A cause, its file where that is known, and a remedy where there is one. It prints as one line.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Warning {
    kind: WarningKind,
    cause: String,
    remedy: Option<String>,
    file: Option<String>,
    spelling: Spelling,
}

pub(crate) type Warnings = Vec<Warning>;

impl Warning {
    /// Causes and remedies name options as flags.
    pub(crate) fn new(kind: WarningKind, cause: impl Into<String>) -> Self {
        Self {
            kind,
            cause: cause.into(),
            remedy: None,
            file: None,
            spelling: Spelling::default(),
        }
    }

    pub(crate) fn with_remedy(self, remedy: impl Into<String>) -> Self {
        Self {
            remedy: Some(remedy.into()),
            ..self
        }
    }

    /// Names the file, unless a more exact one is named already.
    pub(crate) fn in_file(mut self, file: impl fmt::Display) -> Self {
        self.file
            .get_or_insert_with(|| printable(&file.to_string()));
        self
    }

    /// Names the panel of a page.
    pub(crate) fn in_panel(self, letter: char) -> Self {
        Self {
            cause: format!("in panel {letter}, {}", self.cause),
            ..self
        }
    }

    /// The same warning, with options named as users of an interface know them.
    #[must_use]
    pub fn spelled(self, spelling: Spelling) -> Self {
        Self { spelling, ..self }
    }

    /// The class of the warning.
    pub fn kind(&self) -> WarningKind {
        self.kind
    }

    /// What happened.
    pub fn cause(&self) -> String {
        self.spelling.applied(&self.cause)
    }

    /// What can be done about it.
    pub fn remedy(&self) -> Option<String> {
        self.remedy
            .as_deref()
            .map(|remedy| self.spelling.applied(remedy))
    }

    /// The file that it is about.
    pub fn file(&self) -> Option<&str> {
        self.file.as_deref()
    }
}

impl fmt::Display for Warning {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        if let Some(file) = &self.file {
            write!(f, "{file}: ")?;
        }
        f.write_str(&self.cause())?;
        self.remedy()
            .map_or(Ok(()), |remedy| write!(f, "; {remedy}"))
    }
}
