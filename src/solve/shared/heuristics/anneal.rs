//! Simulated annealing over swaps (Kirkpatrick, Gelatt and Vecchi 1983), then a descent that also shortens.
//!
//! No guarantee, but never worse than where it starts. Seeded, and bounded by work.

use super::tally::Tally;
use super::{descent, orders};
use crate::random::Random;
use crate::solve::Method;
use crate::solve::matching::Matrix;
use crate::solve::shared::bundles::Labeling;
use crate::solve::shared::model::{Model, Places, Score};
use crate::solve::shared::shortest::Shortest;

/// The work for 50 labels. It grows with the square of their number, up to the limit.
const WORK_AT_50: f64 = 3.6e6;
const MOST_WORK: f64 = 70e6;
const COLDEST: f64 = 0.15;
const STAGES: u64 = 40;

/// The best labeling of all the heuristics.
pub(in crate::solve::shared) struct Start<'a> {
    model: &'a Model<'a>,
    tally: Tally<'a>,
    best: (Score, Places),
}

impl<'a> Start<'a> {
    pub fn new(model: &'a Model<'a>, shortest: &Shortest) -> Option<Self> {
        let mut tally = None;
        let tried = orders::ALL.into_iter().filter_map(|method| match method {
            Method::LenMin => scored(model, shortest.matching.column_of.clone()),
            _ => scored(model, orders::run(method, model, &mut tally)),
        });
        Some(Self {
            model,
            best: tried.reduce(better)?,
            tally: tally?,
        })
    }

    pub fn crossings(&self) -> usize {
        self.best.0.0
    }

    /// Anneals the places, and then seeks better ends and ports for them.
    pub fn anneal(mut self, lengths: &Matrix) -> Option<Labeling> {
        let model = self.model;
        let annealed = anneal(
            &mut self.tally,
            lengths,
            &self.best.1,
            model.problem.effort,
            model.problem.seed,
        );
        let ((crossings, _), places) = scored(model, annealed).into_iter().fold(self.best, better);
        let mut labeling = Labeling::of(model, model.picks(&places)?, crossings);
        if !model.complete {
            descent::descend(model, &mut labeling);
        }
        Some(labeling)
    }
}

fn scored(model: &Model, places: Places) -> Option<(Score, Places)> {
    let picks = model.picks(&places)?;
    Some((
        (model.crossings(&picks, usize::MAX), model.length(&picks)),
        places,
    ))
}

fn better(a: (Score, Places), b: (Score, Places)) -> (Score, Places) {
    if b.0 < a.0 { b } else { a }
}

fn anneal(tally: &mut Tally, lengths: &Matrix, start: &Places, effort: f64, seed: u64) -> Places {
    let labels = start.len();
    let places = lengths.columns;
    let work = ((WORK_AT_50 * (labels as f64 / 50.0).powi(2)).min(MOST_WORK) * effort) as u64;
    let hottest = 0.16 * (labels as f64).sqrt();
    let mut random = Random::new(seed);
    tally.set(start);
    let mut crossings = tally.total();
    let mut best = (crossings, start.clone());
    for stage in 0..STAGES {
        let temperature = hottest + (COLDEST - hottest) * stage as f64 / (STAGES - 1) as f64;
        let until = tally.work + work / STAGES;
        while tally.work < until && best.0 > 0 {
            tally.work += 1;
            let label = random.below(labels);
            let place = random.below(places);
            let allowance = random.allowance(temperature) as i32;
            if tally.least_change(label, place) > allowance || place == tally.places[label] {
                continue;
            }
            tally.work += 2;
            let change = tally.change(label, place);
            if change <= allowance && lengthening(tally, lengths, label, place).is_finite() {
                tally.swap(label, place);
                crossings += change;
                if crossings < best.0 {
                    best = (crossings, tally.places.clone());
                }
            }
        }
    }
    tally.set(&best.1);
    descend(tally, lengths);
    tally.places.clone()
}

fn lengthening(tally: &Tally, lengths: &Matrix, label: usize, place: usize) -> f64 {
    let home = tally.places[label];
    let moved =
        |label: usize, from: usize, to: usize| lengths.row(label)[to] - lengths.row(label)[from];
    moved(label, home, place)
        + tally
            .label_at(place)
            .map_or(0.0, |other| moved(other, place, home))
}

/// Swaps while that removes crossings, or shortens the leaders without adding any.
fn descend(tally: &mut Tally, lengths: &Matrix) {
    const MOST_PASSES: usize = 30;
    let until = tally.work + MOST_WORK as u64;
    for _ in 0..MOST_PASSES {
        let before = tally.work;
        for label in 0..tally.places.len() {
            for place in 0..lengths.columns {
                if tally.work < until
                    && place != tally.places[label]
                    && tally.least_change(label, place) <= 0
                {
                    let change = tally.change(label, place);
                    let longer = lengthening(tally, lengths, label, place);
                    if longer.is_finite() && (change < 0 || (change == 0 && longer < -1e-9)) {
                        tally.swap(label, place);
                    }
                }
            }
        }
        if tally.work == before {
            return;
        }
    }
}
