//! Where a map is empty, for insets, legends and scale bars.

use crate::geometry::{Point, Rect, Vec2, distance, edges, lerp, pieces, scan};
use crate::input::Shape;

/// Cells along the longer side.
const CELLS: f64 = 140.0;

pub(crate) struct Space {
    area: Rect,
    side: f64,
    size: [usize; 2],
    taken: Vec<bool>,
}

impl Space {
    pub fn new<'a>(area: Rect, shapes: impl Iterator<Item = &'a Shape>) -> Self {
        let side = area.size()[0].max(area.size()[1]) / CELLS;
        let size = area.size().map(|length| (length / side) as usize + 1);
        let mut space = Self {
            area,
            side,
            size,
            taken: vec![false; size[0] * size[1]],
        };
        for shape in shapes {
            for polygon in &shape.areas {
                let rings: Vec<Vec<Point>> = polygon
                    .iter()
                    .map(|ring| ring.iter().map(|&p| space.cell(p)).collect())
                    .collect();
                for (y, [from, to]) in scan(&rings, 0, 1.0, size[1]) {
                    space.taken[y * size[0]..][from as usize..=to as usize].fill(true);
                }
            }
            let lines = shape
                .lines
                .iter()
                .flat_map(|line| pieces(line))
                .chain(shape.areas.iter().flat_map(|area| edges(&area[0])));
            for ends in lines.chain(shape.points.iter().map(|&p| [p; 2])) {
                let [from, to] = ends.map(|end| space.cell(end));
                let steps = distance(from, to) as usize + 1;
                for [x, y] in (0..=steps).map(|step| lerp(from, to, step as f64 / steps as f64)) {
                    space.taken[y as usize * size[0] + x as usize] = true;
                }
            }
        }
        space
    }

    fn cell(&self, p: Point) -> Point {
        [0, 1]
            .map(|k| ((p[k] - self.area.min[k]) / self.side).clamp(0.0, self.size[k] as f64 - 0.5))
    }

    pub fn take(&mut self, rect: Rect) {
        let [from, to] = [rect.min, rect.max].map(|p| self.cell(p).map(|v| v as usize));
        for y in from[1]..=to[1] {
            self.taken[y * self.size[0]..][from[0]..=to[0]].fill(true);
        }
    }

    /// The cheapest place for a box of this size that is free, with `margin` around it. It keeps
    /// `rim` from the edge.
    pub fn find(
        &self,
        size: [f64; 2],
        margin: f64,
        rim: f64,
        cost: impl Fn(Rect) -> f64,
    ) -> Option<Rect> {
        let width = self.size[0] + 1;
        let mut sums = vec![0_u32; width * (self.size[1] + 1)];
        for (index, &is_taken) in self.taken.iter().enumerate() {
            let corner = (index / self.size[0] + 1) * width + index % self.size[0] + 1;
            sums[corner] = u32::from(is_taken) + sums[corner - 1] + sums[corner - width]
                - sums[corner - width - 1];
        }
        let covered = |rect: Rect| {
            let [left, top] = self.cell(rect.min).map(|v| v as usize);
            let [right, bottom] = self.cell(rect.max).map(|v| v as usize + 1);
            sums[bottom * width + right] + sums[top * width + left]
                - sums[top * width + right]
                - sums[bottom * width + left]
        };
        let play = (Vec2(self.area.size()) - 2.0 * rim - size).xy();
        if play.iter().any(|&slack| slack < 0.0) {
            return None;
        }
        let counts = play.map(|slack| (slack / self.side) as usize + 1);
        let corner = |steps: [usize; 2]| {
            [0, 1].map(|k| self.area.min[k] + rim + play[k] * steps[k] as f64 / counts[k] as f64)
        };
        let boxes = (0..=counts[1])
            .flat_map(|y| (0..=counts[0]).map(move |x| Rect::new(corner([x, y]), size)));
        boxes
            .filter(|rect| covered(rect.grown(margin)) == 0)
            .min_by(|&a, &b| cost(a).total_cmp(&cost(b)))
    }
}
