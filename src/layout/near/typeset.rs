//! The ways to set one name: in one line or more, in smaller or larger type, or as a stand-in.

use super::area::Area;
use crate::layout::context::Context;
use crate::layout::cost;
use crate::layout::kept::KeptLabel;
use crate::layout::sheet::Form;
use crate::layout::spine::{MOST_TRACKING, Spine};
use crate::scene::Label;
use crate::text::Block;

/// Wrapping is tried at these shares of a name's width, and must save a quarter of it.
const WRAPPED_WIDTHS: [f64; 2] = [0.62, 0.4];
const NARROWER: f64 = 0.78;

/// An area has its name along it from this length over its width, and from this length over the name's.
const LONG_AREA: f64 = 2.4;
const LONG_FOR_ITS_NAME: f64 = 2.0;

pub(super) struct Setting {
    pub block: Block,
    pub cost: f64,
    pub form: Form,
    /// Its type is larger than usual, which needs room all around it.
    pub is_enlarged: bool,
    /// It is spread along this spine of its area, and stands nowhere else.
    pub spine: Option<Spine>,
}

/// The usual setting first. `smaller` is the cost of smaller type, where that may be used.
pub(super) fn settings(
    context: &Context,
    label: usize,
    width: f64,
    may_wrap: bool,
    smaller: Option<f64>,
) -> Vec<Setting> {
    let label = &context.labels[label];
    let inside = &context.style.inside;
    let mut settings = Vec::new();
    let mut add = |block: Block, cost: f64, form: Form| {
        let small = smaller
            .filter(|_| inside.smallest.0 < 1.0)
            .map(|more| (block.scaled(inside.smallest.0), more));
        let small = small.filter(|(small, _)| small.look != block.look);
        settings.push(Setting {
            block,
            cost,
            form,
            is_enlarged: false,
            spine: None,
        });
        settings.extend(small.map(|(block, more)| Setting {
            block,
            cost: cost + more,
            form,
            is_enlarged: false,
            spine: None,
        }));
    };

    // The name, in each way that it wraps.
    let blocks = wrapped(context, label, width, may_wrap);
    let fewest_lines = blocks[0].lines.len();
    for block in blocks {
        let further = block.lines.len().saturating_sub(fewest_lines) as f64;
        add(
            block,
            cost::WRAPPED * further * (further + 1.0) / 2.0,
            Form::Name,
        );
    }

    // Its short form, and its numeral.
    if let Some(short) = label.short.clone().filter(|short| *short != label.text) {
        let short = Label {
            text: short,
            ..label.clone()
        };
        add(
            context.typeset(&short, inside.scale.0, width),
            cost::SHORT_FORM,
            Form::Short,
        );
    }
    if let Some(numeral) = context.numeral.clone() {
        let numeral = Label {
            text: numeral.into(),
            detail: None,
            is_numeral: true,
            ..label.clone()
        };
        let cost = cost::CALLOUT + cost::NUMERAL_AS_EMS * label.look.size.0;
        add(
            context.typeset(&numeral, inside.scale.0, width),
            cost,
            Form::Numeral,
        );
    }
    settings
}

/// A name within `width`, and then in more and narrower lines.
fn wrapped(context: &Context, label: &Label, width: f64, may_wrap: bool) -> Vec<Block> {
    if !label.measured.is_empty() {
        return label
            .measured
            .iter()
            .zip(1..)
            .map(|(&size, lines)| Block::measured(size, lines, label.look))
            .collect();
    }
    let block = |width: f64| context.typeset(label, context.style.inside.scale.0, width);
    let mut blocks = vec![block(width)];
    let whole = blocks[0].size[0];
    let words = label.text.split([' ', '-', '/', '\n']).count();
    let most_lines = words.min(4) + usize::from(label.detail.is_some());
    for share in WRAPPED_WIDTHS
        .into_iter()
        .take(if may_wrap { words - 1 } else { 0 })
    {
        let narrower = block((share * whole).max(1.0));
        let has_stub = narrower
            .lines
            .iter()
            .any(|line| line.width < narrower.look.size.0);
        let saves_width = narrower.size[0] < NARROWER * blocks[blocks.len() - 1].size[0];
        if narrower.lines.len() <= most_lines && !has_stub && saves_width {
            blocks.push(narrower);
        }
    }
    blocks
}

