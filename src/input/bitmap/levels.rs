//! Which values of an image are black and white, and its channels as one colour image.

use super::{Bitmap, Samples};
use crate::error::{Warning, WarningKind, Warnings, listed};

/// This share of the samples at either end may burn out when a deep image is stretched.
const BURNT_OUT: f64 = 0.001;
/// A bead or a speck of dust takes less than this share of an image.
const BEAD: f64 = 0.03;
/// It is this many times as bright as all the rest, which is then shown up to that many times.
const BEAD_BRIGHTNESS: f64 = 4.0;
const HEADROOM: f64 = 1.4;
/// The rest is more than noise if it spans so many times the step between neighbouring pixels.
const ABOVE_NOISE: f64 = 12.0;
/// So many pixels are looked at.
const SAMPLED: usize = 200_000;

impl Bitmap {
    /// The values that are black and white, where those are not the ends of the samples' type.
    /// Instruments write 12 bits into 16, or any numbers at all.
    pub(super) fn stretch(&self) -> Option<[f64; 2]> {
        if matches!(self.samples, Samples::Bytes(_)) || !self.palette.is_empty() {
            return None;
        }
        let pixels = self.size[0] * self.size[1];
        let colours = if self.channels > 2 { 3 } else { 1 };
        let mut values = Vec::new();
        let mut steps = Vec::new();
        for pixel in (0..pixels).step_by((pixels / SAMPLED) | 1) {
            let index = pixel * self.channels;
            if !self.lacks_data(index) {
                values.extend((index..index + colours).map(|at| self.sample(at)));
                steps.push(
                    (self.sample(index) - self.sample(index.saturating_sub(self.channels))).abs(),
                );
            }
        }
        for numbers in [&mut values, &mut steps] {
            numbers.retain(|value| value.is_finite());
            numbers.sort_unstable_by(f64::total_cmp);
        }
        let from_top =
            |share: f64| values[values.len() - 1 - (share * values.len() as f64) as usize];
        let low = *values.get((BURNT_OUT * values.len() as f64) as usize)?;
        let mut high = from_top(BURNT_OUT);

        // One bright bead must not black out the rest.
        let rest = from_top(BEAD) - low;
        let noise = steps.get(steps.len() / 2).copied().unwrap_or(0.0);
        let has_bead = high - low > BEAD_BRIGHTNESS * rest && rest > ABOVE_NOISE * noise;
        if has_bead {
            high = low + (HEADROOM * rest * 1e3).round() / 1e3;
        } else if matches!(self.samples, Samples::Words(_))
            && high >= 16_384.0
            && high - low >= 4096.0
        {
            return None;
        }
        Some(if colours > 1 || low == high {
            [low.min(0.0), high.max(1e-9)]
        } else {
            [low, high]
        })
    }

    /// Grey `channels` of one size, each added in its colour and in its own range or the `window`.
    pub(super) fn composite(
        channels: &[(Self, [u8; 3])],
        window: Option<[f64; 2]>,
        notes: &mut Warnings,
    ) -> Self {
        let first = &channels[0].0;
        let pixels = first.size[0] * first.size[1];
        let mut sums = vec![0_u8; 3 * pixels];
        let mut described = Vec::new();
        for (channel, colour) in channels {
            let stretch = window.or_else(|| channel.stretch());
            for (pixel, sum) in sums.chunks_exact_mut(3).enumerate() {
                let level = u32::from(channel.level(pixel, stretch));
                for (sum, &part) in sum.iter_mut().zip(colour) {
                    *sum = sum.saturating_add((level * u32::from(part) / 255) as u8);
                }
            }
            described.push(match stretch {
                Some([low, high]) => format!("{} from {low} to {high}", colour_name(*colour)),
                None => colour_name(*colour),
            });
        }
        let cause = format!(
            "its {} channels are shown in {}",
            channels.len(),
            listed(described, 8)
        );
        notes.push(Warning::new(WarningKind::Guess, cause));
        Self {
            orientation: first.orientation,
            pixel_aspect: first.pixel_aspect,
            calibration: first.calibration,
            ..Self::new(first.size, 3, Samples::Bytes(sums))
        }
    }
}

fn colour_name(colour: [u8; 3]) -> String {
    let name = match colour {
        [255, 0, 0] => "red",
        [0, 255, 0] => "green",
        [0, 0, 255] => "blue",
        [0, 255, 255] => "cyan",
        [255, 0, 255] => "magenta",
        [255, 255, 0] => "yellow",
        [255, 255, 255] => "grey",
        [red, green, blue] => return format!("#{red:02x}{green:02x}{blue:02x}"),
    };
    name.into()
}
