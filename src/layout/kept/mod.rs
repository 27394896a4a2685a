//! An earlier layout, and which of today's labels stood where in it.

mod read;

use std::collections::{HashMap, HashSet};

pub(crate) use read::read;

use super::brief::Brief;
use super::format::{Layout, Place};
use super::frame::{Frame, MIDDLE, Margin, widen};
use super::sheet::{Align, Form};
use crate::geometry::{
    Point, Rect, TurnedRect, Vec2, direction, distance, distance_to_segment, edges, encloses,
    pieces,
};

use crate::project::Map;
use crate::scene::{Item, Omission};

/// A site is still on its feature within this many px of its marker.
const MARKER_SLACK: f64 = 0.6;
/// The same for a line or an outline.
const OUTLINE_SLACK: f64 = 2.0;
/// Past this many labels that read alike or are reworded, the others count as new.
const MOST_COMPARED: usize = 1000;

pub(super) struct Kept {
    pub frames: Vec<Frame>,
    pub margin: Margin,
    /// For each label.
    pub labels: Vec<Vec<KeptLabel>>,
    pub had_no_room: Vec<bool>,
}

/// A label as it stood, in px of its panel.
pub(super) struct KeptLabel {
    pub panel: usize,
    /// Before it is turned.
    pub rect: Rect,
    pub angle: f64,
    pub place: Place,
    pub form: Form,
    /// The size of its type, and its numeral.
    pub size: Option<f64>,
    pub number: Option<usize>,
    /// A label without a leader has one that ends where it starts.
    pub leaders: Vec<KeptLeader>,
}

pub(super) struct KeptLeader {
    pub panel: usize,
    pub site: Point,
    pub to: Option<f64>,
    pub path: Vec<Point>,
}

impl KeptLabel {
    /// Where a box of another size stands in its place, with the edge that faces its leader or its site.
    pub fn resized(&self, size: [f64; 2]) -> (Rect, Align) {
        let Rect { min, max } = self.rect;
        let path = &self.leaders[0].path;
        let end = path[path.len() - 1];
        let centre = self.rect.centre();
        let align = Align::facing(self.rect, end);
        let x = [min[0], centre[0] - size[0] / 2.0, max[0] - size[0]][align as usize];
        let y = match align {
            Align::Middle if end[1] < min[1] => min[1],
            Align::Middle if end[1] > max[1] => max[1] - size[1],
            _ => centre[1] - size[1] / 2.0,
        };
        (Rect::new([x, y], size), align)
    }
}

impl KeptLeader {
    /// Whether it still points at an item.
    pub fn starts_on(&self, item: &Item) -> bool {
        let shape = &item.shape;
        let site = self.site;
        if let Some(set) = shape.site {
            return distance(set, site) <= MARKER_SLACK;
        }
        let outlines = shape.areas.iter().flatten().flat_map(|ring| edges(ring));
        shape
            .points
            .iter()
            .any(|&p| distance(p, site) <= MARKER_SLACK)
            || shape.areas.iter().any(|area| encloses(area, site))
            || shape
                .lines
                .iter()
                .flat_map(|line| pieces(line))
                .chain(outlines)
                .any(|[a, b]| distance_to_segment(site, a, b) <= OUTLINE_SLACK)
    }
}

fn rect([x, y, width, height]: [f64; 4]) -> Rect {
    Rect::new([x, y], [width, height])
}

