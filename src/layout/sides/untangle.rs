//! The order and the sites with the fewest crossings, where labels are shared and leaders are po or straight.
//!
//! Annealing on a plain model: labels stand in even slots, and only crossings, length and the choice of site count. A move
//! takes a tenth of the time that it does with all costs, and so many more of them make the result steady.

use std::sync::Arc;

use super::instance::{Instance, InstanceLabel, Labeling};
use crate::geometry::{greater, lesser};
use crate::parallel;
use crate::random::Random;
use crate::solve::LeaderKind;

const CROSSING: f32 = 400.0;
/// A pixel between a label and the level of its site.
const DISPLACEMENT: f32 = 0.9;
/// Leaders this near to each other count as half a crossing.
const MARGIN: f32 = 2.4;
/// Moves for each site, and moves times sites in all.
const MOVES: usize = 2600;
const MOST_WORK: usize = 60_000_000;
const TEMPERATURES: [f64; 2] = [130.0, 15.0];
/// Beside contours the pictures are larger and the bundles of leaders thicker, so it starts hotter.
const TEMPERATURES_BESIDE_CONTOURS: [f64; 2] = [250.0, 30.0];
/// The better of two runs is taken, which costs no time on two cores.
const SEEDS: [u64; 2] = [1, 2];
/// A label that only one picture has, in the column between the pictures.
const UNSHARED_BETWEEN: f32 = 120.0;
/// The spots that are tried for a site whose label moves, and the most labels that make way for it.
const SPOTS_TRIED: usize = 4;
const MOST_SHIFTED: usize = 7;
const FAR: f32 = 1e6;

/// The leaders of one picture, each from a start to an end, across the sides and along them.
#[derive(Clone, Default)]
struct Leaders {
    across: Vec<f32>,
    along: Vec<f32>,
    edge: Vec<f32>,
    port: Vec<f32>,
    label: Vec<u32>,
    /// The least and the most position of each, across and then along.
    ranges: [Vec<f32>; 4],
}

impl Leaders {
    fn set(&mut self, index: usize, [across, along, edge, port]: [f32; 4]) {
        self.across[index] = across;
        self.along[index] = along;
        self.edge[index] = edge;
        self.port[index] = port;
        for (values, value) in self
            .ranges
            .iter_mut()
            .zip(ranges([across, along, edge, port]))
        {
            values[index] = value;
        }
    }

    /// Adds one that is far from all, and gives its index.
    fn add(&mut self, label: usize) -> usize {
        let ends = [
            &mut self.across,
            &mut self.along,
            &mut self.edge,
            &mut self.port,
        ];
        for values in ends.into_iter().chain(&mut self.ranges) {
            values.push(FAR);
        }
        self.label.push(label as u32);
        self.label.len() - 1
    }

    /// Two for each crossing and one for each near miss. Without branches, so that it runs on several leaders at once.
    fn crossings(&self, [x, y, edge, port]: [f32; 4], label: u32, is_straight: bool) -> u32 {
        let count = self.label.len();
        let xs = &self.across[..count];
        let ys = &self.along[..count];
        let edges = &self.edge[..count];
        let ports = &self.port[..count];
        let mut sum = 0;
        if is_straight {
            let side =
                |[a, b, c, d]: [f32; 4], u: f32, v: f32| (c - a) * (v - b) - (d - b) * (u - a);
            let parts = |p: [f32; 4], q: [f32; 4]| side(p, q[0], q[1]) * side(p, q[2], q[3]) < 0.0;
            for k in 0..count {
                let ours = [x, y, edge, port];
                let other = [xs[k], ys[k], edges[k], ports[k]];
                sum += 2 * u32::from(
                    (self.label[k] != label) & parts(ours, other) & parts(other, ours),
                );
            }
            return sum;
        }
        let [left, right, top, bottom] = ranges([x, y, edge, port]);
        let [lefts, rights, tops, bottoms] = self.ranges.each_ref().map(|values| &values[..count]);
        for k in 0..count {
            // How far the level piece of one is from meeting the other's piece along the side.
            let first = greater(
                outside(ports[k], top, bottom),
                outside(x, lefts[k], rights[k]),
            );
            let second = greater(
                outside(port, tops[k], bottoms[k]),
                outside(xs[k], left, right),
            );
            let nearest = lesser(second, first);
            sum += u32::from((self.label[k] != label) & (nearest <= MARGIN))
                + u32::from((self.label[k] != label) & (nearest <= 0.0));
        }
        sum
    }
}

fn ranges([across, along, edge, port]: [f32; 4]) -> [f32; 4] {
    [
        across.min(edge),
        across.max(edge),
        along.min(port),
        along.max(port),
    ]
}

