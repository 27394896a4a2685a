//! The places of a name in an area, over its edge, and just beside it.

use super::candidate::{Candidate, Surroundings, letters};
use super::feature::Feature;
use super::point;
use super::typeset::Setting;
use crate::geometry::{Point, Rect, TurnedRect, direction, encloses, polygon_area};
use crate::layout::cost;
use crate::layout::occupancy::{Occupancy, TINY_AREA};
use crate::layout::sheet::Form;
use crate::sites::{self, Cover, Interior, Raster};

/// A name with this share on its area is inside, and one with no more than that is clear of it.
const INSIDE: f64 = 0.985;
const CLEAR: f64 = 0.02;
const MOSTLY_OFF: f64 = 0.25;
/// A name may lie on other areas by this share of what it has on its own.
const MOST_ON_OTHERS: f64 = 0.42;
/// What lies within this many pixels of a name tells the reader whose it is.
const VICINITY: f64 = 4.5;
/// A name that is mostly off its area may have this many times as much of others within these
/// distances, and this share of its surroundings in any case.
const MOST_RIVALS: f64 = 1.3;
const WIDER_VICINITIES: [f64; 3] = [3.0, 6.5, 10.0];
const FEW_RIVALS: f64 = 0.002;
/// A name that costs more than this inside is also tried turned, over the edge and beside the area.
const GOOD_ENOUGH: f64 = 5.0;
/// A turned name must have this share on its area, which may hold no more than that of it crosswise.
const TURNED_SHARES: [f64; 2] = [0.8, 0.6];
/// The most positions that are tried for one setting, and kept.
const MOST_TRIED: f64 = 200.0;
const MOST_KEPT: usize = 26;

/// What shows of one polygon.
pub(super) struct Area<'a> {
    pub interior: Interior<'a>,
    /// In square pixels.
    pub size: f64,
    bounds: Rect,
    /// Where its name should be centred.
    centre: Point,
    site: Option<Point>,
    raster: &'a Raster,
    /// Its item, and those that hide all of it, which then stand for it.
    own: Vec<usize>,
}

impl<'a> Area<'a> {
    /// The `count` polygons of an item of which most shows.
    pub fn largest(item: usize, count: usize, occupancy: &'a Occupancy<'a>) -> Vec<Self> {
        let (polygons, mut found) = (&occupancy.map.items[item].shape.areas, Vec::<Self>::new());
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
                a.own
                    .len()
                    .min(2)
                    .cmp(&b.own.len().min(2))
                    .then(b.size.total_cmp(&a.size))
            });
        }
        found.truncate(count);
        found
    }

    fn new(item: usize, piece: usize, occupancy: &'a Occupancy<'a>) -> Self {
        let (items, raster) = (&occupancy.map.items, occupancy.areas());
        let (polygon, interior) = (
            &items[item].shape.areas[piece],
            Interior::of(items, item, piece, raster),
        );
        let (bounds, mut size, mut own) = (
            Rect::around(polygon[0].iter().copied()),
            polygon_area(polygon),
            vec![item],
        );
        if interior.has_covers() {
            size = size.min(
                raster.cover(&bounds.into(), |other| other == item).own
                    * bounds.size()[0]
                    * bounds.size()[1],
            );
        } else {
            own.extend(raster.covers(item, piece).map(|(other, _)| other));
            own.sort_unstable();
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
            own,
        }
    }

    /// Its deepest point, or the site that was set by hand.
    pub fn pole(&self) -> Point {
        self.site.unwrap_or(self.interior.samples[0].0)
    }

    pub fn cover(&self, rect: &TurnedRect) -> Cover {
        self.raster
            .cover(rect, |item| self.own.binary_search(&item).is_ok())
    }

    /// Whether a name beside this area has so much of others around it that it reads as theirs.
    fn is_outdone_at(&self, ink: &TurnedRect) -> bool {
        let covers = WIDER_VICINITIES.map(|reach| self.cover(&ink.grown([reach; 2])));
        let on_it: f64 = covers.iter().map(|cover| cover.own).sum();
        let on_others: f64 = covers.iter().map(|cover| cover.others).sum();
        on_others > (MOST_RIVALS * on_it).max(FEW_RIVALS * covers.len() as f64)
    }

    /// The cost of a name in `rect`, and its share on this area, unless a reader might not take it for this area's.
    fn cost(&self, rect: &TurnedRect, must_be_inside: bool) -> Option<(f64, f64)> {
        let ink = letters(rect);
        let Cover {
            own,
            others,
            borders,
            ..
        } = self.cover(&ink);
        if (must_be_inside && own < INSIDE) || others > (MOST_ON_OTHERS * own).max(CLEAR) {
            return None;
        }
        // An islet can lie between the rows that are sampled.
        if own < MOSTLY_OFF && self.size < TINY_AREA && ink.distance_to(self.pole()) < 1.0 {
            return None;
        }
        let around = self.cover(&ink.grown([VICINITY; 2]));
        let ([u, v], side) = (rect.offset(self.centre), self.size.sqrt());
        let [u, v] = [
            u / (0.7 * side + rect.half[0]),
            v / (0.7 * side + rect.half[1]),
        ];
        let off_centre = cost::OFF_CENTRE * (u * u + v * v).sqrt();
        if own >= INSIDE {
            return Some((off_centre + cost::CRAMPED * (1.0 - around.own), own));
        }
        // Over the edge or beside it, its own area must be the nearest thing to it.
        let doubt = around.others / (around.own + around.others);
        if around.own < CLEAR / 2.0 || (own < 0.3 && (doubt > 0.5 || self.is_outdone_at(&ink))) {
            return None;
        }
        let hidden = own * 4.0 * ink.half[0] * ink.half[1] / self.size.max(1.0);
        let position = match own {
            ..CLEAR => {
                cost::BESIDE
                    + cost::TOUCHING * (self.cover(&ink.grown([1.5; 2])).own / CLEAR).min(1.0)
            }
            // A name that is mostly off its area only blurs its outline.
            ..MOSTLY_OFF => {
                cost::BESIDE + 2.0 * cost::TOUCHING + cost::HIDING * hidden.min(1.0) / 2.0
            }
            _ => {
                cost::OVERHANG[0]
                    + cost::OVERHANG[1] * (1.0 - own)
                    + cost::HIDING * (hidden.min(1.0) - own.min(0.6)).max(0.0)
            }
        };
        let mistaken = cost::ON_OTHERS[0] * others + cost::AMBIGUOUS[0] * doubt * (1.0 - own);
        Some((
            off_centre + position + mistaken + cost::ON_BORDER * borders.min(4.0),
            own,
        ))
    }
}

