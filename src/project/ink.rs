//! What is drawn on a picture, apart from its background.

use crate::geometry::{Pixels, Point, Rect, encloses, runs_of};
use crate::input::{Artwork, Picture, Shape};
use crate::style::Color;

/// Ink differs from the background by more than this in some channel: in a drawing, and in a grainy image.
const CONTRAST: [u8; 2] = [9, 30];
/// A background is plain if this share of the picture's edge has its colour.
const PLAIN_SHARE: f64 = 0.7;
/// A letter is no larger than this share of the picture, and a word has at least so many.
const LETTER: f64 = 0.04;
const SHORTEST_WORD: usize = 3;
const MOST_LETTERS: usize = 3000;

#[derive(Clone, Default)]
pub(crate) struct Ink {
    /// The outer edge of each piece.
    pub outlines: Vec<Vec<Point>>,
    /// A plain background that is not the paper.
    pub backdrop: Option<Color>,
}

impl Ink {
    /// All of a picture is ink, unless it has a plain background.
    pub fn of(picture: &Picture, paper: Color) -> Self {
        let thumbnail = picture.thumbnail();
        let is_image = matches!(picture.artwork, Artwork::Raster(..));
        let differs = |a: Color, b: Color| {
            (0..3).any(|k| a.0[k].abs_diff(b.0[k]) > CONTRAST[usize::from(is_image)])
        };

        // The background is the median colour along the edge.
        let corners = picture
            .bounds()
            .grown(-0.003 * picture.size[0].min(picture.size[1]))
            .corners();
        let along = |side: usize| {
            (0..50).map(move |step| {
                crate::geometry::lerp(
                    corners[side],
                    corners[(side + 1) % 4],
                    f64::from(step) / 50.0,
                )
            })
        };
        let mut edge: Vec<Color> = (0..4)
            .flat_map(along)
            .map(|p| Color(thumbnail.at(p)))
            .collect();
        let is_clear = edge.iter().any(|colour| !colour.is_visible());
        for colour in edge.iter_mut() {
            *colour = colour.over(paper);
        }
        edge.sort_by(|a, b| a.lightness().total_cmp(&b.lightness()));
        let background = if is_clear {
            paper
        } else {
            edge[edge.len() / 2]
        };

        // A picture without a plain one is all ink.
        let plain = edge
            .iter()
            .filter(|&&colour| !differs(colour, background))
            .count();
        if thumbnail.pixels.is_empty()
            || (!is_clear && (plain as f64) < PLAIN_SHARE * edge.len() as f64)
        {
            return Self {
                outlines: vec![picture.bounds().corners().into()],
                backdrop: None,
            };
        }

        // Trace what differs from it, without the grain of a photograph.
        let is_ink: Vec<bool> = thumbnail
            .pixels
            .iter()
            .map(|&pixel| differs(Color(pixel).over(paper), background))
            .collect();
        let runs = is_ink
            .chunks(thumbnail.size[0])
            .zip(0..)
            .flat_map(|(row, y)| runs_of(row, y));
        let pixels: Pixels = runs
            .filter(|&(is_ink, _)| is_ink)
            .map(|(_, run)| run)
            .collect();
        let pieces = Shape::of_pixels(&pixels, thumbnail.corner, thumbnail.pixel_size)
            .areas
            .into_iter();
        let is_grain =
            |ring: &Vec<Point>| is_image && bounds(ring).longer_side() < 3.5 * thumbnail.pixel_size;
        let outlines = pieces
            .filter_map(|piece| piece.into_iter().next())
            .filter(|ring| !is_grain(ring))
            .collect();
        let is_paper = (0..3).all(|k| background.0[k].abs_diff(paper.0[k]) <= 2);
        Self {
            outlines,
            backdrop: (!is_paper).then_some(background),
        }
    }

    /// Its pieces as areas.
    pub fn shape(&self) -> Shape {
        let areas = self
            .outlines
            .iter()
            .map(|ring| vec![ring.clone()])
            .collect();
        Shape {
            areas,
            ..Shape::default()
        }
    }

    pub fn bounds(&self) -> Rect {
        Rect::around(self.outlines.iter().flatten().copied())
    }

    /// The words that stand free of the drawing, told by their rows of small pieces. Editors turn text into paths.
    pub fn words(&self) -> Vec<Rect> {
        let largest = LETTER * self.bounds().longer_side();
        let mut letters = Vec::new();
        let mut bodies = Vec::new();
        for ring in &self.outlines {
            let ring_bounds = bounds(ring);
            if ring_bounds.longer_side() <= largest {
                letters.push(ring_bounds)
            } else {
                bodies.push((ring_bounds, std::slice::from_ref(ring)))
            }
        }
        if letters.len() > MOST_LETTERS {
            return Vec::new();
        }
        letters.retain(|letter| {
            !bodies
                .iter()
                .any(|(body, ring)| body.encloses(*letter) && encloses(ring, letter.centre()))
        });
        letters.sort_by(|a, b| a.min[0].total_cmp(&b.min[0]));
        let mut words: Vec<(Rect, usize)> = Vec::new();
        for letter in letters {
            let follows = |(word, _): &&mut (Rect, usize)| {
                (word.min[1]..=word.max[1]).contains(&letter.centre()[1])
                    && letter.min[0] - word.max[0] < 0.7 * word.size()[1]
            };
            match words.iter_mut().rfind(follows) {
                Some((word, count)) => (*word, *count) = (word.join(letter), *count + 1),
                None => words.push((letter, 1)),
            }
        }
        words
            .into_iter()
            .filter(|&(_, count)| count >= SHORTEST_WORD)
            .map(|(word, _)| word)
            .collect()
    }
}

fn bounds(ring: &[Point]) -> Rect {
    Rect::around(ring.iter().copied())
}
