//! What differs between two layouts, in words.

use crate::error::listed;
use crate::geometry::{Point, distance};
use crate::layout::Layout;

/// Less than this many px is rounding.
const NOTICEABLE: f64 = 0.5;
const MOST_NAMED: usize = 8;
/// Past this many labels that came or went, none is taken to be reworded.
const MOST_COMPARED: usize = 2000;

/// A label, in px from the corner of its picture, so that a wider margin moves nothing.
struct Entry<'a> {
    text: &'a str,
    panel: usize,
    bounds: [f64; 4],
    /// As if its picture had the size that it has in the new layout.
    site: Point,
}

fn entries<'a>(layout: &'a Layout, new: &Layout) -> Vec<Entry<'a>> {
    let mut sites: Vec<Option<usize>> = layout.labels.iter().map(|label| label.site).collect();
    for leader in &layout.leaders {
        if let Some(first_site) = sites.get_mut(leader.label) {
            first_site.get_or_insert(leader.site);
        }
    }
    let named = layout.labels.iter().zip(sites).filter_map(|(label, site)| {
        let site = layout.sites.get(site?)?;
        let [left, top, ..] = layout.panels.get(site.panel)?.frame;
        let [x, y, width, height] = label.bounds;
        let picture = |layout: &Layout| {
            layout
                .panels
                .get(site.panel)
                .map(|panel| panel.picture.unwrap_or(panel.frame))
        };
        let (picture_box, like) = picture(layout)
            .map(|picture_box| (picture_box, picture(new).unwrap_or(picture_box)))?;
        Some(Entry {
            text: &label.text,
            panel: site.panel,
            bounds: [x - left, y - top, width, height],
            site: [0, 1].map(|k| (site.at[k] - picture_box[k]) * like[k + 2] / picture_box[k + 2]),
        })
    });
    named.collect()
}

/// A sentence for each kind of change.
pub(super) fn changes(old: &Layout, new: &Layout) -> Vec<String> {
    let mut gone = std::collections::BTreeMap::<(&str, usize), Vec<Entry>>::new();
    for entry in entries(old, new) {
        gone.entry((entry.text, entry.panel))
            .or_default()
            .push(entry)
    }

    // Pair each label with an old one of the same text.
    let mut came = Vec::new();
    let mut moved = Vec::new();
    let mut repointed = Vec::new();
    for entry in entries(new, new) {
        match gone
            .get_mut(&(entry.text, entry.panel))
            .and_then(|alike| take_nearest(alike, &entry, f64::INFINITY))
        {
            Some(before)
                if (0..2).any(|k| (before.bounds[k] - entry.bounds[k]).abs() > NOTICEABLE) =>
            {
                moved.push(entry.text.into())
            }
            Some(before) if distance(before.site, entry.site) > NOTICEABLE => {
                repointed.push(entry.text.into())
            }
            Some(_) => {}
            None => came.push(entry),
        }
    }

    // A label that came where another went was reworded.
    let mut gone: Vec<Entry> = gone.into_values().flatten().collect();
    let mut reworded = Vec::new();
    if came.len().max(gone.len()) <= MOST_COMPARED {
        came.retain(|entry| {
            let before = take_nearest(&mut gone, entry, entry.bounds[3]);
            reworded.extend(
                before
                    .iter()
                    .map(|before| format!("{} to {}", before.text, entry.text)),
            );
            before.is_none()
        });
    }
    let texts = |entries: Vec<Entry>| {
        entries
            .iter()
            .map(|entry| entry.text.to_string())
            .collect::<Vec<_>>()
    };
    let kinds = [
        ("reworded", reworded),
        ("came", texts(came)),
        ("went", texts(gone)),
        ("moved", moved),
        ("points elsewhere", repointed),
    ];
    let sentence = |(kind, mut names): (&str, Vec<String>)| {
        names.sort();
        names.dedup();
        (!names.is_empty())
            .then(|| crate::error::printable(&format!("{kind}: {}", listed(names, MOST_NAMED))))
    };
    kinds.into_iter().filter_map(sentence).collect()
}

/// Takes out the one whose site is nearest, if that is within `reach`.
fn take_nearest<'a>(among: &mut Vec<Entry<'a>>, entry: &Entry, reach: f64) -> Option<Entry<'a>> {
    let apart = |index: usize| distance(among[index].site, entry.site);
    let near = (0..among.len().min(MOST_COMPARED))
        .filter(|&index| among[index].panel == entry.panel && apart(index) <= reach);
    let nearest = near.min_by(|&a, &b| apart(a).total_cmp(&apart(b)))?;
    Some(among.remove(nearest))
}
