//! Well-known text, as a cell of a table holds it.

use crate::input::{Crs, Shape};
use crate::limits;

/// The shape, and the system that PostGIS writes before it.
pub(super) fn read(cell: &str) -> Result<(Shape, Option<Crs>), String> {
    let prefixed = cell
        .strip_prefix("SRID=")
        .and_then(|rest| rest.split_once(';'));
    let (crs, text) = prefixed.map_or((None, cell), |(code, text)| (Some(Crs::named(code)), text));
    // The parser recurses.
    if text.to_uppercase().matches("COLLECTION").count() > limits::NESTING.most {
        return Err("it has too many collections".into());
    }
    let mut shape = Shape::default();
    add(&text.parse::<wkt::Wkt<f64>>()?, &mut shape);
    Ok((shape, crs))
}

fn add(geometry: &wkt::Wkt<f64>, shape: &mut Shape) {
    use wkt::Wkt::*;
    let point = |own: &wkt::types::Point<f64>| own.coord().map(|at| [at.x, at.y]);
    let line = |own: &wkt::types::LineString<f64>| {
        own.coords()
            .iter()
            .map(|at| [at.x, at.y])
            .collect::<Vec<_>>()
    };
    let area = |own: &wkt::types::Polygon<f64>| own.rings().iter().map(line).collect();
    match geometry {
        Point(own) => shape.points.extend(point(own)),
        LineString(own) => shape.add_line(line(own)),
        Polygon(own) => shape.add_area(area(own)),
        MultiPoint(all) => shape.points.extend(all.points().iter().filter_map(point)),
        MultiLineString(all) => all
            .line_strings()
            .iter()
            .for_each(|own| shape.add_line(line(own))),
        MultiPolygon(all) => all
            .polygons()
            .iter()
            .for_each(|own| shape.add_area(area(own))),
        GeometryCollection(all) => all.geometries().iter().for_each(|own| add(own, shape)),
    }
}
