//! Tries a figure in more or less room, and keeps the best by its score.
//!
//! A figure without a size grows, one with a width alone gets higher, a picture within a contour
//! shrinks to leave its labels room, and type shrinks where the picture would be too small.

use std::cell::Cell;

use super::attempt::{Tried, attempt};
use super::best::Best;
use super::brief::{Brief, Material};
use super::frame::Room;
use super::kept::Kept;
use super::method::Effort;
use super::score::PAGE_HEIGHT;
use super::sheet::Sheet;
use super::{Layout, contrast, fills, report};
use crate::error::{Error, Result, Warning, WarningKind, Warnings};
use crate::figure::{Chosen, POINT, Size};
use crate::limits;
use crate::style::Style;

/// A figure without a size grows in steps of this factor, so many times at most.
const GROWTH: f64 = 1.2;
const MOST_GROWTHS: usize = 9;
/// A figure of open height gets this much higher, so many times at most.
const HEIGHTENING: f64 = 1.6;
const MOST_HEIGHTENINGS: usize = 4;
/// A picture within a contour is tried at these shares of its largest size.
const SHRINKING: [f64; 9] = [1.0, 0.92, 0.84, 0.76, 0.68, 0.6, 0.52, 0.44, 0.35];
/// It shrinks no further once so many steps have not helped.
const MOST_SETBACKS: usize = 3;
const MOST_FULL_SEARCHES: usize = 2;
/// The sizes of type that may save a picture from being too small, in points.
const SMALLER_TYPES: [f64; 3] = [8.0, 7.0, 6.0];

/// The best figure that was found.
pub(crate) struct Arranged {
    pub sheet: Sheet,
    pub layout: Layout,
    /// The style in the size of type that the figure has.
    pub style: Style,
    /// One column stands between two pictures.
    pub is_between: bool,
    /// The labels that found no room.
    pub omitted: Vec<usize>,
    pub warnings: Warnings,
    /// Why `strict` does not accept it.
    pub refusal: Option<Error>,
    /// The score that the full search is likely to reach, and whether it is likely to name all.
    pub promise: f64,
    pub is_whole: bool,
    /// More effort would give the same figure.
    pub is_final: bool,
}

pub(crate) fn arrange(material: Material, effort: Effort) -> Result<Arranged> {
    let figure = material.figure;
    let mut warnings = Warnings::new();

    // The type shrinks only for a picture that would else be too small.
    let asked = figure.text_size.map(|size| size.most);
    let largest = asked.unwrap_or(material.style.label.size.0);
    let smallest = material.style.page.smallest_type.0;
    let is_translation = material.kept.is_some() && figure.lang.is_some();
    let least = match figure.text_size {
        Some(size) if !(is_translation && figure.auto) => size.least,
        _ => smallest,
    };
    let smaller = SMALLER_TYPES.map(|points| (points * POINT * 100.0).round() / 100.0);
    let smaller = smaller
        .into_iter()
        .filter(|&size| size < largest && size >= least);
    let mut best = Best::new();
    let text_sizes: Vec<Option<f64>> = [asked].into_iter().chain(smaller.map(Some)).collect();
    if let Some(layout) = material.kept.filter(|_| is_translation) {
        // A second language keeps the first's picture, in smaller type if it must.
        for &text_size in &text_sizes {
            let brief = Brief::new(material, text_size)?;
            if let Some(tried) = in_kept_frames(layout, &brief, effort) {
                best.offer(brief, Ok(tried))?;
                break;
            }
        }
    }
    let is_settled = best.get().is_some();
    for text_size in text_sizes.into_iter().filter(|_| !is_settled) {
        let brief = Brief::new(material, text_size)?;
        let tried = match material.kept {
            Some(layout) => as_in(layout, &brief, effort, &mut warnings),
            None => in_enough_room(&brief, effort),
        };
        let is_cramped = tried.as_ref().is_ok_and(|tried| tried.is_cramped);
        best.offer(brief, tried)?;
        if !is_cramped || figure.size.is_none() || material.kept.is_some() {
            break;
        }
    }
    let (brief, mut tried) = best.finish()?;

    // Only the figure that stays gets its last touches, and its messages.
    if let Some(size) = brief.text_size.filter(|_| brief.text_size != asked) {
        let text_size = Some(format!("{}pt", (size / POINT).round()));
        tried.layout.chosen = Some(Chosen {
            text_size,
            ..Chosen::default()
        });
        if asked.is_none() {
            warnings.push(report::on_smaller_type(size, largest));
        }
    }
    for (pane, whole) in tried.sheet.panes.iter_mut().zip(brief.maps) {
        pane.fills = fills::of(&pane.map, &brief.style);
        contrast::adjust(pane, &brief.style);
        pane.refine(whole, figure.resolution(), brief.zoom);
    }
    let refusal = report::on_figure(&brief, &tried, &mut warnings);
    Ok(Arranged {
        sheet: tried.sheet,
        layout: tried.layout,
        is_between: brief.between,
        omitted: tried.omitted,
        warnings,
        refusal,
        promise: tried.promise,
        is_whole: tried.is_whole,
        is_final: effort == Effort::Full || !brief.has_glanced.get(),
        style: brief.style,
    })
}

