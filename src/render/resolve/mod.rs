//! A sheet and a style to a tree.

mod blanks;
mod callouts;
mod furniture;
mod guides;
mod leaders;
mod map;
mod marker;
mod picture;
mod plain;
mod text;
mod unseen;

use std::collections::HashSet;

use super::tree::{Geometry, Group, Node, Path, Tree};
use crate::error::{Result, listed};
use crate::figure::{Figure, Overlay, Unit};
use crate::geometry::{Rect, minus};
use crate::input::tidy;
use crate::layout::Layout;
use crate::layout::sheet::{Pane, Purpose, Sheet, TextBox};
use crate::style::Style;
use crate::text::Fonts;

/// A figure without a description lists so many of its names.
const MOST_DESCRIBED: usize = 400;

/// What a sheet is drawn with.
#[derive(Clone, Copy)]
struct Painter<'a> {
    style: &'a Style,
    fonts: &'a Fonts,
    figure: &'a Figure,
}

impl Painter<'_> {
    /// Whether a pane's image gets a plain overlay.
    fn is_plain(self, pane: &Pane) -> bool {
        self.figure.overlay == Some(Overlay::Plain) && pane.map.has_image()
    }
}

/// The ids of its pictures count on from so many `pictures_before`.
pub(crate) fn resolve(
    sheet: &Sheet,
    layout: &Layout,
    figure: &Figure,
    style: &Style,
    fonts: &Fonts,
    pictures_before: usize,
) -> Result<Tree> {
    let painter = Painter {
        style,
        fonts,
        figure,
    };
    let mut children: Vec<Node> = Vec::new();
    if style.page.background.is_visible() {
        let background = Path::new(Geometry::Canvas(sheet.size)).filled(style.page.background);
        children.push(top_layer("Background", [background]).into());
    }
    children.extend(
        panels(sheet, painter, pictures_before)?
            .into_iter()
            .map(Node::from),
    );

    let on_panes = sheet
        .panes
        .iter()
        .flat_map(|pane| pane.furniture.iter().map(move |piece| (piece, Some(pane))));
    let furniture = on_panes
        .chain(sheet.furniture.iter().map(|piece| (piece, None)))
        .zip(1..);
    let furniture =
        furniture.map(|((piece, pane), number)| furniture::resolve(piece, pane, number, painter));
    children.extend(top_layer("Legends", furniture).unless_empty());
    let titles = Group {
        id: Some("titles".into()),
        class: "text",
        ..top_layer("Titles", text::resolve(&sheet.texts, painter))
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
    let listing = || match figure.blanks {
        true => "A figure with blanks for its names".into(),
        false => format!("Labels: {}", listed(names(), MOST_DESCRIBED)),
    };
    let mut tree = Tree {
        size: sheet.size,
        unit: figure.size.map_or(Unit::Px, |size| size.unit),
        title: title.map(|title| title.block.text.clone()),
        description: alt.unwrap_or_else(listing),
        names: sheet.names.clone(),
        children,
    };
    if figure.blanks {
        blanks::forget_names(&mut tree);
    }
    Ok(tree)
}

fn top_layer(name: &str, children: impl IntoIterator<Item = impl Into<Node>>) -> Group {
    Group {
        layer: Some(name.into()),
        ..Group::new("", children)
    }
}

/// Each with its map, and over that the leaders, the markers and the names.
fn panels(sheet: &Sheet, painter: Painter, pictures_before: usize) -> Result<Vec<Group>> {
    let name = |index: usize| format!("panel-{}", pictures_before + index + 1);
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
                map::resolve(pane, &name(index), canvas, painter)?,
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
        let callouts = callouts::resolve(panes, painter);
        let in_last = |index: usize, group: Group| Group {
            origin: minus(sheet.panes[index].origin, sheet.panes[last].origin),
            ..group
        };
        let mut layers = vec![Group::layer(&name(last), "callouts", callouts.nodes)];
        for (pane, index) in panes.iter().zip(first..) {
            let markers = marker::of_pane(pane, &labeled, painter);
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
