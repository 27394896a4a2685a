//! The figure as one page, on which a label and what it names light each other up.

use std::collections::BTreeSet;

use resvg::tiny_skia::FillRule;

use super::svg::{Lettering, document};
use super::tree::{Group, Node, Path, Tree};
use crate::geometry::{Point, ring_area, simplified};
use crate::layout::sheet::{Pane, Sheet};
use crate::scene::{Item, Role, paint_order};

/// An outline that only lights up may stray by so many px, and lose specks of so many square px.
const TOLERANCE: f64 = 0.5;
const SPECK: f64 = 4.0;
/// More points show no better where a part is, and hatching can have millions.
const MOST_POINTS: usize = 20_000;

pub(crate) fn escaped(text: &str) -> String {
    text.replace('&', "&amp;")
        .replace('<', "&lt;")
        .replace('>', "&gt;")
        .replace('"', "&quot;")
}

/// `name` is the title of a figure that has none.
pub(crate) fn page(tree: &Tree, sheet: &Sheet, name: &str) -> String {
    let title = escaped(tree.title.as_deref().unwrap_or(name));
    // A figure with a title shows that itself.
    let heading = if tree.title.is_some() { " hidden" } else { "" };
    let overlays: Vec<Node> = sheet.panes.iter().map(parts).collect();
    format!(
        include_str!("page.html"),
        title = title,
        heading = heading,
        style = include_str!("page.css"),
        figure = document(tree, Lettering::Text, &overlays),
        script = [include_str!("viewport.js"), include_str!("page.js")].concat(),
    )
}

/// The outline of all that has a label, since the parts of a picture have no element of their own.
fn parts(pane: &Pane) -> Node {
    let items = &pane.map.items;
    let order = paint_order(items, Role::Subject);
    let mut parts = Group::new("parts", Vec::<Node>::new());
    for inset in [None]
        .into_iter()
        .chain((0..pane.map.insets.len()).map(Some))
    {
        // An inset hides what lies under it.
        parts.children.extend(
            inset.map(|inset| {
                Group::new("cover", [Path::rect(pane.map.insets[inset].frame)]).into()
            }),
        );
        let is_here = |item: &&Item| item.label.is_some() && item.inset == inset;
        let areas = || order.iter().map(|&index| &items[index]).filter(is_here);

        // A detail without a name is a hole in what shows of its part, and stands for that.
        let with_holes = areas().filter(|item| {
            item.part.is_some() && item.shape.areas.iter().any(|area| area.len() > 1)
        });
        let whole = |item: &Item| {
            let outer: Vec<Vec<Point>> = item
                .shape
                .areas
                .iter()
                .map(|area| simplified(area[0].clone(), TOLERANCE))
                .collect();
            Path::rings(&thinned(&outer)).of_label(item.label)
        };
        parts
            .children
            .extend(Group::new("wholes", with_holes.map(whole)).unless_empty());
        parts
            .children
            .extend(areas().flat_map(outlines).map(Node::from));

        let lines = items
            .iter()
            .filter(is_here)
            .filter(|item| !item.shape.lines.is_empty());
        let lines = lines.map(|item| Path::lines(&thinned(&item.shape.lines)).of_label(item.label));
        parts
            .children
            .extend(Group::new("tracks", lines).unless_empty());
    }
    parts.into()
}

/// One path for all pieces without holes, which may overlap, and one for each of the others.
fn outlines(item: &Item) -> Vec<Path> {
    let largest = item
        .shape
        .areas
        .iter()
        .map(|area| ring_area(&area[0]))
        .fold(0.0, f64::max);
    let is_seen = |ring: &&Vec<Point>| ring_area(ring) >= SPECK.min(largest);
    let mut solid = Vec::new();
    let mut paths = Vec::new();
    for area in &item.shape.areas {
        let mut rings: Vec<Vec<Point>> = area
            .iter()
            .filter(is_seen)
            .map(|ring| simplified(ring.clone(), TOLERANCE))
            .collect();
        if rings.len() > 1 {
            paths.push(Path {
                fill_rule: FillRule::EvenOdd,
                ..Path::rings(&rings)
            });
        } else {
            solid.append(&mut rings);
        }
    }
    paths.extend((!solid.is_empty()).then(|| Path::rings(&thinned(&solid))));
    paths
        .into_iter()
        .map(|path| path.of_label(item.label))
        .collect()
}

/// The lines, on ever coarser grids until they have few enough points. Those that then coincide are one.
fn thinned(lines: &[Vec<Point>]) -> Vec<Vec<Point>> {
    let is_few = |lines: &[Vec<Point>]| lines.iter().map(Vec::len).sum::<usize>() <= MOST_POINTS;
    if is_few(lines) {
        return lines.to_vec();
    }
    let mut lines: Vec<Vec<Point>> = lines
        .iter()
        .map(|line| simplified(line.clone(), TOLERANCE))
        .collect();
    let mut pitch = 2.0 * TOLERANCE;
    while !is_few(&lines) {
        let mut distinct = BTreeSet::new();
        for line in &lines {
            let mut nodes: Vec<[i64; 2]> = line
                .iter()
                .map(|point| point.map(|v| (v / pitch).round() as i64))
                .collect();
            nodes.dedup();
            distinct.insert(nodes);
        }
        let point = |node: [i64; 2]| node.map(|v| v as f64 * pitch);
        lines = distinct
            .into_iter()
            .map(|nodes| nodes.into_iter().map(point).collect())
            .collect();
        pitch *= 2.0;
    }
    lines
}
