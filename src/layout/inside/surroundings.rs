//! What a label in the picture would cover, or be mistaken for.

use std::collections::HashSet;

use super::places::Offer;
use crate::geometry::{Grid, Point, Rect, distance, edges, encloses, pieces};
use crate::input::Polygon;
use crate::layout::sheet::{Pane, Words};
use crate::scene::Role;
use crate::solve::points::footprint::Footprint;
use crate::style::Style;

/// The cost of covering a marker that may stay without a label, and of lying across a line or a border.
const COVERED_MARKER: f64 = 0.5;
const COVERED_LINE: [f64; 2] = [0.35, 0.06];
/// Another marker this near to a name, in pixels, could be taken for its own.
const DOUBT: f64 = 4.5;
const AMBIGUITY: f64 = 0.9;
/// Past this many things under one label, no more are looked at.
const MOST_MET: usize = 64;

#[derive(Clone, Copy)]
enum Thing<'a> {
    /// Its radius, and whether it must stay clear.
    Marker(Point, f64, bool),
    /// What covering it costs.
    Piece([Point; 2], f64),
    /// A piece of a leader, or a label, that stands already.
    Leader([Point; 2]),
    Label(&'a Footprint),
}

pub(super) struct Surroundings<'a> {
    frame: Rect,
    /// Each with its item.
    things: Vec<(Thing<'a>, usize)>,
    grid: Grid,
    obstacles: Vec<&'a Polygon>,
    /// Some things must stay clear.
    guarded: bool,
}

impl<'a> Surroundings<'a> {
    /// `sure` tells the labels that are in the figure one way or another, whose markers must stay clear.
    pub fn new(pane: &'a Pane, style: &Style, sure: impl Fn(usize) -> bool) -> Self {
        let (map, mut obstacles) = (&pane.map, Vec::new());
        let named: HashSet<usize> =
            pane.words.iter().filter_map(Words::label).chain(pane.leaders.iter().map(|leader| leader.label)).collect();
        let sure = |label: usize| sure(label) || named.contains(&label);
        let leaders = pane.leaders.iter().flat_map(|leader| {
            pieces(&leader.path).chain(leader.to.map(|to| [leader.site, [to, leader.site[1]]])).map(Thing::Leader)
        });
        let mut things: Vec<_> =
            leaders.chain(pane.lettered.iter().map(Thing::Label)).map(|thing| (thing, usize::MAX)).collect();
        for (index, item) in map.items.iter().enumerate() {
            let (blocks, shape) = (item.role == Role::Obstacle, &item.shape);
            let radius = item.look.radius.unwrap_or(style.marker.radius.0);
            things.extend(
                shape
                    .points
                    .iter()
                    .map(|&at| (Thing::Marker(at, radius, blocks || item.label.is_some_and(sure)), index)),
            );
            let cost = |faint: bool| if blocks { f64::INFINITY } else { COVERED_LINE[usize::from(faint)] };
            things.extend(
                shape
                    .lines
                    .iter()
                    .flat_map(|line| pieces(line))
                    .map(|piece| (Thing::Piece(piece, cost(item.role == Role::Base)), index)),
            );
            things.extend(
                shape
                    .areas
                    .iter()
                    .flatten()
                    .flat_map(|ring| edges(ring))
                    .map(|piece| (Thing::Piece(piece, cost(true)), index)),
            );
            obstacles.extend(shape.areas.iter().filter(|_| blocks));
        }
        let mut grid = Grid::new(map.extent, [24.0; 2], 2 * things.len() + 1);
        for (index, (thing, _)) in things.iter().enumerate() {
            match *thing {
                Thing::Marker(at, radius, _) => grid.insert(Rect::around([at]).grown(radius), index),
                Thing::Piece(piece, _) | Thing::Leader(piece) => grid.insert(Rect::around(piece), index),
                Thing::Label(footprint) => grid.insert(footprint.bounds, index),
            }
        }
        let guarded = !named.is_empty()
            || things
                .iter()
                .any(|(thing, _)| matches!(thing, Thing::Marker(.., true) | Thing::Piece(_, f64::INFINITY)));
        Self { frame: map.extent, things, grid, obstacles, guarded }
    }

    /// Adds to the cost of a place for the label of `item`, and tells whether it may be used at all.
    pub fn judge(&self, offer: &mut Offer, item: usize) -> bool {
        if !offer.boxes().all(|rect| self.frame.encloses(rect))
            || self.obstacles.iter().any(|area| encloses(area, offer.rect.centre()))
        {
            return false;
        }
        let (mut markers, mut lines, mut met) = (0.0, 0.0_f64, 0);
        let all_seen = self.grid.all(offer.footprint.bounds.grown(DOUBT), |_, index| {
            match self.things[index] {
                (_, owner) if owner == item => {}
                (Thing::Marker(at, radius, sure), _) => {
                    let apart =
                        |rect: Rect| distance(at, [0, 1].map(|k| at[k].clamp(rect.min[k], rect.max[k]))) - radius;
                    markers += match offer.boxes().map(apart).fold(f64::INFINITY, f64::min) {
                        gap if gap < 0.0 && sure => f64::INFINITY,
                        gap if gap < 0.0 => COVERED_MARKER,
                        gap if gap < DOUBT && offer.beside => {
                            AMBIGUITY * (1.0 - gap / DOUBT) * if sure { 1.0 } else { 0.4 }
                        }
                        _ => 0.0,
                    };
                    met += 1;
                }
                (Thing::Leader(piece), _) if offer.footprint.bounds.grown(super::CLEARANCE).clip(piece).is_some() => {
                    markers = f64::INFINITY
                }
                (Thing::Label(other), _) if other.overlaps(&offer.footprint) => markers = f64::INFINITY,
                (Thing::Piece(piece, cost), _)
                    if cost > lines && offer.boxes().any(|rect| rect.grown(-1.0).clip(piece).is_some()) =>
                {
                    lines = cost
                }
                _ => {}
            }
            met < MOST_MET && markers.is_finite()
        });
        offer.cost += markers + lines;
        // Where the count was cut short, a marker that must stay clear may have been missed.
        offer.cost.is_finite() && (all_seen || !self.guarded)
    }
}
