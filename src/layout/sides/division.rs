//! Ways to divide a frame among its sides, each with a few numbers to tune.

use super::instance::LabelSide;
use crate::solve::Side;

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Division {
    /// A site goes to the side whose distance plus price is least, which gives each side a convex region. Leaders to
    /// adjacent sides can still cross where labels spread beyond their region.
    Priced,
    /// The two sides across this axis take a slab each, and the others share the rectangle between. Every leader stays
    /// in its own rectangle, so none can cross one of another side.
    Boxed(usize),
}

/// The sides at the low and the high end of each axis.
const ENDS: [[Side; 2]; 2] = [[Side::Left, Side::Right], [Side::Top, Side::Bottom]];

/// Prices, or the depths of the regions, by side.
pub(super) type Numbers = [f64; 4];

impl Division {
    pub fn first_guess(self, sides: &[LabelSide], frame: [f64; 2]) -> Numbers {
        let depth = |index: usize| {
            sides
                .get(index)
                .map_or(0.0, |side| frame[1 - side.side.axis()] / 3.0)
        };
        if self == Self::Priced {
            [0.0; 4]
        } else {
            [0, 1, 2, 3].map(depth)
        }
    }

    /// The side for a site with these depths.
    pub fn side(
        self,
        sides: &[LabelSide],
        numbers: &Numbers,
        depth: impl Fn(usize) -> f64,
    ) -> usize {
        let cost = |side: usize| match self {
            Self::Priced => depth(side) + numbers[side],
            // A slab takes all that lies in it, and nothing else.
            Self::Boxed(axis) if ENDS[axis].contains(&sides[side].side) => {
                f64::INFINITY.copysign(depth(side) - numbers[side])
            }
            Self::Boxed(_) => depth(side) - numbers[side],
        };
        (0..sides.len())
            .min_by(|&a, &b| cost(a).total_cmp(&cost(b)))
            .unwrap_or(0)
    }

    /// The part of a side that its labels may use.
    pub fn span(self, sides: &[LabelSide], numbers: &Numbers, side: usize) -> [f64; 2] {
        let length = sides[side].length;
        match self {
            Self::Boxed(axis) if !ENDS[axis].contains(&sides[side].side) => {
                let [low, high] = ENDS[axis].map(|end| {
                    sides
                        .iter()
                        .position(|side| side.side == end)
                        .map_or(0.0, |slab| numbers[slab] + 1.0)
                });
                [low, length - high]
            }
            _ => [0.0, length],
        }
    }
}
