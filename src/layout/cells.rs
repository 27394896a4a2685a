//! The room of each figure on a page of panels, and its place once it is laid out.

use std::ops::Range;

use super::brief::sized_style;
use super::format::{Cell, Layout};
use super::page::{aligned, spaced_height, title_and_note};
use super::record::boxed;
use super::score::PAGE_HEIGHT;
use super::sheet::{Align, Purpose, Sheet, TextBox};
use crate::error::{Error, Result};
use crate::figure::{Figure, Grid, Length, Size};
use crate::geometry::{Point, Rect};
use crate::limits;
use crate::style::{Style, Type};
use crate::text::{Block, Fonts};

/// In px: the blank edge of the page, and the gaps between its columns and between its rows.
const EDGE: f64 = 4.0;
const GUTTERS: [f64; 2] = [14.0, 10.0];
/// In ems: the gap under a letter, and that between it and its panel's title.
const UNDER_LETTER: f64 = 0.15;
const AFTER_LETTER: f64 = 0.5;
/// A row of open height is at first no higher than this many times its widest panel wants.
const SPARE_HEIGHT: f64 = 1.5;
const LEAST_ROOM: f64 = 32.0;

/// A page before its panels are laid out.
pub(crate) struct CellPlan<'a> {
    page: &'a Figure,
    grid: &'a Grid,
    size: Size,
    /// The style in the page's size of type.
    pub style: Style,
    /// The page's title and its note.
    texts: [Option<Block>; 2],
    /// For each panel: its letter and its title from the corner of its cell, its left edge and width,
    /// and the most height that it has.
    headings: Vec<Vec<TextBox>>,
    columns: Vec<[f64; 2]>,
    heights: Vec<f64>,
}

/// A page with its own texts, and the places of its panels.
pub(crate) struct Laid {
    pub sheet: Sheet,
    pub layout: Layout,
    /// For each panel: where the corner of its canvas goes, and its cell.
    pub places: Vec<(Point, Cell)>,
}

impl<'a> CellPlan<'a> {
    /// Each of the `panels` has the width over height that it would like, and may have a title.
    pub fn new(
        page: &'a Figure,
        grid: &'a Grid,
        panels: &[(f64, Option<String>)],
        text_size: f64,
        (style, fonts): (&Style, &Fonts),
    ) -> Self {
        let size = page.size.unwrap_or(Size::new(Length::mm(170.0), None));
        let style = sized_style(page, style, Some(text_size));
        let width = size.sides[0] - 2.0 * EDGE;
        let texts = title_and_note(width, page, &style, fonts);
        let spans = |axis: usize| grid.cells.iter().map(move |cell| cell.span[axis].clone());

        // Columns are as wide as lets their panels be of one height.
        let shapes = panels.iter().map(|&(shape, _)| shape);
        let tall = shapes
            .clone()
            .zip(spans(1))
            .map(|(shape, rows)| shape * rows.len() as f64);
        let widths = shared_out(
            width,
            GUTTERS[0],
            mean_needs(grid.size[0], spans(0).zip(tall)),
        );
        let columns: Vec<[f64; 2]> = spans(0)
            .map(|span| stretch(&widths, GUTTERS[0], span))
            .collect();
        let mut headings = Vec::new();
        for ((cell, (_, title)), [_, width]) in grid.cells.iter().zip(panels).zip(&columns) {
            headings.push(heading(
                cell.letter,
                title.as_deref(),
                *width,
                page,
                &style,
                fonts,
            ));
        }

        // Rows share the page by the height that their panels want.
        let wanted = columns
            .iter()
            .zip(shapes)
            .map(|([_, width], shape)| width / shape);
        let needs = mean_needs(grid.size[1], spans(1).zip(wanted));
        let bands = bands(grid, &headings);
        let full = if size.is_open {
            PAGE_HEIGHT
        } else {
            size.sides[1]
        };
        let taken = 2.0 * EDGE
            + texts
                .iter()
                .map(spaced_height)
                .chain(bands.clone())
                .sum::<f64>();
        let mut rows = shared_out(full - taken, GUTTERS[1], needs.clone());
        for ((row, need), band) in rows.iter_mut().zip(needs).zip(&bands) {
            if size.is_open {
                *row = row
                    .min(SPARE_HEIGHT * need)
                    .max(need / SPARE_HEIGHT)
                    .round();
            }
            *row += band;
        }
        let height =
            |span: Range<usize>| stretch(&rows, GUTTERS[1], span.clone())[1] - bands[span.start];
        Self {
            page,
            grid,
            size,
            heights: spans(1).map(height).collect(),
            style,
            texts,
            headings,
            columns,
        }
    }

