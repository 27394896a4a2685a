//! Features to a plane, clipped to what is shown, and then fitted to a frame.

mod backward;
mod clip;
mod crs;
mod earth;
mod extent;
mod far;
mod framing;
mod geodesic;
mod globe;
mod ink;
mod insets;
mod map;
mod painted;
mod region;
mod shared_lines;
mod space;

pub(crate) use earth::Earth;
pub(crate) use framing::Projected;
pub(crate) use map::Map;
pub(crate) use painted::Painted;
pub(crate) use space::Space;

use extent::{around_subjects, with_surroundings};
use far::Division;
use globe::Projection;
use insets::Small;
use region::Region;

use crate::error::{Error, Result, Warning, WarningKind, Warnings, counted, listed};
use crate::figure::{Figure, Fit, Inset, unused};
use crate::geometry::{Point, Rect, edges, thin};
use crate::input::{Crs, Shape};
use crate::parallel;
use crate::scene::{Item, Label, Panel, Role, Stratum};
use crate::style::Style;

/// Detail finer than this share of a region is dropped before projecting.
const FINEST_DETAIL: f64 = 1.0 / 6000.0;

/// A frame reaches past its features by no more than this multiple of their size, or by that for each time
/// that its page is longer than wide.
const LEAST_REACH: f64 = 1.3;
const REACH_PER_ELONGATION: f64 = 0.7;
/// A panel is projected before its shape is known.
const LONGEST_PANEL: f64 = 5.0;
/// It may reach so many degrees further still: around a lone point, and where it tells where that is.
const RIMS: [f64; 2] = [5.0, 27.0];

/// From this many items on, they are projected on several threads.
const LEAST_ITEMS_TO_SHARE: usize = 100;

/// Features that span this many degrees are shown on the whole globe.
const WHOLE_WORLD: f64 = 250.0;
/// Features that fill this share of a bbox, with nothing around them, are framed without its empty rim.
const NEARLY_FULL: f64 = 0.85;

/// In metres: on a map narrower than this, the built-in base shows its coarseness.
const CLOSEST_BASE: f64 = 150_000.0;

/// How much a map shows around its features.
#[derive(Clone, Copy, PartialEq)]
enum Framing {
    Snug,
    /// Enough to tell where they are.
    Wide,
    /// Its bbox.
    Given,
    /// Snug, but a lone point shows the coast that it lies on.
    FarPart,
}

