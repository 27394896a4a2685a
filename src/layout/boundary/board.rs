//! The labels to be seated along the sides, and the rules for their spacing.

use std::collections::BTreeMap;

use super::ground::Ground;
use super::spacing::{Rule, Spacing};
use crate::figure::Placement;
use crate::geometry::floor;
use crate::layout::brief::Brief;
use crate::sites::{Spot, Target};
use crate::solve::route::Course;
use crate::solve::{LeaderKind, Side};

/// The space after a group, where no heading follows.
const GROUP_GAP: f64 = 12.0;

/// A side that takes labels. In every panel it holds them at the same places.
#[derive(Clone, Copy)]
pub(crate) struct Rail {
    pub side: Side,
    pub length: f64,
    pub staggered: bool,
    pub gap: f64,
}

/// A label on the board.
pub(super) struct Tag {
    pub label: usize,
    pub sites: Vec<usize>,
    pub group: Option<usize>,
    pub order: Option<usize>,
    /// The rail that it is held to.
    pub held: Option<usize>,
    /// For each rail: half its length along it, the room for its group's heading, and where its port may be.
    pub half: [f64; 4],
    pub heading: [f64; 4],
    pub range: [[f64; 2]; 4],
    /// For each rail, the first tag that is spaced just as this one is.
    pub like: [usize; 4],
}

pub(super) struct Site<'a> {
    pub panel: usize,
    pub tag: usize,
    pub target: &'a Target,
}

pub(super) struct Board<'a> {
    pub brief: &'a Brief<'a>,
    pub kind: LeaderKind,
    pub rails: Vec<Rail>,
    pub grounds: &'a [Ground],
    pub tags: Vec<Tag>,
    pub sites: Vec<Site<'a>>,
    /// Shared labels, groups and fixed orders can force leaders to cross.
    pub may_cross: bool,
    /// Leaders find their way between labels in the picture, for which a detour is worth it.
    pub threading: bool,
}

/// Where every label and every leader's start is.
#[derive(Clone)]
pub(super) struct Seating {
    /// The tags of each rail, in order.
    pub rows: Vec<Vec<usize>>,
    pub rail: Vec<usize>,
    pub port: Vec<f64>,
    pub spot: Vec<Spot>,
}

/// The last spacing for each rail and number of tags. Most labels are alike, so most moves can use it again.
#[derive(Default)]
pub(super) struct Spacings(BTreeMap<(usize, usize), (Vec<usize>, Option<Spacing>)>);

impl Spacings {
    /// `None` where the row does not fit.
    pub fn of(&mut self, board: &Board, rail: usize, row: &[usize]) -> Option<&Spacing> {
        let likes = || row.iter().map(|&tag| board.tags[tag].like[rail]);
        let (known, spacing) = self.0.entry((rail, row.len())).or_default();
        if row.is_empty() || !likes().eq(known.iter().copied()) {
            known.splice(.., likes());
            *spacing = Some(board.spacing(rail, row)).filter(|spacing| spacing.excess() == 0.0);
        }
        spacing.as_ref()
    }
}

/// The middle of a pixel, where a hairline is crisp.
pub(super) fn snapped(position: f64) -> f64 {
    floor(position) + 0.5
}

/// The side of a panel that faces a rail. The second of two pictures has the column on its left.
pub(crate) fn facing(brief: &Brief, side: Side, panel: usize) -> Side {
    if brief.between && panel == 1 { Side::Left } else { side }
}

impl<'a> Board<'a> {
    pub fn new(
        brief: &'a Brief<'a>,
        kind: LeaderKind,
        sides: &[Side],
        grounds: &'a [Ground],
        labels: &[usize],
    ) -> Self {
        let rail = |&side: &Side| Rail {
            side,
            length: grounds[0].frame[side.axis()],
            staggered: brief.is_staggered(side),
            gap: brief.gap(side),
        };
        let rails: Vec<Rail> = sides.iter().map(rail).collect();
        let mut tags: Vec<Tag> = labels.iter().map(|&label| Tag::new(brief, &rails, label)).collect();
        let mut tag_of = vec![None; brief.labels.len()];
        labels.iter().enumerate().for_each(|(tag, &label)| tag_of[label] = Some(tag));
        let mut sites = Vec::new();
        for (panel, ground) in grounds.iter().enumerate() {
            for (tag, target) in ground.targets.iter().filter_map(|target| Some((tag_of[target.label]?, target))) {
                tags[tag].sites.push(sites.len());
                sites.push(Site { panel, tag, target });
            }
        }
        order_groups(&mut tags);
        for (tag, rail) in (0..tags.len()).flat_map(|tag| (0..rails.len()).map(move |rail| (tag, rail))) {
            let needs = |tag: &Tag| (tag.half[rail], tag.range[rail], tag.group);
            tags[tag].like[rail] = tags.iter().position(|other| needs(other) == needs(&tags[tag])).unwrap_or(tag);
        }
        let may_cross = tags.iter().any(|tag| tag.sites.len() > 1 || tag.group.is_some() || tag.order.is_some());
        Self {
            brief,
            kind,
            rails,
            grounds,
            tags,
            sites,
            may_cross,
            threading: brief.figure.placement == Some(Placement::Mixed),
        }
    }