    /// The canvas of a panel.
    pub fn room(&self, panel: usize) -> Result<Size> {
        let sides = [self.columns[panel][1], self.heights[panel]];
        if sides[0].min(sides[1]) < LEAST_ROOM {
            let remedy = "give the page a larger `size`, or a `grid` with fewer cells";
            return Err(Error::layout("the page leaves it no room", remedy));
        }
        Ok(Size { sides, ..self.size })
    }

    /// Puts the panels in their cells, with the pictures of a row starting at one height.
    pub fn lay(self, sheets: &[&Sheet]) -> Result<Laid> {
        let cells = &self.grid.cells;
        let contents: Vec<Rect> = sheets.iter().map(|sheet| sheet.content()).collect();
        let bands = bands(self.grid, &self.headings);
        let drops = self.drops(sheets, &contents);

        // Each row is as high as its panels are. One that spans rows adds what it lacks to the last.
        let mut rows = bands.clone();
        let mut order: Vec<usize> = (0..cells.len()).collect();
        order.sort_by_key(|&panel| cells[panel].span[1].len());
        for panel in order {
            let span = cells[panel].span[1].clone();
            let need = bands[span.start] + drops[panel] + contents[panel].size()[1].ceil();
            rows[span.end - 1] += (need - stretch(&rows, GUTTERS[1], span.clone())[1]).max(0.0);
        }
        let body = stretch(&rows, GUTTERS[1], 0..rows.len())[1];
        let [title, note] = self.texts;
        let content = spaced_height(&title) + body + spaced_height(&note);
        let height = if self.size.is_open {
            content + 2.0 * EDGE
        } else {
            self.size.sides[1]
        };
        limits::CANVAS_SIDE.check(height.max(self.size.sides[0]) as usize)?;
        let size = [self.size.sides[0], height];
        let top = ((height - content) / 2.0).floor();
        let body_top = top + spaced_height(&title);

        // Everything goes to its place.
        let mut texts = Vec::new();
        let mut places = Vec::new();
        for (panel, heading) in self.headings.into_iter().enumerate() {
            let span = &cells[panel].span;
            let [x, width] = self.columns[panel];
            let [y, height] = stretch(&rows, GUTTERS[1], span[1].clone());
            let corner = [EDGE + x, body_top + y];
            for mut text in heading {
                text.rect = text.rect.moved(corner);
                texts.push(text);
            }
            let band = bands[span[1].start];
            let room = Rect::new([corner[0], corner[1] + band], [width, height - band]);
            // A panel that has its row to itself stays in the middle of it.
            let is_alone = span[0].len() == self.grid.size[0];
            let blank = if is_alone {
                0.0
            } else {
                contents[panel].min[0].floor()
            };
            let origin = [
                room.min[0] - blank,
                room.min[1] + drops[panel] - contents[panel].min[1].floor(),
            ];
            let cell = Cell {
                letter: cells[panel].letter.into(),
                bounds: boxed(room, [0.0; 2]),
                panels: Vec::new(),
                margin: None,
                chosen: None,
            };
            places.push((origin, cell));
        }
        let note_top = |note: &Block| top + content - note.size[1];
        let left = self.style.page.margin.0.min(0.04 * size[0]).round();
        texts.extend(
            title.map(|title| aligned(title, [left, top], size[0], Purpose::Title, &self.style)),
        );
        if let Some(note) = note {
            let top = note_top(&note);
            texts.push(aligned(
                note,
                [left, top],
                size[0],
                Purpose::Note,
                &self.style,
            ));
        }
        let sheet = Sheet {
            size,
            has_size: self.page.size.is_some(),
            rows: self.grid.size[1],
            panes: Vec::new(),
            margin: Default::default(),
            texts,
            furniture: Vec::new(),
            names: Vec::new(),
        };
        Ok(Laid {
            sheet,
            layout: Layout::blank(size),
            places,
        })
    }

