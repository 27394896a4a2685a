//! The part of the globe that a map is about, and the projection that suits it.

use crate::error::{Error, Result, suggestion};
use crate::geometry::Rect;
use crate::input::Shape;
use crate::keyword::folded;

/// A region wider than this many degrees is drawn as a map of the world.
const WORLD_SPAN: f64 = 200.0;

/// Names of projections, and what PROJ calls them.
const NAMES: [(&str, &str); 13] = [
    ("equal-earth", "eqearth"),
    ("robinson", "robin"),
    ("mollweide", "moll"),
    ("equirectangular", "eqc"),
    ("plate-carree", "eqc"),
    ("mercator", "merc"),
    ("transverse-mercator", "tmerc"),
    ("albers", "aea"),
    ("lambert-conic", "lcc"),
    ("lambert-azimuthal", "laea"),
    ("equidistant", "aeqd"),
    ("stereographic", "stere"),
    ("orthographic", "ortho"),
];

/// West may be below -180 or east above 180, across the antimeridian.
#[derive(Clone, Copy, Debug)]
pub(super) struct Region(pub Rect);

impl Region {
    pub fn of_bbox([west, south, east, north]: [f64; 4]) -> Result<Self> {
        if south < -90.0 || north > 90.0 || west.abs() > 360.0 || east.abs() > 360.0 {
            return Err(Error::setting(
                "the bbox is not in degrees, as the data is",
                "give W,S,E,N with latitudes from -90 to 90",
            ));
        }
        let east = if east < west { east + 360.0 } else { east };
        Ok(Self(Rect {
            min: [west, south],
            max: [east.clamp(west + 1e-9, west + 360.0), north],
        }))
    }

