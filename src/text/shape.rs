//! One line of text as runs of one font and direction.
//!
//! Each run is drawn as an element of its own, so no renderer's font fallback or reordering can change a width.

use std::cell::RefCell;
use std::collections::HashMap;
use std::sync::Arc;

use rustybuzz::{Direction, Script, ShapePlan, UnicodeBuffer};
use unicode_bidi::{BidiClass, Level, ParagraphBidiInfo, bidi_class};

use super::{Fonts, Glyph, Line, Run};
use crate::style::Type;

/// Making a plan takes longer than shaping a name with it.
pub(super) type Plans = RefCell<HashMap<(usize, bool, Script), ShapePlan>>;

const RIGHT_TO_LEFT_MARK: char = '\u{200f}';

/// Marks, joiners and direction controls, which belong to the letter before them.
pub(crate) fn clings(c: char) -> bool {
    use BidiClass::{BN, FSI, LRE, LRI, LRO, NSM, PDF, PDI, RLE, RLI, RLO};
    !c.is_ascii()
        && (matches!(
            bidi_class(c),
            NSM | BN | FSI | LRE | LRI | LRO | PDF | PDI | RLE | RLI | RLO
        ) || matches!(c, '\u{200e}' | '\u{200f}'))
}

pub(super) fn is_right_to_left(text: &str) -> bool {
    !text.is_ascii() && unicode_bidi::get_base_direction(text) == unicode_bidi::Direction::Rtl
}

impl Fonts {
    /// `text` on one line of a paragraph that runs `right_to_left`, or not.
    pub(super) fn line(&self, text: &str, look: Type, right_to_left: bool) -> Line {
        let mut line = Line {
            runs: Vec::new(),
            width: 0.0,
            baseline: 0.0,
            look: None,
        };
        for (stretch, reversed) in directed(text, right_to_left) {
            let mut pieces = self.by_face(stretch, look);
            if reversed {
                pieces.reverse();
            }
            for (piece, face) in pieces {
                // Renderers drop the spaces at the ends of an element, so they become distance.
                let core = piece.trim_matches(' ');
                let leading = piece.len() - piece.trim_start_matches(' ').len();
                let mut spaces = [leading, piece.len() - leading - core.len()].map(|count| {
                    if count == 0 {
                        0.0
                    } else {
                        count as f64 * self.measure(" ", face, false, look).0
                    }
                });
                if reversed {
                    spaces.reverse();
                }
                line.width += spaces[0];
                if !core.is_empty() {
                    let text = if reversed {
                        held_right_to_left(core)
                    } else {
                        core.into()
                    };
                    let text = if self.face(face).is_bundled() {
                        with_spacing_marks(text)
                    } else {
                        text
                    };
                    let (width, shortfalls, glyphs) = self.measure(&text, face, reversed, look);
                    line.runs.push(Run {
                        text,
                        face,
                        left: line.width,
                        shortfalls,
                        glyphs,
                    });
                    line.width += width;
                }
                line.width += spaces[1];
            }
        }
        line
    }

