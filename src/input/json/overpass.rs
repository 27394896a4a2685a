//! OpenStreetMap data, as the Overpass API gives it in JSON.

use std::collections::HashMap;

use serde_json::Value;

use super::object::Object;
use crate::error::{Error, Result, Warnings};
use crate::geometry::Point;
use crate::input::feature::number_in;
use crate::input::{Crs, Feature, Layer, Shape};
use crate::limits;

/// A closed way with one of these keys is a line, unless it is tagged as an area.
const LINEAR: [&str; 4] = ["highway", "barrier", "railway", "waterway"];

/// The nodes and ways, by their type and id.
struct Index<'a>(HashMap<(&'a str, i64), &'a Value>);

fn key<'a>(element: &'a Value, id: &str) -> Option<(&'a str, i64)> {
    element["type"].as_str().zip(element[id].as_i64())
}

fn position(value: &Value) -> Option<Point> {
    Some([number_in(&value["lon"])?, number_in(&value["lat"])?])
}

fn items(value: &Value) -> &[Value] {
    value.as_array().map_or(&[], Vec::as_slice)
}

/// Elements without tags only lend their positions to others, unless there is nothing else.
pub(super) fn read(document: Object, notes: &mut Warnings) -> Result<Layer> {
    let elements = document.rare.get("elements").map_or(&[][..], items);
    notes.extend(
        document
            .rare
            .get("remark")
            .and_then(Value::as_str)
            .map(|own| format!("Overpass remarks: {own}")),
    );
    let index = Index(
        elements
            .iter()
            .filter_map(|element| Some((key(element, "id")?, element)))
            .collect(),
    );
    let has_tags = elements.iter().any(|element| element["tags"].is_object());
    let (mut layer, mut positions) = (
        Layer {
            format: "Overpass JSON",
            crs: Crs::LonLat,
            ..Layer::default()
        },
        0,
    );
    for element in elements
        .iter()
        .filter(|element| !has_tags || element["tags"].is_object())
    {
        let (shape, properties) = (
            index.shape(element, &mut positions)?,
            element["tags"].as_object().cloned().unwrap_or_default(),
        );
        layer.features.push(Feature {
            shape,
            properties,
            id: element.get("id").cloned(),
            ..Feature::default()
        });
    }
    if !elements.is_empty()
        && layer
            .features
            .iter()
            .all(|feature| feature.shape.is_empty())
    {
        return Err(Error::input(
            "nothing to draw: these Overpass elements have no positions",
            "end the query with `out geom;` or `out center;`",
        ));
    }
    Ok(layer)
}

impl Index<'_> {
    fn path(&self, way: &Value) -> Vec<Point> {
        let node = |id: &Value| position(self.0.get(&("node", id.as_i64()?))?);
        match items(&way["geometry"]) {
            [] => items(&way["nodes"]).iter().filter_map(node).collect(),
            own => own.iter().filter_map(position).collect(),
        }
    }

    fn shape(&self, element: &Value, positions: &mut usize) -> Result<Shape> {
        let (tags, mut shape) = (&element["tags"], Shape::default());
        let whole = |member| key(member, "ref").and_then(|key| self.0.get(&key).copied());
        let mut paths = vec![self.path(element)];
        for member in items(&element["members"]) {
            let own = self.path(member);
            paths.push(if own.is_empty() {
                whole(member).map(|way| self.path(way)).unwrap_or_default()
            } else {
                own
            });
            // A small file can name one long way very many times.
            *positions += paths[paths.len() - 1].len();
            limits::POSITIONS.check(*positions)?;
        }
        let is_area = match element["type"].as_str() {
            Some("relation") => tags["type"] == "multipolygon" || tags["type"] == "boundary",
            _ => {
                tags["area"] == "yes"
                    || (tags["area"] != "no" && LINEAR.iter().all(|key| tags[key].is_null()))
            }
        };
        let (rings, lines): (Vec<_>, Vec<_>) = joined(paths)
            .into_iter()
            .partition(|path| is_area && path.first() == path.last());
        shape.add_rings(rings);
        lines.into_iter().for_each(|line| shape.add_line(line));
        if shape.is_empty() {
            shape
                .points
                .extend(position(element).or(position(&element["center"])));
        }
        if shape.is_empty() {
            shape.points.extend(
                items(&element["members"])
                    .iter()
                    .filter_map(|own| position(own).or_else(|| position(whole(own)?))),
            );
        }
        Ok(shape)
    }
}

/// Paths that end where others do, put end to end.
fn joined(mut paths: Vec<Vec<Point>>) -> Vec<Vec<Point>> {
    paths.retain(|path| path.len() > 1);
    let mut at_end = HashMap::<[u64; 2], Vec<usize>>::new();
    for (index, path) in paths.iter().enumerate() {
        [path[0], path[path.len() - 1]]
            .iter()
            .for_each(|end| at_end.entry(end.map(f64::to_bits)).or_default().push(index));
    }
    let mut joined = Vec::new();
    for first in 0..paths.len() {
        let mut path = std::mem::take(&mut paths[first]);
        while let Some(&end) = path.last().filter(|&&end| end != path[0]) {
            let Some(next) = at_end.get_mut(&end.map(f64::to_bits)).and_then(Vec::pop) else {
                break;
            };
            let mut next = std::mem::take(&mut paths[next]);
            if next.first() != Some(&end) {
                next.reverse();
            }
            path.extend(next.into_iter().skip(1));
        }
        joined.extend((!path.is_empty()).then_some(path));
    }
    joined
}
