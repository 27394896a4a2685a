//! What lies under the leaders of a panel: water, base, picture, areas, lines and insets.

use resvg::tiny_skia::FillRule;

use super::{Painter, picture, plain};
use crate::error::Result;
use crate::geometry::{Point, Rect, Vec2, distance, minus, turn};
use crate::layout::area_style;
use crate::layout::sheet::Pane;
use crate::render::picture::Picture;
use crate::render::tree::{Group, Node, Path, Stroke};
use crate::scene::{Added, Item, Role, paint_order};
use crate::style::{Color, Line};

/// The widths of a map's own lines, in px.
const FRAME_WIDTH: f64 = 1.0;
const INSET_FRAME_WIDTH: f64 = 0.8;
const GRATICULE_WIDTH: f64 = 0.6;
const GRID_WIDTH: f64 = 0.5;
/// The lines from an area to its enlargement are thin, pale and dashed, lest they look like leaders.
const LINK_WIDTH: f64 = 0.5;
const LINK_OPACITY: f64 = 0.6;
const LINK_DASHES: [f32; 2] = [3.0, 2.0];

/// In widths of a leader: a bracket, and the outline of a mask on a plain overlay.
pub(super) const BRACKET_WIDTH: f64 = 1.4;
const OUTLINE_WIDTH: f64 = 1.6;
/// In ems.
const BRACKET_TICK: f64 = 0.4;

/// The layers of the panel of this `name`. The `canvas` counts from the pane's corner.
pub(super) fn resolve(
    pane: &Pane,
    name: &str,
    canvas: Rect,
    painter: Painter,
) -> Result<Vec<Node>> {
    let style = painter.style;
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
    layers.extend(features(pane, None, name, painter));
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
            painter,
        ));
    }
    Ok(layers.into_iter().filter_map(Group::unless_empty).collect())
}

