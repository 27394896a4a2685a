//! The colour of each area. It is decided here, since names must show on it.

use std::collections::{BTreeSet, HashMap};

use crate::project::Map;
use crate::scene::{Item, Role};
use crate::style::{Area, Color, Style};

/// Outlines with corners in one cell of this many pixels are neighbours.
const CELL: f64 = 3.0;
/// A part that covers this share of its picture is tinted more faintly, lest it drown the others.
const LARGE_PART: f64 = 0.04;
/// The largest parts keep this share of their tint.
const FAINTEST: f64 = 0.35;

/// The table of a style that holds for the areas of a role on a map.
pub(crate) fn area_style<'a>(map: &Map, role: Role, style: &'a Style) -> &'a Area {
    match role {
        Role::Base => &style.base,
        Role::Obstacle => &style.obstacle,
        Role::Subject if map.picture.is_some() => &style.part,
        Role::Subject => &style.area,
    }
}

/// For each item, the fill of its areas with its opacity. It is none where no area is drawn.
pub(super) fn of(map: &Map, style: &Style) -> Vec<Color> {
    let mut fills = vec![Color::NONE; map.items.len()];
    for role in [Role::Base, Role::Obstacle, Role::Subject] {
        let is_drawn = |(_, item): &(usize, &Item)| {
            item.role == role && !item.hidden && !item.shape.areas.is_empty()
        };
        let mut drawn: Vec<(usize, &Item)> =
            map.items.iter().enumerate().filter(is_drawn).collect();
        if map.deals_in_input_order {
            drawn.sort_by_key(|(_, item)| (item.inset, item.id));
        }
        let (indices, items): (Vec<usize>, Vec<&Item>) = drawn.into_iter().unzip();
        let area = area_style(map, role, style);
        let colours = if role == Role::Subject && map.picture.is_some() {
            tints(map, &items, area)
        } else {
            from_palette(&items, area)
        };
        for (index, colour) in indices.into_iter().zip(colours) {
            fills[index] = colour;
        }
    }
    fills
}

fn listed(area: &Area, index: usize, opacity: f64) -> Color {
    let colour = area.fill.get(index % area.fill.len().max(1));
    colour.map_or(Color::NONE, |colour| colour.faded(area.opacity.0 * opacity))
}

/// The parts of one feature have one colour, in whichever inset they stand.
fn from_palette(items: &[&Item], area: &Area) -> Vec<Color> {
    let mut by_feature = HashMap::new();
    let mut fills = Vec::new();
    for (item, dealt) in items.iter().zip(spread(items, area.fill.len())) {
        let dealt = *by_feature.entry(item.id).or_insert(dealt);
        fills.push(
            item.look
                .fill
                .unwrap_or(listed(area, item.category.unwrap_or(dealt), 1.0)),
        );
    }
    fills
}

/// Over pictures the label picks the colour, which is then the same in each of them. An inset shows
/// the same tints as the picture that it enlarges.
fn tints(map: &Map, items: &[&Item], part: &Area) -> Vec<Color> {
    let large = LARGE_PART * map.core().size()[0] * map.core().size()[1];
    let mut sizes = HashMap::new();
    for item in &map.items {
        sizes.entry(item.id).or_insert_with(|| item.area());
    }
    let tint = |item: &&Item| {
        let size = if item.inset.is_some() {
            sizes[&item.id]
        } else {
            item.area()
        };
        let opacity = (large / size).sqrt().clamp(FAINTEST, 1.0);
        let dealt = listed(part, item.category.unwrap_or(0), opacity);
        item.look.tint(part).unwrap_or(dealt)
    };
    items.iter().map(tint).collect()
}

/// For each item, an index below `colours`. Greedy, most constrained first (Welsh and Powell 1967).
fn spread(items: &[&Item], colours: usize) -> Vec<usize> {
    let mut neighbours = vec![BTreeSet::new(); items.len()];
    let mut cells = HashMap::<[i32; 2], [usize; 2]>::new();
    for (index, item) in items.iter().enumerate().filter(|_| colours > 1) {
        for p in item.shape.areas.iter().flatten().flatten() {
            let last = cells
                .entry(p.map(|v| (v / CELL) as i32))
                .or_insert([index; 2]);
            if last[0] != index {
                for other in *last {
                    neighbours[index].insert(other);
                    neighbours[other].insert(index);
                }
                *last = [index, last[0]];
            }
        }
    }
    let mut order: Vec<usize> = (0..items.len()).collect();
    order.sort_by_key(|&index| std::cmp::Reverse(neighbours[index].len()));
    let mut chosen = vec![usize::MAX; items.len()];
    let mut uses = vec![0_usize; colours.max(1)];
    for index in order {
        let clashes = |colour: usize| {
            neighbours[index]
                .iter()
                .filter(|&&other| chosen[other] == colour)
                .count()
        };
        let colour = (0..uses.len())
            .min_by_key(|&colour| (clashes(colour), uses[colour]))
            .unwrap_or(0);
        chosen[index] = colour;
        uses[colour] += 1;
    }
    chosen
}
