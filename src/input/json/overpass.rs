//! OpenStreetMap data, as the Overpass API gives it in JSON.

use std::collections::HashMap;

use serde_json::Value;

use super::object::Object;
use crate::error::{Error, Result, Warning, WarningKind, Warnings, counted, listed};
use crate::geometry::Point;
use crate::input::feature::number_in;
use crate::input::{Crs, Feature, Layer, Shape};
use crate::limits;

/// The keys of lines, each with its values that are areas all the same.
const LINES: [(&str, &str); 7] = [
    ("aerialway", "station"),
    ("barrier", ""),
    ("highway", "elevator escape platform rest_area services"),
    ("power", "generator plant substation transformer"),
    ("railway", "platform roundhouse station turntable"),
    ("route", ""),
    ("waterway", "boatyard dam dock riverbank"),
];
/// The keys of areas, each with its values that are lines all the same.
const AREAS: [(&str, &str); 14] = [
    ("aeroway", "runway taxiway"),
    ("amenity", ""),
    ("building", ""),
    ("historic", "citywalls"),
    ("landuse", ""),
    ("leisure", "slipway track"),
    ("man_made", "breakwater cutline dyke embankment pipeline"),
    ("military", "trench"),
    ("natural", "arete cliff coastline ridge tree_row"),
    ("office", ""),
    ("place", ""),
    ("shop", ""),
    ("sport", "cycling motor running"),
    ("tourism", ""),
];

/// Whether a closed way with these tags is an area. A school with a fence is one, a fence is not.
fn is_area(tags: &Value) -> bool {
    let verdicts = |keys: &'static [(&str, &str)], usually: bool| {
        keys.iter().filter_map(move |(key, exceptions)| {
            let value = tags[key].as_str().filter(|&value| value != "no")?;
            Some(usually != exceptions.split(' ').any(|exception| exception == value))
        })
    };
    let verdicts: Vec<bool> = verdicts(&LINES, false)
        .chain(verdicts(&AREAS, true))
        .collect();
    match tags["area"].as_str() {
        Some("yes") => true,
        Some("no") => false,
        _ => verdicts.is_empty() || verdicts.contains(&true),
    }
}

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
            .map(|remark| Warning::new(WarningKind::Data, format!("Overpass remarks: {remark}"))),
    );
    let index = Index(
        elements
            .iter()
            .filter_map(|element| Some((key(element, "id")?, element)))
            .collect(),
    );
    let has_tags = elements.iter().any(|element| element["tags"].is_object());

    // Each element with tags is a feature.
    let mut layer = Layer {
        format: "Overpass JSON",
        crs: Crs::LonLat,
        ..Layer::default()
    };
    let mut positions = 0;
    for element in elements
        .iter()
        .filter(|element| !has_tags || element["tags"].is_object())
    {
        let shape = index.shape(element, &mut positions)?;
        let properties = element["tags"].as_object().cloned().unwrap_or_default();
        layer.features.push(Feature {
            shape,
            properties,
            id: element.get("id").cloned(),
            ..Feature::default()
        });
    }
    let gapped = elements.iter().filter(|way| {
        let nodes = items(&way["geometry"])
            .len()
            .max(items(&way["nodes"]).len());
        (1..nodes).contains(&index.path(way).len())
    });
    let gapped: Vec<&Value> = gapped.map(|way| &way["id"]).collect();
    if !gapped.is_empty() {
        notes.push(
            Warning::new(
                WarningKind::Data,
                format!(
                    "drew {} straight across nodes without a position: {}",
                    counted(gapped.len(), "way"),
                    listed(gapped, 5)
                ),
            )
            .with_remedy("end the query with `out geom;`"),
        );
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
            positions => positions.iter().filter_map(position).collect(),
        }
    }

    fn shape(&self, element: &Value, positions: &mut usize) -> Result<Shape> {
        let tags = &element["tags"];
        let mut shape = Shape::default();
        let whole = |member| key(member, "ref").and_then(|key| self.0.get(&key).copied());
        let mut paths = vec![self.path(element)];
        for member in items(&element["members"]) {
            let path = self.path(member);
            paths.push(if path.is_empty() {
                whole(member).map(|way| self.path(way)).unwrap_or_default()
            } else {
                path
            });
            // A small file can name one long way very many times.
            *positions += paths[paths.len() - 1].len();
            limits::POSITIONS.check(*positions)?;
        }
        let is_area = match element["type"].as_str() {
            Some("relation") => tags["type"] == "multipolygon" || tags["type"] == "boundary",
            _ => is_area(tags),
        };
        let (rings, lines): (Vec<_>, Vec<_>) = joined(paths)
            .into_iter()
            .partition(|path| is_area && path.first() == path.last());
        shape.add_rings(rings);
        for line in lines {
            shape.add_line(line);
        }
        if shape.is_empty() {
            shape
                .points
                .extend(position(element).or(position(&element["center"])));
        }
        if shape.is_empty() {
            shape.points.extend(
                items(&element["members"])
                    .iter()
                    .filter_map(|member| position(member).or_else(|| position(whole(member)?))),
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
        for end in [path[0], path[path.len() - 1]].iter() {
            at_end.entry(end.map(f64::to_bits)).or_default().push(index);
        }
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
