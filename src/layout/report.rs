//! What users are told about a layout, with remedies that fit its placement.

use std::collections::BTreeSet;

use super::context::Context;
use super::occupancy::GRAZE;
use super::sheet::{Pane, Sheet, TextBox};
use super::{Layout, Placed};
use crate::error::{Error, Result, Warnings, counted, listed};
use crate::figure::Placement;
use crate::geometry::{
    Grid, Point, Rect, TurnedRect, direction, distance, distance_to_segment, pieces,
};
use crate::scene::Omission;

/// Sites this near to each other are one spot, which their leaders cannot help sharing.
const ONE_SPOT: f64 = 4.4;
/// A map with more leaders than this is a thicket, and with half as many if that is not even all.
const THICKET: usize = 60;

const FEWER: &str = "choose fewer with --top";

pub(super) fn on_placement(
    context: &Context,
    placed: &Placed,
    warnings: &mut Warnings,
) -> Result<()> {
    let Placed {
        omitted,
        fanned,
        flaws,
        ..
    } = placed;
    let names = |labels: &[usize], most: usize| {
        listed(
            labels.iter().map(|&label| &context.labels[label].text),
            most,
        )
    };
    unused_options(context, warnings);
    if let Some(kind) = flaws.given_up {
        warnings.push(format!(
            "found no way to keep {kind} leaders apart on these sides, and drew opo leaders instead"
        ));
    }
    if !flaws.crossed.is_empty() {
        warnings.push(format!(
            "held labels make these leaders cross: {}",
            names(flaws.crossed.as_flattened(), 6)
        ));
    }
    if flaws.merged {
        warnings.push(format!(
            "some leaders run so close that they read as one; give a larger --size, or {FEWER}"
        ));
    }
    if !fanned.is_empty() {
        let count = counted(fanned.len(), "marker");
        warnings.push(format!(
            "moved apart {count} that share a position: {}",
            names(fanned, 6)
        ));
    }
    if !omitted.is_empty() {
        let cause = format!(
            "no room for {}: {}",
            counted(omitted.len(), "label"),
            names(omitted, 5)
        );
        if context.figure.strict {
            return Err(Error::layout(cause, more_room(context)));
        }
        warnings.push(format!("{cause}; {}", more_room(context)));
    }
    let mut untitled = context
        .labels
        .iter()
        .filter(|label| label.omitted == Some(Omission::Untitled))
        .peekable();
    if context.figure.strict && untitled.peek().is_some() {
        let cause = format!(
            "no title for {}",
            listed(untitled.map(|label| &label.text), 8)
        );
        return Err(Error::layout(cause, "give these parts a <title>"));
    }
    Ok(())
}

fn more_room(context: &Context) -> String {
    let has_spare_side = !context.between
        && context
            .asked_sides
            .as_ref()
            .is_none_or(|sides| sides.len() < 4);
    match context.placement {
        Placement::Near | Placement::Contour
            if !context.figure.numbers && context.maps[0].picture.is_some() =>
        {
            format!("give a larger --size, use --numbers, or {FEWER}")
        }
        Placement::Near | Placement::Contour => format!("give a larger --size, or {FEWER}"),
        Placement::Inside => {
            format!("give a larger --size, allow leaders with --placement near, or {FEWER}")
        }
        _ if has_spare_side => format!("give a larger --size or more --sides, or {FEWER}"),
        _ => format!("give a larger --size, or {FEWER}"),
    }
}

fn unused_options(context: &Context, warnings: &mut Warnings) {
    let figure = context.figure;
    if context.between && context.asked_sides.is_some() {
        warnings.push("--sides has no effect on a column between two pictures".into());
    }
    let options = [
        ("--sides", context.asked_sides.is_some()),
        ("--group", figure.group.is_some() && !figure.numbers),
        ("--order", figure.order.is_some() && !figure.numbers),
        (
            "--hold",
            context.labels.iter().any(|label| label.hold.is_some()),
        ),
    ];
    let given: Vec<&str> = options
        .into_iter()
        .filter(|&(_, given)| given)
        .map(|(flag, _)| flag)
        .collect();
    if context.placement == Placement::Near && !given.is_empty() {
        let given = listed(given, 4);
        warnings.push(format!(
            "--placement near has no labels at the sides, so it ignores {given}; mixed has some"
        ));
    }
}

