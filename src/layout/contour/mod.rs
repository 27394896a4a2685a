//! Labels around the outline of a drawing, as an illustrator sets them.
//!
//! `outline` finds the ports, `callout` says what a label costs at one, and `search` chooses. Each
//! picture of a series has its own, and its labels lean toward their places in the one before.

mod callout;
mod kept;
mod outline;
mod respace;
mod search;

use callout::{Callout, Instance, Unit, row_height};
use outline::Outline;
use search::ContourSearch;

use super::context::Context;
use super::frame::{Frame, Margin, widen};
use super::merging::has_merged_leaders;

use super::occupancy::Occupancy;
use super::page::Page;
use super::placed::Placed;
use super::ranking::in_steady_order;
use super::sheet::{Leader, Pane, Purpose, TextBox};
use super::sides::Picture;
use super::{Place, cost};
use crate::error::{Error, Result, listed};
use crate::geometry::{Point, Rect, distance};
use crate::limits::{self, LABELS_GROWN_FOR};
use crate::solve::{LeaderKind, Side};
use crate::text::Block;

/// How often a figure without a size grows, with few labels and with many, and to how many px.
const MOST_GROWTHS: usize = 7;
const MOST_GROWTHS_OF_A_CROWD: usize = 3;
const LARGEST_FRAME: f64 = 5000.0;
/// Many labels start at a size at which they take this share of the outline.
const FULLEST: f64 = 0.75;
/// From this many labels on, leaders need more room among the sites, up to that factor.
const DENSE: f64 = 55.0;
const ROOM_WHEN_DENSE: f64 = 1.2;
/// The share of the effort for mending a layout that is kept.
const KEEPING: f64 = 0.3;
/// Hollows are bridged where they are narrower than a typical label, with at least this radius.
const LEAST_SMOOTHING: f64 = 16.0;
/// A larger radius would lose the shape of the picture.
const MOST_SMOOTHING: f64 = 60.0;
/// A label may stand this many px from the place that it is held to.
const HOLD_SLACK: f64 = 12.0;
/// What a leader pays for starting elsewhere than a hint has it.
const OFF_HINT: f64 = 160.0;
/// Margins are about even if they differ by no more than this share of the canvas.
const ABOUT_EVEN: f64 = 0.1;
/// A backdrop reaches this far past the labels.
const BACKDROP_EDGE: f64 = 8.0;

pub(super) fn place(page: &Page, mut wanted: Vec<usize>) -> Result<Placed> {
    let context = page.context;
    wanted.truncate(LABELS_GROWN_FOR);
    let flags = context.flags(wanted.iter().copied());
    for map in context.maps {
        let labels = map.items.iter().filter_map(|item| item.label);
        limits::LEADERS.check(labels.filter(|&label| flags[label]).count())?;
    }

    // The frames, and how far labels may reach out of them.
    let frames = match (context.kept, page.canvas) {
        (Some(kept), _) => kept.frames.clone(),
        (None, Some(canvas)) => page.scaled(
            &page.fixed_frames(canvas, Margin::default(), &[], &[])?,
            page.scale,
        ),
        (None, None) => free_frames(page, &wanted),
    };
    let has_backdrop =
        context.kept.is_none() && context.maps.iter().any(|map| map.ink.backdrop.is_some());
    let edge = if has_backdrop { BACKDROP_EDGE } else { 0.0 };
    let overhang = page
        .canvas
        .map_or([f64::INFINITY; 2], |canvas| page.overhang(canvas, &frames));
    let [across, down] = overhang.map(|room| room - edge);

    let mut placed = page.unlabeled(&frames, &flags);
    let mut astray = Vec::new();
    let mut hints = vec![Hint::default(); context.labels.len()];
    for (panel, pane) in placed.panes.iter_mut().enumerate() {
        let bounds = Rect {
            min: [-across, -down],
            max: [pane.frame[0] + across, pane.frame[1] + down],
        };
        let labeled = label_pane(context, pane, panel, &wanted, bounds, &hints);
        placed.omitted.extend(labeled.omitted);
        astray.extend(labeled.astray);
        widen(&mut placed.margin, labeled.bounds, pane.frame);
        for text in &pane.texts {
            let Some(label) = text.label() else { continue };
            hints[label].place = Some(pane.map.extent.mapped_to(Rect::UNIT, text.rect.centre()));
        }
    }
    if !astray.is_empty() {
        let names = listed(astray.iter().map(|&label| &context.labels[label].text), 8);
        let cause =
            format!("found no room for these labels in the places that they are held to: {names}");
        return Err(Error::layout(
            cause,
            "widen their ranges, move their pins apart, or give a larger --size",
        ));
    }

    // A key may need the room that the labels leave.
    let has_stand_ins = !std::ptr::eq(context.labels, context.names);
    if let (Some(canvas), 1, None, false) = (page.canvas, frames.len(), context.kept, has_stand_ins)
    {
        let is_open = context.figure.size.is_some_and(|size| size.is_open);
        even_out(&mut placed.margin, [Side::Left, Side::Right], canvas[0]);
        if !is_open {
            even_out(&mut placed.margin, [Side::Top, Side::Bottom], canvas[1]);
        }
    }

    let most_growths = if wanted.len() > search::MANY {
        MOST_GROWTHS_OF_A_CROWD
    } else {
        MOST_GROWTHS
    };
    let may_grow =
        page.growths < most_growths && frames[0].size.iter().all(|&side| side < LARGEST_FRAME);
    placed.wants_room = may_grow && !placed.omitted.is_empty();
    placed.flaws.merged = placed.panes.iter().any(has_merged_leaders);
    Ok(placed)
}

