//! Thinning paths to what can be seen.

use super::{Point, minus};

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
        let stretch = &path[start..path.len().min(start + STRETCH + 1)];
        add_corners(stretch, tolerance, &mut kept);
    }
    if kept.len() >= 4 { kept } else { path }
}

/// Adds the positions after the first that Douglas and Peucker 1973 keep.
///
/// geo has this too, but the platform's `hypot` settles its ties, and outlines of pixels have many.
fn add_corners(path: &[Point], tolerance: f64, kept: &mut Vec<Point>) {
    let first = path[0];
    let last = path[path.len() - 1];
    let [across, down] = minus(last, first);
    let squared = across * across + down * down;
    let length = libm::hypot(across, down);
    let off_the_chord = |p: Point| {
        let [x, y] = minus(p, first);
        let along = x * across + y * down;
        if along <= 0.0 {
            libm::hypot(x, y)
        } else if along >= squared {
            libm::hypot(p[0] - last[0], p[1] - last[1])
        } else {
            ((x * down - y * across) / squared).abs() * length
        }
    };

    let mut furthest = 0;
    let mut most = 0.0;
    for (index, &p) in path.iter().enumerate().take(path.len() - 1).skip(1) {
        let off = off_the_chord(p);
        if off >= most {
            furthest = index;
            most = off;
        }
    }
    if most > tolerance {
        add_corners(&path[..=furthest], tolerance, kept);
        add_corners(&path[furthest..], tolerance, kept);
    } else {
        kept.push(last);
    }
}
