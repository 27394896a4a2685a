//! Labels and leaders at the sides, once their order and ports are found.

use crate::geometry::Point;
use crate::sites::Spot;
use crate::solve::Side;
use crate::solve::route::Path;

/// A label at a side.
#[derive(Clone)]
pub(in crate::layout) struct PlacedLabel {
    /// An index into the figure's labels.
    pub id: usize,
    pub side: Side,
    /// That is the outer side of this one of two pictures.
    pub outer: Option<usize>,
    pub port: f64,
    pub leaders: Vec<PlacedLeader>,
}

/// Where one of its leaders starts.
#[derive(Clone)]
pub(in crate::layout) struct PlacedLeader {
    pub panel: usize,
    /// The feature's own position, if it is a point.
    pub marker: Option<Point>,
    /// The start, and the other end of its segment.
    pub mark: [Point; 2],
    /// The leader's course within the frame.
    pub path: Path,
    pub(super) spot: Spot,
}

#[derive(Clone, Default)]
pub(in crate::layout) struct Solution {
    /// By side, and along each.
    pub labels: Vec<PlacedLabel>,
    /// Pairs of labels whose leaders cross although nothing is known to force that.
    pub crossed: Vec<[usize; 2]>,
    /// Pairs of leaders that run so close that they read as one.
    pub merged: usize,
    /// Shared labels, groups or a fixed order may force crossings.
    pub may_cross: bool,
}
