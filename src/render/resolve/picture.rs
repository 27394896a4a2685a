//! The picture of a pane, and its parts in insets.

use std::sync::OnceLock;

use super::unseen;
use crate::error::Result;
use crate::figure::PX_PER_INCH;
use crate::geometry::Rect;
use crate::input::{self, Artwork};
use crate::project::Map;
use crate::render::picture::{Content, Picture, Role};

/// An image that is smaller than this share of its drawing is an icon or a texture.
const SMALL_IMAGE: f32 = 0.1;

/// The picture of a map, which is in the panel of this `name`.
pub(super) fn whole(map: &Map, name: &str, canvas: Rect) -> Result<Option<Picture>> {
    let Some((source, at)) = &map.picture else {
        return Ok(None);
    };
    let scale = [at.size()[0] / source.size[0], at.size()[1] / source.size[1]];
    let (content, pixel_size) = match &source.artwork {
        Artwork::Raster(media_type, file) => {
            let content = Content::Image(media_type, file.clone(), source.shown());
            (content, Some(source.pixel_aspect.max(1.0)))
        }
        Artwork::Vector(tree) => {
            let least_side = SMALL_IMAGE * tree.size().width().max(tree.size().height());
            (
                drawing(source, tree, name)?,
                largest_pixel(tree.root(), least_side),
            )
        }
    };

    // A clip is left out where it would cut off nothing that is painted.
    let extent = map.core();
    let Rect { min, max } = source.thumbnail().painted();
    let painted = Rect::around([min, max].map(|corner| source.bounds().mapped_to(*at, corner)));
    let is_whole = extent.grown(0.5).encloses(*at)
        || (extent.encloses(painted) && at.grown(0.5).encloses(extent));
    Ok(Some(Picture {
        content,
        scale,
        corner: at.min,
        clip: (!is_whole).then_some(extent),
        role: if map.insets.is_empty() {
            Role::Single
        } else {
            Role::Original(format!("{name}-artwork"))
        },
        resolution: pixel_size.map(|size| PX_PER_INCH / (size * scale[0])),
        canvas,
        drawing: OnceLock::new(),
    }))
}

/// The part of the `whole` picture that lies in the `locator`, enlarged to fill a `frame`.
pub(super) fn enlarged(whole: &Picture, locator: Rect, frame: Rect) -> Picture {
    let across = frame.size()[0] / locator.size()[0];
    let down = frame.size()[1] / locator.size()[1];
    Picture {
        scale: [whole.scale[0] * across, whole.scale[1] * down],
        corner: locator.mapped_to(frame, whole.corner),
        clip: Some(frame),
        role: match &whole.role {
            Role::Original(id) => Role::Copy(id.clone()),
            other => other.clone(),
        },
        resolution: whole.resolution.map(|resolution| resolution / across),
        ..whole.clone()
    }
}

fn drawing(source: &input::Picture, tree: &usvg::Tree, name: &str) -> Result<Content> {
    let prefix = format!("{name}-picture-");
    let options = usvg::WriteOptions {
        id_prefix: Some(prefix.clone()),
        coordinates_precision: 4,
        indent: usvg::Indent::None,
        ..Default::default()
    };
    let markup = with_escaped_values(&tree.to_string(&options));
    let shown = unseen::removed(&markup, tree, source.shown(), &prefix)?;
    Ok(Content::Drawing(shown.into()))
}

/// The side of the largest pixel, among the images of a group that span `least_side`.
fn largest_pixel(group: &usvg::Group, least_side: f32) -> Option<f64> {
    let of_node = |node: &usvg::Node| match node {
        usvg::Node::Group(inner) => largest_pixel(inner, least_side),
        usvg::Node::Image(image) => {
            let (across, down) = image.abs_transform().get_scale();
            let side = (across * image.size().width()).max(down * image.size().height());
            (image.is_visible() && side >= least_side).then_some(across.max(down).into())
        }
        _ => None,
    };
    group.children().iter().filter_map(of_node).reduce(f64::max)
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
