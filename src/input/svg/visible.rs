//! The shape that a reader sees of each part, so that a leader ends on what it names.

use std::collections::HashMap;

use super::paint::{Coat, Painting};
use super::parts::Part;
use crate::geometry::{
    Pixels, Point, Run, Vec2, distance, edges, lerp, path_length, pieces, plus, polygon_area,
    runs_of,
};
use crate::input::{Feature, Polygon, Shape, Showing};

/// Fewer pixels than this are nothing to point at.
const FEWEST_PIXELS: usize = 5;
/// A thin part is visible if this share of it shows. So is a white one beneath art, which is a hit map otherwise.
const FAIR_SHARE: f64 = 0.25;
/// A part without paint is traced if art covers this share of it.
const TRACED_SHARE: f64 = 0.75;
/// A white piece runs into the paper if this share of its edge does.
const OPEN_SHARE: f64 = 0.15;
/// Closed outlines that share this much of their length are borders, and name what they enclose.
const SHARED_BORDER: f64 = 0.2;

/// A whole is pointed at where its parts leave it free, if they leave this share of it.
const LEFT_OVER: f64 = 0.3;

/// A part's pixels, by what became of them.
#[derive(Default)]
struct Fate {
    all: Pixels,
    body: Pixels,
    /// Those of its body too.
    pale: Pixels,
    /// Those that no other part with a name covers.
    clear_of_parts: Pixels,
    under_art: usize,
    /// If it has no paint, those at which another part shows, beneath it or over it.
    on_parts: usize,
    is_painted: bool,
}

pub(super) fn give_shapes(
    tree: &usvg::Tree,
    by_id: &HashMap<String, usize>,
    parts: &[Part],
    features: &mut [Feature],
) {
    let painting = Painting::new(tree, by_id, parts.len());
    let judge = Judge {
        painting: &painting,
        parts,
    };
    let indices: Vec<usize> = (0..parts.len()).collect();
    let fates = crate::parallel::map(&indices, 8, |&part| judge.fate(part));
    let borders = judge.borders(&fates);
    let alone = crate::parallel::map(&indices, 8, |&part| {
        judge.shape(part, &fates[part], borders[part])
    });

    // A part is itself and all the parts within it.
    let mut within = vec![Vec::new(); parts.len()];
    for part in (0..parts.len()).filter(|&part| alone[part].1 != Showing::Nowhere) {
        for above in std::iter::successors(parts[part].parent, |&above| parts[above].parent) {
            within[above].push(part);
        }
    }
    let wholes = crate::parallel::map(&indices, 8, |&part| {
        judge.with_inner(part, &within[part], &alone, &fates)
    });
    for (feature, whole) in features.iter_mut().zip(wholes) {
        feature.shape = whole.shape;
        feature.part = Some(whole.showing);
        feature.is_made_of_parts = whole.is_made_of_parts;
    }
}

struct Whole {
    shape: Shape,
    showing: Showing,
    is_made_of_parts: bool,
}

/// Joins a run to the last one where it goes on from that, which leaves fewer to sort.
fn extend(runs: &mut Vec<Run>, run: Run) {
    match runs
        .last_mut()
        .filter(|last| (last.y, last.to) == (run.y, run.from))
    {
        Some(last) => last.to = run.to,
        None => runs.push(run),
    }
}

struct Judge<'a> {
    painting: &'a Painting,
    parts: &'a [Part<'a, 'a>],
}

