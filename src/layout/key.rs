//! Numerals that stand for the labels' texts, and the key that explains them.

use super::context::Context;
use super::page::{Aside, Page};
use super::sheet::{Align, Pane, Purpose, TextBox};
use crate::error::{Error, Result, counted};
use crate::geometry::{Point, Rect};
use crate::scene::Label;
use crate::text::Block;

/// In ems: from the pictures to the key, between its columns, from a numeral to its text, and between entries.
const GAPS: [f64; 4] = [2.0, 1.4, 0.55, 0.14];
/// The key's type, beside the labels'.
const TYPE_SCALE: f64 = 0.92;
/// The height in px of the bands in which numerals on a map are read from left to right.
const BAND: f64 = 70.0;

/// The labels as they are placed: each a numeral as wide as any, and free of groups and order, which the key keeps.
pub(super) fn stand_ins(labels: &[Label], count: usize) -> Vec<Label> {
    let widest = "0".repeat(count.max(1).ilog10() as usize + 1);
    labels
        .iter()
        .map(|label| Label {
            text: widest.clone(),
            detail: None,
            group: None,
            order: None,
            ..label.clone()
        })
        .collect()
}

/// Where the key stands, and in how many columns.
#[derive(Clone, Copy)]
pub(super) struct Form {
    is_beside: bool,
    columns: usize,
}

pub(super) struct Key<'a> {
    context: &'a Context<'a>,
    labels: &'a [Label],
    /// For each label that is to be placed, its text.
    entries: Vec<Option<Block>>,
    em: f64,
    numeral_width: f64,
}

impl<'a> Key<'a> {
    /// `labels` have their own texts, where those of the `context` stand in for them.
    pub fn new(context: &'a Context<'a>, labels: &'a [Label], wanted: &[usize]) -> Self {
        let (mut entries, em) = (
            vec![None; labels.len()],
            TYPE_SCALE * context.style.label.size.0,
        );
        wanted.iter().for_each(|&label| {
            entries[label] = Some(context.typeset(
                &labels[label],
                TYPE_SCALE,
                1.15 * context.style.spacing.wrap.0,
            ))
        });
        let mut key = Self {
            context,
            labels,
            entries,
            em,
            numeral_width: 0.0,
        };
        key.numeral_width = key.numeral(wanted.len()).size[0].ceil();
        key
    }

    fn numeral(&self, number: usize) -> Block {
        let look = crate::style::Type {
            bold: true,
            ..self.context.style.label.scaled(TYPE_SCALE)
        };
        self.context
            .fonts
            .block(&number.to_string(), look, f64::INFINITY)
    }

    fn headings(&self) -> impl Iterator<Item = &Block> {
        self.context.headings.iter()
    }

    fn row_height(&self, block: &Block) -> f64 {
        (block.size[1] + GAPS[3] * self.em + block.padding()).ceil()
    }

    fn column_width(&self, entries: impl Iterator<Item = f64>) -> f64 {
        let widest = entries.fold(0.0, f64::max) + self.numeral_width + GAPS[2] * self.em;
        (self
            .headings()
            .map(|heading| heading.size[0])
            .fold(widest, f64::max)
            + GAPS[1] * self.em)
            .ceil()
    }

    /// The most room that the key takes, in whatever order its entries come.
    fn size(&self, Form { is_beside, columns }: Form) -> [f64; 2] {
        let entries = self
            .entries
            .iter()
            .flatten()
            .map(|entry| self.row_height(entry));
        let heading = self
            .headings()
            .map(|heading| self.row_height(heading) + 0.6 * self.em)
            .fold(0.0, f64::max);
        let (total, tallest) = (
            entries.clone().sum::<f64>() + heading * self.headings().count() as f64,
            entries.fold(0.0, f64::max),
        );
        let width = self.column_width(self.entries.iter().flatten().map(|entry| entry.size[0]))
            * columns as f64
            - GAPS[1] * self.em;
        let height = total / columns as f64 + if columns > 1 { tallest + heading } else { 0.0 };
        let gap = GAPS[0] * self.em;
        if is_beside {
            [width + gap, height]
        } else {
            [width, height + gap]
        }
        .map(f64::ceil)
    }

