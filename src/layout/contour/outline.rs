//! The outline of all that is drawn in a picture, smoothed and at a distance, as a ring of ports for each piece.

use geo::ConvexHull;

use crate::geometry::{
    Pixels, Point, Rect, Vec2, distance, edges, encloses, lerp, pieces, runs_of, scan,
};
use crate::layout::context::Context;
use crate::project::Map;
use crate::scene::Role;
use crate::sites::Track;

/// The side of a cell, and the distance between ports, in px.
const CELL: f64 = 2.0;
pub(super) const PITCH: f64 = 2.0;
/// A larger picture gets larger cells.
const MOST_CELLS: f64 = 700_000.0;
/// From the drawing to its ports, and the share of that which tight spacing keeps.
const GAP: f64 = 13.0;
const TIGHT: f64 = 0.8;
/// The share of that gap which any label keeps from the drawing.
const CLEARANCE: f64 = 6.0 / 13.0;
/// A port's normal is that of the outline over this length either way.
const TANGENT: f64 = 14.0;

#[derive(Clone, Copy)]
pub(super) struct Port {
    pub at: Point,
    /// The unit vector away from the drawing.
    pub normal: Point,
    /// The first port of its ring, and how many that has. They run clockwise.
    ring: [usize; 2],
}

pub(super) struct Outline {
    pub ports: Vec<Port>,
    cells: Cells,
    /// For each corner of a cell, how many cells above and left of it are too near to the drawing for a label.
    sums: Vec<u32>,
}

#[derive(Clone, Copy)]
struct Cells {
    corner: Point,
    side: f64,
    size: [usize; 2],
}

/// The distance from a drawing to its ports.
pub(super) fn gap(context: &Context) -> f64 {
    GAP * context.zoom * if context.is_tight() { TIGHT } else { 1.0 }
}

impl Outline {
    /// The ports stand `gap` off the drawing. Hollows that are narrower than twice the `smoothing` are bridged. Pieces without one of the `sites` get no ports.
    pub fn new(map: &Map, frame: [f64; 2], [gap, smoothing]: [f64; 2], sites: &[Point]) -> Self {
        let area = Rect::new([0.0; 2], frame).grown(gap + smoothing + 8.0);
        let side = CELL.max((area.size()[0] * area.size()[1] / MOST_CELLS).sqrt());
        let cells = Cells {
            corner: area.min,
            side,
            size: area
                .size()
                .map(|length| (length / side).ceil() as usize + 1),
        };

        // Grow the ink and shrink it again, which closes its narrow hollows.
        let from_ink = cells.distances(&cells.ink(map));
        let grown: Vec<bool> = from_ink
            .iter()
            .map(|&far| far <= (gap + smoothing) as f32)
            .collect();
        let from_outside = cells.distances(&cells.outside(&grown));
        let body: Vec<bool> = from_outside
            .iter()
            .map(|&far| far > smoothing as f32)
            .collect();

        // Trace the pieces that hold sites, and set ports along them.
        let runs = body
            .chunks(cells.size[0])
            .zip(0..)
            .flat_map(|(row, y)| runs_of(row, y));
        let pixels: Pixels = runs
            .filter(|&(is_body, _)| is_body)
            .map(|(_, run)| run)
            .collect();
        let in_px = |ring: &Vec<Point>| {
            ring.iter()
                .map(|&p| (Vec2(cells.corner) + Vec2(p) * side).xy())
                .collect()
        };
        let mut rings: Vec<Vec<Point>> = pixels
            .outlines()
            .iter()
            .map(|piece| in_px(&piece[0]))
            .collect();
        let has_site = |ring: &Vec<Point>| {
            sites
                .iter()
                .any(|&site| encloses(std::slice::from_ref(ring), site))
        };
        if rings.iter().any(has_site) {
            rings.retain(has_site);
        }
        let mut ports = Vec::new();
        for ring in rings {
            add_ports(ring, &mut ports);
        }

        // Running sums tell in one step whether a box is free.
        let width = cells.size[0];
        let mut sums = vec![0; (cells.size[0] + 1) * (cells.size[1] + 1)];
        for (index, (&far, &deep)) in from_ink.iter().zip(&from_outside).enumerate() {
            let is_taken = far <= (CLEARANCE * gap) as f32 || deep > (smoothing + 2.0 * gap) as f32;
            let corner = (index / width + 1) * (width + 1) + index % width + 1;
            sums[corner] = u32::from(is_taken) + sums[corner - 1] + sums[corner - width - 1]
                - sums[corner - width - 2];
        }
        Self { ports, cells, sums }
    }

