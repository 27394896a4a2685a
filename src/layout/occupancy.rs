//! What shows where in one picture, and what a name or a leader pays for covering it. Every placement asks here.

use std::sync::OnceLock;

use super::context::Context;
use super::cost;
use super::merging::{MERGING_GAP, read_as_one};
use super::sheet::{Leader, Pane, TextBox};

use crate::geometry::{
    Grid, Point, Rect, TOUCH, TurnedRect, contact, distance, distance_to_segment, edges, pieces,
    polygon_area, segment_distance,
};
use crate::input::Polygon;
use crate::project::Map;
use crate::scene::{Item, Role};
use crate::sites::{self, Raster};
use crate::solve::cost::{Clearance, Overrun};
use crate::style::Style;

/// A drawing with more parts than this is all overlaps, which no leader can keep off.
const MOST_PARTS: usize = 40;
/// To a reader, an area of fewer square pixels than this is a dot.
pub(super) const TINY_AREA: f64 = 45.0;
/// The space around a marker that names and leaders keep out of.
pub(super) const MARKER_MARGIN: f64 = 0.4;
/// A leader this near to the middle of a dot runs through it.
pub(super) const GRAZE: f64 = 2.1;
/// Another marker this near to a name could be taken for its own.
const DOUBT: f64 = 7.0;
/// The space at the ends of a fixed label, and above and below it.
const FIXED_GAP: [f64; 2] = [4.0, 0.5];
const KEPT_GAP: [f64; 2] = [2.0, 0.0];
/// Past this many markers at one name, no more are looked at.
const MOST_MET: usize = 48;
/// The cells of the grids hold about so many marks, with sides in this range.
const MARKS_IN_A_CELL: f64 = 6.0;
const CELL_SIDES: [f64; 2] = [3.0, 24.0];

#[derive(Clone, Copy)]
enum Shape {
    Marker { at: Point, radius: f64 },
    Line([Point; 2]),
}

#[derive(Clone, Copy, PartialEq)]
enum Class {
    Obstacle,
    /// Its label is to be placed.
    Labeled,
    Unlabeled,
    Base,
    /// The outline of a whole world, or the box and the links of an area that is enlarged.
    Edge,
}

struct Mark {
    shape: Shape,
    class: Class,
    item: usize,
}

struct FixedLeader {
    path: Vec<Point>,
    bounds: Rect,
    /// Its label is fixed by hand, and not set by an earlier search.
    is_by_hand: bool,
}

/// What names must keep clear. Obstacles always are; the rest only costs where it is not.
#[derive(Clone, Copy)]
pub(super) struct KeepClear {
    pub markers: bool,
    pub lines: bool,
}

/// What ties a name to its feature.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Tie {
    /// It lies on its area, or at the edge of it.
    Within,
    /// It runs along its line, or stands by it.
    Along,
    /// It stands beside this point.
    Beside(Point),
    Leader,
}

pub(super) struct Occupancy<'a> {
    pub map: &'a Map,
    pub frame: [f64; 2],
    pub marker_scale: f64,
    style: &'a Style,
    marks: Vec<Mark>,
    /// The marks of either shape, by their places.
    markers: Grid,
    lines: Grid,
    widest_marker: f64,
    has_obstacles: bool,
    /// The labels that are there already, and their leaders.
    fixed_boxes: Vec<TurnedRect>,
    /// The space around them, which names that are kept need not leave.
    fixed_gap: [f64; 2],
    fixed_leaders: Vec<FixedLeader>,
    /// The boxes of a drawing's own words, of a legend and of a scale bar.
    lettering: Option<Grid>,
    /// Labeled areas and obstacles, as leaders run over them.
    overrun: [Option<Overrun>; 2],
    areas: OnceLock<Raster>,
    obstacles: OnceLock<Raster>,
}

