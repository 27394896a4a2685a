//! Tries layouts until one is valid: a figure grows if it may, and leaves labels out if it must.

use super::attempt::{Attempt, attempt};
use super::boundary::{Margin, Unseated};
use super::brief::{Brief, Terms};
use super::page::{Frame, Page};
use super::sheet::Sheet;
use crate::error::{Error, Result, Warnings, counted, listed};
use crate::figure::{Placement, Size};
use crate::limits::{self, LABELS_AT_THE_SIDES, LABELS_GROWN_FOR};
use crate::project::Map;
use crate::solve::{LeaderKind, Side};

const GROWTH: f64 = 1.2;
/// How often a figure grows: for want of room, to be rid of crossed or merged leaders, and for comfort.
const MOST_GROWTHS: [usize; 3] = [9, 4, 2];
/// A figure with more labels than this is large enough already, and grows only where it must.
const MOST_FOR_COMFORT: usize = 120;
/// Likewise for a side of its frame, in pixels, since text shrinks when a large figure is fitted to a page.
const LARGEST_FOR_COMFORT: f64 = 1700.0;

struct Fitter<'a> {
    brief: &'a Brief<'a>,
    page: Page<'a>,
    maps: &'a [Map],
    placement: Placement,
}

/// The sheet, and the `wanted` labels that found no room.
pub(super) fn fit(
    brief: &Brief,
    maps: &[Map],
    wanted: Vec<usize>,
    warnings: &mut Warnings,
) -> Result<(Sheet, Vec<usize>)> {
    let (figure, placement) = (brief.figure, brief.figure.placement.unwrap_or_default());
    if let Some(Size(size)) = figure.size {
        limits::CANVAS_SIDE.check(size[0].max(size[1]) as usize)?;
    }
    let fitter = Fitter { brief, page: Page::new(brief, maps), maps, placement };
    let (sides, kind) = (fitter.sides(&wanted)?, figure.leader.unwrap_or_default());
    let swamped = placement == Placement::Mixed && wanted.len() > LABELS_GROWN_FOR;
    let mut terms = Terms {
        sides,
        kind,
        wanted,
        widest_track: f64::INFINITY,
        may_omit: figure.size.is_some() || swamped,
        may_grow: false,
        wants_room: false,
        rough: false,
    };
    let most = match placement {
        Placement::Boundary if figure.size.is_none() => LABELS_GROWN_FOR,
        Placement::Boundary => LABELS_AT_THE_SIDES,
        _ => usize::MAX,
    };
    let mut omitted = terms.wanted.split_off(terms.wanted.len().min(most));
    let done = fitter.until_valid(&mut terms, &mut omitted)?;

    let names = |labels: &mut dyn Iterator<Item = usize>| listed(labels.map(|label| &brief.labels[label].text), 6);
    if terms.kind != kind {
        warnings
            .push(format!("found no way to keep {kind} leaders apart on these sides, and drew opo leaders instead"));
    }
    if !done.seated.crossed.is_empty() {
        warnings.push(format!(
            "held labels make these leaders cross: {}",
            names(&mut done.seated.crossed.iter().flatten().copied())
        ));
    }
    if done.seated.merged > 0 || done.track > terms.widest_track {
        warnings.push(
            "some leaders run so close that they read as one; give a larger --size, or choose fewer with --top".into(),
        );
    }
    if !done.fanned.is_empty() {
        warnings.push(format!(
            "moved apart {} that share a position: {}",
            counted(done.fanned.len(), "marker"),
            names(&mut done.fanned.iter().copied())
        ));
    }
    omitted.splice(..0, done.omitted);
    Ok((fitter.page.compose(done.panes, done.margin)?, omitted))
}

