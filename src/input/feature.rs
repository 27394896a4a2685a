//! What every reader gives.

use std::collections::BTreeMap;

use serde_json::{Map, Value};

use super::crs::{System, title};
use super::{Crs, Picture};
use crate::error::{Error, Result, Warning, WarningKind, Warnings, counted, listed};
use crate::geometry::{Pixels, Point, Rect, Vec2};
use crate::keyword::folded;

/// An outer ring, then its holes. Rings do not repeat their first position.
pub(crate) type Polygon = Vec<Vec<Point>>;

/// Any geometry, flattened to its parts.
#[derive(Clone, Debug, Default)]
pub(crate) struct Shape {
    pub points: Vec<Point>,
    pub lines: Vec<Vec<Point>>,
    pub areas: Vec<Polygon>,
    /// Where its leader is to start, if that is set by hand.
    pub site: Option<Point>,
}

impl Shape {
    pub fn of_lines(lines: Vec<Vec<Point>>) -> Self {
        Self {
            lines,
            ..Self::default()
        }
    }

    /// From how many of its areas on their work is worth sharing between threads.
    pub fn least_to_share(&self) -> usize {
        if self.areas.iter().flatten().map(Vec::len).sum::<usize>() > 4000 {
            2
        } else {
            usize::MAX
        }
    }

    pub fn is_empty(&self) -> bool {
        self.points.is_empty() && self.lines.is_empty() && self.areas.is_empty()
    }

    /// Adds a line, or the point that it has collapsed to.
    pub fn add_line(&mut self, mut line: Vec<Point>) {
        line.dedup();
        if line.len() < 2 {
            self.points.extend(line)
        } else {
            self.lines.push(line)
        }
    }

    /// Adds a polygon, or the line that it has collapsed to.
    pub fn add_area(&mut self, mut rings: Polygon) {
        for ring in &mut rings {
            ring.dedup();
            if ring.len() > 1 && ring.first() == ring.last() {
                ring.pop();
            }
        }
        if rings.first().is_some_and(|outer| outer.len() >= 3) {
            rings.retain(|ring| ring.len() >= 3);
            self.areas.push(rings);
        } else if let Some(outer) = rings.into_iter().next() {
            self.add_line(outer);
        }
    }

    /// Adds rings in any order. One that lies within an odd number of others is a hole.
    pub fn add_rings(&mut self, mut rings: Vec<Vec<Point>>) {
        use crate::geometry::{encloses, ring_area, some_point};
        rings.retain(|ring| !ring.is_empty());
        rings.sort_by_cached_key(|ring| std::cmp::Reverse(ring_area(ring).to_bits()));
        let mut areas: Vec<(Rect, Polygon)> = Vec::new();
        for ring in rings {
            let bounds = Rect::around(ring.iter().copied());
            // A hole may touch its shell, so none of its corners can speak for it.
            let inner = std::cell::LazyCell::new(|| some_point(std::slice::from_ref(&ring)));
            let holds = |(outer, area): &(Rect, Polygon)| {
                outer.encloses(bounds)
                    && encloses(area, *inner)
                    && ring_area(&ring) < ring_area(&area[0])
            };
            let shell = areas.iter().position(holds);
            match shell.map(|shell| &mut areas[shell]) {
                Some((_, area)) => area.push(ring),
                None => areas.push((bounds, vec![ring])),
            }
        }
        for (_, area) in areas {
            self.add_area(area);
        }
    }

    /// The outlines of some pixels, whose row 0 and column 0 start at `corner`.
    pub fn of_pixels(pixels: &Pixels, corner: Point, pixel_size: f64) -> Self {
        let mut shape = Self::default();
        for rings in pixels.outlines() {
            shape.add_area(rings);
        }
        for p in shape.positions_mut() {
            *p = (Vec2(corner) + Vec2(*p) * pixel_size).xy();
        }
        shape
    }

