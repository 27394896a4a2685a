//! Figure files: a figure in TOML.

use std::path::{Path, PathBuf};

use super::Figure;
use crate::error::{Error, Warnings};
use crate::input::{Source, settings, world};
use crate::{files, style};

const FORMAT_VERSION: u32 = 1;

impl Figure {
    /// Reads a figure file. Its paths are relative to it, and its output defaults to an SVG of the same name.
    pub fn open(path: impl AsRef<Path>) -> Result<Self, Error> {
        let path = path.as_ref();
        let mut warnings = Warnings::new();
        let text = settings::read(&path.into(), &mut warnings)?;
        Self::of_text(&text, path, warnings)
    }

    /// `text` is what the file at `path` holds.
    pub(crate) fn of_text(text: &str, path: &Path, warnings: Warnings) -> Result<Self, Error> {
        let blamed = |error: Error| error.in_file(path.display());
        let mut figure = Self::parsed(text).map_err(blamed)?.beside(path);
        if !figure.panels.is_empty() {
            figure.open_panels(text, path).map_err(blamed)?;
        }
        figure.origin = Some((path.into(), warnings));
        Ok(figure)
    }

    pub(super) fn parsed(text: &str) -> Result<Self, Error> {
        settings::require_version(text, FORMAT_VERSION)?;
        settings::parse(text)
    }

    /// With its paths taken as relative to the figure file at `path`.
    pub(super) fn beside(self, path: &Path) -> Self {
        let mut figure = self;
        let folder = files::folder_of(path);
        let lists = [
            &mut figure.input,
            &mut figure.obstacle,
            &mut figure.image,
            &mut figure.font,
            &mut figure.join,
        ];
        // A file beside this one wins over a built-in base of its name.
        for base in figure
            .base
            .iter_mut()
            .filter(|base| world::kind(base, folder).is_none())
        {
            base.rebase(folder);
        }
        let layers = figure
            .layers
            .iter_mut()
            .flat_map(|layer| layer.join.iter_mut().chain([&mut layer.input]));
        let style = figure
            .style
            .iter_mut()
            .filter(|style| !style::is_built_in(style));
        for source in lists
            .into_iter()
            .flatten()
            .chain(layers)
            .chain(style)
            .chain(&mut figure.keep)
        {
            source.rebase(folder);
        }
        for output in figure.output.iter_mut() {
            *output = settings::beside(folder, output);
        }
        if figure.output.is_empty() {
            figure.output.push(path.with_extension("svg"));
        }
        figure
    }

    /// The figure file that it came from.
    pub(crate) fn file(&self) -> Option<&Path> {
        self.origin.as_ref().map(|(path, _)| path.as_path())
    }

    /// The JSON Schema of figure files.
    pub fn schema() -> String {
        format!("{:#}\n", schemars::schema_for!(Self).as_value())
    }

    /// The figure's file, and every file that it names as an input or as its style.
    ///
    /// Those may name further files, such as a style's fonts. [`crate::Drawing::inputs`] has them all.
    pub fn files(&self) -> Vec<PathBuf> {
        let mut sources: Vec<&Source> = Vec::new();
        sources.extend(&self.input);
        let is_a_file = |base: &&Source| world::kind(base, Path::new("")).is_none();
        sources.extend(self.base.iter().filter(is_a_file));
        for list in [&self.obstacle, &self.image, &self.font, &self.join] {
            sources.extend(list);
        }
        for layer in &self.layers {
            sources.extend(layer.join.iter().chain([&layer.input]));
        }
        sources.extend(&self.keep);
        sources.extend(self.style.iter().filter(|style| !style::is_built_in(style)));

        let named = sources.into_iter().filter_map(Source::file_behind);
        let mut files: Vec<PathBuf> = named.chain(self.file()).map(Into::into).collect();
        files.extend(self.panels.iter().flat_map(Self::files));
        files
    }
}
