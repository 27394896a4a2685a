//! One place for one name, and the surroundings that judge it.

use crate::geometry::{Point, Rect, TurnedRect, pieces};
use crate::layout::cost;
use crate::layout::occupancy::{KeepClear, Occupancy, Tie};
use crate::layout::sheet::Align;
use crate::layout::spine::Curve;
use crate::solve::LeaderKind;
use crate::solve::candidates::{Gaps, Part};
use crate::solve::route::Path;
use crate::style::Style;

/// With this share of a name on the other ground, a letter or two are hard to read.
const WORST_MIX: f64 = 0.15;

#[derive(Clone)]
pub(super) struct Candidate {
    /// An index into its feature's settings.
    pub setting: usize,
    pub rect: TurnedRect,
    pub align: Align,
    /// The point that it names.
    pub site: Point,
    /// The radius around the site that others keep off, unless the name itself stands there.
    pub dot: Option<f64>,
    pub tie: Tie,
    pub curve: Option<Box<Curve>>,
    pub leader: Option<Box<Path>>,
    pub cost: f64,
    /// The space that it keeps above and below.
    pub padding: f32,
}

impl Candidate {
    /// A name that lies on its feature.
    pub fn new(setting: usize, rect: TurnedRect, site: Point, cost: f64) -> Self {
        Self {
            setting,
            rect,
            align: Align::Middle,
            site,
            dot: None,
            tie: Tie::Within,
            curve: None,
            leader: None,
            cost,
            padding: 0.0,
        }
    }

    pub fn boxes(&self) -> &[TurnedRect] {
        self.curve
            .as_ref()
            .map_or(std::slice::from_ref(&self.rect), |curve| &curve.boxes)
    }

    pub fn parts(&self) -> impl Iterator<Item = Part> {
        // A layout gives a curved name as its straight box, so that is kept free too.
        let boxes = self
            .curve
            .iter()
            .flat_map(|curve| curve.boxes)
            .chain([self.rect.grown([0.0, self.padding.into()])])
            .map(Part::Box);
        let leader = self.leader.iter().flat_map(|path| {
            pieces(path).map(|ends| Part::Leader {
                ends,
                start: path[0],
            })
        });
        boxes.chain(leader).chain(self.dot.map(|radius| Part::Dot {
            at: self.site,
            radius,
        }))
    }
}

/// A box less the space above and below its letters.
pub(super) fn letters(rect: &TurnedRect) -> TurnedRect {
    rect.grown([0.5, -1.0])
}

pub(super) struct Surroundings<'a> {
    pub style: &'a Style,
    /// The kind of leader, if one was asked for.
    pub leader: Option<LeaderKind>,
    pub occupancy: &'a Occupancy<'a>,
    /// Where names may stand.
    pub bounds: Rect,
    pub keep_clear: KeepClear,
    pub gaps: Gaps,
    /// For each item, whether names turn light on it.
    pub dark_fills: Option<Vec<bool>>,
    /// For each item, the square pixels of its areas if it is a subject, and else infinity.
    pub sizes: Vec<f64>,
}

impl Surroundings<'_> {
    /// Adds the cost of the markers and lines at a name of `item`, unless it may not stand there at all.
    pub fn judged(&self, mut candidate: Candidate, item: usize) -> Option<Candidate> {
        let mut dearest = 0.0_f64;
        for rect in candidate.boxes() {
            if !self.bounds.encloses(rect.bounds()) {
                return None;
            }
            dearest =
                dearest.max(
                    self.occupancy
                        .name_cost(rect, item, candidate.tie, self.keep_clear),
                );
        }
        candidate.cost += dearest + self.contrast_cost(&candidate.rect);
        candidate.cost.is_finite().then_some(candidate)
    }

    fn contrast_cost(&self, rect: &TurnedRect) -> f64 {
        let Some(dark) = &self.dark_fills else {
            return 0.0;
        };
        let share = self
            .occupancy
            .areas()
            .cover(&letters(rect), |item| dark[item])
            .on_feature;
        cost::ON_DARK_AND_LIGHT * (share.min(1.0 - share) / WORST_MIX).clamp(0.0, 1.0)
    }

    /// What the name of a point or a line pays for the outlines through it.
    pub fn border_cost(&self, rect: &TurnedRect) -> f64 {
        cost::ON_BORDER
            * self
                .occupancy
                .areas()
                .cover(&letters(rect), |_| false)
                .borders
                .min(4.0)
    }
}
