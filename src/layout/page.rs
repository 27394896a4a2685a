//! The size of the pictures, and their places on the canvas.

use super::boundary::Margin;
use super::brief::Brief;
use super::sheet::{Align, Pane, Purpose, Sheet, Words};
use crate::error::{Error, Result};
use crate::geometry::Rect;
use crate::limits;
use crate::project::Map;
use crate::solve::Side;
use crate::style::Type;
use crate::text::Block;

/// A lone picture has about the area of a square of this side, unless its labels need more.
const USUAL_SIDE: [f64; 2] = [560.0, 760.0];
const USUAL_LIMITS: [f64; 2] = [1150.0, 860.0];
/// Past this, a picture stops growing, and only its frame does.
const LONGEST_PICTURE: f64 = 2400.0;
/// The share of the sides that labels fill in a figure that grows. The rest lets them sit level with their sites.
const FILL: f64 = 0.8;
/// The same, where there is one column to fill and no choice of side.
const FILL_OF_ONE: f64 = 0.92;
const SMALLEST_PICTURE: f64 = 16.0;

/// A panel's frame, and where its picture lies in it.
#[derive(Clone, Copy)]
pub(super) struct Frame {
    pub size: [f64; 2],
    pub picture: Rect,
}

pub(super) struct Page<'a> {
    brief: &'a Brief<'a>,
    aspects: Vec<f64>,
    captions: Vec<Option<Block>>,
    /// Panels across and down.
    grid: [usize; 2],
}

impl<'a> Page<'a> {
    pub fn new(brief: &'a Brief<'a>, maps: &[Map]) -> Self {
        let aspects: Vec<f64> = maps.iter().map(Map::aspect).collect();
        let widest = aspects.iter().fold(0.0, |a: f64, &b| a.max(b));
        let shape = brief.figure.size.map_or(1.5, |size| size.0[0] / size.0[1]);
        // The grid that comes nearest to the shape of the page, with the fewest cells empty.
        let misfit = |across: usize| {
            let down = maps.len().div_ceil(across);
            let ratio = across as f64 * (widest + 0.4) / down as f64 / shape;
            ratio.max(1.0 / ratio) * ((across * down) as f64 / maps.len() as f64).powi(4)
        };
        let across =
            (1..=maps.len()).min_by(|&a, &b| misfit(a).total_cmp(&misfit(b))).filter(|_| !brief.between).unwrap_or(2);
        let width = brief.figure.size.map_or(400.0, |size| 0.6 * size.0[0] / across as f64);
        let captions =
            maps.iter().map(|map| Some(brief.fonts.block(map.caption.as_ref()?, brief.style.caption, width))).collect();
        Self { brief, aspects, captions, grid: [across, maps.len().div_ceil(across)] }
    }

    /// The share of `sides` that the labels would fill, in a frame of `size`.
    pub fn load(&self, labels: &[usize], sides: &[Side], size: [f64; 2]) -> f64 {
        let brief = self.brief;
        let mut groups: Vec<usize> = labels.iter().filter_map(|&label| brief.labels[label].group).collect();
        groups.sort_unstable();
        groups.dedup();
        let needed = |side: Side| {
            // In staggered rows a label takes half its width, or half its wider neighbour's.
            let share = if brief.is_staggered(side) { 0.62 } else { 1.0 };
            let own = labels
                .iter()
                .map(|&label| (share * brief.reach(brief.block(label, side), side)[1] + brief.gap(side)).ceil());
            own.chain(groups.iter().map(|&group| brief.heading_room(group, side))).sum::<f64>()
        };
        if labels.is_empty() {
            0.0
        } else {
            1.0 / sides.iter().map(|&side| size[side.axis()] / needed(side)).sum::<f64>()
        }
    }