    /// A point within its largest area, or on its longest line.
    pub fn middle(&self) -> Option<Point> {
        use crate::geometry::{polygon_area, some_point};
        let largest = self
            .areas
            .iter()
            .max_by(|a, b| polygon_area(a).total_cmp(&polygon_area(b)));
        let on_a_line = || {
            self.lines
                .iter()
                .max_by_key(|line| line.len())
                .map(|line| line[line.len() / 2])
        };
        largest
            .map(|area| some_point(area))
            .or_else(on_a_line)
            .or(self.points.first().copied())
    }

    pub fn append(&mut self, other: Self) {
        self.points.extend(other.points);
        self.lines.extend(other.lines);
        self.areas.extend(other.areas);
        self.site = self.site.or(other.site);
    }

    pub fn positions(&self) -> impl Iterator<Item = Point> + '_ {
        let paths = self.lines.iter().chain(self.areas.iter().flatten());
        self.points
            .iter()
            .chain(paths.flatten())
            .chain(&self.site)
            .copied()
    }

    pub fn positions_mut(&mut self) -> impl Iterator<Item = &mut Point> {
        let paths = self.lines.iter_mut().chain(self.areas.iter_mut().flatten());
        self.points
            .iter_mut()
            .chain(paths.flatten())
            .chain(&mut self.site)
    }

    pub fn may_be_in_degrees(&self) -> bool {
        self.positions()
            .all(|[x, y]| x.abs() <= 360.0 && y.abs() <= 90.0)
    }

    pub fn bounds(&self) -> Rect {
        Rect::around(self.positions())
    }
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Feature {
    pub shape: Shape,
    pub id: Option<Value>,
    pub properties: Map<String, Value>,
    /// The numbers of those properties whose text would be read otherwise, such as `12,480`.
    pub numbers: BTreeMap<String, f64>,
    /// Its name, where its format says which that is.
    pub name: Option<String>,
    /// For a part of a drawing: how that shows it.
    pub part: Option<Showing>,
    /// It shows mostly through the parts within it.
    pub is_made_of_parts: bool,
}

/// How a drawing shows a part, from the best to the worst.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Showing {
    /// Its shape is what shows of it.
    Visible,
    /// It has no paint, and the art above it shows it.
    Traced,
    /// It has no paint, and shows only if it is tinted.
    Unpainted,
    /// Art without a name covers it, as it does a hit map.
    UnderArt,
    /// Other parts cover it.
    UnderParts,
    /// It is switched off, clipped away or empty, and has no shape.
    Nowhere,
}

impl Feature {
    /// A literal key first, then the key in any case, then a dotted path. `id` falls back to the feature's id.
    pub fn get(&self, key: &str) -> Option<&Value> {
        let property = find(&self.properties, key);
        let id = self.id.as_ref().filter(|_| key.eq_ignore_ascii_case("id"));
        property
            .filter(|value| !value.is_null())
            .or(id)
            .or(property)
    }

    /// A value as it is written on a label, unless it is absent or blank.
    pub fn text(&self, key: &str) -> Option<String> {
        let by_name = || {
            self.name
                .clone()
                .filter(|_| key.eq_ignore_ascii_case("name"))
        };
        self.get(key)
            .map(|value| tidy(&written(value)))
            .filter(|text| !text.is_empty())
            .or_else(by_name)
    }

    /// The same, with its line breaks.
    pub fn lines(&self, key: &str) -> Option<String> {
        match self.get(key) {
            Some(Value::String(text)) if text.contains('\n') => {
                Some(tidy_lines(text)).filter(|text| !text.is_empty())
            }
            _ => self.text(key),
        }
    }

    pub fn has(&self, key: &str) -> bool {
        self.get(key).is_some() || self.text(key).is_some()
    }

    pub fn number(&self, key: &str) -> Option<f64> {
        self.stated_number(key)
            .or_else(|| number_in(self.get(key)?))
    }

    /// The number that its table or its column gives a property, whatever the text says.
    pub fn stated_number(&self, key: &str) -> Option<f64> {
        if self.numbers.is_empty() {
            return None;
        }
        let (name, _) = entry(&self.properties, key)?;
        self.numbers.get(name).copied()
    }

