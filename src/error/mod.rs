//! What can go wrong with a figure.

mod spelling;
mod warning;

use std::fmt;

pub use spelling::Spelling;
pub(crate) use warning::Warnings;
pub use warning::{Warning, WarningKind};

/// The class of an [`Error`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum ErrorKind {
    /// A file could not be read or written.
    Io,
    /// Data, a picture or a font is malformed, or holds nothing to draw.
    Input,
    /// A setting of a figure or a style is wrong.
    Setting,
    /// The labels cannot be placed as asked.
    Layout,
    /// Something is past one of the stated limits.
    Limit,
}

/// A cause, its place where that is known, and a remedy.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Error {
    kind: ErrorKind,
    cause: String,
    remedy: String,
    file: Option<String>,
    line: Option<usize>,
    spelling: Spelling,
}

pub(crate) type Result<T, E = Error> = std::result::Result<T, E>;

impl Error {
    /// Causes and remedies name options as flags.
    pub(crate) fn new(
        kind: ErrorKind,
        cause: impl Into<String>,
        remedy: impl Into<String>,
    ) -> Self {
        Self {
            kind,
            cause: cause.into(),
            remedy: remedy.into(),
            file: None,
            line: None,
            spelling: Spelling::default(),
        }
    }

    pub(crate) fn input(cause: impl Into<String>, remedy: impl Into<String>) -> Self {
        Self::new(ErrorKind::Input, cause, remedy)
    }

    pub(crate) fn setting(cause: impl Into<String>, remedy: impl Into<String>) -> Self {
        Self::new(ErrorKind::Setting, cause, remedy)
    }

    pub(crate) fn layout(cause: impl Into<String>, remedy: impl Into<String>) -> Self {
        Self::new(ErrorKind::Layout, cause, remedy)
    }

    pub(crate) fn io(verb: &str, path: &std::path::Path, error: &std::io::Error) -> Self {
        Self::new(
            ErrorKind::Io,
            format!("cannot be {verb}: {error}"),
            "check the path and its permissions",
        )
        .in_file(path.display())
    }

    /// Names the file, unless a more exact one is named already.
    pub(crate) fn in_file(mut self, file: impl fmt::Display) -> Self {
        self.file
            .get_or_insert_with(|| printable(&file.to_string()));
        self
    }

    /// Names the member of an archive, or the table of a file.
    pub(crate) fn within(self, part: &str) -> Self {
        Self {
            cause: format!("in `{part}`, {}", self.cause),
            ..self
        }
    }

    /// Names the panel of a page.
    pub(crate) fn in_panel(self, letter: char) -> Self {
        Self {
            cause: format!("in panel {letter}, {}", self.cause),
            ..self
        }
    }

    pub(crate) fn at_line(self, line: usize) -> Self {
        Self {
            line: Some(line),
            ..self
        }
    }

    /// The same error, with options named as users of an interface know them.
    #[must_use]
    pub fn spelled(self, spelling: Spelling) -> Self {
        Self { spelling, ..self }
    }

    /// What went wrong.
    pub fn cause(&self) -> String {
        self.spelling.applied(&self.cause)
    }

    /// What can be done about it.
    pub fn remedy(&self) -> String {
        self.spelling.applied(&self.remedy)
    }

    /// The class of the error.
    pub fn kind(&self) -> ErrorKind {
        self.kind
    }

    /// The file at fault.
    pub fn file(&self) -> Option<&str> {
        self.file.as_deref()
    }

    /// The line at fault, counted from 1.
    pub fn line(&self) -> Option<usize> {
        self.line
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match (&self.file, self.line) {
            (Some(file), Some(line)) => write!(f, "{file}, line {line}: ")?,
            (Some(file), None) => write!(f, "{file}: ")?,
            (None, Some(line)) => write!(f, "line {line}: ")?,
            (None, None) => {}
        }
        write!(f, "{}\n  help: {}", self.cause(), self.remedy())
    }
}

impl std::error::Error for Error {}

/// With a space for each character that would steer a terminal.
pub(crate) fn printable(text: &str) -> String {
    text.replace(
        |c: char| c.is_control() || matches!(c, '\u{202a}'..='\u{202e}' | '\u{2066}'..='\u{2069}'),
        " ",
    )
}

/// "1 label", "2 labels".
pub(crate) fn counted(count: usize, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}

/// The first `most` items, and how many more there are.
pub(crate) fn listed(items: impl IntoIterator<Item = impl fmt::Display>, most: usize) -> String {
    let mut items = items.into_iter();
    let shown = items
        .by_ref()
        .take(most)
        .map(|item| item.to_string())
        .collect::<Vec<_>>()
        .join(", ");
    match items.count() {
        0 => shown,
        more => format!("{shown} and {more} more"),
    }
}

/// A remedy for a word that is not among the `known` ones.
pub(crate) fn suggestion<'a>(
    word: &str,
    known: impl IntoIterator<Item = &'a str> + Clone,
) -> String {
    let word = crate::keyword::folded(word);
    let likeness = |other: &str| strsim::jaro_winkler(&word, &crate::keyword::folded(other));
    let nearest = known
        .clone()
        .into_iter()
        .max_by(|a, b| likeness(a).total_cmp(&likeness(b)));
    match nearest {
        Some(near) if likeness(near) > 0.8 => format!("did you mean `{near}`?"),
        Some(_) => format!("use one of {}", listed(known, 40)),
        None => "there are none to choose from".into(),
    }
}
