//! Meridians and parallels at round degrees, with their numbers at the frame.

use super::{Room, Typesetter};
use crate::geometry::{Point, Rect, Vec2, distance};
use crate::layout::sheet::{Align, Furnishing, Furniture, Mark, Pane, Purpose, TextBox};
use crate::project::Earth;
use crate::sites::Track;
use crate::solve::Side;
use crate::style::{Style, Type};
use crate::text::Block;

/// The distances between lines, in seconds of arc.
const STEPS: [i64; 19] = [
    1, 2, 5, 10, 15, 30, 60, 120, 300, 600, 900, 1800, 3600, 7200, 18_000, 36_000, 54_000, 108_000,
    216_000,
];
const HALF_TURN: i64 = 180 * 3600;
/// Lines are at least so many ems of their numbers apart, and at most so many cross a map.
const LEAST_GAP: f64 = 5.0;
const MOST_LINES: f64 = 6.0;
/// In ems: the length of a tick, and the room for it and its number.
const TICK: f64 = 0.3;
const TICK_ROOM: f64 = 1.7;
/// Where the number of a line stands that meets no free edge, in shares of its length.
const ON_THE_LINE: [f64; 4] = [0.5, 0.42, 0.3, 0.7];

const IN_THE_SOUTHERN_OCEAN: [f64; 2] = [0.24, 0.3];

pub(in crate::layout) fn tick_room(style: &Style) -> f64 {
    (TICK_ROOM * look(style).size.0).ceil()
}

fn look(style: &Style) -> Type {
    Type {
        italic: false,
        ..style.note
    }
}

/// The lines, and their ticks and numbers.
pub(super) fn of(
    pane: &Pane,
    earth: &Earth,
    room: &mut Room,
    typesetter: Typesetter,
) -> (Vec<Vec<Point>>, Furniture) {
    let style = typesetter.style;
    let frame = pane.map.extent;
    let region = earth.region();
    let mut lines = Vec::new();
    let mut ticks = Furniture {
        bounds: frame,
        ..Furniture::new(Furnishing::Ticks)
    };
    for axis in [1, 0] {
        // The smallest step that leaves room between the lines.
        let fitting = frame.size()[axis] / (LEAST_GAP * look(style).size.0);
        let most_lines = if pane.map.whole {
            MOST_LINES
        } else {
            fitting.clamp(2.5, MOST_LINES)
        };
        let seconds = [region.min[axis], region.max[axis]].map(|degrees| degrees * 3600.0);
        let is_wide = |&step: &i64| (seconds[1] - seconds[0]) / step as f64 <= most_lines;
        let step = STEPS
            .into_iter()
            .find(is_wide)
            .unwrap_or(STEPS[STEPS.len() - 1]);
        let first = (seconds[0] / step as f64).floor() as i64;
        let last = (seconds[1] / step as f64).ceil() as i64;

        // Lines reach a little past the region, whose bounds are sampled.
        let other = 1 - axis;
        let limit = [540.0, 90.0][other];
        let more = if region.size()[other] >= 340.0 {
            0.0
        } else {
            0.03 * region.size()[other]
        };
        let reach = [region.min[other] - more, region.max[other] + more]
            .map(|degrees| degrees.clamp(-limit, limit));
        let values = (first..=last).map(|count| count * step);
        let is_a_line = |&value: &i64| {
            if axis == 0 {
                value < first * step + 2 * HALF_TURN
            } else {
                value.abs() < HALF_TURN / 2
            }
        };
        for value in values.filter(is_a_line) {
            let ends = reach.map(|degrees| {
                if axis == 0 {
                    [value as f64 / 3600.0, degrees]
                } else {
                    [degrees, value as f64 / 3600.0]
                }
            });
            let pieces = earth.line(ends[0], ends[1]);
            let block = typesetter.fonts.block(
                &in_words(value, step, axis, style).into(),
                look(style),
                f64::INFINITY,
            );
            // The edge of the world needs no number.
            let is_edge = pane.map.whole && value.abs() == HALF_TURN;
            let mut places = places(&block, &pieces, axis, pane, style)
                .into_iter()
                .filter(|_| !is_edge);
            if let Some((text, tick)) = places.find(|(text, _)| room.is_free(&text.turned())) {
                room.take(text.turned().grown([4.0, 1.0]));
                ticks.texts.push(text);
                ticks.marks.extend(tick);
            }
            lines.extend(pieces);
        }
    }
    (lines, ticks)
}

