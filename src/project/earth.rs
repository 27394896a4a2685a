//! Between the px of a map and degrees on the earth.

use super::globe::{self, Projection};
use super::{Map, clip};
use crate::geometry::{Point, Rect, Vec2, distance, lerp, simplified};
use crate::input::{Crs, Shape};

/// A map's region is found from so many positions along each side.
const SAMPLES: u8 = 12;
/// A meridian or a parallel has so many straight pieces.
const PIECES: u8 = 48;

pub(crate) struct Earth {
    projection: Projection,
    /// What the map shows of the projection's plane, and where it shows that.
    plane: Rect,
    frame: Rect,
}

impl Map {
    /// The definition of its plane, if it is a map of the earth.
    pub fn definition(&self) -> Option<&String> {
        match (&self.projection, &self.system) {
            (Some(definition), _) => Some(definition),
            (None, Crs::Named(definition)) if self.picture.is_none() => Some(definition),
            _ => None,
        }
    }
}

impl Earth {
    pub fn of(map: &Map) -> Option<Self> {
        Some(Self {
            projection: Projection::new(map.definition()?).ok()?,
            plane: map.plane.unwrap_or(map.extent),
            frame: map.extent,
        })
    }

    /// A globe in the unit square, seen from above a position.
    pub fn globe([lon, lat]: Point) -> Option<Self> {
        const RADIUS: f64 = 6_371_000.0;
        let definition = format!("+proj=ortho +lon_0={lon:.2} +lat_0={lat:.2} +R={RADIUS}");
        Some(Self {
            projection: Projection::new(&definition).ok()?,
            plane: Rect::centred([0.0; 2], [2.0 * RADIUS; 2]),
            frame: Rect::UNIT,
        })
    }

    /// A shape in degrees as the map shows it.
    pub fn shape(&self, shape: &Shape) -> Shape {
        let mut flat = self
            .projection
            .shape(&globe::within(shape, self.projection.window));
        for at in flat.positions_mut() {
            *at = self.plane.mapped_to(self.frame, *at);
        }
        clip::shape(flat, self.frame)
    }

    /// Where a position in degrees lies, on the map or off it.
    pub fn point(&self, degrees: Point) -> Option<Point> {
        let lone = Shape {
            points: vec![degrees],
            ..Shape::default()
        };
        let flat = self
            .projection
            .shape(&globe::within(&lone, self.projection.window));
        Some(self.plane.mapped_to(self.frame, *flat.points.first()?))
    }

    /// Nothing, beyond the edge of the world.
    pub fn degrees(&self, at: Point) -> Option<Point> {
        let degrees = self
            .projection
            .backward(self.frame.mapped_to(self.plane, at))?;
        (distance(self.point(degrees)?, at) < 0.01 * self.frame.longer_side()).then_some(degrees)
    }

    /// The bounds in degrees of what the map shows. Its longitudes may pass 180.
    pub fn region(&self) -> Rect {
        let world = Rect {
            min: [-180.0, -90.0],
            max: [180.0, 90.0],
        };
        let shares = || (0..=SAMPLES).map(|step| f64::from(step) / f64::from(SAMPLES));
        let samples =
            shares().flat_map(|x| shares().map(move |y| Rect::UNIT.mapped_to(self.frame, [x, y])));
        let all: Option<Vec<Point>> = samples.map(|at| self.degrees(at)).collect();
        let Some((all, middle)) = all.zip(self.degrees(self.frame.centre())) else {
            return world;
        };
        let near_middle =
            |[lon, lat]: Point| [lon + 360.0 * ((middle[0] - lon) / 360.0).round(), lat];
        let mut region = Rect::around(all.into_iter().map(near_middle));
        for pole in [-90.0, 90.0] {
            if self
                .point([middle[0], pole])
                .is_some_and(|at| self.frame.contains(at))
            {
                region =
                    Rect::around([[-180.0, region.min[1]], [180.0, region.max[1]], [0.0, pole]]);
            }
        }
        region
    }

    /// The direction of north at a place on the map.
    pub fn north(&self, at: Point) -> Option<Point> {
        let [lon, lat] = self.degrees(at)?;
        let south = self.point([lon, (lat - 0.01).max(-90.0)])?;
        let north = self.point([lon, (lat + 0.01).min(90.0)])?;
        let length = distance(south, north);
        (length > 0.0).then(|| ((Vec2(north) - south) / length).xy())
    }

    /// What shows of a meridian or a parallel between two positions.
    pub fn line(&self, from: Point, to: Point) -> Vec<Vec<Point>> {
        let positions =
            (0..=PIECES).map(|step| lerp(from, to, f64::from(step) / f64::from(PIECES)));
        let line = Shape::of_lines(vec![positions.collect()]);
        let tolerance = 2e-4 * self.frame.longer_side();
        self.shape(&line)
            .lines
            .into_iter()
            .map(|line| simplified(line, tolerance))
            .collect()
    }
}