pub(super) fn candidates(
    feature: &Feature,
    area: &Area,
    surroundings: &Surroundings,
) -> Vec<Candidate> {
    let lister = Lister {
        feature,
        area,
        surroundings,
    };
    if area.site.is_some_and(|site| !area.interior.contains(site)) {
        return Vec::new();
    }
    let settings = || 0..feature.settings.len();
    let mut found: Vec<Candidate> = settings()
        .flat_map(|setting| lister.kept(lister.inside(setting)))
        .collect();
    // With many good places, one is sure to stay free.
    let best = found
        .iter()
        .map(|found| found.cost - feature.settings[0].cost)
        .fold(f64::INFINITY, f64::min);
    if best < GOOD_ENOUGH && found.len() > MOST_KEPT {
        return found;
    }
    for setting in settings().filter(|&setting| !feature.settings[setting].is_enlarged) {
        found.extend(lister.kept(lister.over_the_edge(setting)));
        let Setting { block, form, .. } = &feature.settings[setting];
        if best >= GOOD_ENOUGH && block.lines.len() == 1 && *form == Form::Name {
            found.extend(
                lister
                    .kept(lister.turned(setting))
                    .into_iter()
                    .take(MOST_KEPT / 3),
            );
        }
    }
    if area.size < TINY_AREA {
        found.extend(lister.around_a_dot());
    }
    found
}

struct Lister<'a> {
    feature: &'a Feature<'a>,
    area: &'a Area<'a>,
    surroundings: &'a Surroundings<'a>,
}

