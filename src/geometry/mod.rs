//! Plane geometry that every stage shares.

mod grid;
mod rect;
#[cfg(feature = "figure")]
mod rings;
#[cfg(feature = "figure")]
mod runs;
mod scan;
#[cfg(feature = "figure")]
mod simplify;
mod turned;
mod vec2;

pub(crate) use grid::Grid;
pub(crate) use rect::Rect;
pub(crate) use scan::scan;
pub(crate) use turned::TurnedRect;
pub(crate) use vec2::Vec2;
#[cfg(feature = "figure")]
pub(crate) use {
    rings::{add_curve, chords, edges, ellipse, encloses, polygon_area, ring_area, some_point},
    runs::{Pixels, Run, runs_of},
    simplify::{simplified, thin},
};

/// A position `[x, y]`.
pub type Point = [f64; 2];

/// Two things closer than this touch.
pub(crate) const TOUCH: f64 = 1e-9;

pub(crate) fn distance(a: Point, b: Point) -> f64 {
    let dx = a[0] - b[0];
    let dy = a[1] - b[1];
    (dx * dx + dy * dy).sqrt()
}

/// `f64::floor`, for pixel positions. That one is a library call on plain x86-64, and searches make millions.
pub(crate) fn floor(value: f64) -> f64 {
    let whole = value as i64 as f64;
    if whole > value { whole - 1.0 } else { whole }
}

pub(crate) fn ceil(value: f64) -> f64 {
    -floor(-value)
}

/// Quicker than `min`, which looks for NaN.
#[inline(always)]
pub(crate) fn lesser<T: PartialOrd>(a: T, b: T) -> T {
    if b < a { b } else { a }
}

#[inline(always)]
pub(crate) fn greater<T: PartialOrd>(a: T, b: T) -> T {
    if b > a { b } else { a }
}

pub(crate) fn plus(a: Point, b: Point) -> Point {
    [a[0] + b[0], a[1] + b[1]]
}

pub(crate) fn minus(a: Point, b: Point) -> Point {
    [a[0] - b[0], a[1] - b[1]]
}

pub(crate) fn lerp(a: Point, b: Point, t: f64) -> Point {
    [a[0] + t * (b[0] - a[0]), a[1] + t * (b[1] - a[1])]
}

/// The unit vector at an angle, clockwise from the x axis. It is rounded, so that a right angle is exact.
pub(crate) fn direction(degrees: f64) -> Point {
    let (sin, cos) = libm::sincos(degrees.to_radians());
    [cos, sin].map(|v| (v * 1e10).round() / 1e10 + 0.0)
}

/// Twice the signed area of the triangle `a`, `b`, `c`.
pub(crate) fn turn(a: Point, b: Point, c: Point) -> f64 {
    (b[0] - a[0]) * (c[1] - a[1]) - (b[1] - a[1]) * (c[0] - a[0])
}

/// The point of the segment `a`-`b` that is nearest to `p`.
pub(crate) fn nearest_on_segment(p: Point, a: Point, b: Point) -> Point {
    let dx = b[0] - a[0];
    let dy = b[1] - a[1];
    let squared = dx * dx + dy * dy;
    if squared == 0.0 {
        return a;
    }
    lerp(
        a,
        b,
        (((p[0] - a[0]) * dx + (p[1] - a[1]) * dy) / squared).clamp(0.0, 1.0),
    )
}

pub(crate) fn distance_to_segment(p: Point, a: Point, b: Point) -> f64 {
    distance(p, nearest_on_segment(p, a, b))
}

/// A point that two closed segments share, if there is one.
pub(crate) fn contact([a, b]: [Point; 2], [c, d]: [Point; 2]) -> Option<Point> {
    let apart = |k: usize| {
        a[k].max(b[k]) < c[k].min(d[k]) - TOUCH || c[k].max(d[k]) < a[k].min(b[k]) - TOUCH
    };
    if apart(0) || apart(1) {
        return None;
    }
    let from = turn(c, d, a);
    let to = turn(c, d, b);
    let other_from = turn(a, b, c);
    let other_to = turn(a, b, d);
    if from * to < 0.0 && other_from * other_to < 0.0 {
        return Some(lerp(a, b, from / (from - to)));
    }
    // Mostly one lies well to one side of the other, which spares the distances.
    let is_aside = |from: f64, to: f64, p: Point, q: Point| {
        let least = 2.0 * TOUCH * ((p[0] - q[0]).abs() + (p[1] - q[1]).abs());
        ((from > least) & (to > least)) | ((from < -least) & (to < -least))
    };
    if is_aside(from, to, c, d) | is_aside(other_from, other_to, a, b) {
        return None;
    }
    [(a, c, d), (b, c, d), (c, a, b), (d, a, b)]
        .into_iter()
        .find(|&(end, p, q)| distance_to_segment(end, p, q) <= TOUCH)
        .map(|(end, ..)| end)
}

/// The straight pieces of a path.
pub(crate) fn pieces(path: &[Point]) -> impl Iterator<Item = [Point; 2]> + Clone + '_ {
    path.windows(2).map(|pair| [pair[0], pair[1]])
}

/// A point that two paths share, if there is one.
pub(crate) fn path_contact(p: &[Point], q: &[Point]) -> Option<Point> {
    pieces(p).find_map(|a| pieces(q).find_map(|b| contact(a, b)))
}

pub(crate) fn path_length(path: &[Point]) -> f64 {
    pieces(path).map(|[a, b]| distance(a, b)).sum()
}

pub(crate) fn path_bends(path: &[Point]) -> usize {
    path.windows(3)
        .filter(|p| turn(p[0], p[1], p[2]).abs() > 0.5 * TOUCH * distance(p[0], p[2]))
        .count()
}

/// The distance between two closed segments.
pub(crate) fn segment_distance(p: [Point; 2], q: [Point; 2]) -> f64 {
    if contact(p, q).is_some() {
        return 0.0;
    }
    let ends =
        |ends: [Point; 2], [a, b]: [Point; 2]| ends.map(|end| distance_to_segment(end, a, b));
    ends(p, q)
        .into_iter()
        .chain(ends(q, p))
        .fold(f64::INFINITY, f64::min)
}

/// A quick test that settles most pairs: whether both `ends` lie on one side of a line, and further than `gap` from it.
pub(crate) fn passes([a, b]: [Point; 2], ends: [Point; 2], gap: f64) -> bool {
    let [p, q] = ends.map(|end| turn(a, b, end));
    let least = (gap + 2.0 * TOUCH) * distance(a, b);
    p.min(q) > least || p.max(q) < -least
}
