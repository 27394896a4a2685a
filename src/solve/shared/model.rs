//! Labels, slots in order, and which slots make one site's leader cross another's.

use std::ops::Range;
use std::sync::OnceLock;

use crate::geometry::{Point, TOUCH};
use crate::solve::answer::count_inversions;
use crate::solve::matching::Matrix;
use crate::solve::outline::{Outline, labels};
use crate::solve::route::{Pick, Route, SIDESTEP};
use crate::solve::{LeaderKind, Problem, Side};

/// The place of each label in [`Model::slots`].
pub(super) type Places = Vec<usize>;

/// Crossings and length, in the order in which they count.
pub(super) type Score = (usize, f64);

pub(super) struct Model<'a> {
    pub problem: &'a Problem,
    pub outline: &'a Outline,
    /// The sites of each label.
    pub labels: Vec<Vec<usize>>,
    pub label_of: Vec<usize>,
    /// The sites of each image.
    pub images: Vec<Vec<usize>>,
    pub image_of: Vec<usize>,
    /// The problem's slots, side by side and in order along each.
    pub slots: Vec<usize>,
    /// A sliding port stands in the middle of its span.
    pub ports: Vec<f64>,
    /// The side, if there is only one.
    pub side: Option<Side>,
    /// Each site as `[depth, along]` from the first side.
    pub views: Vec<Point>,
    /// Whether the leaders here are all there are, so that the best of them is optimal.
    pub complete: bool,
    /// For each site, the first port that is not above it, and the first below it.
    levels: Vec<[usize; 2]>,
    /// By site and place, once one is asked for.
    routes: OnceLock<Vec<Option<Route>>>,
}

impl<'a> Model<'a> {
    pub fn new(problem: &'a Problem, outline: &'a Outline) -> Self {
        let labels = outline.shared.clone().unwrap_or_else(|| labels(problem));
        let mut label_of = vec![0; problem.sites.len()];
        for (label, sites) in labels.iter().enumerate() {
            for &site in sites.iter() {
                label_of[site] = label;
            }
        }

        // Number the images from 0.
        let mut numbers: Vec<usize> = problem.sites.iter().map(|site| site.image).collect();
        numbers.sort_unstable();
        numbers.dedup();
        let image_of: Vec<usize> = problem
            .sites
            .iter()
            .map(|site| numbers.partition_point(|&n| n < site.image))
            .collect();
        let mut images = vec![Vec::new(); numbers.len()];
        for (site, &image) in image_of.iter().enumerate() {
            images[image].push(site);
        }

        // Line up the slots, and see each site from the first side.
        let slots: Vec<usize> = outline
            .sides
            .iter()
            .flat_map(|(_, slots)| slots.iter().copied())
            .collect();
        let ports: Vec<f64> = slots
            .iter()
            .map(|&slot| problem.slots[slot].span.iter().sum::<f64>() / 2.0)
            .collect();
        let first = outline.sides[0].0;
        let views: Vec<Point> = problem
            .sites
            .iter()
            .enumerate()
            .map(|(index, site)| first.view(problem.frame_of(index), site.at))
            .collect();
        let level = |view: &Point| {
            [
                ports.partition_point(|&p| p < view[1] - TOUCH),
                ports.partition_point(|&p| p <= view[1] + TOUCH),
            ]
        };
        let levels = views.iter().map(level).collect();

        // Note which shortcuts the problem allows.
        let side = (outline.one_side()
            && !outline.tangled
            && !outline.segments
            && problem.leader != LeaderKind::Pd)
            .then_some(first);
        let complete = !outline.sliding && !outline.segments;
        let routes = OnceLock::new();
        Self {
            problem,
            outline,
            labels,
            label_of,
            images,
            image_of,
            slots,
            ports,
            side,
            views,
            complete,
            levels,
            routes,
        }
    }

    /// The leader of a site to a place. A segment uses the end that makes it shortest.
    pub fn pick(&self, site: usize, place: usize) -> Option<Pick> {
        let mut picks = self
            .problem
            .picks_to(site, self.slots[place], self.ports[place]);
        let first = picks.next()?;
        Some(
            picks
                .next()
                .filter(|&second| self.problem.length(second) < self.problem.length(first))
                .unwrap_or(first),
        )
    }

    /// The route of a site's [`Self::pick`] to each place.
    pub fn routes(&self, site: usize) -> &[Option<Route>] {
        let places = self.slots.len();
        let route = |cell: usize| {
            self.pick(cell / places, cell % places)
                .map(|pick| self.problem.route(pick))
        };
        &self
            .routes
            .get_or_init(|| (0..self.label_of.len() * places).map(route).collect())[site * places..]
            [..places]
    }

    /// Whether either end of a site can take a place, at any of its ports.
    pub fn may_take(&self, site: usize, place: usize) -> bool {
        let problem = self.problem;
        let slot = self.slots[place];
        problem.sites[site].ends().any(|(start, allowed)| {
            allowed.is_none_or(|slots| slots.contains(&slot))
                && problem
                    .course(site, slot)
                    .reaches_any(start, problem.slots[slot].span)
        })
    }

    pub fn is_open(&self, label: usize, place: usize) -> bool {
        self.labels[label]
            .iter()
            .all(|&site| self.may_take(site, place))
    }

    /// Which of the sides that have slots a place is on.
    pub fn side_of(&self, place: usize) -> usize {
        let side = self.problem.slots[self.slots[place]].side;
        self.outline
            .sides
            .iter()
            .position(|listed| listed.0 == side)
            .unwrap_or(0)
    }

