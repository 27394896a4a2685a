//! Pixels as PNG, TIFF and JPEG. Each states its resolution, which is `scale` pixels for each px.

use tiff::encoder::{Compression, Predictor, Rational, TiffEncoder, colortype};
use tiff::tags::ResolutionUnit;

use super::Raster;
use crate::error::Result;
use crate::figure::PX_PER_INCH;
use crate::render::failed;
use crate::style::Color;

const METRES_PER_INCH: f64 = 0.0254;
/// At this quality, small type has no visible ringing.
const JPEG_QUALITY: u8 = 95;

impl Raster {
    /// A golden image carries `texts` under their keywords, and takes time to be small.
    pub fn png(&self, scale: f64, texts: &[(&str, String)]) -> Result<Vec<u8>> {
        let mut bytes = Vec::new();
        let compact = !texts.is_empty();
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
        let density = (PX_PER_INCH / METRES_PER_INCH * scale).round() as u32;
        encoder.set_pixel_dims(Some(png::PixelDimensions {
            xppu: density,
            yppu: density,
            unit: png::Unit::Meter,
        }));
        let mut writer = encoder
            .write_header()
            .map_err(|error| failed("PNG", error))?;
        for (keyword, text) in texts {
            let mut chunk = png::text_metadata::ITXtChunk::new(*keyword, text);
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

    /// In RGB and packed with LZW, as journals ask.
    pub fn tiff(&self, scale: f64) -> Result<Vec<u8>> {
        let mut file = std::io::Cursor::new(Vec::new());
        let resolution = Rational {
            n: (100.0 * PX_PER_INCH * scale).round() as u32,
            d: 100,
        };
        let mut write = || {
            let mut encoder = TiffEncoder::new(&mut file)?
                .with_compression(Compression::Lzw)
                .with_predictor(Predictor::None);
            let mut image = encoder.new_image::<colortype::RGB8>(self.size[0], self.size[1])?;
            image.resolution(ResolutionUnit::Inch, resolution.clone());
            image.write_data(&self.on_white())
        };
        write().map_err(|error| failed("TIFF", error))?;
        Ok(file.into_inner())
    }

    pub fn jpeg(&self, scale: f64) -> Result<Vec<u8>> {
        let [Ok(width), Ok(height)] = self.size.map(u16::try_from) else {
            return Err(failed("JPEG", "a side has more than 65535 pixels"));
        };
        let mut file = Vec::new();
        let mut encoder = jpeg_encoder::Encoder::new(&mut file, JPEG_QUALITY);
        encoder.set_density(jpeg_encoder::PixelDensity::dpi(
            (PX_PER_INCH * scale).round() as u16,
        ));
        // Thin coloured lines need a colour for each pixel.
        encoder.set_sampling_factor(jpeg_encoder::SamplingFactor::R_4_4_4);
        encoder
            .encode(
                &self.on_white(),
                width,
                height,
                jpeg_encoder::ColorType::Rgb,
            )
            .map_err(|error| failed("JPEG", error))?;
        Ok(file)
    }

    /// Red, green and blue, for formats without opacity.
    fn on_white(&self) -> Vec<u8> {
        let mut samples = Vec::with_capacity(self.pixels.len() / 4 * 3);
        for &pixel in self.pixels.as_chunks::<4>().0 {
            let shown = if pixel[3] == 255 {
                pixel
            } else {
                Color(pixel).over(Color([255; 4])).0
            };
            samples.extend_from_slice(&shown[..3]);
        }
        samples
    }
}
