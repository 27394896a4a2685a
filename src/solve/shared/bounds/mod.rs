//! Crossings that no labeling avoids. `assignment` chooses among the bounds.

pub(super) mod ascent;
pub(super) mod assignment;
mod block_counts;
mod blocks;
mod gradient;
pub(super) mod relaxation;
mod shifts;
mod sweep;
pub(super) mod table;
