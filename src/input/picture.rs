//! Pictures that go under the labels: PNG, JPEG and SVG.

use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex};

use usvg::{ImageHrefResolver, ImageKind, fontdb, roxmltree};

use crate::error::{Error, Result, Warnings};
use crate::{files, limits};

/// Supplies the fonts that the text within a drawing needs.
pub(crate) trait PictureFonts {
    fn for_text(&self, text: &str) -> Arc<fontdb::Database>;
}

#[derive(Clone, Debug)]
pub(crate) struct Picture {
    /// In its own pixels.
    pub size: [f64; 2],
    pub artwork: Artwork,
    /// The files that it took in.
    pub linked: Vec<PathBuf>,
}

#[derive(Clone, Debug)]
pub(crate) enum Artwork {
    /// A media type and the file.
    Raster(&'static str, Arc<Vec<u8>>),
    /// Resolved to plain shapes, so that no style, script or link is left.
    Vector(Arc<usvg::Tree>),
}

pub(super) fn raster_type(bytes: &[u8]) -> Option<&'static str> {
    match bytes {
        [0x89, b'P', b'N', b'G', ..] => Some("image/png"),
        [0xff, 0xd8, 0xff, ..] => Some("image/jpeg"),
        _ => None,
    }
}

fn unreadable(why: impl std::fmt::Display) -> Error {
    Error::input(format!("the image is unreadable: {why}"), "export it again as PNG, JPEG or SVG")
}

pub(super) fn read(
    bytes: Vec<u8>,
    folder: Option<&Path>,
    fonts: &dyn PictureFonts,
    notes: &mut Warnings,
) -> Result<Picture> {
    if raster_type(&bytes).is_some() {
        return raster(bytes);
    }
    let text = super::decode::text(bytes, notes).ok().filter(|text| text.trim_start().starts_with('<'));
    vector(&xml(&text.ok_or_else(|| unreadable("it is not a PNG, JPEG or SVG"))?)?, folder, fonts, notes)
}

/// Decodes the image once, since a renderer would leave a damaged one out in silence.
pub(super) fn raster(bytes: Vec<u8>) -> Result<Picture> {
    let media_type = raster_type(&bytes).ok_or_else(|| unreadable("it is not a PNG or JPEG"))?;
    let size = if media_type == "image/png" { png_size(&bytes)? } else { jpeg_size(&bytes)? };
    let artwork = Artwork::Raster(media_type, Arc::new(bytes));
    Ok(Picture { size: size.map(|side| side as f64), artwork, linked: Vec::new() })
}

fn png_size(bytes: &[u8]) -> Result<[usize; 2]> {
    let mut reader = png::Decoder::new(std::io::Cursor::new(bytes)).read_info().map_err(unreadable)?;
    let size = [reader.info().width as usize, reader.info().height as usize];
    limits::PIXELS.check(size[0].saturating_mul(size[1]))?;
    while reader.next_row().map_err(unreadable)?.is_some() {}
    Ok(size)
}

fn jpeg_size(bytes: &[u8]) -> Result<[usize; 2]> {
    use zune_jpeg::zune_core::{bytestream::ZCursor, options::DecoderOptions};
    let options = DecoderOptions::default().set_strict_mode(true);
    let mut decoder = zune_jpeg::JpegDecoder::new_with_options(ZCursor::new(bytes), options);
    decoder.decode_headers().map_err(unreadable)?;
    let (width, height) = decoder.dimensions().unwrap_or_default();
    limits::PIXELS.check(width * height)?;
    decoder.decode().map_err(unreadable)?;
    Ok([width, height])
}

pub(super) fn xml(text: &str) -> Result<roxmltree::Document<'_>> {
    // The parser recurses, so the depth is checked before it.
    let mut depth = 0_usize;
    for tag in text.split('<').skip(1).filter(|tag| !tag.starts_with(['!', '?'])) {
        match tag.split_once('>') {
            _ if tag.starts_with('/') => depth = depth.saturating_sub(1),
            Some((inside, _)) if inside.ends_with('/') && inside.matches('"').count() % 2 == 0 => {}
            _ => depth += 1,
        }
        limits::NESTING.check(depth)?;
    }
    let options = roxmltree::ParsingOptions { allow_dtd: true, ..Default::default() };
    roxmltree::Document::parse_with_options(text.trim_start(), options)
        .map_err(|error| unreadable(&error).at_line(error.pos().row as usize))
}

pub(super) fn vector(
    document: &roxmltree::Document,
    folder: Option<&Path>,
    fonts: &dyn PictureFonts,
    notes: &mut Warnings,
) -> Result<Picture> {
    let links = Mutex::new((Vec::new(), Vec::new()));
    let admit = |image: Result<(Option<PathBuf>, Vec<u8>)>, name: &str| {
        let (linked, refusals) = &mut *links.lock().ok()?;
        let admitted = image.and_then(|(path, bytes)| {
            linked.extend(path);
            raster(bytes)
        });
        match admitted.map(|picture| picture.artwork) {
            Ok(Artwork::Raster("image/png", bytes)) => Some(ImageKind::PNG(bytes)),
            Ok(Artwork::Raster(_, bytes)) => Some(ImageKind::JPEG(bytes)),
            other => {
                let why = other.err().map(|error| error.to_string()).unwrap_or_default();
                refusals.push(format!("its image {name} was left out: {}", why.lines().next().unwrap_or_default()));
                None
            }
        }
    };
    let in_text = |node: &roxmltree::Node| node.is_text() && node.ancestors().any(|above| above.has_tag_name("text"));
    let text: String = document.descendants().filter(in_text).filter_map(|node| node.text()).collect();
    let options = usvg::Options {
        fontdb: fonts.for_text(&text),
        image_href_resolver: ImageHrefResolver {
            resolve_data: Box::new(|_, bytes, _| admit(Ok((None, bytes.to_vec())), "in a data URL")),
            resolve_string: Box::new(|href, _| admit(linked_file(href, folder), &format!("{href:?}"))),
        },
        ..usvg::Options::default()
    };
    let tree = usvg::Tree::from_xmltree(document, &options).map_err(unreadable)?;
    drop(options);
    let (linked, refusals) = links.into_inner().unwrap_or_default();
    notes.extend(refusals);
    let size = [tree.size().width(), tree.size().height()].map(f64::from);
    Ok(Picture { size, artwork: Artwork::Vector(Arc::new(tree)), linked })
}

/// A drawing may take in only what lies in its own folder, or below it.
fn linked_file(href: &str, folder: Option<&Path>) -> Result<(Option<PathBuf>, Vec<u8>)> {
    let path = folder.and_then(|folder| {
        let path = folder.join(href.replace("%20", " ")).canonicalize().ok()?;
        (path.starts_with(folder.canonicalize().ok()?) && path.is_file()).then_some(path)
    });
    let path = path.ok_or_else(|| Error::input("it is missing, or outside the drawing's folder", "move it there"))?;
    let bytes = files::read(&path, &limits::INPUT_BYTES)?;
    Ok((Some(path), bytes))
}
