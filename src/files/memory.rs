//! The files of a browser, which has no others.

use std::collections::BTreeMap;
use std::path::{Component, Path};
use std::sync::{Mutex, MutexGuard, PoisonError};

struct Files {
    /// Each with the count of writes at which it was written.
    by_name: BTreeMap<String, (u64, Vec<u8>)>,
    writes: u64,
}

fn files() -> MutexGuard<'static, Files> {
    static FILES: Mutex<Files> = Mutex::new(Files {
        by_name: BTreeMap::new(),
        writes: 0,
    });
    FILES.lock().unwrap_or_else(PoisonError::into_inner)
}

fn name_of(path: &Path) -> String {
    let parts = path.components().filter(|part| *part != Component::CurDir);
    parts
        .map(|part| part.as_os_str().to_string_lossy())
        .collect::<Vec<_>>()
        .join("/")
}

/// Files are dropped without their folders, so one that is named with a folder is also found without.
fn found<T>(path: &Path, part: impl Fn(&(u64, Vec<u8>)) -> T) -> Option<T> {
    let files = files();
    let bare = || files.by_name.get(path.file_name()?.to_str()?);
    files.by_name.get(&name_of(path)).or_else(bare).map(part)
}

/// Writes a file.
pub fn put(path: &Path, bytes: Vec<u8>) {
    let mut files = files();
    files.writes += 1;
    let version = files.writes;
    files.by_name.insert(name_of(path), (version, bytes));
}

/// Reads a file.
pub fn get(path: &Path) -> Option<Vec<u8>> {
    found(path, |(_, bytes)| bytes.clone())
}

/// Forgets a file.
#[cfg(feature = "editor")]
pub fn remove(path: &Path) {
    files().by_name.remove(&name_of(path));
}

/// A number that changes when a file does.
pub(crate) fn version(path: &Path) -> Option<u64> {
    found(path, |(version, _)| *version)
}

/// The same for all files, by their names.
#[cfg(feature = "editor")]
pub fn versions() -> BTreeMap<String, u64> {
    files()
        .by_name
        .iter()
        .map(|(name, (version, _))| (name.clone(), *version))
        .collect()
}