impl Fitter<'_> {
    fn sides(&self, wanted: &[usize]) -> Result<Vec<Side>> {
        let (figure, labels) = (self.brief.figure, self.brief.labels);
        let held = || wanted.iter().filter_map(|&label| Some((&labels[label].text, labels[label].hold?.side)));
        let mut sides = match &figure.sides {
            _ if self.brief.between => return Ok(vec![Side::Right]),
            Some(asked) => asked.0.clone(),
            None => held().map(|(_, side)| side).chain([Side::Left, Side::Right]).collect(),
        };
        sides.sort_unstable();
        sides.dedup();
        if sides.is_empty() {
            return Err(Error::setting("no side takes labels", "give at least one in --sides"));
        }
        let astray: Vec<String> =
            held().filter(|(_, side)| !sides.contains(side)).map(|(text, side)| format!("{text} ({side})")).collect();
        if !astray.is_empty() {
            return Err(Error::layout(
                format!("labels are held to sides that take none: {}", listed(astray, 8)),
                "add those sides to --sides",
            ));
        }
        Ok(sides)
    }

    fn until_valid(&self, terms: &mut Terms, omitted: &mut Vec<usize>) -> Result<Attempt> {
        let (labels, canvas) = (self.brief.labels, self.brief.figure.size);
        let held = terms.wanted.iter().any(|&label| labels[label].hold.is_some());
        let mut growths = 0;
        let mut growth = 1.0;
        loop {
            let may_grow = |reason: usize| canvas.is_none() && growths < MOST_GROWTHS[reason];
            terms.may_grow = may_grow(1);
            terms.wants_room =
                may_grow(2) && self.placement == Placement::Boundary && terms.wanted.len() <= MOST_FOR_COMFORT;
            let tried = match canvas {
                Some(Size(canvas)) => self.on_canvas(canvas, terms)?,
                None => self.unbounded(terms, growth),
            };
            let names = |blamed: &[usize]| listed(blamed.iter().map(|&label| &labels[label].text), 8);
            match tried {
                Ok(done) if done.seated.merged > 0 && may_grow(1) && terms.wanted.len() <= MOST_FOR_COMFORT => {}
                Ok(done) if done.seated.crossed.is_empty() => {
                    let crowded = self.placement == Placement::Mixed && terms.wanted.len() <= LABELS_GROWN_FOR;
                    if done.omitted.is_empty() || !(crowded && may_grow(0)) {
                        return Ok(done);
                    }
                }
                Ok(_) if may_grow(1) => {}
                Ok(done) if held => return Ok(done),
                Ok(_) if terms.kind != LeaderKind::Opo => {
                    terms.kind = LeaderKind::Opo;
                    continue;
                }
                Ok(done) => {
                    let rank = |label: &usize| terms.wanted.iter().position(|wanted| wanted == label);
                    let losers: Vec<usize> =
                        done.seated.crossed.iter().filter_map(|pair| pair.iter().copied().max_by_key(rank)).collect();
                    omitted.extend(terms.wanted.extract_if(.., |label| losers.contains(label)));
                    continue;
                }
                Err(Unseated::Cramped) => {}
                Err(Unseated::Torn(blamed)) => {
                    return Err(Error::layout(
                        format!("labels of one group are held to different sides: {}", names(&blamed)),
                        "hold them to one side",
                    ));
                }
                Err(Unseated::Squeezed(_)) if may_grow(0) => {}
                Err(Unseated::Squeezed(blamed)) => {
                    let cause = format!(
                        "found no room for these labels in the places that they are held to: {}",
                        names(&blamed)
                    );
                    return Err(Error::layout(
                        cause,
                        "widen their ranges, move their pins apart, or give a larger --size",
                    ));
                }
                Err(Unseated::NoRoom) if may_grow(usize::from(terms.wanted.len() > LABELS_GROWN_FOR)) => {}
                Err(Unseated::NoRoom) => {
                    terms.may_omit = true;
                    continue;
                }
            }
            (growths, growth) = (growths + 1, growth * GROWTH);
        }
    }

    /// The labels that are sure to go to the sides.
    fn outside<'t>(&self, terms: &'t Terms) -> &'t [usize] {
        if self.placement == Placement::Boundary { &terms.wanted } else { &[] }
    }

    fn unbounded(&self, terms: &Terms, growth: f64) -> Result<Attempt, Unseated> {
        // Labels in the picture need its area, as labels at the sides need their length.
        let inside = terms.wanted.len().min(LABELS_GROWN_FOR) - self.outside(terms).len();
        let growth = growth * (1.0 + inside as f64 / 250.0).min(1.8);
        let frames = self.page.free_frames(terms.wanted.len(), self.outside(terms), &terms.sides, growth);
        let wants_room =
            terms.wants_room && frames.iter().flat_map(|frame| frame.size).all(|side| side < LARGEST_FOR_COMFORT);
        attempt(self.brief, &self.page, self.maps, &frames, &Terms { wants_room, ..terms.clone() })
    }

    /// Widens the tracks of opo leaders, at the picture's cost, until their lanes can be told apart.
    fn on_canvas(&self, canvas: [f64; 2], terms: &mut Terms) -> Result<Result<Attempt, Unseated>> {
        let per_side = terms.wanted.len() as f64 / terms.sides.len() as f64;
        terms.widest_track = (16.0 + 1.6 * per_side).min(0.07 * canvas[0]).ceil();
        let mut best = self.within_margins(canvas, terms)?;
        while let Some(needed) = best.as_ref().ok().map(|done| done.track).filter(|&needed| needed > terms.widest_track)
        {
            let wider = Terms { widest_track: needed + 4.0, ..terms.clone() };
            let Ok(Ok(done)) = self.within_margins(canvas, &wider) else { break };
            (best, *terms) = (Ok(done), wider);
        }
        Ok(best)
    }

    /// Reserves margins for the widest labels, and then gives the picture what the labels did not use.
    fn within_margins(&self, canvas: [f64; 2], terms: &Terms) -> Result<Result<Attempt, Unseated>> {
        let within =
            |margin: Margin, terms: &Terms| self.page.fixed_frames(canvas, margin, self.outside(terms), &terms.sides);
        let laid_out = |frames: &[Frame], terms: &Terms| attempt(self.brief, &self.page, self.maps, frames, terms);
        let (frames, rough) = (within(self.widest_margin(terms), terms)?, self.placement == Placement::Mixed);
        let first = match laid_out(&frames, &Terms { rough, ..terms.clone() }) {
            Ok(first) if self.placement != Placement::Inside => first,
            other => return Ok(other),
        };
        let used: Vec<Side> = terms.sides.iter().copied().filter(|&side| first.margin[side as usize] > 0.0).collect();
        let tighter = Terms { sides: if used.is_empty() { terms.sides.clone() } else { used }, ..terms.clone() };
        let larger = within(first.margin, &tighter)
            .ok()
            .filter(|larger| larger[0].picture.size()[1] > 1.04 * frames[0].picture.size()[1]);
        let both = |margin: Margin, first_side: usize| margin[first_side] + margin[first_side + 1];
        let fits =
            |margin: Margin| [0, 2].into_iter().all(|k| both(margin, k) <= both(first.margin, k) + self.page.edge());
        let second = larger.and_then(|frames| laid_out(&frames, &tighter).ok());
        let second = second.filter(|second| second.seated.crossed.is_empty() && fits(second.margin));
        let complete = |attempt: &Attempt| attempt.omitted.is_empty();
        let first = if rough && !complete(&first) && !second.as_ref().is_some_and(complete) {
            laid_out(&frames, terms)
        } else {
            Ok(first)
        };
        let no_worse =
            |second: &Attempt| first.as_ref().ok().is_none_or(|first| second.omitted.len() <= first.omitted.len());
        Ok(second.filter(no_worse).map_or(first, Ok))
    }

    fn widest_margin(&self, terms: &Terms) -> Margin {
        let (brief, mut margin) = (self.brief, [0.0; 4]);
        let spacing = &brief.style.spacing;
        let lead =
            spacing.offset.0 + spacing.pad.0 + if terms.kind == LeaderKind::Opo { terms.widest_track } else { 0.0 };
        for &side in terms.sides.iter().filter(|_| self.placement != Placement::Inside && !terms.wanted.is_empty()) {
            let blocks = terms.wanted.iter().map(|&label| brief.block(label, side)).chain(&brief.headings);
            let depth = blocks.map(|block| brief.reach(block, side)[0]).fold(0.0, f64::max).ceil();
            let rows = if brief.is_staggered(side) { 2.0 * depth + spacing.pad.0 } else { depth };
            margin[side as usize] = (rows + if brief.between { 2.0 * lead } else { lead }).ceil();
        }
        margin
    }
}
