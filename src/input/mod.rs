//! Bytes to features. Formats are told by their content, never by a file's name.

mod decode;
mod feature;
mod filter;
mod json;
mod parts;
mod picture;
pub(crate) mod settings;
mod source;
mod table;

pub(crate) use feature::{Crs, Feature, Layer, Polygon, Shape, tidy};
pub use filter::Filter;
pub(crate) use picture::{Artwork, Picture, PictureFonts};
pub use source::Source;

use crate::error::{Error, Result, Warnings};
use crate::limits;

/// What a reader needs besides the bytes.
pub(crate) struct Reading<'a> {
    /// The group of an SVG whose children are the features.
    pub parts: Option<&'a str>,
    pub fonts: &'a dyn PictureFonts,
}

pub(crate) fn read(source: &Source, reading: &Reading, warnings: &mut Warnings) -> Result<Layer> {
    about(source, warnings, |notes| {
        let bytes = source.bytes(&limits::INPUT_BYTES)?;
        if let Some(error) = foreign(&bytes) {
            return Err(error);
        }
        let text = decode::text(bytes, notes)?;
        match text.trim_start_matches(|c: char| c.is_whitespace() || c == '\u{1e}').chars().next() {
            None => Err(Error::input("nothing to draw: the file is empty", "check the step that wrote it")),
            Some('{' | '[') => json::read(&text, notes),
            Some('<') => markup(&text, source, reading, notes),
            Some(_) => table::read(&text, notes),
        }
    })
}

pub(crate) fn read_picture(source: &Source, fonts: &dyn PictureFonts, warnings: &mut Warnings) -> Result<Picture> {
    about(source, warnings, |notes| picture::read(source.bytes(&limits::INPUT_BYTES)?, source.folder(), fonts, notes))
}

/// Runs a reader, and names the source in whatever it has to say.
fn about<T>(source: &Source, warnings: &mut Warnings, read: impl FnOnce(&mut Warnings) -> Result<T>) -> Result<T> {
    let mut notes = Warnings::new();
    let read = read(&mut notes).map_err(|error| error.in_file(source))?;
    warnings.extend(notes.into_iter().map(|note| format!("{source}: {note}")));
    Ok(read)
}

fn convert(format: &str, ending: &str) -> Error {
    let command = format!("ogr2ogr -f GeoJSON -t_srs EPSG:4326 converted.geojson FILE.{ending}");
    Error::input(format!("this is {format}, not GeoJSON"), format!("convert it with GDAL: {command}"))
}

/// The error for a binary format that is not read.
fn foreign(bytes: &[u8]) -> Option<Error> {
    let holds = |part: &[u8]| bytes[..bytes.len().min(1 << 16)].windows(part.len()).any(|window| window == part);
    let spreadsheet = || Error::input("this is a spreadsheet workbook", "save the sheet as CSV");
    Some(match bytes {
        [0, 0, 0x27, 0x0a, ..] => convert("a shapefile", "shp"),
        [3, _, 1..=12, 1..=31, _, _, _, 0, ..] => convert("the dBASE table of a shapefile", "shp"),
        [b'S', b'Q', b'L', b'i', b't', b'e', b' ', b'f', ..] => convert("a GeoPackage or SQLite database", "gpkg"),
        [b'f', b'g', b'b', 3, ..] => convert("FlatGeobuf", "fgb"),
        [b'P', b'A', b'R', b'1', ..] => convert("Parquet", "parquet"),
        [b'P', b'K', 3, 4, ..] if holds(b".kml") => convert("KMZ (zipped KML)", "kmz"),
        [b'P', b'K', 3, 4, ..] if holds(b"xl/") || holds(b"spreadsheet") || holds(b"[Content_Types]") => spreadsheet(),
        [b'P', b'K', 3, 4, ..] => convert("a zip archive, perhaps of a shapefile", "shp.zip"),
        [0xd0, 0xcf, 0x11, 0xe0, ..] => spreadsheet(),
        [0x1f, 0x8b, ..] => Error::input("this file is compressed with gzip", "unpack it first: gunzip -k FILE"),
        _ if picture::raster_type(bytes).is_some() => {
            Error::input("this is an image, with nothing to label", "give annotations as input, and this with --image")
        }
        _ => return None,
    })
}

fn markup(text: &str, source: &Source, reading: &Reading, notes: &mut Warnings) -> Result<Layer> {
    let root = text.split('<').skip(1).find(|tag| tag.starts_with(|c: char| c.is_alphabetic())).unwrap_or_default();
    let name = root.split(|c: char| c.is_whitespace() || c == '>').next().unwrap_or_default().to_lowercase();
    match name.rsplit(':').next() {
        Some("kml") => Err(convert("KML", "kml")),
        Some("gpx") => Err(convert("GPX", "gpx waypoints")),
        Some("html") => Err(Error::input("this is a web page, not GeoJSON", "download the raw file instead")),
        _ if text.contains("<svg") || text.contains(":svg ") => parts::read(text, source.folder(), reading, notes),
        _ => Err(convert("XML, perhaps GML", "gml")),
    }
}
