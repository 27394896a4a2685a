//! The pictures, their captions, the title, the note and the key on one canvas.

use super::{FOOTER_GAP, Margin, Page, spaced_height, title_and_note};
use crate::error::{Error, Result};
use crate::geometry::Rect;
use crate::layout::context::Context;
use crate::layout::sheet::{Align, Furniture, Pane, Purpose, Sheet, TextBox};
use crate::limits;
use crate::solve::Side;
use crate::text::Block;

impl Page<'_> {
    /// The room that the panes take with their labels and captions, the first one's corner in it, and the step to the next.
    pub fn arrangement(
        &self,
        panes: &[Pane],
        [left, right, top, bottom, middle]: Margin,
    ) -> [[f64; 2]; 3] {
        let [width, height] = panes[0].frame;
        // A caption may be wider than a narrow picture.
        let overhang = |(caption, pane): (&Option<Block>, &Pane)| {
            caption
                .as_ref()
                .map_or(0.0, |own| ((own.size[0] - pane.frame[0]) / 2.0).ceil())
        };
        let overhang = self
            .captions
            .iter()
            .zip(panes)
            .map(overhang)
            .fold(0.0, f64::max);
        let (left, right, caption) = (left.max(overhang), right.max(overhang), self.caption_room());
        let cell = [left + width + right, top + height + bottom + caption];
        if self.is_abreast() {
            let step = width + middle.max(2.0 * overhang).max(8.0);
            [
                [left + step + panes[1].frame[0] + right, cell[1]],
                [left, top],
                [step, 0.0],
            ]
        } else if self.context.between {
            let step = height + middle.max(8.0);
            [
                [cell[0], caption + cell[1] + step],
                [left, caption + top],
                [0.0, step],
            ]
        } else {
            let step = cell.map(|side| side + self.gutter());
            [
                [0, 1].map(|k| step[k] * self.grid[k] as f64 - self.gutter()),
                [left, top],
                step,
            ]
        }
    }

    /// Puts the panes, whose labels reach `margin` out, on the canvas, and the texts of `aside` beside or below them.
    pub fn compose(&self, mut panes: Vec<Pane>, margin: Margin, aside: Aside) -> Result<Sheet> {
        let (
            canvas,
            Context {
                figure,
                style,
                fonts,
                ..
            },
        ) = (self.canvas, self.context);
        let [pictures, first, step] = self.arrangement(&panes, margin);
        let along = usize::from(!aside.is_beside);
        let body = [0, 1].map(|k| {
            if k == along {
                pictures[k] + aside.size[k]
            } else {
                pictures[k].max(aside.size[k])
            }
        });
        let width = canvas.map_or(body[0].max(300.0), |canvas| canvas[0] - 2.0 * self.edge());
        let [title, note] = title_and_note(width, figure, style, fonts);
        let widest = title
            .iter()
            .chain(&note)
            .map(|block| block.size[0].ceil())
            .chain(self.footer.iter().map(|footer| footer.bounds.size()[0]))
            .fold(body[0], f64::max);
        let content = [
            widest,
            spaced_height(&title) + body[1] + self.footer_room() + spaced_height(&note),
        ];
        let snug = content.map(|side| side + 2.0 * self.edge());
        let size = figure.size.map_or(snug, |size| {
            [
                size.sides[0],
                if size.is_open {
                    snug[1].ceil()
                } else {
                    size.sides[1]
                },
            ]
        });
        limits::CANVAS_SIDE.check(size[0].max(size[1]) as usize)?;
        if content[0] > size[0] || content[1] > size[1] {
            let cause = format!(
                "the text needs {} x {} px, more than the canvas has",
                content[0], content[1]
            );
            return Err(Error::layout(
                cause,
                "give a larger --size, or leave it out",
            ));
        }
        let corner = [
            ((size[0] - body[0]) / 2.0).floor(),
            ((size[1] - content[1]) / 2.0).floor() + spaced_height(&title),
        ];
        let placed = |own: [f64; 2], before: f64| {
            [0, 1].map(|k| {
                corner[k]
                    + if k == along {
                        before
                    } else {
                        ((body[k] - own[k]) / 2.0).floor()
                    }
            })
        };
        let (origin, aside_corner) = (placed(pictures, 0.0), placed(aside.size, pictures[along]));

        let mut texts: Vec<TextBox> = aside
            .texts
            .into_iter()
            .map(|text| TextBox {
                rect: text.rect.moved(aside_corner),
                ..text
            })
            .collect();
        let mut centred = |block: Block, x: f64, top: f64, purpose: Purpose| {
            let rect = Rect::new([x - block.size[0] / 2.0, top], block.size);
            texts.push(TextBox::new(block, rect, Align::Middle, purpose));
        };
        for (index, pane) in panes.iter_mut().enumerate() {
            crate::layout::contrast::adjust(pane, style);
            pane.refine(&self.context.maps[index], figure.resolution());
            let cell = [index % self.grid[0], index / self.grid[0]];
            pane.origin = [0, 1].map(|k| origin[k] + first[k] + step[k] * cell[k] as f64);
            if let Some(caption) = self.captions[index].clone() {
                let is_above = self.context.between && self.context.stacked && index == 0;
                let below = pane.origin[1]
                    + pane.frame[1]
                    + margin[Side::Bottom as usize]
                    + 0.7 * caption.look.size.0;
                centred(
                    caption,
                    pane.origin[0] + pane.frame[0] / 2.0,
                    if is_above { origin[1] } else { below },
                    Purpose::Caption,
                );
            }
        }
        let above = corner[1] - spaced_height(&title);
        title
            .into_iter()
            .for_each(|title| centred(title, size[0] / 2.0, above, Purpose::Title));
        if let Some(note) = note {
            let below = corner[1] + body[1] + self.footer_room() + 0.7 * note.look.size.0;
            centred(note, size[0] / 2.0, below, Purpose::Note);
        }
        let under = |footer: &Furniture| {
            footer.clone().moved([
                ((size[0] - footer.bounds.size()[0]) / 2.0).floor(),
                corner[1] + body[1] + FOOTER_GAP,
            ])
        };
        let names = self
            .context
            .names
            .iter()
            .map(|label| label.text.clone())
            .collect();
        Ok(Sheet {
            size,
            panes,
            margin,
            texts,
            furniture: self.footer.iter().map(under).collect(),
            names,
        })
    }
}

/// Texts that stand beside the pictures or below them, from a corner of their own. Their size includes the gap.
#[derive(Default)]
pub(in crate::layout) struct Aside {
    pub is_beside: bool,
    pub size: [f64; 2],
    pub texts: Vec<TextBox>,
}