    fn by_face<'a>(&self, text: &'a str, look: Type) -> Vec<(&'a str, usize)> {
        let mut starts: Vec<(usize, usize)> = Vec::new();
        for (at, c) in text.char_indices() {
            let current = starts.last().map(|&(_, face)| face);
            let invisible = clings(c)
                && (bidi_class(c) != BidiClass::NSM || ('\u{fe00}'..='\u{fe0f}').contains(&c));
            let face = match current {
                Some(face) if invisible || ((c == ' ' || clings(c)) && self.face(face).has(c)) => {
                    face
                }
                _ => self.face_for(if invisible { ' ' } else { c }, look),
            };
            if current != Some(face) {
                starts.push((at, face));
            }
        }
        let ends = starts.iter().skip(1).map(|&(at, _)| at).chain([text.len()]);
        starts
            .iter()
            .zip(ends)
            .map(|(&(start, face), end)| (&text[start..end], face))
            .collect()
    }

    /// The width of a run, its [`Run::shortfalls`] and its glyphs.
    fn measure(
        &self,
        text: &str,
        face: usize,
        reversed: bool,
        look: Type,
    ) -> (f64, Vec<f64>, Arc<[Glyph]>) {
        let direction = if reversed {
            Direction::RightToLeft
        } else {
            Direction::LeftToRight
        };
        let mut buffer = UnicodeBuffer::new();
        buffer.push_str(text);
        buffer.set_direction(direction);
        buffer.guess_segment_properties();
        let script = buffer.script();
        buffer.set_script(script);
        let measure = |shaper: &rustybuzz::Face| {
            let mut plans = self.plans.borrow_mut();
            let plan = plans
                .entry((face, reversed, script))
                .or_insert_with(|| ShapePlan::new(shaper, direction, Some(script), None, &[]));
            let glyphs = rustybuzz::shape_with_plan(shaper, plan, buffer);
            let pixels =
                |units: i32| f64::from(units) * look.size.0 / f64::from(shaper.units_per_em());
            let placed: Vec<_> = glyphs
                .glyph_infos()
                .iter()
                .zip(glyphs.glyph_positions())
                .collect();
            let (mut width, mut short, mut shortfalls) = (0, 0, Vec::new());
            for cluster in placed.chunk_by(|a, b| a.0.cluster == b.0.cluster) {
                if short != 0 {
                    shortfalls[text[..cluster[0].0.cluster as usize].chars().count()] =
                        pixels(short);
                }
                let advances = || cluster.iter().map(|(_, position)| position.x_advance);
                let advance: i32 = advances().sum();
                (width, short) = (width + advance, advance - advances().fold(0, i32::max));
                if short != 0 {
                    shortfalls.resize(text.chars().count(), 0.0);
                }
            }
            let ems = |units: i32| units as f32 / shaper.units_per_em() as f32;
            let glyphs = placed.iter().map(|(info, position)| Glyph {
                id: info.glyph_id as u16,
                cluster: info.cluster,
                advance: ems(position.x_advance),
                offset: [position.x_offset, position.y_offset].map(ems),
            });
            (pixels(width), shortfalls, glyphs.collect())
        };
        self.face(face).with_shaper(measure).unwrap_or_default()
    }
}

/// The stretches of one direction, from left to right, and whether each runs right to left.
fn directed(text: &str, right_to_left: bool) -> Vec<(&str, bool)> {
    if text.is_empty() || (text.is_ascii() && !right_to_left) {
        return vec![(text, false)];
    }
    let info = ParagraphBidiInfo::new(
        text,
        Some(if right_to_left {
            Level::rtl()
        } else {
            Level::ltr()
        }),
    );
    let (levels, runs) = info.visual_runs(0..text.len());
    runs.into_iter()
        .map(|run| (&text[run.clone()], levels[run.start].is_rtl()))
        .collect()
}

/// The bundled font gives the letters ʻ, ʼ and their kin no width, so the quotation marks that look the same stand in.
fn with_spacing_marks(text: String) -> String {
    if !text.contains(|c| ('\u{2bb}'..='\u{2bf}').contains(&c)) {
        return text;
    }
    text.replace(['\u{2bb}', '\u{2bf}'], "\u{2018}")
        .replace(['\u{2bc}', '\u{2be}'], "\u{2019}")
        .replace('\u{2bd}', "\u{201b}")
}

/// Punctuation at the ends of a run would take the direction of the page.
fn held_right_to_left(text: &str) -> String {
    let mark = |end: Option<char>| {
        end.filter(|&c| !matches!(bidi_class(c), BidiClass::R | BidiClass::AL))
            .map(|_| RIGHT_TO_LEFT_MARK)
    };
    mark(text.chars().next())
        .into_iter()
        .chain(text.chars())
        .chain(mark(text.chars().next_back()))
        .collect()
}
