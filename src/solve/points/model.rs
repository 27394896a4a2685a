//! The positions of each model. An offset is a box's top left corner, in box sizes from its site.

use super::choices::{Choice, Choices};
use super::footprint::{Footprint, turned};
use super::{Labels, Model, Site};
use crate::geometry::{Point, Rect, TOUCH, Vec2, distance, lerp};

pub(super) const CORNERS: [Point; 4] = [[0.0, -1.0], [-1.0, -1.0], [0.0, 0.0], [-1.0, 0.0]];
const MIDPOINTS: [Point; 4] = [[0.0, -0.5], [-1.0, -0.5], [-0.5, -1.0], [-0.5, 0.0]];
const ON_SEGMENT: [Point; 3] = [[0.0, -1.0], [0.0, -0.5], [0.0, 0.0]];
/// Above, below, to the right and to the left.
const SLIDES: [[Point; 2]; 4] = [
    [[-1.0, -1.0], [0.0, -1.0]],
    [[-1.0, 0.0], [0.0, 0.0]],
    [[0.0, -1.0], [0.0, 0.0]],
    [[-1.0, -1.0], [-1.0, 0.0]],
];
/// The search tries a slide in this many steps, across and then down: up to this many sites, and for more.
const STEPS: [[usize; 2]; 2] = [[6, 4], [2, 1]];
const MOST_FOR_FINE_STEPS: usize = 20_000;
const HALF_ROOT_3: f64 = 0.866_025_403_784_438_6;
/// The directions that the search tries for a turned label, 30 degrees apart.
const TURNS: [Point; 5] = [
    [HALF_ROOT_3, -0.5],
    [HALF_ROOT_3, 0.5],
    [0.5, -HALF_ROOT_3],
    [0.5, HALF_ROOT_3],
    [0.0, -1.0],
];

pub(super) fn placed(site: &Site, offset: Point) -> Rect {
    Rect::new((Vec2(site.at) + Vec2(offset) * site.size).xy(), site.size)
}

impl Model {
    /// Whether the search tries every position that there is.
    pub(super) fn is_discrete(self) -> bool {
        !matches!(
            self,
            Self::Slider1 | Self::Slider2 | Self::Slider4 | Self::Rotated
        )
    }

    /// The ranges of offsets of an upright label. A fixed position is a range of one.
    pub(super) fn ranges(self) -> Vec<[Point; 2]> {
        let fixed = |offsets: &[Point]| offsets.iter().map(|&offset| [offset; 2]).collect();
        match self {
            Self::Fixed1 => fixed(&CORNERS[..1]),
            Self::Fixed2 => fixed(&CORNERS[..2]),
            Self::Fixed4 => fixed(&CORNERS),
            Self::Fixed8 => fixed(&[CORNERS, MIDPOINTS].concat()),
            Self::Segment3 => fixed(&ON_SEGMENT),
            Self::Slider1 => SLIDES[..1].into(),
            Self::Slider2 => SLIDES[..2].into(),
            Self::Slider4 | Self::Rotated => SLIDES.into(),
        }
    }

    /// Where an upright label's top left corner may be, within the frame: points, or stretches along one axis.
    pub(super) fn rails(self, site: &Site, frame: Rect) -> impl Iterator<Item = Rect> {
        self.ranges().into_iter().filter_map(move |range| {
            let [from, to] = range.map(|offset| placed(site, offset).min);
            let low = Vec2(from).max(Vec2(to).min(frame.min)).xy();
            let high = Vec2(to)
                .min(Vec2(low).max(Vec2(frame.max) - site.size))
                .xy();
            frame
                .grown(TOUCH)
                .encloses(Rect::new(low, site.size))
                .then_some(Rect {
                    min: low,
                    max: high,
                })
        })
    }

    /// In a fixed model, the index of the position at which a box stands.
    pub(super) fn position_of(self, site: &Site, bounds: Rect) -> usize {
        let off = |range: &[Point; 2]| distance(placed(site, range[0]).min, bounds.min);
        self.ranges()
            .iter()
            .enumerate()
            .min_by(|a, b| off(a.1).total_cmp(&off(b.1)))
            .map_or(0, |(index, _)| index)
    }

    /// A sample of each site's positions, and the upright one that it has in `known`.
    pub(super) fn choices(self, sites: &[Site], frame: Rect, known: &Labels) -> Choices {
        let coarse = usize::from(sites.len() > MOST_FOR_FINE_STEPS);
        let mut list: Vec<Choice> = Vec::new();
        for (index, site) in sites.iter().enumerate() {
            let mut corners: Vec<Point> = known
                .get(index)
                .into_iter()
                .flatten()
                .map(|label| label.bounds.min)
                .collect();
            for rail in self.rails(site, frame) {
                let steps = (0..2)
                    .find(|&k| rail.size()[k] > 0.0)
                    .map_or(0, |k| STEPS[coarse][k]);
                for corner in (0..=steps)
                    .rev()
                    .map(|step| lerp(rail.min, rail.max, step as f64 / steps.max(1) as f64))
                {
                    corners.extend(Some(corner).filter(|corner| !corners.contains(corner)));
                }
            }
            let upright = corners
                .into_iter()
                .map(|corner| Rect::new(corner, site.size).into());
            let turns = TURNS
                .into_iter()
                .filter(|_| self == Self::Rotated)
                .take([TURNS.len(), 1][coarse]);
            let slanted = turns.flat_map(|turn| {
                let offsets = CORNERS.into_iter().chain(MIDPOINTS);
                offsets.map(move |offset| {
                    Footprint::of_quads(vec![turned(placed(site, offset), site.at, turn)])
                })
            });
            let footprints = upright
                .chain(slanted.filter(|footprint| frame.grown(TOUCH).encloses(footprint.bounds)));
            list.extend(footprints.map(|footprint| Choice {
                site: index,
                worth: site.weight,
                footprint,
            }));
        }
        Choices::new(sites.len(), list)
    }
}