#[inline(always)]
fn outside(value: f32, least: f32, most: f32) -> f32 {
    greater(least - value, value - most)
}

/// A side, and a slot of it.
type Slot = (usize, usize);

#[derive(Clone)]
struct SlottedLabel {
    sites: Vec<usize>,
    /// What it pays for standing at each side, which is infinite where it may not.
    dislikes: [f32; 4],
    /// What it pays in each slot of each side for want of width. Empty where all have enough.
    squeezes: Arc<[Vec<f32>]>,
    slot: Slot,
}

#[derive(Clone)]
struct SlottedSite {
    label: usize,
    /// Its picture, and its place among the leaders there.
    panel: usize,
    index: usize,
    /// Across the sides and along them, and what the spot costs.
    spots: Vec<[f32; 3]>,
    spot: usize,
    /// Where the port of each slot of each side is, across.
    edges: Arc<[Vec<f32>]>,
}

#[derive(Clone)]
struct Model {
    is_straight: bool,
    /// For each side: the distance between its slots, and the label in each.
    pitches: Vec<f32>,
    slots: Vec<Vec<Option<usize>>>,
    labels: Vec<SlottedLabel>,
    sites: Vec<SlottedSite>,
    pictures: Vec<Leaders>,
}

impl Instance<'_> {
    /// Whether crossings are forced by shared labels alone, among parallel sides.
    pub fn suits_untangling(&self) -> bool {
        let is_free = |label: &InstanceLabel| {
            label.group.is_none()
                && label.order.is_none()
                && self.context.labels[label.id].hold.is_none()
        };
        let has_points = self
            .sites
            .iter()
            .all(|site| site.target.spots[0].to.is_none());
        matches!(self.kind, LeaderKind::Po | LeaderKind::S)
            && self.may_cross
            && has_points
            && !self.has_corners()
            && !self.sides[0].staggered
            && self.labels.iter().all(is_free)
    }

    /// The labeling is left as it is if the better order does not fit.
    pub fn untangle(&self, labeling: &mut Labeling) {
        let start = Model::new(self, labeling);
        let sites = self.sites.len().max(1);
        let moves = (MOVES * sites).min(MOST_WORK / sites)
            / if self.context.is_in_haste() { 10 } else { 1 };
        let moves = moves / self.bundling().pow(2);
        self.context.spend(moves * sites);
        let temperatures = if self.context.method.on_contour {
            TEMPERATURES_BESIDE_CONTOURS
        } else {
            TEMPERATURES
        };
        let runs = parallel::map(&SEEDS, 0, |&seed| {
            start.clone().annealed(moves, seed, temperatures)
        });
        let Some((_, model)) = runs.into_iter().min_by(|a, b| a.0.total_cmp(&b.0)) else {
            return;
        };
        let mut better = labeling.clone();
        for (side, slots) in model.slots.iter().enumerate() {
            let row: Vec<usize> = slots.iter().flatten().copied().collect();
            let spacing = self.spacing(side, &row);
            if spacing.excess() > 0.0 {
                return;
            }
            let ports = spacing.spread(
                row.iter()
                    .map(|&label| model.port(model.labels[label].slot).into()),
            );
            for (&label, port) in row.iter().zip(ports) {
                better.side[label] = side;
                better.port[label] = port;
            }
            better.rows[side] = row;
        }
        better.spot = self
            .sites
            .iter()
            .zip(model.sites)
            .map(|(site, modelled)| site.target.spots[modelled.spot])
            .collect();
        *labeling = better;
    }
}

