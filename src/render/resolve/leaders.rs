//! Leaders, with their halos, rounded corners, gaps at crossings, dots and segments.

use super::{Painter, plain};
use crate::geometry::{Point, Rect, distance, distance_to_segment, lerp, pieces, segment_distance};
use crate::layout::sheet::{Leader, Pane};
use crate::render::tree::{Group, Node, Path, Pen, Stroke};
use crate::scene::Added;
use crate::style::{self, LeaderEnd, Style};

/// A leader is hard to see where its lightness is this near to the picture's.
const FAINT: f64 = 0.3;
/// Where that is so for more than one part in this many of the leaders, their halos are opaque.
const DARK_ONE_IN: usize = 10;
/// The picture is looked at in so many places along each piece of a leader.
const SAMPLES: u8 = 20;
/// The corners of an arrowhead, along its leader and across it, in radii of the dot.
const ARROWHEAD: [Point; 4] = [[0.0, 0.0], [4.2, 1.35], [3.4, 0.0], [4.2, -1.35]];
/// A leader without a halo is so much wider.
const PLAIN_WIDTH: f64 = 1.3;
/// Antialiasing spreads a shape by up to so many px.
const BLUR: f64 = 1.5;

/// Draws the leaders of one pane.
pub(super) struct Leaders<'a> {
    pane: &'a Pane,
    style: &'a Style,
    look: style::Leader,
    /// Much of the picture is as dark as the leaders.
    is_dark: bool,
    /// They have no halos or dots, and are black or white by their ground.
    is_plain: bool,
    ends_were_asked: bool,
    /// The labels of brackets.
    of_brackets: Vec<usize>,
    bounds: Vec<Rect>,
}

impl<'a> Leaders<'a> {
    pub fn new(pane: &'a Pane, painter: Painter<'a>) -> Self {
        let style = painter.style;
        // On a backdrop of their own lightness, leaders and their halos trade colours.
        let mut look = style.leader.clone();
        let backdrop = pane.backdrop.and(pane.map.ink.backdrop);
        if let Some(backdrop) = backdrop.filter(|&backdrop| !look.color.shows_on(backdrop)) {
            look.color = look.color.legible_on(backdrop);
            look.halo = backdrop.faded(f64::from(look.halo.0[3]) / 255.0);
        }
        let bounds = pane
            .leaders
            .iter()
            .map(|leader| Rect::around(strokes(leader).flatten()))
            .collect();
        let brackets = pane
            .map
            .items
            .iter()
            .filter(|item| item.added == Some(Added::Bracket));
        let mut leaders = Self {
            pane,
            style,
            look,
            is_dark: false,
            is_plain: painter.is_plain(pane),
            ends_were_asked: painter.figure.ends.is_some(),
            of_brackets: brackets.filter_map(|item| item.label).collect(),
            bounds,
        };

        if pane.map.picture.is_some() {
            let all_pieces = pane.leaders.iter().flat_map(|leader| pieces(&leader.path));
            let along = |[a, b]: [Point; 2]| {
                (0..SAMPLES).map(move |step| lerp(a, b, f64::from(step) / f64::from(SAMPLES)))
            };
            let samples: Vec<Point> = all_pieces.flat_map(along).collect();
            let faint = samples.iter().filter(|&&p| leaders.is_faint_at(p)).count();
            leaders.is_dark = faint * DARK_ONE_IN > samples.len();
        }
        leaders
    }

    fn is_faint_at(&self, p: Point) -> bool {
        let ground = self.pane.map.picture_at(p).over(self.style.paper());
        (ground.lightness() - self.look.color.lightness()).abs() < FAINT
    }

    /// The leaders of one label are one path, so that the stretch which they share is no darker.
    fn traced(&self, class: &'static str, leaders: &[Leader], stroke: Stroke) -> Option<Node> {
        let mut pen = Pen::default();
        for leader in leaders {
            trace(
                &mut pen,
                leader,
                self.look.corner.0,
                self.look.crossing_gap.0,
            );
        }
        let path = pen
            .finish()
            .stroked(stroke.if_visible()?)
            .of_label(Some(leaders[0].label));
        Some(
            Group {
                has_one_paint: true,
                ..Group::new(class, [path])
            }
            .into(),
        )
    }

