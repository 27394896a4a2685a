//! Label images, in which each value is a region and 0 is the background.

use std::collections::BTreeMap;

use serde_json::Value;

use super::{Bitmap, Kind, Samples};
use crate::error::{Error, Result, Warnings};
use crate::geometry::{Pixels, Run, runs_of};
use crate::input::{Feature, Layer, Shape};
use crate::{limits, parallel};

/// In a photograph, runs of equal pixels are shorter than this on average.
const SHORTEST_RUNS: usize = 3;
/// A mask in colours has no more than these. Shades along its edges would make more.
const MOST_COLOURS: usize = 1024;
/// One of several channels that has more values than this is a micrograph.
const MOST_IN_A_CHANNEL: usize = 64;

fn no_mask() -> Error {
    Error::input(
        "this is an image, with nothing to label",
        "name its parts with --add 'TEXT@X,Y'; or give annotations or a label image as input, and this with --image",
    )
}

impl Bitmap {
    fn has_colours(&self) -> bool {
        self.channels > 2
    }

    /// The number at a pixel, or its colour as one.
    fn value(&self, at: [usize; 2]) -> u32 {
        let index = self.index(at);
        match &self.samples {
            _ if self.lacks_data(index) => 0,
            _ if self.channels.is_multiple_of(2)
                && self.sample(index + self.channels - 1) == 0.0 =>
            {
                0
            }
            _ if self.has_colours() => u32::from_be_bytes(self.colour(at, None)) >> 8,
            Samples::Whole(samples) => samples[index],
            _ => self.sample(index) as u32,
        }
    }

    fn regions(&self) -> Result<BTreeMap<u32, Vec<Run>>> {
        let [width, height] = self.upright_size();
        let mut regions = BTreeMap::<u32, Vec<Run>>::new();
        let mut count = 0;
        let mut row = Vec::new();
        for y in 0..height {
            row.splice(.., (0..width).map(|x| self.value([x, y])));
            for (value, run) in runs_of(&row, y as u32) {
                regions.entry(value).or_default().push(run);
                count += 1;
            }
            let is_grainy = count > 1000
                && count * SHORTEST_RUNS > (y + 1) * width
                && (y > 200 || y + 1 == height);
            if is_grainy || (self.has_colours() && regions.len() > MOST_COLOURS) {
                return Err(no_mask());
            }
            limits::PIXEL_RUNS.check(count)?;
        }
        Ok(regions)
    }
}

pub(in crate::input) fn read(bytes: &[u8], notes: &mut Warnings) -> Result<Layer> {
    if Kind::of(bytes) == Some(Kind::Jpeg) {
        return Err(no_mask());
    }
    let bitmap = Bitmap::decode(bytes, notes)?;
    let mut regions = bitmap.regions()?;
    let is_composite = || {
        Kind::of(bytes) == Some(Kind::Tiff)
            && super::tiff::channels(bytes, &mut Warnings::new())
                .is_ok_and(|channels| channels.len() > 1)
    };
    if regions.len() == 1 || (regions.len() > MOST_IN_A_CHANNEL && is_composite()) {
        return Err(no_mask());
    }
    // Without black, white is the background of a mask in colours.
    if regions.remove(&0).is_none() && bitmap.has_colours() {
        regions.remove(&0xff_ffff);
    }
    let is_grey = |colour: &u32| colour.is_multiple_of(0x01_0101);
    let by_colour = bitmap.has_colours() && !regions.keys().all(is_grey);
    let feature = |(value, runs): &(u32, Vec<Run>)| {
        let pixels: Pixels = runs.iter().copied().collect();
        let id = match bitmap.has_colours() {
            true if by_colour => Value::from(format!("#{value:06x}")),
            true => Value::from(value & 0xff),
            false => Value::from(*value),
        };
        let properties = [
            ("label".into(), id.clone()),
            ("area".into(), pixels.count().into()),
        ]
        .into_iter()
        .collect();
        Feature {
            shape: Shape::of_pixels(&pixels, [0.0; 2], 1.0),
            id: Some(id),
            properties,
            ..Feature::default()
        }
    };
    let features = parallel::map(&regions.into_iter().collect::<Vec<_>>(), 8, feature);
    let canvas = Some(bitmap.upright_size().map(|side| side as f64));
    Ok(Layer {
        canvas,
        pixel_aspect: Some(bitmap.pixel_aspect),
        ..Layer::in_pixels("a label image", features)
    })
}

/// The pixels of an image that are not 0.
pub(in crate::input) fn mask(bytes: &[u8]) -> Result<Pixels> {
    let bitmap = Bitmap::decode(bytes, &mut Warnings::new())?;
    Ok(bitmap
        .regions()?
        .into_iter()
        .filter(|&(value, _)| value != 0)
        .flat_map(|(_, runs)| runs)
        .collect())
}
