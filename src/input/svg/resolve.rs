//! A drawing to plain shapes, with the images that it links.

use std::path::PathBuf;
use std::sync::{Arc, Mutex};

use usvg::roxmltree::{Document, Node};
use usvg::{ImageHrefResolver, ImageKind};

use crate::error::{Error, Result, Warning, WarningKind, Warnings};
use crate::input::picture::{Artwork, Picture, linked_file, unreadable};
use crate::input::{Reading, bitmap};

pub(super) fn picture(
    document: &Document,
    reading: &Reading,
    notes: &mut Warnings,
) -> Result<Picture> {
    let links = Mutex::new((Vec::new(), Warnings::new()));

    // Load the images that the drawing links to, and note those that are refused.
    let admit = |image: Result<(Option<PathBuf>, Vec<u8>)>, name: &str| {
        let (linked, refusals) = &mut *links.lock().ok()?;
        let admitted = image.and_then(|(path, bytes)| {
            linked.extend(path);
            bitmap::picture(bytes, None, &mut Warnings::new())
        });
        match admitted.map(|picture| picture.artwork) {
            Ok(Artwork::Raster("image/png", bytes)) => Some(ImageKind::PNG(bytes)),
            Ok(Artwork::Raster(_, bytes)) => Some(ImageKind::JPEG(bytes)),
            other => {
                let why = other.as_ref().err().map(Error::cause).unwrap_or_default();
                refusals.push(Warning::new(
                    WarningKind::LeftOut,
                    format!("its image {name} was left out: {why}"),
                ));
                None
            }
        }
    };
    let folder = reading.folder;
    let linked = |href: &str| {
        linked_file(&[&path_of(href), href], folder).map(|(path, bytes)| (Some(path), bytes))
    };
    let is_shown =
        |node: &Node| node.has_tag_name("text") && node.attribute("visibility") != Some("hidden");
    let text: String = document
        .descendants()
        .filter(is_shown)
        .map(crate::input::xml::text)
        .collect();
    let options = usvg::Options {
        fontdb: reading.fonts.for_text(&text),
        image_href_resolver: ImageHrefResolver {
            resolve_data: Box::new(|_, bytes, _| {
                admit(Ok((None, bytes.to_vec())), "in a data URL")
            }),
            resolve_string: Box::new(|href, _| admit(linked(href), &format!("{href:?}"))),
        },
        languages: vec![reading.language.unwrap_or("en").into()],
        ..usvg::Options::default()
    };

    // Parse it, and refuse filters that would take too long.
    let tree = usvg::Tree::from_xmltree(document, &options).map_err(unreadable)?;
    drop(options);
    crate::limits::FILTER_WORK.check(super::filter_work(&tree) as usize)?;

    // Keep what the loading found.
    let (linked, mut refusals) = links.into_inner().unwrap_or_default();
    refusals.dedup();
    notes.extend(refusals);
    let size = [tree.size().width(), tree.size().height()].map(f64::from);
    Ok(Picture {
        size,
        artwork: Artwork::Vector(Arc::new(tree)),
        linked,

        window: None,
        calibration: None,
        pixel_aspect: 1.0,
        thumbnail: Arc::default(),
    })
}

/// The path of a URL that is relative, or has the scheme `file`.
fn path_of(url: &str) -> String {
    let url = url.trim().split(['?', '#']).next().unwrap_or_default();
    let url = ["file://localhost", "file://", "file:"]
        .iter()
        .find_map(|scheme| url.strip_prefix(scheme))
        .unwrap_or(url);
    let mut pieces = url.split('%');
    let mut bytes: Vec<u8> = pieces.next().unwrap_or_default().into();
    for piece in pieces {
        match piece
            .split_at_checked(2)
            .and_then(|(code, rest)| Some((u8::from_str_radix(code, 16).ok()?, rest)))
        {
            Some((byte, rest)) => bytes.extend([byte].into_iter().chain(rest.bytes())),
            None => bytes.extend([b'%'].into_iter().chain(piece.bytes())),
        }
    }
    String::from_utf8_lossy(&bytes).into()
}
