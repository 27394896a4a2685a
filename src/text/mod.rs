//! Text, measured as it is drawn: fonts, shaping and wrapping.

mod fonts;
mod rich;
mod shape;
mod subset;
mod wrap;

pub(crate) use fonts::{Face, Fonts};
pub(crate) use rich::{RichText, has_markup};
pub(crate) use shape::clings;
pub(crate) use subset::subset;
pub(crate) use wrap::LINE_HEIGHT;

use std::sync::Arc;

use crate::style::{Color, Type};

fn is_hangul(c: char) -> bool {
    matches!(c, '\u{1100}'..='\u{11ff}' | '\u{3130}'..='\u{318f}' | '\u{ac00}'..='\u{d7af}')
}

/// Wrapped and shaped text.
#[derive(Clone, Debug)]
pub(crate) struct Block {
    pub text: String,
    pub lines: Vec<Line>,
    pub size: [f64; 2],
    pub look: Type,
    /// The space that is added between letters.
    pub tracking: f64,
}

impl Block {
    /// The room for a text of so many `lines` that another program sets.
    pub fn measured(size: [f64; 2], lines: usize, look: Type) -> Self {
        let line = Line {
            runs: Vec::new(),
            width: size[0],
            baseline: size[1],
            look: None,
        };
        Self {
            text: String::new(),
            lines: vec![line; lines],
            size,
            look,
            tracking: 0.0,
        }
    }

    /// The same lines in type of another size.
    pub fn scaled(&self, factor: f64) -> Self {
        let mut block = Self {
            look: self.look.scaled(factor),
            ..self.clone()
        };
        let factor = block.look.size.0 / self.look.size.0;
        block.size = block.size.map(|side| side * factor);
        block.tracking *= factor;
        for line in &mut block.lines {
            line.width *= factor;
            line.baseline *= factor;
            line.look = line.look.map(|look| look.scaled(factor));
            for run in &mut line.runs {
                run.left *= factor;
            }
        }
        block
    }

    /// With the lines of another block under its own.
    pub fn above(mut self, mut other: Self) -> Self {
        // All lines of a block have one spacing.
        if self.tracking != other.tracking {
            let tracking = if other.may_be_spaced() && !other.has_ligature() {
                self.tracking
            } else {
                0.0
            };
            self.set_tracking(tracking);
            other.set_tracking(tracking);
        }
        let lowered = |line: Line| Line {
            baseline: line.baseline + self.size[1],
            look: Some(other.look),
            ..line
        };
        self.lines.extend(other.lines.into_iter().map(lowered));
        Self {
            size: [
                self.size[0].max(other.size[0]),
                self.size[1] + other.size[1],
            ],
            ..self
        }
    }

    /// In the middle of a square that a circle around it fills. Its lines must be centred.
    pub fn in_a_balloon(mut self, widest: f64) -> Self {
        let em = self.look.size.0;
        let side = (self.size[0].max(widest) + 0.55 * em).max(1.5 * em).ceil();
        for line in &mut self.lines {
            line.baseline += (side - self.size[1]) / 2.0;
        }
        Self {
            size: [side; 2],
            ..self
        }
    }

    /// In colours that show on a background.
    pub fn legible_on(mut self, background: Color) -> Self {
        let looks = self
            .lines
            .iter_mut()
            .flat_map(|line| &mut line.look)
            .chain([&mut self.look]);
        for look in looks {
            look.color = look.color.legible_on(background);
        }
        self
    }

    /// The space that it needs above and below, beyond what one line does, to read as one label.
    pub fn padding(&self) -> f64 {
        if self.lines.len() > 1 {
            0.2 * self.look.size.0
        } else {
            0.0
        }
    }

    /// Whether each letter is a glyph of its own, so that it can be moved apart from its neighbours or set on a curve.
    pub fn has_separate_letters(&self) -> bool {
        self.lines
            .iter()
            .all(|line| matches!(&line.runs[..], [run] if run.rise == 0.0))
            && self.text.chars().all(|c| c < '\u{590}')
    }

    /// Spacing would tear joined letters apart, and marks from their letters.
    fn may_be_spaced(&self) -> bool {
        self.has_separate_letters()
            && self.lines.iter().all(|line| line.look.is_none())
            && !self.text.chars().any(shape::clings)
    }

    fn has_ligature(&self) -> bool {
        let mut runs = self.lines.iter().flat_map(|line| &line.runs);
        runs.any(|run| run.glyphs.len() < run.text.chars().count())
    }

    /// With at least `ems` between its letters, unless that would tear them apart or show up a ligature.
    pub fn tracked(mut self, ems: f64) -> Self {
        if self.may_be_spaced() && !self.has_ligature() {
            self.set_tracking(
                self.tracking
                    .max((ems * self.look.size.0 * 100.0).round() / 100.0),
            );
        }
        self
    }

    fn set_tracking(&mut self, tracking: f64) {
        if tracking == self.tracking {
            return;
        }
        for line in &mut self.lines {
            let letters: usize = line.runs.iter().map(|run| run.glyphs.len()).sum();
            line.width += (tracking - self.tracking) * letters.saturating_sub(1) as f64;
        }
        self.size[0] = self.lines.iter().map(|line| line.width).fold(0.0, f64::max);
        self.tracking = tracking;
    }
}

impl Fonts {
    /// A block with at least `ems` between its letters, for which its ligatures are taken apart.
    pub fn spaced(&self, mut block: Block, ems: f64) -> Block {
        if ems > 0.0 && block.may_be_spaced() && block.has_ligature() {
            for line in &mut block.lines {
                let run = &line.runs[0];
                let mut glyphs = Vec::new();
                line.width = 0.0;
                for (start, letter) in run.text.char_indices() {
                    let (part, width) =
                        self.part_of(run, start..start + letter.len_utf8(), block.look);
                    glyphs.extend(part.glyphs.iter().map(|&glyph| Glyph {
                        cluster: start as u32,
                        ..glyph
                    }));
                    line.width += width;
                }
                line.runs[0].glyphs = glyphs.into();
            }
        }
        block.tracked(ems)
    }
}

#[derive(Clone, Debug)]
pub(crate) struct Line {
    /// From left to right.
    pub runs: Vec<Run>,
    pub width: f64,
    /// Down from the top of the block.
    pub baseline: f64,
    /// Its type, where that is not its block's.
    pub look: Option<Type>,
}

/// Text of one face, direction and emphasis, in logical order.
#[derive(Clone, Debug)]
pub(crate) struct Run {
    pub text: String,
    /// An index into the [`Fonts`].
    pub face: usize,
    pub left: f64,
    /// Its size as a share of its line's, and its height above the baseline in ems of that.
    pub scale: f64,
    pub rise: f64,
    /// A space stands between it and the run at its left.
    pub follows_space: bool,
    /// From left to right.
    pub glyphs: Arc<[Glyph]>,
}

/// Its distances are in ems, with y up.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Glyph {
    pub id: u16,
    /// Where its characters start in the text of its run.
    pub cluster: u32,
    pub advance: f32,
    pub offset: [f32; 2],
}
