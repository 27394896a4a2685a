//! Pictures that go under the labels.

use std::path::{Path, PathBuf};
use std::sync::{Arc, OnceLock};

use resvg::tiny_skia::{Pixmap, Transform};
use usvg::fontdb;

use crate::error::{Error, Result};
use crate::geometry::{Point, Rect, Vec2};
use crate::{files, limits};

/// The longer side of a thumbnail, in pixels.
pub(super) const THUMBNAIL_SIDE: f64 = 900.0;

/// Supplies the fonts that the text within a drawing needs.
pub(crate) trait PictureFonts {
    fn for_text(&self, text: &str) -> Arc<fontdb::Database>;
}

#[derive(Clone, Debug)]
pub(crate) struct Picture {
    /// In the widths of its own pixels.
    pub size: [f64; 2],
    /// The height of a pixel over its width.
    pub pixel_aspect: f64,
    pub artwork: Artwork,
    /// The part of it that may show, if it is cropped. An image's file then holds just that.
    pub window: Option<Rect>,
    pub calibration: Option<Calibration>,
    /// The files that it took in.
    pub linked: Vec<PathBuf>,

    pub(super) thumbnail: Arc<OnceLock<Thumbnail>>,
}

/// The width of a pixel in the world, as an image's metadata tells it.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Calibration {
    pub metres: f64,
    /// The kind of metadata.
    pub source: &'static str,
}

impl Calibration {
    pub(super) fn new(metres: f64, source: &'static str) -> Option<Self> {
        (1e-15..1e9)
            .contains(&metres)
            .then_some(Self { metres, source })
    }
}

#[derive(Clone, Debug)]
pub(crate) enum Artwork {
    /// A media type and the file.
    Raster(&'static str, Arc<Vec<u8>>),
    /// Resolved to plain shapes, so that no style, script or link is left.
    Vector(Arc<usvg::Tree>),
}

/// What a picture looks like, in few pixels.
#[derive(Debug, Default)]
pub(crate) struct Thumbnail {
    pub size: [usize; 2],
    /// Where it starts in the picture, and how many of the picture's pixels one of its own spans.
    pub corner: Point,
    pub pixel_size: f64,
    /// Red, green, blue and opacity, row by row.
    pub pixels: Vec<[u8; 4]>,
}

impl Thumbnail {
    /// The colour at a position in the picture.
    pub fn at(&self, p: Point) -> [u8; 4] {
        let [x, y] = ((Vec2(p) - self.corner) / self.pixel_size).xy();
        let is_within =
            (0.0..self.size[0] as f64).contains(&x) && (0.0..self.size[1] as f64).contains(&y);
        if is_within {
            self.pixels[y as usize * self.size[0] + x as usize]
        } else {
            [0; 4]
        }
    }

    /// The part of the picture that is not transparent.
    pub fn painted(&self) -> Rect {
        let painted = self
            .pixels
            .iter()
            .enumerate()
            .filter(|(_, pixel)| pixel[3] > 0);
        let middle = |index: usize| {
            [index % self.size[0], index / self.size[0]]
                .map(|count| (count as f64 + 0.5) * self.pixel_size)
        };
        Rect::around(painted.map(|(index, _)| middle(index))).moved(self.corner)
    }

    fn of(tree: &usvg::Tree) -> Option<Self> {
        let window = drawn_window(tree);
        let pixel_size = window.size()[0].max(window.size()[1]) / THUMBNAIL_SIDE;
        let size = window
            .size()
            .map(|side| (side / pixel_size).ceil().max(1.0) as usize);
        let mut pixmap = Pixmap::new(size[0] as u32, size[1] as u32)?;
        let scale = 1.0 / pixel_size as f32;
        let [x, y] = window.min.map(|v| v as f32);
        resvg::render(
            tree,
            Transform::from_scale(scale, scale).pre_translate(-x, -y),
            &mut pixmap.as_mut(),
        );
        let colours = pixmap.pixels().iter().map(|pixel| pixel.demultiply());
        let pixels = colours
            .map(|colour| [colour.red(), colour.green(), colour.blue(), colour.alpha()])
            .collect();
        Some(Self {
            size,
            corner: window.min,
            pixel_size,
            pixels,
        })
    }
}

impl Picture {
    pub fn bounds(&self) -> Rect {
        Rect::new([0.0; 2], self.size)
    }

    /// Whether it is made of pixels.
    pub fn is_image(&self) -> bool {
        matches!(self.artwork, Artwork::Raster(..))
    }

    /// The part of it that may show.
    pub fn shown(&self) -> Rect {
        self.window.unwrap_or(self.bounds())
    }

    /// The boxes of its `<text>` elements that show.
    pub fn texts(&self) -> Vec<Rect> {
        fn within(group: &usvg::Group, found: &mut Vec<Rect>) {
            for child in group.children() {
                match child {
                    usvg::Node::Group(inner) if inner.opacity().get() > 0.0 => within(inner, found),
                    usvg::Node::Text(text)
                        if text
                            .chunks()
                            .iter()
                            .flat_map(|chunk| chunk.spans())
                            .any(|span| span.is_visible()) =>
                    {
                        let bounds = text.abs_bounding_box();
                        found.push(Rect::new(
                            [bounds.x(), bounds.y()].map(f64::from),
                            [bounds.width(), bounds.height()].map(f64::from),
                        ));
                    }
                    _ => {}
                }
            }
        }
        let mut found = Vec::new();
        if let Artwork::Vector(tree) = &self.artwork {
            within(tree.root(), &mut found);
        }
        found
    }

    pub fn thumbnail(&self) -> &Thumbnail {
        self.thumbnail.get_or_init(|| match &self.artwork {
            Artwork::Vector(tree) => Thumbnail::of(tree).unwrap_or_default(),
            Artwork::Raster(..) => Thumbnail::default(),
        })
    }
}

pub(super) fn unreadable(why: impl std::fmt::Display) -> Error {
    Error::input(
        format!("the image is unreadable: {why}"),
        "export it again as PNG, JPEG, TIFF or SVG",
    )
}

/// A file may take in only what lies in its own folder, or below it. The first of the `paths` that does is read.
pub(super) fn linked_file(paths: &[&str], folder: Option<&Path>) -> Result<(PathBuf, Vec<u8>)> {
    let within = |path: &&str| {
        let path = folder?.join(path.replace('\\', "/"));
        if crate::files::IN_MEMORY {
            return crate::files::is_file(&path).then_some(path);
        }
        let path = path.canonicalize().ok()?;
        (path.starts_with(folder?.canonicalize().ok()?) && path.is_file()).then_some(path)
    };
    let missing = || {
        Error::input(
            "it is missing, or outside the drawing's folder",
            "move it there",
        )
    };
    let path = paths.iter().find_map(within).ok_or_else(missing)?;
    let bytes = files::read(&path, &limits::INPUT_BYTES)?;
    Ok((path, bytes))
}

/// The part of its canvas that a drawing has anything in.
pub(super) fn drawn_window(tree: &usvg::Tree) -> Rect {
    let size = [tree.size().width(), tree.size().height()].map(f64::from);
    let drawn = tree.root().abs_layer_bounding_box();
    let margin = 0.002 * size[0].max(size[1]);
    let min = [drawn.left(), drawn.top()].map(|v| (f64::from(v) - margin).max(0.0));
    let max = [0, 1].map(|k| (f64::from([drawn.right(), drawn.bottom()][k]) + margin).min(size[k]));
    if min[0] < max[0] && min[1] < max[1] {
        Rect { min, max }
    } else {
        Rect::new([0.0; 2], size)
    }
}
