//! Limits on what a small drawing can make a renderer do.

use std::collections::HashMap;

use usvg::filter::Kind;
use usvg::roxmltree::{Document, Node, NodeId};
use usvg::{Group, Transform};

use crate::error::Result;
use crate::input::xml::{attribute, tag, text};
use crate::limits;

/// A resolved element takes about as much memory as this many bytes of path data.
const ELEMENT: usize = 150;
/// The resolver gives up on references that go deeper.
const DEEPEST: usize = 1024;

struct Expansion<'a, 'i> {
    by_id: HashMap<&'a str, Node<'a, 'i>>,
    sizes: HashMap<NodeId, usize>,
}

impl<'a, 'i> Expansion<'a, 'i> {
    fn size(&mut self, node: Node<'a, 'i>, depth: usize) -> Result<usize> {
        if let Some(&known) = self.sizes.get(&node.id()) {
            return Ok(known);
        }
        limits::NESTING.check(depth.saturating_sub(DEEPEST / 4))?;
        // A reference to itself is dropped.
        self.sizes.insert(node.id(), 0);
        let mut size = ELEMENT
            + node.text().map_or(0, |text| {
                if tag(node) == "text" {
                    ELEMENT * text.len()
                } else {
                    0
                }
            });
        for attribute in node.attributes() {
            size += attribute.value().len();
            // Masks, clips and patterns are resolved anew for each element, or drawn anew.
            let urls = attribute
                .value()
                .split("url(")
                .skip(1)
                .filter_map(|rest| rest.split(')').next());
            let links = urls.chain(
                Some(attribute.value()).filter(|_| attribute.name() == "href" && tag(node) != "a"),
            );
            for target in
                links.filter_map(|link| link.trim_matches(['"', '\'', ' ']).strip_prefix('#'))
            {
                let Some(&target) = self.by_id.get(target) else {
                    continue;
                };
                let is_between = tag(target) == "marker"
                    && !attribute.name().ends_with("start")
                    && !attribute.name().ends_with("end");
                let copies = if is_between { vertices(node) } else { 1 };
                size = size.saturating_add(self.size(target, depth + 1)?.saturating_mul(copies));
            }
        }
        for child in node.children().filter(Node::is_element) {
            size = size.saturating_add(self.size(child, depth + 1)?);
        }
        self.sizes.insert(node.id(), size);
        Ok(size)
    }
}

/// About how many the paths in an element have.
fn vertices(node: Node) -> usize {
    let data = node
        .descendants()
        .filter_map(|node| attribute(node, "d").or_else(|| attribute(node, "points")));
    data.map(|data| data.len() / 5 + 2).sum()
}

pub(super) fn check_expansion(document: &Document) -> Result<()> {
    let by_id = document
        .descendants()
        .filter_map(|node| Some((attribute(node, "id")?, node)))
        .rev()
        .collect();
    let mut expansion = Expansion {
        by_id,
        sizes: HashMap::new(),
    };
    let root = document.root_element();
    let mut size = expansion.size(root, 0)?;
    let sheets: String = document
        .descendants()
        .filter(|&node| tag(node) == "style")
        .map(text)
        .collect();
    if sheets.contains("marker-mid") || sheets.contains("marker:") {
        for marker in document.descendants().filter(|&node| tag(node) == "marker") {
            size = size.max(expansion.size(marker, 0)?.saturating_mul(vertices(root)));
        }
    }
    // What the file holds itself is bounded by its size.
    let as_written = document.input_text().len() + ELEMENT * document.descendants().count();
    limits::EXPANDED_MARKUP.check(size.saturating_sub(as_written).saturating_mul(4))
}

/// The work of its filters, where 1 is a simple step over all of it.
pub(crate) fn filter_work(tree: &usvg::Tree) -> f32 {
    let canvas = tree.size().width() * tree.size().height();
    if tree.filters().is_empty() {
        0.0
    } else {
        passes(tree.root(), Transform::identity(), canvas)
    }
}

fn passes(group: &Group, above: Transform, canvas: f32) -> f32 {
    let transform = above.pre_concat(group.transform());
    let mut sum = 0.0;
    // Radii count in pixels of a figure of the usual size.
    let pixels = transform.get_scale().0 * 800.0 / canvas.sqrt();
    for filter in group.filters() {
        let share = filter
            .rect()
            .transform(transform)
            .map_or(0.0, |region| region.width() * region.height() / canvas);
        let weight = |kind: &Kind| match kind {
            Kind::Turbulence(noise) => 3.0 * noise.num_octaves() as f32,
            Kind::ConvolveMatrix(convolution) => convolution.matrix().data().len() as f32 / 2.0,
            Kind::Morphology(morphology) => {
                1.0 + morphology.radius_x().get() * morphology.radius_y().get() * pixels * pixels
            }
            Kind::DropShadow(_) | Kind::DiffuseLighting(_) | Kind::SpecularLighting(_) => 5.0,
            Kind::GaussianBlur(_) => 3.0,
            _ => 1.0,
        };
        sum += share
            * filter
                .primitives()
                .iter()
                .map(|primitive| weight(primitive.kind()))
                .sum::<f32>();
    }
    for child in group.children() {
        child.subroots(|root| sum += passes(root, transform, canvas));
        if let usvg::Node::Group(inner) = child {
            sum += passes(inner, transform, canvas);
        }
    }
    sum
}