/// What could not keep off the labels that are fixed by hand.
pub(super) fn on_fixed(context: &Context, sheet: &Sheet, warnings: &mut Warnings) {
    let mut clashes = BTreeSet::new();
    let turned = |text: &TextBox| {
        TurnedRect::new(text.rect.centre(), text.rect.size(), direction(text.angle))
    };
    for pane in &sheet.panes {
        let labeled = || {
            pane.texts
                .iter()
                .filter_map(|text| Some((text.label()?, text)))
        };
        for (label, own) in labeled().filter(|&(label, _)| context.labels[label].position.is_some())
        {
            let boxes = labeled()
                .filter(|(_, other)| turned(other).overlaps(&turned(own)))
                .map(|(other, _)| other);
            let leaders = pane
                .leaders
                .iter()
                .filter(|leader| pieces(&leader.path).any(|piece| turned(own).touches(piece)));
            clashes.extend(
                boxes
                    .chain(leaders.map(|leader| leader.label))
                    .filter(|&other| other != label)
                    .map(|other| [label.min(other), label.max(other)]),
            );
        }
    }
    if !clashes.is_empty() {
        let pairs = clashes.iter().map(|pair| {
            pair.map(|label| context.labels[label].text.as_str())
                .join(" and ")
        });
        warnings.push(format!(
            "a fixed label lies on another, or on its leader: {}; give it another position",
            listed(pairs, 4)
        ));
    }
}

pub(super) fn on_leaders(
    context: &Context,
    sheet: &Sheet,
    layout: &Layout,
    warnings: &mut Warnings,
) {
    if layout.report.crossings > 0 {
        let count = counted(layout.report.crossings, "crossing");
        warnings.push(format!(
            "the leaders have {count}, the fewest that was found for labels that are shared, grouped, ordered or held"
        ));
    }
    let grazes: BTreeSet<[usize; 2]> = sheet.panes.iter().flat_map(grazes).collect();
    if !grazes.is_empty() {
        let pair = |pair: &[usize; 2]| {
            pair.map(|label| context.labels[label].text.as_str())
                .join(" passes ")
        };
        let other_leaders = if context.placement == Placement::Near {
            ""
        } else {
            " or another --leader"
        };
        warnings.push(format!(
            "some leaders pass so close to another's dot that they seem to start there: {}; \
             give a larger --size{other_leaders}, or {FEWER}",
            listed(grazes.iter().map(pair), 4)
        ));
    }
    let is_map = matches!(context.maps, [map] if map.picture.is_none());
    let lacks_room = layout
        .unlabeled
        .iter()
        .any(|label| label.reason == Omission::NoRoom.reason());
    let count = layout.leaders.len();
    if context.figure.placement.is_none()
        && context.placement == Placement::Boundary
        && is_map
        && count > if lacks_room { THICKET / 2 } else { THICKET }
    {
        warnings.push(format!(
            "{count} leaders are hard to follow; --placement near sets each name at its feature"
        ));
    }
}

/// Pairs of labels: the leader of the first runs through the dot of the second.
fn grazes(pane: &Pane) -> Vec<[usize; 2]> {
    if pane.leaders.is_empty() {
        return Vec::new();
    }
    let starts = pane
        .leaders
        .iter()
        .flat_map(|leader| [(leader.site, leader.label), (leader.path[0], leader.label)]);
    let is_marker = |&(at, label): &(Point, usize)| {
        pane.map
            .items
            .iter()
            .any(|item| item.label == Some(label) && item.shape.points.contains(&at))
    };
    let dots: Vec<(Point, usize)> = starts.collect();
    let led = dots.len();
    let dots = [
        dots,
        pane.texts
            .iter()
            .filter_map(|text| text.site.zip(text.label()))
            .collect(),
    ]
    .concat();
    let mut grid = Grid::new(Rect::new([0.0; 2], pane.frame), [32.0; 2], dots.len());
    dots.iter()
        .enumerate()
        .for_each(|(index, &(at, _))| grid.insert(Rect::around([at]), index));
    let mut found = Vec::new();
    for leader in &pane.leaders {
        for [from, to] in pieces(&leader.path) {
            grid.each(Rect::around([from, to]).grown(GRAZE), |_, index| {
                let (at, label) = dots[index];
                let passes = distance(at, leader.path[0]) > ONE_SPOT
                    && distance_to_segment(at, from, to) < GRAZE;
                if passes && label != leader.label && (index < led || is_marker(&dots[index])) {
                    found.push([leader.label, label]);
                }
            });
        }
    }
    found
}
