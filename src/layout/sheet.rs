//! A figure with everything in its place, ready to draw.

use super::Place;
use crate::geometry::{Point, Rect};
use crate::project::Map;
use crate::solve::points::footprint::Footprint;
use crate::text::Block;

pub(crate) struct Sheet {
    pub size: [f64; 2],
    pub panes: Vec<Pane>,
    /// The title, captions and note, in pixels of the canvas.
    pub words: Vec<Words>,
}

/// One picture with its labels, in pixels from the corner of its frame.
pub(crate) struct Pane {
    /// That corner on the canvas, in whole pixels.
    pub origin: Point,
    pub frame: [f64; 2],
    pub map: Map,
    pub words: Vec<Words>,
    pub leaders: Vec<Leader>,
    /// The ground that its labels in the picture cover.
    pub lettered: Vec<Footprint>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Align {
    Start,
    Middle,
    End,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Purpose {
    Label(usize, Place),
    Heading,
    Title,
    Caption,
    Note,
}

#[derive(Clone, Debug)]
pub(crate) struct Words {
    pub block: Block,
    /// Before it is turned about its centre.
    pub rect: Rect,
    pub align: Align,
    /// In degrees, clockwise.
    pub angle: f64,
    /// The baseline of text that follows a line: a quadratic curve's start, control and end.
    pub curve: Option<[Point; 3]>,
    pub purpose: Purpose,
    /// For a label in the picture: the point that it names.
    pub site: Option<Point>,
}

impl Words {
    pub fn new(block: Block, rect: Rect, align: Align, purpose: Purpose) -> Self {
        Self { block, rect, align, angle: 0.0, curve: None, purpose, site: None }
    }

    pub fn label(&self) -> Option<usize> {
        if let Purpose::Label(label, _) = self.purpose { Some(label) } else { None }
    }
}

pub(crate) struct Leader {
    pub label: usize,
    pub site: Point,
    /// The x of the other end, where the site is a segment.
    pub to: Option<f64>,
    /// The site has a marker of its own.
    pub marked: bool,
    pub path: Vec<Point>,
    /// Where it passes under another leader.
    pub gaps: Vec<Point>,
}
