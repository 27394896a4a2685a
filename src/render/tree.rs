//! A figure with nothing left to decide: groups, paths, text and pictures, in the order of painting.
//!
//! Lengths are in px and in whole hundredths, which an SVG states exactly, so all back ends agree.

use resvg::tiny_skia::{self, FillRule, LineCap, LineJoin, PathBuilder};

use super::glyphs::GlyphRun;
use super::picture::Picture;
use crate::figure::Unit;
use crate::geometry::{Point, Rect};
use crate::layout::sheet::Align;
use crate::style::{Color, Look};

/// The curves that stand for a circle stray from it by at most so many px.
const CIRCLE_TOLERANCE: f64 = 0.1;

pub(crate) struct Tree {
    pub size: [f64; 2],
    /// The unit in which the size was asked for.
    pub unit: Unit,
    pub title: Option<String>,
    /// What it shows, for readers who cannot see it.
    pub description: String,
    /// The text of each label.
    pub names: Vec<String>,
    pub(super) children: Vec<Node>,
}

pub(super) enum Node {
    Group(Group),
    Path(Path),
    Text(Text),
    Picture(Box<Picture>),
}

#[derive(Default)]
pub(super) struct Group {
    pub id: Option<String>,
    pub class: &'static str,
    /// Its name in an editor's list of layers, if it is one.
    pub layer: Option<String>,
    pub label: Option<usize>,
    /// Where its children's positions count from.
    pub origin: Point,
    /// Its children are paths of one paint, which a style sheet may set for the group.
    pub has_one_paint: bool,
    pub children: Vec<Node>,
}

pub(super) struct Path {
    pub geometry: Geometry,
    pub fill: Color,
    pub fill_rule: FillRule,
    pub stroke: Option<Stroke>,
    pub label: Option<usize>,
}

pub(super) enum Geometry {
    Outline(tiny_skia::Path),
    Circle(Point, f64),
    /// The whole canvas, of this size.
    Canvas([f64; 2]),
    Nothing,
}

#[derive(Clone, Copy, PartialEq)]
pub(super) struct Stroke {
    pub color: Color,
    pub width: f64,
    pub cap: LineCap,
    pub join: LineJoin,
    /// The lengths of a dash and of a gap.
    pub dashes: Option<[f32; 2]>,
    /// It is a halo, and is painted before the fill.
    pub is_beneath: bool,
}

/// A label, a title or any other block of text.
pub(super) struct Text {
    pub class: String,
    pub label: Option<usize>,
    pub size: f64,
    pub color: Color,
    pub halo: Option<Stroke>,
    /// The degrees by which it is turned clockwise, and the point that it is turned about.
    pub turn: Option<(f64, Point)>,
    pub align: Align,
    pub lines: Vec<Line>,
    /// Its one line has a run for each letter, and this text.
    pub curved: Option<String>,
    /// A raster may move its glyphs by a fraction of a pixel, to make each one's halo only once.
    pub may_snap: bool,
}

pub(super) struct Line {
    /// The start, the middle or the end of its baseline, as it is aligned and before any turn.
    pub anchor: Point,
    pub runs: Vec<GlyphRun>,
}

pub(super) fn hundredths(value: f64) -> f64 {
    (value * 100.0).round() / 100.0
}

impl Tree {
    /// All nodes, each group before its children.
    pub(super) fn nodes(&self) -> impl Iterator<Item = &Node> {
        let mut pending: Vec<&Node> = self.children.iter().rev().collect();
        std::iter::from_fn(move || {
            let node = pending.pop()?;
            if let Node::Group(group) = node {
                pending.extend(group.children.iter().rev());
            }
            Some(node)
        })
    }

    /// Changes each node, a group before its children.
    pub(super) fn change_nodes(&mut self, mut change: impl FnMut(&mut Node)) {
        let mut pending: Vec<&mut Node> = self.children.iter_mut().collect();
        while let Some(node) = pending.pop() {
            change(node);
            if let Node::Group(group) = node {
                pending.extend(&mut group.children);
            }
        }
    }

