//! The places that a label could take: around a point, within an area, or along a line.

use crate::geometry::{Point, Rect, distance, lerp, polygon_area};
use crate::layout::brief::Brief;
use crate::layout::sheet::Align;
use crate::scene::Item;
use crate::sites::{Interior, Nesting, Track, central_first, joined, largest_first};
use crate::solve::points::footprint::{Footprint, turned};
use crate::text::Block;

/// Around a point: the direction of the box, its shift along the marker in box sizes, and its cost (after Imhof 1975).
const AROUND: [(Point, Point, f64); 16] = [
    ([1.0, -1.0], [0.0, 0.15], 0.0),
    ([1.0, 0.0], [0.0, -0.25], 0.05),
    ([1.0, 0.0], [0.0, 0.0], 0.1),
    ([1.0, 0.0], [0.0, 0.25], 0.15),
    ([1.0, 1.0], [0.0, -0.15], 0.2),
    ([-1.0, -1.0], [0.0, 0.15], 0.3),
    ([-1.0, 0.0], [0.0, -0.25], 0.33),
    ([-1.0, 0.0], [0.0, 0.0], 0.36),
    ([-1.0, 0.0], [0.0, 0.25], 0.4),
    ([-1.0, 1.0], [0.0, -0.15], 0.45),
    ([0.0, -1.0], [0.0, 0.0], 0.5),
    ([0.0, -1.0], [0.3, 0.0], 0.5),
    ([0.0, -1.0], [-0.3, 0.0], 0.6),
    ([0.0, 1.0], [0.0, 0.0], 0.6),
    ([0.0, 1.0], [0.3, 0.0], 0.65),
    ([0.0, 1.0], [-0.3, 0.0], 0.7),
];
/// A name in an area is tried at these shares of its size, for these costs.
const SHRINKING: [(f64, f64); 2] = [(1.0, 0.0), (0.85, 0.7)];
const WRAPPING: f64 = 0.3;
/// Two labels in a line need this much between them to read as two.
const WORD_SPACE: f64 = 1.5;
/// A name bends by no more than this share of its width.
const MOST_BEND: f64 = 0.11;
/// A line shorter than this share of its name is labeled as a point is.
const SHORTEST_LINE: f64 = 0.45;

pub(super) struct Offer {
    /// An index into its claim's blocks.
    pub block: usize,
    pub rect: Rect,
    pub align: Align,
    pub angle: f64,
    pub curve: Option<Box<[Point; 3]>>,
    /// The point that it names.
    pub site: Point,
    /// It stands beside a marker, and must not seem to belong to another.
    pub beside: bool,
    pub footprint: Footprint,
    pub cost: f64,
}

impl Offer {
    fn upright(block: usize, rect: Rect, align: Align, site: Point, cost: f64) -> Self {
        let footprint = Rect::centred(rect.centre(), [rect.size()[0] + 2.0 * WORD_SPACE, rect.size()[1]]).into();
        Self { block, rect, align, angle: 0.0, curve: None, site, beside: false, footprint, cost }
    }

    /// Upright boxes that cover the text.
    pub fn boxes(&self) -> impl Iterator<Item = Rect> {
        let slanted =
            self.footprint.turned.iter().flatten().filter(|_| self.angle != 0.0).map(|quad| Rect::around(*quad));
        slanted.chain((self.angle == 0.0).then_some(self.rect))
    }
}

