//! Lines over an image in black or white, whichever shows, so that they need no halo.

use crate::geometry::{Point, distance, lerp, pieces};
use crate::layout::sheet::Pane;
use crate::style::{Color, Style};

/// The ground is looked at every so many px.
const STEP: f64 = 1.0;
/// A line changes its colour where its lightness is this near to the ground's for so many steps.
const FAINT: f64 = 0.3;
const LONGEST_FAINT: usize = 3;

/// What shows at a point of a pane.
pub(super) fn ground(pane: &Pane, p: Point, style: &Style) -> Color {
    let map = &pane.map;
    let is_on_picture =
        map.core().contains(p) || map.insets.iter().any(|inset| inset.frame.contains(p));
    let backdrop = map
        .ink
        .backdrop
        .filter(|_| pane.backdrop.is_some_and(|rect| rect.contains(p)));
    let paper = backdrop.map_or(style.paper(), |colour| colour.over(style.paper()));
    if is_on_picture {
        map.picture_at(p).over(paper)
    } else {
        paper
    }
}

/// A colour, and the black or white that stands in for it where it would not show.
fn choices(colour: Color) -> [Color; 2] {
    let opposite = if colour.lightness() < 0.5 { 255 } else { 0 };
    [colour, Color([opposite, opposite, opposite, colour.0[3]])]
}

/// The one of those that shows better over some points.
pub(super) fn colour_over(pane: &Pane, points: &[Point], colour: Color, style: &Style) -> Color {
    let sum: f64 = points
        .iter()
        .map(|&p| ground(pane, p, style).lightness())
        .sum();
    let mean = sum / points.len().max(1) as f64;
    let [usual, other] = choices(colour);
    let contrast = |colour: Color| (colour.lightness() - mean).abs();
    if contrast(other) > contrast(usual) {
        other
    } else {
        usual
    }
}

/// A path in stretches, each with the colour that shows on it.
pub(super) fn stretches(
    pane: &Pane,
    path: &[Point],
    colour: Color,
    style: &Style,
) -> Vec<(Vec<Point>, Color)> {
    // Each step has its end, and tells whether that is a corner of the path.
    let mut steps = vec![(path[0], true)];
    for [from, to] in pieces(path) {
        let count = (distance(from, to) / STEP).ceil().max(1.0);
        steps.extend(
            (1..=count as usize)
                .map(|step| (lerp(from, to, step as f64 / count), step == count as usize)),
        );
    }
    let grounds: Vec<f64> = steps
        .iter()
        .map(|&(p, _)| ground(pane, p, style).lightness())
        .collect();
    let first: Vec<Point> = steps
        .iter()
        .take(4 * LONGEST_FAINT)
        .map(|&(p, _)| p)
        .collect();
    let mut current = colour_over(pane, &first, colour, style);

    let mut found = Vec::new();
    let mut stretch = vec![path[0]];
    for (index, &(p, is_corner)) in steps.iter().enumerate().skip(1) {
        let ahead = &grounds[index..grounds.len().min(index + LONGEST_FAINT)];
        let is_lost = ahead.len() == LONGEST_FAINT
            && ahead
                .iter()
                .all(|ground| (ground - current.lightness()).abs() < FAINT);
        if is_lost || is_corner {
            stretch.push(p);
        }
        if is_lost {
            found.push((std::mem::replace(&mut stretch, vec![p]), current));
            let [usual, other] = choices(colour);
            current = if current == usual { other } else { usual };
        }
    }
    found.push((stretch, current));
    found
}
