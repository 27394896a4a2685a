//! Seats to text and leaders: lanes, staggered rows and headings.

use super::Seat;
use super::board::facing;
use super::score::MERGED;
use crate::geometry::{Point, Rect};
use crate::layout::brief::Brief;
use crate::layout::sheet::{Align, Leader, Pane, Purpose, Words};
use crate::layout::{Place, record};
use crate::solve::route::Course;
use crate::solve::{LeaderKind, Side, lanes};
use crate::text::Block;

/// The distance between the lanes of opo leaders.
const LANE_PITCH: f64 = 4.0;

/// How far the labels reach out from each side, in the order of [`Side::ALL`]. Between two pictures, the whole gap.
pub(crate) type Margin = [f64; 4];

/// Adds the seats to their panes. The tracks of opo leaders are at most `widest_track` wide; the width that
/// they need is given with the margin.
pub(crate) fn finish(
    brief: &Brief,
    kind: LeaderKind,
    seats: &[Seat],
    panes: &mut [Pane],
    widest_track: f64,
) -> (Margin, f64) {
    let (mut margin, mut track) = ([0.0; 4], 0.0_f64);
    for row in seats.chunk_by(|a, b| a.side == b.side) {
        let rail = Rail::new(brief, kind, row, panes.len(), widest_track);
        track = track.max(rail.least_track);
        let mut edge = f64::NEG_INFINITY;
        for (rank, seat) in row.iter().enumerate() {
            let half = brief.reach(brief.block(seat.label, rail.side), rail.side)[1] / 2.0;
            let outer = brief.is_staggered(rail.side) && seat.port - half < edge + 2.0 * brief.gap(rail.side) - 1.0;
            edge = if outer { edge } else { seat.port + half };
            margin[rail.side as usize] = rail.set(rank, outer, panes).max(margin[rail.side as usize]);
        }
    }
    (margin.map(f64::ceil), track)
}

struct Rail<'a> {
    brief: &'a Brief<'a>,
    kind: LeaderKind,
    side: Side,
    row: &'a [Seat],
    /// For each seat and anchor, how far outside the frame its leader turns.
    lanes: Vec<Vec<f64>>,
    /// How far outside the frame the ports are.
    outset: f64,
    least_track: f64,
    /// The depth of the deepest label.
    depth: f64,
}

impl<'a> Rail<'a> {
    fn new(brief: &'a Brief<'a>, kind: LeaderKind, row: &'a [Seat], panels: usize, widest_track: f64) -> Self {
        let side = row[0].side;
        let mut routed = Vec::new();
        for panel in (0..panels).filter(|_| kind == LeaderKind::Opo) {
            let each = row
                .iter()
                .enumerate()
                .flat_map(|(rank, seat)| (0..seat.anchors.len()).map(move |anchor| (rank, anchor)));
            let own: Vec<(usize, usize)> =
                each.filter(|&(rank, anchor)| row[rank].anchors[anchor].panel == panel).collect();
            let runs: Vec<[f64; 2]> = own
                .iter()
                .map(|&(rank, anchor)| [row[rank].anchors[anchor].mark[0][side.axis()], row[rank].port])
                .collect();
            routed.extend(own.into_iter().zip(lanes::route(&runs, LANE_PITCH)));
        }
        let most = routed.iter().map(|(_, lane)| lane.of).max().unwrap_or(0) as f64;
        let pitch = LANE_PITCH.min(widest_track / most);
        let mut lanes: Vec<Vec<f64>> = row.iter().map(|seat| vec![0.0; seat.anchors.len()]).collect();
        for ((rank, anchor), lane) in routed {
            lanes[rank][anchor] = 0.5 + pitch * (lane.index as f64 + 1.0 + ((most - lane.of as f64) / 2.0).floor());
        }
        let headings = row.iter().filter_map(|seat| brief.labels[seat.label].group).map(|group| &brief.headings[group]);
        let blocks = row.iter().map(|seat| brief.block(seat.label, side)).chain(headings);
        let depth = blocks.map(|block| brief.reach(block, side)[0]).fold(0.0, f64::max).ceil();
        Self {
            brief,
            kind,
            side,
            row,
            lanes,
            outset: brief.style.spacing.offset.0 + (pitch * most).ceil(),
            least_track: (MERGED[0] * most).ceil(),
            depth,
        }
    }

