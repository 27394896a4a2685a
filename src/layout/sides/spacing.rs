//! Positions along a side for labels in a given order. All are at the middles of pixels.

use crate::geometry::{ceil, floor};

pub(super) struct Spacing {
    ranks: Vec<Rank>,
}

#[derive(Clone, Copy)]
struct Rank {
    /// Where it would be with all before it packed from 0.
    packed: f64,
    /// The range of its shift from there that leaves room for all others. Shifts never fall along the side.
    shift: [f64; 2],
    joined: bool,
}

/// What is asked of one rank.
pub(super) struct Rule {
    /// Its least distance from the rank before.
    pub apart: f64,
    /// It keeps exactly that distance, as the members of a group do.
    pub joined: bool,
    pub range: [f64; 2],
}

impl Spacing {
    pub fn new(count: usize, rule: impl Fn(usize) -> Rule) -> Self {
        let mut packed = 0.0;
        let mut least = f64::NEG_INFINITY;
        let rank = |index: usize| {
            let Rule {
                apart,
                joined,
                range: [low, high],
            } = rule(index);
            packed += ceil(apart);
            least = least.max(ceil(low - 0.5) + 0.5 - packed);
            Rank {
                packed,
                shift: [least, floor(high - 0.5) + 0.5 - packed],
                joined,
            }
        };
        let mut ranks: Vec<Rank> = (0..count).map(rank).collect();
        for index in (1..count).rev() {
            ranks[index - 1].shift[1] = ranks[index - 1].shift[1].min(ranks[index].shift[1])
        }
        for group in ranks
            .chunk_by_mut(|_, next| next.joined)
            .filter(|group| group.len() > 1)
        {
            let shared = [group[group.len() - 1].shift[0], group[0].shift[1]];
            for rank in group.iter_mut() {
                rank.shift = shared;
            }
        }
        Self { ranks }
    }

    /// By how many pixels the labels overfill their room.
    pub fn excess(&self) -> f64 {
        self.ranks
            .iter()
            .map(|rank| rank.shift[0] - rank.shift[1])
            .fold(0.0, f64::max)
    }

    /// The ranks that are squeezed.
    pub fn squeezed(&self) -> impl Iterator<Item = usize> {
        (0..self.ranks.len())
            .filter(|&index| self.ranks[index].shift[0] > self.ranks[index].shift[1])
    }

    fn port(&self, index: usize, shift: f64) -> f64 {
        let rank = self.ranks[index];
        rank.packed + snapped(shift).max(rank.shift[0]).min(rank.shift[1])
    }

    /// The positions nearest to `wanted` in least squares, by pooling adjacent violators (Ayer et al. 1955). O(n).
    pub fn spread(&self, wanted: impl IntoIterator<Item = f64>) -> Vec<f64> {
        let mut pools: Vec<(f64, usize)> = Vec::new();
        let mut wanted = wanted.into_iter();
        for group in self.ranks.chunk_by(|_, next| next.joined) {
            let mut pool = (
                group
                    .iter()
                    .zip(&mut wanted)
                    .map(|(rank, wanted)| wanted - rank.packed)
                    .sum::<f64>(),
                group.len(),
            );
            while let Some((sum, count)) =
                pools.pop_if(|last| last.0 * pool.1 as f64 > pool.0 * last.1 as f64)
            {
                pool = (pool.0 + sum, pool.1 + count);
            }
            pools.push(pool);
        }
        let shifts = pools
            .into_iter()
            .flat_map(|(sum, count)| std::iter::repeat_n(sum / count as f64, count));
        shifts
            .enumerate()
            .map(|(index, shift)| self.port(index, shift))
            .collect()
    }

    /// How far the label at `index` can go either way without pushing a neighbour.
    pub fn slack(&self, ports: &[f64], index: usize) -> [f64; 2] {
        let beside = |other: usize| {
            Some(ports.get(other)? - self.ranks[other].packed + self.ranks[index].packed)
        };
        [
            index.checked_sub(1).and_then(beside).unwrap_or(f64::MIN),
            beside(index + 1).unwrap_or(f64::MAX),
        ]
    }

    /// Keeps the label at `pivot` as near to its place as can be, and pushes the others away from it.
    pub fn push(&self, ports: &mut [f64], pivot: usize) {
        let settled = |index: usize, port: f64| {
            self.port(index, port - self.ranks[index].packed) - self.ranks[index].packed
        };
        let middle = settled(pivot, ports[pivot]);
        ports[pivot] = self.ranks[pivot].packed + middle;
        // Each shift is settled apart from its neighbour's, which keeps the slow steps out of the chain.
        let mut shift = middle;
        for (index, rank) in self.ranks.iter().enumerate().skip(pivot + 1) {
            let wanted_shift = if rank.joined {
                shift
            } else {
                settled(index, ports[index])
            };
            shift = if wanted_shift > shift {
                wanted_shift
            } else {
                shift
            };
            ports[index] = rank.packed + shift;
        }
        shift = middle;
        for index in (0..pivot).rev() {
            let wanted_shift = if self.ranks[index + 1].joined {
                shift
            } else {
                settled(index, ports[index])
            };
            shift = if wanted_shift < shift {
                wanted_shift
            } else {
                shift
            };
            ports[index] = self.ranks[index].packed + shift;
        }
    }
}

/// The middle of a pixel, where a hairline is crisp.
pub(super) fn snapped(position: f64) -> f64 {
    floor(position) + 0.5
}
