//! The back end for pixels.

mod canvas;
mod encode;
mod glyphs;

use resvg::tiny_skia::Transform;

use super::tree::Tree;
use crate::error::Result;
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
            canvas::draw_band(&tree.children, to_pixels, width, *top, band)?;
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
