//! The places of a name in an area, over its edge, and just beside it.

use super::area::{Area, CLEAR, INSIDE, VICINITY};
use super::candidate::{Candidate, Surroundings, letters};
use super::feature::Feature;
use super::point;
use super::typeset::Setting;
use crate::geometry::{Point, TurnedRect, Vec2, direction};
use crate::layout::cost;
use crate::layout::occupancy::TINY_AREA;
use crate::layout::sheet::Form;
use crate::layout::spine::Spine;

/// A name that costs more than this inside is also tried turned, over the edge and beside the area.
const GOOD_ENOUGH: f64 = 5.0;

/// A turned name must have this share on its area.
const LEAST_TURNED_SHARE: f64 = 0.8;
/// An area that holds more of the name crosswise is not narrow enough to turn it.
const MOST_CROSSWISE_SHARE: f64 = 0.6;

/// The most positions that are tried for one setting, and kept.
const MOST_TRIED: f64 = 200.0;

const MOST_KEPT: usize = 26;
/// With all that it may overhang on others, an area holds a name of no more than this many times its size.
const ROOM_IN_AN_AREA: f64 = 1.6;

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
    let mut found = Vec::new();
    for setting in settings() {
        found.extend(match &feature.settings[setting].spine {
            Some(spine) => lister.along(setting, spine),
            None => lister.kept(lister.inside(setting)),
        });
    }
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
        let area = self.area;
        let chosen_setting = &self.feature.settings[setting];
        let (cost, share) = area.cost(&rect, must_be_inside)?;
        let em = chosen_setting.block.look.size.0;
        if chosen_setting.is_enlarged
            && area.cover(&rect.grown([0.5 * em, 0.15 * em])).on_feature < INSIDE
        {
            return None;
        }
        let mut candidate = Candidate::new(setting, rect, rect.centre, cost + chosen_setting.cost);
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
        let area = self.area;
        let [width, height] = self.feature.settings[setting].block.size;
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

    /// On the spine of the area, and well within that.
    fn along(&self, setting: usize, spine: &Spine) -> Vec<Candidate> {
        let block = &self.feature.settings[setting].block;
        let mut found = Vec::new();
        for (rank, (rect, curve)) in spine.places(block).enumerate() {
            let cost =
                cost::ON_END * rect.axis[1].abs() / 2.0 + 0.02 * cost::OFF_CENTRE * rank as f64;
            let candidate = Candidate {
                curve,
                ..Candidate::new(setting, rect, rect.centre, cost)
            };
            if candidate
                .boxes()
                .iter()
                .all(|piece| self.area.cover(&letters(piece)).on_feature >= INSIDE)
            {
                found.extend(self.surroundings.judged(candidate, self.feature.item));
            }
        }
        found.truncate(MOST_KEPT / 3);
        found
    }

    /// On a grid over the area and around it.
    fn over_the_edge(&self, setting: usize) -> Vec<Candidate> {
        let bounds = self.area.bounds;
        let size = self.feature.settings[setting].block.size;
        if self.is_hemmed_in(size) {
            return Vec::new();
        }
        let span = (Vec2(bounds.size()) + size + 4.0).xy();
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

    /// Whether a name of this size would lie mostly on other areas, wherever it overhangs.
    fn is_hemmed_in(&self, size: [f64; 2]) -> bool {
        let ink = letters(&TurnedRect::upright(self.area.bounds.centre(), size));
        let lacking = ink.bounds().area() - ROOM_IN_AN_AREA * self.area.size;
        if lacking <= 0.0 {
            return false;
        }
        let reach = TurnedRect::from(self.area.bounds)
            .grown(size)
            .grown([2.0; 2]);
        let cover = self.area.cover(&reach);
        let free = (1.0 - cover.on_feature - cover.others) * reach.bounds().area();
        free < lacking / 2.0
    }

    /// Along the area, where that is narrow.
    fn turned(&self, setting: usize) -> Vec<Candidate> {
        let area = self.area;
        let size = self.feature.settings[setting].block.size;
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
        self.area.cover(&letters(rect)).on_feature >= LEAST_TURNED_SHARE
            && self.area.cover(&crosswise).on_feature <= MOST_CROSSWISE_SHARE
    }

    /// An area too small for the raster is named as a point is.
    fn around_a_dot(&self) -> Vec<Candidate> {
        let area = self.area;
        let radius = (area.bounds.size()[0].max(area.bounds.size()[1]) / 2.0).clamp(1.5, 5.0);
        let mut found = Vec::new();
        for mut candidate in point::around(self.feature, area.pole(), radius) {
            let ink = letters(&candidate.rect);
            let under = area.cover(&ink);
            let around = area.cover(&ink.grown([VICINITY; 2]));
            if under.others <= CLEAR && around.others <= 4.0 * CLEAR && !area.is_outdone_at(&ink) {
                candidate.cost +=
                    cost::BESIDE + 0.5 * cost::OFF_CENTRE + 5.0 * cost::AMBIGUOUS * around.others;
                candidate.cost += 2.0 * cost::TOUCHING * (4.0 * under.on_feature / CLEAR).min(1.0);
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
        let mut kept = Vec::new();
        let mut seen = Vec::<TurnedRect>::new();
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
                    candidate.cost += cost::TURNED + cost::ON_END * candidate.rect.axis[1].abs();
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