/// Leaves a picture in the middle of its canvas while its margins are about even, so that one
/// longer name does not shift all else.
fn even_out(margin: &mut Margin, sides: [Side; 2], canvas: f64) {
    let [first, second] = sides.map(|side| side as usize);
    if (margin[first] - margin[second]).abs() <= ABOUT_EVEN * canvas {
        margin[first] = margin[first].max(margin[second]);
        margin[second] = margin[first];
    }
}

/// The frames of a figure without a size.
fn free_frames(page: &Page, wanted: &[usize]) -> Vec<Frame> {
    let context = page.context;
    let counts = context
        .maps
        .iter()
        .map(|map| map.items.iter().flat_map(|item| item.label).count());
    let in_each = &wanted[..wanted.len().min(counts.max().unwrap_or(0))];
    let usual = page.free_frames(in_each.len(), in_each, &[Side::Left, Side::Right], 1.0);
    let mut growth = 1.0;
    // Half of the outline takes no labels where they may stand on one side only.
    if context
        .asked_sides
        .as_ref()
        .is_some_and(|sides| sides.len() == 1)
    {
        growth = (page.load(in_each, &[Side::Left], usual[0].size) / 0.8).max(1.0);
    }
    growth *= (in_each.len() as f64 / DENSE).clamp(1.0, ROOM_WHEN_DENSE);
    if in_each.len() > search::MANY {
        growth *= (load(page, wanted, &page.scaled(&usual, growth)) / FULLEST).clamp(1.0, 3.0);
    }
    page.scaled(&usual, growth * page.scale)
}

/// The share of the fullest outline that its labels would take.
fn load(page: &Page, wanted: &[usize], frames: &[Frame]) -> f64 {
    let context = page.context;
    let flags = context.flags(wanted.iter().copied());
    let of = |pane: &Pane| {
        let occupancy = Occupancy::new(context, pane, &flags);
        let picture = Picture::new(context, &occupancy, &flags);
        let instance = instance(context, &picture, wanted, Rect::UNIT.grown(f64::INFINITY));
        instance.units.len() as f64 / search::slots(&instance, 0.0).len().max(1) as f64
    };
    page.unlabeled(frames, &flags)
        .panes
        .iter()
        .map(of)
        .fold(0.0, f64::max)
}

/// What an earlier search found for a label.
#[derive(Clone, Copy, Default)]
pub(super) struct Hint {
    /// Its place in another picture, in shares of that one's extent.
    pub place: Option<Point>,
    /// A start for its leader that is clear of the leaders which are there already.
    pub start: Option<Point>,
}

