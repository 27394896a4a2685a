//! A GeoPackage's geometry: a header, and well-known binary (ISO 13249-3) with its curves.

use std::f64::consts::TAU;

use crate::geometry::{Point, distance};
use crate::input::Shape;
use crate::limits;

/// An arc is drawn in steps of this many radians.
const ARC_STEP: f64 = 0.1;

pub(super) fn read(blob: &[u8]) -> Option<Shape> {
    let &[b'G', b'P', _, flags, ..] = blob else {
        return None;
    };
    let envelope = [0, 32, 48, 48, 64].get(usize::from(flags >> 1 & 7))?;
    let mut shape = Shape::default();
    Reader {
        rest: blob.get(8 + envelope..)?,
        is_little: true,
        dimensions: 2,
    }
    .add(&mut shape, 0)?;
    Some(shape)
}

struct Reader<'a> {
    rest: &'a [u8],
    is_little: bool,
    dimensions: usize,
}

impl Reader<'_> {
    /// In little-endian order.
    fn bytes<const N: usize>(&mut self) -> Option<[u8; N]> {
        let (&(mut bytes), rest) = self.rest.split_first_chunk::<N>()?;
        self.rest = rest;
        if !self.is_little {
            bytes.reverse();
        }
        Some(bytes)
    }

    fn count(&mut self) -> Option<u32> {
        self.bytes().map(u32::from_le_bytes)
    }

    fn position(&mut self) -> Option<Point> {
        let position = [self.bytes()?, self.bytes()?].map(f64::from_le_bytes);
        (2..self.dimensions)
            .try_for_each(|_| self.bytes::<8>().map(drop))
            .map(|()| position)
    }

    fn path(&mut self) -> Option<Vec<Point>> {
        (0..self.count()?).map(|_| self.position()).collect()
    }

    fn add(&mut self, shape: &mut Shape, depth: usize) -> Option<()> {
        self.is_little = self.bytes::<1>().filter(|_| depth < limits::NESTING.most)? == [1];
        // Height and measure are told by thousands, or by the two highest bits.
        let code = self.count()?;
        let kind = code & 0xffff;
        let flags = code >> 30;
        self.dimensions = 2 + ((kind / 1000) | flags).count_ones() as usize;
        match kind % 1000 {
            1 => shape
                .points
                .extend(Some(self.position()?).filter(|p| !p[0].is_nan())),
            2 => shape.add_line(self.path()?),
            8 => shape.add_line(arcs(&self.path()?)),
            3 | 17 => shape.add_area(
                (0..self.count()?)
                    .map(|_| self.path())
                    .collect::<Option<_>>()?,
            ),
            4..=7 | 11 | 12 | 15 | 16 => {
                (0..self.count()?).try_for_each(|_| self.add(shape, depth + 1))?
            }
            // A compound curve, and a polygon of curves.
            kind @ (9 | 10) => {
                let mut parts = Shape::default();
                (0..self.count()?).try_for_each(|_| self.add(&mut parts, depth + 1))?;
                if kind == 9 {
                    shape.add_line(parts.lines.concat())
                } else {
                    shape.add_area(parts.lines)
                }
            }
            _ => return None,
        }
        Some(())
    }
}

/// Arcs that each run from a position through the next to the third.
fn arcs(positions: &[Point]) -> Vec<Point> {
    let mut line: Vec<Point> = positions.first().into_iter().copied().collect();
    for &[a, b, c] in positions.array_windows().step_by(2) {
        let bx = b[0] - a[0];
        let by = b[1] - a[1];
        let cx = c[0] - a[0];
        let cy = c[1] - a[1];
        let turn = 2.0 * (bx * cy - by * cx);
        let bb = bx * bx + by * by;
        let cc = cx * cx + cy * cy;
        let offset = if a == c {
            [bx / 2.0, by / 2.0]
        } else {
            [(cy * bb - by * cc) / turn, (bx * cc - cx * bb) / turn]
        };
        let centre = [a[0] + offset[0], a[1] + offset[1]];
        let [from, to] = [a, c].map(|p| libm::atan2(p[1] - centre[1], p[0] - centre[0]));
        let sweep = if a == c {
            TAU
        } else {
            (to - from).rem_euclid(TAU) - if turn < 0.0 { TAU } else { 0.0 }
        };
        let radius = distance(a, centre);
        let steps = (sweep.abs() / ARC_STEP).ceil();
        let at = |step: usize| libm::sincos(from + sweep * step as f64 / steps);
        let inner = (1..steps as usize).filter(|_| radius.is_finite()).map(at);
        line.extend(
            inner
                .map(|(sin, cos)| [centre[0] + radius * cos, centre[1] + radius * sin])
                .chain([c]),
        );
    }
    line
}
