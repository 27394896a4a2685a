//! GeoJSON (RFC 7946), and lists of its features. Esri's feature sets have the same outline, and pass through here.

use super::declared::Declared;
use super::esri::{self, Quantisation};
use super::object::{Nest, Object};
use crate::error::{Error, Result, Warning, WarningKind, Warnings, counted, listed};
use crate::input::{Crs, Feature, Layer, Reading, Shape};

const REMEDY: &str = "give a GeoJSON FeatureCollection, Feature or geometry";

struct Collector<'a> {
    reading: &'a Reading<'a>,
    layer: &'a mut Layer,
    /// The system of each feature.
    systems: Vec<Option<Crs>>,
    quantisation: Option<Quantisation>,
    faults: Vec<String>,
}

/// A feature with broken geometry is skipped with a warning, unless nothing else is left.
pub(super) fn read(
    documents: Vec<Object>,
    layer: &mut Layer,
    reading: &Reading,
    notes: &mut Warnings,
) -> Result<()> {
    let before = layer.features.len();
    let mut collector = Collector {
        reading,
        layer,
        systems: vec![None; before],
        quantisation: None,
        faults: Vec::new(),
    };
    for document in documents {
        esri::report_truncation(&document, notes);
        collector.quantisation = Quantisation::of(&document)?;
        collector.collect(document, &Declared::default())?;
    }
    let Collector {
        systems, faults, ..
    } = collector;
    if !faults.is_empty() && layer.features.len() == before {
        return Err(Error::input(
            format!("nothing to draw: {}", listed(faults, 3)),
            "correct the geometry, or export it again",
        ));
    }
    if !faults.is_empty() {
        notes.push(Warning::new(
            WarningKind::LeftOut,
            format!(
                "skipped {} with broken geometry: {}",
                counted(faults.len(), "feature"),
                listed(faults, 3)
            ),
        ));
    }
    layer.declare(systems)
}

impl Collector<'_> {
    fn collect(&mut self, mut object: Object, around: &Declared) -> Result<()> {
        let declared = around.within(&object, self.reading);
        if object.is("FeatureCollection") || (object.kind.is_none() && object.members.is_some()) {
            let members = object.members.ok_or_else(|| {
                Error::input("the FeatureCollection has no `features` list", REMEDY)
            })?;
            return members
                .into_iter()
                .try_for_each(|member| self.collect(member, &declared));
        }
        let properties = std::mem::take(&mut object.properties);
        let mut feature = Feature {
            id: object.id.take(),
            properties,
            ..Feature::default()
        };
        let geometry = match (&object.kind, object.feature_like) {
            (None, false) => {
                let cause = match object.rare.get("error") {
                    Some(error) => {
                        format!("this is a server's error message, not GeoJSON: {error}")
                    }
                    None => "this JSON is not GeoJSON: an object has no `type`".into(),
                };
                return Err(Error::input(cause, REMEDY));
            }
            (None, true) => object.geometry.map(|geometry| *geometry),
            _ if object.is("Feature") => object.geometry.map(|geometry| *geometry),
            _ => Some(object),
        };
        let declared = geometry
            .as_ref()
            .map(|geometry| declared.within(geometry, self.reading))
            .unwrap_or(declared);
        let added = match geometry {
            Some(Object {
                kind: None,
                coordinates: None,
                rare,
                ..
            }) => esri::add(&rare, self.quantisation, &mut feature.shape)
                .ok_or_else(|| "has malformed Esri geometry".into()),
            Some(geometry) => add(geometry, &mut feature.shape),
            None => Ok(()),
        };
        if let Err(fault) = added {
            self.faults.push(format!(
                "{} {fault}",
                feature.mention(self.layer.features.len() + self.faults.len())
            ));
            return Ok(());
        }

        // Note its system, unless that is a foreign one which its coordinates do not need.
        self.systems.push(
            declared
                .crs
                .filter(|_| !declared.is_foreign || !feature.shape.may_be_in_degrees()),
        );
        self.layer.features.push(feature);
        Ok(())
    }
}

pub(super) fn add(geometry: Object, shape: &mut Shape) -> Result<(), String> {
    if geometry.is("GeometryCollection") {
        return geometry
            .members
            .into_iter()
            .flatten()
            .try_for_each(|member| add(member, shape));
    }
    let Some(kind) = geometry.kind else {
        return match geometry.coordinates {
            None => Ok(()),
            Some(_) => Err("has a geometry without a `type`".into()),
        };
    };
    let add_polygon =
        |shape: &mut Shape, nest: Nest| nest.each(Nest::line).map(|rings| shape.add_area(rings));
    let added = match (kind.to_lowercase().as_str(), geometry.coordinates) {
        ("point", Some(Nest::Empty)) => Some(()),
        ("point", Some(Nest::Position(p))) => {
            shape.points.push(p);
            Some(())
        }
        ("point", _) => None,
        ("multipoint", nest) => nest
            .and_then(Nest::line)
            .map(|points| shape.points.extend(points)),
        ("linestring", nest) => nest.and_then(Nest::line).map(|line| shape.add_line(line)),
        ("multilinestring", nest) => nest
            .and_then(|nest| nest.each(Nest::line))
            .map(|lines| lines.into_iter().for_each(|line| shape.add_line(line))),
        ("polygon", nest) => nest.and_then(|nest| add_polygon(shape, nest)),
        ("multipolygon", nest) => nest.and_then(|nest| {
            nest.each(Some)?
                .into_iter()
                .try_for_each(|polygon| add_polygon(shape, polygon))
        }),
        _ => return Err(format!("has the unknown type {kind:?}")),
    };
    added.ok_or_else(|| format!("has no coordinates nested as a {kind} needs them"))
}
