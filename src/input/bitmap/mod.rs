//! PNG, JPEG and TIFF: as pictures that look the same in every output, and as label images.

mod decode;
mod embed;
mod labels;
mod levels;
mod metadata;
mod tiff;

pub(crate) use embed::cropped;
pub(super) use embed::picture;
pub(super) use labels::{mask, read as read_labels};

use super::picture::{Calibration, unreadable};
use crate::error::{Result, Warnings};

/// The renderers' JPEG decoder refuses longer sides.
const LONGEST_JPEG_SIDE: usize = 16_384;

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
    /// Its lowest value is shown as white.
    is_inverted: bool,
    /// The value of pixels for which there is none.
    no_data: Option<f64>,
    /// The height of an upright pixel over its width.
    pixel_aspect: f64,
    /// Its ICC profile.
    profile: Option<Vec<u8>>,
    calibration: Option<Calibration>,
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
            is_inverted: false,
            no_data: None,
            pixel_aspect: 1.0,
            profile: None,
            calibration: None,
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

    /// Whether the pixel whose first sample has this index has no value.
    fn lacks_data(&self, index: usize) -> bool {
        let Some(no_data) = self.no_data else {
            return false;
        };
        // The tag has more digits than the samples.
        let is_real = matches!(self.samples, Samples::Real(_));
        let no_data = if is_real {
            f64::from(no_data as f32)
        } else {
            no_data
        };
        let colours = if self.channels > 2 { 3 } else { 1 };
        (index..index + colours)
            .map(|at| self.sample(at))
            .all(|sample| sample == no_data || sample.is_nan())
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

    fn colour(&self, at: [usize; 2], stretch: Option<[f64; 2]>) -> [u8; 4] {
        let index = self.index(at);
        if self.lacks_data(index) {
            return [0; 4];
        }
        let [red, green, blue, opacity] = self.stored_colour(index, stretch);
        if self.is_inverted {
            [!red, !green, !blue, opacity]
        } else {
            [red, green, blue, opacity]
        }
    }

    /// The sample at an index, from 0 to 255.
    fn level(&self, index: usize, stretch: Option<[f64; 2]>) -> u8 {
        match (&self.samples, stretch) {
            (_, Some([low, high])) => {
                (255.0 * (self.sample(index) - low) / (high - low) + 0.5) as u8
            }
            (Samples::Bytes(samples), None) => samples[index],
            (Samples::Words(samples), None) => (samples[index] >> 8) as u8,
            (_, None) => 255,
        }
    }

    fn stored_colour(&self, index: usize, stretch: Option<[f64; 2]>) -> [u8; 4] {
        if !self.palette.is_empty() {
            return self
                .palette
                .get(self.sample(index) as usize)
                .copied()
                .unwrap_or([0, 0, 0, 255]);
        }
        let level = |k: usize, stretch: Option<[f64; 2]>| self.level(index + k, stretch);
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
}