    fn halo_width(&self) -> f64 {
        self.look.width.0 + 2.0 * self.look.halo_width.0
    }

    pub fn halo(&self, leaders: &[Leader]) -> Option<Node> {
        let colour = if self.is_dark {
            self.look.halo.opaque()
        } else {
            self.look.halo
        };
        let stroke = Stroke::new(colour, self.halo_width());
        self.traced("halos", leaders, stroke)
            .filter(|_| self.look.halo_width.0 > 0.0 && !self.is_plain)
    }

    /// Each stretch in the colour that shows on it.
    fn plain_line(&self, leaders: &[Leader]) -> Option<Node> {
        let mut paths = Vec::new();
        for leader in leaders {
            for (path, colour) in
                plain::stretches(self.pane, &leader.path, self.look.color, self.style)
            {
                let mut pen = Pen::default();
                let stretch = Leader {
                    path,
                    ..leader.clone()
                };
                trace(
                    &mut pen,
                    &stretch,
                    self.look.corner.0,
                    self.look.crossing_gap.0,
                );
                let stroke = Stroke::new(colour, PLAIN_WIDTH * self.look.width.0).if_visible()?;
                paths.push(pen.finish().stroked(stroke).of_label(Some(leader.label)));
            }
        }
        Some(Group::new("leaders", paths).into())
    }

    pub fn line(&self, leaders: &[Leader]) -> Option<Node> {
        if self.is_plain {
            return self.plain_line(leaders);
        }
        self.traced(
            "leaders",
            leaders,
            Stroke::new(self.look.color, self.look.width.0),
        )
    }

    /// The segments and the dots at which some leaders start.
    pub fn ends(&self, leaders: &[Leader]) -> impl Iterator<Item = Node> {
        let segments = Group::new(
            "segments",
            leaders.iter().filter_map(|leader| self.segment(leader)),
        );
        let dots = Group::new("dots", leaders.iter().filter_map(|leader| self.dot(leader)));
        [segments, dots].into_iter().filter_map(Group::unless_empty)
    }

    fn segment(&self, leader: &Leader) -> Option<Path> {
        let look = &self.style.segment;
        let other_end = [leader.to.filter(|_| look.drawn)?, leader.site[1]];
        let stroke = Stroke::new(look.color, look.width.0).with_round_caps();
        Some(Path::lines([&vec![leader.site, other_end]]).stroked(stroke))
    }

    fn dot(&self, leader: &Leader) -> Option<Path> {
        let has_marker = leader.dot <= 0.0;
        let shape = match self.look.end {
            _ if self.of_brackets.contains(&leader.label) => return None,
            LeaderEnd::None => return None,
            LeaderEnd::Arrow if has_marker => {
                // On a picture the arrowhead takes the marker's place, and on a map it stops at that.
                let is_shown = self.pane.map.picture.is_none();
                arrowhead(
                    leader,
                    self.look.dot.0,
                    if is_shown {
                        self.style.marker.radius.0
                    } else {
                        0.0
                    },
                )
            }
            LeaderEnd::Arrow => arrowhead(leader, leader.dot, 0.0),
            LeaderEnd::Dot if self.is_plain && self.ends_were_asked => {
                Path::circle(leader.site, self.look.dot.0)
            }
            LeaderEnd::Dot if has_marker || self.is_plain => return None,
            LeaderEnd::Dot => Path::circle(leader.site, leader.dot),
        };
        if self.is_plain {
            let stretches = plain::stretches(self.pane, &leader.path, self.look.color, self.style);
            return Some(shape.filled(stretches[0].1).of_label(Some(leader.label)));
        }
        let is_on_segment = leader.to.is_some() && self.style.segment.drawn;
        let colour = if is_on_segment {
            self.style.segment.color
        } else {
            self.look.color
        };
        let dot = shape.filled(colour).of_label(Some(leader.label));
        if self.pane.map.picture.is_some() && (self.is_dark || self.is_faint_at(leader.site)) {
            let halo = Stroke::new(self.look.halo.opaque(), 2.0 * self.look.halo_width.0);
            return Some(dot.stroked(halo.beneath()));
        }
        Some(dot)
    }

