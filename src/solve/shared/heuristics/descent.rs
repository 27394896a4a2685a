//! Better ends and ports for any number of labels, which keep their places. No guarantee, and bounded by work.

use crate::solve::shared::bundler::Bundler;
use crate::solve::shared::bundles::{Bundle, Labeling};
use crate::solve::shared::model::Model;

/// In pairs of leaders.
const USUAL_WORK: f64 = 2e7;

/// Gives one label after another its best bundle, while that helps.
pub(in crate::solve::shared) fn descend(model: &Model, labeling: &mut Labeling) {
    let Labeling {
        bundles: taken,
        score,
    } = labeling;
    let mut bundler = Bundler::new(model);
    let mut work_left = (USUAL_WORK * model.problem.effort) as usize;
    let mut has_improved = true;
    let mut place_of = vec![0; model.slots.len()];
    for (place, &slot) in model.slots.iter().enumerate() {
        place_of[slot] = place;
    }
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
            let score_of = |bundle: &Bundle| {
                (
                    others().map(|other| bundle.crossings(other)).sum::<usize>(),
                    bundle.length,
                )
            };
            let before = score_of(&taken[label]);
            let mut better = None;
            let mut after = before;
            for option in options {
                let option_score = score_of(&option);
                if option_score < (after.0, after.1 - 1e-9) {
                    after = option_score;
                    better = Some(option);
                }
            }
            if let Some(better) = better {
                *score = (score.0 + after.0 - before.0, score.1 + after.1 - before.1);
                taken[label] = better;
                has_improved = true;
            }
            work_left = left;
        }
    }
}