impl Model {
    fn new(instance: &Instance, labeling: &Labeling) -> Self {
        let sides = &instance.sides;
        let axis = instance.sides[0].side.axis();

        // Each side is cut into equal slots.
        let count = |side: usize| {
            let allowed = || {
                instance
                    .labels
                    .iter()
                    .filter(|label| label.held.is_none_or(|held| held == side))
            };
            let pitch = allowed()
                .map(|label| (2.0 * label.half[side] + sides[side].gap).ceil())
                .sum::<f64>()
                / allowed().count() as f64;
            ((sides[side].length / pitch) as usize)
                .max(labeling.rows[side].len())
                .max(1)
        };

        // What each label pays for a side and for a slot.
        let is_open = |side: usize| {
            sides
                .get(side)
                .is_some_and(|label_side| label_side.takes_unshared(instance.context))
        };
        let label = |(index, stated): (usize, &InstanceLabel)| {
            let squeezes = |side: usize| {
                let slots = count(side);
                let pitch = sides[side].length / slots as f64;
                (0..slots)
                    .map(|slot| instance.squeeze(index, side, (slot as f64 + 0.5) * pitch) as f32)
                    .collect()
            };
            let dislike = |side: usize| match stated.held {
                Some(held) if held != side && is_open(side) => UNSHARED_BETWEEN,
                Some(held) if held != side => f32::INFINITY,
                _ => 0.0,
            };
            SlottedLabel {
                sites: stated.sites.clone(),
                dislikes: std::array::from_fn(dislike),
                squeezes: (0..sides.len())
                    .filter(|_| instance.rail.is_some())
                    .map(squeezes)
                    .collect(),
                slot: (0, 0),
            }
        };
        let mut model = Self {
            is_straight: instance.kind == LeaderKind::S,
            pitches: (0..sides.len())
                .map(|side| sides[side].length as f32 / count(side) as f32)
                .collect(),
            slots: (0..sides.len())
                .map(|side| vec![None; count(side)])
                .collect(),
            labels: instance.labels.iter().enumerate().map(label).collect(),
            sites: Vec::new(),
            pictures: vec![Leaders::default(); instance.pictures.len()],
        };

        // Each site gets its spots, and the edges at which its leader can end.
        let mut edges_of_panel = vec![None; instance.pictures.len()];
        for (site, stated) in instance.sites.iter().enumerate() {
            let edge = |side: usize, slot: usize| {
                let course = instance.course_to(site, side, model.port((side, slot)).into());
                course.side.unview(course.frame, [-course.outset, 0.0])[1 - axis] as f32
            };
            let of_side = |side: usize| {
                (0..model.slots[side].len())
                    .map(|slot| edge(side, slot))
                    .collect()
            };
            let site_edges: &Arc<[Vec<f32>]> = edges_of_panel[stated.panel]
                .get_or_insert_with(|| (0..sides.len()).map(of_side).collect());
            let spots = stated
                .target
                .spots
                .iter()
                .map(|spot| [spot.at[1 - axis], spot.at[axis], spot.penalty].map(|v| v as f32));
            let index = model.pictures[stated.panel].add(stated.label);
            let edges = site_edges.clone();
            model.sites.push(SlottedSite {
                label: stated.label,
                panel: stated.panel,
                index,
                spots: spots.collect(),
                spot: 0,
                edges,
            });
        }

        // Start from the labeling that is there.
        for (side, row) in labeling.rows.iter().enumerate() {
            let mut next = 0;
            for (rank, &label) in row.iter().enumerate() {
                let slot = model
                    .slot_at(side, labeling.port[label] as f32)
                    .clamp(next, model.slots[side].len() - (row.len() - rank));
                model.slots[side][slot] = Some(label);
                model.labels[label].slot = (side, slot);
                next = slot + 1;
                for &site in instance.labels[label].sites.iter() {
                    model.put(site, 0);
                }
            }
        }
        model
    }

    /// With its cost.
    fn annealed(mut self, moves: usize, seed: u64, [hot, cold]: [f64; 2]) -> (f32, Self) {
        let mut random = Random::new(seed);
        let mut moved = Vec::new();
        let mut spots = Vec::new();
        for step in 0..moves {
            moved.clear();
            if self.propose(&mut random, &mut moved).is_some() {
                let allowance =
                    random.allowance(hot + (cold - hot) * step as f64 / moves as f64) as f32;
                self.attempt(&mut moved, allowance, &mut random, &mut spots);
            }
        }
        (
            (0..self.sites.len())
                .map(|site| self.cost(site, self.sites[site].spot))
                .sum(),
            self,
        )
    }

    fn port(&self, (side, slot): Slot) -> f32 {
        (slot as f32 + 0.5) * self.pitches[side]
    }

    fn slot_at(&self, side: usize, port: f32) -> usize {
        ((port / self.pitches[side]) as usize).min(self.slots[side].len() - 1)
    }

    fn leader(&self, site: &SlottedSite, spot: usize) -> [f32; 4] {
        let slot = self.labels[site.label].slot;
        [
            site.spots[spot][0],
            site.spots[spot][1],
            site.edges[slot.0][slot.1],
            self.port(slot),
        ]
    }

    fn cost(&self, site: usize, spot: usize) -> f32 {
        let leader = self.leader(&self.sites[site], spot);
        let site = &self.sites[site];
        let label = &self.labels[site.label];
        let [across, along, edge, port] = leader;
        let crossings =
            self.pictures[site.panel].crossings(leader, site.label as u32, self.is_straight) as f32
                / 2.0;
        let length = DISPLACEMENT * (along - port).abs()
            + 0.5 * ((across - edge).abs() + site.spots[spot][2]);
        let squeeze = label
            .squeezes
            .get(label.slot.0)
            .map_or(0.0, |slots| slots[label.slot.1]);
        label.dislikes[label.slot.0] + squeeze + CROSSING * crossings + length
    }

