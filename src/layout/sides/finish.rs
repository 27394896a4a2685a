//! A solution to text and leaders: lanes, staggered rows and headings.

use super::instance::facing;
use super::options::Options;
use super::rail::Rail;
use super::solution::{PlacedLabel, Solution};
use crate::geometry::{Point, Rect, Vec2};
use crate::layout::context::Context;
use crate::layout::frame::MIDDLE;
use crate::layout::merging::MERGING_GAP;
use crate::layout::placed::{Flaws, Placed};
use crate::layout::sheet::{Align, Leader, Pane, Purpose, TextBox};
use crate::layout::{Place, format};
use crate::solve::route::Course;
use crate::solve::{LeaderKind, Side, lanes};
use crate::text::Block;

/// The distance between the lanes of opo leaders.
const LANE_PITCH: f64 = 4.0;
/// A label that is fixed less than this far out of its column is taken to be meant for it.
const SNAP: f64 = 12.0;

/// Adds the labels of a solution and their leaders to the panes.
pub(in crate::layout) fn finish(
    context: &Context,
    options: &Options,
    solution: Solution,
    placed: &mut Placed,
) {
    let mut track = 0.0_f64;
    for labels in solution
        .labels
        .chunk_by(|a, b| (a.side, a.outer) == (b.side, b.outer))
    {
        let row = Row::new(context, options, labels, placed.panes.len());
        track = track.max(row.least_track);
        let mut edges = [f64::NEG_INFINITY; 2];
        let margin = &mut placed.margin[if row.is_between {
            MIDDLE
        } else {
            row.side as usize
        }];
        for (rank, label) in labels.iter().enumerate() {
            let half = context.reach(context.block(label.id, row.side), row.side)[1] / 2.0;
            let [meets_inner, meets_outer] =
                edges.map(|edge| label.port - half < edge + 2.0 * context.gap(row.side) - 1.0);
            let outer = context.is_staggered(row.side)
                && (meets_inner || (!meets_outer && row.was_outer(label.id)));
            edges[usize::from(outer)] = label.port + half;
            *margin = margin.max(row.set(rank, outer, &mut placed.panes).ceil());
        }
    }
    let mut crossed = solution.crossed;
    // The search does not see the lanes, which may lie so close that two leaders meet in them.
    if crossed.is_empty() && !solution.may_cross && options.kind == LeaderKind::Opo {
        for pane in &placed.panes {
            crossed.extend(
                pane.meetings()
                    .map(|(pair, _)| pair.map(|leader| pane.leaders[leader].label)),
            );
        }
    }
    placed.flaws = Flaws {
        crossed,
        merged: solution.merged > 0,
        track,
        given_up: None,
    };
}

/// In the layout that is kept: how far outside the frame the ports of a side were, and the depth of its deepest label.
pub(super) fn kept_row(context: &Context, side: Side, is_between: bool) -> Option<[f64; 2]> {
    let kept = context.kept?;
    let place = if is_between {
        Place::Between
    } else {
        format::place_of(side)
    };
    let across = if side.axis() == 0 && context.is_staggered(side) {
        1
    } else {
        0
    };
    let measures = kept
        .labels
        .iter()
        .flatten()
        .filter(|earlier| earlier.place == place)
        .map(|earlier| {
            let depth = earlier.rect.size()[across];
            let middle = -side.view(kept.frames[earlier.panel].size, earlier.rect.centre())[0];
            [middle - depth / 2.0 - context.style.spacing.pad.0, depth]
        });
    let [outset, depth] = measures.reduce(|a, b| [a[0].min(b[0]), a[1].max(b[1])])?;
    let offset = context.style.spacing.offset.0;
    let depth = (depth - 0.005).ceil();
    let outset = if is_between {
        (kept.margin[MIDDLE] - depth) / 2.0 - context.style.spacing.pad.0
    } else {
        outset
    };
    Some([offset + (outset - offset).round(), depth])
}

/// The labels of one side.
struct Row<'a> {
    context: &'a Context<'a>,
    kind: LeaderKind,
    side: Side,
    is_between: bool,
    rail: Option<&'a Rail>,
    row: &'a [PlacedLabel],
    /// For each label and each of its leaders, how far outside the frame that turns.
    lanes: Vec<Vec<f64>>,
    /// How far outside the frame the ports are.
    outset: f64,
    least_track: f64,
    /// The depth of the deepest label.
    depth: f64,
}

