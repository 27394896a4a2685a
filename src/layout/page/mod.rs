//! The size of the pictures, and their places on the canvas.

mod compose;
mod furnishing;
mod headroom;
mod titles;

pub(super) use compose::{Aside, LEAST_MIDDLE};
use furnishing::LegendPlace;
pub(super) use titles::{aligned, spaced_height, title_and_note};

use super::brief::sized_style;
use super::context::Context;
use super::frame::{Frame, Margin, Room, widen};
use super::furniture::Outside;
use super::method::Method;
use super::placed::Placed;
use super::sheet::{Furniture, Pane};
use super::{arrows, fixed, furniture};
use crate::error::{Error, Result};
use crate::figure::Figure;
use crate::geometry::{Rect, Vec2};
use crate::limits;
use crate::project::Map;
use crate::sites;
use crate::solve::Side;
use crate::style::Style;
use crate::text::{Block, Fonts};

/// A lone picture has about the area of a square of this side, unless its labels need more.
const USUAL_SIDE: f64 = 560.0;
/// The side grows with the number of names, up to this.
const LARGEST_USUAL_SIDE: f64 = 760.0;
/// A wide picture is made smaller to stay within this width.
const WIDEST_USUAL: f64 = 1150.0;
/// A tall picture is made smaller to stay within this height.
const TALLEST_USUAL: f64 = 860.0;
/// Past this, a picture stops growing, and only its frame does.
const LONGEST_PICTURE: f64 = 2400.0;
/// The share of the sides that labels fill in a figure that grows. The rest lets them sit level with their sites.
const FILL: f64 = 0.8;
/// The same, where there is one column to fill and no choice of side.
const FILL_OF_ONE: f64 = 0.92;
/// The same between two pictures and at their outer sides, where leaders cross unless labels are near their sites.
const FILL_OF_THREE: [f64; 2] = [0.635, 0.44];
const COLUMNS: [Option<usize>; 3] = [None, Some(0), Some(1)];
/// Labels around a picture leave this much of the canvas's edge blank.
const LEAST_EDGE: f64 = 5.0;
const FOOTER_GAP: f64 = 8.0;
const SMALLEST_PICTURE: f64 = 16.0;
#[derive(Clone)]
pub(super) struct Page<'a> {
    pub context: &'a Context<'a>,
    /// The size of the figure, if it is given.
    pub canvas: Option<[f64; 2]>,
    /// The factor on the pictures' usual size, and how often they have grown.
    pub scale: f64,
    pub growths: usize,
    aspects: Vec<f64>,
    captions: Vec<Option<Block>>,
    /// Panels across and down.
    grid: [usize; 2],
    /// The room that is kept beside the pictures or below them, for a key.
    aside: [f64; 2],
    legend: Option<(Furniture, LegendPlace)>,
    outside: Outside,
    /// For each map that gets a scale bar, the metres for each of its units.
    metres: Vec<Option<f64>>,
}

impl<'a> Page<'a> {
    pub fn new(context: &'a Context<'a>, room: Room) -> Result<Self> {
        let Room {
            canvas,
            scale,
            growths,
            ..
        } = room;
        let maps = context.maps;
        if let Some([width, height]) = canvas {
            limits::CANVAS_SIDE.check(width.max(height) as usize)?;
        }
        let aspects: Vec<f64> = maps.iter().map(Map::aspect).collect();
        let widest = aspects.iter().fold(0.0, |a: f64, &b| a.max(b));
        let shape = canvas.map_or(1.5, |[width, height]| width / height);
        // The grid that comes nearest to the shape of the page, with the fewest cells empty.
        let misfit = |across: usize| {
            let down = maps.len().div_ceil(across);
            let ratio = across as f64
                * (widest
                    + if context.figure.is_all_numerals() {
                        0.1
                    } else {
                        0.4
                    })
                / down as f64
                / shape;
            ratio.max(1.0 / ratio) * ((across * down) as f64 / maps.len() as f64).powi(2).powi(2)
        };
        let across = (1..=maps.len())
            .min_by(|&a, &b| misfit(a).total_cmp(&misfit(b)))
            .filter(|_| !context.between)
            .unwrap_or(2);
        let asked = context.figure.across.filter(|_| !context.between);
        let across = if context.stacked {
            1
        } else {
            asked.unwrap_or(across).clamp(1, maps.len().max(across))
        };
        let width = context
            .figure
            .size
            .map_or(400.0, |size| 0.6 * size.sides[0] / across as f64);
        let captions = maps
            .iter()
            .map(|map| {
                Some(context.fonts.block(
                    &context.figure.rich(map.caption.as_ref()?),
                    context.style.caption,
                    width,
                ))
            })
            .collect();
        let metres = maps
            .iter()
            .enumerate()
            .map(|(index, map)| furniture::metres(map, index, context.figure))
            .collect::<Result<_>>()?;
        let grid = [across, maps.len().div_ceil(across)];
        Ok(Self {
            context,
            canvas,
            scale,
            growths,
            aspects,
            captions,
            grid,
            aside: [0.0; 2],
            legend: None,
            outside: Outside::default(),
            metres,
        })
    }

