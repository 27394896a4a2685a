//! Names in the picture where they fit without a leader, and at the sides otherwise.
//!
//! A leader to a side pushes names out of the picture, which then need leaders too. So the two searches take turns.

use super::frame::{Frame, Margin};
use super::method::Method;
use super::near::{Labeling, NearSearch, Turn};
use super::occupancy::{MARKER_MARGIN, Occupancy};
use super::page::Page;
use super::placed::Placed;
use super::ranking::Ranking;
use super::sides::{self, Attempt, Failure, Options, Picture, PlacedLabel, Solution};
use crate::error::Result;
use crate::figure::Placement;
use crate::geometry::pieces;
use crate::limits::{LABELS_AT_THE_SIDES, LABELS_GROWN_FOR};
use crate::solve::candidates::Part;

/// Labels that went to the sides may come back during this many turns, after which the turns must converge.
const TURNS_OF_RETURN: usize = 8;
const MOST_TURNS: usize = 30;
/// Past this share of the sides, or this many leaders on a crowded map, each leader pushes out more names than it adds.
const MOST_CALLOUTS: (f64, usize) = (0.8, 100);
/// Such a figure calls out only this share of either.
const EASED: f64 = 0.25;
/// How often the margins are widened to what the labels need, before they get room for the widest of all.
const MARGIN_TRIES: usize = 3;

pub(super) fn place(page: &Page, wanted: Vec<usize>) -> Result<Placed> {
    let ranking = page.context.ranking(wanted.clone());
    let options = Options {
        may_omit: true,
        ..Options::new(page.context, ranking.order.clone())?
    };
    let sides = options.sides.clone();
    let mixed = sides::fit(
        page,
        options,
        &Mixed {
            page,
            ranking: &ranking,
        },
    );

    // In a small picture, the sides alone may hold more.
    let named = mixed
        .as_ref()
        .map_or(0, |placed| wanted.len() - placed.omitted.len());
    let sides_may_hold_more = match page.canvas {
        _ if named == wanted.len() || page.context.kept.is_some() => false,
        Some(canvas) => {
            named < LABELS_AT_THE_SIDES && page.load(&wanted[..=named], &sides, canvas) <= 1.0
        }
        None => named < LABELS_GROWN_FOR && mixed.as_ref().is_ok_and(|placed| !placed.wants_room),
    };
    if sides_may_hold_more {
        let context = page.context.with_method(Method::new(Placement::Boundary));
        let count = wanted.len();
        match sides::place(&page.with_context(&context), wanted) {
            Ok(placed) if count - placed.omitted.len() > named => return Ok(placed),
            _ => {}
        }
    }
    mixed
}

struct Mixed<'a> {
    page: &'a Page<'a>,
    ranking: &'a Ranking,
}

impl Attempt for Mixed<'_> {
    fn in_frames(&self, options: &Options, frames: &[Frame]) -> Result<Placed, Failure> {
        self.in_turns(options, frames, MOST_TURNS)
    }

    fn grown(&self, options: &Options, growth: f64) -> Result<Placed, Failure> {
        let count = options.wanted.len().min(LABELS_GROWN_FOR);
        self.in_turns(
            options,
            &self.page.frames_for_names(count, growth),
            MOST_TURNS,
        )
    }

    /// Starts with the whole canvas for the picture, and takes from it the margins that the labels turn out to need.
    fn on_canvas(&self, options: &Options, canvas: [f64; 2]) -> Result<Placed, Failure> {
        let page = self.page;
        let first = self.in_turns(
            options,
            &page.fixed_frames(canvas, Margin::default(), &[], &[])?,
            1,
        );
        let mut margin = match first {
            Ok(placed) if placed.omitted.is_empty() && placed.margin == Margin::default() => {
                return Ok(placed);
            }
            Ok(placed) => placed.margin,
            Err(_) => Margin::default(),
        };
        let likely = &options.wanted[..options.wanted.len().min(LABELS_GROWN_FOR)];
        let within = |margin: Margin| {
            self.in_turns(
                options,
                &page.fixed_frames(canvas, margin, likely, &options.sides)?,
                MOST_TURNS,
            )
        };
        for _ in 0..MARGIN_TRIES {
            let placed = within(margin)?;
            if page.holds(canvas, &placed) {
                return Ok(placed);
            }
            margin = std::array::from_fn(|side| margin[side].max(placed.margin[side]));
        }
        within(options.margin_for(page.context, &options.wanted))
    }
}

