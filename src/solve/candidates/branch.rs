//! Branch and bound (Land and Doig 1960) on each group of labels whose candidates reach each other.
//!
//! A label's cheapest free candidate bounds its cost. Exact for the groups that it finishes; exponential at worst, so
//! its work is bounded.

use super::catalog::Catalog;
use super::selection::Selection;
use crate::geometry::{Grid, Rect};

const LARGEST_GROUP: usize = 64;
/// The work for one group.
const GROUP_WORK: f64 = 20e6;
/// The work for all groups.
const MOST_WORK: f64 = 200e6;

/// Makes each group optimal where it can. Gives by how much the others may be too dear, unless there are none.
pub(super) fn prove(selection: &mut Selection, effort: f64) -> Option<f64> {
    let catalog = selection.catalog;
    let last_work = selection.work.saturating_add((effort * MOST_WORK) as usize);
    let mut unproven = None;
    for group in groups(catalog).unwrap_or_else(|| vec![(0..catalog.labels()).collect()]) {
        let regret = |selection: &Selection| {
            group
                .iter()
                .map(|&label| selection.regret(label))
                .sum::<f64>()
        };
        let limit = selection
            .work
            .saturating_add((effort * GROUP_WORK) as usize)
            .min(last_work);
        let proven = regret(selection) <= 0.0
            || (group.len() <= LARGEST_GROUP && solve(selection, &group, limit));
        if !proven {
            *unproven.get_or_insert(0.0) += regret(selection);
        }
    }
    unproven
}

/// `None` where so many labels reach each other that telling the groups apart would take too long.
fn groups(catalog: &Catalog) -> Option<Vec<Vec<usize>>> {
    let candidates = |label: usize| {
        catalog
            .of(label)
            .iter()
            .map(|&(_, candidate)| candidate as usize)
    };

    // Index the labels by how far their candidates reach.
    let reach = |label: usize| {
        candidates(label).fold(Rect::EMPTY, |all, candidate| {
            all.join(catalog.reach(candidate))
        })
    };
    let reaches: Vec<Rect> = (0..catalog.labels()).map(reach).collect();
    let sized = || reaches.iter().filter(|&&rect| rect != Rect::EMPTY);
    let mean =
        [0, 1].map(|k| sized().map(|rect| rect.size()[k]).sum::<f64>() / reaches.len() as f64);
    let mut grid = Grid::new(
        sized().fold(Rect::EMPTY, |all, &rect| all.join(rect)),
        mean,
        reaches.len() + 1,
    );
    for (label, &rect) in reaches.iter().enumerate() {
        grid.insert(rect, label);
    }

    // A group grows by every label that it meets or shares a candidate with.
    let mut unseen = vec![true; reaches.len()];
    let mut groups = Vec::new();
    let mut pairs = 0;
    for first in 0..reaches.len() {
        if !std::mem::take(&mut unseen[first]) {
            continue;
        }
        let mut group = vec![first];
        let mut next = 0;
        while let Some(&label) = group.get(next) {
            let mut join = |other: usize| {
                pairs += 1;
                group.extend(std::mem::take(&mut unseen[other]).then_some(other));
            };
            grid.each(reaches[label], |_, other| join(other));
            for &other in candidates(label).flat_map(|candidate| catalog.labels_of(candidate)) {
                join(other);
            }
            if pairs as f64 > MOST_WORK / 4.0 {
                return None;
            }
            next += 1;
        }
        groups.push(group);
    }
    Some(groups)
}

/// Leaves the group at the best that was found, and tells whether that is proven.
fn solve(selection: &mut Selection, group: &[usize], limit: usize) -> bool {
    let mut taken: Vec<usize> = group
        .iter()
        .filter_map(|&label| selection.choice(label))
        .collect();
    taken.sort_unstable();
    taken.dedup();
    let cost = group.iter().map(|&label| selection.cost(label)).sum();
    for &candidate in taken.iter() {
        selection.release(candidate);
    }
    let mut search = GroupSearch {
        selection,
        limit,
        path: Vec::new(),
        best: taken,
        least: cost,
    };
    let finished = search.branch(group, 0.0);
    for candidate in search.best {
        selection.take(candidate);
    }
    finished
}

struct GroupSearch<'s, 'a> {
    selection: &'s mut Selection<'a>,
    limit: usize,
    /// The candidates that are taken now, and those of the best labeling, with its cost.
    path: Vec<usize>,
    best: Vec<usize>,
    least: f64,
}

impl GroupSearch<'_, '_> {
    /// Decides the `open` labels, after decisions that cost `spent`. Tells whether the work sufficed.
    fn branch(&mut self, open: &[usize], spent: f64) -> bool {
        if self.selection.work > self.limit {
            return false;
        }

        // Bound by each label's cheapest free candidate, and find the label with the fewest.
        let catalog = self.selection.catalog;
        let mut bound = spent;
        let mut fewest = None::<(usize, Vec<usize>)>;
        for &label in open {
            let free = self.free(label, open);
            bound += free
                .first()
                .map_or(f64::INFINITY, |&(cost, _)| cost)
                .min(catalog.penalty(label));
            if fewest
                .as_ref()
                .is_none_or(|(_, known)| free.len() < known.len())
            {
                fewest = Some((
                    label,
                    free.into_iter().map(|(_, candidate)| candidate).collect(),
                ));
            }
        }
        if bound >= self.least {
            return true;
        }
        let Some((label, candidates)) = fewest else {
            self.best = self.path.clone();
            self.least = spent;
            return true;
        };

        // Try each of its candidates, and then leave it out.
        let without = |decided: &[usize]| {
            open.iter()
                .copied()
                .filter(|label| !decided.contains(label))
                .collect::<Vec<_>>()
        };
        for candidate in candidates {
            self.selection.take(candidate);
            self.path.push(candidate);
            let finished = self.branch(
                &without(catalog.labels_of(candidate)),
                spent + catalog.cost(candidate),
            );
            self.path.pop();
            self.selection.release(candidate);
            if !finished {
                return false;
            }
        }
        self.branch(&without(&[label]), spent + catalog.penalty(label))
    }

    /// A label's candidates that can still be taken, cheapest first.
    fn free(&mut self, label: usize, open: &[usize]) -> Vec<(f64, usize)> {
        let catalog = self.selection.catalog;
        let is_open = |candidate: usize| {
            catalog
                .labels_of(candidate)
                .iter()
                .all(|sharer| *sharer == label || open.contains(sharer))
        };
        let all = catalog
            .of(label)
            .iter()
            .map(|&(cost, candidate)| (cost, candidate as usize));
        all.filter(|&(_, candidate)| self.selection.is_free(candidate) && is_open(candidate))
            .collect()
    }
}
