//! A coordinate system that positions can be converted to and from.

use std::io::Read;
use std::sync::LazyLock;

use proj4rs::Proj;

use crate::geometry::Point;

/// No real definition is longer or nests deeper, and the parser of WKT recurses.
const LONGEST_WKT: (usize, usize) = (50_000, 300);

/// Lines of a key, a tab and PROJ parameters, each after a newline.
static TABLE: LazyLock<String> = LazyLock::new(|| {
    let mut text = String::new();
    _ = flate2::read::GzDecoder::new(&include_bytes!("systems.tsv.gz")[..])
        .read_to_string(&mut text);
    text
});

fn looked_up(key: &str) -> Option<&'static str> {
    TABLE.split_once(&format!("\n{key}\t"))?.1.lines().next()
}

pub(super) fn is_wkt(text: &str) -> bool {
    let keyword = text
        .split_once(['[', '('])
        .filter(|(_, rest)| rest.contains('"'))
        .map_or("", |(own, _)| own.trim());
    ["CS", "CRS"]
        .iter()
        .any(|end| keyword.to_uppercase().ends_with(end))
        && !keyword.contains(' ')
}

pub(crate) struct System {
    pub proj: Proj,
    parameters: String,
    /// The degrees in one of its units, if it is geographic.
    degrees: f64,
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
            None if is_wkt(definition) => Self::of(&from_wkt(definition)?),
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

    /// Whether it is degrees from Greenwich, on a datum that no shift is known for.
    pub fn is_wgs84(&self) -> bool {
        let is_unshifted = self
            .value("towgs84")
            .is_none_or(|all| all.split(',').all(|own| own.parse() == Ok(0.0)))
            && self
                .value("datum")
                .is_none_or(|name| ["WGS84", "NAD83"].contains(&name));
        self.proj.is_latlong()
            && is_unshifted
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
            [x, y].map(|v| v.to_degrees() / to.degrees)
        } else {
            [x, y]
        };
        Some(p).filter(|p| p.iter().all(|v| v.is_finite()))
    }
}

/// The arguments of each node with one of these keywords, up to its first bracket.
fn nodes<'a>(wkt: &'a str, keywords: &'a [&str]) -> impl Iterator<Item = Vec<&'a str>> {
    let is_wanted = |at: usize| {
        let keyword = wkt[..at]
            .trim_end()
            .rsplit(|c: char| !c.is_ascii_alphabetic() && c != '_')
            .next();
        keyword.is_some_and(|own| {
            keywords
                .iter()
                .any(|wanted| own.eq_ignore_ascii_case(wanted))
        })
    };
    let starts = wkt
        .match_indices('[')
        .map(|(at, _)| at)
        .filter(move |&at| is_wanted(at));
    let inside = starts.map(|at| wkt[at + 1..].split(['[', ']']).next().unwrap_or_default());
    inside.map(|inside| {
        inside
            .split(',')
            .map(|own| own.trim().trim_matches('"'))
            .collect()
    })
}

/// The code that WKT gives for the whole system, and not for one of its parts.
fn own_code(wkt: &str) -> Option<&str> {
    let start = ["AUTHORITY[", "ID["]
        .iter()
        .filter_map(|keyword| wkt.rfind(keyword))
        .max()?;
    let is_outermost = wkt[..start].matches('[').count() == wkt[..start].matches(']').count() + 1;
    let arguments = nodes(&wkt[start..], &["AUTHORITY", "ID"])
        .next()
        .filter(|_| is_outermost)?;
    arguments
        .get(1)
        .copied()
        .filter(|_| ["EPSG", "ESRI"].contains(&arguments[0]))
}

fn from_wkt(wkt: &str) -> Result<String, String> {
    if wkt.len() > LONGEST_WKT.0 || wkt.matches(['[', '(']).count() > LONGEST_WKT.1 {
        return Err("its WKT is too long".into());
    }
    if let Some(known) = own_code(wkt).and_then(looked_up) {
        return Ok(known.into());
    }
    if let Some(own) = nodes(wkt, &["EXTENSION"]).find(|own| own[0] == "PROJ4") {
        return Ok(own[1..].join(","));
    }
    // Esri writes a vertical system after the horizontal one.
    let wkt = wkt.split(",VERTCS[").next().unwrap_or(wkt);
    let mut parameters = proj4wkt::wkt_to_projstring(wkt).map_err(|error| error.to_string())?;
    // WKT seldom gives the shift of its datum, which the converter then takes to be none.
    if nodes(wkt, &["TOWGS84"]).next().is_none() && !wkt.contains("ABRIDGEDTRANSFORMATION") {
        let datum = nodes(wkt, &["DATUM", "ENSEMBLE"])
            .next()
            .map_or(String::new(), |own| {
                own[0]
                    .trim_start_matches("D_")
                    .to_lowercase()
                    .replace(|c: char| !c.is_ascii_alphanumeric(), "")
            });
        let words = parameters
            .split(' ')
            .filter(|word| !word.starts_with("+towgs84="));
        parameters = words.chain(looked_up(&datum)).collect::<Vec<_>>().join(" ");
    }
    let axes: String = nodes(wkt, &["AXIS"])
        .filter_map(|own| own.get(1)?.chars().next())
        .collect();
    let reversed = ["sw", "ws"]
        .into_iter()
        .filter(|own| axes.to_lowercase().ends_with(own));
    parameters.extend(reversed.map(|own| format!(" +axis={own}u")));
    let unit = nodes(wkt, &["UNIT", "ANGLEUNIT"])
        .last()
        .and_then(|own| own.get(1)?.parse::<f64>().ok());
    match unit
        .map(f64::to_degrees)
        .filter(|degrees| (degrees - 1.0).abs() > 1e-9)
    {
        Some(degrees) if parameters.contains("+proj=longlat") => {
            Ok(format!("{parameters} +to_degree={degrees}"))
        }
        _ => Ok(parameters),
    }
}
