//! Lines of different colours that run on one track, where a name must not go to the wrong one.

use std::collections::HashMap;

use super::Map;
use crate::error::{Warning, WarningKind, Warnings, counted, listed};
use crate::geometry::{Point, distance, lerp, pieces};
use crate::scene::{Item, Label, Role};
use crate::style::{Color, Line};

/// Lines share a track where they lie in one cell, of so many along the map's longer side.
const CELLS: f64 = 1500.0;
/// A line that is covered for fewer cells is only crossed.
const LEAST_COVERED: usize = 30;
/// A line is hidden if less than this share of it shows.
const LEAST_SHOWN: f64 = 0.1;
/// A line covers one that is at most this many times as wide.
const WIDER: f64 = 1.4;
const MOST_SAMPLES: usize = 2_000_000;

type Cell = [i32; 2];

struct Stroke {
    item: usize,
    colour: Color,
    width: f64,
    /// The item's lines, in steps of a cell at most.
    samples: Vec<Vec<Point>>,
}

/// Draws a line that others would hide over them, and keeps each name to where its line shows.
pub(super) fn untangle(map: &mut Map, style: &Line, labels: &[Label], warnings: &mut Warnings) {
    let side = map.extent.longer_side() / CELLS;
    let Some(mut strokes) = strokes(map, style, side) else {
        return;
    };
    strokes.sort_by_key(|stroke| map.items[stroke.item].stacking);
    let is_named = |stroke: &Stroke| map.items[stroke.item].label.is_some();

    // The hidden ones go to the top of their layer, the shortest last.
    let shown = stretches(&strokes, side);
    let mut ranked: Vec<_> = strokes.into_iter().zip(shown).collect();
    let levels: Vec<usize> = ranked
        .iter()
        .map(|(stroke, _)| map.items[stroke.item].stacking)
        .collect();
    ranked.sort_by_key(|(stroke, shown)| {
        let is_raised = is_named(stroke) && share(stroke, shown) < LEAST_SHOWN;
        let length = is_raised.then(|| std::cmp::Reverse(count(&stroke.samples)));
        (map.items[stroke.item].layer, length)
    });
    strokes = ranked.into_iter().map(|(stroke, _)| stroke).collect();

    let mut hidden = Vec::new();
    for ((stroke, shown), level) in strokes.iter().zip(stretches(&strokes, side)).zip(levels) {
        let item = &mut map.items[stroke.item];
        item.stacking = level;
        match (item.label, share(stroke, &shown)) {
            (Some(label), ..LEAST_SHOWN) => hidden.push(&labels[label].text),
            (Some(_), ..1.0) => {
                item.outline = Some(std::mem::replace(&mut item.shape.lines, shown))
            }
            _ => {}
        }
    }
    if !hidden.is_empty() {
        warnings.push(Warning::new(
            WarningKind::Covered,
            format!(
                "lines of other colours cover {}, whose names therefore stand at those: {}",
                counted(hidden.len(), "line"),
                listed(hidden, 6)
            ),
        ));
    }
}

/// The lines of the subjects. `None` if all have one colour, or they are too
/// long to follow.
fn strokes(map: &Map, style: &Line, side: f64) -> Option<Vec<Stroke>> {
    let is_line = |item: &Item| {
        let shape = &item.shape;
        item.role == Role::Subject
            && item.part.is_none()
            && shape.areas.is_empty()
            && !shape.lines.is_empty()
    };
    let lines = || {
        map.items
            .iter()
            .enumerate()
            .filter(|(_, item)| is_line(item))
    };
    let colour = |item: &Item| item.look.stroke.unwrap_or(style.stroke);
    let first = colour(lines().next()?.1);
    lines().find(|(_, item)| colour(item) != first)?;
    let all_pieces = lines()
        .flat_map(|(_, item)| &item.shape.lines)
        .flat_map(|line| pieces(line));
    let steps = |[a, b]: [Point; 2]| (distance(a, b) / side).ceil().max(1.0);
    let is_affordable = all_pieces.map(steps).sum::<f64>() < MOST_SAMPLES as f64;
    if !is_affordable {
        return None;
    }

    let sampled = |line: &Vec<Point>| {
        let between = |[a, b]: [Point; 2]| {
            let steps = steps([a, b]);
            (0..steps as usize).map(move |step| lerp(a, b, step as f64 / steps))
        };
        pieces(line)
            .flat_map(between)
            .chain(line.last().copied())
            .collect()
    };
    let stroke = |(index, item): (usize, &Item)| Stroke {
        item: index,
        colour: colour(item),
        width: item.look.width.unwrap_or(style.width.0),
        samples: item.shape.lines.iter().map(sampled).collect(),
    };
    Some(lines().map(stroke).collect())
}

fn count(lines: &[Vec<Point>]) -> usize {
    lines.iter().map(Vec::len).sum()
}

fn share(stroke: &Stroke, shown: &[Vec<Point>]) -> f64 {
    count(shown) as f64 / count(&stroke.samples) as f64
}

/// For each stroke, the stretches in which no later one covers it.
fn stretches(strokes: &[Stroke], side: f64) -> Vec<Vec<Vec<Point>>> {
    let cell = |p: &Point| -> Cell { p.map(|v| (v / side).rem_euclid(1e9) as i32) };
    let mut top = HashMap::<Cell, usize>::new();
    for (rank, stroke) in strokes.iter().enumerate() {
        let opaque = stroke
            .samples
            .iter()
            .flatten()
            .filter(|_| stroke.colour.0[3] > 200);
        top.extend(opaque.map(|p| (cell(p), rank)));
    }

    let shown = |(rank, stroke): (usize, &Stroke)| {
        let covers = |&other: &usize| {
            let above = &strokes[other];
            other > rank && above.colour != stroke.colour && stroke.width <= WIDER * above.width
        };
        let is_covered = |p: &Point| {
            let [x, y] = cell(p);
            let near = [[x, y], [x + 1, y], [x - 1, y], [x, y + 1], [x, y - 1]];
            near.iter().filter_map(|cell| top.get(cell)).any(covers)
        };
        let mut stretches = Vec::new();
        for line in &stroke.samples {
            let flagged: Vec<(Point, bool)> = line.iter().map(|p| (*p, is_covered(p))).collect();
            let mut stretch = Vec::new();
            for run in flagged.chunk_by(|a, b| a.1 == b.1) {
                let length = run
                    .windows(2)
                    .map(|pair| distance(pair[0].0, pair[1].0))
                    .sum::<f64>();
                if run[0].1 && length >= LEAST_COVERED as f64 * side {
                    stretches.push(std::mem::take(&mut stretch));
                } else {
                    stretch.extend(run.iter().map(|&(p, _)| p));
                }
            }
            stretches.push(stretch);
        }
        stretches.retain(|stretch| stretch.len() > 1);
        stretches
    };
    strokes.iter().enumerate().map(shown).collect()
}
