//! Leaders, with their halos, rounded corners, gaps at crossings, dots and segments.

use svg::Node;
use svg::node::element::Element;

use super::markup::{PathData, element, group, named, number, paint, stroke};
use crate::geometry::{Point, distance, distance_to_segment, lerp, pieces};
use crate::layout::sheet::{Leader, Pane};
use crate::style::{Color, LeaderEnd, Style};

/// A leader is hard to see where its lightness is this near to the picture's.
const FAINT: f64 = 0.3;
/// Where that is so for more than one part in this many of the leaders, their halos are opaque.
const DARK_ONE_IN: usize = 10;

pub(super) fn draw(
    pane: &Pane,
    name: &str,
    names: &[String],
    style: &Style,
) -> impl Iterator<Item = Element> {
    // On a backdrop of their own lightness, leaders and their halos trade colours.
    let mut look = style.leader.clone();
    if let Some(backdrop) = pane
        .backdrop
        .and(pane.map.ink.backdrop)
        .filter(|own| !look.color.shows_on(*own))
    {
        (look.color, look.halo) = (
            look.color.legible_on(backdrop),
            backdrop.faded(f64::from(look.halo.0[3]) / 255.0),
        );
    }
    let is_faint_at = |p: Point| {
        (pane.map.picture_at(p).over(style.paper()).lightness() - look.color.lightness()).abs()
            < FAINT
    };
    let samples = || {
        pane.leaders
            .iter()
            .flat_map(|leader| pieces(&leader.path))
            .flat_map(|[a, b]| (0..20).map(move |k| lerp(a, b, f64::from(k) / 20.0)))
    };
    let is_dark = pane.map.picture.is_some()
        && samples().filter(|&p| is_faint_at(p)).count() * DARK_ONE_IN > samples().count();
    let traced = |class: &str, color: Color, width: f64| {
        // The leaders of one label are one path, so that the stretch they share is no darker.
        let path = |leaders: &[Leader]| {
            let mut data = PathData::default();
            leaders
                .iter()
                .for_each(|leader| trace(&mut data, leader, look.corner.0, look.crossing_gap.0));
            named(data.bare(), Some(leaders[0].label), names)
        };
        let paths = pane
            .leaders
            .chunk_by(|a, b| a.label == b.label)
            .filter(|_| color.is_visible() && width > 0.0);
        let mut layer = group(name, class, paths.map(path))?;
        layer.assign("fill", "none");
        stroke(&mut layer, color, width);
        Some(layer)
    };
    let halo_width = if look.halo_width.0 > 0.0 {
        look.width.0 + 2.0 * look.halo_width.0
    } else {
        0.0
    };
    let drawn = |leader: &Leader| leader.to.filter(|_| style.segment.drawn);
    let segments = pane.leaders.iter().filter_map(|leader| {
        let ends = vec![leader.site, [drawn(leader)?, leader.site[1]]];
        let mut segment = PathData::of([&ends], false).element(
            Color::NONE,
            style.segment.color,
            style.segment.width.0,
        );
        segment.assign("stroke-linecap", "round");
        Some(segment)
    });
    let dots = pane
        .leaders
        .iter()
        .filter(|leader| leader.dot > 0.0 && look.end != LeaderEnd::None)
        .map(|leader| {
            let [x, y] = leader.site.map(number);
            let mut dot = match look.end {
                LeaderEnd::Arrow => arrowhead(leader),
                _ => element(
                    "circle",
                    [("cx", &x), ("cy", &y), ("r", &number(leader.dot))],
                ),
            };
            paint(
                &mut dot,
                "fill",
                if drawn(leader).is_some() {
                    style.segment.color
                } else {
                    look.color
                },
            );
            if pane.map.picture.is_some() && (is_dark || is_faint_at(leader.site)) {
                stroke(&mut dot, look.halo.opaque(), 2.0 * look.halo_width.0);
                dot.assign("paint-order", "stroke");
            }
            named(dot, Some(leader.label), names)
        });
    let layers = [
        traced(
            "halos",
            if is_dark {
                look.halo.opaque()
            } else {
                look.halo
            },
            halo_width,
        ),
        traced("leaders", look.color, look.width.0),
        group(name, "segments", segments),
        group(name, "dots", dots),
    ];
    layers.into_iter().flatten()
}

/// Its tip is at the start of the leader, and it is sized like the dot.
fn arrowhead(leader: &Leader) -> Element {
    let tip = leader.path[0];
    let toward = leader
        .path
        .iter()
        .copied()
        .find(|&p| distance(tip, p) > 2.0 * leader.dot)
        .unwrap_or(leader.path[leader.path.len() - 1]);
    let [x, y] =
        [0, 1].map(|k| leader.dot * (toward[k] - tip[k]) / distance(tip, toward).max(1e-9));
    let corners = [[0.0, 0.0], [4.2, 1.35], [3.4, 0.0], [4.2, -1.35]]
        .map(|[u, v]| [tip[0] + u * x - v * y, tip[1] + u * y + v * x]);
    PathData::of([&corners.to_vec()], true).bare()
}

fn trace(data: &mut PathData, leader: &Leader, corner: f64, gap: f64) {
    let path = &leader.path;
    // How far before and after each vertex its rounding starts.
    let radius = |vertex: usize| match (vertex.checked_sub(1), path.get(vertex + 1)) {
        (Some(before), Some(&after)) => corner
            .min(distance(path[before], path[vertex]) / 2.0)
            .min(distance(path[vertex], after) / 2.0),
        _ => 0.0,
    };
    data.command('M', &path[..1]);
    for (index, [from, to]) in pieces(path).enumerate() {
        let length = distance(from, to).max(1e-9);
        let at = |run: f64| -> Point { lerp(from, to, run / length) };
        let (mut reached, end) = (radius(index), length - radius(index + 1));
        if reached > 0.0 {
            data.command('Q', &[from, at(reached)]);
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
                data.command('L', &[at((middle - gap).min(end))]);
            }
            reached = (middle + gap).clamp(reached, end.max(reached));
            data.command('M', &[at(reached)]);
        }
        data.command('L', &[at(end)]);
    }
}
