//! Zip archives, unpacked within a limit.

use std::io::{Cursor, Read};

use zip::ZipArchive;

use super::{Layer, Reading, decode, foreign, imagej, kml};
use crate::error::{Error, Result, Warnings, listed};
use crate::limits;

/// The endings of the files that are looked for, the likeliest to be meant first.
const DATA: [&[&str]; 3] = [
    &[".shp", ".gpkg", ".kml", ".gpx", ".geojson", ".topojson"],
    &["stops.txt"],
    &[".json", ".csv", ".tsv"],
];

pub(super) struct Archive {
    zip: ZipArchive<Cursor<Vec<u8>>>,
    /// The files, each with its index. Those that macOS adds are left out.
    names: Vec<(usize, String)>,
    unpacked: usize,
}

fn damaged(why: impl std::fmt::Display) -> Error {
    Error::input(
        format!("the zip archive is unreadable: {why}"),
        "download or pack it again, without a password",
    )
}

impl Archive {
    pub fn new(bytes: Vec<u8>) -> Result<Self> {
        let zip = ZipArchive::new(Cursor::new(bytes)).map_err(damaged)?;
        limits::ARCHIVE_ENTRIES.check(zip.len())?;
        limits::UNPACKED_BYTES.check(
            zip.decompressed_size()
                .unwrap_or(0)
                .try_into()
                .unwrap_or(usize::MAX),
        )?;
        let names = (0..zip.len())
            .filter_map(|index| Some((index, zip.name_for_index(index)?.ok()?.replace('\\', "/"))));
        let is_file = |name: &str| {
            !name.ends_with('/')
                && !name
                    .split('/')
                    .any(|part| part == "__MACOSX" || part.starts_with("._"))
        };
        Ok(Self {
            names: names.filter(|(_, name)| is_file(name)).collect(),
            zip,
            unpacked: 0,
        })
    }

    /// The files with one of these endings, in any case.
    pub fn ending_in(&self, endings: &[&str]) -> Vec<(usize, String)> {
        let matches = |name: &str| {
            endings
                .iter()
                .any(|ending| name.to_lowercase().ends_with(ending))
        };
        self.names
            .iter()
            .filter(|(_, name)| matches(name))
            .cloned()
            .collect()
    }

    /// The file of this path in any case, if there is one.
    fn unpack_named(&mut self, path: &str) -> Result<Option<Vec<u8>>> {
        let wanted = path.to_lowercase();
        let found = self
            .names
            .iter()
            .find(|(_, name)| name.to_lowercase() == wanted);
        let index = found.map(|&(index, _)| index);
        index.map(|index| self.unpack(index)).transpose()
    }

    /// Its reader has no limits of its own, so all that it may read is unpacked once before.
    #[cfg(feature = "xlsx")]
    pub fn workbook(mut self) -> Result<super::table::workbook::Workbook> {
        if self.ending_in(&["workbook.xml"]).is_empty() {
            return Err(foreign::spreadsheet());
        }
        (0..self.zip.len()).try_for_each(|index| self.unpack(index).map(drop))?;
        super::table::workbook::Workbook::new(self.zip.into_inner().into_inner())
    }

    /// The sizes that an archive states may be false, so the bytes are counted as they come.
    pub fn unpack(&mut self, index: usize) -> Result<Vec<u8>> {
        let mut bytes = Vec::new();
        let left = limits::UNPACKED_BYTES.most - self.unpacked;
        self.zip
            .by_index(index)
            .map_err(damaged)?
            .take(left as u64 + 1)
            .read_to_end(&mut bytes)
            .map_err(damaged)?;
        limits::UNPACKED_BYTES.check(self.unpacked + bytes.len())?;
        self.unpacked += bytes.len();
        Ok(bytes)
    }
}