impl Lister<'_> {
    fn candidate(
        &self,
        setting: usize,
        rect: TurnedRect,
        must_be_inside: bool,
    ) -> Option<Candidate> {
        let (area, own_setting) = (self.area, &self.feature.settings[setting]);
        let (cost, share) = area.cost(&rect, must_be_inside)?;
        let em = own_setting.block.look.size.0;
        if own_setting.is_enlarged && area.cover(&rect.grown([0.5 * em, 0.15 * em])).own < INSIDE {
            return None;
        }
        let mut candidate = Candidate::new(setting, rect, rect.centre, cost + own_setting.cost);
        if share < INSIDE {
            candidate.site = area.pole();
            // No other name may hide what this one points to.
            candidate.dot = (share < 0.5).then_some(2.0);
        }
        Some(candidate)
    }

    fn upright(&self, setting: usize, centre: Point, must_be_inside: bool) -> Option<Candidate> {
        self.candidate(
            setting,
            TurnedRect::upright(centre, self.feature.settings[setting].block.size),
            must_be_inside,
        )
    }

    fn inside(&self, setting: usize) -> Vec<Candidate> {
        let (area, [width, height]) = (self.area, self.feature.settings[setting].block.size);
        if width > area.bounds.size()[0] || area.size < 0.8 * width * height {
            return Vec::new();
        }
        let deep = area
            .interior
            .samples
            .iter()
            .take_while(|&&(_, depth)| depth >= 0.4 * height);
        let step = deep.clone().count().div_ceil(60).max(1);
        let centres = deep.step_by(step).map(|&(at, _)| at).chain([area.centre]);
        centres
            .filter_map(|centre| self.upright(setting, centre, true))
            .collect()
    }

    /// On a grid over the area and around it.
    fn over_the_edge(&self, setting: usize) -> Vec<Candidate> {
        let (bounds, size) = (self.area.bounds, self.feature.settings[setting].block.size);
        let span = [0, 1].map(|k| bounds.size()[k] + size[k] + 4.0);
        let coarser = (span[0] * span[1] / (4.0 * 2.5) / MOST_TRIED)
            .sqrt()
            .max(1.0);
        let counts = [span[0] / 4.0, span[1] / 2.5]
            .map(|count| (count / coarser / 2.0).clamp(1.0, 100.0).round() as i32);
        let mut found = Vec::new();
        for (i, j) in
            (-counts[0]..=counts[0]).flat_map(|i| (-counts[1]..=counts[1]).map(move |j| (i, j)))
        {
            let centre = [0, 1].map(|k| {
                bounds.centre()[k] + span[k] / 2.0 * f64::from([i, j][k]) / f64::from(counts[k])
            });
            found.extend(self.upright(setting, centre, false));
        }
        found
    }

    /// Along the area, where that is narrow.
    fn turned(&self, setting: usize) -> Vec<Candidate> {
        let (area, size) = (self.area, self.feature.settings[setting].block.size);
        let mut found = Vec::new();
        if area.size < 0.8 * size[0] * size[1] {
            return found;
        }
        let deep = area
            .interior
            .samples
            .iter()
            .take_while(|&&(_, depth)| depth >= 0.3 * size[1]);
        for centre in deep.take(10).map(|&(at, _)| at).chain([area.centre]) {
            for degrees in (-90..=80)
                .step_by(10)
                .filter(|degrees: &i32| degrees.abs() >= 20)
            {
                let rect = TurnedRect::new(centre, size, direction(degrees.into()));
                if self.suits_turning(&rect) {
                    found.extend(self.candidate(setting, rect, false));
                }
            }
        }
        found
    }

    fn suits_turning(&self, rect: &TurnedRect) -> bool {
        let crosswise = TurnedRect {
            axis: [-rect.axis[1], rect.axis[0]],
            ..*rect
        };
        self.area.cover(&letters(rect)).own >= TURNED_SHARES[0]
            && self.area.cover(&crosswise).own <= TURNED_SHARES[1]
    }

    /// An area too small for the raster is named as a point is.
    fn around_a_dot(&self) -> Vec<Candidate> {
        let area = self.area;
        let radius = (area.bounds.size()[0].max(area.bounds.size()[1]) / 2.0).clamp(1.5, 5.0);
        let mut found = Vec::new();
        for mut candidate in point::around(self.feature, area.pole(), radius) {
            let ink = letters(&candidate.rect);
            let (under, around) = (area.cover(&ink), area.cover(&ink.grown([VICINITY; 2])));
            if under.others <= CLEAR && around.others <= 4.0 * CLEAR && !area.is_outdone_at(&ink) {
                candidate.cost += cost::BESIDE
                    + 0.5 * cost::OFF_CENTRE
                    + 5.0 * cost::AMBIGUOUS[0] * around.others;
                candidate.cost += 2.0 * cost::TOUCHING * (4.0 * under.own / CLEAR).min(1.0);
                found.extend(self.surroundings.judged(
                    Candidate {
                        dot: Some(2.0),
                        ..candidate
                    },
                    self.feature.item,
                ));
            }
        }
        found
    }

    /// The cheapest, moved to where they are cheaper still, and a spread of others for when those places are taken.
    fn kept(&self, mut found: Vec<Candidate>) -> Vec<Candidate> {
        found.sort_by(|a, b| a.cost.total_cmp(&b.cost));
        let (mut kept, mut seen) = (Vec::new(), Vec::<TurnedRect>::new());
        for candidate in found {
            let apart = if kept.len() < MOST_KEPT / 2 { 2.4 } else { 4.9 };
            let is_near = |other: &TurnedRect| {
                (0..2).all(|k| (other.centre[k] - candidate.rect.centre[k]).abs() < apart)
            };
            if kept.len() >= MOST_KEPT || seen.iter().any(is_near) {
                continue;
            }
            seen.push(candidate.rect);
            let refined = (seen.len() <= 2)
                .then(|| self.refined(&candidate))
                .flatten();
            for mut candidate in refined.into_iter().chain([candidate]) {
                if !candidate.rect.is_upright() {
                    candidate.cost +=
                        cost::TURNED[0] + cost::TURNED[1] * candidate.rect.axis[1].abs();
                }
                kept.extend(self.surroundings.judged(candidate, self.feature.item));
            }
        }
        kept
    }

    /// A cheaper place close by, found in ever shorter steps.
    fn refined(&self, start: &Candidate) -> Option<Candidate> {
        let mut best = None::<Candidate>;
        let longest = (self.area.size.sqrt() / 12.0).max(3.0);
        for step in [longest, longest / 2.0, 2.0, 1.0] {
            for offset in [[step, 0.0], [-step, 0.0], [0.0, step], [0.0, -step]] {
                let last = best.as_ref().unwrap_or(start);
                let rect = TurnedRect {
                    centre: last.rect.at(offset),
                    ..last.rect
                };
                let moved = self.candidate(
                    start.setting,
                    rect,
                    self.feature.settings[start.setting].is_enlarged,
                );
                best = moved.filter(|moved| moved.cost < last.cost).or(best);
            }
        }
        best
    }
}
