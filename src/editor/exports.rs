//! What leaves the editor: the figure in any format, its file, and small pictures of other placements.

use std::io::{Cursor, Write};
use std::path::Path;

use base64::Engine;
use serde_json::json;

use super::session::Drawn;
use crate::drawing::Format;
use crate::error::{Error, ErrorKind, Result};
use crate::figure::Placement;
use crate::{files, limits};

/// The width of a small picture, in pixels.
const THUMBNAIL: f64 = 260.0;

/// `kind` is a format, `toml` for the `text` of the figure `file`, or `zip` for that with all that it reads.
pub(super) fn export(kind: &str, drawn: &Drawn, file: &Path, text: &str) -> Result<Vec<u8>> {
    match kind {
        "toml" => Ok(text.into()),
        // On this machine the files are there already, and its server hands out none.
        "zip" if files::IN_MEMORY => bundle(drawn, file),
        _ => drawn.drawing.encode(
            kind.parse()
                .map_err(|error| Error::setting(format!("{error}"), "choose another"))?,
        ),
    }
}

fn bundle(drawn: &Drawn, file: &Path) -> Result<Vec<u8>> {
    let failed = |error: &dyn std::fmt::Display| {
        Error::new(
            ErrorKind::Io,
            format!("the archive cannot be made: {error}"),
            "export the figure file alone",
        )
    };
    let mut paths = drawn.drawing.inputs().to_vec();
    paths.push(file.into());
    paths.retain(|path| files::is_file(path));
    paths.sort();
    paths.dedup();
    let mut archive = zip::ZipWriter::new(Cursor::new(Vec::new()));
    for path in paths {
        archive
            .start_file_from_path(&path, zip::write::SimpleFileOptions::default())
            .map_err(|error| failed(&error))?;
        archive
            .write_all(&files::read(&path, &limits::INPUT_BYTES)?)
            .map_err(|error| failed(&error))?;
    }
    Ok(archive
        .finish()
        .map_err(|error| failed(&error))?
        .into_inner())
}

/// The best figure in a `placement`, as its score, the count of names that it leaves out, and a small picture.
pub(super) fn choice(placement: &str, drawn: &Drawn) -> Result<Vec<u8>> {
    let placement: Placement = placement
        .parse()
        .map_err(|error| Error::setting(format!("{error}"), "choose another"))?;
    let mut figure = drawn.figure.clone().auto(true).placement(placement);
    figure.keep = None;
    figure.dpi = None;
    figure.scale = Some((THUMBNAIL / drawn.drawing.layout().size[0]).min(1.0));
    let Ok(drawing) = figure.draw() else {
        return Ok("null".into());
    };
    let layout = drawing.layout();
    let answer = json!({
        "score": layout.score.as_ref().map(|score| score.total),
        "leftOut": layout.unlabeled.iter().filter(|label| label.reason == "no room").count(),
        "png": base64::engine::general_purpose::STANDARD.encode(drawing.encode(Format::Png)?),
    });
    Ok(answer.to_string().into())
}
