//! Bounded reads and atomic writes.

mod claims;
mod folders;
pub mod memory;

pub use claims::Claims;
pub(crate) use claims::resolved;
pub(crate) use folders::{below, way};

use std::fs::{self, File};
use std::io::{Read, Write};
use std::path::{Path, PathBuf};

use crate::error::{Error, Result};
use crate::limits::Limit;

/// All files are those of [`memory`].
pub(crate) const IN_MEMORY: bool = cfg!(target_family = "wasm");

pub(crate) fn is_file(path: &Path) -> bool {
    if IN_MEMORY {
        memory::version(path).is_some()
    } else {
        path.is_file()
    }
}

pub(crate) fn read(path: &Path, limit: &Limit) -> Result<Vec<u8>> {
    let failed = |error| Error::io("read", path, &error);
    let within = |size: usize| {
        limit
            .check(size)
            .map_err(|error| error.in_file(path.display()))
    };
    if IN_MEMORY {
        let bytes = memory::get(path).ok_or_else(|| {
            Error::input(
                "this file was not given",
                "give it together with the others",
            )
            .in_file(path.display())
        })?;
        return within(bytes.len()).map(|()| bytes);
    }
    let file = File::open(path).map_err(failed)?;
    let size = usize::try_from(file.metadata().map_err(failed)?.len()).unwrap_or(usize::MAX);
    within(size)?;
    // A pipe or a device has no size, so the read is bounded as well.
    let mut bytes = Vec::with_capacity(size);
    file.take(limit.most as u64 + 1)
        .read_to_end(&mut bytes)
        .map_err(failed)?;
    within(bytes.len())?;
    Ok(bytes)
}

pub(crate) fn folder_of(path: &Path) -> &Path {
    path.parent()
        .filter(|folder| !folder.as_os_str().is_empty())
        .unwrap_or(Path::new("."))
}

/// The files of one figure, encoded and not yet written.
#[doc(hidden)]
pub struct Outputs(pub(crate) Vec<(PathBuf, Vec<u8>)>);

impl Outputs {
    /// One file.
    pub fn one(path: PathBuf, bytes: Vec<u8>) -> Self {
        Self(vec![(path, bytes)])
    }

    /// Replaces all of them, or none.
    pub fn write(&self) -> Result<()> {
        write_all(
            &self
                .0
                .iter()
                .map(|(path, bytes)| (path.as_path(), &bytes[..]))
                .collect::<Vec<_>>(),
        )
    }
}

/// Writes every file beside its target first, so that a failure leaves all targets as they were.
pub(crate) fn write_all(files: &[(&Path, &[u8])]) -> Result<()> {
    if IN_MEMORY {
        for (path, bytes) in files {
            memory::put(path, bytes.to_vec());
        }
        return Ok(());
    }
    let mut staged = Vec::new();
    for &(path, bytes) in files {
        let target = resolved(path);
        staged.push((
            stage(&target, bytes).map_err(|error| Error::io("written", path, &error))?,
            target,
            path,
        ));
    }
    for (file, target, path) in staged {
        file.persist(target)
            .map_err(|failure| Error::io("written", path, &failure.error))?;
    }
    Ok(())
}

/// Replaces a file unless it no longer holds the `old` bytes, and tells whether it did.
///
/// Where the system can exchange two files, no save by another program can slip in between.
#[cfg(feature = "editor")]
pub(crate) fn replace(path: &Path, old: &[u8], new: &[u8]) -> Result<bool> {
    #[cfg(any(target_os = "linux", target_os = "macos"))]
    {
        use rustix::fs::{CWD, RenameFlags, renameat_with};
        let failed = |error| Error::io("written", path, &error);
        let target = resolved(path);
        let staged = stage(&target, new).map_err(failed)?;
        let exchange = || renameat_with(CWD, staged.path(), CWD, &target, RenameFlags::EXCHANGE);
        if exchange().is_ok() {
            let is_unchanged = fs::read(staged.path()).is_ok_and(|displaced| displaced == old);
            if !is_unchanged {
                exchange().map_err(|error| failed(error.into()))?;
            }
            return Ok(is_unchanged);
        }
    }
    if read(path, &crate::limits::SETTINGS_BYTES)? != old {
        return Ok(false);
    }
    write_all(&[(path, new)]).map(|()| true)
}

fn stage(target: &Path, bytes: &[u8]) -> std::io::Result<tempfile::NamedTempFile> {
    let existing = fs::metadata(target).ok();
    if existing
        .as_ref()
        .is_some_and(|existing| !existing.is_file())
    {
        return Err(std::io::Error::other("it is not a regular file"));
    }
    // Replacing a file needs no right to write to it, so that is asked here.
    if existing
        .as_ref()
        .is_some_and(|existing| existing.permissions().readonly())
    {
        return Err(std::io::Error::other("it is read-only"));
    }
    existing
        .as_ref()
        .map(|_| File::options().append(true).open(target))
        .transpose()?;
    fs::create_dir_all(folder_of(target))?;
    // Opened as any new file is, since a temporary one would be private to its owner.
    let create = |path: &Path| File::options().write(true).create_new(true).open(path);
    let mut file = tempfile::Builder::new()
        .prefix(".outlabel-")
        .make_in(folder_of(target), create)?;
    file.write_all(bytes)?;
    if let Some(existing) = existing {
        file.as_file().set_permissions(existing.permissions())?;
    }
    Ok(file)
}

#[cfg(all(test, feature = "editor"))]
#[allow(clippy::unwrap_used)]
mod tests {
    use super::*;

    #[test]
    fn a_save_after_the_comparison_is_not_replaced() {
        let folder = tempfile::tempdir().unwrap();
        let path = folder.path().join("figure.toml");
        fs::write(&path, "saved from outside").unwrap();

        assert!(!replace(&path, b"as it was compared", b"edited").unwrap());
        assert_eq!(fs::read(&path).unwrap(), b"saved from outside");
        assert!(replace(&path, b"saved from outside", b"edited").unwrap());
        assert_eq!(fs::read(&path).unwrap(), b"edited");
        assert_eq!(fs::read_dir(folder.path()).unwrap().count(), 1);
    }
}
