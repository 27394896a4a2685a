//! The placemarks of KML (OGC 12-007r2).

use std::collections::{HashMap, HashSet};

use usvg::roxmltree::Node;

use super::xml::{self, attribute, child, tag};
use super::{Crs, Feature, Layer, Reading, Shape, tidy};
use crate::error::{Error, Result, Warning, WarningKind, Warnings, counted, listed};
use crate::geometry::{Point, path_length};
use crate::limits;

/// Gives the text of a file that lies in the same archive, if there is one of that path.
pub(super) type Linked<'a> = &'a mut dyn FnMut(&str) -> Result<Option<String>>;

/// The placemarks of a file, and of those that it links.
#[derive(Default)]
struct Contents {
    /// Each with its folders, the innermost first.
    placemarks: Vec<(Feature, Vec<String>)>,
    /// Those with unreadable coordinates, and the error for the first of them.
    broken: Vec<String>,
    fault: Option<Error>,
    followed: HashSet<String>,
    remote_links: usize,
    overlays: usize,
}

pub(super) fn read(
    text: &str,
    linked: Linked,
    reading: &Reading,
    notes: &mut Warnings,
) -> Result<Layer> {
    let mut contents = Contents::default();
    contents.followed.insert("doc.kml".into());
    contents.add(text, &[], linked)?;
    if let Some(fault) = contents.fault.filter(|_| contents.placemarks.is_empty()) {
        return Err(fault);
    }
    if !contents.broken.is_empty() {
        notes.push(Warning::new(
            WarningKind::LeftOut,
            format!(
                "left out {} with unreadable coordinates: {}",
                counted(contents.broken.len(), "placemark"),
                listed(contents.broken, 5)
            ),
        ));
    }

    // Folders are the tables to choose from.
    let mut seen = HashSet::new();
    let folders = contents
        .placemarks
        .iter()
        .flat_map(|(_, folders)| folders.iter().rev());
    let tables: Vec<String> = folders.filter(|&name| seen.insert(name)).cloned().collect();
    let asked = reading.one_or_all("folder", &tables, notes)?;
    let mut layer = Layer {
        format: "KML",
        crs: Crs::LonLat,
        ..Layer::default()
    };
    for (mut feature, folders) in contents.placemarks {
        if asked.is_some_and(|asked| !folders.contains(asked)) {
            continue;
        }
        if let Some(folder) = folders.first() {
            feature
                .properties
                .entry("folder")
                .or_insert(folder.as_str().into());
        }
        layer.features.push(feature);
    }

    let left_out = [
        (contents.remote_links, "NetworkLink"),
        (contents.overlays, "GroundOverlay"),
    ];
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
        notes.push(Warning::new(
            WarningKind::LeftOut,
            format!("left out {}", counted(count, kind)),
        ));
    }
    layer.drop_unlocated(notes);
    Ok(Layer { tables, ..layer })
}

impl Contents {
    /// The file lies in the `outer` folders. A link counts as one.
    fn add(&mut self, text: &str, outer: &[String], linked: Linked) -> Result<()> {
        limits::NESTING.check(outer.len())?;
        let text = xml::with_usual_prefixes(text, "kml");
        let document = xml::parse(&text)?;

        // Each folder is named once, since a look at its children takes as long as they are many.
        let name_of = |node: Node| Some(tidy(&xml::text(child(node, "name")?)));
        let names: HashMap<_, _> = document
            .descendants()
            .filter(|&node| tag(node) == "Folder")
            .filter_map(|folder| Some((folder.id(), name_of(folder)?)))
            .collect();
        let folders_of = |node: Node| -> Vec<String> {
            let inner = node.ancestors().filter_map(|above| names.get(&above.id()));
            inner.chain(outer).cloned().collect()
        };

        for node in document.descendants() {
            match tag(node) {
                "Placemark" => match feature(node) {
                    Ok(feature) => self.placemarks.push((feature, folders_of(node))),
                    Err(geometry) => {
                        self.broken
                            .push(name_of(node).unwrap_or("one without a name".into()));
                        self.fault.get_or_insert_with(|| unreadable(geometry));
                    }
                },
                "GroundOverlay" => self.overlays += 1,
                "NetworkLink" => {
                    let href = node.descendants().find(|&inner| tag(inner) == "href");
                    let path = href.map(xml::text).unwrap_or_default();
                    let path = path.trim().trim_start_matches("./");
                    if self.followed.contains(path) {
                        continue;
                    }
                    let Some(text) = linked(path)? else {
                        self.remote_links += 1;
                        continue;
                    };
                    self.followed.insert(path.into());
                    let mut folders = folders_of(node);
                    folders.insert(0, name_of(node).unwrap_or(path.into()));
                    self.add(&text, &folders, linked)
                        .map_err(|error| error.within(path))?;
                }
                _ => {}
            }
        }
        Ok(())
    }
}