    fn put(&mut self, site: usize, spot: usize) {
        self.sites[site].spot = spot;
        let modelled = &self.sites[site];
        let leader = self.leader(&self.sites[site], spot);
        self.pictures[modelled.panel].set(modelled.index, leader);
    }

    /// Lists a label with its new slot, and then those that make way for it.
    fn propose(&self, random: &mut Random, moved: &mut Vec<(usize, Slot)>) -> Option<()> {
        let label = random.below(self.labels.len());
        let moving = &self.labels[label];
        let (side, slot) = self.labels[label].slot;
        let other_side = Some(random.below(self.slots.len()))
            .filter(|&other| moving.dislikes[other].is_finite())
            .unwrap_or(side);
        let (to_side, around, reach) = match random.below(10) {
            0 | 1 => (side, slot, 0),
            2..=6 => (side, slot, 2),
            7 | 8 => {
                let spots = &self.sites[moving.sites[random.below(moving.sites.len())]].spots;
                (
                    other_side,
                    self.slot_at(other_side, spots[random.below(spots.len())][1]),
                    3,
                )
            }
            _ => (other_side, slot, 12),
        };
        let row = &self.slots[to_side];
        let way = random.below(3);
        let mut to = (around + random.below(2 * reach + 1))
            .checked_sub(reach)
            .filter(|&to| to < row.len())?;
        moved.push((label, (to_side, to)));
        while let Some(next) = row[to].filter(|&next| next != label) {
            if way == 0 {
                moved.push((next, (side, slot)));
                break;
            }
            to = to
                .checked_add_signed(2 * way as isize - 3)
                .filter(|&next| next < row.len() && moved.len() <= MOST_SHIFTED)?;
            moved.push((next, (to_side, to)));
        }
        Some(())
    }

    /// The cheapest of a site's present spot and a few others, with its cost. Others are tried only if it
    /// `may_change` and its leader crosses or is long. Where the label `stays`, the present one has no advantage.
    fn cheapest_spot(
        &self,
        site: usize,
        present: usize,
        stays: bool,
        may_change: bool,
        random: &mut Random,
    ) -> (f32, usize) {
        let mut best = (f32::INFINITY, present);
        if !stays {
            best.0 = self.cost(site, present);
        }
        if !may_change || best.0 <= CROSSING / 2.0 {
            return best;
        }
        for _ in 0..SPOTS_TRIED {
            let other = random.below(self.sites[site].spots.len());
            // A point has one spot, which would be priced again and again.
            if other == best.1 && best.0.is_finite() {
                continue;
            }
            let cost = self.cost(site, other);
            if cost < best.0 {
                best = (cost, other);
            }
        }
        best
    }

    /// Makes the move if it adds no more than `allowance`. `spots` is room for the spots that its sites had.
    fn attempt(
        &mut self,
        moved: &mut [(usize, Slot)],
        allowance: f32,
        random: &mut Random,
        spots: &mut Vec<[usize; 3]>,
    ) {
        let mut budget = allowance;
        let stays = moved[0].1 == self.labels[moved[0].0].slot;
        spots.clear();
        for (rank, &(label, _)) in moved.iter().enumerate() {
            spots.extend(
                self.labels[label]
                    .sites
                    .iter()
                    .map(|&site| [rank, site, self.sites[site].spot]),
            );
        }
        for &[_, site, spot] in &*spots {
            budget += self.cost(site, spot);
            self.pictures[self.sites[site].panel].set(self.sites[site].index, [FAR; 4]);
        }
        // From here on, `moved` has the slots that were left.
        for (label, slot) in moved.iter_mut() {
            std::mem::swap(&mut self.labels[*label].slot, slot);
        }
        let is_affordable = spots.iter().rev().all(|&[rank, site, spot]| {
            let (cost, spot) = self.cheapest_spot(site, spot, stays, rank < 2, random);
            self.put(site, spot);
            budget -= cost;
            budget >= 0.0
        });
        if is_affordable {
            for &(_, (side, slot)) in moved.iter() {
                self.slots[side][slot] = None;
            }
            for &mut (label, _) in moved {
                let (side, slot) = self.labels[label].slot;
                self.slots[side][slot] = Some(label);
            }
        } else {
            for &(label, slot) in moved.iter() {
                self.labels[label].slot = slot;
            }
            for &[_, site, spot] in spots.iter() {
                self.put(site, spot);
            }
        }
    }
}
