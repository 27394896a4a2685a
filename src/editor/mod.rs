//! The editor of one figure file. It is no part of the interface: `outlabel preview` serves its page from
//! this machine, and the site runs it in a browser.
//!
//! Every edit is a change to the file's text, so `build` gives what the page shows.

mod document;
mod edits;
mod exports;
mod history;
mod opening;
#[cfg(feature = "preview")]
mod pin;
mod session;
mod state;

use std::path::{Path, PathBuf};

pub use crate::files::memory;
#[cfg(feature = "preview")]
pub(crate) use opening::is_an_image;
pub use session::Session;

use crate::error::{Error, Result};
use crate::figure::Figure;
use crate::{files, limits};

/// The files of the page: the name of each, its media type and its text.
#[cfg(feature = "preview")]
pub(crate) const PAGE: [(&str, &str, &str); 8] = [
    ("index.html", "text/html", include_str!("page/index.html")),
    ("editor.css", "text/css", include_str!("page/editor.css")),
    (
        "editor.js",
        "text/javascript",
        include_str!("page/editor.js"),
    ),
    (
        "backend.js",
        "text/javascript",
        include_str!("page/backend.js"),
    ),
    (
        "handles.js",
        "text/javascript",
        include_str!("page/handles.js"),
    ),
    (
        "options.js",
        "text/javascript",
        include_str!("page/options.js"),
    ),
    (
        "elements.js",
        "text/javascript",
        include_str!("page/elements.js"),
    ),
    (
        "viewport.js",
        "text/javascript",
        include_str!("../render/page/viewport.js"),
    ),
];

/// The figure that has these `keys`, which are those of a figure file as a JSON object.
pub fn figure_of(keys: &str) -> Result<Figure> {
    let keys: serde_json::Map<String, serde_json::Value> =
        serde_json::from_str(keys).map_err(|error| {
            Error::setting(
                error.to_string(),
                "give an object with the keys of a figure file",
            )
        })?;
    let line = |(key, value): (&String, _)| {
        Some(format!(
            "{} = {}\n",
            toml_edit::Key::new(key),
            document::in_toml(value)?
        ))
    };
    Figure::of_text(
        &keys.iter().filter_map(line).collect::<String>(),
        Path::new("keys"),
        Vec::new(),
    )
}

/// Nothing has this path, not even a broken link.
fn is_vacant(path: &Path) -> bool {
    path.symlink_metadata().is_err() && !files::is_file(path)
}

fn holds(path: &Path, bytes: &[u8]) -> bool {
    files::read(path, &limits::INPUT_BYTES).is_ok_and(|stored| stored == bytes)
}

/// The first of `NAME.ENDING`, `NAME-2.ENDING` and so on that does not exist, or else `suits`.
pub(crate) fn vacant(like: &Path, ending: &str, suits: impl Fn(&Path) -> bool) -> PathBuf {
    let stem = like.file_stem().unwrap_or_default().to_string_lossy();
    let numbered = (2_u64..).map(|number| like.with_file_name(format!("{stem}-{number}.{ending}")));
    let mut names = [like.with_extension(ending)].into_iter().chain(numbered);
    names
        .find(|path| is_vacant(path) || suits(path))
        .unwrap_or_default()
}

/// Stores bytes beside `like`, with its stem and over no other file. Gives the path and the name that they have.
fn store(like: &Path, ending: &str, bytes: &[u8]) -> Result<(PathBuf, String)> {
    let path = vacant(like, ending, |path| holds(path, bytes));
    if !files::is_file(&path) {
        files::write_all(&[(&path, bytes)])?;
    }
    let name = path
        .file_name()
        .unwrap_or_default()
        .to_string_lossy()
        .into();
    Ok((path, name))
}
