//! Decoded pixels as a picture: a thumbnail to lay labels out on, and a file to embed.

use std::ops::Range;
use std::sync::{Arc, OnceLock};

use super::{Bitmap, Kind, LONGEST_JPEG_SIDE, metadata, tiff};
use crate::error::{Result, Warning, WarningKind, Warnings};
use crate::geometry::{Rect, Vec2};
use crate::input::picture::{Artwork, Picture, THUMBNAIL_SIDE, Thumbnail, unreadable};

const JPEG_QUALITY: u8 = 93;

/// The file's own pixels where every renderer draws them alike, and otherwise a plain copy.
/// `window` has the values that are to be black and white.
pub(in crate::input) fn picture(
    bytes: Vec<u8>,
    window: Option<[f64; 2]>,
    notes: &mut Warnings,
) -> Result<Picture> {
    let kind = Kind::of(&bytes).unwrap_or(Kind::Tiff);
    let channels = match kind {
        Kind::Tiff => tiff::channels(&bytes, notes)?,
        Kind::Png | Kind::Jpeg => Vec::new(),
    };
    let (bitmap, stretch) = if channels.is_empty() {
        let bitmap = Bitmap::decode(&bytes, notes)?;
        let stretch = window.or_else(|| bitmap.stretch());
        (bitmap, stretch)
    } else {
        (Bitmap::composite(&channels, window, notes), None)
    };
    if window.is_some() && !bitmap.palette.is_empty() {
        let cause = "--window has no effect on an image with a palette";
        notes.push(Warning::new(WarningKind::Unused, cause));
    }
    if let Some([low, high]) = stretch.filter(|_| window.is_none()) {
        let shades = if bitmap.is_inverted {
            "white to black"
        } else {
            "black to white"
        };
        notes.push(
            Warning::new(
                WarningKind::Guess,
                format!("its values from {low} to {high} are shown as {shades}"),
            )
            .with_remedy("--window sets others"),
        );
    }

    let is_plain = !bitmap.is_irregular
        && bitmap.orientation == 1
        && stretch.is_none()
        && !bitmap.has_erased_pixels();
    let bare = match kind {
        Kind::Png if is_plain => metadata::bare_png(&bytes).map(|file| ("image/png", file)),
        Kind::Jpeg if is_plain => metadata::bare_jpeg(&bytes).map(|file| ("image/jpeg", file)),
        _ => None,
    };

    let [width, height] = bitmap.upright_size();
    let artwork = match bare {
        Some((media_type, file)) => Artwork::Raster(media_type, Arc::new(file)),
        None => bitmap.encode(kind, stretch, [0..width, 0..height])?,
    };
    let size = [width as f64, height as f64 * bitmap.pixel_aspect];
    Ok(Picture {
        size,
        artwork,
        window: None,
        pixel_aspect: bitmap.pixel_aspect,
        calibration: bitmap.calibration,
        linked: Vec::new(),
        thumbnail: Arc::new(OnceLock::from(bitmap.thumbnail(stretch))),
    })
}

/// The whole pixels of an image that a `window` touches, and where those lie. The image fills a
/// rectangle of this `size`. `None` if the window touches all of them.
pub(crate) fn cropped(
    file: &[u8],
    size: [f64; 2],
    window: Rect,
) -> Result<Option<(Artwork, Rect)>> {
    let bitmap = Bitmap::decode(file, &mut Warnings::new())?;
    let counts = bitmap.upright_size();
    let pixel = (Vec2(size) / counts.map(|count| count as f64)).xy();
    let touched = |k: usize| {
        let from = (window.min[k] / pixel[k] + 1e-3).floor() as usize;
        let to = (window.max[k] / pixel[k] - 1e-3).ceil() as usize;
        let from = from.min(counts[k] - 1);
        from..to.clamp(from + 1, counts[k])
    };
    let ranges = [touched(0), touched(1)];
    if (0..2).all(|k| ranges[k].len() == counts[k]) {
        return Ok(None);
    }
    let covered = Rect {
        min: [0, 1].map(|k| ranges[k].start as f64 * pixel[k]),
        max: [0, 1].map(|k| ranges[k].end as f64 * pixel[k]),
    };
    let artwork = bitmap.encode(Kind::of(file).unwrap_or(Kind::Png), None, ranges)?;
    Ok(Some((artwork, covered)))
}

