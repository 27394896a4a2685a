//! A stroke as attributes.

use resvg::tiny_skia::{LineCap, LineJoin};
use svg::Node;
use svg::node::element::Element;

use crate::render::markup::{number, paint};
use crate::render::tree::Stroke;

/// Sets a stroke, and its joins unless they are the `inherited` ones.
pub(super) fn stroke(element: &mut Element, stroke: Stroke, inherited: LineJoin) {
    paint(element, "stroke", stroke.color);
    element.assign("stroke-width", number(stroke.width));
    if stroke.cap == LineCap::Round {
        element.assign("stroke-linecap", "round");
    }
    if stroke.join != inherited {
        let join = if stroke.join == LineJoin::Round {
            "round"
        } else {
            "miter"
        };
        element.assign("stroke-linejoin", join);
    }
    if let Some([dash, gap]) = stroke.dashes {
        element.assign("stroke-dasharray", format!("{dash} {gap}"));
    }
    if stroke.is_beneath {
        element.assign("paint-order", "stroke");
    }
}
