//! One picture as the leaders to its sides see it.

use crate::geometry::{Grid, Point, Rect, TurnedRect, distance, pieces};
use crate::layout::context::Context;
use crate::layout::cost;
use crate::layout::occupancy::Occupancy;
use crate::sites::{self, Spot, Target};

pub(in crate::layout) struct Picture<'a> {
    pub frame: [f64; 2],
    pub targets: Vec<Target>,
    pub occupancy: &'a Occupancy<'a>,
    /// The names that stand in it.
    names: Option<Grid>,
}

impl<'a> Picture<'a> {
    pub fn new(context: &Context, occupancy: &'a Occupancy<'a>, wanted: &[bool]) -> Self {
        let frame = occupancy.frame;
        let mut targets = sites::targets(&occupancy.map.items, context.labels, wanted, &|| {
            occupancy.areas()
        });
        // A leader that started outside the frame would run into the track of another side.
        for spot in targets.iter_mut().flat_map(|target| &mut target.spots) {
            spot.at = [0, 1].map(|k| spot.at[k].clamp(0.0, frame[k]));
        }
        Self {
            frame,
            targets,
            occupancy,
            names: None,
        }
    }

    /// Where the leaders of a target's label started in the layout that is kept, if they still point at it.
    pub fn kept_spots(
        &self,
        context: &Context,
        panel: usize,
        target: &Target,
    ) -> impl Iterator<Item = Spot> {
        let leaders = context
            .kept_labels(target.label)
            .iter()
            .flat_map(|earlier| &earlier.leaders);
        let of_target = leaders.filter(move |leader| {
            leader.panel == panel
                && leader.path.len() > 1
                && leader.starts_on(&self.occupancy.map.items[target.item])
        });
        let at_marker = of_target.filter(|leader| {
            target
                .marker
                .is_none_or(|marker| distance(marker, leader.site) < 1.0)
        });
        at_marker.map(|leader| Spot {
            at: leader.path[0],
            to: leader.to,
            slack: 0.0,
            penalty: 0.0,
        })
    }

    /// Has leaders keep off these boxes, each with its label.
    pub fn set_names(&mut self, boxes: impl Iterator<Item = (usize, TurnedRect)>) {
        let mut grid = Grid::new(Rect::new([0.0; 2], self.frame), [48.0; 2], 4096);
        for (label, rect) in boxes {
            grid.insert(rect.bounds().grown(1.5), label);
        }
        self.names = Some(grid);
    }

    /// What the leader of a target pays for what it passes.
    pub fn leader_cost(&self, path: &[Point], target: &Target) -> f64 {
        let mut sum = self.occupancy.leader_cost(path, target.item);
        for (names, piece) in self
            .names
            .iter()
            .flat_map(|names| pieces(path).map(move |piece| (names, piece)))
        {
            names.each(Rect::around(piece), |name, label| {
                sum += if label != target.label && name.clip(piece).is_some() {
                    cost::EVICTION
                } else {
                    0.0
                };
            });
        }
        sum
    }
}
