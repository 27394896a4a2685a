//! The pictures, their captions, the title, the note, the legend and the key on one canvas.

use super::{FOOTER_GAP, LegendPlace, Page, aligned, spaced_height, title_and_note};
use crate::error::{Error, Result};
use crate::geometry::{Point, Vec2, plus};
use crate::layout::context::Context;
use crate::layout::frame::Margin;
use crate::layout::furniture::PADDING;
use crate::layout::sheet::{Pane, Purpose, Sheet, TextBox};
use crate::limits;
use crate::solve::Side;
use crate::style::PageAlign;
use crate::text::Block;

/// In ems of a caption or a note: the space above it.
const ABOVE_TEXT: f64 = 0.7;
/// In px: the least gap between two pictures with a column between them.
pub(in crate::layout) const LEAST_MIDDLE: f64 = 8.0;

/// Texts that stand beside the pictures or below them, from a corner of their own. Their size
/// includes the gap.
#[derive(Default)]
pub(in crate::layout) struct Aside {
    pub is_beside: bool,
    pub size: [f64; 2],
    pub texts: Vec<TextBox>,
}

/// How the panes stand to each other.
pub(in crate::layout) struct Arrangement {
    /// The room that they take with their labels and captions.
    pub size: [f64; 2],
    /// The first one's corner in it, and the step to the next.
    first: Point,
    step: Point,
}

