//! The glyphs in use, as a style sheet that the SVG carries.

use std::collections::{BTreeMap, BTreeSet};
use std::sync::{Arc, OnceLock};

use base64::Engine;

use crate::layout::sheet::Sheet;
use crate::text::{Face, Fonts, subset};

/// A face is cut down only when an SVG is written.
pub(super) struct FontFace {
    pub face: Arc<Face>,
    characters: BTreeSet<char>,
    rule: OnceLock<Option<String>>,
}

pub(super) fn in_use(sheet: &Sheet, fonts: &Fonts) -> Vec<FontFace> {
    let mut used = BTreeMap::<usize, BTreeSet<char>>::new();
    let texts = sheet
        .panes
        .iter()
        .flat_map(|pane| &pane.texts)
        .chain(&sheet.texts);
    let texts = texts.chain(
        sheet
            .all_furniture()
            .flat_map(|(furniture, _)| &furniture.texts),
    );
    for run in texts
        .flat_map(|placed| &placed.block.lines)
        .flat_map(|line| &line.runs)
    {
        used.entry(run.face).or_default().extend(run.text.chars());
    }
    let face = |(index, characters)| FontFace {
        face: fonts.face(index),
        characters,
        rule: OnceLock::new(),
    };
    used.into_iter().map(face).collect()
}

impl FontFace {
    /// `None` where the face cannot be carried.
    pub fn rule(&self) -> Option<&str> {
        let rule = || {
            let data = base64::engine::general_purpose::STANDARD
                .encode(subset(&self.face, &self.characters)?);
            let (family, weight) = (self.face.family(), self.face.info.weight.0);
            let slant = if self.face.is_italic() {
                "italic"
            } else {
                "normal"
            };
            Some(format!(
                "@font-face{{font-family:'{family}';font-weight:{weight};font-style:{slant};src:url(data:font/ttf;base64,{data})}}\n"
            ))
        };
        self.rule.get_or_init(rule).as_deref()
    }
}
