//! Colours for areas, so that neighbours differ.

use std::collections::{BTreeSet, HashMap};

use crate::scene::Item;

/// Outlines with corners in one cell of this many pixels are neighbours.
const CELL: f64 = 3.0;

/// For each item, an index below `colours`. Greedy, most constrained first (Welsh and Powell 1967).
pub(super) fn spread(items: &[&Item], colours: usize) -> Vec<usize> {
    let mut neighbours = vec![BTreeSet::new(); items.len()];
    let mut cells = HashMap::<[i32; 2], [usize; 2]>::new();
    for (index, item) in items.iter().enumerate().filter(|_| colours > 1) {
        for p in item.shape.areas.iter().flatten().flatten() {
            let last = cells
                .entry(p.map(|v| (v / CELL) as i32))
                .or_insert([index; 2]);
            if last[0] != index {
                for other in *last {
                    neighbours[index].insert(other);
                    neighbours[other].insert(index);
                }
                *last = [index, last[0]];
            }
        }
    }
    let mut order: Vec<usize> = (0..items.len()).collect();
    order.sort_by_key(|&index| std::cmp::Reverse(neighbours[index].len()));
    let (mut chosen, mut uses) = (vec![usize::MAX; items.len()], vec![0_usize; colours.max(1)]);
    for index in order {
        let clashes = |colour: usize| {
            neighbours[index]
                .iter()
                .filter(|&&other| chosen[other] == colour)
                .count()
        };
        let colour = (0..uses.len())
            .min_by_key(|&colour| (clashes(colour), uses[colour]))
            .unwrap_or(0);
        (chosen[index], uses[colour]) = (colour, uses[colour] + 1);
    }
    chosen
}
