//! A drawing painted in its own order, with a number for each fill and stroke in place of its colour.

use std::collections::HashMap;

use resvg::tiny_skia::{self, FillRule, IntRect, Mask, Pixmap, PremultipliedColorU8, Transform};
use usvg::{BlendMode, Group, Node, Paint};

use super::outline::subpaths;
use crate::geometry::{Pixels, Point, Run, runs_of};
use crate::input::Shape;

/// The longer side of the painting, in pixels.
const SIDE: f64 = 1400.0;
/// From this opacity on, paint hides what is beneath it.
const OPAQUE: f32 = 0.55;
/// Below this opacity it is not seen at all.
const FAINTEST: f32 = 0.04;
/// A part's stroke is drawn at least this many pixels wide.
const LEAST_PART_STROKE: f32 = 1.8;
/// A thinner stroke hides nothing.
const LEAST_HIDING_STROKE: f32 = 0.6;
/// A thinner stroke around a fill is only its edge.
const WIDEST_EDGE_STROKE: f32 = 3.5;
const PAPER_WHITE: u8 = 249;

/// What a fill or a stroke is to its part.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Coat {
    Body,
    /// Paper white, or a thin edge.
    Pale,
    /// A shape without paint.
    None,
}

/// One fill or stroke of a part.
pub(super) struct Stroke {
    /// Its place in the order of painting, from 1.
    pub number: u32,
    pub coat: Coat,
    pub pixels: Pixels,
}

#[derive(Default)]
pub(super) struct Painted {
    pub strokes: Vec<Stroke>,
    /// Its exact shape in the drawing's pixels, before any clip.
    pub outline: Shape,
    /// The middles of its strokes that have no fill.
    pub lines: Vec<Vec<Point>>,
    pub has_fill: bool,
    pub is_clipped: bool,
    /// It has a fill that cannot be seen, as shapes have that are to catch the pointer.
    pub has_clear_fill: bool,
}

pub(super) struct Painting {
    pub parts: Vec<Painted>,
    /// For each number, its part.
    pub owners: Vec<Option<usize>>,
    /// For each number, whether it looks like the paper.
    pub is_white: Vec<bool>,
    /// The numbers that are images.
    pub images: Vec<u32>,
    /// For each pixel, the number of the last opaque paint there, or 0.
    pub top: Vec<u32>,
    pub size: [u32; 2],
    pub corner: Point,
    pub pixel_size: f64,
    to_pixels: Transform,
}

/// What an element inherits from its groups.
#[derive(Clone, Copy)]
struct State<'a> {
    transform: Transform,
    part: Option<usize>,
    opacity: f32,
    blend: BlendMode,
    clip: Option<&'a Pixels>,
}

impl Painting {
    /// `by_id` tells the elements of the `count` parts.
    pub fn new(tree: &usvg::Tree, by_id: &HashMap<String, usize>, count: usize) -> Self {
        let window = crate::input::picture::drawn_window(tree);
        let pixel_size = window.size()[0].max(window.size()[1]) / SIDE;
        let size = window
            .size()
            .map(|side| (side / pixel_size).ceil().clamp(1.0, SIDE + 1.0) as u32);
        let scale = 1.0 / pixel_size as f32;
        let [x, y] = window.min.map(|v| v as f32);
        let mut painting = Self {
            parts: std::iter::repeat_with(Painted::default)
                .take(count)
                .collect(),
            owners: vec![None],
            is_white: vec![true],
            images: Vec::new(),
            top: vec![0; (size[0] * size[1]) as usize],
            size,
            corner: window.min,
            pixel_size,
            to_pixels: Transform::from_scale(scale, scale).pre_translate(-x, -y),
        };
        let state = State {
            transform: Transform::identity(),
            part: None,
            opacity: 1.0,
            blend: BlendMode::Normal,
            clip: None,
        };
        painting.group(tree.root(), state, by_id);
        painting
    }

    pub fn row(&self, run: Run) -> &[u32] {
        &self.top[(run.y * self.size[0]) as usize..][run.from as usize..run.to as usize]
    }