fn unreadable(geometry: Node) -> Error {
    let cause = format!("a {} has unreadable coordinates", tag(geometry));
    Error::input(cause, "write each as longitude,latitude").at_line(xml::line(geometry))
}

/// The error is the geometry that cannot be read.
fn feature<'a, 'i>(placemark: Node<'a, 'i>) -> Result<Feature, Node<'a, 'i>> {
    let mut feature = Feature {
        id: attribute(placemark, "id").map(Into::into),
        properties: xml::fields(placemark)
            .filter(|(key, _)| key != "styleUrl")
            .collect(),
        ..Feature::default()
    };
    for node in placemark.descendants() {
        let ("Data" | "SimpleData", Some(key)) = (tag(node), attribute(node, "name")) else {
            add(node, &mut feature.shape).ok_or(node)?;
            continue;
        };
        // An empty element gives way to the data of its name, in any case.
        feature
            .properties
            .retain(|other, value| value != "" || !other.eq_ignore_ascii_case(key));
        let value = xml::text(child(node, "value").unwrap_or(node));
        feature.properties.entry(key).or_insert(value.trim().into());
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
    let text = child(node, "coordinates")
        .map(xml::text)
        .unwrap_or_default();
    let numbers = |tuple| str::split(tuple, ',').filter(|number| !number.is_empty());

    // Space stands between positions, perhaps with a comma too.
    if text
        .split_whitespace()
        .all(|tuple| matches!(numbers(tuple).count(), 2 | 3))
    {
        return text
            .split_whitespace()
            .map(|tuple| position(numbers(tuple)))
            .collect();
    }

    // Spaces are forbidden within a position, and common.
    let text = text.split(',').map(str::trim).collect::<Vec<_>>().join(",");
    let mut path = Vec::new();
    for run in text.split_whitespace() {
        let run: Vec<&str> = run.split(',').filter(|number| !number.is_empty()).collect();
        path.extend(positions_in(&run, tag(node) == "Point")?);
    }
    Some(path)
}

/// Where only commas stand between positions, they have heights if that makes the path shorter.
fn positions_in(numbers: &[&str], is_point: bool) -> Option<Vec<Point>> {
    let in_steps_of = |step: usize| -> Option<Vec<Point>> {
        let tuples = numbers
            .len()
            .is_multiple_of(step)
            .then(|| numbers.chunks(step))?;
        tuples
            .map(|tuple| position(tuple.iter().copied()))
            .collect()
    };
    let paths = [in_steps_of(3), in_steps_of(2)].into_iter().flatten();
    // Four numbers for one point are two with decimal commas.
    paths
        .filter(|path| !is_point || path.len() == 1)
        .min_by(|a, b| path_length(a).total_cmp(&path_length(b)))
}

/// Adds what a node is, if it is a geometry.
fn add(node: Node, shape: &mut Shape) -> Option<()> {
    let rings = |boundary: &'static str| {
        let boundaries = node.children().filter(move |&inner| tag(inner) == boundary);
        boundaries
            .flat_map(|boundary| boundary.children())
            .filter(|&inner| tag(inner) == "LinearRing")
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
                .filter(|&inner| tag(inner) == "coord")
                .map(xml::text)
                .filter(|text| !text.trim().is_empty());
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