impl<'a> Row<'a> {
    fn new(
        context: &'a Context<'a>,
        options: &'a Options,
        row: &'a [PlacedLabel],
        panels: usize,
    ) -> Self {
        let Options {
            kind, widest_track, ..
        } = *options;
        let side = row[0].side;

        // Give each opo leader its lane, picture by picture.
        let mut routed = Vec::new();
        for panel in (0..panels).filter(|_| kind == LeaderKind::Opo) {
            let each = row.iter().enumerate().flat_map(|(rank, placed)| {
                (0..placed.leaders.len()).map(move |leader| (rank, leader))
            });
            let at_this_side: Vec<(usize, usize)> = each
                .filter(|&(rank, leader)| row[rank].leaders[leader].panel == panel)
                .collect();
            let runs: Vec<[f64; 2]> = at_this_side
                .iter()
                .map(|&(rank, leader)| {
                    [
                        row[rank].leaders[leader].mark[0][side.axis()],
                        row[rank].port,
                    ]
                })
                .collect();
            routed.extend(
                at_this_side
                    .into_iter()
                    .zip(lanes::route(&runs, LANE_PITCH)),
            );
        }

        // Spread the lanes over the track.
        let most = routed.iter().map(|(_, lane)| lane.of).max().unwrap_or(0) as f64;
        let pitch = LANE_PITCH.min(widest_track / most);
        let mut lanes: Vec<Vec<f64>> = row
            .iter()
            .map(|placed| vec![0.0; placed.leaders.len()])
            .collect();
        for ((rank, leader), lane) in routed {
            lanes[rank][leader] =
                0.5 + pitch * (lane.index as f64 + 1.0 + ((most - lane.of as f64) / 2.0).floor());
        }

        // The row is as deep as its deepest text, and no less than in a kept layout.
        let headings = row
            .iter()
            .filter_map(|placed| context.labels[placed.id].group)
            .map(|group| &context.headings[group]);
        let blocks = row
            .iter()
            .map(|placed| context.block(placed.id, side))
            .chain(headings);
        let depth = blocks
            .map(|block| context.reach(block, side)[0])
            .fold(0.0, f64::max)
            .ceil();
        let is_between = context.between && row[0].outer.is_none();
        let earlier = kept_row(context, side, is_between).unwrap_or_default();
        Self {
            context,
            kind,
            side,
            is_between,
            rail: options.rail.as_ref().filter(|_| is_between),
            row,
            lanes,
            outset: earlier[0].max(context.style.spacing.offset.0 + (pitch * most).ceil()),
            least_track: (MERGING_GAP * most).ceil(),
            depth: depth.max(earlier[1]),
        }
    }

    /// How far outside a panel's frame the port at this level is.
    fn outset_at(&self, panel: usize, port: f64) -> f64 {
        self.outset - self.rail.map_or(0.0, |rail| rail.inward(panel, port))
    }

    /// Whether a label stood in the outer of two rows, in the layout that is kept.
    fn was_outer(&self, label: usize) -> bool {
        let kept_labels = self
            .context
            .kept_labels(label)
            .iter()
            .filter(|earlier| earlier.place == format::place_of(self.side));
        self.context
            .kept
            .zip(kept_labels.into_iter().next())
            .is_some_and(|(kept, earlier)| {
                -self
                    .side
                    .view(kept.frames[earlier.panel].size, earlier.rect.centre())[0]
                    > self.outset + self.context.style.spacing.pad.0 + self.depth
            })
    }

    /// How much further out than the others a label stands, for a position that is fixed by hand.
    fn pulled_out(&self, label: usize, frame: [f64; 2], depth: f64) -> f64 {
        let position = self.context.labels[label]
            .position
            .filter(|_| !self.is_between && !self.context.is_staggered(self.side));
        let middle = position.map_or(0.0, |shares| {
            -self.side.view(frame, (Vec2(shares) * frame).xy())[0]
        });
        let further = middle - depth / 2.0 - self.outset - self.context.style.spacing.pad.0;
        if further < SNAP || self.context.between {
            0.0
        } else {
            further
        }
    }