    pub fn has_corners(&self) -> bool {
        self.rails.iter().any(|rail| rail.side.axis() != self.rails[0].side.axis())
    }

    pub fn course(&self, site: usize, rail: usize) -> Course {
        let panel = self.sites[site].panel;
        let side = facing(self.brief, self.rails[rail].side, panel);
        Course { kind: self.kind, frame: self.grounds[panel].frame, side, outset: self.brief.style.spacing.offset.0 }
    }

    /// The port that is level with a tag's sites, on average.
    pub fn level(&self, tag: usize, rail: usize, spots: &[Spot]) -> f64 {
        let sites = &self.tags[tag].sites;
        sites.iter().map(|&site| spots[site].at[self.rails[rail].side.axis()]).sum::<f64>() / sites.len() as f64
    }

    pub fn spacing(&self, rail: usize, row: &[usize]) -> Spacing {
        self.spacing_within(rail, row, [0.0, self.rails[rail].length])
    }

    pub fn spacing_within(&self, rail: usize, row: &[usize], span: [f64; 2]) -> Spacing {
        self.spacing_of(rail, row, span, |rank| self.tags[row[rank]].half[rail])
    }

    /// With ports in `span`, where the label at each rank is given the room `half` either way.
    pub fn spacing_of(&self, rail: usize, row: &[usize], span: [f64; 2], half: impl Fn(usize) -> f64) -> Spacing {
        let Rail { staggered, gap, length, .. } = self.rails[rail];
        Spacing::new(row.len(), |rank| {
            let (tag, own) = (&self.tags[row[rank]], half(rank));
            let range = [tag.range[rail][0].max(own).max(span[0]), tag.range[rail][1].min(length - own).min(span[1])];
            let Some(before) = rank.checked_sub(1) else {
                return Rule { apart: 0.0, joined: false, range: [range[0].max(own + tag.heading[rail]), range[1]] };
            };
            let same_group = self.tags[row[before]].group == tag.group;
            let apart = match (same_group, staggered) {
                // Enough for a leader to pass either neighbour, and for labels two apart to share a row.
                (true, true) => own.max(half(before)),
                (true, false) => own + half(before),
                (false, _) => own + half(before) + tag.heading[rail].max(GROUP_GAP),
            };
            Rule { apart: apart + gap, joined: same_group && tag.group.is_some(), range }
        })
    }

    /// Whether a rail's tags keep their groups together, and their order.
    pub fn is_orderly(&self, row: &[usize]) -> bool {
        if !self.may_cross {
            return true;
        }
        let mut groups: Vec<usize> = row
            .chunk_by(|&a, &b| self.tags[a].group == self.tags[b].group)
            .filter_map(|run| self.tags[run[0]].group)
            .collect();
        groups.sort_unstable();
        groups.windows(2).all(|pair| pair[0] != pair[1])
            && row.iter().filter_map(|&tag| self.tags[tag].order).is_sorted()
    }
}

impl Tag {
    fn new(brief: &Brief, rails: &[Rail], label: usize) -> Self {
        let own = &brief.labels[label];
        let held = own.hold.and_then(|hold| rails.iter().position(|rail| brief.between || rail.side == hold.side));
        let mut tag = Self {
            label,
            sites: Vec::new(),
            group: own.group,
            order: own.order,
            held,
            half: [0.0; 4],
            heading: [0.0; 4],
            range: [[0.0; 2]; 4],
            like: [0; 4],
        };
        for (index, rail) in rails.iter().enumerate() {
            let half = brief.reach(brief.block(label, rail.side), rail.side)[1] / 2.0;
            tag.half[index] = half;
            tag.heading[index] = own.group.map_or(0.0, |group| brief.heading_room(group, rail.side));
            // A pin at an end of the side means as near to it as the label can stand.
            let ends = [half + tag.heading[index] + 1.0, rail.length - half - 1.0];
            let at = |share: f64| snapped((share * rail.length).max(ends[0]).min(ends[1]));
            tag.range[index] = own.hold.map_or([0.0, rail.length], |hold| hold.range.map(at));
        }
        tag
    }
}

/// Makes a fixed order agree with the groups: each group stands where its first label would.
fn order_groups(tags: &mut [Tag]) {
    let key = |tag: &Tag| {
        let members = tags.iter().filter(|other| tag.group.is_some() && other.group == tag.group);
        Some((members.filter_map(|other| other.order).min().unwrap_or(tag.order?), tag.group, tag.order?))
    };
    let keys: Vec<_> = tags.iter().map(key).collect();
    for (tag, key) in tags.iter_mut().zip(&keys) {
        tag.order = key.map(|_| keys.iter().filter(|&other| other < key).count());
    }
}
