//! Light text on dark ground.

use std::cell::OnceCell;

use super::sheet::{Pane, Purpose, TextBox};
use super::{Place, fills};
use crate::geometry::{Point, Rect, encloses};
use crate::project::Map;
use crate::scene::{Item, Role, paint_order};
use crate::sites::Raster;
use crate::style::{Color, Style};

/// The ground is looked at in so many places on either side of a name's middle.
const SAMPLES: i32 = 4;
/// A name turns where so many of those have a ground that it does not show on.
const MOSTLY: usize = 6;

/// For each item, whether names turn on its fill. `None` where they turn on none.
pub(super) fn dark_fills(map: &Map, style: &Style) -> Option<Vec<bool>> {
    let is_dark = |fill: Color| !style.label.color.shows_on(fill.over(style.paper()));
    let listed = style
        .area
        .fill
        .iter()
        .map(|fill| fill.faded(style.area.opacity.0));
    let given = map.items.iter().filter_map(|item| item.look.fill);
    if map.picture.is_some() || !listed.chain(given).any(is_dark) {
        return None;
    }
    let fills = map.items.iter().zip(fills::of(map, style));
    let dark: Vec<bool> = fills
        .map(|(item, fill)| item.role == Role::Subject && is_dark(fill))
        .collect();
    dark.contains(&true).then_some(dark)
}

/// What shows on a map, before its names are set.
struct Ground<'a> {
    map: &'a Map,
    fills: &'a [Color],
    paper: Color,
    raster: Raster,
    /// The areas from the bottom up, with their bounds.
    areas: OnceCell<Vec<(usize, Rect)>>,
}

const ROLES: [Role; 2] = [Role::Base, Role::Subject];

impl Ground<'_> {
    fn at(&self, p: Point) -> Color {
        let mut ground = self.map.picture_at(p).over(self.paper);
        let Some(top) = self.raster.item_at(p) else {
            return ground;
        };
        if self.fills[top].0[3] == 255 {
            return self.fills[top];
        }

        // A translucent fill lets those beneath it show.
        let items = &self.map.items;
        let areas = self.areas.get_or_init(|| {
            let order = ROLES.into_iter().flat_map(|role| paint_order(items, role));
            order
                .map(|index| (index, items[index].shape.bounds()))
                .collect()
        });
        for &(index, bounds) in areas.iter().take_while(|&&(index, _)| index != top) {
            if bounds.contains(p)
                && items[index]
                    .shape
                    .areas
                    .iter()
                    .any(|area| encloses(area, p))
            {
                ground = self.fills[index].over(ground);
            }
        }
        self.fills[top].over(ground)
    }

    /// Whether it has a colour that means something there, and not one of the palette's.
    fn is_coloured_at(&self, p: Point) -> bool {
        let item = self.raster.item_at(p).map(|item| &self.map.items[item]);
        self.map.picture.is_some() || item.is_some_and(has_colour)
    }
}

fn has_colour(item: &Item) -> bool {
    item.role == Role::Subject && (item.look.fill.is_some() || item.category.is_some())
}

/// Turns the names that lie mostly on a fill or a picture of their own lightness, and gives them
/// halos of that ground.
pub(super) fn adjust(pane: &mut Pane, style: &Style) {
    let Pane {
        map, fills, texts, ..
    } = pane;
    let paper = style.paper();
    let is_on_the_picture =
        |text: &TextBox| matches!(text.purpose, Purpose::Label(_, Place::Inside | Place::Near));
    let is_dark = |fill: &Color| !style.label.color.shows_on(fill.over(paper));
    let has_colours =
        map.picture.is_some() || map.items.iter().any(has_colour) || fills.iter().any(is_dark);
    if !has_colours || !texts.iter().any(is_on_the_picture) {
        return;
    }

    let raster = Raster::new(&map.items, &ROLES, pane.frame[1]);
    let ground = Ground {
        map,
        fills,
        paper,
        raster,
        areas: OnceCell::new(),
    };
    let halo_opacity = f64::from(style.inside.halo.0[3]) / 255.0;
    for text in texts.iter_mut().filter(|text| is_on_the_picture(text)) {
        let rect = text.turned();
        let reach = f64::from(SAMPLES) + 0.2;
        let places =
            (-SAMPLES..=SAMPLES).map(|step| rect.at([f64::from(step) * rect.half[0] / reach, 0.0]));
        let grounds: Vec<Color> = places.clone().map(|p| ground.at(p)).collect();
        let mut dark = grounds.clone();
        dark.retain(|&colour| !text.block.look.color.shows_on(colour));
        if dark.len() >= MOSTLY {
            let colour = dark[dark.len() / 2];
            text.block = text.block.clone().legible_on(colour);
            text.halo = Some(colour.faded(halo_opacity));
            continue;
        }

        // A white halo would glare on a colour, and lighten the class that it stands for.
        let middle = ground.raster.item_at(rect.centre);
        let is_on_data = middle.is_some_and(|item| map.items[item].look.is_from_data);
        let is_on_colours =
            !grounds.contains(&paper) && places.clone().all(|p| ground.is_coloured_at(p));
        if dark.is_empty() && is_on_data && is_on_colours {
            text.halo = Some(grounds[grounds.len() / 2].faded(halo_opacity));
        }
    }
}
