//! The back end for PDF: one tagged page, with selectable text.

use std::collections::HashMap;
use std::sync::Arc;

use krilla::color::rgb;
use krilla::configure::{ConfigurationBuilder, PdfVersion};
use krilla::geom::{Path, PathBuilder, Point, Size, Transform};
use krilla::graphic::Graphic;
use krilla::metadata::Metadata;
use krilla::num::NormalizedF32;
use krilla::paint::{Fill, FillRule, LineCap, LineJoin, StrokeDash};
use krilla::surface::Surface;
use krilla::tagging::{ContentTag, Tag, TagGroup, TagTree};
use krilla::text::{Font, GlyphId, KrillaGlyph};
use krilla_svg::{SurfaceExt, SvgSettings};
use resvg::tiny_skia::{self, PathSegment};

use super::failed;
use super::glyphs::{GlyphRun, OutlineKey, Outlines};
use super::picture::Picture;
use super::tree::{self, Node, Stroke, Text, Tree};
use crate::error::Result;
use crate::style::Color;
use crate::text::Face;

const POINTS_PER_PIXEL: f32 = 0.75;
/// The passes of filters over the figure, at one pixel for each px, that a PDF may spend.
const FILTER_WORK: f32 = 160.0;
/// SVG's default, where PDF's is 10.
const MITRE_LIMIT: f32 = 4.0;

pub(crate) fn pdf(tree: &Tree) -> Result<Vec<u8>> {
    // Patent offices take no later version.
    let configuration = ConfigurationBuilder::new()
        .with_version(PdfVersion::Pdf16)
        .finish();
    let mut document = krilla::Document::new_with(krilla::SerializeSettings {
        configuration: configuration.map_err(|error| failed("PDF", format!("{error:?}")))?,
        ..krilla::SerializeSettings::default()
    });
    let [width, height] = tree.size.map(|side| side as f32 * POINTS_PER_PIXEL);
    let size = Size::from_wh(width, height).ok_or_else(|| failed("PDF", "it has no size"))?;

    // The page.
    let mut page = document.start_page_with(krilla::page::PageSettings::new(size));
    let mut surface = page.surface();
    let content = surface.start_tagged(ContentTag::Other);
    surface.push_transform(&Transform::from_scale(POINTS_PER_PIXEL, POINTS_PER_PIXEL));
    let written = Writer::default().nodes(&mut surface, &tree.children);
    surface.pop();
    surface.end_tagged();
    surface.finish();
    page.finish();
    written?;

    // To a screen reader, all of it is one figure with a description.
    let mut figure = TagGroup::new(Tag::Figure(Some(tree.description.clone())));
    figure.push(content);
    let mut tags = TagTree::new();
    tags.push(figure);
    document.set_tag_tree(tags);
    if let Some(title) = &tree.title {
        document.set_metadata(Metadata::new().title(title.clone()));
    }
    document
        .finish()
        .map_err(|error| failed("PDF", format!("{error:?}")))
}

#[derive(Default)]
struct Writer {
    fonts: HashMap<*const Face, Option<Font>>,
    outlines: Outlines,
    /// The halo of each glyph, by its colour and the bits of its width.
    halos: HashMap<(OutlineKey, [u8; 4], u64), Option<Graphic>>,
}

impl Writer {
    fn nodes(&mut self, surface: &mut Surface, nodes: &[Node]) -> Result<()> {
        for node in nodes {
            match node {
                Node::Group(group) => {
                    let [x, y] = group.origin.map(|v| v as f32);
                    surface.push_transform(&Transform::from_translate(x, y));
                    let written = self.nodes(surface, &group.children);
                    surface.pop();
                    written?;
                }
                Node::Path(path) => draw_path(surface, path),
                Node::Picture(picture) => draw_picture(surface, picture)?,
                Node::Text(text) => {
                    if let Some(halo) = text.halo {
                        self.halo(surface, text, halo);
                    }
                    text.runs().try_for_each(|run| self.run(surface, run))?;
                }
            }
        }
        Ok(())
    }

    /// A halo is shapes, lest its text be copied twice. They fade together, so overlaps do not show.
    fn halo(&mut self, surface: &mut Surface, text: &Text, halo: Stroke) {
        surface.push_opacity(opacity(halo.color));
        for run in text.runs() {
            for (key, [x, y]) in run.placed() {
                let known = self.halos.entry((key, halo.color.0, halo.width.to_bits()));
                let shape = known.or_insert_with(|| {
                    let outline = converted(self.outlines.of_glyph(run, key)?)?;
                    Some(stroked(
                        surface,
                        &outline,
                        Stroke {
                            color: halo.color.opaque(),
                            ..halo
                        },
                    ))
                });
                if let Some(shape) = shape {
                    surface.push_transform(&matrix(
                        run.turn.pre_translate(run.origin[0] + x, run.origin[1] + y),
                    ));
                    surface.draw_graphic(shape.clone());
                    surface.pop();
                }
            }
        }
        surface.pop();
    }

