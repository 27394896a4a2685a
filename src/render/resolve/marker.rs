//! The markers of points, on a map and in a legend.

use std::collections::HashSet;

use super::{Painter, plain};
use crate::geometry::{Point, Rect, distance};
use crate::layout::sheet::{Leader, Pane};
use crate::render::tree::{Path, Stroke};
use crate::scene::{Item, MARKER_OPACITY, Role};
use crate::style::{Color, LeaderEnd, MarkerShape, Style};

/// The width of a hollow marker's edge, in px.
const RING_WIDTH: f64 = 1.5;
/// With these shares of the radius, a square and a diamond look as large as a circle.
const SQUARE: f64 = 0.9;
const DIAMOND: f64 = 1.25;
/// The opacity of a marker that has no label.
const MINOR_OPACITY: f64 = 0.45;

/// Without paint.
pub(super) fn shape([x, y]: Point, radius: f64, style: &Style) -> Path {
    match style.marker.shape {
        MarkerShape::Circle => Path::circle([x, y], radius),
        MarkerShape::Square => Path::rect(Rect::around([[x, y]]).grown(SQUARE * radius)),
        MarkerShape::Diamond => {
            let reach = DIAMOND * radius;
            Path::rings([&vec![
                [x + reach, y],
                [x, y + reach],
                [x - reach, y],
                [x, y - reach],
            ]])
        }
    }
}

/// The marker of an amount below 0.
pub(super) fn hollow(at: Point, radius: f64, colour: Color, style: &Style) -> Path {
    let width = RING_WIDTH.min(radius);
    shape(at, radius - width / 2.0, style)
        .filled(style.paper().faded(MARKER_OPACITY))
        .stroked(Stroke::new(colour.opaque(), width))
}

/// `labeled` has the labels that are in the figure. Large markers go under small ones.
pub(super) fn of_pane(pane: &Pane, labeled: &HashSet<usize>, painter: Painter) -> Vec<Path> {
    let style = painter.style;
    // A marker that shows data is drawn in full, with a label or without.
    let is_major = |item: &Item| {
        let is_labeled = item.label.is_some_and(|label| labeled.contains(&label));
        is_labeled || (item.role == Role::Subject && (labeled.is_empty() || item.look.is_themed))
    };
    let radius = |item: &Item| item.look.radius.unwrap_or(0.0);
    let items = pane.drawn_map().items.iter();
    let mut marked: Vec<&Item> = items
        .filter(|item| !item.hidden && !item.shape.points.is_empty())
        .collect();
    marked.sort_by(|a, b| {
        is_major(a)
            .cmp(&is_major(b))
            .then(radius(b).total_cmp(&radius(a)))
            .then((a.layer, a.stacking).cmp(&(b.layer, b.stacking)))
    });

    let has_arrows = style.leader.end == LeaderEnd::Arrow && pane.map.picture.is_some();
    let mut markers = Vec::new();
    for item in marked {
        // What shows data or has a colour of its own keeps its marker.
        let is_bare = !item.look.is_themed && (item.look.fill.is_none() || item.added.is_some());
        let is_plain = painter.is_plain(pane) && is_bare;
        let yields_to_leaders = is_plain || (has_arrows && is_bare);
        for &at in &item.shape.points {
            let is_led_to = |leader: &Leader| {
                Some(leader.label) == item.label && distance(leader.site, at) < 1.0
            };
            if yields_to_leaders && pane.leaders.iter().any(is_led_to) {
                continue;
            }
            let marker = if is_plain {
                let colour = plain::colour_over(pane, &[at], style.leader.color, style);
                Path::circle(at, style.marker.radius.0)
                    .stroked(Stroke::new(colour, style.leader.width.0))
            } else {
                of_item(at, item, is_major(item), pane.marker_scale, style)
            };
            markers.push(marker.of_label(item.label));
        }
    }
    markers
}

/// A marker that is not major is smaller and paler.
fn of_item(at: Point, item: &Item, is_major: bool, scale: f64, style: &Style) -> Path {
    let usual = &style.marker;
    let share = if is_major { 1.0 } else { usual.minor.0 };
    let radius = scale * item.look.radius.unwrap_or(usual.radius.0) * share;
    // The fill of an area is not that of the marker which shows its amount.
    let is_on_area =
        !item.shape.areas.is_empty() && item.look.is_themed && item.look.radius.is_some();
    let fill = if is_on_area {
        usual.fill.faded(MARKER_OPACITY)
    } else {
        item.look.fill.unwrap_or(usual.fill)
    };

    if item.look.is_hollow {
        return hollow(at, radius, fill, style);
    }
    if !is_major {
        return shape(at, radius, style).filled(fill.faded(MINOR_OPACITY));
    }
    let width = scale * item.look.width.unwrap_or(usual.width.0);
    let edge = Stroke::new(item.look.stroke.unwrap_or(usual.stroke), width);
    shape(at, radius, style).filled(fill).stroked(edge)
}
