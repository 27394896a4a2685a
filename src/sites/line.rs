//! Spots on a line.

use super::Spot;
use crate::geometry::{Point, Rect, distance, lerp, pieces};

const MOST_SPOTS: f64 = 48.0;
/// A segment stands for a line where the line keeps within this many pixels of it.
const FLAT: f64 = 2.5;
/// Pieces whose ends are this close, in pixels, are one line.
const JOINT: f64 = 0.75;
const MOST_JOINED: usize = 300;

/// A line that is measured along its length.
pub(crate) struct Track {
    points: Vec<Point>,
    run: Vec<f64>,
}

/// The lines, joined where their ends meet, longest first.
pub(crate) fn joined(lines: &[Vec<Point>]) -> Vec<Track> {
    let longest_first =
        |tracks: &mut Vec<Track>| tracks.sort_by(|a, b| b.length().total_cmp(&a.length()));
    let mut loose: Vec<Track> = lines.iter().cloned().map(Track::new).collect();
    longest_first(&mut loose);
    loose.truncate(MOST_JOINED);
    let mut tracks = Vec::new();
    while !loose.is_empty() {
        let mut points = loose.remove(0).points;
        for _ in 0..2 {
            let meets = |end: Option<&Point>, points: &[Point]| {
                end.is_some_and(|&end| distance(end, points[points.len() - 1]) < JOINT)
            };
            while let Some(next) = loose.iter().position(|other| {
                meets(other.points.first(), &points) || meets(other.points.last(), &points)
            }) {
                let mut next = loose.remove(next).points;
                if !meets(next.first(), &points) {
                    next.reverse();
                }
                points.extend(next);
            }
            points.reverse();
        }
        tracks.push(Track::new(points));
    }
    longest_first(&mut tracks);
    tracks
}

impl Track {
    pub fn new(points: Vec<Point>) -> Self {
        let steps = pieces(&points).scan(0.0, |run, [a, b]| {
            *run += distance(a, b);
            Some(*run)
        });
        Self {
            run: std::iter::once(0.0).chain(steps).collect(),
            points,
        }
    }

    pub fn length(&self) -> f64 {
        self.run[self.run.len() - 1]
    }

    /// The point at this distance from the start, or the nearer end.
    pub fn at(&self, run: f64) -> Point {
        let next = self
            .run
            .partition_point(|&reached| reached < run)
            .min(self.run.len() - 1);
        let Some(last) = next.checked_sub(1) else {
            return self.points[0];
        };
        let share = (run - self.run[last]) / (self.run[next] - self.run[last]);
        lerp(self.points[last], self.points[next], share.min(1.0))
    }

    pub fn spots(&self, as_segment: bool) -> Vec<Spot> {
        let bounds = Rect::around(self.points.iter().copied());
        if as_segment && bounds.size()[1] < 0.01 && bounds.size()[0] > 0.0 {
            return vec![Spot {
                to: Some(bounds.max[0]),
                slack: 0.0,
                ..Spot::point(bounds.min, 0.0)
            }];
        }
        let each_way = (self.length() / 8.0).clamp(1.0, MOST_SPOTS / 2.0).round();
        let spot = |step: i32| {
            let off_middle = f64::from(step) / each_way;
            let run = self.length() * (0.5 + 0.4 * off_middle);
            let spot = Spot::point(
                self.at(run),
                off_middle * off_middle * (10.0 + 0.35 * self.length()),
            );
            if as_segment {
                self.flat_stretch(spot, run)
            } else {
                spot
            }
        };
        (-each_way as i32..=each_way as i32).map(spot).collect()
    }

    fn flat_stretch(&self, spot: Spot, run: f64) -> Spot {
        let reached = |direction: f64| {
            let steps = (1..400)
                .map(move |step| run + direction * f64::from(step))
                .take_while(|run| (0.0..=self.length()).contains(run));
            steps
                .map(|run| self.at(run))
                .take_while(|p| (p[1] - spot.at[1]).abs() <= FLAT)
        };
        let stretch = Rect::around(reached(-1.0).chain(reached(1.0)).chain([spot.at]));
        let length = stretch.size()[0];
        let penalty = spot.penalty + 2.0 * (40.0 - length).max(0.0);
        Spot {
            at: [stretch.min[0], spot.at[1]],
            to: (length > 2.0).then_some(stretch.max[0]),
            penalty,
            ..spot
        }
    }
}
