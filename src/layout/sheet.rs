//! A figure with everything in its place, ready to draw.

use std::sync::Arc;

use super::format::Place;
use super::frame::Margin;
use crate::geometry::{Point, Rect, TurnedRect, Vec2, direction, plus};
use crate::input::Shape;
use crate::project::Map;
use crate::scene::Symbol;
use crate::solve::overlay;
use crate::style::Color;
use crate::text::Block;

pub(crate) struct Sheet {
    pub size: [f64; 2],
    /// The figure gives its size, or at least its width.
    pub has_size: bool,
    /// The panes stand in so many rows.
    pub rows: usize,
    pub panes: Vec<Pane>,
    pub margin: Margin,
    /// The title, captions and note, in pixels of the canvas.
    pub texts: Vec<TextBox>,
    /// A legend beside or under the pictures.
    pub furniture: Vec<Furniture>,
    /// The text of each label.
    pub names: Vec<String>,
}

impl Sheet {
    /// Each with the corner that its positions count from.
    pub fn all_furniture(&self) -> impl Iterator<Item = (&Furniture, Point)> {
        let in_panes = self
            .panes
            .iter()
            .flat_map(|pane| pane.furniture.iter().map(|piece| (piece, pane.origin)));
        in_panes.chain(self.furniture.iter().map(|piece| (piece, [0.0; 2])))
    }
}

/// What explains a map.
#[derive(Clone)]
pub(crate) struct Furniture {
    pub kind: Furnishing,
    pub bounds: Rect,
    /// It found a place at which it covers nothing.
    pub is_free: bool,
    /// The inset that it belongs to.
    pub inset: Option<usize>,
    pub marks: Vec<Mark>,
    pub texts: Vec<TextBox>,
}

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Furnishing {
    Legend,
    /// With its length.
    ScaleBar(f64),
    /// Of an inset.
    Caption,
    /// Over a group.
    Bracket,
    Arrow,
    Locator,
    North,
    /// The degrees of a graticule.
    Ticks,
    /// The names that the base gives itself.
    Context,
}

/// In the unit square.
pub(crate) struct Globe {
    pub land: Shape,
    /// What the map shows, and its middle.
    pub outline: Vec<Point>,
    pub middle: Point,
}

#[derive(Clone)]
pub(crate) enum Mark {
    Symbol(Symbol, Rect),
    Rule(Vec<Point>),
    /// From its tail to its tip.
    Arrow([Point; 2]),
    Globe(Arc<Globe>, Rect),
}

impl Furniture {
    pub(super) fn new(kind: Furnishing) -> Self {
        Self {
            kind,
            bounds: Rect::EMPTY,
            is_free: true,
            inset: None,
            marks: Vec::new(),
            texts: Vec::new(),
        }
    }

    pub(crate) fn moved(mut self, by: Point) -> Self {
        for text in self.texts.iter_mut() {
            text.rect = text.rect.moved(by);
        }
        for mark in self.marks.iter_mut() {
            match mark {
                Mark::Symbol(_, rect) | Mark::Globe(_, rect) => *rect = rect.moved(by),
                Mark::Arrow(ends) => *ends = ends.map(|p| plus(p, by)),
                Mark::Rule(line) => line.iter_mut().for_each(|p| *p = plus(*p, by)),
            };
        }
        Self {
            bounds: self.bounds.moved(by),
            ..self
        }
    }
}

/// One picture with its labels, in pixels from the corner of its frame.
pub(crate) struct Pane {
    /// That corner on the canvas, in whole pixels.
    pub origin: Point,
    pub frame: [f64; 2],
    /// What the labels are laid out on.
    pub map: Map,
    /// The same with more detail, for an output of more pixels.
    pub finer: Option<Map>,
    /// For each item of the map, the fill of its areas. It is set once the labels are placed.
    pub fills: Vec<Color>,
    /// Markers are drawn at this share of their radius.
    pub marker_scale: f64,
    /// The plain background of its picture, drawn out under the labels around it.
    pub backdrop: Option<Rect>,
    pub texts: Vec<TextBox>,
    pub leaders: Vec<Leader>,
    pub furniture: Vec<Furniture>,
    /// The meridians and parallels that were asked for, and whether their degrees have room outside the frame.
    pub grid: Vec<Vec<Point>>,
    pub has_tick_room: bool,
}

impl Pane {
    pub(super) fn new(map: Map, frame: [f64; 2]) -> Self {
        Self {
            origin: [0.0; 2],
            frame,
            map,
            finer: None,
            fills: Vec::new(),
            marker_scale: 1.0,
            backdrop: None,
            grid: Vec::new(),
            has_tick_room: false,
            furniture: Vec::new(),
            texts: Vec::new(),
            leaders: Vec::new(),
        }
    }

