//! Legends, scale bars, brackets, arrows and the captions of insets.

use super::leaders::arrowhead_at;
use super::map::BRACKET_WIDTH;
use super::{Painter, blanks, guides, marker, plain, text};
use crate::geometry::{Point, Rect, distance, lerp};
use crate::layout::sheet::{Furnishing, Furniture, Mark, Pane};
use crate::render::tree::{Group, Node, Path, Stroke};
use crate::scene::{Form, Symbol};
use crate::style::{Look, Style};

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
        Furnishing::Locator => "locator",
        Furnishing::North => "north",
        Furnishing::Ticks => "ticks",
        Furnishing::Context => "context",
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
        (Furnishing::North, &[Mark::Arrow(ends)], _) => paths = guides::needle(ends, style),
        (_, [Mark::Globe(globe, disc)], _) => paths = guides::globe(globe, *disc, style),
        (
            Furnishing::Ticks | Furnishing::Context | Furnishing::North | Furnishing::Locator,
            marks,
            _,
        ) => {
            paths.extend(
                marks.iter().filter_map(|mark| {
                    resolve_mark(mark, Stroke::new(style.note.color, 0.6), style)
                }),
            );
        }
        (_, &[Mark::Arrow(ends)], Some(pane)) => paths = arrow(ends, pane, style),
        (Furnishing::Caption, ..) => {}
        (_, marks, _) => {
            paths.push(
                Path::rect(furniture.bounds).filled(style.page.background.faded(PAPER_OPACITY)),
            );
            paths.extend(marks.iter().filter_map(|mark| {
                resolve_mark(mark, Stroke::new(style.legend.color, 1.0), style)
            }));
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

fn resolve_mark(mark: &Mark, rule: Stroke, style: &Style) -> Option<Path> {
    match *mark {
        Mark::Rule(ref line) => Some(Path::lines([line]).stroked(rule)),
        Mark::Symbol(symbol, rect) => Some(resolve_symbol(symbol, rect, style)),
        Mark::Arrow(_) | Mark::Globe(..) => None,
    }
}

fn resolve_symbol(Symbol { form, colour, look }: Symbol, rect: Rect, style: &Style) -> Path {
    let edge = Stroke::of(look, style.area.stroke, style.area.width.0);
    let radius = rect.size()[0] / 2.0;
    match form {
        Form::Area => Path::rect(rect).filled(look.faded(colour)).stroked(edge),
        Form::Line => {
            let [left, right, ..] = rect.side_middles();
            let look = Look {
                stroke: Some(colour),
                ..look
            };
            Path::lines([&vec![left, right]]).stroked(Stroke::of(look, colour, style.line.width.0))
        }
        Form::Marker if look.is_hollow => {
            marker::hollow(rect.centre(), radius, colour, look, style)
        }
        Form::Marker => marker::shape(rect.centre(), radius, look, style)
            .filled(look.faded(colour))
            .stroked(edge),
    }
}
