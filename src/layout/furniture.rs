//! Legends, scale bars and the captions of insets, and their places in the free space of a map.

use super::context::Context;
use super::sheet::{Align, Furnishing, Furniture, Mark, Pane, Purpose, TextBox};
use super::spine::lattice;
use crate::error::{Error, Result};
use crate::figure::{Figure, IMPERIAL, METRIC, Units};
use crate::geometry::{Point, Rect, distance, pieces};
use crate::input::Shape;
use crate::project::{Map, Space};
use crate::scene::{Item, NumberFormat, Role};
use crate::text::Block;

/// In px: around the contents, from the features, and from the edge of the map.
pub(super) const PADDING: f64 = 5.0;
const MARGIN: f64 = 7.0;
const RIM: f64 = 6.0;
/// A scale bar is at most this share of its map's width.
const MOST_BAR_SHARE: f64 = 0.25;
/// On a wide map it is at most this many px.
const LONGEST_BAR: f64 = 170.0;
/// The bar of an inset is as long as if that were so many times as wide.
const INSET_BAR: f64 = 1.6;
const TICK: f64 = 4.0;

/// The corners of a map that each likes best, as indices into [`Rect::corners`].
const LEGEND_CORNERS: [usize; 4] = [3, 2, 1, 0];
const BAR_CORNERS: [usize; 4] = [2, 3, 1, 0];
const LOCATOR_CORNERS: [usize; 4] = [1, 0, 2, 3];
const NORTH_CORNERS: [usize; 4] = [0, 1, 2, 3];

/// What stands off the map, for want of free space on it.
#[derive(Clone, Copy, Default, PartialEq)]
pub(super) struct Outside {
    pub legend: bool,
    pub scale_bar: bool,
    /// The locator and the north arrow.
    pub guides: bool,
}

impl Outside {
    pub fn or(self, other: Self) -> Self {
        Self {
            legend: self.legend || other.legend,
            scale_bar: self.scale_bar || other.scale_bar,
            guides: self.guides || other.guides,
        }
    }
}

pub(super) fn text(block: Block, corner: Point, purpose: Purpose) -> TextBox {
    let rect = Rect::new(corner, block.size);
    TextBox::new(block, rect, Align::Start, purpose)
}

/// The metres for each unit of the map at `index`, if it gets a scale bar.
pub(super) fn metres(map: &Map, index: usize, figure: &Figure) -> Result<Option<f64>> {
    let given = figure.metres_per_pixel(index)?;
    if !figure.scale_bar {
        return Ok(None);
    }
    let unknown = || {
        Error::setting(
            "the scale of this picture is not known",
            "give the length of one pixel or unit, as in --pixel-size 0.25um",
        )
    };
    given.or(map.metres).map(Some).ok_or_else(unknown)
}

/// The height of any scale bar.
pub(super) fn bar_height(context: &Context) -> f64 {
    scale_bar(1.0, 100.0, context).bounds.size()[1]
}

/// A bar of a round length, on a map with so many metres for each px.
pub(super) fn scale_bar(metres: f64, width: f64, context: &Context) -> Furniture {
    let longest = metres * (MOST_BAR_SHARE * width).min(LONGEST_BAR);

    // Choose a round length, in the largest unit that fits.
    let units = if context.figure.units == Some(Units::Miles) {
        &IMPERIAL[..]
    } else {
        &METRIC
    };
    let (name, unit) = units
        .iter()
        .copied()
        .find(|unit| unit.1 <= longest)
        .unwrap_or(units[units.len() - 1]);
    let power = libm::log10(longest / unit).floor() as i32;
    let rounds = [5, 2, 1].map(|digit| format!("{digit}e{power}").parse().unwrap_or(1.0));
    let count: f64 = rounds
        .into_iter()
        .find(|count| count * unit <= longest)
        .unwrap_or(rounds[2]);
    let words = NumberFormat {
        is_grouped: true,
        ..Default::default()
    }
    .write(count, &context.style.data);
    let name = if (name, count) == ("miles", 1.0) {
        "mile"
    } else {
        name
    };
    let block = context.fonts.block(
        &format!("{words} {name}").into(),
        context.style.legend,
        f64::INFINITY,
    );

    // Draw the bar under its text.
    let length = count * unit / metres;
    let size = [
        length.max(block.size[0]).ceil() + 2.0 * PADDING,
        block.size[1].ceil() + TICK + PADDING + 1.0,
    ];
    let left = ((size[0] - length) / 2.0).floor() + 0.5;
    let base = size[1] - PADDING + 0.5;
    let bar = vec![
        [left, base - TICK],
        [left, base],
        [left + length, base],
        [left + length, base - TICK],
    ];
    let corner = [left + (length - block.size[0]) / 2.0, 2.0];
    let marks = vec![Mark::Rule(bar)];
    let texts = vec![text(block, corner, Purpose::Entry)];
    Furniture {
        kind: Furnishing::ScaleBar(length),
        bounds: Rect::new([0.0; 2], size),
        marks,
        texts,
        is_free: true,
        inset: None,
    }
}

