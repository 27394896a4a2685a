//! Shapefiles (Esri 1998), with the table, the system and the encoding that lie beside them.

mod dbase;

use std::fs::File;
use std::io::{BufReader, Cursor, Read};
use std::path::Path;

use shapefile::ReadableShape;

use super::{Crs, Feature, Layer, SHAPEFILE, Shape, decode};
use crate::error::{Error, Result, Warnings};
use crate::geometry::Point;
use crate::{files, limits};

/// Gives the file beside the `.shp` that has another ending, if there is one.
pub(super) type Beside<'a> = &'a mut dyn FnMut(&str) -> Result<Option<Vec<u8>>>;

fn damaged(why: impl std::fmt::Display) -> Error {
    Error::input(
        format!("the shapefile is damaged: {why}"),
        "download or export it again",
    )
}

/// `None` unless the file is a shapefile. It is read record by record, since its positions take as much room again.
pub(super) fn read_file(path: &Path, notes: &mut Warnings) -> Option<Result<Layer>> {
    let size = path.metadata().ok().filter(|own| own.is_file())?.len();
    let (mut file, mut start) = (
        BufReader::with_capacity(1 << 16, File::open(path).ok()?),
        [0; 4],
    );
    file.read_exact(&mut start)
        .ok()
        .filter(|()| start == SHAPEFILE)?;
    let mut linked = Vec::new();
    let mut beside = |ending: &str| {
        let found = [ending, &ending.to_uppercase()]
            .map(|own| path.with_extension(own))
            .into_iter()
            .find(|own| own.is_file());
        linked.extend(found.clone());
        found
            .map(|own| files::read(&own, &limits::INPUT_BYTES))
            .transpose()
    };
    let layer = limits::INPUT_BYTES
        .check(size as usize)
        .and_then(|()| read(start.chain(file), &mut beside, notes));
    Some(layer.map(|layer| Layer { linked, ..layer }))
}

pub(super) fn read(mut shapes: impl Read, beside: Beside, notes: &mut Warnings) -> Result<Layer> {
    let mut header = [0; 100];
    shapes
        .read_exact(&mut header)
        .map_err(|_| damaged("its header is cut short"))?;
    let words = |bytes: &[u8]| {
        2 * bytes[..4]
            .iter()
            .fold(0, |sum, &byte| sum << 8 | u64::from(byte))
    };
    let (mut layer, mut record, mut at) = (
        Layer {
            format: "a shapefile",
            ..Layer::default()
        },
        Vec::new(),
        100,
    );
    while at < words(&header[24..]) {
        let (number, mut head) = (layer.features.len() + 1, [0; 8]);
        let cut = || damaged(format!("it is cut short in record {number}, at byte {at}"));
        shapes.read_exact(&mut head).map_err(|_| cut())?;
        if number == 1 && head[..4] == [0, 0, 0, 50] {
            return Err(Error::input(
                "this is the index of a shapefile",
                "give the .shp file beside it",
            ));
        }
        record.clear();
        let length = words(&head[4..]);
        shapes
            .by_ref()
            .take(length)
            .read_to_end(&mut record)
            .ok()
            .filter(|&read| read as u64 == length)
            .ok_or_else(cut)?;
        let shape = shape(&record)
            .ok_or_else(|| damaged(format!("record {number}, at byte {at}, is no shape")))?;
        limits::FEATURES.check(number)?;
        layer.features.push(Feature {
            shape,
            ..Feature::default()
        });
        at += 8 + length;
    }
    let mut text = |ending: &str| {
        beside(ending)?
            .map(|bytes| decode::text(bytes, &mut Vec::new()))
            .transpose()
    };
    layer.crs = text("prj")?
        .filter(|own| !own.trim().is_empty())
        .map_or(Crs::Undeclared, |own| Crs::named(&own));
    let encoding = text("cpg")?;
    match beside("dbf")? {
        Some(table) => dbase::add(&table, encoding.as_deref(), &mut layer.features, notes)?,
        None => notes.push(
            "its .dbf file is not beside it, so the features have no names; keep a shapefile's files together".into(),
        ),
    }
    layer.drop_unlocated(notes);
    Ok(layer)
}

/// Whether a record holds as many parts and positions as it says. The parser takes its word, and reserves room for them.
fn is_sound(record: &[u8]) -> Option<()> {
    let number =
        |at: usize| Some(u32::from_le_bytes(record.get(at..at + 4)?.try_into().ok()?) as usize);
    let (parts, positions) = match number(0)? {
        3 | 5 | 13 | 15 | 23 | 25 | 31 => (number(36)?, number(40)?),
        8 | 18 | 28 => (0, number(36)?),
        _ => (0, 0),
    };
    let starts = (0..parts)
        .map(|part| number(44 + 4 * part))
        .chain([Some(positions)])
        .collect::<Option<Vec<_>>>()?;
    (positions <= record.len() / 16 && starts.is_sorted()).then_some(())
}

fn shape(record: &[u8]) -> Option<Shape> {
    use shapefile::Shape::*;
    is_sound(record)?;
    macro_rules! flat {
        ($points:expr) => {
            $points
                .iter()
                .map(|p| [p.x, p.y])
                .collect::<Vec<self::Point>>()
        };
    }
    let mut shape = Shape::default();
    match shapefile::Shape::read_from(&mut Cursor::new(record), record.len().try_into().ok()?)
        .ok()?
    {
        NullShape => {}
        Point(own) => shape.points = flat!([own]),
        PointM(own) => shape.points = flat!([own]),
        PointZ(own) => shape.points = flat!([own]),
        Multipoint(own) => shape.points = flat!(own.points()),
        MultipointM(own) => shape.points = flat!(own.points()),
        MultipointZ(own) => shape.points = flat!(own.points()),
        Polyline(own) => own
            .parts()
            .iter()
            .for_each(|part| shape.add_line(flat!(part))),
        PolylineM(own) => own
            .parts()
            .iter()
            .for_each(|part| shape.add_line(flat!(part))),
        PolylineZ(own) => own
            .parts()
            .iter()
            .for_each(|part| shape.add_line(flat!(part))),
        // Many programs wind their rings the wrong way, so holes are told by where they lie.
        Polygon(own) => shape.add_rings(
            own.rings()
                .iter()
                .map(|ring| flat!(ring.points()))
                .collect(),
        ),
        PolygonM(own) => shape.add_rings(
            own.rings()
                .iter()
                .map(|ring| flat!(ring.points()))
                .collect(),
        ),
        PolygonZ(own) => shape.add_rings(
            own.rings()
                .iter()
                .map(|ring| flat!(ring.points()))
                .collect(),
        ),
        Multipatch(own) => own
            .patches()
            .iter()
            .for_each(|patch| shape.add_area(vec![flat!(patch.points())])),
    }
    // A position that is missing is written as a very low number.
    shape.points.retain(|p| p[0] > shapefile::NO_DATA);
    Some(shape)
}