impl<'a> Occupancy<'a> {
    /// `wanted` tells the labels that are to be placed.
    pub fn new(context: &Context<'a>, pane: &'a Pane, wanted: &[bool]) -> Self {
        let map = &pane.map;
        let frame = pane.frame;
        let style = context.style;
        let layered = map.items.iter().filter(|item| item.part.is_some()).count() > MOST_PARTS;
        let mut marks = Vec::new();
        let mut overrun = [None, None];
        let add = |to: &mut Option<Overrun>, area: &Polygon, owner| {
            *to = Some(
                to.take()
                    .unwrap_or_else(|| Overrun::new(frame))
                    .area(area, owner),
            );
        };
        // Leaders heed fewer things than names do.
        let has_names = context.method.names_inside;
        for (index, item) in map.items.iter().enumerate() {
            let class = match item.role {
                Role::Base => Class::Base,
                Role::Obstacle => Class::Obstacle,
                Role::Subject
                    if item.label.is_some_and(|label| {
                        wanted[label] || context.labels[label].stands_alone()
                    }) =>
                {
                    Class::Labeled
                }
                Role::Subject => Class::Unlabeled,
            };
            for area in &item.shape.areas {
                match class {
                    Class::Obstacle => add(&mut overrun[1], area, None),
                    Class::Labeled if !layered => add(&mut overrun[0], area, Some(index)),
                    _ => {}
                }
            }
            let share = if class == Class::Labeled || item.look.is_themed {
                1.0
            } else {
                style.marker.minor.0
            };
            let radius =
                share * pane.marker_scale * item.look.radius.unwrap_or(style.marker.radius.0);
            let mut shapes: Vec<Shape> = item
                .shape
                .points
                .iter()
                .map(|&at| Shape::Marker { at, radius })
                .collect();
            if has_names || matches!(class, Class::Labeled | Class::Obstacle) {
                shapes.extend(
                    item.shape
                        .lines
                        .iter()
                        .flat_map(|line| pieces(line))
                        .map(Shape::Line),
                );
            }
            shapes.extend(as_dot(item).filter(|_| has_names && class == Class::Labeled));
            marks.extend(shapes.into_iter().map(|shape| Mark {
                shape,
                class,
                item: index,
            }));
        }
        if has_names {
            let mut lines: Vec<[Point; 2]> = edges(&map.sea).filter(|_| map.whole).collect();
            for inset in &map.insets {
                lines.extend(inset.links());
                if let Some(locator) = inset.locator {
                    lines.extend(edges(&locator.corners()));
                }
            }
            marks.extend(lines.into_iter().map(|line| Mark {
                shape: Shape::Line(line),
                class: Class::Edge,
                item: usize::MAX,
            }));
        }

        let is_a_marker = |mark: &&Mark| matches!(mark.shape, Shape::Marker { .. });
        let marker_count = marks.iter().filter(is_a_marker).count();
        let mut markers = grid_for(marker_count, frame);
        let mut lines = grid_for(marks.len() - marker_count, frame);
        let mut widest_marker = 0.0_f64;
        for (index, mark) in marks.iter().enumerate() {
            match mark.shape {
                Shape::Marker { at, radius } => {
                    widest_marker = widest_marker.max(radius);
                    markers.insert(Rect::around([at]), index);
                }
                Shape::Line(piece) => lines.insert(Rect::around(piece), index),
            }
        }
        let has_obstacles = map.items.iter().any(|item| item.role == Role::Obstacle);
        let fixed = |leader: &Leader| FixedLeader {
            path: leader.path.clone(),
            bounds: Rect::around(leader.path.iter().copied()).grown(GRAZE + 1.0),
            is_by_hand: context.labels[leader.label].stands_alone(),
        };
        let (areas, obstacles) = Default::default();
        Self {
            map,
            frame,
            marker_scale: pane.marker_scale,
            style,
            marks,
            markers,
            lines,
            widest_marker,
            has_obstacles,
            fixed_boxes: pane.texts.iter().map(TextBox::turned).collect(),
            fixed_gap: if context.kept.is_some() && has_names {
                KEPT_GAP
            } else {
                FIXED_GAP
            },
            fixed_leaders: pane.leaders.iter().map(fixed).collect(),
            lettering: lettering(map, frame),
            overrun,
            areas,
            obstacles,
        }
    }

