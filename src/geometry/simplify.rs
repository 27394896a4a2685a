//! Thinning paths to what can be seen.

use geo::Simplify;

use super::Point;

/// Douglas and Peucker's method is quadratic at worst, so it is given this many positions at a time.
const STRETCH: usize = 1024;

/// Drops positions within `tolerance` of the last one kept. The ends stay, and so does a path that would vanish.
pub(crate) fn thin(path: &mut Vec<Point>, tolerance: f64) {
    let Some((&last, rest)) = path.split_last().filter(|_| path.len() > 8) else {
        return;
    };
    let mut kept: Vec<Point> = Vec::new();
    for &p in rest {
        if kept
            .last()
            .is_none_or(|q| (p[0] - q[0]).abs().max((p[1] - q[1]).abs()) > tolerance)
        {
            kept.push(p);
        }
    }
    kept.push(last);
    *path = if kept.len() >= 4 {
        kept
    } else {
        (0..4).map(|k| path[k * (path.len() - 1) / 3]).collect()
    };
}

pub(crate) fn simplified(mut path: Vec<Point>, tolerance: f64) -> Vec<Point> {
    thin(&mut path, tolerance);
    if path.len() <= 4 {
        return path;
    }
    let mut kept = vec![path[0]];
    for start in (0..path.len() - 1).step_by(STRETCH) {
        let stretch: geo::LineString = path[start..path.len().min(start + STRETCH + 1)]
            .iter()
            .copied()
            .collect();
        kept.extend(
            stretch
                .simplify(tolerance)
                .0
                .into_iter()
                .skip(1)
                .map(Point::from),
        );
    }
    if kept.len() >= 4 { kept } else { path }
}
