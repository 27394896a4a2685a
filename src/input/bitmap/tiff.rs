//! TIFF to pixels.

use std::io::Cursor;

use tiff::ColorType;
use tiff::decoder::{Decoder, DecodingResult, Limits};
use tiff::tags::Tag;

use super::decode::{check_size, greys, unpacked};
use super::{Bitmap, Samples};
use crate::error::{Result, Warnings};
use crate::input::picture::unreadable;
use crate::limits;

const GREY: u8 = 1;
const INDEXED: u16 = 3;

fn open(bytes: &[u8]) -> Result<Decoder<Cursor<&[u8]>>> {
    let mut most = Limits::default();
    (most.decoding_buffer_size, most.intermediate_buffer_size) =
        (limits::DECODED_BYTES.most, limits::DECODED_BYTES.most);
    Ok(Decoder::new(Cursor::new(bytes))
        .map_err(unreadable)?
        .with_limits(most))
}

pub(super) fn decode(bytes: &[u8], notes: &mut Warnings) -> Result<Bitmap> {
    let mut decoder = open(bytes)?;
    if decoder.more_images() {
        notes.push("of its several pages, the first was taken".into());
    }
    if decoder
        .get_tag_unsigned::<u16>(Tag::PhotometricInterpretation)
        .ok()
        != Some(INDEXED)
    {
        return pixels(&mut decoder);
    }
    let colours = decoder.get_tag_u16_vec(Tag::ColorMap).map_err(unreadable)?;
    let count = colours.len() / 3;
    let colour = |index: usize| {
        [0, 1, 2, 3].map(|k| {
            colours
                .get(k * count + index)
                .map_or(255, |own| (own >> 8) as u8)
        })
    };
    let grey = as_grey(bytes).ok_or_else(|| unreadable("its palette is damaged"))?;
    Ok(Bitmap {
        palette: (0..count).map(colour).collect(),
        ..pixels(&mut open(&grey)?)?
    })
}

/// The decoder reads no indexed images, so it gets a copy that calls the indices greys.
fn as_grey(bytes: &[u8]) -> Option<Vec<u8>> {
    let (is_big_endian, is_large) = (bytes[0] == b'M', bytes[2] + bytes[3] == 43);
    let number = |at: usize, length: usize| {
        let digits = bytes
            .get(at..at.checked_add(length)?)?
            .iter()
            .map(|&digit| usize::from(digit));
        let append = |sum: usize, digit: usize| sum << 8 | digit;
        Some(if is_big_endian {
            digits.fold(0, append)
        } else {
            digits.rev().fold(0, append)
        })
    };
    let (word, count_length) = if is_large { (8, 8) } else { (4, 2) };
    let directory = number(word, word)?;
    let entries = (0..number(directory, count_length)?)
        .map(|index| directory + count_length + index * (4 + 2 * word));
    let mut tags = entries.map_while(|entry| Some((entry, number(entry, 2)?)));
    let (entry, _) =
        tags.find(|&(_, tag)| tag == usize::from(Tag::PhotometricInterpretation.to_u16()))?;
    let mut copy = bytes.to_vec();
    *copy.get_mut(entry + 4 + word + usize::from(is_big_endian))? = GREY;
    Some(copy)
}