    pub fn drawn_map(&self) -> &Map {
        self.finer.as_ref().unwrap_or(&self.map)
    }

    /// The pairs of leaders of different labels that share a point, at the layout's two decimals, and that point.
    pub(super) fn meetings(&self) -> impl Iterator<Item = ([usize; 2], Point)> {
        let hundredths = |&p: &Point| plus(p, self.origin).map(|v| (v * 100.0).round());
        let paths: Vec<Vec<Point>> = self
            .leaders
            .iter()
            .map(|leader| leader.path.iter().map(hundredths).collect())
            .collect();
        let meetings = overlay::meetings(&paths).unwrap_or_default().into_iter();
        let placed = meetings.map(|meeting| {
            (
                [meeting.first, meeting.second],
                (Vec2(meeting.at) / 100.0 - self.origin).xy(),
            )
        });
        placed.filter(|&([a, b], _)| self.leaders[a].label != self.leaders[b].label)
    }

    /// Takes more detail from the `whole` map, where `scale` calls for it. That comes last, so it moves no label.
    /// Its marks have the `zoom` of the type.
    pub(super) fn refine(&mut self, whole: &Map, scale: f64, zoom: f64) {
        if scale > 1.0 {
            let mut finer = whole.fitted(self.map.extent, scale.min(4.0));
            finer.scale_marks(zoom);
            // Markers may have been moved apart.
            for (item, laid_out) in finer.items.iter_mut().zip(&self.map.items) {
                item.shape.points.clone_from(&laid_out.shape.points);
            }
            self.finer = Some(finer);
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Align {
    Start,
    Middle,
    End,
}

/// What is set for a label.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Form {
    Name,
    Short,
    Numeral,
}

impl Align {
    /// The share of the spare width that lies before a line.
    pub fn share(self) -> f64 {
        match self {
            Self::Start => 0.0,
            Self::Middle => 0.5,
            Self::End => 1.0,
        }
    }
    /// That of a label whose lines start toward its site.
    pub(super) fn facing(rect: Rect, site: Point) -> Self {
        match site[0] {
            x if x <= rect.min[0] => Self::Start,
            x if x >= rect.max[0] => Self::End,
            _ => Self::Middle,
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Purpose {
    Label(usize, Place),
    Heading,
    /// The text of this label in the key, and a numeral there.
    Key(usize),
    KeyNumber,
    /// The words of a piece of furniture, such as a line of a legend.
    Entry,
    Title,
    Caption,
    Note,
}

#[derive(Clone, Debug)]
pub(crate) struct TextBox {
    pub block: Block,
    /// Before it is turned about its centre.
    pub rect: Rect,
    pub align: Align,
    /// In degrees, clockwise.
    pub angle: f64,
    /// The baseline of text that follows a line: a quadratic curve's start, control and end.
    pub curve: Option<[Point; 3]>,
    pub purpose: Purpose,
    pub form: Form,
    /// For a label without a leader: the point that it names.
    pub site: Option<Point>,
    /// The colour of its halo, where that is not the style's.
    pub halo: Option<Color>,
}

impl TextBox {
    pub fn new(block: Block, rect: Rect, align: Align, purpose: Purpose) -> Self {
        Self {
            block,
            rect,
            align,
            angle: 0.0,
            curve: None,
            purpose,
            form: Form::Name,
            site: None,
            halo: None,
        }
    }

    /// Centred on `x`, under `top`.
    pub(super) fn centred(block: Block, x: f64, top: f64, purpose: Purpose) -> Self {
        let rect = Rect::new([x - block.size[0] / 2.0, top], block.size);
        Self::new(block, rect, Align::Middle, purpose)
    }

    pub fn turned(&self) -> TurnedRect {
        TurnedRect::new(self.rect.centre(), self.rect.size(), direction(self.angle))
    }

    pub fn label(&self) -> Option<usize> {
        if let Purpose::Label(label, _) = self.purpose {
            Some(label)
        } else {
            None
        }
    }
}

#[derive(Clone)]
pub(crate) struct Leader {
    pub label: usize,
    /// An index into its pane's texts, where its label stands at each of its sites.
    pub text: Option<usize>,
    pub site: Point,
    /// The x of the other end, where the site is a segment.
    pub to: Option<f64>,
    /// The radius of the dot at its site, which is 0 where that has a marker of its own.
    pub dot: f64,
    pub path: Vec<Point>,
    /// Where it passes under another leader.
    pub gaps: Vec<Point>,
}
