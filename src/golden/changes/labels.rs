//! Which labels were reworded, came, went or moved.

use std::collections::BTreeMap;

use super::{Change, Item, Kind, NOTICEABLE, has_moved};
use crate::geometry::{Point, Rect, Vec2, distance};
use crate::golden::snapshot::Snapshot;
use crate::layout::{Label, Layout};

/// Past this many labels that came or went, none is taken to be reworded.
const MOST_COMPARED: usize = 2000;
/// Two features are one if their boxes differ by no more than this share of the picture.
const SAME_FEATURE: f64 = 0.004;
/// Without their features, two texts are of one label if they are this alike, from 0 to 1.
const ALIKE: f64 = 0.8;

struct Entry<'a> {
    label: &'a Label,
    panel: usize,
    /// Its box from the corner of its picture, so that a wider margin moves nothing.
    in_panel: [f64; 4],
    /// On the canvas.
    site: Point,
    /// As if its picture had the size that it has in the new layout.
    site_in_picture: Point,
    feature: Option<[f64; 4]>,
}

/// The labels of both images, with each old one beside the new one that it became.
#[derive(Default)]
struct Matching<'a> {
    pairs: Vec<[Entry<'a>; 2]>,
    gone: Vec<Entry<'a>>,
    came: Vec<Entry<'a>>,
}

pub(super) fn changes(old: &Snapshot, new: &Snapshot) -> Vec<Change> {
    let Matching { pairs, gone, came } = Matching::new(old, new);
    let mut reworded = Vec::new();
    let mut second_lines = Vec::new();
    let mut stand_ins = Vec::new();
    let mut moved = Vec::new();
    let mut repointed = Vec::new();
    for [before, after] in &pairs {
        let item = |text: String| Item {
            text,
            boxes: [Some(before.label.bounds), Some(after.label.bounds)],
        };
        let name = &after.label.text;
        let from_to = |of: fn(&Label) -> Option<String>| {
            let values = [of(before.label), of(after.label)];
            let is_changed = values[0] != values[1];
            let [from, to] = values.map(|value| value.unwrap_or("none".into()));
            is_changed.then(|| item(format!("{name} from {from} to {to}")))
        };

        let is_reworded = before.label.text != *name;
        if is_reworded {
            reworded.push(item(format!("{} to {name}", before.label.text)));
        }
        let second_line = from_to(|label| label.detail.clone());
        let stand_in = from_to(Label::stand_in);
        // Other words have another box, which is no move while it meets the old one.
        let has_other_words = is_reworded || second_line.is_some() || stand_in.is_some();
        let is_elsewhere = if has_other_words {
            !rect(before.in_panel).meets(rect(after.in_panel))
        } else {
            has_moved(before.in_panel, after.in_panel)
        };
        second_lines.extend(second_line);
        stand_ins.extend(stand_in);
        if is_elsewhere {
            moved.push(item(name.clone()));
        } else if distance(before.site_in_picture, after.site_in_picture) > NOTICEABLE
            && !has_other_words
        {
            repointed.push(item(name.clone()));
        }
    }

    let alone = |entries: Vec<Entry>, side: usize| {
        let item = |entry: Entry| {
            let mut item = Item::unplaced(entry.label.text.clone());
            item.boxes[side] = Some(entry.label.bounds);
            item
        };
        entries.into_iter().map(item).collect()
    };
    let changes = [
        Change::new(Kind::Words, "reworded", reworded),
        Change::new(Kind::Words, "second line", second_lines),
        Change::new(Kind::Words, "numeral or short form", stand_ins),
        Change::new(Kind::Words, "came", alone(came, 1)),
        Change::new(Kind::Words, "went", alone(gone, 0)),
        Change::new(Kind::Place, "moved", moved),
        Change::new(Kind::Place, "points elsewhere", repointed),
    ];
    changes.into_iter().flatten().collect()
}

/// For each label that both images have: its panel, and its site in the old one and in the new.
pub(in crate::golden) fn matched_sites(old: &Snapshot, new: &Snapshot) -> Vec<(usize, [Point; 2])> {
    let pairs = Matching::new(old, new).pairs.into_iter();
    pairs
        .map(|[before, after]| (after.panel, [before.site, after.site]))
        .collect()
}

