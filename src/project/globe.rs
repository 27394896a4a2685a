//! From longitude and latitude to a plane, with the cuts that this takes.

use std::borrow::Cow;

use libm::{acos, asin, atan2, sincos};

use super::{clip, crs};
use crate::error::Result;
use crate::geometry::{Point, Rect, edges, lerp, pieces};
use crate::input::Shape;
use crate::input::crs::System;
use crate::parallel;
use crate::scene::Item;

/// How a system of longitude and latitude is drawn.
const PLATE_CARREE: &str = "+proj=eqc +R=6371000";
/// A step in longitude larger than this goes the short way, across the antimeridian.
const JUMP: f64 = 270.0;
/// Longer edges, in degrees, are divided so that they bend with the projection.
const LONGEST_EDGE: f64 = 2.0;
/// The shifts in longitude that leave a place where it is.
const TURNS: [f64; 3] = [0.0, -360.0, 360.0];

/// Makes longitudes continuous along every path, and closes rings that circle a pole.
pub(super) fn unwrap(item: &mut Item) {
    for line in item.shape.lines.iter_mut() {
        unwrap_path(line);
    }

    // A ring that goes around the globe is closed over a pole, and holes follow their outline.
    for area in &mut item.shape.areas {
        for ring in area
            .iter_mut()
            .filter(|ring| !ring.iter().all(|&p| is_at_the_cut(p)))
        {
            ring.push(ring[0]);
            unwrap_path(ring);
            let first = ring[0];
            let last = ring[ring.len() - 1];
            if (first[0] - last[0]).abs() > JUMP {
                let pole = 90.0_f64.copysign(ring.iter().map(|p| p[1]).sum());
                ring.extend([[last[0], pole], [first[0], pole]]);
            } else {
                ring.pop();
            }
        }
        let middle = Rect::around(area[0].iter().copied()).centre()[0];
        for hole in &mut area[1..] {
            let turns = ((middle - hole[0][0]) / 360.0).round();
            for p in hole.iter_mut() {
                p[0] += 360.0 * turns;
            }
        }
    }

    // The stroke leaves out the edges that only close a ring.
    if let Some(outline) = &mut item.outline {
        let mut kept = Vec::new();
        for line in outline.iter_mut() {
            unwrap_path(line);
            kept.extend(
                line.chunk_by(|&a, &b| !is_a_seam([a, b]))
                    .filter(|run| run.len() > 1)
                    .map(Vec::from),
            );
        }
        *outline = kept;
    }
}

fn is_at_the_cut(p: Point) -> bool {
    (p[0].abs() - 180.0).abs() < 1e-4
}

/// An edge that only closes a ring, along the antimeridian or a pole.
fn is_a_seam([a, b]: [Point; 2]) -> bool {
    (is_at_the_cut(a) && is_at_the_cut(b) && a[1] != b[1]) || a[1].abs().min(b[1].abs()) > 89.999
}

/// The lines to stroke in place of a shape's rings, if those have seams.
pub(super) fn outline_without_seams(shape: &Shape) -> Option<Vec<Vec<Point>>> {
    let all_edges = || shape.areas.iter().flatten().flat_map(|ring| edges(ring));
    if !all_edges().any(is_a_seam) {
        return None;
    }
    let to_pole = |[a, b]: [Point; 2]| a[0] == b[0] && a[1].abs().max(b[1].abs()) == 90.0;
    let mut outline: Vec<Vec<Point>> = Vec::new();
    for [a, b] in all_edges().filter(|&edge| !is_a_seam(edge) && !to_pole(edge)) {
        match outline.last_mut().filter(|run| run.last() == Some(&a)) {
            Some(run) => run.push(b),
            None => outline.push(vec![a, b]),
        }
    }
    Some(outline)
}

fn unwrap_path(path: &mut [Point]) {
    for i in 1..path.len() {
        let step = path[i][0] - path[i - 1][0];
        // A line from one edge of the world to the other, such as the equator, is meant as it stands.
        if step.abs() > JUMP && !(path.len() == 2 && step.abs() == 360.0) {
            path[i][0] -= 360.0 * (step / 360.0).round();
        }
    }
}

