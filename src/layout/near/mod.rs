//! Names in the picture, each as near its feature as it can stand (Imhof 1975; Edmondson et al.
//! 1996).
//!
//! `area`, `point`, `line`, `callout` and `column` list candidates, each with one cost, and
//! `search` has the solver choose among them all. The placements `inside` and `mixed` use the
//! candidates without leaders.

mod area;
mod area_places;
mod callout;
mod candidate;
mod column;
mod fan;
mod feature;
mod kept;
mod line;
mod places;
mod point;
mod search;
mod typeset;

pub(super) use search::{Labeling, NearSearch, Turn};
pub(super) use typeset::as_kept;

use super::context::Context;
use super::frame::{Frame, Margin, widen};
use super::method::{Effort, Method};
use super::occupancy::Occupancy;
use super::page::Page;
use super::placed::Placed;
use crate::error::Result;
use crate::figure::Placement;
use crate::layout::ranking::Ranking;
use crate::limits::LABELS_GROWN_FOR;
use crate::sites;

/// A figure without a size grows to be rid of leaders so often, while more than this share of its
/// names have one and its sides are shorter than this.
const GROWTHS_FOR_COMFORT: usize = 2;
const FEW_LEADERS: f64 = 0.22;
const LARGEST_FOR_COMFORT: f64 = 1500.0;
/// Longer annealing alone does not bring the names that are left out down to this share.
const CLEAR_GAIN: f64 = 0.9;
/// Without a size, names may reach this far out of the picture.
const OVERHANG: f64 = 200.0;

pub(super) fn place(page: &Page, wanted: Vec<usize>) -> Result<Placed> {
    let context = page.context;
    let count = wanted.len();
    let frames = match (context.kept, page.canvas) {
        (Some(kept), _) => kept.frames.clone(),
        (None, Some(canvas)) => page.fixed_frames(canvas, Margin::default(), &[], &[])?,
        (None, None) => page.frames_for_names(count.min(LABELS_GROWN_FOR), page.scale),
    };
    let mut placed = in_frames(page, &context.ranking(wanted), &frames);

    let leaders = placed
        .panes
        .iter()
        .map(|pane| pane.leaders.len())
        .max()
        .unwrap_or(0);
    let wants_comfort = page.growths < GROWTHS_FOR_COMFORT
        && frames[0]
            .size
            .iter()
            .all(|&side| side < LARGEST_FOR_COMFORT)
        && leaders as f64 > FEW_LEADERS * count as f64;
    let may_grow = context.method.has_callouts && count <= LABELS_GROWN_FOR;
    placed.wants_room = may_grow && (wants_comfort || !placed.omitted.is_empty());
    Ok(placed)
}

pub(super) fn in_frames(page: &Page, ranking: &Ranking, frames: &[Frame]) -> Placed {
    let context = page.context;
    let overhang = match page.canvas {
        _ if context.between => [0.0; 2],
        Some(canvas) => page.overhang(canvas, frames),
        None => [OVERHANG; 2],
    };
    let wanted = context.flags(ranking.order.iter().copied());
    let mut placed = page.unlabeled(frames, &wanted);
    for (panel, pane) in placed.panes.iter_mut().enumerate() {
        let marker = &context.style.marker;
        let may_shrink = context.method.has_callouts && !context.figure.has_radius();
        if may_shrink && sites::are_crowded(&pane.map.items, &wanted, marker.radius.0) {
            pane.marker_scale = marker.crowded.0;
        }
        let occupancy = Occupancy::new(context, pane, &wanted);
        let (labeling, omitted) = names(context, (panel, &occupancy), ranking, overhang);
        placed.is_cut_short |=
            labeling.is_cut_short || (context.effort == Effort::Glance && !omitted.is_empty());
        placed.omitted.extend(omitted);
        widen(&mut placed.margin, labeling.bounds, pane.frame);
        labeling.add_to(pane);
    }
    placed
}

/// The names of one picture, and the labels that found no room in it.
fn names(
    context: &Context,
    picture: (usize, &Occupancy),
    ranking: &Ranking,
    overhang: [f64; 2],
) -> (Labeling, Vec<usize>) {
    let outcome = |search: &NearSearch| (search.labeling(|_| true), search.left_out().collect());
    let mut search = NearSearch::new(context, picture, ranking, overhang);
    let without_leaders = search.left_out().count();
    if context.method.has_callouts {
        search.add_callouts(context);
    }
    search.give_way();
    let left_out = search.left_out().count();
    let is_glance = context.effort == Effort::Glance;
    let is_plot = picture.1.map.painted.is_some();
    if left_out == 0
        || is_plot
        || !context.method.has_callouts
        || context.kept.is_some()
        || is_glance
    {
        return outcome(&search);
    }

    // Without markers and lines, a looser search has the same places as the first round had.
    if !picture.1.has_marks() && (left_out as f64) < CLEAR_GAIN * without_leaders as f64 {
        return outcome(&search);
    }

    // In a crowd, names that may cover lines and nameless markers are many more.
    let inside = context.with_method(Method::new(Placement::Inside));
    let mut looser = NearSearch::new(&inside, picture, ranking, overhang);
    looser.give_way();
    if looser.left_out().count() >= left_out {
        return outcome(&search);
    }
    looser.fill_with_callouts();
    outcome(&looser)
}