    pub(super) fn texts(&self) -> impl Iterator<Item = &Text> {
        self.nodes().filter_map(|node| match node {
            Node::Text(text) => Some(text),
            _ => None,
        })
    }

    pub(super) fn pictures(&self) -> impl Iterator<Item = &Picture> {
        self.nodes().filter_map(|node| match node {
            Node::Picture(picture) => Some(&**picture),
            _ => None,
        })
    }

    /// The pixels per inch of its coarsest image, if it has any.
    pub fn least_resolution(&self) -> Option<f64> {
        self.pictures()
            .filter_map(|picture| picture.resolution)
            .reduce(f64::min)
    }
}

impl Group {
    pub fn new(class: &'static str, children: impl IntoIterator<Item = impl Into<Node>>) -> Self {
        Self {
            class,
            children: children.into_iter().map(Into::into).collect(),
            ..Self::default()
        }
    }

    /// A layer of the `owner`, which is named for its class.
    pub fn layer(
        owner: &str,
        class: &'static str,
        children: impl IntoIterator<Item = impl Into<Node>>,
    ) -> Self {
        let (initial, rest) = class.split_at(1);
        Self {
            id: Some(format!("{owner}-{class}")),
            layer: Some(initial.to_uppercase() + rest),
            ..Self::new(class, children)
        }
    }

    pub fn unless_empty(self) -> Option<Node> {
        (!self.children.is_empty()).then(|| self.into())
    }
}

impl From<Group> for Node {
    fn from(group: Group) -> Self {
        Self::Group(group)
    }
}

impl From<Path> for Node {
    fn from(path: Path) -> Self {
        Self::Path(path)
    }
}

impl From<Text> for Node {
    fn from(text: Text) -> Self {
        Self::Text(text)
    }
}

impl Path {
    /// Without paint as yet.
    pub fn new(geometry: Geometry) -> Self {
        Self {
            geometry,
            fill: Color::NONE,
            fill_rule: FillRule::Winding,
            stroke: None,
            label: None,
        }
    }

    pub fn lines<'a>(lines: impl IntoIterator<Item = &'a Vec<Point>>) -> Self {
        let mut pen = Pen::default();
        for line in lines {
            pen.polyline(line);
        }
        pen.finish()
    }

    pub fn rings<'a>(rings: impl IntoIterator<Item = &'a Vec<Point>>) -> Self {
        let mut pen = Pen::default();
        for ring in rings.into_iter().filter(|ring| !ring.is_empty()) {
            pen.polyline(ring);
            pen.0.close();
        }
        pen.finish()
    }

    pub fn rect(rect: Rect) -> Self {
        Self::rings([&rect.corners().into()])
    }

    pub fn circle(centre: Point, radius: f64) -> Self {
        Self::new(Geometry::Circle(centre.map(hundredths), hundredths(radius)))
    }

    pub fn filled(self, fill: Color) -> Self {
        Self { fill, ..self }
    }

    pub fn stroked(self, stroke: Stroke) -> Self {
        Self {
            stroke: stroke.if_visible(),
            ..self
        }
    }

    pub fn of_label(self, label: Option<usize>) -> Self {
        Self { label, ..self }
    }
}

impl Geometry {
    pub fn outline(&self) -> Option<std::borrow::Cow<'_, tiny_skia::Path>> {
        let mut builder = PathBuilder::new();
        match *self {
            Self::Outline(ref outline) => return Some(std::borrow::Cow::Borrowed(outline)),
            Self::Canvas([width, height]) => {
                builder.push_rect(tiny_skia::Rect::from_xywh(
                    0.0,
                    0.0,
                    width as f32,
                    height as f32,
                )?);
            }
            Self::Circle(centre, radius) if radius > 0.0 => {
                push_circle(&mut builder, centre, radius)
            }
            Self::Circle(..) | Self::Nothing => {}
        }
        builder.finish().map(std::borrow::Cow::Owned)
    }
}

