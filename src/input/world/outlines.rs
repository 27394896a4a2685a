//! Polygons that share their arcs, as in TopoJSON, but packed so that they are quick to read.
//!
//! A file starts with the scale and the offset of its grid, as four floats. The rest is whole numbers in zigzag LEB128,
//! and each list starts with its length. First come the arcs, each as the bytes of its steps on the grid. Then come the
//! objects, as features of polygons of rings of arcs. `make_outlines.py` writes it.

use crate::geometry::{Point, Vec2};
use crate::input::Feature;

/// The features of the object that has this `index`.
pub(super) fn read(file: &[u8], index: usize) -> Vec<Feature> {
    let (grid, rest) = file.split_at(32);
    let float = |index: usize| f64::from_le_bytes(grid.as_chunks().0[index]);
    let mut numbers = Numbers(rest);
    let arcs = Arcs {
        scale: [float(0), float(1)],
        offset: [float(2), float(3)],
        steps: numbers.list(Numbers::bytes),
    };
    let polygon = |numbers: &mut Numbers| numbers.list(|numbers| numbers.list(Numbers::one));
    let objects = numbers.list(|numbers| numbers.list(|numbers| numbers.list(polygon)));

    let mut features = Vec::new();
    for polygons in &objects[index] {
        let mut feature = Feature::default();
        for rings in polygons {
            let stitched = rings.iter().map(|ring| arcs.stitched(ring));
            feature.shape.add_area(stitched.collect());
        }
        features.push(feature);
    }
    features
}

struct Arcs<'a> {
    scale: Point,
    offset: Point,
    steps: Vec<&'a [u8]>,
}

impl Arcs<'_> {
    /// An arc that runs backward has the complement of its index.
    fn stitched(&self, indices: &[i64]) -> Vec<Point> {
        let steps_of = |index: i64| self.steps[index.max(!index) as usize];
        let bytes: usize = indices.iter().map(|&index| steps_of(index).len()).sum();
        let mut ring = Vec::with_capacity(bytes / 2);
        for &index in indices {
            let first = ring.len();
            let mut steps = Numbers(steps_of(index));
            let mut at = Vec2([0.0; 2]);
            while !steps.0.is_empty() {
                at = at + [steps.one() as f64, steps.one() as f64];
                ring.push((at * self.scale + self.offset).xy());
            }
            if index < 0 {
                ring[first..].reverse();
            }
        }
        ring
    }
}

/// The bytes that are still to be read.
struct Numbers<'a>(&'a [u8]);

impl<'a> Numbers<'a> {
    fn one(&mut self) -> i64 {
        let mut zigzag = 0;
        let mut shift = 0;
        while let Some(&byte) = self.0.split_off_first() {
            zigzag |= i64::from(byte & 0x7f) << shift;
            shift += 7;
            if byte < 0x80 {
                break;
            }
        }
        (zigzag >> 1) ^ -(zigzag & 1)
    }

    fn bytes(&mut self) -> &'a [u8] {
        let length = self.one() as usize;
        self.0.split_off(..length).unwrap_or_default()
    }

    fn list<T>(&mut self, mut item: impl FnMut(&mut Self) -> T) -> Vec<T> {
        (0..self.one()).map(|_| item(self)).collect()
    }
}
