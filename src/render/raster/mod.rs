//! The back end for pixels.

mod encode;
mod glyphs;

use glyphs::{GlyphCache, may_show};
use resvg::tiny_skia::{self, FillRule, Paint, PixmapMut, Transform};

use super::failed;
use super::tree::{Node, Stroke, Text, Tree};
use crate::error::Result;
use crate::style::Color;
use crate::{limits, parallel};

/// So many bands of rows are drawn side by side, however many cores there are.
const BANDS: u32 = 2;

/// Pixels as red, green, blue and opacity, row by row.
#[derive(Clone, PartialEq)]
pub(crate) struct Raster {
    pub size: [u32; 2],
    pub pixels: Vec<u8>,
}

impl Raster {
    /// With `scale` pixels for each px.
    pub fn of(tree: &Tree, scale: f64) -> Result<Self> {
        let [width, height] = tree.size.map(|side| (side * scale).round().max(1.0) as u32);
        limits::PIXELS.check((width as usize).saturating_mul(height as usize))?;
        let to_pixels = Transform::from_scale(
            width as f32 / tree.size[0] as f32,
            height as f32 / tree.size[1] as f32,
        );

        // A band would cut short the filters of a picture.
        let is_divided = tree.pictures().next().is_none();
        let rows = height.div_ceil(if is_divided { BANDS } else { 1 }) as usize;
        let row_bytes = 4 * width as usize;
        let mut pixels = vec![0; row_bytes * height as usize];
        let bands = pixels.chunks_mut(rows * row_bytes);
        let mut bands: Vec<_> = (0..).step_by(rows).zip(bands).collect();

        let drawn = parallel::map_mut(&mut bands, 2, |(top, band): &mut (u32, &mut [u8])| {
            let too_large = || failed("an image", "it is too large");
            let rows = (band.len() / row_bytes) as u32;
            let mut canvas = Canvas {
                pixmap: PixmapMut::from_bytes(band, width, rows).ok_or_else(too_large)?,
                glyphs: GlyphCache::default(),
            };
            canvas.nodes(
                &tree.children,
                to_pixels.post_translate(0.0, -(*top as f32)),
            )?;
            demultiply(band);
            Ok(())
        });
        drawn.into_iter().collect::<Result<()>>()?;
        Ok(Self {
            size: [width, height],
            pixels,
        })
    }
}

struct Canvas<'a> {
    pixmap: PixmapMut<'a>,
    glyphs: GlyphCache,
}

impl Canvas<'_> {
    fn nodes(&mut self, nodes: &[Node], transform: Transform) -> Result<()> {
        for node in nodes {
            match node {
                Node::Group(group) => {
                    let [x, y] = group.origin.map(|v| v as f32);
                    self.nodes(&group.children, transform.pre_translate(x, y))?;
                }
                Node::Path(path) => {
                    if let Some(outline) = path.geometry.outline() {
                        self.path(&outline, path.fill, path.fill_rule, path.stroke, transform);
                    }
                }
                Node::Text(text) if !may_show(text, transform, self.pixmap.height()) => {}
                Node::Text(text) if text.may_snap => {
                    self.glyphs.draw(text, transform, &mut self.pixmap)
                }
                Node::Text(text) => self.text(text, transform),
                Node::Picture(picture) => {
                    let (drawing, place) = picture.resolved()?;
                    resvg::render(drawing, transform.pre_concat(place), &mut self.pixmap);
                }
            }
        }
        Ok(())
    }

    fn path(
        &mut self,
        outline: &tiny_skia::Path,
        fill: Color,
        rule: FillRule,
        stroke: Option<Stroke>,
        transform: Transform,
    ) {
        if let Some(halo) = stroke.filter(|stroke| stroke.is_beneath) {
            self.pixmap
                .stroke_path(outline, &paint(halo.color), &halo.pen(), transform, None);
        }
        if fill.is_visible() {
            self.pixmap
                .fill_path(outline, &paint(fill), rule, transform, None);
        }
        if let Some(edge) = stroke.filter(|stroke| !stroke.is_beneath) {
            self.pixmap
                .stroke_path(outline, &paint(edge.color), &edge.pen(), transform, None);
        }
    }

    fn text(&mut self, text: &Text, transform: Transform) {
        // All halos go first, lest one cover the letter before it.
        for run in text.runs().filter(|_| text.halo.is_some()) {
            if let Some(outline) = self.glyphs.outlines.of_run(run) {
                self.path(
                    &outline,
                    Color::NONE,
                    FillRule::Winding,
                    text.halo,
                    transform.pre_concat(run.turn),
                );
            }
        }
        for run in text.runs() {
            if let Some((drawing, place)) = run.in_colours() {
                resvg::render(&drawing, transform.pre_concat(place), &mut self.pixmap);
            } else if let Some(outline) = self.glyphs.outlines.of_run(run) {
                self.path(
                    &outline,
                    run.color,
                    FillRule::Winding,
                    None,
                    transform.pre_concat(run.turn),
                );
            }
        }
    }
}

fn paint(Color([red, green, blue, opacity]): Color) -> Paint<'static> {
    let mut paint = Paint::default();
    paint.set_color_rgba8(red, green, blue, opacity);
    paint
}

fn demultiply(pixels: &mut [u8]) {
    for pixel in pixels
        .chunks_exact_mut(4)
        .filter(|pixel| pixel[3] != 255 && pixel[3] != 0)
    {
        let alpha = u32::from(pixel[3]);
        for channel in pixel[..3].iter_mut() {
            *channel = ((u32::from(*channel) * 255 + alpha / 2) / alpha) as u8;
        }
    }
}
