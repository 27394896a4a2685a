//! Labels in the picture (Edmondson, Christensen, Marks and Shieber 1996): places are listed for every point, line and
//! area, each is scored, and one search picks among them all.

mod places;
mod surroundings;

use places::Offer;
use surroundings::Surroundings;

use super::Place;
use super::boundary::Seat;
use super::brief::Brief;
use super::sheet::{Pane, Purpose, Words};
use crate::geometry::{Grid, Point, Rect, pieces};
use crate::scene::Item;
use crate::sites::Nesting;
use crate::solve::points::anneal::{self, Cooling};
use crate::solve::points::choices::{Choice, Choices, Selection, Taken};
use crate::solve::points::footprint::Footprint;
use crate::text::Block;

/// The worst place costs a label this share of its worth.
const WORST_PLACE: f64 = 0.4;
/// The label of highest priority is worth this many of the lowest.
const PRIORITY_SPREAD: f64 = 3.0;
/// A label that has a leader already is worth this much less inside, so that it pushes no other out.
const SEATED: f64 = 0.05;
/// Preferences between places are small, so the annealing ends cold.
const TEMPERATURES: [f64; 2] = [0.2, 0.002];
/// The distance that text keeps from a leader.
const CLEARANCE: f64 = 1.5;

/// Among more labels than this, only the two highest points in each cell of this many pixels ask for a place.
const SWARM: usize = 10_000;
const SWARM_CELL: f64 = 16.0;

/// A feature that asks for a place.
struct Claim {
    label: usize,
    worth: f64,
    /// Its text, set in several ways.
    blocks: Vec<Block>,
    offers: Vec<Offer>,
    taken: Option<usize>,
}

pub(super) struct Lettering<'a> {
    brief: &'a Brief<'a>,
    /// For each panel, highest priority first.
    claims: Vec<Vec<Claim>>,
    frame: [f64; 2],
    mixed: bool,
    /// For each label, whether all its claims are met.
    placed: Vec<bool>,
}

impl<'a> Lettering<'a> {
    /// In a `mixed` lettering, labels without a place get leaders. All keep clear of what the panes hold already.
    pub fn new(brief: &'a Brief<'a>, panes: &[Pane], wanted: &[usize], mixed: bool) -> Self {
        let labels = brief.labels;

        let mut worth = vec![None; labels.len()];
        let mut above = 0;
        for equals in wanted.chunk_by(|&a, &b| labels[a].priority == labels[b].priority) {
            let standing = 1.0 - above as f64 / wanted.len() as f64;
            equals.iter().for_each(|&label| worth[label] = Some(1.0 + (PRIORITY_SPREAD - 1.0) * standing * standing));
            above += equals.len();
        }
        let claims = panes.iter().map(|pane| {
            let items = &pane.map.items;
            let surroundings = Surroundings::new(pane, brief.style, |label| mixed && worth[label].is_some());
            let (nesting, hopeless) = (Nesting::new(items), hopeless(items, wanted, labels.len()));
            let claim = |(index, item): (usize, &Item)| {
                let (label, worth) = (item.label?, worth[item.label?]?);
                // A label that is held to a side goes there.
                let (blocks, mut offers) = if hopeless[index] || (mixed && labels[label].hold.is_some()) {
                    Default::default()
                } else {
                    places::offers(brief, item, index, &nesting, !mixed)
                };
                offers.retain_mut(|offer| surroundings.judge(offer, index));
                offers.sort_by(|a, b| a.cost.total_cmp(&b.cost));
                offers.truncate(if wanted.len() > SWARM { 8 } else { 40 });
                Some(Claim { label, worth, blocks, offers, taken: None })
            };
            let mut claims: Vec<Claim> = items.iter().enumerate().filter_map(claim).collect();
            claims.sort_by(|a, b| b.worth.total_cmp(&a.worth));
            claims
        });
        Self { brief, claims: claims.collect(), frame: panes[0].frame, mixed, placed: vec![false; labels.len()] }
    }

    pub fn has(&self, label: usize) -> bool {
        self.placed[label]
    }

    fn standing(&self, panel: usize) -> impl Iterator<Item = (&Claim, &Offer)> {
        self.claims[panel]
            .iter()
            .filter(|claim| self.placed[claim.label])
            .filter_map(|claim| Some((claim, &claim.offers[claim.taken?])))
    }

    pub fn footprints(&self, panel: usize) -> impl Iterator<Item = &Footprint> {
        self.standing(panel).map(|(_, offer)| &offer.footprint)
    }

