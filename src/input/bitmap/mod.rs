//! PNG, JPEG and TIFF: as pictures that look the same in every output, and as label images.

mod decode;
mod labels;
mod tiff;

use std::sync::{Arc, OnceLock};

pub(super) use labels::{mask, read as read_labels};

use super::picture::{Artwork, Picture, THUMBNAIL_SIDE, Thumbnail, unreadable};
use crate::error::{Result, Warnings};

/// The renderers' JPEG decoder refuses longer sides.
const LONGEST_JPEG_SIDE: usize = 16_384;
const JPEG_QUALITY: u8 = 93;
/// This share of the samples at either end may burn out when a deep image is stretched.
const BURNT_OUT: f64 = 0.001;

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Kind {
    Png,
    Jpeg,
    Tiff,
}

impl Kind {
    pub fn of(bytes: &[u8]) -> Option<Self> {
        match bytes {
            [0x89, b'P', b'N', b'G', ..] => Some(Self::Png),
            [0xff, 0xd8, 0xff, ..] => Some(Self::Jpeg),
            [b'I', b'I', 42 | 43, 0, ..] | [b'M', b'M', 0, 42 | 43, ..] => Some(Self::Tiff),
            _ => None,
        }
    }
}

enum Samples {
    Bytes(Vec<u8>),
    Words(Vec<u16>),
    Whole(Vec<u32>),
    Real(Vec<f32>),
}

/// Decoded pixels, as they are stored.
struct Bitmap {
    size: [usize; 2],
    /// Grey or an index; that and opacity; red, green and blue; or those and opacity.
    channels: usize,
    samples: Samples,
    palette: Vec<[u8; 4]>,
    /// As in Exif: 1 is upright, and up to 8 the other turns and flips.
    orientation: u32,
    /// Renderers would disagree on the file as it is, or not draw it.
    is_irregular: bool,
}

impl Bitmap {
    fn new(size: [usize; 2], channels: usize, samples: Samples) -> Self {
        Self {
            size,
            channels,
            samples,
            palette: Vec::new(),
            orientation: 1,
            is_irregular: false,
        }
    }

    /// Decoding it all finds damage, for which a renderer would leave the image out in silence.
    fn decode(bytes: &[u8], notes: &mut Warnings) -> Result<Self> {
        match Kind::of(bytes) {
            Some(Kind::Png) => decode::png(bytes),
            Some(Kind::Jpeg) => decode::jpeg(bytes),
            Some(Kind::Tiff) => tiff::decode(bytes, notes),
            None => Err(unreadable("it is not a PNG, JPEG or TIFF")),
        }
    }

    fn sample(&self, index: usize) -> f64 {
        match &self.samples {
            Samples::Bytes(samples) => samples[index].into(),
            Samples::Words(samples) => samples[index].into(),
            Samples::Whole(samples) => samples[index].into(),
            Samples::Real(samples) => samples[index].into(),
        }
    }

    fn upright_size(&self) -> [usize; 2] {
        if self.orientation > 4 {
            [self.size[1], self.size[0]]
        } else {
            self.size
        }
    }

    /// The index of the first sample of the pixel that shows at `[x, y]`.
    fn index(&self, [x, y]: [usize; 2]) -> usize {
        let [width, height] = self.size;
        let [x, y] = if self.orientation > 4 { [y, x] } else { [x, y] };
        let x = if matches!(self.orientation, 2 | 3 | 7 | 8) {
            width - 1 - x
        } else {
            x
        };
        let y = if matches!(self.orientation, 3 | 4 | 6 | 7) {
            height - 1 - y
        } else {
            y
        };
        (y * width + x) * self.channels
    }

    /// The values that are black and white, where those are not the ends of the samples' type. Instruments write 12
    /// bits into 16, or any numbers at all.
    fn stretch(&self) -> Option<[f64; 2]> {
        if matches!(self.samples, Samples::Bytes(_)) || !self.palette.is_empty() {
            return None;
        }
        let (pixels, colours) = (
            self.size[0] * self.size[1],
            if self.channels > 2 { 3 } else { 1 },
        );
        let some = (0..pixels)
            .step_by((pixels / 200_000) | 1)
            .flat_map(|pixel| (0..colours).map(move |k| (pixel, k)));
        let mut values: Vec<f64> = some
            .map(|(pixel, k)| self.sample(pixel * self.channels + k))
            .collect();
        values.retain(|value| value.is_finite());
        values.sort_unstable_by(f64::total_cmp);
        let skipped = (BURNT_OUT * values.len() as f64) as usize;
        let (low, high) = (*values.get(skipped)?, values[values.len() - 1 - skipped]);
        if matches!(self.samples, Samples::Words(_)) && high >= 16_384.0 && high - low >= 4096.0 {
            return None;
        }
        Some(if colours > 1 || low == high {
            [low.min(0.0), high.max(1e-9)]
        } else {
            [low, high]
        })
    }

