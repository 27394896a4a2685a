//! Two pictures with one column of the labels that they share, and the others on their contours.
//!
//! The column bends into the hollows between the pictures, so that these can be larger. The search
//! for labels at the sides orders it, and leaves the other labels a way out. The search around a
//! contour then places those.

mod hollows;

use hollows::Hollows;

use super::Place;
use super::context::Context;
use super::contour::{self, Hint};
use super::frame::{Frame, MIDDLE, Margin, widen};
use super::page::{LEAST_MIDDLE, Page};
use super::placed::Placed;
use super::sheet::{Pane, Purpose};
use super::sides::{self, Options, PlacedLeader, RAIL_PITCH, Rail};
use crate::error::Result;
use crate::geometry::{Rect, pieces, plus};
use crate::limits::LABELS_GROWN_FOR;
use crate::solve::{LeaderKind, Side};

/// The column runs no more aslant than this, so that it still reads as one.
const COLUMN_SLOPE: f64 = 0.3;
/// Labels on a contour follow it more closely.
const CONTOUR_SLOPE: f64 = 2.5;
/// An outer side gets this many times the length that its labels need.
const SPARE_LENGTH: f64 = 1.2;

/// The leaders to the contours may have so many crossings before the pictures give up room.
const FEW_CROSSINGS: usize = 4;
/// In px: a column that would bend by less stays straight.
const LEAST_BEND: f64 = 6.0;

pub(super) fn place(page: &Page, mut wanted: Vec<usize>) -> Result<Placed> {
    wanted.truncate(LABELS_GROWN_FOR);
    let kind = page.context.figure.leader.unwrap_or(LeaderKind::S);
    let options = Options {
        kind,
        ..Options::new(page.context, wanted)?
    }
    .with_usual_track(page.canvas);
    // Only straight leaders can follow a bend, and a steep one may cut it.
    if kind == LeaderKind::S {
        let bent = laid_out(page, options.clone(), true)?;
        if !is_struck(&bent) {
            return Ok(bent);
        }
    }
    laid_out(page, options, false)
}

/// The sizes that the labels leave the pictures.
struct Sizes {
    frames: Vec<Frame>,
    /// How far the labels may reach out of the outer sides.
    outer: [f64; 2],
    overlap: f64,
}

fn laid_out(page: &Page, mut options: Options, may_bend: bool) -> Result<Placed> {
    let context = page.context;
    let hollows =
        |panel: usize, side: Side, slope: f64| Hollows::of(&context.maps[panel], side, slope);
    let inner = [0, 1].map(|panel| hollows(panel, context.outer(1 - panel), COLUMN_SLOPE));
    let outer = [0, 1].map(|panel| hollows(panel, context.outer(panel), CONTOUR_SLOPE));
    let sizes = sizes(page, &options, may_bend.then_some(&inner), &outer)?;
    options.rail = Some(rail(context, &inner, &outer, &sizes));

    // The column.
    let is_unshared = |label: usize| context.outside_of(label).is_some();
    let wanted = options.wanted.clone();
    if context.kept.is_some() {
        let was_between = |label: usize| {
            context
                .kept_labels(label)
                .iter()
                .any(|earlier| earlier.place == Place::Between)
        };
        options
            .wanted
            .retain(|&label| !is_unshared(label) || was_between(label));
    }
    let solved = sides::in_frames(page, &options, &sizes.frames);
    let (mut placed, mut solution) = solved.map_err(|failure| failure.into_error(context))?;
    let mut hints = vec![Hint::default(); context.labels.len()];
    for label in &solution.labels {
        let PlacedLeader {
            panel, mark, path, ..
        } = &label.leaders[0];
        let Some(outer) = label.outer else { continue };
        let half = context.block(label.id, Side::Left).size[0] / 2.0 + contour::lead(context) / 2.0;
        let middle = plus(
            path[path.len() - 1],
            [if outer == 0 { -half } else { half }, 0.0],
        );
        let place = placed.panes[*panel]
            .map
            .extent
            .mapped_to(Rect::UNIT, middle);
        hints[label.id] = Hint {
            start: Some(mark[0]),
            place: Some(place),
        };
    }
    solution.labels.retain(|label| label.outer.is_none());
    let is_in_column = context.flags(solution.labels.iter().map(|label| label.id));
    let outer: Vec<usize> = wanted
        .into_iter()
        .filter(|&label| is_unshared(label) && !is_in_column[label])
        .collect();
    sides::finish(context, &options, solution, &mut placed);
    placed.omitted.retain(|label| !outer.contains(label));
    mark_hollows(&mut placed);

    // The contours.
    let above = page.canvas.map_or(f64::INFINITY, |canvas| {
        page.overhang(canvas, &sizes.frames)[1]
    });
    for (panel, pane) in placed.panes.iter_mut().enumerate() {
        let [width, height] = pane.frame;
        let levels = (0..=(height / RAIL_PITCH) as usize).map(|step| step as f64 * RAIL_PITCH);
        let inward = |level: f64| {
            options
                .rail
                .as_ref()
                .map_or(0.0, |rail| rail.inward(panel, level))
        };
        let column = levels.map(inward).fold(0.0, f64::max) + contour::lead(context);
        let across = match panel {
            0 => [-sizes.outer[0], width - column],
            _ => [column, width + sizes.outer[1]],
        };
        let bounds = Rect {
            min: [across[0], -above],
            max: [across[1], height + above],
        };
        let labeled = contour::label_pane(context, pane, panel, &outer, bounds, &hints);
        placed.omitted.extend(labeled.omitted);
        widen(&mut placed.margin, labeled.bounds, pane.frame);
    }
    placed.wants_room = !placed.omitted.is_empty() || contour_crossings(&placed) > FEW_CROSSINGS;
    Ok(placed)
}

