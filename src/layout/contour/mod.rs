//! Labels around the outline of a drawing, as an illustrator sets them.
//!
//! `outline` finds the ports, `callout` says what a label costs at one, and `search` chooses. Each picture of a series
//! has its own.

mod callout;
mod kept;
mod outline;
mod search;

use callout::{Callout, Instance, Unit, row_height};
use outline::Outline;
use search::Search;

use super::context::Context;
use super::occupancy::Occupancy;
use super::page::{Frame, GROWTH, Margin, Page, widen};
use super::sheet::{Leader, Pane, Purpose, TextBox};
use super::sides::Picture;
use super::{Place, Placed, cost};
use crate::error::{Error, Result, listed};
use crate::geometry::Rect;
use crate::limits::{self, LABELS_GROWN_FOR};
use crate::solve::{LeaderKind, Side};
use crate::text::Block;

/// For few labels, and for many. Those start at a size at which they take this share of the outline.
const MOST_GROWTHS: [usize; 2] = [7, 3];
const FULLEST: f64 = 0.75;
/// From this many labels on, leaders need more room among the sites, up to that factor.
const DENSE: [f64; 2] = [55.0, 1.2];
/// On a canvas, the picture is tried at these shares of its largest size, with this share of the effort.
const SHRINKING: [f64; 8] = [1.0, 0.92, 0.84, 0.75, 0.66, 0.56, 0.46, 0.35];
const GLANCE: f64 = 0.08;
/// The share of the effort for mending a layout that is kept.
const KEEPING: f64 = 0.3;
/// Hollows are bridged where they are narrower than a typical label, within these radii.
const SMOOTHING: [f64; 2] = [16.0, 60.0];
/// A label may stand this many px from the place that it is held to.
const HOLD_SLACK: f64 = 12.0;
/// A backdrop reaches this far past the labels.
const BACKDROP_EDGE: f64 = 8.0;

pub(super) fn place(page: &Page, mut wanted: Vec<usize>) -> Result<Placed> {
    let beyond = wanted.split_off(wanted.len().min(LABELS_GROWN_FOR));
    let flags = page.context.flags(wanted.iter().copied());
    for map in page.context.maps {
        limits::LEADERS.check(
            map.items
                .iter()
                .filter(|item| item.label.is_some_and(|label| flags[label]))
                .count(),
        )?;
    }
    let Tried {
        mut placed, astray, ..
    } = match page.canvas {
        _ if let Some(kept) = page.context.kept => {
            let overhang = page.canvas.map_or([f64::INFINITY; 2], |canvas| {
                page.overhang(canvas, &kept.frames)
            });
            in_frames(page, &wanted, &kept.frames, overhang, KEEPING)
        }
        Some(canvas) => on_canvas(page, &wanted, canvas)?,
        None => grown(page, &wanted),
    };
    if !astray.is_empty() {
        let names = listed(
            astray.iter().map(|&label| &page.context.labels[label].text),
            8,
        );
        let cause =
            format!("found no room for these labels in the places that they are held to: {names}");
        return Err(Error::layout(
            cause,
            "widen their ranges, move their pins apart, or give a larger --size",
        ));
    }
    placed.omitted.extend(beyond);
    Ok(placed)
}

struct Tried {
    placed: Placed,
    cost: f64,
    /// Labels that do not stand where they are held.
    astray: Vec<usize>,
}

impl Tried {
    fn lacking(&self) -> usize {
        self.placed.omitted.len() + self.astray.len()
    }
}

fn grown(page: &Page, wanted: &[usize]) -> Tried {
    let in_each = &wanted[..wanted.len().min(
        page.context
            .maps
            .iter()
            .map(|map| map.items.iter().flat_map(|item| item.label).count())
            .max()
            .unwrap_or(0),
    )];
    let usual = page.free_frames(in_each.len(), in_each, &[Side::Left, Side::Right], 1.0);
    // Half of the outline takes no labels where they may stand on one side only.
    let sides = page.context.asked_sides.as_ref().map_or(2, Vec::len);
    let mut growth = if sides == 1 {
        (page.load(in_each, &[Side::Left], usual[0].size) / 0.8).max(1.0)
    } else {
        1.0
    };
    growth *= (in_each.len() as f64 / DENSE[0]).clamp(1.0, DENSE[1]);
    let is_crowd = in_each.len() > search::MANY;
    if is_crowd {
        growth *= (load(page, wanted, &page.scaled(&usual, growth)) / FULLEST).clamp(1.0, 3.0);
    }
    let mut best = in_frames(
        page,
        wanted,
        &page.scaled(&usual, growth),
        [f64::INFINITY; 2],
        1.0,
    );
    for _ in 0..MOST_GROWTHS[usize::from(is_crowd)] {
        growth *= GROWTH;
        if best.lacking() == 0 || growth * usual[0].size[0].max(usual[0].size[1]) > 6000.0 {
            break;
        }
        let larger = in_frames(
            page,
            wanted,
            &page.scaled(&usual, growth),
            [f64::INFINITY; 2],
            1.0,
        );
        if larger.lacking() < best.lacking() {
            best = larger;
        }
    }
    best
}

