//! Annotations in COCO's format: polygons, run-length masks, boxes and keypoints.

use serde::Deserialize;
use serde_json::{Map, Value};

use super::object::Object;
use crate::error::{Error, Result, Warnings};
use crate::geometry::{Pixels, Rect, Run};
use crate::input::{Feature, Layer, Reading, Shape, picture_file};
use crate::limits;

type Record = Map<String, Value>;

fn malformed(what: impl std::fmt::Display) -> Error {
    Error::input(
        format!("malformed COCO annotations: {what}"),
        "export them again",
    )
}

pub(super) fn read(mut document: Object, reading: &Reading, notes: &mut Warnings) -> Result<Layer> {
    let mut list = |key: &str| {
        document
            .rare
            .remove(key)
            .map_or(Ok(Vec::new()), Vec::<Record>::deserialize)
            .map_err(malformed)
    };
    let images = list("images")?;
    let categories = list("categories")?;
    let mut annotations = list("annotations")?;
    let file = |image: &Record| {
        image
            .get("file_name")
            .and_then(Value::as_str)
            .unwrap_or_default()
            .to_string()
    };
    let tables: Vec<String> = images.iter().map(file).collect();
    let image = match images.len() {
        0 => None,
        _ => {
            let stem = |name: &str| {
                crate::Source::from(name.rsplit(['/', '\\']).next().unwrap_or(name)).stem()
            };
            let given = reading
                .image
                .and_then(|image| tables.iter().position(|name| stem(name) == image.stem()));
            if let (Some(image), None, None, 2..) =
                (reading.image, given, reading.table, tables.len())
            {
                let cause = format!("none of its {} images is named like {image}", tables.len());
                return Err(Error::setting(
                    cause,
                    format!("name the right one with --table, such as `{}`", tables[0]),
                ));
            }
            let annotated = || {
                images.iter().position(|image| {
                    annotations
                        .first()
                        .and_then(|annotation| annotation.get("image_id"))
                        == image.get("id")
                })
            };
            match given.filter(|_| reading.table.is_none()) {
                Some(given) => Some(&images[given]),
                None => Some(
                    &images[reading.choose("image", &tables, annotated().unwrap_or(0), notes)?],
                ),
            }
        }
    };
    annotations.retain(|annotation| {
        image.is_none_or(|image| annotation.get("image_id") == image.get("id"))
    });

    // Each annotation is a feature, which its category names.
    let mut features = Vec::new();
    for mut annotation in annotations {
        let id = annotation.remove("id");
        let shape = shape(&mut annotation).ok_or_else(|| {
            malformed(format!(
                "the annotation {} has a broken mask",
                id.clone().unwrap_or_default()
            ))
        })??;
        let category = categories
            .iter()
            .find(|category| category.get("id") == annotation.get("category_id"));
        for (key, category_key) in [
            ("name", "name"),
            ("category", "name"),
            ("supercategory", "supercategory"),
        ] {
            if let Some(value) = category.and_then(|category| category.get(category_key)) {
                annotation.entry(key).or_insert(value.clone());
            }
        }
        features.push(Feature {
            shape,
            id,
            properties: annotation,
            ..Feature::default()
        });
    }
    let side = |key: &str| image?.get(key)?.as_f64();
    let picture = image.and_then(|image| picture_file::annotated(&file(image), reading, notes));
    let canvas = side("width").zip(side("height")).map(Into::into);
    Ok(Layer {
        picture,
        canvas,
        tables,
        ..Layer::in_pixels("COCO annotations", features)
    })
}

/// Takes the geometry out of an annotation. `None` where it is broken.
fn shape(annotation: &mut Record) -> Option<Result<Shape>> {
    let mut shape = Shape::default();
    let [segmentation, bounds, keypoints] =
        ["segmentation", "bbox", "keypoints"].map(|key| annotation.remove(key).unwrap_or_default());
    match segmentation {
        Value::Array(polygons) => {
            let nested = if polygons.first().is_some_and(Value::is_number) {
                vec![polygons.into()]
            } else {
                polygons
            };
            for numbers in Vec::<Vec<f64>>::deserialize(Value::from(nested)).ok()? {
                shape.add_area(vec![
                    numbers
                        .chunks_exact(2)
                        .map(|pair| [pair[0], pair[1]])
                        .collect(),
                ]);
            }
        }
        Value::Object(mask) => {
            let [height, width] = <[u32; 2]>::deserialize(mask.get("size")?).ok()?;
            let counts = match mask.get("counts")? {
                Value::String(packed) => unpacked(packed)?,
                listed => Vec::deserialize(listed).ok()?,
            };
            let within = limits::PIXELS
                .check(height as usize * width as usize)
                .and(limits::PIXEL_RUNS.check(counts.len() + width as usize));
            if let Err(error) = within {
                return Some(Err(error));
            }
            shape = Shape::of_pixels(
                &columns(&counts, height.into(), width.into())?,
                [0.0; 2],
                1.0,
            );
            for p in shape.positions_mut() {
                p.swap(0, 1);
            }
        }
        _ => {}
    }

    // Without a mask the box stands in, and without that the keypoints.
    if let (true, Ok([x, y, width, height])) = (shape.is_empty(), <[f64; 4]>::deserialize(bounds)) {
        shape.add_area(vec![Rect::new([x, y], [width, height]).corners().into()]);
    }
    if let (true, Ok(numbers)) = (shape.is_empty(), Vec::<f64>::deserialize(keypoints)) {
        shape.points.extend(
            numbers
                .chunks_exact(3)
                .filter(|point| point[2] > 0.0)
                .map(|point| [point[0], point[1]]),
        );
    }
    Some(Ok(shape))
}

/// The counts alternate between background and object, down the columns. So each column becomes a row.
fn columns(counts: &[u64], height: u64, width: u64) -> Option<Pixels> {
    let mut runs = Vec::new();
    let mut at = 0_u64;
    for (index, &count) in counts.iter().enumerate() {
        let end = at.checked_add(count).filter(|&end| end <= height * width)?;
        while index % 2 == 1 && at < end {
            let from = at % height;
            let length = (height - at % height).min(end - at);
            runs.push(Run {
                y: (at / height) as u32,
                from: from as u32,
                to: (from + length) as u32,
            });
            at += length;
        }
        at = end;
    }
    Some(runs.into_iter().collect())
}

/// Each count is in letters of five bits, lowest first. From the fourth on, it is the change from two before.
fn unpacked(packed: &str) -> Option<Vec<u64>> {
    let mut counts = Vec::<u64>::new();
    let mut value = 0_i64;
    let mut shift = 0;
    for letter in packed.bytes() {
        let bits = i64::from(letter.checked_sub(48).filter(|_| shift < 55)?);
        value |= (bits & 0x1f) << shift;
        shift += 5;
        if bits & 0x20 == 0 {
            let signed = if bits & 0x10 == 0 {
                value
            } else {
                value | -1 << shift
            };
            let base = if counts.len() > 2 {
                counts[counts.len() - 2]
            } else {
                0
            };
            counts.push(base.checked_add_signed(signed)?);
            value = 0;
            shift = 0;
        }
    }
    Some(counts)
}