    /// The number that shows at a position in the drawing.
    pub fn at(&self, p: Point) -> usize {
        let [x, y] = [0, 1]
            .map(|k| (((p[k] - self.corner[k]) / self.pixel_size) as u32).min(self.size[k] - 1));
        self.top[(y * self.size[0] + x) as usize] as usize
    }

    fn group(&mut self, group: &Group, above: State, by_id: &HashMap<String, usize>) {
        let transform = above.transform.pre_concat(group.transform());
        let is_blur = |filter: &std::sync::Arc<usvg::filter::Filter>| {
            filter
                .primitives()
                .last()
                .is_some_and(|last| matches!(last.kind(), usvg::filter::Kind::GaussianBlur(_)))
        };
        // A blurred shape is a shadow or a glow.
        let opacity = above.opacity
            * group.opacity().get()
            * if group.filters().iter().any(is_blur) {
                0.5
            } else {
                1.0
            };
        let blend = if group.blend_mode() == BlendMode::Normal {
            above.blend
        } else {
            group.blend_mode()
        };
        let group_clip = self.clip_of(group, transform).map(|clip| {
            above
                .clip
                .map_or(clip.clone(), |outer| clip.intersection(outer))
        });
        let state = State {
            transform,
            opacity,
            blend,
            clip: group_clip.as_ref().or(above.clip),
            part: above.part,
        };
        for child in group.children() {
            let state = State {
                part: by_id.get(child.id()).copied().or(state.part),
                ..state
            };
            match child {
                Node::Group(inner) => self.group(inner, state, by_id),
                Node::Path(path) => self.path(path, state),
                // Lettering hides what is beneath it, and is no place to point at.
                Node::Text(text) => self.group(
                    text.flattened(),
                    State {
                        part: None,
                        ..state
                    },
                    &HashMap::new(),
                ),
                Node::Image(image) => {
                    let bounds = image.bounding_box().transform(transform);
                    let pixels =
                        self.rendered([child], transform, bounds, |pixel| pixel.alpha() > 127);
                    let opacity = if image.is_visible() {
                        state.opacity
                    } else {
                        0.0
                    };
                    self.images.push(self.owners.len() as u32);
                    self.apply(pixels, state, Coat::Body, opacity, [128; 3]);
                    if let Some(part) = state.part {
                        self.parts[part].has_fill = true;
                        self.parts[part].is_clipped = true;
                    }
                }
            }
        }
    }

    /// The pixels that a group's clips and masks let through, if it has any.
    fn clip_of(&self, group: &Group, transform: Transform) -> Option<Pixels> {
        let bounds = group.layer_bounding_box().to_rect().transform(transform);
        let mut each = Vec::new();
        for clip in std::iter::successors(group.clip_path(), |clip| clip.clip_path()) {
            let transform = transform.pre_concat(clip.transform());
            each.push(
                self.rendered(clip.root().children(), transform, bounds, |pixel| {
                    pixel.alpha() > 127
                }),
            );
        }
        for mask in std::iter::successors(group.mask(), |mask| mask.mask()) {
            let by_light = mask.kind() == usvg::MaskType::Luminance;
            let passes = |pixel: PremultipliedColorU8| {
                let light = 0.21 * f32::from(pixel.red())
                    + 0.72 * f32::from(pixel.green())
                    + 0.07 * f32::from(pixel.blue());
                (if by_light {
                    light
                } else {
                    pixel.alpha().into()
                }) > 255.0 * OPAQUE
            };
            each.push(self.rendered(mask.root().children(), transform, bounds, passes));
            each.push(self.filled(
                &tiny_skia::PathBuilder::from_rect(mask.rect().to_rect()),
                transform,
                FillRule::Winding,
            ));
        }
        each.into_iter().reduce(|a, b| a.intersection(&b))
    }

    /// The pixels of the painting that `bounds`, in the drawing's own pixels, reach.
    fn window(&self, bounds: Option<tiny_skia::Rect>) -> Option<IntRect> {
        let bounds = bounds?.transform(self.to_pixels)?;
        let limit = |value: f32, k: usize| value.clamp(0.0, self.size[k] as f32) as i32;
        let right = bounds.right() + 1.0;
        let bottom = bounds.bottom() + 1.0;
        IntRect::from_ltrb(
            limit(bounds.left(), 0),
            limit(bounds.top(), 1),
            limit(right, 0),
            limit(bottom, 1),
        )
    }

