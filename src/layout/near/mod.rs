//! Names in the picture, each as near its feature as it can stand (Imhof 1975; Edmondson et al. 1996).
//!
//! `area`, `point`, `line`, `callout` and `column` list candidates, each with one cost, and `search` has the solver
//! choose among them all. The placements `inside` and `mixed` use the candidates without leaders.

mod area;
mod callout;
mod candidate;
mod column;
mod feature;
mod kept;
mod line;
mod point;
mod ranking;
mod search;
mod typeset;

pub(super) use ranking::Ranking;
pub(super) use search::{Labeling, Search};

use super::Placed;
use super::occupancy::Occupancy;
use super::page::{Frame, GROWTH, Margin, Page, widen};
use crate::error::Result;
use crate::figure::Placement;
use crate::limits::LABELS_GROWN_FOR;
use crate::sites;

/// How often a figure without a size grows: to be rid of leaders, and until all names fit.
const MOST_GROWTHS: [usize; 2] = [2, 9];
/// It grows to be rid of leaders while more than this share of its names have one, and its sides are shorter than this.
const FEW_LEADERS: f64 = 0.22;
const LARGEST_FOR_COMFORT: f64 = 1500.0;
/// Without a size, names may reach this far out of the picture.
const OVERHANG: f64 = 200.0;

pub(super) fn place(page: &Page, wanted: Vec<usize>) -> Result<Placed> {
    let ranking = Ranking::new(page.context, wanted);
    if let Some(kept) = page.context.kept {
        let overhang = page
            .canvas
            .map_or([OVERHANG; 2], |canvas| page.overhang(canvas, &kept.frames));
        return Ok(in_frames(page, &ranking, &kept.frames, overhang));
    }
    let Some(canvas) = page.canvas else {
        return Ok(grown(page, &ranking));
    };
    let frames = page.fixed_frames(canvas, Margin::default(), &[], &[])?;
    Ok(in_frames(
        page,
        &ranking,
        &frames,
        page.overhang(canvas, &frames),
    ))
}

/// The smallest figure that names the most.
fn grown(page: &Page, ranking: &Ranking) -> Placed {
    let count = ranking.order.len();
    let at = |growth: f64| {
        in_frames(
            page,
            ranking,
            &page.frames_for_names(count.min(LABELS_GROWN_FOR), growth),
            [OVERHANG; 2],
        )
    };
    let (mut growth, mut best) = (1.0, at(1.0));
    if page.context.placement != Placement::Near || count > LABELS_GROWN_FOR {
        return best;
    }
    let leaders = |placed: &Placed| {
        placed
            .panes
            .iter()
            .map(|pane| pane.leaders.len())
            .max()
            .unwrap_or(0) as f64
    };
    for growths in 0..MOST_GROWTHS[1] {
        let is_small = best.panes[0]
            .frame
            .iter()
            .all(|&side| side < LARGEST_FOR_COMFORT);
        let wants_comfort =
            growths < MOST_GROWTHS[0] && is_small && leaders(&best) > FEW_LEADERS * count as f64;
        if best.omitted.is_empty() && !wants_comfort {
            break;
        }
        growth *= GROWTH;
        let larger = at(growth);
        let is_clearer = best.omitted.is_empty()
            && larger.omitted.is_empty()
            && leaders(&larger) < 0.85 * leaders(&best);
        if larger.omitted.len() < best.omitted.len() || is_clearer {
            best = larger;
        }
    }
    best
}

/// Names may reach `overhang` out of their frames, across and down.
fn in_frames(page: &Page, ranking: &Ranking, frames: &[Frame], overhang: [f64; 2]) -> Placed {
    let context = page.context;
    let overhang = if context.between { [0.0; 2] } else { overhang };
    let wanted = context.flags(ranking.order.iter().copied());
    let mut placed = page.unlabeled(frames, &wanted);
    let mut lacks_room = context.flags([]);
    for (panel, pane) in placed.panes.iter_mut().enumerate() {
        let marker = &context.style.marker;
        let may_shrink = context.placement == Placement::Near && context.figure.radius.is_none();
        if may_shrink && sites::are_crowded(&pane.map.items, &wanted, marker.radius.0) {
            pane.marker_scale = marker.crowded.0;
        }
        let occupancy = Occupancy::new(context, pane, &wanted);
        let mut search = Search::new(context, (panel, &occupancy), ranking, overhang);
        if context.placement == Placement::Near {
            search.add_callouts();
        }
        search.give_way();
        search.left_out().for_each(|label| lacks_room[label] = true);
        let labeling = search.labeling(|_| true);

        widen(&mut placed.margin, labeling.bounds, pane.frame);
        labeling.add_to(pane);
    }
    placed.omitted = ranking
        .order
        .iter()
        .copied()
        .filter(|&label| lacks_room[label])
        .collect();
    placed
}
