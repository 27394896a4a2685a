//! A golden image: pixels, with a layout and a record in text chunks of their PNG.

use std::io::Cursor;
use std::path::Path;

use serde::de::DeserializeOwned;

use super::record::{Record, VERSION};
use crate::error::{Error, Result};
use crate::layout::Layout;
use crate::render::Raster;
use crate::{files, limits};

const LAYOUT_KEYWORD: &str = "outlabel layout";
const RECORD_KEYWORD: &str = "outlabel record";
/// The last version whose images had no record.
const LAST_WITHOUT_RECORD: &str = "0.1.0";

pub(crate) struct Snapshot {
    pub(super) raster: Raster,
    /// An image may be older than these, or an optimiser may have stripped them.
    pub layout: Option<Layout>,
    pub(super) record: Option<Record>,
}

fn damaged(why: impl std::fmt::Display) -> Error {
    Error::input(
        format!("the golden image is damaged: {why}"),
        "restore it from version control, or delete it and accept the figure anew",
    )
}

impl Snapshot {
    /// With the bytes of its file, if there is one.
    pub fn read(path: &Path) -> Result<Option<(Self, Vec<u8>)>> {
        if path.symlink_metadata().is_err() {
            return Ok(None);
        }
        let file = files::read(path, &limits::INPUT_BYTES)?;
        let snapshot = Self::decode(&file).map_err(|error| error.in_file(path.display()))?;
        Ok(Some((snapshot, file)))
    }

    /// Any kind of PNG, so that an optimiser may have been run over it.
    pub(super) fn decode(file: &[u8]) -> Result<Self> {
        if file.starts_with(b"version https://git-lfs") {
            return Err(Error::input(
                "the golden image is only a pointer of Git LFS",
                "fetch the images with `git lfs pull`",
            ));
        }
        let mut decoder = png::Decoder::new(Cursor::new(file));
        decoder.set_transformations(
            png::Transformations::normalize_to_color8() | png::Transformations::ALPHA,
        );
        let mut reader = decoder.read_info().map_err(damaged)?;
        let size = [reader.info().width, reader.info().height];
        limits::PIXELS.check((size[0] as usize).saturating_mul(size[1] as usize))?;

        let mut pixels = vec![0; reader.output_buffer_size().unwrap_or(0)];
        let frame = reader.next_frame(&mut pixels).map_err(damaged)?;
        if frame.color_type == png::ColorType::GrayscaleAlpha {
            pixels = pixels
                .chunks_exact(2)
                .flat_map(|pixel| [pixel[0], pixel[0], pixel[0], pixel[1]])
                .collect();
        }
        // An optimiser may have moved the text chunks behind the pixels.
        reader.finish().map_err(damaged)?;
        Ok(Self {
            raster: Raster { size, pixels },
            layout: carried(reader.info(), LAYOUT_KEYWORD)?,
            record: carried(reader.info(), RECORD_KEYWORD)?,
        })
    }

    pub(super) fn encode(&self, scale: f64) -> Result<Vec<u8>> {
        let mut chunks = Vec::new();
        if let Some(layout) = &self.layout {
            chunks.push((
                LAYOUT_KEYWORD,
                serde_json::to_string(layout).map_err(damaged)?,
            ));
        }
        if let Some(record) = &self.record {
            chunks.push((
                RECORD_KEYWORD,
                serde_json::to_string(record).map_err(damaged)?,
            ));
        }
        self.raster.png(scale, &chunks)
    }

    /// Its size in the px of its layout.
    pub(super) fn size(&self) -> [f64; 2] {
        match &self.layout {
            Some(layout) => layout.size,
            None => self.raster.size.map(f64::from),
        }
    }

    /// What drew it, if that is known and is not this version.
    pub(super) fn other_version(&self) -> Option<String> {
        match (&self.record, &self.layout) {
            (Some(record), _) if record.version == VERSION => None,
            (Some(record), _) => Some(format!("outlabel {}", record.version)),
            (None, Some(_)) => Some(format!("outlabel {LAST_WITHOUT_RECORD}")),
            (None, None) => None,
        }
    }
}

/// The JSON in the text chunk of this `keyword`.
fn carried<T: DeserializeOwned>(info: &png::Info, keyword: &str) -> Result<Option<T>> {
    let Some(chunk) = info.utf8_text.iter().find(|chunk| chunk.keyword == keyword) else {
        return Ok(None);
    };
    let mut chunk = chunk.clone();
    chunk
        .decompress_text_with_limit(limits::UNPACKED_BYTES.most)
        .map_err(damaged)?;
    let text = chunk.get_text().map_err(damaged)?;
    serde_json::from_str(&text).map(Some).map_err(damaged)
}
