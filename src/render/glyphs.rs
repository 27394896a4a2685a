//! Shaped text where it stands, and the outlines of its glyphs.

use std::collections::HashMap;
use std::sync::Arc;

use resvg::tiny_skia::{Path, PathBuilder, Transform};
use rustybuzz::ttf_parser::{self, GlyphId, OutlineBuilder};

use super::markup::{font_attributes, paint};
use crate::style::Color;
use crate::text::{Face, Glyph};

/// Glyphs of one face, size and colour on one baseline.
pub(super) struct GlyphRun {
    pub face: Arc<Face>,
    pub text: String,
    pub glyphs: Arc<[Glyph]>,
    pub size: f32,
    /// Added after each glyph.
    pub tracking: f32,
    pub color: Color,
    /// A space stands between it and the run before.
    pub follows_space: bool,
    /// The turn of its text, a point on its baseline before that, and where it starts from there.
    pub turn: Transform,
    pub origin: [f32; 2],
    pub start: f32,
}

/// What tells one outline from another: the address of its face, its glyph and the bits of its size.
pub(super) type OutlineKey = (usize, u16, u32);

impl GlyphRun {
    /// From px about the start of its baseline.
    pub fn transform(&self) -> Transform {
        self.turn
            .pre_translate(self.origin[0] + self.start, self.origin[1])
    }

    /// Each glyph, with its distance from the origin.
    pub fn placed(&self) -> impl Iterator<Item = (OutlineKey, [f32; 2])> {
        let mut pen = self.start;
        self.glyphs.iter().map(move |glyph| {
            let offset = [
                pen + glyph.offset[0] * self.size,
                -glyph.offset[1] * self.size,
            ];
            pen += glyph.advance * self.size + self.tracking;
            (
                (
                    Arc::as_ptr(&self.face).addr(),
                    glyph.id,
                    self.size.to_bits(),
                ),
                offset,
            )
        })
    }

    /// Glyphs that are more than outlines, such as emoji, as a drawing with its transform.
    pub fn in_colours(&self) -> Option<(usvg::Tree, Transform)> {
        if self.face.is_plain {
            return None;
        }
        // The drawing has room for glyphs that reach far past their line.
        let rim = 2.0 * self.size;
        let length: f32 = self
            .glyphs
            .iter()
            .map(|glyph| glyph.advance * self.size)
            .sum();
        let mut text = svg::node::element::Text::new(&self.text)
            .set("x", rim)
            .set("y", rim)
            .set("font-size", self.size);
        font_attributes(&mut text, &self.face);
        paint(&mut text, "fill", self.color);
        let document = svg::Document::new()
            .set("width", length + 2.0 * rim)
            .set("height", 2.0 * rim)
            .add(text);
        let mut options = usvg::Options::default();
        options.fontdb_mut().push_face_info(self.face.info.clone());
        let drawing = usvg::Tree::from_str(&document.to_string(), &options).ok()?;
        Some((drawing, self.transform().pre_translate(-rim, -rim)))
    }
}

/// The outlines of the glyphs that have been asked for.
#[derive(Default)]
pub(super) struct Outlines(HashMap<OutlineKey, Option<Path>>);

impl Outlines {
    /// In px with y down. A space has none.
    pub fn of_glyph(&mut self, run: &GlyphRun, key: OutlineKey) -> Option<&Path> {
        let outline = || {
            let face = ttf_parser::Face::parse(run.face.data(), run.face.info.index).ok()?;
            let mut pen = Pen::default();
            face.outline_glyph(GlyphId(key.1), &mut pen)?;
            let scale = run.size / f32::from(face.units_per_em());
            pen.0
                .finish()?
                .transform(Transform::from_scale(scale, -scale))
        };
        self.0.entry(key).or_insert_with(outline).as_ref()
    }

    /// All glyphs of a run, before its turn.
    pub fn of_run(&mut self, run: &GlyphRun) -> Option<Path> {
        let mut all = PathBuilder::new();
        for (key, [x, y]) in run.placed() {
            let place = Transform::from_translate(run.origin[0] + x, run.origin[1] + y);
            if let Some(glyph) = self
                .of_glyph(run, key)
                .and_then(|glyph| glyph.clone().transform(place))
            {
                all.push_path(&glyph);
            }
        }
        all.finish()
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
