//! What one try at labels on the sides may do: which sides, leaders and labels it has.

use super::rail::Rail;
use crate::error::{Error, Result, listed};
use crate::layout::context::Context;
use crate::layout::frame::{MIDDLE, Margin};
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
    pub(super) fn after(growths: usize) -> Self {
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

    pub(super) fn would_grow_for(&self, context: &Context, placed: &Placed) -> bool {
        let count = self.wanted.len();
        let flaws = &placed.flaws;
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
    pub(super) fn give_in_to(&mut self, crossed: &[[usize; 2]]) -> Vec<usize> {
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
        let spacing = &context.style.spacing;
        let mut margin = Margin::default();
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
