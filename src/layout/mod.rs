//! Where everything in a figure is.
//!
//! A [`Layout`] comes with every [`Drawing`](crate::Drawing), and is what `-o figure.json` writes.

mod context;
mod contour;
mod contrast;
mod cost;
mod fixed;
mod format;
mod furniture;
mod kept;
mod key;
mod mixed;
mod near;
mod occupancy;
mod page;
mod record;
mod report;
pub(crate) mod sheet;
mod sides;

pub use format::{
    Heading, Inset, KeyEntry, Label, Layout, Leader, Legend, LegendEntry, Panel, Place, Report,
    ScaleBar, Site, Unlabeled,
};
pub(crate) use kept::read;
pub(crate) use page::aspect_to_fill;

use context::Context;
use kept::Kept;
use key::Key;
use page::{Aside, Margin, Page};
use sheet::{Pane, Sheet};

use crate::error::{Result, Warnings};
use crate::figure::{Figure, Placement};
use crate::limits;
use crate::project::Map;
use crate::scene;
use crate::style::Style;
use crate::text::Fonts;

/// What every placement gives.
#[derive(Default)]
struct Placed {
    /// The pictures, with their labels and leaders.
    panes: Vec<Pane>,
    margin: Margin,
    /// Wanted labels that found no room.
    omitted: Vec<usize>,
    /// Labels whose markers were moved apart.
    fanned: Vec<usize>,
    flaws: sides::Flaws,
}

/// What a layout is made from.
pub(crate) struct Material<'a> {
    pub maps: &'a [Map],
    pub labels: Vec<scene::Label>,
    pub groups: &'a [String],
    pub legend: &'a scene::Legend,
    /// An earlier layout to keep to.
    pub kept: Option<&'a Layout>,
}

/// A figure of open height gets this much higher, up to so many times, while labels lack room.
const HEIGHTENING: (f64, usize) = (1.6, 4);

pub(crate) fn arrange(
    material: Material,
    figure: &Figure,
    style: &Style,
    fonts: &Fonts,
    warnings: &mut Warnings,
) -> Result<(Sheet, Layout)> {
    let Some(mut size) = figure.size.filter(|size| size.is_open) else {
        return on_one_canvas(material, figure, style, fonts, warnings);
    };
    let mut lacking = usize::MAX;
    for _ in 0..HEIGHTENING.1 {
        let (mut lenient, again) = (
            figure.clone().strict(false),
            Material {
                labels: material.labels.clone(),
                ..material
            },
        );
        lenient.size = Some(size);
        let tried = on_one_canvas(again, &lenient, style, fonts, &mut Warnings::new());
        let without_room = |layout: Layout| {
            layout
                .unlabeled
                .iter()
                .filter(|own| own.reason == scene::Omission::NoRoom.reason())
                .count()
        };
        match tried.map_or(usize::MAX - 1, |(_, layout)| without_room(layout)) {
            count if count == 0 || count >= lacking => break,
            count => lacking = count,
        }
        size.sides[1] = (size.sides[1] * HEIGHTENING.0)
            .round()
            .min(limits::CANVAS_SIDE.most as f64);
    }
    let mut figure = figure.clone();
    figure.size = Some(size);
    on_one_canvas(material, &figure, style, fonts, warnings)
}

