//! The picture of a panel: water, base, image, areas, lines and markers.

use std::collections::{HashMap, HashSet};

use svg::Node;
use svg::node::element::Element;

use super::markup::{PathData, group, named};
use super::picture::{embedded, enlarged};
use super::{marker, palette};
use crate::error::Result;
use crate::geometry::Point;
use crate::layout::sheet::{Pane, Sheet, TextBox};
use crate::scene::{Item, Role, paint_order};
use crate::style::{Area, Color, Line, Style};

/// A part that covers this share of its picture is tinted more faintly, lest it drown the others.
const LARGE_PART: f64 = 0.04;

/// The labels that are in the figure.
pub(super) fn labeled(sheet: &Sheet) -> HashSet<usize> {
    sheet
        .panes
        .iter()
        .flat_map(|pane| &pane.texts)
        .filter_map(TextBox::label)
        .collect()
}

/// The layers under the leaders, and the markers, which go over them.
pub(super) fn draw(
    pane: &Pane,
    name: &str,
    labeled: &HashSet<usize>,
    names: &[String],
    style: &Style,
) -> Result<(Vec<Element>, Option<Element>)> {
    let map = pane.finer.as_ref().unwrap_or(&pane.map);
    let outline = |ring: &Vec<Point>, fill: Color, edge: Color| {
        PathData::of([ring], true).element(fill, edge, 1.0)
    };
    let water = (!map.sea.is_empty()).then(|| outline(&map.sea, style.map.water, Color::NONE));
    let graticule = (!map.graticule.is_empty()).then(|| {
        PathData::of(&map.graticule, false).element(Color::NONE, style.map.graticule, 0.6)
    });
    let picture = map
        .picture
        .as_ref()
        .map(|(picture, at)| embedded(picture, *at, map.core(), name, !map.insets.is_empty()))
        .transpose()?;
    let frame = (map.whole || map.cut).then(|| match map.whole {
        true => outline(&map.sea, Color::NONE, style.map.frame),
        false => outline(&map.extent.corners().into(), Color::NONE, style.map.frame),
    });
    let area_style = if map.picture.is_some() {
        &style.part
    } else {
        &style.area
    };
    let large = map
        .picture
        .as_ref()
        .map(|_| LARGE_PART * map.core().size()[0] * map.core().size()[1]);
    let features = |inset: Option<usize>, name: &str| {
        let shown = |role: Role| {
            map.items
                .iter()
                .filter(move |item| !item.hidden && item.role == role && item.inset == inset)
        };
        let under = |role: Role, area: &Area, line: &Line| {
            areas(pane, (role, inset), area, None, names)
                .into_iter()
                .chain(lines(shown(role), line, names))
                .collect()
        };
        let layers: [(&str, Vec<Element>); 4] = [
            ("base", under(Role::Base, &style.base, &style.base_line)),
            (
                "obstacles",
                under(
                    Role::Obstacle,
                    &style.obstacle,
                    &Line {
                        stroke: style.obstacle.stroke,
                        ..style.line
                    },
                ),
            ),
            (
                "areas",
                areas(pane, (Role::Subject, inset), area_style, large, names),
            ),
            (
                "lines",
                lines(shown(Role::Subject), &style.line, names).collect(),
            ),
        ];
        let mut layers: Vec<Element> = layers
            .into_iter()
            .filter_map(|(class, children)| group(name, class, children))
            .collect();
        layers
            .iter_mut()
            .for_each(|layer| layer.assign("stroke-linejoin", "round"));
        layers
    };
    let backdrop = pane
        .backdrop
        .zip(map.ink.backdrop)
        .map(|(rect, colour)| outline(&rect.corners().into(), colour, Color::NONE));
    let beneath = [
        group(name, "backdrop", backdrop),
        group(name, "water", water.into_iter().chain(graticule)),
        group(name, "picture", picture),
    ];
    let mut layers: Vec<Element> = beneath
        .into_iter()
        .flatten()
        .chain(features(None, name))
        .chain(group(name, "frame", frame))
        .collect();
    for (index, inset) in map.insets.iter().enumerate() {
        let detail = map.picture.as_ref().zip(inset.locator);
        let detail = detail
            .map(|((picture, at), locator)| enlarged(picture, *at, [locator, inset.frame], name));
        let (name, corners) = (
            format!("{name}-{}", index + 1),
            inset.frame.corners().into(),
        );
        let edge = if inset.locator.is_some() {
            style.leader.color
        } else {
            style.map.frame
        };
        let width = if inset.locator.is_some() {
            style.leader.width.0
        } else {
            0.8
        };
        let locator = inset.locator.map(|area| {
            PathData::of([&area.corners().into()], true).element(Color::NONE, edge, width)
        });
        let ground = outline(
            &corners,
            if inset.has_sea {
                style.map.water.over(style.page.background)
            } else {
                style.page.background
            },
            Color::NONE,
        );
        let frame = PathData::of([&corners], true).element(Color::NONE, edge, width);
        layers.extend(group(
            &name,
            "inset",
            locator
                .into_iter()
                .chain(links(inset.links(), edge))
                .chain([ground])
                .chain(detail)
                .chain(features(Some(index), &name))
                .chain([frame]),
        ));
    }

    // A marker that shows data is drawn in full, with a label or without. Large ones go under small ones.
    let is_labeled = |item: &Item| item.label.is_some_and(|label| labeled.contains(&label));
    let is_major = |item: &Item| {
        is_labeled(item)
            || (item.role == Role::Subject && (labeled.is_empty() || item.look.is_themed))
    };
    let mut marked: Vec<&Item> = map
        .items
        .iter()
        .filter(|item| !item.hidden && !item.shape.points.is_empty())
        .collect();
    marked.sort_by(|a, b| {
        is_major(a).cmp(&is_major(b)).then(
            b.look
                .radius
                .unwrap_or(0.0)
                .total_cmp(&a.look.radius.unwrap_or(0.0)),
        )
    });
    let points = marked
        .into_iter()
        .flat_map(|item| item.shape.points.iter().map(move |&at| (at, item)));
    let markers = points.map(|(at, item)| {
        named(
            marker::of(at, item, is_major(item), pane.marker_scale, style),
            item.label,
            names,
        )
    });
    Ok((layers, group(name, "markers", markers)))
}