    /// The areas of the base and of the input, as they show.
    pub fn areas(&self) -> &Raster {
        self.areas.get_or_init(|| {
            Raster::new(&self.map.items, &[Role::Base, Role::Subject], self.frame[1])
        })
    }

    /// Whether a point lies in an area that an inset shows enlarged.
    pub fn is_enlarged(&self, point: Point) -> bool {
        let mut locators = self.map.insets.iter().filter_map(|inset| inset.locator);
        locators.any(|locator| locator.contains(point))
    }

    /// Whether there is an obstacle that leaders have to go around.
    pub fn bars_leaders(&self) -> bool {
        let is_barrier =
            |mark: &Mark| mark.class == Class::Obstacle && matches!(mark.shape, Shape::Line(_));
        self.overrun[1].is_some()
            || !self.map.insets.is_empty()
            || self.marks.iter().any(is_barrier)
    }

    /// How many markers and pieces of lines a square of this side holds, on average.
    pub fn marks_within(&self, side: f64) -> usize {
        (self.marks.len() as f64 * (side * side / (self.frame[0] * self.frame[1])).min(1.0))
            as usize
    }

    pub fn has_marks(&self) -> bool {
        !self.marks.is_empty()
    }

    pub fn has_fixed(&self) -> bool {
        !self.fixed_boxes.is_empty()
    }

    pub fn meets_fixed(&self, rect: &TurnedRect) -> bool {
        let rect = rect.grown(self.fixed_gap);
        let mut leaders = self
            .fixed_leaders
            .iter()
            .flat_map(|leader| pieces(&leader.path));
        self.fixed_boxes.iter().any(|fixed| rect.overlaps(fixed))
            || leaders.any(|piece| rect.touches(piece))
    }

    /// What a leader pays for meeting the labels and leaders that are there already.
    fn fixed_cost(&self, path: &[Point]) -> f64 {
        let strikes = |fixed: &TurnedRect| {
            pieces(path).any(|piece| fixed.grown([self.fixed_gap[1]; 2]).touches(piece))
        };
        if self.fixed_boxes.iter().any(strikes) {
            return cost::ACROSS_FIXED;
        }
        let bounds = Rect::around(path.iter().copied());
        let mut sum = 0.0;
        for fixed in self
            .fixed_leaders
            .iter()
            .filter(|fixed| fixed.bounds.meets(bounds))
        {
            let gaps = pieces(&fixed.path)
                .flat_map(|first| pieces(path).map(move |second| segment_distance(first, second)));
            sum += match gaps.fold(f64::INFINITY, f64::min) {
                gap if fixed.is_by_hand && gap < FIXED_GAP[1] => return cost::ACROSS_FIXED,
                _ if fixed.is_by_hand => 0.0,
                gap if gap < FIXED_GAP[1] => cost::FORCED_CROSSING + cost::THROUGH_A_DOT / 2.0,
                gap if gap < MERGING_GAP && read_as_one(&fixed.path, path) => cost::MERGED,
                gap if gap < GRAZE + 0.3 => cost::THROUGH_A_DOT / 2.0,
                _ => 0.0,
            };
        }
        sum
    }

    /// What a leader from `item` to a side pays for what it passes.
    pub fn leader_cost(&self, path: &[Point], item: usize) -> f64 {
        let weight = self.style.cost.clearance.0;
        let clearance = self.style.spacing.clearance.0;
        self.fixed_cost(path)
            + self.passage(path, item, clearance, |piece, at, _, class| {
                let share = if class == Class::Unlabeled {
                    cost::MINOR_MARKER
                } else {
                    1.0
                };
                share * weight * Clearance::of_passing(&piece, [at; 2], clearance)
            })
    }

