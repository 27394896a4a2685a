//! Markers that crowd each other, or share one position.

use std::collections::BTreeMap;

use crate::geometry::{Grid, Point, Rect, distance};
use crate::scene::Item;

/// Up to this many leaders can leave one marker and still be told apart.
const MOST_AT_ONE_SPOT: usize = 4;
const PITCH: f64 = 4.0;
/// Markers are a crowd if at least so many leave no leader room to pass a neighbour.
const SMALLEST_CROWD: usize = 12;
/// Those must also be this share of all markers.
const LEAST_CROWD_SHARE: f64 = 0.12;

/// Whether the markers of the `wanted` labels are a crowd at this radius.
pub(crate) fn are_crowded(items: &[Item], wanted: &[bool], radius: f64) -> bool {
    let labeled = items
        .iter()
        .filter(|item| item.label.is_some_and(|label| wanted[label]));
    let markers: Vec<Point> = labeled
        .flat_map(|item| item.shape.points.iter().copied())
        .collect();
    let reach = 2.0 * radius + 2.0;
    let mut grid = Grid::new(
        Rect::around(markers.iter().copied()),
        [2.0 * reach; 2],
        markers.len() + 1,
    );
    for (index, &at) in markers.iter().enumerate() {
        grid.insert(Rect::around([at]), index);
    }
    let is_alone = |marker: usize| {
        let around = Rect::around([markers[marker]]).grown(reach);
        grid.all(around, |_, other| {
            other == marker || distance(markers[marker], markers[other]) >= reach
        })
    };
    let crowded = (0..markers.len())
        .filter(|&marker| !is_alone(marker))
        .count();
    crowded >= SMALLEST_CROWD && crowded as f64 >= LEAST_CROWD_SHARE * markers.len() as f64
}

/// Moves the markers of larger stacks apart along a diagonal, and gives the labels of those that it moved.
pub(crate) fn fan_out(items: &mut [Item], wanted: &[bool], frame: Rect) -> Vec<usize> {
    let mut stacks = BTreeMap::<[i64; 2], Vec<(usize, usize)>>::new();
    for (index, item) in items.iter().enumerate() {
        if let (Some(label), [at], [], []) = (
            item.label,
            &item.shape.points[..],
            &item.shape.lines[..],
            &item.shape.areas[..],
        ) && wanted[label]
        {
            stacks
                .entry(at.map(|v| (v * 2.0).round() as i64))
                .or_default()
                .push((index, label));
        }
    }
    let mut moved = Vec::new();
    for stack in stacks
        .into_values()
        .filter(|stack| stack.len() > MOST_AT_ONE_SPOT)
    {
        let centre = items[stack[0].0].shape.points[0];
        for (axis, centre) in centre.into_iter().enumerate() {
            let span = (PITCH * (stack.len() - 1) as f64).min(frame.size()[axis]);
            let start = (centre - span / 2.0)
                .min(frame.max[axis] - span)
                .max(frame.min[axis]);
            for (rank, &(index, _)) in stack.iter().enumerate() {
                items[index].shape.points[0][axis] =
                    start + span * rank as f64 / (stack.len() - 1) as f64;
            }
        }
        moved.extend(stack.iter().map(|&(_, label)| label));
    }
    moved
}