    /// The room that it was made with.
    pub fn room_given(&self) -> Room {
        let Self {
            canvas,
            scale,
            growths,
            ..
        } = *self;
        Room {
            canvas,
            scale,
            growths,
            effort: self.context.effort,
        }
    }

    pub fn with_aside(self, aside: [f64; 2]) -> Self {
        Self { aside, ..self }
    }

    /// The same page for the figure in another placement.
    pub fn with_context<'b>(&self, context: &'b Context<'b>) -> Page<'b>
    where
        'a: 'b,
    {
        Page {
            context,
            ..self.clone()
        }
    }

    /// Two pictures stand side by side, with one column of labels between them.
    fn is_abreast(&self) -> bool {
        self.context.between && !self.context.stacked
    }

    /// What the edge, the title, the note and the legend leave of a canvas.
    pub fn body_with_aside(&self, canvas: [f64; 2]) -> [f64; 2] {
        let body = body(
            canvas,
            self.context.figure,
            self.context.style,
            self.context.fonts,
        );
        (Vec2(body) - self.legend_room()).xy()
    }

    /// What the key leaves of that.
    pub fn body(&self, canvas: [f64; 2]) -> [f64; 2] {
        let body = self.body_with_aside(canvas);
        [body[0] - self.aside[0], body[1] - self.aside[1]]
    }

    /// The width of all pictures together over their height.
    pub fn aspect(&self) -> f64 {
        self.aspects.iter().fold(0.0, |a: f64, &b| a.max(b)) * self.grid[0] as f64
            / self.grid[1] as f64
    }

    /// How far labels may reach out of these frames on a canvas, across and down.
    pub fn overhang(&self, canvas: [f64; 2], frames: &[Frame]) -> [f64; 2] {
        let figure = self.context.figure;
        let room = self.room(canvas, Margin::default());
        let is_bare = self.context.brackets.is_none() && self.tick_room() == 0.0;
        let edge = if is_bare
            && frames.len() == 1
            && self.aside == [0.0; 2]
            && self.legend_room() == [0.0; 2]
        {
            (self.edge() - LEAST_EDGE).max(0.0)
        } else {
            0.0
        };
        let edges = [
            edge,
            if figure.title.is_none()
                && figure.subtitle.is_none()
                && figure.paragraphs().is_none()
                && figure.caption.is_empty()
            {
                edge
            } else {
                0.0
            },
        ];
        [0, 1].map(|k| ((room[k] - frames[0].size[k]) / 2.0).floor() + edges[k])
    }

    /// The frames of pictures of `factor` times the size of these.
    pub fn scaled(&self, frames: &[Frame], factor: f64) -> Vec<Frame> {
        self.frames(
            (factor * frames[0].picture.size()[1]).max(SMALLEST_PICTURE / 2.0),
            &[],
            [0.0; 2],
        )
    }

    /// The pictures in their frames, before any label is placed.
    pub fn unlabeled(&self, frames: &[Frame], wanted: &[bool]) -> Placed {
        let mut placed = Placed::default();
        for (index, (whole, frame)) in self.context.maps.iter().zip(frames).enumerate() {
            let mut map = whole.fitted(frame.picture, 1.0);
            map.scale_marks(self.context.zoom);
            let method = self.context.method;
            if method.has_margins() || (method.has_callouts && map.painted.is_none()) {
                placed.fanned.extend(sites::fan_out(
                    &mut map.items,
                    wanted,
                    Rect::new([0.0; 2], frame.size),
                ));
            }
            let mut pane = Pane::new(map, frame.size);
            arrows::add_to(&mut pane, self.context);
            self.furnish(&mut pane, index);
            widen(
                &mut placed.margin,
                fixed::add_to(&mut pane, index, self.context),
                frame.size,
            );
            placed.panes.push(pane);
        }
        placed
    }

    /// The share of `sides` that the labels would fill, in a frame of `size`.
    pub fn load(&self, labels: &[usize], sides: &[Side], size: [f64; 2]) -> f64 {
        COLUMNS
            .into_iter()
            .map(|outer| self.share_filled(labels, outer, sides, size))
            .fold(0.0, f64::max)
    }

