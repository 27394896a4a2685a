//! Bentley and Ottmann's sweep (1979), made lazy as by Boissonnat and Preparata (2000).
//!
//! Only the ends of segments are events. Crossings between two events are handled in any order, so two crossings are
//! never compared, and 128 bits are enough to be exact. Each pair that meets is reported once, in O((n + k) log n).

use super::status::{Link, Status};
use crate::geometry::Point;

type Vertex = [i64; 2];
/// Its ends are in lexicographic order.
type Segment = [Vertex; 2];

fn cross([a, b]: Segment, [c, d]: Segment) -> i128 {
    i128::from(b[0] - a[0]) * i128::from(d[1] - c[1])
        - i128::from(b[1] - a[1]) * i128::from(d[0] - c[0])
}

/// Positive where `p` comes after the segment along the sweep line.
fn side(segment: Segment, p: Vertex) -> i128 {
    cross(segment, [segment[0], p])
}

/// Where `low` overtakes `high` short of either's end: two numerators and a positive denominator.
fn overtaking(low: Segment, high: Segment) -> Option<([i128; 2], i128)> {
    let denominator = cross(high, low);
    (denominator > 0 && side(high, low[1]) > 0 && side(low, high[1]) < 0).then(|| {
        let along = -side(high, low[0]);
        (
            [0, 1].map(|k| {
                i128::from(low[0][k]) * denominator + i128::from(low[1][k] - low[0][k]) * along
            }),
            denominator,
        )
    })
}

pub(super) fn sweep(segments: &[Segment], mut report: impl FnMut(usize, usize, Point)) {
    let mut events: Vec<Vertex> = segments.iter().flatten().copied().collect();
    events.sort_unstable();
    events.dedup();
    let mut by_start: Vec<usize> = (0..segments.len()).collect();
    by_start.sort_unstable_by_key(|&segment| (segments[segment][0], segment));
    let mut unstarted = &by_start[..];
    let mut status = Status::new(segments.len());
    // For each event, the neighbours that cross before it.
    let mut due: Vec<Vec<(usize, usize, Point)>> = vec![Vec::new(); events.len()];
    let schedule = |due: &mut Vec<Vec<_>>, run: &[Link]| {
        for pair in run.windows(2) {
            let [Some(low), Some(high)] = *pair else {
                continue;
            };
            let Some((at, denominator)) = overtaking(segments[low], segments[high]) else {
                continue;
            };
            // A crossing on an event is found there.
            if let Err(event) =
                events.binary_search_by_key(&at, |event| event.map(|v| i128::from(v) * denominator))
            {
                due[event].push((low, high, at.map(|v| v as f64 / denominator as f64)));
            }
        }
    };
    for (index, &event) in events.iter().enumerate() {
        while let Some((low, high, at)) = due[index].pop() {
            if status.neighbours[low][1] == Some(high) {
                report(low, high, at);
                status.swap(low, high);
                schedule(
                    &mut due,
                    &[
                        status.neighbours[high][0],
                        Some(high),
                        Some(low),
                        status.neighbours[low][1],
                    ],
                );
            }
        }
        let (starting, later) = unstarted.split_at(
            unstarted
                .iter()
                .take_while(|&&segment| segments[segment][0] == event)
                .count(),
        );
        unstarted = later;
        let run = status.replace(
            |segment| side(segments[segment], event),
            |mut here| {
                let at = event.map(|v| v as f64);
                // Segments that arrive along one line have met before.
                let mut earlier = 0;
                for bundle in here.chunk_by(|&a, &b| cross(segments[a], segments[b]) == 0) {
                    for &a in bundle.iter() {
                        for &b in here[..earlier].iter() {
                            report(a, b, at);
                        }
                    }
                    earlier += bundle.len();
                }
                for &new in starting {
                    for &other in here.iter() {
                        report(new, other, at);
                    }
                    here.push(new);
                }
                here.retain(|&segment| segments[segment][1] != event);
                here.sort_by(|&a, &b| 0.cmp(&cross(segments[a], segments[b])));
                here
            },
        );
        schedule(&mut due, &run);
    }
}
