//! The part of a figure in which names crowd, as areas to enlarge.

use std::collections::HashSet;

use super::Trial;
use crate::geometry::{Rect, distance};
use crate::layout::sheet::{Form, Purpose};
use crate::layout::{Place, crowded_dots};
use crate::project::Map;

/// The side of an inset, as a share of its picture's longer side, unless the page has more room.
const USUAL_INSET: f64 = 0.3;
/// A crowd is looked for in squares of these shares of an inset's side.
const SQUARES: [f64; 6] = [0.17, 0.25, 0.33, 0.4, 0.47, 0.6];
/// The strip that a page of open height can spare.
const STRIP: f64 = 0.42;
/// Insets must hold this share of the names in trouble, which lie there this much denser than all.
const LEAST_HELPED: f64 = 0.22;
const LEAST_DENSITY: f64 = 3.5;
/// The gain in enlarging a square falls toward nothing at this share.
const USELESS: f64 = 1.6;
/// A crowd has at least so many names in trouble. With more than that, all of the map is one.
const FEWEST: usize = 6;
const MOST_IN_TROUBLE: usize = 400;
/// Another picture gets an inset too if it has so many of the crowd's labels.
const FEWEST_ALIKE: usize = 3;
const MOST_INSETS: usize = 3;
/// The space around a crowd, as a share of its size: on a map, whose names stand in the inset,
/// and on a picture.
const AROUND_ON_A_MAP: f64 = 0.14;
const AROUND_ON_A_PICTURE: f64 = 0.1;
/// A crowd on one spot gets a window of this share of the map.
const SMALLEST_WINDOW: f64 = 0.012;
/// An inset is at most this many times as long as it is wide.
const MOST_OBLONG: f64 = 1.5;
/// A crowd in the middle of a picture counts this much less, as its links would cross the art.
const IN_THE_MIDDLE: f64 = 0.55;

/// A label, and what must be enlarged to take it along.
#[derive(Clone, Copy)]
struct Member {
    label: usize,
    bounds: Rect,
}

/// Sets of values for `--inset` that are worth a try: for the worst crowd, and for several.
pub(super) fn insets(trial: &Trial) -> Vec<Vec<String>> {
    let in_trouble = in_trouble(trial);
    if in_trouble.len() > MOST_IN_TROUBLE {
        return Vec::new();
    }
    // Maps of one area share their insets.
    let first = &trial.maps[0];
    let is_one_area = trial
        .maps
        .iter()
        .all(|map| map.picture.is_none() && map.extent == first.extent);
    if !is_one_area && trial.maps.len() > 1 {
        return in_each_picture(&trial.maps, &in_trouble)
            .into_iter()
            .collect();
    }

    let members = members(first, &in_trouble);
    let mut sets = vec![windows(first, members.clone(), 1, room_for_insets(trial))];
    if first.picture.is_none() {
        sets.push(windows(first, members, MOST_INSETS, USUAL_INSET));
        sets.truncate(if sets[1].len() > 1 { 2 } else { 1 });
    }
    sets.retain(|windows| !windows.is_empty());
    let all_spelled = |windows: Vec<Rect>| {
        windows
            .into_iter()
            .map(|window| spelled(first, window))
            .collect()
    };
    sets.into_iter().filter_map(all_spelled).collect()
}

/// The windows around up to so many crowds, each of which has this `room`. There are none where
/// the trouble is everywhere, and insets would only move some of it.
fn windows(map: &Map, mut members: Vec<Member>, most: usize, room: f64) -> Vec<Rect> {
    let in_trouble = members.len();
    let mut windows: Vec<Rect> = Vec::new();
    let mut enlarged = 0;
    while windows.len() < most {
        let Some((_, crowd)) = worst_crowd(map, &members, FEWEST, room) else {
            break;
        };
        let window = window(map, &crowd);
        let before = members.len();
        members.retain(|member| !window.meets(member.bounds));
        // A crowd that borders on an earlier one is passed over.
        if !windows.iter().any(|other| other.meets(window)) {
            enlarged += before - members.len();
            windows.push(window);
        }
    }
    let helped = enlarged as f64 / in_trouble as f64;
    let area: f64 = windows.iter().map(|window| window.area()).sum();
    let is_a_crowd = helped >= LEAST_HELPED && helped >= LEAST_DENSITY * area / map.extent.area();
    if is_a_crowd { windows } else { Vec::new() }
}

/// The side of the largest inset that a page holds, as a share of its picture's longer side.
fn room_for_insets(trial: &Trial) -> f64 {
    let sheet = &trial.arranged.sheet;
    let picture = sheet.panes[0].map.extent;
    let spare = (sheet.size[0] - picture.size()[0]).max(sheet.size[1] - picture.size()[1]);
    let is_free = trial.method.names_inside && sheet.panes.len() == 1;
    let is_crowded = !trial.arranged.is_whole;
    let spare = if trial.is_open && is_crowded {
        spare.max(STRIP * picture.longer_side())
    } else {
        spare
    };
    if is_free {
        (spare / picture.longer_side()).clamp(USUAL_INSET, 0.7)
    } else {
        USUAL_INSET
    }
}