    /// The narrowest range of longitudes that holds the shapes, whose paths are already unwrapped.
    pub fn around<'a>(shapes: impl Iterator<Item = &'a Shape>) -> Self {
        let mut spans = Vec::new();
        let mut all = Rect::EMPTY;
        for shape in shapes {
            let paths = shape
                .lines
                .iter()
                .chain(shape.areas.iter().map(|area| &area[0]))
                .map(Vec::as_slice);
            for part in paths
                .chain(shape.points.chunks(1))
                .map(|path| Rect::around(path.iter().copied()))
            {
                let west = (part.min[0] + 180.0).rem_euclid(360.0) - 180.0;
                spans.push([west, west + part.size()[0]]);
                all = all.join(part);
            }
        }
        spans.sort_unstable_by(|a, b| a[0].total_cmp(&b[0]));
        // The widest gap is left out. The one at the antimeridian is the usual cut, so it counts for more.
        let end = spans.iter().map(|span| span[1]).fold(f64::MIN, f64::max);
        let mut reach = end - 360.0;
        let mut widest = 0.0;
        let mut range = [-180.0, 180.0];
        for (index, &[west, east]) in spans.iter().enumerate() {
            let gap = (west - reach) * if index == 0 { 1.3 } else { 1.0 };
            if gap > widest {
                widest = gap;
                range = [west, if index == 0 { end } else { reach + 360.0 }];
            }
            reach = reach.max(east);
        }
        Self(Rect {
            min: [range[0], all.min[1]],
            max: [range[1], all.max[1]],
        })
    }

    /// The median longitude of some shapes, if there are enough to tell.
    pub fn upright_at<'a>(shapes: impl Iterator<Item = &'a Shape>) -> Option<f64> {
        let mut longitudes: Vec<f64> = shapes
            .filter_map(|shape| Some(shape.positions().next()?[0]))
            .collect();
        longitudes.sort_unstable_by(f64::total_cmp);
        longitudes
            .get(longitudes.len() / 2)
            .copied()
            .filter(|_| longitudes.len() >= 8)
    }

    /// All within `reach` degrees of it on the globe, unless that holds a pole or half of all longitudes.
    pub fn with_surroundings(self, reach: f64) -> Option<Rect> {
        let Rect { min, max } = self.0;
        let furthest = min[1].abs().max(max[1].abs());
        if furthest + reach >= 89.0 {
            return None;
        }
        // Meridians close in toward the poles.
        let sine = libm::sin(reach.to_radians()) / libm::cos(furthest.to_radians());
        let across = libm::asin(sine).to_degrees();
        let window = Rect {
            min: [min[0] - across, min[1] - reach],
            max: [max[0] + across, max[1] + reach],
        };
        (window.size()[0] < 180.0).then_some(window)
    }

    pub fn span(self) -> f64 {
        self.0.size()[0]
    }

    /// The latitude of the pole that the region surrounds.
    pub fn pole(self) -> Option<f64> {
        let south = self.0.min[1];
        let north = self.0.max[1];
        let around = self.span() > 180.0;
        if south > 40.0 && (around || north > 88.0) {
            Some(90.0)
        } else if north < -40.0 && (around || south < -88.0) {
            Some(-90.0)
        } else {
            None
        }
    }

    pub fn is_world(self) -> bool {
        let is_one_continent = self.0.min[1] > 20.0 && self.span() < 260.0;
        self.span() > WORLD_SPAN && self.pole().is_none() && !is_one_continent
    }

    pub fn overlaps(self, other: Self) -> bool {
        [-360.0, 0.0, 360.0].into_iter().any(|turn| {
            self.0
                .grown(0.1 * self.span())
                .meets(other.0.moved([turn, 0.0]))
        })
    }

    /// The PROJ definition for a user's choice, or for the equal-area projection that distorts the region least.
    /// A very wide region has north up at `crowded`, where most of its features are.
    pub fn definition(
        self,
        asked: Option<&str>,
        framed: bool,
        crowded: Option<f64>,
    ) -> Result<String> {
        let [lon, lat] = self.0.centre();
        let [width, height] = self.0.size();
        let is_lopsided = |meridian: &f64| {
            !framed
                && !self.is_world()
                && width > 120.0
                && (meridian - lon).abs() > width / 4.0
                && (meridian - lon).abs() < width / 2.0
        };
        let crowded = crowded
            .filter(is_lopsided)
            .filter(|_| self.pole().is_none() && lat.abs() > 30.0);
        let lon = crowded.unwrap_or(lon);
        let suited = match self.pole() {
            None if crowded.is_some() => "laea",
            None if self.is_world() || (width > 150.0 && lat.abs() < 15.0) => "eqearth",
            None if (20.0..70.0).contains(&lat.abs())
                && width > 12.0
                && width * libm::cos(lat.to_radians()) > 1.3 * height =>
            {
                "aea"
            }
            _ => "laea",
        };
        let name = match asked.map(str::trim) {
            None => suited,
            Some(definition) if definition.starts_with('+') || definition.contains([':', '[']) => {
                return Ok(definition.into());
            }
            Some(name) => {
                let known = NAMES
                    .iter()
                    .find(|(long, short)| folded(long) == folded(name) || *short == folded(name));
                known
                    .ok_or_else(|| {
                        Error::setting(
                            format!("no projection is named `{name}`"),
                            suggestion(name, NAMES.map(|name| name.0)),
                        )
                    })?
                    .1
            }
        };
        let usual_cut = !framed
            && self.is_world()
            && (self.span() > 300.0 || (self.0.min[0] >= -180.0 && self.0.max[0] <= 180.0));
        let lon = if usual_cut || (self.pole().is_some() && self.span() > 180.0) {
            0.0
        } else {
            (lon + 180.0).rem_euclid(360.0) - 180.0
        };
        let parameters = match name {
            "aea" | "lcc" => {
                // Parallels that mirror each other across the equator give no cone.
                let middle = if lat.abs() < 5.0 {
                    5.0_f64.copysign(lat)
                } else {
                    lat
                };
                let [first, second] =
                    [-1.0, 1.0].map(|sign| (middle + sign * height / 3.0).clamp(-89.0, 89.0));
                format!("+lat_0={middle} +lat_1={first} +lat_2={second}")
            }
            "laea" | "aeqd" | "stere" | "ortho" => format!("+lat_0={}", self.pole().unwrap_or(lat)),
            "eqc" if !self.is_world() => format!("+lat_ts={}", lat.clamp(-80.0, 80.0)),
            _ => String::new(),
        };
        let body = if name == "tmerc" {
            "+ellps=WGS84"
        } else {
            "+R=6371000"
        };
        Ok(format!("+proj={name} +lon_0={lon} {parameters} {body}"))
    }
}
