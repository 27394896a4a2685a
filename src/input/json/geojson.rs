//! GeoJSON (RFC 7946), and lists of its features. Esri's feature sets have the same outline, and pass through here.

use super::esri;
use super::object::{Nest, Object};
use crate::error::{Error, Result, Warnings, counted, listed};
use crate::input::{Feature, Layer, Shape};

const REMEDY: &str = "give a GeoJSON FeatureCollection, Feature or geometry";

/// A feature with broken geometry is skipped with a warning, unless nothing else is left.
pub(super) fn read(document: Object, layer: &mut Layer, notes: &mut Warnings) -> Result<()> {
    let mut faults = Vec::new();
    let before = layer.features.len();
    collect(document, layer, &mut faults)?;
    if !faults.is_empty() && layer.features.len() == before {
        return Err(Error::input(
            format!("nothing to draw: {}", listed(faults, 3)),
            "correct the geometry, or export it again",
        ));
    }
    if !faults.is_empty() {
        notes.push(format!("skipped {} with broken geometry: {}", counted(faults.len(), "feature"), listed(faults, 3)));
    }
    Ok(())
}

fn collect(mut object: Object, layer: &mut Layer, faults: &mut Vec<String>) -> Result<()> {
    if object.is("FeatureCollection") || (object.kind.is_none() && object.members.is_some()) {
        let members =
            object.members.ok_or_else(|| Error::input("the FeatureCollection has no `features` list", REMEDY))?;
        return members.into_iter().try_for_each(|member| collect(member, layer, faults));
    }
    let properties = std::mem::take(&mut object.properties);
    let mut feature = Feature { id: object.id.take(), properties, ..Feature::default() };
    let geometry = match (&object.kind, object.feature_like) {
        (None, false) => {
            let cause = match object.rare.get("error") {
                Some(error) => format!("this is a server's error message, not GeoJSON: {error}"),
                None => "this JSON is not GeoJSON: an object has no `type`".into(),
            };
            return Err(Error::input(cause, REMEDY));
        }
        (None, true) => object.geometry.map(|geometry| *geometry),
        _ if object.is("Feature") => object.geometry.map(|geometry| *geometry),
        _ => Some(object),
    };
    match geometry.map_or(Ok(()), |geometry| add(geometry, &mut feature.shape)) {
        Ok(()) => layer.features.push(feature),
        Err(fault) => faults.push(format!("{} {fault}", feature.mention(layer.features.len() + faults.len()))),
    }
    Ok(())
}

pub(super) fn add(geometry: Object, shape: &mut Shape) -> Result<(), String> {
    if geometry.is("GeometryCollection") {
        return geometry.members.into_iter().flatten().try_for_each(|member| add(member, shape));
    }
    let Some(kind) = geometry.kind else {
        return match geometry.coordinates {
            None => esri::add(&geometry.rare, shape).ok_or_else(|| "has malformed Esri geometry".into()),
            Some(_) => Err("has a geometry without a `type`".into()),
        };
    };
    let add_polygon = |shape: &mut Shape, nest: Nest| nest.each(Nest::line).map(|rings| shape.add_area(rings));
    let added = match (kind.to_lowercase().as_str(), geometry.coordinates) {
        ("point", Some(Nest::Empty)) => Some(()),
        ("point", Some(Nest::Position(p))) => {
            shape.points.push(p);
            Some(())
        }
        ("point", _) => None,
        ("multipoint", nest) => nest.and_then(Nest::line).map(|points| shape.points.extend(points)),
        ("linestring", nest) => nest.and_then(Nest::line).map(|line| shape.add_line(line)),
        ("multilinestring", nest) => nest
            .and_then(|nest| nest.each(Nest::line))
            .map(|lines| lines.into_iter().for_each(|line| shape.add_line(line))),
        ("polygon", nest) => nest.and_then(|nest| add_polygon(shape, nest)),
        ("multipolygon", nest) => {
            nest.and_then(|nest| nest.each(Some)?.into_iter().try_for_each(|polygon| add_polygon(shape, polygon)))
        }
        _ => return Err(format!("has the unknown type {kind:?}")),
    };
    added.ok_or_else(|| format!("has no coordinates nested as a {kind} needs them"))
}