    /// Whether the halo of some leaders reaches a leader of another label, or its dot.
    pub fn is_near_others(&self, leaders: &[Leader]) -> bool {
        let dot_reach = if self.look.end == LeaderEnd::Arrow {
            ARROWHEAD[1][0]
        } else {
            1.0
        };
        let gap = self.halo_width() + BLUR;
        let comes_near = |piece: [Point; 2], other: &Leader, bounds: Rect| {
            let around_dot = gap + dot_reach * other.dot;
            bounds.grown(around_dot).meets(Rect::around(piece))
                && (distance_to_segment(other.site, piece[0], piece[1]) < around_dot
                    || strokes(other).any(|stroke| segment_distance(piece, stroke) < gap))
        };
        let others = || {
            self.pane
                .leaders
                .iter()
                .zip(&self.bounds)
                .filter(|(other, _)| other.label != leaders[0].label)
        };
        leaders
            .iter()
            .flat_map(strokes)
            .any(|piece| others().any(|(other, &bounds)| comes_near(piece, other, bounds)))
    }
}

/// The straight pieces of a leader, and its site.
fn strokes(leader: &Leader) -> impl Iterator<Item = [Point; 2]> {
    let other_end = [leader.to.unwrap_or(leader.site[0]), leader.site[1]];
    pieces(&leader.path).chain([[leader.site, other_end]])
}

/// It is sized like a dot of this `radius`. Its tip is at the start of the leader, or else at the
/// `rim` of a marker.
fn arrowhead(leader: &Leader, radius: f64, rim: f64) -> Path {
    let start = leader.path[0];
    let ahead = (rim - distance(start, leader.site)).max(0.0);
    let tip = lerp(
        start,
        leader.path[1],
        (ahead / distance(start, leader.path[1]).max(1e-9)).min(1.0),
    );
    let beyond_dot = leader
        .path
        .iter()
        .find(|&&p| distance(tip, p) > 2.0 * radius);
    let toward = *beyond_dot.unwrap_or(&leader.path[leader.path.len() - 1]);
    arrowhead_at(tip, toward, radius)
}

/// An arrowhead that is sized like a dot of this `radius`, on a line from its `tip` `toward` a point.
pub(super) fn arrowhead_at(tip: Point, toward: Point, radius: f64) -> Path {
    let length = distance(tip, toward).max(1e-9);
    let x = radius * (toward[0] - tip[0]) / length;
    let y = radius * (toward[1] - tip[1]) / length;
    let corners = ARROWHEAD.map(|[along, across]| {
        [
            tip[0] + along * x - across * y,
            tip[1] + along * y + across * x,
        ]
    });
    Path::rings([&corners.into()])
}

fn trace(pen: &mut Pen, leader: &Leader, corner: f64, gap: f64) {
    let path = &leader.path;
    // How far before and after each vertex its rounding starts.
    let radius = |vertex: usize| match (vertex.checked_sub(1), path.get(vertex + 1)) {
        (Some(before), Some(&after)) => corner
            .min(distance(path[before], path[vertex]) / 2.0)
            .min(distance(path[vertex], after) / 2.0),
        _ => 0.0,
    };
    pen.move_to(path[0]);
    for (index, [from, to]) in pieces(path).enumerate() {
        let length = distance(from, to).max(1e-9);
        let at = |run: f64| -> Point { lerp(from, to, run / length) };
        let mut reached = radius(index);
        let end = length - radius(index + 1);
        if reached > 0.0 {
            pen.curve_to(from, at(reached));
        }
        let mut gaps: Vec<f64> = leader
            .gaps
            .iter()
            .filter(|&&p| gap > 0.0 && distance_to_segment(p, from, to) < 0.05)
            .map(|&p| distance(from, p))
            .collect();
        gaps.sort_by(f64::total_cmp);
        for middle in gaps {
            if middle - gap > reached {
                pen.line_to(at((middle - gap).min(end)));
            }
            reached = (middle + gap).clamp(reached, end.max(reached));
            pen.move_to(at(reached));
        }
        pen.line_to(at(end));
    }
}
