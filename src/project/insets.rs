//! Small maps in the free space of a large one. They become part of it, so that every placement
//! labels them as it is.

use super::space::Space;
use super::{Map, clip};
use crate::figure::Size;
use crate::geometry::{Point, Rect, distance, polygon_area, turn};
use crate::input::Shape;
use crate::scene::{Item, Role};

/// The longer side of a far part, as a share of the main map's.
const SMALLEST_FAR_PART: f64 = 0.085;
const LARGEST_FAR_PART: f64 = 0.26;
/// The same for an enlarged area, unless the page has room for more.
const ENLARGED: f64 = 0.3;
/// Spare room from this share on sets an inset's size.
const LEAST_SPARE: f64 = 0.24;
/// An area is enlarged by a factor in this range.
const LEAST_ZOOM: f64 = 1.3;
const MOST_ZOOM: f64 = 5.0;
/// A page of open height gets no strip for an area that free space holds at this factor.
const ZOOM_WITHOUT_A_STRIP: f64 = 1.8;
/// A frame is at least this wide and high, so that a name fits in it.
const LEAST_FRAME: [f64; 2] = [0.15, 0.11];
/// From a frame to all else, and to the edge of the map.
const MARGIN: f64 = 0.012;
const RIM: f64 = 0.006;
/// The margin is so many times wider among points, and on a picture, where labels need the room.
const MARGINS_AMONG_POINTS: f64 = 2.5;
const MARGINS_ON_A_PICTURE: f64 = 5.0;
/// On a picture an inset stands this near to its area, if so many steps of growth allow it.
const LONGEST_LINK_ON_A_PICTURE: f64 = 0.2;
const MOST_STEPS_FOR_LINKS: usize = 18;
/// Insets shrink to each of these shares before the map gets a strip for them.
const SHRINKING: [f64; 3] = [1.0, 0.88, 0.76];
/// That strip grows in such steps.
const STRIP: f64 = 0.025;
/// A page of open height has this much room to spare for it.
const STRIP_OF_OPEN_HEIGHT: f64 = 0.46;
/// Pictures side by side take about this share of their page's width; labels take the rest.
const PICTURES_ON_A_PLATE: f64 = 0.9;
/// The strip over such pictures is at least this share of their height.
const LEAST_PLATE_STRIP: f64 = 0.3;
/// It is at most this share.
const MOST_PLATE_STRIP: f64 = 0.6;
/// The share of that strip which stays blank, between an inset and its picture.
const PLATE_GAP: f64 = 0.09;

#[derive(Clone)]
pub(crate) struct Inset {
    pub frame: Rect,
    /// What it shows, in the plane of its own projection.
    pub(super) extent: Rect,
    pub(super) projection: Option<String>,
    pub has_sea: bool,
    /// The area of the main map that it shows enlarged.
    pub locator: Option<Rect>,
    /// The label of the feature that it shows a part of, if it has none of its own.
    pub owner: Option<usize>,
}

impl Inset {
    /// The two lines from the area that is enlarged to the frame, which pass outside both.
    pub fn links(&self) -> Vec<[Point; 2]> {
        let Some(locator) = self.locator else {
            return Vec::new();
        };
        let corners = [locator.corners(), self.frame.corners()];
        let mut links = Vec::new();
        for sign in [1.0, -1.0] {
            let pairs = corners[0]
                .into_iter()
                .flat_map(|from| corners[1].map(|to| [from, to]));
            let outer = pairs.filter(|&[from, to]| {
                let slack = -1e-9 * distance(from, to).powi(2);
                corners
                    .as_flattened()
                    .iter()
                    .all(|&other| sign * turn(from, to, other) >= slack)
            });
            links
                .extend(outer.min_by(|a, b| distance(a[0], a[1]).total_cmp(&distance(b[0], b[1]))));
        }
        links
    }
}

/// A map for each panel, with what becomes of it. Their extents are the same.
#[derive(Clone)]
pub(super) struct Small {
    pub maps: Vec<Map>,
    pub locator: Option<Rect>,
    pub owner: Option<usize>,
}

