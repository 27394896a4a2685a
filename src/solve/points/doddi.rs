//! Equal squares within a constant factor of the largest that may turn (Doddi, Marathe, Mirzaian, Moret and Zhu 1997).
//!
//! Let D be the least diameter of five sites. No squares with a side above D / sin 18° fit, at any angle. With a side
//! below D / (8 √2), at most four sites are near enough to bear on each other, and four can always take the four corners.
//! Guarantee: that side, unless the frame is in the way. O(n) for each size tried.

use super::Site;
use super::footprint::overlap;
use super::graph::pieces;
use super::model::{CORNERS, placed};
use crate::geometry::{Grid, Rect, TOUCH};

const MOST_TOGETHER: usize = 4;

pub(super) fn place(sites: &[Site], frame: Rect) -> Option<Vec<Rect>> {
    let reach = |site: &Site| Rect::centred(site.at, site.size.map(|side| 2.0 * side));
    let mut grid = Grid::new(frame, sites[0].size, sites.len() + 1);
    let mut near = vec![Vec::new(); sites.len()];
    for (index, site) in sites.iter().enumerate() {
        grid.each(reach(site), |theirs, other| {
            if overlap(theirs, reach(site)) {
                near[index].push(other as u32);
                near[other].push(index as u32);
            }
        });
        if near[index].len() >= MOST_TOGETHER {
            return None;
        }
        grid.insert(reach(site), index);
    }
    let mut boxes = vec![Rect::EMPTY; sites.len()];
    for group in pieces(&near, &vec![true; sites.len()]) {
        if group.len() > MOST_TOGETHER {
            return None;
        }
        let arranged = |code: usize| -> Vec<Rect> {
            group
                .iter()
                .enumerate()
                .map(|(rank, &site)| placed(&sites[site], CORNERS[code >> (2 * rank) & 3]))
                .collect()
        };
        let fits = |boxes: &Vec<Rect>| {
            (0..boxes.len()).all(|k| {
                frame.grown(TOUCH).encloses(boxes[k])
                    && !boxes[..k].iter().any(|&other| overlap(boxes[k], other))
            })
        };
        for (&site, placed) in group
            .iter()
            .zip((0..1 << (2 * group.len())).map(arranged).find(fits)?)
        {
            boxes[site] = placed;
        }
    }
    Some(boxes)
}
