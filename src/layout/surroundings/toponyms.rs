//! The names of countries, seas and cities, set greedily by rank in the room that the labels leave.

use std::collections::HashSet;

use super::{Room, Typesetter};
use crate::geometry::{Point, Rect, TurnedRect, Vec2, distance};
use crate::input::world::gazetteer::{self, Class, Place};
use crate::input::{Shape, caseless};
use crate::layout::sheet::{Align, Furnishing, Furniture, Mark, Pane, Purpose, TextBox};
use crate::layout::spine::{Spine, lattice};
use crate::project::Earth;
use crate::scene::{Item, Role, Symbol};
use crate::sites::Raster;
use crate::style::{Color, Look, Type, primary_language};
use crate::text::Block;

/// A map names one city for each square of so many ems, and keeps them so many ems apart.
const EMS_FOR_A_CITY: f64 = 12.0;
const BETWEEN_CITIES: f64 = 4.5;
/// In ems: the radius of a city's dot, and how near to a labeled point a city is taken to be that.
const DOT: f64 = 0.16;
const SAME_PLACE: f64 = 0.9;
/// The sides of a dot that its name may stand at, the best first.
const AROUND: [Point; 8] = [
    [1.0, 0.0],
    [1.0, -0.7],
    [-1.0, 0.0],
    [1.0, 0.7],
    [-1.0, -0.7],
    [-1.0, 0.7],
    [0.0, -1.0],
    [0.0, 1.0],
];
/// In ems: the clearance that the name of an area would like, and those that it makes do with.
const CLEARANCES: [f64; 3] = [1.5, 0.6, 0.1];
/// Its middle is tried at about so many places.
const MOST_TRIED: f64 = 500.0;
/// A country or a sea has its name along it from this length over its width.
const LONG_COUNTRY: f64 = 2.4;
const LONG_SEA: f64 = 1.7;
const SMALLER: f64 = 0.85;
/// With a greater share on lakes, a country's name would seem to be theirs.
const MOST_ON_LAKES: f64 = 0.1;

struct Namer<'a> {
    pane: &'a Pane,
    room: &'a mut Room,
    typesetter: Typesetter<'a>,
    language: String,
    /// The areas of the pane, as they show.
    ground: Raster,
    /// The names on the map so far, without their case.
    named: HashSet<String>,
    cities: Vec<Point>,
    found: Furniture,
}

/// `labels` are the texts of all the figure's own labels.
pub(super) fn of(
    pane: &Pane,
    earth: &Earth,
    labels: &[String],
    room: &mut Room,
    typesetter: Typesetter,
) -> Furniture {
    let frame = pane.map.core();
    let region = earth.region();
    let shown = pane.texts.iter().filter_map(TextBox::label);
    let mut namer = Namer {
        pane,
        room,
        typesetter,
        language: primary_language(typesetter.figure.lang.as_deref()),
        ground: Raster::new(
            &pane.map.items,
            &[Role::Base, Role::Obstacle, Role::Subject],
            pane.frame[1],
        ),
        named: shown.map(|label| caseless(&labels[label])).collect(),
        cities: Vec::new(),
        found: Furniture {
            bounds: frame,
            ..Furniture::new(Furnishing::Context)
        },
    };

    // The countries and seas that show most come first.
    let classes = [Class::Country, Class::Sea].into_iter();
    let places = classes.flat_map(|class| gazetteer::places(class, region));
    let item = |shape: Shape| Item {
        shape,
        ..Item::default()
    };
    let mut areas: Vec<(Place, Item)> = places
        .map(|place| (earth.shape(&place.shape()), place))
        .map(|(shape, place)| (place, item(shape)))
        .collect();
    areas.retain(|(_, item)| !item.shape.areas.is_empty());
    areas.sort_by(|a, b| b.1.area().total_cmp(&a.1.area()));

    // A city has one place and an area has many, so the chief cities go before the areas.
    let em = typesetter.style.context.city.size.0;
    let most_cities = (frame.area() / (EMS_FOR_A_CITY * em).powi(2)).ceil() as usize;
    let located = |place: Place| Some((earth.point(*place.shape().points.first()?)?, place));
    let in_view = gazetteer::places(Class::City, region)
        .filter_map(located)
        .filter(|&(at, _)| frame.contains(at));
    // A city that finds no room is not made up for by ever smaller ones.
    let mut cities = in_view.take(2 * most_cities + 2);
    for (at, city) in cities.by_ref().take(most_cities / 3) {
        namer.name_city(&city, at);
    }
    for (place, item) in &areas {
        namer.name_area(place, item);
    }
    for (at, city) in cities {
        if namer.cities.len() < most_cities {
            namer.name_city(&city, at);
        }
    }
    namer.found
}