    /// Places labels clear of the leaders of `seats`. Seated labels take part too if they `may_return`.
    pub fn place(&mut self, seats: &[Seat], may_return: bool) {
        let (seated, by_priority) = (self.brief.flags(seats.iter().map(|seat| seat.label)), !self.mixed);
        for (panel, claims) in self.claims.iter_mut().enumerate() {
            let leaders = Leaders::new(seats, panel, self.frame);
            let (mut list, mut offer_of, mut start) = (Vec::new(), Vec::new(), Taken::new());
            for (site, claim) in claims.iter().enumerate().filter(|(_, claim)| may_return || !seated[claim.label]) {
                let worth = claim.worth * if seated[claim.label] { SEATED } else { 1.0 };
                for (index, offer) in
                    claim.offers.iter().enumerate().filter(|(_, offer)| leaders.spare(offer, claim.label))
                {
                    start.extend((claim.taken == Some(index)).then_some(Some(list.len())));
                    list.push(Choice {
                        site,
                        worth: worth * (1.0 - WORST_PLACE * offer.cost / (1.0 + offer.cost)),
                        footprint: offer.footprint.clone(),
                    });
                    offer_of.push(index);
                }
            }
            let choices = Choices::new(claims.len(), list);
            let mut selection = Selection::new(&choices, &start);
            (0..claims.len()).for_each(|site| selection.improve(site));
            let cooling =
                Cooling { effort: if seats.is_empty() { 0.12 } else { 0.025 }, seed: 0, temperatures: TEMPERATURES };
            let searched = anneal::anneal(&choices, selection.taken.clone(), cooling);
            // A label that stands, and has no leader, is not given up for better looks elsewhere.
            let unled = |taken: &Taken| {
                claims.iter().zip(taken).filter(|(claim, taken)| taken.is_some() && !seated[claim.label]).count()
            };
            if by_priority || unled(&searched) >= unled(&selection.taken) {
                selection = Selection::new(&choices, &searched);
            }
            if by_priority {
                give_way(&mut selection, |site| claims[site].worth);
            }
            claims
                .iter_mut()
                .zip(selection.taken)
                .for_each(|(claim, taken)| claim.taken = taken.map(|choice| offer_of[choice]));
        }
        self.claims.iter().flatten().for_each(|claim| self.placed[claim.label] = true);
        self.claims.iter().flatten().for_each(|claim| self.placed[claim.label] &= claim.taken.is_some());
    }

    /// Adds the placed labels to their panes, and gives them.
    pub fn set(&self, panes: &mut [Pane]) -> impl Iterator<Item = usize> {
        for (panel, pane) in panes.iter_mut().enumerate() {
            pane.words.extend(self.standing(panel).map(|(claim, offer)| {
                let words = Words::new(
                    claim.blocks[offer.block].clone(),
                    offer.rect,
                    offer.align,
                    Purpose::Label(claim.label, Place::Inside),
                );
                Words { angle: offer.angle, curve: offer.curve.as_deref().copied(), site: Some(offer.site), ..words }
            }));
            pane.lettered.extend(self.footprints(panel).cloned());
        }
        (0..self.placed.len()).filter(|&label| self.placed[label])
    }
}

/// For each item, whether it is a point so deep in a swarm that its text need not even be measured.
fn hopeless(items: &[Item], wanted: &[usize], labels: usize) -> Vec<bool> {
    let mut rank = vec![None; labels];
    wanted.iter().enumerate().filter(|_| wanted.len() > SWARM).for_each(|(own, &label)| rank[label] = Some(own));
    let key = |(index, item): (usize, &Item)| {
        let at = item.shape.points.first().filter(|_| item.shape.lines.is_empty() && item.shape.areas.is_empty())?;
        Some((at.map(|v| (v / SWARM_CELL) as i64), rank[item.label?]?, index))
    };
    let mut points: Vec<_> = items.iter().enumerate().filter_map(key).collect();
    points.sort_unstable();
    let mut hopeless = vec![false; items.len()];
    points.chunk_by(|a, b| a.0 == b.0).flat_map(|cell| cell.iter().skip(2)).for_each(|point| hopeless[point.2] = true);
    hopeless
}

/// Leaves no label out for the sake of lower priorities. Sites are in falling order of `worth`.
fn give_way(selection: &mut Selection, worth: impl Fn(usize) -> f64) {
    for site in 0..selection.taken.len() {
        selection.improve(site);
        let in_the_way = |choice: usize| {
            let mut sites = Vec::new();
            let lower = selection.all_in_the_way(choice, |other| {
                sites.push(other.site);
                worth(other.site) < worth(site)
            });
            lower.then_some((choice, sites))
        };
        let options = selection.choices.of(site).filter(|_| selection.taken[site].is_none()).filter_map(in_the_way);
        if let Some((choice, evicted)) = options.min_by_key(|(_, sites)| sites.len()) {
            evicted.into_iter().for_each(|other| selection.release(other));
            selection.take(choice);
        }
    }
}

/// The pieces of one panel's leaders and segments, with their labels.
struct Leaders {
    pieces: Vec<([Point; 2], usize)>,
    grid: Grid,
}

impl Leaders {
    fn new(seats: &[Seat], panel: usize, frame: [f64; 2]) -> Self {
        let mut leaders =
            Self { pieces: Vec::new(), grid: Grid::new(Rect::new([0.0; 2], frame), [48.0; 2], 16 * seats.len() + 1) };
        for seat in seats {
            for anchor in seat.anchors.iter().filter(|anchor| anchor.panel == panel) {
                for piece in pieces(&anchor.path).chain([anchor.mark]) {
                    leaders.grid.insert(Rect::around(piece), leaders.pieces.len());
                    leaders.pieces.push((piece, seat.label));
                }
            }
        }
        leaders
    }

    /// Whether no leader but the label's own comes near its text.
    fn spare(&self, offer: &Offer, label: usize) -> bool {
        self.grid.all(offer.footprint.bounds.grown(CLEARANCE), |_, index| {
            let (piece, owner) = self.pieces[index];
            owner == label || offer.boxes().all(|rect| rect.grown(CLEARANCE).clip(piece).is_none())
        })
    }
}
