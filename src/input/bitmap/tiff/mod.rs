//! TIFF to pixels: what its tags say that its samples mean.

mod chunks;
mod description;

use std::io::Cursor;

use chunks::Storage;
use description::Description;
use tiff::decoder::ifd::Value;
use tiff::decoder::{Decoder, Limits};
use tiff::tags::Tag;

use super::decode::greys;
use super::{Bitmap, Samples};
use crate::error::{Result, Warning, WarningKind, Warnings};
use crate::input::picture::{Calibration, unreadable};
use crate::limits;

const WHITE_IS_ZERO: usize = 0;
const BLACK_IS_ZERO: usize = 1;
const RGB: usize = 2;
const INDEXED: usize = 3;
const CMYK: usize = 5;
const YCBCR: usize = 6;

const PREMULTIPLIED_ALPHA: usize = 1;
const PLAIN_ALPHA: usize = 2;
const SIGNED: usize = 2;
const FLOAT: usize = 3;

/// Pixels are oblong from this ratio of their sides on. Past the other, the tags are nonsense.
const OBLONG: std::ops::Range<f64> = 1.01..50.0;

struct Tags<'a> {
    decoder: Decoder<Cursor<&'a [u8]>>,
}

impl<'a> Tags<'a> {
    fn new(file: &'a [u8]) -> Result<Self> {
        let mut most = Limits::default();
        most.decoding_buffer_size = limits::DECODED_BYTES.most;
        most.intermediate_buffer_size = limits::DECODED_BYTES.most;
        let decoder = Decoder::new(Cursor::new(file)).map_err(unreadable)?;
        Ok(Self {
            decoder: decoder.with_limits(most),
        })
    }

    fn text(&mut self, tag: Tag) -> String {
        self.decoder.get_tag_ascii_string(tag).unwrap_or_default()
    }

    fn numbers(&mut self, tag: Tag) -> Vec<u64> {
        self.decoder.get_tag_u64_vec(tag).unwrap_or_default()
    }

    fn number(&mut self, tag: Tag) -> Option<usize> {
        let first = *self.numbers(tag).first()?;
        Some(first.min(u32::MAX.into()) as usize)
    }

    fn fraction(&mut self, tag: Tag) -> Option<f64> {
        match self.decoder.get_tag(tag).ok()? {
            Value::Rational(above, below) => Some(f64::from(above) / f64::from(below)),
            _ => None,
        }
    }

    /// The height of a pixel over its width.
    fn pixel_aspect(&mut self) -> Option<f64> {
        let aspect = self.fraction(Tag::XResolution)? / self.fraction(Tag::YResolution)?;
        OBLONG.contains(&aspect.max(1.0 / aspect)).then_some(aspect)
    }

    fn palette(&mut self) -> Vec<[u8; 4]> {
        let levels = self.numbers(Tag::ColorMap);
        let count = levels.len() / 3;
        let level = |k: usize, index: usize| (levels[k * count + index] >> 8) as u8;
        let colour = |index: usize| [level(0, index), level(1, index), level(2, index), 255];
        (0..count).map(colour).collect()
    }
}

/// The first page.
pub(super) fn decode(file: &[u8], notes: &mut Warnings) -> Result<Bitmap> {
    let mut tags = Tags::new(file)?;
    if tags.decoder.more_images() {
        notes.push(Warning::new(
            WarningKind::LeftOut,
            "of its several pages, the first was taken",
        ));
    }
    let description = Description::of(&mut tags);
    page(&mut tags, file, &description)
}

/// The channels of the first plane with their colours, if the file has several on pages of their own.
pub(super) fn channels(file: &[u8], notes: &mut Warnings) -> Result<Vec<(Bitmap, [u8; 3])>> {
    let mut tags = Tags::new(file)?;
    let description = Description::of(&mut tags);
    let is_grey = tags.number(Tag::SamplesPerPixel).unwrap_or(1) == 1;
    let mut channels = Vec::<(Bitmap, [u8; 3])>::new();
    if description.channels.len() < 2 || !is_grey || !tags.decoder.more_images() {
        return Ok(channels);
    }
    for &(index, colour) in &description.channels {
        tags.decoder.seek_to_image(index).map_err(unreadable)?;
        let channel = page(&mut tags, file, &description)?;
        if channel.channels > 1 || channels.iter().any(|(other, _)| other.size != channel.size) {
            return Err(unreadable("its channels are not all of one kind and size"));
        }
        limits::DECODED_BYTES
            .check(channel.size[0] * channel.size[1] * 2 * description.channels.len())?;
        channels.push((channel, colour));
    }
    if tags.decoder.more_images() {
        let cause = "of its several slices, times or further channels, the first were taken";
        notes.push(Warning::new(WarningKind::LeftOut, cause));
    }
    Ok(channels)
}

