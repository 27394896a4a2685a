//! Names that bend: with a line, or with the spine of a long area.

use crate::geometry::{Point, Rect, TurnedRect, Vec2, direction, distance};
use crate::text::Block;

/// A name bends by no more than this share of its width.
pub(super) const MOST_BEND: f64 = 0.11;
/// An area is sampled at about so many points.
const SAMPLES: f64 = 900.0;
/// A name along a spine spreads over this share of it, with at most so many ems between its letters.
const SPREAD: f64 = 0.5;
pub(super) const MOST_TRACKING: f64 = 0.4;
/// Its middle is tried at these shares of the spine's length from the middle.
const SHIFTS: [f64; 7] = [0.0, 0.06, -0.06, 0.13, -0.13, 0.22, -0.22];

/// A name that bends.
#[derive(Clone)]
pub(super) struct Curve {
    /// A quadratic curve's start, control and end.
    pub baseline: [Point; 3],
    /// What the letters cover.
    pub boxes: [TurnedRect; 5],
}

/// The name in `rect`, bent onto the parabola t = `bend` s^2, unless that is as good as straight.
pub(super) fn curve(rect: &TurnedRect, block: &Block, bend: f64) -> Option<Box<Curve>> {
    let [width, height] = block.size;
    let end = width / 2.0 + 3.0;
    let down = block.lines[0].baseline - height / 2.0;
    let rise = bend * end * end;
    let [cos, sin] = rect.axis;
    let piece = |step: f64| {
        let s = width * step / 5.0;
        let slope = 2.0 * bend * s;
        let axis = [cos - slope * sin, sin + slope * cos].map(|v| v / (1.0 + slope * slope).sqrt());
        TurnedRect::new(rect.at([s, bend * s * s]), [width / 5.0, height], axis)
    };
    let baseline =
        [[-end, down + rise], [0.0, down - rise], [end, down + rise]].map(|offset| rect.at(offset));
    (rise.abs() > 0.6).then(|| {
        Box::new(Curve {
            baseline,
            boxes: [-2.0, -1.0, 0.0, 1.0, 2.0].map(piece),
        })
    })
}

/// The factor b of the least-squares fit t = a + b s^2.
pub(super) fn bend_of(points: &[Point]) -> f64 {
    let mean = points.iter().map(|[s, _]| s * s).sum::<f64>() / points.len() as f64;
    let (rise, spread) = points.iter().fold((0.0, 1e-9), |(rise, spread), [s, t]| {
        (rise + (s * s - mean) * t, spread + (s * s - mean).powi(2))
    });
    rise / spread
}

/// The parabola that runs along an area, by least squares in the frame of its principal axes.
pub(super) struct Spine {
    /// Its centre is the area's centroid, and its axis points along the area, to the right.
    frame: TurnedRect,
    /// The factors of t = a + b s + c s^2 in that frame.
    factors: [f64; 3],
    pub length: f64,
    /// Its length over the area's width around it.
    pub elongation: f64,
}

impl Spine {
    /// Of the area within `bounds` that `contains` tells.
    pub fn of(bounds: Rect, contains: impl Fn(Point) -> bool) -> Option<Self> {
        let mut points = lattice(bounds, (bounds.area() / SAMPLES).sqrt().max(1.0));
        points.retain(|&at| contains(at));
        if points.len() < 12 {
            return None;
        }
        let mean_of = |points: &[Point], value: &dyn Fn(Point) -> f64| {
            points.iter().map(|&at| value(at)).sum::<f64>() / points.len() as f64
        };

        // The principal axis.
        let centre = [mean_of(&points, &|at| at[0]), mean_of(&points, &|at| at[1])];
        let moment =
            |i: usize, j: usize| mean_of(&points, &|at| (at[i] - centre[i]) * (at[j] - centre[j]));
        let angle = libm::atan2(2.0 * moment(0, 1), moment(0, 0) - moment(1, 1)) / 2.0;
        let frame = TurnedRect::new(centre, [0.0; 2], direction(angle.to_degrees()));

        // Along that axis, s and t have a mean of 0 and do not vary together.
        let local: Vec<Point> = points.iter().map(|&at| frame.offset(at)).collect();
        let [second, third, fourth] =
            [2, 3, 4].map(|power| mean_of(&local, &|[s, _]| s.powi(power)));
        let bend = mean_of(&local, &|[s, t]| s * s * t)
            / (fourth - second * second - third * third / second).max(1e-9);
        let factors = [-bend * second, -bend * third / second, bend];
        let across = mean_of(&local, &|[s, t]| {
            (t - factors[0] - factors[1] * s - bend * s * s).powi(2)
        });
        Some(Self {
            frame,
            factors,
            length: (12.0 * second).sqrt(),
            elongation: (second / across.max(1e-9)).sqrt(),
        })
    }

    /// The ems between the letters of a one-line name that spread it along the area.
    pub fn tracking(&self, block: &Block) -> f64 {
        let gaps = block.text.chars().count().max(2) - 1;
        let more = (SPREAD * self.length - block.size[0]) / gaps as f64;
        ((block.tracking + more) / block.look.size.0).clamp(0.0, MOST_TRACKING)
    }

    /// Whether a name along it would differ from a level one.
    pub fn is_bent_or_slanted(&self) -> bool {
        self.frame.axis[1].abs() > 0.3 || (self.factors[2] * self.length).abs() > 0.3
    }

    /// The places of a one-line name along it, the most central first. Each has its box, and any curve.
    pub fn places<'a>(
        &'a self,
        block: &'a Block,
    ) -> impl Iterator<Item = (TurnedRect, Option<Box<Curve>>)> + 'a {
        let [a, b, c] = self.factors;
        let most = if block.has_separate_letters() {
            4.0 * MOST_BEND / block.size[0]
        } else {
            0.0
        };
        let offsets = [0.0, 0.4, -0.4, 0.9, -0.9].map(|share| share * block.size[1]);
        let positions = offsets
            .into_iter()
            .flat_map(|offset| SHIFTS.map(|share| [share * self.length, offset]));
        positions.map(move |[s, offset]| {
            let on_spine = |s: f64| self.frame.at([s, a + b * s + c * s * s + offset]);
            let (at, next) = (on_spine(s), on_spine(s + 0.01));
            // Names read from left to right.
            let sign = if next[0] < at[0] { -1.0 } else { 1.0 };
            let rect = TurnedRect::new(
                at,
                block.size,
                ((Vec2(next) - at) * (sign / distance(at, next))).xy(),
            );
            (rect, curve(&rect, block, (sign * c).clamp(-most, most)))
        })
    }
}

/// The middles of the square cells of this `side` that cover `bounds`.
pub(super) fn lattice(bounds: Rect, side: f64) -> Vec<Point> {
    let [columns, rows] = bounds.size().map(|length| (length / side).ceil() as usize);
    let middle =
        |x: usize, y: usize| (Vec2([x as f64 + 0.5, y as f64 + 0.5]) * side + bounds.min).xy();
    (0..rows)
        .flat_map(|y| (0..columns).map(move |x| middle(x, y)))
        .collect()
}
