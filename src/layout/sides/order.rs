//! Sides, order and ports for a set of labels: a first labeling from the solvers, and then annealing.

use super::anneal::Annealer;
use super::division::Division;
use super::failure::Failure;
use super::instance::Instance;
use super::options::{GrowsFor, Options};
use super::picture::Picture;
use super::solution::{PlacedLabel, PlacedLeader, Solution};
use crate::layout::context::Context;
use crate::layout::page::Page;
use crate::layout::ranking::in_steady_order;
use crate::limits::{self, LABELS_AT_THE_SIDES};

/// Labels are left out beyond this share of the sides.
const FULLEST: f64 = 0.97;
/// Crossings times labels, past which annealing is slow and seldom removes them all.
const TANGLE: usize = 1500;

/// Places `labels`, less the last ones where that is allowed and needed. Those in `before` start where they were.
pub(in crate::layout) fn solve(
    page: &Page,
    options: &Options,
    pictures: &[Picture],
    mut labels: &[usize],
    before: &[PlacedLabel],
) -> Result<Solution, Failure> {
    let fits = |labels: &[usize]| {
        labels.len() <= LABELS_AT_THE_SIDES
            && page.load(labels, &options.sides, pictures[0].frame) <= FULLEST
    };
    if !fits(labels) {
        if !options.may_omit {
            return Err(Failure::NoRoom);
        }
        let counts: Vec<usize> = (1..=labels.len().min(LABELS_AT_THE_SIDES)).collect();
        labels = &labels[..counts.partition_point(|&count| fits(&labels[..count]))];
    }
    loop {
        let is_free = |labels: &[usize]| {
            labels
                .iter()
                .all(|&label| page.context.labels[label].hold.is_none())
        };
        match solve_all(page.context, options, pictures, labels, before) {
            // Labels are held to the outer sides by no wish of the user's.
            Err(Failure::Squeezed(_)) if options.may_omit && is_free(labels) => {
                labels = &labels[..labels.len() - 1]
            }
            Err(Failure::NoRoom) if options.may_omit => {
                labels = &labels[..labels.len() - labels.len().div_ceil(60)]
            }
            outcome => return outcome,
        }
    }
}

fn solve_all(
    context: &Context,
    options: &Options,
    pictures: &[Picture],
    labels: &[usize],
    before: &[PlacedLabel],
) -> Result<Solution, Failure> {
    let order = if context.method.names_inside {
        labels.to_vec()
    } else {
        in_steady_order(labels, context.labels)
    };
    let instance = Instance::new(context, options, pictures, &order);
    instance
        .sites
        .chunk_by(|a, b| a.panel == b.panel)
        .try_for_each(|in_panel| limits::LEADERS.check(in_panel.len()))?;
    let annealed = |mut annealer: Annealer, effort: f64| {
        annealer.improve(effort);
        solution(&annealer)
    };
    let resumed = instance
        .resume(before)
        .map(|labeling| annealed(Annealer::new(&instance, labeling), 0.3));
    // A label that is held by hand may force a crossing, which is no reason to give up a layout that is kept.
    let is_by_hand = context.kept.is_some()
        && context
            .labels
            .iter()
            .any(|label| label.hold.is_some() || label.position.is_some());
    if let Some(resumed) = resumed.filter(|solution| is_by_hand || solution.crossed.is_empty()) {
        return Ok(resumed);
    }
    let priced = Annealer::new(
        &instance,
        instance.start(&[Division::Priced], !options.wants_comfort())?,
    );
    if !instance.has_corners() || instance.may_cross {
        return Ok(annealed(priced, 1.0));
    }
    // Priced regions look better, but boxed ones are the quicker way out of a tangle, and so is a larger figure.
    let boxed = || {
        let labeling = instance
            .start(&[Division::Boxed(0), Division::Boxed(1)], true)
            .ok()?;
        Some(annealed(Annealer::new(&instance, labeling), 1.0))
    };
    let clear = |solution: &Solution| solution.crossed.is_empty();
    let (first, second) = if priced.pairs(|pair_cost| pair_cost.crossed).len() * labels.len()
        > TANGLE
    {
        let first = boxed();
        let second = (options.grows_for > GrowsFor::Clarity && !first.as_ref().is_some_and(clear))
            .then(|| annealed(priced, 1.0));
        (first, second)
    } else {
        let first = annealed(priced, 1.0);
        let second = if clear(&first) { None } else { boxed() };
        (Some(first), second)
    };
    first
        .into_iter()
        .chain(second)
        .min_by_key(|solution| solution.crossed.len())
        .ok_or(Failure::Cramped)
}

fn solution(annealer: &Annealer) -> Solution {
    let Annealer {
        instance,
        labeling,
        leaders,
        ..
    } = annealer;
    let leader = |&site: &usize| {
        let served = &instance.sites[site];
        let leader = leaders[site];
        PlacedLeader {
            panel: served.panel,
            marker: served.target.marker,
            mark: leader.mark,
            path: leader.route.path,
            spot: labeling.spot[site],
        }
    };
    let placed = |&label: &usize| PlacedLabel {
        id: instance.labels[label].id,
        side: instance.sides[labeling.side[label]].side,
        outer: instance.sides[labeling.side[label]].outer,
        port: labeling.port[label],
        leaders: instance.labels[label].sites.iter().map(leader).collect(),
    };
    let crossed = annealer.pairs(|pair_cost| pair_cost.crossed && !instance.may_cross);
    let crossed = crossed
        .into_iter()
        .map(|pair| pair.map(|site| instance.labels[instance.sites[site].label].id))
        .collect();
    Solution {
        labels: labeling.rows.iter().flatten().map(placed).collect(),
        crossed,
        may_cross: instance.may_cross,
        merged: annealer
            .pairs(|pair_cost| pair_cost.merged && !pair_cost.crossed)
            .len(),
    }
}
