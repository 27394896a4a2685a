//! The parts of an SVG drawing as features, named by their titles.

use std::collections::HashMap;
use std::path::Path;

use usvg::roxmltree::{Document, Node};
use usvg::tiny_skia_path::{self, PathSegment};

use super::picture::{self, Artwork};
use super::{Crs, Feature, Layer, Reading, Shape};
use crate::error::{Error, Result, Warnings, suggestion};
use crate::geometry::{Point, lerp};

const DRAWN: [&str; 12] =
    ["g", "a", "use", "svg", "path", "rect", "circle", "ellipse", "line", "polyline", "polygon", "image"];
const CURVE_STEPS: u32 = 6;

pub(super) fn read(text: &str, folder: Option<&Path>, reading: &Reading, notes: &mut Warnings) -> Result<Layer> {
    let document = picture::xml(text)?;
    // The resolved drawing keeps only ids, so each part is wrapped in a group with one of ours.
    let mut marked = String::new();
    let (source, mut copied) = (document.input_text(), 0);
    let mut layer = Layer { crs: Crs::Pixel, ..Layer::default() };
    let parts = group(&document, reading.parts)?.children().filter(|child| DRAWN.contains(&child.tag_name().name()));
    for part in parts.filter(|part| part.range().start > part.parent().map_or(0, |group| group.range().start)) {
        let Some(before) = source.get(copied..part.range().start) else { continue };
        marked += &format!("{before}<g id=\"{}\">{}</g>", mark(layer.features.len()), &source[part.range()]);
        copied = part.range().end;
        layer.features.push(described(part));
    }
    marked += &source[copied..];

    let found = picture::vector(&picture::xml(&marked)?, folder, reading.fonts, &mut Warnings::new())?;
    if let Artwork::Vector(tree) = &found.artwork {
        let marks = layer.features.iter_mut().enumerate().map(|(index, feature)| (mark(index), feature));
        find_parts(tree.root(), usvg::Transform::identity(), &mut marks.collect());
    }
    // The wrappers could upset a style sheet's selectors, so the picture itself comes from the file as it is.
    layer.picture = Some(picture::vector(&document, folder, reading.fonts, notes)?);
    layer.drop_unlocated(notes);
    Ok(layer)
}

fn mark(index: usize) -> String {
    format!("outlabel-part-{index}")
}

fn title(node: Node) -> Option<String> {
    let title = node.children().find(|child| child.tag_name().name() == "title")?;
    Some(title.descendants().filter(Node::is_text).filter_map(|text| text.text()).collect())
}

fn editor_label<'a>(node: Node<'a, '_>) -> Option<&'a str> {
    node.attributes().find(|attribute| attribute.name() == "label").map(|attribute| attribute.value())
}

/// The group that was asked for, or else the one with the most titled children.
fn group<'a, 'i>(document: &'a Document<'i>, wanted: Option<&str>) -> Result<Node<'a, 'i>> {
    let groups = || document.descendants().filter(|node| matches!(node.tag_name().name(), "g" | "svg"));
    let Some(wanted) = wanted else {
        let titled = |group: &Node| group.children().filter(|&child| title(child).is_some()).count();
        return groups().max_by_key(titled).filter(|group| titled(group) > 0).ok_or_else(|| {
            Error::input(
                "nothing to draw: no part of this SVG has a <title>",
                "give them titles, or use --parts ID --label id",
            )
        });
    };
    let by_id = groups().find(|group| group.attribute("id") == Some(wanted));
    by_id.or_else(|| groups().find(|&group| editor_label(group) == Some(wanted))).ok_or_else(|| {
        let ids: Vec<&str> = groups().filter_map(|group| group.attribute("id")).collect();
        Error::input(format!("no group has the id `{wanted}`"), suggestion(wanted, ids.iter().copied()))
    })
}

fn described(part: Node) -> Feature {
    let mut feature = Feature { id: part.attribute("id").map(Into::into), painted: Some(false), ..Feature::default() };
    let data =
        part.attributes().filter_map(|attribute| Some((attribute.name().strip_prefix("data-")?, attribute.value())));
    let title = title(part);
    let known = [("title", title.as_deref()), ("class", part.attribute("class")), ("label", editor_label(part))];
    for (key, value) in data.chain(known.into_iter().filter_map(|(key, value)| Some((key, value?)))) {
        feature.properties.insert(key.into(), value.into());
    }
    feature
}

fn find_parts(group: &usvg::Group, above: usvg::Transform, parts: &mut HashMap<String, &mut Feature>) {
    if let Some(feature) = parts.remove(group.id()) {
        return trace(group, above, feature);
    }
    for child in group.children() {
        if let usvg::Node::Group(inner) = child {
            find_parts(inner, above.pre_concat(group.transform()), parts);
        }
    }
}

fn trace(group: &usvg::Group, above: usvg::Transform, feature: &mut Feature) {
    let transform = above.pre_concat(group.transform());
    for child in group.children() {
        let (outline, painted, filled) = match child {
            usvg::Node::Group(inner) => {
                trace(inner, transform, feature);
                continue;
            }
            usvg::Node::Path(path) => {
                (path.data().clone(), path.is_visible(), path.fill().is_some() || path.stroke().is_none())
            }
            usvg::Node::Image(image) => (tiny_skia_path::PathBuilder::from_rect(image.bounding_box()), true, true),
            usvg::Node::Text(_) => continue,
        };
        feature.painted = feature.painted.max(Some(painted));
        if let Some(outline) = outline.transform(transform) {
            flatten(&outline, filled, &mut feature.shape);
        }
    }
}

/// Subpaths become rings if they are closed or `filled`, and lines otherwise.
fn flatten(outline: &tiny_skia_path::Path, filled: bool, shape: &mut Shape) {
    let at = |p: tiny_skia_path::Point| [f64::from(p.x), f64::from(p.y)];
    let mut subpaths: Vec<(Vec<Point>, bool)> = Vec::new();
    for segment in outline.segments() {
        match (segment, subpaths.last_mut()) {
            (PathSegment::MoveTo(p), _) => subpaths.push((vec![at(p)], filled)),
            (PathSegment::LineTo(p), Some((line, _))) => line.push(at(p)),
            (PathSegment::QuadTo(c, p), Some((line, _))) => add_curve(line, [at(c), at(p)]),
            (PathSegment::CubicTo(c, d, p), Some((line, _))) => add_curve(line, [at(c), at(d), at(p)]),
            (PathSegment::Close, Some((_, closed))) => *closed = true,
            (_, None) => {}
        }
    }
    let (rings, lines): (Vec<_>, Vec<_>) = subpaths.into_iter().partition(|(_, closed)| *closed);
    lines.into_iter().for_each(|(line, _)| shape.add_line(line));
    shape.add_rings(rings.into_iter().map(|(ring, _)| ring).collect());
}

/// De Casteljau's construction, from the line's last point.
fn add_curve<const N: usize>(line: &mut Vec<Point>, controls: [Point; N]) {
    let Some(&start) = line.last() else { return };
    line.extend((1..=CURVE_STEPS).map(|step| {
        let t = f64::from(step) / f64::from(CURVE_STEPS);
        let mut points = [start; 4];
        points[1..=N].copy_from_slice(&controls);
        for level in (1..=N).rev() {
            (0..level).for_each(|i| points[i] = lerp(points[i], points[i + 1], t));
        }
        points[0]
    }));
}