/// How the labels of one picture fared.
pub(super) struct Labeled {
    pub omitted: Vec<usize>,
    /// Labels that do not stand where they are held.
    pub astray: Vec<usize>,
    /// All that they cover.
    pub bounds: Rect,
}

/// The distance from a drawing to its labels.
pub(super) fn lead(context: &Context) -> f64 {
    outline::gap(context) + context.style.spacing.pad.0
}

/// Adds those of the `wanted` labels that a pane has, within `bounds`, and clear of those that it
/// has already. There may be `hints` for each label.
pub(super) fn label_pane(
    context: &Context,
    pane: &mut Pane,
    panel: usize,
    wanted: &[usize],
    bounds: Rect,
    hints: &[Hint],
) -> Labeled {
    let flags = context.flags(wanted.iter().copied());
    let occupancy = Occupancy::new(context, pane, &flags);
    let mut picture = Picture::new(context, &occupancy, &flags);
    for target in &mut picture.targets {
        let start = hints[target.label].start;
        for spot in &mut target.spots {
            *spot = spot.shortened(0.0);
            spot.penalty += if start.is_some_and(|start| distance(start, spot.at) > 2.0) {
                OFF_HINT
            } else {
                0.0
            };
        }
    }
    let mut instance = instance(context, &picture, wanted, bounds);
    for unit in 0..instance.units.len() {
        instance.units[unit].kept = instance.kept(&instance.units[unit], panel);
        let shares = hints[instance.units[unit].labels[0]].place;
        instance.units[unit].earlier =
            shares.map(|shares| Rect::UNIT.mapped_to(pane.map.extent, shares));
    }
    let effort = if context.kept.is_some() {
        KEEPING
    } else {
        context.effort.share()
    };
    let search = ContourSearch::run(&instance, effort);

    // The texts and leaders.
    let fixed = pane.texts.iter().filter(|text| {
        text.label()
            .is_some_and(|label| context.labels[label].stands_alone())
    });
    let bounds = fixed.map(|text| text.rect).fold(Rect::EMPTY, Rect::join);
    let mut labeled = Labeled {
        omitted: Vec::new(),
        astray: Vec::new(),
        bounds,
    };
    let mut texts = pane.texts.clone();
    let mut leaders = pane.leaders.clone();
    for (unit, callout) in instance.units.iter().zip(&search.callouts) {
        match callout {
            Some(callout) => {
                labeled
                    .astray
                    .extend(set(&instance, unit, callout, &mut texts, &mut leaders));
                labeled.bounds = labeled.bounds.join(callout.rect);
            }
            None => labeled.omitted.extend(&unit.labels),
        }
    }
    pane.texts = texts;
    pane.leaders = leaders;

    // A plain background is drawn out under the labels, unless a column stands on the paper.
    if let Some(backdrop) = pane.map.ink.backdrop.filter(|_| !context.between) {
        labeled.bounds = labeled.bounds.grown(BACKDROP_EDGE).join(pane.map.extent);
        pane.backdrop = Some(labeled.bounds);
        for text in pane.texts.iter_mut() {
            text.block = text.block.clone().legible_on(backdrop);
        }
    }
    labeled
}

