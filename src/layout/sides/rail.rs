//! The course of a column that bends into the hollows of the two pictures beside it.

/// The distance between the levels at which its course is known, in px.
pub(in crate::layout) const RAIL_PITCH: f64 = 4.0;

#[derive(Clone)]
pub(in crate::layout) struct Rail {
    /// How much nearer the frames stand than they could with a straight column.
    pub overlap: f64,
    /// From the top down, how much of that lies in the first frame. The rest lies in the second.
    pub in_first: Vec<f64>,
}

impl Rail {
    /// How far the column reaches into the frame of a panel at this level.
    pub fn inward(&self, panel: usize, level: f64) -> f64 {
        let last = self.in_first.len() - 1;
        let steps = (level / RAIL_PITCH).clamp(0.0, last as f64);
        let above = self.in_first[steps as usize];
        let below = self.in_first[(steps as usize + 1).min(last)];
        let in_first = above + (below - above) * steps.fract();
        if panel == 0 {
            in_first
        } else {
            self.overlap - in_first
        }
    }
}
