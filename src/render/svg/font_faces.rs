//! The glyphs in use, as a style sheet that the SVG carries.

use std::collections::BTreeSet;
use std::sync::Arc;

use base64::Engine;

use crate::render::Tree;
use crate::text::{Face, subset};

/// Each face with its characters, in the order of their first use.
fn in_use(tree: &Tree) -> Vec<(&Arc<Face>, BTreeSet<char>)> {
    let mut faces = Vec::<(&Arc<Face>, BTreeSet<char>)>::new();
    for run in tree.texts().flat_map(|text| text.runs()) {
        let characters = run.text.chars().chain([' ']);
        match faces
            .iter_mut()
            .find(|(face, _)| Arc::ptr_eq(face, &run.face))
        {
            Some((_, known)) => known.extend(characters),
            None => faces.push((&run.face, characters.collect())),
        }
    }
    faces
}

pub(super) fn style_sheet(tree: &Tree) -> String {
    let mut sheet = String::new();
    for (face, characters) in in_use(tree) {
        let Some(file) = subset(face, &characters) else {
            continue;
        };
        let data = base64::engine::general_purpose::STANDARD.encode(file);
        let family = face.family();
        let weight = face.info.weight.0;
        let slant = if face.is_italic() { "italic" } else { "normal" };
        sheet += &format!(
            "@font-face{{font-family:'{family}';font-weight:{weight};font-style:{slant};\
             src:url(data:font/ttf;base64,{data})}}\n"
        );
    }
    sheet
}

/// The families that an SVG cannot carry.
pub(crate) fn uncarried_families(tree: &Tree) -> BTreeSet<&str> {
    let faces = in_use(tree).into_iter();
    let lacking =
        faces.filter(|(face, characters)| !face.is_bundled() && subset(face, characters).is_none());
    lacking.map(|(face, _)| face.family()).collect()
}
