//! Names with halos as glyphs. From SVG text, each would be shaped again and each halo outlined anew, which is most of
//! the time of a full map. The PNG and the PDF make the halo of a glyph once instead.

use std::sync::Arc;

use resvg::tiny_skia::{Path, PathBuilder, Transform};
use rustybuzz::ttf_parser::{self, GlyphId, OutlineBuilder};

use crate::style::Color;
use crate::text::{Face, Glyph};

/// One label.
pub(super) struct Lettering {
    pub runs: Vec<SetRun>,
    pub halo: Option<Halo>,
}

/// A stroke along the outlines, with round joins.
#[derive(Clone, Copy)]
pub(super) struct Halo {
    pub color: Color,
    pub width: f64,
}

/// A run where it stands.
pub(super) struct SetRun {
    pub face: Arc<Face>,
    pub text: String,
    pub glyphs: Arc<[Glyph]>,
    pub size: f32,
    /// Added after each glyph.
    pub tracking: f32,
    pub color: Color,
    /// From px about the start of its baseline.
    pub transform: Transform,
}

/// What tells one outline from another: the address of its face, its glyph and the bits of its size.
pub(super) type OutlineKey = (usize, u16, u32);

/// Whether glyphs draw these labels faster than SVG text does, and as well.
pub(super) fn suits(labels: &[Lettering]) -> bool {
    let is_plain = |label: &Lettering| {
        let width = label.halo.map_or(0.0, |halo| halo.width as f32);
        label
            .runs
            .iter()
            .all(|run| run.face.is_plain && width <= run.size)
    };
    labels.iter().any(|label| label.halo.is_some()) && labels.iter().all(is_plain)
}

impl SetRun {
    /// Each glyph, with the transform from its outline.
    pub fn placed(&self) -> impl Iterator<Item = (OutlineKey, Transform)> {
        let mut pen = 0.0;
        self.glyphs.iter().map(move |glyph| {
            let transform = self.transform.pre_translate(
                pen + glyph.offset[0] * self.size,
                -glyph.offset[1] * self.size,
            );
            pen += glyph.advance * self.size + self.tracking;
            (
                (
                    Arc::as_ptr(&self.face).addr(),
                    glyph.id,
                    self.size.to_bits(),
                ),
                transform,
            )
        })
    }

    /// In px with y down. A space has none.
    pub fn outline(&self, (_, glyph, _): OutlineKey) -> Option<Path> {
        let (face, mut pen) = (
            ttf_parser::Face::parse(self.face.data(), self.face.info.index).ok()?,
            Pen::default(),
        );
        face.outline_glyph(GlyphId(glyph), &mut pen)?;
        let scale = self.size / f32::from(face.units_per_em());
        pen.0
            .finish()?
            .transform(Transform::from_scale(scale, -scale))
    }
}

#[derive(Default)]
struct Pen(PathBuilder);

impl OutlineBuilder for Pen {
    fn move_to(&mut self, x: f32, y: f32) {
        self.0.move_to(x, y);
    }

    fn line_to(&mut self, x: f32, y: f32) {
        self.0.line_to(x, y);
    }

    fn quad_to(&mut self, x1: f32, y1: f32, x: f32, y: f32) {
        self.0.quad_to(x1, y1, x, y);
    }

    fn curve_to(&mut self, x1: f32, y1: f32, x2: f32, y2: f32, x: f32, y: f32) {
        self.0.cubic_to(x1, y1, x2, y2, x, y);
    }

    fn close(&mut self) {
        self.0.close();
    }
}
