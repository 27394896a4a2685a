//! The figure as one page of PDF.

use std::collections::HashMap;
use std::sync::Arc;

use krilla::color::rgb;
use krilla::geom::{Path, PathBuilder, Point, Size, Transform};
use krilla::graphic::Graphic;
use krilla::num::NormalizedF32;
use krilla::paint::{Fill, LineJoin, Stroke};
use krilla::surface::Surface;
use krilla::text::{Font, GlyphId, KrillaGlyph};
use krilla_svg::{SurfaceExt, SvgSettings};
use resvg::tiny_skia::{self, PathSegment};
use usvg::Tree;

use super::{failed, pdf_images};
use crate::error::Result;
use crate::render::Svg;
use crate::render::lettering::{Halo, Lettering, SetRun};
use crate::style::Color;

const POINTS_PER_PIXEL: f32 = 0.75;
/// The passes of filters over the figure, at one pixel for each px, that a PDF may spend.
const FILTER_WORK: f32 = 160.0;

pub(crate) fn pdf(svg: &Svg) -> Result<Vec<u8>> {
    let images = pdf_images::of(svg);
    if !images.is_empty() {
        let stand_ins = images
            .iter()
            .map(|image| (image.slot, image.stand_in.clone()))
            .collect();
        if let Some(whole) = pdf_images::put_into(
            &page(&svg.parsed(false, &stand_ins)?, &svg.lettering)?,
            &images,
        ) {
            return Ok(whole);
        }
    }
    page(svg.tree()?, &svg.lettering)
}

fn page(tree: &Tree, lettering: &[Lettering]) -> Result<Vec<u8>> {
    let size = Size::from_wh(
        tree.size().width() * POINTS_PER_PIXEL,
        tree.size().height() * POINTS_PER_PIXEL,
    );
    let size = size.ok_or_else(|| failed("PDF", "it has no size"))?;
    let mut document = krilla::Document::new();
    let mut page = document.start_page_with(krilla::page::PageSettings::new(size));
    let mut surface = page.surface();
    // PDF has no filters, so they become images, whose cost grows with the square of their resolution.
    let filter_scale = (FILTER_WORK / crate::input::filter_work(tree))
        .sqrt()
        .clamp(1.0, 4.0);
    surface.draw_svg(
        tree,
        size,
        SvgSettings {
            filter_scale,
            ..SvgSettings::default()
        },
    );
    surface.push_transform(&Transform::from_scale(POINTS_PER_PIXEL, POINTS_PER_PIXEL));
    draw_halos(&mut surface, lettering);
    let written = draw_text(&mut surface, lettering);
    surface.pop();
    surface.finish();
    page.finish();
    written?;
    document
        .finish()
        .map_err(|error| failed("PDF", format!("{error:?}")))
}

/// Halos are shapes, lest their text be copied twice. Those of one opacity fade together, so that overlaps do not show.
fn draw_halos(surface: &mut Surface, labels: &[Lettering]) {
    let mut haloed: Vec<(Halo, &[SetRun])> = labels
        .iter()
        .filter_map(|own| Some((own.halo?, &own.runs[..])))
        .collect();
    haloed.sort_by_key(|(halo, _)| halo.color.0[3]);
    let mut shapes = HashMap::new();
    for alike in haloed.chunk_by(|a, b| a.0.color.0[3] == b.0.color.0[3]) {
        surface.push_opacity(opacity(alike[0].0.color));
        for (halo, run) in alike
            .iter()
            .flat_map(|&(halo, runs)| runs.iter().map(move |run| (halo, run)))
        {
            for (key, transform) in run.placed() {
                let shape = shapes
                    .entry((key, halo.color.0, halo.width.to_bits()))
                    .or_insert_with(|| Some(stroked(surface, &path(&run.outline(key)?)?, halo)));
                if let Some(shape) = shape {
                    surface.push_transform(&matrix(transform));
                    surface.draw_graphic(shape.clone());
                    surface.pop();
                }
            }
        }
        surface.pop();
    }
}

fn stroked(page: &mut Surface, outline: &Path, Halo { color, width }: Halo) -> Graphic {
    let mut stream = page.stream_builder();
    let mut surface = stream.surface();
    surface.set_fill(None);
    surface.set_stroke(Some(Stroke {
        paint: opaque(color).into(),
        width: width as f32,
        line_join: LineJoin::Round,
        ..Stroke::default()
    }));
    surface.draw_path(outline);
    surface.finish();
    Graphic::new(stream.finish(), false)
}

fn draw_text(surface: &mut Surface, labels: &[Lettering]) -> Result<()> {
    let mut fonts = HashMap::new();
    surface.set_stroke(None);
    for run in labels.iter().flat_map(|label| &label.runs) {
        let font = fonts
            .entry(Arc::as_ptr(&run.face))
            .or_insert_with(|| Font::new(run.face.data.clone().into(), run.face.info.index));
        let font = font.clone().ok_or_else(|| {
            failed(
                "PDF",
                format!("the font {} is unreadable", run.face.family()),
            )
        })?;
        let glyphs = run.glyphs.iter().map(|glyph| {
            let end = run
                .glyphs
                .iter()
                .map(|other| other.cluster)
                .filter(|&start| start > glyph.cluster)
                .min();
            let characters = glyph.cluster as usize..end.map_or(run.text.len(), |end| end as usize);
            let (advance, [x, y]) = (glyph.advance + run.tracking / run.size, glyph.offset);
            KrillaGlyph::new(
                GlyphId::new(glyph.id.into()),
                advance,
                x,
                y,
                0.0,
                characters,
                None,
            )
        });
        surface.set_fill(Some(Fill {
            paint: opaque(run.color).into(),
            opacity: opacity(run.color),
            ..Fill::default()
        }));
        surface.push_transform(&matrix(run.transform));
        surface.draw_glyphs(
            Point::from_xy(0.0, 0.0),
            &glyphs.collect::<Vec<_>>(),
            font,
            &run.text,
            run.size,
            false,
        );
        surface.pop();
    }
    Ok(())
}

fn opaque(Color([red, green, blue, _]): Color) -> rgb::Color {
    rgb::Color::new(red, green, blue)
}

fn opacity(color: Color) -> NormalizedF32 {
    NormalizedF32::new(f32::from(color.0[3]) / 255.0).unwrap_or(NormalizedF32::ONE)
}

fn matrix(own: tiny_skia::Transform) -> Transform {
    Transform::from_row(own.sx, own.ky, own.kx, own.sy, own.tx, own.ty)
}

fn path(outline: &tiny_skia::Path) -> Option<Path> {
    let mut path = PathBuilder::new();
    for segment in outline.segments() {
        match segment {
            PathSegment::MoveTo(p) => path.move_to(p.x, p.y),
            PathSegment::LineTo(p) => path.line_to(p.x, p.y),
            PathSegment::QuadTo(a, p) => path.quad_to(a.x, a.y, p.x, p.y),
            PathSegment::CubicTo(a, b, p) => path.cubic_to(a.x, a.y, b.x, b.y, p.x, p.y),
            PathSegment::Close => path.close(),
        }
    }
    path.finish()
}