    /// The same for those at the `outer` side of one of two pictures, or for the others.
    fn share_filled(
        &self,
        labels: &[usize],
        outer: Option<usize>,
        sides: &[Side],
        size: [f64; 2],
    ) -> f64 {
        let labels: Vec<usize> = labels
            .iter()
            .copied()
            .filter(|&label| self.context.outside_of(label) == outer)
            .collect();
        let context = self.context;
        let mut groups: Vec<usize> = labels
            .iter()
            .filter_map(|&label| context.labels[label].group)
            .collect();
        groups.sort_unstable();
        groups.dedup();
        let needed = |side: Side| {
            // In staggered rows a label takes half its width, or half its wider neighbour's.
            let share = if context.is_staggered(side) {
                0.62
            } else {
                1.0
            };
            let of_labels = labels.iter().map(|&label| {
                (share * context.reach(context.block(label, side), side)[1] + context.gap(side))
                    .ceil()
            });
            of_labels
                .chain(
                    groups
                        .iter()
                        .map(|&group| context.heading_room(group, side)),
                )
                .sum::<f64>()
        };
        if labels.is_empty() {
            0.0
        } else {
            1.0 / sides
                .iter()
                .map(|&side| size[side.axis()] / needed(side))
                .sum::<f64>()
        }
    }

    /// Frames of `growth` times the size that the pictures and `labels` would like.
    pub fn free_frames(
        &self,
        named: usize,
        labels: &[usize],
        sides: &[Side],
        growth: f64,
    ) -> Vec<Frame> {
        let widest = self.aspects.iter().fold(0.0, |a: f64, &b| a.max(b));
        let shrink = if self.aspects.len() > 1 { 0.7 } else { 1.0 };
        let side = (USUAL_SIDE + 5.0 * named as f64).min(LARGEST_USUAL_SIDE);
        let height = shrink
            * (side / widest.sqrt())
                .min(WIDEST_USUAL / widest)
                .min(TALLEST_USUAL);
        let filled = |outer: Option<usize>| {
            let fill = match (outer, sides.len()) {
                _ if self.context.has_outer_sides() => FILL_OF_THREE[usize::from(outer.is_some())],
                (_, 1) => FILL_OF_ONE,
                _ => FILL,
            };
            self.share_filled(labels, outer, sides, [height * widest, height]) / fill
        };
        let wanted = height * growth * COLUMNS.into_iter().map(filled).fold(1.0, f64::max);
        // The labels need some of the largest canvas too.
        let longest = 0.9 * limits::CANVAS_SIDE.most as f64;
        let wanted = wanted.min(longest / (widest * self.grid[0] as f64).max(self.grid[1] as f64));
        let height = wanted.min(growth * LONGEST_PICTURE / widest.max(1.0));
        self.with_headroom(labels, height, wanted)
            .unwrap_or_else(|| self.frames(height, sides, [wanted * widest, wanted]))
    }

    /// Frames for `named` labels in the picture, which need its area as labels at the sides need their length.
    pub fn frames_for_names(&self, named: usize, growth: f64) -> Vec<Frame> {
        self.free_frames(
            named,
            &[],
            &[],
            growth * (1.0 + named as f64 / 250.0).min(1.8),
        )
    }

    /// The room for a frame that `margin` leaves on a canvas. Between two pictures, it is that for both.
    pub fn room(&self, canvas: [f64; 2], margin: Margin) -> [f64; 2] {
        let [left, right, top, bottom, middle] = self.with_brackets(margin);
        let across = self.grid[0] as f64;
        let down = self.grid[1] as f64;
        let body = self.body(canvas);
        let height = match self.context.between && self.context.stacked {
            true => (body[1] - top - bottom - middle - 2.0) / 2.0 - self.caption_room(),
            false => {
                (body[1] + self.gutter()) / down
                    - self.gutter()
                    - top
                    - bottom
                    - self.caption_room()
            }
        };
        let width = match self.is_abreast() {
            true => body[0] - left - right - middle - 2.0,
            false => (body[0] + self.gutter()) / across - self.gutter() - left - right,
        };
        [width.floor(), height.floor()]
    }

    /// A margin with the room of the ticks within it, and that of the brackets outside it.
    fn with_brackets(&self, mut margin: Margin) -> Margin {
        for side in [Side::Left, Side::Bottom] {
            margin[side as usize] = margin[side as usize].max(self.tick_room());
        }
        for (side, room) in margin.iter_mut().zip(self.context.bracket_room()) {
            *side += room;
        }
        margin
    }

    /// Whether the panes and their labels fit a canvas, if they take up to half of its blank edge.
    pub fn holds(&self, canvas: [f64; 2], placed: &Placed) -> bool {
        let widths = placed.panes.iter().map(|pane| pane.frame[0]);
        let width = if self.is_abreast() {
            widths.sum()
        } else {
            widths.fold(0.0, f64::max)
        };
        let room = self.room(canvas, placed.margin);
        (0..2).all(|k| {
            [width, placed.panes[0].frame[1]][k]
                <= room[k] + (self.edge() / self.grid[k] as f64).floor()
        })
    }

