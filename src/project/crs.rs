//! Coordinate systems: what an undeclared one is taken for, and moving between declared ones.

use crate::error::{Error, Result, Warning, WarningKind, Warnings};
use crate::geometry::{Point, Rect};
use crate::input::Crs;
use crate::input::crs::{System, title};
use crate::scene::Stratum;

const LARGEST_COORDINATE: f64 = 1e15;
/// Rounding takes some files a little past a pole.
const DEGREES: Rect = Rect {
    min: [-360.001, -90.001],
    max: [360.001, 90.001],
};

pub(super) fn parse(definition: &str) -> Result<System> {
    System::new(definition).map_err(|why| unusable(definition, &why))
}

/// The system with north up and east to the right, in which a map is drawn.
pub(super) fn upright(definition: &str) -> Result<System> {
    parse(definition)?
        .upright()
        .map_err(|why| unusable(definition, &why))
}

pub(super) fn wgs84() -> Result<System> {
    System::wgs84().map_err(|why| unusable("WGS 84", &why))
}

fn unusable(definition: &str, why: &str) -> Error {
    Error::setting(
        format!(
            "the coordinate system `{}` cannot be used: {why}",
            title(definition)
        ),
        "use another, or convert the data to longitude and latitude",
    )
}

/// Takes a geographic system to WGS 84, and says what is wrong with any declared one.
fn honour(stratum: &mut Stratum, bounds: Rect, warnings: &mut Warnings) -> Result<()> {
    let Crs::Named(name) = &stratum.crs else {
        return Ok(());
    };
    let about = format!("its coordinate system, {},", title(name));
    match System::new(name) {
        Ok(system) => {
            if system.lacks_shift() {
                warnings.push(Warning::new(WarningKind::Coordinates, format!("{about} has a datum with no known shift to WGS 84, and may be some hundred \
                 metres off other data")).in_file(&stratum.source));
            }
            if system.proj.is_latlong() {
                transform(stratum, &Crs::LonLat)?;
            }
        }
        Err(why) if DEGREES.encloses(bounds) => {
            warnings.push(Warning::new(WarningKind::Coordinates, format!("{about} cannot be converted ({why}), and was taken for longitude and latitude")).in_file(&stratum.source));
            stratum.crs = Crs::LonLat;
        }
        Err(why) => warnings.push(
            Warning::new(
                WarningKind::Coordinates,
                format!("{about} cannot be converted ({why}), and is drawn as a plane"),
            )
            .in_file(&stratum.source),
        ),
    }
    Ok(())
}

/// Leaves the stratum in `LonLat`, `Named`, `Plane` or `Pixel`. `beside` is what the other layers declare.
pub(super) fn settle(
    stratum: &mut Stratum,
    beside: Option<&Crs>,
    warnings: &mut Warnings,
) -> Result<()> {
    let bounds = stratum
        .items
        .iter()
        .fold(Rect::EMPTY, |bounds, item| bounds.join(item.shape.bounds()));
    let first = |stratum: &Stratum, test: fn(Point) -> bool| {
        stratum
            .items
            .iter()
            .flat_map(|item| item.shape.positions())
            .find(|&p| test(p))
    };
    if let Some(p) = first(stratum, |p| {
        p.iter().any(|v| v.is_nan() || v.abs() > LARGEST_COORDINATE)
    }) {
        return Err(Error::input(
            format!("the position {p:?} is impossibly far out"),
            "remove the feature, or correct its coordinates",
        ));
    }
    honour(stratum, bounds, warnings)?;

    // Infer what is not declared, from the numbers and from the layer beside it.
    let stray = first(stratum, |p| !DEGREES.contains(p));
    let mostly_degrees = || {
        let sound = stratum
            .items
            .iter()
            .filter(|item| DEGREES.encloses(item.shape.bounds()))
            .count();
        4 * sound >= 3 * stratum.items.len() || Rect::new([-360.0; 2], [720.0; 2]).encloses(bounds)
    };
    stratum.crs = match (&stratum.crs, stray, beside) {
        (Crs::Undeclared | Crs::Xy, _, Some(Crs::Pixel)) => Crs::Pixel,
        (Crs::Undeclared | Crs::Xy | Crs::Plane, Some(_), Some(named @ Crs::Named(name))) => {
            warnings.push(Warning::new(WarningKind::Guess, format!("declares no coordinate system, and was taken to be in {} like the other layers", title(name))).in_file(&stratum.source));
            named.clone()
        }
        (Crs::Xy, None, _) => {
            warnings.push(
                Warning::new(
                    WarningKind::Guess,
                    "x and y were taken for longitude and latitude",
                )
                .with_remedy("if not, give --coords plane")
                .in_file(&stratum.source),
            );
            Crs::LonLat
        }
        (Crs::Undeclared | Crs::LonLat, None, _) => Crs::LonLat,
        (Crs::LonLat, Some(p), _) => return Err(impossible(p, bounds)),
        (Crs::Undeclared, Some(p), _) if mostly_degrees() => return Err(impossible(p, bounds)),
        (Crs::Undeclared | Crs::Xy, Some(_), _) => {
            warnings.push(
                Warning::new(
                    WarningKind::Guess,
                    "the coordinates are not degrees, and were taken as a plane with y up",
                )
                .with_remedy("for y down, give --coords pixel")
                .in_file(&stratum.source),
            );
            Crs::Plane
        }
        (declared, ..) => declared.clone(),
    };
    Ok(())
}

fn impossible([x, y]: Point, bounds: Rect) -> Error {
    let swapped = Rect::new([-90.0, -180.0], [180.0, 360.0]).encloses(bounds);
    let what = if y.abs() > 90.0 {
        format!("latitude, {y}")
    } else {
        format!("longitude, {x}")
    };
    let cure = if swapped {
        "longitude comes first, so swap the two"
    } else {
        "correct it"
    };
    Error::input(
        format!("the position [{x}, {y}] has an impossible {what}"),
        format!("{cure}; if these are not degrees, give --coords plane or --coords pixel"),
    )
}

/// Moves a stratum that is in `LonLat` or a `Named` system to another such system.
pub(super) fn transform(stratum: &mut Stratum, target: &Crs) -> Result<()> {
    let system = |crs: &Crs| match crs {
        Crs::Named(name) => parse(name),
        _ => wgs84(),
    };
    if stratum.crs != *target {
        let from = system(&stratum.crs)?;
        let to = system(target)?;
        for p in stratum
            .items
            .iter_mut()
            .flat_map(|item| item.shape.positions_mut())
        {
            let outside = || {
                Error::input(
                    format!("the position {p:?} lies outside its declared coordinate system"),
                    "correct the file's `crs`",
                )
            };
            *p = from.convert(&to, *p).ok_or_else(outside)?;
        }
        stratum.crs = target.clone();
    }
    Ok(())
}
