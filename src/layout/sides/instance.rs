//! The labels to be placed along the sides, and the rules for their spacing.

use std::collections::BTreeMap;

use super::options::Options;
use super::picture::Picture;
use super::rail::Rail;
use super::spacing::{Rule, Spacing, snapped};

use crate::layout::context::{Context, opposite};
use crate::layout::format::{Place, place_of};
use crate::sites::{Spot, Target};
use crate::solve::route::Course;
use crate::solve::{LeaderKind, Side};

/// The space after a group, where no heading follows.
const GROUP_GAP: f64 = 12.0;

/// The cost of each px by which a label is too wide for a hollow.
const SQUEEZED: f64 = 40.0;

/// A side that takes labels. In every panel it holds them at the same places.
#[derive(Clone, Copy)]
pub(super) struct LabelSide {
    pub side: Side,
    pub length: f64,
    pub staggered: bool,
    pub gap: f64,
    /// It is the outer side of this one of two pictures.
    pub outer: Option<usize>,
}

impl LabelSide {
    /// The column between two pictures takes an unshared label too, unless the figure asks for the outer sides.
    pub fn takes_unshared(&self, context: &Context) -> bool {
        context.has_outer_sides() && self.outer.is_none() && context.figure.unshared.is_none()
    }
}

/// A label to be placed.
pub(super) struct InstanceLabel {
    /// An index into the figure's labels.
    pub id: usize,
    pub sites: Vec<usize>,
    pub group: Option<usize>,
    pub order: Option<usize>,
    /// The side that it is held to.
    pub held: Option<usize>,
    /// For each side: half its length along it, the room for its group's heading, and where its port may be.
    pub half: [f64; 4],
    pub heading: [f64; 4],
    pub range: [[f64; 2]; 4],
    /// For each side, the first label that is spaced just as this one is.
    pub like: [usize; 4],
    /// Its side and port in the layout that is kept.
    pub kept: Option<(usize, f64)>,
}

pub(super) struct InstanceSite<'a> {
    pub panel: usize,
    pub label: usize,
    pub target: &'a Target,
    /// Where its leader started in that layout.
    pub kept: Option<Spot>,
}

pub(super) struct Instance<'a> {
    pub context: &'a Context<'a>,
    pub kind: LeaderKind,
    pub sides: Vec<LabelSide>,
    pub rail: Option<&'a Rail>,
    pub pictures: &'a [Picture<'a>],
    pub labels: Vec<InstanceLabel>,
    pub sites: Vec<InstanceSite<'a>>,
    /// Shared labels, groups and fixed orders can force leaders to cross.
    pub may_cross: bool,
    /// Leaders find their way between labels in the picture, for which a detour is worth it.
    pub among_names: bool,
}

/// Where every label and every leader's start is.
#[derive(Clone)]
pub(super) struct Labeling {
    /// The labels of each side, in order.
    pub rows: Vec<Vec<usize>>,
    pub side: Vec<usize>,
    pub port: Vec<f64>,
    pub spot: Vec<Spot>,
}

/// The last spacing for each side and number of labels. Most labels are alike, so most moves can use it again.
#[derive(Default)]
pub(super) struct Spacings(BTreeMap<(usize, usize), (Vec<usize>, Option<Spacing>)>);

impl Spacings {
    /// `None` where the row does not fit.
    pub fn of(&mut self, instance: &Instance, side: usize, row: &[usize]) -> Option<&Spacing> {
        let likes = || row.iter().map(|&label| instance.labels[label].like[side]);
        let (known, spacing) = self.0.entry((side, row.len())).or_default();
        if row.is_empty() || !likes().eq(known.iter().copied()) {
            known.splice(.., likes());
            *spacing = Some(instance.spacing(side, row)).filter(|spacing| spacing.excess() == 0.0);
        }
        spacing.as_ref()
    }
}

/// The side of a panel that faces the labels at `side`. The second of two pictures has the column on its left.
pub(super) fn facing(context: &Context, side: Side, outer: Option<usize>, panel: usize) -> Side {
    if context.between && outer.is_none() && panel == 1 {
        opposite(side)
    } else {
        side
    }
}

