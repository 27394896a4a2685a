//! Text, measured as it is drawn: fonts, shaping and wrapping.

mod fonts;
mod shape;
mod subset;
mod wrap;

pub(crate) use fonts::{Face, Fonts};
pub(crate) use subset::subset;

use crate::style::Type;

/// Wrapped and shaped text.
#[derive(Clone, Debug)]
pub(crate) struct Block {
    pub text: String,
    pub lines: Vec<Line>,
    pub size: [f64; 2],
    pub look: Type,
}

#[derive(Clone, Debug)]
pub(crate) struct Line {
    /// From left to right.
    pub runs: Vec<Run>,
    pub width: f64,
    /// Down from the top of the block.
    pub baseline: f64,
}

/// Text of one font and direction, in logical order.
#[derive(Clone, Debug)]
pub(crate) struct Run {
    pub text: String,
    /// An index into the [`Fonts`].
    pub face: usize,
    pub left: f64,
    /// usvg 0.47 advances past a cluster by its widest glyph alone, which crushes Indic syllables and Thai. These are the
    /// distances that it is short of, by character. Empty where there are none.
    pub shortfalls: Vec<f64>,
}
