//! The names of countries, seas and cities, with rough outlines, and the land of a small globe.
//!
//! `make_data.py` writes the table. It is unpacked when first asked for, and a row is read when it is used.

use std::io::Read;
use std::sync::LazyLock;

use crate::geometry::{Point, Rect};
use crate::input::Shape;

/// The languages that it has names in.
pub(crate) const LANGUAGES: &str =
    "ar bn cs da de el en es fa fi fr he hi hu id it ja ko nb nl pl pt ro ru sv tr uk ur vi zh";

static TABLE: LazyLock<String> = LazyLock::new(|| {
    let packed: &[u8] = include_bytes!("gazetteer.tsv.gz");
    let mut table = String::new();
    let read = flate2::read::GzDecoder::new(packed).read_to_string(&mut table);
    read.map(|_| table).unwrap_or_default()
});

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Class {
    Land,
    Country,
    Sea,
    City,
}

pub(crate) struct Place {
    pub class: Class,
    names: &'static str,
    rings: &'static str,
}

/// The places of a class that may reach into a `region` in degrees. Cities come by importance.
pub(crate) fn places(class: Class, region: Rect) -> impl Iterator<Item = Place> {
    let word = ["land\t", "country\t", "sea\t", "city\t"][class as usize];
    TABLE.lines().filter_map(move |row| {
        // The rank has given the rows their order.
        let mut cells = row.strip_prefix(word)?.split('\t').skip(1);
        let bounds = Rect::around(pairs(cells.next()?));
        let is_near = [0.0, -360.0, 360.0]
            .into_iter()
            .any(|turn| region.meets(bounds.moved([turn, 0.0])));
        is_near.then_some(Place {
            class,
            names: cells.next()?,
            rings: cells.next()?,
        })
    })
}

fn pairs(text: &str) -> impl Iterator<Item = Point> {
    let mut numbers = text.split(' ').filter_map(|word| word.parse().ok());
    std::iter::from_fn(move || Some([numbers.next()?, numbers.next()?]))
}

impl Place {
    /// In the language of this code, or else in English.
    pub fn name(&self, language: &str) -> &'static str {
        let mut names = self.names.split('|');
        let english = names.next().unwrap_or_default();
        let translated = names.find_map(|name| name.strip_prefix(language)?.strip_prefix('='));
        translated.unwrap_or(english)
    }

    /// In degrees.
    pub fn shape(&self) -> Shape {
        let steps_per_degree = if self.class == Class::City {
            1000.0
        } else {
            100.0
        };
        let mut shape = Shape::default();
        for ring in self.rings.split(';') {
            let mut at = [0.0; 2];
            let mut positions = Vec::new();
            for step in pairs(ring) {
                at = [at[0] + step[0], at[1] + step[1]];
                positions.push(at.map(|steps| steps / steps_per_degree));
            }
            shape.add_area(vec![positions]);
        }
        shape
    }
}
