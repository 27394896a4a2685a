//! The strips or tiles of a TIFF (revision 6.0), unpacked and put together.
//!
//! The `tiff` crate panics on planar tiles, refuses LZW tiles that libtiff writes, and reads no
//! palettes, so it reads only the tags and fax.

use std::borrow::Cow;
use std::io::Read;

use tiff::decoder::DecodingResult;
use tiff::tags::Tag;
use zune_jpeg::JpegDecoder;
use zune_jpeg::zune_core::bytestream::ZCursor;
use zune_jpeg::zune_core::options::DecoderOptions;

use super::{Tags, WHITE_IS_ZERO};
use crate::error::Result;
use crate::input::bitmap::decode::{check_size, unpacked};
use crate::input::picture::unreadable;
use crate::limits;

const UNCOMPRESSED: usize = 1;
const FAX: usize = 4;
const LZW: usize = 5;
pub(super) const JPEG: usize = 7;
const DEFLATE: usize = 8;
const OLD_DEFLATE: usize = 32946;
const PACK_BITS: usize = 32773;

const DIFFERENCES: usize = 2;
const FLOAT_DIFFERENCES: usize = 3;

/// How the samples of an image are stored.
pub(super) struct Storage {
    pub size: [usize; 2],
    /// The samples of a pixel, and the bits of each.
    pub samples: usize,
    pub depth: usize,
    pub compression: usize,
    /// 1, unless each sample has chunks of its own.
    planes: usize,
    /// The size of a strip or a tile.
    chunk: [usize; 2],
    offsets: Vec<u64>,
    lengths: Vec<u64>,
    predictor: usize,
    is_big_endian: bool,
    jpeg_tables: Vec<u8>,
}

impl Storage {
    pub fn new(tags: &mut Tags, file: &[u8]) -> Result<Self> {
        let size = [Tag::ImageWidth, Tag::ImageLength].map(|tag| tags.number(tag).unwrap_or(0));
        let samples = tags.number(Tag::SamplesPerPixel).unwrap_or(1).max(1);
        let depth = tags.number(Tag::BitsPerSample).unwrap_or(1);
        if !(matches!(depth, 8 | 16 | 32 | 64) || (matches!(depth, 1 | 2 | 4) && samples == 1)) {
            return Err(unreadable(format!(
                "it has {samples} samples of {depth} bits"
            )));
        }
        let tile = tags
            .number(Tag::TileWidth)
            .zip(tags.number(Tag::TileLength));
        let strip = [
            size[0],
            tags.number(Tag::RowsPerStrip)
                .unwrap_or(size[1])
                .min(size[1]),
        ];
        let chunk = tile.map_or(strip, Into::into);
        let [offsets, lengths] = match tile {
            Some(_) => [Tag::TileOffsets, Tag::TileByteCounts],
            None => [Tag::StripOffsets, Tag::StripByteCounts],
        };

        // Tiles reach past the image, and all of them is unpacked.
        let pixel_bytes = samples * depth.div_ceil(8);
        check_size(size, pixel_bytes)?;
        check_size(chunk, pixel_bytes)?;
        let [across, down] = [0, 1].map(|k| size[k].next_multiple_of(chunk[k]));
        limits::DECODED_BYTES.check((across * down).saturating_mul(pixel_bytes) / 2)?;

        let is_planar = tags.number(Tag::PlanarConfiguration) == Some(2);
        let tables = tags.numbers(Tag::JPEGTables);
        Ok(Self {
            size,
            samples,
            depth,
            compression: tags.number(Tag::Compression).unwrap_or(UNCOMPRESSED),
            planes: if is_planar { samples } else { 1 },
            chunk,
            offsets: tags.numbers(offsets),
            lengths: tags.numbers(lengths),
            predictor: tags.number(Tag::Predictor).unwrap_or(1),
            is_big_endian: file[0] == b'M',
            jpeg_tables: tables.into_iter().map(|byte| byte as u8).collect(),
        })
    }

