//! Reads a layout to keep, and refuses one that could not have been written.

use crate::error::{Error, Result, Warnings};
use crate::figure::{Chosen, Figure, Placement};
use crate::input::{self, Source};
use crate::layout::format::{FORMAT_VERSION, Layout, Place};
use crate::limits;

impl Layout {
    /// The options that a figure must have to keep to this layout, as far as they were chosen.
    pub(crate) fn chosen_for(&self, figure: &Figure) -> Option<Chosen> {
        let mut chosen = self.chosen.clone();
        // A layout that was not chosen still tells its placement by its labels.
        if figure.auto && figure.placement.is_none() {
            chosen
                .get_or_insert_default()
                .placement
                .get_or_insert(self.placement());
        }
        chosen
    }

    fn placement(&self) -> Placement {
        let has = |places: &[Place]| {
            self.labels
                .iter()
                .any(|label| places.contains(&label.place))
        };
        let sides = [
            Place::Left,
            Place::Right,
            Place::Top,
            Place::Bottom,
            Place::Between,
        ];
        match (has(&[Place::Contour]), has(&sides), has(&[Place::Inside])) {
            (true, ..) => Placement::Contour,
            (_, true, true) => Placement::Mixed,
            (_, true, false) => Placement::Boundary,
            (_, false, _) => Placement::Near,
        }
    }
}

pub(crate) fn read(source: &Source, warnings: &mut Warnings) -> Result<Layout> {
    let text = input::read_text(source, &limits::INPUT_BYTES, warnings)?;
    let refused = |cause: String| {
        Error::input(cause, "give a layout that was written with -o FILE.json").in_file(source)
    };
    let layout: Layout = serde_json::from_str(&text)
        .map_err(|error| refused(format!("this is no layout: {error}")))?;
    if layout.version != FORMAT_VERSION {
        return Err(refused(format!(
            "layout version {} is unknown to this release",
            layout.version
        )));
    }
    let boxes = layout
        .panels
        .iter()
        .flat_map(|panel| panel.picture.iter().chain([&panel.frame]));
    let is_sized =
        boxes.clone().all(|bounds| bounds[2].min(bounds[3]) >= 1.0) && !layout.panels.is_empty();
    let numbers = boxes
        .chain(layout.labels.iter().map(|label| &label.bounds))
        .flatten()
        .chain(layout.margin.iter().flatten());
    let positions = layout
        .leaders
        .iter()
        .flat_map(|leader| &leader.path)
        .chain(layout.sites.iter().map(|site| &site.at));
    let is_sound = numbers
        .chain(positions.flatten())
        .all(|v| v.abs() <= limits::CANVAS_SIDE.most as f64)
        && layout
            .sites
            .iter()
            .all(|site| site.panel < layout.panels.len())
        && layout
            .labels
            .iter()
            .all(|label| label.site.is_none_or(|site| site < layout.sites.len()))
        && layout.cells.iter().all(|cell| {
            !cell.panels.is_empty()
                && cell.panels.iter().all(|&panel| panel < layout.panels.len())
                && cell
                    .margin
                    .iter()
                    .flatten()
                    .all(|v| v.abs() <= limits::CANVAS_SIDE.most as f64)
        })
        && layout.leaders.iter().all(|leader| {
            leader.site < layout.sites.len()
                && leader.label < layout.labels.len()
                && leader.path.len() > 1
        });
    if is_sized && is_sound {
        Ok(layout)
    } else {
        Err(refused(
            "the layout has an impossible index or position".into(),
        ))
    }
}
