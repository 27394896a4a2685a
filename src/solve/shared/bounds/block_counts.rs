//! How often two labels must cross, for each two blocks that they may be in.

use std::array::from_fn;

use super::blocks::Blocks;
use crate::solve::shared::model::Model;

/// With fewer places, the last blocks are empty.
pub(super) const BLOCKS: usize = 24;
/// For two labels that cannot be there.
const EXCLUDED: u16 = u16::MAX;

pub(super) struct Pair {
    pub labels: [usize; 2],
    /// By the block of the first and that of the second.
    pub counts: [[u16; BLOCKS]; BLOCKS],
}

pub(super) struct BlockCounts {
    /// By the block of a label: how many places each block has for the others.
    pub room: [[f32; BLOCKS]; BLOCKS],
    /// By label and block.
    pub is_open: Vec<[bool; BLOCKS]>,
    /// Each label with each one before it.
    pub pairs: Vec<Pair>,
}

impl BlockCounts {
    pub fn new(model: &Model) -> Self {
        let blocks = Blocks::new(model, BLOCKS);
        let places = Blocks::new(model, usize::MAX);
        let block = |block: usize| blocks.places.get(block).cloned().unwrap_or_default();
        let is_open = |label: usize| from_fn(|k| block(k).any(|place| model.is_open(label, place)));
        let is_open: Vec<[bool; BLOCKS]> = (0..model.labels.len()).map(is_open).collect();
        let mut pairs = Vec::new();
        let mut unsure = Vec::new();
        for label in 0..model.labels.len() {
            let mut rivals = vec![Vec::new(); model.labels.len()];
            for (site, other) in model.rivals(label) {
                rivals[model.label_of[other]].push([site, other]);
            }
            for (other, sites) in rivals[..label].iter().enumerate() {
                let mut counts = [[EXCLUDED; BLOCKS]; BLOCKS];
                for ours in (0..BLOCKS).filter(|&ours| is_open[label][ours]) {
                    for theirs in (0..BLOCKS).filter(|&theirs| is_open[other][theirs]) {
                        let count =
                            least_between([&blocks, &places], sites, [ours, theirs], &mut unsure);
                        counts[ours][theirs] = count.min(EXCLUDED.into()) as u16;
                    }
                }
                pairs.push(Pair {
                    labels: [label, other],
                    counts,
                });
            }
        }
        let room = from_fn(|ours| from_fn(|k| block(k).len() as f32 - f32::from(k == ours)));
        Self {
            room,
            is_open,
            pairs,
        }
    }
}

/// Each pair of `sites` alone can mostly avoid a crossing, but not all of them with the same two places.
fn least_between(
    [blocks, places]: [&Blocks; 2],
    sites: &[[usize; 2]],
    [ours, theirs]: [usize; 2],
    unsure: &mut Vec<[usize; 2]>,
) -> usize {
    if ours == theirs && blocks.places[ours].len() == 1 {
        return EXCLUDED.into();
    }
    let mut sure = 0;
    unsure.clear();
    for &pair in sites {
        match blocks.cross(pair, [ours, theirs]) {
            Some(crosses) => sure += usize::from(crosses),
            None => unsure.push(pair),
        }
    }
    let mut least = if unsure.len() > 1 { unsure.len() } else { 0 };
    for place in blocks.places[ours].clone() {
        for taken in blocks.places[theirs]
            .clone()
            .filter(|&taken| taken != place)
        {
            if least == 0 {
                return sure;
            }
            least = unsure
                .iter()
                .filter(|&&pair| places.always_cross(pair, [place, taken]))
                .take(least)
                .count();
        }
    }
    sure + least
}
