//! Brackets along a picture, each over the parts of one group, and the order of stacked layers.

use super::context::Context;
use super::sheet::{Align, Furnishing, Furniture, Mark, Pane, Purpose, TextBox};
use crate::geometry::{Point, Rect};
use crate::project::Map;
use crate::scene::{Item, Label};
use crate::solve::Side;
use crate::text::Block;

/// In ems: from the picture to a bracket's ticks, their length, and from the bracket to its name.
const FROM_PICTURE: f64 = 0.35;
const TICK: f64 = 0.4;
const TO_NAME: f64 = 0.45;
/// In ems: the width at which names wrap.
const WRAP: f64 = 7.0;
/// The px that stay free at each end of a bracket, so that two in a row stand apart.
const END_GAP: f64 = 1.0;
/// A part is measured within this share of the picture from the side, if it comes so near.
const NEAR_THE_SIDE: f64 = 0.08;
/// Spans that overlap by less than this share of the shorter one only meet.
const MEETING: f64 = 0.3;
/// A layer spans this share of its picture's width, and stacks have at least so many.
const LAYER_WIDTH: f64 = 0.6;
const FEWEST_LAYERS: usize = 3;

struct Bracket {
    name: Block,
    /// In shares of the picture.
    span: [f64; 2],
    /// Brackets that overlap stand in tiers, from the picture outward.
    tier: usize,
}

/// The brackets of all pictures.
pub(super) struct Brackets {
    pub side: Side,
    of_pictures: Vec<Vec<Bracket>>,
    em: f64,
}

impl Brackets {
    /// `None` unless the figure asks for some.
    pub fn new(context: &Context) -> Option<Self> {
        if !context.figure.brackets {
            return None;
        }
        // They run down the picture, unless the groups stand side by side.
        let asked = context.figure.asked_sides().unwrap_or_default();
        let is_left_taken = asked.contains(&Side::Left) && !asked.contains(&Side::Right);
        let upright = if is_left_taken {
            Side::Right
        } else {
            Side::Left
        };
        let [down, across] = [upright, Side::Top].map(|side| Self::along(side, context));
        let tiers = |brackets: &Self| brackets.all().map(|bracket| bracket.tier).max();
        let brackets = if tiers(&across) < tiers(&down) {
            across
        } else {
            down
        };
        tiers(&brackets).map(|_| brackets)
    }

    fn along(side: Side, context: &Context) -> Self {
        let look = context.style.heading;
        let of_picture = |(index, map): (usize, &Map)| {
            let mut brackets = Vec::new();
            for (group, name) in context.groups.iter().enumerate() {
                let is_member = |item: &&Item| {
                    item.inset.is_none()
                        && item
                            .label
                            .is_some_and(|label| context.labels[label].bracket == Some(group))
                };
                let members: Vec<&Item> = map.items.iter().filter(is_member).collect();
                // The second of two pictures has their column at its side.
                if !members.is_empty() && (!context.between || index == 0) {
                    brackets.push(Bracket {
                        name: context.fonts.block(
                            &context.figure.rich(name),
                            look,
                            WRAP * look.size.0,
                        ),
                        span: span(&members, map, side),
                        tier: 0,
                    });
                }
            }
            in_tiers(brackets)
        };
        Self {
            side,
            of_pictures: context.maps.iter().enumerate().map(of_picture).collect(),
            em: look.size.0,
        }
    }

    fn all(&self) -> impl Iterator<Item = &Bracket> {
        self.of_pictures.iter().flatten()
    }

    /// How far the tiers before this one reach out.
    fn depth_before(&self, tier: usize) -> f64 {
        let depth = |tier: usize| {
            let names = self.all().filter(|bracket| bracket.tier == tier);
            let deepest = names
                .map(|bracket| bracket.name.size[1 - self.side.axis()])
                .reduce(f64::max);
            deepest.map_or(0.0, |name| {
                (name + (FROM_PICTURE + TICK + TO_NAME) * self.em).ceil()
            })
        };
        (0..tier).map(depth).sum()
    }

    /// The room that they take at their side.
    pub fn depth(&self) -> f64 {
        self.depth_before(
            self.all()
                .map(|bracket| bracket.tier + 1)
                .max()
                .unwrap_or(0),
        )
    }

