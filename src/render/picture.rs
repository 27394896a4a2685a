//! A drawing or an image where it stands. It is embedded as SVG, so that the figure stands alone,
//! and usvg resolves that for the other back ends.

use std::sync::{Arc, OnceLock};

use base64::Engine;
use resvg::tiny_skia::Transform;
use svg::Node;
use svg::node::Blob;
use svg::node::element::Element;
use usvg::ImageKind;

use super::failed;
use super::markup::{element, number, translation};
use crate::error::Result;
use crate::geometry::{Point, Rect};

/// Pixels that are enlarged to so many px are shown as squares, since smoothing would invent detail.
const SQUARE_FROM: f64 = 2.0;

#[derive(Clone)]
pub(super) enum Content {
    /// Its media type, its file, and where that lies in the picture.
    Image(&'static str, Arc<Vec<u8>>, Rect),
    /// The markup of what shows.
    Drawing(Arc<str>),
}

#[derive(Clone)]
pub(super) struct Picture {
    pub content: Content,
    /// The factors from the picture's units to px, and where its corner lies.
    pub scale: [f64; 2],
    pub corner: Point,
    pub clip: Option<Rect>,
    pub role: Role,
    /// The pixels per inch of its coarsest image.
    pub resolution: Option<f64>,
    /// The canvas, from where the picture's position counts.
    pub canvas: Rect,
    pub drawing: OnceLock<Result<usvg::Tree>>,
}

/// An inset shows a picture again, and an SVG holds that only once, under an id.
#[derive(Clone)]
pub(super) enum Role {
    Single,
    Original(String),
    Copy(String),
}

impl Picture {
    /// Its content in its place.
    pub fn placed(&self, content: impl Node) -> Element {
        let [x, y] = self.corner.map(number);
        let [across, down] = self.scale;
        let matrix = format!("matrix({across:.6} 0 0 {down:.6} {x} {y})");
        let mut group = element("g", [("transform", &matrix)]);
        if matches!(self.content, Content::Image("image/png", ..)) && across >= SQUARE_FROM {
            group.assign("image-rendering", "optimizeSpeed");
            group.assign("style", "image-rendering:pixelated");
        }
        group.append(content);
        let Some(clip) = self.clip else {
            return group;
        };

        let [x, y] = clip.min.map(number);
        let [width, height] = clip.size().map(number);
        let view = format!("{x} {y} {width} {height}");
        let mut viewport = element(
            "svg",
            [
                ("x", &x),
                ("y", &y),
                ("width", &width),
                ("height", &height),
                ("viewBox", &view),
            ],
        );
        viewport.append(group);
        viewport
    }

    /// As a drawing of the whole canvas, with the transform that puts it in place.
    pub fn resolved(&self) -> Result<(&usvg::Tree, Transform)> {
        let drawing = self.drawing.get_or_init(|| self.parsed());
        let [x, y] = self.canvas.min.map(|v| v as f32);
        Ok((
            drawing.as_ref().map_err(Clone::clone)?,
            Transform::from_translate(x, y),
        ))
    }

    fn parsed(&self) -> Result<usvg::Tree> {
        let mut options = usvg::Options::default();
        let placed = match &self.content {
            Content::Drawing(markup) => {
                options.image_href_resolver.resolve_string = Box::new(|_, _| None);
                self.placed(Blob::new(&**markup))
            }
            // The file is handed over as it is, which spares its text form.
            Content::Image(media_type, file, bounds) => {
                let kind = if *media_type == "image/jpeg" {
                    ImageKind::JPEG
                } else {
                    ImageKind::PNG
                };
                options.image_href_resolver.resolve_string =
                    Box::new(move |_, _| Some(kind(file.clone())));
                self.placed(Blob::new(image(*bounds, |link| *link += "file")))
            }
        };
        let mut in_canvas = element(
            "g",
            [("transform", &translation(self.canvas.min.map(|v| -v)))],
        );
        in_canvas.append(placed);
        let document = svg::Document::new()
            .set("xmlns:xlink", "http://www.w3.org/1999/xlink")
            .set("width", self.canvas.size()[0])
            .set("height", self.canvas.size()[1])
            .add(in_canvas);
        usvg::Tree::from_str(&document.to_string(), &options)
            .map_err(|error| failed("an image", error))
    }
}

/// An image that holds its file.
pub(super) fn embedded_image(media_type: &str, file: &[u8], bounds: Rect) -> String {
    image(bounds, |link| {
        *link += &format!("data:{media_type};base64,");
        base64::engine::general_purpose::STANDARD.encode_string(file, link);
    })
}

/// Its link can be hundreds of megabytes long, and needs no escapes, so it is written in place.
fn image(bounds: Rect, write_link: impl FnOnce(&mut String)) -> String {
    let [x, y] = bounds.min;
    let [width, height] = bounds.size();
    let mut markup = format!(
        "<image height=\"{height}\" width=\"{width}\" x=\"{x}\" y=\"{y}\" preserveAspectRatio=\"none\" xlink:href=\""
    );
    write_link(&mut markup);
    markup + "\"/>"
}
