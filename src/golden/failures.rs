//! The folder in which each failure leaves its files until it is mended. The report is made from
//! them, so checking one figure loses nothing of the others.

use std::io::ErrorKind;
use std::path::{Path, PathBuf};

use serde::{Deserialize, Serialize};

use super::changes::Change;
use super::check::Check;
use crate::error::{Error, Result};
use crate::{files, limits};

pub(super) const IMAGES: [&str; 3] = ["expected", "actual", "difference"];
const ENDING: &str = ".failure.json";

/// The PNGs of a failure, and the sizes in px of the old image and the new.
#[derive(Default)]
pub(super) struct Evidence {
    pub expected: Option<Vec<u8>>,
    pub actual: Option<Vec<u8>>,
    pub difference: Option<Vec<u8>>,
    pub sizes: [[f64; 2]; 2],
}

#[derive(Serialize, Deserialize)]
pub(super) struct Failure {
    pub name: String,
    /// The way from the folder of failures to its figure file, if it has one.
    figure: Option<String>,
    pub detail: String,
    pub changes: Vec<Change>,
    pub on_versions: Option<String>,
    pub sizes: [[f64; 2]; 2],
    /// In the order of [`IMAGES`].
    #[serde(skip)]
    pub images: [Option<Vec<u8>>; 3],
}

fn image_path(folder: &Path, name: &str, kind: &str) -> PathBuf {
    folder.join(format!("{name}.{kind}.png"))
}

/// Stores the files of a check that failed, or removes those of one that passed.
pub(super) fn store(folder: &Path, check: &Check, evidence: Evidence) -> Result<()> {
    if check.passed() {
        return clear(folder, &check.name);
    }
    let images = [evidence.expected, evidence.actual, evidence.difference];
    for (kind, image) in IMAGES.into_iter().zip(images) {
        write_or_clear(&image_path(folder, &check.name, kind), image.as_deref())?;
    }
    let failure = Failure {
        name: check.name.clone(),
        figure: check.file.as_ref().map(|file| files::way(folder, file)),
        detail: check.detail.clone(),
        changes: check.changes.clone(),
        on_versions: check.on_versions(),
        sizes: evidence.sizes,
        images: Default::default(),
    };
    let path = folder.join(format!("{}{ENDING}", check.name));
    files::write_all(&[(&path, &serde_json::to_vec(&failure).unwrap_or_default())])
}

/// What an earlier failure left would mislead once it is mended.
fn clear(folder: &Path, name: &str) -> Result<()> {
    let path = folder.join(format!("{name}{ENDING}"));
    for kind in IMAGES {
        write_or_clear(&image_path(folder, name, kind), None)?;
    }
    write_or_clear(&path, None)
}

pub(super) fn write_or_clear(path: &Path, bytes: Option<&[u8]>) -> Result<()> {
    let Some(bytes) = bytes else {
        return match std::fs::remove_file(path) {
            Err(error) if error.kind() != ErrorKind::NotFound && path.exists() => {
                Err(Error::io("removed", path, &error))
            }
            _ => Ok(()),
        };
    };
    files::write_all(&[(path, bytes)])
}

/// All failures that are not mended, by name. Those whose figure file is gone are removed.
pub(super) fn load_all(folder: &Path) -> Result<Vec<Failure>> {
    let mut failures = Vec::new();
    if !folder.is_dir() {
        return Ok(failures);
    }
    for (path, relative) in files::below(folder)? {
        let Some(name) = relative.strip_suffix(ENDING) else {
            continue;
        };
        // Another run may be clearing it, or another version may have written it.
        let file = files::read(&path, &limits::INPUT_BYTES).unwrap_or_default();
        let Ok(mut failure) = serde_json::from_slice::<Failure>(&file) else {
            continue;
        };
        if failure
            .figure
            .as_ref()
            .is_some_and(|way| !folder.join(way).exists())
        {
            clear(folder, name)?;
            continue;
        }
        failure.images = IMAGES
            .map(|kind| files::read(&image_path(folder, name, kind), &limits::INPUT_BYTES).ok());
        failures.push(failure);
    }
    Ok(failures)
}
