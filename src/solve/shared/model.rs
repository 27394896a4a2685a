//! Labels, slots in order, and which slots make one site's leader cross another's.

use std::ops::Range;

use crate::geometry::{Point, TOUCH};
use crate::solve::matching::Matrix;
use crate::solve::outline::{Outline, labels};
use crate::solve::route::{Pick, Route};
use crate::solve::{LeaderKind, Problem, Side};

/// The place of each label in [`Model::slots`].
pub(super) type Places = Vec<usize>;

pub(super) struct Model<'a> {
    pub problem: &'a Problem,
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
}

impl<'a> Model<'a> {
    pub fn new(problem: &'a Problem, outline: &Outline) -> Self {
        let labels = labels(problem);
        let mut label_of = vec![0; problem.sites.len()];
        for (label, sites) in labels.iter().enumerate() {
            sites.iter().for_each(|&site| label_of[site] = label);
        }
        let mut numbers: Vec<usize> = problem.sites.iter().map(|site| site.image).collect();
        numbers.sort_unstable();
        numbers.dedup();
        let image_of: Vec<usize> =
            problem.sites.iter().map(|site| numbers.partition_point(|&n| n < site.image)).collect();
        let mut images = vec![Vec::new(); numbers.len()];
        image_of.iter().enumerate().for_each(|(site, &image)| images[image].push(site));

        let slots: Vec<usize> = outline.sides.iter().flat_map(|(_, slots)| slots.iter().copied()).collect();
        let ports: Vec<f64> = slots.iter().map(|&slot| problem.slots[slot].span.iter().sum::<f64>() / 2.0).collect();
        let first = outline.sides[0].0;
        let views: Vec<Point> = problem
            .sites
            .iter()
            .enumerate()
            .map(|(index, site)| first.view(problem.frame_of(index), site.at))
            .collect();
        let level = |view: &Point| {
            [ports.partition_point(|&p| p < view[1] - TOUCH), ports.partition_point(|&p| p <= view[1] + TOUCH)]
        };
        let levels = views.iter().map(level).collect();
        let side = (outline.one_side() && !outline.tangled && !outline.segments && problem.leader != LeaderKind::Pd)
            .then_some(first);
        let complete = !outline.sliding && !outline.segments;
        Self { problem, labels, label_of, images, image_of, slots, ports, side, views, complete, levels }
    }

    /// The leader of a site to a place. A segment uses the end that makes it shortest.
    pub fn pick(&self, site: usize, place: usize) -> Option<Pick> {
        let mut picks = self.problem.picks_to(site, self.slots[place], self.ports[place]);
        let first = picks.next()?;
        Some(picks.next().filter(|&second| self.problem.length(second) < self.problem.length(first)).unwrap_or(first))
    }

    pub fn route(&self, site: usize, place: usize) -> Option<Route> {
        self.pick(site, place).map(|pick| self.problem.route(pick))
    }

    /// Each site of a label, with each site of another label in its image.
    pub fn rivals(&self, label: usize) -> impl Iterator<Item = (usize, usize)> {
        let beside = |&site: &usize| self.images[self.image_of[site]].iter().map(move |&other| (site, other));
        self.labels[label].iter().flat_map(beside).filter(move |&(_, other)| self.label_of[other] != label)
    }

    /// `None` if a label may not take its place.
    pub fn picks(&self, places: &Places) -> Option<Vec<Pick>> {
        (0..self.label_of.len()).map(|site| self.pick(site, places[self.label_of[site]])).collect()
    }

    /// The length of each label's leaders to each place; infinite where it may not go.
    pub fn lengths(&self) -> Matrix {
        let length =
            |site: usize, place: usize| self.pick(site, place).map_or(f64::INFINITY, |p| self.problem.length(p));
        Matrix::new(self.labels.len(), self.slots.len(), |label, place| {
            self.labels[label].iter().map(|&site| length(site, place)).sum()
        })
    }

    /// The crossings and the length of a labeling, from its geometry.
    pub fn score(&self, places: &Places) -> Option<(usize, f64)> {
        let picks = self.picks(places)?;
        let routes: Vec<Route> = picks.iter().map(|&pick| self.problem.route(pick)).collect();
        let within = |sites: &Vec<usize>| {
            let pairs = (0..sites.len()).flat_map(|i| (0..i).map(move |j| (sites[i], sites[j])));
            pairs.filter(|&(p, q)| self.label_of[p] != self.label_of[q] && routes[p].collides(&routes[q])).count()
        };
        Some((self.images.iter().map(within).sum(), picks.iter().map(|&pick| self.problem.length(pick)).sum()))
    }

    /// On one side, the places from which the leader of `site` crosses the leader from `other` to `taken`.
    ///
    /// They always form a range. Exact ties of slanted leaders may be misjudged, which only a search sees.
    pub fn shadow(&self, site: usize, other: usize, taken: usize) -> Range<usize> {
        let ([depth, along], [other_depth, other_along]) = (self.views[site], self.views[other]);
        let (port, all) = (self.ports[taken], self.ports.len());
        // A leader that starts above the other one crosses it by ending below.
        let by_order = |start: f64| match along - start {
            offset if offset.abs() <= TOUCH => 0..all,
            offset if offset < 0.0 => taken..all,
            _ => 0..taken + 1,
        };
        let between = |[first, after]: [usize; 2]| first.min(taken)..after.max(taken + 1);
        let (gain, rise) = (depth - other_depth, other_along - along);
        match self.problem.leader {
            LeaderKind::Opo => by_order(other_along),
            LeaderKind::Po if gain > TOUCH => between(self.levels[other]),
            LeaderKind::Po if gain < -TOUCH => by_order(port),
            LeaderKind::Po if (along - other_along) * (along - port) <= 0.0 => 0..all,
            LeaderKind::Po if rise > 0.0 => between(self.levels[other]).start..all,
            LeaderKind::Po => 0..between(self.levels[other]).end,
            LeaderKind::Do if gain <= 0.0 => by_order(port.clamp(other_along + gain, other_along - gain)),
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
