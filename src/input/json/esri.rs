//! The geometries of Esri JSON, as ArcGIS services give them.

use serde::Deserialize;
use serde_json::{Map, Value};

use super::object::{Nest, Object};
use crate::error::{Error, Result, Warning, WarningKind, Warnings};
use crate::geometry::{Point, Vec2};
use crate::input::Shape;

/// Positions count cells of a grid, and all but the first of a path are steps from the one before.
#[derive(Clone, Copy)]
pub(super) struct Quantisation {
    scale: Point,
    translate: Point,
}

impl Quantisation {
    pub fn of(document: &Object) -> Result<Option<Self>> {
        let Some(transform) = document
            .rare
            .get("transform")
            .filter(|transform| document.kind.is_none() && !transform.is_null())
        else {
            return Ok(None);
        };
        let pair = |key: &str| Some([transform[key][0].as_f64()?, transform[key][1].as_f64()?]);
        let malformed = || {
            Error::input(
                "its `transform` lacks a scale or a translation",
                "query it without quantization",
            )
        };
        let ([across, up], translate) =
            pair("scale").zip(pair("translate")).ok_or_else(malformed)?;
        let is_upward = transform["originPosition"]
            .as_str()
            .is_some_and(|origin| !origin.starts_with("upper"));
        Ok(Some(Self {
            scale: [across, if is_upward { up } else { -up }],
            translate,
        }))
    }

    fn undo(self, path: &mut [Point]) {
        let mut at = [0.0; 2];
        for step in path {
            at = crate::geometry::plus(at, *step);
            *step = (Vec2(self.translate) + Vec2(at) * self.scale).xy();
        }
    }
}

/// A service also says so in its GeoJSON, at the top or among the collection's properties.
pub(super) fn report_truncation(document: &Object, notes: &mut Warnings) {
    let flags = [
        document.rare.get("exceededtransferlimit"),
        document.properties.get("exceededTransferLimit"),
    ];
    if document.members.is_some() && flags.contains(&Some(&Value::Bool(true))) {
        notes.push(
            Warning::new(
                WarningKind::Data,
                "the server sent only some of the features (exceededTransferLimit)",
            )
            .with_remedy("fetch the rest with resultOffset"),
        );
    }
}

/// `None` where the members are malformed.
pub(super) fn add(
    members: &Map<String, Value>,
    quantisation: Option<Quantisation>,
    shape: &mut Shape,
) -> Option<()> {
    let nest = |key: &str| {
        members
            .get(key)
            .map_or(Some(Nest::Empty), |value| Nest::deserialize(value).ok())
    };
    let path = |nest: Nest| {
        let mut path = nest.line()?;
        for quantisation in quantisation.iter() {
            quantisation.undo(&mut path);
        }
        Some(path)
    };
    if let (Some(Nest::Number(x)), Some(Nest::Number(y))) = (nest("x"), nest("y")) {
        shape.points.extend(path(Nest::Line(vec![[x, y]]))?);
    }
    shape.points.extend(path(nest("points")?)?);
    for line in nest("paths")?.each(path)? {
        shape.add_line(line);
    }
    shape.add_rings(nest("rings")?.each(path)?);
    Some(())
}
