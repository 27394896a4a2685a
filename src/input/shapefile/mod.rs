//! Shapefiles (Esri 1998), with the index, the table, the system and the encoding beside them.

mod code_page;
mod dbase;
mod record;

use std::collections::BTreeMap;
use std::fs::File;
use std::io::{BufReader, Read, Seek};
use std::path::Path;

use super::{Crs, Feature, Layer, SHAPEFILE, Shape, decode};
use crate::error::{Error, Result, Warning, WarningKind, Warnings};
use crate::{files, limits};

/// The bytes of a file's header, and those before each record.
const HEADER: u64 = 100;
const RECORD_HEADER: u64 = 8;

/// Gives the file beside the `.shp` that has another ending, if there is one.
pub(super) type Beside<'a> = &'a mut dyn FnMut(&str) -> Result<Option<Vec<u8>>>;

fn damaged(why: impl std::fmt::Display) -> Error {
    Error::input(
        format!("the shapefile is damaged: {why}"),
        "download or export it again",
    )
}

/// `None` unless the file is a shapefile. It is read record by record, since its positions take as
/// much room again.
pub(super) fn read_file(path: &Path, notes: &mut Warnings) -> Option<Result<Layer>> {
    if files::IN_MEMORY {
        let bytes = files::memory::get(path)?;
        return read_opened(path, bytes.len(), std::io::Cursor::new(bytes), notes);
    }
    let size = path.metadata().ok().filter(|file| file.is_file())?.len();
    read_opened(
        path,
        size as usize,
        BufReader::with_capacity(1 << 16, File::open(path).ok()?),
        notes,
    )
}

fn read_opened(
    path: &Path,
    size: usize,
    mut file: impl Read + Seek,
    notes: &mut Warnings,
) -> Option<Result<Layer>> {
    let mut start = [0; 4];
    file.read_exact(&mut start)
        .ok()
        .filter(|()| start == SHAPEFILE)?;
    file.rewind().ok()?;

    let mut linked = Vec::new();
    let mut beside = |ending: &str| {
        let paths = [ending, &ending.to_uppercase()].map(|ending| path.with_extension(ending));
        let found = paths.into_iter().find(|path| files::is_file(path));
        linked.extend(found.clone());
        found
            .map(|path| files::read(&path, &limits::INPUT_BYTES))
            .transpose()
    };
    let layer = limits::INPUT_BYTES
        .check(size)
        .and_then(|()| read(file, &mut beside, notes));
    Some(layer.map(|layer| Layer { linked, ..layer }))
}

pub(super) fn read(
    shapes: impl Read + Seek,
    beside: Beside,
    notes: &mut Warnings,
) -> Result<Layer> {
    let mut records = Records::new(shapes)?;
    let shapes = match beside("shx")?.and_then(|index| records.offsets(&index)) {
        Some(offsets) => records.at_offsets(&offsets)?,
        None => records.by_number()?,
    };
    let feature = |shape| Feature {
        shape,
        ..Feature::default()
    };
    let mut layer = Layer {
        format: "a shapefile",
        features: shapes.into_iter().map(feature).collect(),
        ..Layer::default()
    };

    let mut text = |ending: &str| {
        beside(ending)?
            .map(|bytes| decode::text(bytes, &mut Vec::new()))
            .transpose()
    };
    layer.crs = text("prj")?
        .filter(|wkt| !wkt.trim().is_empty())
        .map_or(Crs::Undeclared, |wkt| Crs::named(&wkt));
    let encoding = text("cpg")?;
    match beside("dbf")? {
        Some(table) => dbase::add(&table, encoding.as_deref(), &mut layer.features, notes)?,
        None => notes.push(
            Warning::new(
                WarningKind::Data,
                "its .dbf file is not beside it, so the features have no names",
            )
            .with_remedy("keep a shapefile's files together"),
        ),
    }
    layer.drop_unlocated(notes);
    Ok(layer)
}

