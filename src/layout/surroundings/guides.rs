//! The locator and the north arrow.

use std::sync::Arc;

use super::Typesetter;
use crate::geometry::{Point, Rect, Vec2, edges, lerp, simplified};
use crate::input::Shape;
use crate::input::world::gazetteer::{self, Class};
use crate::layout::context::Context;
use crate::layout::furniture::text;
use crate::layout::sheet::{Furnishing, Furniture, Globe, Mark, Pane, Purpose};
use crate::project::Earth;
use crate::style::Type;

/// A locator is this share of its map's shorter side, and between so many ems of the legend.
const LOCATOR_SHARE: f64 = 0.25;
const LOCATOR_EMS: [f64; 2] = [5.0, 9.0];
/// In those ems: the square that the arrow and its letter may turn in.
const NORTH_EMS: f64 = 3.0;
/// A globe is seen from no nearer to a pole than this, in degrees, since few know it from there.
const HIGHEST_VIEW: f64 = 50.0;

/// Empty boxes for those that the figure asks for, on a map of this size.
pub(in crate::layout) fn guides(frame: [f64; 2], context: &Context) -> Vec<Furniture> {
    let em = context.style.legend.size.0;
    let locator =
        (LOCATOR_SHARE * frame[0].min(frame[1])).clamp(LOCATOR_EMS[0] * em, LOCATOR_EMS[1] * em);
    let all = [
        (context.figure.locator, Furnishing::Locator, locator),
        (context.figure.north, Furnishing::North, NORTH_EMS * em),
    ];
    let asked = all.into_iter().filter(|&(is_asked, ..)| is_asked);
    asked
        .map(|(_, kind, side)| Furniture {
            bounds: Rect::new([0.0; 2], [side.round(); 2]),
            ..Furniture::new(kind)
        })
        .collect()
}

/// Fills those boxes, now that their places are known.
pub(super) fn draw(pane: &mut Pane, earth: &Earth, typesetter: Typesetter) {
    let frame = pane.map.core();
    for furniture in &mut pane.furniture {
        let bounds = furniture.bounds;
        if furniture.kind == Furnishing::Locator {
            furniture
                .marks
                .extend(globe(earth, frame).map(|globe| Mark::Globe(Arc::new(globe), bounds)));
        } else if furniture.kind == Furnishing::North {
            // An arrow off the map is true at the nearest place on it.
            let at = Vec2(bounds.centre()).max(frame.min).min(frame.max).xy();
            let Some(north) = earth.north(at).or_else(|| earth.north(frame.centre())) else {
                continue;
            };
            let along = |share: f64| {
                (Vec2(bounds.centre()) + Vec2(north) * (share * bounds.size()[0])).xy()
            };
            furniture
                .marks
                .push(Mark::Arrow([along(-0.47), along(0.1)]));
            let look = Type {
                bold: true,
                ..typesetter.style.legend
            };
            let letter = typesetter.fonts.block(
                &typesetter.style.words.compass_point(0).into(),
                look,
                f64::INFINITY,
            );
            let corner = Rect::centred(along(0.3), letter.size).min;
            furniture.texts.push(text(letter, corner, Purpose::Entry));
        }
    }
}

fn globe(earth: &Earth, frame: Rect) -> Option<Globe> {
    let middle = earth.degrees(frame.centre())?;
    let view = Earth::globe([
        middle[0],
        (0.8 * middle[1]).clamp(-HIGHEST_VIEW, HIGHEST_VIEW),
    ])?;
    let mut land = Shape::default();
    for place in gazetteer::places(
        Class::Land,
        Rect {
            min: [-180.0, -90.0],
            max: [180.0, 90.0],
        },
    ) {
        land.append(view.shape(&place.shape()));
    }
    for ring in land.areas.iter_mut().flatten() {
        *ring = simplified(std::mem::take(ring), 0.002);
    }
    let corners = frame.corners();
    let around = edges(&corners)
        .flat_map(|[from, to]| (0..8).map(move |step| lerp(from, to, f64::from(step) / 8.0)));
    let outline: Option<Vec<Point>> = around.map(|at| view.point(earth.degrees(at)?)).collect();
    Some(Globe {
        land,
        outline: outline.unwrap_or_default(),
        middle: view.point(middle)?,
    })
}
