//! One record of a `.shp` file, as a shape.

use std::io::Cursor;

use shapefile::ReadableShape;

use crate::geometry::Point;
use crate::input::Shape;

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

pub(super) fn shape(record: &[u8]) -> Option<Shape> {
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
        Point(record) => shape.points = flat!([record]),
        PointM(record) => shape.points = flat!([record]),
        PointZ(record) => shape.points = flat!([record]),
        Multipoint(record) => shape.points = flat!(record.points()),
        MultipointM(record) => shape.points = flat!(record.points()),
        MultipointZ(record) => shape.points = flat!(record.points()),
        Polyline(record) => record
            .parts()
            .iter()
            .for_each(|part| shape.add_line(flat!(part))),
        PolylineM(record) => record
            .parts()
            .iter()
            .for_each(|part| shape.add_line(flat!(part))),
        PolylineZ(record) => record
            .parts()
            .iter()
            .for_each(|part| shape.add_line(flat!(part))),
        // Many programs wind their rings the wrong way, so holes are told by where they lie.
        Polygon(record) => shape.add_rings(
            record
                .rings()
                .iter()
                .map(|ring| flat!(ring.points()))
                .collect(),
        ),
        PolygonM(record) => shape.add_rings(
            record
                .rings()
                .iter()
                .map(|ring| flat!(ring.points()))
                .collect(),
        ),
        PolygonZ(record) => shape.add_rings(
            record
                .rings()
                .iter()
                .map(|ring| flat!(ring.points()))
                .collect(),
        ),
        Multipatch(record) => record
            .patches()
            .iter()
            .for_each(|patch| shape.add_area(vec![flat!(patch.points())])),
    }
    // A position that is missing is written as a very low number.
    shape.points.retain(|p| p[0] > shapefile::NO_DATA);
    Some(shape)
}
