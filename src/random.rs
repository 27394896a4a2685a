//! The seeded generator behind every search: SplitMix64 (Steele, Lea and Flood 2014).
//!
//! It is written out so that no dependency update can change a figure.

#[derive(Clone, Debug)]
pub(crate) struct Random(u64);

impl Random {
    pub fn new(seed: u64) -> Self {
        Self(seed)
    }

    /// A seed that is unlike those of other pairs of numbers.
    pub fn mixed(seed: u64, number: u64) -> u64 {
        Self(Self(seed).next() ^ number).next()
    }

    fn next(&mut self) -> u64 {
        self.0 = self.0.wrapping_add(0x9e37_79b9_7f4a_7c15);
        let z = (self.0 ^ (self.0 >> 30)).wrapping_mul(0xbf58_476d_1ce4_e5b9);
        let z = (z ^ (z >> 27)).wrapping_mul(0x94d0_49bb_1331_11eb);
        z ^ (z >> 31)
    }

    /// Uniform in `0..count`.
    pub fn below(&mut self, count: usize) -> usize {
        (((self.next() >> 32) * count as u64) >> 32) as usize
    }

    /// Uniform in `[0, 1)`.
    pub fn unit(&mut self) -> f64 {
        (self.next() >> 11) as f64 / (1u64 << 53) as f64
    }

    /// How much worse a move may be at `temperature` and still be taken (the Metropolis rule).
    pub fn allowance(&mut self, temperature: f64) -> f64 {
        // A piecewise linear logarithm: `ln` may differ between platforms in its last digit.
        let bits = (1.0 - self.unit()).to_bits();
        let log2 = bits as f64 / (1u64 << 52) as f64 - 1023.0;
        -log2 * std::f64::consts::LN_2 * temperature
    }
}
