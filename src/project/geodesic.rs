//! Edges as great circles, the shortest ways over the globe.

use geo::{Distance, Haversine, InterpolatePoint};

use crate::error::{Warning, WarningKind, Warnings, listed};
use crate::geometry::{Point, edges, pieces};
use crate::input::Shape;
use crate::input::crs::portable_degrees;
use crate::scene::{Label, Stratum};

/// An arc is drawn in steps of about a degree.
const STEP_METRES: f64 = 100_000.0;
/// An edge whose short way spans fewer degrees only steps over the antimeridian.
const STEP_OVER: f64 = 10.0;

/// Whether an edge runs along the rim of the world, or from one side of it to the other.
fn is_on_rim([a, b]: [Point; 2]) -> bool {
    (a[0] - b[0]).abs() > 359.999 || a[1].abs().min(b[1].abs()) > 89.999
}

/// The positions from the start of an edge up to its end, without that.
fn arc(edge: [Point; 2]) -> impl Iterator<Item = Point> {
    let [from, to] = edge.map(geo::Point::from);
    let steps = if is_on_rim(edge) {
        1.0
    } else {
        (Haversine.distance(from, to).round() / STEP_METRES).ceil()
    };
    let inner = (1..steps as usize).map(move |step| {
        let between = Haversine.point_at_ratio_between(from, to, step as f64 / steps);
        Point::from(between).map(portable_degrees)
    });
    std::iter::once(edge[0]).chain(inner.filter(|p: &Point| p[0].is_finite() && p[1].is_finite()))
}

pub(super) fn bend(shape: &mut Shape) {
    for line in &mut shape.lines {
        *line = pieces(line)
            .flat_map(arc)
            .chain(line.last().copied())
            .collect();
    }
    for ring in shape.areas.iter_mut().flatten() {
        *ring = edges(ring).flat_map(arc).collect();
    }
}

/// Tells of edges that are drawn straight across more than half of the world.
pub(super) fn suggest(stratum: &Stratum, labels: &[Label], warnings: &mut Warnings) {
    let is_long = |edge: [Point; 2]| {
        let span = (edge[0][0] - edge[1][0]).abs();
        span > 180.0 && span < 360.0 - STEP_OVER && !is_on_rim(edge)
    };
    let long = stratum.items.iter().filter(|item| {
        let mut rings = item.shape.areas.iter().flatten();
        item.shape
            .lines
            .iter()
            .any(|line| pieces(line).any(is_long))
            || rings.any(|ring| edges(ring).any(is_long))
    });
    let names: Vec<&str> = long
        .map(|item| {
            item.label
                .map_or("one without a name", |label| &labels[label].text)
        })
        .collect();
    if !names.is_empty() {
        warnings.push(
            Warning::new(
                WarningKind::Coordinates,
                format!(
                    "an edge spans more than 180 degrees of longitude in {}",
                    listed(names, 4)
                ),
            )
            .with_remedy("--geodesic draws the shortest way, along a great circle")
            .in_file(&stratum.source),
        );
    }
}
