//! Large PNGs in a PDF.
//!
//! PDF reads a PNG's compressed rows as they are, but krilla unpacks every image and packs it again, which is slow. So
//! it gets a small stand-in with the same colour space, and the rows take the place of that one's in the finished file.

use std::borrow::Cow;
use std::io::{Cursor, Read};
use std::ops::Range;
use std::sync::Arc;

use png::{BitDepth, ColorType};

use crate::parallel;
use crate::render::Svg;
use crate::render::document::Slot;

const LEAST_PIXELS: f64 = 250_000.0;
/// A stand-in is one row of so many pixels, which tell it from all other images.
const STAND_IN_WIDTH: usize = 32;

pub(super) struct Image<'a> {
    pub slot: &'a str,
    pub stand_in: Arc<Vec<u8>>,
    size: [u32; 2],
    depth: BitDepth,
    /// Its colours, and its opacity if it has any.
    planes: Vec<Plane<'a>>,
}

struct Plane<'a> {
    channels: usize,
    /// Filtered and compressed, as in a PNG.
    rows: Vec<Cow<'a, [u8]>>,
    stand_in: Vec<u8>,
}

pub(super) fn of(svg: &Svg) -> Vec<Image<'_>> {
    let large = svg
        .slots
        .iter()
        .enumerate()
        .filter_map(|(index, (name, slot))| match slot {
            Slot::Image {
                bounds,
                media_type: "image/png",
                file,
                samples,
            } if bounds.size()[0] * bounds.size()[1] >= LEAST_PIXELS => {
                Image::new(name, index, file, samples.as_deref().map(Vec::as_slice))
            }
            _ => None,
        });
    large.collect()
}

/// The contents of the IDAT chunks.
fn rows(file: &[u8]) -> Vec<&[u8]> {
    let (mut rest, mut rows) = (file.get(8..).unwrap_or_default(), Vec::new());
    while let Some(&[a, b, c, d, ref kind @ ..]) = rest.first_chunk::<8>() {
        let end = 8 + u32::from_be_bytes([a, b, c, d]) as usize;
        rows.extend(rest.get(8..end).filter(|_| kind == b"IDAT"));
        rest = rest
            .get(end + 4..)
            .filter(|_| kind != b"IEND")
            .unwrap_or_default();
    }
    rows
}

fn encoded(mut info: png::Info, channels: usize, samples: &[u8]) -> Option<Vec<u8>> {
    let mut file = Vec::new();
    info.color_type = [
        ColorType::Grayscale,
        ColorType::GrayscaleAlpha,
        ColorType::Rgb,
        ColorType::Rgba,
    ][channels - 1];
    let mut encoder = png::Encoder::with_info(&mut file, info).ok()?;
    encoder.set_compression(png::Compression::Fast);
    let mut writer = encoder.write_header().ok()?;
    writer
        .write_image_data(samples)
        .and_then(|()| writer.finish())
        .ok()?;
    Some(file)
}

/// The bytes `within` each pixel of this `width`.
fn taken(samples: &[u8], width: usize, within: Range<usize>) -> Vec<u8> {
    let (pixels, _) = samples.as_chunks::<4>();
    match (width, within.start, within.end) {
        // The usual ones are much faster with their sizes known.
        (4, 0, 3) => pixels
            .iter()
            .map(|&[red, green, blue, _]| [red, green, blue])
            .collect::<Vec<_>>()
            .into_flattened(),
        (4, 3, 4) => pixels.iter().map(|pixel| pixel[3]).collect(),
        _ => samples
            .chunks_exact(width)
            .flat_map(|pixel| &pixel[within.clone()])
            .copied()
            .collect(),
    }
}

