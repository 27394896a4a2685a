//! A boundary labeling problem, as users state it.

use std::borrow::Cow;
use std::collections::BTreeSet;

use serde::{Deserialize, Serialize};

use crate::geometry::{Point, Vec2};
use crate::keyword::keywords;

keywords! {
    /// A side of the frame.
    pub enum Side {
        /// `x = 0`.
        Left = "left",
        /// `x = width`.
        Right = "right",
        /// `y = 0`.
        Top = "top",
        /// `y = height`.
        Bottom = "bottom",
    }
}

impl Side {
    pub(crate) const ALL: [Self; 4] = [Self::Left, Self::Right, Self::Top, Self::Bottom];

    /// The axis that runs along this side: 0 for x, 1 for y.
    pub(crate) fn axis(self) -> usize {
        usize::from(matches!(self, Self::Left | Self::Right))
    }

    /// A point as `[depth, along]`: its distance from this side, and its position along it.
    ///
    /// In these coordinates every side is the left one, so solvers are written once.
    pub(crate) fn view(self, frame: [f64; 2], [x, y]: Point) -> Point {
        match self {
            Self::Left => [x, y],
            Self::Right => [frame[0] - x, y],
            Self::Top => [y, x],
            Self::Bottom => [frame[1] - y, x],
        }
    }

    /// The inverse of [`Self::view`].
    pub(crate) fn unview(self, frame: [f64; 2], [depth, along]: Point) -> Point {
        match self {
            Self::Left => [depth, along],
            Self::Right => [frame[0] - depth, along],
            Self::Top => [along, depth],
            Self::Bottom => [along, frame[1] - depth],
        }
    }
}

keywords! {
    /// The shape of a leader, told from its site.
    #[derive(Default)]
    #[non_exhaustive]
    pub enum LeaderKind {
        /// Parallel to the side, then orthogonal to it.
        #[default]
        Po = "po",
        /// Orthogonal, parallel within a track outside the frame, then orthogonal.
        Opo = "opo",
        /// At 45 degrees, then orthogonal.
        Do = "do",
        /// Straight.
        S = "s",
        /// Parallel to the side, then at 45 degrees. Only for [`solve`](super::solve).
        Pd = "pd",
    }
}

keywords! {
    /// What makes one labeling better than another.
    #[derive(Default)]
    #[non_exhaustive]
    pub enum Objective {
        /// Every site labeled, at the least total length or cost.
        #[default]
        Length = "length",
        /// The most sites labeled.
        Count = "count",
        /// Every site labeled, with the fewest crossings and then the least length.
        Crossings = "crossings",
    }
}

keywords! {
    /// A method to use instead of the best one.
    #[non_exhaustive]
    pub enum Method {
        /// Benkert et al.'s sweep: one side, po.
        Sweep = "sweep",
        /// Bekos et al.'s sorting and swapping: one side, po.
        SortAndSwap = "sort-and-swap",
        /// The rotating ray: one side, s. Free of crossings, but not shortest.
        Ray = "ray",
        /// Sorted order with lane routing: one side, opo.
        Lanes = "lanes",
        /// Bekos et al.'s dynamic program: two opposite sides, po or opo, a slot for each site.
        Opposite = "opposite",
        /// The cheapest assignment, uncrossed.
        Assignment = "assignment",
        /// The strip dynamic program: one side, po or do, any cost, visibility and segments.
        Strips = "strips",
        /// Kindermann et al.'s dynamic program: two adjacent sides, po. Decides and builds, but is not shortest.
        Adjacent = "adjacent",
        /// Branch and bound: any problem.
        Branch = "branch",
        /// Shared labels: seeded annealing from the best of the heuristics.
        Anneal = "anneal",
        /// Shared labels: the labels in the order given.
        Initial = "initial",
        /// Shared labels: Chung's greedy insertion.
        Greedy = "greedy",
        /// Shared labels: by the mean position of their sites.
        BaryY = "bary-y",
        /// Shared labels: by their mean rank in each image's own labeling.
        BaryRay = "bary-ray",
        /// Shared labels: as `BaryRay`, with ties broken as in `BaryY`.
        BaryRayEnhanced = "bary-ray-enhanced",
        /// Shared labels: the least total length.
        LenMin = "len-min",
        /// Shared labels: neighbours are swapped while that removes crossings.
        Sort = "sort",
        /// Shared labels: `Sort`, started from `BaryY`.
        SortEnhanced = "sort-enhanced",
        /// Shared labels: by their mean rank along the side in each image.
        Pcm2 = "pcm-2",
        /// Clause learning: po leaders from points to fixed ports on any sides. Decides and builds, but is not shortest.
        Clauses = "clauses",
    }
}