    /// The fewest columns beside pictures of this height, and the most below pictures of this width.
    fn forms(&self, [width, height]: [f64; 2]) -> [Form; 2] {
        let most = self.entries.iter().flatten().count().clamp(1, 64);
        let form = |is_beside: bool| move |columns: usize| Form { is_beside, columns };
        let beside = (1..=most)
            .map(form(true))
            .find(|&form| self.size(form)[1] <= height);
        let below = (1..=most.div_ceil(2))
            .map(form(false))
            .take_while(|&form| self.size(form)[0] <= width)
            .last();
        [
            beside.unwrap_or(form(true)(most)),
            below.unwrap_or(form(false)(1)),
        ]
    }

    /// On a canvas: the form that leaves the pictures largest, and the room to keep for it.
    pub fn reserve(&self, page: &Page, canvas: [f64; 2]) -> Result<(Form, [f64; 2])> {
        let body = page.body(canvas);
        let room = |form: Form| {
            if form.is_beside {
                [self.size(form)[0], 0.0]
            } else {
                [0.0, self.size(form)[1]]
            }
        };
        let height = |form: Form| {
            ((body[0] - room(form)[0] - 4.0 * self.em) / page.aspect()).min(body[1] - room(form)[1])
        };
        let fits = |&form: &Form| {
            (0..2).all(|k| self.size(form)[k] <= body[k]) && height(form) > 4.0 * self.em
        };
        let best = self
            .forms(body)
            .into_iter()
            .filter(fits)
            .max_by(|&a, &b| height(a).total_cmp(&height(b)));
        best.map(|form| (form, room(form))).ok_or_else(|| {
            let entries = counted(self.entries.iter().flatten().count(), "line");
            let cause = format!(
                "a key of {entries} leaves no room for the picture on {} x {} px",
                canvas[0], canvas[1]
            );
            Error::layout(cause, "give a larger --size, or choose fewer with --top")
        })
    }

    /// Without a canvas: the form that gives the smaller figure, of a shape that suits a page.
    pub fn form_beside(&self, pictures: [f64; 2]) -> Form {
        let cost = |form: Form| {
            let own = self.size(form);
            let [width, height] = [0, 1].map(|k| {
                if (k == 0) == form.is_beside {
                    pictures[k] + own[k]
                } else {
                    pictures[k].max(own[k])
                }
            });
            width * height * (width / height).max(height / width).sqrt()
        };
        let [beside, below] = self.forms(pictures);
        if cost(beside) <= cost(below) {
            beside
        } else {
            below
        }
    }

    /// Numbers the labels in the panes, by group, by any order, and around the pictures. Gives them from the first on.
    pub fn number(&self, panes: &mut [Pane]) -> Vec<usize> {
        let mut found = Vec::new();
        for (panel, pane) in panes.iter().enumerate() {
            let is_around = 2 * pane.leaders.len() > pane.texts.len();
            let place = |[x, y]: Point| match is_around {
                true => (
                    0,
                    bearing([x - pane.frame[0] / 2.0, y - pane.frame[1] / 2.0]),
                ),
                false => ((y / BAND).floor() as i64, x),
            };
            for (label, text) in pane
                .texts
                .iter()
                .filter_map(|text| Some((text.label()?, text)))
            {
                let Label { group, order, .. } = self.labels[label];
                found.push((
                    (
                        group.unwrap_or(usize::MAX),
                        order.unwrap_or(usize::MAX),
                        panel,
                    ),
                    place(text.rect.centre()),
                    label,
                ));
            }
        }
        found.sort_by(|a, b| {
            (a.0, a.1.0)
                .cmp(&(b.0, b.1.0))
                .then(a.1.1.total_cmp(&b.1.1))
        });
        let (mut numbers, mut order) = (vec![0; self.labels.len()], Vec::new());
        for (.., label) in found {
            if numbers[label] == 0 {
                order.push(label);
                numbers[label] = order.len();
            }
        }
        for text in panes.iter_mut().flat_map(|pane| &mut pane.texts) {
            let Some(label) = text.label() else { continue };
            text.block = self.context.fonts.block(
                &numbers[label].to_string(),
                text.block.look,
                f64::INFINITY,
            );
            let share = [0.0, 0.5, 1.0][if text.angle == 0.0 {
                text.align as usize
            } else {
                1
            }];
            text.rect = Rect::new(
                [
                    text.rect.min[0] + share * (text.rect.size()[0] - text.block.size[0]),
                    text.rect.min[1],
                ],
                text.block.size,
            );
            text.curve = None;
        }
        order
    }