    /// The sites of other labels in a site's image.
    pub fn rivals_of(&self, site: usize) -> impl Iterator<Item = usize> {
        self.images[self.image_of[site]]
            .iter()
            .copied()
            .filter(move |&other| self.label_of[other] != self.label_of[site])
    }

    /// Each site of a label, with each of its rivals.
    pub fn rivals(&self, label: usize) -> impl Iterator<Item = (usize, usize)> {
        self.labels[label]
            .iter()
            .flat_map(|&site| self.rivals_of(site).map(move |other| (site, other)))
    }

    pub fn pairs_of_sites(&self) -> usize {
        self.images
            .iter()
            .map(|sites| sites.len() * sites.len())
            .sum()
    }

    /// Labelings that differ by less count as equally long.
    pub fn resolution(&self) -> f64 {
        if self.outline.sliding {
            SIDESTEP * self.label_of.len() as f64
        } else {
            1e-6
        }
    }

    /// `None` if a label may not take its place.
    pub fn picks(&self, places: &Places) -> Option<Vec<Pick>> {
        (0..self.label_of.len())
            .map(|site| self.pick(site, places[self.label_of[site]]))
            .collect()
    }

    /// The length of each label's leaders to each place; infinite where it may not go.
    pub fn lengths(&self) -> Matrix {
        let mut lengths = Matrix::new(self.labels.len(), self.slots.len(), |_, _| 0.0);
        for (site, &label) in self.label_of.iter().enumerate() {
            let ends = self.problem.sites[site]
                .ends()
                .map(|(start, allowed)| self.lengths_from(site, start, allowed));
            let least = ends
                .reduce(|a, b| a.into_iter().zip(b).map(|(a, b)| a.min(b)).collect())
                .unwrap_or_default();
            for (sum, length) in lengths.cells[label * least.len()..].iter_mut().zip(least) {
                *sum += length;
            }
        }
        lengths
    }

    fn lengths_from(&self, site: usize, start: Point, allowed: Option<&[usize]>) -> Vec<f64> {
        let mut lengths = Vec::with_capacity(self.slots.len());
        for (_, slots) in &self.outline.sides {
            let course = self.problem.course(site, slots[0]);
            let ports = &self.ports[lengths.len()..][..slots.len()];
            let length = move |&port: &f64| {
                if course.reaches(start, port) {
                    course.length(start, port)
                } else {
                    f64::INFINITY
                }
            };
            match course.kind {
                LeaderKind::Do | LeaderKind::Pd => lengths.extend(ports.iter().map(length)),
                _ => lengths.extend(ports.iter().map(move |&port| course.length(start, port))),
            }
        }
        if let Some(allowed) = allowed {
            let closed = lengths
                .iter_mut()
                .zip(&self.slots)
                .filter(|(_, slot)| !allowed.contains(slot));
            for (length, _) in closed {
                *length = f64::INFINITY;
            }
        }
        lengths
    }

    pub fn length(&self, picks: &[Pick]) -> f64 {
        picks.iter().map(|&pick| self.problem.length(pick)).sum()
    }

    /// The crossings of one leader for each site, from their geometry. Counting may stop once there are `enough`.
    pub fn crossings(&self, picks: &[Pick], enough: usize) -> usize {
        count_inversions(self.problem, picks).unwrap_or_else(|| {
            let routes: Vec<Route> = picks.iter().map(|&pick| self.problem.route(pick)).collect();
            let mut count = 0;
            for (site, route) in routes.iter().enumerate() {
                let earlier = self
                    .rivals_of(site)
                    .take_while(|&other| other < site && count < enough);
                count += earlier
                    .filter(|&other| route.collides(&routes[other]))
                    .count();
            }
            count
        })
    }

    /// On one side, the places from which the leader of `site` crosses the leader from `other` to `taken`.
    ///
    /// They always form a range. Exact ties of slanted leaders may be misjudged, which only a search sees.
    #[inline(always)]
    pub fn shadow(&self, site: usize, other: usize, taken: usize) -> Range<usize> {
        let [depth, along] = self.views[site];
        let [other_depth, other_along] = self.views[other];
        let port = self.ports[taken];
        let all = self.ports.len();
        // A leader that starts above the other one crosses it by ending below.
        let by_order = |start: f64| match along - start {
            offset if offset.abs() <= TOUCH => 0..all,
            offset if offset < 0.0 => taken..all,
            _ => 0..taken + 1,
        };
        let between = |[first, after]: [usize; 2]| first.min(taken)..after.max(taken + 1);
        let gain = depth - other_depth;
        let rise = other_along - along;
        match self.problem.leader {
            LeaderKind::Opo => by_order(other_along),
            LeaderKind::Po if gain > TOUCH => between(self.levels[other]),
            LeaderKind::Po if gain < -TOUCH => by_order(port),
            LeaderKind::Po if (along - other_along) * (along - port) <= 0.0 => 0..all,
            LeaderKind::Po if rise > 0.0 => between(self.levels[other]).start..all,
            LeaderKind::Po => 0..between(self.levels[other]).end,
            LeaderKind::Do if gain <= 0.0 => {
                by_order(port.clamp(other_along + gain, other_along - gain))
            }
            LeaderKind::Do if rise.abs() > gain => by_order(other_along),
            LeaderKind::Do => between(self.levels[other]),
            LeaderKind::Pd => 0..0,
            LeaderKind::S if gain > 0.0 => {
                let grazing = along + rise * depth / gain;
                between([self.ports.partition_point(|&port| port < grazing); 2])
            }
            LeaderKind::S => by_order(port + (other_along - port) * depth / other_depth.max(TOUCH)),
        }
    }
}

/// The least whole number of crossings that is no less.
pub(super) fn whole(crossings: f64) -> usize {
    (crossings - 1e-6).ceil() as usize
}
