//! Leaders and dots that come too near to each other.

use super::occupancy::GRAZE;
use super::sheet::Pane;
use crate::geometry::{Grid, Point, Rect, distance, distance_to_segment, pieces};

/// Sites this near to each other are one spot, which their leaders cannot help sharing.
const ONE_SPOT: f64 = 4.4;
/// Dots within this many ems of each other are hard to tell apart.
const CROWDED: f64 = 0.75;

fn grid_of(pane: &Pane, dots: impl ExactSizeIterator<Item = Point>) -> Grid {
    let mut grid = Grid::new(Rect::new([0.0; 2], pane.frame), [32.0; 2], dots.len() + 1);
    for (index, at) in dots.enumerate() {
        grid.insert(Rect::around([at]), index);
    }
    grid
}

/// Pairs of labels: the leader of the first runs through the dot of the second.
pub(super) fn grazes(pane: &Pane) -> Vec<[usize; 2]> {
    if pane.leaders.is_empty() {
        return Vec::new();
    }
    // The starts of leaders, and then the sites of the other names, which show only as markers.
    let mut dots = Vec::new();
    for leader in &pane.leaders {
        dots.extend([(leader.site, leader.label), (leader.path[0], leader.label)]);
    }
    let led = dots.len();
    dots.extend(
        pane.texts
            .iter()
            .filter_map(|text| text.site.zip(text.label())),
    );
    let is_marker = |at: Point, label: usize| {
        pane.map
            .items
            .iter()
            .any(|item| item.label == Some(label) && item.shape.points.contains(&at))
    };

    let grid = grid_of(pane, dots.iter().map(|&(at, _)| at));
    let mut found = Vec::new();
    for leader in &pane.leaders {
        for [from, to] in pieces(&leader.path) {
            grid.each(Rect::around([from, to]).grown(GRAZE), |_, index| {
                let (at, label) = dots[index];
                let passes = distance(at, leader.path[0]) > ONE_SPOT
                    && distance_to_segment(at, from, to) < GRAZE;
                if passes && label != leader.label && (index < led || is_marker(at, label)) {
                    found.push([leader.label, label]);
                }
            });
        }
    }
    found.sort_unstable();
    found.dedup();
    found
}

/// The labels whose leaders start all but on another's, in type of `em` px.
pub(crate) fn crowded_dots(pane: &Pane, em: f64) -> Vec<usize> {
    let reach = CROWDED * em;
    let grid = grid_of(pane, pane.leaders.iter().map(|leader| leader.site));
    let mut found = Vec::new();
    for leader in &pane.leaders {
        let is_alone = grid.all(Rect::around([leader.site]).grown(reach), |_, other| {
            let other = &pane.leaders[other];
            other.label == leader.label || distance(other.site, leader.site) > reach
        });
        found.extend((!is_alone).then_some(leader.label));
    }
    found
}