/// The ways to set an item's label, and its places. With `shield`, a point's label also claims its marker.
pub(super) fn offers(
    brief: &Brief,
    item: &Item,
    index: usize,
    nesting: &Nesting,
    shield: bool,
) -> (Vec<Block>, Vec<Offer>) {
    let Some(label) = item.label.map(|label| &brief.labels[label]) else { return Default::default() };
    let look = label.look.scaled(brief.style.inside.scale.0);
    let block = |scale: f64, width: f64| brief.fonts.block(&label.text, look.scaled(scale), width);
    let shape = &item.shape;
    if let Some(area) = largest_first(&shape.areas).first() {
        let interior = Interior::new(area, nesting.within(index, area));
        let (mut blocks, mut offers) = (Vec::new(), Vec::new());
        for (scale, cost) in SHRINKING {
            let whole = block(scale, brief.style.spacing.wrap.0);
            let wrapped = block(scale, (0.6 * whole.size[0]).max(1.0));
            let narrower =
                wrapped.size[0] < whole.size[0] && wrapped.lines.len() <= label.text.split([' ', '-']).count().min(4);
            for (block, cost) in [(whole, cost)].into_iter().chain(narrower.then_some((wrapped, cost + WRAPPING))) {
                offers.extend(within(&interior, polygon_area(area), &block, blocks.len(), cost));
                blocks.push(block);
            }
        }
        return (blocks, offers);
    }
    if shape.lines.is_empty() {
        let radius = item.look.radius.unwrap_or(brief.style.marker.radius.0);
        let (mut blocks, mut offers) = (Vec::new(), Vec::new());
        // Smaller type is better than a leader, but not better than leaving a lesser name out.
        for (scale, cost) in SHRINKING.into_iter().take(if shield { 1 } else { SHRINKING.len() }) {
            let block = block(scale, brief.style.spacing.wrap.0);
            let places =
                central_first(&shape.points).into_iter().take(1).flat_map(|at| around(at, radius, &block, shield));
            offers.extend(places.map(|offer| Offer { block: blocks.len(), cost: offer.cost + 2.0 * cost, ..offer }));
            blocks.push(block);
        }
        return (blocks, offers);
    }
    let (block, tracks) = (block(1.0, f64::INFINITY), joined(&shape.lines));
    let longest = tracks[0].length();
    let long =
        tracks.iter().take(3).filter(|track| track.length() >= (SHORTEST_LINE * block.size[0]).max(0.4 * longest));
    let mut offers: Vec<Offer> = long.flat_map(|track| along(track, &block, 1.0 - track.length() / longest)).collect();
    if offers.is_empty() {
        offers.extend(around(tracks[0].at(longest / 2.0), 1.5, &block, false));
    }
    (vec![block], offers)
}

fn around(at: Point, radius: f64, block: &Block, shield: bool) -> impl Iterator<Item = Offer> + use<> {
    // The space above and below the letters need not be kept free.
    let size = [block.size[0], block.size[1] - 0.2 * block.look.size.0];
    AROUND.into_iter().map(move |(direction, shift, cost)| {
        let diagonal = direction[0] != 0.0 && direction[1] != 0.0;
        let gap = if diagonal { [0.75 * radius + 1.2, 0.75 * radius] } else { [radius + 2.0, radius + 0.2] };
        let centre = [0, 1].map(|k| at[k] + direction[k] * (gap[k] + size[k] / 2.0) + shift[k] * size[k]);
        let align = [Align::End, Align::Middle, Align::Start][(direction[0] + 1.0) as usize];
        let mut offer = Offer { beside: true, ..Offer::upright(0, Rect::centred(centre, size), align, at, cost) };
        if shield {
            offer.footprint =
                Footprint::of_quads(vec![offer.footprint.bounds.corners(), Rect::around([at]).grown(radius).corners()]);
        }
        offer
    })
}

fn within(interior: &Interior, area: f64, block: &Block, index: usize, cost: f64) -> Vec<Offer> {
    let (centre, [width, height]) = (interior.centre(), block.size);
    // Letters reach neither the top nor the bottom of their lines.
    let ink = [width + 2.0, height - 0.2 * block.look.size.0];
    let samples = interior.samples.iter().filter(|&&(_, depth)| depth >= ink[1] / 2.0).map(|&(at, _)| at);
    let nudged = samples.clone().take(12).flat_map(|[x, y]| [[x - 3.0, y], [x + 3.0, y], [x, y - 2.0], [x, y + 2.0]]);
    let places = samples.chain(nudged).chain(Some(centre).filter(|&centre| interior.contains(centre)));
    let offer = |at: Point| {
        let cramped = if interior.has_room_for(Rect::centred(at, ink).grown(3.0)) { 0.0 } else { 0.25 };
        let cost = cost + cramped + 3.0 * distance(at, centre) / area.sqrt();
        Offer::upright(index, Rect::centred(at, block.size), Align::Middle, at, cost)
    };
    let mut offers: Vec<Offer> =
        places.filter(|&at| interior.has_room_for(Rect::centred(at, ink))).map(offer).collect();
    offers.sort_by(|a, b| a.cost.total_cmp(&b.cost));
    // The best few, and then a spread of others for when a leader or a marker takes the middle.
    let step = (offers.len() / 10).max(1);
    offers.into_iter().enumerate().filter(|(rank, _)| *rank < 4 || rank % step == 0).map(|(_, offer)| offer).collect()
}

