//! From a position on a map back to the coordinates of a file.

use std::ops::RangeInclusive;

use super::{Map, crs, globe};
use crate::geometry::Point;
use crate::input::Crs;
use crate::scene::Stratum;

/// How the positions of one file were stated.
#[derive(Clone)]
pub(super) struct Origin {
    ids: RangeInclusive<usize>,
    crs: Crs,
    units: [Point; 2],
}

impl Origin {
    pub fn of(stratum: &Stratum) -> Option<Self> {
        let ids = stratum.items.iter().map(|item| item.id);
        let units = stratum.units.unwrap_or([[1.0; 2], [0.0; 2]]);
        Some(Self {
            ids: ids.clone().min()?..=ids.max()?,
            crs: stratum.crs.clone(),
            units,
        })
    }
}

impl Map {
    /// A position in shares of the extent, in the coordinates of the file that has a label's feature.
    #[cfg_attr(not(feature = "preview"), expect(dead_code))]
    pub fn to_input(&self, shares: Point, label: usize) -> Option<Point> {
        let item = self.items.iter().find(|item| item.label == Some(label))?;
        let origin = self
            .origins
            .iter()
            .find(|origin| origin.ids.contains(&item.id))?;
        let at = [0, 1].map(|k| self.extent.min[k] + shares[k] * self.extent.size()[k]);
        let (at, projection) = match self.insets.iter().find(|inset| inset.frame.contains(at)) {
            Some(inset) => {
                let (frame, extent) = (inset.frame, inset.extent);
                (
                    [0, 1].map(|k| {
                        extent.min[k] + (at[k] - frame.min[k]) * extent.size()[k] / frame.size()[k]
                    }),
                    &inset.projection,
                )
            }
            None => (at, &self.projection),
        };
        let Some(definition) = projection else {
            let height = self
                .picture
                .as_ref()
                .map_or(0.0, |(picture, _)| picture.size[1]);
            let (at, [factor, offset]) = (
                if self.system == Crs::Pixel {
                    at
                } else {
                    [at[0], height - at[1]]
                },
                origin.units,
            );
            return Some([0, 1].map(|k| (at[k] - offset[k]) / factor[k]));
        };
        let own = if let Crs::Named(name) = &origin.crs {
            crs::parse(name).ok()
        } else {
            None
        };
        globe::drawn_in(definition)
            .ok()?
            .convert(&own.or(crs::wgs84().ok())?, [at[0], -at[1]])
    }
}
