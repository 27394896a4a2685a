//! The geometries of Esri JSON, as ArcGIS services give them.

use serde::Deserialize;
use serde_json::{Map, Value};

use super::object::Nest;
use crate::input::Shape;

/// `None` where the members are malformed.
pub(super) fn add(members: &Map<String, Value>, shape: &mut Shape) -> Option<()> {
    let nest = |key: &str| members.get(key).map_or(Some(Nest::Empty), |value| Nest::deserialize(value).ok());
    if let (Some(Nest::Number(x)), Some(Nest::Number(y))) = (nest("x"), nest("y")) {
        shape.points.push([x, y]);
    }
    shape.points.extend(nest("points")?.line()?);
    nest("paths")?.each(Nest::line)?.into_iter().for_each(|line| shape.add_line(line));
    shape.add_rings(nest("rings")?.each(Nest::line)?);
    Some(())
}