fn pixels(decoder: &mut Decoder<Cursor<&[u8]>>) -> Result<Bitmap> {
    let (width, height) = decoder.dimensions().map_err(unreadable)?;
    let (size, colours) = (
        [width as usize, height as usize],
        decoder.colortype().map_err(unreadable)?,
    );
    let (stored, depth) = (
        usize::from(colours.num_samples()),
        usize::from(colours.bit_depth()),
    );
    check_size(size, stored * depth.div_ceil(8))?;
    let is_known = matches!(depth, 8 | 16 | 32 | 64) || (matches!(depth, 1 | 2 | 4) && stored == 1);
    let channels = match colours {
        ColorType::Gray(_) | ColorType::GrayA(_) | ColorType::RGB(_) | ColorType::RGBA(_)
            if is_known =>
        {
            stored
        }
        ColorType::CMYK(8) | ColorType::YCbCr(8) => stored,
        // The channels of a microscope are shown as red, green and blue.
        ColorType::Multiband { .. } if is_known && stored > 0 => 3,
        other => return Err(unreadable(format!("its colours are {other:?}"))),
    };
    let mut decoded = DecodingResult::U8(Vec::new());
    let planes = decoder
        .read_image_to_buffer(&mut decoded)
        .map_err(unreadable)?
        .planes;
    let order = Order {
        count: size[0] * size[1],
        stored,
        channels,
        is_planar: planes > 1,
    };
    let samples = match decoded {
        DecodingResult::U8(packed) if depth < 8 => {
            Samples::Bytes(order.of(unpacked(&packed, size[0], depth))?)
        }
        DecodingResult::U8(samples) => Samples::Bytes(in_rgb(order.of(samples)?, colours)),
        DecodingResult::U16(samples) => Samples::Words(order.of(samples)?),
        DecodingResult::U32(samples) => Samples::Whole(order.of(samples)?),
        DecodingResult::F32(samples) => Samples::Real(order.of(samples)?),
        DecodingResult::I8(samples) => Samples::Real(order.of(cast(samples, f32::from))?),
        DecodingResult::I16(samples) => Samples::Real(order.of(cast(samples, f32::from))?),
        DecodingResult::I32(samples) => {
            Samples::Whole(order.of(cast(samples, |own| own.max(0) as u32))?)
        }
        DecodingResult::I64(samples) => {
            Samples::Whole(order.of(cast(samples, |own| own.clamp(0, u32::MAX.into()) as u32))?)
        }
        DecodingResult::U64(samples) => {
            Samples::Whole(order.of(cast(samples, |own| own.min(u32::MAX.into()) as u32))?)
        }
        DecodingResult::F16(samples) => Samples::Real(order.of(cast(samples, f32::from))?),
        DecodingResult::F64(samples) => Samples::Real(order.of(cast(samples, |own| own as f32))?),
    };
    let orientation = decoder
        .get_tag_unsigned(Tag::Orientation)
        .ok()
        .filter(|turn| (1..=8).contains(turn))
        .unwrap_or(1);
    Ok(Bitmap {
        palette: greys(depth),
        orientation,
        ..Bitmap::new(size, channels, samples)
    })
}

fn cast<T, U>(samples: Vec<T>, convert: impl Fn(T) -> U) -> Vec<U> {
    samples.into_iter().map(convert).collect()
}

/// How the samples of `count` pixels are stored, and how many `channels` are wanted.
struct Order {
    count: usize,
    stored: usize,
    channels: usize,
    is_planar: bool,
}

impl Order {
    /// Pixel by pixel.
    fn of<T: Copy + Default>(&self, samples: Vec<T>) -> Result<Vec<T>> {
        let &Self {
            count,
            stored,
            channels,
            is_planar,
        } = self;
        if samples.len() < count * stored {
            return Err(unreadable("it has too few samples"));
        }
        if !is_planar && stored == channels {
            return Ok(samples);
        }
        let sample = |pixel: usize, k: usize| match k {
            _ if k >= stored => T::default(),
            _ => {
                samples[if is_planar {
                    k * count + pixel
                } else {
                    pixel * stored + k
                }]
            }
        };
        Ok((0..count * channels)
            .map(|index| sample(index / channels, index % channels))
            .collect())
    }
}

fn in_rgb(mut samples: Vec<u8>, colours: ColorType) -> Vec<u8> {
    match colours {
        ColorType::CMYK(_) => samples.chunks_exact_mut(4).for_each(|pixel| {
            let light = |k: usize| 255 - u32::from(pixel[k]);
            let [red, green, blue] = [0, 1, 2].map(|k| (light(k) * light(3) / 255) as u8);
            pixel.copy_from_slice(&[red, green, blue, 255]);
        }),
        ColorType::YCbCr(_) => samples.chunks_exact_mut(3).for_each(|pixel| {
            let [luma, blue, red] = [
                f32::from(pixel[0]),
                f32::from(pixel[1]) - 128.0,
                f32::from(pixel[2]) - 128.0,
            ];
            let rgb = [
                luma + 1.402 * red,
                luma - 0.344 * blue - 0.714 * red,
                luma + 1.772 * blue,
            ];
            pixel.copy_from_slice(&rgb.map(|level| (level + 0.5) as u8));
        }),
        _ => {}
    }
    samples
}