    pub fn is_free(&self, rect: Rect) -> bool {
        let Cells { corner, side, size } = self.cells;
        let line = |p: Point, past: f64| {
            [0, 1].map(|k| (((p[k] - corner[k]) / side + past) as usize).min(size[k]))
        };
        let [left, top] = line(rect.min, 0.0);
        let [right, bottom] = line(rect.max, 1.0);
        let sum = |x: usize, y: usize| self.sums[y * (size[0] + 1) + x];
        sum(right, bottom) + sum(left, top) == sum(left, bottom) + sum(right, top)
    }

    /// The ports of the ring that a port is on.
    pub fn ring(&self, port: usize) -> std::ops::Range<usize> {
        let [first, count] = self.ports[port].ring;
        first..first + count
    }

    /// The port so many `steps` further around the ring.
    pub fn step(&self, port: usize, steps: isize) -> usize {
        let [first, count] = self.ports[port].ring;
        first + ((port - first) as isize + steps).rem_euclid(count as isize) as usize
    }

    /// Of the `others`, the index of the one that comes first from a port on, in a `direction` of 1 or -1, on its ring.
    pub fn first_from(
        &self,
        port: usize,
        direction: isize,
        others: &[u32],
        except: usize,
    ) -> Option<usize> {
        let [first, count] = self.ports[port].ring.map(|number| number as i32);
        // Without branches, so that it runs on several ports at once.
        let steps = |other: u32| {
            let steps = other as i32 - port as i32;
            let steps = if direction < 0 { -steps } else { steps };
            let steps = if steps < 0 { steps + count } else { steps };
            if (first..first + count).contains(&(other as i32)) {
                steps
            } else {
                i32::MAX
            }
        };
        let least = |some: &[u32]| {
            some.iter()
                .fold(i32::MAX, |least, &other| least.min(steps(other)))
        };
        let least = Some(least(&others[..except]).min(least(&others[except + 1..])))
            .filter(|&nearest| nearest < i32::MAX)?;
        let found = self.step(port, direction * least as isize) as u32;
        others
            .iter()
            .enumerate()
            .position(|(index, &other)| other == found && index != except)
    }
}

fn add_ports(mut ring: Vec<Point>, ports: &mut Vec<Port>) {
    ring.push(ring[0]);
    let track = Track::new(ring);
    let count = (track.length() / PITCH).ceil().max(4.0);
    let at = |run: f64| track.at(run.rem_euclid(track.length().max(1e-9)));
    let first = ports.len();
    for run in (0..count as usize).map(|step| track.length() * step as f64 / count) {
        let before = at(run - TANGENT);
        let after = at(run + TANGENT);
        let length = distance(before, after).max(1e-9);
        let normal = [
            (after[1] - before[1]) / length,
            (before[0] - after[0]) / length,
        ];
        ports.push(Port {
            at: lerp(at(run - 3.0), at(run + 3.0), 0.5),
            normal,
            ring: [first, count as usize],
        });
    }
}

impl Cells {
    fn local(&self, p: Point) -> Point {
        [0, 1].map(|k| ((p[k] - self.corner[k]) / self.side).clamp(0.0, self.size[k] as f64 - 1.0))
    }