/// All that a legend or a scale bar may not cover. That leaves the sea, blank paper, and the parts
/// of a photograph that have no label, and the base's land if it `may_cover_land`.
fn space(pane: &Pane, area: Rect, may_cover_land: bool) -> Space {
    let map = &pane.map;
    let ink = map.ink.shape();
    let is_photograph = map.ink.bounds().encloses(map.core().grown(-1.0));
    let links = map.insets.iter().flat_map(|inset| inset.links());
    let links = Shape::of_lines(links.map(Vec::from).collect());
    let shown = map
        .items
        .iter()
        .filter(|item| item.role != Role::Base || !(may_cover_land || item.shape.areas.is_empty()));
    let shapes = shown.map(|item| &item.shape).chain([&links]);
    let mut space = Space::new(area, shapes.chain((!is_photograph).then_some(&ink)));
    for inset in &map.insets {
        space.take(inset.frame);
        if let Some(locator) = inset.locator {
            space.take(locator);
        }
    }
    for item in &map.items {
        let Some(radius) = item.look.radius else {
            continue;
        };
        for &at in item.shape.points.iter() {
            space.take(Rect::centred(at, [2.0 * radius; 2]));
        }
    }
    space
}

/// The free place that is nearest to a corner.
fn find(pane: &Pane, furniture: &Furniture, figure: &Figure) -> Option<Rect> {
    let map = &pane.map;
    let area = if map.picture.is_some() {
        map.core()
    } else if map.cut {
        map.extent
    } else {
        Rect::new([0.0; 2], pane.frame)
    };
    let asked = figure
        .legend_position
        .and_then(|position| position.corner())
        .filter(|_| furniture.kind == Furnishing::Legend);
    let corners = match furniture.kind {
        Furnishing::Legend => asked.map_or(LEGEND_CORNERS, |corner| [corner; 4]),
        Furnishing::Locator => LOCATOR_CORNERS,
        Furnishing::North => NORTH_CORNERS,
        _ => BAR_CORNERS,
    };
    let from_corner = |rect: Rect, rank: usize| {
        distance(rect.corners()[corners[rank]], area.corners()[corners[rank]]) + 12.0 * rank as f64
    };
    let cost = |rect: Rect| {
        (0..4)
            .map(|rank| from_corner(rect, rank))
            .fold(f64::INFINITY, f64::min)
    };
    // The name of a point needs room beside it.
    let has_points = map
        .items
        .iter()
        .any(|item| item.role == Role::Subject && item.shape.areas.is_empty());
    let margin = MARGIN * if has_points { 2.5 } else { 1.0 };
    let rim = if map.cut && !map.whole { RIM } else { 0.0 };
    let space = space(
        pane,
        area,
        asked.is_some() || (figure.has_surroundings() && !map.whole),
    );
    let is_as_asked = |rect: &Rect| {
        asked.is_none_or(|corner| {
            Rect::around([area.corners()[corner], area.centre()]).contains(rect.centre())
        })
    };
    [margin, MARGIN / 2.0].into_iter().find_map(|margin| {
        space
            .find(furniture.bounds.size(), margin, rim, cost)
            .filter(is_as_asked)
    })
}

/// Whether a legend or a scale bar has room on a map.
pub(super) fn fits(pane: &Pane, furniture: &Furniture, figure: &Figure) -> bool {
    find(pane, furniture, figure).is_some()
}

