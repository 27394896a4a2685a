//! One polygon of a feature, and what a name costs on it or beside it.

use super::candidate::letters;
use crate::geometry::{Point, Rect, TurnedRect, encloses, polygon_area};
use crate::layout::cost;
use crate::layout::occupancy::{Occupancy, TINY_AREA};
use crate::sites::{self, Cover, Interior, Raster};

/// A name with this share on its area is inside, and one with no more than that is clear of it.
pub(super) const INSIDE: f64 = 0.985;
pub(super) const CLEAR: f64 = 0.02;
const MOSTLY_OFF: f64 = 0.25;
/// A name may lie on other areas by this share of what it has on its own.
const MOST_ON_OTHERS: f64 = 0.42;
/// What lies within this many pixels of a name tells the reader whose it is.
pub(super) const VICINITY: f64 = 4.5;
/// A name that is mostly off its area may have this many times as much of others within these
/// distances, and this share of its surroundings in any case.
const MOST_RIVALS: f64 = 1.3;
const WIDER_VICINITIES: [f64; 3] = [3.0, 6.5, 10.0];
const FEW_RIVALS: f64 = 0.002;

/// What shows of one polygon.
pub(super) struct Area<'a> {
    pub interior: Interior<'a>,
    /// In square pixels.
    pub size: f64,
    pub bounds: Rect,
    /// Where its name should be centred.
    pub centre: Point,
    pub site: Option<Point>,
    raster: &'a Raster,
    /// Its item, and those that hide all of it, which then stand for it.
    members: Vec<usize>,
}

impl<'a> Area<'a> {
    /// The `count` polygons of an item of which most shows.
    pub fn largest(item: usize, count: usize, occupancy: &'a Occupancy<'a>) -> Vec<Self> {
        let polygons = &occupancy.map.items[item].shape.areas;
        let mut found = Vec::<Self>::new();
        let site = occupancy.map.items[item].shape.site;
        if let Some(piece) =
            site.and_then(|site| polygons.iter().position(|polygon| encloses(polygon, site)))
        {
            return vec![Self::new(item, piece, occupancy)];
        }
        for piece in sites::largest_first(polygons).into_iter().take(count + 3) {
            if found
                .get(count - 1)
                .is_some_and(|last| last.size >= polygon_area(&polygons[piece]))
            {
                break;
            }
            found.push(Self::new(item, piece, occupancy));
            found.sort_by(|a, b| {
                a.members
                    .len()
                    .min(2)
                    .cmp(&b.members.len().min(2))
                    .then(b.size.total_cmp(&a.size))
            });
        }
        found.truncate(count);
        found
    }

    fn new(item: usize, piece: usize, occupancy: &'a Occupancy<'a>) -> Self {
        let items = &occupancy.map.items;
        let raster = occupancy.areas();
        let polygon = &items[item].shape.areas[piece];
        let interior = Interior::of(items, item, piece, raster);
        let bounds = Rect::around(polygon[0].iter().copied());
        let mut size = polygon_area(polygon);
        let mut members = vec![item];
        if interior.has_covers() {
            size = size.min(
                raster
                    .cover(&bounds.into(), |other| other == item)
                    .on_feature
                    * bounds.size()[0]
                    * bounds.size()[1],
            );
        } else {
            members.extend(raster.covers(item, piece).map(|(other, _)| other));
            members.sort_unstable();
        }
        let centre = Some(interior.centre())
            .filter(|&centre| interior.contains(centre))
            .unwrap_or(interior.samples[0].0);
        let site = items[item].shape.site;
        Self {
            interior,
            size: size.max(0.0),
            bounds,
            centre: site.unwrap_or(centre),
            site,
            raster,
            members,
        }
    }

    /// Its deepest point, or the site that was set by hand.
    pub fn pole(&self) -> Point {
        self.site.unwrap_or(self.interior.samples[0].0)
    }

    pub fn shows_at(&self, at: Point) -> bool {
        self.raster
            .item_at(at)
            .is_some_and(|item| self.members.contains(&item))
    }

    pub fn cover(&self, rect: &TurnedRect) -> Cover {
        self.raster
            .cover(rect, |item| self.members.binary_search(&item).is_ok())
    }

    /// Whether a name beside this area has so much of others around it that it reads as theirs.
    pub fn is_outdone_at(&self, ink: &TurnedRect) -> bool {
        let covers = WIDER_VICINITIES.map(|reach| self.cover(&ink.grown([reach; 2])));
        let on_it: f64 = covers.iter().map(|cover| cover.on_feature).sum();
        let on_others: f64 = covers.iter().map(|cover| cover.others).sum();
        on_others > (MOST_RIVALS * on_it).max(FEW_RIVALS * covers.len() as f64)
    }

    /// The cost of a name in `rect`, and its share on this area, unless a reader might not take it for this area's.
    pub fn cost(&self, rect: &TurnedRect, must_be_inside: bool) -> Option<(f64, f64)> {
        let ink = letters(rect);
        let Cover {
            on_feature,
            others,
            borders,
            ..
        } = self.cover(&ink);
        if (must_be_inside && on_feature < INSIDE)
            || others > (MOST_ON_OTHERS * on_feature).max(CLEAR)
        {
            return None;
        }
        // An islet can lie between the rows that are sampled.
        if on_feature < MOSTLY_OFF && self.size < TINY_AREA && ink.distance_to(self.pole()) < 1.0 {
            return None;
        }
        let around = self.cover(&ink.grown([VICINITY; 2]));
        let [u, v] = rect.offset(self.centre);
        let side = self.size.sqrt();
        let u = u / (0.7 * side + rect.half[0]);
        let v = v / (0.7 * side + rect.half[1]);
        let off_centre = cost::OFF_CENTRE * (u * u + v * v).sqrt();
        if on_feature >= INSIDE {
            return Some((
                off_centre + cost::CRAMPED * (1.0 - around.on_feature),
                on_feature,
            ));
        }
        // Over the edge or beside it, its own area must be the nearest thing to it.
        let doubt = around.others / (around.on_feature + around.others);
        if around.on_feature < CLEAR / 2.0
            || (on_feature < 0.3 && (doubt > 0.5 || self.is_outdone_at(&ink)))
        {
            return None;
        }
        let hidden = on_feature * 4.0 * ink.half[0] * ink.half[1] / self.size.max(1.0);
        let position = match on_feature {
            ..CLEAR => {
                cost::BESIDE
                    + cost::TOUCHING
                        * (self.cover(&ink.grown([1.5; 2])).on_feature / CLEAR).min(1.0)
            }
            // A name that is mostly off its area only blurs its outline.
            ..MOSTLY_OFF => {
                cost::BESIDE + 2.0 * cost::TOUCHING + cost::HIDING * hidden.min(1.0) / 2.0
            }
            _ => {
                cost::OVERHANG
                    + cost::OUTSIDE * (1.0 - on_feature)
                    + cost::HIDING * (hidden.min(1.0) - on_feature.min(0.6)).max(0.0)
            }
        };
        let mistaken = cost::ON_OTHERS * others + cost::AMBIGUOUS * doubt * (1.0 - on_feature);
        Some((
            off_centre + position + mistaken + cost::ON_BORDER * borders.min(4.0),
            on_feature,
        ))
    }
}