impl Mixed<'_> {
    fn in_turns(
        &self,
        options: &Options,
        frames: &[Frame],
        turns: usize,
    ) -> Result<Placed, Failure> {
        let page = self.page;
        let context = self.page.context;
        let wanted = context.flags(self.ranking.order.iter().copied());
        let mut placed = page.unlabeled(frames, &wanted);
        let occupancies: Vec<_> = placed
            .panes
            .iter()
            .map(|pane| Occupancy::new(context, pane, &wanted))
            .collect();
        let mut searches: Vec<_> = occupancies
            .iter()
            .enumerate()
            .map(|picture| NearSearch::new(context, picture, self.ranking, [0.0; 2]))
            .collect();
        let solution = self.take_turns(options, &occupancies, &mut searches, turns)?;

        let outside = self.outside(&searches);
        let labelings: Vec<Labeling> = searches
            .iter()
            .map(|search| search.labeling(|label| !outside[label]))
            .collect();
        let at_a_side = context.flags(solution.labels.iter().map(|label| label.id));
        placed.omitted = options
            .wanted
            .iter()
            .copied()
            .filter(|&label| outside[label] && !at_a_side[label])
            .collect();
        for (pane, labeling) in placed.panes.iter_mut().zip(labelings) {
            labeling.add_to(pane);
        }
        sides::finish(context, options, solution, &mut placed);
        Ok(placed)
    }

    /// For each label, whether any of its features lacks a place in its picture.
    fn outside(&self, searches: &[NearSearch]) -> Vec<bool> {
        self.page
            .context
            .flags(searches.iter().flat_map(NearSearch::left_out))
    }

    fn take_turns(
        &self,
        options: &Options,
        occupancies: &[Occupancy],
        searches: &mut [NearSearch],
        turns: usize,
    ) -> Result<Solution, Failure> {
        let context = self.page.context;
        let waiting = |searches: &[NearSearch]| {
            let outside = self.outside(searches);
            options
                .wanted
                .iter()
                .copied()
                .filter(|&label| outside[label])
                .collect::<Vec<_>>()
        };
        let mut solution = Solution::default();
        let mut most = self.most_callouts(options, &waiting(searches), occupancies[0].frame);
        if most == 0 {
            return Ok(solution);
        }
        let wanted = context.flags(options.wanted.iter().copied());
        let mut pictures: Vec<_> = occupancies
            .iter()
            .map(|picture| Picture::new(context, picture, &wanted))
            .collect();
        for turn in 0..turns {
            let mut labels = waiting(searches);
            labels.truncate(most);
            if labels
                .iter()
                .all(|&label| solution.labels.iter().any(|placed| placed.id == label))
            {
                break;
            }
            for (picture, search) in pictures.iter_mut().zip(&*searches) {
                picture.set_names(search.boxes());
            }
            solution = sides::solve(self.page, options, &pictures, &labels, &solution.labels)?;
            if solution.labels.len() < labels.len() {
                most = solution.labels.len();
            }
            let stage = if turn < TURNS_OF_RETURN {
                Turn::Early
            } else {
                Turn::Late
            };
            self.avoid(searches, &mut solution, stage);
        }
        self.avoid(searches, &mut solution, Turn::Last);
        Ok(solution)
    }

    /// How many labels may go to the sides, when these are `waiting` for a place at first.
    fn most_callouts(&self, options: &Options, waiting: &[usize], frame: [f64; 2]) -> usize {
        let (share, count) = MOST_CALLOUTS;
        let load = |count: usize| self.page.load(&waiting[..count], &options.sides, frame);
        let too_many = waiting.len()
            > if options.wanted.len() > LABELS_GROWN_FOR {
                count
            } else {
                LABELS_AT_THE_SIDES
            };
        match waiting.len() {
            0 => 0,
            _ if self.page.context.kept.is_some() => usize::MAX,
            all if !too_many && load(all) <= share => usize::MAX,
            all => (1..=all.min((EASED * count as f64) as usize))
                .take_while(|&some| load(some) <= EASED)
                .count()
                .max(1),
        }
    }

    /// Moves the names off the leaders of `solution`, and takes from it the labels that found a place in the picture.
    fn avoid(&self, searches: &mut [NearSearch], solution: &mut Solution, turn: Turn) {
        let at_a_side = self
            .page
            .context
            .flags(solution.labels.iter().map(|label| label.id));
        for (panel, search) in searches.iter_mut().enumerate() {
            search.avoid(&self.parts(&solution.labels, panel), &at_a_side, turn);
        }
        let outside = self.outside(searches);
        solution.labels.retain(|label| outside[label.id]);
        solution
            .crossed
            .retain(|pair| pair.iter().all(|&label| outside[label]));
    }

    /// The leaders in one panel, with their dots and segments, each with its label.
    fn parts(&self, labels: &[PlacedLabel], panel: usize) -> Vec<(usize, Part)> {
        let style = self.page.context.style;
        let mut parts = Vec::new();
        for label in labels {
            for leader in label.leaders.iter().filter(|leader| leader.panel == panel) {
                let start = leader.path[0];
                let radius = leader
                    .marker
                    .map_or(style.leader.dot.0, |_| style.marker.radius.0);
                let lines = pieces(&leader.path)
                    .chain([leader.mark])
                    .map(|ends| Part::Leader { ends, start });
                let dot = Part::Dot {
                    at: leader.marker.unwrap_or(start),
                    radius: radius + MARKER_MARGIN,
                };
                parts.extend(lines.chain([dot]).map(|part| (label.id, part)));
            }
        }
        parts
    }
}