/// The share of the fullest outline that its labels would take.
fn load(page: &Page, wanted: &[usize], frames: &[Frame]) -> f64 {
    let (context, flags) = (page.context, page.context.flags(wanted.iter().copied()));
    let of = |pane: &Pane| {
        let occupancy = Occupancy::new(context, pane, &flags);
        let picture = Picture::new(context, &occupancy, &flags);
        let instance = instance(context, &picture, wanted, [f64::INFINITY; 2]);
        instance.units.len() as f64 / search::slots(&instance, 0.0).len().max(1) as f64
    };
    page.unlabeled(frames, &flags)
        .panes
        .iter()
        .map(of)
        .fold(0.0, f64::max)
}

/// The size of picture that leaves out the fewest labels, and then is largest for the cost of its leaders.
fn on_canvas(page: &Page, wanted: &[usize], canvas: [f64; 2]) -> Result<Tried> {
    let largest = page.fixed_frames(canvas, Margin::default(), &[], &[])?;
    let edge = if page
        .context
        .maps
        .iter()
        .any(|map| map.ink.backdrop.is_some())
    {
        BACKDROP_EDGE
    } else {
        0.0
    };
    let at = |share: f64, effort: f64| {
        let frames = page.scaled(&largest, share);
        in_frames(
            page,
            wanted,
            &frames,
            page.overhang(canvas, &frames).map(|room| room - edge),
            effort,
        )
    };
    let (mut best, mut worse) = ((f64::INFINITY, 1.0), 0);
    for share in SHRINKING {
        let tried = at(share, GLANCE);
        let score = (tried.cost
            + (2.0 * cost::FAULT) * tried.lacking() as f64
            + 80.0 * wanted.len() as f64)
            / share.powf(1.5);
        (best, worse) = if score < best.0 {
            ((score, share), 0)
        } else {
            (best, worse + 1)
        };
        if worse == 2 && tried.lacking() == 0 {
            break;
        }
    }
    Ok(at(best.1, 1.0))
}

/// Labels may reach `overhang` out of their frames, across and down.
fn in_frames(
    page: &Page,
    wanted: &[usize],
    frames: &[Frame],
    overhang: [f64; 2],
    effort: f64,
) -> Tried {
    let (context, flags) = (page.context, page.context.flags(wanted.iter().copied()));
    let mut tried = Tried {
        placed: page.unlabeled(frames, &flags),
        cost: 0.0,
        astray: Vec::new(),
    };
    let mut lacks_room = context.flags([]);
    for (panel, pane) in tried.placed.panes.iter_mut().enumerate() {
        let occupancy = Occupancy::new(context, pane, &flags);
        let mut picture = Picture::new(context, &occupancy, &flags);
        picture
            .targets
            .iter_mut()
            .flat_map(|target| &mut target.spots)
            .for_each(|spot| *spot = spot.shortened(0.0));
        let mut instance = instance(context, &picture, wanted, overhang);
        for unit in 0..instance.units.len() {
            instance.units[unit].kept = instance.kept(&instance.units[unit], panel);
        }
        let search = Search::run(&instance, effort);
        tried.cost += search.total();
        let mut labeled = Pane {
            texts: pane.texts.clone(),
            leaders: pane.leaders.clone(),
            ..Pane::new(Default::default(), pane.frame)
        };
        for (unit, callout) in instance.units.iter().zip(&search.callouts) {
            match callout {
                Some(callout) => tried
                    .astray
                    .extend(set(&instance, unit, callout, &mut labeled)),
                None => unit
                    .labels
                    .iter()
                    .for_each(|&label| lacks_room[label] = true),
            }
        }
        let rects = search
            .callouts
            .iter()
            .flatten()
            .map(|callout| callout.rect)
            .chain(pane.texts.iter().map(|text| text.rect));
        let mut bounds = rects.fold(Rect::EMPTY, Rect::join);
        (pane.texts, pane.leaders) = (labeled.texts, labeled.leaders);
        if let Some(backdrop) = pane.map.ink.backdrop {
            bounds = bounds.grown(BACKDROP_EDGE).join(pane.map.extent);
            pane.backdrop = Some(bounds);
            pane.texts
                .iter_mut()
                .for_each(|text| text.block = text.block.clone().legible_on(backdrop));
        }
        widen(&mut tried.placed.margin, bounds, pane.frame);
    }
    tried.placed.omitted = wanted
        .iter()
        .copied()
        .filter(|&label| lacks_room[label])
        .collect();
    tried
}

