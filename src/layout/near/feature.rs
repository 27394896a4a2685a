//! The features of one picture that ask for a name.

use super::area::Area;
use super::candidate::Surroundings;
use super::kept::ROUNDING;
use super::typeset::{self, Setting};
use crate::layout::ranking::Ranking;

use crate::geometry::{Point, distance};
use crate::layout::context::Context;
use crate::layout::occupancy::{GRAZE, MARKER_MARGIN};
use crate::layout::{Place, cost};
use crate::parallel;
use crate::random::Random;
use crate::scene::Item;
use crate::sites::{self, Spot, Track};

/// Among more labels than this, the names of points are not tried in several lines.
const MOST_FOR_WRAPPING: usize = 3000;
/// From this many items on, they are measured on several threads.
const LEAST_TO_SHARE: usize = 40;
/// Among more labels than this, only the two highest points in each cell of this many pixels ask for a place.
pub(super) const SWARM: usize = 10_000;
const SWARM_CELL: f64 = 16.0;
/// An area calls for a step toward the largest type from this side of a square in ems, and this multiple of the median area.
const LARGE_AREAS: [(f64, f64); 2] = [(6.0, 6.0), (11.0, 18.0)];
/// The features that need a leader in the picture are small, so their dots are this share of the usual size.
const CALLOUT_DOT: f64 = 0.8;
/// A feature keeps its random numbers while it stays in a cell of this many pixels.
const KEY_CELL: f64 = 4.0;

pub(super) struct Feature<'a> {
    pub item: usize,
    pub label: usize,
    /// The seed of its random numbers.
    pub key: u64,
    pub shape: Shape<'a>,
    /// Its site, if that is set by hand.
    pub site: Option<Point>,
    /// Empty for a feature that cannot be named here.
    pub settings: Vec<Setting>,
}

pub(super) enum Shape<'a> {
    Point { at: Point, radius: f64 },
    Line(Vec<Track>),
    Area(Area<'a>),
}

impl Feature<'_> {
    pub fn middle(&self) -> Point {
        match &self.shape {
            _ if let Some(site) = self.site => site,
            &Shape::Point { at, .. } => at,
            Shape::Line(tracks) => tracks[0].at(tracks[0].length() / 2.0),
            Shape::Area(area) => area.pole(),
        }
    }

    /// Where a leader could start.
    pub fn spots(&self) -> Vec<Spot> {
        match &self.shape {
            _ if let Some(site) = self.site => vec![Spot::point(site, 0.0)],
            &Shape::Point { at, .. } => vec![Spot::point(at, 0.0)],
            Shape::Line(tracks) => tracks[0].spots(false),
            Shape::Area(area) => area.interior.spots(false),
        }
    }

    /// The settings for the end of a leader. An area that needs one is small, and so is its name. So is any name in a crowd.
    pub fn callout_settings(
        &self,
        is_crowded: bool,
    ) -> impl Iterator<Item = (usize, &Setting)> + Clone {
        let size = |setting: &Setting| setting.block.look.size.0;
        let smallest = self.settings.iter().map(size).fold(f64::INFINITY, f64::min);
        let is_small = is_crowded || matches!(self.shape, Shape::Area(_));
        self.settings
            .iter()
            .enumerate()
            .filter(move |(_, setting)| !is_small || size(setting) == smallest)
    }

    /// The space that a setting keeps above and below.
    pub fn padding(&self, setting: usize) -> f32 {
        0.6 * self.settings[setting].block.padding() as f32
    }

    /// The radius of its marker, if it has one.
    pub fn marker(&self) -> Option<f64> {
        if let Shape::Point { radius, .. } = self.shape {
            Some(radius)
        } else {
            None
        }
    }

    /// The radius of the dot at the start of its leader.
    pub fn dot(&self, surroundings: &Surroundings) -> f64 {
        if self.marker().is_some() {
            0.0
        } else {
            CALLOUT_DOT * surroundings.style.leader.dot.0
        }
    }

    /// The radius that others keep off, around the start of its leader.
    pub fn kept_clear(&self, surroundings: &Surroundings) -> f64 {
        self.marker()
            .map_or(self.dot(surroundings) + 1.0, |radius| {
                radius + MARKER_MARGIN
            })
            .max(GRAZE)
    }
}