/// So many `seconds` of longitude or of latitude, as finely as the `step` between lines needs.
fn in_words(seconds: i64, step: i64, axis: usize, style: &Style) -> String {
    let seconds = (seconds + HALF_TURN).rem_euclid(2 * HALF_TURN) - HALF_TURN;
    let amount = seconds.abs();
    let mut words = format!("{}°", amount / 3600);
    if step % 3600 != 0 {
        words += &format!("{:02}′", amount / 60 % 60);
    }
    if step % 60 != 0 {
        words += &format!("{:02}″", amount % 60);
    }
    if amount % HALF_TURN != 0 {
        words += &style
            .words
            .compass_point(1 - axis + if seconds < 0 { 2 } else { 0 });
    }
    words
}

/// Where the number of a line may stand, the best first, each with any tick.
fn places(
    block: &Block,
    pieces: &[Vec<Point>],
    axis: usize,
    pane: &Pane,
    style: &Style,
) -> Vec<(TextBox, Option<Mark>)> {
    let frame = pane.map.extent;
    let em = block.look.size.0;
    let text = |centre: Point, is_inside: bool| TextBox {
        halo: is_inside.then_some(style.inside.halo),
        ..TextBox::new(
            block.clone(),
            Rect::centred(centre, block.size),
            Align::Middle,
            Purpose::Entry,
        )
    };
    let mut found = Vec::new();

    // At the frame: meridians at the foot, and parallels at the left.
    let ends = || {
        pieces
            .iter()
            .flat_map(|piece| [piece[0], piece[piece.len() - 1]])
    };
    let side = [Side::Bottom, Side::Left][axis];
    let (edge, outward) = if side == Side::Bottom {
        (frame.max[1], [0.0, 1.0])
    } else {
        (frame.min[0], [-1.0, 0.0])
    };
    for end in ends().filter(|end| !pane.map.whole && (end[1 - axis] - edge).abs() < 0.01) {
        let off = |by: f64| (Vec2(end) + Vec2(outward) * by).xy();
        let half = block.size[0] / 2.0;
        if end[axis] - half < frame.min[axis] - em / 2.0 || end[axis] + half > frame.max[axis] {
            continue;
        }
        if pane.has_tick_room {
            let number = text(off(TICK * em + block.size[1] / 2.0), false);
            let angle = if side == Side::Left { -90.0 } else { 0.0 };
            found.push((
                TextBox { angle, ..number },
                Some(Mark::Rule(vec![end, off(TICK * em)])),
            ));
        } else {
            found.push((text(off(-block.size[1 - axis] / 2.0 - 2.0), true), None));
        }
    }

    // Around a pole and on the whole world, lines end elsewhere or nowhere.
    let is_closed = |piece: &Vec<Point>| distance(piece[0], piece[piece.len() - 1]) < 1.0;
    let meets_the_edge = ends().any(|end| (end[1 - axis] - edge).abs() < 0.01);
    let track = pieces
        .iter()
        .map(|piece| Track::new(piece.clone()))
        .max_by(|a, b| a.length().total_cmp(&b.length()));
    let is_long = |track: &Track| {
        pieces.iter().any(is_closed) || track.length() > 0.4 * frame.size()[1 - axis]
    };
    if let Some(track) = track.filter(|track| is_long(track) && (pane.map.whole || !meets_the_edge))
    {
        let length = track.length();
        let runs = match (pane.map.whole, axis) {
            (true, 0) => IN_THE_SOUTHERN_OCEAN.map(|share| share * length).into(),
            (true, _) => vec![block.size[0], length - block.size[0]],
            (false, _) => [block.size[0], length - block.size[0]]
                .into_iter()
                .chain(ON_THE_LINE.map(|share| share * length))
                .collect(),
        };
        let texts = runs
            .into_iter()
            .map(|run| text(track.at(run), true))
            .filter(|text| frame.encloses(text.rect));
        found.extend(texts.map(|text| (text, None)));
    }
    found
}
