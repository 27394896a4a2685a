//! An earlier layout, and which of today's labels stood where in it.

mod read;

use std::collections::{HashMap, HashSet};

pub(crate) use read::read;

use super::brief::Brief;
use super::format::{Layout, Place};
use super::frame::{Frame, MIDDLE, Margin, widen};
use super::sheet::{Align, Form};
use crate::geometry::{
    Point, Rect, TurnedRect, direction, distance, distance_to_segment, edges, encloses, pieces,
};

use crate::project::Map;
use crate::scene::{Item, Omission};

/// A site is still on its feature within this many px of its marker, and of its line or outline.
const SLACK: [f64; 2] = [0.6, 2.0];
/// Past this many labels that read alike or are reworded, the others count as new.
const MOST_COMPARED: usize = 1000;

pub(super) struct Kept {
    pub frames: Vec<Frame>,
    pub margin: Margin,
    /// For each label.
    pub formers: Vec<Vec<Former>>,
    pub had_no_room: Vec<bool>,
}

/// A label as it stood, in px of its panel.
pub(super) struct Former {
    pub panel: usize,
    /// Before it is turned.
    pub rect: Rect,
    pub angle: f64,
    pub place: Place,
    pub form: Form,
    /// A label without a leader has one that ends where it starts.
    pub leaders: Vec<FormerLeader>,
}

pub(super) struct FormerLeader {
    pub panel: usize,
    pub site: Point,
    pub to: Option<f64>,
    pub path: Vec<Point>,
}

