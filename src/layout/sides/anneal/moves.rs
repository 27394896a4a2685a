//! The changes that annealing tries on a labeling.

use super::Annealer;
use crate::sites::Spot;

/// A move that pushes more labels than this is seldom good, and is dear to judge.
const MOST_PUSHED: usize = 12;

/// A number below 100 draws the kind of move. Each kind takes the numbers up to its own, and a change of side the rest.
const NEW_START: usize = 30;
const LEVEL_PORT: usize = 42;
const STEP: usize = 54;
const NEAR_SWAP: usize = 72;
const ROTATION: usize = 82;
const ANY_SWAP: usize = 86;

#[derive(Default)]
pub(super) struct Move {
    /// Sides with their new order.
    pub rows: Vec<(usize, Vec<usize>)>,
    pub rerouted: Vec<Rerouted>,
}

pub(super) struct Rerouted {
    pub site: usize,
    pub spot: Spot,
    pub side: usize,
    pub port: f64,
}

/// A side's order and ports, while they are being changed.
struct Draft {
    side: usize,
    row: Vec<usize>,
    ports: Vec<f64>,
    /// The rank that keeps its port while the others make room.
    pivot: usize,
}

impl Annealer<'_> {
    /// A random change around `site`, whose leader may be at odds with that of `rival`.
    pub(super) fn propose(&mut self, site: usize, rival: Option<usize>) -> Option<Move> {
        let label = self.instance.sites[site].label;
        let side = self.labeling.side[label];
        let port = self.labeling.port[label];

        // Some moves only start the leader elsewhere.
        let kind = self.random.below(100);
        if kind < NEW_START {
            let spot = self.some_spot(site, side, port);
            return (spot != self.labeling.spot[site]).then(|| Move {
                rows: Vec::new(),
                rerouted: vec![Rerouted {
                    site,
                    spot,
                    side,
                    port,
                }],
            });
        }

        // The others change a row: a port goes level or takes a step, or labels swap, rotate or change sides.
        let mut draft = self.draft(side, label);
        let rank = draft.pivot;
        let count = draft.row.len();
        let reach = if self.random.below(4) == 0 { 10 } else { 2 };
        let near = (rank + self.random.below(2 * reach + 1))
            .checked_sub(reach)
            .filter(|&other| other != rank && other < count);
        let mut respotted = None;
        let drafts = match kind {
            NEW_START..LEVEL_PORT => {
                let spot = if self.random.below(2) == 0 {
                    self.some_spot(site, side, port)
                } else {
                    self.labeling.spot[site]
                };
                draft.ports[rank] = spot.at[self.instance.sides[side].side.axis()];
                respotted = Some((site, spot));
                vec![draft]
            }
            LEVEL_PORT..STEP => {
                let step = (1 + self.random.below(reach * 2)) as f64;
                draft.ports[rank] += if self.random.below(2) == 0 {
                    step
                } else {
                    -step
                };
                vec![draft]
            }
            STEP..NEAR_SWAP => {
                let other = rival
                    .map(|rival| self.instance.sites[rival].label)
                    .or(near.map(|near| draft.row[near]))?;
                self.swapped(draft, other)?
            }
            NEAR_SWAP..ROTATION => {
                let other = near?;
                let window = &mut draft.row[rank.min(other)..=rank.max(other)];
                if other > rank {
                    window.rotate_left(1)
                } else {
                    window.rotate_right(1)
                }
                draft.pivot = rank.min(other);
                vec![draft]
            }
            ROTATION..ANY_SWAP => {
                let other = self.random.below(self.instance.labels.len());
                self.swapped(draft, other)?
            }
            _ => {
                let target = self.random.below(self.instance.sides.len());
                let astray = if self.random.below(2) == 0 {
                    0.0
                } else {
                    self.random.unit() - 0.5
                };
                self.transferred(draft, target, |level, count| {
                    level + astray * 60.0 * count as f64
                })?
            }
        };
        self.completed(drafts, respotted, MOST_PUSHED)
    }

    /// A site's label taken as near to its level as its neighbours allow.
    pub(super) fn levelling(&mut self, site: usize) -> Option<Move> {
        let label = self.instance.sites[site].label;
        let mut draft = self.draft(self.labeling.side[label], label);
        let level = self.instance.level(label, draft.side, &self.labeling.spot);
        let [low, high] = self
            .spacings
            .of(self.instance, draft.side, &draft.row)?
            .slack(&draft.ports, draft.pivot);
        draft.ports[draft.pivot] = level.max(low).min(high);
        self.completed(vec![draft], None, MOST_PUSHED)
    }

    /// A label taken to a port anywhere, however many others must make room.
    pub(super) fn relocation(&mut self, label: usize, side: usize, port: f64) -> Option<Move> {
        let drafts = self.transferred(
            self.draft(self.labeling.side[label], label),
            side,
            |_, _| port,
        )?;
        self.completed(drafts, None, 4 * MOST_PUSHED)
    }

    fn draft(&self, side: usize, around: usize) -> Draft {
        let row = self.labeling.rows[side].clone();
        let ports = row.iter().map(|&label| self.labeling.port[label]).collect();
        Draft {
            side,
            ports,
            pivot: row.iter().position(|&label| label == around).unwrap_or(0),
            row,
        }
    }

    fn swapped(&self, mut ours: Draft, other: usize) -> Option<Vec<Draft>> {
        let mut theirs = self.draft(self.labeling.side[other], other);
        if theirs.side == ours.side {
            ours.row.swap(ours.pivot, theirs.pivot);
            return Some(vec![ours]);
        }
        let free = |label: usize| {
            self.instance.labels[label].held.is_none()
                && self.instance.labels[label].group.is_none()
        };
        if !free(ours.row[ours.pivot]) || !free(other) {
            return None;
        }
        std::mem::swap(&mut ours.row[ours.pivot], &mut theirs.row[theirs.pivot]);
        Some(vec![ours, theirs])
    }

    /// Takes a label, with its group, to a side, which may be its own. `port` is given their level and their number.
    fn transferred(
        &self,
        mut from: Draft,
        side: usize,
        port: impl Fn(f64, usize) -> f64,
    ) -> Option<Vec<Draft>> {
        let instance = self.instance;
        let label = from.row[from.pivot];

        // Take the label out of its row, with its group.
        let along = |other: &usize| {
            *other == label
                || (instance.labels[label].group.is_some()
                    && instance.labels[*other].group == instance.labels[label].group)
        };
        let first = from.row.iter().position(along)?;
        let ranks = first
            ..first
                + from.row[first..]
                    .iter()
                    .take_while(|other| along(other))
                    .count();
        let mut unit: Vec<usize> = from.row.drain(ranks.clone()).collect();
        from.ports.drain(ranks);
        from.pivot = 0;
        if unit.iter().any(|&member| {
            instance.labels[member]
                .held
                .is_some_and(|held| held != side)
        }) {
            return None;
        }

        // It aims at the level of its sites.
        let level = |member: usize| instance.level(member, side, &self.labeling.spot);
        if side != from.side && instance.labels[label].order.is_none() {
            unit.sort_by(|&a, &b| level(a).total_cmp(&level(b)));
        }
        let port = port(
            unit.iter().map(|&member| level(member)).sum::<f64>() / unit.len() as f64,
            unit.len(),
        );

        // Put it in at that level or in its order, but never inside another group.
        let mut drafts = if side == from.side {
            vec![from]
        } else {
            vec![self.draft(side, label), from]
        };
        let to = &mut drafts[0];
        let mut place = to.ports.partition_point(|&other| other < port);
        if let Some(order) = instance.labels[unit[0]].order {
            place = to
                .row
                .iter()
                .take_while(|&&other| {
                    instance.labels[other]
                        .order
                        .is_some_and(|other| other < order)
                })
                .count();
        }
        while place > 0
            && to.row.get(place).is_some_and(|&next| {
                instance.labels[next].group.is_some()
                    && instance.labels[next].group == instance.labels[to.row[place - 1]].group
            })
        {
            place -= 1;
        }
        to.pivot = place + unit.len() / 2;
        to.ports.splice(place..place, unit.iter().map(|_| port));
        to.row.splice(place..place, unit);
        Some(drafts)
    }

    /// Makes room on each side, and lists the leaders that change. Half the time these also seek new spots.
    fn completed(
        &mut self,
        drafts: Vec<Draft>,
        respotted: Option<(usize, Spot)>,
        most_pushed: usize,
    ) -> Option<Move> {
        let instance = self.instance;
        let mut proposal = Move::default();
        let mut pushed = 0;
        let grouped = instance.labels[*drafts[0].row.get(drafts[0].pivot)?]
            .group
            .is_some();

        // Push the ports apart, and reroute the leaders of each label that moved.
        for Draft {
            side,
            row,
            mut ports,
            pivot,
        } in drafts
        {
            let spacing = self
                .spacings
                .of(instance, side, &row)
                .filter(|_| instance.is_orderly(&row))?;
            if !row.is_empty() {
                spacing.push(&mut ports, pivot);
            }
            for (&label, &port) in row.iter().zip(&ports).filter(|&(&label, &port)| {
                (self.labeling.side[label], self.labeling.port[label]) != (side, port)
            }) {
                pushed += 1;
                if !grouped && pushed > most_pushed {
                    return None;
                }
                for &site in &instance.labels[label].sites {
                    proposal.rerouted.push(Rerouted {
                        site,
                        spot: self.labeling.spot[site],
                        side,
                        port,
                    });
                }
            }
            proposal.rows.push((side, row));
        }

        // In half of the moves, those leaders also look for a better start.
        let seek = self.random.below(2) == 0;
        for leader in &mut proposal.rerouted {
            match respotted {
                Some((site, spot)) if site == leader.site => leader.spot = spot,
                _ if seek => leader.spot = self.best_spot(leader.site, leader.side, leader.port),
                _ => {}
            }
        }
        (pushed > 0).then_some(proposal)
    }

    /// The spot that levels a leader best, among those about as deep as its present one, so that it crosses nothing new.
    fn best_spot(&self, site: usize, side: usize, port: f64) -> Spot {
        let now = self.labeling.spot[site];
        let across = 1 - self.instance.sides[side].side.axis();
        let estimate = self.instance.estimator(site, side, port);
        let cost = |spot: &Spot| estimate(spot) + (spot.at[across] - now.at[across]).abs();
        let spots = self.instance.sites[site]
            .target
            .spots
            .iter()
            .filter(|spot| spot.to.is_none());
        let mut least = cost(&now);
        let mut best = &now;
        for spot in spots {
            let spot_cost = cost(spot);
            if spot_cost < least {
                least = spot_cost;
                best = spot;
            }
        }
        *best
    }

    /// The best of a few random spots. A segment may also turn or shorten.
    fn some_spot(&mut self, site: usize, side: usize, port: f64) -> Spot {
        let instance = self.instance;
        let random = &mut self.random;
        let spots = &instance.sites[site].target.spots;
        let tries = [1, 1, 3, 8][random.below(4)];
        let drawn = (0..tries).map(|_| {
            let spot = spots[if random.below(6) == 0 {
                0
            } else {
                random.below(spots.len())
            }];
            if spot.to.is_none() {
                return spot;
            }
            let spot = spot.shortened([1.0, 1.0, 1.0, 0.8, 0.6, 0.4, 0.2, 0.0][random.below(8)]);
            if random.below(2) == 0 {
                spot
            } else {
                spot.reversed()
            }
        });
        let estimate = instance.estimator(site, side, port);
        let costed = drawn.map(|spot| (estimate(&spot), spot));
        costed
            .min_by(|a, b| a.0.total_cmp(&b.0))
            .map_or(spots[0], |(_, spot)| spot)
    }
}
