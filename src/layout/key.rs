//! The key, which tells what the numerals stand for.

use super::context::Context;
use super::page::{Aside, Page};
use super::score::fair_share;
use super::sheet::{Align, Purpose, TextBox};
use super::{run_in, stand_ins};
use crate::error::{Error, Result, counted};
use crate::figure::KeyLayout;
use crate::geometry::{Point, Rect};
use crate::style::Type;
use crate::text::{Block, LINE_HEIGHT};

/// In ems: from the pictures to the key, which is less where the spacing is tight.
const FROM_PICTURES: f64 = 2.0;
const TIGHT_FROM_PICTURES: f64 = 0.7;
/// In ems: between its columns, from a numeral to its text, between entries, and above a heading.
const BETWEEN_COLUMNS: f64 = 1.4;
const AFTER_NUMERAL: f64 = 0.55;
const BETWEEN_ENTRIES: f64 = 0.14;
const ABOVE_HEADING: f64 = 0.6;
/// The key's type, beside the labels'.
const TYPE_SCALE: f64 = 0.92;
/// In ems: a run-in key is no narrower, unless the page is.
const NARROWEST_PARAGRAPH: f64 = 24.0;
const MOST_COLUMNS: usize = 64;
/// In ems: the room that numerals take around a picture, and the least height of that picture.
const AROUND_PICTURES: f64 = 4.0;

/// Where the key stands, and in how many columns.
#[derive(Clone, Copy)]
pub(super) struct KeyShape {
    is_beside: bool,
    columns: usize,
    /// The width of its rows, if it is one paragraph.
    run_in: Option<f64>,
}

/// The room that is kept for a key on a canvas, beside the pictures or below them.
#[derive(Clone, Copy)]
pub(super) struct KeyRoom {
    pub shape: KeyShape,
    pub room: [f64; 2],
}

pub(super) struct Key<'a> {
    context: &'a Context<'a>,
    /// For each label that has a line, its text.
    entries: Vec<Option<Block>>,
    headings: Vec<&'a Block>,
    look: Type,
    em: f64,
    numeral_width: f64,
}

impl<'a> Key<'a> {
    pub fn new(context: &'a Context<'a>, labels: &[usize]) -> Self {
        let size = context.style.label.size.0;
        let scale = TYPE_SCALE.max((context.style.page.smallest_type.0 / size).min(1.0));
        let wrap = 1.15 * context.style.spacing.wrap.0;
        let mut entries = vec![None; context.names.len()];
        for &label in labels {
            entries[label] = Some(context.typeset(&context.names[label], scale, wrap));
        }
        // Among names, the groups have their headings in the figure.
        let headings = context
            .headings
            .iter()
            .filter(|_| context.figure.is_all_numerals());
        let mut key = Self {
            context,
            entries,
            headings: headings.collect(),
            look: Type {
                bold: true,
                ..context.style.label.scaled(scale)
            },
            em: scale * size,
            numeral_width: 0.0,
        };
        let widths = labels
            .iter()
            .map(|&label| key.numeral(label, labels.len()).size[0].ceil());
        key.numeral_width = widths.fold(0.0, f64::max);
        key
    }

    fn numeral(&self, label: usize, number: usize) -> Block {
        let text = stand_ins::numeral(&self.context.names[label], number);
        self.context
            .fonts
            .block(&text.into(), self.look, f64::INFINITY)
    }

    fn widest_paragraph(&self) -> f64 {
        let margins = 2.0 * self.context.style.page.margin.0;
        self.context.figure.size.map_or(f64::INFINITY, |size| {
            size.sides[0] - margins.min(0.08 * size.sides[0]).ceil()
        })
    }

    /// The key to the labels in this `order` as one paragraph.
    fn run_in(&self, order: &[usize], width: f64) -> Aside {
        let entry = |(&label, number): (&usize, usize)| {
            (
                label,
                stand_ins::numeral(&self.context.names[label], number),
            )
        };
        let entries: Vec<(usize, String)> = order.iter().zip(1..).map(entry).collect();
        let scale = self.em / self.context.style.label.size.0;
        run_in::set(self.context, &entries, scale, width, self.gap().round())
    }

