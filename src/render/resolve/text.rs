//! Blocks of text to glyphs where they stand.

use resvg::tiny_skia::Transform;

use super::{Painter, blanks};
use crate::geometry::{Point, distance, lerp};
use crate::layout::Place;
use crate::layout::sheet::{Form, Purpose, TextBox};
use crate::render::glyphs::GlyphRun;
use crate::render::tree::{Group, Line, Node, Path, Stroke, Text, hundredths};
use crate::sites::Track;
use crate::style::Type;
use crate::text::{Fonts, Run, clings};

/// A curved baseline is measured along so many straight pieces.
const CURVE_PIECES: u8 = 24;
/// A letter on a curve follows the direction between the points so many px before and after it.
const TANGENT_REACH: f64 = 2.0;

/// The texts of one pane, legend or page.
pub(super) fn resolve(all: &[TextBox], painter: Painter) -> Vec<Node> {
    let Painter {
        style,
        fonts,
        figure,
    } = painter;
    let has_balloon = |placed: &TextBox| style.numeral.balloon && placed.form == Form::Numeral;
    let halo = |placed: &TextBox| {
        let is_on_picture = !has_balloon(placed)
            && match placed.purpose {
                Purpose::Label(_, place) => matches!(place, Place::Inside | Place::Near),
                _ => placed.halo.is_some(),
            };
        let colour = placed.halo.unwrap_or(style.inside.halo);
        let stroke = Stroke {
            width: 2.0 * style.inside.halo_width.0,
            ..Stroke::new(colour, 0.0)
        };
        stroke
            .with_round_joins()
            .beneath()
            .if_visible()
            .filter(|_| is_on_picture)
    };
    // Texts that stand together all snap or none does, so that they look alike.
    let is_plain = |placed: &TextBox| {
        let mut runs = placed.block.lines.iter().flat_map(|line| &line.runs);
        let halo_fits = halo(placed).is_none_or(|halo| halo.width <= placed.block.look.size.0);
        halo_fits && runs.all(|run| fonts.face(run.face).is_plain)
    };
    let may_snap = all.iter().any(|placed| halo(placed).is_some()) && all.iter().all(is_plain);

    let text = |placed: &TextBox| Text {
        class: class(placed.purpose),
        label: if let Purpose::Key(label) = placed.purpose {
            Some(label)
        } else {
            placed.label()
        },
        size: placed.block.look.size.0,
        color: placed.block.look.color,
        halo: halo(placed),
        turn: (placed.angle != 0.0).then_some((placed.angle, placed.rect.centre())),
        align: placed.align,
        lines: match placed.curve {
            Some(curve) => curved(placed, curve, fonts).into_iter().collect(),
            None => straight(placed, may_snap, fonts),
        },
        curved: placed.curve.map(|_| placed.block.text.clone()),
        may_snap,
    };
    let node = |placed: &TextBox| {
        if figure.blanks && blanks::is_answer(placed) {
            blanks::rule(placed, style)
        } else if has_balloon(placed) {
            let mut numeral = placed.clone();
            numeral.block = numeral
                .block
                .legible_on(style.numeral.fill.over(style.paper()));
            let rim = Stroke::new(style.leader.color, style.leader.width.0);
            let circle = Path::circle(placed.rect.centre(), placed.rect.size()[0] / 2.0);
            let circle = circle
                .filled(style.numeral.fill)
                .stroked(rim)
                .of_label(placed.label());
            Group::new("balloon", [Node::from(circle), text(&numeral).into()]).into()
        } else {
            text(placed).into()
        }
    };
    all.iter().map(node).collect()
}

fn class(purpose: Purpose) -> String {
    let class = match purpose {
        Purpose::Label(_, place) => return format!("label {place}"),
        Purpose::Heading => "heading",
        Purpose::Key(_) | Purpose::KeyNumber => "key",
        Purpose::Entry => "entry",
        Purpose::Title => "title",
        Purpose::Caption => "caption",
        Purpose::Note => "note",
    };
    class.into()
}