/// The column bends into the `inner` hollows, if there are any.
fn sizes(
    page: &Page,
    options: &Options,
    inner: Option<&[Hollows; 2]>,
    outer: &[Hollows; 2],
) -> Result<Sizes> {
    let context = page.context;
    let Options { wanted, sides, .. } = options;
    let shared: Vec<usize> = wanted
        .iter()
        .copied()
        .filter(|&label| context.outside_of(label).is_none())
        .collect();
    let column = options.margin_for(context, &shared)[MIDDLE];
    let overlap_at = |height: f64| {
        let Some([first, second]) = inner else {
            return 0.0;
        };
        let gaps = first
            .depths()
            .iter()
            .zip(second.depths())
            .map(|(first, second)| first + second);
        let overlap = (height * gaps.fold(f64::INFINITY, f64::min))
            .min(column - LEAST_MIDDLE)
            .floor();
        if overlap < LEAST_BEND { 0.0 } else { overlap }
    };
    let height_of = |frames: &[Frame]| frames[0].picture.size()[1];

    if let Some(kept) = context.kept {
        let overlap = overlap_at(height_of(&kept.frames)).min(column - kept.margin[MIDDLE]);
        let outer = [0, 1].map(|side| page.canvas.map_or(f64::INFINITY, |_| kept.margin[side]));
        return Ok(Sizes {
            frames: kept.frames.clone(),
            outer,
            overlap: overlap.max(0.0),
        });
    }
    let Some(canvas) = page.canvas else {
        let frames = page.free_frames(wanted.len(), &shared, sides, page.scale);
        return Ok(Sizes {
            overlap: overlap_at(height_of(&frames)),
            frames,
            outer: [f64::INFINITY; 2],
        });
    };

    // The hollows grow with the pictures, so the margins and the size settle in turns.

    let mut margin = Margin::default();
    margin[MIDDLE] = column;
    let mut frames = page.fixed_frames(canvas, margin, wanted, sides)?;
    let given_up = (1.0 - page.scale) * (frames[0].size[0] + frames[1].size[0]) / 2.0;
    for _ in 0..3 {
        let height = height_of(&frames);
        for panel in 0..2 {
            margin[panel] =
                (outer_margin(context, wanted, panel, &outer[panel], height) + given_up).ceil();
        }
        margin[MIDDLE] = column - overlap_at(height);
        frames = page.fixed_frames(canvas, margin, wanted, sides)?;
    }
    let overlap = (column - margin[MIDDLE]).min(overlap_at(height_of(&frames)));
    margin[MIDDLE] = column - overlap;
    let spare = page.room(canvas, margin)[0] - frames[0].size[0] - frames[1].size[0];
    Ok(Sizes {
        frames,
        outer: [0, 1].map(|side| margin[side] + (spare / 2.0).floor()),
        overlap,
    })
}

