//! Text with halos in pixels. Outlining a halo is slow, so the coverage of a glyph or of its halo is
//! found once for each place within a pixel.

use std::collections::HashMap;

use resvg::tiny_skia::{FillRule, IntRect, Mask, Path, PixmapMut, Transform};

use crate::render::glyphs::{GlyphRun, OutlineKey, Outlines};
use crate::render::tree::{Stroke, Text};
use crate::style::Color;

/// Places within a pixel, each way. Antialiasing tells no more apart.
const PHASES: f32 = 4.0;
/// How far a glyph with its halo may reach from its origin, in ems.
const MOST_REACH: f32 = 5.0;

/// How much of each pixel a glyph or its halo covers.
struct Coverage {
    mask: Mask,
    /// From the pixel of the glyph's origin.
    bounds: IntRect,
}

/// An outline, and the bits of its halo's width, which is 0 for the glyph itself.
type ShapeKey = (OutlineKey, u64);

#[derive(Default)]
pub(super) struct GlyphCache {
    pub outlines: Outlines,
    shapes: HashMap<ShapeKey, Option<Path>>,
    coverages: Vec<Coverage>,
    /// Indices into the coverages, by shape and by the bits of the transform.
    known: HashMap<(ShapeKey, [u32; 6]), Option<usize>>,
}

impl GlyphCache {
    pub fn draw(&mut self, text: &Text, to_pixels: Transform, pixmap: &mut PixmapMut) {
        let runs: Vec<&GlyphRun> = text.runs().collect();
        if let Some(halo) = text.halo {
            let placed = self.placed(&runs, Some(halo), to_pixels);
            self.paint(&placed, halo.color, pixmap);
        }
        for alike in runs.chunk_by(|a, b| a.color == b.color) {
            let placed = self.placed(alike, None, to_pixels);
            self.paint(&placed, alike[0].color, pixmap);
        }
    }

    /// The coverages of the glyphs or of their halos, each with its pixels.
    fn placed(
        &mut self,
        runs: &[&GlyphRun],
        halo: Option<Stroke>,
        to_pixels: Transform,
    ) -> Vec<(usize, IntRect)> {
        let mut placed = Vec::new();
        for run in runs {
            let on_baseline = run.turn.pre_translate(run.origin[0], run.origin[1]);
            for (key, [x, y]) in run.placed() {
                let exact = on_baseline.pre_translate(x, y).post_concat(to_pixels);
                let [x, y] = [exact.tx, exact.ty].map(|v| (v * PHASES).round() / PHASES);
                let within_pixel = Transform {
                    tx: x - x.floor(),
                    ty: y - y.floor(),
                    ..exact
                };
                let Some(index) = self.coverage(run, key, halo, within_pixel, to_pixels.sx) else {
                    continue;
                };
                let bounds = self.coverages[index]
                    .bounds
                    .translate(x.floor() as i32, y.floor() as i32);
                placed.extend(bounds.map(|bounds| (index, bounds)));
            }
        }
        placed
    }

    fn coverage(
        &mut self,
        run: &GlyphRun,
        key: OutlineKey,
        halo: Option<Stroke>,
        transform: Transform,
        scale: f32,
    ) -> Option<usize> {
        let shape_key = (key, halo.map_or(0, |halo| halo.width.to_bits()));
        let Transform {
            sx,
            ky,
            kx,
            sy,
            tx,
            ty,
        } = transform;
        let bits = [sx, ky, kx, sy, tx, ty].map(f32::to_bits);
        *self.known.entry((shape_key, bits)).or_insert_with(|| {
            let shape = self.shapes.entry(shape_key).or_insert_with(|| {
                let outline = self.outlines.of_glyph(run, key)?;
                halo.map_or(Some(outline.clone()), |halo| {
                    outline.stroke(&halo.pen(), scale)
                })
            });
            self.coverages
                .push(Coverage::of(&shape.clone()?.transform(transform)?)?);
            Some(self.coverages.len() - 1)
        })
    }

    /// Where the coverages overlap, the colour does not add up.
    fn paint(
        &self,
        placed: &[(usize, IntRect)],
        color: Color,
        pixmap: &mut PixmapMut,
    ) -> Option<()> {
        let all_bounds = || placed.iter().map(|(_, bounds)| bounds);
        let around = IntRect::from_ltrb(
            all_bounds().map(IntRect::left).min()?,
            all_bounds().map(IntRect::top).min()?,
            all_bounds().map(IntRect::right).max()?,
            all_bounds().map(IntRect::bottom).max()?,
        )?;
        let seen = around.intersect(&IntRect::from_xywh(0, 0, pixmap.width(), pixmap.height())?)?;

        // Add the coverages up.
        let index = |x: i32, y: i32| {
            (y - around.top()) as usize * around.width() as usize + (x - around.left()) as usize
        };
        let mut sums = vec![0_u8; index(around.left(), around.bottom())];
        for &(coverage, bounds) in placed {
            let rows = self.coverages[coverage]
                .mask
                .data()
                .chunks_exact(bounds.width() as usize);
            for (y, row) in (bounds.top()..).zip(rows) {
                for (sum, share) in sums[index(bounds.left(), y)..].iter_mut().zip(row) {
                    *sum = sum.saturating_add(*share);
                }
            }
        }

        // Paint through them.
        let width = pixmap.width() as usize;
        for y in seen.top()..seen.bottom() {
            let row = &mut pixmap.data_mut()[4 * (y as usize * width + seen.left() as usize)..];
            let shares = &sums[index(seen.left(), y)..index(seen.right(), y)];
            for (pixel, &share) in row
                .chunks_exact_mut(4)
                .zip(shares)
                .filter(|(_, share)| **share > 0)
            {
                blend(pixel, color, share);
            }
        }
        Some(())
    }
}

/// Whether a glyph of the text may reach into a band of rows that is `height` high.
pub(super) fn may_show(text: &Text, to_pixels: Transform, height: u32) -> bool {
    text.runs().any(|run| {
        let reach = MOST_REACH * run.size * to_pixels.sy;
        let on_baseline = run.turn.pre_translate(run.origin[0], run.origin[1]);
        run.placed().any(|(_, [x, y])| {
            let row = on_baseline.pre_translate(x, y).post_concat(to_pixels).ty;
            (-reach..height as f32 + reach).contains(&row)
        })
    })
}

impl Coverage {
    fn of(path: &Path) -> Option<Self> {
        let tight = path.bounds().round_out()?;
        let bounds = IntRect::from_xywh(
            tight.x() - 1,
            tight.y() - 1,
            tight.width() + 2,
            tight.height() + 2,
        )?;
        let mut mask = Mask::new(bounds.width(), bounds.height())?;
        let to_mask = Transform::from_translate(-bounds.x() as f32, -bounds.y() as f32);
        mask.fill_path(path, FillRule::Winding, true, to_mask);
        Some(Self { mask, bounds })
    }
}

/// The pixel's colours are multiplied by its opacity.
fn blend(pixel: &mut [u8], Color([red, green, blue, opacity]): Color, coverage: u8) {
    let share = (u32::from(opacity) * u32::from(coverage) + 127) / 255;
    for (under, over) in pixel.iter_mut().zip([red, green, blue, 255]) {
        *under = ((u32::from(over) * share + u32::from(*under) * (255 - share) + 127) / 255) as u8;
    }
}