fn on_one_canvas(
    material: Material,
    figure: &Figure,
    style: &Style,
    fonts: &Fonts,
    warnings: &mut Warnings,
) -> Result<(Sheet, Layout)> {
    let Material {
        maps,
        mut labels,
        groups,
        legend,
        kept,
    } = material;
    scene::shortlist(&mut labels, maps.iter().flat_map(|map| &map.items));
    fixed::pin_at_sides(&mut labels, figure, maps);
    let mut wanted = scene::by_priority(&labels);
    limits::LABELS.check(wanted.len())?;

    let stand_ins = figure
        .numbers
        .then(|| key::stand_ins(&labels, wanted.len()));
    let context = Context::new(
        figure,
        style,
        fonts,
        maps,
        stand_ins.as_deref().unwrap_or(&labels),
        groups,
    )?
    .with_names(&labels);
    let (mut page, key) = (
        Page::new(&context)?,
        figure.numbers.then(|| Key::new(&context, &labels, &wanted)),
    );
    let reserved = key
        .as_ref()
        .zip(page.canvas)
        .map(|(key, canvas)| key.reserve(&page, canvas))
        .transpose()?;
    if let Some((_, room)) = reserved {
        page = page.with_aside(room);
    }
    let page = page.with_legend(legend);
    wanted.retain(|&label| !labels[label].stands_alone());
    let mut placed = match kept {
        Some(layout) => place_as_in(layout, &page, wanted, warnings)?,
        None => place(&page, wanted)?,
    };

    let (mut numbered, mut aside) = (Vec::new(), Aside::default());
    if let Some(key) = key {
        numbered = key.number(&mut placed.panes);
        let free = || key.form_beside(page.arrangement(&placed.panes, placed.margin)[0]);
        aside = key.set(&numbered, reserved.map_or_else(free, |(form, _)| form));
    }
    let context = context.with_labels(&labels);
    report::on_placement(&context, &placed, warnings)?;
    let mut sheet = page.compose(placed.panes, placed.margin, aside)?;
    let layout = record::record(
        &mut sheet,
        &labels,
        &context.flags(placed.omitted),
        &numbered,
    );
    report::on_fixed(&context, &sheet, warnings);
    report::on_leaders(&context, &sheet, &layout, warnings);
    Ok((sheet, layout))
}

fn place(page: &Page, wanted: Vec<usize>) -> Result<Placed> {
    match page.context.placement {
        Placement::Boundary => sides::place(page, wanted),
        Placement::Mixed => mixed::place(page, wanted),
        Placement::Inside | Placement::Near => near::place(page, wanted),
        Placement::Contour => contour::place(page, wanted),
    }
}

/// Keeps to an earlier layout, unless a new one has room for more labels or is rid of crossings.
fn place_as_in(
    layout: &Layout,
    page: &Page,
    wanted: Vec<usize>,
    warnings: &mut Warnings,
) -> Result<Placed> {
    let mut anew = |why: &str| {
        warnings.push(format!(
            "the layout to keep {why}, so all labels were placed anew"
        ))
    };
    let kept = match Kept::new(layout, page.context) {
        Ok(kept) => kept,
        Err(why) => {
            anew(why);
            return place(page, wanted);
        }
    };
    let (context, labels) = (page.context.with_kept(&kept), page.context.labels);
    // A place at a side or on a contour is had only by moving others.
    let stays_out = |label: &usize| {
        kept.had_no_room[*label]
            && labels[*label].hold.is_none()
            && !matches!(context.placement, Placement::Near | Placement::Inside)
    };
    let (out, tried): (Vec<usize>, Vec<usize>) = wanted.iter().copied().partition(stays_out);
    let placed = place(&page.with_context(&context), tried)
        .ok()
        .map(|mut placed| {
            placed.omitted.extend(out);
            Placed {
                margin: std::array::from_fn(|side| placed.margin[side].max(kept.margin[side])),
                ..placed
            }
        });
    let is_by_hand = labels
        .iter()
        .any(|label| label.hold.is_some() || label.position.is_some());
    let is_valid = |placed: &Placed| {
        let fits = placed.margin == kept.margin
            || page.canvas.is_none_or(|canvas| page.holds(canvas, placed));
        fits && (is_by_hand || placed.flaws.crossed.is_empty())
    };
    let placed = match placed.filter(is_valid) {
        Some(placed) if placed.omitted.iter().all(|&label| kept.had_no_room[label]) => {
            return Ok(placed);
        }
        other => other,
    };
    let fresh = place(page, wanted)?;
    Ok(placed
        .filter(|placed| placed.omitted.len() <= fresh.omitted.len())
        .unwrap_or_else(|| {
            anew("has no room for the changes");
            fresh
        }))
}
