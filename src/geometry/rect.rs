//! Upright rectangles.

use super::{Point, Vec2, greater, lesser};

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Rect {
    pub min: Point,
    pub max: Point,
}

impl Rect {
    /// Holds nothing, and grows to whatever it is joined with.
    pub const EMPTY: Self = Self {
        min: [f64::INFINITY; 2],
        max: [f64::NEG_INFINITY; 2],
    };

    /// Its positions are shares of a width and a height.
    pub const UNIT: Self = Self {
        min: [0.0; 2],
        max: [1.0; 2],
    };

    pub fn new(corner: Point, size: [f64; 2]) -> Self {
        Self {
            min: corner,
            max: [corner[0] + size[0], corner[1] + size[1]],
        }
    }

    pub fn around(points: impl IntoIterator<Item = Point>) -> Self {
        points
            .into_iter()
            .fold(Self::EMPTY, |Self { min, max }, [x, y]| Self {
                min: [lesser(min[0], x), lesser(min[1], y)],
                max: [greater(max[0], x), greater(max[1], y)],
            })
    }

    pub fn join(self, other: Self) -> Self {
        Self {
            min: Vec2(self.min).min(other.min).xy(),
            max: Vec2(self.max).max(other.max).xy(),
        }
    }

    pub fn grown(self, by: f64) -> Self {
        Self {
            min: self.min.map(|v| v - by),
            max: self.max.map(|v| v + by),
        }
    }

    pub fn moved(self, by: Point) -> Self {
        Self {
            min: super::plus(self.min, by),
            max: super::plus(self.max, by),
        }
    }

    pub fn centred(centre: Point, size: [f64; 2]) -> Self {
        Self::new((Vec2(centre) - Vec2(size) / 2.0).xy(), size)
    }

    pub fn size(self) -> [f64; 2] {
        [self.max[0] - self.min[0], self.max[1] - self.min[1]]
    }

    pub fn longer_side(self) -> f64 {
        self.size()[0].max(self.size()[1])
    }

    pub fn area(self) -> f64 {
        self.size()[0] * self.size()[1]
    }

    /// The area that it shares with another.
    pub fn overlap(self, other: Self) -> f64 {
        let side =
            |k: usize| (self.max[k].min(other.max[k]) - self.min[k].max(other.min[k])).max(0.0);
        side(0) * side(1)
    }

    /// The middles of the sides at the least and the most x, and then at the least and the most y.
    pub fn side_middles(self) -> [Point; 4] {
        let [x, y] = self.centre();
        [
            [self.min[0], y],
            [self.max[0], y],
            [x, self.min[1]],
            [x, self.max[1]],
        ]
    }

    /// Where a point lies when this rectangle is moved and stretched onto `other`.
    pub fn mapped_to(self, other: Self, p: Point) -> Point {
        (Vec2(other.min) + (Vec2(p) - self.min) * other.size() / self.size()).xy()
    }

    pub fn centre(self) -> Point {
        ((Vec2(self.min) + self.max) / 2.0).xy()
    }

    pub fn corners(self) -> [Point; 4] {
        [
            self.min,
            [self.max[0], self.min[1]],
            self.max,
            [self.min[0], self.max[1]],
        ]
    }

    /// Whether the closed rectangles share a point.
    pub fn meets(self, other: Self) -> bool {
        (self.min[0] <= other.max[0])
            & (other.min[0] <= self.max[0])
            & (self.min[1] <= other.max[1])
            & (other.min[1] <= self.max[1])
    }

    pub fn contains(self, p: Point) -> bool {
        self.meets(Self { min: p, max: p })
    }

    pub fn encloses(self, other: Self) -> bool {
        self.contains(other.min) && self.contains(other.max)
    }

    /// Whether the line through two points meets it.
    pub fn straddles(self, [a, b]: [Point; 2]) -> bool {
        let [width, height] = self.size();
        let reach = (width * (b[1] - a[1]).abs() + height * (b[0] - a[0]).abs()) / 2.0;
        super::turn(a, b, self.centre()).abs() <= reach
    }

    /// The part of a segment that lies within, as fractions of its length (Liang and Barsky 1984).
    pub fn clip(self, [a, b]: [Point; 2]) -> Option<[f64; 2]> {
        let mut enter = 0.0_f64;
        let mut leave = 1.0_f64;
        for k in 0..2 {
            let step = b[k] - a[k];
            if step != 0.0 {
                let s = (self.min[k] - a[k]) / step;
                let t = (self.max[k] - a[k]) / step;
                enter = enter.max(s.min(t));
                leave = leave.min(s.max(t));
            } else if a[k] < self.min[k] || a[k] > self.max[k] {
                return None;
            }
        }
        (enter <= leave).then_some([enter, leave])
    }
}