    /// The same for a leader in the picture, which is infinite through another's marker. Such leaders leave clusters, so
    /// they pay only for coming nearer to a marker than they start.
    pub fn callout_cost(&self, path: &[Point], site: Point, item: usize) -> f64 {
        if self.fixed_cost(path) > 0.0 {
            return f64::INFINITY;
        }
        let weight = self.style.cost.clearance.0;
        let clearance = self.style.spacing.clearance.0;
        self.passage(
            path,
            item,
            clearance.max(self.widest_marker + MARKER_MARGIN),
            |[a, b], at, radius, class| {
                let gap = distance_to_segment(at, a, b);
                let at_start = distance(at, path[0]);
                if gap + 1e-6 < at_start.min((radius + MARKER_MARGIN).max(GRAZE + 0.01)) {
                    // The markers of a plot cannot be moved apart, so a crowd's leaders may have to pass over some.
                    return if class == Class::Unlabeled || self.map.painted.is_some() {
                        cost::LAST_RESORT
                    } else {
                        f64::INFINITY
                    };
                }
                let shortfall =
                    (1.0 - gap / clearance.min(at_start).min(distance(at, site))).max(0.0);
                0.3 * weight
                    * shortfall
                    * shortfall
                    * if class == Class::Unlabeled {
                        cost::MINOR_MARKER
                    } else {
                        1.0
                    }
            },
        )
    }

    /// `passing` prices a piece of the path beside a marker within `reach`, which has a position, a radius and a class.
    fn passage(
        &self,
        path: &[Point],
        item: usize,
        reach: f64,
        passing: impl Fn([Point; 2], Point, f64, Class) -> f64,
    ) -> f64 {
        let weight = self.style.cost.overrun.0;

        // Over other areas, and over obstacles.
        let over = |kind: usize| {
            self.overrun[kind]
                .as_ref()
                .map_or(0.0, |areas| areas.along(path, item))
        };
        let mut sum = weight * (over(0) + cost::OVER_OBSTACLE * over(1));

        // Through insets that are not the item's.
        for (_, inset) in self
            .map
            .insets
            .iter()
            .enumerate()
            .filter(|&(index, _)| self.map.items[item].inset != Some(index))
        {
            let within = |piece: [Point; 2]| {
                inset
                    .frame
                    .grown(2.0)
                    .clip(piece)
                    .map(|[from, to]| (to - from) * distance(piece[0], piece[1]))
            };
            sum += pieces(path)
                .filter_map(within)
                .map(|length| cost::THROUGH_AN_INSET + cost::OVER_OBSTACLE * weight * length)
                .sum::<f64>();
        }

        // Over the marks of a plot, other than its own marker.
        if let Some(painted) = &self.map.painted {
            let mut skipped = self.map.items[item].look.radius.unwrap_or(0.0) + GRAZE;
            for piece in pieces(path) {
                sum += cost::OVER_MARKS * painted.marks.along(piece, std::mem::take(&mut skipped));
            }
        }

        // Through a drawing's own words.
        for (lettering, piece) in self
            .lettering
            .iter()
            .flat_map(|grid| pieces(path).map(move |piece| (grid, piece)))
        {
            lettering.each(Rect::around(piece), |word, _| {
                sum += if word.clip(piece).is_some() {
                    cost::THROUGH_LETTERING
                } else {
                    0.0
                };
            });
        }

        // Past markers, and across lines.
        for piece in pieces(path).filter(|_| !self.marks.is_empty()) {
            let mut visit = |_, index: usize| {
                let Mark {
                    shape,
                    class,
                    item: owner,
                } = self.marks[index];
                sum += match (shape, class) {
                    _ if owner == item => 0.0,
                    (_, Class::Base | Class::Edge) | (Shape::Line(_), Class::Unlabeled) => 0.0,
                    (Shape::Marker { at, radius }, _) => passing(piece, at, radius, class),
                    (Shape::Line(line), _) if contact(piece, line).is_none() => 0.0,
                    (_, Class::Obstacle) => cost::OVER_OBSTACLE * weight * cost::ACROSS_LINE,
                    _ => weight * cost::ACROSS_LINE,
                };
                sum.is_finite()
            };
            if self
                .markers
                .all(Rect::around(piece).grown(reach), &mut visit)
            {
                let is_near = |bounds: Rect| bounds.grown(TOUCH).straddles(piece);
                self.lines
                    .all(Rect::around(piece).grown(TOUCH), |bounds, index| {
                        !is_near(bounds) || visit(bounds, index)
                    });
            }
        }
        sum
    }

