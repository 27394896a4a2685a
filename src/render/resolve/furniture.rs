//! Legends, scale bars, brackets, arrows and the captions of insets.

use super::leaders::arrowhead_at;
use super::map::BRACKET_WIDTH;
use super::{Painter, blanks, marker, plain, text};
use crate::geometry::{Point, Rect, distance, lerp};
use crate::layout::sheet::{Furnishing, Furniture, Mark, Pane};
use crate::render::tree::{Group, Node, Path, Stroke};
use crate::scene::Symbol;
use crate::style::Style;

/// The paper behind a legend lets a base show through a little.
const PAPER_OPACITY: f64 = 0.85;
/// In ems: the height of a solid scale bar, the width of an arrow's shaft, and the radius of the dot
/// that its head is sized like.
const SOLID_BAR: f64 = 0.24;
const SHAFT: f64 = 0.13;
const HEAD: f64 = 0.19;

/// Furniture that stands on a `pane` counts from that one's corner.
pub(super) fn resolve(
    furniture: &Furniture,
    pane: Option<&Pane>,
    number: usize,
    painter: Painter,
) -> Group {
    let style = painter.style;
    let class = match furniture.kind {
        Furnishing::Legend => "legend",
        Furnishing::ScaleBar(_) => "scale-bar",
        Furnishing::Caption => "inset-caption",
        Furnishing::Bracket => "bracket",
        Furnishing::Arrow => "arrow",
    };
    let mut words = furniture.texts.clone();
    let mut paths = Vec::new();
    match (furniture.kind, &furniture.marks[..], pane) {
        (Furnishing::ScaleBar(_), [Mark::Rule(bar)], Some(pane)) if painter.is_plain(pane) => {
            // A bar may reach the picture's edge, where the paper begins.
            let inner = furniture.bounds.grown(-0.4 * style.legend.size.0);
            let under = [inner.side_middles(), inner.corners()].concat();
            let colour = plain::colour_over(pane, &under, style.legend.color, style);
            let top = [bar[1][0], bar[1][1] - SOLID_BAR * style.legend.size.0];
            paths.push(Path::rect(Rect::around([top, bar[2]])).filled(colour));
            for text in &mut words {
                text.block.look.color = colour;
            }
        }
        (Furnishing::Bracket, [Mark::Rule(line)], _) => {
            let stroke = Stroke::new(style.leader.color, BRACKET_WIDTH * style.leader.width.0);
            paths.push(Path::lines([line]).stroked(stroke));
        }
        (_, &[Mark::Arrow(ends)], Some(pane)) => paths = arrow(ends, pane, style),
        (Furnishing::Caption, ..) => {}
        (_, marks, _) => {
            paths.push(
                Path::rect(furniture.bounds).filled(style.page.background.faded(PAPER_OPACITY)),
            );
            paths.extend(marks.iter().map(|mark| resolve_mark(mark, style)));
        }
    }

    let names_a_part = matches!(furniture.kind, Furnishing::Bracket | Furnishing::Caption);
    let texts: Vec<Node> = if painter.figure.blanks && names_a_part {
        words.iter().map(|text| blanks::rule(text, style)).collect()
    } else {
        text::resolve(&words, painter)
    };
    let texts = Group {
        id: Some(format!("furniture-{number}")),
        ..Group::new("text", texts)
    };
    let mut group = Group {
        origin: pane.map_or([0.0; 2], |pane| pane.origin),
        ..Group::new(class, paths)
    };
    group.children.extend(texts.unless_empty());
    group
}

/// In the leaders' colour, or in black or white where that would not show.
fn arrow([tail, tip]: [Point; 2], pane: &Pane, style: &Style) -> Vec<Path> {
    let em = style.label.size.0;
    let along = [0.0, 0.25, 0.5, 0.75].map(|share| lerp(tail, tip, share));
    let colour = plain::colour_over(pane, &along, style.leader.color, style);
    let neck = lerp(tip, tail, (3.0 * HEAD * em / distance(tip, tail)).min(1.0));
    vec![
        Path::lines([&vec![tail, neck]]).stroked(Stroke::new(colour, SHAFT * em)),
        arrowhead_at(tip, tail, HEAD * em).filled(colour),
    ]
}

fn resolve_mark(mark: &Mark, style: &Style) -> Path {
    let edge = Stroke::new(style.area.stroke, style.area.width.0);
    match *mark {
        Mark::Rule(ref line) => Path::lines([line]).stroked(Stroke::new(style.legend.color, 1.0)),
        Mark::Arrow([tail, tip]) => {
            arrowhead_at(tip, tail, style.leader.dot.0).filled(style.legend.color)
        }
        Mark::Symbol(Symbol::Area(fill), rect) => Path::rect(rect).filled(fill).stroked(edge),
        Mark::Symbol(Symbol::Line(colour), rect) => {
            let [left, right, ..] = rect.side_middles();
            Path::lines([&vec![left, right]]).stroked(Stroke::new(colour, 2.0 * style.line.width.0))
        }
        Mark::Symbol(Symbol::Marker(fill, radius), rect) => {
            marker::shape(rect.centre(), radius, style)
                .filled(fill)
                .stroked(edge)
        }
        Mark::Symbol(Symbol::Ring(colour, radius), rect) => {
            marker::hollow(rect.centre(), radius, colour, style)
        }
    }
}
