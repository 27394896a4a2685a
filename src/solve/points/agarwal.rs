//! Labels of any height, by halving the plane (Agarwal, van Kreveld and Suri 1998).
//!
//! The boxes that the median line meets are chosen as intervals on it, and the two halves are solved apart. The better of
//! the two results is kept. A box that is taken shuts out at most three of a best set: one on each hand of the line, since
//! boxes may touch, and one of its own site. Guarantee: for labels of one weight, at least the optimum over
//! 3 (1 + log2 m), where m boxes are open. O(m log^2 m).

use super::choices::{Choices, Selection, Taken};
use super::footprint::overlap;
use crate::geometry::{Rect, TOUCH};

pub(super) fn by_halving(choices: &Choices) -> Taken {
    let mut selection = Selection::new(choices, &Taken::new());
    for choice in within(choices, (0..choices.list.len()).collect()) {
        selection.take(choice);
    }
    for site in 0..choices.sites() {
        selection.improve(site);
    }
    selection.taken
}

/// The boxes of one site all hold it, so no line has some of them on either hand.
fn within(choices: &Choices, mut open: Vec<usize>) -> Vec<usize> {
    let bounds = |choice: usize| choices.list[choice].footprint.bounds;
    open.sort_by(|&a, &b| bounds(a).centre()[0].total_cmp(&bounds(b).centre()[0]));
    let Some(line) = open
        .get(open.len() / 2)
        .map(|&choice| bounds(choice).centre()[0])
    else {
        return Vec::new();
    };
    let left = open
        .extract_if(.., |&mut choice| bounds(choice).max[0] < line - TOUCH)
        .collect();
    let right = open
        .extract_if(.., |&mut choice| bounds(choice).min[0] > line + TOUCH)
        .collect();
    open.sort_by(|&a, &b| bounds(a).max[1].total_cmp(&bounds(b).max[1]));
    let mut on_line = Vec::new();
    let mut served = std::collections::HashSet::new();
    let on_it = |choice: usize| Rect {
        min: [0.0, bounds(choice).min[1]],
        max: [1.0, bounds(choice).max[1]],
    };
    for choice in open {
        if on_line
            .last()
            .is_none_or(|&last| !overlap(on_it(last), on_it(choice)))
            && served.insert(choices.list[choice].site)
        {
            on_line.push(choice);
        }
    }
    let apart = [within(choices, left), within(choices, right)].concat();
    if on_line.len() >= apart.len() {
        on_line
    } else {
        apart
    }
}
