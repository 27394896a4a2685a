//! The part of a figure in which names crowd, as areas to enlarge.

use std::collections::HashSet;

use super::Trial;
use crate::geometry::{Rect, distance};
use crate::layout::sheet::{Form, Purpose};
use crate::layout::{Place, crowded_dots};
use crate::project::Map;

/// A crowd is looked for in squares of these shares of a picture's longer side.
const SQUARES: [f64; 5] = [0.07, 0.1, 0.135, 0.18, 0.25];
/// A square of this share would gain nothing by being enlarged.
const USELESS: f64 = 0.5;
/// A crowd has at least so many names in trouble. With more than that, all of the map is one.
const FEWEST: usize = 6;
const MOST_IN_TROUBLE: usize = 400;
/// The space around a crowd, as a share of its size: on a map, whose names stand in the inset,
/// and on a picture.
const AROUND_ON_A_MAP: f64 = 0.14;
const AROUND_ON_A_PICTURE: f64 = 0.07;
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

/// The values of `--inset` that enlarge the worst crowd, if there is one.
pub(super) fn insets(trial: &Trial) -> Option<Vec<String>> {
    let in_trouble = in_trouble(trial);
    if in_trouble.len() > MOST_IN_TROUBLE {
        return None;
    }
    let crowds = trial
        .maps
        .iter()
        .filter_map(|map| worst_crowd(map, &in_trouble));
    let (_, crowd) = crowds.max_by(|a, b| a.0.total_cmp(&b.0))?;
    let labels: HashSet<usize> = crowd.iter().map(|member| member.label).collect();

    // Maps of one area share their insets. Any other picture gets the place of the same labels.
    let is_one_area = trial
        .maps
        .iter()
        .all(|map| map.picture.is_none() && map.extent == trial.maps[0].extent);
    if is_one_area || trial.maps.len() == 1 {
        return Some(vec![spelled(
            &trial.maps[0],
            window(&trial.maps[0], &crowd),
        )?]);
    }
    let mut insets = Vec::new();
    for (map, number) in trial.maps.iter().zip(1..) {
        let Some((_, crowd)) = worst_crowd(map, &labels) else {
            continue;
        };
        insets.push(format!("{number}:{}", spelled(map, window(map, &crowd))?));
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

/// The square that gains the most of these `labels` by being enlarged: that gain, and its members.
fn worst_crowd(map: &Map, labels: &HashSet<usize>) -> Option<(f64, Vec<Member>)> {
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

    let mut worst = None::<(f64, Vec<Member>)>;
    for share in SQUARES {
        let side = share * map.extent.longer_side();
        let within = |square: Rect| -> Vec<Member> {
            members
                .iter()
                .copied()
                .filter(|member| square.encloses(member.bounds))
                .collect()
        };
        for member in &members {
            // A square moves once to the middle of what it holds.
            let near = within(Rect::centred(member.bounds.centre(), [side; 2]));
            let square = Rect::centred(around(&near).centre(), [side; 2]);
            let crowd = within(square);
            let gain = crowd.len() as f64 * (1.0 - share / USELESS) * at_an_end(map, square);
            if crowd.len() >= FEWEST && worst.as_ref().is_none_or(|(most, _)| gain > *most) {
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
        .max(SQUARES[0] / 4.0 * map.extent.longer_side());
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
