//! What every step of a layout works from: the labels, their measured text, and the figure's wishes.

use std::cell::{Cell, OnceCell};

use crate::figure::{Figure, Placement, Size};
use crate::scene::Label;
use crate::solve::{LeaderKind, Side};
use crate::style::{Rows, Style};
use crate::text::{Block, Fonts};

/// On a canvas of fixed size, a column of labels takes at most this share of a picture's width.
const WIDEST_COLUMN: f64 = 0.24;

/// The pairs of leaders that polishing may look at, over all tries, before it makes haste.
const PATIENCE: usize = 500_000_000;

/// What may change from one try to the next.
#[derive(Clone)]
pub(crate) struct Terms {
    pub sides: Vec<Side>,
    pub kind: LeaderKind,
    /// The labels to place, highest priority first.
    pub wanted: Vec<usize>,
    pub widest_track: f64,
    /// Leave out labels that do not fit at the sides, rather than fail.
    pub may_omit: bool,
    /// The figure can still grow to be rid of crossings.
    pub may_grow: bool,
    /// Fail where the labels are cramped, so that the figure grows.
    pub wants_room: bool,
    /// Only the margins are of interest, so a mixed figure need not settle.
    pub rough: bool,
}

pub(crate) struct Brief<'a> {
    pub figure: &'a Figure,
    pub style: &'a Style,
    pub fonts: &'a Fonts,
    pub labels: &'a [Label],
    /// One column stands between two pictures.
    pub between: bool,
    pub headings: Vec<Block>,
    pub lap: &'a dyn Fn(&str),
    spent: Cell<usize>,
    wrap: f64,
    /// Each label as it is set in a row, and in a column.
    blocks: Vec<[OnceCell<Block>; 2]>,
}

impl<'a> Brief<'a> {
    pub fn new(
        figure: &'a Figure,
        style: &'a Style,
        fonts: &'a Fonts,
        labels: &'a [Label],
        groups: &[String],
        between: bool,
        lap: &'a dyn Fn(&str),
    ) -> Self {
        let share = |size: Size| WIDEST_COLUMN * size.0[0] / figure.input.len().max(1) as f64;
        let wrap = style.spacing.wrap.0.min(figure.size.map_or(f64::INFINITY, share));
        let headings = groups.iter().map(|heading| fonts.block(heading, style.heading, wrap)).collect();
        Self {
            figure,
            style,
            fonts,
            labels,
            between,
            headings,
            lap,
            spent: Cell::new(0),
            wrap,
            blocks: labels.iter().map(|_| Default::default()).collect(),
        }
    }

    pub fn spend(&self, work: usize) {
        self.spent.set(self.spent.get().saturating_add(work));
    }

    /// So much work has gone into this figure that a valid layout will have to do.
    pub fn in_haste(&self) -> bool {
        self.spent.get() > PATIENCE
    }

    /// For each label, whether it is among `labels`.
    pub fn flags(&self, labels: impl IntoIterator<Item = usize>) -> Vec<bool> {
        let mut flags = vec![false; self.labels.len()];
        labels.into_iter().for_each(|label| flags[label] = true);
        flags
    }

    /// Whether the labels of this side lie along it, in up to two rows.
    pub fn is_staggered(&self, side: Side) -> bool {
        side.axis() == 0 && self.style.spacing.rows == Rows::Staggered
    }

    pub fn block(&self, label: usize, side: Side) -> &Block {
        let staggered = self.is_staggered(side);
        // The few callouts of a mixed figure have length to spare, and deep rows would shrink its picture.
        let narrow = staggered && self.figure.placement != Some(Placement::Mixed);
        let width = if narrow { self.style.spacing.row_wrap.0 } else { self.wrap };
        let Label { text, look, .. } = &self.labels[label];
        self.blocks[label][usize::from(!staggered)].get_or_init(|| self.fonts.block(text, *look, width))
    }

    /// A block's size at a side: away from it, and along it.
    pub fn reach(&self, block: &Block, side: Side) -> [f64; 2] {
        let [width, height] = block.size;
        if self.is_staggered(side) { [height, width] } else { [width, height] }
    }

    /// The space between neighbours. In a row, it also keeps a leader clear of the label that it passes.
    pub fn gap(&self, side: Side) -> f64 {
        self.style.spacing.labels.0 + if self.is_staggered(side) { 3.0 } else { 0.0 }
    }

    /// How much of a side a heading takes, with the space before it.
    pub fn heading_room(&self, group: usize, side: Side) -> f64 {
        self.reach(&self.headings[group], side)[1] + 0.8 * self.style.heading.size.0
    }
}