    /// Frames of `growth` times the size that the pictures and `labels` would like.
    pub fn free_frames(&self, named: usize, labels: &[usize], sides: &[Side], growth: f64) -> Vec<Frame> {
        let widest = self.aspects.iter().fold(0.0, |a: f64, &b| a.max(b));
        let shrink = if self.aspects.len() > 1 { 0.7 } else { 1.0 };
        let side = (USUAL_SIDE[0] + 5.0 * named as f64).min(USUAL_SIDE[1]);
        let height = shrink * (side / widest.sqrt()).min(USUAL_LIMITS[0] / widest).min(USUAL_LIMITS[1]);
        let fill = if sides.len() == 1 { FILL_OF_ONE } else { FILL };
        let wanted = height * growth * (self.load(labels, sides, [height * widest, height]) / fill).max(1.0);
        // The labels need some of the largest canvas too.
        let longest = 0.9 * limits::CANVAS_SIDE.most as f64;
        let wanted = wanted.min(longest / (widest * self.grid[0] as f64).max(self.grid[1] as f64));
        let height = wanted.min(growth * LONGEST_PICTURE / widest.max(1.0));
        self.frames(height, sides, [wanted * widest, wanted])
    }

    /// The largest frames that leave `margin` free on a canvas.
    pub fn fixed_frames(
        &self,
        canvas: [f64; 2],
        margin: Margin,
        labels: &[usize],
        sides: &[Side],
    ) -> Result<Vec<Frame>> {
        let (across, down) = (self.grid[0] as f64, self.grid[1] as f64);
        let [left, right, top, bottom] = margin;
        let inner = canvas.map(|side| side - 2.0 * self.edge());
        let height =
            (inner[1] - self.trim(inner[0]).iter().map(|block| self.room(block)).sum::<f64>() + self.gutter()) / down;
        let height = height - self.gutter() - top - bottom - self.caption_room();
        let (width, aspect) = match self.brief.between {
            true => (inner[0] - right - 2.0, self.aspects.iter().sum()),
            false => (
                (inner[0] + self.gutter()) / across - self.gutter() - left - right,
                self.aspects.iter().fold(0.0, |a: f64, &b| a.max(b)),
            ),
        };
        let room = [width.floor(), height.floor()];
        if room.iter().any(|&side| side < SMALLEST_PICTURE) {
            let widest = labels
                .iter()
                .map(|&label| self.brief.block(label, Side::Left))
                .max_by(|a, b| a.size[0].total_cmp(&b.size[0]));
            let beside = widest
                .map(|block| format!(" beside labels such as {:?}, {:.0} px wide", block.text, block.size[0]))
                .unwrap_or_default();
            let cause = format!("a canvas of {} x {} px leaves no room for the picture{beside}", canvas[0], canvas[1]);
            return Err(Error::layout(cause, "give a larger --size, or leave it out"));
        }
        let height = room[1].min(room[0] / aspect);
        // A frame is stretched along its labels only as far as they need.
        let mut size = [height * aspect, height];
        while self.load(labels, sides, size) > FILL && size != room {
            size = [0, 1].map(|k| (size[k] * 1.05 + 1.0).min(room[k]));
        }
        Ok(self.frames(height, sides, size))
    }

    /// Pictures `height` high, in frames that are stretched to `length` along the sides with labels.
    fn frames(&self, height: f64, sides: &[Side], length: [f64; 2]) -> Vec<Frame> {
        let picture = |aspect: f64| [height * aspect, height].map(|side| (side + 1e-6).floor().max(1.0));
        let widest = self.aspects.iter().map(|&aspect| picture(aspect)[0]).fold(0.0, f64::max);
        let frame = |&aspect: &f64| {
            let own = picture(aspect);
            let least = [if self.brief.between { own[0] } else { widest }, own[1]];
            let size = [0, 1].map(|k| {
                if sides.iter().any(|side| side.axis() == k) { least[k].max(length[k].floor()) } else { least[k] }
            });
            Frame { size, picture: Rect::new([0, 1].map(|k| ((size[k] - own[k]) / 2.0).floor()), own) }
        };
        self.aspects.iter().map(frame).collect()
    }

    pub fn edge(&self) -> f64 {
        let most = self.brief.figure.size.map_or(f64::INFINITY, |size| 0.04 * size.0[0].min(size.0[1]));
        self.brief.style.page.margin.0.min(most).round()
    }

    fn gutter(&self) -> f64 {
        self.brief.style.spacing.panels.0.round()
    }

