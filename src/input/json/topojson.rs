//! TopoJSON: geometries that share numbered arcs.

use serde::Deserialize;
use serde_json::Value;

use super::geojson;
use super::object::{Nest, Object};
use crate::error::{Error, Result, Warnings};
use crate::geometry::{Point, Vec2};
use crate::input::{Feature, Layer, Reading};
use crate::limits;

#[derive(Clone, Copy, Deserialize)]
struct Quantisation {
    scale: Point,
    translate: Point,
}

impl Quantisation {
    fn undo(self, p: Point) -> Point {
        (Vec2(p) * self.scale + self.translate).xy()
    }
}

struct Topology {
    arcs: Vec<Vec<Point>>,
    quantisation: Option<Quantisation>,
    /// A small file can name one long arc very many times.
    positions: usize,
}

fn malformed(what: impl std::fmt::Display) -> Error {
    Error::input(
        format!("malformed TopoJSON: {what}"),
        "export it again, or convert it with topo2geo",
    )
}

pub(super) fn read(
    document: Object,
    layer: &mut Layer,
    reading: &Reading,
    notes: &mut Warnings,
) -> Result<()> {
    let quantisation = document
        .rare
        .get("transform")
        .map(Quantisation::deserialize)
        .transpose()
        .map_err(malformed)?;
    let mut arcs = arcs(document.arcs.as_ref().map_or("null", |arcs| arcs.get()))?;
    if let Some(quantisation) = quantisation {
        for arc in &mut arcs {
            let mut at = [0.0; 2];
            for step in arc {
                at = [at[0] + step[0], at[1] + step[1]];
                *step = quantisation.undo(at);
            }
        }
    }
    let mut topology = Topology {
        arcs,
        quantisation,
        positions: 0,
    };
    let asked = reading.one_or_all("object", &document.names, notes)?;
    layer.tables.clone_from(&document.names);
    let objects = document.members.into_iter().flatten().zip(&document.names);
    for (object, _) in objects.filter(|(_, name)| asked.is_none_or(|asked| asked == *name)) {
        let members = if object.is("GeometryCollection") {
            object.members.unwrap_or_default()
        } else {
            vec![object]
        };
        for mut member in members {
            topology.resolve(&mut member)?;
            let properties = std::mem::take(&mut member.properties);
            let mut feature = Feature {
                id: member.id.take(),
                properties,
                ..Feature::default()
            };
            geojson::add(member, &mut feature.shape).map_err(|fault| {
                malformed(format!("{} {fault}", feature.mention(layer.features.len())))
            })?;
            layer.features.push(feature);
        }
    }
    Ok(())
}

/// Plain pairs of numbers are the rule, and are read faster than whatever else may stand for a position.
fn arcs(json: &str) -> Result<Vec<Vec<Point>>> {
    let plain = serde_json::from_str(json).ok();
    let lenient = || {
        let arcs = serde_json::from_str::<Nest>(json).map_err(malformed)?;
        arcs.each(Nest::line)
            .ok_or_else(|| malformed("`arcs` is not a list of lines"))
    };
    plain.map_or_else(lenient, Ok)
}

impl Topology {
    /// Gives a geometry the coordinates that it would have in GeoJSON.
    fn resolve(&mut self, geometry: &mut Object) -> Result<()> {
        match (&mut geometry.coordinates, self.quantisation) {
            (Some(Nest::Position(p)), Some(quantisation)) => *p = quantisation.undo(*p),
            (Some(Nest::Line(points)), Some(quantisation)) => {
                for p in points.iter_mut() {
                    *p = quantisation.undo(*p);
                }
            }
            _ => {}
        }
        if let Some(indices) = geometry.arcs.take() {
            geometry.coordinates =
                Some(self.stitched(&serde_json::from_str(indices.get()).map_err(malformed)?)?);
        }
        geometry
            .members
            .iter_mut()
            .flatten()
            .try_for_each(|member| self.resolve(member))
    }

    fn stitched(&mut self, indices: &Value) -> Result<Nest> {
        let items = indices
            .as_array()
            .ok_or_else(|| malformed(format!("{indices} stands where a list of arcs should")))?;
        if items.first().is_some_and(Value::is_array) {
            return Ok(Nest::List(
                items
                    .iter()
                    .map(|item| self.stitched(item))
                    .collect::<Result<_>>()?,
            ));
        }
        let mut line = Vec::new();
        for item in items {
            let arc = item
                .as_i64()
                .and_then(|index| Some((index < 0, self.arcs.get(index.max(!index) as usize)?)));
            let (reversed, arc) =
                arc.ok_or_else(|| malformed(format!("there is no arc {item}")))?;
            self.positions += arc.len();
            limits::POSITIONS.check(self.positions)?;
            if reversed {
                line.extend(arc.iter().rev())
            } else {
                line.extend(arc)
            }
        }
        Ok(if line.is_empty() {
            Nest::Empty
        } else {
            Nest::Line(line)
        })
    }
}
