//! A text as one object: with a span for each line and each run, or as outlines.

use resvg::tiny_skia::{LineJoin, PathBuilder, Transform};
use svg::Node;
use svg::node::element::Element;

use super::Lettering;
use super::stroke::stroke;
use crate::layout::sheet::Align;
use crate::render::glyphs::{GlyphRun, Outlines};
use crate::render::markup::{
    Inline, element, family, font_attributes, number, paint, path_data, weight, with_text,
};
use crate::render::tree::{Line, Text};

/// Lines are evenly spaced if their distances differ by no more than their rounding, in px.
const ROUNDING: f64 = 1.01;

pub(super) fn write(
    text: &Text,
    lettering: Lettering,
    outlines: &mut Outlines,
    join: LineJoin,
) -> Element {
    let mut group = element("g", [("class", &text.class)]);
    paint(&mut group, "fill", text.color);

    // The halo of one letter would cover the letter before it, so those of a curve are one shape.
    let is_halo_apart = lettering == Lettering::Outlines || text.curved.is_some();
    match text.halo {
        Some(halo) if is_halo_apart => {
            let mut shape = outline(text.runs(), outlines);
            shape.assign("fill", "none");
            stroke(&mut shape, halo, join);
            group.append(shape);
        }
        Some(halo) => stroke(&mut group, halo, join),
        None => {}
    }

    if lettering == Lettering::Outlines {
        for run in text.runs() {
            group.append(outlined(run, text, outlines));
        }
        return group;
    }
    let Some(first) = text.runs().next() else {
        return group;
    };
    group.assign("font-size", number(text.size));
    group.assign("text-rendering", "geometricPrecision");
    if first.tracking > 0.0 {
        group.assign("letter-spacing", number(first.tracking.into()));
    }
    let mut object = Element::new("text");
    font_attributes(&mut object, &first.face);
    if let Some((degrees, [x, y])) = text.turn {
        let turned = if text.curved.is_some() {
            &mut object
        } else {
            &mut group
        };
        turned.assign(
            "transform",
            format!("rotate({} {} {})", number(degrees), number(x), number(y)),
        );
    }
    match &text.curved {
        Some(words) => {
            group.assign("aria-label", words.as_str());
            add_letters(&mut object, text);
        }
        None => add_lines(&mut object, text, first),
    }
    group.append(object);
    group
}

fn outline<'a>(runs: impl Iterator<Item = &'a GlyphRun>, outlines: &mut Outlines) -> Element {
    let mut all = PathBuilder::new();
    for glyphs in runs.filter_map(|run| outlines.of_run(run)?.transform(run.turn)) {
        all.push_path(&glyphs);
    }
    let data = all.finish().map(|all| path_data(&all));
    element("path", [("d", &data.unwrap_or_default())])
}

fn outlined(run: &GlyphRun, text: &Text, outlines: &mut Outlines) -> Element {
    let Some((
        drawing,
        Transform {
            sx,
            ky,
            kx,
            sy,
            tx,
            ty,
        },
    )) = run.in_colours()
    else {
        let mut shape = outline(std::iter::once(run), outlines);
        set_colour(&mut shape, run, text);
        return shape;
    };
    let options = usvg::WriteOptions {
        id_prefix: Some(format!("glyphs-{tx:.0}-{ty:.0}-")),
        ..Default::default()
    };
    let mut group = element(
        "g",
        [(
            "transform",
            &format!("matrix({sx} {ky} {kx} {sy} {tx} {ty})"),
        )],
    );
    group.append(svg::node::Blob::new(drawing.to_string(&options)));
    group
}

fn set_colour(element: &mut Element, run: &GlyphRun, text: &Text) {
    if run.color != text.color {
        element.assign("fill-opacity", 1);
        paint(element, "fill", run.color);
    }
}

/// `first` is the run whose font the object has.
fn add_lines(object: &mut Element, text: &Text, first: &GlyphRun) {
    // A line of one run is anchored, so that it stays aligned when it is edited.
    let is_anchored = text.lines.iter().all(|line| line.runs.len() <= 1);
    match text.align {
        Align::Middle if is_anchored => object.assign("text-anchor", "middle"),
        Align::End if is_anchored => object.assign("text-anchor", "end"),
        _ => {}
    }
    let pitch = even_pitch(text).filter(|_| is_anchored);
    if let Some(pitch) = pitch {
        let [x, y] = text.lines[0].anchor.map(number);
        object.assign("x", x);
        object.assign("y", y);
        object.assign("style", format!("line-height:{:.3}", pitch / text.size));
    }

    for Line { anchor, runs } in &text.lines {
        for run in runs {
            // Each run has its own position, so no renderer's fonts or reordering can move the next.
            if run.follows_space {
                object.append(svg::node::Text::new(" "));
            }
            let mut span = with_text("tspan", &run.text);
            let x = if is_anchored {
                anchor[0]
            } else {
                f64::from(run.origin[0] + run.start)
            };
            span.assign("x", number(x));
            span.assign("y", number(run.origin[1].into()));
            if pitch.is_some() {
                span.assign("sodipodi:role", "line");
            }
            set_font(&mut span, run, first, text);
            set_colour(&mut span, run, text);
            object.append(Inline(span));
        }
    }
}

/// The distance between lines, if an editor can set them by that alone.
fn even_pitch(text: &Text) -> Option<f64> {
    let is_plain = |line: &Line| {
        let is_on_line = |run: &GlyphRun| (f64::from(run.origin[1]) - line.anchor[1]).abs() < 0.01;
        matches!(&line.runs[..], [run] if is_on_line(run) && (f64::from(run.size) - text.size).abs() < 0.01)
    };
    let steps: Vec<f64> = text
        .lines
        .windows(2)
        .map(|pair| pair[1].anchor[1] - pair[0].anchor[1])
        .collect();
    let pitch = match steps.len() {
        0 => crate::text::LINE_HEIGHT * text.size,
        count => steps.iter().sum::<f64>() / count as f64,
    };
    let is_even = steps.iter().all(|step| (step - pitch).abs() < ROUNDING);
    (is_even && text.lines.iter().all(is_plain)).then_some(pitch)
}

/// Sets what a run's font has otherwise than that of the `first`.
fn set_font(span: &mut Element, run: &GlyphRun, first: &GlyphRun, text: &Text) {
    if run.face.family() != first.face.family() {
        span.assign("font-family", family(&run.face));
    }
    if weight(&run.face) != weight(&first.face) {
        span.assign("font-weight", weight(&run.face));
    }
    if run.face.is_italic() != first.face.is_italic() {
        span.assign(
            "font-style",
            if run.face.is_italic() {
                "italic"
            } else {
                "normal"
            },
        );
    }
    if number(run.size.into()) != number(text.size) {
        span.assign("font-size", number(run.size.into()));
    }
}

/// Letter by letter, since librsvg draws no `textPath`. It turns no single letter either, so each
/// is turned only by what the turn of the whole text leaves.
fn add_letters(object: &mut Element, text: &Text) {
    let (degrees, [x, y]) = text.turn.unwrap_or_default();
    let back = Transform::from_rotate_at(-degrees as f32, x as f32, y as f32);
    for run in text.runs() {
        if run.follows_space {
            object.append(svg::node::Text::new(" "));
        }
        let place = back.pre_concat(run.transform());
        let mut span = with_text("tspan", &run.text);
        span.assign("x", number(place.tx.into()));
        span.assign("y", number(place.ty.into()));
        span.assign(
            "rotate",
            number(libm::atan2f(place.ky, place.sx).to_degrees().into()),
        );
        object.append(Inline(span));
    }
}