    fn run(&mut self, surface: &mut Surface, run: &GlyphRun) -> Result<()> {
        if !run.color.is_visible() {
            return Ok(());
        }
        let font = self
            .fonts
            .entry(Arc::as_ptr(&run.face))
            .or_insert_with(|| Font::new(run.face.data.clone().into(), run.face.info.index));
        let unreadable = || {
            failed(
                "PDF",
                format!("the font {} is unreadable", run.face.family()),
            )
        };
        let font = font.clone().ok_or_else(unreadable)?;

        // A glyph's characters end where those of the next one start, in either direction.
        let mut starts: Vec<usize> = run
            .glyphs
            .iter()
            .map(|glyph| glyph.cluster as usize)
            .collect();
        starts.push(run.text.len());
        starts.sort_unstable();
        let mut glyphs = Vec::new();
        for glyph in run.glyphs.iter() {
            let start = glyph.cluster as usize;
            let end = starts
                .iter()
                .find(|&&other| other > start)
                .unwrap_or(&start);
            let advance = glyph.advance + run.tracking / run.size;
            let [x, y] = glyph.offset;
            glyphs.push(KrillaGlyph::new(
                GlyphId::new(glyph.id.into()),
                advance,
                x,
                y,
                0.0,
                start..*end,
                None,
            ));
        }

        surface.set_stroke(None);
        surface.set_fill(fill(run.color, FillRule::NonZero));
        surface.push_transform(&matrix(run.transform()));
        surface.draw_glyphs(
            Point::from_xy(0.0, 0.0),
            &glyphs,
            font,
            &run.text,
            run.size,
            false,
        );
        surface.pop();
        Ok(())
    }
}

fn draw_path(surface: &mut Surface, path: &tree::Path) {
    let Some(outline) = path
        .geometry
        .outline()
        .and_then(|outline| converted(&outline))
    else {
        return;
    };
    let rule = match path.fill_rule {
        tiny_skia::FillRule::Winding => FillRule::NonZero,
        tiny_skia::FillRule::EvenOdd => FillRule::EvenOdd,
    };
    let draw_stroke = |surface: &mut Surface, is_beneath: bool| {
        if let Some(stroke) = path.stroke.filter(|stroke| stroke.is_beneath == is_beneath) {
            surface.set_fill(None);
            surface.set_stroke(Some(pen(stroke)));
            surface.draw_path(&outline);
        }
    };

    // Where both are opaque, one operator fills and strokes, and the outline is written once.
    let opaque_edge = path
        .stroke
        .filter(|edge| !edge.is_beneath && edge.color.0[3] == 255 && path.fill.0[3] == 255);
    draw_stroke(surface, true);
    if path.fill.is_visible() {
        surface.set_fill(fill(path.fill, rule));
        surface.set_stroke(opaque_edge.map(pen));
        surface.draw_path(&outline);
    }
    if opaque_edge.is_none() {
        draw_stroke(surface, false);
    }
}

fn draw_picture(surface: &mut Surface, picture: &Picture) -> Result<()> {
    let (drawing, place) = picture.resolved()?;
    let size = Size::from_wh(drawing.size().width(), drawing.size().height());
    let size = size.ok_or_else(|| failed("PDF", "a picture has no size"))?;
    // PDF has no filters, so they become images, whose cost grows with the square of their resolution.
    let filter_scale = (FILTER_WORK / crate::input::filter_work(drawing))
        .sqrt()
        .clamp(1.0, 4.0);
    surface.push_transform(&matrix(place));
    surface.draw_svg(
        drawing,
        size,
        SvgSettings {
            filter_scale,
            ..SvgSettings::default()
        },
    );
    surface.pop();
    Ok(())
}

/// An outline's stroke, as an object that the page can show many times.
fn stroked(page: &mut Surface, outline: &Path, stroke: Stroke) -> Graphic {
    let mut stream = page.stream_builder();
    let mut surface = stream.surface();
    surface.set_fill(None);
    surface.set_stroke(Some(pen(stroke)));
    surface.draw_path(outline);
    surface.finish();
    Graphic::new(stream.finish(), false)
}

fn fill(color: Color, rule: FillRule) -> Option<Fill> {
    Some(Fill {
        paint: opaque(color).into(),
        opacity: opacity(color),
        rule,
    })
}

fn pen(stroke: Stroke) -> krilla::paint::Stroke {
    let has_round_caps = stroke.cap == tiny_skia::LineCap::Round;
    let has_round_joins = stroke.join == tiny_skia::LineJoin::Round;
    krilla::paint::Stroke {
        paint: opaque(stroke.color).into(),
        opacity: opacity(stroke.color),
        width: stroke.width as f32,
        miter_limit: MITRE_LIMIT,
        line_cap: if has_round_caps {
            LineCap::Round
        } else {
            LineCap::Butt
        },
        line_join: if has_round_joins {
            LineJoin::Round
        } else {
            LineJoin::Miter
        },
        dash: stroke.dashes.map(|dashes| StrokeDash {
            array: dashes.into(),
            offset: 0.0,
        }),
    }
}

fn opaque(Color([red, green, blue, _]): Color) -> rgb::Color {
    rgb::Color::new(red, green, blue)
}

fn opacity(color: Color) -> NormalizedF32 {
    NormalizedF32::new(f32::from(color.0[3]) / 255.0).unwrap_or(NormalizedF32::ONE)
}

fn matrix(transform: tiny_skia::Transform) -> Transform {
    let tiny_skia::Transform {
        sx,
        ky,
        kx,
        sy,
        tx,
        ty,
    } = transform;
    Transform::from_row(sx, ky, kx, sy, tx, ty)
}

fn converted(outline: &tiny_skia::Path) -> Option<Path> {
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
