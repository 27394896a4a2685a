//! The built-in base maps: Natural Earth at 1:50 million, which is in the public domain. README.md has its sources.

pub(crate) mod gazetteer;

use std::path::Path;
use std::sync::OnceLock;

use super::{Feature, Reading, Source};
use crate::error::{Result, Warnings};

static COUNTRIES: &[u8] = include_bytes!("countries.topojson.gz");
static LAKES: &[u8] = include_bytes!("lakes.topojson.gz");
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
    // A folder of figures, or an editor, asks again and again.
    static READ: [OnceLock<Result<Vec<Feature>>>; 4] = [const { OnceLock::new() }; 4];
    let features = |slot: usize, bytes: &[u8], table| {
        let parsed = || {
            super::parse(
                bytes.into(),
                &Reading { table, ..reading },
                &mut Warnings::new(),
            )
        };
        READ[slot]
            .get_or_init(|| parsed().map(|layer| layer.features))
            .clone()
    };
    let lakes = features(0, LAKES, None)?;
    Ok(if with_borders {
        [
            features(1, COUNTRIES, Some("countries"))?,
            lakes,
            features(2, DISPUTED, None)?,
        ]
    } else {
        [features(3, COUNTRIES, Some("land"))?, lakes, Vec::new()]
    })
}
