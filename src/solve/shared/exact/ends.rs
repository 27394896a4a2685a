//! The best ends of segments and positions of sliding ports, for labels that have their places.
//!
//! Each label is given the crossings that do not depend on the other (Larrosa and Schiex 2004). Few depend on both, and
//! `choice` settles those.

use std::collections::hash_map::{Entry, HashMap};

use super::choice::{Choice, Link};
use crate::solve::matching::Matrix;
use crate::solve::shared::bundler::Bundler;
use crate::solve::shared::bundles::{Bundle, Labeling, crossings_between};
use crate::solve::shared::model::{Model, Places, Score};
use crate::solve::shared::sliding::has_best_ports;

/// The crossings between the bundles of two cells.
struct Pair {
    /// Those that each bundle of the first cell and of the second has, whichever the other takes.
    certain: [Vec<usize>; 2],
    /// The rest, by the first's bundle and the second's. Mostly there is none.
    rest: Vec<usize>,
    /// The pairs of sites that cross in all bundles, and whether the two shortest bundles have more crossings.
    sure: usize,
    clashes: bool,
}

impl Pair {
    fn new(first: &[Bundle], second: &[Bundle]) -> Self {
        let (mut rest, sure) = crossings_between(first, second);
        let clashes = rest[0] > sure;
        let mut take_least = |start: usize, step: usize, count: usize| {
            let least = rest[start..]
                .iter()
                .step_by(step)
                .take(count)
                .copied()
                .min()
                .unwrap_or(0);
            for crossings in rest[start..].iter_mut().step_by(step).take(count) {
                *crossings -= least;
            }
            least
        };
        let rows = (0..first.len())
            .map(|row| take_least(row * second.len(), 1, second.len()))
            .collect();
        let columns = (0..second.len())
            .map(|column| take_least(column, second.len(), first.len()))
            .collect();
        if rest.iter().all(|&crossings| crossings == 0) {
            rest = Vec::new();
        }
        Self {
            certain: [rows, columns],
            rest,
            sure,
            clashes,
        }
    }
}

fn work_of_pair(pairs_of_bundles: usize, pairs_of_sites: usize) -> i64 {
    ((20 + pairs_of_bundles / 4) * pairs_of_sites) as i64
}

/// By how much the best bundles of some labels are worse than their shortest ones with only the sure crossings.
#[derive(Clone, Copy, Default)]
pub(super) struct Surplus {
    pub score: Score,
    /// Their crossings in all.
    pub crossings: usize,
    /// The labels that cause it, a bit each.
    pub labels: u64,
}

/// The best labeling so far, which searches over places improve by [`Self::try_places`].
pub(super) struct Ends<'a> {
    model: &'a Model<'a>,
    /// By cell, which is `label * places + place`.
    bundles: Vec<Vec<Bundle>>,
    /// Whether the best labeling is sure to be among the bundles.
    pub is_complete: bool,
    pairs: HashMap<[usize; 2], Pair>,
    /// Those of two labels that share an image, on average.
    pairs_of_sites: usize,
    pub best: Option<Labeling>,
    /// In pairs of leaders that are compared, or other steps that take as long.
    pub work_left: i64,
}

impl<'a> Ends<'a> {
    /// `None` if there are too many bundles.
    pub fn new(model: &'a Model<'a>) -> Option<Self> {
        let mut bundler = Bundler::new(model);
        let places = model.slots.len();
        if !bundler.has_all_ends() {
            return None;
        }
        let cells = 0..model.labels.len() * places;
        let bundles = cells
            .map(|cell| bundler.list(cell / places, cell % places))
            .collect::<Option<_>>()?;
        let is_complete = has_best_ports(model);
        let pairs_of_sites = model.pairs_of_sites().div_ceil(model.labels.len().pow(2));
        Some(Self {
            model,
            bundles,
            is_complete,
            pairs: HashMap::new(),
            pairs_of_sites,
            best: None,
            work_left: 0,
        })
    }

    pub fn bundles(&self, label: usize, place: usize) -> &[Bundle] {
        &self.bundles[label * self.model.slots.len() + place]
    }

    /// The least length of each label's leaders to each place; infinite where it may not go.
    pub fn lengths(&self) -> Matrix {
        let shortest = |label, place| {
            self.bundles(label, place)
                .first()
                .map_or(f64::INFINITY, |bundle| bundle.length)
        };
        Matrix::new(self.model.labels.len(), self.model.slots.len(), shortest)
    }

