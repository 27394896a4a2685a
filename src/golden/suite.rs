//! The figure files of a run, and the golden images that have none.

use std::collections::HashSet;
use std::path::{Path, PathBuf};

use super::{Golden, Snapshot};
use crate::error::{Error, ErrorKind, Result, suggestion};
use crate::files;
use crate::input::settings;

/// A TOML file with one of these keys is a figure, and no style or other settings.
const FIGURE_KEYS: [&str; 4] = ["input", "inputs", "layer", "panel"];

/// For the command, and no part of the interface: a figure file, and the name of its golden image.
#[derive(Clone, Debug)]
pub struct Case {
    /// Its path below the folder that was given, without the ending.
    pub name: String,
    /// The figure file.
    pub file: PathBuf,
}

/// For the command, and no part of the interface: an image for which no figure was found.
#[derive(Debug)]
pub struct Orphan {
    /// The image.
    pub path: PathBuf,
    /// It carries a layout, and so is no other picture that only lies in the folder.
    pub is_golden: bool,
}

fn no_folder(path: &Path, remedy: &str) -> Error {
    Error::new(ErrorKind::Io, "there is no such folder", remedy).in_file(path.display())
}

fn without_ending<'a>(name: &'a str, ending: &str) -> Option<&'a str> {
    let (stem, last) = name.rsplit_once('.')?;
    last.eq_ignore_ascii_case(ending).then_some(stem)
}

impl Case {
    /// Those of the `cases` that have one of the `names`, or lie in a folder of that name.
    pub fn chosen(mut cases: Vec<Self>, names: &[String]) -> Result<Vec<Self>> {
        let names: Vec<String> = names.iter().map(|name| name.replace('\\', "/")).collect();
        let mut is_chosen = vec![names.is_empty(); cases.len()];
        for name in &names {
            let stem = without_ending(name, "toml").or(without_ending(name, "png"));
            let stem = stem.unwrap_or(name).trim_end_matches('/');
            let exactly = |case: &Self| case.name == stem || case.file == Path::new(name);
            let loosely = |case: &Self| {
                case.name.starts_with(&format!("{stem}/"))
                    || case.name.ends_with(&format!("/{stem}"))
            };

            // A figure's whole name means that figure alone.
            let is_exact = cases.iter().any(exactly);
            if !is_exact && !cases.iter().any(loosely) {
                let known = cases.iter().map(|case| case.name.as_str());
                return Err(Error::setting(
                    format!("no figure is named `{name}`"),
                    suggestion(stem, known),
                ));
            }
            for (case, is_chosen) in cases.iter().zip(&mut is_chosen) {
                *is_chosen |= if is_exact {
                    exactly(case)
                } else {
                    loosely(case)
                };
            }
        }
        let mut is_chosen = is_chosen.into_iter();
        cases.retain(|_| is_chosen.next() == Some(true));
        Ok(cases)
    }
}

impl Golden {
    /// For the command, and no part of the interface: the figure files among and below some `paths`.
    #[doc(hidden)]
    pub fn cases(&self, paths: &[PathBuf]) -> Result<Vec<Case>> {
        let mut cases = Vec::new();
        for path in paths {
            if path.is_dir() {
                cases.extend(self.cases_below(path)?);
            } else if !path.exists() && path.extension().is_none() {
                return Err(no_folder(
                    path,
                    "give figure files, or a folder that holds some",
                ));
            } else {
                cases.push(Case {
                    name: path
                        .file_stem()
                        .unwrap_or_default()
                        .to_string_lossy()
                        .into(),
                    file: path.clone(),
                });
            }
        }
        if !self.folder.is_dir() && (!self.update || self.folder.exists()) {
            let remedy = "correct the path, or make the golden images with --update";
            return Err(no_folder(&self.folder, remedy));
        }
        Ok(cases)
    }

    fn cases_below(&self, folder: &Path) -> Result<Vec<Case>> {
        let mut cases = Vec::new();
        for (file, relative) in files::below(folder)? {
            let Some(name) = without_ending(&relative, "toml") else {
                continue;
            };
            // A figure that is broken must fail, and not be passed over.
            let text = settings::read(&file.as_path().into(), &mut Vec::new());
            let keys = text.and_then(|text| settings::parse::<toml::Table>(&text));
            let is_figure = keys.map_or(true, |keys| {
                FIGURE_KEYS.iter().any(|&key| keys.contains_key(key))
            });
            if is_figure || self.image(name).exists() {
                let name = name.into();
                cases.push(Case { name, file });
            }
        }
        if cases.is_empty() {
            let remedy =
                "a figure file ends in .toml, and has a line like input = \"places.geojson\"";
            return Err(
                Error::input("the folder holds no figure file", remedy).in_file(folder.display())
            );
        }
        Ok(cases)
    }

    /// For the command, and no part of the interface: fails if a case's golden image is damaged.
    #[doc(hidden)]
    pub fn require_sound(&self, case: &Case) -> Result<()> {
        Snapshot::read(&self.image(&case.name)).map(|_| ())
    }

    /// For the command, and no part of the interface: the images that belong to none of the `cases`,
    /// nor to a figure file elsewhere or to a test in Rust or Python.
    #[doc(hidden)]
    pub fn orphans(&self, cases: &[Case]) -> Result<Vec<Orphan>> {
        let mut orphans = Vec::new();
        if !self.folder.is_dir() {
            return Ok(orphans);
        }
        let images: HashSet<PathBuf> = cases
            .iter()
            .map(|case| files::resolved(&self.image(&case.name)))
            .collect();
        let figures: HashSet<PathBuf> = cases
            .iter()
            .map(|case| files::resolved(&case.file))
            .collect();
        let failures =
            [&self.failures, &self.folder.join("failures")].map(|folder| files::resolved(folder));
        for (path, relative) in files::below(&self.folder)? {
            let target = files::resolved(&path);
            let is_evidence = failures.iter().any(|folder| target.starts_with(folder));
            if without_ending(&relative, "png").is_none() || is_evidence || images.contains(&target)
            {
                continue;
            }
            let snapshot = Snapshot::read(&path)
                .ok()
                .flatten()
                .map(|(snapshot, _)| snapshot);
            let record = snapshot
                .as_ref()
                .and_then(|snapshot| snapshot.record.as_ref());
            let has_other_owner = record.is_some_and(|record| {
                record.figure.as_ref().is_none_or(|way| {
                    let figure = files::resolved(&files::folder_of(&path).join(way));
                    figure.exists() && !figures.contains(&figure)
                })
            });
            if !has_other_owner {
                let is_golden = snapshot.is_some_and(|snapshot| snapshot.layout.is_some());
                orphans.push(Orphan { path, is_golden });
            }
        }
        Ok(orphans)
    }
}
