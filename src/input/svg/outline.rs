//! Curved paths as lines.

use usvg::tiny_skia_path::{self, PathSegment};

use crate::geometry::{Point, add_curve};

/// The subpaths, each with whether it is closed.
pub(super) fn subpaths(outline: &tiny_skia_path::Path) -> Vec<(Vec<Point>, bool)> {
    let at = |p: tiny_skia_path::Point| [f64::from(p.x), f64::from(p.y)];
    let mut subpaths: Vec<(Vec<Point>, bool)> = Vec::new();
    for segment in outline.segments() {
        match (segment, subpaths.last_mut()) {
            (PathSegment::MoveTo(p), _) => subpaths.push((vec![at(p)], false)),
            (PathSegment::LineTo(p), Some((line, _))) => line.push(at(p)),
            (PathSegment::QuadTo(c, p), Some((line, _))) => add_curve(line, [at(c), at(p)]),
            (PathSegment::CubicTo(c, d, p), Some((line, _))) => {
                add_curve(line, [at(c), at(d), at(p)])
            }
            (PathSegment::Close, Some((_, closed))) => *closed = true,
            (_, None) => {}
        }
    }
    subpaths
}
