//! The positions worth trying for a port that slides.
//!
//! Between two neighbouring sites a po or do leader meets the same things wherever its port lies, so a cost that grows
//! with the offset is least at an end of that strip: an end of the span, level with a site, or just beside one.

use super::route::SIDESTEP;
use super::{Problem, Side, Slot};

pub(crate) struct Ports {
    /// Where sites lie along each axis, rising.
    levels: [Vec<f64>; 2],
}

impl Ports {
    pub fn new(problem: &Problem) -> Self {
        let levels = [0, 1].map(|axis| {
            let mut levels: Vec<f64> = problem.sites.iter().flat_map(|site| site.extent()).map(|p| p[axis]).collect();
            levels.sort_by(f64::total_cmp);
            levels.dedup();
            levels
        });
        Self { levels }
    }

    /// The positions for `slot`, rising.
    pub fn within(&self, slot: Slot) -> Vec<f64> {
        let [low, high] = slot.span;
        let mut ports = vec![low];
        if slot.slides() {
            let levels = self.levels(slot.side);
            let inside = &levels[levels.partition_point(|&v| v < low)..levels.partition_point(|&v| v <= high)];
            ports.extend([low + SIDESTEP, high - SIDESTEP, high]);
            ports.extend(inside.iter().flat_map(|&level| [level - SIDESTEP, level, level + SIDESTEP]));
            ports.retain(|port| (low..=high).contains(port));
            ports.sort_by(f64::total_cmp);
            ports.dedup();
        }
        ports
    }

    fn levels(&self, side: Side) -> &[f64] {
        &self.levels[side.axis()]
    }
}
