//! A count for each label in each place, to which ranges of places are added.

use std::ops::Range;

/// Up to here it is quicker to note only where ranges start and end, and to sum up all counts at once.
const MOST_SUMMED: usize = 64;

pub(super) struct Counts {
    counts: Vec<i32>,
    /// How far apart the counts of two labels are, and those of two places.
    strides: [usize; 2],
    /// By place and label: how much higher the count is than in the place before. Empty if there are many places.
    steps: Vec<i32>,
}

impl Counts {
    pub fn new(labels: usize, places: usize) -> Self {
        let size = labels * (places + 1);
        let is_summed = places <= MOST_SUMMED;
        let strides = if is_summed { [1, labels] } else { [places, 1] };
        Self {
            counts: vec![0; size],
            strides,
            steps: vec![0; if is_summed { size } else { 0 }],
        }
    }

    /// As of the last [`Self::settle`].
    pub fn get(&self, label: usize, place: usize) -> i32 {
        self.counts[label * self.strides[0] + place * self.strides[1]]
    }

    pub fn add(&mut self, label: usize, place: usize, amount: i32) {
        if self.steps.is_empty() {
            self.counts[label * self.strides[0] + place] += amount;
        } else {
            self.steps[label + place * self.strides[1]] += amount;
            self.steps[label + (place + 1) * self.strides[1]] -= amount;
        }
    }

    /// For each of the `labels`, moves a range of places that counts once.
    pub fn shift(&mut self, labels: &[usize], before: &[[u16; 2]], after: &[[u16; 2]]) {
        let ends = |range: &[u16; 2]| [usize::from(range[0]), usize::from(range[1])];
        let moves = labels
            .iter()
            .zip(before.iter().map(ends).zip(after.iter().map(ends)));
        let steps = &mut self.steps[..];
        let [per_label, per_place] = self.strides;
        if steps.is_empty() {
            for (label, ([a, b], [c, d])) in moves {
                let row = &mut self.counts[label * per_label..];
                let mut add = |range: Range<usize>, step: i32| {
                    for count in row[range].iter_mut() {
                        *count += step;
                    }
                };
                add(a.min(c)..a.max(c), if c < a { 1 } else { -1 });
                add(b.min(d)..b.max(d), if d > b { 1 } else { -1 });
            }
        } else {
            for (label, ([a, b], [c, d])) in moves {
                steps[label + a * per_place] -= 1;
                steps[label + b * per_place] += 1;
                steps[label + c * per_place] += 1;
                steps[label + d * per_place] -= 1;
            }
        }
    }

    pub fn settle(&mut self) {
        let labels = self.strides[1];
        let mut before: &[i32] = &[0; MOST_SUMMED];
        for (counts, steps) in self
            .counts
            .chunks_exact_mut(labels)
            .zip(self.steps.chunks_exact(labels))
        {
            for (count, (before, step)) in counts.iter_mut().zip(before.iter().zip(steps)) {
                *count = before + step;
            }
            before = counts;
        }
    }
}