    /// The largest frames that leave `margin` free on a canvas.
    pub fn fixed_frames(
        &self,
        canvas: [f64; 2],
        margin: Margin,
        labels: &[usize],
        sides: &[Side],
    ) -> Result<Vec<Frame>> {
        let room = self.room(canvas, margin);
        let aspects = self.aspects.iter().copied();
        let aspect = if self.is_abreast() {
            aspects.sum()
        } else {
            aspects.fold(0.0, f64::max)
        };
        if room.iter().any(|&side| side < SMALLEST_PICTURE) {
            let widest = labels
                .iter()
                .map(|&label| self.context.block(label, Side::Left))
                .max_by(|a, b| a.size[0].total_cmp(&b.size[0]));
            let beside = widest
                .map(|block| {
                    format!(
                        " beside labels such as {:?}, {:.0} px wide",
                        block.text, block.size[0]
                    )
                })
                .unwrap_or_default();
            let cause = format!(
                "a canvas of {} x {} px leaves no room for the picture{beside}",
                canvas[0], canvas[1]
            );
            return Err(Error::layout(
                cause,
                "give a larger --size, or leave it out",
            ));
        }
        let height = room[1].min(room[0] / aspect);
        if let Some(frames) = self.with_headroom(labels, height, room[1]) {
            return Ok(frames);
        }
        // A frame is stretched along its labels only as far as they need.
        let mut size = [height * aspect, height];
        while self.load(labels, sides, size) > FILL && size != room {
            size = (Vec2(size) * 1.05 + 1.0).min(room).xy();
        }
        Ok(self.frames(height, sides, size))
    }

    /// Pictures `height` high, in frames that are stretched to `length` along the sides with labels.
    fn frames(&self, height: f64, sides: &[Side], length: [f64; 2]) -> Vec<Frame> {
        let picture =
            |aspect: f64| [height * aspect, height].map(|side| (side + 1e-6).floor().max(1.0));
        let widest = self
            .aspects
            .iter()
            .map(|&aspect| picture(aspect)[0])
            .fold(0.0, f64::max);
        let frame = |&aspect: &f64| {
            let picture_size = picture(aspect);
            let least = [
                if self.is_abreast() {
                    picture_size[0]
                } else {
                    widest
                },
                picture_size[1],
            ];
            let size = [0, 1].map(|k| {
                if sides.iter().any(|side| side.axis() == k) {
                    least[k].max(length[k].floor())
                } else {
                    least[k]
                }
            });
            Frame {
                size,
                picture: Rect::new(
                    ((Vec2(size) - picture_size) / 2.0).floor().xy(),
                    picture_size,
                ),
            }
        };
        self.aspects.iter().map(frame).collect()
    }

    pub fn edge(&self) -> f64 {
        edge(self.context.figure, self.context.style)
    }

    fn gutter(&self) -> f64 {
        self.context.style.spacing.panels.0.round()
    }

    /// The room under a picture's labels, for a scale bar and a caption.
    fn caption_room(&self) -> f64 {
        self.bar_room() + self.captions.iter().map(spaced_height).fold(0.0, f64::max)
    }
}

/// The blank edge of the canvas.
fn edge(figure: &Figure, style: &Style) -> f64 {
    let most = figure.size.map_or(f64::INFINITY, |size| {
        0.04 * size.sides[0].min(size.sides[1])
    });
    style.page.margin.0.min(most).round()
}

/// What the edge, the title and the note leave of a canvas.
fn body(canvas: [f64; 2], figure: &Figure, style: &Style, fonts: &Fonts) -> [f64; 2] {
    let [width, height] = canvas.map(|side| side - 2.0 * edge(figure, style));
    [
        width,
        height
            - title_and_note(width, figure, style, fonts)
                .iter()
                .map(spaced_height)
                .sum::<f64>(),
    ]
}

/// The shape that a lone map should have, if it is to fill a canvas of given size.
pub(crate) fn aspect_to_fill(figure: &Figure, style: &Style, fonts: &Fonts) -> Option<f64> {
    let style = &sized_style(figure, style, figure.text_size.map(|size| size.most));
    let fills = figure
        .placement
        .is_some_and(|placement| Method::new(placement).has_callouts)
        && figure.input.len() <= 1
        && figure.caption.is_empty()
        && !figure.is_all_numerals();
    let [width, height] = body(
        figure.size.filter(|size| fills && !size.is_open)?.sides,
        figure,
        style,
        fonts,
    );
    (width.min(height) >= SMALLEST_PICTURE).then_some(width / height)
}
