//! The part of a font that an SVG needs to carry, so that browsers draw the same text.

use std::collections::BTreeSet;

use rustybuzz::ttf_parser::{self, Permissions};
use skera::{DEFAULT_LAYOUT_FEATURES, Plan, SubsetFlags};
use write_fonts::read::FontRef;
use write_fonts::read::collections::IntSet;
use write_fonts::types::{NameId, Tag};

use super::Face;

/// Fonts with PostScript outlines cannot be cut down here, and are carried whole up to this size.
const LARGEST_WHOLE: usize = 400_000;

/// `None` where the font forbids embedding, or is too large to carry.
pub(crate) fn subset(face: &Face, characters: &BTreeSet<char>) -> Option<Vec<u8>> {
    let parsed = ttf_parser::Face::parse(face.data(), face.info.index).ok()?;
    if parsed.permissions() == Some(Permissions::Restricted) {
        return None;
    }
    if parsed.tables().glyf.is_none() {
        return (face.data().len() <= LARGEST_WHOLE && !face.data().starts_with(b"ttcf"))
            .then(|| face.data().to_vec());
    }
    let font = FontRef::from_index(face.data(), face.info.index).ok()?;
    // The names up to 6 identify the font, and 13 and 14 are its licence.
    let names = (0..=6).chain(13..=14).map(NameId::new).collect();
    let plan = Plan::new(
        &IntSet::empty(),
        &characters.iter().map(|&c| u32::from(c)).collect(),
        &font,
        SubsetFlags::SUBSET_FLAGS_NO_HINTING | SubsetFlags::SUBSET_FLAGS_NOTDEF_OUTLINE,
        &[Tag::new(b"DSIG")].into_iter().collect(),
        &IntSet::all(),
        &DEFAULT_LAYOUT_FEATURES.iter().copied().collect(),
        &names,
        &[0x0409].into_iter().collect(),
    );
    skera::subset_font(&font, &plan).ok()
}