    /// How far each panel goes down for its picture to start where the others of its row do.
    fn drops(&self, sheets: &[&Sheet], contents: &[Rect]) -> Vec<f64> {
        let above_picture = |panel: usize| {
            let pane = &sheets[panel].panes[0];
            (pane.origin[1] + pane.map.extent.min[1] - contents[panel].min[1].floor()).round()
        };
        let row = |panel: usize| self.grid.cells[panel].span[1].start;
        let drop = |panel: usize| {
            let beside = (0..sheets.len()).filter(|&other| row(other) == row(panel));
            let drop = beside.map(above_picture).fold(0.0, f64::max) - above_picture(panel);
            let spare = self.heights[panel] - contents[panel].size()[1];
            if self.size.is_open {
                drop
            } else {
                drop.min(spare.floor()).max(0.0)
            }
        };
        (0..sheets.len()).map(drop).collect()
    }
}

/// A panel's letter, and its title on the same baseline.
fn heading(
    letter: char,
    title: Option<&str>,
    width: f64,
    page: &Figure,
    style: &Style,
    fonts: &Fonts,
) -> Vec<TextBox> {
    let letter = fonts.block(
        &page.rich(&letter.to_string()),
        style.caption,
        f64::INFINITY,
    );
    let indent = letter.size[0] + AFTER_LETTER * style.label.size.0;
    let baseline = letter.lines[0].baseline;
    let rect = Rect::new([0.0; 2], letter.size);
    let mut texts = vec![TextBox::new(letter, rect, Align::Start, Purpose::Caption)];
    let title = title
        .map(crate::input::tidy_lines)
        .filter(|title| !title.is_empty());
    if let Some(title) = title {
        let look = Type {
            size: style.label.size,
            ..style.caption
        };
        let block = fonts.block(&page.rich(&title), look, width - indent);
        let rect = Rect::new([indent, baseline - block.lines[0].baseline], block.size);
        texts.push(TextBox::new(block, rect, Align::Start, Purpose::Caption));
    }
    texts
}

/// For each row, the height of the letters and titles over it.
fn bands(grid: &Grid, headings: &[Vec<TextBox>]) -> Vec<f64> {
    let mut bands = vec![0.0_f64; grid.size[1]];
    for (cell, heading) in grid.cells.iter().zip(headings) {
        let band = &mut bands[cell.span[1].start];
        for text in heading {
            *band = band.max((text.rect.max[1] + UNDER_LETTER * text.block.look.size.0).ceil());
        }
    }
    bands
}

/// What the panels in each of so many columns or rows need on average. One that spans several tells
/// less about each, and an empty one needs what the others do.
fn mean_needs(count: usize, panels: impl Iterator<Item = (Range<usize>, f64)>) -> Vec<f64> {
    let mut sums = vec![[0.0; 2]; count];
    for (span, need) in panels {
        let weight = if span.len() == 1 { 1.0 } else { 0.01 };
        for sum in &mut sums[span.clone()] {
            sum[0] += weight * need / span.len() as f64;
            sum[1] += weight;
        }
    }
    let means: Vec<f64> = sums
        .iter()
        .filter(|sum| sum[1] > 0.0)
        .map(|sum| sum[0] / sum[1])
        .collect();
    let usual = means.iter().sum::<f64>() / means.len() as f64;
    sums.iter()
        .map(|sum| if sum[1] > 0.0 { sum[0] / sum[1] } else { usual })
        .collect()
}

/// A `length` with gutters, in whole px that are in proportion to some `weights`.
fn shared_out(length: f64, gutter: f64, weights: Vec<f64>) -> Vec<f64> {
    let free = length - gutter * (weights.len() - 1) as f64;
    let total: f64 = weights.iter().sum();
    weights
        .iter()
        .map(|weight| (free * weight / total).floor())
        .collect()
}

/// Where some columns or rows start, and their length with the gutters between them.
fn stretch(lengths: &[f64], gutter: f64, span: Range<usize>) -> [f64; 2] {
    let with_gutters = |lengths: &[f64]| lengths.iter().map(|length| length + gutter).sum::<f64>();
    [
        with_gutters(&lengths[..span.start]),
        with_gutters(&lengths[span]) - gutter,
    ]
}
