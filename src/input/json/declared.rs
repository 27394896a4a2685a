//! The coordinate system that a JSON object declares.

use serde_json::Value;

use super::object::Object;
use crate::input::picture::linked_file;
use crate::input::{Crs, Reading};

#[derive(Clone, Default)]
pub(super) struct Declared {
    pub crs: Option<Crs>,
    /// It comes from a member that is foreign to GeoJSON, and counts only for coordinates that cannot be degrees.
    pub is_foreign: bool,
}

impl Declared {
    /// What holds within an object, where this holds around it.
    pub fn within(&self, object: &Object, reading: &Reading) -> Self {
        let found = object
            .rare
            .iter()
            .filter(|(key, _)| key.eq_ignore_ascii_case("crs") || *key == "spatialreference");
        let read = |(key, value): (&String, &Value)| {
            Some(Self {
                crs: Some(named(value, reading)?),
                is_foreign: key != "crs" && object.has_standard_type(),
            })
        };
        let innermost = found
            .filter_map(read)
            .min_by_key(|declaration| declaration.is_foreign);
        innermost
            .filter(|declaration| !declaration.is_foreign || self.is_foreign || self.crs.is_none())
            .unwrap_or_else(|| self.clone())
    }
}

fn named(declared: &Value, reading: &Reading) -> Option<Crs> {
    if let Some(link) = declared.pointer("/properties/href").and_then(Value::as_str) {
        let beside = linked_file(&[link], reading.folder).ok();
        return Some(Crs::named(&beside.map_or(link.into(), |(_, bytes)| {
            String::from_utf8_lossy(&bytes).into_owned()
        })));
    }
    let inner = [
        "/properties/name",
        "/properties/code",
        "/properties/urn",
        "/latestWkid",
        "/wkid",
        "/wkt",
        "/wkt2",
        "/id/code",
        "",
    ];
    inner
        .into_iter()
        .find_map(|pointer| match declared.pointer(pointer)? {
            Value::String(name) if !name.trim().is_empty() => Some(Crs::named(name)),
            Value::Number(code) => Some(Crs::named(&code.to_string())),
            _ => None,
        })
}
