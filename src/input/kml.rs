//! The placemarks of KML (OGC 12-007r2).

use usvg::roxmltree::Node;

use super::xml::{self, attribute, child, tag};
use super::{Crs, Feature, Layer, Reading, Shape, tidy};
use crate::error::{Error, Result, Warnings, counted};
use crate::geometry::Point;

pub(super) fn read(text: &str, reading: &Reading, notes: &mut Warnings) -> Result<Layer> {
    let text = xml::with_usual_prefixes(text, "<kml");
    let document = xml::parse(&text)?;
    let all = |name: &'static str| {
        document
            .descendants()
            .filter(move |&node| tag(node) == name)
    };
    // Each folder is named once, since a look at its children takes as long as they are many.
    let folders: std::collections::HashMap<_, _> = all("Folder")
        .filter_map(|folder| Some((folder.id(), tidy(&xml::text(child(folder, "name")?)))))
        .collect();
    let folders_of = |node: Node| {
        node.ancestors()
            .filter_map(|own| folders.get(&own.id()))
            .collect::<Vec<_>>()
    };
    let (mut layer, mut seen) = (
        Layer {
            format: "KML",
            crs: Crs::LonLat,
            ..Layer::default()
        },
        std::collections::HashSet::new(),
    );
    let tables: Vec<String> = all("Placemark")
        .flat_map(|own| folders_of(own).into_iter().rev())
        .filter(|&name| seen.insert(name))
        .cloned()
        .collect();
    let asked = reading.one_or_all("folder", &tables, notes)?;
    for placemark in
        all("Placemark").filter(|&own| asked.is_none_or(|asked| folders_of(own).contains(&asked)))
    {
        let mut feature = feature(placemark)?;
        if let Some(&folder) = folders_of(placemark).first() {
            feature
                .properties
                .entry("folder")
                .or_insert(folder.as_str().into());
        }
        layer.features.push(feature);
    }
    let left_out = ["NetworkLink", "GroundOverlay"].map(|kind| (all(kind).count(), kind));
    for (count, kind) in left_out.into_iter().filter(|&(count, _)| count > 0) {
        if layer.features.is_empty() {
            let cause = format!(
                "nothing to draw: this KML has only {}",
                counted(count, kind)
            );
            return Err(Error::input(
                cause,
                "export the placemarks themselves, without the link",
            ));
        }
        notes.push(format!("left out {}", counted(count, kind)));
    }
    layer.drop_unlocated(notes);
    Ok(Layer { tables, ..layer })
}

fn feature(placemark: Node) -> Result<Feature> {
    let properties = xml::fields(placemark)
        .filter(|(key, _)| key != "styleUrl")
        .collect();
    let mut feature = Feature {
        id: attribute(placemark, "id").map(Into::into),
        properties,
        ..Feature::default()
    };
    for node in placemark.descendants() {
        match (tag(node), attribute(node, "name")) {
            ("Data" | "SimpleData", Some(key)) => {
                feature.properties.entry(key).or_insert(
                    xml::text(child(node, "value").unwrap_or(node))
                        .trim()
                        .into(),
                );
            }
            _ => add(node, &mut feature.shape).ok_or_else(|| {
                Error::input(
                    format!("a {} has unreadable coordinates", tag(node)),
                    "write each as longitude,latitude",
                )
                .at_line(xml::line(node))
            })?,
        }
    }
    Ok(feature)
}

fn position<'a>(mut numbers: impl Iterator<Item = &'a str>) -> Option<Point> {
    Some([
        numbers.next()?.trim().parse().ok()?,
        numbers.next()?.trim().parse().ok()?,
    ])
}

fn coordinates(node: Node) -> Option<Vec<Point>> {
    // Spaces are forbidden within a position, and common.
    let text = child(node, "coordinates")
        .map(xml::text)
        .unwrap_or_default();
    let text = text.split(',').map(str::trim).collect::<Vec<_>>().join(",");
    text.split_whitespace()
        .map(|tuple| position(tuple.split(',')))
        .collect()
}

/// Adds what a node is, if it is a geometry.
fn add(node: Node, shape: &mut Shape) -> Option<()> {
    let rings = |boundary: &'static str| {
        let boundaries = node.children().filter(move |&own| tag(own) == boundary);
        boundaries
            .flat_map(|own| own.children())
            .filter(|&own| tag(own) == "LinearRing")
            .map(coordinates)
    };
    match tag(node) {
        "Point" => shape.points.extend(coordinates(node)?),
        "LinearRing"
            if node
                .parent()
                .is_some_and(|parent| tag(parent).ends_with("BoundaryIs")) => {}
        "LineString" | "LinearRing" => shape.add_line(coordinates(node)?),
        "Polygon" => shape.add_area(
            rings("outerBoundaryIs")
                .chain(rings("innerBoundaryIs"))
                .collect::<Option<_>>()?,
        ),
        "Track" => {
            let texts = node
                .children()
                .filter(|&own| tag(own) == "coord")
                .map(xml::text)
                .filter(|own| !own.trim().is_empty());
            shape.add_line(
                texts
                    .map(|text| position(text.split_whitespace()))
                    .collect::<Option<_>>()?,
            );
        }
        "Location" => {
            let [lon, lat] = ["longitude", "latitude"].map(|name| child(node, name).map(xml::text));
            shape.points.push(position([&*lon?, &*lat?].into_iter())?);
        }
        _ => {}
    }
    Some(())
}
