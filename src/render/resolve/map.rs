//! What lies under the leaders of a panel: water, base, picture, areas, lines and insets.

use resvg::tiny_skia::FillRule;

use super::picture;
use crate::error::Result;
use crate::geometry::{Point, Rect};
use crate::layout::area_style;
use crate::layout::sheet::Pane;
use crate::render::picture::Picture;
use crate::render::tree::{Group, Node, Path, Stroke};
use crate::scene::{Item, Role, paint_order};
use crate::style::{Line, Style};

/// The widths of a map's own lines, in px.
const FRAME_WIDTH: f64 = 1.0;
const INSET_FRAME_WIDTH: f64 = 0.8;
const GRATICULE_WIDTH: f64 = 0.6;
/// The lines from an area to its enlargement are thin, pale and dashed, lest they look like leaders.
const LINK_WIDTH: f64 = 0.5;
const LINK_OPACITY: f64 = 0.6;
const LINK_DASHES: [f32; 2] = [3.0, 2.0];

/// The layers of the panel of this `name`. The `canvas` counts from the pane's corner.
pub(super) fn resolve(pane: &Pane, name: &str, canvas: Rect, style: &Style) -> Result<Vec<Node>> {
    let map = pane.drawn_map();
    let pen = |colour, width: f64| Stroke::new(colour, width.max(style.page.thinnest_line.0));
    let whole = picture::whole(map, name, canvas)?;

    // Beneath the features.
    let backdrop = pane.backdrop.zip(map.ink.backdrop);
    let backdrop = backdrop.map(|(rect, colour)| Path::rect(rect).filled(colour));
    let mut water = Vec::new();
    if !map.sea.is_empty() {
        water.push(Path::rings([&map.sea]).filled(style.map.water));
    }
    if !map.graticule.is_empty() {
        water.push(Path::lines(&map.graticule).stroked(pen(style.map.graticule, GRATICULE_WIDTH)));
    }
    let mut layers = vec![
        Group::layer(name, "backdrop", backdrop),
        Group::layer(name, "water", water),
        Group::layer(name, "picture", whole.clone().map(Node::from)),
    ];

    // The features, and what lies over them.
    layers.extend(features(pane, None, name, style));
    if map.whole || map.cut {
        let edge = if map.whole {
            Path::rings([&map.sea])
        } else {
            Path::rect(map.extent)
        };
        layers.push(Group::layer(
            name,
            "frame",
            [edge.stroked(pen(style.map.frame, FRAME_WIDTH))],
        ));
    }
    for index in 0..map.insets.len() {
        layers.push(inset(
            pane,
            index,
            &format!("{name}-{}", index + 1),
            whole.as_ref(),
            style,
        ));
    }
    Ok(layers.into_iter().filter_map(Group::unless_empty).collect())
}

fn inset(pane: &Pane, index: usize, name: &str, whole: Option<&Picture>, style: &Style) -> Group {
    let inset = &pane.drawn_map().insets[index];
    let mut children: Vec<Node> = Vec::new();
    let mut edge = Stroke::new(style.map.frame, INSET_FRAME_WIDTH);

    // An enlarged area has a box around it, and lines to its inset.
    if let Some(locator) = inset.locator {
        edge = Stroke::new(style.leader.color, style.leader.width.0);
        children.push(Path::rect(locator).stroked(edge).into());
    }
    let links: Vec<Vec<Point>> = inset.links().into_iter().map(Vec::from).collect();
    if !links.is_empty() {
        let width = LINK_WIDTH.max(style.page.thinnest_line.0);
        let stroke = Stroke {
            dashes: Some(LINK_DASHES),
            ..Stroke::new(edge.color.faded(LINK_OPACITY), width)
        };
        children.push(Path::lines(&links).stroked(stroke).into());
    }

    let paper = style.page.background;
    let ground = if inset.has_sea {
        style.map.water.over(paper)
    } else {
        paper
    };
    children.push(Path::rect(inset.frame).filled(ground).into());
    if let Some((whole, locator)) = whole.zip(inset.locator) {
        children.push(Node::from(picture::enlarged(whole, locator, inset.frame)));
    }
    let groups = features(pane, Some(index), name, style).map(|layer| Group {
        layer: None,
        ..layer
    });
    children.extend(groups.into_iter().filter_map(Group::unless_empty));
    children.push(Path::rect(inset.frame).stroked(edge).into());
    Group::layer(name, "inset", children)
}

