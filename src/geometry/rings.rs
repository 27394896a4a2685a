//! Closed rings, given without a repeat of their first position.

use super::{Point, Rect, Vec2, lerp};

const CURVE_STEPS: u32 = 6;

pub(crate) fn edges(ring: &[Point]) -> impl Iterator<Item = [Point; 2]> + Clone + '_ {
    ring.last()
        .into_iter()
        .chain(ring)
        .zip(ring)
        .map(|(&a, &b)| [a, b])
}

pub(crate) fn ring_area(ring: &[Point]) -> f64 {
    let origin = ring.first().copied().unwrap_or_default();
    edges(ring)
        .map(|[a, b]| super::turn(origin, a, b))
        .sum::<f64>()
        .abs()
        / 2.0
}

/// The area of an outer ring less its holes.
pub(crate) fn polygon_area(rings: &[Vec<Point>]) -> f64 {
    rings.split_first().map_or(0.0, |(outer, holes)| {
        ring_area(outer) - holes.iter().map(|hole| ring_area(hole)).sum::<f64>()
    })
}

/// Where the rings cross the horizontal line at `y`, in no order.
fn cuts(rings: &[Vec<Point>], y: f64) -> impl Iterator<Item = f64> + '_ {
    let crossing = rings
        .iter()
        .flat_map(|ring| edges(ring))
        .filter(move |[a, b]| (a[1] > y) != (b[1] > y));
    crossing.map(move |[a, b]| lerp(a, b, (y - a[1]) / (b[1] - a[1]))[0])
}

/// By the even-odd rule, so the direction of a ring means nothing.
pub(crate) fn encloses(rings: &[Vec<Point>], p: Point) -> bool {
    cuts(rings, p[1]).filter(|&x| x > p[0]).count() % 2 == 1
}

pub(crate) fn ellipse(centre: Point, radii: [f64; 2]) -> Vec<Point> {
    (0..48)
        .map(|step| super::direction(7.5 * f64::from(step)))
        .map(|to| (Vec2(centre) + Vec2(radii) * to).xy())
        .collect()
}

/// De Casteljau's construction, from the line's last point.
pub(crate) fn add_curve<const N: usize>(line: &mut Vec<Point>, controls: [Point; N]) {
    let Some(&start) = line.last() else { return };
    line.extend((1..=CURVE_STEPS).map(|step| {
        let t = f64::from(step) / f64::from(CURVE_STEPS);
        let mut points = [start; 4];
        points[1..=N].copy_from_slice(&controls);
        for level in (1..=N).rev() {
            for i in 0..level {
                points[i] = lerp(points[i], points[i + 1], t);
            }
        }
        points[0]
    }));
}

pub(crate) fn chords(area: &[Vec<Point>], y: f64) -> Vec<[f64; 2]> {
    let mut cuts: Vec<f64> = cuts(area, y).collect();
    cuts.sort_unstable_by(f64::total_cmp);
    cuts.chunks_exact(2)
        .map(|pair| [pair[0], pair[1]])
        .collect()
}

/// The middle of the longest chord at half height.
pub(crate) fn some_point(area: &[Vec<Point>]) -> Point {
    let y = Rect::around(area[0].iter().copied()).centre()[1];
    let longest = chords(area, y)
        .into_iter()
        .max_by(|a, b| (a[1] - a[0]).total_cmp(&(b[1] - b[0])));
    longest.map_or(area[0][0], |[from, to]| [(from + to) / 2.0, y])
}