impl Bitmap {
    /// Whether its clear pixels differ in colour, as they do where an editor only hid what it erased.
    fn has_erased_pixels(&self) -> bool {
        let pixels = 0..if self.channels.is_multiple_of(2) {
            self.size[0] * self.size[1]
        } else {
            0
        };
        let mut clear = pixels
            .map(|pixel| pixel * self.channels)
            .filter(|&index| self.sample(index + self.channels - 1) == 0.0);
        let Some(first) = clear.next() else {
            return false;
        };
        let differs = |index: usize| {
            (0..self.channels).any(|k| self.sample(index + k) != self.sample(first + k))
        };
        clear.any(differs)
    }

    fn thumbnail(&self, stretch: Option<[f64; 2]>) -> Thumbnail {
        let stored = self.upright_size();
        let height = (stored[1] as f64 * self.pixel_aspect).ceil() as usize;
        let step = (stored[0].max(height) as f64 / THUMBNAIL_SIDE)
            .ceil()
            .max(1.0) as usize;
        let size = [stored[0], height].map(|side| side.div_ceil(step));
        let taps = step.min(3);
        let mean = |pixel: usize| {
            let mut sums = [0; 4];
            for tap in 0..taps * taps {
                let x = pixel % size[0] * step + tap % taps * step / taps;
                let y = pixel / size[0] * step + tap / taps * step / taps;
                let row = (y as f64 / self.pixel_aspect) as usize;
                let colour = self.colour([x.min(stored[0] - 1), row.min(stored[1] - 1)], stretch);
                for (sum, level) in sums.iter_mut().zip(colour) {
                    *sum += usize::from(level);
                }
            }
            sums.map(|sum| (sum / (taps * taps)) as u8)
        };
        Thumbnail {
            size,
            corner: [0.0; 2],
            pixel_size: step as f64,
            pixels: (0..size[0] * size[1]).map(mean).collect(),
        }
    }

    /// Some columns and rows, upright and in 8 bits. A photograph stays a JPEG, which keeps the
    /// figure small.
    fn encode(
        &self,
        kind: Kind,
        stretch: Option<[f64; 2]>,
        [columns, rows]: [Range<usize>; 2],
    ) -> Result<Artwork> {
        let width = columns.len();
        let height = rows.len();

        // Flatten the window to bytes, in the fewest channels that hold it.
        let is_clear = self.channels.is_multiple_of(2)
            || self.no_data.is_some()
            || self.palette.iter().any(|colour| colour[3] < 255);
        let (channels, colours) = match self.channels {
            _ if is_clear => (4, png::ColorType::Rgba),
            1 if self.palette.is_empty() && kind != Kind::Jpeg => (1, png::ColorType::Grayscale),
            _ => (3, png::ColorType::Rgb),
        };
        let mut plain = Vec::with_capacity(width * height * channels);
        for at in rows.flat_map(|y| columns.clone().map(move |x| [x, y])) {
            let colour = self.colour(at, stretch);
            let shown = if colour[3] == 0 { [0; 4] } else { colour };
            plain.extend_from_slice(&shown[..channels]);
        }

        // Pack them, with no metadata but the colour profile.
        let profile = self
            .profile
            .as_deref()
            .filter(|profile| profile.get(16..19) == Some(b"RGB"));
        let mut file = Vec::new();
        if kind == Kind::Jpeg && width.max(height) <= LONGEST_JPEG_SIDE {
            let mut encoder = jpeg_encoder::Encoder::new(&mut file, JPEG_QUALITY);
            if let Some(profile) = profile {
                encoder.add_icc_profile(profile).map_err(unreadable)?;
            }
            encoder
                .encode(
                    &plain,
                    width as u16,
                    height as u16,
                    jpeg_encoder::ColorType::Rgb,
                )
                .map_err(unreadable)?;
            return Ok(Artwork::Raster("image/jpeg", Arc::new(file)));
        }
        let mut info = png::Info::with_size(width as u32, height as u32);
        info.color_type = colours;
        info.icc_profile = profile.filter(|_| channels > 1).map(Into::into);
        let mut encoder = png::Encoder::with_info(&mut file, info).map_err(unreadable)?;
        encoder.set_compression(png::Compression::Fast);
        let mut writer = encoder.write_header().map_err(unreadable)?;
        writer
            .write_image_data(&plain)
            .and_then(|()| writer.finish())
            .map_err(unreadable)?;
        Ok(Artwork::Raster("image/png", Arc::new(file)))
    }
}

impl Picture {
    /// Gives up what lies outside a window, which a figure's file must not carry.
    pub fn crop(&mut self, window: Rect) -> Result<()> {
        match &self.artwork {
            Artwork::Vector(_) => self.window = Some(window),
            Artwork::Raster(_, file) => {
                if let Some((artwork, covered)) = cropped(file, self.size, window)? {
                    self.artwork = artwork;
                    self.window = Some(covered);
                }
            }
        }
        Ok(())
    }
}
