//! Annotations saved by labelme, in pixels.

use base64::Engine;
use serde::Deserialize;
use serde_json::{Map, Value};

use super::object::Object;
use crate::error::{Error, Result, Warnings};
use crate::geometry::{Point, Rect, distance};
use crate::input::{Crs, Feature, Layer, picture};

#[derive(Deserialize)]
struct Annotation {
    points: Vec<Point>,
    shape_type: Option<String>,
    #[serde(flatten)]
    properties: Map<String, Value>,
}

pub(super) fn read(document: &mut Object, layer: &mut Layer, notes: &mut Warnings) -> Result<()> {
    let annotations: Vec<Annotation> = serde_json::from_value(document.rare.remove("shapes").unwrap_or_default())
        .map_err(|error| {
            Error::input(format!("malformed labelme shapes: {error}"), "save the file again in labelme")
        })?;
    layer.crs = Crs::Pixel;
    for Annotation { points, shape_type, properties } in annotations {
        let mut feature = Feature { properties, ..Feature::default() };
        match (shape_type.as_deref(), &points[..]) {
            (Some("rectangle" | "mask"), &[a, b]) => {
                feature.shape.add_area(vec![Rect::around([a, b]).corners().into()])
            }
            (Some("circle"), &[centre, rim]) => feature.shape.add_area(vec![circle(centre, distance(centre, rim))]),
            (Some("point" | "points"), _) => feature.shape.points = points,
            (Some("line" | "linestrip"), _) => feature.shape.add_line(points),
            _ => feature.shape.add_area(vec![points]),
        }
        layer.features.push(feature);
    }
    if let Some(Value::String(data)) = document.rare.get("imagedata") {
        let bytes = base64::engine::general_purpose::STANDARD.decode(data).unwrap_or_default();
        layer.picture =
            picture::raster(bytes).inspect_err(|_| notes.push("its embedded image is unreadable".into())).ok();
    }
    Ok(())
}

fn circle(centre: Point, radius: f64) -> Vec<Point> {
    let angles = (0..48).map(|step| f64::from(step) * std::f64::consts::TAU / 48.0);
    angles.map(|angle| [centre[0] + radius * angle.cos(), centre[1] + radius * angle.sin()]).collect()
}
