//! What a picture offers to leaders: things to point at, and things to keep off.

use crate::geometry::{Grid, Point, Rect, contact, pieces};
use crate::input::Polygon;
use crate::project::Map;
use crate::scene::{Label, Role};
use crate::sites::{self, Target};
use crate::solve::cost::{Clearance, Overrun};
use crate::solve::points::footprint::Footprint;
use crate::style::Style;

/// A pixel over an obstacle counts for this many over a labeled area.
const OBSTACLE: f64 = 25.0;
/// Crossing a line counts for this many pixels over an area.
const LINE_WIDTH: f64 = 25.0;
/// The cost of running through a label that stands in the picture, which then has to move.
const EVICTION: f64 = 700.0;
/// How much an unlabeled marker counts, beside a labeled one.
const MINOR_MARKER: f64 = 0.15;

/// A drawing with more parts than this is all overlaps, which no leader can keep off.
const MOST_PARTS: usize = 40;

enum Hazard {
    /// A position, its item and its weight.
    Marker(Point, usize, f64),
    Line([Point; 2], usize, f64),
}

pub(crate) struct Ground {
    pub frame: [f64; 2],
    pub targets: Vec<Target>,
    areas: Option<Overrun>,
    obstacles: Option<Overrun>,
    hazards: Vec<Hazard>,
    grid: Grid,
    lettering: Option<Grid>,
}

impl Ground {
    pub fn new(map: &Map, frame: [f64; 2], labels: &[Label], wanted: &[bool]) -> Self {
        let (mut areas, mut obstacles) = (None, None);
        let add = |to: &mut Option<Overrun>, area: &Polygon, owner| {
            *to = Some(to.take().unwrap_or_else(|| Overrun::new(frame)).area(area, owner))
        };
        let layered = map.items.iter().filter(|item| item.part).count() > MOST_PARTS;
        let mut hazards = Vec::new();
        for (index, item) in map.items.iter().enumerate().filter(|(_, item)| item.role != Role::Base) {
            let (labeled, blocks) = (item.label.is_some_and(|label| wanted[label]), item.role == Role::Obstacle);
            for area in &item.shape.areas {
                if blocks {
                    add(&mut obstacles, area, None);
                } else if labeled && !layered {
                    add(&mut areas, area, Some(index));
                }
            }
            let weight = if labeled || blocks { 1.0 } else { MINOR_MARKER };
            hazards.extend(item.shape.points.iter().map(|&at| Hazard::Marker(at, index, weight)));
            let lines = item.shape.lines.iter().filter(|_| labeled || blocks).flat_map(|line| pieces(line));
            hazards.extend(lines.map(|piece| Hazard::Line(piece, index, if blocks { OBSTACLE } else { 1.0 })));
        }
        let mut grid = Grid::new(Rect::new([0.0; 2], frame), [24.0; 2], 4 * hazards.len() + 1);
        for (index, hazard) in hazards.iter().enumerate() {
            match *hazard {
                Hazard::Marker(at, ..) => grid.insert(Rect::around([at]), index),
                Hazard::Line(piece, ..) => grid.insert(Rect::around(piece), index),
            }
        }
        let mut targets = sites::targets(&map.items, labels, wanted);
        // A leader that started outside the frame would run into the track of another side.
        for spot in targets.iter_mut().flat_map(|target| &mut target.spots) {
            spot.at = [0, 1].map(|k| spot.at[k].clamp(0.0, frame[k]));
        }
        Self { frame, targets, areas, obstacles, hazards, grid, lettering: None }
    }

    pub fn has_obstacles(&self) -> bool {
        self.obstacles.is_some() || self.hazards.iter().any(|hazard| matches!(hazard, Hazard::Line(.., OBSTACLE)))
    }

    /// Sets the labels that stand in the picture.
    pub fn letter<'a>(&mut self, footprints: impl Iterator<Item = &'a Footprint>) {
        let mut grid = Grid::new(Rect::new([0.0; 2], self.frame), [48.0; 2], 4096);
        footprints.for_each(|footprint| grid.insert(footprint.bounds.grown(1.5), 0));
        self.lettering = Some(grid);
    }

    /// What the leader of `item` pays for what it passes.
    pub fn toll(&self, path: &[Point], item: usize, style: &Style) -> f64 {
        let (weights, clearance) = (style.cost, style.spacing.clearance.0);
        let over = |areas: &Option<Overrun>| areas.as_ref().map_or(0.0, |areas| areas.along(path, item));
        let mut toll = weights.overrun.0 * (over(&self.areas) + OBSTACLE * over(&self.obstacles));
        for piece in pieces(path).filter(|_| !self.hazards.is_empty() || self.lettering.is_some()) {
            let bounds = Rect::around(piece);
            self.grid.each(bounds.grown(clearance), |_, index| match self.hazards[index] {
                Hazard::Marker(at, owner, weight) if owner != item => {
                    toll += weight * weights.clearance.0 * Clearance::of_passing(&piece, [at; 2], clearance);
                }
                Hazard::Line(line, owner, weight) if owner != item && contact(piece, line).is_some() => {
                    toll += weight * weights.overrun.0 * LINE_WIDTH;
                }
                _ => {}
            });
            if let Some(lettering) = &self.lettering {
                lettering.each(bounds, |label, _| toll += if label.clip(piece).is_some() { EVICTION } else { 0.0 });
            }
        }
        toll
    }
}
