//! One line of text as runs of one face, direction and emphasis.

use std::cell::RefCell;
use std::collections::HashMap;
use std::ops::Range;
use std::sync::Arc;

use rustybuzz::{Direction, Script, ShapePlan, UnicodeBuffer};
use unicode_bidi::{BidiClass, ParagraphBidiInfo, bidi_class};

use super::rich::{Emphasis, Level, RichText};
use super::{Fonts, Glyph, Line, Run};
use crate::style::{SMALLEST_TYPE, Type};

/// The size of subscripts and superscripts, as a share of their line's: as a rule, and at most.
const SCRIPT_SCALE: f64 = 0.72;
const LARGEST_SCRIPT_SCALE: f64 = 0.86;
/// How far they stand off the baseline, in ems. They stay within the height of the line.
const SUBSCRIPT_DROP: f64 = 0.16;
const SUPERSCRIPT_RISE: f64 = 0.32;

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

/// A stretch of a line in one face and one emphasis.
struct Piece {
    bytes: Range<usize>,
    face: usize,
    emphasis: Emphasis,
}

/// The size of some text as a share of its line's, and its height above the baseline in ems.
fn scale_and_rise(level: Level, size: f64) -> (f64, f64) {
    // In small type they shrink less, so that they stay legible in print.
    let scale = (SMALLEST_TYPE / size).clamp(SCRIPT_SCALE, LARGEST_SCRIPT_SCALE);
    match level {
        Level::OnTheLine => (1.0, 0.0),
        Level::Subscript => (scale, -SUBSCRIPT_DROP),
        Level::Superscript => (scale, SUPERSCRIPT_RISE),
    }
}

impl Fonts {
    /// `text` on one line of a paragraph that runs `right_to_left`, or not.
    pub(super) fn line(&self, text: &RichText, look: Type, right_to_left: bool) -> Line {
        let mut line = Line {
            runs: Vec::new(),
            width: 0.0,
            baseline: 0.0,
            look: None,
        };
        let mut follows_space = false;
        for (stretch, reversed) in directed(text, right_to_left) {
            let mut pieces = self.pieces(text, stretch, look);
            if reversed {
                pieces.reverse();
            }
            for Piece {
                bytes,
                face,
                emphasis,
            } in pieces
            {
                let (scale, rise) = scale_and_rise(emphasis.level, look.size.0);
                let size = scale * look.size.0;

                // Renderers drop the spaces at the ends of an element, so they become distance.
                let piece = &text[bytes];
                let core = piece.trim_matches(' ');
                let leading = piece.len() - piece.trim_start_matches(' ').len();
                let trailing = piece.len() - leading - core.len();
                let [left, right] = if reversed {
                    [trailing, leading]
                } else {
                    [leading, trailing]
                };
                let spaces = |count: usize| match count {
                    0 => 0.0,
                    _ => count as f64 * self.shaped(" ", face, false, size).0,
                };

                line.width += spaces(left);
                follows_space |= left > 0;
                if !core.is_empty() {
                    let text = self.as_set(core, face, reversed);
                    let (width, glyphs) = self.shaped(&text, face, reversed, size);
                    let follows_space = std::mem::take(&mut follows_space) && !line.runs.is_empty();
                    line.runs.push(Run {
                        text,
                        face,
                        left: line.width,
                        scale,
                        rise,
                        follows_space,
                        glyphs,
                    });
                    line.width += width;
                }
                line.width += spaces(right);
                follows_space |= right > 0;
            }
        }
        line
    }

    /// Some `bytes` of a run that goes from left to right, as a run of their own with its width.
    pub fn part_of(&self, run: &Run, bytes: Range<usize>, look: Type) -> (Run, f64) {
        let text = &run.text[bytes];
        let (width, glyphs) = self.shaped(text, run.face, false, run.scale * look.size.0);
        (
            Run {
                text: text.into(),
                glyphs,
                ..run.clone()
            },
            width,
        )
    }

    fn as_set(&self, text: &str, face: usize, reversed: bool) -> String {
        let text = if reversed {
            held_right_to_left(text)
        } else {
            text.into()
        };
        if self.face(face).is_bundled() {
            with_spacing_marks(text)
        } else {
            text
        }
    }

    fn pieces(&self, text: &RichText, stretch: Range<usize>, look: Type) -> Vec<Piece> {
        let han = super::fonts::Han::of(std::iter::once(&**text));
        let mut pieces = Vec::<Piece>::new();
        for (offset, c) in text[stretch.clone()].char_indices() {
            let start = stretch.start + offset;
            let end = start + c.len_utf8();
            let emphasis = text.emphasis_at(start);
            let look = Type {
                bold: look.bold || emphasis.bold,
                italic: look.italic || emphasis.italic,
                ..look
            };

            // Spaces and marks stay in the face of the letter before them, if that has them.
            let last = pieces.last_mut().filter(|last| last.emphasis == emphasis);
            let is_selector = ('\u{fe00}'..='\u{fe0f}').contains(&c);
            let is_invisible = clings(c) && (bidi_class(c) != BidiClass::NSM || is_selector);
            let stays =
                |face: usize| is_invisible || ((c == ' ' || clings(c)) && self.face(face).has(c));
            let face = match &last {
                Some(last) if stays(last.face) => last.face,
                _ => self.face_for(if is_invisible { ' ' } else { c }, han, look),
            };
            match last.filter(|last| last.face == face) {
                Some(last) => last.bytes.end = end,
                None => pieces.push(Piece {
                    bytes: start..end,
                    face,
                    emphasis,
                }),
            }
        }
        pieces
    }

    /// The width of a run in type of this `size`, and its glyphs.
    fn shaped(&self, text: &str, face: usize, reversed: bool, size: f64) -> (f64, Arc<[Glyph]>) {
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

        let shape = |shaper: &rustybuzz::Face| {
            let mut plans = self.plans.borrow_mut();
            let plan = plans
                .entry((face, reversed, script))
                .or_insert_with(|| ShapePlan::new(shaper, direction, Some(script), None, &[]));
            let shaped = rustybuzz::shape_with_plan(shaper, plan, buffer);
            let positions = shaped.glyph_positions();
            let ems = |units: i32| units as f32 / shaper.units_per_em() as f32;
            let glyphs = shaped
                .glyph_infos()
                .iter()
                .zip(positions)
                .map(|(info, position)| Glyph {
                    id: info.glyph_id as u16,
                    cluster: info.cluster,
                    advance: ems(position.x_advance),
                    offset: [position.x_offset, position.y_offset].map(ems),
                });
            let units: f64 = positions
                .iter()
                .map(|position| f64::from(position.x_advance))
                .sum();
            (
                units * size / f64::from(shaper.units_per_em()),
                glyphs.collect(),
            )
        };
        self.face(face).with_shaper(shape).unwrap_or_default()
    }
}

/// The stretches of one direction, from left to right, and whether each runs right to left.
fn directed(text: &str, right_to_left: bool) -> Vec<(Range<usize>, bool)> {
    if text.is_empty() || (text.is_ascii() && !right_to_left) {
        return vec![(0..text.len(), false)];
    }
    let level = if right_to_left {
        unicode_bidi::Level::rtl()
    } else {
        unicode_bidi::Level::ltr()
    };
    let (levels, runs) = ParagraphBidiInfo::new(text, Some(level)).visual_runs(0..text.len());
    runs.into_iter()
        .map(|run| (run.clone(), levels[run.start].is_rtl()))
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
