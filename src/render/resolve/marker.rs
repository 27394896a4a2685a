//! The markers of points, on a map and in a legend.

use std::collections::HashSet;

use super::{Painter, plain};
use crate::geometry::{Point, Rect, distance};
use crate::layout::sheet::{Leader, Pane};
use crate::render::tree::{Path, Stroke};
use crate::scene::{Item, MARKER_OPACITY, Role};
use crate::style::{Color, LeaderEnd, Look, MarkerShape, Style};

/// The width of a hollow marker's edge, in px.
const RING_WIDTH: f64 = 1.5;
/// With these shares of the radius, the other shapes look as large as a circle.
const SQUARE: f64 = 0.9;
const DIAMOND: f64 = 1.25;
const TRIANGLE: f64 = 1.4;
const STAR: [f64; 2] = [1.55, 0.68];
/// The opacity of a marker that has no label.
const MINOR_OPACITY: f64 = 0.45;

/// Without paint.
pub(super) fn shape([x, y]: Point, radius: f64, look: Look, style: &Style) -> Path {
    // Corners evenly around the middle, the first at the top, each as far out as `reaches` has it in turn.
    let figure = |corners: usize, reaches: &[f64]| {
        let corner = |(index, reach): (usize, &f64)| {
            let (sine, cosine) =
                libm::sincos(std::f64::consts::TAU * index as f64 / corners as f64);
            [x + reach * radius * sine, y - reach * radius * cosine]
        };
        Path::rings([&(0..corners)
            .zip(reaches.iter().cycle())
            .map(corner)
            .collect()])
    };
    match look.shape.unwrap_or(style.marker.shape) {
        MarkerShape::Triangle => figure(3, &[TRIANGLE]),
        MarkerShape::Star => figure(10, &STAR),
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
pub(super) fn hollow(at: Point, radius: f64, colour: Color, look: Look, style: &Style) -> Path {
    let width = RING_WIDTH.min(radius);
    shape(at, radius - width / 2.0, look, style)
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

    let look = item.look;
    if look.is_hollow {
        return hollow(at, radius, fill, look, style);
    }
    let fill = look.faded(fill);
    if !is_major {
        return shape(at, radius, look, style).filled(fill.faded(MINOR_OPACITY));
    }
    let mut edge = Stroke::of(look, usual.stroke, usual.width.0);
    edge.width *= scale;
    shape(at, radius, look, style).filled(fill).stroked(edge)
}
