//! The figures of a page of panels, with the page's keys as their defaults.

use std::path::Path;

use toml::{Table, Value};

use super::{Figure, Grid};
use crate::error::{Error, Result, Warnings};
use crate::files;
use crate::input::settings;

/// These keys are the page's alone, and no defaults of its panels.
const OF_THE_PAGE: [&str; 15] = [
    "version",
    "output",
    "outputs",
    "size",
    "title",
    "subtitle",
    "note",
    "alt",
    "keep",
    "grid",
    "panel",
    "tolerance",
    "pixel_budget",
    "pixel-budget",
    "figure",
];
/// Each of these pairs spells one key.
const ALIASES: [[&str; 2]; 2] = [["input", "inputs"], ["hold", "pin"]];

impl Figure {
    /// A page of figures, which may be unrelated. Each gets a letter, and all one size of type.
    ///
    /// The page's style, fonts, language, `auto`, `markup`, `blanks` and `strict` serve the panels
    /// that set none.
    pub fn of_panels(panels: impl IntoIterator<Item = Self>) -> Self {
        Self::default().panels(panels)
    }

    /// Replaces the panels of a page, and keeps its options.
    #[must_use]
    pub fn panels(self, panels: impl IntoIterator<Item = Self>) -> Self {
        Self {
            panels: panels.into_iter().collect(),
            ..self
        }
    }

    /// Reads the panels of the figure file at `path`, whose keys are in `text`.
    pub(super) fn open_panels(&mut self, text: &str, path: &Path) -> Result<()> {
        let grid = Grid::new(self.grid.as_deref(), self.panels.len())?;
        let mut defaults: Table = settings::parse(text)?;
        let Some(Value::Array(tables)) = defaults.remove("panel") else {
            return Ok(());
        };
        defaults.retain(|key, _| !OF_THE_PAGE.contains(&key));
        for ((panel, table), cell) in self.panels.iter_mut().zip(tables).zip(grid.cells) {
            let keys = table.as_table().cloned().unwrap_or_default();
            *panel =
                open_panel(&defaults, keys, path).map_err(|error| error.in_panel(cell.letter))?;
        }
        Ok(())
    }

    /// One of its panels, with what that takes from the page.
    pub(crate) fn as_panel(&self, panel: &Self) -> Self {
        let mut panel = panel.clone();
        if panel.origin.is_none() {
            panel.style = panel.style.or(self.style.clone());
            panel.lang = panel.lang.or(self.lang.clone());
            panel.font.extend(self.font.clone());
            panel.auto |= self.auto;
            panel.markup |= self.markup;
            panel.blanks |= self.blanks;
            panel.strict |= self.strict;
        }
        Self {
            no_system_fonts: self.no_system_fonts || panel.no_system_fonts,
            scale: self.scale,
            dpi: self.dpi,
            is_panel: true,
            ..panel
        }
    }
}

/// A panel's own keys win over those of the file that it names, and those over the `defaults`.
fn open_panel(defaults: &Table, mut keys: Table, page: &Path) -> Result<Figure> {
    let mut warnings = Warnings::new();
    let mut merged = defaults.clone();
    let mut origin = page.to_path_buf();
    if let Some(Value::String(name)) = keys.remove("figure") {
        origin = settings::beside(files::folder_of(page), name.as_ref());
        let text = settings::read(&origin.as_path().into(), &mut warnings)?;
        Figure::parsed(&text).map_err(|error| error.in_file(origin.display()))?;
        let mut stored: Table = settings::parse(&text)?;
        // Its size, type and layout are those of a figure that stands alone.
        stored.retain(|key, _| !["size", "text_size", "text-size", "keep"].contains(&key));
        rebase(
            &mut stored,
            files::folder_of(name.replace('\\', "/").as_ref()),
        );
        overlay(&mut merged, stored);
    }
    overlay(&mut merged, keys);

    let figure = merged
        .try_into()
        .map_err(|error: toml::de::Error| Error::setting(error.message(), "correct the panel"))?;
    let mut figure = Figure::beside(figure, page);
    figure.origin = Some((origin, warnings));
    Ok(figure)
}

fn overlay(below: &mut Table, above: Table) {
    for (key, value) in above {
        let is_same = |other: &str| {
            other.replace('-', "_") == key.replace('-', "_")
                || ALIASES
                    .iter()
                    .any(|pair| pair.contains(&other) && pair.contains(&key.as_str()))
        };
        below.retain(|other, _| !is_same(other));
        below.insert(key, value);
    }
}

/// Makes the paths among some keys lead through a `folder`. The names of built-in things stay.
fn rebase(keys: &mut Table, folder: &Path) {
    for (key, value) in keys.iter_mut() {
        let values = match value {
            Value::Array(values) => values.iter_mut().collect(),
            one => vec![one],
        };
        for value in values {
            match (key.as_str(), value) {
                ("layer", Value::Table(layer)) => rebase(layer, folder),
                ("style" | "base", Value::String(name)) if !name.contains(['.', '/', '\\']) => {}
                (
                    "input" | "inputs" | "layer" | "image" | "join" | "obstacle" | "font" | "style"
                    | "base",
                    Value::String(path),
                ) => {
                    *path = settings::beside(folder, path.as_ref())
                        .to_string_lossy()
                        .into()
                }
                _ => {}
            }
        }
    }
}
