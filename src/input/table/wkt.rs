//! Well-known text, as a cell of a table holds it.

use wkt::types::{LineString, Polygon};

use crate::geometry::Point;
use crate::input::{Crs, Shape};
use crate::limits;

const KINDS: [&str; 4] = ["POINT", "LINESTRING", "POLYGON", "GEOMETRYCOLLECTION"];

/// The code that PostGIS writes before the geometry, and the geometry.
fn split(cell: &str) -> (Option<&str>, &str) {
    let prefixed = cell
        .strip_prefix("SRID=")
        .and_then(|rest| rest.split_once(';'));
    prefixed.map_or((None, cell), |(code, text)| (Some(code), text))
}

/// A word such as `MULTIPOINTZ` without its ending, if it names a geometry.
fn kind(word: &str) -> Option<&str> {
    let stem = word.trim_end_matches(['Z', 'M']);
    KINDS
        .contains(&stem.trim_start_matches("MULTI"))
        .then_some(stem)
}

pub(super) fn is_wkt(cell: &str) -> bool {
    let (_, text) = split(cell);
    let word = text.split(['(', ' ']).next().unwrap_or_default();
    kind(&word.to_uppercase()).is_some()
        && (text.contains('(') || text.to_uppercase().ends_with(" EMPTY"))
}

/// Without heights and measures. Many programs write those without saying so, which the parser
/// refuses.
fn in_two_dimensions(text: &str) -> String {
    let mut flat = String::with_capacity(text.len());
    for piece in text.split_inclusive(['(', ')', ',']) {
        let words = piece.trim_end_matches(['(', ')', ',']);
        let kept = words
            .split_whitespace()
            .filter(|word| !matches!(*word, "Z" | "M" | "ZM"));
        for word in kept.take(2) {
            flat.extend([kind(word).unwrap_or(word), " "]);
        }
        flat += &piece[words.len()..];
    }
    flat
}

/// The shape, and its system if it names one.
pub(super) fn read(cell: &str) -> Result<(Shape, Option<Crs>), String> {
    let (code, text) = split(cell);
    let text = text.to_uppercase();
    // The parser recurses.
    if text.matches("COLLECTION").count() > limits::NESTING.most {
        return Err("it has too many collections".into());
    }
    // A fifth number would be a second position without its comma.
    if text
        .split(['(', ')', ','])
        .any(|position| position.split_whitespace().count() > 4)
    {
        return Err("a position has more than four numbers".into());
    }
    let mut shape = Shape::default();
    add(
        &in_two_dimensions(&text).parse::<wkt::Wkt<f64>>()?,
        &mut shape,
    );
    Ok((shape, code.map(Crs::named)))
}

fn position(point: &wkt::types::Point<f64>) -> Option<Point> {
    point.coord().map(|at| [at.x, at.y])
}

fn path(line: &LineString<f64>) -> Vec<Point> {
    line.coords().iter().map(|at| [at.x, at.y]).collect()
}

fn rings(polygon: &Polygon<f64>) -> Vec<Vec<Point>> {
    polygon.rings().iter().map(path).collect()
}

fn add(geometry: &wkt::Wkt<f64>, shape: &mut Shape) {
    use wkt::Wkt;
    match geometry {
        Wkt::Point(point) => shape.points.extend(position(point)),
        Wkt::LineString(line) => shape.add_line(path(line)),
        Wkt::Polygon(polygon) => shape.add_area(rings(polygon)),
        Wkt::MultiPoint(all) => shape
            .points
            .extend(all.points().iter().filter_map(position)),
        Wkt::MultiLineString(all) => {
            for line in all.line_strings().iter() {
                shape.add_line(path(line));
            }
        }
        Wkt::MultiPolygon(all) => {
            for polygon in all.polygons().iter() {
                shape.add_area(rings(polygon));
            }
        }
        Wkt::GeometryCollection(all) => {
            for part in all.geometries().iter() {
                add(part, shape);
            }
        }
    }
}
