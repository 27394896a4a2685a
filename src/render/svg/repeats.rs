//! usvg writes out each copy of a symbol, a marker or a pattern, so a drawing that repeats one can
//! grow a hundredfold. Here the copies refer to the first again.

use std::collections::HashMap;
use std::ops::Range;

use usvg::roxmltree::{Document, Node};

use crate::input::{Edits, edited};

/// Shorter markup stays as it is, since plain shapes are easier to edit than references.
const LARGE: usize = 1 << 20;
/// Less than this is no longer than a reference to it.
const SHORTEST_REPEAT: usize = 120;

pub(super) fn folded(markup: &str) -> String {
    let document = (markup.len() > LARGE).then(|| Document::parse(markup));
    let Some(Ok(document)) = document else {
        return markup.into();
    };
    let mut folder = Folder {
        markup,
        firsts: HashMap::new(),
        edits: Edits::new(),
    };
    folder.within(document.root_element());

    // The first of each becomes a group with an id. Where several start together, the longest opens.
    let referred = folder
        .firsts
        .into_values()
        .filter(|(_, is_referred_to)| *is_referred_to);
    let mut originals: Vec<Range<usize>> = referred.map(|(range, _)| range).collect();
    originals.sort_by_key(|range| (range.start, std::cmp::Reverse(range.end)));
    for together in originals.chunk_by(|a, b| a.start == b.start) {
        let start = together[0].start;
        let tag = |range: &Range<usize>| format!("<g id=\"{}\">", id(&markup[range.clone()]));
        folder
            .edits
            .push((start..start, together.iter().map(tag).collect()));
    }
    folder.edits.extend(
        originals
            .iter()
            .map(|range| (range.end..range.end, "</g>".into())),
    );
    edited(markup, folder.edits)
}

struct Folder<'a> {
    markup: &'a str,
    /// Where each piece of markup stands first, and whether a copy refers to it.
    firsts: HashMap<&'a str, (Range<usize>, bool)>,
    edits: Edits,
}

impl Folder<'_> {
    /// Each element states all of its paint, so equal markup is an equal shape wherever it stands.
    fn within(&mut self, parent: Node) {
        let children = parent
            .first_element_child()
            .zip(parent.last_element_child());
        let all = children.map(|(first, last)| first.range().start..last.range().end);
        let is_container = matches!(parent.tag_name().name(), "g" | "pattern" | "mask");
        let has_several = children.is_some_and(|(first, last)| first != last);
        if is_container && has_several && all.is_some_and(|all| self.refers_to_first(all)) {
            return;
        }
        for child in parent.children() {
            match child.tag_name().name() {
                "path" | "image" => _ = self.refers_to_first(child.range()),
                "g" | "defs" | "pattern" | "mask" => self.within(child),
                _ => {}
            }
        }
    }

    /// Replaces a piece by a reference, if the same has stood before.
    fn refers_to_first(&mut self, range: Range<usize>) -> bool {
        let piece = &self.markup[range.clone()];
        if piece.len() < SHORTEST_REPEAT {
            return false;
        }
        let (first, is_referred_to) = self.firsts.entry(piece).or_insert((range.clone(), false));
        if *first == range {
            return false;
        }
        *is_referred_to = true;
        self.edits
            .push((range, format!("<use xlink:href=\"#{}\"/>", id(piece))));
        true
    }
}

/// Another picture of the figure can have this id only for the same piece.
fn id(piece: &str) -> String {
    let mut checksum = flate2::Crc::new();
    checksum.update(piece.as_bytes());
    format!("r{:x}-{:x}", checksum.sum(), piece.len())
}