/// A map for each panel. Maps of one area share their projection and extent.
pub(crate) fn flatten(
    mut panels: Vec<Panel>,
    labels: &[Label],
    figure: &Figure,
    style: &Style,
    warnings: &mut Warnings,
) -> Result<Projected> {
    let bbox = figure
        .bbox
        .map(|bbox| bbox.checked())
        .transpose()
        .map_err(|fault| Error::setting(fault, "correct --bbox"))?;
    let bbox = bbox.map(|bbox| bbox.0);
    let origins: Vec<Vec<_>> = panels
        .iter()
        .map(|panel| panel.strata.iter().map(backward::Origin::of).collect())
        .collect();
    let mut projections = Vec::new();
    for panel in &mut panels {
        projections.push(unify(panel, figure, bbox, labels, warnings)?);
    }
    let each: Vec<Region> = panels
        .iter()
        .filter(|panel| is_geographic(panel))
        .map(|panel| Region::around(subjects(panel)))
        .collect();
    let one_area = each.len() == panels.len()
        && each.iter().all(|region| region.overlaps(each[0]))
        && projections.iter().all(|other| *other == projections[0]);

    // Each group of maps shares its projection, its extent and its insets.
    let mut maps = Vec::new();
    let mut groups = Vec::new();
    let mut has_outlying_points = false;
    while !panels.is_empty() {
        let mut group: Vec<Panel> = panels
            .drain(..if one_area { panels.len() } else { 1 })
            .collect();
        let first = maps.len();
        let mut small = Vec::new();
        if is_geographic(&group[0]) {
            if bbox.is_none() {
                let (division, is_eager) = division(&group, labels, figure, warnings);
                has_outlying_points |= is_eager;
                if figure.far_parts() != Some(Inset::None) {
                    small = far_parts(&mut group, &division)?;
                }
            }
            let region = bbox.map_or_else(
                || Ok(Region::around(group.iter().flat_map(subjects))),
                Region::of_bbox,
            )?;
            let given: Vec<_> = group
                .iter()
                .flat_map(|panel| &panel.strata)
                .flat_map(|stratum| &stratum.items)
                .filter(|item| item.role == Role::Subject && bbox.is_none())
                .map(|item| (item.id, item.label))
                .collect();
            maps.extend(of_one_area(
                group,
                region,
                projections[first].as_deref(),
                match bbox {
                    Some(_) => Framing::Given,
                    None if figure.context => Framing::Wide,
                    None => Framing::Snug,
                },
                reach(figure),
            )?);
            report_unprojected(given, &maps[first..], labels, warnings);
        } else {
            for panel in group {
                maps.push(planar(panel, bbox, labels, warnings)?.with_ink(
                    style.paper(),
                    bbox.is_none() && figure.fit != Some(Fit::Page),
                ));
            }
        }
        groups.push((first..maps.len(), small));
    }
    for (map, origins) in maps.iter_mut().zip(origins) {
        map.origins = origins;
        shared_lines::untangle(map, &style.line, labels, warnings);
    }
    let comparable = |map: &Map| {
        map.picture.is_none() && map.system == maps[0].system && map.extent.meets(maps[0].extent)
    };
    if each.is_empty() && maps.iter().all(comparable) {
        share_extent(&mut maps);
    }
    // Pictures of one size are views of one thing, which should not jump from one to the next.
    let page = |map: &Map| map.picture.as_ref().map(|(_, at)| *at);
    if page(&maps[0]).is_some()
        && maps.iter().all(|map| page(map) == page(&maps[0]))
        && figure.fit.is_none()
    {
        share_extent(&mut maps);
    }
    if figure.fit == Some(Fit::True) {
        let units = (0..maps.len()).map(|index| {
            Ok(figure
                .metres_per_pixel(index)?
                .or(maps[index].calibration())
                .unwrap_or(1.0))
        });
        let units: Vec<f64> = units.collect::<Result<_>>()?;
        let heights = maps
            .iter()
            .zip(&units)
            .map(|(map, unit)| map.extent.size()[1] * unit);
        let height = heights.fold(0.0, f64::max);
        for (map, unit) in maps.iter_mut().zip(units) {
            map.extent = Rect::centred(map.extent.centre(), [map.extent.size()[0], height / unit]);
        }
    }
    report_surroundings(&maps, figure, warnings);
    Ok(Projected {
        maps,
        groups,
        has_outlying_points,
    })
}

/// Tells of options that need another map, and of a built-in base that is shown too closely.
fn report_surroundings(maps: &[Map], figure: &Figure, warnings: &mut Warnings) {
    let is_off_earth = maps.iter().all(|map| map.definition().is_none());
    unused::report(
        is_off_earth,
        &figure.surroundings(),
        "on coordinates that are not on the earth",
        warnings,
    );
    let options = [("--locator", figure.locator), ("--north", figure.north)];
    unused::report(
        maps.iter().all(|map| map.whole),
        &options,
        "on a map of the whole world",
        warnings,
    );
    let width = |map: &Map| Some(framing::metres_at_the_middle(map)? * map.extent.longer_side());
    let shows_an_edge = |map: &&Map| {
        let rings = map
            .items
            .iter()
            .filter(|item| item.role == Role::Base)
            .flat_map(|item| item.shape.areas.iter().flatten());
        rings
            .flat_map(|ring| edges(ring))
            .any(|edge| map.extent.clip(edge).is_some())
    };
    let built_in = maps
        .iter()
        .filter(|map| map.has_sea)
        .filter(|map| width(map).is_some_and(|metres| metres < CLOSEST_BASE))
        .filter(shows_an_edge);
    if let Some(metres) = built_in.filter_map(width).next() {
        let cause = format!(
            "the built-in base is coarse for a map of {:.0} km: its coasts and borders may be 5 km off",
            (metres / 1000.0).ceil()
        );
        warnings.push(
            Warning::new(WarningKind::Guess, cause)
                .with_remedy("give a finer one with --base FILE, or none with --base none"),
        );
    }
}

