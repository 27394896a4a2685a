//! A large FeatureCollection, parsed in two halves side by side.
//!
//! Where to cut is a guess. It holds if both halves and the text around them parse, and otherwise the caller parses the
//! whole, which also words any error.

use super::object::Object;
use crate::parallel;

const LEAST_BYTES: usize = 1 << 20;

pub(super) fn parse(text: &str) -> Option<Object> {
    if text.len() < LEAST_BYTES {
        return None;
    }
    let list = text
        .split_once("\"features\"")?
        .1
        .trim_start()
        .strip_prefix(':')?
        .trim_start()
        .strip_prefix('[')?;
    let head = &text[..text.len() - list.len()];
    without_features(head, "]}")?;

    let middle = list.floor_char_boundary(list.len() / 2);
    let next_type = middle + list[middle..].find("\"Feature\"")?;
    let (first, second) = list.split_at(list[..next_type].rfind('{')?);
    let first = first.trim_end().strip_suffix(',')?;
    let (Some((mut features, "")), Some((more, tail))) =
        parallel::both(|| items(first), || items(second))
    else {
        return None;
    };
    features.extend(more);
    Some(Object {
        members: Some(features),
        ..without_features(head, tail)?
    })
}

/// The collection, if its own list of features is what lies between `head` and `tail`.
fn without_features(head: &str, tail: &str) -> Option<Object> {
    let collection: Object = serde_json::from_str(&[head, tail].concat()).ok()?;
    (collection.members.as_ref()?.is_empty() && tail.starts_with(']')).then_some(collection)
}

/// Objects with commas between them, and the text after the last.
fn items(mut text: &str) -> Option<(Vec<Object>, &str)> {
    let mut items = Vec::new();
    loop {
        let mut values = serde_json::Deserializer::from_str(text).into_iter();
        items.push(values.next()?.ok()?);
        let rest = text[values.byte_offset()..].trim_start();
        match rest.strip_prefix(',') {
            Some(next) => text = next,
            None => return Some((items, rest)),
        }
    }
}