    /// The key to the labels in this `order`, in columns of about one height.
    pub fn set(&self, order: &[usize], form: Form) -> Aside {
        let heading_before = |rank: usize| {
            let group = self.labels[order[rank]].group;
            group
                .filter(|_| rank == 0 || self.labels[order[rank - 1]].group != group)
                .map(|group| &self.context.headings[group])
        };
        let entry = |rank: usize| self.entries[order[rank]].iter();
        let height = |rank: usize| {
            let heading = heading_before(rank)
                .map_or(0.0, |heading| self.row_height(heading) + 0.6 * self.em);
            heading + entry(rank).map(|entry| self.row_height(entry)).sum::<f64>()
        };
        let rows: Vec<Row> = (0..order.len())
            .map(|rank| Row {
                height: height(rank),
                has_heading: heading_before(rank).is_some(),
            })
            .collect();
        let gap = (GAPS[0] * self.em).round();
        let room = self.size(form)[1] - if form.is_beside { 0.0 } else { gap };
        let columns =
            whole_groups(&rows, form.columns, room).unwrap_or_else(|| evenly(&rows, form.columns));
        let ([mut x, top], mut texts) = (
            if form.is_beside {
                [gap, 0.0]
            } else {
                [0.0, gap]
            },
            Vec::new(),
        );
        for column in columns.iter().filter(|column| !column.is_empty()) {
            let mut y = top;
            let mut add = |block: &Block, corner: Point, align: Align, purpose: Purpose| {
                texts.push(TextBox::new(
                    block.clone(),
                    Rect::new(corner, block.size),
                    align,
                    purpose,
                ));
            };
            for &rank in column {
                if let Some(heading) = heading_before(rank) {
                    y += if y > top {
                        (0.6 * self.em).floor()
                    } else {
                        0.0
                    };
                    add(heading, [x, y], Align::Start, Purpose::Heading);
                    y += self.row_height(heading);
                }
                let numeral = self.numeral(rank + 1);
                add(
                    &numeral,
                    [x + self.numeral_width - numeral.size[0], y],
                    Align::End,
                    Purpose::KeyNumber,
                );
                for entry in entry(rank) {
                    add(
                        entry,
                        [x + self.numeral_width + GAPS[2] * self.em, y],
                        Align::Start,
                        Purpose::Key(order[rank]),
                    );
                    y += self.row_height(entry);
                }
            }
            x += self.column_width(
                column
                    .iter()
                    .flat_map(|&rank| entry(rank))
                    .map(|entry| entry.size[0]),
            );
        }
        let size = texts.iter().fold([0.0_f64; 2], |size, text| {
            [0, 1].map(|k| size[k].max(text.rect.max[k].ceil()))
        });
        Aside {
            is_beside: form.is_beside,
            size,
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
    let (mut columns, mut filled) = (vec![Vec::new(); count], 0.0);
    for (rank, row) in rows.iter().enumerate() {
        columns[(((filled + 0.01) / total * count as f64) as usize).min(count - 1)].push(rank);
        filled += row.height;
    }
    columns
}

/// The lowest columns that break only before headings, if `count` of them are no higher than `room`.
fn whole_groups(rows: &[Row], count: usize, room: f64) -> Option<Vec<Vec<usize>>> {
    let filled_to = |most: f64| {
        let (mut columns, mut free, mut rank) = (Vec::<Vec<usize>>::new(), 0.0, 0);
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

/// A number that rises clockwise from straight up, without the sines that differ between platforms.
fn bearing([x, y]: Point) -> f64 {
    let down = y / (x.abs() + y.abs()).max(1e-9);
    if x >= 0.0 { down } else { 2.0 - down }
}