/// `given` has the id and the label of each feature that went into the projection.
fn report_unprojected(
    mut given: Vec<(usize, Option<usize>)>,
    maps: &[Map],
    labels: &[Label],
    warnings: &mut Warnings,
) {
    let items = maps.iter().flat_map(|map| &map.items);
    let shown: std::collections::HashSet<usize> = items
        .filter(|item| !item.shape.is_empty())
        .map(|item| item.id)
        .collect();
    given.retain(|(id, _)| !shown.contains(id));
    if !given.is_empty() {
        let names = given
            .iter()
            .map(|(_, label)| label.map_or("one without a name", |label| &labels[label].text));
        let count = counted(given.len(), "feature");
        warnings.push(
            Warning::new(
                WarningKind::LeftOut,
                format!(
                    "left out {count} that the projection cannot show: {}",
                    listed(names, 5)
                ),
            )
            .with_remedy("use another --projection"),
        );
    }
}

fn is_geographic(panel: &Panel) -> bool {
    panel.strata[0].crs == Crs::LonLat
}

fn share_extent(maps: &mut [Map]) {
    let extent = maps
        .iter()
        .fold(Rect::EMPTY, |all, map| all.join(map.extent));
    for map in maps.iter_mut() {
        map.extent = extent;
    }
}

fn of_one_area(
    panels: Vec<Panel>,
    region: Region,
    asked: Option<&str>,
    framing: Framing,
    reach: f64,
) -> Result<Vec<Map>> {
    let definition = region.definition(
        asked,
        framing == Framing::Given,
        Region::upright_at(panels.iter().flat_map(subjects)),
    )?;
    let mut maps = panels
        .into_iter()
        .map(|panel| projected(panel, region, &definition, framing, reach))
        .collect::<Result<Vec<_>>>()?;
    share_extent(&mut maps);
    Ok(maps)
}

/// Which parts are far, and whether that counts points that are only some way off.
fn division(
    panels: &[Panel],
    labels: &[Label],
    figure: &Figure,
    warnings: &mut Warnings,
) -> (Division, bool) {
    let usual = Division::of(panels);
    usual.report_strays(panels, labels, warnings);
    let eager = match figure.far_parts() {
        Some(Inset::Far) => Division::eager(panels, true),
        None | Some(Inset::Auto)
            if figure.auto && figure.keep.is_none() && figure.leaves_insets_open() =>
        {
            // What is chosen must give the same figure when it is asked for.
            Division::eager(panels, false).filter(|eager| eager.far != usual.far)
        }
        _ => None,
    };
    eager.map_or((usual, false), |eager| (eager, true))
}

/// Takes the far parts out of the panels.
fn far_parts(panels: &mut [Panel], division: &Division) -> Result<Vec<Small>> {
    let mut each: Vec<_> = panels
        .iter_mut()
        .map(|panel| division.split(panel).into_iter())
        .collect();
    let small = |_| {
        let (panels, owners): (Vec<Panel>, Vec<_>) =
            each.iter_mut().filter_map(Iterator::next).unzip();
        let region = Region::around(panels.iter().flat_map(subjects));
        Ok(Small {
            maps: of_one_area(panels, region, None, Framing::FarPart, LEAST_REACH)?,
            locator: None,
            owner: owners.into_iter().flatten().next(),
        })
    };
    (0..division.far.len()).map(small).collect()
}

fn subjects(panel: &Panel) -> impl Iterator<Item = &Shape> {
    panel
        .strata
        .iter()
        .filter(|stratum| stratum.role == Role::Subject)
        .flat_map(|stratum| &stratum.items)
        .map(|item| &item.shape)
}

