//! Better ends and ports for any number of labels, which keep their places. No guarantee, and bounded by work.

use super::bundler::Bundler;
use super::bundles::{Bundle, Labeling};
use super::model::Model;

/// In pairs of leaders.
const USUAL_WORK: f64 = 2e7;

/// Gives one label after another its best bundle, while that helps.
pub(super) fn descend(model: &Model, labeling: &mut Labeling) {
    let (
        Labeling {
            bundles: taken,
            score,
        },
        mut bundler,
    ) = (labeling, Bundler::new(model));
    let (mut work_left, mut has_improved) = ((USUAL_WORK * model.problem.effort) as usize, true);
    let mut place_of = vec![0; model.slots.len()];
    model
        .slots
        .iter()
        .enumerate()
        .for_each(|(place, &slot)| place_of[slot] = place);
    while std::mem::take(&mut has_improved) {
        for label in 0..taken.len() {
            let Some(options) = bundler.list(label, place_of[taken[label].pick(0).slot]) else {
                return;
            };
            let work = (options.len() + 1) * model.labels[label].len() * model.label_of.len();
            let Some(left) = work_left.checked_sub(work) else {
                return;
            };
            let others = || taken[..label].iter().chain(&taken[label + 1..]);
            let score_of = |own: &Bundle| {
                (
                    others().map(|other| own.crossings(other)).sum::<usize>(),
                    own.length,
                )
            };
            let (before, mut better) = (score_of(&taken[label]), None);
            let mut after = before;
            for option in options {
                let own = score_of(&option);
                if own < (after.0, after.1 - 1e-9) {
                    (after, better) = (own, Some(option));
                }
            }
            if let Some(better) = better {
                *score = (score.0 + after.0 - before.0, score.1 + after.1 - before.1);
                (taken[label], has_improved) = (better, true);
            }
            work_left = left;
        }
    }
}
