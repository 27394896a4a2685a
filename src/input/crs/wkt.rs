//! The well-known text of a coordinate system, as PROJ parameters.

use super::registry::looked_up;

/// No real definition is longer, in bytes.
const LONGEST_WKT: usize = 50_000;
/// No real definition nests deeper, and the parser of WKT recurses.
const DEEPEST_WKT: usize = 300;

pub(super) fn is_wkt(text: &str) -> bool {
    let keyword = text
        .split_once(['[', '('])
        .filter(|(_, rest)| rest.contains('"'))
        .map_or("", |(keyword, _)| keyword.trim());
    ["CS", "CRS"]
        .iter()
        .any(|end| keyword.to_uppercase().ends_with(end))
        && !keyword.contains(' ')
}

/// The arguments of each node with one of these keywords, up to its first bracket.
fn nodes<'a>(wkt: &'a str, keywords: &'a [&str]) -> impl Iterator<Item = Vec<&'a str>> {
    let is_wanted = |at: usize| {
        let keyword = wkt[..at]
            .trim_end()
            .rsplit(|c: char| !c.is_ascii_alphabetic() && c != '_')
            .next();
        keyword.is_some_and(|keyword| {
            keywords
                .iter()
                .any(|wanted| keyword.eq_ignore_ascii_case(wanted))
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
            .map(|argument| argument.trim().trim_matches('"'))
            .collect()
    })
}

/// The code that WKT gives for the whole system, and not for one of its parts.
fn outermost_code(wkt: &str) -> Option<&str> {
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

/// Whether it describes a site or a building, and no place on the earth.
#[cfg(feature = "geopackage")]
pub(in crate::input) fn is_local(wkt: &str) -> bool {
    let keyword = wkt.split('[').next().unwrap_or_default().trim();
    ["LOCAL_CS", "ENGCRS", "ENGINEERINGCRS"].contains(&keyword)
}

pub(super) fn proj_parameters(wkt: &str) -> Result<String, String> {
    if wkt.len() > LONGEST_WKT || wkt.matches(['[', '(']).count() > DEEPEST_WKT {
        return Err("its WKT is too long".into());
    }
    if let Some(known) = outermost_code(wkt).and_then(looked_up) {
        return Ok(known.into());
    }
    if let Some(extension) = nodes(wkt, &["EXTENSION"]).find(|node| node[0] == "PROJ4") {
        return Ok(extension[1..].join(","));
    }

    // Esri writes a vertical system after the horizontal one.
    let wkt = wkt.split(",VERTCS[").next().unwrap_or(wkt);
    let converted = proj4wkt::wkt_to_projstring(wkt).map_err(|error| error.to_string())?;
    let mut words: Vec<String> = converted.split(' ').map(Into::into).collect();
    let has = |word: &str| converted.split(' ').any(|other| other == word);

    // WKT seldom gives the shift of its datum, which the converter then takes to be none.
    if nodes(wkt, &["TOWGS84"]).next().is_none() && !wkt.contains("ABRIDGEDTRANSFORMATION") {
        words.retain(|word| !word.starts_with("+towgs84="));
        words.extend(known_shift(wkt).map(Into::into));
    }
    // Miller's projection is defined on the sphere that has the ellipsoid's area.
    if has("+proj=mill") && !has("+R_A") {
        words.retain(|word| !word.starts_with("+towgs84="));
        words.push("+R_A".into());
    }
    // Paris is given in degrees, also in a system that counts in grads.
    let meridian = nodes(wkt, &["PRIMEM"]).next().unwrap_or_default();
    if let Some(degrees) = meridian.get(1).filter(|value| value.starts_with("2.337")) {
        words.retain(|word| !word.starts_with("+pm="));
        words.push(format!("+pm={degrees}"));
    }

    // The converter leaves out the directions of the axes, and the unit of a geographic system.
    let axes: String = nodes(wkt, &["AXIS"])
        .filter_map(|axis| axis.get(1)?.chars().next())
        .collect();
    for reversed in ["sw", "ws"] {
        if axes.to_lowercase().ends_with(reversed) {
            words.push(format!("+axis={reversed}u"));
        }
    }
    let unit = nodes(wkt, &["UNIT", "ANGLEUNIT"])
        .last()
        .unwrap_or_default();
    let radians = unit.get(1).and_then(|size| size.parse::<f64>().ok());
    let degrees = radians.map_or(1.0, f64::to_degrees);
    if has("+proj=longlat") && (degrees - 1.0).abs() > 1e-9 {
        words.push(format!("+to_degree={degrees}"));
    }
    Ok(words.join(" "))
}

/// A datum that spans several countries has a shift for each, and the system's name tells which.
fn known_shift(wkt: &str) -> Option<&'static str> {
    let key = |name: &str| {
        name.trim_start_matches("D_")
            .to_lowercase()
            .replace(|c: char| !c.is_ascii_alphanumeric(), "")
    };
    let datum = key(nodes(wkt, &["DATUM", "ENSEMBLE"]).next()?[0]);
    let system = key(wkt.split('"').nth(1)?);
    let regional = looked_up(&format!("{datum}/{system}"));
    regional
        .or_else(|| looked_up(&datum))
        .filter(|shift| shift.starts_with("+towgs84="))
}
