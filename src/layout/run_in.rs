//! A key as one paragraph: "CA1, field 1; DG, dentate gyrus."

use super::context::Context;
use super::page::Aside;
use super::sheet::{Align, Purpose, TextBox};
use crate::geometry::Rect;
use crate::style::Type;

/// In ems: after a numeral's comma, and after an entry.
const AFTER_NUMERAL: f64 = 0.28;
const AFTER_ENTRY: f64 = 0.5;

/// The key to some labels, each with its numeral, in rows of up to `width` that start `gap` down.
pub(super) fn set(
    context: &Context,
    entries: &[(usize, String)],
    scale: f64,
    width: f64,
    gap: f64,
) -> Aside {
    let look = context.style.label.scaled(scale);
    let em = look.size.0;
    let mut texts = Vec::new();
    let mut x = 0.0;
    let mut y = gap;
    let mut row_height = 0.0_f64;
    for (rank, (label, numeral)) in entries.iter().enumerate() {
        let numeral = context.fonts.block(
            &format!("{numeral},").into(),
            Type { bold: true, ..look },
            f64::INFINITY,
        );
        let indent = numeral.size[0] + AFTER_NUMERAL * em;
        let ending = if rank + 1 == entries.len() { "." } else { ";" };
        let name = &context.names[*label];
        let words = name.text.clone().followed_by(ending);
        let words = context
            .fonts
            .block(&words, name.look.scaled(scale), width - indent);

        // An entry is not broken, unless it is longer than a row.
        if x > 0.0 && x + indent + words.size[0] > width {
            x = 0.0;
            y += std::mem::take(&mut row_height);
        }
        row_height = row_height.max(words.size[1].ceil());
        let end = x + indent + words.size[0];
        for (block, left, purpose) in [
            (numeral, x, Purpose::KeyNumber),
            (words, x + indent, Purpose::Key(*label)),
        ] {
            let rect = Rect::new([left, y], block.size);
            texts.push(TextBox::new(block, rect, Align::Start, purpose));
        }
        x = end + AFTER_ENTRY * em;
    }
    let right = texts
        .iter()
        .map(|text| text.rect.max[0])
        .fold(0.0, f64::max);
    Aside {
        is_beside: false,
        size: [right.ceil(), y + row_height],
        texts,
    }
}
