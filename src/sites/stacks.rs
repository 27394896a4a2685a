//! Markers that share one position.

use std::collections::BTreeMap;

use crate::geometry::Rect;
use crate::scene::Item;

/// Up to this many leaders can leave one marker and still be told apart.
const MOST_AT_ONE_SPOT: usize = 4;
const PITCH: f64 = 4.0;

/// Moves the markers of larger stacks apart along a diagonal, and gives the labels of those that it moved.
pub(crate) fn fan_out(items: &mut [Item], wanted: &[bool], frame: Rect) -> Vec<usize> {
    let mut stacks = BTreeMap::<[i64; 2], Vec<(usize, usize)>>::new();
    for (index, item) in items.iter().enumerate() {
        if let (Some(label), [at], [], []) =
            (item.label, &item.shape.points[..], &item.shape.lines[..], &item.shape.areas[..])
            && wanted[label]
        {
            stacks.entry(at.map(|v| (v * 2.0).round() as i64)).or_default().push((index, label));
        }
    }
    let mut moved = Vec::new();
    for stack in stacks.into_values().filter(|stack| stack.len() > MOST_AT_ONE_SPOT) {
        let centre = items[stack[0].0].shape.points[0];
        for (axis, centre) in centre.into_iter().enumerate() {
            let span = (PITCH * (stack.len() - 1) as f64).min(frame.size()[axis]);
            let start = (centre - span / 2.0).min(frame.max[axis] - span).max(frame.min[axis]);
            for (rank, &(index, _)) in stack.iter().enumerate() {
                items[index].shape.points[0][axis] = start + span * rank as f64 / (stack.len() - 1) as f64;
            }
        }
        moved.extend(stack.iter().map(|&(_, label)| label));
    }
    moved
}