impl<'a> Matching<'a> {
    fn new(old: &'a Snapshot, new: &'a Snapshot) -> Self {
        let mut matching = Self::default();
        let Some(new_layout) = &new.layout else {
            return matching;
        };

        // Pair each label with the nearest old one of the same text.
        let mut by_text = BTreeMap::<(&str, usize), Vec<Entry>>::new();
        for entry in entries(old, new_layout) {
            let key = (entry.label.text.as_str(), entry.panel);
            by_text.entry(key).or_default().push(entry);
        }
        for entry in entries(new, new_layout) {
            let alike = by_text.get_mut(&(entry.label.text.as_str(), entry.panel));
            match alike.and_then(|alike| take_nearest(alike, &entry, |_| true)) {
                Some(before) => matching.pairs.push([before, entry]),
                None => matching.came.push(entry),
            }
        }
        matching.gone = by_text.into_values().flatten().collect();
        if matching.came.len().max(matching.gone.len()) > MOST_COMPARED {
            return matching;
        }

        // A label that came for the feature of one that went was reworded.
        for entry in std::mem::take(&mut matching.came) {
            let before = take_nearest(&mut matching.gone, &entry, |other| is_one(other, &entry));
            match before {
                Some(before) => matching.pairs.push([before, entry]),
                None => matching.came.push(entry),
            }
        }
        matching
    }
}

/// Whether two labels of different texts name one thing.
fn is_one(before: &Entry, after: &Entry) -> bool {
    let is_near = distance(before.site_in_picture, after.site_in_picture) <= after.in_panel[3];
    match before.feature.zip(after.feature) {
        Some((old, new)) if old[2] >= 0.0 && new[2] >= 0.0 => {
            is_near || (0..4).all(|k| (old[k] - new[k]).abs() <= SAME_FEATURE)
        }
        _ => {
            is_near
                || strsim::normalized_levenshtein(&before.label.text, &after.label.text) >= ALIKE
        }
    }
}

fn rect([x, y, width, height]: [f64; 4]) -> Rect {
    Rect::new([x, y], [width, height])
}

fn entries<'a>(snapshot: &'a Snapshot, new: &Layout) -> Vec<Entry<'a>> {
    let Some(layout) = &snapshot.layout else {
        return Vec::new();
    };
    let mut sites: Vec<Option<usize>> = layout.labels.iter().map(|label| label.site).collect();
    for leader in &layout.leaders {
        if let Some(first_site) = sites.get_mut(leader.label) {
            first_site.get_or_insert(leader.site);
        }
    }
    let features = snapshot.record.as_ref().map(|record| &record.features);

    let mut entries = Vec::new();
    for (index, label) in layout.labels.iter().enumerate() {
        // A label that points at nothing stands for itself.
        let site = sites[index].and_then(|site| layout.sites.get(site));
        let panel_index = site.map_or(0, |site| site.panel);
        let at = site.map_or(rect(label.bounds).centre(), |site| site.at);
        let Some(panel) = layout.panels.get(panel_index) else {
            continue;
        };
        let picture = rect(panel.picture.unwrap_or(panel.frame));
        let new_panel = new.panels.get(panel_index).unwrap_or(panel);
        let new_size = rect(new_panel.picture.unwrap_or(new_panel.frame)).size();
        let [x, y, width, height] = label.bounds;
        entries.push(Entry {
            label,
            panel: panel_index,
            in_panel: [x - panel.frame[0], y - panel.frame[1], width, height],
            site: at,
            site_in_picture: ((Vec2(at) - picture.min) * new_size / picture.size()).xy(),
            feature: features.and_then(|features| features.get(index)).copied(),
        });
    }
    entries
}

/// Takes out the one whose site is nearest, of those in the same picture that `suit`.
fn take_nearest<'a>(
    among: &mut Vec<Entry<'a>>,
    entry: &Entry,
    suits: impl Fn(&Entry) -> bool,
) -> Option<Entry<'a>> {
    let apart = |index: usize| distance(among[index].site_in_picture, entry.site_in_picture);
    let nearest = (0..among.len().min(MOST_COMPARED))
        .filter(|&index| among[index].panel == entry.panel && suits(&among[index]))
        .min_by(|&a, &b| apart(a).total_cmp(&apart(b)))?;
    Some(among.remove(nearest))
}