/// `wanted` has the most important label first.
fn instance<'a>(
    context: &'a Context<'a>,
    picture: &'a Picture<'a>,
    wanted: &[usize],
    bounds: Rect,
) -> Instance<'a> {
    let mut units: Vec<Unit> = Vec::new();
    let ranking = context.ranking(wanted.to_vec());

    // A label is a unit by itself, or one with the others of its group.
    for label in in_steady_order(wanted, context.labels) {
        let targets =
            (0..picture.targets.len()).filter(|&target| picture.targets[target].label == label);
        let targets: Vec<usize> = targets.collect();
        if targets.is_empty() {
            continue;
        }
        let heading = context.labels[label].group;
        let index = units
            .iter()
            .position(|unit| heading.is_some() && unit.heading == heading)
            .unwrap_or(units.len());
        if index == units.len() {
            let size = |group: usize| {
                [
                    context.headings[group].size[0],
                    context.heading_room(group, Side::Left),
                ]
            };
            units.push(Unit::new(heading, heading.map_or([0.0; 2], size)));
        }
        let unit = &mut units[index];
        unit.targets.extend(
            targets
                .into_iter()
                .map(|target| (unit.labels.len(), target)),
        );
        unit.labels.push(label);
        unit.size[0] = unit.size[0].max(context.block(label, Side::Left).size[0]);
        unit.size[1] += row_height(context, label);
        let rank = wanted.iter().position(|&other| other == label).unwrap_or(0);
        unit.rank = unit.rank.min(rank);
        unit.penalty += cost::FAULT * (0.6 + 0.4 * ranking.standing(label).unwrap_or(0.0));
    }

    // The outline bridges the hollows that no typical label fits in.
    let mut widths: Vec<f64> = units.iter().map(|unit| unit.size[0]).collect();
    widths.sort_unstable_by(f64::total_cmp);
    let typical = widths.get(widths.len() / 2).copied().unwrap_or(0.0);
    let smoothing = (0.5 * typical).clamp(
        LEAST_SMOOTHING * context.zoom,
        MOST_SMOOTHING * context.zoom,
    );
    let sites: Vec<_> = picture
        .targets
        .iter()
        .map(|target| target.spots[0].at)
        .collect();

    // Leaders may have to cross where labels are shared, ordered or held.
    let is_bound = |unit: &Unit| {
        let mut labels = unit.labels.iter().map(|&label| &context.labels[label]);
        unit.targets.len() > 1 || labels.any(|label| label.order.is_some() || label.hold.is_some())
    };
    Instance {
        context,
        picture,
        outline: Outline::new(
            picture.occupancy.map,
            picture.frame,
            [outline::gap(context), smoothing],
            &sites,
        ),
        bounds,
        kind: context.figure.leader.unwrap_or(LeaderKind::S),
        may_cross: units.iter().any(is_bound),
        is_ordered: units.iter().all(|unit| {
            unit.labels.iter().all(|&label| {
                context.labels[label].order.is_some() && context.labels[label].hold.is_none()
            })
        }) && context.asked_sides.is_none(),
        units,
    }
}

/// Adds the texts and leaders of a callout. Gives those of its labels that are not where they are held.
fn set(
    instance: &Instance,
    unit: &Unit,
    callout: &Callout,
    texts: &mut Vec<TextBox>,
    leaders: &mut Vec<Leader>,
) -> Vec<usize> {
    let context = instance.context;
    let Callout {
        rect,
        align,
        position,
        ..
    } = callout;
    let text = |block: &Block, level: f64, purpose: Purpose| {
        let x = rect.min[0] + (rect.size()[0] - block.size[0]) * align.share();
        TextBox::new(
            block.clone(),
            Rect::new([x, level - block.size[1] / 2.0], block.size),
            *align,
            purpose,
        )
    };

    // The heading stands above the rows.
    if let Some(group) = unit.heading {
        let heading = &context.headings[group];
        let level = rect.min[1] + context.heading_room(group, Side::Left) - heading.size[1] / 2.0;
        texts.push(text(heading, level, Purpose::Heading));
    }

    // Set each row with its leaders, and note those that miss their holds.
    let mut astray = Vec::new();
    for (row, level) in instance.levels(unit, *rect, &position.rows) {
        let label = unit.labels[row];
        for (path, &(_, target)) in callout
            .leaders
            .iter()
            .zip(&unit.targets)
            .filter(|(_, target)| target.0 == row)
        {
            let marker = instance.picture.targets[target].marker;
            leaders.push(Leader {
                label,
                text: Some(texts.len()),
                site: marker.unwrap_or(path[0]),
                to: None,
                dot: if marker.is_some() {
                    0.0
                } else {
                    context.style.leader.dot.0
                },
                path: path.to_vec(),
                gaps: Vec::new(),
            });
        }
        texts.push(text(
            context.block(label, Side::Left),
            level,
            Purpose::Label(label, Place::Contour),
        ));
        let off = instance.astray(label, position.port, *align, [rect.centre()[0], level]);
        astray.extend((off > cost::OFF_HOLD * HOLD_SLACK).then_some(label));
    }
    astray
}
