//! The leftmost label first (van Kreveld, Strijk and Wolff 1998).
//!
//! Of all labels that still fit, the one whose right edge is leftmost is placed. For labels of one height and weight
//! this places at least half as many as the optimum. Sliders take any position, not only sampled ones. A label's
//! leftmost position only ever moves right, so a heap of stale keys does the work of their three, in about O(n log n).

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use super::footprint::overlap;
use super::{Labels, Model, Site};
use crate::geometry::{Grid, Rect};

/// Adds to the labels that stand already.
pub(super) fn fill(model: Model, sites: &[Site], frame: Rect, labels: &mut Labels) {
    let mean =
        [0, 1].map(|k| sites.iter().map(|site| site.size[k]).sum::<f64>() / sites.len() as f64);
    let mut grid = Grid::new(frame, mean, 4 * sites.len() + 16);
    for label in labels.iter().flatten() {
        grid.insert(label.bounds, 0);
    }
    let leftmost = |site: &Site, grid: &Grid| {
        let fits = model
            .rails(site, frame)
            .filter_map(|rail| first_fit(rail, site.size, grid));
        fits.min_by(|a, b| a.min[0].total_cmp(&b.min[0]))
    };
    // Right edges are positive, so their bits sort as they do.
    let mut heap: BinaryHeap<_> = (0..sites.len())
        .filter(|&site| labels[site].is_none())
        .map(|site| Reverse((0, site)))
        .collect();
    while let Some(Reverse((key, site))) = heap.pop() {
        match leftmost(&sites[site], &grid) {
            Some(rect) if rect.max[0].to_bits() > key => {
                heap.push(Reverse((rect.max[0].to_bits(), site)))
            }
            Some(rect) => {
                grid.insert(rect, 0);
                labels[site] = Some(rect.into());
            }
            None => {}
        }
    }
}

/// Slides a box along its rail, past whatever is in its way.
fn first_fit(rail: Rect, size: [f64; 2], grid: &Grid) -> Option<Rect> {
    let axis = usize::from(rail.size()[1] > 0.0);
    let mut corner = rail.min;
    while corner[axis] <= rail.max[axis] {
        let rect = Rect::new(corner, size);
        let free = grid.all(rect, |other, _| {
            corner[axis] = if overlap(other, rect) {
                other.max[axis]
            } else {
                corner[axis]
            };
            !overlap(other, rect)
        });
        if free {
            return Some(rect);
        }
    }
    None
}
