//! One area from the pieces that were merged.

use geo::orient::{Direction, Orient};
use geo::{LineString, Polygon};

use crate::geometry::{Point, polygon_area};
use crate::input::Shape;

/// A hole below this share of its area is a gap between pieces that did not quite meet.
const SLIVER: f64 = 1e-4;

/// Removes the borders between the areas of a shape. Where none touch, it stays exactly as it is.
pub(super) fn dissolve(shape: &mut Shape) {
    let line = |ring: &Vec<Point>| LineString::from(ring.clone());
    let polygon = |area: &Vec<Vec<Point>>| {
        Polygon::new(line(&area[0]), area[1..].iter().map(line).collect())
            .orient(Direction::Default)
    };
    let pieces: Vec<Polygon> = shape.areas.iter().map(polygon).collect();
    if pieces.len() < 2 {
        return;
    }
    let union = geo::unary_union(&pieces);
    if union.0.is_empty() || union.0.len() >= pieces.len() {
        return;
    }

    let ring = |line: &LineString| -> Vec<Point> { line.coords().map(|at| [at.x, at.y]).collect() };
    shape.areas.clear();
    for piece in union {
        let outer = vec![ring(piece.exterior())];
        let least = SLIVER * polygon_area(&outer);
        let holes = piece
            .interiors()
            .iter()
            .map(ring)
            .filter(|hole| polygon_area(std::slice::from_ref(hole)) > least);
        shape.add_area(outer.into_iter().chain(holes).collect());
    }
}
