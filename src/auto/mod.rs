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
/// With more than this share left out, and more than a few, an inset alone will not do.
const MOST_FOR_INSETS_ALONE: f64 = 0.12;
const FEW_NAMES: usize = 5;
/// A figure of a higher score leaves names out, or is a tangle, or has too small a picture.
const POOR: f64 = 115.0;
/// Tuning may rid a first glance of its crowding, but takes no more than this off its score.
const MOST_GAIN: f64 = 75.0;
/// What tuning, or the full search, may take off it besides.
const SOME_GAIN: f64 = 8.0;

pub(crate) fn choose(subject: &Subject) -> Result<(Chosen, Trial)> {
    let census = Census::new(subject)?;
    let mut best: Best<Chosen, Trial> = Best::new();
    let mut waiting: Vec<FigureSearch> = Vec::new();
    for start in starts::starts(subject.figure, &census) {
        let glances = waiting.iter().filter_map(FigureSearch::trial);
        let so_far = best
            .get()
            .map(|(_, trial)| trial)
            .into_iter()
            .chain(glances);
        let so_far = so_far.min_by(|a, b| a.score().total_cmp(&b.score()));
        if so_far.is_some_and(|trial| !start.may_beat(trial)) {
            continue;
        }
        let to_beat = so_far.map_or(f64::INFINITY, Trial::score);
        let mut search = FigureSearch::new(subject, &census, &start.chosen);
        search.glance(&start.chosen, to_beat)?;

        // A poor figure gets the full search only if no other kind does better.
        if search.promise() > POOR || search.promise() - SOME_GAIN > to_beat {
            waiting.push(search);
        } else {
            best.offer_pair(search.finish())?;
        }
    }
    waiting.sort_by(|a, b| a.promise().total_cmp(&b.promise()));
    for search in waiting {
        if best
            .get()
            .is_none_or(|(_, trial)| search.promise() - SOME_GAIN < trial.score())
        {
            best.offer_pair(search.finish())?;
        }
    }
    best.finish()
}

/// The search among the figures of one placement.
struct FigureSearch<'a> {
    subject: &'a Subject<'a>,
    scales: Scales,
    /// The labels that are wanted.
    count: usize,
    /// Nothing is settled yet about numerals.
    may_number: bool,
    effort: Effort,
    best: Best<Chosen, Trial>,
    tried: Vec<Chosen>,
}

impl<'a> FigureSearch<'a> {
    fn new(subject: &'a Subject<'a>, census: &Census, start: &Chosen) -> Self {
        Self {
            subject,
            scales: Scales::new(subject, census, start),
            count: census.count,
            may_number: subject.figure.asked_numerals().or(start.numerals).is_none(),
            effort: Effort::Glance,
            best: Best::new(),
            tried: Vec::new(),
        }
    }

    fn trial(&self) -> Option<&Trial> {
        self.best.get().map(|(_, trial)| trial)
    }

    fn promise(&self) -> f64 {
        self.trial().map_or(f64::INFINITY, Trial::score)
    }

    /// Tunes the figure by glances, unless the first shows that it cannot reach the score `to_beat`.
    fn glance(&mut self, start: &Chosen, to_beat: f64) -> Result<()> {
        let figure = self.subject.figure;
        let scales = self.scales.clone();

        // The size of type, or of the canvas, that counting suggests.
        self.offer(vec![scales.at(scales.first, start)])?;
        if self.trial().is_none() {
            self.offer(vec![scales.at(scales.last(), start)])?;
        }
        let gain = self.trial().map_or(0.0, Trial::crowding);
        if self.promise() - (SOME_GAIN + gain).min(MOST_GAIN) > to_beat {
            return Ok(());
        }

        // Other leaders, sides and rows of pictures, and more room where names are left out.
        self.vary(|chosen, trial| variations::leaders_and_sides(figure, chosen, trial))?;
        self.vary(|chosen, trial| variations::rows(figure, chosen, trial))?;
        self.vary(|chosen, trial| scales.roomier_if_needed(chosen, trial))?;

        // A crowded part enlarged, and numerals where that cannot be enough.
        let omitted = self.trial().map_or(0, |trial| trial.arranged.omitted.len());
        let share = omitted as f64 / self.count as f64;
        let numerals_first =
            self.may_number && share > MOST_FOR_INSETS_ALONE && omitted > FEW_NAMES;
        let insets = self
            .trial()
            .filter(|_| figure.leaves_insets_open() && share <= OVERFULL);
        let insets = insets.map(crowd::insets).unwrap_or_default();
        self.vary(|chosen, trial| {
            let mut found = vec![chosen.clone()];
            found.extend(insets.iter().map(|inset| Chosen {
                inset: inset.clone(),
                ..chosen.clone()
            }));
            if numerals_first && variations::needs_numerals(trial) {
                for chosen in found.iter_mut() {
                    chosen.numerals = Some(Numerals::Needed);
                }
            }
            found
        })?;

        // Another size, and other wrapping.
        while self.vary(|chosen, trial| scales.neighbours(chosen, trial))? {}
        self.vary(|chosen, trial| variations::wrapping(figure, chosen, trial))?;
        Ok(())
    }

    /// The full search, and numerals for the names that still need them.
    fn finish(mut self) -> Result<(Chosen, Trial)> {
        let may_number = self.may_number;
        let with_numerals = |chosen: &Chosen, trial: &Trial| {
            let numerals = Some(Numerals::Needed);
            let is_due =
                may_number && chosen.numerals.is_none() && variations::needs_numerals(trial);
            Vec::from_iter(is_due.then(|| Chosen {
                numerals,
                ..chosen.clone()
            }))
        };
        self.effort = Effort::Full;
        self.tried.clear();
        if let Some((chosen, trial)) = self
            .best
            .get()
            .filter(|(_, trial)| !trial.arranged.is_final)
        {
            // A glance tells faults badly, so the next step is laid out too, side by side.
            let mut finalists = vec![chosen.clone()];
            if trial.arranged.layout.report.crossings > 0 || !trial.arranged.omitted.is_empty() {
                let roomier = self.scales.roomier(chosen);
                finalists.extend(roomier.or_else(|| with_numerals(chosen, trial).pop()));
            }
            // Nor does it tell whether an inset spares crossings or adds them.
            if trial.arranged.layout.report.crossings > 0 && !chosen.inset.is_empty() {
                finalists.push(Chosen {
                    inset: Vec::new(),
                    ..chosen.clone()
                });
            }
            self.best = Best::new();
            self.offer(finalists)?;
        }
        self.vary(with_numerals)?;
        self.best.finish()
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
