//! A sheet and a style to a tree.

mod callouts;
mod furniture;
mod leaders;
mod map;
mod marker;
mod picture;
mod text;
mod unseen;

use std::collections::HashSet;

use super::tree::{Geometry, Group, Node, Path, Tree};
use crate::error::{Result, listed};
use crate::figure::{Figure, Unit};
use crate::geometry::{Rect, minus};
use crate::input::tidy;
use crate::layout::Layout;
use crate::layout::sheet::{Purpose, Sheet, TextBox};
use crate::style::Style;
use crate::text::Fonts;

/// A figure without a description lists so many of its names.
const MOST_DESCRIBED: usize = 400;

pub(crate) fn resolve(
    sheet: &Sheet,
    layout: &Layout,
    figure: &Figure,
    style: &Style,
    fonts: &Fonts,
) -> Result<Tree> {
    let mut children: Vec<Node> = Vec::new();
    if style.page.background.is_visible() {
        let background = Path::new(Geometry::Canvas(sheet.size)).filled(style.page.background);
        children.push(top_layer("Background", [background]).into());
    }
    children.extend(panels(sheet, style, fonts)?.into_iter().map(Node::from));

    let furniture = sheet.all_furniture().zip(1..);
    let furniture = furniture
        .map(|((piece, origin), number)| furniture::resolve(piece, origin, number, style, fonts));
    children.extend(top_layer("Legends", furniture).unless_empty());
    let titles = Group {
        id: Some("titles".into()),
        class: "text",
        ..top_layer("Titles", text::resolve(&sheet.texts, style, fonts))
    };
    children.extend(titles.unless_empty());

    let title = sheet
        .texts
        .iter()
        .find(|text| text.purpose == Purpose::Title);
    let names = || layout.labels.iter().map(|label| &label.text);
    let alt = figure
        .alt
        .as_deref()
        .map(tidy)
        .filter(|alt| !alt.is_empty());
    Ok(Tree {
        size: sheet.size,
        unit: figure.size.map_or(Unit::Px, |size| size.unit),
        title: title.map(|title| title.block.text.clone()),
        description: alt.unwrap_or_else(|| format!("Labels: {}", listed(names(), MOST_DESCRIBED))),
        names: sheet.names.clone(),
        children,
    })
}

fn top_layer(name: &str, children: impl IntoIterator<Item = impl Into<Node>>) -> Group {
    Group {
        layer: Some(name.into()),
        ..Group::new("", children)
    }
}

/// Each with its map, and over that the leaders, the markers and the names.
fn panels(sheet: &Sheet, style: &Style, fonts: &Fonts) -> Result<Vec<Group>> {
    let name = |index: usize| format!("panel-{}", index + 1);
    let texts = sheet.panes.iter().flat_map(|pane| &pane.texts);
    let labeled: HashSet<usize> = texts.filter_map(TextBox::label).collect();

    let mut panels = Vec::new();
    for (index, pane) in sheet.panes.iter().enumerate() {
        let canvas = Rect::new(minus([0.0; 2], pane.origin), sheet.size);
        panels.push(Group {
            id: Some(name(index)),
            class: "panel",
            origin: pane.origin,
            ..top_layer(
                &format!("Picture {}", index + 1),
                map::resolve(pane, &name(index), canvas, style)?,
            )
        });
    }

    // A label is grouped with its leaders, so pictures that share their labels share these layers.
    let together = if callouts::are_shared(&sheet.panes) {
        sheet.panes.len()
    } else {
        1
    };
    for (panes, first) in sheet.panes.chunks(together).zip((0..).step_by(together)) {
        let last = first + panes.len() - 1;
        let callouts = callouts::resolve(panes, style, fonts);
        let in_last = |index: usize, group: Group| Group {
            origin: minus(sheet.panes[index].origin, sheet.panes[last].origin),
            ..group
        };
        let mut layers = vec![Group::layer(&name(last), "callouts", callouts.nodes)];
        for (pane, index) in panes.iter().zip(first..) {
            let markers = marker::of_pane(pane, &labeled, style);
            layers.push(in_last(
                index,
                Group::layer(&name(index), "markers", markers),
            ));
        }
        for (texts, index) in callouts.other_texts.into_iter().zip(first..) {
            layers.push(in_last(
                index,
                Group {
                    class: "text",
                    ..Group::layer(&name(index), "labels", texts)
                },
            ));
        }
        panels[last]
            .children
            .extend(layers.into_iter().filter_map(Group::unless_empty));
    }
    Ok(panels)
}