/// A block that is one or two steps toward the largest type.
pub(super) fn larger(context: &Context, block: &Block, step: usize) -> Block {
    let inside = &context.style.inside;
    let share = step as f64 / 2.0;
    block
        .scaled(1.0 + share * (inside.largest.0 - 1.0))
        .tracked(share * inside.tracking.0)
}

/// Adds larger and letter-spaced settings, for an area that calls for one or two `steps` toward
/// the largest type.
pub(super) fn enlarge(context: &Context, settings: &mut Vec<Setting>, steps: usize) {
    let usual = settings[0].block.look;
    let mut enlarged = Vec::new();
    for step in 1..=steps {
        for setting in settings
            .iter()
            .filter(|setting| setting.block.look == usual && setting.form == Form::Name)
        {
            enlarged.push(Setting {
                block: larger(context, &setting.block, step),
                cost: setting.cost + (steps - step) as f64 * cost::NOT_ENLARGED,
                form: Form::Name,
                is_enlarged: true,
                spine: None,
            });
        }
    }
    for setting in settings.iter_mut() {
        setting.cost += steps as f64 * cost::NOT_ENLARGED;
    }
    settings.extend(enlarged);
}

/// Adds a setting along the spine of an area, if that is long and does not lie level.
pub(super) fn spread(context: &Context, settings: &mut Vec<Setting>, area: &Area) {
    let usual = &settings[0].block;
    let least_length = LONG_FOR_ITS_NAME * usual.size[0];
    let has_room = area.bounds.longer_side() >= 0.7 * least_length
        && area.size >= least_length * usual.size[1];
    if !has_room
        || area.site.is_some()
        || usual.lines.len() > 1
        || !usual.has_separate_letters()
        || usual.text.chars().count() < 4
    {
        return;
    }
    let suits = |spine: &Spine| {
        spine.elongation >= LONG_AREA && spine.length >= least_length && spine.is_bent_or_slanted()
    };
    let Some(spine) = Spine::of(area.bounds, |at| area.shows_at(at)).filter(suits) else {
        return;
    };
    let block = context.fonts.spaced(usual.clone(), spine.tracking(usual));
    for setting in settings.iter_mut() {
        setting.cost += cost::NOT_ENLARGED;
    }
    settings.push(Setting {
        block,
        cost: 0.0,
        form: Form::Name,
        is_enlarged: true,
        spine: Some(spine),
    });
}

/// A name as it was set in a layout that is kept: in that form and size, in as many lines, and as widely spaced.
pub(in crate::layout) fn as_kept(
    context: &Context,
    label: usize,
    earlier: &KeptLabel,
) -> (Block, Form) {
    let [width, height] = earlier.rect.size();
    let mut all = settings(context, label, context.style.spacing.wrap.0, true, None);
    all.extend(settings(context, label, f64::INFINITY, true, None));
    for setting in &mut all {
        let usual = setting.block.look.size.0;
        setting.block = setting.block.scaled(earlier.size.unwrap_or(usual) / usual);
    }
    let misfit = |setting: &Setting| {
        (
            setting.form != earlier.form,
            (setting.block.size[1] - height).abs() as usize,
            (setting.block.size[0] - width).abs() as usize,
        )
    };
    let best = (0..all.len())
        .min_by_key(|&index| misfit(&all[index]))
        .unwrap_or(0);
    let Setting { block, form, .. } = all.swap_remove(best);

    // Only large names and turned ones are spaced.
    let may_be_spaced = earlier.angle != 0.0
        || block.look.size.0
            > context.style.inside.scale.0 * context.labels[label].look.size.0 + 0.01;
    let letters = block
        .lines
        .iter()
        .map(|line| line.runs.iter().map(|run| run.text.chars().count()).sum())
        .max()
        .unwrap_or(0_usize);
    let ems = (block.tracking + (width - block.size[0]) / (letters.max(2) - 1) as f64)
        / block.look.size.0;
    let is_spaced = may_be_spaced && (0.01..=MOST_TRACKING + 0.01).contains(&ems);
    (
        if is_spaced {
            context.fonts.spaced(block, ems)
        } else {
            block
        },
        form,
    )
}
