//! The terms by which `relaxation` shifts the counts of crossings, and which `gradient` chooses.

use super::block_counts::BLOCKS;

pub(super) const SQUARES: usize = 12;

/// A number for each block.
pub(super) type Row = [f32; BLOCKS];

/// Those of one label.
#[derive(Clone, Default)]
pub(super) struct Terms {
    /// By square and its block.
    pub factors: [Row; SQUARES],
    /// By its block and that of another label. None is negative, unless every place must be taken.
    pub prices: [Row; BLOCKS],
}

pub(super) struct Shifts {
    /// The crossings that all other numbers here are multiples of.
    pub unit: f32,
    /// By label.
    pub terms: Vec<Terms>,
    /// By pair, and for each of its labels.
    pub messages: Vec<[Row; 2]>,
}