/// A point or a horizontal segment that needs a leader.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Site {
    pub(crate) at: Point,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(crate) to: Option<f64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(crate) allow: Option<Box<[usize]>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(crate) allow_to: Option<Box<[usize]>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(crate) label: Option<usize>,
    #[serde(default)]
    pub(crate) image: usize,
}

impl Site {
    /// A point.
    pub fn point(at: Point) -> Self {
        Self {
            at,
            to: None,
            allow: None,
            allow_to: None,
            label: None,
            image: 0,
        }
    }

    /// A horizontal segment from `at` to the x coordinate `to`. Its leader starts at either end.
    pub fn segment(at: Point, to: f64) -> Self {
        Self {
            to: Some(to),
            ..Self::point(at)
        }
    }

    /// The slots that a leader from `at` may take. The default is all of them.
    pub fn allow(mut self, slots: impl IntoIterator<Item = usize>) -> Self {
        self.allow = Some(slots.into_iter().collect());
        self
    }

    /// The slots that a leader from a segment's other end may take. The default is all of them.
    pub fn allow_to(mut self, slots: impl IntoIterator<Item = usize>) -> Self {
        self.allow_to = Some(slots.into_iter().collect());
        self
    }

    /// Sites with one label share a slot. The default is the site's own index.
    pub fn label(mut self, label: usize) -> Self {
        self.label = Some(label);
        self
    }

    /// Only leaders of one image can cross. The default is 0.
    pub fn image(mut self, image: usize) -> Self {
        self.image = image;
        self
    }

    /// Both ends, which for a point are the same.
    pub(crate) fn extent(&self) -> [Point; 2] {
        [self.at, [self.to.unwrap_or(self.at[0]), self.at[1]]]
    }

    /// Each place where a leader can start, with the slots open to it.
    pub(crate) fn ends(&self) -> impl Iterator<Item = (Point, Option<&[usize]>)> {
        let [at, to] = self.extent();
        std::iter::once((at, self.allow.as_deref()))
            .chain((at != to).then_some((to, self.allow_to.as_deref())))
    }
}

impl Problem {
    /// A segment of no length is a point, which may take the slots of either end.
    pub(super) fn with_equal_ends_joined(&self) -> Cow<'_, Self> {
        let has_two_lists =
            |site: &Site| site.to == Some(site.at[0]) && site.allow != site.allow_to;
        let mut problem = Cow::Borrowed(self);
        for (index, site) in self
            .sites
            .iter()
            .enumerate()
            .filter(|(_, site)| has_two_lists(site))
        {
            let both = site.allow.as_ref().zip(site.allow_to.as_ref());
            let joined = &mut problem.to_mut().sites[index];
            joined.allow = both.map(|(first, second)| {
                let slots: BTreeSet<usize> = first.iter().chain(second).copied().collect();
                slots.into_iter().collect()
            });
            joined.allow_to = joined.allow.clone();
        }
        problem
    }
}

/// A place for one label on a side of the frame.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(try_from = "SlotFields", into = "SlotFields")]
pub struct Slot {
    pub(crate) side: Side,
    pub(crate) span: [f64; 2],
}

impl Slot {
    /// A slot whose port is at `at`, measured along the side.
    pub fn fixed(side: Side, at: f64) -> Self {
        Self {
            side,
            span: [at, at],
        }
    }

    /// A slot whose port may lie anywhere in `span`.
    pub fn sliding(side: Side, span: [f64; 2]) -> Self {
        Self { side, span }
    }

    pub(crate) fn slides(self) -> bool {
        self.span[0] < self.span[1]
    }

    /// The port that is nearest to a position along the side.
    pub(crate) fn port_near(self, along: f64) -> f64 {
        along.max(self.span[0]).min(self.span[1])
    }
}

#[derive(Serialize, Deserialize)]
struct SlotFields {
    side: Side,
    #[serde(skip_serializing_if = "Option::is_none")]
    at: Option<f64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    span: Option<[f64; 2]>,
}