/// The least margin at which the `hollows` of a picture of this height hold the labels of its
/// outer side.
fn outer_margin(
    context: &Context,
    wanted: &[usize],
    panel: usize,
    hollows: &Hollows,
    height: f64,
) -> f64 {
    let labels = wanted
        .iter()
        .filter(|&&label| context.outside_of(label) == Some(panel));
    let blocks: Vec<[f64; 2]> = labels
        .map(|&label| context.block(label, Side::Left).size)
        .collect();
    if blocks.is_empty() {
        return 0.0;
    }
    let widest = blocks.iter().map(|size| size[0]).fold(0.0, f64::max);
    let mean = blocks.iter().map(|size| size[0]).sum::<f64>() / blocks.len() as f64;
    let needed = SPARE_LENGTH * blocks.iter().map(|size| size[1]).sum::<f64>();

    // The shallowest of the deepest rows that are needed.
    let mut depths = hollows.depths().to_vec();
    depths.sort_by(|a, b| b.total_cmp(a));
    let rows = (needed / height * depths.len() as f64) as usize;
    let shallowest = height * depths[rows.min(depths.len() - 1)];
    let lead = contour::lead(context);
    (mean + lead - shallowest)
        .max(widest + lead - height * depths[0])
        .max(0.0)
}

/// The straightest column that stays off both pictures, and the outer sides along their hollows.
fn rail(context: &Context, inner: &[Hollows; 2], outer: &[Hollows; 2], sizes: &Sizes) -> Rail {
    let Frame { size, picture } = sizes.frames[0];
    let depths = |hollows: &Hollows| -> Vec<f64> {
        let levels = (0..=(size[1] / RAIL_PITCH) as usize + 1).map(|step| step as f64 * RAIL_PITCH);
        let height = picture.size()[1];
        levels
            .map(|level| height * hollows.at((level - picture.min[1]) / height))
            .collect()
    };
    let most = depths(&inner[0]);
    let least: Vec<f64> = depths(&inner[1])
        .into_iter()
        .map(|depth| sizes.overlap - depth)
        .collect();
    let highest = least.iter().copied().fold(f64::NEG_INFINITY, f64::max);
    let lowest = most.iter().copied().fold(f64::INFINITY, f64::min);
    let straight = ((highest + lowest) / 2.0).clamp(0.0, sizes.overlap);
    Rail {
        overlap: sizes.overlap,
        in_first: least
            .iter()
            .zip(&most)
            .map(|(&least, &most)| straight.max(least).min(most))
            .collect(),
        outer: outer.each_ref().map(depths),
        margins: sizes.outer.map(|margin| margin - contour::lead(context)),
    }
}

/// The corner of the second frame, from that of the first.
fn second_corner(placed: &Placed) -> [f64; 2] {
    [
        placed.panes[0].frame[0] + placed.margin[MIDDLE].max(LEAST_MIDDLE),
        0.0,
    ]
}

/// A label that reaches into a frame is on that picture's contour.
fn mark_hollows(placed: &mut Placed) {
    let gap = [placed.panes[0].frame[0], second_corner(placed)[0]];
    for text in &mut placed.panes[0].texts {
        if let Purpose::Label(_, place @ Place::Between) = &mut text.purpose
            && (text.rect.min[0] < gap[0] || text.rect.max[0] > gap[1])
        {
            *place = Place::Contour;
        }
    }
}

/// The crossings of leaders to the contours, which are a sign that those lack room.
fn contour_crossings(placed: &Placed) -> usize {
    let in_pane = |pane: &Pane| {
        let is_to_a_contour = |&leader: &usize| pane.leaders[leader].text.is_some();
        pane.meetings()
            .filter(|(pair, _)| pair.iter().any(is_to_a_contour))
            .count()
    };
    placed.panes.iter().map(in_pane).sum()
}

/// Whether a leader runs through a label of the column.
fn is_struck(placed: &Placed) -> bool {
    let corners = [[0.0; 2], second_corner(placed)];
    placed.panes.iter().zip(corners).any(|(pane, corner)| {
        pane.leaders.iter().any(|leader| {
            let mut others = placed.panes[0]
                .texts
                .iter()
                .filter(|text| text.label() != Some(leader.label));
            others.any(|text| {
                pieces(&leader.path)
                    .any(|piece| text.rect.clip(piece.map(|end| plus(end, corner))).is_some())
            })
        })
    })
}
