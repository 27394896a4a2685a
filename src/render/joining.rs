//! The trees of panels as that of one page.

use std::sync::Arc;

use super::tree::{Geometry, Group, Node, Path, Tree};
use crate::geometry::{Point, Rect, plus};
use crate::style::Color;
use crate::text::Face;

impl Tree {
    /// Takes in the `panel` of a `letter`, whose canvas has its corner at `origin`, and which has
    /// this `room` on the page.
    pub fn join(&mut self, mut panel: Self, letter: &str, origin: Point, room: Rect) {
        // Its labels count on from the page's, and a font that both have is carried once.
        let before = self.names.len();
        let runs = self.texts().flat_map(|text| text.runs());
        let mut faces: Vec<Arc<Face>> = runs.map(|run| run.face.clone()).collect();
        faces.dedup_by(|a, b| Arc::ptr_eq(a, b));
        panel.change_nodes(|node| {
            let label = match node {
                Node::Group(group) => {
                    // The ids of pictures and their layers are already those of the page.
                    if let Some(id) = group.id.as_mut().filter(|id| !id.starts_with("panel-")) {
                        *id = format!("{id}-{letter}");
                    }
                    &mut group.label
                }
                Node::Path(path) => &mut path.label,
                Node::Text(text) => {
                    for run in text.lines.iter_mut().flat_map(|line| &mut line.runs) {
                        if let Some(face) = faces.iter().find(|face| face.is_same_as(&run.face)) {
                            run.face = face.clone();
                        }
                    }
                    &mut text.label
                }
                Node::Picture(_) => return,
            };
            *label = label.map(|label| label + before);
        });
        self.names.append(&mut panel.names);

        // A background of another colour fills its room alone.
        let paper = self.children.first().and_then(background);
        for node in panel.children {
            let mut layer = match (background(&node), node) {
                (Some(colour), _) if Some(colour) == paper => continue,
                (Some(colour), _) => Group::new("", [Path::rect(room).filled(colour)]),
                (None, Node::Group(group)) => Group {
                    origin: plus(group.origin, origin),
                    ..group
                },
                (None, node) => Group {
                    origin,
                    ..Group::new("", [node])
                },
            };
            layer.layer = Some(format!(
                "{letter}: {}",
                layer.layer.as_deref().unwrap_or("Background")
            ));
            self.children.push(layer.into());
        }
    }
}

/// The colour of a layer that fills the canvas.
fn background(layer: &Node) -> Option<Color> {
    let Node::Group(group) = layer else {
        return None;
    };
    match &group.children[..] {
        [Node::Path(path)] if matches!(path.geometry, Geometry::Canvas(_)) => Some(path.fill),
        _ => None,
    }
}
