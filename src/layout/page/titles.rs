//! The title, the subtitle and the note.

use crate::figure::Figure;
use crate::geometry::{Point, Rect};
use crate::layout::sheet::{Align, Purpose, TextBox};
use crate::style::{PageAlign, Style, Type};
use crate::text::{Block, Fonts};

/// The height of a block, with the space between it and the pictures.
pub(in crate::layout) fn spaced_height(block: &Option<Block>) -> f64 {
    block.as_ref().map_or(0.0, |block| {
        (block.size[1] + 0.7 * block.look.size.0).ceil()
    })
}

pub(in crate::layout) fn title_and_note(
    width: f64,
    figure: &Figure,
    style: &Style,
    fonts: &Fonts,
) -> [Option<Block>; 2] {
    let share = if style.page.align == PageAlign::Left {
        1.0
    } else {
        0.9
    };
    let block = |text: &Option<String>, look: Type| {
        let text =
            Some(crate::input::tidy_lines(text.as_ref()?)).filter(|text| !text.is_empty())?;
        Some(fonts.block(&figure.rich(&text), look, share * width))
    };
    let explanation = match figure.input.len() {
        2 => "Names in this type are in only one picture.",
        _ => "Names in this type are not in every picture.",
    };
    let unshared = Type {
        size: style.note.size,
        ..style.unshared.restyled(style.label)
    };
    let explanation = block(
        &figure.explains_unshared.then(|| explanation.into()),
        unshared,
    );
    let title = stacked(
        block(&figure.title, style.title),
        block(&figure.subtitle, style.subtitle),
    );
    [
        title,
        stacked(block(&figure.paragraphs(), style.note), explanation),
    ]
}

fn stacked(upper: Option<Block>, lower: Option<Block>) -> Option<Block> {
    match (upper, lower) {
        (Some(upper), Some(lower)) => Some(upper.above(lower)),
        (upper, lower) => upper.or(lower),
    }
}

/// A title or a note on a canvas of this `width`: centred, or starting at `left` as the style has it.
pub(in crate::layout) fn aligned(
    block: Block,
    [left, top]: Point,
    width: f64,
    purpose: Purpose,
    style: &Style,
) -> TextBox {
    if style.page.align == PageAlign::Centre {
        return TextBox::centred(block, width / 2.0, top, purpose);
    }
    let rect = Rect::new([left, top], block.size);
    TextBox::new(block, rect, Align::Start, purpose)
}
