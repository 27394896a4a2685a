//! A picture, embedded so that the figure stands alone.

use svg::Node;
use svg::node::Blob;
use svg::node::element::Element;

use super::markup::{element, number};
use crate::error::{Error, Result};
use crate::geometry::Rect;
use crate::input::{Artwork, Picture};

/// The picture at `at`, cut to the panel's extent by a viewport of its own.
pub(super) fn embedded(picture: &Picture, at: Rect, extent: Rect, name: &str) -> Result<Element> {
    let ([x, y], [width, height]) = (at.min, at.size());
    let mut placed = Element::new("g");
    placed.assign(
        "transform",
        format!(
            "matrix({:.6} 0 0 {:.6} {} {})",
            width / picture.size[0],
            height / picture.size[1],
            number(x),
            number(y)
        ),
    );
    match &picture.artwork {
        Artwork::Raster(..) => placed.append(super::document::slot(&format!("{name}-image"))),
        Artwork::Vector(tree) => {
            let options = usvg::WriteOptions {
                id_prefix: Some(format!("{name}-picture-")),
                coordinates_precision: 4,
                indent: usvg::Indent::None,
                ..Default::default()
            };
            let text = with_escaped_values(&tree.to_string(&options));
            usvg::roxmltree::Document::parse(&text).map_err(|error| {
                Error::input(
                    format!("a picture cannot be embedded: {error}"),
                    "export it again, as plain SVG",
                )
            })?;
            placed.append(Blob::new(text));
        }
    }
    let Rect { min, max } = picture.thumbnail().painted();
    let painted = Rect::around(
        [min, max].map(|p| [0, 1].map(|k| at.min[k] + p[k] * at.size()[k] / picture.size[k])),
    );
    if extent.grown(0.5).encloses(at)
        || (extent.encloses(painted) && at.grown(0.5).encloses(extent))
    {
        return Ok(placed);
    }
    let ([x, y], [width, height]) = (extent.min.map(number), extent.size().map(number));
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
    viewport.append(placed);
    Ok(viewport)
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
