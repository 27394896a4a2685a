//! Labels at the sides. `fit` tries sizes; at each, `sharing` picks the sides, `start` has the solvers order them,
//! `anneal` improves the looks, and `finish` sets the text and draws the leaders.

mod anneal;
mod division;
mod failure;
mod finish;
mod fit;
mod instance;
mod leader;
mod options;
mod order;
mod picture;
mod rail;
mod resume;
mod sharing;
mod solution;
mod spacing;
mod start;
mod untangle;

pub(super) use failure::Failure;
pub(super) use finish::finish;
pub(super) use fit::{Attempt, fit};
pub(super) use options::{GrowsFor, Options};
pub(super) use order::solve;
pub(super) use picture::Picture;
pub(super) use rail::{RAIL_PITCH, Rail};
pub(super) use solution::{PlacedLabel, PlacedLeader, Solution};

use super::frame::{Frame, MIDDLE, Margin};
use super::occupancy::Occupancy;
use super::page::Page;
use super::placed::Placed;
use crate::error::Result;
use crate::limits::{LABELS_AT_THE_SIDES, LABELS_GROWN_FOR};
use crate::solve::Side;

/// A frame with a side of this many pixels grows no more for comfort, since text shrinks when it is fitted to a page.
const LARGEST_FOR_COMFORT: f64 = 1700.0;

/// Puts all labels at the sides.
pub(super) fn place(page: &Page, wanted: Vec<usize>) -> Result<Placed> {
    let mut options = Options::new(page.context, wanted)?;
    let most = if page.canvas.is_some() {
        LABELS_AT_THE_SIDES
    } else {
        LABELS_GROWN_FOR
    };
    let beyond = options.wanted.split_off(options.wanted.len().min(most));
    let mut placed = fit(page, options, &Boundary(page))?;
    placed.omitted.extend(beyond);
    Ok(placed)
}

/// The same around `frames` that cannot change.
pub(super) fn place_in(page: &Page, mut wanted: Vec<usize>, frames: &[Frame]) -> Result<Placed> {
    wanted.truncate(LABELS_AT_THE_SIDES);
    let options = Options {
        may_omit: true,
        ..Options::new(page.context, wanted)?
    };
    fit(page, options, &Unchanging(Boundary(page), frames))
}

struct Unchanging<'a>(Boundary<'a>, &'a [Frame]);

impl Attempt for Unchanging<'_> {
    fn in_frames(&self, options: &Options, frames: &[Frame]) -> Result<Placed, Failure> {
        self.0.in_frames(options, frames)
    }

    fn grown(&self, options: &Options, _: f64) -> Result<Placed, Failure> {
        self.in_frames(options, self.1)
    }

    fn on_canvas(&self, options: &Options, _: [f64; 2]) -> Result<Placed, Failure> {
        self.in_frames(options, self.1)
    }
}

/// The pictures in these frames, and the sides and ports of their labels, which `finish` sets.
pub(super) fn in_frames(
    page: &Page,
    options: &Options,
    frames: &[Frame],
) -> Result<(Placed, Solution), Failure> {
    let context = page.context;
    let wanted = context.flags(options.wanted.iter().copied());
    let mut placed = page.unlabeled(frames, &wanted);
    let occupancies: Vec<_> = placed
        .panes
        .iter()
        .map(|pane| Occupancy::new(context, pane, &wanted))
        .collect();
    let pictures: Vec<_> = occupancies
        .iter()
        .map(|occupancy| Picture::new(context, occupancy, &wanted))
        .collect();
    let solution = solve(page, options, &pictures, &options.wanted, &[])?;
    placed.omitted = options.wanted[solution.labels.len()..].to_vec();
    Ok((placed, solution))
}

struct Boundary<'a>(&'a Page<'a>);

impl Attempt for Boundary<'_> {
    fn in_frames(&self, options: &Options, frames: &[Frame]) -> Result<Placed, Failure> {
        let (mut placed, solution) = in_frames(self.0, options, frames)?;
        finish(self.0.context, options, solution, &mut placed);
        Ok(placed)
    }

    fn grown(&self, options: &Options, growth: f64) -> Result<Placed, Failure> {
        let frames = self.0.free_frames(
            options.wanted.len(),
            &options.wanted,
            &options.sides,
            growth,
        );
        let is_large = frames
            .iter()
            .flat_map(|frame| frame.size)
            .any(|side| side >= LARGEST_FOR_COMFORT);
        if is_large && options.grows_for == GrowsFor::Comfort {
            return self.in_frames(
                &Options {
                    grows_for: GrowsFor::Clarity,
                    ..options.clone()
                },
                &frames,
            );
        }
        self.in_frames(options, &frames)
    }

    /// Reserves margins for the widest labels, and then gives the picture what the labels did not use.
    fn on_canvas(&self, options: &Options, canvas: [f64; 2]) -> Result<Placed, Failure> {
        let page = self.0;
        let wanted = &options.wanted;
        let frames = page.fixed_frames(
            canvas,
            options.margin_for(page.context, wanted),
            wanted,
            &options.sides,
        )?;
        let first = self.in_frames(options, &frames)?;

        let used: Vec<Side> = options
            .sides
            .iter()
            .copied()
            .filter(|&side| first.margin[side as usize] > 0.0)
            .collect();
        let tighter = Options {
            sides: if used.is_empty() || page.context.between {
                options.sides.clone()
            } else {
                used
            },
            ..options.clone()
        };
        let height = |frames: &[Frame]| frames[0].picture.size()[1];
        let second = match page.fixed_frames(canvas, first.margin, wanted, &tighter.sides) {
            Ok(larger) if height(&larger) > 1.04 * height(&frames) => {
                self.in_frames(&tighter, &larger).ok()
            }
            _ => None,
        };
        let both = |margin: Margin, first_side: usize| {
            margin[first_side] + margin[first_side + 1] + margin[MIDDLE]
        };
        let is_no_worse = |second: &Placed| {
            let fits = [0, 2]
                .into_iter()
                .all(|k| both(second.margin, k) <= both(first.margin, k) + page.edge());
            fits && second.flaws.crossed.is_empty() && second.omitted.len() <= first.omitted.len()
        };
        Ok(second.filter(is_no_worse).unwrap_or(first))
    }
}
