//! Makes a figure file keep a layout, which is stored beside it.

use std::path::PathBuf;

use super::document::{Document, Key};
use super::history;
use crate::error::{Error, Result};
use crate::figure::Figure;
use crate::golden::{Case, Golden, Snapshot};
use crate::input::settings;

impl Golden {
    /// For the command, and no part of the interface: has a figure keep the layout of its golden
    /// image. Gives the path at which that is stored.
    #[doc(hidden)]
    pub fn pin(&self, case: &Case) -> Result<PathBuf> {
        Figure::open(&case.file)?;
        let image = self.image(&case.name);
        let Some((snapshot, _)) = Snapshot::read(&image)? else {
            let remedy = "accept the figure first, with `outlabel check --update`";
            return Err(
                Error::input("there is no such golden image", remedy).in_file(image.display())
            );
        };
        let Some(layout) = snapshot.layout else {
            let remedy = "write the figure's layout with the version that drew it, by a .json \
                          among its outputs, and name a copy of that in `keep`";
            return Err(
                Error::input("the golden image carries no layout", remedy).in_file(image.display())
            );
        };

        let text = settings::read(&case.file.as_path().into(), &mut Vec::new())?;
        let mut document = Document::parse(&text)?;
        let json = serde_json::to_string(&layout).unwrap_or_default() + "\n";
        let (path, name) = super::store(&case.file, "kept.json", json.as_bytes())?;
        let key = Key::of_figure("keep");
        let value = super::document::in_toml(&name.into());
        if document.get(&key) != value {
            document.set(&key, value.as_deref())?;
            history::replace(&case.file, &text, &document.text())?;
        }
        Ok(path)
    }
}