/// Each label of a layout that names something, with its text.
fn kept_labels(layout: &Layout) -> Vec<(&str, KeptLabel)> {
    let local = |panel: usize, p: Point| [0, 1].map(|k| p[k] - layout.panels[panel].frame[k]);
    let leader = |site: usize, path: &[Point]| {
        let panel = layout.sites[site].panel;
        let earlier = &layout.sites[site];
        let to = earlier.to.map(|x| local(panel, [x, 0.0])[0]);
        let path = path.iter().map(|&p| local(panel, p)).collect();
        KeptLeader {
            panel,
            site: local(panel, earlier.at),
            to,
            path,
        }
    };
    let alone = |label: &super::Label| {
        label
            .site
            .map(|site| leader(site, &[layout.sites[site].at]))
            .into_iter()
            .collect()
    };
    let mut leaders: Vec<Vec<KeptLeader>> = layout.labels.iter().map(alone).collect();
    for earlier in layout.leaders.iter() {
        leaders[earlier.label].push(leader(earlier.site, &earlier.path));
    }
    let named = layout
        .labels
        .iter()
        .zip(leaders)
        .filter(|(_, leaders)| !leaders.is_empty());
    named
        .map(|(label, leaders)| {
            // A column may bend into the hollows of its pictures.
            let is_shared = leaders
                .iter()
                .any(|leader| leader.panel != leaders[0].panel);
            let place = if is_shared {
                Place::Between
            } else {
                label.place
            };
            let panel = if place == Place::Between {
                0
            } else {
                leaders[0].panel
            };
            let form = match (label.number.is_some() || label.mark.is_some(), &label.short) {
                (true, _) => Form::Numeral,
                (_, Some(_)) => Form::Short,
                _ => Form::Name,
            };
            let rect = rect(label.bounds).moved(local(panel, [0.0; 2]));
            (
                &*label.text,
                KeptLabel {
                    panel,
                    rect,
                    angle: label.angle.unwrap_or(0.0),
                    place,
                    form,
                    size: label.size,
                    number: label.number,
                    leaders,
                },
            )
        })
        .collect()
}

impl Kept {
    /// The error says why the layout is of no use to this figure.
    pub fn new(layout: &Layout, brief: &Brief) -> Result<Self, &'static str> {
        let method = brief.method;
        let suits = |place: Place| match place {
            Place::Between => brief.between,
            Place::Inside => method.names_inside,
            Place::Near => method.has_callouts,
            Place::Contour => method.on_contour,
            Place::Left | Place::Right | Place::Top | Place::Bottom => method.has_sides,
        };

        // Refuse a layout of another figure.
        let all = kept_labels(layout);
        if layout.panels.len() != brief.maps.len() {
            return Err("has another number of pictures");
        } else if brief.figure.size.is_some_and(|size| {
            (0..if size.is_open { 1 } else { 2 })
                .any(|k| (size.sides[k] - layout.size[k]).abs() > 0.5)
        }) {
            return Err("has another size");
        } else if 2 * all
            .iter()
            .filter(|(_, earlier)| suits(earlier.place))
            .count()
            < all.len()
        {
            return Err("has another placement");
        }

        // Take its frames and its margin.
        let frames: Vec<Frame> = layout
            .panels
            .iter()
            .zip(brief.maps)
            .map(|(panel, map)| frame(panel, map))
            .collect();
        let margin = layout
            .margin
            .unwrap_or_else(|| margin(layout, &all, brief.between));

        // Match its labels, and note those that had no room in it.
        let lacking = layout
            .unlabeled
            .iter()
            .filter(|unlabeled| unlabeled.reason == Omission::NoRoom.reason());
        let lacking: HashSet<&str> = lacking.map(|unlabeled| unlabeled.text.as_str()).collect();
        let kept_labels = matched(
            all.into_iter().filter(|(_, earlier)| suits(earlier.place)),
            &frames,
            brief,
        );
        let had_no_room = brief
            .labels
            .iter()
            .zip(&kept_labels)
            .map(|(label, earlier)| earlier.is_empty() && lacking.contains(&*label.text))
            .collect();
        Ok(Self {
            frames,
            margin,
            labels: kept_labels,
            had_no_room,
        })
    }
}

/// A picture whose shape has changed is fitted into the room that it had.
fn frame(panel: &super::Panel, map: &Map) -> Frame {
    let room = rect(panel.picture.unwrap_or(panel.frame)).moved([-panel.frame[0], -panel.frame[1]]);
    let [width, height] = room.size();
    let aspect = map.aspect();
    let fitted = [width.min(height * aspect), height.min(width / aspect)];
    let is_same = (width - fitted[0]).max(height - fitted[1]) <= 1.0 + aspect.max(1.0 / aspect);
    let fitting = fitted.map(|side| side.floor().max(1.0));
    let picture = if is_same {
        room
    } else {
        Rect::new(
            (Vec2(room.min) + ((Vec2(room.size()) - fitting) / 2.0).floor()).xy(),
            fitting,
        )
    };
    Frame {
        size: [panel.frame[2], panel.frame[3]],
        picture,
    }
}

