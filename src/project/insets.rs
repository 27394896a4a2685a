//! Small maps in the free space of a large one. They become part of it, so that every placement labels them as it is.

use super::Map;
use super::space::Space;
use crate::geometry::{Point, Rect, distance};
use crate::scene::Role;

/// The longer side of an inset's map, as a share of the main map's: the least and the most for a far part, and for an
/// enlarged area.
const SHARES: [f64; 3] = [0.085, 0.26, 0.3];
/// A frame is at least this wide and high, so that a name fits in it.
const LEAST_FRAME: [f64; 2] = [0.15, 0.11];
/// From a frame to all else, and to the edge of the map.
const MARGINS: [f64; 2] = [0.012, 0.006];
/// Insets shrink to each of these shares before the map gets a strip for them, which then grows in such steps.
const SHRINKING: [f64; 3] = [1.0, 0.88, 0.76];
const STRIP: f64 = 0.025;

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

/// A map for each panel, with what becomes of it. Their extents are the same.
pub(super) struct Small {
    pub maps: Vec<Map>,
    pub locator: Option<Rect>,
    pub owner: Option<usize>,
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
                let is_within = item
                    .shape
                    .site
                    .or(item.shape.middle())
                    .is_some_and(|at| window.contains(at));
                (item.label, copy.label) = if is_within {
                    (None, item.label)
                } else {
                    (item.label, None)
                };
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
    fn measures(&self, unit: f64, shrinking: f64) -> (f64, [f64; 2]) {
        let size = self.maps[0].extent.size();
        let own = size[0].max(size[1]);
        if self.locator.is_some() {
            let factor = (SHARES[2] * unit / own).max(1.3) * shrinking;
            return (factor, size.map(|side| side * factor));
        }
        let is_a_spot = self.maps[0]
            .items
            .iter()
            .filter(|item| item.role == Role::Subject)
            .map(|item| item.shape.positions().count())
            .sum::<usize>()
            < 2;
        let factor = shrinking
            * if is_a_spot {
                SHARES[0] * unit
            } else {
                own.clamp(SHARES[0] * unit, SHARES[1] * unit)
            }
            / own;
        (
            factor,
            [0, 1]
                .map(|k| (size[k] * factor + 0.025 * unit).max(LEAST_FRAME[k] * unit * shrinking)),
        )
    }
}

/// Finds room for the `small` maps in the main ones, which share one extent and may grow.
pub(super) fn add(maps: &mut [Map], small: Vec<Small>) {
    let extent = maps[0].extent;
    let unit = extent.size()[0].max(extent.size()[1]);
    // A strip goes beside an enlarged area that lies far east or west, and else along the longer side.
    let offset = small
        .iter()
        .find_map(|own| own.locator)
        .map_or(0.0, |own| own.centre()[0] - extent.centre()[0]);
    let is_wide = extent.size()[0] > 1.2 * extent.size()[1];
    let grown = |steps: usize| match (is_wide, unit * STRIP * steps as f64) {
        (_, by) if offset > extent.size()[0] / 4.0 => Rect {
            max: [extent.max[0] + by, extent.max[1]],
            ..extent
        },
        (true, by) if offset > -extent.size()[0] / 4.0 => Rect {
            max: [extent.max[0], extent.max[1] + by],
            ..extent
        },
        (_, by) => Rect {
            min: [extent.min[0] - by, extent.min[1]],
            ..extent
        },
    };
    let tries = SHRINKING
        .into_iter()
        .map(|share| (share, 0))
        .chain((1..200).map(|steps| (if steps < 4 { SHRINKING[1] } else { 1.0 }, steps)));
    let placed = tries.into_iter().find_map(|(share, steps)| {
        Some((
            share,
            grown(steps),
            frames(maps, &small, grown(steps), unit, share, is_wide)?,
        ))
    });
    let Some((shrinking, extent, frames)) = placed else {
        return;
    };
    for map in maps.iter_mut() {
        map.extent = extent;
        map.crop();
    }
    for (own, frame) in small.into_iter().zip(frames) {
        let (factor, _) = own.measures(unit, shrinking);
        for (map, mut inset) in maps.iter_mut().zip(own.maps) {
            inset.extent = Rect::centred(
                inset.extent.centre(),
                frame.size().map(|side| side / factor),
            );
            inset.crop();
            let (index, mut inset) = (map.insets.len(), inset.moved_to(frame));
            inset
                .items
                .iter_mut()
                .for_each(|item| item.inset = Some(index));
            let owner = own
                .owner
                .filter(|_| inset.items.iter().all(|item| item.label.is_none()));
            let has_sea = !inset.sea.is_empty() && (own.locator.is_none() || !map.sea.is_empty());
            map.insets.push(Inset {
                frame,
                extent: inset.extent,
                projection: inset.projection.take(),
                has_sea,
                locator: own.locator,
                owner,
            });
            map.items.append(&mut inset.items);
        }
    }
}

fn frames(
    maps: &[Map],
    small: &[Small],
    extent: Rect,
    unit: f64,
    shrinking: f64,
    is_wide: bool,
) -> Option<Vec<Rect>> {
    // A base that is shown whole is the map's subject as much as what lies on it.
    let items = || maps.iter().flat_map(|map| &map.items);
    let is_base_whole = !maps[0].whole && items().all(|item| extent.encloses(item.shape.bounds()));
    let mut space = Space::new(
        extent,
        items()
            .filter(|item| is_base_whole || item.role != Role::Base)
            .map(|item| &item.shape),
    );
    small
        .iter()
        .filter_map(|own| own.locator)
        .for_each(|locator| space.take(locator));
    let mut frames: Vec<Rect> = Vec::new();
    for own in small {
        // Far parts line up from the lower left of a wide map, and from the upper left of a tall one.
        let cost = |frame: Rect| match own.locator {
            Some(locator) => distance(frame.centre(), locator.centre()),
            None if is_wide => 3.0 * (extent.max[1] - frame.max[1]) + frame.min[0] - extent.min[0],
            None => 8.0 * (frame.min[0] - extent.min[0]) + frame.min[1] - extent.min[1],
        };
        let margin = unit
            * MARGINS[0]
            * if maps[0]
                .items
                .iter()
                .all(|item| item.role != Role::Subject || item.shape.areas.is_empty())
            {
                2.5
            } else {
                1.0
            };
        let (frame, is_free) = space.find(
            own.measures(unit, shrinking).1,
            margin,
            unit * MARGINS[1],
            cost,
        )?;
        space.take(frame.grown(-margin + unit * MARGINS[0] / 2.0));
        frames.push(Some(frame).filter(|_| is_free)?);
    }
    Some(frames)
}

impl Map {
    /// Its items as they lie when its extent is `frame`.
    fn moved_to(mut self, frame: Rect) -> Self {
        let extent = self.extent;
        let place = |p: &mut Point| {
            *p = [0, 1]
                .map(|k| frame.min[k] + (p[k] - extent.min[k]) * frame.size()[k] / extent.size()[k])
        };
        for item in &mut self.items {
            item.shape
                .positions_mut()
                .chain(item.outline.iter_mut().flatten().flatten())
                .for_each(place);
        }
        self
    }
}
