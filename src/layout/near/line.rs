//! The places of a name along a line.

use super::candidate::{Candidate, Surroundings};
use super::feature::Feature;
use super::point;
use crate::geometry::{Point, TurnedRect, Vec2, distance, lerp};
use crate::layout::cost;
use crate::layout::occupancy::Tie;
use crate::layout::spine::{MOST_BEND, bend_of, curve};
use crate::sites::Track;
use crate::text::Block;

/// A line shorter than this share of its name is labeled as a point is.
const SHORTEST_LINE: f64 = 0.45;
/// The space in a name's box clears a line of this width. From a wider one it stands off further.
const THIN_LINE: f64 = 1.2;
/// Upright names are tried at these shares of the line's length.
const BESIDE_AT: [f64; 3] = [0.5, 0.25, 0.75];

/// `tracks` has the longest first.
pub(super) fn candidates(
    feature: &Feature,
    tracks: &[Track],
    surroundings: &Surroundings,
) -> Vec<Candidate> {
    let longest = tracks[0].length();
    let mut found = Vec::new();
    let width = surroundings.occupancy.map.items[feature.item]
        .look
        .width
        .unwrap_or(surroundings.style.line.width.0);
    let rim = (width - THIN_LINE).max(0.0) / 2.0;
    for (index, setting) in feature
        .settings
        .iter()
        .enumerate()
        .filter(|(_, setting)| setting.block.lines.len() == 1)
    {
        let shortest = (SHORTEST_LINE * setting.block.size[0]).max(0.4 * longest);
        for track in tracks
            .iter()
            .take(3)
            .filter(|track| track.length() >= shortest)
        {
            let cost = setting.cost + cost::WORST_POSITION * (1.0 - track.length() / longest);
            found.extend(along(track, rim, &setting.block, index, cost));
        }
    }
    for share in BESIDE_AT {
        let cost = cost::BESIDE + cost::OFF_CENTRE * (1.0 + (share - 0.5).abs());
        let beside = point::around(feature, tracks[0].at(share * longest), 1.5 + rim);
        found.extend(beside.map(|candidate| Candidate {
            cost: candidate.cost + cost,
            tie: Tie::Along,
            ..candidate
        }));
    }
    let judged = found
        .into_iter()
        .filter_map(|candidate| surroundings.judged(candidate, feature.item));
    judged
        .map(|candidate| Candidate {
            cost: candidate.cost + 0.5 * surroundings.border_cost(&candidate.rect),
            ..candidate
        })
        .collect()
}

/// Places above and below a line, on a parabola that is fitted to the stretch beside the name.
fn along(track: &Track, rim: f64, block: &Block, setting: usize, cost: f64) -> Vec<Candidate> {
    let [width, height] = block.size;
    let length = track.length();
    let covered = (1.15 * width).min(length);
    let steps = ((length - covered) / (width / 5.0).max(5.0))
        .ceil()
        .min(40.0);
    let mut found = Vec::new();
    for step in 0..=steps as usize {
        let share = if steps == 0.0 {
            0.5
        } else {
            step as f64 / steps
        };
        let samples: Vec<Point> = (0..=16)
            .map(|k| track.at((length - covered) * share + covered * f64::from(k) / 16.0))
            .collect();
        let first = samples[0];
        let last = samples[16];
        let chord = distance(first, last);
        if chord < (0.6 * covered).max(1.0) {
            continue;
        }
        // Names read from left to right, whichever way their line runs.
        let axis =
            ((Vec2(last) - first) / chord * if last[0] < first[0] { -1.0 } else { 1.0 }).xy();
        let stretch = TurnedRect::new(lerp(first, last, 0.5), block.size, axis);
        let local: Vec<Point> = samples.iter().map(|&p| stretch.offset(p)).collect();
        let most = if block.has_separate_letters() && chord > 0.8 * width {
            4.0 * MOST_BEND / width
        } else {
            0.0
        };
        let bend = bend_of(&local).clamp(-most, most);
        let off = || local.iter().map(|&[s, t]| t - bend * s * s);
        let highest = off().fold(f64::INFINITY, f64::min);
        let lowest = off().fold(f64::NEG_INFINITY, f64::max);
        let mean = off().sum::<f64>() / local.len() as f64;
        let above = (highest - 0.5 * height - 0.5 - rim, mean - highest, 0.0);
        let below = (lowest + 0.5 * height + 0.3 + rim, lowest - mean, 0.2);
        for (down, apart, dislike) in [above, below]
            .into_iter()
            .filter(|&(_, apart, _)| apart <= 0.6 * height)
        {
            let rect = TurnedRect {
                centre: stretch.at([0.0, down]),
                ..stretch
            };
            let dislike = dislike
                + 0.3 * apart
                + 0.6 * axis[1].powi(2)
                + 0.6 * (share - 0.5).abs()
                + 0.5 * (bend * width).abs();
            let candidate = Candidate::new(
                setting,
                rect,
                samples[8],
                cost + cost::WORST_POSITION * dislike,
            );
            found.push(Candidate {
                curve: curve(&rect, block, bend),
                tie: Tie::Along,
                ..candidate
            });
        }
    }
    found
}