fn in_enough_room(brief: &Brief, effort: Effort) -> Result<Tried> {
    let first = Room {
        canvas: None,
        scale: 1.0,
        growths: 0,
        effort,
    };
    let try_room = |room: &Room| attempt(brief, *room, None);
    let Some(size) = brief.figure.size else {
        let grown = |room: &Room| {
            let scale = room.scale * GROWTH;
            let growths = room.growths + 1;
            (growths <= MOST_GROWTHS).then_some(Room {
                scale,
                growths,
                ..*room
            })
        };
        let rooms = std::iter::successors(Some(first), grown);
        return Ok(Best::of(rooms, try_room, |tried, _| tried.wants_room)?.1);
    };

    let canvases = heights(size)
        .into_iter()
        .map(|height| Some([size.sides[0], height]));
    let rooms = canvases.map(|canvas| Room { canvas, ..first });
    let was_cramped = Cell::new(false);
    let needs_height = |tried: &Tried, setbacks: usize| {
        was_cramped.set(was_cramped.get() || tried.is_cramped);
        !tried.is_whole && setbacks == 0 && tried.could_use_height
    };
    let tried = if brief.method.on_contour {
        let (_, glance) = Best::of(rooms, |room| within_a_contour(brief, *room), needs_height)?;
        if effort == Effort::Glance {
            glance
        } else {
            in_full(brief, glance)?
        }
    } else {
        Best::of(rooms, try_room, needs_height)?.1
    };
    // A picture that would be too small with all of its labels is cramped too.
    let is_cramped = tried.is_cramped || (was_cramped.get() && !tried.omitted.is_empty());
    Ok(Tried {
        is_cramped,
        ..tried
    })
}

/// The best glance at how much of a canvas the labels of a contour need.
fn within_a_contour(brief: &Brief, room: Room) -> Result<Tried> {
    let rooms = SHRINKING.map(|scale| Room {
        scale,
        effort: Effort::Glance,
        ..room
    });
    // The margins beside a column are counted out, so the first that hold all labels will do.
    let goes_on = |tried: &Tried, setbacks: usize| match (brief.between, tried.is_whole) {
        (true, _) => tried.wants_room && setbacks == 0,
        (false, true) => setbacks == 0,
        (false, false) => setbacks < MOST_SETBACKS,
    };
    Ok(Best::of(rooms, |room| attempt(brief, *room, None), goes_on)?.1)
}

