//! Bytes to features. Formats are told by their content, never by a file's name.

mod archive;
mod bitmap;
pub(crate) mod crs;
mod decode;
mod feature;
mod filter;
mod foreign;
#[cfg(feature = "geopackage")]
mod geopackage;
mod gpx;
mod imagej;
pub(crate) mod join;
mod json;
mod kml;
mod picture;
mod picture_file;
pub(crate) mod settings;
#[cfg(feature = "shapefile")]
mod shapefile;
mod source;
mod svg;
mod table;
mod view;
pub(crate) mod world;
mod xml;

use std::path::Path;

pub(crate) use bitmap::cropped as crop_image;
pub(crate) use crs::Crs;
pub(crate) use feature::{
    Feature, Layer, Outline, Polygon, Shape, Showing, caseless, tidy, tidy_lines,
};
pub use filter::{Comparison, Filter};
pub(crate) use picture::{Artwork, Picture, PictureFonts};
pub use source::Source;
pub(crate) use svg::filter_work;
pub(crate) use table::{number, without_unit};
pub(crate) use view::View;
pub(crate) use xml::{Edits, edited};

use crate::error::{Error, Result, Warning, WarningKind, Warnings, listed, suggestion};
use crate::limits;

#[cfg(feature = "shapefile")]
const SHAPEFILE: [u8; 4] = [0, 0, 0x27, 0x0a];

/// What a reader needs besides the bytes.
#[derive(Clone, Copy)]
pub(crate) struct Reading<'a> {
    pub fonts: &'a dyn PictureFonts,
    /// The groups of an SVG that hold its parts, and those that are not to be drawn.
    pub parts: &'a [String],
    pub hide: &'a [String],
    /// The property that is to name the features.
    pub label: Option<&'a str>,
    /// If a table is to be joined: the property that it matches, which may be left open.
    pub joined_on: Option<Option<&'a str>>,
    /// One of the tables, sheets or images in the file.
    pub table: Option<&'a str>,
    /// The columns that hold a table's coordinates.
    pub columns: Option<&'a str>,
    /// The image that goes under the features, in place of any that the file names.
    pub image: Option<&'a Source>,
    /// The values of an image that are to be black and white.
    pub window: Option<[f64; 2]>,
    /// An image is the picture itself, and no label image.
    pub takes_image_as_picture: bool,
    /// The language of a drawing's names and lettering.
    pub language: Option<&'a str>,
    /// Where the files lie that this one may link.
    pub folder: Option<&'a Path>,
}

impl<'a> Reading<'a> {
    pub fn new(fonts: &'a dyn PictureFonts) -> Self {
        Self {
            fonts,
            parts: &[],
            hide: &[],
            label: None,
            joined_on: None,
            table: None,
            columns: None,
            image: None,
            window: None,
            takes_image_as_picture: false,
            language: None,
            folder: None,
        }
    }

    /// The name of the table that was asked for. Without one all are taken, which is said if there are several.
    fn one_or_all<'n>(
        &self,
        kind: &str,
        names: &'n [String],
        notes: &mut Warnings,
    ) -> Result<Option<&'n String>> {
        if self.table.is_none() && names.len() > 1 {
            notes.push(
                Warning::new(
                    WarningKind::Guess,
                    format!("took all of its {kind}s, {}", listed(names, 8)),
                )
                .with_remedy("--table picks one"),
            );
        }
        self.table
            .map(|_| Ok(&names[self.choose(kind, names, 0, notes)?]))
            .transpose()
    }

    /// The index of the table that was asked for, or else `usual`, which is said if there are others.
    fn choose(
        &self,
        kind: &str,
        names: &[String],
        usual: usize,
        notes: &mut Warnings,
    ) -> Result<usize> {
        let Some(asked) = self.table else {
            if names.len() > 1 {
                let others = names
                    .iter()
                    .enumerate()
                    .filter(|&(index, _)| index != usual)
                    .map(|(_, name)| name);
                notes.push(
                    Warning::new(
                        WarningKind::Guess,
                        format!("took the {kind} `{}`", names[usual]),
                    )
                    .with_remedy(format!("--table picks another: {}", listed(others, 8))),
                );
            }
            return Ok(usual);
        };
        let in_any_case = || {
            names
                .iter()
                .position(|name| name.to_lowercase() == asked.to_lowercase())
        };
        names
            .iter()
            .position(|name| name == asked)
            .or_else(in_any_case)
            .ok_or_else(|| {
                Error::setting(
                    format!("it has no {kind} named `{asked}`"),
                    suggestion(asked, names.iter().map(String::as_str)),
                )
            })
    }
}