    fn placed_in(&self, window: IntRect, transform: Transform) -> Transform {
        self.to_pixels
            .pre_concat(transform)
            .post_translate(-window.x() as f32, -window.y() as f32)
    }

    fn rendered<'n>(
        &self,
        nodes: impl IntoIterator<Item = &'n Node>,
        transform: Transform,
        bounds: Option<tiny_skia::Rect>,
        keeps: impl Fn(PremultipliedColorU8) -> bool,
    ) -> Pixels {
        let Some((window, mut pixmap)) = self
            .window(bounds)
            .and_then(|window| Some((window, Pixmap::new(window.width(), window.height())?)))
        else {
            return Pixels::default();
        };
        for (node, layer_box) in nodes
            .into_iter()
            .filter_map(|node| Some((node, node.abs_layer_bounding_box()?)))
        {
            // The renderer would move the node into the corner.
            let transform = self
                .placed_in(window, transform)
                .pre_translate(layer_box.x(), layer_box.y());
            resvg::render_node(node, transform, &mut pixmap.as_mut());
        }
        set_pixels(
            &pixmap
                .pixels()
                .iter()
                .map(|&pixel| u8::from(keeps(pixel)))
                .collect::<Vec<_>>(),
            window,
        )
    }

    fn filled(&self, path: &tiny_skia::Path, transform: Transform, rule: FillRule) -> Pixels {
        let window = self.window(path.bounds().transform(transform));
        let Some((window, mut mask)) =
            window.and_then(|window| Some((window, Mask::new(window.width(), window.height())?)))
        else {
            return Pixels::default();
        };
        mask.fill_path(path, rule, false, self.placed_in(window, transform));
        set_pixels(mask.data(), window)
    }

    fn path(&mut self, path: &usvg::Path, state: State) {
        let seen = |paint: &Paint, opacity: usvg::Opacity| {
            let (colour, paint_opacity) = mean(paint);
            Some((colour, paint_opacity * opacity.get() * state.opacity))
                .filter(|&(_, opacity)| path.is_visible() && opacity > FAINTEST)
        };
        let fill = path
            .fill()
            .and_then(|fill| seen(fill.paint(), fill.opacity()));
        let stroke = path
            .stroke()
            .and_then(|stroke| Some((stroke, seen(stroke.paint(), stroke.opacity())?)));
        let coat = |colour: [u8; 3]| {
            if is_white(colour) {
                Coat::Pale
            } else {
                Coat::Body
            }
        };
        let is_even_odd = path
            .fill()
            .is_none_or(|fill| fill.rule() == usvg::FillRule::EvenOdd);
        let area = |this: &Self| {
            this.filled(
                path.data(),
                state.transform,
                if is_even_odd {
                    FillRule::EvenOdd
                } else {
                    FillRule::Winding
                },
            )
        };
        let mut is_filled = false;
        match fill {
            Some((colour, opacity)) => {
                let pixels = area(self);
                // A line has a fill by default, which covers nothing.
                is_filled = stroke.is_none() || !pixels.is_empty();
                self.apply(pixels, state, coat(colour), opacity, colour);
            }
            None if stroke.is_none() && state.part.is_some() => {
                self.apply(area(self), state, Coat::None, 0.0, [0; 3])
            }
            None => {}
        }
        if let Some((stroke, (colour, opacity))) = stroke {
            let (across, down) = self.to_pixels.pre_concat(state.transform).get_scale();
            let mut pen = stroke.to_tiny_skia();
            let scale = (across * down).sqrt();
            let width = pen.width * scale;
            pen.width = pen.width.max(
                if state.part.is_some() && !is_filled {
                    LEAST_PART_STROKE
                } else {
                    1.0
                } / scale,
            );
            let band = (width >= LEAST_HIDING_STROKE || (state.part.is_some() && !is_filled))
                .then(|| path.data().stroke(&pen, scale));
            if let Some(band) = band.flatten() {
                let coat = if is_filled && width < WIDEST_EDGE_STROKE {
                    Coat::Pale
                } else {
                    coat(colour)
                };
                self.apply(
                    self.filled(&band, state.transform, FillRule::Winding),
                    state,
                    coat,
                    opacity,
                    colour,
                );
            }
        }
        if let (Some(part), Some(placed)) = (
            state.part,
            state
                .part
                .and_then(|_| path.data().clone().transform(state.transform)),
        ) {
            let part = &mut self.parts[part];
            let mut rings = Vec::new();
            part.has_fill |= is_filled;
            part.has_clear_fill |= fill.is_none() && path.fill().is_some();
            for (line, is_closed) in subpaths(&placed) {
                if !is_filled && stroke.is_some() {
                    part.lines.push(
                        line.iter()
                            .chain(line.first().filter(|_| is_closed))
                            .copied()
                            .collect(),
                    );
                }
                if is_filled || is_closed || stroke.is_none() {
                    rings.push(line)
                } else {
                    part.outline.add_line(line)
                }
            }
            part.outline.add_rings(rings);
        }
    }

    fn apply(&mut self, pixels: Pixels, state: State, coat: Coat, opacity: f32, colour: [u8; 3]) {
        let whole = pixels.count();
        let number = self.owners.len() as u32;
        let pixels = state
            .clip
            .map_or_else(|| pixels.clone(), |clip| pixels.intersection(clip));
        let hiding = match state.blend {
            BlendMode::Normal => 1.0,
            BlendMode::Multiply | BlendMode::Darken => {
                1.6 * (1.0 - f32::from(colour[0].min(colour[1]).min(colour[2])) / 255.0)
            }
            _ => 0.5,
        };
        self.owners.push(state.part);
        self.is_white.push(is_white(colour));
        if opacity * hiding.min(1.0) >= OPAQUE {
            for Run { y, from, to } in pixels.runs() {
                self.top[(y * self.size[0]) as usize..][from as usize..to as usize].fill(number);
            }
        }
        if let Some(part) = state.part {
            self.parts[part].is_clipped |= pixels.count() + whole / 50 < whole;
            self.parts[part].strokes.push(Stroke {
                number,
                coat: if opacity > FAINTEST { coat } else { Coat::None },
                pixels,
            });
        }
    }
}