/// Whether an item takes its label along into an inset that enlarges this `window`.
fn moves_into(item: &Item, window: Rect) -> bool {
    if item.part.is_some() && item.shape.site.is_none() {
        // A part that runs through the whole drawing is best named there.
        let bounds = item.shape.bounds();
        let reach = window.grown(0.1 * window.longer_side());
        return window.contains(bounds.centre()) && reach.encloses(bounds);
    }
    let middle = item.shape.site.or(item.shape.middle());
    if !middle.is_some_and(|at| window.contains(at)) {
        return false;
    }
    // So is an area that lies mostly outside.
    let largest = |shape: &Shape| {
        shape
            .areas
            .iter()
            .map(|area| polygon_area(area))
            .fold(0.0, f64::max)
    };
    item.shape.site.is_some()
        || 2.0 * largest(&clip::shape(item.shape.clone(), window)) >= largest(&item.shape)
}

impl Small {
    /// An area of the `maps`, which takes over their labels there.
    pub fn enlarging(maps: &mut [Map], window: Rect) -> Self {
        let enlarged = |map: &mut Map| {
            let mut small = Map {
                extent: window,
                whole: false,
                has_sea: map.has_sea || map.whole,
                graticule: Vec::new(),
                ..map.clone()
            };
            for (item, copy) in map.items.iter_mut().zip(&mut small.items) {
                let shows = || !clip::shape(item.shape.clone(), window).is_empty();
                if moves_into(item, window) && shows() {
                    item.label = None;
                } else {
                    copy.label = None;
                }
            }
            small
        };
        Self {
            maps: maps.iter_mut().map(enlarged).collect(),
            locator: Some(window),
            owner: None,
        }
    }

    /// The factor on its map and the size of its frame, in a main map whose longer side is `unit`.
    /// A frame of the size `spare` would cost that map no room.
    fn measures(&self, unit: f64, spare: [f64; 2], shrinking: f64) -> (f64, [f64; 2]) {
        let size = self.maps[0].extent.size();
        let longer = self.maps[0].extent.longer_side();
        if self.locator.is_some() {
            let filling = (spare[0] / size[0]).min(spare[1] / size[1]).min(MOST_ZOOM);
            // Several insets in one strip may have to be smaller than usual.
            let usual =
                (ENLARGED * unit / longer).min(if spare[0].min(spare[1]) > LEAST_SPARE * unit {
                    filling
                } else {
                    f64::INFINITY
                });
            let factor = usual.max(filling).max(LEAST_ZOOM) * shrinking;
            return (factor, size.map(|side| side * factor));
        }
        let subjects = self.maps[0]
            .items
            .iter()
            .filter(|item| item.role == Role::Subject);
        let is_a_spot = subjects
            .flat_map(|item| item.shape.positions())
            .nth(1)
            .is_none();
        let wanted = if is_a_spot { 0.0 } else { longer };
        let shown = wanted.clamp(SMALLEST_FAR_PART * unit, LARGEST_FAR_PART * unit);
        let factor = shrinking * shown / longer;
        let side =
            |k: usize| (size[k] * factor + 0.025 * unit).max(LEAST_FRAME[k] * unit * shrinking);
        (factor, [side(0), side(1)])
    }
}

/// Where the main maps may grow for their insets.
#[derive(Clone, Copy)]
struct Growth {
    extent: Rect,
    axis: usize,
    /// Toward the right or the bottom.
    is_forward: bool,
    /// The largest frame that the page holds beside the map at its full size.
    spare: [f64; 2],
}

impl Growth {
    fn new(extent: Rect, small: &[Small], page: Option<Size>) -> Self {
        let [width, height] = extent.size();
        let locator = small.iter().find_map(|small| small.locator);
        let offset =
            |axis: usize| locator.map_or(0.0, |area| area.centre()[axis] - extent.centre()[axis]);
        let (Some(page), Some(_)) = (page, locator) else {
            // A strip goes beside an area that lies far east or west, or along the longer side.
            let is_east = offset(0) > width / 4.0;
            let is_below = !is_east && width > 1.2 * height && offset(0) > -width / 4.0;
            return Self {
                extent,
                axis: usize::from(is_below),
                is_forward: is_east || is_below,
                spare: [0.0; 2],
            };
        };
        // On a page, it goes where there is room, at the end that is nearer to the area.
        let aspect = page.sides[0] / page.sides[1];
        let axis = usize::from(width / height > aspect);
        let mut spare = extent.size();
        spare[axis] = [height * aspect, width / aspect][axis] - spare[axis];
        if page.is_open {
            spare[axis] = spare[axis].min(STRIP_OF_OPEN_HEIGHT * extent.longer_side());
        }
        let count = small.iter().filter(|small| small.locator.is_some()).count();
        spare[1 - axis] /= count as f64;
        let gaps = 2.0 * MARGINS_AMONG_POINTS * MARGIN * extent.longer_side();
        Self {
            extent,
            axis,
            is_forward: offset(axis) > -extent.size()[axis] / 6.0,
            spare: spare.map(|side| 0.94 * side - gaps),
        }
    }