impl Judge<'_> {
    fn fate(&self, part: usize) -> Fate {
        let painting = self.painting;
        let strokes = &self.painting.parts[part].strokes;
        let is_painted = strokes.iter().any(|stroke| stroke.coat != Coat::None);
        let [mut all, mut body, mut shown, mut under_art, mut on_parts] = [const { Vec::new() }; 5];
        for stroke in strokes
            .iter()
            .filter(|stroke| !is_painted || stroke.coat != Coat::None)
        {
            for whole in stroke.pixels.runs() {
                all.push(whole);
                for (top, run) in runs_of(painting.row(whole), whole.y) {
                    let run = Run {
                        from: whole.from + run.from,
                        to: whole.from + run.to,
                        ..run
                    };
                    let owner = painting.owners[top as usize];
                    if !is_painted
                        && owner.is_some_and(|owner| owner != part)
                        && !painting.is_white[top as usize]
                    {
                        on_parts.push(run);
                    }
                    if top <= stroke.number {
                        if stroke.coat == Coat::Body {
                            extend(&mut body, run);
                        }
                        extend(&mut shown, run);
                    } else if owner.is_none_or(|owner| self.parts[owner].name.is_none()) {
                        extend(&mut under_art, run);
                    }
                }
            }
        }
        let [all, body, shown, under_art, on_parts] =
            [all, body, shown, under_art, on_parts].map(Pixels::from_iter);
        let clear_of_parts = shown.runs().chain(under_art.runs()).collect();
        let pale = if is_painted { shown } else { Pixels::default() };
        Fate {
            all,
            body,
            pale,
            clear_of_parts,
            under_art: under_art.count(),
            on_parts: on_parts.count(),
            is_painted,
        }
    }

    /// For each part, whether it is a closed outline that runs along another, as on a map or in line art.
    fn borders(&self, fates: &[Fate]) -> Vec<bool> {
        let painted = &self.painting.parts;
        let is_outline = |part: usize| {
            fates[part].is_painted
                && !painted[part].has_fill
                && !painted[part].outline.areas.is_empty()
        };
        let mut shared = vec![0; fates.len()];
        for part in (0..fates.len()).filter(|&part| is_outline(part)) {
            for (top, run) in fates[part]
                .all
                .runs()
                .flat_map(|run| runs_of(self.painting.row(run), run.y))
            {
                if let Some(other) = self.painting.owners[top as usize]
                    .filter(|&other| other != part && is_outline(other))
                {
                    shared[part] += run.to - run.from;
                    shared[other] += run.to - run.from;
                }
            }
        }
        let is_border = |(fate, shared): (&Fate, u32)| {
            let share = f64::from(shared) / fate.all.count().max(1) as f64;
            share > SHARED_BORDER
        };
        let outlines = (0..fates.len()).filter(|&part| is_outline(part)).count();
        let is_line_art = 2 * outlines > fates.iter().filter(|fate| fate.is_painted).count();
        fates
            .iter()
            .zip(shared)
            .map(|part| is_line_art && is_border(part))
            .collect()
    }

    /// A part with the `inner` ones. `alone` has the shape of each part without those within it.
    fn with_inner(
        &self,
        part: usize,
        inner: &[usize],
        alone: &[(Shape, Showing)],
        fates: &[Fate],
    ) -> Whole {
        let (shape, showing) = alone[part].clone();
        let members = || std::iter::once(part).chain(inner.iter().copied());
        let best = members()
            .map(|member| alone[member].1)
            .min()
            .unwrap_or(showing);
        let shown: Vec<usize> = members()
            .filter(|&member| alone[member].1 == best)
            .collect();
        if shown == [part] {
            return Whole {
                shape,
                showing,
                is_made_of_parts: false,
            };
        }

        // What shows is traced as one, so that its parts do not divide it.
        if best == Showing::Visible
            && shown
                .iter()
                .any(|&member| !alone[member].0.areas.is_empty())
        {
            let pixels: Pixels = shown
                .iter()
                .flat_map(|&member| fates[member].pale.runs())
                .collect();
            if pixels.count() >= FEWEST_PIXELS {
                let left_over = if showing == best {
                    fates[part].pale.count()
                } else {
                    0
                };
                return Whole {
                    shape: self.enclosed(part, self.traced(&pixels)),
                    showing: best,
                    is_made_of_parts: (left_over as f64) < LEFT_OVER * pixels.count() as f64,
                };
            }
        }
        let mut shape = Shape::default();
        for &member in shown.iter() {
            shape.append(alone[member].0.clone());
        }
        // The tints of its parts show it already.
        let is_only_parts = showing != best;
        Whole {
            shape,
            showing: if is_only_parts && best == Showing::Unpainted {
                Showing::Traced
            } else {
                best
            },
            is_made_of_parts: is_only_parts,
        }
    }

    /// Whether a part without paint only catches the pointer, over art that shows what it is. Blank
    /// paper does not, nor does a patch of a much larger fill.
    fn is_pointer_shape(&self, part: usize, fate: &Fate) -> bool {
        let painting = self.painting;
        if !painting.parts[part].has_clear_fill && !self.parts[part].catches_pointer() {
            return false;
        }
        let mut beneath = fate.all.runs().flat_map(|run| painting.row(run)).copied();
        let first = beneath.next().unwrap_or(0);
        let is_small =
            || painting.top.iter().filter(|&&top| top == first).count() < 2 * fate.all.count();
        beneath.any(|top| top != first)
            || painting.images.contains(&first)
            || (first != 0 && is_small())
    }

    fn traced(&self, pixels: &Pixels) -> Shape {
        Shape::of_pixels(pixels, self.painting.corner, self.painting.pixel_size)
    }

    fn shape(&self, part: usize, fate: &Fate, is_border: bool) -> (Shape, Showing) {
        let painted = &self.painting.parts[part];
        let count = fate.all.count();
        let share = |pixels: usize| pixels as f64 / count.max(1) as f64;

        // A part of a few pixels is a speck, or does not show.
        if count < FEWEST_PIXELS {
            let is_speck = count > 0 || (!painted.is_clipped && !painted.outline.is_empty());
            let showing = if fate.is_painted {
                Showing::Visible
            } else {
                Showing::Unpainted
            };
            return if is_speck {
                (self.whole(part, fate), showing)
            } else {
                (Shape::default(), Showing::Nowhere)
            };
        }
        if is_border {
            return (painted.outline.clone(), Showing::Traced);
        }

        // Where enough of a painted part shows, that is its shape.
        let mostly_art = 2 * fate.under_art > count - fate.pale.count();
        if fate.is_painted && !painted.has_fill {
            let mut shape = Shape::default();
            for line in painted
                .lines
                .iter()
                .flat_map(|line| self.stretches(line, &fate.pale))
            {
                shape.add_line(line);
            }
            if !shape.lines.is_empty() {
                return (shape, Showing::Visible);
            }
        } else if fate.is_painted {
            let is_enough = |pixels: &Pixels| pixels.count() >= FEWEST_PIXELS;
            let is_fair =
                |pixels: &Pixels| is_enough(pixels) && share(pixels.count()) >= FAIR_SHARE;
            let has_own_edge = is_enough(&fate.pale) && !mostly_art;
            if fate.body.has_core()
                || is_fair(&fate.body)
                || (has_own_edge && !fate.pale.has_core() && is_enough(&fate.body))
            {
                return (self.traced(&fate.body), Showing::Visible);
            }
            if is_fair(&fate.pale) || has_own_edge {
                return (
                    self.enclosed(part, self.traced(&fate.pale)),
                    Showing::Visible,
                );
            }
        }

        // Otherwise tell why it does not show.
        let showing = match (fate.is_painted, mostly_art) {
            (false, _)
                if share(count - fate.clear_of_parts.count() + fate.under_art) >= TRACED_SHARE
                    && mostly_art =>
            {
                Showing::Traced
            }
            (false, _) if share(fate.on_parts) >= TRACED_SHARE && self.is_alone_unpainted() => {
                Showing::Traced
            }
            (false, _) if self.is_pointer_shape(part, fate) => Showing::Traced,
            (false, _) => Showing::Unpainted,
            (true, true) => Showing::UnderArt,
            (true, false) => Showing::UnderParts,
        };

        // Keep to what other parts leave clear, if they cover some of it.
        let clear = &fate.clear_of_parts;
        let is_partly_covered =
            showing != Showing::UnderParts && share(clear.count()) < 0.98 && clear.has_core();
        (
            if is_partly_covered {
                self.traced(clear)
            } else {
                self.whole(part, fate)
            },
            showing,
        )
    }

    /// Whether nearly all parts have paint, so that a tint on one would suggest a meaning.
    fn is_alone_unpainted(&self) -> bool {
        let parts = &self.painting.parts;
        let unpainted = parts.iter().filter(|part| {
            !part.strokes.is_empty() && part.strokes.iter().all(|stroke| stroke.coat == Coat::None)
        });
        10 * unpainted.count() < parts.len()
    }

    /// Leaves out white pieces that run into the paper, where nothing tells that they are the part, if the rest will do.
    fn enclosed(&self, part: usize, mut shape: Shape) -> Shape {
        let painting = self.painting;
        let step = 2.0 * self.painting.pixel_size;
        let is_paper = |p: Point| {
            painting.is_white[painting.at(p)] && painting.owners[painting.at(p)] != Some(part)
        };
        let is_open = |area: &Polygon| {
            let length = |edge: [Point; 2]| distance(edge[0], edge[1]);
            let by_paper = |&[a, b]: &[Point; 2]| {
                [[step, 0.0], [-step, 0.0], [0.0, step], [0.0, -step]]
                    .into_iter()
                    .any(|by| is_paper(plus(lerp(a, b, 0.5), by)))
            };
            edges(&area[0]).filter(by_paper).map(length).sum::<f64>()
                > OPEN_SHARE * edges(&area[0]).map(length).sum::<f64>()
        };
        let (open, enclosed): (Vec<Polygon>, Vec<Polygon>) =
            shape.areas.iter().cloned().partition(is_open);
        let size = |areas: &[Polygon]| areas.iter().map(|area| polygon_area(area)).sum::<f64>();
        if size(&enclosed) > FAIR_SHARE * size(&open) {
            shape.areas = enclosed;
        }
        shape
    }

    /// Its shape, whatever covers it.
    fn whole(&self, part: usize, fate: &Fate) -> Shape {
        let painted = &self.painting.parts[part];
        if painted.is_clipped && !fate.all.is_empty() {
            self.traced(&fate.all)
        } else {
            painted.outline.clone()
        }
    }

    /// The stretches of a line that lie on these pixels.
    fn stretches(&self, line: &[Point], pixels: &Pixels) -> Vec<Vec<Point>> {
        let Painting {
            corner,
            pixel_size,
            size,
            ..
        } = *self.painting;
        let most = 4.0 * f64::from(size[0] + size[1]);
        let mut stretches = Vec::<Vec<Point>>::new();
        let mut running = false;
        for [from, to] in pieces(line) {
            let steps = (distance(from, to) / pixel_size).ceil().clamp(1.0, most);
            for p in (0..=steps as usize).map(|step| lerp(from, to, step as f64 / steps)) {
                let shows = pixels.contains(((Vec2(p) - corner) / pixel_size).xy());
                match stretches.last_mut().filter(|_| running && shows) {
                    Some(stretch) => stretch.push(p),
                    None => stretches.extend(shows.then(|| vec![p])),
                }
                running = shows;
            }
        }
        stretches.retain(|stretch| path_length(stretch) > 3.0 * pixel_size);
        stretches
            .into_iter()
            .map(|stretch| crate::geometry::simplified(stretch, 0.05 * pixel_size))
            .collect()
    }
}
