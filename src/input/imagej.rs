//! ImageJ's regions of interest: one `.roi` file, or the ROI Manager's zip of them.

use super::{Feature, Layer, Shape};
use crate::error::{Error, Result, Warning, WarningKind, Warnings, counted, listed};
use crate::geometry::{Point, Rect, add_curve, ellipse};

const HEADER: usize = 64;
const SUBPIXEL: u16 = 128;

pub(super) fn is_roi(bytes: &[u8]) -> bool {
    bytes.starts_with(b"Iout\0")
}

/// Each file comes with its name.
pub(super) fn read(
    files: impl IntoIterator<Item = (String, Vec<u8>)>,
    notes: &mut Warnings,
) -> Result<Layer> {
    let mut features = Vec::new();
    let mut damaged = Vec::new();
    for (file, bytes) in files {
        let roi = Roi(&bytes);
        let stem = file
            .rsplit('/')
            .next()
            .unwrap_or_default()
            .rsplit_once('.')
            .map(|(stem, _)| stem);
        let Some(shape) = roi
            .shape()
            .filter(|shape| is_roi(&bytes) && !shape.is_empty())
        else {
            damaged.push(file);
            continue;
        };

        // A ROI is a feature, with its name, group and slice as properties.
        let mut feature = Feature {
            shape,
            ..Feature::default()
        };
        let name = roi.name().or(stem.map(Into::into));
        feature
            .properties
            .extend(name.map(|name| ("name".into(), name.into())));
        feature.properties.extend(
            roi.more(30, 1)
                .filter(|group| group[0] > 0)
                .map(|group| ("group".into(), group[0].into())),
        );
        feature.properties.extend(
            roi.long(56)
                .filter(|&slice| slice > 0)
                .map(|slice| ("slice".into(), slice.into())),
        );
        features.push(feature);
    }
    if features.is_empty() {
        return Err(Error::input(
            "the ImageJ ROI is damaged or cut short",
            "save it again in ImageJ",
        ));
    }

    // Tell of those that could not be read.
    if !damaged.is_empty() {
        notes.push(Warning::new(
            WarningKind::LeftOut,
            format!(
                "skipped {}: {}",
                counted(damaged.len(), "damaged ROI"),
                listed(damaged, 5)
            ),
        ));
    }
    Ok(Layer::in_pixels("ImageJ ROIs", features))
}

/// Numbers are big-endian, at the offsets that ImageJ's `RoiDecoder` documents.
struct Roi<'a>(&'a [u8]);

impl Roi<'_> {
    fn bytes<const N: usize>(&self, at: usize) -> Option<[u8; N]> {
        self.0.get(at..at.checked_add(N)?)?.try_into().ok()
    }

    fn word(&self, at: usize) -> Option<u16> {
        self.bytes(at).map(u16::from_be_bytes)
    }

    /// Only slightly negative positions are meant as such. The others lie in a very large image.
    fn position(&self, at: usize) -> Option<f64> {
        self.word(at).map(|word| {
            if word >= 60_536 {
                f64::from(word) - 65_536.0
            } else {
                word.into()
            }
        })
    }

    fn long(&self, at: usize) -> Option<usize> {
        self.bytes(at)
            .map(|bytes| u32::from_be_bytes(bytes) as usize)
    }

    fn float(&self, at: usize) -> Option<f64> {
        self.bytes(at)
            .map(f32::from_be_bytes)
            .filter(|value| value.is_finite())
            .map(f64::from)
    }

    fn point(&self, at: usize) -> Option<Point> {
        Some([self.float(at)?, self.float(at + 4)?])
    }

    /// Bytes of the second header.
    fn more(&self, at: usize, length: usize) -> Option<&[u8]> {
        self.0
            .get(self.long(60).filter(|&start| start >= HEADER)? + at..)?
            .get(..length)
    }

    fn name(&self) -> Option<String> {
        let place = Roi(self.more(16, 8)?);
        let start = place.long(0).filter(|&start| start > 0)?;
        let length = place.long(4).filter(|&length| length > 0)?;
        String::from_utf16(
            &(0..length)
                .map(|k| self.word(start + 2 * k))
                .collect::<Option<Vec<_>>>()?,
        )
        .ok()
    }

    fn shape(&self) -> Option<Shape> {
        let kind = *self.0.get(6)?;
        let is_subpixel = self.word(50)? & SUBPIXEL != 0;
        let mut shape = Shape::default();
        let mut bounds = Rect::around([
            [self.position(10)?, self.position(8)?],
            [self.position(14)?, self.position(12)?],
        ]);
        if matches!(kind, 1 | 2) && is_subpixel && self.float(26)? > 0.0 {
            bounds = Rect::new(self.point(18)?, self.point(26)?);
        }
        // Lines and points run through the middles of their pixels.
        let centred = |points: Vec<Point>| points.into_iter().map(|p| p.map(|v| v + 0.5)).collect();
        match kind {
            1 if self.long(36)? > 0 => shape.add_rings(self.composite(self.long(36)?)?),
            1 => shape.add_area(vec![bounds.corners().into()]),
            2 => shape.add_area(vec![ellipse(
                bounds.centre(),
                bounds.size().map(|side| side / 2.0),
            )]),
            3 => shape.add_line(centred(vec![self.point(18)?, self.point(26)?])),
            0 | 7 | 8 => shape.add_area(vec![self.vertices(bounds.min, is_subpixel)?]),
            4 | 5 | 9 => shape.add_line(centred(self.vertices(bounds.min, is_subpixel)?)),
            10 => shape.points = centred(self.vertices(bounds.min, is_subpixel)?),
            _ => return None,
        }
        Some(shape)
    }

    fn vertices(&self, corner: Point, is_subpixel: bool) -> Option<Vec<Point>> {
        let count = self
            .word(16)
            .map(usize::from)
            .filter(|&count| count > 0)
            .or_else(|| self.long(18))?;
        let exact = |k: usize| {
            Some([
                self.float(HEADER + 4 * (count + k))?,
                self.float(HEADER + 4 * (2 * count + k))?,
            ])
        };
        let whole = |k: usize| {
            Some([
                corner[0] + self.position(HEADER + 2 * k)?,
                corner[1] + self.position(HEADER + 2 * (count + k))?,
            ])
        };
        (0..count)
            .map(|k| if is_subpixel { exact(k) } else { whole(k) })
            .collect()
    }

    /// Each step of the path is a number for its kind, and then its points.
    fn composite(&self, numbers: usize) -> Option<Vec<Vec<Point>>> {
        let mut rings = Vec::<Vec<Point>>::new();
        let mut at = HEADER;
        while at < HEADER + 4 * numbers {
            let step = self.float(at)? as usize;
            let point = |k: usize| self.point(at + 4 + 8 * k);
            match step {
                0 => rings.push(vec![point(0)?]),
                1 => rings.last_mut()?.push(point(0)?),
                2 => add_curve(rings.last_mut()?, [point(0)?, point(1)?]),
                3 => add_curve(rings.last_mut()?, [point(0)?, point(1)?, point(2)?]),
                _ => {}
            }
            at += 4 + 8 * [1, 1, 2, 3, 0].get(step)?;
        }
        Some(rings)
    }
}
