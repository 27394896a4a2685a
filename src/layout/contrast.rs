//! Light text on dark ground.

use super::Place;
use super::sheet::{Pane, Purpose};
use crate::project::Map;
use crate::scene::Role;
use crate::sites::Raster;
use crate::style::{Color, Style};

fn fill_of(map: &Map, index: usize, style: &Style) -> Option<Color> {
    let item = &map.items[index];
    let dealt = item
        .category
        .and_then(|index| style.area.fill.get(index % style.area.fill.len().max(1)));
    item.look
        .fill
        .or(dealt.copied())
        .filter(|_| !item.hidden && !item.shape.areas.is_empty() && map.picture.is_none())
}

/// For each item, whether names turn on its fill. `None` where they turn on none.
pub(super) fn dark_fills(map: &Map, style: &Style) -> Option<Vec<bool>> {
    let is_dark = |fill: Color| !style.label.color.shows_on(fill.over(style.paper()));
    let dark: Vec<bool> = (0..map.items.len())
        .map(|index| fill_of(map, index, style).is_some_and(is_dark))
        .collect();
    dark.contains(&true).then_some(dark)
}

/// Turns the names that lie mostly on a fill or a picture of their own lightness, and gives them halos of that ground.
pub(super) fn adjust(pane: &mut Pane, style: &Style) {
    let (map, paper) = (&pane.map, style.paper());
    let fill = |index: usize| fill_of(map, index, style);
    let is_on_the_picture =
        |purpose: Purpose| matches!(purpose, Purpose::Label(_, Place::Inside | Place::Near));
    if !pane
        .texts
        .iter()
        .any(|text| is_on_the_picture(text.purpose))
        || (map.picture.is_none() && (0..map.items.len()).all(|index| fill(index).is_none()))
    {
        return;
    }
    let raster = Raster::new(&map.items, &[Role::Subject], pane.frame[1]);
    for text in pane
        .texts
        .iter_mut()
        .filter(|text| is_on_the_picture(text.purpose))
    {
        let rect = text.turned();
        let samples = (-4..=4).map(|step| rect.at([f64::from(step) * rect.half[0] / 4.2, 0.0]));
        let ground = |p| {
            raster
                .item_at(p)
                .and_then(fill)
                .unwrap_or(Color::NONE)
                .over(map.picture_at(p).over(paper))
        };
        let (grounds, opacity): (Vec<Color>, _) = (
            samples.map(ground).collect(),
            f64::from(style.inside.halo.0[3]) / 255.0,
        );
        let dark: Vec<Color> = grounds
            .iter()
            .copied()
            .filter(|&ground| !text.block.look.color.shows_on(ground))
            .collect();
        if dark.len() >= 6 {
            text.block = text.block.clone().legible_on(dark[dark.len() / 2]);
            text.halo = Some(dark[dark.len() / 2].faded(opacity));
        } else if dark.is_empty()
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
