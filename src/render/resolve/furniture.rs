//! Legends, scale bars and the captions of insets.

use super::{marker, text};
use crate::geometry::Point;
use crate::layout::sheet::{Furnishing, Furniture, Mark};
use crate::render::tree::{Group, Path, Stroke};
use crate::scene::Symbol;
use crate::style::Style;
use crate::text::Fonts;

/// The paper behind a legend lets a base show through a little.
const PAPER_OPACITY: f64 = 0.85;

pub(super) fn resolve(
    furniture: &Furniture,
    origin: Point,
    number: usize,
    style: &Style,
    fonts: &Fonts,
) -> Group {
    let class = match furniture.kind {
        Furnishing::Legend => "legend",
        Furnishing::ScaleBar(_) => "scale-bar",
        Furnishing::Caption => "inset-caption",
    };
    let paper = Path::rect(furniture.bounds).filled(style.page.background.faded(PAPER_OPACITY));
    let paper = (furniture.kind != Furnishing::Caption).then_some(paper);
    let marks = furniture.marks.iter().map(|mark| resolve_mark(mark, style));
    let texts = Group {
        id: Some(format!("furniture-{number}")),
        ..Group::new("text", text::resolve(&furniture.texts, style, fonts))
    };

    let mut group = Group {
        origin,
        ..Group::new(class, paper.into_iter().chain(marks))
    };
    group.children.extend(texts.unless_empty());
    group
}

fn resolve_mark(mark: &Mark, style: &Style) -> Path {
    let edge = Stroke::new(style.area.stroke, style.area.width.0);
    match *mark {
        Mark::Rule(ref line) => Path::lines([line]).stroked(Stroke::new(style.legend.color, 1.0)),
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