/// For a layout that does not state it.
fn margin(layout: &Layout, kept_labels: &[(&str, KeptLabel)], is_between: bool) -> Margin {
    let mut margin = Margin::default();
    for (_, earlier) in kept_labels
        .iter()
        .filter(|(_, earlier)| earlier.place != Place::Between)
    {
        let bounds = TurnedRect::new(
            earlier.rect.centre(),
            earlier.rect.size(),
            direction(earlier.angle),
        )
        .bounds();
        widen(
            &mut margin,
            bounds.grown(-0.01),
            rect(layout.panels[earlier.panel].frame).size(),
        );
    }
    if let ([first, second], true) = (&layout.panels[..], is_between) {
        margin[MIDDLE] = (0..2)
            .map(|k| second.frame[k] - first.frame[k] - first.frame[k + 2])
            .fold(0.0, f64::max);
    }
    margin
}

/// By their texts, and where those are alike or have changed, by what they point at.
fn matched<'a>(
    kept_labels: impl Iterator<Item = (&'a str, KeptLabel)>,
    frames: &[Frame],
    brief: &Brief,
) -> Vec<Vec<KeptLabel>> {
    let mut by_text = HashMap::<&str, Vec<usize>>::new();
    for (index, label) in brief.labels.iter().enumerate() {
        by_text.entry(&label.text).or_default().push(index);
    }

    // The maps are fitted only if a text leaves the match open.
    let fitted = std::cell::OnceCell::new();
    let points_at = |earlier: &KeptLabel, label: usize| {
        let (maps, items): &(Vec<Map>, HashMap<_, Vec<usize>>) = fitted.get_or_init(|| {
            let maps: Vec<Map> = brief
                .maps
                .iter()
                .zip(frames)
                .map(|(map, frame)| map.fitted(frame.picture, 1.0))
                .collect();
            let mut items = HashMap::<_, Vec<usize>>::new();
            for (panel, map) in maps.iter().enumerate() {
                for (index, item) in map.items.iter().enumerate() {
                    items.entry((panel, item.label)).or_default().push(index)
                }
            }
            (maps, items)
        });
        let on_an_item = |earlier: &KeptLeader| {
            items.get(&(earlier.panel, Some(label))).is_some_and(|all| {
                all.iter()
                    .any(|&item| earlier.starts_on(&maps[earlier.panel].items[item]))
            })
        };
        earlier.leaders.iter().any(on_an_item)
    };

    // Match by text, and among equal texts by what the leader points at.
    let mut matched: Vec<Vec<KeptLabel>> = brief.labels.iter().map(|_| Vec::new()).collect();
    let mut reworded = Vec::new();
    for (text, earlier) in kept_labels {
        let is_vacant = |label: usize| {
            matched[label]
                .iter()
                .all(|other| other.panel != earlier.panel)
        };
        let found = match by_text.get(text).map_or(&[][..], Vec::as_slice) {
            &[only] => Some(only),
            alike => alike
                .iter()
                .copied()
                .take(MOST_COMPARED)
                .find(|&label| is_vacant(label) && points_at(&earlier, label)),
        };
        match found {
            Some(label) => matched[label].push(earlier),
            None => reworded.push(earlier),
        }
    }

    // A new text that points where an old one did was reworded.
    let is_new =
        |&label: &usize| matched[label].is_empty() && brief.labels[label].omitted.is_none();
    let new: Vec<usize> = (0..matched.len())
        .filter(is_new)
        .take(MOST_COMPARED)
        .collect();
    for earlier in reworded.into_iter().take(MOST_COMPARED) {
        if let Some(&label) = new.iter().find(|&&label| points_at(&earlier, label)) {
            matched[label].push(earlier);
        }
    }
    matched
}
