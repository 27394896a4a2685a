//! Images, pixel by pixel.

use super::alignment::{Motion, motions};
use super::snapshot::Snapshot;
use crate::geometry::Point;
use crate::render::Raster;

type Pixel = [u8; 4];

const CHANGED: Pixel = [230, 0, 60, 255];
/// What only moved with its picture.
const CARRIED: Pixel = [196, 216, 240, 255];
/// A line that moves by part of a pixel may be so much darker than any pixel that it had.
const RESAMPLING: u8 = 64;

fn is_alike(old: Pixel, new: Pixel, tolerance: u8) -> bool {
    old[3].max(new[3]) == 0 || (0..4).all(|k| old[k].abs_diff(new[k]) <= tolerance)
}

/// How many pixels differ by more than the `tolerance`, between images of one size.
pub(super) fn differing(expected: &Raster, actual: &Raster, tolerance: u8) -> usize {
    if expected == actual {
        return 0;
    }
    let [old, new] = [expected, actual].map(|image| image.pixels.as_chunks::<4>().0);
    old.iter()
        .zip(new)
        .filter(|&(&old, &new)| !is_alike(old, new, tolerance))
        .count()
}

/// A pale copy of the new image, with changed pixels in red and those that only moved in blue.
pub(super) fn picture(expected: &Snapshot, actual: &Snapshot, tolerance: u8) -> Raster {
    let old = &expected.raster;
    let new = &actual.raster;
    let motions = motions(expected, actual);
    let size = [old.size[0].max(new.size[0]), old.size[1].max(new.size[1])];
    let mut pixels = Vec::new();
    for y in 0..size[1] {
        for x in 0..size[0] {
            let at = [f64::from(x) + 0.5, f64::from(y) + 0.5];
            let before = pixel(old, at);
            let after = pixel(new, at);
            // What is there now came from somewhere, and what was there went somewhere.
            let came = |motion: &Motion| shows(old, motion.backward(at), after, motion, tolerance);
            let went = |motion: &Motion| shows(new, motion.forward(at), before, motion, tolerance);
            pixels.extend(if is_alike(before, after, tolerance) {
                pale(after)
            } else if !motions.iter().any(came) || !motions.iter().any(went) {
                CHANGED
            } else if is_alike(after, paper(new), RESAMPLING) {
                pale(after)
            } else {
                CARRIED
            });
        }
    }
    Raster { size, pixels }
}

fn pale(pixel: Pixel) -> Pixel {
    let grey = if pixel[3] == 0 {
        255
    } else {
        192 + pixel[1] / 4
    };
    [grey, grey, grey, 255]
}

/// The colour of an image's corner.
fn paper(image: &Raster) -> Pixel {
    image.pixels.first_chunk().copied().unwrap_or_default()
}

/// Around an image lies more of its paper.
fn pixel(image: &Raster, [x, y]: Point) -> Pixel {
    let [width, height] = image.size;
    if !(0.0..f64::from(width)).contains(&x) || !(0.0..f64::from(height)).contains(&y) {
        return paper(image);
    }
    image.pixels.as_chunks().0[y as usize * width as usize + x as usize]
}

/// Whether an image has a colour at the place that a `motion` leads to.
fn shows(image: &Raster, at: Point, colour: Pixel, motion: &Motion, tolerance: u8) -> bool {
    if motion.is_whole() {
        return is_alike(pixel(image, at), colour, tolerance);
    }
    // Between pixels, any blend of those around will do.
    let mut lowest = [u8::MAX; 4];
    let mut highest = [0; 4];
    for down in [-1.0, 0.0, 1.0] {
        for across in [-1.0, 0.0, 1.0] {
            let near = pixel(image, [at[0] + across, at[1] + down]);
            for k in 0..4 {
                lowest[k] = lowest[k].min(near[k]);
                highest[k] = highest[k].max(near[k]);
            }
        }
    }
    (0..4).all(|k| {
        let slack = tolerance.max((highest[k] - lowest[k]).min(RESAMPLING));
        (lowest[k].saturating_sub(slack)..=highest[k].saturating_add(slack)).contains(&colour[k])
    })
}
