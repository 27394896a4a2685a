//! QuPath's annotations, which are GeoJSON in pixels.

use crate::input::{Crs, Feature, Layer};

/// Since version 0.3 a property tells the kind of object, and before that the id did.
fn is_marked(feature: &Feature) -> bool {
    let kind = ["objectType", "object_type"]
        .iter()
        .find_map(|key| feature.properties.get(*key)?.as_str());
    let id = feature
        .id
        .as_ref()
        .and_then(|id| id.as_str())
        .unwrap_or_default();
    kind.is_some_and(|kind| {
        [
            "annotation",
            "detection",
            "cell",
            "tile",
            "tmaCore",
            "tma_core",
            "root",
        ]
        .contains(&kind)
    }) || [
        "PathAnnotationObject",
        "PathDetectionObject",
        "PathCellObject",
        "PathTileObject",
        "TMACoreObject",
    ]
    .contains(&id)
}

pub(super) fn recognise(layer: &mut Layer) {
    if layer.crs != Crs::Undeclared
        || layer.features.is_empty()
        || !layer.features.iter().all(is_marked)
    {
        return;
    }
    layer.crs = Crs::Pixel;
    layer.format = "QuPath annotations";
    for feature in &mut layer.features {
        let keys = [
            "name",
            "classification.name",
            "classification.names",
            "classification",
        ];
        feature.name = keys.iter().find_map(|key| feature.text(key));
        feature
            .id
            .take_if(|id| id.as_str().is_some_and(|id| id.ends_with("Object")));
    }
}