    /// What a name of `item` pays for the markers and lines under and beside its box. Infinite where it may not stand.
    pub fn name_cost(
        &self,
        rect: &TurnedRect,
        item: usize,
        tie: Tie,
        keep_clear: KeepClear,
    ) -> f64 {
        if self.meets_fixed(rect) {
            return f64::INFINITY;
        }
        if self.has_obstacles {
            let raster = self
                .obstacles
                .get_or_init(|| Raster::new(&self.map.items, &[Role::Obstacle], self.frame[1]));
            if raster.cover(rect, |_| false).base > 0.0 {
                return f64::INFINITY;
            }
        }
        // A name stands wholly in its own inset, or with a leader clear of all.
        let bounds = rect.bounds();
        let mut astray = 0.0;
        for (index, inset) in self.map.insets.iter().enumerate() {
            match (
                self.map.items[item].inset == Some(index),
                inset.frame.grown(1.5).meets(bounds),
            ) {
                (true, _) if inset.frame.grown(-1.5).encloses(bounds) => {}
                (true, false) if tie == Tie::Leader => astray = cost::OUT_OF_ITS_INSET,
                (false, false) => {}
                _ => return f64::INFINITY,
            }
        }
        let lines = self.line_cost(rect, item, tie, keep_clear.lines);
        if lines.is_infinite() {
            return lines;
        }
        let markers = astray + self.marker_cost(rect, item, tie, keep_clear.markers);
        if markers.is_infinite() {
            return markers;
        }
        markers.min(2.0 * cost::LAST_RESORT) + lines + self.paint_cost(rect, item)
    }

    /// A name pays for the worst line that it meets.
    fn line_cost(&self, rect: &TurnedRect, item: usize, tie: Tie, keep_clear: bool) -> f64 {
        let letters = rect.grown([0.5, -1.2]);
        let beside = rect.grown([0.0, 2.5]);
        let ceiling = if keep_clear || self.has_obstacles {
            f64::INFINITY
        } else {
            cost::ON_LINE
        };
        let mut worst = 0.0_f64;
        self.lines
            .all(letters.bounds().join(beside.bounds()), |_, index| {
                let Mark {
                    shape,
                    class,
                    item: owner,
                } = self.marks[index];
                let is_rival = tie == Tie::Along && class == Class::Labeled && owner != item;
                worst = worst.max(match shape {
                    Shape::Line(piece) if letters.touches(piece) => {
                        covering(class, keep_clear, cost::ON_LINE)
                    }
                    Shape::Line(piece) if is_rival && beside.touches(piece) => cost::ON_LINE,
                    _ => 0.0,
                });
                worst < ceiling
            });
        worst
    }

    /// A name pays for each marker that it covers, or could be taken to name.
    fn marker_cost(&self, rect: &TurnedRect, item: usize, tie: Tie, keep_clear: bool) -> f64 {
        let named = &self.map.items[item];
        let has_no_marker = named.shape.points.is_empty() || named.toward == Some([0.0; 2]);
        let mut sum = 0.0;
        let mut met = 0;
        let reach = rect.bounds().grown(DOUBT + self.widest_marker);
        let all_seen = self.markers.all(reach, |_, index| {
            let Mark {
                shape,
                class,
                item: owner,
            } = self.marks[index];
            if let Shape::Marker { at, radius } = shape
                && !(owner == item && has_no_marker)
            {
                let gap = rect.distance_to(at) - radius;
                if gap + 1e-6 < MARKER_MARGIN {
                    sum += covering(class, keep_clear, cost::ON_MARKER);
                } else if gap < DOUBT && owner != item && class != Class::Base {
                    let share = if class == Class::Labeled { 1.0 } else { 0.3 };
                    sum += share * ambiguity(gap, at, radius, tie);
                }
                met += 1;
            }
            met < MOST_MET && sum.is_finite()
        });
        // Where the count was cut short, something that must stay clear may have been missed.
        if !all_seen && (keep_clear || self.has_obstacles) {
            return f64::INFINITY;
        }
        sum
    }