/// Brings a panel's layers into one system. Where that is longitude and latitude, gives the projection to use.
fn unify(
    panel: &mut Panel,
    figure: &Figure,
    bbox: Option<[f64; 4]>,
    labels: &[Label],
    warnings: &mut Warnings,
) -> Result<Option<String>> {
    let asked = figure.projection.as_deref();
    let declared = |stratum: &Stratum| {
        matches!(stratum.crs, Crs::Named(_) | Crs::Pixel).then(|| stratum.crs.clone())
    };
    let beside = panel.strata.iter().rev().find_map(declared);
    for stratum in &mut panel.strata {
        crs::settle(stratum, beside.as_ref(), warnings)
            .map_err(|error| error.in_file(&stratum.source))?;
    }
    let Some(main) = panel
        .strata
        .iter()
        .find(|stratum| stratum.role == Role::Subject)
    else {
        return Ok(None);
    };
    let main_crs = main.crs.clone();
    let main_source = main.source.clone();
    let located = |crs: &Crs| matches!(crs, Crs::LonLat | Crs::Named(_));
    if let Some(odd) = panel.strata.iter().find(|stratum| {
        stratum.crs != main_crs
            && !(located(&stratum.crs) && located(&main_crs))
            && !stratum.items.is_empty()
    }) {
        let cause = format!("its coordinates cannot be lined up with those of {main_source}");
        return Err(Error::input(
            cause,
            "declare each file's system in its `crs`, or give --coords for all",
        )
        .in_file(&odd.source));
    }
    if asked.is_some() && !located(&main_crs) {
        return Err(Error::setting(
            "--projection needs longitude and latitude, or a declared system",
            "leave it out",
        )
        .in_file(main_source));
    }
    let bbox_in_degrees = bbox.is_some_and(|bbox| Region::of_bbox(bbox).is_ok());
    let is_upright = !matches!(&main_crs, Crs::Named(name) if crs::parse(name).is_ok_and(|system| !system.is_upright()));
    let options = [("--geodesic", figure.geodesic)];
    unused::report(
        !located(&main_crs),
        &options,
        "on coordinates that are not on the earth",
        warnings,
    );
    let as_it_is = asked.is_none()
        && !figure.geodesic
        && is_upright
        && !bbox_in_degrees
        && panel.strata.iter().all(|stratum| stratum.crs == main_crs);
    if !located(&main_crs) || (as_it_is && main_crs != Crs::LonLat) {
        for stratum in panel.strata.iter_mut() {
            stratum.crs = main_crs.clone();
        }
        return Ok(None);
    }
    for stratum in &mut panel.strata {
        crs::transform(stratum, &Crs::LonLat).map_err(|error| error.in_file(&stratum.source))?;
        // The borders of a base follow parallels as often as great circles.
        match (stratum.role, figure.geodesic) {
            (Role::Subject, true) => stratum
                .items
                .iter_mut()
                .for_each(|item| geodesic::bend(&mut item.shape)),
            (Role::Subject, false) => geodesic::suggest(stratum, labels, warnings),
            _ => {}
        }
        stratum.items.iter_mut().for_each(globe::unwrap);
    }
    let declared = if let Crs::Named(name) = main_crs {
        Some(name)
    } else {
        None
    };
    Ok(asked.map(Into::into).or(declared))
}

fn items(strata: Vec<Stratum>) -> Vec<Item> {
    strata
        .into_iter()
        .flat_map(|stratum| stratum.items)
        .collect()
}

/// How far a frame may come to reach past its features, as a multiple of their size. A long page shows more.
fn reach(figure: &Figure) -> f64 {
    let elongation = match figure.size {
        _ if figure.is_panel => LONGEST_PANEL,
        Some(size) if !size.is_open => {
            (size.sides[0] / size.sides[1]).max(size.sides[1] / size.sides[0])
        }
        _ => 1.0,
    };
    (REACH_PER_ELONGATION * elongation).max(LEAST_REACH)
}

