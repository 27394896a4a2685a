//! Annotations saved by labelme, in pixels.

use std::collections::HashMap;

use base64::Engine;
use serde::Deserialize;
use serde_json::{Map, Value};

use super::object::Object;
use crate::error::{Error, Result, Warning, WarningKind, Warnings};
use crate::geometry::{Point, Rect, distance, ellipse};
use crate::input::{Feature, Layer, Reading, Shape, bitmap, picture_file};

#[derive(Deserialize)]
struct Annotation {
    points: Vec<Point>,
    shape_type: Option<String>,
    mask: Option<String>,
    #[serde(flatten)]
    properties: Map<String, Value>,
}

fn decoded(data: &str) -> Vec<u8> {
    base64::engine::general_purpose::STANDARD
        .decode(data.split_whitespace().collect::<String>())
        .unwrap_or_default()
}

pub(super) fn read(mut document: Object, reading: &Reading, notes: &mut Warnings) -> Result<Layer> {
    let malformed = |error| {
        Error::input(
            format!("malformed labelme shapes: {error}"),
            "save the file again in labelme",
        )
    };
    let shapes = document.rare.remove("shapes").unwrap_or_default();
    let mut features = Vec::<Feature>::new();
    let mut groups = HashMap::new();
    for annotation in Vec::<Annotation>::deserialize(shapes).map_err(malformed)? {
        let shape = shape(&annotation, notes);
        let properties = annotation.properties;
        // The pieces of one object have one label and one group.
        let group = properties.get("group_id").filter(|group| !group.is_null());
        let key = group.map(|group| (group.clone(), properties.get("label").cloned()));
        let first = key.map_or(features.len(), |key| {
            *groups.entry(key).or_insert(features.len())
        });
        match features.get_mut(first) {
            Some(first) => first.shape.append(shape),
            None => features.push(Feature {
                shape,
                properties,
                ..Feature::default()
            }),
        }
    }
    let text = |key: &str| document.rare.get(key)?.as_str();
    let number = |key: &str| document.rare.get(key)?.as_f64();
    let embedded = text("imagedata")
        .filter(|data| !data.is_empty() && reading.image.is_none())
        .and_then(|data| {
            bitmap::picture(decoded(data), reading.window, notes)
                .inspect_err(|_| {
                    notes.push(Warning::new(
                        WarningKind::LeftOut,
                        "its embedded image is unreadable",
                    ))
                })
                .ok()
        });
    let picture = embedded.or_else(|| picture_file::annotated(text("imagepath")?, reading, notes));
    let canvas = number("imagewidth")
        .zip(number("imageheight"))
        .map(Into::into);
    Ok(Layer {
        picture,
        canvas,
        ..Layer::in_pixels("labelme annotations", features)
    })
}

fn shape(annotation: &Annotation, notes: &mut Warnings) -> Shape {
    let mut shape = Shape::default();
    let points = annotation.points.clone();
    if let (Some(mask), Some(corner)) = (&annotation.mask, points.first()) {
        match bitmap::mask(&decoded(mask)) {
            Ok(pixels) => return Shape::of_pixels(&pixels, corner.map(f64::floor), 1.0),
            Err(_) => notes.push(Warning::new(
                WarningKind::Data,
                "the mask of a shape is unreadable, so its box stands for it",
            )),
        }
    }
    match (annotation.shape_type.as_deref(), &points[..]) {
        (Some("rectangle" | "mask"), &[a, b]) => {
            shape.add_area(vec![Rect::around([a, b]).corners().into()])
        }
        (Some("circle"), &[centre, rim]) => {
            shape.add_area(vec![ellipse(centre, [distance(centre, rim); 2])])
        }
        (Some("point" | "points"), _) => shape.points = points,
        (Some("line" | "linestrip"), _) => shape.add_line(points),
        _ => shape.add_area(vec![points]),
    }
    shape
}