    /// The first `channels` samples of each pixel, little-endian and of a byte at least.
    pub fn read(&self, tags: &mut Tags, file: &[u8], channels: usize) -> Result<Vec<u8>> {
        if self.compression == FAX {
            return self.fax(tags);
        }
        let [width, height] = self.size;
        let bytes = self.depth.div_ceil(8);
        let in_chunk = self.samples / self.planes;
        let row_bytes = (self.chunk[0] * in_chunk * self.depth).div_ceil(8);
        let [across, down] = [0, 1].map(|k| self.size[k].div_ceil(self.chunk[k]));
        check_size(self.size, channels * bytes)?;
        let mut image = vec![0; width * height * channels * bytes];

        for index in 0..self.planes.min(channels) * across * down {
            let plane = index / (across * down);
            let left = index % across * self.chunk[0];
            let top = index / across % down * self.chunk[1];
            let rows = self.chunk[1].min(height - top);
            let mut chunk = self.chunk_at(index, file, rows * row_bytes)?;
            for (y, row) in (top..).zip(chunk.chunks_exact_mut(row_bytes)) {
                let row = self.plain_row(row, in_chunk);
                let start = (y * width + left) * channels * bytes;
                let end = (y * width + width.min(left + self.chunk[0])) * channels * bytes;
                if in_chunk == channels && self.planes == 1 {
                    image[start..end].copy_from_slice(&row[..end - start]);
                    continue;
                }
                let taken = in_chunk.min(channels) * bytes;
                let pixels = image[start..end].chunks_exact_mut(channels * bytes);
                for (pixel, stored) in pixels.zip(row.chunks_exact(in_chunk * bytes)) {
                    pixel[plane * bytes..][..taken].copy_from_slice(&stored[..taken]);
                }
            }
        }
        Ok(image)
    }

    fn fax(&self, tags: &mut Tags) -> Result<Vec<u8>> {
        let decoded = tags.decoder.read_image().map_err(unreadable)?;
        let (DecodingResult::U8(packed), 1) = (decoded, self.depth) else {
            return Err(unreadable("it is a fax of more than one bit"));
        };
        let mut bits = unpacked(&packed, self.size[0], 1);
        // The crate has turned these over.
        if tags.number(Tag::PhotometricInterpretation) == Some(WHITE_IS_ZERO) {
            for bit in bits.iter_mut() {
                *bit ^= 1;
            }
        }
        bits.resize(self.size[0] * self.size[1], 0);
        Ok(bits)
    }

    /// The first `wanted` bytes of a chunk, once it is unpacked.
    fn chunk_at(&self, index: usize, file: &[u8], wanted: usize) -> Result<Vec<u8>> {
        let cut = || unreadable("it is cut short");
        let (&offset, &length) = self
            .offsets
            .get(index)
            .zip(self.lengths.get(index))
            .ok_or_else(cut)?;
        // A sparse file leaves out its blank chunks.
        if length == 0 {
            return Ok(vec![0; wanted]);
        }
        let rest = file.get(offset as usize..).ok_or_else(cut)?;
        let packed = &rest[..rest.len().min(length as usize)];
        let mut chunk = match self.compression {
            UNCOMPRESSED => packed[..wanted.min(packed.len())].to_vec(),
            LZW => lzw(packed, wanted),
            DEFLATE | OLD_DEFLATE => {
                let mut chunk = Vec::with_capacity(wanted);
                let mut inflated = flate2::read::ZlibDecoder::new(packed).take(wanted as u64);
                inflated.read_to_end(&mut chunk).map_err(unreadable)?;
                chunk
            }
            PACK_BITS => pack_bits(packed, wanted),
            JPEG => self.jpeg(packed)?,
            other => {
                return Err(unreadable(format!(
                    "its compression, number {other}, is not LZW, Deflate, PackBits, JPEG or Group 4"
                )));
            }
        };
        if chunk.len() < wanted {
            return Err(cut());
        }
        chunk.truncate(wanted);
        Ok(chunk)
    }