fn projected(
    panel: Panel,
    region: Region,
    definition: &str,
    framing: Framing,
    reach: f64,
) -> Result<Map> {
    let framed = framing == Framing::Given;
    let projection = Projection::new(definition)?;
    let [width, height] = region.0.size();
    // What no frame can show is cut away before it is projected.
    let rim = RIMS[usize::from(framing == Framing::Wide)];
    let near = region.with_surroundings(reach * width.max(height) + rim);
    let project = |shape: &Shape| projection.shape(&globe::within(shape, projection.window));
    let project_item = |item: &mut Item| {
        if let Some(near) = near {
            globe::cut_to(&mut item.shape, near);
        }
        let outline = item.outline.take();
        let mut outline = outline
            .or_else(|| globe::outline_without_seams(&item.shape))
            .map(Shape::of_lines);
        if let (Some(outline), Some(near)) = (&mut outline, near) {
            globe::cut_to(outline, near);
        }
        for Shape { lines, areas, .. } in outline.iter_mut().chain([&mut item.shape]) {
            for path in lines.iter_mut().chain(areas.iter_mut().flatten()) {
                thin(path, FINEST_DETAIL * width.max(height));
            }
        }
        let mut shown = Rect::EMPTY;
        if framed && item.role == Role::Subject {
            let inside = project(&globe::within(&item.shape, region.0));
            shown = inside.bounds();
            if inside.is_empty() && item.shape.areas.is_empty() {
                item.shape = Shape::default();
            }
            // A corner of the frame may show an area from outside the bbox. It stays, without its label.
            item.label = item.label.filter(|_| !inside.is_empty());
        }
        item.shape = project(&item.shape);
        item.outline = outline.map(|outline| project(&outline).lines);
        shown
    };
    let mut items = items(panel.strata);
    let shown = parallel::map_mut(&mut items, LEAST_ITEMS_TO_SHARE, project_item);
    let shown = shown.into_iter().fold(Rect::EMPTY, Rect::join);
    if framed && shown == Rect::EMPTY {
        items.retain(|item| item.role != Role::Subject);
    }

    let edge = projection.edge();
    let has_land = items.iter().any(|item| {
        !item.shape.areas.is_empty() && (item.role == Role::Base || region.span() > 300.0)
    });
    let whole = region.is_world()
        && has_land
        && if framed {
            width >= 360.0 && height >= 180.0
        } else {
            width > WHOLE_WORLD
        };
    let extent = if whole {
        let bounds = Rect::around(edge.iter().copied());
        bounds.grown(bounds.size()[0] / 500.0)
    } else if framed {
        let Rect { min, max } = region.0;
        let [lon, lat] = region.0.centre();
        let mut points: Vec<Point> =
            vec![[min[0], lat], [max[0], lat], [lon, min[1]], [lon, max[1]]];
        if width > 180.0 {
            points.extend((0..=72).flat_map(|step| {
                [min[1], max[1]].map(|lat| [min[0] + width * f64::from(step) / 72.0, lat])
            }));
        }
        let bounds = project(&Shape {
            points,
            ..Shape::default()
        })
        .bounds()
        .join(shown);
        let alone = items.iter().all(|item| {
            item.role == Role::Subject && (!item.shape.areas.is_empty() || item.shape.is_empty())
        });
        let bounds = if alone && (0..2).all(|k| shown.size()[k] > NEARLY_FULL * bounds.size()[k]) {
            shown
        } else {
            bounds
        };
        bounds.grown(bounds.size()[0].max(bounds.size()[1]) / 200.0)
    } else if framing == Framing::Wide {
        with_surroundings(around_subjects(&items, 200_000.0), &items)
    } else if framing == Framing::FarPart && panel.has_sea {
        around_subjects(&items, 700_000.0)
    } else {
        around_subjects(&items, 200_000.0)
    };
    let step = if region.pole().is_some() { 10 } else { 30 };
    let graticule = if region.is_world() || region.pole().is_some() {
        projection.graticule(step)
    } else {
        Vec::new()
    };
    Ok(Map {
        items,
        extent,
        system: Crs::LonLat,
        sea: edge,
        whole,
        graticule,
        has_sea: panel.has_sea || (region.pole().is_some() && has_land),
        projection: Some(definition.into()),
        caption: panel.caption,
        ..Map::default()
    })
}

fn planar(
    mut panel: Panel,
    bbox: Option<[f64; 4]>,
    labels: &[Label],
    warnings: &mut Warnings,
) -> Result<Map> {
    let (system, source) = panel
        .strata
        .last()
        .map(|top| (top.crs.clone(), top.source.clone()))
        .unwrap_or_default();
    let flip = match (&system, &panel.picture) {
        (Crs::Pixel, _) => None,
        (_, picture) => Some(picture.as_ref().map_or(0.0, |picture| picture.size[1])),
    };
    let downward = |[x, y]: Point| [x, flip.map_or(y, |height| height - y)];
    let mut items = items(panel.strata);
    for p in items.iter_mut().flat_map(|item| item.shape.positions_mut()) {
        *p = downward(*p);
    }
    let sheet = panel.picture.as_ref().map(|picture| picture.bounds());
    if let Some(sheet) = sheet {
        map::require_on_picture(&items, sheet, labels, &source, warnings)?;
    }
    let aspect = panel.pixel_aspect.unwrap_or(1.0);
    let framed = bbox.map(|[west, south, east, north]| {
        Rect::around([[west, aspect * south], [east, aspect * north]].map(downward))
    });
    if let (Some(picture), Some(window)) = (&mut panel.picture, framed) {
        picture.crop(window)?;
    }
    let extent = framed
        .or(sheet)
        .unwrap_or_else(|| around_subjects(&items, 1.0));
    let sea = if matches!(system, Crs::Named(_)) {
        extent.grown(1e9).corners().into()
    } else {
        Vec::new()
    };
    Ok(Map {
        items,
        extent,
        system,
        sea,
        picture: panel.picture.zip(sheet),
        caption: panel.caption,
        ..Map::default()
    })
}
