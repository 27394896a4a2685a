//! The changes that annealing tries on a seating.

use super::polish::Polisher;
use crate::sites::Spot;

/// A move that pushes more labels than this is seldom good, and is dear to judge.
const MOST_PUSHED: usize = 12;

#[derive(Default)]
pub(super) struct Move {
    /// Rails with their new order.
    pub rows: Vec<(usize, Vec<usize>)>,
    pub leaders: Vec<Rerouted>,
}

pub(super) struct Rerouted {
    pub site: usize,
    pub spot: Spot,
    pub rail: usize,
    pub port: f64,
}

/// A rail's order and ports, while they are being changed.
struct Draft {
    rail: usize,
    row: Vec<usize>,
    ports: Vec<f64>,
    /// The rank that keeps its port while the others make room.
    pivot: usize,
}

impl Polisher<'_> {
    /// A random change around `site`, whose leader may be at odds with that of `rival`.
    pub fn propose(&mut self, site: usize, rival: Option<usize>) -> Option<Move> {
        let tag = self.board.sites[site].tag;
        let (rail, port) = (self.seating.rail[tag], self.seating.port[tag]);
        let kind = self.random.below(100);
        if kind < 30 {
            let spot = self.some_spot(site, rail, port);
            return (spot != self.seating.spot[site])
                .then(|| Move { rows: Vec::new(), leaders: vec![Rerouted { site, spot, rail, port }] });
        }
        let mut draft = self.draft(rail, tag);
        let (rank, count) = (draft.pivot, draft.row.len());
        let reach = if self.random.below(4) == 0 { 10 } else { 2 };
        let near = (rank + self.random.below(2 * reach + 1))
            .checked_sub(reach)
            .filter(|&other| other != rank && other < count);
        let mut respotted = None;
        let drafts = match kind {
            30..42 => {
                let spot =
                    if self.random.below(2) == 0 { self.some_spot(site, rail, port) } else { self.seating.spot[site] };
                draft.ports[rank] = spot.at[self.board.rails[rail].side.axis()];
                respotted = Some((site, spot));
                vec![draft]
            }
            42..54 => {
                let step = (1 + self.random.below(reach * 2)) as f64;
                draft.ports[rank] += if self.random.below(2) == 0 { step } else { -step };
                vec![draft]
            }
            54..72 => {
                let other = rival.map(|rival| self.board.sites[rival].tag).or(near.map(|near| draft.row[near]))?;
                self.swapped(draft, other)?
            }
            72..82 => {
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
            82..86 => {
                let other = self.random.below(self.board.tags.len());
                self.swapped(draft, other)?
            }
            _ => {
                let target = self.random.below(self.board.rails.len());
                let astray = if self.random.below(2) == 0 { 0.0 } else { self.random.unit() - 0.5 };
                self.transferred(draft, target, |level, count| level + astray * 60.0 * count as f64)?
            }
        };
        self.completed(drafts, respotted, MOST_PUSHED)
    }

    /// A site's label taken as near to its level as its neighbours allow.
    pub fn levelling(&mut self, site: usize) -> Option<Move> {
        let tag = self.board.sites[site].tag;
        let mut draft = self.draft(self.seating.rail[tag], tag);
        let level = self.board.level(tag, draft.rail, &self.seating.spot);
        let [low, high] = self.spacings.of(self.board, draft.rail, &draft.row)?.leeway(&draft.ports, draft.pivot);
        draft.ports[draft.pivot] = level.max(low).min(high);
        self.completed(vec![draft], None, MOST_PUSHED)
    }

    /// A tag taken to a port anywhere, however many others must make room.
    pub fn relocation(&mut self, tag: usize, rail: usize, port: f64) -> Option<Move> {
        let drafts = self.transferred(self.draft(self.seating.rail[tag], tag), rail, |_, _| port)?;
        self.completed(drafts, None, 4 * MOST_PUSHED)
    }

    fn draft(&self, rail: usize, around: usize) -> Draft {
        let row = self.seating.rows[rail].clone();
        let ports = row.iter().map(|&tag| self.seating.port[tag]).collect();
        Draft { rail, ports, pivot: row.iter().position(|&tag| tag == around).unwrap_or(0), row }
    }

    fn swapped(&self, mut own: Draft, other: usize) -> Option<Vec<Draft>> {
        let mut theirs = self.draft(self.seating.rail[other], other);
        if theirs.rail == own.rail {
            own.row.swap(own.pivot, theirs.pivot);
            return Some(vec![own]);
        }
        let free = |tag: usize| self.board.tags[tag].held.is_none() && self.board.tags[tag].group.is_none();
        (free(own.row[own.pivot]) && free(other)).then_some(())?;
        std::mem::swap(&mut own.row[own.pivot], &mut theirs.row[theirs.pivot]);
        Some(vec![own, theirs])
    }

    /// Takes a tag, with its group, to a rail, which may be its own. `port` is given their level and their number.
    fn transferred(&self, mut from: Draft, rail: usize, port: impl Fn(f64, usize) -> f64) -> Option<Vec<Draft>> {
        let (board, tag) = (self.board, from.row[from.pivot]);
        let along = |other: &usize| {
            *other == tag || (board.tags[tag].group.is_some() && board.tags[*other].group == board.tags[tag].group)
        };
        let first = from.row.iter().position(along)?;
        let ranks = first..first + from.row[first..].iter().take_while(|other| along(other)).count();
        let mut party: Vec<usize> = from.row.drain(ranks.clone()).collect();
        from.ports.drain(ranks);
        from.pivot = 0;
        party.iter().all(|&member| board.tags[member].held.is_none_or(|held| held == rail)).then_some(())?;
        let level = |member: usize| board.level(member, rail, &self.seating.spot);
        if rail != from.rail && board.tags[tag].order.is_none() {
            party.sort_by(|&a, &b| level(a).total_cmp(&level(b)));
        }
        let port = port(party.iter().map(|&member| level(member)).sum::<f64>() / party.len() as f64, party.len());

        let mut drafts = if rail == from.rail { vec![from] } else { vec![self.draft(rail, tag), from] };
        let to = &mut drafts[0];
        let mut place = to.ports.partition_point(|&other| other < port);
        if let Some(order) = board.tags[party[0]].order {
            place =
                to.row.iter().take_while(|&&other| board.tags[other].order.is_some_and(|other| other < order)).count();
        }
        while place > 0
            && to.row.get(place).is_some_and(|&next| {
                board.tags[next].group.is_some() && board.tags[next].group == board.tags[to.row[place - 1]].group
            })
        {
            place -= 1;
        }
        to.pivot = place + party.len() / 2;
        to.ports.splice(place..place, party.iter().map(|_| port));
        to.row.splice(place..place, party);
        Some(drafts)
    }

    /// Makes room on each rail, and lists the leaders that change. Half the time these also seek new spots.
    fn completed(&mut self, drafts: Vec<Draft>, respotted: Option<(usize, Spot)>, most_pushed: usize) -> Option<Move> {
        let (board, mut proposal) = (self.board, Move::default());
        let mut pushed = 0;
        let grouped = board.tags[*drafts[0].row.get(drafts[0].pivot)?].group.is_some();
        for Draft { rail, row, mut ports, pivot } in drafts {
            let spacing = self.spacings.of(board, rail, &row).filter(|_| board.is_orderly(&row))?;
            if !row.is_empty() {
                spacing.push(&mut ports, pivot);
            }
            for (&tag, &port) in row
                .iter()
                .zip(&ports)
                .filter(|&(&tag, &port)| (self.seating.rail[tag], self.seating.port[tag]) != (rail, port))
            {
                pushed += 1;
                (grouped || pushed <= most_pushed).then_some(())?;
                for &site in &board.tags[tag].sites {
                    proposal.leaders.push(Rerouted { site, spot: self.seating.spot[site], rail, port });
                }
            }
            proposal.rows.push((rail, row));
        }
        let seek = self.random.below(2) == 0;
        for leader in &mut proposal.leaders {
            match respotted {
                Some((site, spot)) if site == leader.site => leader.spot = spot,
                _ if seek => leader.spot = self.best_spot(leader.site, leader.rail, leader.port),
                _ => {}
            }
        }
        (pushed > 0).then_some(proposal)
    }

    /// The spot that levels a leader best, among those about as deep as its present one, so that it crosses nothing new.
    fn best_spot(&self, site: usize, rail: usize, port: f64) -> Spot {
        let (now, across) = (self.seating.spot[site], 1 - self.board.rails[rail].side.axis());
        let estimate = self.board.estimator(site, rail, port);
        let cost = |spot: &Spot| estimate(spot) + (spot.at[across] - now.at[across]).abs();
        let spots = self.board.sites[site].target.spots.iter().filter(|spot| spot.to.is_none());
        let (mut least, mut best) = (cost(&now), &now);
        for spot in spots {
            let own = cost(spot);
            if own < least {
                (least, best) = (own, spot);
            }
        }
        *best
    }

    /// The best of a few random spots. A segment may also turn or shorten.
    fn some_spot(&mut self, site: usize, rail: usize, port: f64) -> Spot {
        let (board, random) = (self.board, &mut self.random);
        let spots = &board.sites[site].target.spots;
        let tries = [1, 1, 3, 8][random.below(4)];
        let drawn = (0..tries).map(|_| {
            let spot = spots[if random.below(6) == 0 { 0 } else { random.below(spots.len()) }];
            if spot.to.is_none() {
                return spot;
            }
            let spot = spot.shortened([1.0, 1.0, 1.0, 0.8, 0.6, 0.4, 0.2, 0.0][random.below(8)]);
            if random.below(2) == 0 { spot } else { spot.reversed() }
        });
        let estimate = board.estimator(site, rail, port);
        let costed = drawn.map(|spot| (estimate(&spot), spot));
        costed.min_by(|a, b| a.0.total_cmp(&b.0)).map_or(spots[0], |(_, spot)| spot)
    }
}