fn instance<'a>(
    context: &'a Context<'a>,
    picture: &'a Picture<'a>,
    wanted: &[usize],
    overhang: [f64; 2],
) -> Instance<'a> {
    let mut units: Vec<Unit> = Vec::new();
    for (rank, &label) in wanted.iter().enumerate() {
        let targets: Vec<usize> = (0..picture.targets.len())
            .filter(|&target| picture.targets[target].label == label)
            .collect();
        let (heading, count) = (context.labels[label].group, units.len());
        if targets.is_empty() {
            continue;
        }
        let index = units
            .iter()
            .position(|unit| heading.is_some() && unit.heading == heading)
            .unwrap_or(count);
        if index == count {
            let size = heading.map_or([0.0; 2], |group| {
                [
                    context.headings[group].size[0],
                    context.heading_room(group, Side::Left),
                ]
            });
            units.push(Unit {
                labels: Vec::new(),
                targets: Vec::new(),
                heading,
                size,
                penalty: 0.0,
                pushes: Default::default(),
                kept: None,
            });
        }
        let unit = &mut units[index];
        unit.targets.extend(
            targets
                .into_iter()
                .map(|target| (unit.labels.len(), target)),
        );
        unit.labels.push(label);
        unit.size = [
            unit.size[0].max(context.block(label, Side::Left).size[0]),
            unit.size[1] + row_height(context, label),
        ];
        unit.penalty += cost::FAULT * (1.0 - 0.4 * rank as f64 / wanted.len() as f64);
    }
    let mut widths: Vec<f64> = units.iter().map(|unit| unit.size[0]).collect();
    widths.sort_unstable_by(f64::total_cmp);
    let smoothing =
        (0.5 * widths.get(widths.len() / 2).unwrap_or(&0.0)).clamp(SMOOTHING[0], SMOOTHING[1]);
    let sites: Vec<_> = picture
        .targets
        .iter()
        .map(|target| target.spots[0].at)
        .collect();
    let is_bound = |unit: &Unit| {
        let mut labels = unit.labels.iter().map(|&label| &context.labels[label]);
        unit.targets.len() > 1 || labels.any(|label| label.order.is_some() || label.hold.is_some())
    };
    Instance {
        context,
        picture,
        outline: Outline::new(picture.occupancy.map, picture.frame, smoothing, &sites),
        bounds: Rect {
            min: overhang.map(|room| -room),
            max: [0, 1].map(|k| picture.frame[k] + overhang[k]),
        },
        kind: context.figure.leader.unwrap_or(LeaderKind::S),
        may_cross: units.iter().any(is_bound),
        units,
    }
}

/// Adds the texts and leaders of a callout to a pane. Gives those of its labels that are not where they are held.
fn set(instance: &Instance, unit: &Unit, callout: &Callout, pane: &mut Pane) -> Vec<usize> {
    let (
        context,
        Callout {
            rect,
            align,
            position,
            ..
        },
    ) = (instance.context, callout);
    let text = |block: &Block, level: f64, purpose: Purpose| {
        let x = rect.min[0] + (rect.size()[0] - block.size[0]) * [0.0, 0.5, 1.0][*align as usize];
        TextBox::new(
            block.clone(),
            Rect::new([x, level - block.size[1] / 2.0], block.size),
            *align,
            purpose,
        )
    };
    if let Some((group, heading)) = unit.heading.map(|group| (group, &context.headings[group])) {
        let level = rect.min[1] + context.heading_room(group, Side::Left) - heading.size[1] / 2.0;
        pane.texts.push(text(heading, level, Purpose::Heading));
    }
    let mut astray = Vec::new();
    for (row, level) in instance.levels(unit, *rect, &position.rows) {
        let label = unit.labels[row];
        for (path, &(_, target)) in callout
            .leaders
            .iter()
            .zip(&unit.targets)
            .filter(|(_, own)| own.0 == row)
        {
            let marker = instance.picture.targets[target].marker;
            let dot = if marker.is_some() {
                0.0
            } else {
                context.style.leader.dot.0
            };
            let (text, site) = (Some(pane.texts.len()), marker.unwrap_or(path[0]));
            pane.leaders.push(Leader {
                label,
                text,
                site,
                to: None,
                dot,
                path: path.to_vec(),
                gaps: Vec::new(),
            });
        }
        pane.texts.push(text(
            context.block(label, Side::Left),
            level,
            Purpose::Label(label, Place::Contour),
        ));
        let off = instance.astray(label, position.port, *align, [rect.centre()[0], level]);
        astray.extend((off > cost::OFF_HOLD * HOLD_SLACK).then_some(label));
    }
    astray
}
