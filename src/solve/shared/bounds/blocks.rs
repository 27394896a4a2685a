//! Runs of neighbouring places along one side, and whether the leaders of two sites to two such blocks cross.

use std::ops::Range;

use crate::solve::route::Route;
use crate::solve::shared::model::Model;

pub(super) struct Blocks {
    pub places: Vec<Range<usize>>,
    /// By site and block.
    extremes: Vec<Vec<Vec<Route>>>,
}

impl Blocks {
    /// Up to `most` blocks of about equal size, and at least one on each side.
    pub fn new(model: &Model, most: usize) -> Self {
        let sizes: Vec<usize> = model
            .outline
            .sides
            .iter()
            .map(|(_, slots)| slots.len())
            .collect();
        let mut counts = vec![1; sizes.len()];
        for _ in sizes.len()..most.min(model.slots.len()) {
            let coarser = |a: usize, b: usize| {
                if sizes[b] * counts[a] > sizes[a] * counts[b] {
                    b
                } else {
                    a
                }
            };
            let coarsest = (0..sizes.len()).fold(0, coarser);
            counts[coarsest] += 1;
        }
        let mut places = Vec::new();
        let mut first = 0;
        for (size, count) in sizes.into_iter().zip(counts) {
            places.extend(
                (0..count)
                    .map(|rank| first + size * rank / count..first + size * (rank + 1) / count),
            );
            first += size;
        }
        let of_site = |site: usize| {
            places
                .iter()
                .map(|block| extremes(model, site, block.clone()))
                .collect()
        };
        Self {
            extremes: (0..model.label_of.len()).map(of_site).collect(),
            places,
        }
    }

    /// Whether the leaders of two sites cross, whichever ends and ports they take in a block each.
    pub fn always_cross(&self, sites: [usize; 2], blocks: [usize; 2]) -> bool {
        let [ours, theirs] = self.of(sites, blocks);
        !ours.is_empty()
            && !theirs.is_empty()
            && ours
                .iter()
                .all(|ours| theirs.iter().all(|theirs| theirs.collides(ours)))
    }

    /// The same, but `None` where it depends on their places. To miss that only lowers a count.
    pub fn cross(&self, sites: [usize; 2], blocks: [usize; 2]) -> Option<bool> {
        let [ours, theirs] = self.of(sites, blocks);
        let mut answers = ours
            .iter()
            .flat_map(|ours| theirs.iter().map(|theirs| theirs.collides(ours)));
        let first = answers.next().unwrap_or(false);
        (blocks[0] != blocks[1] && answers.all(|answer| answer == first)).then_some(first)
    }

    fn of(&self, sites: [usize; 2], blocks: [usize; 2]) -> [&[Route]; 2] {
        [
            &self.extremes[sites[0]][blocks[0]],
            &self.extremes[sites[1]][blocks[1]],
        ]
    }
}

/// The leaders from each end of a site to the first and the last port that it reaches in a block. If these all cross another
/// site's, so do any between: a leader sweeps the picture as its port moves on, and never comes back to a point.
fn extremes(model: &Model, site: usize, block: Range<usize>) -> Vec<Route> {
    let problem = model.problem;
    let slots = &model.slots[block];
    let course = problem.course(site, slots[0]);
    let first = problem.slots[slots[0]].span[0];
    let last = slots
        .iter()
        .map(|&slot| problem.slots[slot].span[1])
        .fold(first, f64::max);
    let mut routes = Vec::new();
    for (start, allowed) in problem.sites[site].ends() {
        if allowed.is_none_or(|allowed| slots.iter().any(|slot| allowed.contains(slot)))
            && course.reaches_any(start, [first, last])
        {
            let [low, high] = course.reached(start, [first, last]);
            routes.extend(
                [low, high][..1 + usize::from(low < high)]
                    .iter()
                    .map(|&port| course.route(start, port)),
            );
        }
    }
    routes
}
