//! The last step to maps: what they show on their page, and their insets.
//!
//! It stands apart from projecting, which is slow, since `auto` tries several framings.

use std::ops::Range;

use super::insets::{self, Small};
use super::region::Region;
use super::{Map, crs, globe};
use crate::error::{Error, Result, counted};
use crate::figure::{Figure, Inset};
use crate::geometry::Rect;
use crate::input::{Crs, Shape};
use crate::scene::Role;

/// Maps in their planes, before they are cropped.
#[derive(Clone)]
pub(crate) struct Projected {
    pub(super) maps: Vec<Map>,
    /// Each group of maps shares its projection and its extent, and has these far parts.
    pub(super) groups: Vec<(Range<usize>, Vec<Small>)>,
    /// `auto` gave insets to points that are only some way off.
    pub has_outlying_points: bool,
}

impl Projected {
    /// Where a base reaches further than the features, as much more of it is shown as gives a map
    /// the `aspect`.
    pub fn framed(self, figure: &Figure, aspect: Option<f64>) -> Result<Vec<Map>> {
        let Self {
            mut maps,
            mut groups,
            ..
        } = self;
        if let Some(aspect) = aspect.filter(|_| figure.bbox.is_none()) {
            for map in maps.iter_mut() {
                map.widen(aspect);
            }
        }

        // Each area to enlarge joins the far parts of its group.
        for inset in &figure.inset {
            let Inset::Enlarged { area, picture } = *inset else {
                continue;
            };
            let area = area
                .checked()
                .map_err(|fault| Error::setting(fault, "correct --inset"))?;
            if let Some(number) = picture.filter(|&number| number > maps.len()) {
                let pictures = counted(maps.len(), "picture");
                let cause = format!("--inset asks for picture {number} of {pictures}");
                return Err(Error::setting(cause, "count the pictures from 1"));
            }
            for (range, small) in &mut groups {
                if picture.is_none_or(|number| range.contains(&(number - 1))) {
                    let group = &mut maps[range.clone()];
                    small.push(Small::enlarging(group, window(&group[0], area.0)?));
                }
            }
        }

        let is_plate = maps.len() > 1 && maps.iter().all(|map| map.picture.is_some());
        for (range, _) in &groups {
            let metres = metres_at_the_middle(&maps[range.start]);
            for map in maps[range.clone()].iter_mut() {
                map.metres = map.calibration().or(metres);
            }
        }
        if is_plate {
            let each = groups.into_iter().map(|(_, small)| small).collect();
            insets::add_in_strips(&mut maps, each, figure.size);
        } else {
            let page = figure.size.filter(|_| maps.len() == 1);
            for (range, small) in groups {
                insets::add(&mut maps[range], small, page);
            }
        }

        // A grid that was asked for has a frame, and takes the place of the usual one.
        for map in maps
            .iter_mut()
            .filter(|map| figure.graticule && map.definition().is_some())
        {
            map.cut |= !map.whole;
            map.graticule.clear();
        }

        let has_subject = |map: &Map| map.items.iter().any(|item| item.role == Role::Subject);
        if maps
            .iter()
            .any(|map| map.picture.is_none() && !has_subject(map))
        {
            return Err(Error::setting(
                "nothing to draw: no feature lies in the area shown",
                "check --bbox, which is W,S,E,N, and --projection",
            ));
        }
        Ok(maps)
    }
}

/// Where an area that is given in the input's coordinates lies on a map.
fn window(map: &Map, area: [f64; 4]) -> Result<Rect> {
    let [west, south, east, north] = area;
    let window = match &map.projection {
        Some(definition) => {
            let projection = globe::Projection::new(definition)?;
            let points = Region::of_bbox(area)?.0.side_middles().into();
            let middles = Shape {
                points,
                ..Shape::default()
            };
            projection
                .shape(&globe::within(&middles, projection.window))
                .bounds()
        }
        None => Rect::around([[west, south], [east, north]].map(|corner| map.in_plane(corner))),
    };
    let is_small =
        (0..2).all(|k| window.size()[k] > 0.0 && window.size()[k] < map.extent.size()[k]);
    if !is_small || !map.extent.contains(window.centre()) {
        let cause = format!("the inset {area:?} is not a part of the map");
        return Err(Error::setting(cause, "give W,S,E,N of an area within it"));
    }
    Ok(window)
}

pub(super) fn metres_at_the_middle(map: &Map) -> Option<f64> {
    use geo::Distance;
    let definition = match (&map.projection, &map.system) {
        (Some(definition), _) | (None, Crs::Named(definition)) => definition,
        _ => return None,
    };
    let plane = globe::drawn_in(definition).ok()?;
    let degrees = crs::wgs84().ok()?;
    let [x, y] = map.extent.centre();
    let step = map.extent.size()[0] / 100.0;
    let end = |x: f64| plane.convert(&degrees, [x, -y]).map(geo::Point::from);
    let metres = geo::Geodesic.distance(end(x - step)?, end(x + step)?);
    // Its last digits depend on the platform.
    Some((metres * 1e4).round() / 1e4 / (2.0 * step))
}
