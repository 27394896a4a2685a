//! The figure in pixels, and those as PNG.

use std::sync::Mutex;

use resvg::tiny_skia::{PixmapMut, Transform};

use super::failed;
use super::stamps::Stamps;
use crate::error::Result;
use crate::render::Svg;
use crate::{limits, parallel};

pub(crate) const LAYOUT_KEYWORD: &str = "outlabel layout";
/// A CSS pixel is 1/96 inch.
const PIXELS_PER_METRE: f64 = 96.0 / 0.0254;
/// So many bands of rows are drawn side by side, however many cores there are.
const BANDS: u32 = 2;

/// Pixels as red, green, blue and opacity, row by row.
#[derive(Clone, PartialEq)]
pub(crate) struct Raster {
    pub size: [u32; 2],
    pub pixels: Vec<u8>,
}

impl Raster {
    /// `page` is the size of the figure in px.
    pub fn of(svg: &Svg, page: [f64; 2], scale: f64) -> Result<Self> {
        let size = page.map(|side| (side * scale).round().max(1.0) as u32);
        limits::PIXELS.check((size[0] as usize).saturating_mul(size[1] as usize))?;
        let transform = Transform::from_scale(
            size[0] as f32 / page[0] as f32,
            size[1] as f32 / page[1] as f32,
        );
        let (tree, stamps) =
            parallel::both(|| svg.tree(), || Stamps::new(&svg.lettering, transform));
        let (tree, width) = (tree?, size[0] as usize);
        // The clips and filters of a picture would be cut short by a band, and figures without halos are quick as they are.
        let bands = if svg.has_picture || svg.lettering.is_empty() {
            1
        } else {
            BANDS
        };
        let (rows, mut pixels) = (
            size[1].div_ceil(bands),
            vec![0; 4 * width * size[1] as usize],
        );
        let bands: Vec<_> = (0..)
            .step_by(rows as usize)
            .zip(pixels.chunks_mut(4 * width * rows as usize).map(Mutex::new))
            .collect();
        let drawn = parallel::map(&bands, 2, |(top, band): &(i32, Mutex<&mut [u8]>)| {
            let mut band = band.lock().ok()?;
            let height = (band.len() / (4 * width)) as u32;
            resvg::render(
                tree,
                transform.post_translate(0.0, -*top as f32),
                &mut PixmapMut::from_bytes(&mut band, size[0], height)?,
            );
            stamps.print(&mut band, width as i32, *top..*top + height as i32);
            demultiply(&mut band);
            Some(())
        });
        drawn
            .into_iter()
            .collect::<Option<()>>()
            .ok_or_else(|| failed("PNG", "it is too large"))?;
        Ok(Self { size, pixels })
    }

    /// A golden image carries its `layout`, and takes time to be small.
    pub fn png(&self, scale: f64, layout: Option<&str>) -> Result<Vec<u8>> {
        let (mut bytes, compact) = (Vec::new(), layout.is_some());
        let mut encoder = png::Encoder::new(&mut bytes, self.size[0], self.size[1]);
        encoder.set_color(png::ColorType::Rgba);
        encoder.set_compression(if compact {
            png::Compression::High
        } else {
            png::Compression::Fast
        });
        encoder.set_filter(if compact {
            png::Filter::NoFilter
        } else {
            png::Filter::Up
        });
        let density = (PIXELS_PER_METRE * scale).round() as u32;
        encoder.set_pixel_dims(Some(png::PixelDimensions {
            xppu: density,
            yppu: density,
            unit: png::Unit::Meter,
        }));
        let mut writer = encoder
            .write_header()
            .map_err(|error| failed("PNG", error))?;
        if let Some(layout) = layout {
            let mut chunk = png::text_metadata::ITXtChunk::new(LAYOUT_KEYWORD, layout);
            chunk.compressed = true;
            writer
                .write_text_chunk(&chunk)
                .map_err(|error| failed("PNG", error))?;
        }
        writer
            .write_image_data(&self.pixels)
            .and_then(|()| writer.finish())
            .map_err(|error| failed("PNG", error))?;
        Ok(bytes)
    }
}

fn demultiply(pixels: &mut [u8]) {
    for pixel in pixels
        .chunks_exact_mut(4)
        .filter(|pixel| pixel[3] != 255 && pixel[3] != 0)
    {
        let alpha = u32::from(pixel[3]);
        pixel[..3]
            .iter_mut()
            .for_each(|channel| *channel = ((u32::from(*channel) * 255 + alpha / 2) / alpha) as u8);
    }
}
