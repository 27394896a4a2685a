//! Arithmetic on points. The public [`Point`] is an array, which can have no operators.

use std::ops::{Add, Div, Mul, Sub};

use super::Point;

/// A position, an offset or a size. Each operation acts on x and on y, and takes a point or a number for both.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Vec2(pub Point);

impl Vec2 {
    pub fn xy(self) -> Point {
        self.0
    }

    pub fn min(self, other: impl Into<Self>) -> Self {
        self.with(other.into(), f64::min)
    }

    pub fn max(self, other: impl Into<Self>) -> Self {
        self.with(other.into(), f64::max)
    }

    pub fn floor(self) -> Self {
        Self(self.0.map(f64::floor))
    }

    fn with(self, other: Self, operation: impl Fn(f64, f64) -> f64) -> Self {
        let x = operation(self.0[0], other.0[0]);
        let y = operation(self.0[1], other.0[1]);
        Self([x, y])
    }
}

impl From<Point> for Vec2 {
    fn from(point: Point) -> Self {
        Self(point)
    }
}

impl From<f64> for Vec2 {
    fn from(both: f64) -> Self {
        Self([both; 2])
    }
}

macro_rules! operators {
    ($($name:ident $method:ident),*) => {$(
        impl<T: Into<Self>> $name<T> for Vec2 {
            type Output = Self;

            fn $method(self, other: T) -> Self {
                self.with(other.into(), f64::$method)
            }
        }
    )*};
}

operators!(Add add, Sub sub, Mul mul, Div div);
