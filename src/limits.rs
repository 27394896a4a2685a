//! The stated limits. docs/limits.md lists them for users.

use crate::error::{Error, ErrorKind, Result};

pub(crate) struct Limit {
    pub most: usize,
    what: &'static str,
    remedy: &'static str,
}

const fn limit(most: usize, what: &'static str, remedy: &'static str) -> Limit {
    Limit { most, what, remedy }
}

pub(crate) const INPUT_BYTES: Limit =
    limit(512 << 20, "bytes of input", "simplify or split the file");
pub(crate) const SETTINGS_BYTES: Limit = limit(
    4 << 20,
    "bytes of settings",
    "check that this is the right file",
);
pub(crate) const POSITIONS: Limit = limit(20_000_000, "positions", "simplify or split the file");
#[cfg(any(feature = "shapefile", feature = "geopackage"))]
pub(crate) const FEATURES: Limit = limit(2_000_000, "features in one table", "export a part of it");
#[cfg(any(feature = "shapefile", feature = "geopackage"))]
pub(crate) const CELLS: Limit = limit(
    12_000_000,
    "values in one table",
    "export fewer rows or columns",
);
pub(crate) const NESTING: Limit = limit(128, "levels of nesting", "flatten the file's groups");
pub(crate) const EXPANDED_MARKUP: Limit = limit(
    128 << 20,
    "bytes of XML once its entities, <use> elements and markers are expanded",
    "repeat fewer or simpler shapes",
);
pub(crate) const FILTER_WORK: Limit = limit(
    200,
    "passes of filters over the whole drawing",
    "remove or rasterize its filters, or make their regions smaller",
);
pub(crate) const UNPACKED_BYTES: Limit = limit(
    512 << 20,
    "bytes unpacked from one archive",
    "unpack it, and give one file",
);
pub(crate) const ARCHIVE_ENTRIES: Limit = limit(
    200_000,
    "files in one archive",
    "unpack it, and give one file",
);
pub(crate) const PIXEL_RUNS: Limit = limit(
    6_000_000,
    "runs of equal pixels in a mask",
    "remove its specks, or make it smaller",
);
pub(crate) const PICTURES: Limit = limit(64, "pictures", "make several figures");
pub(crate) const LABELS: Limit = limit(
    200_000,
    "labels",
    "choose some with --where, --bbox or --top",
);
pub(crate) const LEADERS: Limit = limit(
    2000,
    "leaders out of one picture",
    "use --placement near, or give each label one leader with --merge",
);
pub(crate) const LABEL_CHARACTERS: Limit = limit(
    2000,
    "characters in one text",
    "pick a shorter text with --label",
);
pub(crate) const CANVAS_SIDE: Limit = limit(
    30_000,
    "px along the canvas",
    "give a smaller --size or less text",
);
pub(crate) const PIXELS: Limit = limit(
    150_000_000,
    "pixels in one image",
    "use a smaller image, --size or --scale",
);
pub(crate) const DECODED_BYTES: Limit = limit(
    640 << 20,
    "bytes in a decoded image",
    "use a smaller image, or one of 8 bits",
);

/// Without a size, a figure grows to hold this many labels at its sides.
pub(crate) const LABELS_GROWN_FOR: usize = 400;
/// With a size, no more labels than this go to the sides.
pub(crate) const LABELS_AT_THE_SIDES: usize = 1000;

impl Limit {
    pub fn check(&self, count: usize) -> Result<()> {
        if count <= self.most {
            return Ok(());
        }
        Err(Error::new(
            ErrorKind::Limit,
            format!("past the limit of {} {}", self.most, self.what),
            self.remedy,
        ))
    }
}
