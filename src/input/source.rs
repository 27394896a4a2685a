//! Where data comes from.

use std::fmt;
use std::io::Read;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use serde::Deserialize;

use crate::error::{Error, Result};
use crate::files;
use crate::limits::Limit;

/// A file, or bytes in memory. Paths, strings that are paths, and [`geojson::GeoJson`] convert to it.
///
/// The path `-` is standard input.
#[derive(Clone, Debug, PartialEq, Deserialize, schemars::JsonSchema)]
#[serde(from = "PathBuf")]
#[schemars(with = "String", inline)]
pub struct Source {
    path: PathBuf,
    bytes: Option<Arc<[u8]>>,
}

impl Source {
    /// Bytes in any format that a file may have. `name` stands for them in messages and captions.
    pub fn memory(name: impl Into<String>, bytes: impl Into<Vec<u8>>) -> Self {
        Self {
            path: name.into().into(),
            bytes: Some(bytes.into().into()),
        }
    }

    pub(crate) fn file(&self) -> Option<&Path> {
        (self.bytes.is_none() && !self.is_standard_input()).then_some(&self.path)
    }

    /// The same, or for standard input, a name for the file that it may come from.
    pub(crate) fn file_behind(&self) -> Option<&Path> {
        self.file()
            .or(self.is_standard_input().then_some(Path::new("/dev/stdin")))
    }

    fn is_standard_input(&self) -> bool {
        self.bytes.is_none() && self.path == Path::new("-")
    }

    pub(crate) fn in_memory_if_piped(&self) -> Result<Self> {
        match self.is_standard_input() {
            true => Ok(Self::memory(
                self.to_string(),
                self.bytes(&crate::limits::INPUT_BYTES)?,
            )),
            false => Ok(self.clone()),
        }
    }

    /// Takes a file's path as relative to `folder`.
    pub(crate) fn rebase(&mut self, folder: &Path) {
        if self.file().is_some() {
            self.path = super::settings::beside(folder, &self.path);
        }
    }

    pub(crate) fn folder(&self) -> Option<&Path> {
        self.file().map(files::folder_of)
    }

    pub(crate) fn stem(&self) -> String {
        self.path
            .file_stem()
            .unwrap_or_default()
            .to_string_lossy()
            .into()
    }

    pub(crate) fn bytes(&self, limit: &Limit) -> Result<Vec<u8>> {
        match &self.bytes {
            Some(bytes) => limit.check(bytes.len()).map(|()| bytes.to_vec()),
            None if self.is_standard_input() => {
                let mut bytes = Vec::new();
                let mut bounded = std::io::stdin().take(limit.most as u64 + 1);
                bounded
                    .read_to_end(&mut bytes)
                    .map_err(|error| Error::io("read", &self.path, &error))?;
                limit.check(bytes.len()).map(|()| bytes)
            }
            None => files::read(&self.path, limit),
        }
    }
}

impl From<PathBuf> for Source {
    fn from(path: PathBuf) -> Self {
        Self { path, bytes: None }
    }
}

impl From<&Path> for Source {
    fn from(path: &Path) -> Self {
        path.to_path_buf().into()
    }
}

impl From<&PathBuf> for Source {
    fn from(path: &PathBuf) -> Self {
        path.clone().into()
    }
}

impl From<String> for Source {
    fn from(path: String) -> Self {
        PathBuf::from(path).into()
    }
}

impl From<&str> for Source {
    fn from(path: &str) -> Self {
        Path::new(path).into()
    }
}

impl From<geojson::GeoJson> for Source {
    fn from(document: geojson::GeoJson) -> Self {
        Self::memory("GeoJSON", document.to_string())
    }
}

impl fmt::Display for Source {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        if self.is_standard_input() {
            f.write_str("standard input")
        } else {
            self.path.display().fmt(f)
        }
    }
}