pub(crate) fn read(source: &Source, reading: Reading, warnings: &mut Warnings) -> Result<Layer> {
    let reading = Reading {
        folder: source.folder(),
        ..reading
    };
    about(source, warnings, |notes| {
        let mut layer = open(source, &reading, notes)?;
        // The attributes of a drawing's parts are lengths and lists, which are no amounts.
        if !layer.has_settled_numbers && layer.drawing.is_none() {
            table::marks::settle_features(&mut layer.features, notes);
        }
        Ok(layer)
    })
}

fn open(source: &Source, reading: &Reading, notes: &mut Warnings) -> Result<Layer> {
    #[cfg(feature = "shapefile")]
    if let Some(layer) = source
        .file()
        .and_then(|path| shapefile::read_file(path, notes))
    {
        return layer;
    }
    #[cfg(feature = "geopackage")]
    if let Some(path) = source.file() {
        geopackage::report_pending(path, notes);
    }
    parse(source.bytes(&limits::INPUT_BYTES)?, reading, notes)
}

fn parse(bytes: Vec<u8>, reading: &Reading, notes: &mut Warnings) -> Result<Layer> {
    match &bytes[..] {
        [b'P', b'K', 3, 4, ..] => return archive::read(bytes, reading, notes),
        [0x1f, 0x8b, ..] => return parse(archive::gunzip(bytes)?, reading, notes),
        #[cfg(feature = "shapefile")]
        _ if bytes.starts_with(&SHAPEFILE) => {
            return shapefile::read(std::io::Cursor::new(bytes), &mut |_| Ok(None), notes);
        }
        #[cfg(feature = "geopackage")]
        _ if bytes.starts_with(b"SQLite format 3\0") => {
            return geopackage::read(bytes, reading, notes);
        }
        _ if imagej::is_roi(&bytes) => return imagej::read([(String::new(), bytes)], notes),
        _ if bitmap::Kind::of(&bytes).is_some() && reading.takes_image_as_picture => {
            return Ok(Layer {
                picture: Some(bitmap::picture(bytes, reading.window, notes)?),
                ..Layer::in_pixels("an image", Vec::new())
            });
        }
        _ if bitmap::Kind::of(&bytes).is_some() => return bitmap::read_labels(&bytes, notes),
        _ => foreign::binary(&bytes).map_or(Ok(()), Err)?,
    }
    let text = decode::text(bytes, notes)?;
    match text
        .trim_start_matches(|c: char| c.is_whitespace() || c == '\u{1e}')
        .chars()
        .next()
    {
        None => Err(Error::input(
            "nothing to draw: the file is empty",
            "check the step that wrote it",
        )),
        Some('{' | '[') => json::read(&text, reading, notes),
        Some('<') => markup(&text, reading, notes),
        Some(_) => table::read(&text, reading, notes)
            .map_err(|error| foreign::before_json(&text).unwrap_or(error)),
    }
}

/// The picture, and what it holds if it is an SVG.
pub(crate) fn read_picture(
    source: &Source,
    reading: Reading,
    warnings: &mut Warnings,
) -> Result<(Picture, Option<Outline>)> {
    let reading = Reading {
        folder: source.folder(),
        parts: &[],
        ..reading
    };
    about(source, warnings, |notes| {
        picture_file::read(source.bytes(&limits::INPUT_BYTES)?, &reading, notes)
    })
}

pub(crate) fn read_text(
    source: &Source,
    limit: &limits::Limit,
    warnings: &mut Warnings,
) -> Result<String> {
    about(source, warnings, |notes| {
        decode::text(source.bytes(limit)?, notes)
    })
}

/// Runs a reader, and names the source in whatever it has to say.
fn about<T>(
    source: &Source,
    warnings: &mut Warnings,
    read: impl FnOnce(&mut Warnings) -> Result<T>,
) -> Result<T> {
    let mut notes = Warnings::new();
    let read = read(&mut notes).map_err(|error| error.in_file(source))?;
    warnings.extend(notes.into_iter().map(|note| note.in_file(source)));
    Ok(read)
}

fn markup(text: &str, reading: &Reading, notes: &mut Warnings) -> Result<Layer> {
    match xml::root_name(text).as_str() {
        "kml" => kml::read(text, &mut |_| Ok(None), reading, notes),
        "gpx" => gpx::read(text, reading, notes),
        root if root != "html" && (text.contains("<svg") || text.contains(":svg ")) => {
            svg::read(text, true, reading, notes)
        }
        root => Err(foreign::markup(root)),
    }
}