impl TryFrom<SlotFields> for Slot {
    type Error = &'static str;

    fn try_from(fields: SlotFields) -> Result<Self, Self::Error> {
        match (fields.at, fields.span) {
            (Some(at), None) => Ok(Self::fixed(fields.side, at)),
            (None, Some(span)) => Ok(Self::sliding(fields.side, span)),
            _ => Err("a slot needs either `at` or `span`"),
        }
    }
}

impl From<Slot> for SlotFields {
    fn from(slot: Slot) -> Self {
        Self {
            side: slot.side,
            at: (!slot.slides()).then_some(slot.span[0]),
            span: slot.slides().then_some(slot.span),
        }
    }
}

/// Sites in the frame `[0, width] x [0, height]`, y down, and the slots around it.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Problem {
    #[serde(default)]
    pub(crate) frame: [f64; 2],
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub(crate) frames: Vec<[f64; 2]>,
    #[serde(default)]
    pub(crate) leader: LeaderKind,
    #[serde(default)]
    pub(crate) objective: Objective,
    pub(crate) sites: Vec<Site>,
    pub(crate) slots: Vec<Slot>,
    #[serde(default)]
    pub(crate) track: f64,
    #[serde(default)]
    pub(crate) bend_cost: f64,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(crate) solver: Option<Method>,
    #[serde(default = "usual_effort")]
    pub(crate) effort: f64,
    #[serde(default)]
    pub(crate) seed: u64,
    /// Its caller takes only the leaders, so no work goes into a bound on their crossings.
    #[serde(skip)]
    pub(crate) skips_bound: bool,
}

pub(crate) fn usual_effort() -> f64 {
    1.0
}

impl Problem {
    /// The least total length of po leaders from `sites` to `slots`, in a frame of `[width, height]`.
    pub fn new(
        frame: [f64; 2],
        sites: impl IntoIterator<Item = Site>,
        slots: impl IntoIterator<Item = Slot>,
    ) -> Self {
        Self {
            frame,
            frames: Vec::new(),
            leader: LeaderKind::Po,
            objective: Objective::Length,
            sites: sites.into_iter().collect(),
            slots: slots.into_iter().collect(),
            track: 0.0,
            bend_cost: 0.0,
            solver: None,
            effort: usual_effort(),
            seed: 0,
            skips_bound: false,
        }
    }

    /// A size for each image, in place of the one frame. Each has its corner at 0, 0, and the slots on its own sides.
    pub fn frames(self, frames: impl IntoIterator<Item = [f64; 2]>) -> Self {
        Self {
            frames: frames.into_iter().collect(),
            ..self
        }
    }

    pub(crate) fn frame_of(&self, site: usize) -> [f64; 2] {
        // Most problems have one frame, and a look at the site is slow among very many.
        if self.frames.is_empty() {
            self.frame
        } else {
            self.frames[self.sites[site].image]
        }
    }

    /// The frame that holds those of all sites.
    pub(crate) fn largest_frame(&self) -> [f64; 2] {
        let frames = (0..self.sites.len()).map(|site| self.frame_of(site));
        match self.frames.first() {
            Some(&first) => frames.reduce(|a, b| Vec2(a).max(b).xy()).unwrap_or(first),
            None => self.frame,
        }
    }

    /// The shape of the leaders.
    pub fn leader(self, leader: LeaderKind) -> Self {
        Self { leader, ..self }
    }

    /// What to optimise.
    pub fn objective(self, objective: Objective) -> Self {
        Self { objective, ..self }
    }

    /// The width of the strip outside the frame in which opo leaders turn.
    pub fn track(self, track: f64) -> Self {
        Self { track, ..self }
    }

    /// The length that one bend counts for.
    pub fn bend_cost(self, bend_cost: f64) -> Self {
        Self { bend_cost, ..self }
    }

    /// Uses this method instead of the best one.
    pub fn solver(self, method: Method) -> Self {
        Self {
            solver: Some(method),
            ..self
        }
    }

    /// Multiplies the work that a search may do. The default is 1.
    pub fn effort(self, effort: f64) -> Self {
        Self { effort, ..self }
    }

    /// Seeds the searches that use chance.
    pub fn seed(self, seed: u64) -> Self {
        Self { seed, ..self }
    }
}
