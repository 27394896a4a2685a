//! An SVG drawing as a picture, and its parts as features.
//!
//! `parts` finds the elements that `names` has a name for, `markup` marks them, and `resolve` has usvg turn the drawing
//! into plain shapes. `paint` then draws those in order, and `visible` gives each part the shape that shows of it.

mod bounds;
mod markup;
mod names;
mod outline;
mod paint;
mod parts;
mod resolve;
mod visible;

pub(crate) use bounds::filter_work;

use usvg::roxmltree::{Document, Node};

use super::xml::{self, attribute};
use super::{Artwork, Layer, Outline, Reading, Showing};
use crate::error::{Result, Warnings};
use crate::geometry::{Point, Vec2};

pub(super) fn read(
    text: &str,
    with_parts: bool,
    reading: &Reading,
    notes: &mut Warnings,
) -> Result<Layer> {
    let document = xml::parse(text)?;
    bounds::check_expansion(&document)?;
    let asked = parts::groups_named(&document, reading.parts);
    let hidden = parts::groups_named(&document, reading.hide);
    let found = asked
        .iter()
        .chain(&hidden)
        .map(|(name, _)| name.to_string())
        .collect();
    let [asked, hidden] =
        [asked, hidden].map(|groups| groups.into_iter().map(|(_, node)| node).collect::<Vec<_>>());
    let choice = if with_parts {
        parts::choose(&document, &asked, &hidden, reading, notes)
    } else {
        Default::default()
    };

    let marked = markup::marked(&document, &choice.parts, &hidden, &[], notes);
    let picture = resolve::picture(&xml::parse(&marked.text)?, reading, notes)?;
    let mut features: Vec<_> = choice.parts.iter().map(parts::Part::feature).collect();
    if let (Artwork::Vector(tree), false) = (&picture.artwork, features.is_empty()) {
        // Layout will ask for the thumbnail, which takes nearly as long.
        let give_shapes =
            || visible::give_shapes(tree, &marked.parts, &choice.parts, &mut features);
        crate::parallel::both(give_shapes, || picture.thumbnail());
    }

    // A group that was asked for and is not drawn at all is a hit map, whose shapes serve as they are.
    let members = |group: Node| -> Vec<usize> {
        (0..features.len())
            .filter(|&part| {
                choice.parts[part]
                    .node
                    .ancestors()
                    .any(|above| above == group)
            })
            .collect()
    };
    let is_undrawn = |&group: &Node| {
        members(group)
            .iter()
            .all(|&part| features[part].part == Some(Showing::Nowhere))
    };
    let undrawn: Vec<Node> = asked.iter().copied().filter(is_undrawn).collect();
    let lacking: Vec<usize> = undrawn.iter().flat_map(|&group| members(group)).collect();
    if !lacking.is_empty() {
        let shown = markup::marked(
            &document,
            &choice.parts,
            &[],
            &undrawn,
            &mut Warnings::new(),
        );
        if let Artwork::Vector(tree) =
            resolve::picture(&xml::parse(&shown.text)?, reading, &mut Warnings::new())?.artwork
        {
            let painting = paint::Painting::new(&tree, &shown.parts, features.len());
            for part in lacking
                .into_iter()
                .filter(|&part| !painting.parts[part].outline.is_empty())
            {
                features[part].shape = painting.parts[part].outline.clone();
                features[part].part = Some(Showing::Traced);
            }
        }
    }

    if choice.are_keys {
        for feature in features.iter_mut() {
            feature.name = None;
        }
    }
    let units = user_units(&document, picture.size);
    let drawing = Outline {
        groups: parts::groups(&document),
        found,
        names_from: choice.names_from,
        is_translated: choice.is_translated,
        units,
    };
    Ok(Layer {
        picture: Some(picture),
        drawing: Some(drawing),
        ..Layer::in_pixels("an SVG drawing", features)
    })
}

fn user_units(document: &Document, size: [f64; 2]) -> [Point; 2] {
    let root = document.root_element();
    let Some(view) =
        attribute(root, "viewBox").and_then(|text| text.parse::<svgtypes::ViewBox>().ok())
    else {
        return [[1.0; 2], [0.0; 2]];
    };
    let fit = attribute(root, "preserveAspectRatio").unwrap_or_default();
    let corner = [view.x, view.y];
    let span = [view.w, view.h];
    let [x, y] = (Vec2(size) / span).xy();
    let factor = if fit.contains("none") {
        [x, y]
    } else {
        [if fit.contains("slice") {
            x.max(y)
        } else {
            x.min(y)
        }; 2]
    };
    let share = |[least, most]: [&str; 2]| {
        if fit.contains(least) {
            0.0
        } else {
            0.5 + 0.5 * f64::from(fit.contains(most))
        }
    };
    let shares = [["xMin", "xMax"], ["YMin", "YMax"]].map(share);
    [
        factor,
        (Vec2(shares) * (Vec2(size) - Vec2(span) * factor) - Vec2(corner) * factor).xy(),
    ]
}
