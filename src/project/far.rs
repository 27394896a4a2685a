//! The parts of a map that lie far from the rest, such as overseas regions and misplaced points.

use crate::error::{Warning, WarningKind, Warnings, listed};
use crate::geometry::{Point, Rect, Vec2};
use crate::input::Shape;
use crate::scene::{Item, Label, Panel, Role};

/// The core is this share of the features, around their median.
const CORE: f64 = 0.6;
/// Among areas, a part is far beyond this share of the main area's size.
const AREA_GAP: f64 = 0.1;
/// The same among points and lines, which have gaps anyway.
const POINT_GAP: f64 = 0.75;
/// Among few points wide gaps are usual, so this over their number adds to that share.
const FEW: f64 = 7.0;
/// Far parts move only if they hold no more than this share of the features.
const MOST_MOVED: f64 = 0.34;
/// Among at least so many points, a few that are only some way off may move too: this share of them at most.
const MANY_POINTS: usize = 20;
const MOST_OUTLYING: f64 = 0.08;
const OUTLYING_GAP: f64 = 0.12;
/// What stays must be no more than this share of the map, or moving gains too little.
const MOST_LEFT: f64 = 0.72;
/// A far part takes others along that are within this share of its own size.
const OWN_REACH: f64 = 0.3;
const MOST_INSETS: usize = 9;
/// From this many degrees across, the main area is the world.
const WORLD: [f64; 2] = [170.0, 95.0];

/// Boxes in degrees, with longitudes taken within half a turn of `middle`.
pub(super) struct Division {
    middle: Point,
    main: Rect,
    pub far: Vec<Rect>,
}

fn part_bounds(shape: &Shape) -> impl Iterator<Item = Rect> {
    let paths = shape
        .areas
        .iter()
        .map(|area| &area[0][..])
        .chain(shape.lines.iter().map(Vec::as_slice));
    paths
        .chain(shape.points.chunks(1))
        .map(|path| Rect::around(path.iter().copied()))
}

fn subjects(panels: &[Panel]) -> impl Iterator<Item = &Item> {
    panels
        .iter()
        .flat_map(|panel| &panel.strata)
        .flat_map(|stratum| &stratum.items)
        .filter(|item| item.role == Role::Subject)
}

impl Division {
    /// Where nothing is far, `far` is empty.
    pub fn of(panels: &[Panel]) -> Self {
        Self::with_gap(panels, POINT_GAP, MOST_MOVED)
    }

    /// Points move that are only some way off. Unless that `is_asked`, they must be a few among many.
    pub fn eager(panels: &[Panel], is_asked: bool) -> Option<Self> {
        let are_many = || {
            subjects(panels).count() >= MANY_POINTS * panels.len()
                && subjects(panels)
                    .all(|item| item.shape.areas.is_empty() && item.shape.lines.is_empty())
        };
        let most_moved = if is_asked { MOST_MOVED } else { MOST_OUTLYING };
        (is_asked || are_many())
            .then(|| Self::with_gap(panels, OUTLYING_GAP, most_moved))
            .filter(|division| !division.far.is_empty())
    }