/// Highest rank first.
pub(super) fn features<'a>(
    context: &Context,
    surroundings: &Surroundings<'a>,
    ranking: &Ranking,
) -> Vec<Feature<'a>> {
    let items = &surroundings.occupancy.map.items;
    let style = context.style;
    let hopeless = hopeless(items, ranking);

    // Measuring the areas takes longest, and needs no fonts, which only one thread can use.
    let mut named = Vec::new();
    for (index, item) in items.iter().enumerate() {
        let Some(label) = item
            .label
            .filter(|&label| ranking.standing(label).is_some())
        else {
            continue;
        };
        let count = if context.method.has_callouts {
            context.labels[label].leaders
        } else {
            1
        };
        named.push((index, label, count));
    }
    let measured = parallel::map(&named, LEAST_TO_SHARE, |&(index, _, count)| {
        shapes(index, count, surroundings)
    });

    // Set each name in every way that suits its shape.
    let mut features = Vec::new();
    for ((index, label, _), shapes) in named.into_iter().zip(measured) {
        let item = &items[index];
        // A label that is held to a side, or kept at one, goes there.
        let is_held = context.method.has_sides
            && (context.labels[label].hold.is_some()
                || context
                    .kept_labels(label)
                    .iter()
                    .any(|earlier| earlier.place != Place::Inside));
        for (shape, piece) in shapes.into_iter().zip(0..) {
            let wrap = style.spacing.wrap.0;
            let may_wrap = ranking.order.len() <= MOST_FOR_WRAPPING;
            // Among points and lines a second size reads as rank, so a figure that sets one has one.
            let smaller = (!context.has_text_size).then_some(cost::SMALLER_ELSEWHERE);
            let smaller_area = if context.has_text_size {
                cost::SMALLER_ELSEWHERE
            } else {
                cost::SMALLER_IN_AN_AREA
            };
            let settings = match shape {
                _ if is_held || hopeless[index] => Vec::new(),
                Shape::Point { .. } => typeset::settings(context, label, wrap, may_wrap, smaller),
                Shape::Line(_) => {
                    typeset::settings(context, label, f64::INFINITY, may_wrap, smaller)
                }
                Shape::Area(_) => typeset::settings(context, label, wrap, true, Some(smaller_area)),
            };
            features.push(Feature {
                item: index,
                label,
                key: Random::mixed(place_key(item), piece),
                shape,
                site: item.shape.site,
                settings,
            });
        }
    }
    enlarge_large_areas(&mut features, context);
    // Equals are mixed, lest a limit on the work favour one side of the picture.
    features.sort_by(|a, b| {
        ranking
            .penalty(b.label)
            .total_cmp(&ranking.penalty(a.label))
            .then(a.key.cmp(&b.key))
    });
    features
}

/// A number that depends on where an item is, and neither on its name nor on other items.
fn place_key(item: &Item) -> u64 {
    let [x, y] = item
        .shape
        .bounds()
        .centre()
        .map(|v| (v / KEY_CELL) as i64 as u64);
    Random::mixed(x, y)
}

/// Up to `count` parts of an item, each of which is to be named.
fn shapes<'a>(index: usize, count: usize, surroundings: &Surroundings<'a>) -> Vec<Shape<'a>> {
    let item = &surroundings.occupancy.map.items[index];
    let style = surroundings.style;
    if !item.shape.areas.is_empty() {
        return Area::largest(index, count, surroundings.occupancy)
            .into_iter()
            .map(Shape::Area)
            .collect();
    }
    if !item.shape.lines.is_empty() {
        let tracks = sites::joined(&item.shape.lines);
        if count == 1 {
            return vec![Shape::Line(tracks)];
        }
        return tracks
            .into_iter()
            .take(count)
            .map(|track| Shape::Line(vec![track]))
            .collect();
    }
    let radius =
        surroundings.occupancy.marker_scale * item.look.radius.unwrap_or(style.marker.radius.0);
    sites::central_first(&item.shape.points)
        .into_iter()
        .take(count)
        .map(|at| Shape::Point { at, radius })
        .collect()
}

fn enlarge_large_areas(features: &mut [Feature], context: &Context) {
    let size = |feature: &Feature| {
        if let Shape::Area(area) = &feature.shape {
            Some(area.size)
        } else {
            None
        }
    };
    let mut sizes: Vec<f64> = features.iter().filter_map(size).collect();
    sizes.sort_unstable_by(f64::total_cmp);
    for feature in features {
        let (Some(size), Some(usual)) = (size(feature), feature.settings.first()) else {
            continue;
        };
        let median = sizes[sizes.len() / 2];
        let em = usual.block.look.size.0;
        let steps = LARGE_AREAS
            .iter()
            .filter(|(ems, times)| size.sqrt() >= ems * em && size >= times * median)
            .count();
        let steps = steps.max(kept_steps(feature, context));
        // A size that a rule has set means something else.
        if steps > 0 && context.labels[feature.label].look.size == context.style.label.size {
            typeset::enlarge(context, &mut feature.settings, steps);
        }
        if let Shape::Area(area) = &feature.shape
            && context.maps[0].definition().is_some()
            && !context.labels[feature.label].is_numeral
        {
            typeset::spread(context, &mut feature.settings, area);
        }
    }
}

/// The steps toward the largest type that a name has in a layout that is kept.
fn kept_steps(feature: &Feature, context: &Context) -> usize {
    let has = |step: usize| {
        context.kept_labels(feature.label).iter().any(|earlier| {
            feature.settings.iter().any(|setting| {
                let size = typeset::larger(context, &setting.block, step).size;
                setting.block.look == feature.settings[0].block.look
                    && distance(size, earlier.rect.size()) <= ROUNDING
            })
        })
    };
    (1..=LARGE_AREAS.len()).find(|&step| has(step)).unwrap_or(0)
}

/// For each item, whether it is a point so deep in a swarm that its text need not even be measured.
fn hopeless(items: &[Item], ranking: &Ranking) -> Vec<bool> {
    let mut hopeless = vec![false; items.len()];
    if ranking.order.len() <= SWARM {
        return hopeless;
    }
    let key = |(index, item): (usize, &Item)| {
        let at = item
            .shape
            .points
            .first()
            .filter(|_| item.shape.lines.is_empty() && item.shape.areas.is_empty())?;
        // Numbers of 0 or more sort as their bits do.
        Some((
            at.map(|v| (v / SWARM_CELL) as i64),
            !ranking.standing(item.label?)?.to_bits(),
            index,
        ))
    };
    let mut points: Vec<_> = items.iter().enumerate().filter_map(key).collect();
    points.sort_unstable();
    for point in points
        .chunk_by(|a, b| a.0 == b.0)
        .flat_map(|cell| cell.iter().skip(2))
    {
        hopeless[point.2] = true;
    }
    hopeless
}
