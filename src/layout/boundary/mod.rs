//! Labels at the sides: `sharing` picks their sides, `start` has the solvers order them, `polish` improves the looks,
//! and `finish` sets the text and draws the leaders.

mod board;
mod division;
mod finish;
mod ground;
mod moves;
mod polish;
mod score;
mod sharing;
mod spacing;
mod start;

pub(super) use finish::{Margin, finish};
pub(super) use ground::Ground;
pub(super) use sharing::Unseated;

use board::{Board, Seating};
use division::Division;
use polish::Polisher;

use super::brief::{Brief, Terms};
use crate::geometry::Point;
use crate::sites::Spot;
use crate::solve::Side;
use crate::solve::route::Path;

/// Crossings times labels, past which polishing is slow and seldom removes them all.
const TANGLE: usize = 1500;

/// A label at a side.
#[derive(Clone)]
pub(super) struct Seat {
    pub label: usize,
    pub side: Side,
    pub port: f64,
    pub anchors: Vec<Anchor>,
}

/// Where one of its leaders starts.
#[derive(Clone)]
pub(super) struct Anchor {
    pub panel: usize,
    /// The feature's own position, if it is a point.
    pub marker: Option<Point>,
    /// The start, and the other end of its segment.
    pub mark: [Point; 2],
    /// The leader's course within the frame.
    pub path: Path,
    spot: Spot,
}

#[derive(Clone, Default)]
pub(super) struct Seated {
    /// By side, and along each.
    pub seats: Vec<Seat>,
    /// Pairs of labels whose leaders cross although nothing is known to force that.
    pub crossed: Vec<[usize; 2]>,
    /// Pairs of leaders that run so close that they read as one.
    pub merged: usize,
}

/// Seats `labels`. Those that stand in `before` start where they were.
pub(super) fn seat(
    brief: &Brief,
    terms: &Terms,
    grounds: &[Ground],
    labels: &[usize],
    before: &[Seat],
) -> Result<Seated, Unseated> {
    let board = Board::new(brief, terms.kind, &terms.sides, grounds, labels);
    let polished = |mut polisher: Polisher, effort: f64| {
        polisher.polish(effort);
        seated(&polisher)
    };
    let resumed = board.resume(before).map(|seating| polished(Polisher::new(&board, seating), 0.3));
    if let Some(resumed) = resumed.filter(|seated| seated.crossed.is_empty()) {
        return Ok(resumed);
    }
    let priced = Polisher::new(&board, board.start(&[Division::Priced], !terms.wants_room)?);
    if !board.has_corners() || board.may_cross {
        return Ok(polished(priced, 1.0));
    }
    // Priced regions look better, but boxed ones are the quicker way out of a tangle, and so is a larger figure.
    let boxed = || {
        let seating = board.start(&[Division::Boxed(0), Division::Boxed(1)], true).ok()?;
        Some(polished(Polisher::new(&board, seating), 1.0))
    };
    let clear = |seated: &Seated| seated.crossed.is_empty();
    let (first, second) = if priced.pairs(|friction| friction.crossed).len() * labels.len() > TANGLE {
        let first = boxed();
        let second = (!terms.may_grow && !first.as_ref().is_some_and(clear)).then(|| polished(priced, 1.0));
        (first, second)
    } else {
        let first = polished(priced, 1.0);
        let second = if clear(&first) { None } else { boxed() };
        (Some(first), second)
    };
    first.into_iter().chain(second).min_by_key(|seated| seated.crossed.len()).ok_or(Unseated::Cramped)
}

fn seated(polisher: &Polisher) -> Seated {
    let Polisher { board, seating, strokes, .. } = polisher;
    let anchor = |&site: &usize| {
        let (own, stroke) = (&board.sites[site], strokes[site]);
        Anchor {
            panel: own.panel,
            marker: own.target.marker,
            mark: stroke.mark,
            path: stroke.route.path,
            spot: seating.spot[site],
        }
    };
    let seat = |&tag: &usize| Seat {
        label: board.tags[tag].label,
        side: board.rails[seating.rail[tag]].side,
        port: seating.port[tag],
        anchors: board.tags[tag].sites.iter().map(anchor).collect(),
    };
    let crossed = polisher.pairs(|friction| friction.crossed && !board.may_cross);
    let crossed = crossed.into_iter().map(|pair| pair.map(|site| board.tags[board.sites[site].tag].label)).collect();
    Seated {
        seats: seating.rows.iter().flatten().map(seat).collect(),
        crossed,
        merged: polisher.pairs(|friction| friction.merged && !friction.crossed).len(),
    }
}

impl Board<'_> {
    /// The earlier seating, with each newcomer at its level on the nearest side that has room.
    fn resume(&self, before: &[Seat]) -> Option<Seating> {
        (!before.is_empty() && !self.may_cross).then_some(())?;
        let (count, spot) = (self.tags.len(), self.sites.iter().map(|site| site.target.spots[0]).collect());
        let mut seating = Seating {
            rows: vec![Vec::new(); self.rails.len()],
            rail: vec![usize::MAX; count],
            port: vec![0.0; count],
            spot,
        };
        for seat in before {
            let Some(tag) = self.tags.iter().position(|tag| tag.label == seat.label) else { continue };
            let rail = self.rails.iter().position(|rail| rail.side == seat.side)?;
            seating.rows[rail].push(tag);
            (seating.rail[tag], seating.port[tag], seating.spot[self.tags[tag].sites[0]]) =
                (rail, seat.port, seat.anchors[0].spot);
        }
        for tag in (0..count).filter(|&tag| seating.rail[tag] == usize::MAX).collect::<Vec<_>>() {
            let site = self.tags[tag].sites[0];
            let options = (0..self.rails.len())
                .filter(|&rail| self.tags[tag].held.is_none_or(|held| held == rail))
                .filter_map(|rail| {
                    let (level, mut row) = (self.level(tag, rail, &seating.spot), seating.rows[rail].clone());
                    let place = row.partition_point(|&other| seating.port[other] < level);
                    let mut ports: Vec<f64> = row.iter().map(|&other| seating.port[other]).collect();
                    row.insert(place, tag);
                    ports.insert(place, level);
                    let spacing = self.spacing(rail, &row);
                    let ports = (spacing.excess() == 0.0).then(|| spacing.spread(ports))?;
                    Some((self.stroke(site, seating.spot[site], rail, ports[place]).cost, rail, row, ports))
                });
            let (_, rail, row, ports) = options.min_by(|a, b| a.0.total_cmp(&b.0))?;
            row.iter()
                .zip(ports)
                .for_each(|(&member, port)| (seating.rail[member], seating.port[member]) = (rail, port));
            seating.rows[rail] = row;
        }
        Some(seating)
    }
}