/// The full search in the room of a `glance`, and in less where it breaks that one's promise.
fn in_full(brief: &Brief, glance: Tried) -> Result<Tried> {
    let scales = SHRINKING
        .into_iter()
        .filter(|&scale| scale <= glance.room.scale);
    let rooms = scales.take(MOST_FULL_SEARCHES).map(|scale| Room {
        scale,
        effort: Effort::Full,
        ..glance.room
    });
    let goes_on = |tried: &Tried, setbacks: usize| {
        let lacks_room = match brief.between {
            true => !tried.is_whole || tried.wants_room,
            false => !tried.is_whole || tried.flaws.merged,
        };
        glance.is_whole && lacks_room && setbacks == 0
    };
    let full = Best::of(rooms, |room| attempt(brief, *room, None), goes_on);
    let mut best = Best::new();
    best.offer((), full.map(|(_, tried)| tried))?;
    best.offer((), Ok(glance.into_final()))?;
    Ok(best.finish()?.1)
}

/// The heights that a canvas may have. One is that of a page, where it lies between two steps.
fn heights(size: Size) -> Vec<f64> {
    let mut heights = vec![size.sides[1]];
    let mut height = size.sides[1];
    for _ in 0..if size.is_open { MOST_HEIGHTENINGS } else { 0 } {
        let next = (height * HEIGHTENING)
            .round()
            .min(limits::CANVAS_SIDE.most as f64);
        if 1.1 * height < PAGE_HEIGHT && PAGE_HEIGHT < next {
            heights.push(PAGE_HEIGHT);
        }
        height = next;
        heights.push(height);
    }
    heights
}

/// The canvas of an earlier layout.
fn kept_room(layout: &Layout, brief: &Brief, effort: Effort) -> Room {
    let canvas = brief.figure.size.map(|size| {
        let is_enough = |&height: &f64| height >= layout.size[1].floor();
        let height = heights(size).into_iter().find(is_enough);
        [size.sides[0], height.unwrap_or(layout.size[1])]
    });
    Room {
        canvas,
        scale: 1.0,
        growths: 0,
        effort,
    }
}

/// All labels around pictures of the size that a layout has: in their places there, or else anew.
fn in_kept_frames(layout: &Layout, brief: &Brief, effort: Effort) -> Option<Tried> {
    let mut kept = Kept::new(layout, brief).ok()?;
    let room = kept_room(layout, brief, effort);
    let is_whole = |tried: &Tried| {
        tried.flaws.crossed.is_empty()
            && tried.layout.labels.len() >= layout.labels.len().min(brief.ranking.order.len())
    };
    if let Some(tried) = attempt(brief, room, Some(&kept)).ok().filter(is_whole) {
        return Some(tried);
    }
    kept.labels.iter_mut().for_each(Vec::clear);
    kept.margin = Default::default();
    attempt(brief, room, Some(&kept)).ok().filter(is_whole)
}

/// Keeps to an earlier layout, unless a new one has room for more labels or is rid of crossings.
fn as_in(layout: &Layout, brief: &Brief, effort: Effort, warnings: &mut Warnings) -> Result<Tried> {
    let mut anew = |why: &str| {
        warnings.push(Warning::new(
            WarningKind::NotKept,
            format!("the layout to keep {why}, so all labels were placed anew"),
        ));
    };
    let kept = match Kept::new(layout, brief) {
        Ok(kept) => kept,
        Err(why) => {
            anew(why);
            return in_enough_room(brief, effort);
        }
    };
    let room = kept_room(layout, brief, effort);
    let is_by_hand = brief
        .labels
        .iter()
        .any(|label| label.hold.is_some() || label.position.is_some());
    let held = attempt(brief, room, Some(&kept)).ok();
    let held = match held.filter(|tried| is_by_hand || tried.flaws.crossed.is_empty()) {
        Some(tried) if tried.omitted.iter().all(|&label| kept.had_no_room[label]) => {
            return Ok(tried);
        }
        other => other,
    };
    let fresh = in_enough_room(brief, effort)?;
    if let Some(tried) = held.filter(|tried| tried.omitted.len() <= fresh.omitted.len()) {
        return Ok(tried);
    }
    anew("has no room for the changes");
    Ok(fresh)
}