fn page(tags: &mut Tags, file: &[u8], description: &Description) -> Result<Bitmap> {
    // Which samples are colours, and whether an opacity follows them.
    let storage = Storage::new(tags, file)?;
    let meaning = tags
        .number(Tag::PhotometricInterpretation)
        .unwrap_or(BLACK_IS_ZERO);
    let extra = tags.number(Tag::ExtraSamples);
    let has_alpha = matches!(extra, Some(PREMULTIPLIED_ALPHA | PLAIN_ALPHA));
    let is_subsampled =
        storage.compression != chunks::JPEG && tags.number(Tag::ChromaSubsampling) != Some(1);
    let channels = match (meaning, storage.samples) {
        (WHITE_IS_ZERO | BLACK_IS_ZERO, 1) | (INDEXED, _) => 1,
        (WHITE_IS_ZERO | BLACK_IS_ZERO, 2) if has_alpha => 2,
        // The channels of a microscope are shown as red, green and blue.
        (WHITE_IS_ZERO | BLACK_IS_ZERO, _) => 3,
        (RGB, 4..) if has_alpha || extra.is_none() => 4,
        (RGB, 3..) => 3,
        (CMYK, 4..) if storage.depth == 8 => 4,
        (YCBCR, 3) if storage.depth == 8 && !is_subsampled => 3,
        _ => {
            return Err(unreadable(
                "its colours are not grey, indexed, RGB or plain CMYK",
            ));
        }
    };

    let mut bytes = storage.read(tags, file, channels)?;
    match meaning {
        CMYK => bytes.chunks_exact_mut(4).for_each(from_cmyk),
        YCBCR => bytes.chunks_exact_mut(3).for_each(from_ycbcr),
        _ if extra == Some(PREMULTIPLIED_ALPHA) && storage.depth == 8 && channels % 2 == 0 => {
            bytes.chunks_exact_mut(channels).for_each(demultiply);
        }
        _ => {}
    }

    let samples = typed(bytes, storage.depth, tags.number(Tag::SampleFormat))?;
    let no_data = tags.decoder.get_tag_ascii_string(Tag::GdalNodata).ok();
    let orientation = tags
        .number(Tag::Orientation)
        .filter(|turn| (1..=8).contains(turn));
    let orientation = orientation.unwrap_or(1) as u32;
    let stated = description
        .pixel_aspect
        .filter(|aspect| OBLONG.contains(&aspect.max(1.0 / aspect)));
    let aspect = stated.or_else(|| tags.pixel_aspect()).unwrap_or(1.0);
    Ok(Bitmap {
        palette: if meaning == INDEXED {
            tags.palette()
        } else {
            greys(storage.depth)
        },
        is_inverted: meaning == WHITE_IS_ZERO && channels < 3,
        no_data: no_data.and_then(|text| text.trim().parse().ok()),
        pixel_aspect: if orientation > 4 {
            1.0 / aspect
        } else {
            aspect
        },
        orientation,
        // A turned image has the height of its pixels for their width.
        calibration: description.calibration.map(|stored| Calibration {
            metres: stored.metres * if orientation > 4 { aspect } else { 1.0 },
            ..stored
        }),
        ..Bitmap::new(storage.size, channels, samples)
    })
}

/// The numbers that little-endian `bytes` stand for.
fn typed(bytes: Vec<u8>, depth: usize, format: Option<usize>) -> Result<Samples> {
    fn each<const N: usize, T>(bytes: &[u8], read: impl Fn([u8; N]) -> T) -> Vec<T> {
        bytes
            .as_chunks::<N>()
            .0
            .iter()
            .map(|&sample| read(sample))
            .collect()
    }
    // Large labels need all their digits, and negative heights their sign.
    let whole_or_real = |numbers: Vec<i64>| {
        if numbers.iter().all(|&number| u32::try_from(number).is_ok()) {
            Samples::Whole(numbers.into_iter().map(|number| number as u32).collect())
        } else {
            Samples::Real(numbers.into_iter().map(|number| number as f32).collect())
        }
    };
    Ok(match (depth, format) {
        (16, Some(FLOAT)) => Samples::Real(each(&bytes, half_float)),
        (32, Some(FLOAT)) => Samples::Real(each(&bytes, f32::from_le_bytes)),
        (64, Some(FLOAT)) => Samples::Real(each(&bytes, |real| f64::from_le_bytes(real) as f32)),
        (8, Some(SIGNED)) => Samples::Real(each(&bytes, |byte| i8::from_le_bytes(byte).into())),
        (16, Some(SIGNED)) => Samples::Real(each(&bytes, |word| i16::from_le_bytes(word).into())),
        (32, Some(SIGNED)) => whole_or_real(each(&bytes, |whole| i32::from_le_bytes(whole).into())),
        (_, Some(5..)) => return Err(unreadable("its samples are complex numbers")),
        (16, _) => Samples::Words(each(&bytes, u16::from_le_bytes)),
        (32, _) => Samples::Whole(each(&bytes, u32::from_le_bytes)),
        (64, _) => whole_or_real(each(&bytes, i64::from_le_bytes)),
        _ => Samples::Bytes(bytes),
    })
}

/// IEEE 754 binary16, whose exponent is biased by 112 less than that of binary32.
fn half_float(bytes: [u8; 2]) -> f32 {
    let bits = u32::from(u16::from_le_bytes(bytes));
    if bits & 0x7c00 == 0x7c00 {
        return f32::NAN;
    }
    f32::from_bits((bits & 0x8000) << 16 | (bits & 0x7fff) << 13)
        * f32::from_bits((127 + 112) << 23)
}

fn from_cmyk(pixel: &mut [u8]) {
    let light = |k: usize| 255 - u32::from(pixel[k]);
    let [red, green, blue] = [0, 1, 2].map(|k| (light(k) * light(3) / 255) as u8);
    pixel.copy_from_slice(&[red, green, blue, 255]);
}

fn from_ycbcr(pixel: &mut [u8]) {
    let luma = f32::from(pixel[0]);
    let blue = f32::from(pixel[1]) - 128.0;
    let red = f32::from(pixel[2]) - 128.0;
    let rgb = [
        luma + 1.402 * red,
        luma - 0.344 * blue - 0.714 * red,
        luma + 1.772 * blue,
    ];
    pixel.copy_from_slice(&rgb.map(|level| (level + 0.5) as u8));
}

fn demultiply(pixel: &mut [u8]) {
    if let Some((&mut alpha @ 1.., colours)) = pixel.split_last_mut() {
        for level in colours {
            *level = (u32::from(*level) * 255 / u32::from(alpha)).min(255) as u8;
        }
    }
}
