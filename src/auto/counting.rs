//! Text counted against room, which tells the likely size of type before any label is placed.

use super::Subject;
use crate::error::Result;
use crate::layout::{self, Method};
use crate::scene;
use crate::style::SMALLEST_TYPE;

/// In ems: the width of an average letter, and the height of a line.
const LETTER: f64 = 0.53;
const LINE: f64 = 1.2;
/// In ems: what a line of a key takes besides its name.
const KEY_NUMERAL: f64 = 5.0;
/// An area holds a name if it is this many times as large as the name's box.
const AREA_FOR_A_NAME: f64 = 1.2;
/// The share of names that should fit in their areas.
const MOST_NAMES: f64 = 0.5;
/// The names of points and lines should cover no more than this share of a picture.
const MOST_LETTERING: f64 = 0.11;
/// All names together should cover no more than that.
const MOST_COVERED: f64 = 0.26;
/// Labels should fill no more than this share of a column, and of the two sides of a contour.
const FULL_COLUMN: f64 = 0.85;
const FULL_CONTOUR: f64 = 0.62;
/// The labels at both sides should leave the picture this share of the width.
const LEFT_FOR_PICTURES: f64 = 0.5;

/// What the pictures ask of a page.
pub(super) struct Census {
    /// The labels that are wanted.
    pub count: usize,
    /// Those that all pictures have, and the most that one has.
    pub shared: usize,
    pub most_in_one: usize,
    pub pictures: usize,
    /// They are drawings or images, and not maps.
    pub is_art: bool,
    pub has_holds: bool,
    /// Most parts are layers that lie one over another.
    pub is_layered: bool,
    /// The share of the pictures that named areas cover.
    pub covered: f64,
    /// The width of the pictures side by side, over their height.
    pub aspect: f64,
    /// For each named area, from the least: its share of the pictures over its name's square ems.
    roominess: Vec<f64>,
    /// The square ems of the other names.
    lettering: f64,
    /// The width of a typical name, in ems.
    typical_width: f64,
}

impl Census {
    pub fn new(subject: &Subject) -> Result<Self> {
        let maps = subject.projected.clone().framed(subject.figure, None)?;
        let mut labels = subject.labels.to_vec();
        scene::shortlist(&mut labels, maps.iter().flat_map(|map| &map.items));
        let width = |label: usize| LETTER * labels[label].text.chars().count() as f64;

        // Count the labels of each picture, and weigh their names against the room that they have.
        let mut in_pictures = vec![0; labels.len()];
        let mut most_in_one = 0;
        let mut roominess = Vec::new();
        let mut lettering = 0.0;
        let mut covered = 0.0;
        for map in &maps {
            let mut is_here = vec![false; labels.len()];
            for item in &map.items {
                let Some(label) = item.label.filter(|&label| labels[label].omitted.is_none())
                else {
                    continue;
                };
                is_here[label] = true;
                let name = width(label) * LINE;
                if item.shape.areas.is_empty() {
                    lettering += name;
                } else {
                    let share = item.area() / map.extent.area() / maps.len() as f64;
                    covered += share;
                    roominess.push(share / name);
                }
            }
            most_in_one = most_in_one.max(is_here.iter().filter(|&&is_here| is_here).count());
            for (count, is_here) in in_pictures.iter_mut().zip(is_here) {
                *count += usize::from(is_here);
            }
        }
        roominess.sort_unstable_by(f64::total_cmp);

        // Sum up.
        let wanted = scene::by_priority(&labels);
        Ok(Self {
            count: wanted.len(),
            shared: in_pictures
                .iter()
                .filter(|&&count| count == maps.len())
                .count(),
            most_in_one,
            pictures: maps.len(),
            is_art: maps.iter().any(|map| map.picture.is_some()),
            is_layered: layout::stacked_layers(&maps, &labels).is_some(),
            has_holds: wanted.iter().any(|&label| labels[label].hold.is_some()),
            aspect: maps.iter().map(|map| map.aspect()).sum(),
            covered,
            roominess,
            lettering,
            typical_width: wanted.iter().map(|&label| width(label)).sum::<f64>()
                / wanted.len().max(1) as f64,
        })
    }

    /// The largest type, in px, that is likely to fit a canvas.
    pub fn likely_type(&self, method: Method, between: bool, canvas: [f64; 2]) -> f64 {
        let height = canvas[1].min(canvas[0] / self.aspect);
        if method.names_inside {
            return self.likely_type_inside(height * height * self.aspect);
        }
        // Labels need the length of a column, or of both sides of a picture.
        let around = FULL_CONTOUR * (height + canvas[1]) / LINE;
        let by_length = if between {
            let unshared = (self.most_in_one - self.shared) as f64;
            (FULL_COLUMN * canvas[1] / (LINE * self.shared as f64)).min(around / 2.0 / unshared)
        } else {
            around / self.most_in_one as f64
        };
        // Many also need width, where a few find hollows.
        let columns = 2.0 * self.pictures as f64 - if between { 2.0 } else { 0.0 };
        let spare =
            (canvas[0] - canvas[1] * self.aspect).max((1.0 - LEFT_FOR_PICTURES) * canvas[0]);
        let by_width = spare / (columns * self.typical_width);
        by_length.min(by_width.max(by_length / 4.0))
    }

    /// The same for names in pictures of so many square pixels.
    pub fn likely_type_inside(&self, area: f64) -> f64 {
        let tight = self
            .roominess
            .get(((1.0 - MOST_NAMES) * self.roominess.len() as f64) as usize);
        let in_areas = tight.map_or(f64::INFINITY, |roominess| {
            roominess * area / AREA_FOR_A_NAME
        });
        let all_names = self.most_in_one as f64 * self.pictures as f64 * self.typical_width * LINE;
        let uncluttered =
            (MOST_LETTERING * area / self.lettering).min(MOST_COVERED * area / all_names);
        in_areas.min(uncluttered).sqrt()
    }

    /// Whether a key to all names would leave half of a canvas, in the smallest type.
    pub fn has_room_for_a_key(&self, canvas: [f64; 2]) -> bool {
        let line = (self.typical_width + KEY_NUMERAL) * LINE * SMALLEST_TYPE * SMALLEST_TYPE;
        self.count as f64 * line <= canvas[0] * canvas[1] / 2.0
    }
}
