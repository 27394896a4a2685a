//! Branch and bound over the bundles of labels that have their places.
//!
//! Each label takes its cheapest bundle, and the search branches only on one that then has further crossings. Exact unless
//! the work limit comes first. Exponential at worst.

use crate::solve::shared::bundles::Bundle;
use crate::solve::shared::model::Score;

/// The crossings with another label that depend on the bundles of both.
#[derive(Clone, Copy)]
pub(super) struct Link<'a> {
    pub other: usize,
    pub crossings: &'a [usize],
    /// How far apart in `crossings` the label's own bundles lie, and the other's.
    pub strides: [usize; 2],
}

impl Link<'_> {
    fn between(&self, ours: usize, theirs: usize) -> usize {
        self.crossings[ours * self.strides[0] + theirs * self.strides[1]]
    }
}

/// All lists are by label.
pub(super) struct Choice<'a> {
    /// In order of length.
    pub bundles: Vec<&'a [Bundle]>,
    pub links: Vec<Vec<Link<'a>>>,
    /// By bundle: the crossings that it is sure to add.
    pub crossings: Vec<Vec<usize>>,
    pub taken: Vec<Option<usize>>,
    /// What a choice must stay below. It falls to that of the `best`.
    pub target: Score,
    pub best: Option<Vec<usize>>,
    pub work_left: i64,
}

impl<'a> Choice<'a> {
    pub fn search(&mut self) {
        let labels = 0..self.bundles.len();
        self.work_left -= self
            .bundles
            .iter()
            .map(|bundles| 2 + bundles.len() as i64 / 16)
            .sum::<i64>();
        let cheapest: Vec<usize> = labels.clone().map(|label| self.cheapest(label)).collect();
        let scores = labels
            .clone()
            .map(|label| self.score(label, cheapest[label]));
        let least = scores.fold((0, 0.0), |sum, score| (sum.0 + score.0, sum.1 + score.1));
        if !self.is_better(least) {
            return;
        }
        let uncounted = |label: usize| -> usize {
            self.open_links(label)
                .map(|link| link.between(cheapest[label], cheapest[link.other]))
                .sum()
        };
        let open = labels.filter(|&label| self.taken[label].is_none());
        let Some((1.., label)) = open.map(|label| (uncounted(label), label)).max() else {
            self.target = least;
            self.best = Some(cheapest);
            return;
        };
        let cheapest_score = self.score(label, cheapest[label]);
        self.branch(
            label,
            (least.0 - cheapest_score.0, least.1 - cheapest_score.1),
        );
    }

    /// `others` is the least score of all other labels. The first bundle is tried even without work, to have a labeling.
    fn branch(&mut self, label: usize, others: Score) {
        let links: Vec<Link> = self.open_links(label).collect();
        let mut options: Vec<usize> = (0..self.bundles[label].len()).collect();
        options.sort_by_key(|&bundle| self.crossings[label][bundle]);
        let mut tried = Vec::new();
        for bundle in options {
            let bundle_score = self.score(label, bundle);
            if !self.is_better((others.0 + bundle_score.0, others.1 + bundle_score.1))
                || (self.work_left <= 0 && !tried.is_empty())
            {
                return;
            }
            self.work_left -= links
                .iter()
                .map(|link| 1 + self.bundles[link.other].len() as i64 / 8)
                .sum::<i64>();
            // One that costs no less is only worth trying if it avoids a crossing.
            if tried
                .iter()
                .rev()
                .all(|&cheaper| links.iter().any(|link| self.avoids(link, bundle, cheaper)))
            {
                tried.push(bundle);
                self.taken[label] = Some(bundle);
                self.pass_on(&links, bundle, usize::wrapping_add);
                self.search();
                self.pass_on(&links, bundle, usize::wrapping_sub);
                self.taken[label] = None;
            }
        }
    }

    fn cheapest(&self, label: usize) -> usize {
        let fewest = || {
            self.crossings[label]
                .iter()
                .enumerate()
                .min_by_key(|counted| counted.1)
                .map_or(0, |counted| counted.0)
        };
        self.taken[label].unwrap_or_else(fewest)
    }

    fn score(&self, label: usize, bundle: usize) -> Score {
        (
            self.crossings[label][bundle],
            self.bundles[label][bundle].length,
        )
    }

    fn is_better(&self, (crossings, length): Score) -> bool {
        (crossings, length + 1e-9) < self.target
    }

    fn open_links(&self, label: usize) -> impl Iterator<Item = Link<'a>> {
        self.links[label]
            .iter()
            .copied()
            .filter(|link| self.taken[link.other].is_none())
    }

    /// Whether some bundle of the other label crosses `bundle` less often than it crosses `rival`.
    fn avoids(&self, link: &Link, bundle: usize, rival: usize) -> bool {
        (0..self.bundles[link.other].len())
            .any(|theirs| link.between(bundle, theirs) < link.between(rival, theirs))
    }

    /// Adds to the linked labels what a bundle makes them cross, or takes that back.
    fn pass_on(&mut self, links: &[Link], bundle: usize, change: fn(usize, usize) -> usize) {
        for link in links {
            for (theirs, sum) in self.crossings[link.other].iter_mut().enumerate() {
                *sum = change(*sum, link.between(bundle, theirs));
            }
        }
    }
}
