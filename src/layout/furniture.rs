//! Legends, scale bars and the captions of insets, and their places in the free space of a map.

use super::context::Context;
use super::sheet::{Align, Furnishing, Furniture, Mark, Pane, Purpose, TextBox};
use crate::error::{Error, Result};
use crate::figure::{Figure, Units};
use crate::geometry::{Point, Rect, distance};
use crate::input::Shape;
use crate::project::{Map, Space};
use crate::scene::{Item, Legend, NumberFormat, Role, Symbol};
use crate::style::Type;
use crate::text::Block;

/// In px: around the contents, from the features, and from the edge of the map.
const PADDING: f64 = 5.0;
const MARGIN: f64 = 7.0;
const RIM: f64 = 6.0;
const SWATCH: [f64; 2] = [16.0, 11.0];
/// A scale bar is at most this share of its map's width, and at most that many px.
const LONGEST_BAR: [f64; 2] = [0.25, 170.0];
const TICK: f64 = 4.0;

const METRIC: [(&str, f64); 6] = [
    ("km", 1e3),
    ("m", 1.0),
    ("cm", 1e-2),
    ("mm", 1e-3),
    ("µm", 1e-6),
    ("nm", 1e-9),
];
const IMPERIAL: [(&str, f64); 3] = [("miles", 1609.344), ("ft", 0.3048), ("in", 0.0254)];

fn text(block: Block, corner: Point, purpose: Purpose) -> TextBox {
    let rect = Rect::new(corner, block.size);
    TextBox::new(block, rect, Align::Start, purpose)
}

/// The entries one under the other, or in rows of up to `width`.
pub(super) fn legend(legend: &Legend, context: &Context, width: Option<f64>) -> Option<Furniture> {
    let (look, mut furniture) = (context.style.legend, Furniture::new(Furnishing::Legend));
    let (block, mut y) = (
        |text: &str, look: Type| {
            context
                .fonts
                .block(text, look, width.unwrap_or(170.0).clamp(40.0, 320.0))
        },
        PADDING,
    );
    for (title, entries) in &legend.sections {
        if !title.trim().is_empty() {
            let title = block(
                &crate::input::tidy_lines(title),
                Type { bold: true, ..look },
            );
            let below = y + title.size[1].ceil() + 3.0;
            furniture.texts.push(text(
                title,
                [PADDING, std::mem::replace(&mut y, below)],
                Purpose::Heading,
            ));
        }
        let size = |symbol: Symbol| {
            if let Symbol::Marker(_, radius) = symbol {
                [2.0 * radius; 2]
            } else {
                SWATCH
            }
        };
        let largest = |k: usize| {
            entries
                .iter()
                .map(|entry| size(entry.1)[k])
                .fold(0.0, f64::max)
                .ceil()
        };
        let (mut x, mut row) = (PADDING, 0.0_f64);
        for &(ref words, symbol) in entries {
            let block = block(words, look);
            let room = if width.is_some() {
                [size(symbol)[0], largest(1)]
            } else {
                [largest(0), size(symbol)[1]]
            };
            if x > PADDING
                && width.is_none_or(|width| x + room[0] + 5.0 + block.size[0] > width - PADDING)
            {
                (x, y, row) = (PADDING, y + row, 0.0);
            }
            let height = (room[1] + 3.0).max(block.size[1] + 1.0).ceil();
            furniture.marks.push(Mark::Symbol(
                symbol,
                Rect::centred(
                    [x + room[0] / 2.0, y + (height / 2.0).floor() + 0.5],
                    size(symbol),
                ),
            ));
            let corner = [x + room[0] + 5.0, y + (height - block.size[1]) / 2.0];
            (x, row) = ((corner[0] + block.size[0] + 12.0).ceil(), row.max(height));
            furniture.texts.push(text(block, corner, Purpose::Entry));
        }
        y += row + 6.0;
    }
    let right = furniture
        .texts
        .iter()
        .map(|own| own.rect.max[0])
        .reduce(f64::max)?;
    Some(Furniture {
        bounds: Rect::new([0.0; 2], [(right + PADDING).ceil(), y - 7.0 + PADDING]),
        ..furniture
    })
}