/// A big-endian number of four bytes.
fn number(bytes: &[u8]) -> u64 {
    bytes[..4]
        .iter()
        .fold(0, |sum, &byte| sum << 8 | u64::from(byte))
}

/// An editor writes a changed shape at the end of the file and leaves the old one, so the order of
/// the records is not that of the table's rows.
struct Records<R> {
    file: R,
    at: u64,
    end: u64,
    /// The bytes of all that was read. An index can name one long record very many times.
    taken: usize,
    buffer: Vec<u8>,
}

impl<R: Read + Seek> Records<R> {
    fn new(mut file: R) -> Result<Self> {
        let mut header = [0; HEADER as usize];
        file.read_exact(&mut header)
            .map_err(|_| damaged("its header is cut short"))?;
        Ok(Self {
            file,
            at: HEADER,
            end: 2 * number(&header[24..]),
            taken: 0,
            buffer: Vec::new(),
        })
    }

    /// Where an index has the record of each row, unless it is of another file or cut short.
    fn offsets(&self, index: &[u8]) -> Option<Vec<u64>> {
        let entries = index.get(HEADER as usize..)?.chunks_exact(8);
        let offsets: Vec<u64> = entries.map(|entry| 2 * number(entry)).collect();
        let is_whole = 2 * number(&index[24..]) == index.len() as u64 && !offsets.is_empty();
        let fits = offsets
            .iter()
            .all(|offset| (HEADER..self.end).contains(offset));
        (index.starts_with(&SHAPEFILE) && is_whole && fits).then_some(offsets)
    }

    fn at_offsets(&mut self, offsets: &[u64]) -> Result<Vec<Shape>> {
        limits::FEATURES.check(offsets.len())?;
        let mut shapes = Vec::with_capacity(offsets.len());
        for &offset in offsets {
            self.file
                .seek_relative(offset as i64 - self.at as i64)
                .map_err(damaged)?;
            self.at = offset;
            shapes.push(self.next(shapes.len() + 1)?.1);
        }
        Ok(shapes)
    }

    /// Without an index, the last record of each number counts, if the numbers are those of rows.
    fn by_number(&mut self) -> Result<Vec<Shape>> {
        let mut records = Vec::new();
        while self.at < self.end {
            records.push(self.next(records.len() + 1)?);
            limits::FEATURES.check(records.len())?;
        }
        let mut numbers: Vec<u64> = records.iter().map(|&(number, _)| number).collect();
        numbers.sort_unstable();
        numbers.dedup();
        // Some programs give every record the number 1.
        let count_rows = numbers.iter().copied().eq(1..=numbers.len() as u64) && numbers.len() > 1;
        Ok(if count_rows {
            records
                .into_iter()
                .collect::<BTreeMap<_, _>>()
                .into_values()
                .collect()
        } else {
            records.into_iter().map(|(_, shape)| shape).collect()
        })
    }

    /// The number that the next record has, and its shape. It is the `ordinal` one to be read.
    fn next(&mut self, ordinal: usize) -> Result<(u64, Shape)> {
        let at = self.at;
        let cut = || damaged(format!("it is cut short in record {ordinal}, at byte {at}"));
        let mut header = [0; RECORD_HEADER as usize];
        self.file.read_exact(&mut header).map_err(|_| cut())?;
        if at == HEADER && 2 * number(&header) == HEADER {
            return Err(Error::input(
                "this is the index of a shapefile",
                "give the .shp file beside it",
            ));
        }
        let length = 2 * number(&header[4..]);
        self.buffer.clear();
        let read = self
            .file
            .by_ref()
            .take(length)
            .read_to_end(&mut self.buffer);
        if read.ok() != Some(length as usize) {
            return Err(cut());
        }
        self.at += RECORD_HEADER + length;
        self.taken += self.buffer.len();
        limits::INPUT_BYTES.check(self.taken)?;
        let shape = record::shape(&self.buffer)
            .ok_or_else(|| damaged(format!("record {ordinal}, at byte {at}, is no shape")))?;
        Ok((number(&header), shape))
    }
}
