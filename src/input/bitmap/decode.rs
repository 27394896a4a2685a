//! PNG and JPEG to pixels.

use zune_jpeg::JpegDecoder;
use zune_jpeg::zune_core::bytestream::ZCursor;
use zune_jpeg::zune_core::colorspace::ColorSpace;
use zune_jpeg::zune_core::options::DecoderOptions;

use super::{Bitmap, LONGEST_JPEG_SIDE, Samples};
use crate::error::Result;
use crate::input::picture::unreadable;
use crate::limits;

pub(super) fn png(bytes: &[u8]) -> Result<Bitmap> {
    let mut reader = png::Decoder::new(std::io::Cursor::new(bytes))
        .read_info()
        .map_err(unreadable)?;
    let size = [reader.info().width as usize, reader.info().height as usize];
    let channels = reader.info().color_type.samples();
    let depth = reader.info().bit_depth as usize;
    check_size(size, channels * depth.div_ceil(8))?;
    let mut packed = vec![
        0;
        reader
            .output_buffer_size()
            .ok_or_else(|| unreadable("it is too large"))?
    ];
    // The first frame of an animation may be smaller than the image.
    if reader
        .next_frame(&mut packed)
        .map_err(unreadable)?
        .buffer_size()
        != packed.len()
    {
        return Err(unreadable("it is an animation"));
    }
    let samples = match depth {
        16 => Samples::Words(
            packed
                .chunks_exact(2)
                .map(|pair| u16::from_be_bytes([pair[0], pair[1]]))
                .collect(),
        ),
        8 => Samples::Bytes(packed),
        _ => Samples::Bytes(unpacked(&packed, size[0], depth)),
    };
    let info = reader.info();
    let palette = match (&info.palette, info.color_type) {
        (Some(colours), png::ColorType::Indexed) => {
            let opacities = info
                .trns
                .iter()
                .flat_map(|list| list.iter().copied())
                .chain(std::iter::repeat(255));
            colours
                .chunks_exact(3)
                .zip(opacities)
                .map(|(rgb, opacity)| [rgb[0], rgb[1], rgb[2], opacity])
                .collect()
        }
        _ => greys(depth),
    };
    let orientation = orientation(info.exif_metadata.as_deref());
    Ok(Bitmap {
        palette,
        orientation,
        profile: info.icc_profile.as_deref().map(Into::into),
        ..Bitmap::new(size, channels, samples)
    })
}

pub(super) fn jpeg(bytes: &[u8]) -> Result<Bitmap> {
    let decode = |strictly: bool| {
        let options = DecoderOptions::default()
            .set_max_width(usize::MAX)
            .set_max_height(usize::MAX);
        let mut decoder =
            JpegDecoder::new_with_options(ZCursor::new(bytes), options.set_strict_mode(strictly));
        decoder.decode_headers().map_err(unreadable)?;
        let size: [usize; 2] = decoder.dimensions().unwrap_or_default().into();
        check_size(size, 3)?;
        // The renderers garble or drop all other colour spaces.
        let is_usual = matches!(
            decoder.input_colorspace(),
            Some(ColorSpace::YCbCr | ColorSpace::Luma)
        );
        let samples = decoder.decode().map_err(unreadable)?;
        let channels = samples.len() / (size[0] * size[1]);
        if !matches!(channels, 1 | 3) {
            return Err(unreadable("its colours are of an unknown kind"));
        }
        Ok(Bitmap {
            orientation: orientation(decoder.exif().map(Vec::as_slice)),
            profile: decoder.icc_profile(),
            is_irregular: !strictly || !is_usual || size[0].max(size[1]) > LONGEST_JPEG_SIDE,
            ..Bitmap::new(size, channels, Samples::Bytes(samples))
        })
    };
    // Padding between markers is harmless. Other faults are not, and only a strict decoder finds them.
    decode(true).or_else(
        |error: crate::error::Error| match error.cause().contains("Extra bytes") {
            true if bytes
                .windows(2)
                .rev()
                .take(4096)
                .any(|pair| pair == [0xff, 0xd9]) =>
            {
                decode(false)
            }
            _ => Err(error),
        },
    )
}

pub(super) fn check_size([width, height]: [usize; 2], bytes_per_pixel: usize) -> Result<()> {
    if width == 0 || height == 0 {
        return Err(unreadable("it has no pixels"));
    }
    limits::PIXELS.check(width.saturating_mul(height))?;
    limits::DECODED_BYTES.check(width * height * bytes_per_pixel)
}

/// A byte for each sample of fewer than 8 bits. Each row starts a new byte.
pub(super) fn unpacked(packed: &[u8], width: usize, depth: usize) -> Vec<u8> {
    let rows = packed.chunks_exact((width * depth).div_ceil(8));
    let sample = move |row: &[u8], x: usize| {
        row[x * depth / 8] >> (8 - depth - x * depth % 8) & ((1 << depth) - 1)
    };
    rows.flat_map(|row| (0..width).map(move |x| sample(row, x)))
        .collect()
}

/// The palette of greys of fewer than 8 bits, and none for deeper ones.
pub(super) fn greys(depth: usize) -> Vec<[u8; 4]> {
    let count = if depth < 8 { 1_usize << depth } else { 0 };
    (0..count)
        .map(|level| (255 * level / (count - 1)) as u8)
        .map(|grey| [grey, grey, grey, 255])
        .collect()
}

fn orientation(exif: Option<&[u8]>) -> u32 {
    let read = |exif: &[u8]| {
        let fields = exif::Reader::new()
            .continue_on_error(true)
            .read_raw(exif.into());
        let fields = fields
            .or_else(|error| error.distill_partial_result(|_| ()))
            .ok()?;
        fields
            .get_field(exif::Tag::Orientation, exif::In::PRIMARY)?
            .value
            .get_uint(0)
    };
    exif.and_then(read)
        .filter(|turn| (1..=8).contains(turn))
        .unwrap_or(1)
}
