//! Text as SVG text, and as the glyphs which that stands for.

use resvg::tiny_skia::Transform;
use svg::Node;
use svg::node::Text;
use svg::node::element::Element;

use super::lettering::{Halo, Lettering, SetRun};
use super::markup::{element, named, number, paint, stroke};
use crate::geometry::{Point, distance, lerp};
use crate::layout::Place;
use crate::layout::sheet::{Align, Purpose, TextBox};
use crate::sites::Track;
use crate::style::{Style, Type};
use crate::text::{Face, Fonts, Run, clings};

pub(super) fn draw(
    all: &[TextBox],
    id: &str,
    names: &[String],
    style: &Style,
    fonts: &Fonts,
) -> Option<(Element, Vec<Lettering>)> {
    let mut lettering = Vec::new();
    let mut layer = element(
        "g",
        [
            ("id", id),
            ("class", "text"),
            ("text-rendering", "geometricPrecision"),
        ],
    );
    for placed in all {
        let class = match placed.purpose {
            Purpose::Label(_, place) => &format!("label {place}"),
            Purpose::Heading => "heading",
            Purpose::Key(_) | Purpose::KeyNumber => "key",
            Purpose::Entry => "entry",
            Purpose::Title => "title",
            Purpose::Caption => "caption",
            Purpose::Note => "note",
        };
        let mut group = element(
            "g",
            [
                ("class", class),
                ("font-size", &number(placed.block.look.size.0)),
            ],
        );
        paint(&mut group, "fill", placed.block.look.color);
        let halo = matches!(
            placed.purpose,
            Purpose::Label(_, Place::Inside | Place::Near)
        )
        .then(|| Halo {
            color: placed.halo.unwrap_or(style.inside.halo),
            width: 2.0 * style.inside.halo_width.0,
        });
        if let Some(Halo { color, width }) = halo {
            stroke(&mut group, color, width);
            group.assign("paint-order", "stroke");
            group.assign("stroke-linejoin", "round");
        }
        if placed.block.tracking > 0.0 {
            group.assign("letter-spacing", number(placed.block.tracking));
        }
        let runs = match placed.curve {
            Some(curve) => curved(&mut group, placed, curve, fonts),
            None => straight(&mut group, placed, fonts),
        };
        lettering.push(Lettering {
            runs,
            halo: halo.filter(|own| own.color.is_visible() && own.width > 0.0),
        });
        let label = if let Purpose::Key(label) = placed.purpose {
            Some(label)
        } else {
            placed.label()
        };
        layer.append(named(group, label, names));
    }
    (!all.is_empty()).then_some((layer, lettering))
}

fn text_in(face: &Face) -> Element {
    let mut text = element(
        "text",
        [("font-family", &format!("'{}', sans-serif", face.family()))],
    );
    if face.info.weight.0 != 400 {
        text.assign(
            "font-weight",
            ((face.info.weight.0.saturating_add(50)) / 100 * 100).clamp(100, 900),
        );
    }
    if face.is_italic() {
        text.assign("font-style", "italic");
    }
    text
}

fn set(run: &Run, look: Type, tracking: f64, transform: Transform, fonts: &Fonts) -> SetRun {
    let (face, text, glyphs) = (fonts.face(run.face), run.text.clone(), run.glyphs.clone());
    SetRun {
        face,
        text,
        glyphs,
        size: look.size.0 as f32,
        tracking: tracking as f32,
        color: look.color,
        transform,
    }
}

