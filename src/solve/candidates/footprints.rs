//! What all candidates cover, in flat lists, and when two of them conflict.

use crate::geometry::{
    Point, Rect, TOUCH, TurnedRect, distance, distance_to_segment, passes, segment_distance,
};

/// Something that a candidate covers.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Part {
    Box(TurnedRect),
    /// A straight piece of the leader that begins at `start`.
    Leader {
        ends: [Point; 2],
        start: Point,
    },
    Dot {
        at: Point,
        radius: f64,
    },
}

/// The distances that the parts of different candidates keep.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Gaps {
    /// Between boxes, along their width and their height.
    pub labels: [f64; 2],
    pub leaders: f64,
    /// Between a leader and a box.
    pub clearance: f64,
}

impl Gaps {
    /// Parts whose reaches do not meet cannot conflict.
    pub fn reach(&self, part: &Part) -> Rect {
        match *part {
            Part::Box(rect) => rect
                .grown(
                    self.labels
                        .map(|gap| (gap / 2.0).max(self.clearance) + TOUCH),
                )
                .bounds(),
            Part::Leader { ends, .. } => Rect::around(ends).grown(self.leaders / 2.0 + TOUCH),
            Part::Dot { at, radius } => Rect::around([at]).grown(radius),
        }
    }

    pub fn conflict(&self, a: &Part, b: &Part) -> bool {
        match (a, b) {
            (Part::Box(a), Part::Box(b)) => {
                let half = self.labels.map(|gap| gap / 2.0);
                a.grown(half).overlaps(&b.grown(half))
            }
            (Part::Box(rect), &Part::Leader { ends, .. })
            | (&Part::Leader { ends, .. }, Part::Box(rect)) => {
                rect.grown([self.clearance + TOUCH; 2]).touches(ends)
            }
            (Part::Box(rect), &Part::Dot { at, radius })
            | (&Part::Dot { at, radius }, Part::Box(rect)) => rect.distance_to(at) + TOUCH < radius,
            (&Part::Leader { ends: a, .. }, &Part::Leader { ends: b, .. }) => {
                if passes(a, b, self.leaders) || passes(b, a, self.leaders) {
                    return false;
                }
                let apart = segment_distance(a, b);
                apart <= TOUCH || apart + TOUCH < self.leaders
            }
            (&Part::Leader { ends, start }, &Part::Dot { at, radius })
            | (&Part::Dot { at, radius }, &Part::Leader { ends, start }) => {
                distance_to_segment(at, ends[0], ends[1]) + TOUCH < radius.min(distance(start, at))
            }
            (Part::Dot { .. }, Part::Dot { .. }) => false,
        }
    }
}

struct Entry {
    reach: Rect,
    cost: f64,
    /// Its ranges in the lists of labels and of parts.
    labels: [u32; 2],
    parts: [u32; 2],
}

/// Candidates are known by the order in which they were added.
pub(crate) struct Footprints {
    gaps: Gaps,
    entries: Vec<Entry>,
    labels: Vec<usize>,
    /// Each with its reach.
    parts: Vec<(Rect, Part)>,
}

impl Footprints {
    pub fn new(gaps: Gaps) -> Self {
        Self {
            gaps,
            entries: Vec::new(),
            labels: Vec::new(),
            parts: Vec::new(),
        }
    }

    pub fn add(
        &mut self,
        labels: impl IntoIterator<Item = usize>,
        cost: f64,
        parts: impl IntoIterator<Item = Part>,
    ) {
        let first_label = self.labels.len();
        let first_part = self.parts.len();
        self.labels.extend(labels);
        // Chained iterators are much faster under `for_each` than under `extend`.
        parts
            .into_iter()
            .for_each(|part| self.parts.push((self.gaps.reach(&part), part)));
        self.entries.push(Entry {
            reach: self.parts[first_part..]
                .iter()
                .fold(Rect::EMPTY, |all, (reach, _)| all.join(*reach)),
            cost,
            labels: [first_label as u32, self.labels.len() as u32],
            parts: [first_part as u32, self.parts.len() as u32],
        });
    }

    pub(super) fn len(&self) -> usize {
        self.entries.len()
    }

    pub fn cost(&self, candidate: usize) -> f64 {
        self.entries[candidate].cost
    }

    pub fn reach(&self, candidate: usize) -> Rect {
        self.entries[candidate].reach
    }

    pub fn labels_of(&self, candidate: usize) -> &[usize] {
        let [from, to] = self.entries[candidate].labels;
        &self.labels[from as usize..to as usize]
    }

    fn parts_of(&self, candidate: usize) -> &[(Rect, Part)] {
        let [from, to] = self.entries[candidate].parts;
        &self.parts[from as usize..to as usize]
    }

    /// By their geometry alone.
    #[inline(always)]
    pub fn conflict(&self, a: usize, b: usize) -> bool {
        let others = self.parts_of(b);
        self.parts_of(a).iter().any(|(reach, part)| {
            others.iter().any(|(other_reach, other)| {
                reach.meets(*other_reach) && self.gaps.conflict(part, other)
            })
        })
    }
}
