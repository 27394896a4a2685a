//! What all tries at one figure have in common.

use std::cell::Cell;

use super::brackets::stacked_layers;
use super::method::Method;
use super::ranking::Ranking;
use super::{Layout, Place};
use crate::error::{Error, Result};
use crate::figure::{Figure, Hold, Spacing};
use crate::limits;
use crate::project::Map;
use crate::scene::{self, Label, Legend};
use crate::solve::Side;
use crate::style::Style;
use crate::text::Fonts;

/// What a layout is made from.
#[derive(Clone, Copy)]
pub(crate) struct Material<'a> {
    pub figure: &'a Figure,
    pub style: &'a Style,
    pub fonts: &'a Fonts,
    pub maps: &'a [Map],
    pub labels: &'a [Label],
    pub groups: &'a [String],
    pub legend: &'a Legend,
    /// An earlier layout to keep to.
    pub kept: Option<&'a Layout>,
}

/// The material in type of one size.
pub(super) struct Brief<'a> {
    pub figure: &'a Figure,
    pub style: Style,
    pub fonts: &'a Fonts,
    pub maps: &'a [Map],
    pub labels: Vec<Label>,
    pub groups: &'a [String],
    pub legend: &'a Legend,
    pub method: Method,
    /// One column stands between two pictures.
    pub between: bool,
    /// The size of the type in px, where that is not the style's.
    pub text_size: Option<f64>,
    /// The factor by which that shrinks or grows all marks and gaps.
    pub zoom: f64,
    /// The labels that are to be in the figure.
    pub ranking: Ranking,
    /// The work that the full searches have done so far.
    pub spent: Cell<usize>,
    /// Some try was only a glance, so that the full search might give another figure.
    pub has_glanced: Cell<bool>,
}

impl<'a> Brief<'a> {
    pub fn new(material: Material<'a>, text_size: Option<f64>) -> Result<Self> {
        let Material { figure, maps, .. } = material;
        let method = Method::of(figure, maps);
        let between = method.is_between(figure, maps);
        if between && method.on_contour && figure.stack {
            let cause = "labels on a contour stand in no row between stacked pictures";
            return Err(Error::setting(
                cause,
                "use --layout series, or leave out --stack",
            ));
        }
        if between && maps.len() != 2 {
            let cause = format!("--layout between needs two pictures, not {}", maps.len());
            return Err(Error::setting(cause, "use --layout series"));
        }

        // The labels, in that type.
        let mut labels = material.labels.to_vec();
        let zoom = text_size.map_or(1.0, |size| size / material.style.label.size.0);
        if let Some(size) = text_size {
            for label in &mut labels {
                label.look = label
                    .look
                    .resized(zoom, material.style.page.smallest_type.0.min(size));
            }
        }
        scene::shortlist(&mut labels, maps.iter().flat_map(|map| &map.items));
        pin_at_sides(&mut labels, figure, method, between);
        if between && method.on_contour {
            free_of_the_column(&mut labels, material);
        }
        order_layers(&mut labels, figure, maps, method);
        let wanted = scene::by_priority(&labels);
        limits::LABELS.check(wanted.len())?;

        Ok(Self {
            figure,
            style: sized_style(figure, material.style, text_size),
            fonts: material.fonts,
            maps,
            groups: material.groups,
            legend: material.legend,
            method,
            between,
            text_size,
            zoom,
            spent: Cell::new(0),
            has_glanced: Cell::new(false),
            ranking: Ranking::new(maps, &labels, wanted),
            labels,
        })
    }
}

/// Where labels stand in one column, those of stacked layers keep the order of their layers.
fn order_layers(labels: &mut [Label], figure: &Figure, maps: &[Map], method: Method) {
    let is_one_column = match figure.asked_sides().as_deref() {
        Some(sides) => matches!(sides, [Side::Left | Side::Right]),
        None => figure.brackets,
    };
    if is_one_column && method.has_margins() && figure.order.is_none() {
        for (rank, label) in stacked_layers(maps, labels)
            .into_iter()
            .flatten()
            .enumerate()
        {
            labels[label].order = Some(rank);
        }
    }
}

/// A style with the type, the wrapping and the spacing that a figure asks for.
pub(super) fn sized_style(figure: &Figure, style: &Style, text_size: Option<f64>) -> Style {
    let mut style = style.clone();
    if let Some(size) = text_size {
        style.set_text_size(size);
    }
    if figure.spacing == Some(Spacing::Tight) {
        style.tighten();
    }
    if figure.is_panel {
        style.fit_into_a_page();
    }
    if let Some(wrap) = figure.wrap {
        style.spacing.wrap.0 = wrap.px;
        style.spacing.row_wrap.0 = style.spacing.row_wrap.0.min(wrap.px);
    }
    style
}

/// A label on the contour of one of two pictures stands at its position, and is no pin in their
/// column. One that a kept layout has in the column stays there.
fn free_of_the_column(labels: &mut [Label], material: Material) {
    let placed = material.kept.iter().flat_map(|layout| &layout.labels);
    let in_column: Vec<_> = placed
        .filter(|label| label.place == Place::Between)
        .collect();
    for (index, label) in labels.iter_mut().enumerate() {
        if label.position.is_none() || in_column.iter().any(|kept| kept.text == label.text) {
            continue;
        }
        let has_it = |map: &&Map| map.items.iter().any(|item| item.label == Some(index));
        if material.maps.iter().filter(has_it).count() == 1 {
            label.hold = None;
        }
    }
}

/// A position beside a side that has labels is a pin among those. Any other position frees a
/// label of its hold.
fn pin_at_sides(labels: &mut [Label], figure: &Figure, method: Method, between: bool) {
    let free = labels.iter().filter(|label| label.position.is_none());
    let held = free.filter_map(|label| Some(label.hold?.side));
    let usual = || held.chain([Side::Left, Side::Right]).collect();
    let sides = figure.asked_sides().unwrap_or_else(usual);
    for label in labels {
        let Some(position) = label.position else {
            continue;
        };
        let pin = |&side: &Side| {
            let [depth, along] = side.view([1.0; 2], position);
            (depth < 0.0 && (0.0..=1.0).contains(&along)).then(|| Hold::pin(side, along))
        };
        label.hold = if between {
            Some(Hold::pin(Side::Left, position[usize::from(!figure.stack)]))
        } else {
            sides.iter().find_map(pin).filter(|_| method.has_sides)
        };
    }
}