impl<'a> Instance<'a> {
    pub fn new(
        context: &'a Context<'a>,
        options: &'a Options,
        pictures: &'a [Picture<'a>],
        ids: &[usize],
    ) -> Self {
        let side = |(side, outer): (Side, Option<usize>)| LabelSide {
            side,
            outer,
            length: pictures[0].frame[side.axis()],
            staggered: context.is_staggered(side),
            gap: context.gap(side),
        };

        // The sides, with the outer ones of a comparison.
        let outer = (0..2)
            .filter(|_| context.has_outer_sides())
            .map(|panel| (context.outer(panel), Some(panel)));
        let sides: Vec<LabelSide> = options
            .sides
            .iter()
            .map(|&side| (side, None))
            .chain(outer)
            .map(side)
            .collect();

        // The labels, and the sites of each.
        let mut labels: Vec<InstanceLabel> = ids
            .iter()
            .map(|&id| InstanceLabel::new(context, &sides, id))
            .collect();
        let mut index_of = vec![None; context.labels.len()];
        for (label, &id) in ids.iter().enumerate() {
            index_of[id] = Some(label);
        }
        let mut sites: Vec<InstanceSite> = Vec::new();
        for (panel, picture) in pictures.iter().enumerate() {
            for (label, target) in picture
                .targets
                .iter()
                .filter_map(|target| Some((index_of[target.label]?, target)))
            {
                let is_taken = |spot: Spot| {
                    labels[label].sites.iter().any(|&other: &usize| {
                        sites[other].kept == Some(spot) && sites[other].panel == panel
                    })
                };
                let kept = picture
                    .kept_spots(context, panel, target)
                    .find(|&spot| !is_taken(spot));
                labels[label].sites.push(sites.len());
                sites.push(InstanceSite {
                    panel,
                    label,
                    target,
                    kept,
                });
            }
        }

        // Labels with equal needs share their spacings.
        order_groups(&mut labels);
        for (label, side) in
            (0..labels.len()).flat_map(|label| (0..sides.len()).map(move |side| (label, side)))
        {
            let needs = |label: &InstanceLabel| (label.half[side], label.range[side], label.group);
            labels[label].like[side] = labels
                .iter()
                .position(|other| needs(other) == needs(&labels[label]))
                .unwrap_or(label);
        }
        let may_cross = labels
            .iter()
            .any(|label| label.sites.len() > 1 || label.group.is_some() || label.order.is_some());
        Self {
            context,
            kind: options.kind,
            sides,
            rail: options.rail.as_ref(),
            pictures,
            labels,
            sites,
            may_cross,
            among_names: context.method.names_inside,
        }
    }

    /// How many times dearer a move is than usual, because its labels have many leaders in one picture.
    pub fn bundling(&self) -> usize {
        let squares: usize = self
            .labels
            .iter()
            .map(|label| label.sites.len().pow(2))
            .sum();
        (squares / (self.sites.len() * self.pictures.len()).max(1)).max(1)
    }

    pub fn has_corners(&self) -> bool {
        self.sides
            .iter()
            .any(|side| side.side.axis() != self.sides[0].side.axis())
    }

    pub fn course(&self, site: usize, side: usize) -> Course {
        let panel = self.sites[site].panel;
        let side = facing(
            self.context,
            self.sides[side].side,
            self.sides[side].outer,
            panel,
        );
        Course {
            kind: self.kind,
            frame: self.pictures[panel].frame,
            side,
            outset: self.context.style.spacing.offset.0,
        }
    }

    /// The same to one port, where a column that bends lies nearer or further.
    pub fn course_to(&self, site: usize, side: usize, port: f64) -> Course {
        let mut course = self.course(site, side);
        course.outset -= match (self.rail, self.sides[side].outer) {
            (Some(rail), Some(panel)) => rail.inward_from_outside(panel, port),
            (Some(rail), None) => rail.inward(self.sites[site].panel, port),
            (None, _) => 0.0,
        };
        course
    }

    /// What a label pays at a port of an outer side, where the hollow there is too narrow for it.
    pub fn squeeze(&self, label: usize, side: usize, port: f64) -> f64 {
        let (Some(rail), Some(panel)) = (self.rail, self.sides[side].outer) else {
            return 0.0;
        };
        let width = self.context.block(self.labels[label].id, Side::Left).size[0];
        SQUEEZED * rail.excess(panel, port, width)
    }

    /// The port that is level with a label's sites, on average.
    pub fn level(&self, label: usize, side: usize, spots: &[Spot]) -> f64 {
        let sites = &self.labels[label].sites;
        sites
            .iter()
            .map(|&site| spots[site].at[self.sides[side].side.axis()])
            .sum::<f64>()
            / sites.len() as f64
    }

    pub fn spacing(&self, side: usize, row: &[usize]) -> Spacing {
        self.spacing_within(side, row, [0.0, self.sides[side].length])
    }

    pub fn spacing_within(&self, side: usize, row: &[usize], span: [f64; 2]) -> Spacing {
        self.spacing_of(side, row, span, |rank| self.labels[row[rank]].half[side])
    }

    /// With ports in `span`, where the label at each rank is given the room `half` either way.
    pub fn spacing_of(
        &self,
        side: usize,
        row: &[usize],
        span: [f64; 2],
        half: impl Fn(usize) -> f64,
    ) -> Spacing {
        let LabelSide {
            staggered,
            gap,
            length,
            ..
        } = self.sides[side];
        Spacing::new(row.len(), |rank| {
            let label = &self.labels[row[rank]];
            let half_length = half(rank);
            let range = [
                label.range[side][0].max(half_length).max(span[0]),
                label.range[side][1].min(length - half_length).min(span[1]),
            ];
            let Some(before) = rank.checked_sub(1) else {
                return Rule {
                    apart: 0.0,
                    joined: false,
                    range: [range[0].max(half_length + label.heading[side]), range[1]],
                };
            };
            let same_group = self.labels[row[before]].group == label.group;
            let apart = match (same_group, staggered) {
                // Enough for a leader to pass either neighbour, and for labels two apart to share a row.
                (true, true) => half_length.max(half(before)),
                (true, false) => half_length + half(before),
                (false, _) => half_length + half(before) + label.heading[side].max(GROUP_GAP),
            };
            Rule {
                apart: apart + gap,
                joined: same_group && label.group.is_some(),
                range,
            }
        })
    }

    /// Whether a side's labels keep their groups together, and their order.
    pub fn is_orderly(&self, row: &[usize]) -> bool {
        if !self.may_cross {
            return true;
        }
        let mut groups: Vec<usize> = row
            .chunk_by(|&a, &b| self.labels[a].group == self.labels[b].group)
            .filter_map(|run| self.labels[run[0]].group)
            .collect();
        groups.sort_unstable();
        groups.windows(2).all(|pair| pair[0] != pair[1])
            && row
                .iter()
                .filter_map(|&label| self.labels[label].order)
                .is_sorted()
    }
}