impl Former {
    /// Where a box of another size stands in its place, with the edge that faces its leader or its site.
    pub fn resized(&self, size: [f64; 2]) -> (Rect, Align) {
        let (Rect { min, max }, path) = (self.rect, &self.leaders[0].path);
        let (end, centre) = (path[path.len() - 1], self.rect.centre());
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

impl FormerLeader {
    /// Whether it still points at an item.
    pub fn starts_on(&self, item: &Item) -> bool {
        let (shape, site) = (&item.shape, self.site);
        if let Some(set) = shape.site {
            return distance(set, site) <= SLACK[0];
        }
        let outlines = shape.areas.iter().flatten().flat_map(|ring| edges(ring));
        shape.points.iter().any(|&p| distance(p, site) <= SLACK[0])
            || shape.areas.iter().any(|area| encloses(area, site))
            || shape
                .lines
                .iter()
                .flat_map(|line| pieces(line))
                .chain(outlines)
                .any(|[a, b]| distance_to_segment(site, a, b) <= SLACK[1])
    }
}

fn rect([x, y, width, height]: [f64; 4]) -> Rect {
    Rect::new([x, y], [width, height])
}

/// Each label of a layout that names something, with its text.
fn formers(layout: &Layout) -> Vec<(&str, Former)> {
    let local = |panel: usize, p: Point| [0, 1].map(|k| p[k] - layout.panels[panel].frame[k]);
    let leader = |site: usize, path: &[Point]| {
        let (panel, former) = (layout.sites[site].panel, &layout.sites[site]);
        let (to, path) = (
            former.to.map(|x| local(panel, [x, 0.0])[0]),
            path.iter().map(|&p| local(panel, p)).collect(),
        );
        FormerLeader {
            panel,
            site: local(panel, former.at),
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
    let mut leaders: Vec<Vec<FormerLeader>> = layout.labels.iter().map(alone).collect();
    layout
        .leaders
        .iter()
        .for_each(|former| leaders[former.label].push(leader(former.site, &former.path)));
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
            let form = match (label.number, &label.short) {
                (Some(_), _) => Form::Numeral,
                (_, Some(_)) => Form::Short,
                _ => Form::Name,
            };
            let rect = rect(label.bounds).moved(local(panel, [0.0; 2]));
            (
                &*label.text,
                Former {
                    panel,
                    rect,
                    angle: label.angle.unwrap_or(0.0),
                    place,
                    form,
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
        let all = formers(layout);
        if layout.panels.len() != brief.maps.len() {
            return Err("has another number of pictures");
        } else if brief.figure.size.is_some_and(|size| {
            (0..if size.is_open { 1 } else { 2 })
                .any(|k| (size.sides[k] - layout.size[k]).abs() > 0.5)
        }) {
            return Err("has another size");
        } else if 2 * all.iter().filter(|(_, former)| suits(former.place)).count() < all.len() {
            return Err("has another placement");
        }
        let frames: Vec<Frame> = layout
            .panels
            .iter()
            .zip(brief.maps)
            .map(|(panel, map)| frame(panel, map))
            .collect();
        let margin = layout
            .margin
            .unwrap_or_else(|| margin(layout, &all, brief.between));
        let lacking = layout
            .unlabeled
            .iter()
            .filter(|unlabeled| unlabeled.reason == Omission::NoRoom.reason());
        let lacking: HashSet<&str> = lacking.map(|unlabeled| unlabeled.text.as_str()).collect();
        let formers = matched(
            all.into_iter().filter(|(_, former)| suits(former.place)),
            &frames,
            brief,
        );
        let had_no_room = brief
            .labels
            .iter()
            .zip(&formers)
            .map(|(label, earlier)| earlier.is_empty() && lacking.contains(&*label.text))
            .collect();
        Ok(Self {
            frames,
            margin,
            formers,
            had_no_room,
        })
    }
}

/// A picture whose shape has changed is fitted into the room that it had.
fn frame(panel: &super::Panel, map: &Map) -> Frame {
    let room = rect(panel.picture.unwrap_or(panel.frame)).moved([-panel.frame[0], -panel.frame[1]]);
    let ([width, height], aspect) = (room.size(), map.aspect());
    let fitted = [width.min(height * aspect), height.min(width / aspect)];
    let is_same = (width - fitted[0]).max(height - fitted[1]) <= 1.0 + aspect.max(1.0 / aspect);
    let fitting = fitted.map(|side| side.floor().max(1.0));
    let picture = if is_same {
        room
    } else {
        Rect::new(
            [0, 1].map(|k| room.min[k] + ((room.size()[k] - fitting[k]) / 2.0).floor()),
            fitting,
        )
    };
    Frame {
        size: [panel.frame[2], panel.frame[3]],
        picture,
    }
}

/// For a layout that does not state it.
fn margin(layout: &Layout, formers: &[(&str, Former)], is_between: bool) -> Margin {
    let mut margin = Margin::default();
    for (_, former) in formers
        .iter()
        .filter(|(_, former)| former.place != Place::Between)
    {
        let bounds = TurnedRect::new(
            former.rect.centre(),
            former.rect.size(),
            direction(former.angle),
        )
        .bounds();
        widen(
            &mut margin,
            bounds.grown(-0.01),
            rect(layout.panels[former.panel].frame).size(),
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
    formers: impl Iterator<Item = (&'a str, Former)>,
    frames: &[Frame],
    brief: &Brief,
) -> Vec<Vec<Former>> {
    let mut by_text = HashMap::<&str, Vec<usize>>::new();
    brief
        .labels
        .iter()
        .enumerate()
        .for_each(|(index, label)| by_text.entry(&label.text).or_default().push(index));
    let fitted = std::cell::OnceCell::new();
    let points_at = |former: &Former, label: usize| {
        let (maps, items): &(Vec<Map>, HashMap<_, Vec<usize>>) = fitted.get_or_init(|| {
            let maps: Vec<Map> = brief
                .maps
                .iter()
                .zip(frames)
                .map(|(map, frame)| map.fitted(frame.picture, 1.0))
                .collect();
            let mut items = HashMap::<_, Vec<usize>>::new();
            for (panel, map) in maps.iter().enumerate() {
                map.items.iter().enumerate().for_each(|(index, item)| {
                    items.entry((panel, item.label)).or_default().push(index)
                });
            }
            (maps, items)
        });
        let on_an_item = |former: &FormerLeader| {
            items.get(&(former.panel, Some(label))).is_some_and(|all| {
                all.iter()
                    .any(|&item| former.starts_on(&maps[former.panel].items[item]))
            })
        };
        former.leaders.iter().any(on_an_item)
    };
    let (mut matched, mut reworded): (Vec<Vec<Former>>, _) = (
        brief.labels.iter().map(|_| Vec::new()).collect(),
        Vec::new(),
    );
    for (text, former) in formers {
        let is_vacant = |label: usize| {
            matched[label]
                .iter()
                .all(|other| other.panel != former.panel)
        };
        let found = match by_text.get(text).map_or(&[][..], Vec::as_slice) {
            &[only] => Some(only),
            alike => alike
                .iter()
                .copied()
                .take(MOST_COMPARED)
                .find(|&label| is_vacant(label) && points_at(&former, label)),
        };
        match found {
            Some(label) => matched[label].push(former),
            None => reworded.push(former),
        }
    }
    let is_new =
        |&label: &usize| matched[label].is_empty() && brief.labels[label].omitted.is_none();
    let new: Vec<usize> = (0..matched.len())
        .filter(is_new)
        .take(MOST_COMPARED)
        .collect();
    for former in reworded.into_iter().take(MOST_COMPARED) {
        if let Some(&label) = new.iter().find(|&&label| points_at(&former, label)) {
            matched[label].push(former);
        }
    }
    matched
}
