//! Names for a picture that another program draws, such as a chart.
//!
//! That program measures its texts and tells what it has drawn. It gets a box and any leader for each
//! name, from the layout that figures have. All lengths are px from the top left corner of the plot.
//!
//! ```
//! use outlabel::plot::{Name, Plot};
//!
//! let plot = Plot::new([400.0, 300.0], 12.0)
//!     .line([[0.0, 95.0], [400.0, 95.0]])
//!     .name(Name::at_point([200.0, 100.0], 3.0, [60.0, 14.0]));
//! let places = plot.place()?;
//!
//! let [_, top, _, _] = places[0].as_ref().unwrap().bounds;
//! assert!(top > 93.0, "it keeps off the line");
//! # Ok::<(), outlabel::Error>(())
//! ```

mod placing;

use crate::geometry::Rect;
use crate::input::Shape;
use crate::solve::{LeaderKind, Point, Side};

/// What is drawn, and the names to set on it.
#[derive(Clone)]
pub struct Plot {
    size: [f64; 2],
    em: f64,
    names: Vec<Name>,
    markers: Vec<(Point, f64)>,
    lines: Vec<Vec<Point>>,
    obstacles: Vec<Rect>,
    pixels: Vec<(Ink, Vec<u8>)>,
    sides: Vec<Side>,
    leader: Option<LeaderKind>,
    has_leaders: bool,
}

/// A measured text, and what it names.
#[derive(Clone)]
pub struct Name {
    shape: Shape,
    radius: f64,
    sizes: Vec<[f64; 2]>,
    priority: f64,
    toward: Option<Point>,
}

/// What the pixels of a plot show, which decides what a name pays for covering them.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Ink {
    /// Lines, bars and single markers. A name covers them only as a last resort.
    Marks,
    /// Points too many to tell apart. A name leaves them if a short leader will do.
    Cloud,
    /// Images and filled regions. The names of points on them may stand there too.
    Ground,
}

/// Where a name stands.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Place {
    /// Its box before any turn, as `[x, y, width, height]`.
    pub bounds: [f64; 4],
    /// The turn about its middle, in degrees clockwise.
    pub angle: f64,
    /// The share of its box's width at which a text is best anchored: 0, 0.5 or 1.
    pub anchor: f64,
    /// Which of its sizes it has, from 0 for the first.
    pub wrapping: usize,
    /// The point that it names.
    pub site: Point,
    /// From the site to the name, or empty.
    pub leader: Vec<Point>,
    /// It covers some ink, and needs a halo.
    pub is_on_ink: bool,
}

impl Name {
    fn new(shape: Shape, radius: f64, size: [f64; 2]) -> Self {
        Self {
            shape,
            radius,
            sizes: vec![size],
            priority: 0.0,
            toward: None,
        }
    }

    /// For a marker of this `radius`. With 0 there is none, and amid a cloud or a ground the name stands on its point.
    pub fn at_point(at: Point, radius: f64, size: [f64; 2]) -> Self {
        Self::new(
            Shape {
                points: vec![at],
                ..Shape::default()
            },
            radius,
            size,
        )
    }

    /// For one or more lines.
    pub fn along_lines(lines: impl IntoIterator<Item = Vec<Point>>, size: [f64; 2]) -> Self {
        let mut shape = Shape::default();
        for line in lines {
            shape.add_line(line);
        }
        Self::new(shape, 0.0, size)
    }

    /// For one or more polygons, each as its outline and then its holes.
    pub fn in_areas(polygons: impl IntoIterator<Item = Vec<Vec<Point>>>, size: [f64; 2]) -> Self {
        let mut shape = Shape::default();
        for polygon in polygons {
            shape.add_area(polygon);
        }
        Self::new(shape, 0.0, size)
    }

    /// The size of the same text in one more line, which is used where that fits better.
    #[must_use]
    pub fn or_wrapped(mut self, size: [f64; 2]) -> Self {
        self.sizes.push(size);
        self
    }

    /// Higher ones are kept first.
    #[must_use]
    pub fn priority(self, priority: f64) -> Self {
        Self { priority, ..self }
    }

    /// The direction from its point in which it would like to stand, such as `[0.0, -1.0]` above a bar.
    #[must_use]
    pub fn toward(self, direction: Point) -> Self {
        Self {
            toward: Some(direction),
            ..self
        }
    }
}

impl Plot {
    /// An empty plot of this width and height, for type of `em` px.
    pub fn new(size: [f64; 2], em: f64) -> Self {
        Self {
            size,
            em,
            names: Vec::new(),
            markers: Vec::new(),
            lines: Vec::new(),
            obstacles: Vec::new(),
            pixels: Vec::new(),
            sides: Vec::new(),
            leader: None,
            has_leaders: true,
        }
    }

    /// Adds a name.
    #[must_use]
    pub fn name(mut self, name: Name) -> Self {
        self.names.push(name);
        self
    }

    /// Adds a marker without a name. Leaders keep off it, and names keep so far off that they do not read as its.
    #[must_use]
    pub fn marker(mut self, at: Point, radius: f64) -> Self {
        self.markers.push((at, radius));
        self
    }

    /// Adds a line that names keep off.
    #[must_use]
    pub fn line(mut self, points: impl IntoIterator<Item = Point>) -> Self {
        self.lines.push(points.into_iter().collect());
        self
    }

    /// Adds a box, such as a legend, that no name may cover and that leaders go around.
    #[must_use]
    pub fn obstacle(mut self, [x, y, width, height]: [f64; 4]) -> Self {
        self.obstacles.push(Rect::new([x, y], [width, height]));
        self
    }

    /// Adds what is drawn as pixels: a byte for each, row by row, over the plot's size rounded up.
    /// 0 is blank. Where the bytes of a ground differ much, it has an edge.
    #[must_use]
    pub fn pixels(mut self, ink: Ink, bytes: Vec<u8>) -> Self {
        self.pixels.retain(|(known, _)| *known != ink);
        self.pixels.push((ink, bytes));
        self
    }

    /// Sets all names outside these sides of the plot, with leaders that do not cross.
    #[must_use]
    pub fn sides(self, sides: impl IntoIterator<Item = Side>) -> Self {
        Self {
            sides: sides.into_iter().collect(),
            ..self
        }
    }

    /// The shape of the leaders.
    #[must_use]
    pub fn leader(self, kind: LeaderKind) -> Self {
        Self {
            leader: Some(kind),
            ..self
        }
    }

    /// Whether names within the plot may have leaders, as they do by default.
    #[must_use]
    pub fn leaders(self, has_leaders: bool) -> Self {
        Self {
            has_leaders,
            ..self
        }
    }
}
