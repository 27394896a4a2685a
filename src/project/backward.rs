//! From a position on a map back to the coordinates of a file.

use std::ops::RangeInclusive;

use super::{Map, crs, globe};
use crate::geometry::{Point, Rect, Vec2};
use crate::input::Crs;
use crate::scene::{Role, Stratum};

/// A factor and an offset that change nothing.
const UNSCALED: [Point; 2] = [[1.0; 2], [0.0; 2]];

/// How the positions of one file were stated.
#[derive(Clone)]
pub(super) struct Origin {
    ids: RangeInclusive<usize>,
    is_subject: bool,
    crs: Crs,
    units: [Point; 2],
}

impl Origin {
    pub fn of(stratum: &Stratum) -> Self {
        let ids = stratum.items.iter().map(|item| item.id);
        let units = stratum.units.unwrap_or(UNSCALED);
        Self {
            ids: ids.clone().min().unwrap_or(usize::MAX)..=ids.max().unwrap_or(usize::MAX),
            is_subject: stratum.role == Role::Subject,
            crs: stratum.crs.clone(),
            units,
        }
    }
}

impl Map {
    /// A position in shares of the extent, in the coordinates of the file that has a label's feature, or else of the input.
    #[cfg_attr(not(feature = "editor"), expect(dead_code))]
    pub fn to_input(&self, shares: Point, label: Option<usize>) -> Option<Point> {
        let item = self
            .items
            .iter()
            .find(|item| label.is_some() && item.label == label);
        let has_it =
            |origin: &&Origin| item.map_or(origin.is_subject, |item| origin.ids.contains(&item.id));
        let origin = self.origins.iter().find(has_it)?;
        let at = Rect::UNIT.mapped_to(self.extent, shares);
        match self.insets.iter().find(|inset| inset.frame.contains(at)) {
            Some(inset) => {
                let at = inset.frame.mapped_to(inset.extent, at);
                self.stated(at, inset.projection.as_ref(), origin.units, &origin.crs)
            }
            None => self.stated(at, self.projection.as_ref(), origin.units, &origin.crs),
        }
    }

    /// The area that `--inset` takes to enlarge a `window` of this map.
    pub fn area_of(&self, window: Rect) -> Option<[f64; 4]> {
        let stated =
            |at: Point| self.stated(at, self.projection.as_ref(), self.units(), &Crs::LonLat);
        let [left, right, top, bottom] = window.side_middles().map(stated);
        let levels = [top?[1], bottom?[1]];
        Some([
            left?[0],
            levels[0].min(levels[1]),
            right?[0],
            levels[0].max(levels[1]),
        ])
    }

    /// Where a position of the input lies on a map that has no projection.
    pub(super) fn in_plane(&self, at: Point) -> Point {
        let [factor, offset] = self.units();
        self.flipped((Vec2(at) * factor + offset).xy())
    }

    /// From the input's units to the picture's pixels: a factor, and then an offset.
    fn units(&self) -> [Point; 2] {
        let scaled = self
            .origins
            .iter()
            .map(|origin| origin.units)
            .find(|&units| units != UNSCALED);
        scaled.unwrap_or(UNSCALED)
    }

    /// Between a plane with y up and the map, in either direction.
    fn flipped(&self, [x, y]: Point) -> Point {
        let height = self
            .picture
            .as_ref()
            .map_or(0.0, |(picture, _)| picture.size[1]);
        if self.system == Crs::Pixel {
            [x, y]
        } else {
            [x, height - y]
        }
    }

    /// A position in the plane of a `projection`, as a file of these `units` and this system has it.
    fn stated(
        &self,
        at: Point,
        projection: Option<&String>,
        units: [Point; 2],
        system: &Crs,
    ) -> Option<Point> {
        let Some(definition) = projection else {
            let at = self.flipped(at);
            let [factor, offset] = units;
            return Some(((Vec2(at) - offset) / factor).xy());
        };
        let declared = match system {
            Crs::Named(name) => crs::parse(name).ok(),
            _ => None,
        };
        let target = declared.or(crs::wgs84().ok())?;
        globe::drawn_in(definition)
            .ok()?
            .convert(&target, [at[0], -at[1]])
    }
}
