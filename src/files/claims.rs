//! Which files a run reads and writes, told apart by identity and not by name.

use std::collections::HashMap;
use std::path::{Component, Path, PathBuf};

use crate::error::{Error, Result};

/// A system gives up on a chain of links at about this length.
const MOST_LINKS: usize = 40;

/// Where a path leads, through any links, even if they dangle or its folders do not exist yet.
pub(crate) fn resolved(path: &Path) -> PathBuf {
    fn follow(path: &Path, reached: &mut PathBuf, links: &mut usize) {
        for component in path.components().filter(|&step| step != Component::CurDir) {
            if component == Component::ParentDir {
                reached.pop();
                continue;
            }
            reached.push(component);
            if let Some(target) = reached.read_link().ok().filter(|_| *links < MOST_LINKS) {
                *links += 1;
                reached.pop();
                follow(&target, reached, links);
            }
        }
    }
    let mut reached = std::env::current_dir().unwrap_or_default();
    follow(path, &mut reached, &mut 0);
    reached
}

#[derive(PartialEq, Eq, Hash)]
enum Identity {
    /// Its device and its number there.
    #[cfg(unix)]
    Existing(u64, u64),
    Named(PathBuf),
}

fn identity(path: &Path) -> Identity {
    let target = resolved(path);
    #[cfg(unix)]
    if let Ok(file) = path.metadata().or_else(|_| target.metadata()) {
        use std::os::unix::fs::MetadataExt;
        return Identity::Existing(file.dev(), file.ino());
    }
    Identity::Named(target.canonicalize().unwrap_or(target))
}

/// For the command, and no part of the interface. All reads are claimed before any write.
#[doc(hidden)]
#[derive(Default)]
pub struct Claims {
    /// For each file, the figure that claims it.
    read: HashMap<Identity, PathBuf>,
    /// The same, with the name by which it is written.
    written: HashMap<Identity, (PathBuf, PathBuf)>,
}

impl Claims {
    /// `figure` is the file that describes the reader, and empty if there is none.
    pub fn read(&mut self, inputs: &[PathBuf], figure: &Path) {
        self.read
            .extend(inputs.iter().map(|input| (identity(input), figure.into())));
    }

    /// Fails if the file is read, or is written by another figure or in another format.
    pub fn write(&mut self, output: &Path, figure: &Path) -> Result<()> {
        let refused = |cause: String, remedy: &str| {
            Err(Error::setting(cause, remedy).in_file(output.display()))
        };
        let output_identity = identity(output);
        if let Some(reader) = self.read.get(&output_identity) {
            let reader = if reader == figure {
                "the figure".into()
            } else {
                reader.display().to_string()
            };
            return refused(
                format!("this is an input of {reader}, and will not be written over"),
                "choose another name",
            );
        }
        let (writer, name) = self
            .written
            .entry(output_identity)
            .or_insert((figure.into(), output.into()));
        let ending = |path: &Path| path.extension().map(std::ffi::OsStr::to_ascii_lowercase);
        if identity(writer) != identity(figure) {
            return refused(
                format!("{} also stands for this file", writer.display()),
                "rename one of them",
            );
        }
        if ending(name) != ending(output) {
            return refused(
                format!("this is the same file as {}", name.display()),
                "give each format a file of its own",
            );
        }
        Ok(())
    }
}
