//! Valid labels at the sides: a figure asks for more room if it may, and makes concessions if it must.

use super::finish;
use super::rail::Rail;
use super::sharing::Failure;
use crate::error::{Error, Result, listed};
use crate::layout::context::Context;
use crate::layout::frame::{Frame, MIDDLE, Margin};
use crate::layout::page::Page;
use crate::layout::placed::Placed;
use crate::limits::LABELS_GROWN_FOR;
use crate::solve::{LeaderKind, Side};

/// A figure with more labels than this is large enough already, and grows only where it must.
const MOST_FOR_COMFORT: usize = 120;

/// The least fault for which a figure would still grow.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
pub(in crate::layout) enum GrowsFor {
    /// Labels that stand far from the level of their sites.
    Comfort,
    /// Leaders that cross, or read as one.
    Clarity,
    /// Labels without room.
    Room,
    Nothing,
}

impl GrowsFor {
    fn after(growths: usize) -> Self {
        match growths {
            0..2 => Self::Comfort,
            2..4 => Self::Clarity,
            4..9 => Self::Room,
            _ => Self::Nothing,
        }
    }
}

/// What may change from one try to the next.
#[derive(Clone)]
pub(in crate::layout) struct Options {
    pub sides: Vec<Side>,
    pub kind: LeaderKind,
    /// The labels to place, highest priority first.
    pub wanted: Vec<usize>,
    /// The most room for the lanes of opo leaders.
    pub widest_track: f64,
    /// Labels that do not fit are left out, where otherwise the try fails.
    pub may_omit: bool,
    pub grows_for: GrowsFor,
    /// Where the labels of two pictures stand, unless that is in straight columns.
    pub rail: Option<Rail>,
}

/// A placement with labels at the sides, which can be tried at any size.
pub(in crate::layout) trait Attempt {
    fn in_frames(&self, options: &Options, frames: &[Frame]) -> Result<Placed, Failure>;
    /// In frames of `growth` times the usual size.
    fn grown(&self, options: &Options, growth: f64) -> Result<Placed, Failure>;
    fn on_canvas(&self, options: &Options, canvas: [f64; 2]) -> Result<Placed, Failure>;
}

impl Options {
    pub fn new(context: &Context, wanted: Vec<usize>) -> Result<Self> {
        Ok(Self {
            sides: sides(context, &wanted)?,
            kind: context.figure.leader.unwrap_or_default(),
            wanted,
            widest_track: f64::INFINITY,
            may_omit: context.figure.size.is_some(),
            grows_for: GrowsFor::Nothing,
            rail: None,
        })
    }

    /// With the room that the lanes of opo leaders get at first on a canvas.
    pub fn with_usual_track(self, canvas: Option<[f64; 2]>) -> Self {
        let per_side = self.wanted.len() as f64 / self.sides.len() as f64;
        let most = canvas.map_or(f64::INFINITY, |canvas| 0.07 * canvas[0]);
        Self {
            widest_track: (16.0 + 1.6 * per_side).min(most).ceil(),
            ..self
        }
    }

    pub(super) fn wants_comfort(&self) -> bool {
        self.grows_for == GrowsFor::Comfort && self.wanted.len() <= MOST_FOR_COMFORT
    }

    fn would_grow_for(&self, context: &Context, placed: &Placed) -> bool {
        let (count, flaws) = (self.wanted.len(), &placed.flaws);
        let unclear = !flaws.crossed.is_empty()
            || (flaws.merged
                && placed
                    .panes
                    .iter()
                    .all(|pane| pane.leaders.len() <= MOST_FOR_COMFORT.min(5 * count))
                && count <= MOST_FOR_COMFORT
                && !context.has_outer_sides());
        let incomplete = !placed.omitted.is_empty() && count <= LABELS_GROWN_FOR;
        (unclear && self.grows_for <= GrowsFor::Clarity)
            || (incomplete && self.grows_for <= GrowsFor::Room)
    }

    /// Falls back on opo leaders, and then leaves out the lesser label of each pair. Gives those that it left out.
    fn give_in_to(&mut self, crossed: &[[usize; 2]]) -> Vec<usize> {
        if self.kind != LeaderKind::Opo {
            self.kind = LeaderKind::Opo;
            return Vec::new();
        }
        let rank = |label: &usize| self.wanted.iter().position(|wanted| wanted == label);
        let lesser: Vec<usize> = crossed
            .iter()
            .filter_map(|pair| pair.iter().copied().max_by_key(rank))
            .collect();
        self.wanted
            .extract_if(.., |label| lesser.contains(label))
            .collect()
    }

    /// The margin that holds any of these labels, at each of the sides.
    pub fn margin_for(&self, context: &Context, labels: &[usize]) -> Margin {
        let (spacing, mut margin) = (&context.style.spacing, Margin::default());
        let track = if self.kind == LeaderKind::Opo {
            self.widest_track
        } else {
            0.0
        };
        let lead = spacing.offset.0 + spacing.pad.0 + track;
        let outer = (0..2).map(|panel| (context.outer(panel), Some(panel)));
        for (side, outer) in self.sides.iter().map(|&side| (side, None)).chain(outer) {
            let at_this_side = || {
                labels
                    .iter()
                    .filter(|&&label| outer.is_none() || context.outside_of(label) == outer)
            };
            let blocks = at_this_side()
                .map(|&label| context.block(label, side))
                .chain(&context.headings);
            let depth = blocks
                .map(|block| context.reach(block, side)[0])
                .fold(0.0, f64::max)
                .ceil();
            let rows = if context.is_staggered(side) {
                2.0 * depth + spacing.pad.0
            } else {
                depth
            };
            match at_this_side().next() {
                Some(_) if context.between && outer.is_none() => {
                    margin[MIDDLE] = (rows + 2.0 * lead).ceil()
                }
                Some(_) => margin[side as usize] = (rows + lead).ceil(),
                None => {}
            }
        }
        margin
    }
}

fn sides(context: &Context, wanted: &[usize]) -> Result<Vec<Side>> {
    let labels = context.labels;
    let held = || {
        wanted
            .iter()
            .filter_map(|&label| Some((&labels[label].text, labels[label].hold?.side)))
    };
    let mut sides = match &context.asked_sides {
        _ if context.between => return Ok(vec![context.middle()]),
        Some(asked) => asked.clone(),
        None => held()
            .map(|(_, side)| side)
            .chain([Side::Left, Side::Right])
            .collect(),
    };
    sides.sort_unstable();
    sides.dedup();
    if sides.is_empty() {
        return Err(Error::setting(
            "no side takes labels",
            "give at least one in --sides",
        ));
    }
    let astray: Vec<String> = held()
        .filter(|(_, side)| !sides.contains(side))
        .map(|(text, side)| format!("{text} ({side})"))
        .collect();
    if !astray.is_empty() {
        let cause = format!(
            "labels are held to sides that take none: {}",
            listed(astray, 8)
        );
        return Err(Error::layout(cause, "add those sides to --sides"));
    }
    Ok(sides)
}

pub(in crate::layout) fn fit(
    page: &Page,
    mut options: Options,
    attempt: &dyn Attempt,
) -> Result<Placed> {
    let (context, asked) = (page.context, options.kind);
    if let Some(kept) = context.kept {
        let track = Side::ALL
            .into_iter()
            .filter_map(|side| finish::former_row(context, side, false))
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
        (best, *options) = (placed, wider);
    }
    Ok(best)
}
