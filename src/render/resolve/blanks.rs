//! A worksheet: a rule in place of each name, and the names nowhere in the file.

use std::collections::HashMap;
use std::sync::Arc;

use crate::geometry::Point;
use crate::layout::sheet::{Form, Purpose, TextBox};
use crate::render::picture::Content;
use crate::render::tree::{Group, Node, Path, Stroke, Tree};
use crate::style::Style;

/// A rule lies this share of its name's last line above the bottom of its box.
const ABOVE_BOTTOM: f64 = 0.12;

/// Whether a text gives an answer away. Numerals and signs do not.
pub(super) fn is_answer(text: &TextBox) -> bool {
    match text.purpose {
        Purpose::Label(..) => {
            text.form != Form::Numeral && text.block.text.contains(char::is_alphanumeric)
        }
        Purpose::Key(_) => true,
        _ => false,
    }
}

/// The rule under a text that is left out.
pub(super) fn rule(text: &TextBox, style: &Style) -> Node {
    let rect = text.turned();
    let down = rect.half[1] - ABOVE_BOTTOM * text.block.look.size.0;
    let ends: Vec<Point> = [-1.0, 1.0]
        .map(|side| rect.at([side * rect.half[0], down]))
        .into();
    let stroke = Stroke::new(text.block.look.color, style.leader.width.0);
    Group::new(
        "blank",
        [Path::lines([&ends]).stroked(stroke).of_label(text.label())],
    )
    .into()
}

/// Takes the names out of all that a reader does not see.
pub(super) fn forget_names(tree: &mut Tree) {
    for (name, number) in tree.names.iter_mut().zip(1..) {
        *name = format!("Blank {number}");
    }
    tree.change_nodes(|node| {
        if let Node::Picture(picture) = node
            && let Content::Drawing(markup) = &mut picture.content
        {
            *markup = with_numbered_ids(markup);
        }
    });
}

/// A drawing's ids are often the names of its parts. Each has the same prefix.
fn with_numbered_ids(markup: &str) -> Arc<str> {
    const PREFIX: &str = "-picture-";
    let mut numbers = HashMap::new();
    let mut numbered = String::with_capacity(markup.len());
    let mut rest = markup;
    while let Some((before, after)) = rest.split_once(PREFIX) {
        // A reference in a style ends in a bracket, which an id may hold too.
        let value = &after[..after.find('"').unwrap_or(after.len())];
        let is_in_url = before
            .rsplit_once('#')
            .is_some_and(|(start, name)| start.ends_with("url(") && !name.contains('"'));
        let end = value.find(") ").or(value.rfind(')')).filter(|_| is_in_url);
        let id = &value[..end.unwrap_or(value.len())];
        let next = numbers.len() + 1;
        numbered += &format!("{before}{PREFIX}{}", numbers.entry(id).or_insert(next));
        rest = &after[id.len()..];
    }
    (numbered + rest).into()
}