    fn colour(&self, at: [usize; 2], stretch: Option<[f64; 2]>) -> [u8; 4] {
        let index = self.index(at);
        if !self.palette.is_empty() {
            return self
                .palette
                .get(self.sample(index) as usize)
                .copied()
                .unwrap_or([0, 0, 0, 255]);
        }
        let level = |k: usize, stretch: Option<[f64; 2]>| match (&self.samples, stretch) {
            (Samples::Bytes(samples), _) => samples[index + k],
            (_, Some([low, high])) => {
                (255.0 * (self.sample(index + k) - low) / (high - low) + 0.5) as u8
            }
            (Samples::Words(samples), None) => (samples[index + k] >> 8) as u8,
            (_, None) => 255,
        };
        let [red, green, blue] = if self.channels > 2 {
            [0, 1, 2].map(|k| level(k, stretch))
        } else {
            [level(0, stretch); 3]
        };
        [
            red,
            green,
            blue,
            if self.channels.is_multiple_of(2) {
                level(self.channels - 1, None)
            } else {
                255
            },
        ]
    }

    fn thumbnail(&self, stretch: Option<[f64; 2]>) -> Thumbnail {
        let whole = self.upright_size();
        let step = (whole[0].max(whole[1]) as f64 / THUMBNAIL_SIDE)
            .ceil()
            .max(1.0) as usize;
        let (size, taps) = (whole.map(|side| side.div_ceil(step)), step.min(3));
        let mean = |pixel: usize| {
            let mut sums = [0; 4];
            for tap in 0..taps * taps {
                let (cell, within) = ([pixel % size[0], pixel / size[0]], [tap % taps, tap / taps]);
                let at =
                    [0, 1].map(|k| (cell[k] * step + within[k] * step / taps).min(whole[k] - 1));
                sums.iter_mut()
                    .zip(self.colour(at, stretch))
                    .for_each(|(sum, own)| *sum += usize::from(own));
            }
            sums.map(|sum| (sum / (taps * taps)) as u8)
        };
        Thumbnail {
            size,
            corner: [0.0; 2],
            pixel_size: step as f64,
            pixels: (0..size[0] * size[1]).map(mean).collect(),
        }
    }

    /// Upright and in 8 bits. A photograph stays a JPEG, which keeps the figure small.
    fn encode(&self, kind: Kind, stretch: Option<[f64; 2]>) -> Result<Artwork> {
        let [width, height] = self.upright_size();
        let is_clear =
            self.channels.is_multiple_of(2) || self.palette.iter().any(|colour| colour[3] < 255);
        let (channels, colours) = match self.channels {
            _ if is_clear => (4, png::ColorType::Rgba),
            1 if self.palette.is_empty() && kind != Kind::Jpeg => (1, png::ColorType::Grayscale),
            _ => (3, png::ColorType::Rgb),
        };
        let (mut plain, mut file) = (Vec::with_capacity(width * height * channels), Vec::new());
        for at in (0..height).flat_map(|y| (0..width).map(move |x| [x, y])) {
            plain.extend_from_slice(&self.colour(at, stretch)[..channels]);
        }
        if kind == Kind::Jpeg && width.max(height) <= LONGEST_JPEG_SIDE {
            let encoder = jpeg_encoder::Encoder::new(&mut file, JPEG_QUALITY);
            encoder
                .encode(
                    &plain,
                    width as u16,
                    height as u16,
                    jpeg_encoder::ColorType::Rgb,
                )
                .map_err(unreadable)?;
            return Ok(Artwork::Raster("image/jpeg", Arc::new(file)));
        }
        let mut encoder = png::Encoder::new(&mut file, width as u32, height as u32);
        encoder.set_color(colours);
        encoder.set_compression(png::Compression::Fast);
        let mut writer = encoder.write_header().map_err(unreadable)?;
        writer
            .write_image_data(&plain)
            .and_then(|()| writer.finish())
            .map_err(unreadable)?;
        Ok(Artwork::Raster("image/png", Arc::new(file)))
    }
}

/// The file itself where every renderer draws it alike, and otherwise a plain copy.
pub(super) fn picture(bytes: Vec<u8>, notes: &mut Warnings) -> Result<Picture> {
    let (bitmap, kind) = (
        Bitmap::decode(&bytes, notes)?,
        Kind::of(&bytes).unwrap_or(Kind::Tiff),
    );
    let stretch = bitmap.stretch();
    notes.extend(
        stretch.map(|[low, high]| {
            format!("its values from {low} to {high} are shown as black to white")
        }),
    );
    let is_plain = !bitmap.is_irregular && bitmap.orientation == 1 && stretch.is_none();
    let artwork = match kind {
        _ if !is_plain => bitmap.encode(kind, stretch)?,
        Kind::Png => Artwork::Raster("image/png", Arc::new(bytes)),
        Kind::Jpeg => Artwork::Raster("image/jpeg", Arc::new(bytes)),
        Kind::Tiff => bitmap.encode(kind, stretch)?,
    };
    let (size, thumbnail) = (
        bitmap.upright_size().map(|side| side as f64),
        OnceLock::from(bitmap.thumbnail(stretch)),
    );
    let samples = match bitmap.samples {
        Samples::Bytes(own)
            if is_plain && kind == Kind::Png && bitmap.channels.is_multiple_of(2) =>
        {
            Some(Arc::new(own))
        }
        _ => None,
    };
    Ok(Picture {
        size,
        artwork,
        linked: Vec::new(),
        samples,
        thumbnail: Arc::new(thumbnail),
    })
}
