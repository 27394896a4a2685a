//! Which properties the features have.

use std::collections::BTreeSet;

use crate::error::{Error, Result, listed, suggestion};
use crate::input::Feature;

/// A default is looked for among this many features.
pub(super) const SAMPLE: usize = 1000;

pub(super) fn keys(features: &[Feature]) -> BTreeSet<String> {
    let mut each: Vec<Vec<String>> = features
        .iter()
        .take(SAMPLE)
        .map(|feature| feature.keys().collect())
        .collect();
    each.dedup();
    each.into_iter().flatten().collect()
}

/// An error, unless some feature has `key`.
pub(super) fn require_property(features: &[Feature], key: &str, flag: &str) -> Result<()> {
    if features.is_empty() || features.iter().any(|feature| feature.has(key)) {
        return Ok(());
    }
    let keys = keys(features);
    let hint = suggestion(key, keys.iter().map(String::as_str));
    let remedy = match hint.starts_with("did") {
        true => format!("{hint} The properties are {}", listed(&keys, 40)),
        false if keys.is_empty() => format!("the features have no properties; leave {flag} out"),
        false => hint,
    };
    let remedy = format!("{remedy}; `outlabel inspect FILE` shows their values");
    Err(Error::setting(
        format!("no feature has the property `{key}`, which {flag} asks for"),
        remedy,
    ))
}