/// The metres for each unit of a map that a scale bar needs.
pub(super) fn metres(map: &Map, figure: &Figure) -> Result<Option<f64>> {
    let Some(length) = &figure.pixel_size else {
        let unknown = || {
            Error::setting(
                "the scale of this picture is not known",
                "give the length of one pixel or unit, as in --pixel-size 0.25um",
            )
        };
        return if figure.scale_bar {
            map.metres.map(Some).ok_or_else(unknown)
        } else {
            Ok(None)
        };
    };
    let spelled = length.trim().replace(['u', 'μ'], "µ");
    let (number, unit) = spelled.split_at(spelled.trim_end_matches(char::is_alphabetic).len());
    let unit = METRIC
        .iter()
        .chain(&IMPERIAL)
        .find(|own| own.0 == unit)
        .map(|own| own.1);
    let metres = crate::input::number(number)
        .zip(unit)
        .map(|(number, unit)| number * unit)
        .filter(|metres| (1e-15..1e9).contains(metres));
    let no_length = || {
        Error::setting(
            format!("`{length}` is no pixel size"),
            "give a number with nm, um, mm, cm, m, km, in or ft, as in 0.25um",
        )
    };
    metres
        .ok_or_else(no_length)
        .map(|metres| Some(metres).filter(|_| figure.scale_bar))
}

/// A bar of a round length, on a map with so many metres for each px.
fn scale_bar(metres: f64, width: f64, context: &Context) -> Furniture {
    let longest = metres * (LONGEST_BAR[0] * width).min(LONGEST_BAR[1]);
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
    let power = (longest / unit).log10().floor() as i32;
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
    let (block, length) = (
        context.fonts.block(
            &format!("{words} {name}"),
            context.style.legend,
            f64::INFINITY,
        ),
        count * unit / metres,
    );
    let size = [
        length.max(block.size[0]).ceil() + 2.0 * PADDING,
        block.size[1].ceil() + TICK + PADDING + 1.0,
    ];
    let (left, base) = (
        ((size[0] - length) / 2.0).floor() + 0.5,
        size[1] - PADDING + 0.5,
    );
    let bar = vec![
        [left, base - TICK],
        [left, base],
        [left + length, base],
        [left + length, base - TICK],
    ];
    let corner = [left + (length - block.size[0]) / 2.0, 2.0];
    let (marks, texts) = (
        vec![Mark::Rule(bar)],
        vec![text(block, corner, Purpose::Entry)],
    );
    Furniture {
        kind: Furnishing::ScaleBar(length),
        bounds: Rect::new([0.0; 2], size),
        marks,
        texts,
    }
}

fn space(pane: &Pane, area: Rect) -> Space {
    let ink = Shape {
        areas: pane
            .map
            .ink
            .outlines
            .iter()
            .map(|ring| vec![ring.clone()])
            .collect(),
        ..Shape::default()
    };
    let is_photograph = pane.map.ink.bounds().encloses(pane.map.extent.grown(-1.0));
    let subjects = pane.map.items.iter().filter(|item| item.role != Role::Base);
    let mut space = Space::new(
        area,
        subjects
            .map(|item| &item.shape)
            .chain((!is_photograph).then_some(&ink)),
    );
    pane.map
        .insets
        .iter()
        .for_each(|inset| space.take(inset.frame));
    space
}

/// The place that covers the least and is nearest to a corner, the first of the `corners` if it can be.
fn find(pane: &Pane, size: [f64; 2], corners: [usize; 4]) -> Option<(Rect, bool)> {
    let area = if pane.map.cut || pane.map.picture.is_some() {
        pane.map.extent
    } else {
        Rect::new([0.0; 2], pane.frame)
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
    let has_points = pane
        .map
        .items
        .iter()
        .any(|item| item.role == Role::Subject && item.shape.areas.is_empty());
    let (margin, rim) = (
        MARGIN * if has_points { 2.5 } else { 1.0 },
        if pane.map.cut && !pane.map.whole {
            RIM
        } else {
            0.0
        },
    );
    space(pane, area).find(size, margin, rim, cost)
}

/// Whether a legend has room on a map.
pub(super) fn fits(pane: &Pane, legend: &Furniture) -> bool {
    find(pane, legend.bounds.size(), [3, 2, 1, 0]).is_some_and(|(_, is_free)| is_free)
}

/// Puts these on a pane, where labels and leaders then keep off them. `metres` are for each px.
pub(super) fn furnish(
    pane: &mut Pane,
    legend: Option<&Furniture>,
    metres: Option<f64>,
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
    let bar = metres.map(|metres| scale_bar(metres, pane.map.extent.size()[0], context));
    for (own, corners) in [(legend.cloned(), [3, 2, 1, 0]), (bar, [2, 3, 1, 0])] {
        let Some(own) = own else { continue };
        let corner = find(pane, own.bounds.size(), corners)
            .map_or([0.0; 2], |(rect, _)| rect.min.map(f64::round));
        add(pane, own.moved(corner));
    }
}

fn add(pane: &mut Pane, furniture: Furniture) {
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
