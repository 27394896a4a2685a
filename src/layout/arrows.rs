//! Arrows that were added by hand. They go into the picture first, and labels keep off them.

use super::context::Context;
use super::furniture;
use super::sheet::{Furnishing, Furniture, Mark, Pane};
use crate::geometry::{Point, Rect, Vec2, direction, distance_to_segment};
use crate::scene::{Added, Item, Role};

/// In ems: the length of an arrow, and how far its tip stays off its point.
const LENGTH: f64 = 1.7;
const STAND_OFF: f64 = 0.2;
/// The directions from a tip to its tail in degrees, the most liked first.
const DIRECTIONS: [f64; 8] = [225.0, 315.0, 135.0, 45.0, 180.0, 0.0, 270.0, 90.0];

pub(super) fn add_to(pane: &mut Pane, context: &Context) {
    let em = context.style.label.size.0;
    let is_arrow = |item: &&Item| item.added == Some(Added::Arrow);
    let mut arrows: Vec<[Point; 2]> = Vec::new();
    for item in pane.map.items.iter().filter(is_arrow) {
        arrows.extend(
            item.shape
                .lines
                .iter()
                .map(|line| [line[0], line[line.len() - 1]]),
        );
        for &at in &item.shape.points {
            let frame = item
                .inset
                .map_or(pane.map.core(), |inset| pane.map.insets[inset].frame);
            let from = |degrees: f64| {
                let out = Vec2(direction(degrees)) * em;
                [
                    (Vec2(at) + out * (STAND_OFF + LENGTH)).xy(),
                    (Vec2(at) + out * STAND_OFF).xy(),
                ]
            };
            // All come from one direction, but for those that would leave the picture or cover a site.
            let is_free = |&[tail, tip]: &[Point; 2]| {
                let subjects = pane
                    .map
                    .items
                    .iter()
                    .filter(|item| item.role == Role::Subject);
                let mut others = subjects
                    .flat_map(|item| &item.shape.points)
                    .filter(|&&p| p != at);
                frame.contains(tail)
                    && others.all(|&p| distance_to_segment(p, tail, tip) > em / 2.0)
            };
            arrows.push(
                DIRECTIONS
                    .map(from)
                    .into_iter()
                    .find(is_free)
                    .unwrap_or(from(DIRECTIONS[0])),
            );
        }
    }
    for ends in arrows {
        let arrow = Furniture {
            bounds: Rect::around(ends).grown(1.0),
            marks: vec![Mark::Arrow(ends)],
            ..Furniture::new(Furnishing::Arrow)
        };
        furniture::add(pane, arrow);
    }
}
