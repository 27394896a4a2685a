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
    let (finder, mut conflicts, mut count) = (Finder::new(choices), Conflicts::new(), 0);
    for site in 0..choices.sites() {
        let own = finder.of_site(site, false);
        count += own.iter().map(Vec::len).sum::<usize>();
        if count > most {
            return None;
        }
        conflicts.extend(own);
    }
    Some(conflicts)
}

/// Each choice also lists all of its own site. `None` where a sample shows more than about `most`.
pub(super) fn with_own_site(choices: &Choices, most: usize) -> Option<Conflicts> {
    let (finder, step) = (Finder::new(choices), choices.sites().div_ceil(SAMPLE).max(1));
    let mut estimate = 0;
    for site in (0..choices.sites()).step_by(step) {
        estimate += step * finder.of_site(site, true).iter().map(Vec::len).sum::<usize>();
        if estimate > most {
            return None;
        }
    }
    let firsts: Vec<usize> = (0..choices.sites()).step_by(BATCH).collect();
    // The sample may have missed a crowd.
    let count = AtomicUsize::new(0);
    let of_site = |site: usize| {
        let own = finder.of_site(site, true);
        let more = own.iter().map(Vec::len).sum::<usize>();
        (count.fetch_add(more, Ordering::Relaxed) + more <= 2 * most).then_some(own)
    };
    let batch = |&first: &usize| (first..choices.sites().min(first + BATCH)).map(of_site).collect();
    let batches: Option<Vec<Vec<Conflicts>>> = crate::parallel::map(&firsts, 4, batch).into_iter().collect();
    Some(batches?.into_iter().flatten().flatten().collect())
}

struct Finder<'a> {
    choices: &'a Choices,
    /// For each site, the box around its choices.
    reaches: Vec<Rect>,
    grid: Grid,
    is_upright: bool,
}

impl<'a> Finder<'a> {
    fn new(choices: &'a Choices) -> Self {
        let bounds = |choice: usize| choices.list[choice].footprint.bounds;
        let reach = |site: usize| choices.of(site).map(bounds).fold(Rect::EMPTY, Rect::join);
        let reaches: Vec<Rect> = (0..choices.sites()).map(reach).collect();
        let mut grid = choices.empty_grid();
        for site in (0..choices.sites()).filter(|&site| !choices.of(site).is_empty()) {
            grid.insert(reaches[site], site);
        }
        Self { choices, reaches, grid, is_upright: choices.is_upright() }
    }

    fn of_site(&self, site: usize, with_own: bool) -> Conflicts {
        let (list, own) = (&self.choices.list, self.choices.of(site));
        if own.is_empty() {
            return Conflicts::new();
        }
        let mut sites = Vec::new();
        self.grid.each(self.reaches[site], |_, other| sites.push(other));
        sites.sort_unstable();
        let everywhere = Rect { min: [f64::NEG_INFINITY; 2], max: [f64::INFINITY; 2] };
        let mut near: Vec<(Rect, u32)> = Vec::new();
        for other in sites.into_iter().filter(|&other| with_own || other != site) {
            let bounds = |choice: usize| if other == site { everywhere } else { list[choice].footprint.bounds };
            near.extend(self.choices.of(other).map(|choice| (bounds(choice), choice as u32)));
        }
        let mut met = vec![0; near.len()];
        let of_choice = |choice: usize| {
            let (footprint, mut count) = (&list[choice].footprint, 0);
            // Without a branch, since about half of them overlap.
            for &(bounds, other) in &near {
                met[count] = other;
                count += usize::from(overlap(bounds, footprint.bounds));
            }
            let mut found = met[..count].to_vec();
            if !self.is_upright {
                let other_of = |other: u32| &list[other as usize];
                found.retain(|&other| other_of(other).site == site || other_of(other).footprint.overlaps(footprint));
            }
            found
        };
        own.map(of_choice).collect()
    }
}