    fn lines(&self) -> impl Iterator<Item = &Block> {
        self.entries.iter().flatten()
    }

    fn gap(&self) -> f64 {
        self.em
            * if self.context.is_tight() {
                TIGHT_FROM_PICTURES
            } else {
                FROM_PICTURES
            }
    }

    fn row_height(&self, block: &Block) -> f64 {
        (block.size[1] + BETWEEN_ENTRIES * self.em + block.padding()).ceil()
    }

    fn heading_height(&self, heading: &Block) -> f64 {
        self.row_height(heading) + ABOVE_HEADING * self.em
    }

    fn column_width<'b>(&self, entries: impl Iterator<Item = &'b Block>) -> f64 {
        let widest = entries.map(|entry| entry.size[0]).fold(0.0, f64::max);
        let line = widest + self.numeral_width + AFTER_NUMERAL * self.em;
        let widest = self
            .headings
            .iter()
            .map(|heading| heading.size[0])
            .fold(line, f64::max);
        (widest + BETWEEN_COLUMNS * self.em).ceil()
    }

    /// The most room that the key takes, in whatever order its entries come.
    fn size(&self, shape: KeyShape) -> [f64; 2] {
        let KeyShape {
            is_beside,
            columns,
            run_in,
        } = shape;
        if self.context.figure.key_layout == Some(KeyLayout::None) {
            return [0.0; 2];
        }
        if let Some(width) = run_in {
            // Another order may take a row more.
            let labels: Vec<usize> = (0..self.entries.len())
                .filter(|&label| self.entries[label].is_some())
                .collect();
            let size = self.run_in(&labels, width).size;
            return [size[0], size[1] + (LINE_HEIGHT * self.em).ceil()];
        }
        let rows = || self.lines().map(|entry| self.row_height(entry));
        let heading = self
            .headings
            .iter()
            .map(|heading| self.heading_height(heading))
            .fold(0.0, f64::max);
        let total = rows().sum::<f64>() + heading * self.headings.len() as f64;
        let overrun = if columns > 1 {
            rows().fold(0.0, f64::max) + heading
        } else {
            0.0
        };
        let width = self.column_width(self.lines()) * columns as f64 - BETWEEN_COLUMNS * self.em;
        let mut size = [width, total / columns as f64 + overrun];
        size[usize::from(!is_beside)] += self.gap();
        size.map(f64::ceil)
    }

    /// The fewest columns beside pictures of this height, and the most below pictures of this width.
    fn shapes(&self, [width, height]: [f64; 2]) -> [KeyShape; 2] {
        let most = self.lines().count().clamp(1, MOST_COLUMNS);
        let beside = |columns: usize| KeyShape {
            is_beside: true,
            columns,
            run_in: None,
        };
        let below = |columns: usize| KeyShape {
            is_beside: false,
            columns,
            run_in: None,
        };
        match self.context.figure.key_layout {
            Some(KeyLayout::RunIn) => {
                let run_in = Some(
                    width
                        .max(NARROWEST_PARAGRAPH * self.em)
                        .min(self.widest_paragraph()),
                );
                return [KeyShape { run_in, ..below(1) }; 2];
            }
            Some(KeyLayout::None) => return [below(1); 2],
            _ => {}
        }
        let fewest = (1..=most)
            .map(beside)
            .find(|&shape| self.size(shape)[1] <= height);
        // A long key in one row would be hard to read.
        let most_below = if most <= 4 { most } else { most.div_ceil(2) };
        let widest = (1..=most_below)
            .map(below)
            .take_while(|&shape| self.size(shape)[0] <= width)
            .last();
        [fewest.unwrap_or(beside(most)), widest.unwrap_or(below(1))]
    }

    /// The shape that leaves the pictures highest within `body`, its room, and that height.
    fn best_within(&self, page: &Page, body: [f64; 2]) -> Option<(KeyRoom, f64)> {
        let mut best = None::<(KeyRoom, f64)>;
        for shape in self.shapes(body) {
            let size = self.size(shape);
            let room = if shape.is_beside {
                [size[0], 0.0]
            } else {
                [0.0, size[1]]
            };
            let width = body[0] - room[0] - AROUND_PICTURES * self.em;
            let height = (width / page.aspect()).min(body[1] - room[1]);
            let fits =
                size[0] <= body[0] && size[1] <= body[1] && height > AROUND_PICTURES * self.em;
            if fits && best.is_none_or(|(_, highest)| height >= highest) {
                best = Some((KeyRoom { shape, room }, height));
            }
        }
        best
    }

    pub fn leaves_a_fair_share(&self, page: &Page, canvas: [f64; 2]) -> bool {
        // Labels around the pictures take some of what the key leaves.
        let kept = if page.context.method.has_margins() {
            0.6
        } else {
            0.95
        };
        self.best_within(page, page.body(canvas))
            .is_some_and(|(_, height)| {
                let area = kept * height * height * page.aspect();
                area >= fair_share(page.aspect(), canvas) * canvas[0] * canvas[1]
            })
    }

    /// The room to keep on a canvas that has none kept yet.
    pub fn reserve(&self, page: &Page, canvas: [f64; 2]) -> Result<KeyRoom> {
        let best = self.best_within(page, page.body_with_aside(canvas));
        best.map(|(room, _)| room).ok_or_else(|| {
            let entries = counted(self.lines().count(), "line");
            let [width, height] = canvas;
            let cause = format!(
                "a key of {entries} leaves no room for the picture on {width} x {height} px"
            );
            Error::layout(cause, "give a larger --size, or choose fewer with --top")
        })
    }

    /// More room than `before`, and a line to spare, since a smaller picture needs more numerals.
    pub fn reserve_more(
        &self,
        page: &Page,
        canvas: [f64; 2],
        before: Option<KeyRoom>,
    ) -> Result<KeyRoom> {
        let mut key = self.reserve(page, canvas)?;
        let axis = usize::from(!key.shape.is_beside);
        let earlier = before.map_or(0.0, |before| before.room[axis]);
        key.room[axis] = (key.room[axis].max(earlier) + 1.4 * self.em).ceil();
        Ok(key)
    }

    /// The shape that suits `pictures` of this size. On a canvas it must fit the room they leave.
    pub fn shape_beside(&self, page: &Page, pictures: [f64; 2]) -> Option<KeyShape> {
        let together = |shape: KeyShape, size: [f64; 2]| match shape.is_beside {
            true => [pictures[0] + size[0], pictures[1].max(size[1])],
            false => [pictures[0].max(size[0]), pictures[1] + size[1]],
        };
        let Some(canvas) = page.canvas else {
            // The smaller figure, of a shape that suits a page.
            let cost = |shape: KeyShape| {
                let [width, height] = together(shape, self.size(shape));
                width * height * (width / height).max(height / width).sqrt()
            };
            let [beside, below] = self.shapes(pictures);
            let is_few = !self.context.figure.is_all_numerals();
            return Some(if cost(beside) <= cost(below) && !is_few {
                beside
            } else {
                below
            });
        };
        // It may take half of the blank edge, as labels may.
        let body = page.body_with_aside(canvas).map(|side| side + page.edge());
        let [beside, below] = self.shapes(page.body_with_aside(canvas));
        let is_open = self.context.figure.size.is_some_and(|size| size.is_open);
        [below, beside].into_iter().find(|&shape| {
            let [width, height] = together(shape, self.size(shape));
            width <= body[0] && (height <= body[1] || (is_open && !shape.is_beside))
        })
    }

    /// The key to the labels in this `order`, in columns of about one height.
    pub fn set(&self, order: &[usize], shape: KeyShape) -> Aside {
        if self.context.figure.key_layout == Some(KeyLayout::None) {
            return Aside::default();
        }
        if let Some(width) = shape.run_in {
            return self.run_in(order, width);
        }
        let group = |rank: usize| self.context.names[order[rank]].group;
        let heading_before = |rank: usize| {
            let starts = rank == 0 || group(rank - 1) != group(rank);
            self.headings.get(group(rank).filter(|_| starts)?)
        };
        let entry = |rank: usize| self.entries[order[rank]].iter();

        // The rows, dealt into columns.
        let row = |rank: usize| Row {
            height: heading_before(rank).map_or(0.0, |heading| self.heading_height(heading))
                + entry(rank).map(|entry| self.row_height(entry)).sum::<f64>(),
            has_heading: heading_before(rank).is_some(),
        };
        let rows: Vec<Row> = (0..order.len()).map(row).collect();
        let gap = self.gap().round();
        let room = self.size(shape)[1] - if shape.is_beside { 0.0 } else { gap };
        let whole = whole_groups(&rows, shape.columns, room).filter(|_| !self.headings.is_empty());
        let columns = whole.unwrap_or_else(|| evenly(&rows, shape.columns));

        // Their texts.
        let [mut x, top] = if shape.is_beside {
            [gap, 0.0]
        } else {
            [0.0, gap]
        };
        let mut texts = Vec::new();
        let mut add = |block: &Block, corner: Point, align: Align, purpose: Purpose| {
            texts.push(TextBox::new(
                block.clone(),
                Rect::new(corner, block.size),
                align,
                purpose,
            ));
        };
        for column in columns.iter().filter(|column| !column.is_empty()) {
            let mut y = top;
            for &rank in column {
                if let Some(heading) = heading_before(rank) {
                    y += if y > top {
                        (ABOVE_HEADING * self.em).floor()
                    } else {
                        0.0
                    };
                    add(heading, [x, y], Align::Start, Purpose::Heading);
                    y += self.row_height(heading);
                }
                let numeral = self.numeral(order[rank], rank + 1);
                add(
                    &numeral,
                    [x + self.numeral_width - numeral.size[0], y],
                    Align::End,
                    Purpose::KeyNumber,
                );
                for entry in entry(rank) {
                    let start = x + self.numeral_width + AFTER_NUMERAL * self.em;
                    add(entry, [start, y], Align::Start, Purpose::Key(order[rank]));
                    y += self.row_height(entry);
                }
            }
            x += self.column_width(column.iter().flat_map(|&rank| entry(rank)));
        }
        let bounds = texts
            .iter()
            .fold(Rect::new([0.0; 2], [0.0; 2]), |all, text| {
                all.join(text.rect)
            });
        Aside {
            is_beside: shape.is_beside,
            size: bounds.max.map(f64::ceil),
            texts,
        }
    }
}

