//! The locator and the north arrow.

use crate::geometry::{Point, Rect, Vec2, lerp, minus};
use crate::layout::sheet::Globe;
use crate::render::tree::{Path, Stroke};
use crate::style::{Color, Style};

/// In px: a map that is smaller than this on the globe is shown as a dot of this radius.
const LEAST_OUTLINE: f64 = 4.0;
const DOT: f64 = 2.2;
/// Two colours below this lightness are hard to tell apart.
const DARK: f64 = 0.3;
/// The width of the arrow, in shares of its length.
const NEEDLE: f64 = 0.5;

pub(super) fn globe(globe: &Globe, disc: Rect, style: &Style) -> Vec<Path> {
    let disc = disc.grown(-0.5);
    let placed = |ring: &Vec<Point>| -> Vec<Point> {
        ring.iter()
            .map(|&at| Rect::UNIT.mapped_to(disc, at))
            .collect()
    };
    let circle = || Path::circle(disc.centre(), disc.size()[0] / 2.0);
    let paper = style.paper();

    // Its land is darker than the map's, since it has no coasts to show it.
    let rings: Vec<Vec<Point>> = globe.land.areas.iter().flatten().map(placed).collect();
    let base = style
        .base
        .fill
        .first()
        .copied()
        .unwrap_or(Color::NONE)
        .over(paper);
    let shade = style.base.stroke.faded(0.75).over(base);
    // Where the mark would be lost on that, it has coasts after all, and the mark is solid.
    let is_line_art = shade.lightness() < DARK && style.marker.fill.lightness() < DARK;
    let land = if is_line_art {
        Path::rings(&rings).stroked(Stroke::new(style.base.stroke, 0.6).with_round_joins())
    } else {
        Path::rings(&rings).filled(shade)
    };
    let mut paths = vec![
        circle().filled(style.map.water.faded(0.5).over(paper)),
        land,
        circle().stroked(Stroke::new(style.note.color, 0.6)),
    ];
    let outline = placed(&globe.outline);
    paths.push(
        if Rect::around(outline.iter().copied()).longer_side() >= LEAST_OUTLINE {
            Path::rings([&outline])
                .filled(style.marker.fill.faded(if is_line_art { 1.0 } else { 0.2 }))
                .stroked(Stroke::new(style.marker.fill, 1.0))
        } else {
            Path::circle(Rect::UNIT.mapped_to(disc, globe.middle), DOT).filled(style.marker.fill)
        },
    );
    paths
}

/// A dart with one half filled.
pub(super) fn needle([tail, tip]: [Point; 2], style: &Style) -> Vec<Path> {
    let [x, y] = minus(tip, tail);
    let wing = |side: f64| (Vec2([-y, x]) * (side * NEEDLE / 2.0) + tail).xy();
    let notch = lerp(tail, tip, 0.25);
    let ink = style.legend.color;
    vec![
        Path::rings([&vec![tip, wing(1.0), notch, wing(-1.0)]])
            .filled(style.paper())
            .stroked(Stroke::new(ink, 0.7).with_round_joins()),
        Path::rings([&vec![tip, wing(-1.0), notch]]).filled(ink),
    ]
}
