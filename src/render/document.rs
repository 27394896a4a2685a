//! The finished SVG. Its heavy parts stand apart, since each output wants them in another form.

use std::collections::BTreeMap;
use std::sync::{Arc, OnceLock};

use base64::Engine;
use svg::node::Blob;
use svg::node::element::Element;
use usvg::{ImageKind, Tree, fontdb};

use super::export::failed;
use super::font_faces::FontFace;
use super::lettering::Lettering;
use super::markup::number;
use crate::error::Result;
use crate::geometry::Rect;

pub(crate) struct Svg {
    /// With a comment where each of the slots goes.
    pub(super) markup: String,
    pub(super) slots: BTreeMap<String, Slot>,
    pub(super) font_faces: Vec<FontFace>,
    pub(super) lettering: Vec<Lettering>,
    pub(super) has_picture: bool,
    pub(super) fonts: Arc<fontdb::Database>,
    pub(super) tree: OnceLock<Result<Tree>>,
}

pub(super) enum Slot {
    Fonts,
    /// A layer of text, which is in the lettering too.
    Labels(Element),
    Image {
        bounds: Rect,
        media_type: &'static str,
        file: Arc<Vec<u8>>,
        /// Its pixels, if they are still at hand.
        samples: Option<Arc<Vec<u8>>>,
    },
}

pub(super) fn slot(name: &str) -> Blob {
    Blob::new(format!("<!--{name}-->"))
}

/// The attributes of an image that fills these bounds.
fn placement(bounds: Rect) -> String {
    let [x, y] = bounds.min.map(number);
    let [width, height] = bounds.size().map(number);
    format!(
        "height=\"{height}\" width=\"{width}\" x=\"{x}\" y=\"{y}\" preserveAspectRatio=\"none\""
    )
}

impl Svg {
    /// The families that it cannot carry.
    pub fn uncarried(&self) -> Vec<&str> {
        let lacking = self
            .font_faces
            .iter()
            .filter(|font| !font.face.is_bundled() && font.rule().is_none());
        lacking.map(|font| font.face.family()).collect()
    }

    /// The file that users get.
    pub fn whole(&self) -> String {
        self.filled(|text, _, slot| match slot {
            Slot::Fonts => text.extend(
                ["<style>\n"]
                    .into_iter()
                    .chain(self.font_faces.iter().filter_map(FontFace::rule))
                    .chain(["</style>"]),
            ),
            Slot::Labels(layer) => *text += &layer.to_string(),
            Slot::Image {
                bounds,
                media_type,
                file,
                ..
            } => {
                *text += &format!(
                    "<image {} xlink:href=\"data:{media_type};base64,",
                    placement(*bounds)
                );
                base64::engine::general_purpose::STANDARD.encode_string(&**file, text);
                *text += "\"/>";
            }
        })
    }

    /// The same with its text as outlines. Its title and description are kept.
    pub fn outlined(&self) -> Result<String> {
        let tree = self.parsed(true, &BTreeMap::new())?;
        let options = usvg::WriteOptions {
            coordinates_precision: 3,
            indent: usvg::Indent::Spaces(0),
            ..Default::default()
        };
        let (mut text, markup) = (tree.to_string(&options), &self.markup);
        if let (Some(root_end), Some(from), Some(to)) = (
            text.find('>'),
            markup.find("\n<title>"),
            markup.find("<!--"),
        ) {
            text.insert_str(root_end + 1, markup[from..to].trim_end());
            text.insert_str(
                root_end,
                &format!(
                    " role=\"img\" viewBox=\"0 0 {} {}\"",
                    tree.size().width(),
                    tree.size().height()
                ),
            );
        }
        Ok(text)
    }

    /// All but the lettering.
    pub(super) fn tree(&self) -> Result<&Tree> {
        self.tree
            .get_or_init(|| self.parsed(false, &BTreeMap::new()))
            .as_ref()
            .map_err(Clone::clone)
    }

    /// `stand_ins` has PNGs that take the place of images, by the names of their slots.
    pub(super) fn parsed(
        &self,
        has_labels: bool,
        stand_ins: &BTreeMap<&str, Arc<Vec<u8>>>,
    ) -> Result<Tree> {
        let markup = self.filled(|text, name, slot| match slot {
            Slot::Labels(layer) if has_labels => *text += &layer.to_string(),
            Slot::Image { bounds, .. } => {
                *text += &format!("<image {} href=\"{name}\"/>", placement(*bounds));
            }
            _ => {}
        });
        let mut options = usvg::Options {
            fontdb: self.fonts.clone(),
            ..usvg::Options::default()
        };
        options.image_href_resolver.resolve_string =
            Box::new(|name, _| match self.slots.get(name)? {
                Slot::Image {
                    media_type: "image/jpeg",
                    file,
                    ..
                } => Some(ImageKind::JPEG(file.clone())),
                Slot::Image { file, .. } => {
                    Some(ImageKind::PNG(stand_ins.get(name).unwrap_or(file).clone()))
                }
                _ => None,
            });
        // Browsers need no such correction, so it waits under another name.
        Tree::from_str(&markup.replace("<text data-dx=", "<text dx="), &options)
            .map_err(|error| failed("an image", error))
    }

    /// Users' text is escaped, so each comment is a slot.
    fn filled(&self, fill: impl Fn(&mut String, &str, &Slot)) -> String {
        let mut text = String::with_capacity(self.markup.len());
        for piece in self.markup.split("<!--") {
            match piece
                .split_once("-->")
                .and_then(|(name, rest)| Some((name, self.slots.get(name)?, rest)))
            {
                Some((name, slot, rest)) => {
                    fill(&mut text, name, slot);
                    text += rest;
                }
                None => text += piece,
            }
        }
        text
    }
}
