//! The better parts of two selections, by partition crossover (Whitley, Hains and Howe 2009).
//!
//! The labels on which they differ fall into groups that do not bear on each other, and each group takes the cheaper
//! of its two ways. The result is no dearer than either, and takes one look at the grid for each such label.

use super::selection::Selection;

impl Selection<'_> {
    /// `other` has a candidate or none for each label, and no conflict among them.
    pub(super) fn take_better_parts(&mut self, other: &[Option<usize>]) {
        let catalog = self.catalog;
        let labels = 0..catalog.labels();
        let differing: Vec<usize> = labels
            .filter(|&label| self.choice(label) != other[label])
            .collect();

        // Labels are of one group if they share a candidate, or one's is in the way of the other's.
        let mut neighbours = vec![Vec::new(); catalog.labels()];
        let mut blockers = Vec::new();
        for &label in &differing {
            blockers.clear();
            if let Some(candidate) = other[label] {
                self.blockers(candidate, usize::MAX, &mut blockers);
            }
            let candidates = blockers
                .iter()
                .copied()
                .chain(other[label])
                .chain(self.choice(label));
            for &neighbour in candidates.flat_map(|candidate| catalog.labels_of(candidate)) {
                neighbours[label].push(neighbour);
                neighbours[neighbour].push(label);
            }
        }

        let mut is_seen = vec![false; catalog.labels()];
        for &first in &differing {
            if std::mem::replace(&mut is_seen[first], true) {
                continue;
            }
            let mut group = vec![first];
            let mut next = 0;
            while let Some(&label) = group.get(next) {
                for &neighbour in &neighbours[label] {
                    if !std::mem::replace(&mut is_seen[neighbour], true) {
                        group.push(neighbour);
                    }
                }
                next += 1;
            }
            let gain = |&label: &usize| self.cost(label) - catalog.cost_of(label, other[label]);
            if group.iter().map(gain).sum::<f64>() >= 0.0 {
                self.replace(&group, other);
            }
        }
    }

    fn replace(&mut self, group: &[usize], other: &[Option<usize>]) {
        for &label in group {
            if let Some(candidate) = self.choice(label) {
                self.release(candidate);
            }
        }
        for &label in group {
            if let (None, Some(candidate)) = (self.choice(label), other[label]) {
                self.take(candidate);
            }
        }
    }
}
