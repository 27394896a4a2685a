//! What says where a map is: a graticule, a locator, a north arrow and the base's own names.
//!
//! The locator and the arrow have their places before the labels. The rest takes the room that is
//! left in the finished figure, so it moves no label.

mod graticule;
mod guides;
mod room;
mod toponyms;

pub(super) use graticule::tick_room;
pub(super) use guides::guides;
use room::Room;

use super::record::boxed;
use super::sheet::{Furniture, Sheet};
use super::{Layout, Lettering};
use crate::error::{Warning, WarningKind, Warnings};
use crate::figure::{Figure, LegendPosition};
use crate::project::Earth;
use crate::style::Style;
use crate::text::Fonts;

/// What words are set with.
#[derive(Clone, Copy)]
pub(crate) struct Typesetter<'a> {
    pub figure: &'a Figure,
    pub style: &'a Style,
    pub fonts: &'a Fonts,
}

pub(crate) fn add(
    sheet: &mut Sheet,
    layout: &mut Layout,
    typesetter: Typesetter,
    warnings: &mut Warnings,
) {
    let figure = typesetter.figure;
    for pane in sheet.panes.iter_mut().filter(|_| figure.has_surroundings()) {
        let Some(earth) = Earth::of(&pane.map) else {
            continue;
        };
        guides::draw(pane, &earth, typesetter);
        let origin = pane.origin;
        let recorded = |furniture: &Furniture| -> Vec<Lettering> {
            let texts = furniture.texts.iter();
            texts
                .map(|text| Lettering {
                    text: text.block.text.clone(),
                    bounds: boxed(text.turned().bounds(), origin),
                })
                .collect()
        };

        let mut room = Room::left_by(pane, typesetter.style);
        if figure.graticule {
            let (lines, ticks) = graticule::of(pane, &earth, &mut room, typesetter);
            layout.ticks.extend(recorded(&ticks));
            pane.grid = lines;
            pane.furniture.push(ticks);
        }
        if figure.context {
            let names = toponyms::of(pane, &earth, &sheet.names, &mut room, typesetter);
            layout.context.extend(recorded(&names));
            pane.furniture.push(names);
        }
    }

    // Tell of what was asked for and found no room.
    let is_a_map = sheet
        .panes
        .iter()
        .any(|pane| pane.map.definition().is_some());
    let is_beside = !matches!(
        figure.legend_position,
        None | Some(LegendPosition::Above | LegendPosition::Below)
    );
    let foot = layout
        .panels
        .iter()
        .map(|panel| panel.frame[1] + panel.frame[3])
        .fold(0.0, f64::max);
    let is_below = layout
        .legend
        .as_ref()
        .is_some_and(|legend| legend.bounds[1] > foot);
    for (is_lacking, what) in [
        (
            is_a_map && figure.context && layout.context.is_empty(),
            "any of the base's names",
        ),
        (
            is_a_map && figure.graticule && layout.ticks.is_empty(),
            "the degrees of the graticule",
        ),
        (
            is_beside && is_below,
            "the legend beside the map, so it stands below",
        ),
    ] {
        if is_lacking {
            warnings.push(
                Warning::new(WarningKind::Changed, format!("no room for {what}"))
                    .with_remedy("give a larger --size"),
            );
        }
    }
}