fn inset(
    pane: &Pane,
    index: usize,
    name: &str,
    whole: Option<&Picture>,
    painter: Painter,
) -> Group {
    let style = painter.style;
    let inset = &pane.drawn_map().insets[index];
    let mut children: Vec<Node> = Vec::new();
    let mut edge = Stroke::new(style.map.frame, INSET_FRAME_WIDTH);

    // An enlarged area has a box around it, and lines to its inset.
    if let Some(locator) = inset.locator {
        edge = Stroke::new(style.leader.color, style.leader.width.0);
        if painter.is_plain(pane) {
            edge.color = plain::colour_over(pane, &locator.side_middles(), edge.color, style);
        }
        children.push(Path::rect(locator).stroked(edge).into());
    }
    let links: Vec<Vec<Point>> = inset.links().into_iter().map(Vec::from).collect();
    if !links.is_empty() {
        let width = LINK_WIDTH.max(style.page.thinnest_line.0);
        let stroke = Stroke {
            dashes: Some(LINK_DASHES),
            ..Stroke::new(edge.color.faded(LINK_OPACITY), width)
        };
        if painter.is_plain(pane) {
            children.extend(
                links
                    .iter()
                    .flat_map(|link| like_a_leader(pane, link, stroke, painter))
                    .map(Node::from),
            );
        } else {
            children.push(Path::lines(&links).stroked(stroke).into());
        }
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
    let groups = features(pane, Some(index), name, painter).map(|layer| Group {
        layer: None,
        ..layer
    });
    children.extend(groups.into_iter().filter_map(Group::unless_empty));
    children.push(Path::rect(inset.frame).stroked(edge).into());
    Group::layer(name, "inset", children)
}

/// The layers of the features in an inset, or in none.
fn features(pane: &Pane, inset: Option<usize>, name: &str, painter: Painter) -> [Group; 6] {
    let style = painter.style;
    let areas = |role: Role| areas(pane, role, inset, painter);
    let lines = |role: Role, usual: &Line| lines(pane, role, inset, usual);
    let both = |role: Role, usual: &Line| areas(role).into_iter().chain(lines(role, usual));
    let obstacle_line = Line {
        stroke: style.obstacle.stroke,
        ..style.line
    };
    let pen = Stroke::new(style.map.grid, GRID_WIDTH.max(style.page.thinnest_line.0));
    let grid =
        (inset.is_none() && !pane.grid.is_empty()).then(|| Path::lines(&pane.grid).stroked(pen));
    [
        Group::layer(name, "base", both(Role::Base, &style.base_line)),
        Group::layer(name, "graticule", grid),
        Group::layer(name, "obstacles", both(Role::Obstacle, &obstacle_line)),
        Group::layer(name, "areas", areas(Role::Subject)),
        Group::layer(name, "lines", lines(Role::Subject, &style.line)),
        Group::layer(name, "brackets", brackets(pane, inset, painter)),
    ]
}

/// A line in the colour of leaders: by its ground on a plain overlay, and else over a halo.
pub(super) fn like_a_leader(
    pane: &Pane,
    line: &[Point],
    stroke: Stroke,
    painter: Painter,
) -> Vec<Path> {
    let style = painter.style;
    let along = |line: Vec<Point>, stroke: Stroke| Path::lines([&line]).stroked(stroke);
    if painter.is_plain(pane) {
        let stretches = plain::stretches(pane, line, stroke.color, style).into_iter();
        return stretches
            .map(|(line, color)| along(line, Stroke { color, ..stroke }))
            .collect();
    }
    let halo = Stroke::new(
        style.leader.halo,
        stroke.width + 2.0 * style.leader.halo_width.0,
    );
    vec![along(line.into(), halo), along(line.into(), stroke)]
}

/// Those that were added. Their ticks point away from their names.
fn brackets(pane: &Pane, inset: Option<usize>, painter: Painter) -> Vec<Path> {
    let style = painter.style;
    let is_here = |item: &&Item| item.added == Some(Added::Bracket) && item.inset == inset;
    let mut paths = Vec::new();
    for item in pane.drawn_map().items.iter().filter(is_here) {
        let name = pane
            .texts
            .iter()
            .find(|text| text.label().is_some() && text.label() == item.label);
        for line in &item.shape.lines {
            let [from, to] = [line[0], line[line.len() - 1]];
            let side = match name {
                Some(name) => -turn(from, to, name.rect.centre()),
                None => turn(from, to, pane.map.core().centre()),
            };
            let [x, y] = minus(to, from);
            let tick = Vec2([-y, x])
                * (BRACKET_TICK * style.label.size.0 / distance(from, to).max(1e-9)).copysign(side);
            let bracket = [
                vec![(Vec2(from) + tick).xy()],
                line.clone(),
                vec![(Vec2(to) + tick).xy()],
            ]
            .concat();
            let stroke = Stroke::new(style.leader.color, BRACKET_WIDTH * style.leader.width.0);
            let drawn = like_a_leader(pane, &bracket, stroke, painter).into_iter();
            paths.extend(drawn.map(|path| path.of_label(item.label)));
        }
    }
    paths
}

fn areas(pane: &Pane, role: Role, inset: Option<usize>, painter: Painter) -> Vec<Path> {
    let style = painter.style;
    let has_outlines =
        painter.is_plain(pane) && role == Role::Subject && painter.figure.tint.is_none();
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
        let mut edge = Stroke::of(item.look, usual.stroke, usual.width.0);
        let mut fill = item.look.faded(pane.fills[index]);
        if has_outlines && !item.look.is_themed && fill.is_visible() {
            edge = Stroke::new(fill.opaque(), OUTLINE_WIDTH * style.leader.width.0);
            fill = Color::NONE;
        }
        let edge = edge.with_round_joins();

        // The pieces of a drawing's part may overlap, which within one path would make holes.
        let in_one_path = if item.part.is_some() { 1 } else { usize::MAX };
        for pieces in item.shape.areas.chunks(in_one_path) {
            let mut path = Path::rings(pieces.iter().flatten())
                .filled(fill)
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
        let mut stroke = Stroke::of(item.look, usual.stroke, usual.width.0).with_round_joins();
        // Round ends would close the gaps between dashes.
        if stroke.dashes.is_none() {
            stroke = stroke.with_round_caps();
        }
        let whole = item
            .outline
            .as_ref()
            .filter(|_| item.shape.areas.is_empty());
        let path = Path::lines(whole.unwrap_or(&item.shape.lines)).of_label(item.label);
        paths.push(path.stroked(stroke));
    }
    paths
}