/// The parts of a shape that lie in a window of longitudes and latitudes, moved into it.
pub(super) fn within(shape: &Shape, window: Rect) -> Cow<'_, Shape> {
    let bounds = shape.bounds();
    let reaches = |turn: &f64| window.meets(bounds.moved([*turn, 0.0]));
    if window.encloses(bounds) && !TURNS[1..].iter().any(reaches) {
        return Cow::Borrowed(shape);
    }
    let mut parts = Shape::default();
    for turn in TURNS.into_iter().filter(reaches) {
        let mut moved = shape.clone();
        moved.positions_mut().for_each(|p| p[0] += turn);
        // A point on the cut is in the window at both ends.
        moved
            .points
            .retain(|p| turn == 0.0 || !window.contains([p[0] - turn, p[1]]));
        parts.append(clip::shape(moved, window));
    }
    Cow::Owned(parts)
}

/// Cuts away what lies outside a window.
pub(super) fn cut_to(shape: &mut Shape, window: Rect) {
    shape.areas.retain(|area| {
        let bounds = Rect::around(area[0].iter().copied());
        TURNS
            .iter()
            .any(|&turn| window.meets(bounds.moved([turn, 0.0])))
    });
    if let Cow::Owned(parts) = within(shape, window) {
        *shape = parts;
    }
}

/// The plane that a system is drawn in.
pub(super) fn drawn_in(definition: &str) -> Result<System> {
    let system = crs::upright(definition)?;
    if system.proj.is_latlong() {
        crs::parse(PLATE_CARREE)
    } else {
        Ok(system)
    }
}

pub(super) struct Projection {
    from: System,
    to: System,
    /// Where the projection is of use, in degrees.
    pub window: Rect,
    centre: Point,
    /// For an azimuthal projection: how far it sees from its centre, in degrees.
    horizon: Option<f64>,
}

impl Projection {
    pub fn new(definition: &str) -> Result<Self> {
        let to = drawn_in(definition)?;
        let proj = &to.proj;
        let parameter = |name: &str| to.parameter(name).unwrap_or(0.0);
        let centre = [
            proj.longitude_of_origin() + proj.from_greenwich(),
            proj.latitude_of_origin(),
        ]
        .map(f64::to_degrees);
        let radius = proj.ellipse_parameters().0;
        let (reach, latitudes, horizon) = match proj.projname() {
            "merc" | "webmerc" => (180.0, [-85.0, 85.0], None),
            "tmerc" | "etmerc" | "utm" | "somerc" | "omerc" | "cass" | "krovak" => {
                (60.0, [-89.0, 89.0], None)
            }
            "lcc" if parameter("lat_1") + parameter("lat_2") >= 0.0 => (180.0, [-45.0, 90.0], None),
            "lcc" => (180.0, [-90.0, 45.0], None),
            "ortho" => (180.0, [-90.0, 90.0], Some(89.9)),
            // A satellite sees less than half of the globe.
            "geos" | "nsper" | "tpers" => (
                180.0,
                [-90.0, 90.0],
                Some(0.995 * acos(radius / (radius + parameter("h"))).to_degrees()),
            ),
            "gnom" => (180.0, [-90.0, 90.0], Some(70.0)),
            "stere" | "sterea" => (180.0, [-90.0, 90.0], Some(120.0)),
            "laea" | "aeqd" => (180.0, [-90.0, 90.0], Some(150.0)),
            _ => (180.0, [-90.0, 90.0], None),
        };
        let window = Rect {
            min: [centre[0] - reach, latitudes[0]],
            max: [centre[0] + reach, latitudes[1]],
        };
        Ok(Self {
            from: crs::wgs84()?,
            to,
            window,
            centre,
            horizon,
        })
    }

    /// With y down.
    fn point(&self, [lon, lat]: Point) -> Option<Point> {
        // A hair inside the cut, where rounding could pick either edge of the map.
        let lon = lon.clamp(self.window.min[0] + 1e-7, self.window.max[0] - 1e-7);
        let lon = (lon + 180.0).rem_euclid(360.0) - 180.0;
        self.from
            .convert(&self.to, [lon, lat.clamp(-90.0, 90.0)])
            .map(|[x, y]| [x, -y])
    }

    pub fn backward(&self, [x, y]: Point) -> Option<Point> {
        self.to.convert(&self.from, [x, -y])
    }

    /// A position beyond the horizon, as its bearing from the centre. That is negative in the west, also on the cut.
    fn hidden(&self, p: Point) -> Option<f64> {
        let horizon = self.horizon?;
        if (p[0] - self.centre[0]).abs() + (p[1] - self.centre[1]).abs() < horizon {
            return None;
        }
        let (sin0, cos0) = sincos(self.centre[1].to_radians());
        let (sin, cos) = sincos(p[1].to_radians());
        let (east, along) = sincos((p[0] - self.centre[0]).to_radians());
        let is_beyond = sin0 * sin + cos0 * cos * along < libm::cos(horizon.to_radians());
        is_beyond.then(|| {
            atan2(east * cos, cos0 * sin - sin0 * cos * along).copysign(p[0] - self.centre[0])
        })
    }