    /// Sets one label with its leaders, and gives how far it reaches from the frame.
    fn set(&self, rank: usize, outer: bool, panes: &mut [Pane]) -> f64 {
        let context = self.context;
        let placed = &self.row[rank];
        let pad = self.context.style.spacing.pad.0;
        let block = context.block(placed.id, self.side);
        let [depth, length] = context.reach(block, self.side);
        let further =
            self.further(block, outer) + self.pulled_out(placed.id, panes[0].frame, depth);

        // Set the text beside each picture that it points into.
        let mut shown: Vec<usize> = placed
            .leaders
            .iter()
            .map(|leader| if self.is_between { 0 } else { leader.panel })
            .collect();
        shown.dedup();
        let group = context.labels[placed.id].group;
        let mut reach = further + depth;
        for &panel in &shown {
            let place = if self.is_between {
                Place::Between
            } else {
                format::place_of(self.side)
            };
            let text = self.text_box(
                block,
                further,
                placed.port,
                panes[panel].frame,
                Purpose::Label(placed.id, place),
            );
            panes[panel].texts.push(text);
        }

        // The first label of a group brings the heading.
        if let Some(group) =
            group.filter(|_| rank == 0 || context.labels[self.row[rank - 1].id].group != group)
        {
            let heading = &context.headings[group];
            let [depth, heading_length] = context.reach(heading, self.side);
            let at = placed.port
                - (length + heading_length) / 2.0
                - context
                    .gap(self.side)
                    .min(0.5 * context.style.heading.size.0);
            let members = self
                .row
                .iter()
                .filter(|placed| context.labels[placed.id].group == Some(group));
            for (panel, pane) in
                panes
                    .iter_mut()
                    .enumerate()
                    .take(if self.is_between { 1 } else { usize::MAX })
            {
                if self.is_between
                    || members
                        .clone()
                        .any(|placed| placed.leaders.iter().any(|leader| leader.panel == panel))
                {
                    pane.texts.push(self.text_box(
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

        // Draw its leaders.
        for (leader, &lane) in placed.leaders.iter().zip(&self.lanes[rank]) {
            let pane = &mut panes[leader.panel];
            let side = facing(context, self.side, placed.outer, leader.panel);
            let outset = self.outset_at(leader.panel, placed.port);
            let course = Course {
                kind: self.kind,
                frame: pane.frame,
                side,
                outset,
            };
            let mut path: Vec<Point> = course.path(leader.mark[0], placed.port, lane).to_vec();
            if further > 0.0 {
                path.pop_if(|_| self.kind != LeaderKind::S);
                path.push(side.unview(pane.frame, [-outset - further, placed.port]));
            }
            let to = Some(leader.mark[1][0]).filter(|_| leader.mark[0] != leader.mark[1]);
            let site = leader.marker.unwrap_or(leader.mark[0]);
            pane.leaders.push(Leader {
                label: placed.id,
                text: None,
                site,
                to,
                dot: if leader.marker.is_some() {
                    0.0
                } else {
                    context.style.leader.dot.0
                },
                path,
                gaps: Vec::new(),
            });
        }

        // The margin that it needs.
        if self.is_between {
            2.0 * (self.outset + pad) + self.depth - self.rail.map_or(0.0, |rail| rail.overlap)
        } else {
            self.outset + pad + reach
        }
    }

    /// How much further out than the ports a block stands: in the outer row, or in the middle of a shared column.
    fn further(&self, block: &Block, outer: bool) -> f64 {
        match (self.is_between, outer) {
            (true, _) => (self.depth - block.size[0]) / 2.0,
            (_, true) => self.depth + self.context.style.spacing.pad.0,
            _ => 0.0,
        }
    }

    fn text_box(
        &self,
        block: &Block,
        further: f64,
        at: f64,
        frame: [f64; 2],
        purpose: Purpose,
    ) -> TextBox {
        let depth = self.outset_at(0, at)
            + self.context.style.spacing.pad.0
            + further
            + self.context.reach(block, self.side)[0] / 2.0;
        let turned = self.side.axis() == 0 && !self.context.is_staggered(self.side);
        let align = match self.side {
            _ if self.is_between || self.context.is_staggered(self.side) => Align::Middle,
            Side::Left | Side::Bottom => Align::End,
            Side::Right | Side::Top => Align::Start,
        };
        let rect = Rect::centred(self.side.unview(frame, [-depth, at]), block.size);
        TextBox {
            angle: if turned { -90.0 } else { 0.0 },
            ..TextBox::new(block.clone(), rect, align, purpose)
        }
    }
}
