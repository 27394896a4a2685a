//! A coordinate system that positions can be converted to and from.

use proj4rs::Proj;

use super::registry::looked_up;
use super::wkt::{is_wkt, proj_parameters};
use crate::geometry::Point;

pub(crate) struct System {
    pub proj: Proj,
    parameters: String,
    /// The degrees in one of its units, if it is geographic.
    degrees: f64,
    /// What its positions are rounded to, if it is a plane.
    grain: f64,
}

/// proj4rs and geo use the platform's sines, whose last digits differ between systems. So their
/// results are rounded to this share of the earth's radius, which is a tenth of a millimetre.
const GRAIN: f64 = 1.0 / (1_u64 << 36) as f64;
/// About the same as an angle.
const GRAIN_IN_DEGREES: f64 = 64.0 * GRAIN;

/// Degrees that another crate has worked out, without the digits that depend on the platform.
pub(crate) fn portable_degrees(degrees: f64) -> f64 {
    (degrees / GRAIN_IN_DEGREES).round() * GRAIN_IN_DEGREES
}

impl System {
    /// From `EPSG:N`, `ESRI:N`, WKT or a PROJ string. The error says why not.
    pub fn new(definition: &str) -> Result<Self, String> {
        let upper = definition.to_uppercase();
        let code = ["EPSG:", "ESRI:", "+INIT=EPSG:"]
            .iter()
            .find_map(|authority| upper.strip_prefix(authority));
        match code.map(|code| code.split_whitespace().next().unwrap_or_default()) {
            Some(code) => Self::of(looked_up(code).ok_or("no such code is known")?),
            None if is_wkt(definition) => Self::of(&proj_parameters(definition)?),
            None if definition.contains("proj=") => Self::of(definition),
            None => Err("it is no code, PROJ string or WKT".into()),
        }
    }

    pub fn wgs84() -> Result<Self, String> {
        Self::of("+proj=longlat +datum=WGS84")
    }

    fn of(parameters: &str) -> Result<Self, String> {
        // Grid files are not at hand. Without its grid, a datum is off by some tens of metres at most.
        let words = parameters
            .split_whitespace()
            .filter(|word| !word.starts_with("+nadgrids=") || word.ends_with("@null"));
        let words = words.map(|word| {
            if word == "+datum=NAD27" {
                "+ellps=clrk66 +towgs84=-8,160,176"
            } else {
                word
            }
        });
        let parameters = words.collect::<Vec<_>>().join(" ");
        let proj = Proj::from_proj_string(&parameters).map_err(|error| error.to_string())?;
        // A sphere stands in for its datum's ellipsoid, and a shift from it would move places by kilometres.
        let (major, minor) = proj.ellipse_parameters();
        if let Some(shift) = parameters
            .split(' ')
            .find(|word| word.starts_with("+towgs84="))
            .filter(|_| major == minor)
        {
            return Self::of(&parameters.replace(shift, ""));
        }
        let mut system = Self {
            grain: GRAIN * major / proj.to_meter(),
            proj,
            parameters,
            degrees: 1.0,
        };
        system.degrees = system.parameter("to_degree").unwrap_or(1.0);
        Ok(system)
    }

    /// The same with x to the east and y to the north, as a map is drawn.
    pub fn upright(&self) -> Result<Self, String> {
        let words = self
            .parameters
            .split(' ')
            .filter(|word| !word.starts_with("+axis=") && *word != "+czech");
        Self::of(&words.collect::<Vec<_>>().join(" "))
    }

    pub fn is_upright(&self) -> bool {
        self.proj.is_normalized_axis() && !self.parameters.contains("+czech")
    }

    fn value(&self, name: &str) -> Option<&str> {
        self.parameters.split(' ').find_map(|word| {
            word.strip_prefix('+')?
                .strip_prefix(name)?
                .strip_prefix('=')
        })
    }

    pub fn parameter(&self, name: &str) -> Option<f64> {
        self.value(name)?.parse().ok()
    }

    /// Whether it is degrees from Greenwich, on a datum that needs no shift.
    pub fn is_wgs84(&self) -> bool {
        let is_unshifted = self
            .value("towgs84")
            .is_none_or(|all| all.split(',').all(|term| term.parse() == Ok(0.0)))
            && self
                .value("datum")
                .is_none_or(|name| ["WGS84", "NAD83"].contains(&name));
        self.proj.is_latlong()
            && is_unshifted
            && !self.lacks_shift()
            && self.proj.from_greenwich() == 0.0
            && self.degrees == 1.0
            && self.is_upright()
    }

    /// Whether its datum may lie hundreds of metres from WGS 84, by a shift that is not known.
    pub fn lacks_shift(&self) -> bool {
        let (major, minor) = self.proj.ellipse_parameters();
        let is_modern = (major - 6_378_137.0).abs() < 3.0 || major == minor;
        !is_modern && self.value("towgs84").is_none() && self.value("datum").is_none()
    }

    pub fn convert(&self, to: &Self, p: Point) -> Option<Point> {
        let [x, y] = if self.proj.is_latlong() {
            p.map(|v| (v * self.degrees).to_radians())
        } else {
            p
        };
        let (x, y) = proj4rs::adaptors::transform_xy(&self.proj, &to.proj, x, y).ok()?;
        let p = if to.proj.is_latlong() {
            [x, y].map(|v| portable_degrees(v.to_degrees()) / to.degrees)
        } else {
            [x, y].map(|v| (v / to.grain).round() * to.grain)
        };
        Some(p).filter(|p| p.iter().all(|v| v.is_finite()))
    }
}
