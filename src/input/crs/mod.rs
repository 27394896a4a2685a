//! Coordinate systems, as files name them.

mod registry;
mod system;
mod wkt;

pub(crate) use system::{System, portable_degrees};
#[cfg(feature = "geopackage")]
pub(super) use wkt::is_local;

use super::tidy;

/// What a file says about its coordinates.
#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) enum Crs {
    #[default]
    Undeclared,
    LonLat,
    /// Any other system on the earth: a code, a PROJ string, WKT, or a name that is not known.
    Named(String),
    Plane,
    /// Columns named x and y: degrees if they can be, or else a plane.
    Xy,
    Pixel,
}

impl Crs {
    /// From any of the ways to spell a system: `EPSG:3067`, an OGC URN or URL, a bare code, a PROJ string or WKT.
    pub fn named(name: &str) -> Self {
        let name = name.trim();
        let upper = name.to_uppercase();
        let definition = match code(&upper) {
            _ if name.starts_with('+') || wkt::is_wkt(name) => name.into(),
            _ if ["CRS84", "CRS83", "CRS:84", "CRS/84"]
                .iter()
                .any(|alias| upper.contains(alias)) =>
            {
                return Self::LonLat;
            }
            _ if ["84", "WGS84", "WGS 84"].contains(&upper.as_str()) => return Self::LonLat,
            _ if upper.contains("CRS27") => "EPSG:4267".into(),
            Some(4326 | 4979) => return Self::LonLat,
            Some(102_100 | 102_113 | 900_913) => "EPSG:3857".into(),
            Some(code) => format!("{}:{code}", if code < 37_000 { "EPSG" } else { "ESRI" }),
            None => tidy(name),
        };
        if System::new(&definition).is_ok_and(|system| system.is_wgs84()) {
            Self::LonLat
        } else {
            Self::Named(definition)
        }
    }
}

/// The first code in a name, which in a compound system is the horizontal one. Versions have dots, or fewer digits.
fn code(name: &str) -> Option<u32> {
    let start = ["EPSG", "ESRI"]
        .iter()
        .filter_map(|authority| name.find(authority))
        .min();
    let Some(start) = start else {
        return name.parse().ok();
    };
    let words = name[start..]
        .split(|c: char| !c.is_ascii_digit() && c != '.')
        .map(|word| word.trim_matches('.'));
    words
        .filter(|word| word.len() >= 4)
        .find_map(|word| word.parse().ok())
}

/// How a message names a system. WKT starts with its name.
pub(crate) fn title(definition: &str) -> String {
    tidy(
        definition
            .split('"')
            .nth(1)
            .filter(|_| wkt::is_wkt(definition))
            .unwrap_or(definition),
    )
    .chars()
    .take(120)
    .collect()
}