    fn ink(&self, map: &Map) -> Vec<bool> {
        let mut areas = map.ink.outlines.clone();
        let mut lines = Vec::<[Point; 2]>::new();
        // A base that the frame cuts has no outline of its own, so the features make one.
        for item in map.items.iter().filter(|item| {
            (!item.hidden || item.role == Role::Obstacle) && (item.role != Role::Base || !map.cut)
        }) {
            areas.extend(item.shape.areas.iter().map(|area| area[0].clone()));
            lines.extend(
                item.shape
                    .lines
                    .iter()
                    .flat_map(|line| pieces(line))
                    .chain(item.shape.points.iter().map(|&p| [p; 2])),
            );
        }
        areas.extend(map.insets.iter().map(|inset| inset.frame.corners().into()));
        lines.extend(map.insets.iter().flat_map(|inset| inset.links()));
        let subjects = map.items.iter().filter(|item| item.role == Role::Subject);
        if map.cut || map.whole {
            areas.push(if map.whole {
                map.sea.clone()
            } else {
                map.extent.corners().into()
            });
        } else if areas.is_empty() {
            let all: geo::MultiPoint = subjects.flat_map(|item| item.shape.positions()).collect();
            areas.push(
                all.convex_hull()
                    .exterior()
                    .coords()
                    .map(|&corner| corner.into())
                    .collect(),
            );
        }
        let within = |p: Point| [0, 1].map(|k| p[k].clamp(map.extent.min[k], map.extent.max[k]));
        let mut ink = vec![false; self.size[0] * self.size[1]];
        for ring in areas
            .iter()
            .filter(|ring| Rect::around(ring.iter().copied()).meets(map.extent))
        {
            let ring: Vec<Point> = ring.iter().map(|&p| within(p)).collect();
            lines.extend(edges(&ring));
            for (y, [from, to]) in scan(
                &[ring.iter().map(|&p| self.local(p)).collect::<Vec<_>>()],
                0,
                1.0,
                self.size[1],
            ) {
                ink[y * self.size[0]..][from as usize..=to as usize].fill(true);
            }
        }
        for [from, to] in lines
            .into_iter()
            .map(|ends| ends.map(|end| self.local(end)))
        {
            let steps = distance(from, to).ceil().max(1.0);
            for [x, y] in (0..=steps as usize).map(|step| lerp(from, to, step as f64 / steps)) {
                ink[y as usize * self.size[0] + x as usize] = true;
            }
        }
        ink
    }

    /// The cells that can be reached from the first without passing a `taken` one.
    fn outside(&self, taken: &[bool]) -> Vec<bool> {
        let mut reached = vec![false; taken.len()];
        let mut waiting = vec![0_usize];
        let width = self.size[0];
        while let Some(cell) = waiting.pop() {
            for next in [
                cell + 1,
                cell.wrapping_sub(1),
                cell + width,
                cell.wrapping_sub(width),
            ] {
                if taken.get(next) == Some(&false) && !std::mem::replace(&mut reached[next], true) {
                    waiting.push(next);
                }
            }
        }
        reached
    }

    /// For each cell, about how many px it is from the nearest that is `set` (Borgefors 1986, with a knight's move).
    fn distances(&self, set: &[bool]) -> Vec<f32> {
        let mut far: Vec<f32> = set
            .iter()
            .map(|&is_set| if is_set { 0.0 } else { 1e9 })
            .collect();
        let from_above: [[isize; 2]; 7] = [
            [-1, -1],
            [0, -1],
            [1, -1],
            [-2, -1],
            [2, -1],
            [-1, -2],
            [1, -2],
        ];
        let [width, height] = self.size;
        let side = self.side as f32;
        let lower = |distance: &mut f32, other: f32| {
            *distance = if other < *distance { other } else { *distance }
        };
        for _ in 0..2 {
            for first in (2..height).map(|y| y * width + 2) {
                let (before, rest) = far.split_at_mut(first);
                let row = &mut rest[..width - 4];
                for [x, y] in from_above {
                    let back = (y * width as isize + x).unsigned_abs();
                    let length = ((x * x + y * y) as f32).sqrt() * side;
                    for (distance, other) in row.iter_mut().zip(&before[first - back..]) {
                        lower(distance, other + length);
                    }
                }
                let mut left = before[first - 1];
                for distance in row {
                    lower(distance, left + side);
                    left = *distance;
                }
            }
            far.reverse();
        }
        far
    }
}