    /// Sets those of a picture, outside any labels that reach so far out at their side.
    pub fn add_to(&self, pane: &mut Pane, index: usize, margin: f64) {
        let axis = self.side.axis();
        let extent = pane.map.extent;
        let at = |out: f64, along: f64| -> Point {
            match self.side {
                Side::Left => [-margin - out, along],
                Side::Right => [pane.frame[0] + margin + out, along],
                Side::Top | Side::Bottom => [along, -margin - out],
            }
        };
        let mut pieces = Vec::new();
        let mut taken = (0, f64::MIN);
        for bracket in &self.of_pictures[index] {
            let [from, to] = bracket
                .span
                .map(|share| extent.min[axis] + share * extent.size()[axis]);
            let gap = END_GAP.min((to - from) / 4.0);
            let tips = self.depth_before(bracket.tier) + FROM_PICTURE * self.em;
            let spine = tips + TICK * self.em;
            let line = vec![
                at(tips, from + gap),
                at(spine, from + gap),
                at(spine, to - gap),
                at(tips, to - gap),
            ];

            // A name stands at the middle of its bracket, or just after the name before it.
            let size = bracket.name.size;
            let earliest = if taken.0 == bracket.tier {
                taken.1
            } else {
                f64::MIN
            };
            let start = ((from + to - size[axis]) / 2.0).max(earliest);
            taken = (bracket.tier, start + size[axis]);
            let out = spine + TO_NAME * self.em;
            let rect = Rect::around([at(out, start), at(out + size[1 - axis], start + size[axis])]);
            let align = match self.side {
                Side::Left => Align::End,
                Side::Right => Align::Start,
                Side::Top | Side::Bottom => Align::Middle,
            };
            pieces.push(Furniture {
                bounds: rect.join(Rect::around(line.iter().copied())),
                marks: vec![Mark::Rule(line)],
                texts: vec![TextBox::new(
                    bracket.name.clone(),
                    rect,
                    align,
                    Purpose::Heading,
                )],
                ..Furniture::new(Furnishing::Bracket)
            });
        }
        pane.furniture.extend(pieces);
    }
}

/// Where some items lie along a side, in shares of their picture. Wavy layers count as they are at that side.
fn span(items: &[&Item], map: &Map, side: Side) -> [f64; 2] {
    let in_shares = |p: Point| side.view([1.0; 2], map.extent.mapped_to(Rect::UNIT, p));
    let positions = || {
        items
            .iter()
            .flat_map(|item| item.shape.positions())
            .map(in_shares)
    };
    let whole = Rect::around(positions());
    let near = Rect::around(positions().filter(|&[depth, _]| depth <= NEAR_THE_SIDE));
    let is_layer = whole.size()[0] >= LAYER_WIDTH && near.size()[1] >= whole.size()[1] / 3.0;
    let bounds = if is_layer { near } else { whole };
    [bounds.min[1], bounds.max[1]].map(|share| share.clamp(0.0, 1.0))
}

/// By their tiers, and in each from its start. Short brackets stand nearest to the picture.
fn in_tiers(mut brackets: Vec<Bracket>) -> Vec<Bracket> {
    let length = |bracket: &Bracket| bracket.span[1] - bracket.span[0];
    brackets.sort_by(|a, b| length(a).total_cmp(&length(b)));
    for index in 0..brackets.len() {
        let (placed, rest) = brackets.split_at_mut(index);
        let bracket = &mut rest[0];
        let overlaps = |other: &Bracket, span: [f64; 2]| {
            span[1].min(other.span[1]) - span[0].max(other.span[0]) > MEETING * length(other)
        };
        while placed
            .iter()
            .any(|other| other.tier == bracket.tier && overlaps(other, bracket.span))
        {
            bracket.tier += 1;
        }
    }
    brackets.sort_by(|a, b| a.tier.cmp(&b.tier).then(a.span[0].total_cmp(&b.span[0])));

    // Two that meet share their overlap.
    for index in 1..brackets.len() {
        let end = brackets[index - 1].span[1];
        let start = brackets[index].span[0];
        if brackets[index - 1].tier == brackets[index].tier && start < end {
            brackets[index - 1].span[1] = (start + end) / 2.0;
            brackets[index].span[0] = (start + end) / 2.0;
        }
    }
    brackets
}

/// The labels of a picture's layers from the top down, if most of its parts are stacked layers.
pub(crate) fn stacked_layers(maps: &[Map], labels: &[Label]) -> Option<Vec<usize>> {
    let [map] = maps else { return None };
    map.picture.as_ref()?;
    let is_named = |item: &&Item| {
        item.label
            .is_some_and(|label| labels[label].omitted.is_none())
    };
    let named: Vec<&Item> = map.items.iter().filter(is_named).collect();
    let mut layers: Vec<(Rect, usize)> = named
        .iter()
        .filter_map(|item| Some((item.shape.bounds(), item.label?)))
        .filter(|(bounds, _)| bounds.size()[0] >= LAYER_WIDTH * map.core().size()[0])
        .collect();
    layers.sort_by(|a, b| a.0.centre()[1].total_cmp(&b.0.centre()[1]));

    // Each lies lower than the one before with both its edges, which rings around a middle do not.
    let is_stack = layers
        .windows(2)
        .all(|pair| pair[0].0.min[1] < pair[1].0.min[1] && pair[0].0.max[1] < pair[1].0.max[1]);
    let are_most = layers.len() >= FEWEST_LAYERS && 2 * layers.len() >= named.len();
    (is_stack && are_most).then(|| layers.into_iter().map(|(_, label)| label).collect())
}