/// As four arcs, clockwise from the right, which is how SVG defines a circle.
fn push_circle(builder: &mut PathBuilder, centre: Point, radius: f64) {
    let [x, y] = centre.map(|v| v as f32);
    let radius = radius as f32;
    let ends = [
        [x + radius, y],
        [x, y + radius],
        [x - radius, y],
        [x, y - radius],
        [x + radius, y],
    ];
    builder.move_to(x + radius, y);
    for &[from, to] in ends
        .map(|[x, y]| kurbo::Point::new(x.into(), y.into()))
        .array_windows()
    {
        let radii = kurbo::Vec2::splat(radius.into());
        let quarter = kurbo::SvgArc {
            from,
            to,
            radii,
            x_rotation: 0.0,
            large_arc: false,
            sweep: true,
        };
        if let Some(arc) = kurbo::Arc::from_svg_arc(&quarter) {
            arc.to_cubic_beziers(CIRCLE_TOLERANCE, |a, b, end| {
                let [x1, y1, x2, y2, x, y] = [a.x, a.y, b.x, b.y, end.x, end.y].map(|v| v as f32);
                builder.cubic_to(x1, y1, x2, y2, x, y);
            });
        }
    }
    builder.close();
}

impl Stroke {
    /// That of a feature, which has this colour and width unless its look gives others.
    pub fn of(look: Look, color: Color, width: f64) -> Self {
        let stroke = Self::new(
            look.faded(look.stroke.unwrap_or(color)),
            look.width.unwrap_or(width),
        );
        let dashes = look.dash.filter(|[_, gap]| *gap > 0.0);
        Self {
            dashes: dashes.map(|lengths| lengths.map(|length| length as f32)),
            ..stroke
        }
    }

    pub fn new(color: Color, width: f64) -> Self {
        Self {
            color,
            width: hundredths(width),
            cap: LineCap::Butt,
            join: LineJoin::Miter,
            dashes: None,
            is_beneath: false,
        }
    }

    pub fn if_visible(self) -> Option<Self> {
        (self.color.is_visible() && self.width > 0.0).then_some(self)
    }

    pub fn with_round_joins(self) -> Self {
        Self {
            join: LineJoin::Round,
            ..self
        }
    }

    pub fn with_round_caps(self) -> Self {
        Self {
            cap: LineCap::Round,
            ..self
        }
    }

    pub fn beneath(self) -> Self {
        Self {
            is_beneath: true,
            ..self
        }
    }

    pub fn pen(self) -> tiny_skia::Stroke {
        tiny_skia::Stroke {
            width: self.width as f32,
            line_cap: self.cap,
            line_join: self.join,
            dash: self
                .dashes
                .and_then(|dashes| tiny_skia::StrokeDash::new(dashes.into(), 0.0)),
            ..tiny_skia::Stroke::default()
        }
    }
}

impl Text {
    pub fn runs(&self) -> impl Iterator<Item = &GlyphRun> {
        self.lines.iter().flat_map(|line| &line.runs)
    }
}

/// Draws an outline.
#[derive(Default)]
pub(super) struct Pen(PathBuilder);

fn rounded(p: Point) -> [f32; 2] {
    p.map(|v| hundredths(v) as f32)
}

impl Pen {
    pub fn move_to(&mut self, to: Point) {
        let [x, y] = rounded(to);
        self.0.move_to(x, y);
    }

    pub fn line_to(&mut self, to: Point) {
        let [x, y] = rounded(to);
        self.0.line_to(x, y);
    }

    pub fn curve_to(&mut self, control: Point, to: Point) {
        let [control_x, control_y] = rounded(control);
        let [x, y] = rounded(to);
        self.0.quad_to(control_x, control_y, x, y);
    }

    fn polyline(&mut self, points: &[Point]) {
        if let [first, rest @ ..] = points {
            self.move_to(*first);
            for &p in rest.iter() {
                self.line_to(p);
            }
        }
    }

    pub fn finish(self) -> Path {
        Path::new(self.0.finish().map_or(Geometry::Nothing, Geometry::Outline))
    }
}

impl From<Picture> for Node {
    fn from(picture: Picture) -> Self {
        Self::Picture(Box::new(picture))
    }
}