/// The layers of the features in an inset, or in none.
fn features(pane: &Pane, inset: Option<usize>, name: &str, style: &Style) -> [Group; 4] {
    let areas = |role: Role| areas(pane, role, inset, style);
    let lines = |role: Role, usual: &Line| lines(pane, role, inset, usual);
    let both = |role: Role, usual: &Line| areas(role).into_iter().chain(lines(role, usual));
    let obstacle_line = Line {
        stroke: style.obstacle.stroke,
        ..style.line
    };
    [
        Group::layer(name, "base", both(Role::Base, &style.base_line)),
        Group::layer(name, "obstacles", both(Role::Obstacle, &obstacle_line)),
        Group::layer(name, "areas", areas(Role::Subject)),
        Group::layer(name, "lines", lines(Role::Subject, &style.line)),
    ]
}

fn areas(pane: &Pane, role: Role, inset: Option<usize>, style: &Style) -> Vec<Path> {
    // The order comes from the map that the labels were laid out on, so it is the same at every scale.
    let items = &pane.map.items;
    let mut order = paint_order(items, role);
    order.retain(|&index| !items[index].hidden);
    // Parts that share one shape would darken it.
    order.dedup_by(|a, b| {
        items[*a].part.is_some() && items[*a].shape.areas == items[*b].shape.areas
    });
    order.retain(|&index| items[index].inset == inset);

    let usual = area_style(&pane.map, role, style);
    let mut paths = Vec::new();
    for index in order {
        let item = &pane.drawn_map().items[index];
        let width = item.look.width.unwrap_or(usual.width.0);
        let edge = Stroke::new(item.look.stroke.unwrap_or(usual.stroke), width).with_round_joins();

        // The pieces of a drawing's part may overlap, which within one path would make holes.
        let in_one_path = if item.part.is_some() { 1 } else { usize::MAX };
        for pieces in item.shape.areas.chunks(in_one_path) {
            let mut path = Path::rings(pieces.iter().flatten())
                .filled(pane.fills[index])
                .of_label(item.label);
            if pieces.iter().any(|piece| piece.len() > 1) {
                path.fill_rule = FillRule::EvenOdd;
            }
            paths.push(if item.outline.is_some() {
                path
            } else {
                path.stroked(edge)
            });
        }
        paths.extend(
            item.outline
                .iter()
                .map(|outline| Path::lines(outline).stroked(edge)),
        );
    }
    paths
}

fn lines(pane: &Pane, role: Role, inset: Option<usize>, usual: &Line) -> Vec<Path> {
    let is_drawn = |item: &&Item| {
        !item.hidden && item.role == role && item.inset == inset && !item.shape.lines.is_empty()
    };
    let mut items: Vec<&Item> = pane.drawn_map().items.iter().filter(is_drawn).collect();
    items.sort_by_key(|item| (item.layer, item.stacking));
    let mut paths = Vec::new();
    for item in items {
        let width = item.look.width.unwrap_or(usual.width.0);
        let stroke = Stroke::new(item.look.stroke.unwrap_or(usual.stroke), width);
        let whole = item
            .outline
            .as_ref()
            .filter(|_| item.shape.areas.is_empty());
        let path = Path::lines(whole.unwrap_or(&item.shape.lines)).of_label(item.label);
        paths.push(path.stroked(stroke.with_round_caps().with_round_joins()));
    }
    paths
}
