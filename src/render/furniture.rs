//! Legends, scale bars and the captions of insets.

use svg::Node;
use svg::node::element::Element;

use super::markup::{PathData, element, number, paint, stroke};
use super::{marker, text};
use crate::geometry::Point;
use crate::layout::sheet::{Furnishing, Furniture, Mark};
use crate::scene::Symbol;
use crate::style::{Color, Style};
use crate::text::Fonts;

/// The paper behind a legend lets a base show through a little.
const PAPER_OPACITY: f64 = 0.85;

pub(super) fn draw(
    furniture: &Furniture,
    origin: Point,
    id: &str,
    style: &Style,
    fonts: &Fonts,
) -> Element {
    let class = match furniture.kind {
        Furnishing::Legend => "legend",
        Furnishing::ScaleBar(_) => "scale-bar",
        Furnishing::Caption => "inset-caption",
    };
    let mut group = element(
        "g",
        [
            ("class", class),
            (
                "transform",
                &format!("translate({} {})", number(origin[0]), number(origin[1])),
            ),
        ],
    );
    if furniture.kind != Furnishing::Caption {
        let paper = style.page.background.faded(PAPER_OPACITY);
        group.append(
            PathData::of([&furniture.bounds.corners().into()], true).element(
                paper,
                Color::NONE,
                0.0,
            ),
        );
    }
    for mark in &furniture.marks {
        group.append(match *mark {
            Mark::Rule(ref line) => {
                PathData::of([line], false).element(Color::NONE, style.legend.color, 1.0)
            }
            Mark::Symbol(Symbol::Area(fill), rect) => PathData::of([&rect.corners().into()], true)
                .element(fill, style.area.stroke, style.area.width.0),
            Mark::Symbol(Symbol::Line(colour), rect) => {
                let line = [rect.min[0], rect.max[0]].map(|x| [x, rect.centre()[1]]);
                PathData::of([&line.into()], false).element(
                    Color::NONE,
                    colour,
                    2.0 * style.line.width.0,
                )
            }
            Mark::Symbol(Symbol::Marker(fill, radius), rect) => {
                let mut disc = marker::shape(rect.centre(), radius, style);
                paint(&mut disc, "fill", fill);
                stroke(&mut disc, style.area.stroke, style.area.width.0);
                disc
            }
            Mark::Symbol(Symbol::Ring(colour, radius), rect) => {
                marker::hollow(rect.centre(), radius, colour, style)
            }
        });
    }
    text::draw(&furniture.texts, id, &[], style, fonts)
        .into_iter()
        .for_each(|(texts, _)| group.append(texts));
    group
}
