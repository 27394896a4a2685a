//! Rectangles at any angle.

use super::{Point, Rect, TOUCH, Vec2, greater, lesser};

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct TurnedRect {
    pub centre: Point,
    /// Half its width and height.
    pub half: [f64; 2],
    /// The unit vector along its width.
    pub axis: Point,
}

const LEVEL: Point = [1.0, 0.0];

impl From<Rect> for TurnedRect {
    fn from(rect: Rect) -> Self {
        Self::upright(rect.centre(), rect.size())
    }
}

impl TurnedRect {
    pub fn new(centre: Point, size: [f64; 2], axis: Point) -> Self {
        Self {
            centre,
            half: size.map(|side| side / 2.0),
            axis,
        }
    }

    pub fn upright(centre: Point, size: [f64; 2]) -> Self {
        Self::new(centre, size, LEVEL)
    }

    pub fn is_upright(&self) -> bool {
        self.axis == LEVEL
    }

    /// Degrees, clockwise.
    pub fn angle(&self) -> f64 {
        libm::atan2(self.axis[1], self.axis[0]).to_degrees()
    }

    /// Grown at each end, and at the top and bottom.
    pub fn grown(self, by: [f64; 2]) -> Self {
        Self {
            half: [self.half[0] + by[0], self.half[1] + by[1]],
            ..self
        }
    }

    /// The point at this offset from the centre, along the width and the height.
    pub fn at(&self, [u, v]: Point) -> Point {
        let [cos, sin] = self.axis;
        [
            self.centre[0] + u * cos - v * sin,
            self.centre[1] + u * sin + v * cos,
        ]
    }

    /// The inverse of [`Self::at`].
    pub fn offset(&self, p: Point) -> Point {
        let [cos, sin] = self.axis;
        let x = p[0] - self.centre[0];
        let y = p[1] - self.centre[1];
        [x * cos + y * sin, y * cos - x * sin]
    }

    pub fn bounds(&self) -> Rect {
        let [cos, sin] = self.axis.map(f64::abs);
        let [u, v] = self.half;
        Rect::centred(
            self.centre,
            [2.0 * (u * cos + v * sin), 2.0 * (u * sin + v * cos)],
        )
    }

    /// Whether the two share more than an edge.
    #[inline]
    pub fn overlaps(&self, other: &Self) -> bool {
        if self.is_upright() & other.is_upright() {
            let reaches = |k: usize| {
                (self.centre[k] - other.centre[k]).abs() + TOUCH < self.half[k] + other.half[k]
            };
            return reaches(0) & reaches(1);
        }
        let cos = (self.axis[0] * other.axis[0] + self.axis[1] * other.axis[1]).abs();
        let sin = (self.axis[0] * other.axis[1] - self.axis[1] * other.axis[0]).abs();
        let reaches = |a: &Self, b: &Self| {
            let [u, v] = a.offset(b.centre).map(f64::abs);
            u + TOUCH < a.half[0] + b.half[0] * cos + b.half[1] * sin
                && v + TOUCH < a.half[1] + b.half[0] * sin + b.half[1] * cos
        };
        reaches(self, other) && reaches(other, self)
    }

    /// Whether a segment has a point in it.
    pub fn touches(&self, segment: [Point; 2]) -> bool {
        let upright = Rect {
            min: self.half.map(|v| -v),
            max: self.half,
        };
        upright.clip(segment.map(|end| self.offset(end))).is_some()
    }

    pub fn distance_to(&self, p: Point) -> f64 {
        let offset = self.offset(p);
        let [u, v] = (Vec2(offset.map(f64::abs)) - self.half).max(0.0).xy();
        (u * u + v * v).sqrt()
    }

    /// For any `y`, the stretch of the horizontal line there that lies in it.
    pub fn chords(&self) -> impl Fn(f64) -> Option<[f64; 2]> {
        let [cos, sin] = self.axis;
        let centre = self.centre;
        // It is where two bands overlap. Each has a slope and half a width, unless it is level itself.
        let band = |across: f64, down: f64, half: f64| {
            if across.abs() < TOUCH {
                [0.0, f64::INFINITY]
            } else {
                [-down / across, half / across.abs()]
            }
        };
        let bands = [band(cos, sin, self.half[0]), band(-sin, cos, self.half[1])];
        move |y| {
            let [first, second] = bands.map(|[slope, half]| {
                let middle = centre[0] + slope * (y - centre[1]);
                [middle - half, middle + half]
            });
            let from = greater(second[0], first[0]);
            let to = lesser(second[1], first[1]);
            (from <= to).then_some([from, to])
        }
    }
}