fn straight(group: &mut Element, placed: &TextBox, fonts: &Fonts) -> Vec<SetRun> {
    let ([middle_x, middle_y], mut runs) = (placed.rect.centre().map(|v| v as f32), Vec::new());
    let turn = Transform::from_rotate_at(placed.angle as f32, middle_x, middle_y);
    if placed.angle != 0.0 {
        let [x, y] = placed.rect.centre().map(number);
        group.assign(
            "transform",
            format!("rotate({} {x} {y})", number(placed.angle)),
        );
    }
    let (share, anchor) = match placed.align {
        Align::Start => (0.0, None),
        Align::Middle => (0.5, Some("middle")),
        Align::End => (1.0, Some("end")),
    };
    for line in &placed.block.lines {
        let at = placed.rect.min[0] + share * placed.block.size[0];
        let y = placed.rect.centre()[1] - placed.block.size[1] / 2.0 + line.baseline;
        for run in &line.runs {
            let mut text = text_in(&fonts.face(run.face));
            if let Some(look) = line.look {
                text.assign("font-size", number(look.size.0));
                paint(&mut text, "fill", look.color);
            }
            // A lone run is anchored, so that it stays aligned when it is edited.
            let anchor = anchor.filter(|_| line.runs.len() == 1 && run.shortfalls.is_empty());
            if !run.shortfalls.is_empty() {
                text.assign(
                    "data-dx",
                    run.shortfalls
                        .iter()
                        .map(|&dx| number(dx))
                        .collect::<Vec<_>>()
                        .join(" "),
                );
            }
            // A baseline between two rows of pixels would blur.
            let (x, y) = (
                at - share * line.width + run.left,
                if placed.angle == 0.0 { y.round() } else { y },
            );
            text.assign("x", number(if anchor.is_some() { at } else { x }));
            text.assign("y", number(y));
            let look = line.look.unwrap_or(placed.block.look);
            runs.push(set(
                run,
                look,
                placed.block.tracking,
                turn.pre_translate(x as f32, y as f32),
                fonts,
            ));
            anchor
                .into_iter()
                .for_each(|anchor| text.assign("text-anchor", anchor));
            text.append(Text::new(&run.text));
            group.append(text);
        }
    }
    runs
}

/// Letter by letter, since librsvg draws no `textPath`. All halos go first, lest one cover the letter before it.
fn curved(
    group: &mut Element,
    placed: &TextBox,
    [start, control, end]: [Point; 3],
    fonts: &Fonts,
) -> Vec<SetRun> {
    let (look, mut runs) = (placed.block.look, Vec::new());
    let Some(run) = placed
        .block
        .lines
        .first()
        .and_then(|line| line.runs.first())
    else {
        return runs;
    };
    let along = |t: f64| lerp(lerp(start, control, t), lerp(control, end, t), t);
    let baseline = Track::new((0..=24).map(|step| along(f64::from(step) / 24.0)).collect());
    let block = |text: &str| fonts.block(text, look, f64::INFINITY);
    let starts: Vec<usize> = run
        .text
        .char_indices()
        .filter(|&(_, c)| !clings(c))
        .map(|(at, _)| at)
        .chain([run.text.len()])
        .collect();
    let (mut halos, mut letters) = (
        element("g", [("fill", "none"), ("aria-hidden", "true")]),
        element("g", [("stroke", "none")]),
    );
    for (from, to) in starts
        .windows(2)
        .map(|pair| (pair[0], pair[1]))
        .filter(|&(from, to)| &run.text[from..to] != " ")
    {
        let letter = block(&run.text[from..to]);
        let middle = (baseline.length() - placed.block.size[0]) / 2.0
            + block(&run.text[..to]).size[0]
            - letter.size[0] / 2.0;
        let [before, at, after] = [-2.0, 0.0, 2.0].map(|step| baseline.at(middle + step));
        let [cos, sin] = [0, 1].map(|k| (after[k] - before[k]) / distance(before, after).max(1e-9));
        let [a, b, c, d, e, f] = [cos, sin, -sin, cos, at[0], at[1]].map(|v| v as f32);
        let transform =
            Transform::from_row(a, b, c, d, e, f).pre_translate(-letter.size[0] as f32 / 2.0, 0.0);
        runs.extend(
            letter
                .lines
                .iter()
                .flat_map(|line| &line.runs)
                .map(|own| set(own, look, 0.0, transform, fonts)),
        );
        let (mut text, [x, y]) = (text_in(&fonts.face(run.face)), at.map(number));
        text.assign(
            "transform",
            format!("matrix({cos:.3} {sin:.3} {:.3} {cos:.3} {x} {y})", -sin),
        );
        text.assign("text-anchor", "middle");
        text.append(Text::new(&run.text[from..to]));
        halos.append(text.clone());
        letters.append(text);
    }
    group.assign("aria-label", &*placed.block.text);
    group.append(halos);
    group.append(letters);
    runs
}