    /// Its samples as they are coded, since the TIFF's tags say what they mean.
    fn jpeg(&self, packed: &[u8]) -> Result<Vec<u8>> {
        // The tables are a file of their own, whose end marker gives way to the chunk.
        let whole = match self
            .jpeg_tables
            .split_last_chunk::<2>()
            .zip(packed.get(2..))
        {
            Some(((tables, _), rest)) => [tables, rest].concat(),
            None => packed.to_vec(),
        };
        let options = DecoderOptions::default()
            .set_max_width(self.chunk[0])
            .set_max_height(self.chunk[1].next_multiple_of(16));
        let mut decoder = JpegDecoder::new_with_options(ZCursor::new(whole), options);
        decoder.decode_headers().map_err(unreadable)?;
        let space = decoder.input_colorspace();
        let space = space.filter(|space| space.num_components() == self.samples / self.planes);
        let is_as_wide = decoder
            .dimensions()
            .is_some_and(|(width, _)| width == self.chunk[0]);
        let space = space.filter(|_| is_as_wide && self.depth == 8);
        let space = space.ok_or_else(|| unreadable("its JPEG data differ from its tags"))?;
        decoder.set_options(options.jpeg_set_out_colorspace(space));
        decoder.decode().map_err(unreadable)
    }

    /// A row with its prediction undone, little-endian and with a byte at least for each sample.
    fn plain_row<'a>(&self, row: &'a mut [u8], samples: usize) -> Cow<'a, [u8]> {
        let bytes = self.depth / 8;
        if bytes == 0 {
            return unpacked(row, self.chunk[0], self.depth).into();
        }
        // Here the highest bytes of all numbers come first, then the next, each as a difference.
        if self.predictor == FLOAT_DIFFERENCES {
            add_up(row, 1, samples);
            let count = row.len() / bytes;
            let byte = |index: usize| row[(bytes - 1 - index % bytes) * count + index / bytes];
            return (0..row.len()).map(byte).collect();
        }
        if self.is_big_endian {
            row.chunks_exact_mut(bytes).for_each(<[u8]>::reverse);
        }
        if self.predictor == DIFFERENCES {
            add_up(row, bytes, samples);
        }
        Cow::Borrowed(row)
    }
}

/// Adds to each little-endian number of so many `bytes` the one that stands `step` before it.
fn add_up(row: &mut [u8], bytes: usize, step: usize) {
    for start in (step * bytes..row.len()).step_by(bytes) {
        let mut carry = 0;
        for at in start..start + bytes {
            let sum = u16::from(row[at]) + u16::from(row[at - step * bytes]) + carry;
            row[at] = sum as u8;
            carry = sum >> 8;
        }
    }
}

/// As much as can be had, since writers may leave out the end code.
fn lzw(mut packed: &[u8], wanted: usize) -> Vec<u8> {
    let mut decoder = weezl::decode::Decoder::with_tiff_size_switch(weezl::BitOrder::Msb, 8);
    let mut chunk = vec![0; wanted];
    let mut filled = 0;
    while filled < wanted {
        let step = decoder.decode_bytes(packed, &mut chunk[filled..]);
        packed = &packed[step.consumed_in..];
        filled += step.consumed_out;
        if step.status.is_err() || step.consumed_in + step.consumed_out == 0 {
            break;
        }
    }
    chunk.truncate(filled);
    chunk
}

fn pack_bits(mut packed: &[u8], wanted: usize) -> Vec<u8> {
    let mut chunk = Vec::new();
    while let ([code, rest @ ..], true) = (packed, chunk.len() < wanted) {
        let (length, copies) = match *code {
            code @ ..128 => (usize::from(code) + 1, 1),
            128 => (0, 0),
            code => (1, 257 - usize::from(code)),
        };
        let (run, after) = rest.split_at(length.min(rest.len()));
        for _ in 0..copies {
            chunk.extend_from_slice(run);
        }
        packed = after;
    }
    chunk
}