/// Places above and below a line, on a parabola that is fitted to the stretch beside the name.
fn along(track: &Track, block: &Block, cost: f64) -> Vec<Offer> {
    let ([width, height], length) = (block.size, track.length());
    let covered = (1.15 * width).min(length);
    let steps = ((length - covered) / (width / 5.0).max(5.0)).ceil().min(40.0);
    let may_bend = block.lines[0].runs.len() == 1 && block.text.chars().all(|c| c < '\u{590}');
    let mut offers = Vec::new();
    for step in 0..=steps as usize {
        let share = if steps == 0.0 { 0.5 } else { step as f64 / steps };
        let samples: Vec<Point> =
            (0..=16).map(|k| track.at((length - covered) * share + covered * f64::from(k) / 16.0)).collect();
        let (first, last) = (samples[0], samples[16]);
        let chord = distance(first, last);
        if chord < (0.6 * covered).max(1.0) {
            continue;
        }
        let [cos, sin] = [0, 1].map(|k| (last[k] - first[k]) / chord * if last[0] < first[0] { -1.0 } else { 1.0 });
        let middle = lerp(first, last, 0.5);
        let local: Vec<Point> = samples
            .iter()
            .map(|p| [p[0] - middle[0], p[1] - middle[1]])
            .map(|[x, y]| [x * cos + y * sin, y * cos - x * sin])
            .collect();
        let most = if may_bend && chord > 0.8 * width { 4.0 * MOST_BEND / width } else { 0.0 };
        let bend = bend_of(&local).clamp(-most, most);
        let off = || local.iter().map(|&[s, t]| t - bend * s * s);
        let (highest, lowest) = (off().fold(f64::INFINITY, f64::min), off().fold(f64::NEG_INFINITY, f64::max));
        let mean = off().sum::<f64>() / local.len() as f64;
        for (centre, apart, below) in
            [(highest - 0.5 * height - 0.5, mean - highest, 0.0), (lowest + 0.5 * height + 0.3, lowest - mean, 0.2)]
        {
            if apart > 0.6 * height {
                continue;
            }
            let place = |s: f64, t: f64| [middle[0] + s * cos - t * sin, middle[1] + s * sin + t * cos];
            let on_curve = |s: f64, down: f64| place(s, centre + bend * s * s + down);
            let piece = |k: u32| {
                let s = width * (f64::from(k) - 2.0) / 5.0;
                let (at, norm) = (on_curve(s, 0.0), 1.0_f64.hypot(2.0 * bend * s));
                let slope = 2.0 * bend * s;
                turned(
                    Rect::centred(at, [width / 5.0 + 2.0 * WORD_SPACE, height]),
                    at,
                    [(cos - slope * sin) / norm, (sin + slope * cos) / norm],
                )
            };
            let (end, down) = (width / 2.0 + 3.0, block.lines[0].baseline - height / 2.0);
            let curve = [on_curve(-end, down), place(0.0, centre + down - bend * end * end), on_curve(end, down)];
            let angle = sin.atan2(cos).to_degrees();
            let cost =
                cost + below + 0.3 * apart + 0.6 * sin * sin + 0.6 * (share - 0.5).abs() + 0.5 * (bend * width).abs();
            offers.push(Offer {
                angle: if angle == 0.0 { 0.01 } else { angle },
                curve: ((bend * end * end).abs() > 0.6).then(|| curve.into()),
                footprint: Footprint::of_quads((0..5).map(piece).collect()),
                ..Offer::upright(0, Rect::centred(on_curve(0.0, 0.0), block.size), Align::Middle, samples[8], cost)
            });
        }
    }
    offers
}

/// The factor b of the least-squares fit t = a + b s^2.
fn bend_of(points: &[Point]) -> f64 {
    let mean = points.iter().map(|[s, _]| s * s).sum::<f64>() / points.len() as f64;
    let (rise, spread) = points
        .iter()
        .fold((0.0, 1e-9), |(rise, spread), [s, t]| (rise + (s * s - mean) * t, spread + (s * s - mean).powi(2)));
    rise / spread
}
