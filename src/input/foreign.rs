//! Formats that are known but not read, each with the way to convert it.

use crate::error::Error;

pub(super) fn convert(format: &str, ending: &str) -> Error {
    let command = format!("ogr2ogr -f GeoJSON -t_srs EPSG:4326 converted.geojson FILE.{ending}");
    Error::input(
        format!("this is {format}, not GeoJSON"),
        format!("convert it with GDAL: {command}"),
    )
}

pub(super) fn annotations_of(tool: &str) -> Error {
    Error::input(
        format!("these are annotations in the own format of {tool}"),
        "export them as COCO, which is read",
    )
}

pub(super) fn spreadsheet() -> Error {
    let formats = if cfg!(feature = "xlsx") {
        "CSV, or as xlsx without a password"
    } else {
        "CSV"
    };
    Error::input(
        "this is a spreadsheet or an archive of a kind that is not read",
        format!("save the sheet as {formats}"),
    )
}

/// The name of a picture's format that is not read.
pub(super) fn image_format(bytes: &[u8]) -> Option<&'static str> {
    Some(match bytes {
        [b'G', b'I', b'F', b'8', b'7' | b'9', b'a', ..] => "a GIF",
        [b'B', b'M', _, _, _, _, 0, 0, 0, 0, ..] => "a BMP",
        [
            b'R',
            b'I',
            b'F',
            b'F',
            _,
            _,
            _,
            _,
            b'W',
            b'E',
            b'B',
            b'P',
            ..,
        ] => "a WebP",
        [0, 0, 0, _, b'f', b't', b'y', b'p', ..] => "an HEIC or AVIF",
        [0, 0, 0, 12, b'j', b'P', ..] => "a JPEG 2000",
        [b'8', b'B', b'P', b'S', 0, ..] => "a Photoshop file",
        [b'%', b'P', b'D', b'F', ..] => "a PDF or an Illustrator file",
        [b'%', b'!', b'P', b'S', ..] | [0xc5, 0xd0, 0xd3, 0xc6, ..] => "PostScript",
        _ if bytes.get(128..132) == Some(b"DICM") => "a DICOM image",
        _ if bytes.get(344..348) == Some(b"n+1\0") => "a NIfTI volume",
        _ if bytes.starts_with(b"NRRD") => "an NRRD volume",
        _ if bytes.starts_with(b"\x93NUMPY") => "a NumPy array",
        _ => return None,
    })
}

pub(super) fn binary(bytes: &[u8]) -> Option<Error> {
    Some(match bytes {
        [0, 0, 0x27, 0x0a, ..] => convert("a shapefile", "shp"),
        [3, _, 1..=12, 1..=31, _, _, _, 0, ..] => Error::input(
            "this is the dBASE table of a shapefile",
            "give the .shp file beside it",
        ),
        [b'7', b'z', 0xbc, 0xaf, ..]
        | [b'R', b'a', b'r', b'!', 0x1a, ..]
        | [0xfd, b'7', b'z', b'X', ..]
        | [0x28, 0xb5, 0x2f, 0xfd, ..]
        | [b'B', b'Z', b'h', _, b'1', b'A', ..] => Error::input(
            "this is an archive other than zip or gzip",
            "unpack it, and give one file",
        ),
        [b'S', b'Q', b'L', b'i', b't', b'e', b' ', b'f', ..] => {
            convert("a GeoPackage or SQLite database", "gpkg")
        }
        [b'f', b'g', b'b', 3, ..] => convert("FlatGeobuf", "fgb"),
        [b'P', b'A', b'R', b'1', ..] => convert("Parquet", "parquet"),
        [0xd0, 0xcf, 0x11, 0xe0, ..] => spreadsheet(),
        _ => Error::input(
            format!("this is {}, which is not read", image_format(bytes)?),
            "export a drawing as SVG, and a label image as PNG or TIFF",
        ),
    })
}

/// The error for XML whose root element has this name, in lower case.
pub(super) fn markup(root: &str) -> Error {
    match root {
        "osm" => Error::input(
            "this is the XML of OpenStreetMap",
            "ask Overpass for JSON, with [out:json]",
        ),
        "html" => Error::input(
            "this is a web page, not GeoJSON",
            "download the raw file instead",
        ),
        "annotations" => annotations_of("CVAT or ImageScope"),
        "annotation" => annotations_of("Pascal VOC"),
        _ => convert("XML, perhaps GML", "gml"),
    }
}

/// JSON as it is copied from a page or a script, under a comment, a fence or `var data =`.
pub(super) fn before_json(text: &str) -> Option<Error> {
    let (before, rest) = text.split_once('{')?;
    let is_json = rest.trim_start().starts_with('"') && before.lines().count() <= 10;
    let is_lead_in = ["```", "//", "/*", "#", "var ", "let ", "const "]
        .iter()
        .any(|opening| before.trim_start().starts_with(opening));
    (is_json && is_lead_in).then(|| {
        Error::input(
            "other text stands before the JSON",
            "remove all before its first bracket and after its last",
        )
        .at_line(1)
    })
}