    /// The height of a block, with the space between it and the pictures.
    fn room(&self, block: &Option<Block>) -> f64 {
        block.as_ref().map_or(0.0, |block| (block.size[1] + 0.7 * block.look.size.0).ceil())
    }

    fn caption_room(&self) -> f64 {
        self.captions.iter().map(|caption| self.room(caption)).fold(0.0, f64::max)
    }

    /// The title and the note.
    fn trim(&self, width: f64) -> [Option<Block>; 2] {
        let Brief { figure, style, fonts, .. } = self.brief;
        let block = |text: &Option<String>, look: Type| {
            let text = Some(crate::input::tidy(text.as_ref()?)).filter(|text| !text.is_empty())?;
            Some(fonts.block(&text, look, 0.9 * width))
        };
        [block(&figure.title, style.title), block(&figure.note, style.note)]
    }

    /// Puts the panes, whose labels reach `margin` out, on the canvas.
    pub fn compose(&self, mut panes: Vec<Pane>, margin: Margin) -> Result<Sheet> {
        let [left, right, top, bottom] = margin;
        let (canvas, between) = (self.brief.figure.size.map(|size| size.0), self.brief.between);
        let [width, height] = panes[0].frame;
        // A caption may be wider than a narrow picture.
        let overhang = |index: usize| {
            self.captions[index]
                .as_ref()
                .map_or(0.0, |caption| ((caption.size[0] - panes[index].frame[0]) / 2.0).ceil())
        };
        let overhang = (0..panes.len()).map(overhang).fold(0.0, f64::max);
        let (left, right) = (left.max(overhang), right.max(overhang));
        let row = top + height + bottom + self.caption_room() + self.gutter();
        let step =
            [width + if between { right.max(2.0 * overhang).max(8.0) } else { left + right + self.gutter() }, row];
        let last = if between { panes[1].frame[0] + overhang } else { width + right };
        let body = [left + step[0] * (self.grid[0] - 1) as f64 + last, row * self.grid[1] as f64 - self.gutter()];
        let [title, note] = self.trim(canvas.map_or(body[0].max(300.0), |canvas| canvas[0] - 2.0 * self.edge()));
        let widest = title.iter().chain(&note).map(|block| block.size[0].ceil()).fold(body[0], f64::max);
        let content = [widest, self.room(&title) + body[1] + self.room(&note)];
        let size = canvas.unwrap_or(content.map(|side| side + 2.0 * self.edge()));
        limits::CANVAS_SIDE.check(size[0].max(size[1]) as usize)?;
        if content[0] > size[0] || content[1] > size[1] {
            let cause = format!("the text needs {} x {} px, more than the canvas has", content[0], content[1]);
            return Err(Error::layout(cause, "give a larger --size, or leave it out"));
        }
        let corner = [((size[0] - body[0]) / 2.0).floor(), ((size[1] - content[1]) / 2.0).floor() + self.room(&title)];

        let mut words = Vec::new();
        let mut centred = |block: Block, x: f64, top: f64, purpose: Purpose| {
            let rect = Rect::new([x - block.size[0] / 2.0, top], block.size);
            words.push(Words::new(block, rect, Align::Middle, purpose));
        };
        for (index, pane) in panes.iter_mut().enumerate() {
            let cell = [index % self.grid[0], index / self.grid[0]];
            pane.origin = [corner[0] + left + step[0] * cell[0] as f64, corner[1] + top + step[1] * cell[1] as f64];
            if let Some(caption) = self.captions[index].clone() {
                let below = pane.origin[1] + height + bottom + 0.7 * caption.look.size.0;
                centred(caption, pane.origin[0] + pane.frame[0] / 2.0, below, Purpose::Caption);
            }
        }
        let above = corner[1] - self.room(&title);
        title.into_iter().for_each(|title| centred(title, size[0] / 2.0, above, Purpose::Title));
        if let Some(note) = note {
            let below = corner[1] + body[1] + 0.7 * note.look.size.0;
            centred(note, size[0] / 2.0, below, Purpose::Note);
        }
        Ok(Sheet { size, panes, words })
    }
}