    /// Sets one label with its leaders, and gives how far it reaches from the frame.
    fn set(&self, rank: usize, outer: bool, panes: &mut [Pane]) -> f64 {
        let (brief, seat, pad) = (self.brief, &self.row[rank], self.brief.style.spacing.pad.0);
        let block = brief.block(seat.label, self.side);
        let [depth, length] = brief.reach(block, self.side);
        let further = self.further(block, outer);
        let mut shown: Vec<usize> =
            seat.anchors.iter().map(|anchor| if brief.between { 0 } else { anchor.panel }).collect();
        shown.dedup();
        let group = brief.labels[seat.label].group;
        let mut reach = further + depth;
        for &panel in &shown {
            let place = if brief.between { Place::Between } else { record::place_of(self.side) };
            let words = self.words(block, further, seat.port, panes[panel].frame, Purpose::Label(seat.label, place));
            panes[panel].words.push(words);
        }
        if let Some(group) = group.filter(|_| rank == 0 || brief.labels[self.row[rank - 1].label].group != group) {
            let heading = &brief.headings[group];
            let [depth, own] = brief.reach(heading, self.side);
            let at = seat.port - (length + own) / 2.0 - brief.gap(self.side).min(0.5 * brief.style.heading.size.0);
            let members = self.row.iter().filter(|seat| brief.labels[seat.label].group == Some(group));
            for (panel, pane) in panes.iter_mut().enumerate().take(if brief.between { 1 } else { usize::MAX }) {
                if brief.between || members.clone().any(|seat| seat.anchors.iter().any(|anchor| anchor.panel == panel))
                {
                    pane.words.push(self.words(
                        heading,
                        self.further(heading, false),
                        at,
                        pane.frame,
                        Purpose::Heading,
                    ));
                }
            }
            reach = reach.max(depth);
        }
        for (anchor, &lane) in seat.anchors.iter().zip(&self.lanes[rank]) {
            let (pane, side) = (&mut panes[anchor.panel], facing(brief, self.side, anchor.panel));
            let course = Course { kind: self.kind, frame: pane.frame, side, outset: self.outset };
            let mut path: Vec<Point> = course.path(anchor.mark[0], seat.port, lane).to_vec();
            if further > 0.0 {
                path.pop_if(|_| self.kind != LeaderKind::S);
                path.push(side.unview(pane.frame, [-self.outset - further, seat.port]));
            }
            let to = Some(anchor.mark[1][0]).filter(|_| anchor.mark[0] != anchor.mark[1]);
            let site = anchor.marker.unwrap_or(anchor.mark[0]);
            pane.leaders.push(Leader {
                label: seat.label,
                site,
                to,
                marked: anchor.marker.is_some(),
                path,
                gaps: Vec::new(),
            });
        }
        if brief.between { 2.0 * (self.outset + pad) + self.depth } else { self.outset + pad + reach }
    }

    /// How much further out than the ports a block stands: in the outer row, or in the middle of a shared column.
    fn further(&self, block: &Block, outer: bool) -> f64 {
        match (self.brief.between, outer) {
            (true, _) => (self.depth - block.size[0]) / 2.0,
            (_, true) => self.depth + self.brief.style.spacing.pad.0,
            _ => 0.0,
        }
    }

    fn words(&self, block: &Block, further: f64, at: f64, frame: [f64; 2], purpose: Purpose) -> Words {
        let depth =
            self.outset + self.brief.style.spacing.pad.0 + further + self.brief.reach(block, self.side)[0] / 2.0;
        let turned = self.side.axis() == 0 && !self.brief.is_staggered(self.side);
        let align = match self.side {
            _ if self.brief.between || self.brief.is_staggered(self.side) => Align::Middle,
            Side::Left | Side::Bottom => Align::End,
            Side::Right | Side::Top => Align::Start,
        };
        let rect = Rect::centred(self.side.unview(frame, [-depth, at]), block.size);
        Words { angle: if turned { -90.0 } else { 0.0 }, ..Words::new(block.clone(), rect, align, purpose) }
    }
}
