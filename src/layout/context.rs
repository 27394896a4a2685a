//! What every step of a layout works from: the labels, their measured text, and the figure's wishes.

use std::cell::{Cell, OnceCell};
use std::rc::Rc;

use super::brackets::Brackets;
use super::brief::Brief;
use super::kept::{Kept, KeptLabel};
use super::method::{Effort, Method};
use super::ranking::Ranking;
use crate::figure::{Figure, Size, Spacing, Unshared};
use crate::project::Map;
use crate::scene::{Label, Omission};
use crate::solve::Side;
use crate::style::{Rows, Style, Type};
use crate::text::{Block, Fonts, RichText};

/// On a canvas of fixed size, a column of labels takes at most this share of a picture's width.
const WIDEST_COLUMN: f64 = 0.24;

/// From this many labels that only one picture has, they stand at the outer sides unless the figure says otherwise.
const MANY_UNSHARED: usize = 8;

/// The pairs of leaders that annealing may look at, over all tries, before it makes haste.
const MOST_WORK: usize = 500_000_000;

pub(super) struct Context<'a> {
    pub figure: &'a Figure,
    pub style: &'a Style,
    pub fonts: &'a Fonts,
    pub maps: &'a [Map],
    pub labels: &'a [Label],
    /// The same with their own texts, where numerals or short forms stand in for those.
    pub names: &'a [Label],
    pub method: Method,
    pub effort: Effort,
    /// The factor by which the size of the type shrinks or grows all marks and gaps.
    pub zoom: f64,
    /// The figure sets the size of its type, which then serves all points and lines.
    pub has_text_size: bool,
    /// A numeral as wide as any, where a name in the picture may give way to one.
    pub numeral: Option<String>,
    pub asked_sides: Option<Vec<Side>>,
    /// One column stands between two pictures.
    pub between: bool,
    /// The pictures stand one above the other.
    pub stacked: bool,
    /// For each label, the one of those two pictures at whose outer side it stands. Empty if none does.
    outside: Vec<Option<usize>>,
    pub groups: &'a [String],
    pub headings: Vec<Block>,
    pub brackets: Option<Rc<Brackets>>,
    /// An earlier layout, whose frames this one has.
    pub kept: Option<&'a Kept>,
    spent: &'a Cell<usize>,
    wrap: f64,
    /// Each label as it is set in a row, and in a column.
    blocks: Vec<[OnceCell<Block>; 2]>,
}

impl<'a> Context<'a> {
    /// `labels` are those of the `brief`, or their stand-ins.
    pub fn new(brief: &'a Brief, labels: &'a [Label], effort: Effort) -> Self {
        let Brief {
            figure,
            fonts,
            maps,
            method,
            between,
            ..
        } = *brief;
        let style = &brief.style;
        let widest = |size: Size| WIDEST_COLUMN * size.sides[0] / figure.input.len().max(1) as f64;
        let limited = figure
            .size
            .filter(|_| !figure.is_all_numerals() && figure.wrap.is_none());
        // Type that shrinks to save the picture takes narrower columns too.
        let narrowing = if figure.text_size.is_none() {
            brief.zoom
        } else {
            1.0
        };
        let wrap = style
            .spacing
            .wrap
            .0
            .min(narrowing * limited.map_or(f64::INFINITY, widest));
        let has_outer_sides = between && !method.names_inside;
        let mut context = Self {
            figure,
            style,
            fonts,
            maps,
            labels,
            names: &brief.labels,
            method,
            effort,
            zoom: brief.zoom,
            has_text_size: brief.text_size.is_some(),
            numeral: None,
            asked_sides: figure.asked_sides(),
            between,
            stacked: figure.stack,
            outside: if has_outer_sides {
                outside(figure, method, maps, labels)
            } else {
                Vec::new()
            },
            groups: brief.groups,
            brackets: None,
            headings: brief
                .groups
                .iter()
                .filter(|_| !figure.brackets)
                .map(|heading| fonts.block(&figure.rich(heading), style.heading, wrap))
                .collect(),
            kept: None,
            spent: &brief.spent,
            wrap,
            blocks: labels.iter().map(|_| Default::default()).collect(),
        };

        // Labels leave a side to the brackets, unless they are asked or held to be there.
        context.brackets = Brackets::new(&context).map(Rc::new);
        let is_free = context.asked_sides.is_none()
            && !between
            && labels.iter().all(|label| label.hold.is_none());
        if is_free
            && context
                .brackets
                .as_ref()
                .is_some_and(|brackets| brackets.side == Side::Left)
        {
            context.asked_sides = Some(vec![Side::Right]);
        }
        context
    }