impl Page<'_> {
    pub fn arrangement(&self, panes: &[Pane], margin: Margin) -> Arrangement {
        let [left, right, top, bottom, middle] = self.with_brackets(margin);
        let [width, height] = panes[0].frame;
        // A caption may be wider than a narrow picture.
        let overhang = |(caption, pane): (&Option<Block>, &Pane)| {
            caption
                .as_ref()
                .map_or(0.0, |block| ((block.size[0] - pane.frame[0]) / 2.0).ceil())
        };
        let overhang = self
            .captions
            .iter()
            .zip(panes)
            .map(overhang)
            .fold(0.0, f64::max);
        let left = left.max(overhang);
        let right = right.max(overhang);
        let caption = self.caption_room();
        let cell = [left + width + right, top + height + bottom + caption];
        if self.is_abreast() {
            let step = width + middle.max(2.0 * overhang).max(LEAST_MIDDLE);
            let size = [left + step + panes[1].frame[0] + right, cell[1]];
            Arrangement {
                size,
                first: [left, top],
                step: [step, 0.0],
            }
        } else if self.context.between {
            let step = height + middle.max(LEAST_MIDDLE);
            let size = [cell[0], caption + cell[1] + step];
            Arrangement {
                size,
                first: [left, caption + top],
                step: [0.0, step],
            }
        } else {
            let step = cell.map(|side| side + self.gutter());
            let size = (Vec2(step) * self.grid.map(|count| count as f64) - self.gutter()).xy();
            Arrangement {
                size,
                first: [left, top],
                step,
            }
        }
    }

    /// Puts the panes, whose labels reach `margin` out, on the canvas, with the texts of `aside`
    /// beside or below them.
    pub fn compose(&self, mut panes: Vec<Pane>, margin: Margin, aside: Aside) -> Result<Sheet> {
        let Context {
            figure,
            style,
            fonts,
            ..
        } = self.context;

        // The body holds the pictures and the key. A legend may stand at any side of it.
        let pictures = self.arrangement(&panes, margin);
        let along = usize::from(!aside.is_beside);
        let mut body = Vec2(pictures.size).max(aside.size).xy();
        body[along] = pictures.size[along] + aside.size[along];
        let legend_size = self
            .legend
            .as_ref()
            .map_or([0.0; 2], |(legend, _)| legend.bounds.size());
        let [sidebar, footer] = self.legend_room();
        let height = if sidebar > 0.0 {
            body[1].max(legend_size[1])
        } else {
            body[1]
        };

        // The canvas holds that, the title and the note.
        let width = self
            .canvas
            .map_or(body[0].max(300.0), |canvas| canvas[0] - 2.0 * self.edge());
        let [title, note] = title_and_note(width, figure, style, fonts);
        let texts = title.iter().chain(&note).map(|block| block.size[0].ceil());
        let widest = texts
            .chain((footer > 0.0).then_some(legend_size[0]))
            .fold(sidebar + body[0], f64::max);
        let content = [
            widest,
            spaced_height(&title) + height + footer + spaced_height(&note),
        ];
        let size = self.size_for(content)?;
        let title_top = ((size[1] - content[1]) / 2.0).floor();
        let place = self.legend.as_ref().map(|(_, place)| *place);
        let header = if place == Some(LegendPlace::Above) {
            footer
        } else {
            0.0
        };
        let indent = if matches!(place, Some(LegendPlace::Left { .. })) {
            sidebar
        } else {
            0.0
        };
        let corner = [
            ((size[0] - sidebar - body[0]) / 2.0).floor(),
            title_top + spaced_height(&title) + header,
        ];
        let left = ((size[0] - widest) / 2.0).floor();
        let in_body = |part: [f64; 2], before: f64| {
            let mut offset = ((Vec2(body) - part) / 2.0).floor().xy();
            offset[along] = before;
            plus(
                plus(corner, [indent, ((height - body[1]) / 2.0).floor()]),
                offset,
            )
        };

        // Everything goes to its place.
        let mut texts = aside.texts;
        let aside_corner = in_body(aside.size, pictures.size[along]);
        for text in texts.iter_mut() {
            text.rect = text.rect.moved(aside_corner);
        }
        let origin = in_body(pictures.size, 0.0);
        for (index, pane) in panes.iter_mut().enumerate() {
            let cell = [index % self.grid[0], index / self.grid[0]];
            pane.origin = (Vec2(origin)
                + pictures.first
                + Vec2(pictures.step) * cell.map(|index| index as f64))
            .xy();
            if let Some(brackets) = &self.context.brackets {
                brackets.add_to(pane, index, margin[brackets.side as usize]);
            }
            texts.extend(self.set_under(pane, index, margin, origin[1]));
        }
        texts.extend(
            title.map(|title| aligned(title, [left, title_top], size[0], Purpose::Title, style)),
        );
        if let Some(note) = note {
            let top = corner[1] + height + footer - header + ABOVE_TEXT * note.look.size.0;
            texts.push(aligned(note, [left, top], size[0], Purpose::Note, style));
        }
        let level = |is_high: bool| {
            corner[1]
                + if is_high {
                    0.0
                } else {
                    height - legend_size[1]
                }
        };
        let start = match style.page.align {
            // Its words line up with the title's, and not its padding.
            PageAlign::Left => (left - (PADDING * self.context.zoom.min(1.0)).round()).max(0.0),
            PageAlign::Centre => ((size[0] - legend_size[0]) / 2.0).floor(),
        };
        let legend = self.legend.clone().and_then(|(legend, place)| {
            Some(legend.moved(match place {
                LegendPlace::OnTheMap => return None,
                LegendPlace::Left { is_high } => [corner[0], level(is_high)],
                LegendPlace::Right { is_high } => {
                    [corner[0] + body[0] + FOOTER_GAP, level(is_high)]
                }
                LegendPlace::Above => [start, corner[1] - header + FOOTER_GAP / 2.0],
                LegendPlace::Below => [start, corner[1] + height + FOOTER_GAP],
            }))
        });
        Ok(Sheet {
            size,
            has_size: self.canvas.is_some(),
            rows: self.grid[1],
            panes,
            margin,
            texts,
            furniture: legend.into_iter().collect(),
            names: self
                .context
                .names
                .iter()
                .map(|label| label.text.to_string())
                .collect(),
        })
    }

    /// The canvas around this `content`.
    fn size_for(&self, content: [f64; 2]) -> Result<[f64; 2]> {
        let snug = content.map(|side| side + 2.0 * self.edge());
        let size = match self.context.figure.size {
            Some(size) if size.is_open => [size.sides[0], snug[1].ceil()],
            Some(size) => size.sides,
            None => snug,
        };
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
        Ok(size)
    }

    /// Sets a scale bar and guides that have left their map, and gives the caption. They stand under a pane's
    /// labels, or at the `top` where a row of labels follows it.
    fn set_under(
        &self,
        pane: &mut Pane,
        index: usize,
        margin: Margin,
        top: f64,
    ) -> Option<TextBox> {
        let is_above = self.context.between && self.context.stacked && index == 0;
        let under =
            pane.origin[1] + pane.frame[1] + margin[Side::Bottom as usize].max(self.tick_room());
        let y = if is_above {
            top + self.caption_room() - self.bar_room()
        } else {
            under
        };
        let mut right = pane.map.extent.max[0];
        for guide in self
            .guides(index, pane.frame)
            .into_iter()
            .filter(|_| self.outside.guides)
        {
            right -= guide.bounds.size()[0];
            pane.furniture
                .push(guide.moved([right, y - pane.origin[1] + 3.0].map(f64::round)));
        }
        if let Some(bar) = self
            .scale_bar(index, &pane.map)
            .filter(|_| self.outside.scale_bar)
        {
            let overhang = ((bar.bounds.size()[0] - pane.map.extent.size()[0]) / 2.0).max(0.0);
            let corner = [pane.map.extent.min[0] - overhang, y - pane.origin[1] + 1.0];
            pane.furniture.push(bar.moved(corner.map(f64::round)));
        }
        let caption = self.captions[index].clone()?;
        let below = under + self.bar_room() + ABOVE_TEXT * caption.look.size.0;
        let middle = pane.origin[0] + pane.frame[0] / 2.0;
        Some(TextBox::centred(
            caption,
            middle,
            if is_above { top } else { below },
            Purpose::Caption,
        ))
    }
}