impl<'a> Image<'a> {
    fn new(slot: &'a str, index: usize, file: &'a [u8], samples: Option<&[u8]>) -> Option<Self> {
        let mut decoder = png::Decoder::new(Cursor::new(file));
        decoder.set_transformations(png::Transformations::EXPAND);
        let mut reader = decoder.read_info().ok()?;
        let (info, (kind, depth)) = (reader.info().clone(), reader.output_color_type());
        let (size, colours) = (
            [info.width, info.height],
            if kind.samples() > 2 { 3 } else { 1 },
        );
        let all = if !info.interlaced
            && (info.color_type, info.bit_depth) == (kind, depth)
            && kind.samples() == colours
        {
            vec![(colours, rows(file).into_iter().map(Cow::from).collect())]
        } else {
            let samples = match samples {
                Some(known) => Cow::from(known),
                None => {
                    let mut unpacked = vec![0; reader.output_buffer_size()?];
                    reader.next_frame(&mut unpacked).ok()?;
                    unpacked.into()
                }
            };
            let bytes = depth as usize / 8;
            let width = kind.samples() * bytes;
            let is_clear = samples
                .chunks_exact(width)
                .any(|pixel| pixel[colours * bytes..].iter().any(|&own| own != 255));
            let plane = |&[first, channels]: &[usize; 2]| {
                let own = taken(&samples, width, first * bytes..(first + channels) * bytes);
                let mut info = png::Info::with_size(size[0], size[1]);
                info.bit_depth = depth;
                Some((
                    channels,
                    vec![rows(&encoded(info, channels, &own)?).concat().into()],
                ))
            };
            parallel::map(
                &[[0, colours], [colours, 1]][..1 + usize::from(is_clear)],
                2,
                plane,
            )
            .into_iter()
            .collect::<Option<_>>()?
        };
        let plane = |(number, (channels, rows)): (usize, (usize, _))| {
            let stand_in = format!("plane {number} of slot {index};")
                .bytes()
                .cycle()
                .take(channels * STAND_IN_WIDTH)
                .collect();
            Plane {
                channels,
                rows,
                stand_in,
            }
        };
        let planes: Vec<Plane> = all.into_iter().enumerate().map(plane).collect();
        let pixel = |x: usize| {
            planes
                .iter()
                .flat_map(move |own| &own.stand_in[x * own.channels..][..own.channels])
                .copied()
        };
        let (samples, mut small): (Vec<u8>, _) = (
            (0..STAND_IN_WIDTH).flat_map(pixel).collect(),
            png::Info::with_size(STAND_IN_WIDTH as u32, 1),
        );
        small.icc_profile = info.icc_profile;
        let stand_in = Arc::new(encoded(small, samples.len() / STAND_IN_WIDTH, &samples)?);
        Some(Self {
            slot,
            stand_in,
            size,
            depth,
            planes,
        })
    }

    /// Writes an object of the PDF again with the rows that it stands for, if it is one of this image's stand-ins.
    fn replace(&self, object: &[u8], into: &mut Vec<u8>) -> Option<()> {
        let start = object
            .windows(6)
            .take(1000)
            .position(|own| own == b"stream")?;
        let mut head = std::str::from_utf8(&object[..start])
            .ok()
            .filter(|head| head.contains("/Image"))?
            .to_string();
        let mut samples = Vec::new();
        flate2::read::ZlibDecoder::new(object[start + 6..].trim_ascii_start())
            .take(4 * STAND_IN_WIDTH as u64)
            .read_to_end(&mut samples)
            .ok()?;
        let Plane { channels, rows, .. } =
            self.planes.iter().find(|plane| plane.stand_in == samples)?;
        let ([width, height], bits, length) = (
            self.size,
            self.depth as u8,
            rows.iter().map(|own| own.len()).sum::<usize>(),
        );
        let parameters = format!(
            "{length}/DecodeParms<</Predictor 15/Colors {channels}/BitsPerComponent {bits}/Columns {width}>>"
        );
        for (key, value) in [
            ("/Width ", width.to_string()),
            ("/Height ", height.to_string()),
            ("/BitsPerComponent ", bits.to_string()),
            ("/Length ", parameters),
        ] {
            let from = head.find(key)? + key.len();
            head.replace_range(
                from..from + head[from..].find(|c: char| !c.is_ascii_digit())?,
                &value,
            );
        }
        into.extend(head.bytes().chain(*b"stream\n"));
        rows.iter().for_each(|own| into.extend_from_slice(own));
        into.extend(b"\nendstream\nendobj\n");
        Some(())
    }
}

/// `None` where the file is not written as expected, with one table of its objects.
pub(super) fn put_into(pdf: &[u8], images: &[Image]) -> Option<Vec<u8>> {
    let table = pdf.windows(6).rposition(|own| own == b"\nxref\n")? + 1;
    let (entries, _) = std::str::from_utf8(&pdf[table..])
        .ok()?
        .rsplit_once("startxref")?;
    let mut lines: Vec<String> = entries.split_inclusive('\n').map(Into::into).collect();
    let offset = |(number, line): (usize, &String)| {
        Some((
            line.trim_end().strip_suffix(" 00000 n")?.parse().ok()?,
            number,
        ))
    };
    let mut objects: Vec<(usize, usize)> = lines.iter().enumerate().filter_map(offset).collect();
    objects.sort_unstable();
    let (mut whole, mut replaced) = (pdf.get(..objects.first()?.0)?.to_vec(), 0);
    for (index, &(start, line)) in objects.iter().enumerate() {
        let object = pdf.get(start..objects.get(index + 1).map_or(table, |next| next.0))?;
        lines[line].replace_range(..10, &format!("{:010}", whole.len()));
        match images
            .iter()
            .find_map(|image| image.replace(object, &mut whole))
        {
            Some(()) => replaced += 1,
            None => whole.extend_from_slice(object),
        }
    }
    whole.extend(format!("{}startxref\n{}\n%%EOF", lines.concat(), whole.len()).bytes());
    (replaced == images.iter().map(|image| image.planes.len()).sum::<usize>()).then_some(whole)
}