fn is_white(colour: [u8; 3]) -> bool {
    colour.iter().all(|&level| level >= PAPER_WHITE)
}

/// The pixels of a window whose bytes are not 0.
fn set_pixels(bytes: &[u8], window: IntRect) -> Pixels {
    let left = window.x() as u32;
    let mut runs = Vec::new();
    for (row, y) in bytes
        .chunks_exact(window.width() as usize)
        .zip(window.y() as u32..)
    {
        // Most of the window of a thin stroke is empty, which is quicker to tell by blocks.
        for (block, from) in row.chunks(64).zip((left..).step_by(64)) {
            let (any, all) = block
                .iter()
                .fold((0, 255), |(any, all), &byte| (any | byte, all & byte));
            if all != 0 {
                runs.push(Run {
                    y,
                    from,
                    to: from + block.len() as u32,
                });
            } else if any != 0 {
                let set = runs_of(block, y).filter(|&(byte, _)| byte != 0);
                runs.extend(set.map(|(_, run)| Run {
                    y,
                    from: from + run.from,
                    to: from + run.to,
                }));
            }
        }
    }
    runs.into_iter().collect()
}

/// The mean colour and opacity of a paint. A pattern shows, and lets what is beneath it show too.
fn mean(paint: &Paint) -> ([u8; 3], f32) {
    let stops = match paint {
        Paint::Color(color) => return ([color.red, color.green, color.blue], 1.0),
        Paint::Pattern(_) => return ([128; 3], 0.5),
        Paint::LinearGradient(gradient) => gradient.stops(),
        Paint::RadialGradient(gradient) => gradient.stops(),
    };
    let mean = |of: &dyn Fn(&usvg::Stop) -> f32| {
        stops.iter().map(of).sum::<f32>() / stops.len().max(1) as f32
    };
    let level = |k: usize| {
        mean(&|stop| [stop.color().red, stop.color().green, stop.color().blue][k].into()) as u8
    };
    ([0, 1, 2].map(level), mean(&|stop| stop.opacity().get()))
}
