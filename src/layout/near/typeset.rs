//! The ways to set one name: in one line or more, and in smaller or larger type.

use crate::layout::context::Context;
use crate::layout::cost;
use crate::text::Block;

/// Wrapping is tried at these shares of a name's width, and must save a quarter of it to be worth it.
const WRAPPED_WIDTHS: [f64; 2] = [0.62, 0.4];
const NARROWER: f64 = 0.78;

pub(super) struct Setting {
    pub block: Block,
    pub cost: f64,
    /// Its type is larger than usual, which needs room all around it.
    pub is_enlarged: bool,
}

/// The usual setting first. `smaller` is the cost of the smallest type.
pub(super) fn settings(
    context: &Context,
    label: usize,
    width: f64,
    may_wrap: bool,
    smaller: f64,
) -> Vec<Setting> {
    let (label, inside) = (&context.labels[label], &context.style.inside);
    let block = |width: f64| context.typeset(label, inside.scale.0, width);
    let mut blocks = vec![block(width)];
    let (whole, words) = (
        blocks[0].size[0],
        label.text.split([' ', '-', '/', '\n']).count(),
    );
    for share in WRAPPED_WIDTHS
        .into_iter()
        .take(if may_wrap { words - 1 } else { 0 })
    {
        let (wrapped, last) = (block((share * whole).max(1.0)), &blocks[blocks.len() - 1]);
        let is_stub = |width: f64| width < wrapped.look.size.0;
        let is_sound = wrapped.lines.len() <= words.min(4) + usize::from(label.detail.is_some())
            && !wrapped.lines.iter().any(|line| is_stub(line.width));
        if is_sound && wrapped.size[0] < NARROWER * last.size[0] {
            blocks.push(wrapped);
        }
    }
    let (lines, mut settings) = (blocks[0].lines.len(), Vec::new());
    for block in blocks {
        let further = block.lines.len().saturating_sub(lines) as f64;
        let cost = cost::WRAPPED * further * (further + 1.0) / 2.0;
        let small = Some(block.scaled(inside.smallest.0)).filter(|small| small.look != block.look);
        settings.push(Setting {
            block,
            cost,
            is_enlarged: false,
        });
        settings.extend(small.map(|block| Setting {
            block,
            cost: cost + smaller,
            is_enlarged: false,
        }));
    }
    settings
}

/// Adds larger and letter-spaced settings, for an area that calls for one or two `steps` toward the largest type.
pub(super) fn enlarge(context: &Context, settings: &mut Vec<Setting>, steps: usize) {
    let (inside, usual) = (&context.style.inside, settings[0].block.look);
    let mut enlarged = Vec::new();
    for step in 1..=steps {
        let (share, shortfall) = (step as f64 / 2.0, (steps - step) as f64);
        for setting in settings
            .iter()
            .filter(|setting| setting.block.look == usual)
        {
            let block = setting
                .block
                .scaled(1.0 + share * (inside.largest.0 - 1.0))
                .tracked(share * inside.tracking.0);
            enlarged.push(Setting {
                block,
                cost: setting.cost + shortfall * cost::NOT_ENLARGED,
                is_enlarged: true,
            });
        }
    }
    settings
        .iter_mut()
        .for_each(|setting| setting.cost += steps as f64 * cost::NOT_ENLARGED);
    settings.extend(enlarged);
}
