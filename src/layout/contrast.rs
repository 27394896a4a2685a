//! Light text on dark ground.

use super::Place;
use super::sheet::{Pane, Purpose};
use crate::geometry::{Point, Rect, encloses};
use crate::project::Map;
use crate::scene::{Role, paint_order};
use crate::sites::Raster;
use crate::style::{Color, Style};

/// The colour of an item's areas, with its opacity. Of a palette, one colour stands for all.
pub(super) fn fill_of(map: &Map, index: usize, style: &Style) -> Option<Color> {
    let item = &map.items[index];
    if item.hidden || item.shape.areas.is_empty() {
        return None;
    }
    if map.picture.is_some() {
        return item.look.tint(&style.part);
    }
    let area = if item.role == Role::Base {
        &style.base
    } else {
        &style.area
    };
    let dealt = area
        .fill
        .get(item.category.unwrap_or(0) % area.fill.len().max(1));
    item.look
        .fill
        .or(dealt.map(|fill| fill.faded(area.opacity.0)))
}

/// What lies beneath an item at a point, where its own fill lets that through.
fn beneath(map: &Map, order: &[(usize, Rect)], item: usize, p: Point, style: &Style) -> Color {
    let lower = order.iter().take_while(|&&(index, _)| index != item);
    let holds = |&&(index, bounds): &&(usize, Rect)| {
        bounds.contains(p)
            && map.items[index]
                .shape
                .areas
                .iter()
                .any(|area| encloses(area, p))
    };
    let fills = lower
        .filter(holds)
        .filter_map(|&(index, _)| fill_of(map, index, style));
    fills.fold(map.picture_at(p).over(style.paper()), |ground, fill| {
        fill.over(ground)
    })
}

/// For each item, whether names turn on its fill. `None` where they turn on none.
pub(super) fn dark_fills(map: &Map, style: &Style) -> Option<Vec<bool>> {
    let is_dark = |fill: Color| !style.label.color.shows_on(fill.over(style.paper()));
    let dark: Vec<bool> = (0..map.items.len())
        .map(|index| {
            map.items[index].role == Role::Subject
                && map.picture.is_none()
                && fill_of(map, index, style).is_some_and(is_dark)
        })
        .collect();
    dark.contains(&true).then_some(dark)
}

/// Turns the names that lie mostly on a fill or a picture of their own lightness, and gives them halos of that ground.
pub(super) fn adjust(pane: &mut Pane, style: &Style) {
    let (map, paper) = (&pane.map, style.paper());
    let has_colour = |index: usize| {
        let item = &map.items[index];
        item.role == Role::Subject && (item.look.fill.is_some() || item.category.is_some())
    };
    let is_dark = |fill: Color| !style.label.color.shows_on(fill.over(paper));
    let stands_out =
        |index: usize| has_colour(index) || fill_of(map, index, style).is_some_and(is_dark);
    let is_on_the_picture =
        |purpose: Purpose| matches!(purpose, Purpose::Label(_, Place::Inside | Place::Near));
    if !pane
        .texts
        .iter()
        .any(|text| is_on_the_picture(text.purpose))
        || (map.picture.is_none() && !(0..map.items.len()).any(stands_out))
    {
        return;
    }
    let roles = [Role::Base, Role::Subject];
    let raster = Raster::new(&map.items, &roles, pane.frame[1]);
    let order = std::cell::LazyCell::new(|| {
        let order = roles
            .into_iter()
            .flat_map(|role| paint_order(&map.items, role));
        order
            .map(|index| (index, map.items[index].shape.bounds()))
            .collect::<Vec<_>>()
    });
    for text in pane
        .texts
        .iter_mut()
        .filter(|text| is_on_the_picture(text.purpose))
    {
        let rect = text.turned();
        let samples = (-4..=4).map(|step| rect.at([f64::from(step) * rect.half[0] / 4.2, 0.0]));
        let ground = |p| {
            let Some(item) = raster.item_at(p) else {
                return map.picture_at(p).over(paper);
            };
            match fill_of(map, item, style).unwrap_or(Color::NONE) {
                opaque @ Color([.., 255]) => opaque,
                fill => fill.over(beneath(map, &order, item, p, style)),
            }
        };
        let is_coloured = |p| map.picture.is_some() || raster.item_at(p).is_some_and(has_colour);
        let is_on_colours = samples.clone().all(is_coloured);
        let grounds: Vec<Color> = samples.map(ground).collect();
        let opacity = f64::from(style.inside.halo.0[3]) / 255.0;
        let dark: Vec<Color> = grounds
            .iter()
            .copied()
            .filter(|&ground| !text.block.look.color.shows_on(ground))
            .collect();
        if dark.len() >= 6 {
            text.block = text.block.clone().legible_on(dark[dark.len() / 2]);
            text.halo = Some(dark[dark.len() / 2].faded(opacity));
        } else if dark.is_empty()
            && is_on_colours
            && grounds.iter().all(|&ground| ground != paper)
            && raster
                .item_at(rect.at([0.0; 2]))
                .is_some_and(|item| map.items[item].look.is_from_data)
        {
            // A white halo would glare on a colour, and lighten the class that it stands for.
            text.halo = Some(grounds[grounds.len() / 2].faded(opacity));
        }
    }
}