impl Namer<'_> {
    /// Its name, unless the map has that already.
    fn new_name(&self, place: &Place) -> Option<&'static str> {
        let name = place.name(&self.language);
        [name, place.name("en")]
            .iter()
            .all(|name| !self.named.contains(&caseless(name)))
            .then_some(name)
    }

    fn block(&self, name: &str, look: Type, width: f64) -> Block {
        self.typesetter
            .fonts
            .block(&name.to_string().into(), look, width)
    }

    fn is_free(&self, rect: &TurnedRect) -> bool {
        self.pane.map.core().grown(-2.0).encloses(rect.bounds()) && self.room.is_free(rect)
    }

    /// Sets a name with a halo of its ground, which hides the lines beneath.
    fn add(&mut self, block: Block, rect: TurnedRect, curve: Option<[Point; 3]>) {
        let style = self.typesetter.style;
        let ground = match self.ground.item_at(rect.centre) {
            Some(item) => self.pane.fills.get(item).copied().unwrap_or(Color::NONE),
            None if self.pane.map.sea.is_empty() => Color::NONE,
            None => style.map.water,
        };
        let ground = ground.over(style.paper());
        self.named.insert(caseless(&block.text));
        let upright = Rect::centred(rect.centre, block.size);
        self.found.texts.push(TextBox {
            angle: rect.angle(),
            curve,
            halo: Some(ground.faded(0.85)),
            ..TextBox::new(block, upright, Align::Middle, Purpose::Entry)
        });
    }

    fn name_city(&mut self, city: &Place, at: Point) {
        let look = self.typesetter.style.context.city;
        let em = look.size.0;
        let items = &self.pane.map.items;
        let subjects = items.iter().filter(|item| item.role == Role::Subject);
        let is_crowded = subjects
            .flat_map(|item| &item.shape.points)
            .any(|&point| distance(point, at) < SAME_PLACE * em)
            || self
                .cities
                .iter()
                .any(|&other| distance(other, at) < BETWEEN_CITIES * em);
        let dot = Rect::centred(at, [2.0 * DOT * em; 2]);
        let Some(name) = self
            .new_name(city)
            .filter(|_| !is_crowded && self.is_free(&dot.grown(1.0).into()))
        else {
            return;
        };

        // Its name keeps off colours that show data. On a coast it goes on the water.
        let block = self.block(name, look, f64::INFINITY);
        let land = |rect: &TurnedRect| {
            let cover = self.ground.cover(rect, |_| false);
            cover.base + cover.others
        };
        let is_coastal = land(&dot.grown(0.3 * em).into()) < 0.9;
        let is_on_data = |rect: &TurnedRect| {
            self.ground
                .cover(rect, |item| items[item].look.is_themed)
                .on_feature
                > 0.0
        };
        let reach = Vec2(block.size) / 2.0 + [DOT * em + 2.0, DOT * em];
        let places = AROUND.map(|side| TurnedRect::upright((reach * side + at).xy(), block.size));
        let cost = |(rank, rect): &(usize, TurnedRect)| {
            let inland = if is_coastal { 6.0 * land(rect) } else { 0.0 };
            *rank as f64 + inland + 5.0 * self.ground.cover(rect, |_| false).borders
        };
        let free = places
            .into_iter()
            .enumerate()
            .filter(|(_, rect)| self.is_free(rect) && !is_on_data(rect));
        let Some((_, rect)) = free
            .min_by(|a, b| cost(a).total_cmp(&cost(b)))
            .filter(|_| !is_on_data(&dot.into()))
        else {
            return;
        };
        let plain = Look {
            stroke: Some(Color::NONE),
            shape: Some(crate::style::MarkerShape::Circle),
            ..Look::default()
        };
        self.found.marks.push(Mark::Symbol(
            Symbol::sized(look.color, DOT * em, plain),
            dot,
        ));
        self.room.take(dot.grown(2.0).into());
        self.room.take(rect.grown([3.0, 1.0]));
        self.cities.push(at);
        self.add(block, rect, None);
    }

    /// `item` has the rough outline of the `place`, on the map.
    fn name_area(&mut self, place: &Place, item: &Item) {
        let style = self.typesetter.style;
        let is_sea = place.class == Class::Sea;
        let look = if is_sea {
            style.context.sea
        } else {
            style.context.country
        };
        let em = look.size.0;
        let Some(name) = self.new_name(place).filter(|_| item.area() > 6.0 * em * em) else {
            return;
        };

        // A name lies within the outline, and as the map is drawn on water or within one country.
        let outline = Raster::new(
            std::slice::from_ref(item),
            &[Role::Subject],
            self.pane.frame[1],
        );
        let items = &self.pane.map.items;
        let is_lake = |item: usize| {
            items[item].role == Role::Base && items[item].look.fill == Some(style.map.water)
        };
        let is_on_it = |rect: &TurnedRect| {
            let ground = self.ground.cover(rect, is_lake);
            let on_lakes = ground.on_feature;
            let is_right_ground = if is_sea {
                ground.base + on_lakes < 0.01
            } else {
                ground.borders < 0.5 && on_lakes < MOST_ON_LAKES
            };
            is_right_ground
                && ground.others == 0.0
                && outline.cover(rect, |_| true).on_feature > 0.97
        };
        let contains = |at: Point| {
            let role = self.ground.item_at(at).map(|item| items[item].role);
            outline.item_at(at).is_some() && role.is_none_or(|role| role == Role::Base && !is_sea)
        };
        let bounds = item.shape.bounds();
        let mut middles = lattice(bounds, (bounds.area() / MOST_TRIED).sqrt().max(2.0));
        middles.retain(|&at| contains(at));
        let centroid = (middles.iter().fold(Vec2([0.0; 2]), |sum, &at| sum + at)
            / middles.len().max(1) as f64)
            .xy();
        middles.sort_by(|&a, &b| distance(a, centroid).total_cmp(&distance(b, centroid)));
        let suits = |rect: &TurnedRect, clearance: f64| {
            is_on_it(&rect.grown([clearance * em, 0.6 * clearance * em]))
                && self.is_free(&rect.grown([0.5 * clearance * em; 2]))
        };

        // A long area has its name along it, a large one has it spaced, and a small one has it as it fits.
        let plain = self.block(name, look, f64::INFINITY);
        let spine = Spine::of(bounds, contains);
        let spaced = spine.as_ref().map(|spine| {
            self.typesetter
                .fonts
                .spaced(plain.clone(), spine.tracking(&plain))
        });
        let along = |block: &Block| {
            let mut places = spine.as_ref()?.places(block);
            let (rect, curve) = places.find(|(rect, curve)| match curve {
                Some(curve) => {
                    curve.boxes.iter().all(|piece| suits(piece, CLEARANCES[2]))
                        && self.is_free(rect)
                }
                None => suits(rect, CLEARANCES[2]),
            })?;
            Some((block.clone(), rect, curve))
        };
        let level = |block: &Block, clearances: &[f64]| {
            let rect = clearances.iter().find_map(|&clearance| {
                let mut places = middles
                    .iter()
                    .map(|&at| TurnedRect::upright(at, block.size));
                places.find(|rect| suits(rect, clearance))
            })?;
            Some((block.clone(), rect, None))
        };
        let least_elongation = if is_sea { LONG_SEA } else { LONG_COUNTRY };
        let is_long = spine.as_ref().is_some_and(|spine| {
            spine.elongation >= least_elongation && (is_sea || spine.is_bent_or_slanted())
        });
        let wrapped = self.block(name, look, 0.6 * plain.size[0]);
        let smaller =
            |block: &Block| block.scaled(SMALLER.max(style.page.smallest_type.0 / em).min(1.0));
        let has_whole_words = wrapped.lines.len() <= name.split([' ', '-']).count().min(3);
        let narrower = [
            Some(plain.clone()),
            has_whole_words.then(|| wrapped.clone()),
            Some(smaller(&plain)),
            has_whole_words.then(|| smaller(&wrapped)),
        ];
        // A country that the frame cuts may only seem long, so a level name comes first.
        let is_cut = !is_sea && !self.pane.map.core().grown(-1.0).encloses(bounds);
        let set = spaced
            .as_ref()
            .filter(|_| is_long && !is_cut)
            .and_then(along)
            .or_else(|| level(spaced.as_ref()?, &CLEARANCES[..1]))
            .or_else(|| {
                narrower
                    .iter()
                    .flatten()
                    .find_map(|block| level(block, &CLEARANCES))
            })
            .or_else(|| along(&smaller(&plain)).filter(|_| is_long));
        let Some((block, rect, curve)) = set else {
            return;
        };
        for piece in curve.iter().flat_map(|curve| curve.boxes).chain([rect]) {
            self.room.take(piece.grown([0.5 * em, 2.0]));
        }
        self.add(block, rect, curve.map(|curve| curve.baseline));
    }
}
