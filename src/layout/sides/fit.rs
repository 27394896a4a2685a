//! Valid labels at the sides: a figure asks for more room if it may, and makes concessions if it must.

use super::failure::Failure;
use super::finish;
use super::options::{GrowsFor, Options};
use crate::error::Result;
use crate::layout::frame::Frame;
use crate::layout::page::Page;
use crate::layout::placed::Placed;
use crate::solve::Side;

/// A placement with labels at the sides, which can be tried at any size.
pub(in crate::layout) trait Attempt {
    fn in_frames(&self, options: &Options, frames: &[Frame]) -> Result<Placed, Failure>;
    /// In frames of `growth` times the usual size.
    fn grown(&self, options: &Options, growth: f64) -> Result<Placed, Failure>;
    fn on_canvas(&self, options: &Options, canvas: [f64; 2]) -> Result<Placed, Failure>;
}

pub(in crate::layout) fn fit(
    page: &Page,
    mut options: Options,
    attempt: &dyn Attempt,
) -> Result<Placed> {
    let context = page.context;
    let asked = options.kind;
    if let Some(kept) = context.kept {
        let track = Side::ALL
            .into_iter()
            .filter_map(|side| finish::kept_row(context, side, false))
            .map(|[outset, _]| outset);
        let widest_track = page
            .canvas
            .map_or(f64::INFINITY, |_| {
                track.fold(0.0, f64::max) - context.style.spacing.offset.0
            })
            .max(8.0);
        let placed = attempt.in_frames(
            &Options {
                may_omit: true,
                widest_track,
                ..options
            },
            &kept.frames,
        );
        return placed.map_err(|failure| failure.into_error(context));
    }
    let has_holds = options
        .wanted
        .iter()
        .any(|&label| context.labels[label].hold.is_some())
        || context.labels.iter().any(|label| label.stands_alone());
    if page.canvas.is_none() {
        options.grows_for = GrowsFor::after(page.growths);
    }
    let may_grow = options.grows_for <= GrowsFor::Room;
    let mut dropped = Vec::new();
    loop {
        let tried = match page.canvas {
            Some(canvas) => with_track(attempt, &mut options, canvas),
            None => attempt.grown(&options, page.scale),
        };
        let wants_room = tried
            .as_ref()
            .is_ok_and(|placed| options.would_grow_for(context, placed));
        match tried {
            Ok(placed) if !placed.flaws.crossed.is_empty() && !has_holds => {
                if wants_room {
                    return Err(Failure::Cramped.into_error(context));
                }
                dropped.extend(options.give_in_to(&placed.flaws.crossed));
            }
            Ok(mut placed) => {
                placed.omitted.extend(dropped);
                placed.wants_room = wants_room;
                placed.flaws.merged |= placed.flaws.track > options.widest_track;
                placed.flaws.given_up = (options.kind != asked).then_some(asked);
                return Ok(placed);
            }
            Err(Failure::NoRoom) if !options.may_omit && !may_grow => options.may_omit = true,
            Err(failure) => return Err(failure.into_error(context)),
        }
    }
}

/// Widens the tracks of opo leaders, at the picture's cost, until their lanes can be told apart.
fn with_track(
    attempt: &dyn Attempt,
    options: &mut Options,
    canvas: [f64; 2],
) -> Result<Placed, Failure> {
    *options = options.clone().with_usual_track(Some(canvas));
    let mut best = attempt.on_canvas(options, canvas)?;
    while best.flaws.track > options.widest_track {
        let wider = Options {
            widest_track: best.flaws.track + 4.0,
            ..options.clone()
        };
        let Ok(placed) = attempt.on_canvas(&wider, canvas) else {
            break;
        };
        best = placed;
        *options = wider;
    }
    Ok(best)
}
