//! Cutting shapes to a rectangle.

use crate::geometry::{Point, Rect, edges, lerp, pieces, polygon_area};
use crate::input::Shape;

pub(super) fn shape(shape: Shape, window: Rect) -> Shape {
    if window.encloses(shape.bounds()) {
        return shape;
    }
    let site = shape.site.filter(|&site| window.contains(site));
    let mut clipped = Shape {
        points: shape.points,
        lines: lines(&shape.lines, window),
        areas: Vec::new(),
        site,
    };
    clipped.points.retain(|&p| window.contains(p));
    for area in shape.areas {
        let whole = window.encloses(Rect::around(area[0].iter().copied()));
        let rings: Vec<_> = area
            .into_iter()
            .map(|outline| ring(outline, window))
            .collect();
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
    for (axis, edge, sign) in [
        (0, window.min[0], 1.0),
        (0, window.max[0], -1.0),
        (1, window.min[1], 1.0),
        (1, window.max[1], -1.0),
    ] {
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
