//! The places that are left to a label, a bit each.

use crate::solve::bits::members;
pub(super) const MOST_PLACES: usize = 256;

/// Of up to `WIDTH` places. Only the words that they need are looked at.
#[derive(Clone, Copy)]
pub(super) struct PlaceSet<const WIDTH: usize>([u64; MOST_PLACES / 64]);

impl<const WIDTH: usize> PlaceSet<WIDTH> {
    const WORDS: usize = WIDTH.div_ceil(64);

    pub fn all(places: usize) -> Self {
        Self(std::array::from_fn(|word| {
            ((1_u128 << places.saturating_sub(64 * word).min(64)) - 1) as u64
        }))
    }

    fn words(&self) -> &[u64] {
        &self.0[..Self::WORDS]
    }

    pub fn count(&self) -> u32 {
        self.words().iter().map(|word| word.count_ones()).sum()
    }

    pub fn is_empty(&self) -> bool {
        self.words().iter().all(|&word| word == 0)
    }

    /// The first and the last, of a set that is not empty.
    pub fn ends(&self) -> [usize; 2] {
        let first = self.words().iter().position(|&word| word != 0).unwrap_or(0);
        let last = self
            .words()
            .iter()
            .rposition(|&word| word != 0)
            .unwrap_or(0);
        [
            64 * first + self.0[first].trailing_zeros() as usize,
            64 * last + (self.0[last] | 1).ilog2() as usize,
        ]
    }

    /// Rising.
    pub fn iter(&self) -> impl Iterator<Item = usize> + Clone + use<WIDTH> {
        let mut words = self.0;
        let mut word = 0;
        std::iter::from_fn(move || {
            while Self::WORDS > 1 && word + 1 < Self::WORDS && words[word] == 0 {
                word += 1;
            }
            let bits = &mut words[if Self::WORDS > 1 { word } else { 0 }];
            let first = (*bits != 0).then(|| bits.trailing_zeros() as usize)?;
            *bits &= *bits - 1;
            Some(64 * word + first)
        })
    }

    pub fn filter(mut self, keep: impl Fn(usize) -> bool) -> Self {
        for (word, bits) in self.0[..Self::WORDS].iter_mut().enumerate() {
            *bits = members(*bits)
                .map(|bit| u64::from(keep(64 * word + bit)) << bit)
                .sum();
        }
        self
    }

    pub fn without(mut self, place: usize) -> Self {
        self.0[place / 64] &= !(1 << (place % 64));
        self
    }

    /// Those before a place, and the rest.
    pub fn split(self, place: usize) -> [Self; 2] {
        let before = Self::all(place).0;
        [0, u64::MAX].map(|flip| {
            Self(std::array::from_fn(|word| {
                self.0[word] & (before[word] ^ flip)
            }))
        })
    }
}
