//! The places that each label may take, and a selection of them that do not overlap.

use std::ops::Range;

use super::footprint::{Footprint, overlap};
use crate::geometry::{Grid, Rect};

#[derive(Clone, Debug)]
pub(crate) struct Choice {
    pub site: usize,
    /// What taking it is worth, above 0.
    pub worth: f64,
    pub footprint: Footprint,
}

/// Sorted by site.
pub(crate) struct Choices {
    pub list: Vec<Choice>,
    starts: Vec<usize>,
}

/// For each site, the choice that it takes.
pub(crate) type Taken = Vec<Option<usize>>;

impl Choices {
    pub fn new(sites: usize, list: Vec<Choice>) -> Self {
        let mut starts = vec![0; sites + 1];
        for choice in list.iter() {
            starts[choice.site + 1] += 1;
        }
        for site in 0..sites {
            starts[site + 1] += starts[site];
        }
        Self { list, starts }
    }

    pub fn sites(&self) -> usize {
        self.starts.len() - 1
    }

    pub fn of(&self, site: usize) -> Range<usize> {
        self.starts[site]..self.starts[site + 1]
    }

    pub fn worth(&self, taken: &Taken) -> f64 {
        taken
            .iter()
            .flatten()
            .map(|&choice| self.list[choice].worth)
            .sum()
    }

    pub(super) fn labels(&self, taken: &Taken) -> super::Labels {
        taken
            .iter()
            .map(|choice| choice.map(|choice| self.list[choice].footprint.clone()))
            .collect()
    }

    pub(super) fn is_upright(&self) -> bool {
        self.list
            .iter()
            .all(|choice| choice.footprint.turned.is_none())
    }

    pub fn empty_grid(&self) -> Grid {
        let boxes = || self.list.iter().map(|choice| choice.footprint.bounds);
        let mean = [0, 1]
            .map(|k| boxes().map(|rect| rect.size()[k]).sum::<f64>() / self.list.len() as f64);
        Grid::new(
            boxes().fold(Rect::EMPTY, Rect::join),
            mean.map(|side| 1.5 * side),
            4 * self.sites() + 16,
        )
    }

    /// The sites that have choices, with those that are close in a row. That keeps a large problem in the cache.
    pub(super) fn sites_by_locality(&self) -> Vec<usize> {
        let grid = self.empty_grid();
        let mut sites: Vec<usize> = (0..self.sites())
            .filter(|&site| !self.of(site).is_empty())
            .collect();
        sites.sort_by_cached_key(|&site| {
            grid.locality(self.list[self.starts[site]].footprint.bounds)
        });
        sites
    }

    /// The same choices in that order, and the index that each had.
    pub(super) fn by_locality(&self) -> (Self, Vec<usize>) {
        let sites = self.sites_by_locality();
        let mut list = Vec::with_capacity(self.list.len());
        let mut origins = Vec::with_capacity(self.list.len());
        for (site, &was) in sites.iter().enumerate() {
            list.extend(self.of(was).map(|choice| Choice {
                site,
                ..self.list[choice].clone()
            }));
            origins.extend(self.of(was));
        }
        (Self::new(sites.len(), list), origins)
    }
}

/// Taken choices, indexed by place. They never overlap, so a query meets only a few however dense the sites are.
pub(crate) struct Selection<'a> {
    pub choices: &'a Choices,
    pub taken: Taken,
    pub grid: Grid,
    upright: bool,
}

impl<'a> Selection<'a> {
    pub fn new(choices: &'a Choices, taken: &Taken) -> Self {
        let upright = choices.is_upright();
        let mut selection = Self {
            choices,
            taken: vec![None; choices.sites()],
            grid: choices.empty_grid(),
            upright,
        };
        for &choice in taken.iter().flatten() {
            selection.take(choice);
        }
        selection
    }

    /// Takes a choice in place of its site's last one.
    pub fn take(&mut self, choice: usize) {
        let Choice {
            site, footprint, ..
        } = &self.choices.list[choice];
        self.release(*site);
        self.grid.insert(footprint.bounds, choice);
        self.taken[*site] = Some(choice);
    }

    pub fn release(&mut self, site: usize) {
        if let Some(choice) = self.taken[site].take() {
            self.grid
                .remove(self.choices.list[choice].footprint.bounds, choice);
        }
    }

    /// Whether `accept` holds for every label of another site that is in the way of a choice.
    pub fn all_in_the_way(&self, choice: usize, mut accept: impl FnMut(&Choice) -> bool) -> bool {
        let Choice {
            site, footprint, ..
        } = &self.choices.list[choice];
        let taken = self.taken[*site];
        self.grid.all(footprint.bounds, |bounds, other| {
            let other_choice = &self.choices.list[other];
            let clear = !overlap(bounds, footprint.bounds)
                || Some(other) == taken
                || (!self.upright && !other_choice.footprint.overlaps(footprint));
            clear || accept(other_choice)
        })
    }

    /// Gives a site its most valuable free choice, if that is a gain.
    pub fn improve(&mut self, site: usize) {
        let list = &self.choices.list;
        for choice in self.choices.of(site) {
            if self.taken[site].is_none_or(|taken| list[choice].worth > list[taken].worth)
                && self.all_in_the_way(choice, |_| false)
            {
                self.take(choice);
            }
        }
    }
}
