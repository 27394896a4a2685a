//! Each label in one group with its leaders, so that an illustrator can move or delete them together.

use std::collections::BTreeMap;

use super::leaders::Leaders;
use super::{Painter, text};
use crate::geometry::{Point, minus, pieces};
use crate::layout::sheet::{Leader, Pane};
use crate::render::tree::{Group, Node};

/// A pane, and an index into its texts.
type TextIndex = (usize, usize);

pub(super) struct Callouts {
    /// They count from the corner of the last pane.
    pub nodes: Vec<Node>,
    /// For each pane, the texts that have no leader.
    pub other_texts: Vec<Vec<Node>>,
}

/// Whether some leader's label stands in another pane.
pub(super) fn are_shared(panes: &[Pane]) -> bool {
    let is_elsewhere = |pane: &Pane, leader: &Leader| text_of(leader, pane).is_none();
    panes.len() > 1
        && panes
            .iter()
            .any(|pane| pane.leaders.iter().any(|leader| is_elsewhere(pane, leader)))
}

fn text_of(leader: &Leader, pane: &Pane) -> Option<usize> {
    leader.text.or_else(|| {
        pane.texts
            .iter()
            .position(|text| text.label() == Some(leader.label))
    })
}

pub(super) fn resolve(panes: &[Pane], painter: Painter) -> Callouts {
    let corner = panes.last().map_or([0.0; 2], |last| last.origin);
    let offset = |pane: usize| minus(panes[pane].origin, corner);
    let resolved = |pane: &Pane| {
        text::resolve(&pane.texts, painter)
            .into_iter()
            .map(Some)
            .collect()
    };
    let mut texts: Vec<Vec<Option<Node>>> = panes.iter().map(resolved).collect();

    // The leaders, in the order in which they are drawn, by their label and its text.
    let mut ranks = BTreeMap::new();
    let mut callouts = Vec::<(usize, Option<TextIndex>, Vec<Node>)>::new();
    let mut beneath = Vec::new();
    for (index, pane) in panes.iter().enumerate() {
        let drawer = Leaders::new(pane, painter);
        for leaders in pane
            .leaders
            .chunk_by(|a, b| (a.label, a.text) == (b.label, b.text))
        {
            let label = leaders[0].label;
            let here = text_of(&leaders[0], pane).map(|text| (index, text));
            let elsewhere = || {
                (0..panes.len())
                    .find_map(|other| Some((other, text_of(&leaders[0], &panes[other])?)))
            };
            let text = here.or_else(elsewhere);
            let rank = *ranks.entry((label, text)).or_insert_with(|| {
                callouts.push((label, text, Vec::new()));
                callouts.len() - 1
            });

            // A halo that reaches another leader must lie beneath all of them.
            let mut parts: Vec<Node> = drawer.halo(leaders).into_iter().collect();
            if !parts.is_empty() && drawer.is_near_others(leaders) {
                beneath.extend(moved(std::mem::take(&mut parts), offset(index)));
            }
            parts.extend(drawer.line(leaders));
            parts.extend(drawer.ends(leaders));
            callouts[rank].2.extend(moved(parts, offset(index)));
        }
    }

    // A name's halo goes over a leader that passes it.
    let is_passed = |label: usize, (pane, index): TextIndex| {
        let halo = match &texts[pane][index] {
            Some(Node::Text(text)) => text.halo,
            _ => None,
        };
        halo.is_some_and(|halo| {
            let bounds = panes[pane].texts[index].turned().bounds().grown(halo.width);
            let others = panes[pane]
                .leaders
                .iter()
                .filter(|leader| leader.label != label);
            others
                .flat_map(|leader| pieces(&leader.path))
                .any(|piece| bounds.clip(piece).is_some())
        })
    };
    callouts
        .sort_by_cached_key(|(label, text, _)| text.is_some_and(|text| is_passed(*label, text)));

    let mut nodes = beneath;
    for (label, text, mut parts) in callouts {
        if let Some((pane, index)) = text {
            let words = Group {
                origin: offset(pane),
                ..Group::new("text", texts[pane][index].take())
            };
            parts.extend(words.unless_empty());
        }
        nodes.push(
            Group {
                label: Some(label),
                ..Group::new("callout", parts)
            }
            .into(),
        );
    }
    let other_texts = texts
        .into_iter()
        .map(|left| left.into_iter().flatten().collect());
    Callouts {
        nodes,
        other_texts: other_texts.collect(),
    }
}

fn moved(mut nodes: Vec<Node>, by: Point) -> Vec<Node> {
    for node in &mut nodes {
        if let Node::Group(group) = node {
            group.origin = by;
        }
    }
    nodes
}