    /// Every key that leads to a value, with the dotted paths one level down.
    pub fn keys(&self) -> impl Iterator<Item = String> + '_ {
        let keys = self.properties.iter().flat_map(|(key, value)| match value {
            Value::Object(inner) => inner.keys().map(|below| format!("{key}.{below}")).collect(),
            _ => vec![key.clone()],
        });
        keys.chain(self.id.iter().map(|_| "id".into()))
            .chain(self.name.iter().map(|_| "name".into()))
    }

    /// How a message refers to the feature at `index` of its file.
    pub fn mention(&self, index: usize) -> String {
        let name = self.text("name").or_else(|| self.text("id"));
        name.map_or_else(
            || format!("feature {}", index + 1),
            |name| format!("feature {} ({name})", index + 1),
        )
    }
}

/// A number, quoted or not.
pub(super) fn number_in(value: &Value) -> Option<f64> {
    match value {
        Value::String(text) => super::table::amount(text),
        value => value.as_f64(),
    }
}

/// The property of this key, or else of the key in any case.
fn entry<'a>(properties: &'a Map<String, Value>, key: &str) -> Option<(&'a String, &'a Value)> {
    properties.get_key_value(key).or_else(|| {
        let is_ascii = key.is_ascii();
        let wanted = std::cell::LazyCell::new(|| folded(key));
        let is_same = |other: &str| {
            if is_ascii {
                other.trim().eq_ignore_ascii_case(key)
            } else {
                folded(other) == *wanted
            }
        };
        properties.iter().find(|(other, _)| is_same(other))
    })
}

fn find<'a>(properties: &'a Map<String, Value>, key: &str) -> Option<&'a Value> {
    let value = entry(properties, key).map(|(_, value)| value);
    value.or_else(|| {
        let (first, rest) = key.split_once('.')?;
        match find(properties, first)? {
            Value::Object(inner) => find(inner, rest),
            Value::Array(items) => items.get(rest.parse::<usize>().ok()?),
            _ => None,
        }
    })
}

fn written(value: &Value) -> String {
    match value {
        Value::Null | Value::Object(_) => String::new(),
        Value::String(text) => text.clone(),
        Value::Array(items) => items.iter().map(written).collect::<Vec<_>>().join(", "),
        // Tables often store whole numbers as floats.
        Value::Number(number) if number.is_f64() => number.as_f64().unwrap_or_default().to_string(),
        other => other.to_string(),
    }
}

/// Text with single spaces between its words, and nothing that XML forbids. No-break spaces stay.
pub(crate) fn tidy(text: &str) -> String {
    let separates =
        |c: char| c.is_control() || (c.is_whitespace() && !matches!(c, '\u{a0}' | '\u{202f}'));
    let text = text.replace(['\u{feff}', '\u{fffe}', '\u{ffff}'], "");
    text.trim()
        .split(separates)
        .filter(|word| !word.is_empty())
        .collect::<Vec<_>>()
        .join(" ")
}

/// Each line tidied, and blank ones dropped. A carriage return alone is a space.
pub(crate) fn tidy_lines(text: &str) -> String {
    text.split('\n')
        .map(tidy)
        .filter(|line| !line.is_empty())
        .collect::<Vec<_>>()
        .join("\n")
}

/// Text in the form in which it is compared: in any case, Turkish too, and in one normal form.
pub(crate) fn caseless(text: &str) -> String {
    if text.is_ascii() {
        return text.to_ascii_lowercase();
    }
    let lower: String = unicode_normalization::UnicodeNormalization::nfc(text)
        .flat_map(char::to_lowercase)
        .collect();
    lower
        .replace("i\u{307}", "i")
        .replace('ı', "i")
        .replace('ς', "σ")
}

