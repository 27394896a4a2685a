//! Small pieces of SVG.

use std::hash::{DefaultHasher, Hash};

use resvg::tiny_skia::{self, PathSegment};
use svg::Node;
use svg::node::NodeDefaultHash;
use svg::node::element::Element;

use crate::geometry::Point;
use crate::style::Color;
use crate::text::Face;

pub(super) fn element<const N: usize>(name: &str, attributes: [(&str, &str); N]) -> Element {
    let mut element = Element::new(name);
    for (key, value) in attributes {
        element.assign(key, value);
    }
    element
}

pub(super) fn with_text(name: &str, text: &str) -> Element {
    let mut element = Element::new(name);
    element.append(svg::node::Text::new(text));
    element
}

/// An element within text. The svg crate would break the line around it, which shows as a space.
#[derive(Clone, Debug)]
pub(super) struct Inline(pub Element);

impl std::fmt::Display for Inline {
    fn fmt(&self, f: &mut std::fmt::Formatter) -> std::fmt::Result {
        self.0.fmt(f)
    }
}

impl NodeDefaultHash for Inline {
    fn default_hash(&self, state: &mut DefaultHasher) {
        self.to_string().hash(state);
    }
}

impl Node for Inline {
    fn get_name(&self) -> &str {
        self.0.get_name()
    }

    fn is_bare(&self) -> bool {
        true
    }
}

/// To two decimals, without trailing zeros.
pub(super) fn number(value: f64) -> String {
    let mut text = String::new();
    push_number(&mut text, value);
    text
}

fn push_number(text: &mut String, value: f64) {
    let hundredths = (value * 100.0).round() as i64;
    let whole = hundredths.unsigned_abs() / 100;
    let part = (hundredths.unsigned_abs() % 100) as u8;
    text.extend((hundredths < 0).then_some('-'));
    *text += itoa::Buffer::new().format(whole);
    let [tenth, hundredth] = [part / 10, part % 10].map(|digit| char::from(b'0' + digit));
    match part {
        0 => {}
        _ if hundredth == '0' => text.extend(['.', tenth]),
        _ => text.extend(['.', tenth, hundredth]),
    }
}

pub(super) fn translation([x, y]: Point) -> String {
    format!("translate({} {})", number(x), number(y))
}

/// Sets `fill` or `stroke`, with its opacity.
pub(super) fn paint(element: &mut impl Node, what: &str, color: Color) {
    let [red, green, blue, alpha] = color.0;
    if alpha == 0 {
        return element.assign(what, "none");
    }
    element.assign(what, format!("#{red:02x}{green:02x}{blue:02x}"));
    if alpha != 255 {
        element.assign(format!("{what}-opacity"), number(f64::from(alpha) / 255.0));
    }
}

/// The weight that CSS gives a face.
pub(super) fn weight(face: &Face) -> u16 {
    (face.info.weight.0.saturating_add(50) / 100 * 100).clamp(100, 900)
}

pub(super) fn family(face: &Face) -> String {
    format!("'{}', sans-serif", face.family())
}

pub(super) fn font_attributes(element: &mut impl Node, face: &Face) {
    element.assign("font-family", family(face));
    if weight(face) != 400 {
        element.assign("font-weight", weight(face));
    }
    if face.is_italic() {
        element.assign("font-style", "italic");
    }
}

pub(super) fn path_data(outline: &tiny_skia::Path) -> String {
    let mut data = String::new();
    let mut last = 'Z';
    for segment in outline.segments() {
        let (letter, points): (char, &[tiny_skia::Point]) = match segment {
            PathSegment::MoveTo(p) => ('M', &[p]),
            PathSegment::LineTo(p) => ('L', &[p]),
            PathSegment::QuadTo(a, p) => ('Q', &[a, p]),
            PathSegment::CubicTo(a, b, p) => ('C', &[a, b, p]),
            PathSegment::Close => ('Z', &[]),
        };
        // Lines need no letter after a move or another line.
        data.push(if letter == 'L' && matches!(last, 'M' | 'L') {
            ' '
        } else {
            letter
        });
        for (index, value) in points.iter().flat_map(|p| [p.x, p.y]).enumerate() {
            data.extend((index > 0).then_some(' '));
            push_number(&mut data, value.into());
        }
        last = letter;
    }
    data
}