    fn on_horizon(&self, bearing: f64) -> Point {
        let (sin0, cos0) = sincos(self.centre[1].to_radians());
        let (sin, cos) = sincos(self.horizon.unwrap_or(0.0).to_radians());
        let (east, north) = sincos(bearing);
        let lat = asin((sin0 * cos + cos0 * sin * north).clamp(-1.0, 1.0));
        let lon = atan2(east * sin, cos0 * cos - sin0 * sin * north);
        [self.centre[0] + lon.to_degrees(), lat.to_degrees()]
    }

    fn ring(&self, ring: &[Point]) -> Vec<Point> {
        let dense: Vec<Point> = edges(ring).flat_map(divided).collect();
        let bearings: Vec<Option<f64>> = dense.iter().map(|&p| self.hidden(p)).collect();
        if bearings.iter().all(Option::is_some) {
            return Vec::new();
        }
        let mut flat = Vec::new();
        let mut before = bearings[bearings.len() - 1];
        for (p, bearing) in dense.into_iter().zip(bearings) {
            match bearing {
                Some(to) => flat.extend(self.along_horizon(before.unwrap_or(to), to)),
                None => flat.extend(self.point(p)),
            }
            before = bearing;
        }
        flat
    }

    /// Past the antipode a bearing turns by half a circle in one step, and a chord would turn the ring inside out.
    fn along_horizon(&self, from: f64, to: f64) -> impl Iterator<Item = Point> {
        // Bearings on either side of the central meridian are neighbours, however their numbers differ.
        let turn = if from.is_sign_negative() == to.is_sign_negative() {
            to - from
        } else {
            0.0
        };
        let steps = (turn.abs().to_degrees() / LONGEST_EDGE).ceil().max(1.0);
        (0..steps as usize)
            .rev()
            .filter_map(move |left| self.point(self.on_horizon(to - turn * left as f64 / steps)))
    }

    /// Projects a shape that lies within [`Self::window`].
    pub fn shape(&self, shape: &Shape) -> Shape {
        let seen = |&p: &Point| self.hidden(p).is_none().then(|| self.point(p)).flatten();
        let points = shape.points.iter().filter_map(seen).collect();
        let site = shape.site.as_ref().and_then(seen);
        let mut flat = Shape {
            points,
            site,
            ..Shape::default()
        };
        for line in &shape.lines {
            let dense: Vec<_> = line
                .first()
                .copied()
                .into_iter()
                .chain(pieces(line).flat_map(divided))
                .map(|p| seen(&p))
                .collect();
            let runs = dense.split(Option::is_none).filter(|run| run.len() > 1);
            for run in runs {
                flat.add_line(run.iter().flatten().copied().collect());
            }
        }
        let areas = parallel::map(&shape.areas, shape.least_to_share(), |area| {
            area.iter().map(|ring| self.ring(ring)).collect()
        });
        for area in areas {
            flat.add_area(area);
        }
        flat
    }

    /// The edge of the whole world.
    pub fn edge(&self) -> Vec<Point> {
        match self.horizon {
            Some(_) => (0..360)
                .filter_map(|bearing| self.point(self.on_horizon(f64::from(bearing).to_radians())))
                .collect(),
            None => self.ring(&self.window.corners()),
        }
    }

    /// Meridians and parallels, `step` degrees apart.
    pub fn graticule(&self, step: usize) -> Vec<Vec<Point>> {
        let meridians = (0..360).step_by(step).map(|lon| {
            [-80.0, 80.0].map(|lat| {
                [
                    lon as f64 - 180.0,
                    if step < 30 { lat } else { lat * 1.125 },
                ]
            })
        });
        let parallels = (step..180).step_by(step).map(|lat| {
            [self.window.min[0], self.window.max[0]].map(|lon| [lon, lat as f64 - 90.0])
        });
        let lines = meridians.chain(parallels).map(Vec::from).collect();
        self.shape(&within(&Shape::of_lines(lines), self.window))
            .lines
    }
}

/// The positions after `a`, up to `b`.
fn divided([a, b]: [Point; 2]) -> impl Iterator<Item = Point> {
    let steps = ((b[0] - a[0]).abs().max((b[1] - a[1]).abs()) / LONGEST_EDGE)
        .ceil()
        .max(1.0);
    (1..steps as usize)
        .map(move |step| lerp(a, b, step as f64 / steps))
        .chain([b])
}
