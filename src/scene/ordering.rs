//! Puts features and labels in the order of their places, so that no search sees that of the file.
//!
//! A name or a small shift does not change this order, so searches take the same course after one.

use std::cmp::Ordering;

use super::{Item, Label, Panel, Role};
use crate::geometry::Point;
use crate::input::Shape;

/// Gives the labels in their new order. The parts of a drawing stay in the order of their painting.
pub(super) fn by_place(panels: &mut [Panel], labels: Vec<Label>) -> Vec<Label> {
    let text = |item: &Item| item.label.map(|label| &*labels[label].text);
    let mut new_index = vec![None; labels.len()];
    let mut order = Vec::new();
    for panel in panels.iter_mut() {
        for stratum in &mut panel.strata {
            let mut placed = Vec::new();
            for mut item in std::mem::take(&mut stratum.items) {
                item.stacking = item.id;
                // The tints on a picture are dealt as the file has its labels.
                if panel.picture.is_some() && item.role == Role::Subject {
                    item.category = item.category.or(item.label);
                }
                if item.is_merged {
                    sort_pieces(&mut item.shape);
                }
                placed.push((item.shape.bounds(), item));
            }
            if placed.iter().all(|(_, item)| item.part.is_none()) {
                placed.sort_by(|(a, first), (b, second)| {
                    compare(&[a.min, a.max], &[b.min, b.max])
                        .then_with(|| text(first).cmp(&text(second)))
                });
            }
            stratum.items = placed.into_iter().map(|(_, item)| item).collect();

            // Labels follow their first features.
            for label in stratum.items.iter().filter_map(|item| item.label) {
                if new_index[label].is_none() {
                    new_index[label] = Some(order.len());
                    order.push(label);
                }
            }
        }
    }
    order.extend((0..labels.len()).filter(|&label| new_index[label].is_none()));

    let strata = panels.iter_mut().flat_map(|panel| &mut panel.strata);
    for item in strata.flat_map(|stratum| &mut stratum.items) {
        item.label = item.label.and_then(|label| new_index[label]);
    }
    let mut labels: Vec<Option<Label>> = labels.into_iter().map(Some).collect();
    order
        .iter()
        .filter_map(|&label| labels[label].take())
        .collect()
}

fn sort_pieces(shape: &mut Shape) {
    shape.points.sort_by(|a, b| compare(&[*a], &[*b]));
    shape.lines.sort_by(|a, b| compare(a, b));
    shape.areas.sort_by(|a, b| compare(&a[0], &b[0]));
}

fn compare(a: &[Point], b: &[Point]) -> Ordering {
    let differences = a
        .iter()
        .zip(b)
        .flat_map(|(p, q)| [p[0].total_cmp(&q[0]), p[1].total_cmp(&q[1])]);
    differences
        .into_iter()
        .find(|order| order.is_ne())
        .unwrap_or(a.len().cmp(&b.len()))
}
