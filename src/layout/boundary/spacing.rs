//! Positions along a side for labels in a given order. All are at the middles of pixels.

use super::board::snapped;

pub(super) struct Spacing {
    ranks: Vec<Rank>,
}

#[derive(Clone, Copy)]
struct Rank {
    /// Where it would be with all before it packed from 0.
    packed: f64,
    /// The range of its shift from there that leaves room for all others. Shifts never fall along the side.
    shift: [f64; 2],
}

impl Spacing {
    /// `rule` gives each rank's least distance from the one before, and its range.
    pub fn new(count: usize, rule: impl Fn(usize) -> (f64, [f64; 2])) -> Self {
        let (mut packed, mut least) = (0.0, f64::NEG_INFINITY);
        let rank = |index: usize| {
            let (apart, [low, high]) = rule(index);
            packed += apart.ceil();
            least = least.max((low - 0.5).ceil() + 0.5 - packed);
            Rank { packed, shift: [least, (high - 0.5).floor() + 0.5 - packed] }
        };
        let mut ranks: Vec<Rank> = (0..count).map(rank).collect();
        (1..count)
            .rev()
            .for_each(|index| ranks[index - 1].shift[1] = ranks[index - 1].shift[1].min(ranks[index].shift[1]));
        Self { ranks }
    }

    /// By how many pixels the labels overfill their room.
    pub fn excess(&self) -> f64 {
        self.ranks.iter().map(|rank| rank.shift[0] - rank.shift[1]).fold(0.0, f64::max)
    }

    /// The ranks that are squeezed.
    pub fn squeezed(&self) -> impl Iterator<Item = usize> {
        (0..self.ranks.len()).filter(|&index| self.ranks[index].shift[0] > self.ranks[index].shift[1])
    }

    fn port(&self, index: usize, shift: f64) -> f64 {
        let rank = self.ranks[index];
        rank.packed + snapped(shift).max(rank.shift[0]).min(rank.shift[1])
    }

    /// The positions nearest to `wanted` in least squares, by pooling adjacent violators (Ayer et al. 1955). O(n).
    pub fn spread(&self, wanted: impl IntoIterator<Item = f64>) -> Vec<f64> {
        let mut pools: Vec<(f64, usize)> = Vec::new();
        for (rank, wanted) in self.ranks.iter().zip(wanted) {
            let mut pool = (wanted - rank.packed, 1);
            while let Some((sum, count)) = pools.pop_if(|last| last.0 * pool.1 as f64 > pool.0 * last.1 as f64) {
                pool = (pool.0 + sum, pool.1 + count);
            }
            pools.push(pool);
        }
        let shifts = pools.into_iter().flat_map(|(sum, count)| std::iter::repeat_n(sum / count as f64, count));
        shifts.enumerate().map(|(index, shift)| self.port(index, shift)).collect()
    }

    /// Keeps the label at `pivot` as near to its place as can be, and pushes the others away from it.
    pub fn push(&self, ports: &mut [f64], pivot: usize) {
        let shift = |ports: &[f64], index: usize| ports[index] - self.ranks[index].packed;
        ports[pivot] = self.port(pivot, shift(ports, pivot));
        for index in pivot + 1..ports.len() {
            ports[index] = self.port(index, shift(ports, index).max(shift(ports, index - 1)));
        }
        for index in (0..pivot).rev() {
            ports[index] = self.port(index, shift(ports, index).min(shift(ports, index + 1)));
        }
    }
}