/// The worst crowd of any picture, and the place of the same labels in each of the others.
fn in_each_picture(maps: &[Map], in_trouble: &HashSet<usize>) -> Option<Vec<String>> {
    let crowds = maps
        .iter()
        .filter_map(|map| worst_crowd(map, &members(map, in_trouble), FEWEST, USUAL_INSET));
    let (_, crowd) = crowds.max_by(|a, b| a.0.total_cmp(&b.0))?;
    let labels: HashSet<usize> = crowd.iter().map(|member| member.label).collect();
    let mut insets = Vec::new();
    for (map, number) in maps.iter().zip(1..) {
        if let Some((_, crowd)) =
            worst_crowd(map, &members(map, &labels), FEWEST_ALIKE, USUAL_INSET)
        {
            insets.push(format!("{number}:{}", spelled(map, window(map, &crowd))?));
        }
    }
    Some(insets)
}

/// The labels that are left out, stand in for their names, or are hard to trace to their features.
fn in_trouble(trial: &Trial) -> HashSet<usize> {
    let arranged = &trial.arranged;
    let mut labels: HashSet<usize> = arranged.omitted.iter().copied().collect();
    for pane in &arranged.sheet.panes {
        labels.extend(crowded_dots(pane, 1.5 * arranged.style.label.size.0));
        for text in pane.texts.iter().filter(|_| trial.method.names_inside) {
            if let Purpose::Label(label, place) = text.purpose
                && (place != Place::Inside || text.form == Form::Short)
            {
                labels.insert(label);
            }
        }
    }
    labels
}

fn members(map: &Map, labels: &HashSet<usize>) -> Vec<Member> {
    let mut members = Vec::new();
    for item in map.items.iter().filter(|item| item.inset.is_none()) {
        let Some(label) = item.label.filter(|label| labels.contains(label)) else {
            continue;
        };
        let bounds = match item.shape.site.or(item.shape.middle()) {
            Some(middle) if item.part.is_none() => Rect::around([middle]),
            _ => item.shape.bounds(),
        };
        members.push(Member { label, bounds });
    }

    members
}

/// The square that gains the most by being enlarged: that gain, and its members, which are at
/// least the `fewest`. The `room` for an inset is a share of the map's longer side.
fn worst_crowd(
    map: &Map,
    members: &[Member],
    fewest: usize,
    room: f64,
) -> Option<(f64, Vec<Member>)> {
    let mut worst = None::<(f64, Vec<Member>)>;
    for share in SQUARES.map(|share| share * room) {
        let side = share * map.extent.longer_side();
        let within = |square: Rect| -> Vec<Member> {
            members
                .iter()
                .copied()
                .filter(|member| square.encloses(member.bounds))
                .collect()
        };
        for member in members {
            // A square moves once to the middle of what it holds.
            let near = within(Rect::centred(member.bounds.centre(), [side; 2]));
            let square = Rect::centred(around(&near).centre(), [side; 2]);
            let crowd = within(square);
            let gain = crowd.len() as f64
                * (1.0 - share / room / USELESS).powi(2)
                * at_an_end(map, square);
            if crowd.len() >= fewest && worst.as_ref().is_none_or(|(most, _)| gain > *most) {
                worst = Some((gain, crowd));
            }
        }
    }
    worst
}

fn around(members: &[Member]) -> Rect {
    members
        .iter()
        .fold(Rect::EMPTY, |all, member| all.join(member.bounds))
}

/// How well a square of a picture can be linked to an inset, from 1 at the picture's ends.
fn at_an_end(map: &Map, square: Rect) -> f64 {
    if map.picture.is_none() {
        return 1.0;
    }
    let off_centre =
        distance(square.centre(), map.extent.centre()) / (map.extent.longer_side() / 2.0);
    1.0 - IN_THE_MIDDLE * (1.0 - off_centre).max(0.0)
}

/// The area around a crowd.
fn window(map: &Map, crowd: &[Member]) -> Rect {
    let bounds = around(crowd);
    let longer = bounds
        .longer_side()
        .max(SMALLEST_WINDOW * map.extent.longer_side());
    let space = longer
        * if map.picture.is_some() {
            AROUND_ON_A_PICTURE
        } else {
            AROUND_ON_A_MAP
        };
    Rect::centred(
        bounds.centre(),
        bounds
            .size()
            .map(|side| side.max(longer / MOST_OBLONG) + 2.0 * space),
    )
}

/// A window as `W,S,E,N`, with no more digits than it needs.
fn spelled(map: &Map, window: Rect) -> Option<String> {
    let area = map.area_of(window)?;
    let mut decimals = 0;
    let mut height = (area[3] - area[1]).abs();
    while height < 50.0 && decimals < 15 {
        height *= 10.0;
        decimals += 1;
    }
    Some(area.map(|edge| format!("{edge:.decimals$}")).join(","))
}
