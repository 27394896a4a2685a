//! Cutting shapes to a rectangle, and thinning them to what can be seen.

use geo::Simplify;

use crate::geometry::{Point, Rect, edges, lerp, pieces, polygon_area};
use crate::input::Shape;

/// Douglas and Peucker's method is quadratic at worst, so it is given this many positions at a time.
const STRETCH: usize = 1024;

pub(super) fn shape(shape: Shape, window: Rect) -> Shape {
    if window.encloses(shape.bounds()) {
        return shape;
    }
    let mut clipped = Shape { points: shape.points, lines: lines(&shape.lines, window), areas: Vec::new() };
    clipped.points.retain(|&p| window.contains(p));
    for area in shape.areas {
        let whole = window.encloses(Rect::around(area[0].iter().copied()));
        let rings: Vec<_> = area.into_iter().map(|own| ring(own, window)).collect();
        // A ring that only wraps around the window leaves a sliver along its edge.
        if whole || polygon_area(&rings) > 1e-12 * window.size()[0] * window.size()[1] {
            clipped.add_area(rings);
        }
    }
    clipped
}

pub(super) fn lines(lines: &[Vec<Point>], window: Rect) -> Vec<Vec<Point>> {
    let mut kept: Vec<Vec<Point>> = Vec::new();
    for line in lines {
        let mut running = false;
        for [a, b] in pieces(line) {
            let within = window.clip([a, b]).filter(|[enter, leave]| enter < leave);
            if let Some([enter, leave]) = within {
                let end = if leave < 1.0 { lerp(a, b, leave) } else { b };
                match kept.last_mut().filter(|_| running) {
                    Some(run) => run.push(end),
                    None => kept.push(vec![lerp(a, b, enter), end]),
                }
            }
            running = within.is_some_and(|[_, leave]| leave == 1.0);
        }
    }
    kept
}

/// Sutherland and Hodgman 1974.
pub(super) fn ring(mut ring: Vec<Point>, window: Rect) -> Vec<Point> {
    let bounds = Rect::around(ring.iter().copied());
    if !window.meets(bounds) {
        return Vec::new();
    }
    for (axis, edge, sign) in
        [(0, window.min[0], 1.0), (0, window.max[0], -1.0), (1, window.min[1], 1.0), (1, window.max[1], -1.0)]
    {
        let inside = |p: Point| (p[axis] - edge) * sign >= 0.0;
        if inside(bounds.min) && inside(bounds.max) {
            continue;
        }
        let mut kept = Vec::new();
        for [a, b] in edges(&ring) {
            if inside(a) != inside(b) {
                let mut cut = lerp(a, b, (edge - a[axis]) / (b[axis] - a[axis]));
                cut[axis] = edge;
                kept.push(cut);
            }
            kept.extend(inside(b).then_some(b));
        }
        ring = kept;
    }
    ring
}

/// Drops positions within `tolerance` of the last one kept. The ends stay, and so does a path that would vanish.
pub(super) fn thin(path: &mut Vec<Point>, tolerance: f64) {
    let Some((&last, rest)) = path.split_last().filter(|_| path.len() > 8) else { return };
    let mut kept: Vec<Point> = Vec::new();
    for &p in rest {
        if kept.last().is_none_or(|q| (p[0] - q[0]).abs().max((p[1] - q[1]).abs()) > tolerance) {
            kept.push(p);
        }
    }
    kept.push(last);
    *path = if kept.len() >= 4 { kept } else { (0..4).map(|k| path[k * (path.len() - 1) / 3]).collect() };
}

pub(super) fn simplified(mut path: Vec<Point>, tolerance: f64) -> Vec<Point> {
    thin(&mut path, tolerance);
    if path.len() <= 4 {
        return path;
    }
    let mut kept = vec![path[0]];
    for start in (0..path.len() - 1).step_by(STRETCH) {
        let stretch: geo::LineString = path[start..path.len().min(start + STRETCH + 1)].iter().copied().collect();
        kept.extend(stretch.simplify(tolerance).0.into_iter().skip(1).map(Point::from));
    }
    if kept.len() >= 4 { kept } else { path }
}