/// The features of one file.
#[derive(Clone, Debug, Default)]
pub(crate) struct Layer {
    pub features: Vec<Feature>,
    pub crs: Crs,
    /// The drawing whose parts the features are, or the image that came with the annotations.
    pub picture: Option<Picture>,
    /// What kind of file it is, in words.
    pub format: &'static str,
    /// The size of the image that was annotated, where the file tells it.
    pub canvas: Option<[f64; 2]>,
    /// The height of that image's pixels over their width.
    pub pixel_aspect: Option<f64>,
    /// The tables, sheets or images in the file, if it can hold several.
    pub tables: Vec<String>,
    pub drawing: Option<Outline>,
    /// The other files that it was read from.
    pub linked: Vec<std::path::PathBuf>,
    /// Its reader has decided what the marks in its numbers mean.
    pub has_settled_numbers: bool,
    /// For each joined table, the keys of the rows that match none of its features.
    pub unmatched: Vec<Vec<String>>,
    /// The values that its features or their joined rows have for `--facet`.
    pub facets: Vec<String>,
}

/// What an SVG holds besides its parts.
#[derive(Clone, Debug)]
pub(crate) struct Outline {
    /// The groups that `--parts` and `--hide` can name, each with its depth.
    pub groups: Vec<(usize, String)>,
    /// Those of the asked groups that it has.
    pub found: Vec<String>,
    /// Where its names come from.
    pub names_from: String,
    /// They are in another language than its first.
    pub is_translated: bool,
    /// From its user units to its pixels: a factor, and then an offset.
    pub units: [Point; 2],
}

impl Layer {
    /// Annotations of an image.
    pub fn in_pixels(format: &'static str, features: Vec<Feature>) -> Self {
        Self {
            features,
            format,
            crs: Crs::Pixel,
            ..Self::default()
        }
    }

    /// Takes the system that each feature declares. Where they differ, all go to longitude and latitude.
    pub fn declare(&mut self, systems: Vec<Option<Crs>>) -> Result<()> {
        let Some(first) = systems.iter().flatten().next() else {
            return Ok(());
        };
        let agrees = |(declared, feature): (&Option<Crs>, &Feature)| match declared {
            Some(declared) => declared == first,
            None => {
                *first == Crs::LonLat
                    || feature.shape.is_empty()
                    || !feature.shape.may_be_in_degrees()
            }
        };
        if systems.iter().zip(&self.features).all(agrees) {
            self.crs = first.clone();
            return Ok(());
        }
        let mut known = std::collections::HashMap::new();
        let degrees = System::wgs84().ok();
        for (index, (feature, declared)) in self.features.iter_mut().zip(&systems).enumerate() {
            // One that declares nothing is in degrees if it can be.
            let Some(Crs::Named(name)) = declared
                .as_ref()
                .or_else(|| (!feature.shape.may_be_in_degrees()).then_some(first))
            else {
                continue;
            };
            let system = known
                .entry(name)
                .or_insert_with(|| System::new(name))
                .as_ref()
                .ok()
                .zip(degrees.as_ref());
            let mention = feature.mention(index);
            for p in feature.shape.positions_mut() {
                *p = system
                    .and_then(|(from, to)| from.convert(to, *p))
                    .ok_or_else(|| {
                        let cause = format!(
                            "{mention} cannot be converted from its system, {}",
                            title(name)
                        );
                        Error::input(cause, "export all features in one system")
                    })?;
            }
        }
        self.crs = Crs::LonLat;
        Ok(())
    }

    /// Takes out the features without geometry, and says so.
    pub fn drop_unlocated(&mut self, notes: &mut Warnings) {
        let unlocated = self
            .features
            .iter()
            .enumerate()
            .filter(|(_, feature)| feature.shape.is_empty());
        let mentions: Vec<String> = unlocated
            .map(|(index, feature)| feature.mention(index))
            .collect();
        if !mentions.is_empty() {
            notes.push(Warning::new(
                WarningKind::LeftOut,
                format!(
                    "left out {} without geometry: {}",
                    counted(mentions.len(), "feature"),
                    listed(mentions, 5)
                ),
            ));
            self.features.retain(|feature| !feature.shape.is_empty());
        }
    }
}