    /// The same figure in another placement.
    pub fn with_method(&self, method: Method) -> Self {
        Self {
            method,
            numeral: self.numeral.clone(),
            asked_sides: self.asked_sides.clone(),
            headings: self.headings.clone(),
            brackets: self.brackets.clone(),
            outside: self.outside.clone(),

            blocks: self.labels.iter().map(|_| Default::default()).collect(),
            ..*self
        }
    }

    /// Names in the picture may give way to numerals of so many `digits`.
    pub fn with_numerals(self, digits: Option<usize>) -> Self {
        Self {
            numeral: digits.map(|digits| "0".repeat(digits)),
            ..self
        }
    }

    pub fn with_kept(self, kept: Option<&'a Kept>) -> Self {
        Self { kept, ..self }
    }

    pub fn ranking(&self, wanted: Vec<usize>) -> Ranking {
        let mut ranking = Ranking::new(self.maps, self.labels, wanted);
        ranking.had_no_room = self
            .kept
            .map(|kept| kept.had_no_room.clone())
            .unwrap_or_default();
        ranking
    }

    pub fn is_tight(&self) -> bool {
        self.figure.spacing == Some(Spacing::Tight)
    }

    /// Where a label stood in the layout that is kept.
    pub fn kept_labels(&self, label: usize) -> &'a [KeptLabel] {
        self.kept.map_or(&[], |kept| &kept.labels[label])
    }

    /// The side of the first of two pictures at which the labels between them stand.
    pub fn middle(&self) -> Side {
        if self.stacked {
            Side::Bottom
        } else {
            Side::Right
        }
    }

    /// The outer side of one of two pictures.
    pub fn outer(&self, panel: usize) -> Side {
        if panel == 0 {
            opposite(self.middle())
        } else {
            self.middle()
        }
    }

    /// The picture at whose outer side a label stands, if it does.
    pub fn outside_of(&self, label: usize) -> Option<usize> {
        *self.outside.get(label)?
    }

    pub fn has_outer_sides(&self) -> bool {
        !self.outside.is_empty()
    }

    /// A label with its second line, in type of `scale` times its size.
    pub fn typeset(&self, label: &Label, scale: f64, width: f64) -> Block {
        let look = if scale == 1.0 {
            label.look
        } else {
            label.look.scaled(scale)
        };
        if let Some(&size) = label.measured.first() {
            return Block::measured(size, 1, look);
        } else if label.is_numeral {
            return self.numeral_block(&label.text, look);
        }
        let block = self.fonts.block(&label.text, look, width);
        match &label.detail {
            Some(detail) => {
                let width = width.max(block.size[0]).min(self.wrap.max(block.size[0]));
                block.above(
                    self.fonts
                        .block(detail, self.style.detail.under(look), width),
                )
            }
            None => block,
        }
    }

    /// A numeral or a mark, in its balloon if the style has those.
    pub fn numeral_block(&self, text: &RichText, look: Type) -> Block {
        let block = self.fonts.block(text, look, f64::INFINITY);
        if self.style.numeral.balloon {
            // All balloons of a figure are of one size.
            let marks = self.names.iter().filter_map(|label| label.mark.clone());
            let longest = marks.max_by_key(|mark| mark.chars().count());
            let longest = longest.unwrap_or_else(|| self.names.len().to_string());
            let widest = self
                .fonts
                .block(&self.figure.rich(&longest), look, f64::INFINITY);
            block.in_a_balloon(widest.size[0])
        } else {
            block
        }
    }

    /// The room that the brackets take at each side of a picture.
    pub fn bracket_room(&self) -> [f64; 4] {
        let mut room = [0.0; 4];
        if let Some(brackets) = &self.brackets {
            room[brackets.side as usize] = brackets.depth();
        }
        room
    }

    pub fn spend(&self, work: usize) {
        if self.effort == Effort::Full {
            self.spent.set(self.spent.get().saturating_add(work));
        }
    }

    /// A valid layout will have to do: this is a glance, or much work has gone into it.
    pub fn is_in_haste(&self) -> bool {
        self.effort == Effort::Glance || self.spent.get() > MOST_WORK
    }

    /// For each label, whether it is among `labels`.
    pub fn flags(&self, labels: impl IntoIterator<Item = usize>) -> Vec<bool> {
        let mut flags = vec![false; self.labels.len()];
        for label in labels {
            flags[label] = true;
        }
        flags
    }

    /// Whether the labels of this side lie along it, in up to two rows.
    pub fn is_staggered(&self, side: Side) -> bool {
        side.axis() == 0 && self.style.spacing.rows == Rows::Staggered && !self.between
    }

    pub fn block(&self, label: usize, side: Side) -> &Block {
        let staggered = self.is_staggered(side);
        // The few callouts of a mixed figure have length to spare, and deep rows would shrink its picture.
        let narrow = staggered && !self.method.names_inside;
        let width = if narrow {
            self.style.spacing.row_wrap.0
        } else {
            self.wrap
        };
        self.blocks[label][usize::from(!staggered)]
            .get_or_init(|| self.typeset(&self.labels[label], 1.0, width))
    }

    /// A block's size at a side: away from it, and along it.
    pub fn reach(&self, block: &Block, side: Side) -> [f64; 2] {
        let [width, height] = block.size;
        if self.is_staggered(side) {
            [height, width]
        } else {
            [width, height + 2.0 * block.padding()]
        }
    }

    /// The space between neighbours. In a row, it also keeps a leader clear of the label that it passes.
    pub fn gap(&self, side: Side) -> f64 {
        match self.style.spacing.labels.0 {
            // The columns of a large comparison are set solid, since every pixel moves labels away from their sites.
            usual if self.has_outer_sides() => (usual - 2.0).max(0.0),
            usual => usual + if self.is_staggered(side) { 3.0 } else { 0.0 },
        }
    }

    /// How much of a side a heading takes, with the space before it.
    pub fn heading_room(&self, group: usize, side: Side) -> f64 {
        self.reach(&self.headings[group], side)[1] + 0.8 * self.style.heading.size.0
    }
}

