//! Where the labels of two pictures stand when they follow the hollows of those.

/// The distance between the levels at which their course is known, in px.
pub(in crate::layout) const RAIL_PITCH: f64 = 4.0;

/// Each list runs from the top down.
#[derive(Clone)]
pub(in crate::layout) struct Rail {
    /// How much nearer the frames stand than they could with a straight column.
    pub overlap: f64,
    /// How much of that lies in the first frame. The rest lies in the second.
    pub in_first: Vec<f64>,
    /// For each picture, the depth of the hollows at its outer side, and the margin beyond them.
    pub outer: [Vec<f64>; 2],
    pub margins: [f64; 2],
}

impl Rail {
    /// How far the column reaches into the frame of a panel at this level.
    pub fn inward(&self, panel: usize, level: f64) -> f64 {
        let in_first = at(&self.in_first, level);
        if panel == 0 {
            in_first
        } else {
            self.overlap - in_first
        }
    }

    /// The same for the labels at that panel's outer side.
    pub fn inward_from_outside(&self, panel: usize, level: f64) -> f64 {
        at(&self.outer[panel], level)
    }

    /// By how much a label of this `width` is too wide for the outer side of a panel at this level.
    pub fn excess(&self, panel: usize, level: f64, width: f64) -> f64 {
        (width - self.margins[panel] - self.inward_from_outside(panel, level)).max(0.0)
    }
}

fn at(values: &[f64], level: f64) -> f64 {
    let last = values.len() - 1;
    let steps = (level / RAIL_PITCH).clamp(0.0, last as f64);
    let above = values[steps as usize];
    let below = values[(steps as usize + 1).min(last)];
    above + (below - above) * steps.fract()
}