pub(super) fn read(bytes: Vec<u8>, reading: &Reading, notes: &mut Warnings) -> Result<Layer> {
    let mut archive = Archive::new(bytes)?;
    let rois = archive.ending_in(&[".roi"]);
    if !rois.is_empty() {
        let files: Result<Vec<_>> = rois
            .into_iter()
            .map(|(index, name)| Ok((name, archive.unpack(index)?)))
            .collect();
        return imagej::read(files?, notes);
    }
    if !archive
        .ending_in(&["workbook.xml", "workbook.bin", "content.xml"])
        .is_empty()
    {
        #[cfg(feature = "xlsx")]
        return archive.workbook()?.read(reading, notes);
        #[cfg(not(feature = "xlsx"))]
        return Err(foreign::spreadsheet());
    }
    let Some(files) = DATA
        .iter()
        .map(|endings| archive.ending_in(endings))
        .find(|files| !files.is_empty())
    else {
        let held = listed(archive.names.iter().map(|(_, name)| name), 6);
        return Err(Error::input(
            format!("this zip archive holds nothing to draw: {held}"),
            "unpack it, and give one file",
        ));
    };
    let stem = |name: &str| {
        name.rsplit_once('.')
            .map_or(name, |(stem, _)| stem)
            .to_string()
    };
    let mut names: Vec<String> = files
        .iter()
        .map(|(_, name)| stem(name.rsplit('/').next().unwrap_or(name)))
        .collect();
    if names.iter().collect::<std::collections::HashSet<_>>().len() < names.len() {
        names = files.iter().map(|(_, name)| name.clone()).collect();
    }
    // A KMZ is its doc.kml, with the files that this links.
    let names_a_file = |asked: &str| names.iter().any(|name| name.eq_ignore_ascii_case(asked));
    if files.iter().any(|(_, name)| name == "doc.kml") && !reading.table.is_some_and(names_a_file) {
        let mut linked = |path: &str| {
            let bytes = archive.unpack_named(path)?;
            bytes
                .map(|bytes| decode::text(bytes, &mut Warnings::new()))
                .transpose()
        };
        let root = linked("doc.kml")?.unwrap_or_default();
        if files.len() > 1 && root.contains("NetworkLink") {
            let layer = kml::read(&root, &mut linked, reading, notes);
            return layer.map_err(|error| error.within("doc.kml"));
        }
    }

    // With one file, --table may name a table within it.
    let picks_a_file = files.len() > 1
        || reading
            .table
            .is_some_and(|asked| asked.eq_ignore_ascii_case(&names[0]));
    let (index, name) = &files[if picks_a_file {
        reading.choose("file", &names, 0, notes)?
    } else {
        0
    }];
    let bytes = archive.unpack(*index)?;
    let inner = Reading {
        table: reading.table.filter(|_| !picks_a_file),
        folder: None,
        ..*reading
    };
    let layer = match &bytes[..] {
        #[cfg(feature = "shapefile")]
        _ if bytes.starts_with(&super::SHAPEFILE) => {
            let mut beside =
                |ending: &str| archive.unpack_named(&format!("{}.{ending}", stem(name)));
            super::shapefile::read(Cursor::new(bytes), &mut beside, notes)
        }
        [b'P', b'K', 3, 4, ..] | [0x1f, 0x8b, ..] => Err(Error::input(
            "it is an archive too",
            "unpack it, and give one file",
        )),
        _ => super::parse(bytes, &inner, notes),
    };
    let layer = layer.map_err(|error| error.within(name))?;
    Ok(Layer {
        tables: if picks_a_file { names } else { layer.tables },
        ..layer
    })
}

/// What a gzip file holds, and any other file as it is.
pub(super) fn gunzip(mut bytes: Vec<u8>) -> Result<Vec<u8>> {
    // A server may pack a packed file once more. Beyond that, a file could unpack to itself.
    for _ in 0..2 {
        if !bytes.starts_with(&[0x1f, 0x8b]) {
            return Ok(bytes);
        }
        let mut unpacked = Vec::new();
        let most = limits::UNPACKED_BYTES.most as u64;
        let read = flate2::read::MultiGzDecoder::new(&bytes[..])
            .take(most + 1)
            .read_to_end(&mut unpacked);
        read.map_err(|error| {
            Error::input(
                format!("the gzip file is unreadable: {error}"),
                "download or pack it again",
            )
        })?;
        limits::UNPACKED_BYTES.check(unpacked.len())?;
        bytes = unpacked;
    }
    match bytes.starts_with(&[0x1f, 0x8b]) {
        true => Err(Error::input(
            "the file is packed with gzip over and over",
            "unpack it first: gunzip FILE",
        )),
        false => Ok(bytes),
    }
}