pub(super) fn opposite(side: Side) -> Side {
    [Side::Right, Side::Left, Side::Bottom, Side::Top][side as usize]
}

fn outside(figure: &Figure, method: Method, maps: &[Map], labels: &[Label]) -> Vec<Option<usize>> {
    let mut has = vec![[false; 2]; labels.len()];
    for (panel, map) in maps.iter().enumerate() {
        for label in map.items.iter().filter_map(|item| item.label) {
            has[label][panel] = true;
        }
    }
    let is_free = |label: &Label| {
        label.omitted.is_none() && (label.hold.is_none() || label.position.is_some())
    };
    let only_picture = |(has, label): (&[bool; 2], &Label)| {
        (has[0] != has[1] && is_free(label)).then_some(usize::from(has[1]))
    };
    let outside: Vec<Option<usize>> = has.iter().zip(labels).map(only_picture).collect();
    let count = outside.iter().flatten().count();
    // Hiding a label does not rearrange the rest.
    let hidden = has
        .iter()
        .zip(labels)
        .filter(|(has, label)| has[0] != has[1] && label.omitted == Some(Omission::Hidden));
    let are_many = count + hidden.count() >= MANY_UNSHARED;
    let helps = (are_many || method.on_contour) && figure.group.is_none() && figure.order.is_none();
    if count > 0
        && figure
            .unshared
            .map_or(helps, |asked| asked == Unshared::Outside)
    {
        outside
    } else {
        Vec::new()
    }
}
