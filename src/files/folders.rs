//! The files below a folder, and the way from one place to another.

use std::collections::HashSet;
use std::path::{Path, PathBuf};

use super::resolved;
use crate::error::{Error, Result};

/// Each file with its path from `folder`, in the order of those. Hidden ones are passed over.
pub(crate) fn below(folder: &Path) -> Result<Vec<(PathBuf, String)>> {
    let mut found = Vec::new();
    let mut visited = HashSet::new();
    let mut waiting = std::collections::VecDeque::from([(folder.to_path_buf(), String::new())]);
    while let Some((folder, prefix)) = waiting.pop_front() {
        // A link may lead back to a folder above it.
        if !visited.insert(resolved(&folder)) {
            continue;
        }
        let entries = std::fs::read_dir(&folder).and_then(Iterator::collect);
        let mut entries: Vec<_> = entries.map_err(|error| Error::io("read", &folder, &error))?;
        entries.sort_by_key(|entry: &std::fs::DirEntry| {
            (entry.path().is_symlink(), entry.file_name())
        });
        for entry in entries {
            let name = entry.file_name().to_string_lossy().into_owned();
            let path = entry.path();
            if name.starts_with('.') {
                continue;
            } else if path.is_dir() {
                waiting.push_back((path, format!("{prefix}{name}/")));
            } else {
                found.push((path, format!("{prefix}{name}")));
            }
        }
    }
    found.sort_by(|a, b| a.1.cmp(&b.1));
    Ok(found)
}

/// The relative path from a folder to a file, spelled alike on every system.
pub(crate) fn way(folder: &Path, file: &Path) -> String {
    let from = resolved(folder);
    let to = resolved(file);
    let shared = from.iter().zip(&to).take_while(|(a, b)| a == b).count();
    let up = from.iter().skip(shared).map(|_| "..".into());
    let down = to.iter().skip(shared).map(|step| step.to_string_lossy());
    up.chain(down).collect::<Vec<_>>().join("/")
}
