//! Lettering in pixels. The coverage of a glyph or of its halo is found once for each place within a pixel.

use std::collections::HashMap;
use std::ops::Range;

use resvg::tiny_skia::{FillRule, LineJoin, Mask, Path, Stroke, Transform};

use crate::render::lettering::{Lettering, OutlineKey, SetRun};
use crate::style::Color;

/// Places within a pixel, each way. Antialiasing tells no more apart.
const PHASES: f32 = 4.0;

/// Coverage, with its corner from a glyph's origin.
struct Stamp {
    mask: Mask,
    corner: [i32; 2],
}

/// Stamps in one colour, each with its glyph's origin. Where they overlap the colour does not add up.
struct Print {
    color: Color,
    stamps: Vec<(usize, [i32; 2])>,
}

#[derive(Default)]
pub(super) struct Stamps {
    stamps: Vec<Stamp>,
    prints: Vec<Print>,
    /// By the bits of the halo's width too, and then by those of the transform.
    paths: HashMap<(OutlineKey, u32), Option<Path>>,
    known: HashMap<(OutlineKey, u32, [u32; 6]), Option<usize>>,
}

impl Stamps {
    pub fn new(labels: &[Lettering], to_pixels: Transform) -> Self {
        let mut all = Self::default();
        for label in labels {
            if let Some(halo) = label.halo {
                all.add(&label.runs, halo.color, halo.width as f32, to_pixels);
            }
            for runs in label.runs.chunk_by(|a, b| a.color == b.color) {
                all.add(runs, runs[0].color, 0.0, to_pixels);
            }
        }
        all
    }

    /// The halos of this `width`, or for 0 the glyphs themselves.
    fn add(&mut self, runs: &[SetRun], color: Color, width: f32, to_pixels: Transform) {
        let mut print = Print {
            color,
            stamps: Vec::new(),
        };
        for (run, (key, transform)) in runs
            .iter()
            .flat_map(|run| run.placed().map(move |glyph| (run, glyph)))
        {
            let own = transform.post_concat(to_pixels);
            let [x, y] = [own.tx, own.ty].map(|v| (v * PHASES).round() / PHASES);
            let own = Transform {
                tx: x - x.floor(),
                ty: y - y.floor(),
                ..own
            };
            let bits = [own.sx, own.ky, own.kx, own.sy, own.tx, own.ty].map(f32::to_bits);
            let stamp = self
                .known
                .entry((key, width.to_bits(), bits))
                .or_insert_with(|| {
                    let path = self.paths.entry((key, width.to_bits())).or_insert_with(|| {
                        let (outline, stroke) = (
                            run.outline(key)?,
                            Stroke {
                                width,
                                line_join: LineJoin::Round,
                                ..Stroke::default()
                            },
                        );
                        if width == 0.0 {
                            Some(outline)
                        } else {
                            outline.stroke(&stroke, to_pixels.sx)
                        }
                    });
                    self.stamps.push(Stamp::of(path.clone()?.transform(own)?)?);
                    Some(self.stamps.len() - 1)
                });
            print
                .stamps
                .extend(stamp.map(|stamp| (stamp, [x.floor() as i32, y.floor() as i32])));
        }
        self.prints.push(print);
    }

    /// Over the `pixels` of these `rows`, whose colours are multiplied by their opacity.
    pub fn print(&self, pixels: &mut [u8], width: i32, rows: Range<i32>) {
        let mut coverage = Vec::new();
        for Print { color, stamps } in &self.prints {
            let placed = || stamps.iter().map(|&(stamp, at)| self.stamps[stamp].at(at));
            let min = [0, 1].map(|k| placed().map(|(_, [min, _])| min[k]).min().unwrap_or(0));
            let max = [0, 1].map(|k| placed().map(|(_, [_, max])| max[k]).max().unwrap_or(0));
            let (left, right) = (min[0].max(0), max[0].min(width));
            if left >= right || min[1] >= rows.end || max[1] <= rows.start {
                continue;
            }
            let index = |x: i32, y: i32| {
                (y - min[1]) as usize * (max[0] - min[0]) as usize + (x - min[0]) as usize
            };
            coverage.clear();
            coverage.resize(index(min[0], max[1]), 0_u8);
            for (mask, [corner, _]) in placed() {
                for (y, row) in (corner[1]..).zip(mask.data().chunks_exact(mask.width() as usize)) {
                    coverage[index(corner[0], y)..]
                        .iter_mut()
                        .zip(row)
                        .for_each(|(all, own)| *all = all.saturating_add(*own));
                }
            }
            for y in min[1].max(rows.start)..max[1].min(rows.end) {
                let row = pixels
                    [4 * ((y - rows.start) as usize * width as usize + left as usize)..]
                    .chunks_exact_mut(4);
                let covered = row
                    .zip(&coverage[index(left, y)..index(right, y)])
                    .filter(|(_, share)| **share > 0);
                covered.for_each(|(pixel, &share)| blend(pixel, *color, share));
            }
        }
    }
}

impl Stamp {
    fn of(path: Path) -> Option<Self> {
        let bounds = path.bounds().round_out()?;
        let (mut mask, corner) = (
            Mask::new(bounds.width() + 2, bounds.height() + 2)?,
            [bounds.x() - 1, bounds.y() - 1],
        );
        mask.fill_path(
            &path,
            FillRule::Winding,
            true,
            Transform::from_translate(-corner[0] as f32, -corner[1] as f32),
        );
        Some(Self { mask, corner })
    }

    /// With its least and greatest corner.
    fn at(&self, origin: [i32; 2]) -> (&Mask, [[i32; 2]; 2]) {
        let [x, y] = [0, 1].map(|k| origin[k] + self.corner[k]);
        (
            &self.mask,
            [
                [x, y],
                [x + self.mask.width() as i32, y + self.mask.height() as i32],
            ],
        )
    }
}

fn blend(pixel: &mut [u8], Color([red, green, blue, opacity]): Color, coverage: u8) {
    let share = (u32::from(opacity) * u32::from(coverage) + 127) / 255;
    for (under, over) in pixel.iter_mut().zip([red, green, blue, 255]) {
        *under = ((u32::from(over) * share + u32::from(*under) * (255 - share) + 127) / 255) as u8;
    }
}