    fn after(&self, steps: usize) -> Rect {
        let mut extent = self.extent;
        let strip = self.extent.longer_side() * STRIP * steps as f64;
        if self.is_forward {
            extent.max[self.axis] += strip;
        } else {
            extent.min[self.axis] -= strip;
        }
        extent
    }
}

/// Crops the main maps, which share one extent, and finds room in them for the `small` ones.
pub(super) fn add(maps: &mut [Map], small: Vec<Small>, page: Option<Size>) {
    if small.is_empty() {
        maps.iter_mut().for_each(Map::crop);
        return;
    }
    let growth = Growth::new(maps[0].extent, &small, page);
    let unit = growth.extent.longer_side();

    // Insets first shrink a little, unless the page has room to spare, and then the map grows.
    let has_room = growth.spare[growth.axis] > ENLARGED * unit;
    let unspared = Growth {
        spare: [0.0; 2],
        ..growth
    };
    let is_worth_it = |share: &f64| {
        let mut enlarged = small.iter().filter(|small| small.locator.is_some());
        let zooms =
            enlarged.all(|small| small.measures(unit, [0.0; 2], *share).0 >= ZOOM_WITHOUT_A_STRIP);
        !has_room || (page.is_some_and(|page| page.is_open) && zooms)
    };
    let shrinking = SHRINKING
        .into_iter()
        .filter(is_worth_it)
        .map(|share| (&unspared, share, 0));
    let growing = (1..200).map(|steps| match steps {
        ..4 if !has_room => (&growth, SHRINKING[1], steps),
        _ => (&growth, 1.0, steps),
    });
    let found = shrinking.chain(growing).find_map(|(growth, share, steps)| {
        let frames = frames(maps, &small, growth, steps, share)?;
        Some((growth.spare, share, growth.after(steps), frames))
    });
    let Some((spare, share, extent, frames)) = found else {
        return;
    };

    let enlarges = small.iter().any(|small| small.locator.is_some());
    for map in maps.iter_mut() {
        map.grow_to(extent, enlarges);
    }
    for (small, frame) in small.into_iter().zip(frames) {
        let (factor, _) = small.measures(unit, spare, share);
        insert(maps, small, frame, factor);
    }
}

/// Crops pictures that stand side by side, and sets the `small` maps of each in a row at one end.
/// All get that strip, so that they stay in scale with each other.
pub(super) fn add_in_strips(maps: &mut [Map], small: Vec<Vec<Small>>, page: Option<Size>) {
    let mut locators = maps.iter().zip(&small);
    let first = locators.find_map(|(map, small)| Some((map.extent, small.first()?.locator?)));
    let Some((extent, locator)) = first else {
        maps.iter_mut().for_each(Map::crop);
        return;
    };
    let is_above = locator.centre()[1] <= extent.centre()[1];
    let aspect: f64 = maps.iter().map(Map::aspect).sum();
    let spare = page.map_or(0.0, |page| {
        aspect * page.sides[1] / (PICTURES_ON_A_PLATE * page.sides[0]) - 1.1
    });
    let share = spare.clamp(LEAST_PLATE_STRIP, MOST_PLATE_STRIP);

    for (map, small) in maps.iter_mut().zip(small) {
        let [width, height] = map.extent.size();
        let room = [
            width / small.len().max(1) as f64,
            (1.0 - PLATE_GAP) * share * height,
        ];
        let mut extent = map.extent;
        let level = if is_above {
            extent.min[1] -= share * height;
            extent.min[1] + room[1] / 2.0
        } else {
            extent.max[1] += share * height;
            extent.max[1] - room[1] / 2.0
        };
        map.grow_to(extent, true);
        for (rank, small) in small.into_iter().enumerate() {
            let size = small.maps[0].extent.size();
            let factor = (0.8 * room[0] / size[0]).min(0.98 * room[1] / size[1]);
            let middle = extent.min[0] + (rank as f64 + 0.5) * room[0];
            let frame = Rect::centred([middle, level], size.map(|side| side * factor));
            insert(std::slice::from_mut(map), small, frame, factor);
        }
    }
}

