//! The ground that a label covers.

use crate::geometry::{Point, Rect, TOUCH, distance, turn};

/// The corners of a turned box, in the order of [`Rect::corners`].
pub(crate) type Quad = [Point; 4];

/// An upright box, or some turned ones with their bounds.
#[derive(Clone, Debug)]
pub(crate) struct Footprint {
    pub bounds: Rect,
    pub turned: Option<Box<[Quad]>>,
}

impl From<Rect> for Footprint {
    fn from(bounds: Rect) -> Self {
        Self {
            bounds,
            turned: None,
        }
    }
}

/// Whether two boxes share more than an edge.
pub(crate) fn overlap(a: Rect, b: Rect) -> bool {
    (a.min[0] + TOUCH < b.max[0])
        & (b.min[0] + TOUCH < a.max[0])
        & (a.min[1] + TOUCH < b.max[1])
        & (b.min[1] + TOUCH < a.max[1])
}

/// `rect` turned about `pivot`, so that its x axis runs along the unit vector `[cos, sin]`.
pub(crate) fn turned(rect: Rect, pivot: Point, [cos, sin]: Point) -> Quad {
    rect.corners().map(|[x, y]| {
        let dx = x - pivot[0];
        let dy = y - pivot[1];
        [
            pivot[0] + dx * cos - dy * sin,
            pivot[1] + dx * sin + dy * cos,
        ]
    })
}

impl Footprint {
    pub fn of_quads(quads: Vec<Quad>) -> Self {
        Self {
            bounds: Rect::around(quads.iter().flatten().copied()),
            turned: Some(quads.into()),
        }
    }

    pub fn overlaps(&self, other: &Self) -> bool {
        if !overlap(self.bounds, other.bounds) || (self.turned.is_none() && other.turned.is_none())
        {
            return overlap(self.bounds, other.bounds);
        }
        let upright = [self.bounds.corners()];
        let others = [other.bounds.corners()];
        let ours = self.turned.as_deref().unwrap_or(&upright);
        let others = other.turned.as_deref().unwrap_or(&others);
        let mut near = ours
            .iter()
            .filter(|quad| overlap(Rect::around(**quad), other.bounds));
        near.any(|a| others.iter().any(|b| !separates(a, b) && !separates(b, a)))
    }
}

/// Whether an edge of `a` has all of `b` on its outer side.
fn separates(a: &Quad, b: &Quad) -> bool {
    (0..4).any(|k| {
        let from = a[k];
        let to = a[(k + 1) % 4];
        b.iter()
            .all(|&p| turn(from, to, p) <= TOUCH * distance(from, to))
    })
}
