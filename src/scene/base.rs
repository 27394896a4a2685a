//! The built-in base: when a figure gets it, and its items.

use std::collections::HashSet;

use super::items::Chooser;
use super::{Item, Panel, Role, Stratum};
use crate::error::{Result, Warning, WarningKind, Warnings};
use crate::figure::{Chosen, Figure, Layer};
use crate::geometry::{Point, Rect};
use crate::input::crs::System;
use crate::input::{Crs, Reading, Source, world};
use crate::style::Style;

/// Points and lines that span this many degrees get land beneath them.
const REGION: f64 = 2.5;
/// From this many, `auto` gives them coasts and borders. Closer in, those are too coarse.
const DISTRICT: f64 = 0.4;
/// A point strays if it lies further from the rest than so many times their span.
const STRAY: f64 = 3.0;
/// In px.
const DISPUTED_DASH: [f64; 2] = [2.5, 2.5];

pub(super) fn built_in(source: &Source) -> Option<world::Kind> {
    world::kind(source, std::path::Path::new(""))
}

/// The base that is asked for, or that the panels would float on white without, and what `auto` chose for that.
pub(super) fn choose(
    panels: &[Panel],
    figure: &Figure,
    warnings: &mut Warnings,
) -> (world::Kind, Chosen) {
    let mut chosen = Chosen::default();
    if !figure.base.is_empty() {
        return (
            figure
                .base
                .iter()
                .rev()
                .find_map(built_in)
                .unwrap_or(world::Kind::None),
            chosen,
        );
    }
    let mut items = panels
        .iter()
        .flat_map(|panel| &panel.strata)
        .flat_map(|stratum| &stratum.items);
    let floats = items.all(|item| item.shape.areas.is_empty());
    if !floats && !figure.context {
        return (world::Kind::None, chosen);
    }
    let Some(corners) = panels
        .iter()
        .map(corners_in_degrees)
        .collect::<Option<Vec<_>>>()
    else {
        return (world::Kind::None, chosen);
    };
    let least_span = corners
        .iter()
        .map(|corners| span(corners))
        .fold(f64::INFINITY, f64::min);

    // Numbers that merely could be degrees are a chart's as likely as a town's.
    let mut strata = panels.iter().flat_map(|panel| &panel.strata);
    let is_open = figure.auto
        && figure.keep.is_none()
        && strata.all(|stratum| stratum.crs != Crs::Undeclared || is_geojson(stratum));
    let kind = if figure.context {
        world::Kind::Countries
    } else if least_span >= REGION {
        world::Kind::Land
    } else if !is_open {
        world::Kind::None
    } else if least_span == 0.0 && figure.bbox.is_none() {
        chosen.context = true;
        world::Kind::Countries
    } else if least_span >= DISTRICT {
        chosen.base = Some("countries".into());
        world::Kind::Countries
    } else {
        let warning = Warning::new(
            WarningKind::Guess,
            "drew no base, since the built-in one is too coarse for so small an area",
        );
        warnings.push(warning.with_remedy(
            "give streets or districts with --base FILE, or show where it is with --locator",
        ));
        world::Kind::None
    };
    (kind, chosen)
}

/// GeoJSON is in degrees by its standard, though it does not say so.
fn is_geojson(stratum: &Stratum) -> bool {
    stratum.source.to_lowercase().ends_with("json")
}

/// The corners of the bounds of all items, if the panel is a map of the earth.
fn corners_in_degrees(panel: &Panel) -> Option<Vec<Point>> {
    let mut all = Vec::new();
    for stratum in &panel.strata {
        let bounds = stratum.items.iter().map(|item| item.shape.bounds());
        let corners = bounds.flat_map(|bounds| [bounds.min, bounds.max]);
        match &stratum.crs {
            Crs::LonLat | Crs::Undeclared => all.extend(corners),
            Crs::Named(name) => {
                let from = System::new(name).ok()?;
                let to = System::wgs84().ok()?;
                for corner in corners {
                    all.push(from.convert(&to, corner)?);
                }
            }
            _ => return None,
        }
    }
    let earth = Rect {
        min: [-180.0, -90.0],
        max: [360.0, 90.0],
    };
    (panel.picture.is_none() && earth.encloses(Rect::around(all.iter().copied()))).then_some(all)
}