    /// Each label with its shortest bundle in its place. For when the work has not sufficed for any labeling.
    pub fn shortest_in(&self, places: &Places) -> Labeling {
        let shortest = places
            .iter()
            .enumerate()
            .map(|(label, &place)| &self.bundles(label, place)[0]);
        let mut picks: Vec<_> = shortest.flat_map(Bundle::picks).collect();
        picks.sort_unstable_by_key(|pick| pick.site);
        let crossings = self.model.crossings(&picks, usize::MAX);
        Labeling::of(self.model, picks, crossings)
    }

    /// About what the first placement takes. Later ones have some pairs in common with it.
    pub fn work_of_placement(&self) -> i64 {
        let labels = self.model.labels.len();
        let all = self.bundles.iter().map(Vec::len).sum::<usize>();
        (labels * labels / 2) as i64
            * work_of_pair((all / self.bundles.len()).pow(2), self.pairs_of_sites)
    }

    /// Whether the searches so far have missed nothing.
    pub fn is_proven(&self) -> bool {
        self.is_complete && self.work_left > 0
    }

    /// What a labeling must stay below to count as better.
    pub fn target(&self) -> Score {
        let lowered = |best: &Labeling| (best.score.0, best.score.1 - self.model.resolution());
        self.best.as_ref().map_or((usize::MAX, 0.0), lowered)
    }

    /// Takes the best labeling with these places, if it is better.
    pub fn try_places(&mut self, places: &Places) {
        let cell = |(label, place)| label * self.model.slots.len() + place;
        let cells: Vec<usize> = places.iter().enumerate().map(cell).collect();
        if let Some((score, taken)) = self.choose(&cells) {
            let bundles = cells
                .iter()
                .zip(taken)
                .map(|(&cell, index)| self.bundles[cell][index].clone())
                .collect();
            self.best = Some(Labeling { bundles, score });
        }
    }

    /// For some labels in their `cells`, which rise. `None` if they alone are no better than the best labeling.
    pub fn surplus(&mut self, cells: &[usize]) -> Option<Surplus> {
        let ((crossings, length), _) = self.choose(cells)?;
        let shortest: f64 = cells.iter().map(|&cell| self.bundles[cell][0].length).sum();
        let mut surplus = Surplus {
            score: (crossings, (length - shortest).max(0.0)),
            crossings,
            labels: 0,
        };
        for (a, b) in (0..cells.len()).flat_map(|b| (0..b).map(move |a| (cells[a], cells[b]))) {
            let pair = &self.pairs[&[a, b]];
            let places = self.model.slots.len();
            surplus.score.0 -= pair.sure;
            surplus.labels |= u64::from(pair.clashes) * (1 << (a / places) | 1 << (b / places));
        }
        Some(surplus)
    }

    /// The best score below the [`Self::target`], and the bundle of each cell for it.
    fn choose(&mut self, cells: &[usize]) -> Option<(Score, Vec<usize>)> {
        let mut crossings: Vec<Vec<usize>> = cells
            .iter()
            .map(|&cell| vec![0; self.bundles[cell].len()])
            .collect();

        // Add up the crossings that a bundle has, whichever the other labels take.
        let mut linked = Vec::new();
        for (a, b) in (0..cells.len()).flat_map(|b| (0..b).map(move |a| (a, b))) {
            let first = &self.bundles[cells[a]];
            let second = &self.bundles[cells[b]];
            let pair = match self.pairs.entry([cells[a], cells[b]]) {
                Entry::Occupied(known) => known.into_mut(),
                Entry::Vacant(unknown) => {
                    self.work_left -= work_of_pair(first.len() * second.len(), self.pairs_of_sites);
                    if self.work_left <= 0 {
                        return None;
                    }
                    unknown.insert(Pair::new(first, second))
                }
            };
            for (label, certain) in [a, b].into_iter().zip(&pair.certain) {
                for (sum, count) in crossings[label].iter_mut().zip(certain) {
                    *sum += count;
                }
            }
            linked.extend((!pair.rest.is_empty()).then_some((a, b)));
            self.work_left -= 2 + (first.len() + second.len()) as i64 / 32;
        }

        // Link the pairs whose crossings depend on both choices.
        let mut links = vec![Vec::new(); cells.len()];
        for (a, b) in linked {
            let crossings = &self.pairs[&[cells[a], cells[b]]].rest[..];
            let row = self.bundles[cells[b]].len();
            links[a].push(Link {
                other: b,
                crossings,
                strides: [row, 1],
            });
            links[b].push(Link {
                other: a,
                crossings,
                strides: [1, row],
            });
        }

        // Search among those.
        let mut choice = Choice {
            bundles: cells.iter().map(|&cell| &self.bundles[cell][..]).collect(),
            links,
            crossings,
            taken: vec![None; cells.len()],
            target: self.target(),
            best: None,
            work_left: self.work_left,
        };
        choice.search();
        self.work_left = choice.work_left;
        Some((choice.target, choice.best?))
    }
}