/// What found no free place on its map, or has a label, a leader or a site under it after all.
pub(super) fn in_the_way(panes: &[Pane]) -> Outside {
    let mut found = Outside::default();
    for pane in panes {
        for furniture in &pane.furniture {
            let bounds = furniture.bounds.grown(0.5);
            let is_struck = |path: &[Point]| pieces(path).any(|piece| bounds.clip(piece).is_some());
            let covers = !furniture.is_free
                || pane
                    .leaders
                    .iter()
                    .any(|leader| is_struck(&leader.path) || bounds.contains(leader.site))
                || pane.texts.iter().any(|text| {
                    text.turned().overlaps(&furniture.bounds.into())
                        || text.site.is_some_and(|site| bounds.contains(site))
                });
            found.legend |= covers && furniture.kind == Furnishing::Legend;
            found.guides |=
                covers && matches!(furniture.kind, Furnishing::Locator | Furnishing::North);
            found.scale_bar |= covers
                && matches!(furniture.kind, Furnishing::ScaleBar(_))
                && furniture.inset.is_none();
        }
    }
    found
}

/// Puts the captions of its insets and this `furniture` on a pane. Labels and leaders keep off them.
pub(super) fn furnish(
    pane: &mut Pane,
    furniture: impl Iterator<Item = Furniture>,
    context: &Context,
) {
    for inset in pane.map.insets.clone() {
        let Some(owner) = inset.owner else { continue };
        let block = context.fonts.block(
            &context.names[owner].text,
            context.style.note,
            inset.frame.size()[0] - 8.0,
        );
        let caption = Furniture {
            bounds: Rect::new([0.0; 2], block.size),
            texts: vec![text(block, [0.0; 2], Purpose::Note)],
            ..Furniture::new(Furnishing::Caption)
        };
        add(
            pane,
            caption.moved([inset.frame.min[0] + 4.0, inset.frame.min[1] + 2.0]),
        );
    }
    for furniture in furniture {
        match find(pane, &furniture, context.figure) {
            Some(place) => add(pane, furniture.moved(place.min.map(f64::round))),
            None => pane.furniture.push(Furniture {
                is_free: false,
                ..furniture
            }),
        }
    }
}

/// Gives an enlarged area its scale bar, in a free corner or else under its frame. The main picture
/// has so many `metres` for each px.
pub(super) fn add_bar_to_inset(pane: &mut Pane, index: usize, metres: f64, context: &Context) {
    let frame = pane.map.insets[index].frame;
    let Some(locator) = pane.map.insets[index].locator else {
        return;
    };
    let mut bar = scale_bar(
        metres * locator.size()[0] / frame.size()[0],
        INSET_BAR * frame.size()[0],
        context,
    );
    bar.inset = Some(index);
    let size = bar.bounds.size();
    let inside = pane
        .map
        .items
        .iter()
        .filter(|item| item.inset == Some(index) && item.label.is_some());
    let from_corner = |rect: Rect| {
        let ranked = BAR_CORNERS.into_iter().zip(0..);
        let each = ranked.map(|(corner, rank)| {
            distance(rect.corners()[corner], frame.corners()[corner]) + f64::from(rank)
        });
        each.fold(f64::INFINITY, f64::min)
    };
    let place = Space::new(frame, inside.map(|item| &item.shape)).find(
        size,
        MARGIN / 2.0,
        1.0,
        from_corner,
    );
    // On an image a bar lies over the subject by custom, but it hides no line of a drawing.
    let is_plain = |place: &Rect| {
        let colour = pane.map.picture_at(place.centre());
        lattice(*place, 2.0)
            .into_iter()
            .all(|at| pane.map.picture_at(at) == colour)
    };
    let place = place.filter(|place| pane.map.has_image() || is_plain(place));
    let level = if frame.max[1] + size[1] <= pane.frame[1] {
        frame.max[1]
    } else {
        frame.min[1] - size[1]
    };
    let corner = place.map_or([frame.max[0] - size[0], level], |place| place.min);
    add(pane, bar.moved(corner.map(f64::round)));
}

pub(super) fn add(pane: &mut Pane, furniture: Furniture) {
    let shape = Shape {
        areas: vec![vec![furniture.bounds.corners().into()]],
        ..Shape::default()
    };
    pane.map.items.push(Item {
        shape,
        role: Role::Obstacle,
        hidden: true,
        ..Item::default()
    });
    pane.furniture.push(furniture);
}
