//! The entries of a legend, set in columns that line up.

use super::context::Context;
use super::furniture::{PADDING, text};
use super::sheet::{Furnishing, Furniture, Mark, Purpose};
use crate::geometry::{Rect, Vec2};
use crate::scene::{Form, Legend, Symbol};
use crate::style::Type;
use crate::text::Block;

/// In px, at the style's size of type.
const SWATCH: [f64; 2] = [16.0, 11.0];
const LINE_SWATCH: [f64; 2] = [22.0, 11.0];
const AFTER_SWATCH: f64 = 5.0;
const BETWEEN_COLUMNS: f64 = 12.0;
const BETWEEN_SECTIONS: f64 = 6.0;

struct Entry {
    block: Block,
    symbol: Symbol,
    swatch: [f64; 2],
}

/// The entries one under the other, or in rows of up to `width`.
pub(super) fn set(legend: &Legend, context: &Context, width: Option<f64>) -> Option<Furniture> {
    let look = context.style.legend;
    let zoom = context.zoom.min(1.0);
    let padding = (PADDING * zoom).round();
    let wrap = width.unwrap_or(170.0 * zoom).clamp(40.0, 320.0);
    let block =
        |text: &str, look: Type| context.fonts.block(&context.figure.rich(text), look, wrap);
    let entry = |(words, symbol): &(String, Symbol)| {
        let symbol = symbol.zoomed(context.zoom);
        let swatch = match symbol.form {
            Form::Marker => [2.0 * symbol.radius(); 2],
            Form::Line if symbol.look.dash.is_some() => {
                LINE_SWATCH.map(|side| (side * zoom).round())
            }
            Form::Line | Form::Area => SWATCH.map(|side| (side * zoom).round()),
        };
        Entry {
            block: block(words, look),
            symbol,
            swatch,
        }
    };
    let sections: Vec<Vec<Entry>> = legend
        .sections
        .iter()
        .map(|(_, entries)| entries.iter().map(entry).collect())
        .collect();
    // In one column, the texts of all sections start at one edge.
    let least_swatch = if width.is_none() {
        widest_swatch(sections.iter().flatten())
    } else {
        0.0
    };

    let mut furniture = Furniture::new(Furnishing::Legend);
    let mut y = padding;
    for ((title, _), entries) in legend.sections.iter().zip(sections) {
        if !title.trim().is_empty() {
            let title = block(
                &crate::input::tidy_lines(title),
                Type { bold: true, ..look },
            );
            let height = title.size[1].ceil() + (3.0 * zoom).round();
            furniture
                .texts
                .push(text(title, [padding, y], Purpose::Heading));
            y += height;
        }

        // The fewest rows that fit the width, with their entries spread evenly.
        let in_columns =
            |rows: usize| columns(&entries, entries.len().div_ceil(rows), least_swatch, zoom);
        let fits = |columns: &Vec<[f64; 2]>| {
            let total: f64 = columns.iter().map(|[_, width]| width).sum();
            width.is_some_and(|width| total - BETWEEN_COLUMNS * zoom <= width - 2.0 * padding)
        };
        let columns = (1..entries.len())
            .map(in_columns)
            .find(fits)
            .unwrap_or_else(|| columns(&entries, 1, least_swatch, zoom));
        for row in entries.chunks(columns.len()) {
            let heights = row
                .iter()
                .map(|entry| (entry.swatch[1] + 3.0 * zoom).max(entry.block.size[1] + zoom));
            let height = heights.fold(0.0, f64::max).ceil();
            let mut x = padding;
            for (entry, [swatch_room, width]) in row.iter().zip(&columns) {
                let middle = [x + swatch_room / 2.0, y + (height / 2.0).floor() + 0.5];
                furniture.marks.push(Mark::Symbol(
                    entry.symbol,
                    Rect::centred(middle, entry.swatch),
                ));
                let corner = Vec2([x, y])
                    + [
                        swatch_room + AFTER_SWATCH * zoom,
                        (height - entry.block.size[1]) / 2.0,
                    ];
                furniture
                    .texts
                    .push(text(entry.block.clone(), corner.xy(), Purpose::Entry));
                x += width;
            }
            y += height;
        }
        y += BETWEEN_SECTIONS;
    }
    let right = furniture
        .texts
        .iter()
        .map(|text| text.rect.max[0])
        .reduce(f64::max)?;
    furniture.bounds = Rect::new(
        [0.0; 2],
        [
            (right + padding).ceil(),
            y - BETWEEN_SECTIONS - 1.0 + padding,
        ],
    );
    Some(furniture)
}

fn widest_swatch<'a>(entries: impl Iterator<Item = &'a Entry>) -> f64 {
    entries
        .map(|entry| entry.swatch[0])
        .fold(0.0, f64::max)
        .ceil()
}

/// For each of `count` columns, the room for its swatches and its whole width. Entries run along the rows.
fn columns(entries: &[Entry], count: usize, least_swatch: f64, zoom: f64) -> Vec<[f64; 2]> {
    let column = |index: usize| {
        let members = || entries.iter().skip(index).step_by(count);
        let swatch = widest_swatch(members()).max(least_swatch);
        let words = members()
            .map(|entry| entry.block.size[0])
            .fold(0.0, f64::max);
        [
            swatch,
            (swatch + words + (AFTER_SWATCH + BETWEEN_COLUMNS) * zoom).ceil(),
        ]
    };
    (0..count).map(column).collect()
}