/// Dashed and pale, lest they be taken for leaders.
fn links(links: Vec<[Point; 2]>, colour: Color) -> Option<Element> {
    let lines: Vec<Vec<Point>> = links.into_iter().map(Vec::from).collect();
    let mut path = PathData::of(&lines, false).element(Color::NONE, colour.faded(0.6), 0.5);
    path.assign("stroke-dasharray", "3 2");
    (!lines.is_empty()).then_some(path)
}

/// Over a picture, `large` is the size from which areas fade.
fn areas(
    pane: &Pane,
    (role, inset): (Role, Option<usize>),
    style: &Area,
    large: Option<f64>,
    names: &[String],
) -> Vec<Element> {
    // Order and colours come from the map that the labels were laid out on, so they are the same at every scale.
    let (items, drawn) = (
        &pane.map.items,
        &pane.finer.as_ref().unwrap_or(&pane.map).items,
    );
    let mut order = paint_order(items, role);
    order.retain(|&index| !items[index].hidden);
    let mut shown = order.clone();
    shown.sort_unstable();
    let colours = if large.is_some() { 1 } else { style.fill.len() };
    let colours = palette::spread(
        &shown.iter().map(|&index| &items[index]).collect::<Vec<_>>(),
        colours,
    );
    // Parts that share one shape would darken it.
    order.dedup_by(|a, b| {
        items[*a].part.is_some() && items[*a].shape.areas == items[*b].shape.areas
    });
    // The parts of one feature have one colour, in whichever inset they stand.
    let mut firsts = HashMap::new();
    shown
        .iter()
        .enumerate()
        .for_each(|(rank, &index)| _ = firsts.entry(items[index].id).or_insert(rank));
    let mut sizes_in_picture = HashMap::new();
    for item in items.iter().filter(|_| large.is_some() && inset.is_some()) {
        sizes_in_picture
            .entry(item.id)
            .or_insert_with(|| item.area());
    }
    let labels: HashMap<usize, usize> = items
        .iter()
        .filter_map(|item| Some((item.id, item.label?)))
        .collect();
    let mut paths = Vec::new();
    for index in order
        .into_iter()
        .filter(|&index| items[index].inset == inset)
    {
        let (item, size) = (&drawn[index], items[index].area());
        let colour = colours[firsts[&item.id]];
        // Over pictures the label picks the colour, which is then the same in each of them.
        let colour = item
            .category
            .or(item
                .label
                .or(labels.get(&item.id).copied())
                .filter(|_| large.is_some()))
            .unwrap_or(colour);
        // An inset shows the same tints as the picture that it enlarges.
        let size = if large.is_some() && inset.is_some() {
            sizes_in_picture[&item.id]
        } else {
            size
        };
        let fade = large.map_or(1.0, |large| (large / size).sqrt().clamp(0.35, 1.0));
        let listed = style
            .fill
            .iter()
            .cycle()
            .nth(colour % style.fill.len().max(1))
            .map(|fill| fill.faded(style.opacity.0 * fade));
        let given = if large.is_some() {
            item.look.tint(style)
        } else {
            item.look.fill
        };
        let fill = given.or(listed).unwrap_or(Color::NONE);
        let edge = item.look.stroke.unwrap_or(style.stroke);
        let width = item.look.width.unwrap_or(style.width.0);
        // The pieces of a drawing's part may overlap, which within one path would make holes.
        for areas in item
            .shape
            .areas
            .chunks(if item.part.is_some() { 1 } else { usize::MAX })
        {
            let mut path = PathData::of(areas.iter().flatten(), true).element(
                fill,
                if item.outline.is_some() {
                    Color::NONE
                } else {
                    edge
                },
                width,
            );
            if areas.iter().any(|area| area.len() > 1) {
                path.assign("fill-rule", "evenodd");
            }
            paths.push(named(path, item.label, names));
        }
        paths.extend(
            item.outline
                .iter()
                .map(|outline| PathData::of(outline, false).element(Color::NONE, edge, width)),
        );
    }
    paths
}

fn lines<'a>(
    items: impl Iterator<Item = &'a Item>,
    style: &Line,
    names: &[String],
) -> impl Iterator<Item = Element> {
    items
        .filter(|item| !item.shape.lines.is_empty())
        .map(|item| {
            let (colour, width) = (
                item.look.stroke.unwrap_or(style.stroke),
                item.look.width.unwrap_or(style.width.0),
            );
            let whole = item
                .outline
                .as_ref()
                .filter(|_| item.shape.areas.is_empty());
            let mut path = PathData::of(whole.unwrap_or(&item.shape.lines), false).element(
                Color::NONE,
                colour,
                width,
            );
            path.assign("stroke-linecap", "round");
            named(path, item.label, names)
        })
}