/// A run at the origin.
fn glyph_run(run: &Run, look: Type, fonts: &Fonts) -> GlyphRun {
    GlyphRun {
        face: fonts.face(run.face),
        text: run.text.clone(),
        glyphs: run.glyphs.clone(),
        size: hundredths(look.size.0 * run.scale) as f32,
        tracking: 0.0,
        color: look.color,
        follows_space: run.follows_space,
        turn: Transform::identity(),
        origin: [0.0; 2],
        start: 0.0,
    }
}

fn straight(placed: &TextBox, may_snap: bool, fonts: &Fonts) -> Vec<Line> {
    // Glyphs that snap to the pixels need no rounding before that.
    let rounded = |value: f64| (if may_snap { value } else { hundredths(value) }) as f32;
    let block = &placed.block;
    let [middle_x, middle_y] = placed.rect.centre();
    let turn =
        Transform::from_rotate_at(rounded(placed.angle), rounded(middle_x), rounded(middle_y));
    let share = placed.align.share();
    let anchor_x = placed.rect.min[0] + share * placed.rect.size()[0];

    let mut lines = Vec::new();
    for line in &block.lines {
        let look = line.look.unwrap_or(block.look);
        let exact = middle_y - block.size[1] / 2.0 + line.baseline;
        // A baseline between two rows of pixels would blur.
        let baseline = if placed.angle == 0.0 {
            exact.round()
        } else {
            exact
        };

        let mut runs = Vec::new();
        for run in &line.runs {
            let mut glyphs = GlyphRun {
                turn,
                tracking: block.tracking as f32,
                ..glyph_run(run, look, fonts)
            };
            let mut x = anchor_x - share * line.width + run.left;
            // A lone run is set back from its anchor by its own length, as SVG sets it.
            if line.runs.len() == 1 && !may_snap {
                let advances = glyphs
                    .glyphs
                    .iter()
                    .map(|glyph| glyph.advance * glyphs.size + glyphs.tracking);
                glyphs.start = -share as f32 * (advances.sum::<f32>() - glyphs.tracking);
                x = anchor_x;
            }
            glyphs.origin = [rounded(x), rounded(baseline - run.rise * look.size.0)];
            runs.push(glyphs);
        }
        lines.push(Line {
            anchor: [anchor_x, baseline],
            runs,
        });
    }
    lines
}

/// Each letter of a one-line text, upright on a quadratic curve.
fn curved(placed: &TextBox, [start, control, end]: [Point; 3], fonts: &Fonts) -> Option<Line> {
    let whole = placed.block.lines.first()?.runs.first()?;
    let look = placed.block.look;
    let along = |t: f64| lerp(lerp(start, control, t), lerp(control, end, t), t);
    let steps = (0..=CURVE_PIECES).map(|step| along(f64::from(step) / f64::from(CURVE_PIECES)));
    let baseline = Track::new(steps.collect());
    let lead = (baseline.length() - placed.block.size[0]) / 2.0;

    let letter_starts = whole
        .text
        .char_indices()
        .filter(|&(_, c)| !clings(c))
        .map(|(at, _)| at);
    let bounds: Vec<usize> = letter_starts.chain([whole.text.len()]).collect();
    let mut runs = Vec::new();
    for (index, &[from, to]) in bounds.array_windows().enumerate() {
        let (letter, width) = fonts.part_of(whole, from..to, look);
        if letter.text == " " {
            continue;
        }
        let spacing = placed.block.tracking * index as f64;
        let middle = lead + spacing + fonts.part_of(whole, 0..to, look).1 - width / 2.0;
        let [before, at, after] =
            [-TANGENT_REACH, 0.0, TANGENT_REACH].map(|step| baseline.at(middle + step));
        let chord = distance(before, after).max(1e-9);
        let cos = ((after[0] - before[0]) / chord) as f32;
        let sin = ((after[1] - before[1]) / chord) as f32;
        runs.push(GlyphRun {
            follows_space: whole.text[..from].ends_with(' '),
            turn: Transform::from_row(cos, sin, -sin, cos, at[0] as f32, at[1] as f32),
            origin: [-width as f32 / 2.0, 0.0],
            ..glyph_run(&letter, look, fonts)
        });
    }
    Some(Line {
        anchor: start,
        runs,
    })
}
