//! The waypoints, routes and tracks of GPX 1.0 and 1.1.

use usvg::roxmltree::Node;

use super::xml::{self, attribute, tag};
use super::{Crs, Feature, Layer, Reading, number};
use crate::error::{Error, Result, Warnings};
use crate::geometry::Point;

const KINDS: [(&str, &str); 3] = [("wpt", "waypoints"), ("rte", "routes"), ("trk", "tracks")];

pub(super) fn read(text: &str, reading: &Reading, notes: &mut Warnings) -> Result<Layer> {
    let text = xml::with_usual_prefixes(text, "<gpx");
    let document = xml::parse(&text)?;
    let root = document.root_element();
    let kinds = || {
        KINDS
            .into_iter()
            .filter(|(kind, _)| children(root, kind).next().is_some())
    };
    let tables: Vec<String> = kinds().map(|(_, table)| table.into()).collect();
    let asked = reading.one_or_all("layer", &tables, notes)?;
    let mut layer = Layer {
        format: "GPX",
        crs: Crs::LonLat,
        ..Layer::default()
    };
    for (kind, _) in kinds().filter(|(_, table)| asked.is_none_or(|asked| asked == table)) {
        for node in children(root, kind) {
            let properties = xml::fields(node).filter(|(_, value)| value != "").collect();
            let mut feature = Feature {
                properties,
                ..Feature::default()
            };
            feature
                .shape
                .points
                .extend((kind == "wpt").then(|| position(node)).transpose()?);
            feature.shape.add_line(
                children(node, "rtept")
                    .map(position)
                    .collect::<Result<_>>()?,
            );
            for segment in children(node, "trkseg") {
                feature.shape.add_line(
                    children(segment, "trkpt")
                        .map(position)
                        .collect::<Result<_>>()?,
                );
            }
            layer.features.push(feature);
        }
    }
    layer.drop_unlocated(notes);
    Ok(Layer { tables, ..layer })
}

fn children<'a, 'i>(node: Node<'a, 'i>, name: &str) -> impl Iterator<Item = Node<'a, 'i>> {
    node.children().filter(move |&child| tag(child) == name)
}

fn position(node: Node) -> Result<Point> {
    match ["lon", "lat"].map(|name| attribute(node, name).and_then(number)) {
        [Some(lon), Some(lat)] => Ok([lon, lat]),
        _ => Err(Error::input(
            format!("a {} lacks a number in lat or lon", tag(node)),
            "correct it, or export the file again",
        )
        .at_line(xml::line(node))),
    }
}
