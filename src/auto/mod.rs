//! The best figure that a page can hold.
//!
//! Each candidate is the figure with some options filled in, and is laid out as any other. They
//! are tried in the order in which an editor gives way, until the page is good, and the lowest
//! score stays. Counting text against room tells where to start, a glance compares candidates, and
//! only the best get the full search.

mod counting;
mod crowd;
mod scales;
mod starts;
mod trial;
mod variations;

pub(crate) use trial::{Subject, Trial};

use counting::Census;
use scales::Scales;

use crate::error::Result;
use crate::figure::{Chosen, Numerals};
use crate::layout::{Best, Effort, Scored};
use crate::parallel;

/// With this share of the names left out, neither an inset nor a key would make the figure whole.
const OVERFULL: f64 = 0.45;
/// Tuning may rid a first glance of its crowding, but takes no more than this off its score.
const MOST_GAIN: f64 = 75.0;
/// What tuning, or the full search, may take off it besides.
const SOME_GAIN: f64 = 8.0;

pub(crate) fn choose(subject: &Subject) -> Result<(Chosen, Trial)> {
    let census = Census::new(subject)?;
    let mut best: Best<Chosen, Trial> = Best::new();
    for start in starts::starts(subject.figure, &census) {
        let so_far = best.get().map(|(_, trial)| trial);
        if so_far.is_some_and(|trial| !start.may_beat(trial)) {
            continue;
        }
        let search = Search {
            subject,
            scales: Scales::new(subject, &census, &start.chosen),
            count: census.count,
            may_number: subject
                .figure
                .asked_numerals()
                .or(start.chosen.numerals)
                .is_none(),
            to_beat: so_far.map_or(f64::INFINITY, Trial::score),
            effort: Effort::Glance,
            best: Best::new(),
            tried: Vec::new(),
        };
        match search.run(&start.chosen) {
            Ok(Some((chosen, trial))) => best.offer(chosen, Ok(trial))?,
            Ok(None) => false,
            Err(error) => best.offer(start.chosen, Err(error))?,
        };
    }
    best.finish()
}

/// The search among the figures of one placement.
struct Search<'a> {
    subject: &'a Subject<'a>,
    scales: Scales,
    /// The labels that are wanted.
    count: usize,
    /// Nothing is settled yet about numerals.
    may_number: bool,
    /// The score of the best figure in another placement.
    to_beat: f64,
    effort: Effort,
    best: Best<Chosen, Trial>,
    tried: Vec<Chosen>,
}

impl Search<'_> {
    /// The best figure, unless glances show that it would lose.
    fn run(mut self, start: &Chosen) -> Result<Option<(Chosen, Trial)>> {
        let figure = self.subject.figure;
        let scales = self.scales.clone();

        // The size of type, or of the canvas, that counting suggests.
        self.offer(vec![scales.at(scales.first, start)])?;
        if self.best.get().is_none() {
            self.offer(vec![scales.at(scales.last(), start)])?;
        }
        if self.would_lose(|trial| (SOME_GAIN + trial.crowding()).min(MOST_GAIN)) {
            return Ok(None);
        }

        // Other leaders and sides, a crowded part enlarged, another size, and other wrapping.
        self.vary(|chosen, trial| variations::leaders_and_sides(figure, chosen, trial))?;
        self.vary(|chosen, trial| scales.roomier_if_needed(chosen, trial))?;
        let count = self.count as f64;
        let may_enlarge = |trial: &Trial| {
            figure.leaves_insets_open() && trial.arranged.omitted.len() as f64 <= OVERFULL * count
        };
        self.vary(|chosen, trial| {
            let insets = if may_enlarge(trial) {
                crowd::insets(trial)
            } else {
                Vec::new()
            };
            insets
                .into_iter()
                .map(|inset| Chosen {
                    inset,
                    ..chosen.clone()
                })
                .collect()
        })?;
        while self.vary(|chosen, trial| scales.neighbours(chosen, trial))? {}
        self.vary(|chosen, trial| variations::wrapping(figure, chosen, trial))?;
        if self.would_lose(|_| SOME_GAIN) {
            return Ok(None);
        }

        // The full search, and then numerals for the names that still need them.
        self.search_in_full()?;
        if self.may_number {
            let numerals = Some(Numerals::Needed);
            self.vary(|chosen, trial| match variations::needs_numerals(trial) {
                true => vec![Chosen {
                    numerals,
                    ..chosen.clone()
                }],
                false => Vec::new(),
            })?;
        }
        self.best.finish().map(Some)
    }

    fn would_lose(&self, gain: impl Fn(&Trial) -> f64) -> bool {
        self.best
            .get()
            .is_some_and(|(_, trial)| trial.score() - gain(trial) > self.to_beat)
    }

    /// Lays out the best glance with all effort. Where it has faults, which a glance tells badly,
    /// the next step toward more room gets the same.
    fn search_in_full(&mut self) -> Result<()> {
        self.effort = Effort::Full;
        self.tried.clear();
        let Some((chosen, trial)) = self
            .best
            .get()
            .filter(|(_, trial)| !trial.arranged.is_final)
        else {
            return Ok(());
        };
        let mut finalists = vec![chosen.clone()];
        if trial.arranged.layout.report.crossings > 0 || !trial.arranged.omitted.is_empty() {
            finalists.extend(self.scales.roomier(chosen));
        }
        // A glance that leaves names out may do so in full too, and then numerals are the next step.
        if self.may_number && variations::needs_numerals(trial) && finalists.len() == 1 {
            finalists.push(Chosen {
                numerals: Some(Numerals::Needed),
                ..chosen.clone()
            });
        }
        self.best = Best::new();
        self.offer(finalists).map(|_| ())
    }

    /// Tries what `variations` makes of the best figure. Tells whether any of that is better.
    fn vary(&mut self, variations: impl Fn(&Chosen, &Trial) -> Vec<Chosen>) -> Result<bool> {
        let candidates = self
            .best
            .get()
            .map(|(chosen, trial)| variations(chosen, trial));
        self.offer(candidates.unwrap_or_default())
    }

    fn offer(&mut self, mut candidates: Vec<Chosen>) -> Result<bool> {
        candidates.retain(|chosen| !self.tried.contains(chosen));
        self.tried.extend(candidates.clone());
        let Self {
            subject, effort, ..
        } = *self;
        let trials = parallel::map(&candidates, 2, |chosen| subject.lay_out(chosen, effort));
        let mut is_better = false;
        for (chosen, trial) in candidates.into_iter().zip(trials) {
            is_better |= self.best.offer(chosen, trial)?;
        }
        Ok(is_better)
    }
}