    fn with_gap(panels: &[Panel], point_gap: f64, most_moved: f64) -> Self {
        let girth = |rect: &Rect| {
            (rect.size()[0] * libm::cos(rect.centre()[1].to_radians()) + 1e-9)
                * (rect.size()[1] + 1e-9)
        };

        // The core is the features nearest to the median.
        let largest =
            |item: &Item| part_bounds(&item.shape).max_by(|a, b| girth(a).total_cmp(&girth(b)));
        let mut chief: Vec<Rect> = subjects(panels).filter_map(largest).collect();
        let median = |k: usize, chief: &mut Vec<Rect>| {
            chief.sort_unstable_by(|a, b| a.centre()[k].total_cmp(&b.centre()[k]));
            chief
                .get(chief.len() / 2)
                .map_or(0.0, |rect| rect.centre()[k])
        };
        let mut division = Self {
            middle: [median(0, &mut chief), median(1, &mut chief)],
            main: Rect::EMPTY,
            far: Vec::new(),
        };
        let mut chief: Vec<Rect> = chief.into_iter().map(|rect| division.near(rect)).collect();
        let off_middle = |rect: &Rect| {
            division.gap(
                Rect::around([rect.centre()]),
                Rect::around([division.middle]),
            )
        };
        chief.sort_by(|a, b| off_middle(a).total_cmp(&off_middle(b)));
        division.main = chief
            .iter()
            .take((CORE * chief.len() as f64).ceil() as usize)
            .fold(Rect::EMPTY, |all, &bounds| all.join(bounds));

        // It takes in every part within reach, until no more come.
        let has_areas = subjects(panels).any(|item| !item.shape.areas.is_empty());
        let mut waiting: Vec<Rect> = subjects(panels)
            .flat_map(|item| part_bounds(&item.shape))
            .map(|rect| division.near(rect))
            .collect();
        let whole = waiting
            .iter()
            .fold(Rect::EMPTY, |all, &bounds| all.join(bounds));
        let share = if has_areas {
            AREA_GAP
        } else {
            point_gap + FEW / chief.len().max(1) as f64
        };
        let reach =
            |division: &Self| share * division.size(division.main).into_iter().fold(0.0, f64::max);
        for _ in 0..100 {
            let before = division.main;
            let count = waiting.len();
            let most = reach(&division);
            let near: Vec<Rect> = waiting
                .extract_if(.., |part| division.gap(*part, before) <= most)
                .collect();
            division.main = near.into_iter().fold(before, Rect::join);
            if waiting.len() == count {
                break;
            }
        }

        // Group the parts that are left.
        let most = reach(&division);
        for part in waiting {
            division.add_far(part, most);
            if division.far.len() > 20 * MOST_INSETS {
                break;
            }
        }

        // They move only if they are few and small, and the main map gains by it.
        let area = |rect: Rect| {
            let [width, height] = division.size(rect);
            width.max(height / 3.0) * height.max(width / 3.0)
        };
        let moved = chief
            .iter()
            .filter(|bounds| !division.main.contains(bounds.centre()))
            .count();
        let is_world =
            (0..2).all(|k| division.main.size()[k] > WORLD[k]) || division.main.size()[0] > 260.0;
        let is_modest = moved as f64 <= most_moved * chief.len() as f64
            && (has_areas || chief.len() >= 4)
            && division.far.len() <= MOST_INSETS;
        let is_smaller = division.far.iter().all(|&far| {
            !has_areas
                || division.size(far)[1]
                    < 1.5 * division.size(division.main)[1].max(division.size(division.main)[0])
        });
        if is_world
            || !is_modest
            || !is_smaller
            || area(division.main) == 0.0
            || area(division.main) > MOST_LEFT * area(whole)
        {
            division.far.clear();
        }
        division
            .far
            .sort_by(|a, b| b.centre()[1].total_cmp(&a.centre()[1]));
        division
    }

    /// Joins a part to the far ones within `reach` of it, or near it for their size, as an island is to Alaska.
    fn add_far(&mut self, mut part: Rect, reach: f64) {
        let longest = |rect: Rect| self.size(rect).into_iter().fold(0.0, f64::max);
        let belong =
            |a: Rect, b: Rect| self.gap(a, b) <= reach.max(OWN_REACH * longest(a).max(longest(b)));
        let mut others = self.far.clone();
        while let Some(index) = others.iter().position(|&other| belong(part, other)) {
            part = part.join(others.remove(index));
        }
        others.push(part);
        self.far = others;
    }

    fn near(&self, rect: Rect) -> Rect {
        rect.moved([
            360.0 * ((self.middle[0] - rect.centre()[0]) / 360.0).round(),
            0.0,
        ])
    }

    /// In degrees of latitude.
    fn size(&self, rect: Rect) -> [f64; 2] {
        [
            rect.size()[0] * libm::cos(self.middle[1].to_radians()).max(0.2),
            rect.size()[1],
        ]
    }

    fn gap(&self, a: Rect, b: Rect) -> f64 {
        let [across, up] = self.size(Rect::new(
            [0.0; 2],
            (Vec2(a.min) - b.max).max(Vec2(b.min) - a.max).max(0.0).xy(),
        ));
        (across * across + up * up).sqrt()
    }

    fn inset_of(&self, path: &[Point]) -> Option<usize> {
        let centre = self.near(Rect::around(path.iter().copied())).centre();
        self.far
            .iter()
            .position(|far| far.grown(1e-9).contains(centre))
            .filter(|_| !self.main.contains(centre))
    }