fn insert(maps: &mut [Map], small: Small, frame: Rect, factor: f64) {
    for (map, mut inset) in maps.iter_mut().zip(small.maps) {
        inset.extent = Rect::centred(
            inset.extent.centre(),
            frame.size().map(|side| side / factor),
        );
        inset.crop();
        let extent = inset.extent;
        for item in &mut inset.items {
            item.inset = Some(map.insets.len());
            let outline = item.outline.iter_mut().flatten().flatten();
            for position in item.shape.positions_mut().chain(outline) {
                *position = extent.mapped_to(frame, *position);
            }
        }
        let is_unnamed = inset.items.iter().all(|item| item.label.is_none());
        map.insets.push(Inset {
            frame,
            extent,
            projection: inset.projection,
            has_sea: !inset.sea.is_empty() && (small.locator.is_none() || !map.sea.is_empty()),
            locator: small.locator,
            owner: small.owner.filter(|_| is_unnamed),
        });
        map.items.append(&mut inset.items);
    }
}

/// A free frame for each of the `small` maps, once the main ones have grown by so many `steps`.
fn frames(
    maps: &[Map],
    small: &[Small],
    growth: &Growth,
    steps: usize,
    shrinking: f64,
) -> Option<Vec<Rect>> {
    let extent = growth.after(steps);
    let unit = growth.extent.longer_side();
    let is_wide = growth.extent.size()[0] > 1.2 * growth.extent.size()[1];

    // A base that is shown whole is the map's subject as much as what lies on it.
    let items = || maps.iter().flat_map(|map| &map.items);
    let is_base_whole = !maps[0].whole && items().all(|item| extent.encloses(item.shape.bounds()));
    let shapes = items().filter(|item| is_base_whole || item.role != Role::Base);
    let ink = clip::shape(maps[0].ink.shape(), growth.extent);
    let mut space = Space::new(extent, shapes.map(|item| &item.shape).chain([&ink]));
    for locator in small.iter().filter_map(|small| small.locator) {
        space.take(locator);
    }

    let is_area = |item: &Item| item.role == Role::Subject && !item.shape.areas.is_empty();
    let margins = match &maps[0] {
        map if map.picture.is_some() => MARGINS_ON_A_PICTURE,
        map if map.items.iter().any(is_area) => 1.0,
        _ => MARGINS_AMONG_POINTS,
    };
    let margin = unit * MARGIN * margins;

    // Enlarged areas stand near to where they are. Several share a strip, in the order of those places.
    let locators: Vec<Rect> = small.iter().filter_map(|small| small.locator).collect();
    let target = |locator: Rect| {
        let along = 1 - growth.axis;
        let mut target = locator.centre();
        if locators.len() > 1 && growth.spare[growth.axis] > 0.0 {
            let before = locators
                .iter()
                .filter(|other| other.centre()[along] < target[along])
                .count();
            target[along] = extent.min[along]
                + extent.size()[along] * (before as f64 + 0.5) / locators.len() as f64;
        }
        target
    };

    let mut frames = Vec::new();
    for small in small {
        // Far parts line up from the lower left of a wide map, and from the upper left of a tall one.
        let cost = |frame: Rect| match small.locator {
            Some(locator) => distance(frame.centre(), target(locator)),
            None if is_wide => 3.0 * (extent.max[1] - frame.max[1]) + frame.min[0] - extent.min[0],
            None => 8.0 * (frame.min[0] - extent.min[0]) + frame.min[1] - extent.min[1],
        };
        let (_, size) = small.measures(unit, growth.spare, shrinking);
        let frame = space.find(size, margin, unit * RIM, cost)?;
        // Long links would cross the art, and push its labels away.
        let is_far = |locator: Rect| !locator.grown(LONGEST_LINK_ON_A_PICTURE * unit).meets(frame);
        if maps[0].picture.is_some()
            && small.locator.is_some_and(is_far)
            && steps < MOST_STEPS_FOR_LINKS
        {
            return None;
        }
        space.take(frame.grown(-margin + unit * MARGIN / 2.0));
        frames.push(frame);
    }
    Some(frames)
}

impl Map {
    /// Shows this larger extent. A map shows more of the land, and a picture stays cut as it was.
    fn grow_to(&mut self, extent: Rect, enlarges: bool) {
        self.core = enlarges.then_some(self.extent);
        if self.picture.is_some() {
            self.crop();
            let ink = clip::shape(self.ink.shape(), self.extent);
            self.ink.outlines = ink.areas.into_iter().flatten().collect();
        }
        self.extent = extent;
        self.crop();
    }
}
