//! Which slots to use when there are spare ones: those with the least total offset from the sites.
//!
//! Exact. For fixed ports it is matching on a line (the problem of Karp and Li 1975), in O(n log n) with two heaps of
//! decisions that can be undone. For sliding ports it is a dynamic program in O(sites x spare slots).

use std::cmp::{Ordering, Reverse};
use std::collections::BinaryHeap;

use crate::geometry::Point;
use crate::solve::Slot;

const MOST_CELLS: usize = 200_000_000;

/// The chosen indices into `slots`, rising. Both lists are in order along the side.
pub(crate) fn select(sites: &[Point], slots: &[Slot]) -> Option<Vec<usize>> {
    let spare = slots.len().checked_sub(sites.len())?;
    if spare == 0 {
        Some((0..slots.len()).collect())
    } else if !slots.iter().any(|slot| slot.slides()) {
        Some(among_fixed(sites, slots))
    } else {
        (sites.len() * (spare + 1) <= MOST_CELLS).then(|| among_sliding(sites, slots, spare))
    }
}

/// A cost with the index of what it is for, ordered by both.
#[derive(Clone, Copy, PartialEq)]
pub(super) struct Ranked(pub f64, pub usize);

impl Eq for Ranked {}

impl Ord for Ranked {
    fn cmp(&self, other: &Self) -> Ordering {
        self.0.total_cmp(&other.0).then(self.1.cmp(&other.1))
    }
}

impl PartialOrd for Ranked {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

fn among_fixed(sites: &[Point], slots: &[Slot]) -> Vec<usize> {
    // A site with nothing above it borrows a slot so far up that any real one is better.
    let reach = sites
        .last()
        .map_or(0.0, |site| site[1])
        .max(slots[slots.len() - 1].span[0]);
    let borrowed = Ranked(2.0 * reach + 1.0, slots.len());
    let mut used = vec![false; slots.len() + 1];
    // Adding the current position to an offer gives the cost of using its slot; to a regret, of giving its slot up.
    let mut offers = BinaryHeap::new();
    let mut regrets = BinaryHeap::new();
    let mut sites = sites.iter().map(|site| site[1]).peekable();
    for index in 0..=slots.len() {
        let port = slots.get(index).map_or(f64::INFINITY, |slot| slot.span[0]);
        while let Some(along) = sites.next_if(|&along| along < port) {
            let Ranked(offer, slot) = offers.pop().map_or(borrowed, |Reverse(offer)| offer);
            used[slot] = true;
            regrets.push(Reverse(Ranked(-offer - 2.0 * along, slot)));
        }
        match regrets.peek() {
            Some(&Reverse(Ranked(regret, slot))) if regret + port < 0.0 => {
                regrets.pop();
                used[slot] = false;
                used[index] = true;
                offers.push(Reverse(Ranked(-regret - 2.0 * port, slot)));
            }
            _ => offers.push(Reverse(Ranked(-port, index))),
        }
    }
    (0..slots.len()).filter(|&j| used[j]).collect()
}

fn among_sliding(sites: &[Point], slots: &[Slot], spare: usize) -> Vec<usize> {
    // `least[k]` is the cost of the sites so far with up to `k` slots skipped.
    let mut least = vec![0.0; spare + 1];
    let mut takes = vec![false; sites.len() * (spare + 1)];
    for (i, site) in sites.iter().enumerate() {
        for k in 0..=spare {
            let take = least[k] + (slots[i + k].port_near(site[1]) - site[1]).abs();
            let better = k == 0 || take < least[k - 1];
            takes[i * (spare + 1) + k] = better;
            least[k] = if better { take } else { least[k - 1] };
        }
    }
    let mut chosen = vec![0; sites.len()];
    let mut skipped = spare;
    for i in (0..sites.len()).rev() {
        while !takes[i * (spare + 1) + skipped] {
            skipped -= 1;
        }
        chosen[i] = i + skipped;
    }
    chosen
}