/// An entry, with any heading above it.
struct Row {
    height: f64,
    has_heading: bool,
}

/// The rows of each of `count` columns of about one height.
fn evenly(rows: &[Row], count: usize) -> Vec<Vec<usize>> {
    let total: f64 = rows.iter().map(|row| row.height).sum();
    let mut columns = vec![Vec::new(); count];
    let mut filled = 0.0;
    for (rank, row) in rows.iter().enumerate() {
        let column = ((filled + 0.01) / total * count as f64) as usize;
        columns[column.min(count - 1)].push(rank);
        filled += row.height;
    }
    columns
}

/// The lowest columns that break only before headings, if `count` of them are no higher than `room`.
fn whole_groups(rows: &[Row], count: usize, room: f64) -> Option<Vec<Vec<usize>>> {
    let filled_to = |most: f64| {
        let mut columns: Vec<Vec<usize>> = Vec::new();
        let mut free = 0.0;
        let mut rank = 0;
        for group in rows.chunk_by(|_, next| !next.has_heading) {
            let height: f64 = group.iter().map(|row| row.height).sum();
            if height > free {
                columns.push(Vec::new());
                free = most;
            }
            free -= height;
            columns
                .last_mut()
                .filter(|_| free >= 0.0)?
                .extend(rank..rank + group.len());
            rank += group.len();
        }
        (columns.len() <= count).then_some(columns)
    };
    // What does not fit in the highest columns fits in no lower ones.
    filled_to(room.floor())?;
    (1..=room as usize).find_map(|most| filled_to(most as f64))
}
