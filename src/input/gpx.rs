//! The waypoints, routes and tracks of GPX 1.0 and 1.1.

use usvg::roxmltree::Node;

use super::xml::{self, attribute, tag};
use super::{Crs, Feature, Layer, Reading, number};
use crate::error::{Error, Result, Warning, WarningKind, Warnings, counted};
use crate::geometry::Point;

const KINDS: [(&str, &str); 3] = [("wpt", "waypoints"), ("rte", "routes"), ("trk", "tracks")];

pub(super) fn read(text: &str, reading: &Reading, notes: &mut Warnings) -> Result<Layer> {
    let text = xml::with_usual_prefixes(text, "gpx");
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
    let mut unplaced = Vec::new();
    for (kind, _) in kinds().filter(|(_, table)| asked.is_none_or(|asked| asked == table)) {
        for node in children(root, kind) {
            let properties = xml::fields(node).filter(|(_, value)| value != "").collect();
            let mut feature = Feature {
                properties,
                ..Feature::default()
            };
            if kind == "wpt" {
                feature.shape.points = path(std::iter::once(node), &mut unplaced);
            }
            feature
                .shape
                .add_line(path(children(node, "rtept"), &mut unplaced));
            for segment in children(node, "trkseg") {
                feature
                    .shape
                    .add_line(path(children(segment, "trkpt"), &mut unplaced));
            }
            layer.features.push(feature);
        }
    }
    if let Some(&first) = unplaced.first() {
        if layer
            .features
            .iter()
            .all(|feature| feature.shape.is_empty())
        {
            let cause = format!("a {} lacks a number in lat or lon", tag(first));
            let error = Error::input(cause, "correct it, or export the file again");
            return Err(error.at_line(xml::line(first)));
        }
        notes.push(Warning::new(
            WarningKind::LeftOut,
            format!(
                "skipped {} without a number in lat or lon, the first on line {}",
                counted(unplaced.len(), "point"),
                xml::line(first)
            ),
        ));
    }
    layer.drop_unlocated(notes);
    Ok(Layer { tables, ..layer })
}

fn children<'a, 'i>(node: Node<'a, 'i>, name: &str) -> impl Iterator<Item = Node<'a, 'i>> {
    node.children().filter(move |&child| tag(child) == name)
}

fn position(node: Node) -> Option<Point> {
    let [lon, lat] = ["lon", "lat"].map(|name| attribute(node, name).and_then(number));
    Some([lon?, lat?])
}

/// The positions of the `points`. Those that have none are added to the `unplaced`.
fn path<'a, 'i>(
    points: impl Iterator<Item = Node<'a, 'i>>,
    unplaced: &mut Vec<Node<'a, 'i>>,
) -> Vec<Point> {
    let mut path = Vec::new();
    for point in points {
        match position(point) {
            Some(position) => path.push(position),
            None => unplaced.push(point),
        }
    }
    path
}
