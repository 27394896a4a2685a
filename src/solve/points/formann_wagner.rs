//! Four positions, reduced to two (Formann and Wagner 1991).
//!
//! For labels of one size, it succeeds whenever labels twice as large can be placed, so a search over sizes reaches at
//! least half the optimum. For other labels there is no guarantee. Linear in the number of overlaps.

use super::Site;
use super::choices::{Choice, Choices};
use super::footprint::overlap;
use super::model::{CORNERS, placed};
use super::two_sat::{self, MOST_CONFLICTS, Verdict};
use crate::geometry::{Grid, Rect, TOUCH};

pub(super) fn place(sites: &[Site], frame: Rect) -> Option<Vec<Rect>> {
    let mut points = Grid::new(frame, [0.0; 2], sites.len() + 1);
    sites.iter().enumerate().for_each(|(index, site)| points.insert(Rect::around([site.at]), index));
    // At twice the size, a box that holds another site would leave that site no position.
    let viable = |site: &Site, offset: [f64; 2]| {
        let doubled = placed(&Site { size: site.size.map(|side| 2.0 * side), ..*site }, offset);
        frame.grown(TOUCH).encloses(doubled) && points.all(doubled, |point, _| !overlap(doubled, point))
    };
    let mut list = Vec::new();
    for (index, site) in sites.iter().enumerate() {
        let offsets = CORNERS.into_iter().filter(|&offset| viable(site, offset));
        list.extend(offsets.map(|offset| Choice { site: index, worth: 1.0, footprint: placed(site, offset).into() }));
    }
    let choices = Choices::new(sites.len(), list);
    let conflicts = choices.conflicts(MOST_CONFLICTS)?;
    let pair = |site: usize| {
        let mut own: Vec<usize> = choices.of(site).collect();
        own.sort_by_key(|&choice| conflicts[choice].len());
        let first = *own.first()?;
        let second = own.get(1).filter(|_| !conflicts[first].is_empty()).unwrap_or(&first);
        Some([first, *second].map(|choice| choices.list[choice].footprint.bounds))
    };
    match two_sat::either(&(0..sites.len()).map(pair).collect::<Option<Vec<_>>>()?, frame) {
        Verdict::Yes(boxes) => Some(boxes),
        _ => None,
    }
}
