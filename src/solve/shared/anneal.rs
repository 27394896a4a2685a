//! Simulated annealing over swaps (Kirkpatrick, Gelatt and Vecchi 1983), then a descent that also shortens.
//!
//! No guarantee, but never worse than where it starts. Seeded, and bounded by work.

use super::model::Places;
use super::tally::Tally;
use crate::random::Random;
use crate::solve::matching::Matrix;

/// The work for 50 labels. It grows with the square of their number, up to the limit.
const WORK_AT_50: f64 = 3.6e6;
const MOST_WORK: f64 = 70e6;
const COLDEST: f64 = 0.15;
const STAGES: u64 = 40;

pub(super) fn anneal(tally: &mut Tally, lengths: &Matrix, start: &Places, effort: f64, seed: u64) -> Places {
    let (labels, places) = (start.len(), lengths.columns);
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
            let (label, place) = (random.below(labels), random.below(places));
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
    let moved = |label: usize, from: usize, to: usize| lengths.row(label)[to] - lengths.row(label)[from];
    moved(label, home, place) + tally.label_at(place).map_or(0.0, |other| moved(other, place, home))
}

/// Swaps while that removes crossings, or shortens the leaders without adding any.
fn descend(tally: &mut Tally, lengths: &Matrix) {
    const MOST_PASSES: usize = 30;
    let until = tally.work + MOST_WORK as u64;
    for _ in 0..MOST_PASSES {
        let before = tally.work;
        for label in 0..tally.places.len() {
            for place in 0..lengths.columns {
                if tally.work < until && place != tally.places[label] && tally.least_change(label, place) <= 0 {
                    let (change, longer) = (tally.change(label, place), lengthening(tally, lengths, label, place));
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
