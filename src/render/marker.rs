//! The marker of a point, on a map and in a legend.

use svg::node::element::Element;

use super::markup::{PathData, element, number, paint, stroke};
use crate::geometry::{Point, Rect};
use crate::scene::{Item, MARKER_OPACITY};
use crate::style::{Color, MarkerShape, Style};

/// The width of a hollow marker's edge, in px.
const RING_WIDTH: f64 = 1.5;

/// Without paint.
pub(super) fn shape([x, y]: Point, radius: f64, style: &Style) -> Element {
    let polygon = |corners: Vec<Point>| PathData::of([&corners], true).bare();
    match style.marker.shape {
        MarkerShape::Circle => element(
            "circle",
            [
                ("cx", &number(x)),
                ("cy", &number(y)),
                ("r", &number(radius)),
            ],
        ),
        MarkerShape::Square => polygon(Rect::around([[x, y]]).grown(0.9 * radius).corners().into()),
        MarkerShape::Diamond => polygon(
            [[1.0, 0.0], [0.0, 1.0], [-1.0, 0.0], [0.0, -1.0]]
                .map(|[dx, dy]| [x + 1.25 * radius * dx, y + 1.25 * radius * dy])
                .into(),
        ),
    }
}

/// The marker of an amount below 0.
pub(super) fn hollow(at: Point, radius: f64, colour: Color, style: &Style) -> Element {
    let width = RING_WIDTH.min(radius);
    let mut ring = shape(at, radius - width / 2.0, style);
    paint(&mut ring, "fill", style.paper().faded(MARKER_OPACITY));
    stroke(&mut ring, colour.opaque(), width);
    ring
}

/// A marker without a label is smaller and paler.
pub(super) fn of(at: Point, item: &Item, is_major: bool, scale: f64, style: &Style) -> Element {
    let usual = &style.marker;
    let radius = scale
        * item.look.radius.unwrap_or(usual.radius.0)
        * if is_major { 1.0 } else { usual.minor.0 };
    // The fill of an area is not that of the marker which shows its amount.
    let fill = if !item.shape.areas.is_empty() && item.look.is_themed && item.look.radius.is_some()
    {
        usual.fill.faded(MARKER_OPACITY)
    } else {
        item.look.fill.unwrap_or(usual.fill)
    };
    if item.look.is_hollow {
        return hollow(at, radius, fill, style);
    }

    let mut marker = shape(at, radius, style);
    paint(
        &mut marker,
        "fill",
        fill.faded(if is_major { 1.0 } else { 0.45 }),
    );
    if is_major {
        let width = scale * item.look.width.unwrap_or(usual.width.0);
        stroke(&mut marker, item.look.stroke.unwrap_or(usual.stroke), width);
    }
    marker
}
