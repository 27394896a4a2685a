//! Which choices overlap. The sites that come near each other are found first, and then their choices are compared.

use std::sync::atomic::{AtomicUsize, Ordering};

use super::choices::Choices;
use super::footprint::overlap;
use crate::geometry::{Grid, Rect};

/// For each choice, the sorted choices that it overlaps.
pub(super) type Conflicts = Vec<Vec<u32>>;

/// So many sites are looked at to estimate the conflicts of all.
const SAMPLE: usize = 100;
/// So many sites are one thread's task.
const BATCH: usize = 256;

/// Those with the choices of other sites. `None` where there are more than `most`, counted from both ends.
pub(super) fn between_sites(choices: &Choices, most: usize) -> Option<Conflicts> {
    // Bisection asks many times for graphs that are nearly empty, for which threads cost more than they save.
    let finder = Finder::new(choices, false);
    let mut conflicts = Conflicts::new();
    let mut found = 0;
    for site in 0..choices.sites() {
        let of_site = finder.of_site(site);
        found += count(&of_site);
        if found > most {
            return None;
        }
        conflicts.extend(of_site);
    }
    Some(conflicts)
}

/// Each choice also lists all of its own site. `None` where there are more than about `most`.
pub(super) fn with_own_site(choices: &Choices, most: usize) -> Option<Conflicts> {
    let finder = Finder::new(choices, true);
    if choices.sites() <= SAMPLE {
        return finder.all(most);
    }
    let step = choices.sites().div_ceil(SAMPLE);
    let mut estimate = 0;
    for site in (0..choices.sites()).step_by(step) {
        estimate += step * count(&finder.of_site(site));
        if estimate > most {
            return None;
        }
    }
    // The sample may have missed a crowd.
    finder.all(2 * most)
}

fn count(conflicts: &Conflicts) -> usize {
    conflicts.iter().map(Vec::len).sum()
}

struct Finder<'a> {
    choices: &'a Choices,
    /// For each site, the box around its choices.
    reaches: Vec<Rect>,
    grid: Grid,
    is_upright: bool,
    with_own_site: bool,
}

impl<'a> Finder<'a> {
    fn new(choices: &'a Choices, with_own_site: bool) -> Self {
        let bounds = |choice: usize| choices.list[choice].footprint.bounds;
        let reach = |site: usize| choices.of(site).map(bounds).fold(Rect::EMPTY, Rect::join);
        let reaches: Vec<Rect> = (0..choices.sites()).map(reach).collect();
        let mut grid = choices.empty_grid();
        for site in (0..choices.sites()).filter(|&site| !choices.of(site).is_empty()) {
            grid.insert(reaches[site], site);
        }
        Self {
            choices,
            reaches,
            grid,
            is_upright: choices.is_upright(),
            with_own_site,
        }
    }

    /// `None` where there are more than `most`.
    fn all(&self, most: usize) -> Option<Conflicts> {
        let sites = self.choices.sites();
        let found = AtomicUsize::new(0);
        let of_site = |site: usize| {
            let of_site = self.of_site(site);
            let more = count(&of_site);
            (found.fetch_add(more, Ordering::Relaxed) + more <= most).then_some(of_site)
        };
        let batch = |&first: &usize| {
            let is_open = found.load(Ordering::Relaxed) <= most;
            is_open.then(|| (first..sites.min(first + BATCH)).map(of_site).collect())?
        };
        let firsts: Vec<usize> = (0..sites).step_by(BATCH).collect();
        let batches: Option<Vec<Vec<Conflicts>>> = crate::parallel::map(&firsts, 4, batch)
            .into_iter()
            .collect();
        Some(batches?.into_iter().flatten().flatten().collect())
    }

    fn of_site(&self, site: usize) -> Conflicts {
        let list = &self.choices.list;
        let site_choices = self.choices.of(site);
        if site_choices.is_empty() {
            return Conflicts::new();
        }
        let mut sites = Vec::new();
        self.grid
            .each(self.reaches[site], |_, other| sites.push(other));
        sites.sort_unstable();
        let everywhere = Rect {
            min: [f64::NEG_INFINITY; 2],
            max: [f64::INFINITY; 2],
        };
        let mut near: Vec<(Rect, u32)> = Vec::new();
        for other in sites
            .into_iter()
            .filter(|&other| self.with_own_site || other != site)
        {
            let bounds = |choice: usize| {
                if other == site {
                    everywhere
                } else {
                    list[choice].footprint.bounds
                }
            };
            near.extend(
                self.choices
                    .of(other)
                    .map(|choice| (bounds(choice), choice as u32)),
            );
        }
        let mut met = vec![0; near.len()];
        let of_choice = |choice: usize| {
            let footprint = &list[choice].footprint;
            let mut count = 0;
            // Without a branch, since about half of them overlap.
            for &(bounds, other) in &near {
                met[count] = other;
                count += usize::from(overlap(bounds, footprint.bounds));
            }
            let mut found = met[..count].to_vec();
            if !self.is_upright {
                let other_of = |other: u32| &list[other as usize];
                found.retain(|&other| {
                    other_of(other).site == site || other_of(other).footprint.overlaps(footprint)
                });
            }
            found
        };
        site_choices.map(of_choice).collect()
    }
}