    /// Takes the far parts out of a panel, into a panel for each inset. A label goes with its feature's largest part.
    pub fn split(&self, panel: &mut Panel) -> Vec<(Panel, Option<usize>)> {
        let mut insets: Vec<(Panel, Option<usize>)> = vec![
            (
                Panel {
                    has_sea: panel.has_sea,
                    ..Panel::default()
                },
                None
            );
            self.far.len()
        ];

        // Deal the parts of each subject to the insets. Its label goes with its middle.
        for stratum in panel.strata.iter_mut().filter(|_| !self.far.is_empty()) {
            let items = if stratum.role == Role::Subject {
                std::mem::take(&mut stratum.items)
            } else {
                Vec::new()
            };
            for (inset, _) in insets.iter_mut() {
                inset.strata.push(stratum.clone());
            }
            for mut item in items {
                let shape = std::mem::take(&mut item.shape);
                let outline = item.outline.take();
                let labeled = shape
                    .site
                    .or(shape.middle())
                    .and_then(|at| self.inset_of(&[at]));
                let place = |path: &[Point]| self.inset_of(path).map_or(0, |inset| inset + 1);
                let mut pieces = vec![
                    Item {
                        outline: outline.as_ref().map(|_| Vec::new()),
                        ..item.clone()
                    };
                    insets.len() + 1
                ];
                for area in shape.areas {
                    pieces[place(&area[0])].shape.areas.push(area);
                }
                for line in shape.lines {
                    pieces[place(&line)].shape.lines.push(line);
                }
                for point in shape.points {
                    pieces[place(&[point])].shape.points.push(point);
                }
                for line in outline.into_iter().flatten() {
                    pieces[place(&line)]
                        .outline
                        .get_or_insert_default()
                        .push(line)
                }
                for (inset, mut piece) in [None]
                    .into_iter()
                    .chain((0..).map(Some))
                    .zip(pieces)
                    .filter(|(_, piece)| !piece.shape.is_empty())
                {
                    (piece.label, piece.shape.site) = if inset == labeled {
                        (item.label, shape.site)
                    } else {
                        (None, None)
                    };
                    match inset.map(|inset: usize| &mut insets[inset]) {
                        Some((panel, owner)) => {
                            *owner = owner.or(item.label);
                            if let Some(stratum) = panel.strata.last_mut() {
                                stratum.items.push(piece.clone());
                            }
                        }
                        None => stratum.items.push(piece),
                    }
                }
            }
        }
        insets
    }

    /// Names the points that are likely to be mistakes, with the mistake.
    pub fn report_strays(&self, panels: &[Panel], labels: &[Label], warnings: &mut Warnings) {
        let [width, height] = self.size(self.main);
        let around = self.main.grown(width.max(height) / 2.0);
        let is_lone = |item: &&Item| {
            item.shape.points.len() == 1
                && item.shape.lines.is_empty()
                && item.shape.areas.is_empty()
        };
        let points: Vec<(Point, &Item)> = subjects(panels)
            .filter(is_lone)
            .map(|item| (item.shape.points[0], item))
            .collect();

        // Guess which slip would have put a point where it is.
        let cause = |[x, y]: Point| {
            let fits = |p: Point| around.contains(self.near(Rect::around([p])).min);
            let is_remote = self.inset_of(&[[x, y]]).is_some()
                && self.gap(self.near(Rect::around([[x, y]])), self.main) > 2.0 * width.max(height);
            Some(match () {
                _ if [x, y] == [0.0; 2]
                    && points.len() > 2
                    && (width > 30.0 || !around.contains([x, y])) =>
                {
                    "at 0, 0, where a missing position often ends up"
                }
                _ if !is_remote => return None,
                _ if fits([-x, y]) => {
                    "far from the rest, perhaps for a wrong sign of the longitude"
                }
                _ if fits([x, -y]) => "far from the rest, perhaps for a wrong sign of the latitude",
                _ if fits([-x, -y]) => "far from the rest, perhaps for wrong signs",
                _ if fits([y, x]) => {
                    "far from the rest, perhaps with longitude and latitude swapped"
                }
                _ if width.max(height) > 8.0 => return None,
                _ => "far from the rest",
            })
        };
        let mut strays = std::collections::BTreeMap::<&str, Vec<&str>>::new();
        for (cause, item) in points
            .iter()
            .filter_map(|&(at, item)| Some((cause(at)?, item)))
        {
            strays.entry(cause).or_default().push(
                item.label
                    .map_or("a point without a name", |label| &labels[label].text),
            );
        }
        for (cause, names) in strays {
            warnings.push(
                Warning::new(
                    WarningKind::Coordinates,
                    format!("found {} {cause}", listed(names, 5)),
                )
                .with_remedy("check the coordinates, or leave that out with --where"),
            );
        }
    }
}
