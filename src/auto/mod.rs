//! The best figure that a page can hold.
//!
//! Each candidate is the figure with some options filled in, and is laid out as any other. They
//! are tried in the order in which an editor gives way, and the lowest score stays. Counting text
//! against room tells where to start, and a step is skipped where it cannot help.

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
use crate::layout::{Best, Effort};

/// With this share of the names left out, neither an inset nor a key would make the figure whole.
const OVERFULL: f64 = 0.45;

pub(crate) fn choose(subject: &Subject) -> Result<(Chosen, Trial)> {
    let census = Census::new(subject)?;
    let mut best = Best::new();
    for start in starts::starts(subject.figure, &census) {
        if best
            .get()
            .is_some_and(|(_, trial): &(_, Trial)| start.is_hopeless(trial))
        {
            continue;
        }
        let mut search = Search {
            subject,
            scales: Scales::new(subject, &census, &start.chosen),
            census: &census,
            best: Best::new(),
            tried: Vec::new(),
        };
        search.run(&start.chosen)?;
        match search.best.finish() {
            Ok((chosen, trial)) => best.offer(chosen, Ok(trial))?,
            Err(error) => best.offer(start.chosen, Err(error))?,
        };
    }
    let (chosen, trial) = best.finish()?;
    if trial.arranged.is_final {
        return Ok((chosen, trial));
    }
    let trial = subject.lay_out(&chosen, Effort::Full)?;
    Ok((chosen, trial))
}

/// The search among the figures of one placement.
struct Search<'a> {
    subject: &'a Subject<'a>,
    census: &'a Census,
    scales: Scales,
    best: Best<Chosen, Trial>,
    tried: Vec<Chosen>,
}

impl Search<'_> {
    fn run(&mut self, start: &Chosen) -> Result<()> {
        let figure = self.subject.figure;

        // Smaller type, or a larger canvas.
        let first = self.scales.first;
        self.offer(vec![self.scales.at(first, start)])?;
        if self.best.get().is_none() {
            self.offer(vec![self.scales.at(self.scales.last(), start)])?;
        }
        self.rescale()?;

        // Other leaders, sides and wrapping.
        self.vary(|chosen, trial| variations::leaders_and_sides(figure, chosen, trial))?;
        self.vary(|chosen, trial| variations::wrapping(figure, chosen, trial))?;
        let count = self.census.count;
        let is_overfull =
            |trial: &Trial| trial.arranged.omitted.len() as f64 > OVERFULL * count as f64;
        if self.best.get().is_none_or(|(_, trial)| is_overfull(trial)) {
            return Ok(());
        }

        // A crowded part enlarged, which may allow larger type again.
        if figure.leaves_insets_open() {
            let with_inset = |chosen: &Chosen, trial: &Trial| {
                let insets = crowd::insets(trial);
                insets
                    .into_iter()
                    .map(|inset| Chosen {
                        inset,
                        ..chosen.clone()
                    })
                    .collect()
            };
            if self.vary(with_inset)? {
                self.rescale()?;
            }
        }

        // Numerals for the names that need them.
        if figure.asked_numerals().or(start.numerals).is_none() {
            let numerals = Some(Numerals::Needed);
            self.vary(|chosen, trial| match variations::needs_numerals(trial) {
                true => vec![Chosen {
                    numerals,
                    ..chosen.clone()
                }],
                false => Vec::new(),
            })?;
        }
        Ok(())
    }

    /// Steps toward more room or toward larger type, for as long as that helps.
    fn rescale(&mut self) -> Result<()> {
        let scales = self.scales.clone();
        while self.vary(|chosen, trial| scales.neighbours(chosen, trial))? {}
        Ok(())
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
        let subject = self.subject;
        let trials = crate::parallel::map(&candidates, 2, |chosen| {
            subject.lay_out(chosen, Effort::Glance)
        });
        let mut is_better = false;
        for (chosen, trial) in candidates.into_iter().zip(trials) {
            is_better |= self.best.offer(chosen, trial)?;
        }
        Ok(is_better)
    }
}
