//! Small pieces of SVG.

use svg::Node;
use svg::node::element::Element;

use crate::geometry::Point;
use crate::style::Color;

pub(super) fn element<const N: usize>(name: &str, attributes: [(&str, &str); N]) -> Element {
    let mut element = Element::new(name);
    attributes
        .into_iter()
        .for_each(|(key, value)| element.assign(key, value));
    element
}

/// Lets an editor find the element by the name of its label, and a style sheet select it.
pub(super) fn named(mut element: Element, label: Option<usize>, names: &[String]) -> Element {
    if let Some((label, name)) = label.and_then(|label| Some((label, names.get(label)?))) {
        element.assign("data-label", label);
        element.assign("data-name", name.replace('\n', " "));
    }
    element
}

/// A named layer of a panel, unless it would be empty.
pub(super) fn group(
    panel: &str,
    class: &str,
    children: impl IntoIterator<Item = Element>,
) -> Option<Element> {
    let mut group = element("g", [("id", &format!("{panel}-{class}")), ("class", class)]);
    children.into_iter().for_each(|child| group.append(child));
    (!group.get_children().is_empty()).then_some(group)
}

/// To two decimals, without trailing zeros.
pub(super) fn number(value: f64) -> String {
    let mut text = String::new();
    push_number(&mut text, value);
    text
}

fn push_number(text: &mut String, value: f64) {
    let hundredths = (value * 100.0).round() as i64;
    let (whole, part) = (
        hundredths.unsigned_abs() / 100,
        (hundredths.unsigned_abs() % 100) as u8,
    );
    text.extend((hundredths < 0).then_some('-'));
    *text += itoa::Buffer::new().format(whole);
    let [tenth, hundredth] = [part / 10, part % 10].map(|digit| char::from(b'0' + digit));
    match part {
        0 => {}
        _ if hundredth == '0' => text.extend(['.', tenth]),
        _ => text.extend(['.', tenth, hundredth]),
    }
}

/// Sets `fill` or `stroke`, with its opacity.
pub(super) fn paint(element: &mut Element, what: &str, color: Color) {
    let [red, green, blue, alpha] = color.0;
    element.assign(
        what,
        if alpha == 0 {
            "none".into()
        } else {
            format!("#{red:02x}{green:02x}{blue:02x}")
        },
    );
    if alpha != 0 && alpha != 255 {
        element.assign(format!("{what}-opacity"), number(f64::from(alpha) / 255.0));
    }
}

pub(super) fn stroke(element: &mut Element, color: Color, width: f64) {
    if color.is_visible() && width > 0.0 {
        paint(element, "stroke", color);
        element.assign("stroke-width", number(width));
    }
}

#[derive(Default)]
pub(super) struct PathData(String);

impl PathData {
    pub fn command(&mut self, letter: char, points: &[Point]) {
        self.0.push(letter);
        for (index, &value) in points.iter().flatten().enumerate() {
            self.0.extend((index > 0).then_some(' '));
            push_number(&mut self.0, value);
        }
    }

    /// Lines, or rings if they are `closed`.
    pub fn of<'a>(paths: impl IntoIterator<Item = &'a Vec<Point>>, closed: bool) -> Self {
        let mut data = Self::default();
        for path in paths.into_iter().filter(|path| !path.is_empty()) {
            data.command('M', path);
            data.0.extend(closed.then_some('Z'));
        }
        data
    }

    /// A path that takes its paint from its group.
    pub fn bare(self) -> Element {
        let mut path = Element::new("path");
        path.assign("d", self.0);
        path
    }

    pub fn element(self, fill: Color, outline: Color, width: f64) -> Element {
        let mut path = self.bare();
        paint(&mut path, "fill", fill);
        stroke(&mut path, outline, width);
        path
    }
}
