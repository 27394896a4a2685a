//! The room of one picture, and of the labels around it.

use super::method::Effort;
use crate::geometry::Rect;

/// How far the labels reach out from each side, in the order of `Side::ALL`, and then the gap
/// between two pictures.
pub(super) type Margin = [f64; 5];
pub(super) const MIDDLE: usize = 4;

/// Makes room for labels within `bounds` around a frame.
pub(super) fn widen(margin: &mut Margin, bounds: Rect, frame: [f64; 2]) {
    let Rect { min, max } = bounds;
    let reach = [-min[0], max[0] - frame[0], -min[1], max[1] - frame[1]];
    for (side, reach) in margin.iter_mut().zip(reach) {
        *side = side.max(reach.ceil());
    }
}

/// A panel's frame, and where its picture lies in it.
#[derive(Clone, Copy)]
pub(super) struct Frame {
    pub size: [f64; 2],
    pub picture: Rect,
}

/// The room that one try at a figure has.
#[derive(Clone, Copy)]
pub(super) struct Room {
    /// The size of the figure, if it has one.
    pub canvas: Option<[f64; 2]>,
    /// The factor on the pictures' usual size, which on a canvas is the largest that fits.
    pub scale: f64,
    /// How often a figure without a size has grown.
    pub growths: usize,
    pub effort: Effort,
}