    /// What a name pays for the pixels of a plot under it.
    fn paint_cost(&self, rect: &TurnedRect, item: usize) -> f64 {
        let Some(painted) = &self.map.painted else {
            return 0.0;
        };
        let item = &self.map.items[item];
        let price = |share: f64, least: f64| {
            if share > 0.0 {
                least * (1.0 + share / 2.0)
            } else {
                0.0
            }
        };
        let is_on_ground = item
            .shape
            .points
            .first()
            .is_none_or(|&at| painted.ground.share(Rect::around([at]).grown(GRAZE)) > 0.0);
        let mut sum = price(painted.marks.under(rect), cost::ON_MARKS);
        if item.toward != Some([0.0; 2]) {
            sum += price(painted.cloud.under(rect), cost::ON_A_CLOUD);
        }
        if is_on_ground {
            sum + cost::ON_LINE * (4.0 * painted.edges.under(rect)).min(1.0)
        } else {
            sum + price(painted.ground.under(rect), cost::ON_OTHER_GROUND)
        }
    }
}

/// For so many marks. The denser they are, the smaller its cells.
fn grid_for(count: usize, frame: [f64; 2]) -> Grid {
    let cell = (MARKS_IN_A_CELL * frame[0] * frame[1] / count as f64).sqrt();
    let [smallest, largest] = CELL_SIDES;
    Grid::new(
        Rect::new([0.0; 2], frame),
        [cell.max(smallest).min(largest); 2],
        4 * count + 1,
    )
}

/// The obstacles that the picture shows by itself, which are all text.
fn lettering(map: &Map, frame: [f64; 2]) -> Option<Grid> {
    let words = map
        .items
        .iter()
        .filter(|item| item.role == Role::Obstacle && item.hidden);
    let mut grid = Grid::new(
        Rect::new([0.0; 2], frame),
        [48.0; 2],
        4 * words.clone().count() + 1,
    );
    words.clone().next()?;
    for (index, word) in words.enumerate() {
        grid.insert(word.shape.bounds(), index);
    }
    Some(grid)
}

/// The cost of a name over a mark, which is `usual` where marks need not be kept clear.
fn covering(class: Class, keep_clear: bool, usual: f64) -> f64 {
    match class {
        Class::Base => 2.0 * cost::ON_BORDER,
        Class::Edge => cost::ON_LINE,
        Class::Obstacle => f64::INFINITY,
        _ if !keep_clear => usual,
        Class::Labeled => f64::INFINITY,
        Class::Unlabeled => cost::LAST_RESORT,
    }
}

/// The cost of a name that is `gap` from the marker of another.
fn ambiguity(gap: f64, at: Point, radius: f64, tie: Tie) -> f64 {
    let weight = match tie {
        // Two markers that overlap are one place, and either name is true of it.
        Tie::Beside(site) if distance(site, at) < radius => 0.2 * cost::AMBIGUOUS,
        Tie::Beside(_) => cost::AMBIGUOUS,
        _ => cost::CALLOUT_AMBIGUOUS,
    };
    weight * ((DOUBT - gap) / (DOUBT - MARKER_MARGIN)).powi(2)
}

/// The marker that an item amounts to, if its largest area is tiny.
fn as_dot(item: &Item) -> Option<Shape> {
    let largest = &item.shape.areas[*sites::largest_first(&item.shape.areas).first()?];
    let size = polygon_area(largest);
    (size < TINY_AREA).then(|| Shape::Marker {
        at: crate::geometry::some_point(largest),
        radius: 1.2,
    })
}
