//! A picture, embedded so that the figure stands alone.

use svg::Node;
use svg::node::Blob;
use svg::node::element::Element;

use super::markup::{element, number};
use super::unseen;
use crate::error::Result;
use crate::geometry::Rect;
use crate::input::{Artwork, Picture};

/// The picture at `at`, cut to `extent`. Where it `is_repeated` in insets, those refer to it.
pub(super) fn embedded(
    picture: &Picture,
    at: Rect,
    extent: Rect,
    name: &str,
    is_repeated: bool,
) -> Result<Element> {
    let mut placed = placement(picture, at);
    let artwork = artwork(picture, name)?;
    if is_repeated {
        let mut group = element("g", [("id", &format!("{name}-artwork"))]);
        group.append(artwork);
        placed.append(group);
    } else {
        placed.append(artwork);
    }
    let Rect { min, max } = picture.thumbnail().painted();
    let painted = Rect::around([min, max].map(|corner| picture.bounds().mapped_to(at, corner)));
    if extent.grown(0.5).encloses(at)
        || (extent.encloses(painted) && at.grown(0.5).encloses(extent))
    {
        return Ok(placed);
    }
    Ok(cut_to(extent, placed))
}

/// The part of the picture at `at` that lies in the `locator`, enlarged to fill a `frame`.
pub(super) fn enlarged(
    picture: &Picture,
    at: Rect,
    [locator, frame]: [Rect; 2],
    name: &str,
) -> Element {
    let at = Rect::around([at.min, at.max].map(|corner| locator.mapped_to(frame, corner)));
    let mut placed = placement(picture, at);
    placed.append(element(
        "use",
        [("xlink:href", &format!("#{name}-artwork"))],
    ));
    cut_to(frame, placed)
}

/// A group whose contents are in the picture's pixels.
fn placement(picture: &Picture, at: Rect) -> Element {
    let [x, y] = at.min.map(number);
    let across = at.size()[0] / picture.size[0];
    let down = at.size()[1] / picture.size[1];
    element(
        "g",
        [(
            "transform",
            &format!("matrix({across:.6} 0 0 {down:.6} {x} {y})"),
        )],
    )
}

fn cut_to(extent: Rect, contents: Element) -> Element {
    let [x, y] = extent.min.map(number);
    let [width, height] = extent.size().map(number);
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
    viewport.append(contents);
    viewport
}

fn artwork(picture: &Picture, name: &str) -> Result<Blob> {
    match &picture.artwork {
        Artwork::Raster(..) => Ok(super::document::slot(&format!("{name}-image"))),
        Artwork::Vector(tree) => {
            let prefix = format!("{name}-picture-");
            let options = usvg::WriteOptions {
                id_prefix: Some(prefix.clone()),
                coordinates_precision: 4,
                indent: usvg::Indent::None,
                ..Default::default()
            };
            let text = with_escaped_values(&tree.to_string(&options));
            unseen::removed(&text, tree, picture.shown(), &prefix).map(Blob::new)
        }
    }
}

/// usvg writes the `&` and `<` in an id as they are.
fn with_escaped_values(markup: &str) -> String {
    let pieces = markup.split('"').enumerate().map(|(index, piece)| {
        match index % 2 == 1 && piece.contains(['&', '<']) {
            true => piece
                .replace('&', "&amp;")
                .replace("&amp;quot;", "&quot;")
                .replace('<', "&lt;")
                .into(),
            false => std::borrow::Cow::from(piece),
        }
    });
    pieces.collect::<Vec<_>>().join("\"")
}