/// The longer side of their bounds. A stray point makes no region of a town.
fn span(corners: &[Point]) -> f64 {
    let along = |axis: usize| {
        let mut all: Vec<f64> = corners.iter().map(|corner| corner[axis]).collect();
        all.sort_unstable_by(f64::total_cmp);
        let strays = if all.len() >= 8 {
            2.max(all.len() / 50)
        } else {
            0
        };
        let Some(&low) = all.get(strays) else {
            return 0.0;
        };
        let high = all[all.len() - 1 - strays];
        let reach = STRAY * (high - low);
        all.retain(|value| (low - reach..=high + reach).contains(value));
        all[all.len() - 1] - all[0]
    };
    along(0).max(along(1))
}

pub(super) fn stratum(
    with_borders: bool,
    chooser: &mut Chooser,
    style: &Style,
    reading: Reading,
    warnings: &mut Warnings,
) -> Result<Stratum> {
    let source = Source::memory("the built-in base", []);
    let [land, lakes, disputed] = world::read(with_borders, reading)?;
    let mut layer = Layer::new(source.clone()).unlabeled(true);
    layer.name = Some(Layer::BASE.into());
    let first_lake = land.len();
    let first_disputed = first_lake + lakes.len();
    let mut items = chooser.items(
        [land, lakes, disputed].into_iter().flatten().collect(),
        &layer,
        Role::Base,
        0,
        warnings,
    )?;
    for item in &mut items {
        item.layer = 0;
    }
    for lake in &mut items[first_lake..first_disputed] {
        lake.look.fill = Some(style.map.water);
    }

    // A disputed border is dashed, and no country's solid edge runs under it.
    let (areas, disputed) = items.split_at_mut(first_disputed);
    let lines = disputed.iter().flat_map(|item| &item.shape.lines);
    let edges: HashSet<Edge> = lines
        .flat_map(|line| line.windows(2))
        .map(|ends| edge(ends[0], ends[1]))
        .collect();
    let reaches: Vec<Rect> = disputed
        .iter()
        .map(|item| item.shape.bounds().grown(0.01))
        .collect();
    for country in &mut areas[..first_lake] {
        let bounds = country.shape.bounds();
        if reaches.iter().any(|reach| reach.meets(bounds)) {
            leave_out(&edges, country);
        }
    }
    for border in disputed {
        border.look.stroke = border.look.stroke.or(Some(style.base.stroke));
        border.look.width = border.look.width.or(Some(1.3 * style.base.width.0));
        border.look.dash = Some(DISPUTED_DASH);
    }
    Ok(Stratum {
        source: source.to_string(),
        crs: Crs::LonLat,
        role: Role::Base,
        items,
        canvas: None,
        pixel_aspect: None,
        units: None,
    })
}

/// Its ends in order, in millionths of a degree.
type Edge = [[i64; 2]; 2];

fn edge(from: Point, to: Point) -> Edge {
    let mut ends = [from, to].map(|end| end.map(|degrees| (degrees * 1e6).round() as i64));
    ends.sort_unstable();
    ends
}

/// Gives a country an outline without these `edges`, if it has any of them.
fn leave_out(edges: &HashSet<Edge>, country: &mut Item) {
    let mut outline = Vec::new();
    let mut has_any = false;
    for ring in country.shape.areas.iter().flatten() {
        let mut stretch = vec![ring[0]];
        for &next in ring[1..].iter().chain(&ring[..1]) {
            if edges.contains(&edge(stretch[stretch.len() - 1], next)) {
                has_any = true;
                outline.push(std::mem::take(&mut stretch));
            }
            stretch.push(next);
        }
        outline.push(stretch);
    }
    outline.retain(|stretch| stretch.len() > 1);
    country.outline = has_any.then_some(outline);
}
