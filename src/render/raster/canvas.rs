//! Paints the nodes of a tree on one band of an image's rows.

use resvg::tiny_skia::{self, FillRule, Paint, PixmapMut, Transform};

use super::glyphs::{GlyphCache, may_show};
use crate::error::Result;
use crate::render::failed;
use crate::render::tree::{Node, Stroke, Text};
use crate::style::Color;

/// tiny-skia draws a line of up to one pixel's width as a hairline. This allows for rounding.
const WIDEST_HAIRLINE: f32 = 1.01;
/// Smoothing touches no pixel further than this from a shape.
const SMOOTHING: f32 = 2.0;
/// A mitre reaches no further from its path than this many widths of the stroke.
const LONGEST_MITRE: f32 = 2.0;

/// Fills `band`, which starts at the row `top` of an image that is `width` wide.
pub(super) fn draw_band(
    nodes: &[Node],
    to_pixels: Transform,
    width: u32,
    top: u32,
    band: &mut [u8],
) -> Result<()> {
    let draw = |pixels: &mut [u8]| {
        let mut canvas = Canvas {
            rows: Rows { pixels, width },
            top,
            glyphs: GlyphCache::default(),
        };
        canvas.nodes(nodes, to_pixels.post_translate(0.0, -(top as f32)))
    };
    if top == 0 {
        return draw(band);
    }
    // The rows above are thrown away. Memory that is first read and then written is slow, so they get a value now.
    let above = 4 * width as usize * top as usize;
    let mut pixels = Vec::with_capacity(above + band.len());
    pixels.resize(above, u8::MAX);
    pixels.resize(above + band.len(), 0);
    draw(&mut pixels)?;
    band.copy_from_slice(&pixels[above..]);
    Ok(())
}

/// An image from its first row to the end of a band.
struct Rows<'a> {
    pixels: &'a mut [u8],
    width: u32,
}

impl Rows<'_> {
    fn starting_at(&mut self, row: u32) -> Result<PixmapMut<'_>> {
        let row_bytes = 4 * self.width as usize;
        let pixels = &mut self.pixels[row as usize * row_bytes..];
        let height = (pixels.len() / row_bytes) as u32;
        PixmapMut::from_bytes(pixels, self.width, height)
            .ok_or_else(|| failed("an image", "it is too large"))
    }
}

/// Its transforms lead to the pixels of the band.
struct Canvas<'a> {
    rows: Rows<'a>,
    top: u32,
    glyphs: GlyphCache,
}

impl Canvas<'_> {
    fn nodes(&mut self, nodes: &[Node], transform: Transform) -> Result<()> {
        for node in nodes {
            let mut band = self.rows.starting_at(self.top)?;
            match node {
                Node::Group(group) => {
                    let [x, y] = group.origin.map(|v| v as f32);
                    self.nodes(&group.children, transform.pre_translate(x, y))?;
                }
                Node::Path(path) => {
                    let height = band.height();
                    if let Some(outline) = path.geometry.outline()
                        && reaches_band(&outline, path.stroke, transform, height)
                    {
                        self.path(&outline, path.fill, path.fill_rule, path.stroke, transform)?;
                    }
                }
                Node::Text(text) if !may_show(text, transform, band.height()) => {}
                Node::Text(text) if text.may_snap => self.glyphs.draw(text, transform, &mut band),
                Node::Text(text) => self.text(text, transform)?,
                Node::Picture(picture) => {
                    let (drawing, place) = picture.resolved()?;
                    resvg::render(drawing, transform.pre_concat(place), &mut band);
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
    ) -> Result<()> {
        if let Some(halo) = stroke.filter(|stroke| stroke.is_beneath) {
            self.stroke(outline, halo, transform)?;
        }
        if fill.is_visible() {
            let mut band = self.rows.starting_at(self.top)?;
            band.fill_path(outline, &paint(fill), rule, transform, None);
        }
        if let Some(edge) = stroke.filter(|stroke| !stroke.is_beneath) {
            self.stroke(outline, edge, transform)?;
        }
        Ok(())
    }

    /// tiny-skia puts a kink into a hairline that meets a pixmap's upper edge. So hairlines get the rows above the band too.
    fn stroke(
        &mut self,
        outline: &tiny_skia::Path,
        stroke: Stroke,
        transform: Transform,
    ) -> Result<()> {
        let pen = stroke.pen();
        let is_hairline = pen.width * transform.get_scale().0 <= WIDEST_HAIRLINE;
        let rows_above = if is_hairline { self.top } else { 0 };
        let transform = transform.post_translate(0.0, rows_above as f32);
        let mut pixmap = self.rows.starting_at(self.top - rows_above)?;
        pixmap.stroke_path(outline, &paint(stroke.color), &pen, transform, None);
        Ok(())
    }

    fn text(&mut self, text: &Text, transform: Transform) -> Result<()> {
        // All halos go first, lest one cover the letter before it.
        if let Some(halo) = text.halo {
            for run in text.runs() {
                if let Some(outline) = self.glyphs.outlines.of_run(run) {
                    self.stroke(&outline, halo, transform.pre_concat(run.turn))?;
                }
            }
        }
        for run in text.runs() {
            let mut band = self.rows.starting_at(self.top)?;
            if let Some((drawing, place)) = run.in_colours() {
                resvg::render(&drawing, transform.pre_concat(place), &mut band);
            } else if let Some(outline) = self.glyphs.outlines.of_run(run) {
                let turned = transform.pre_concat(run.turn);
                band.fill_path(&outline, &paint(run.color), FillRule::Winding, turned, None);
            }
        }
        Ok(())
    }
}

/// Whether a path may show in a band that is `height` high. Even one that does not takes tiny-skia long to set up.
fn reaches_band(
    outline: &tiny_skia::Path,
    stroke: Option<Stroke>,
    transform: Transform,
    height: u32,
) -> bool {
    let width = stroke.map_or(0.0, |stroke| stroke.width as f32 * transform.sy);
    let reach = LONGEST_MITRE * width + SMOOTHING;
    let bounds = outline.bounds().transform(transform);
    bounds.is_none_or(|bounds| bounds.bottom() > -reach && bounds.top() < height as f32 + reach)
}

fn paint(Color([red, green, blue, opacity]): Color) -> Paint<'static> {
    let mut paint = Paint::default();
    paint.set_color_rgba8(red, green, blue, opacity);
    paint
}
