//! The built-in base maps: Natural Earth at 1:50 million, which is in the public domain. README.md has its sources.

pub(crate) mod gazetteer;
mod outlines;

use std::path::Path;

use super::{Feature, Reading, Source};
use crate::error::{Result, Warnings};

/// Its objects are the countries and the land.
static COUNTRIES: &[u8] = include_bytes!("countries.bin");
static LAKES: &[u8] = include_bytes!("lakes.bin");
static DISPUTED: &[u8] = include_bytes!("disputed.geojson");

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Kind {
    Land,
    Countries,
    None,
}

/// The built-in base that a source names, unless `folder` has a file of that name.
pub(crate) fn kind(source: &Source, folder: &Path) -> Option<Kind> {
    let path = source
        .file()
        .filter(|path| !crate::files::is_file(&folder.join(path)))?;
    let names = [
        ("land", Kind::Land),
        ("countries", Kind::Countries),
        ("none", Kind::None),
    ];
    names
        .into_iter()
        .find(|(name, _)| {
            path.to_str()
                .is_some_and(|text| text.eq_ignore_ascii_case(name))
        })
        .map(|(_, kind)| kind)
}

/// The land or the countries; the lakes; and those of the countries' edges that are disputed, as lines.
pub(crate) fn read(with_borders: bool, reading: Reading) -> Result<[Vec<Feature>; 3]> {
    let lakes = outlines::read(LAKES, 0);
    if !with_borders {
        return Ok([outlines::read(COUNTRIES, 1), lakes, Vec::new()]);
    }
    let disputed = super::parse(DISPUTED.into(), &reading, &mut Warnings::new())?;
    Ok([outlines::read(COUNTRIES, 0), lakes, disputed.features])
}
