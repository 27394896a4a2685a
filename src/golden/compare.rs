//! Images, pixel by pixel.

use crate::limits;
use crate::render::{LAYOUT_KEYWORD, Raster};

const CHANGED: [u8; 4] = [230, 0, 60, 255];

/// Any kind of PNG, so that an optimiser may have been run over it.
pub(super) fn decode(bytes: &[u8]) -> Option<Raster> {
    let mut decoder = png::Decoder::new(std::io::Cursor::new(bytes));
    decoder.set_transformations(
        png::Transformations::normalize_to_color8() | png::Transformations::ALPHA,
    );
    let mut reader = decoder.read_info().ok()?;
    let size = [reader.info().width, reader.info().height];
    limits::PIXELS
        .check((size[0] as usize).saturating_mul(size[1] as usize))
        .ok()?;
    let mut pixels = vec![0; reader.output_buffer_size()?];
    if reader.next_frame(&mut pixels).ok()?.color_type == png::ColorType::GrayscaleAlpha {
        pixels = pixels
            .chunks_exact(2)
            .flat_map(|pixel| [pixel[0], pixel[0], pixel[0], pixel[1]])
            .collect();
    }
    Some(Raster { size, pixels })
}

/// The layout that a golden image carries, unless it is older than that or an optimiser has stripped it.
pub(super) fn layout(bytes: &[u8]) -> Option<crate::layout::Layout> {
    let reader = png::Decoder::new(std::io::Cursor::new(bytes))
        .read_info()
        .ok()?;
    let mut chunk = reader
        .info()
        .utf8_text
        .iter()
        .find(|chunk| chunk.keyword == LAYOUT_KEYWORD)?
        .clone();
    chunk
        .decompress_text_with_limit(limits::UNPACKED_BYTES.most)
        .ok()?;
    serde_json::from_str(&chunk.get_text().ok()?).ok()
}

/// How many pixels differ, and a picture with those in red over a pale copy. Pixels that only one has count too.
pub(super) fn difference(expected: &Raster, actual: &Raster, tolerance: u8) -> (usize, Raster) {
    if expected == actual {
        return (0, actual.clone());
    }
    let size = [0, 1].map(|k| expected.size[k].max(actual.size[k]));
    let pixel = |image: &Raster, x: u32, y: u32| -> Option<[u8; 4]> {
        let start = 4 * (y as usize * image.size[0] as usize + x as usize);
        image
            .pixels
            .get(start..start + 4)
            .filter(|_| x < image.size[0])?
            .try_into()
            .ok()
    };
    let mut count = 0;
    let mut pixels = Vec::new();
    for (x, y) in (0..size[1]).flat_map(|y| (0..size[0]).map(move |x| (x, y))) {
        pixels.extend(match (pixel(expected, x, y), pixel(actual, x, y)) {
            (Some(old), Some(new))
                if old[3].max(new[3]) == 0
                    || (0..4).all(|k| old[k].abs_diff(new[k]) <= tolerance) =>
            {
                let pale = if new[3] == 0 { 255 } else { 192 + new[1] / 4 };
                [pale, pale, pale, 255]
            }
            _ => {
                count += 1;
                CHANGED
            }
        });
    }
    (count, Raster { size, pixels })
}