impl InstanceLabel {
    fn new(context: &Context, sides: &[LabelSide], id: usize) -> Self {
        let given = &context.labels[id];
        let held = given.hold.and_then(|hold| {
            sides
                .iter()
                .position(|side| context.between || side.side == hold.side)
        });
        let outer = context.outside_of(id);
        let held = if context.has_outer_sides() {
            sides.iter().position(|side| side.outer == outer)
        } else {
            held
        };
        let mut label = Self {
            id,
            sites: Vec::new(),
            // A group has a heading at each side that has some of it.
            group: given
                .group
                .map(|group| 3 * group + outer.map_or(0, |panel| panel + 1)),
            order: given.order,
            held,
            half: [0.0; 4],
            heading: [0.0; 4],
            range: [[0.0; 2]; 4],
            like: [0; 4],
            kept: None,
        };
        for (index, side) in sides.iter().enumerate() {
            let half = context.reach(context.block(id, side.side), side.side)[1] / 2.0;
            label.half[index] = half;
            label.heading[index] = given
                .group
                .map_or(0.0, |group| context.heading_room(group, side.side));
            // A pin at an end of the side means as near to it as the label can stand.
            let ends = [half + label.heading[index] + 1.0, side.length - half - 1.0];
            let at = |share: f64| snapped((share * side.length).max(ends[0]).min(ends[1]));
            label.range[index] = given
                .hold
                .map_or([0.0, side.length], |hold| hold.range.map(at));
        }
        label.kept = context.kept_labels(id).iter().find_map(|earlier| {
            let place = |side: &LabelSide| {
                if context.between && side.outer.is_none() {
                    Place::Between
                } else {
                    place_of(side.side)
                }
            };
            let is_open = |side: usize| {
                held.is_none_or(|held| held == side) || sides[side].takes_unshared(context)
            };
            let side = sides
                .iter()
                .position(|side| place(side) == earlier.place)
                .filter(|&side| is_open(side))?;
            let port = snapped(earlier.rect.centre()[sides[side].side.axis()]);
            let [low, high] = label.range[side];
            (low..=high).contains(&port).then_some((side, port))
        });
        label.held = held.map(|held| label.kept.map_or(held, |(side, _)| side));
        label
    }
}

/// Makes a fixed order agree with the groups: each group stands where its first label would.
fn order_groups(labels: &mut [InstanceLabel]) {
    let key = |label: &InstanceLabel| {
        let members = labels
            .iter()
            .filter(|other| label.group.is_some() && other.group == label.group);
        Some((
            members
                .filter_map(|other| other.order)
                .min()
                .unwrap_or(label.order?),
            label.group,
            label.order?,
        ))
    };
    let keys: Vec<_> = labels.iter().map(key).collect();
    for (label, key) in labels.iter_mut().zip(&keys) {
        label.order = key.map(|_| keys.iter().filter(|&other| other < key).count());
    }
}
