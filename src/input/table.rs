//! CSV and TSV of points, as spreadsheets save them.

use serde_json::Value;

use super::{Crs, Feature, Layer};
use crate::error::{Error, Result, Warnings, counted, listed};
use crate::geometry::Point;
use crate::keyword::folded;

/// The header is looked for among this many rows, under any title rows.
const ROWS_BEFORE_HEADER: usize = 100;

const AXES: [(&[&str], &[&str], Crs); 3] = [
    (&["lon", "lng", "long", "longitude", "decimallongitude"], &["lat", "latitude", "decimallatitude"], Crs::LonLat),
    (&["x", "xcoord", "pointx"], &["y", "ycoord", "pointy"], Crs::Xy),
    (&["easting", "east"], &["northing", "north"], Crs::Plane),
];

struct Header {
    separator: u8,
    row: usize,
    names: Vec<String>,
    axes: [usize; 2],
    crs: Crs,
}

fn rows(text: &str, separator: u8) -> impl Iterator<Item = csv::StringRecord> {
    let mut builder = csv::ReaderBuilder::new();
    builder.delimiter(separator).has_headers(false).flexible(true).trim(csv::Trim::All);
    // Valid text in memory, with rows of any length, leaves the reader nothing to fail on.
    builder.from_reader(text.as_bytes()).into_records().flatten()
}

fn header(text: &str, separator: u8) -> Option<Header> {
    rows(text, separator).take(ROWS_BEFORE_HEADER).enumerate().find_map(|(row, cells)| {
        // A unit may follow the name: "Latitude (°N)".
        let bare: Vec<String> =
            cells.iter().map(|cell| folded(cell.split(['(', '[']).next().unwrap_or(cell))).collect();
        let column = |names: &[&str]| bare.iter().position(|cell| names.contains(&cell.trim_matches(['"', '.', '#'])));
        let (axes, crs) = AXES.iter().find_map(|(x, y, crs)| Some(([column(x)?, column(y)?], crs.clone())))?;
        Some(Header {
            separator,
            row,
            names: cells.iter().map(|cell| cell.trim_matches('"').into()).collect(),
            axes,
            crs,
        })
    })
}

pub(super) fn read(text: &str, notes: &mut Warnings) -> Result<Layer> {
    let header = b",;\t|".iter().find_map(|&separator| header(text, separator)).ok_or_else(|| {
        let start: String = super::tidy(text.get(..60).unwrap_or_default());
        let cause =
            format!("this is neither JSON (GeoJSON, TopoJSON) nor a table with coordinates; it starts {start:?}");
        Error::input(cause, "give GeoJSON, or CSV with a header row that names columns lon and lat, or x and y")
    })?;
    let mut layer = Layer { crs: header.crs.clone(), ..Layer::default() };
    let mut blank = Vec::new();
    for cells in rows(text, header.separator).skip(header.row + 1) {
        let line = || {
            let before = cells.position().and_then(|at| text.get(..at.byte() as usize + 1)).unwrap_or_default();
            1 + before.replace("\r\n", "\n").matches(['\n', '\r']).count()
        };
        if cells.iter().all(str::is_empty) || cells.iter().eq(header.names.iter()) {
            continue;
        }
        if cells.iter().skip(header.names.len()).any(|cell| !cell.is_empty()) {
            let cause = format!("this row has {} cells, and the header {}", cells.len(), header.names.len());
            return Err(Error::input(cause, "put quotes around cells that hold the separator").at_line(line()));
        }
        let written = header.axes.map(|column| cells.get(column).unwrap_or_default());
        let position = match written.map(coordinate) {
            [Some(x), Some(y)] => [x, y],
            _ if written
                .iter()
                .any(|cell| matches!(folded(cell).as_str(), "" | "na" | "n/a" | "#n/a" | "nan" | "null")) =>
            {
                blank.push(cells);
                continue;
            }
            _ => {
                let cause = format!("the coordinates {written:?} are not both numbers");
                return Err(Error::input(cause, "write them as decimals, such as 24.94 or 24,94").at_line(line()));
            }
        };
        let named = header.names.iter().zip(&cells).filter(|(name, _)| !name.is_empty());
        let mut feature = Feature::default();
        for (name, cell) in named {
            feature.properties.entry(name).or_insert_with(|| Value::from(cell));
        }
        feature.shape.points.push(position);
        layer.features.push(feature);
    }
    if let Some(total) = take_total(&mut layer.features) {
        notes.push(format!("left out the last row, whose coordinates {total:?} are the sums of the others"));
    }
    if !blank.is_empty() {
        let first_cells = blank.iter().map(|cells| cells.iter().find(|cell| !cell.is_empty()).unwrap_or_default());
        notes.push(format!("left out {} without coordinates: {}", counted(blank.len(), "row"), listed(first_cells, 5)));
    }
    Ok(layer)
}

/// Takes off a last row that is named as a total, and is the sum of the rest.
fn take_total(features: &mut Vec<Feature>) -> Option<Point> {
    let (last, rest) = features.split_last().filter(|(_, rest)| rest.len() > 1)?;
    let total = last.shape.points[0];
    let adds_up = |k: usize| (rest.iter().map(|row| row.shape.points[0][k]).sum::<f64>() - total[k]).abs() < 0.01;
    let mut cells = last.properties.values().filter_map(Value::as_str).map(folded);
    (adds_up(0) && adds_up(1) && cells.any(|cell| cell.contains("total") || cell.starts_with("sum"))).then_some(())?;
    features.pop().map(|_| total)
}

/// A finite number with a decimal point or comma, and perhaps thousands separators.
pub(super) fn number(text: &str) -> Option<f64> {
    let parsed = text.trim().parse::<f64>().ok().or_else(|| {
        let mut text = text.replace('\u{2212}', "-").replace([' ', '\u{a0}', '\u{202f}', '\''], "");
        let mark = text.chars().rfind(|c| matches!(c, '.' | ','));
        let decimal = mark.filter(|&mark| text.matches(mark).count() == 1);
        text.retain(|c| !matches!(c, '.' | ',') || Some(c) == decimal);
        text.replace(',', ".").parse().ok()
    });
    parsed.filter(|number| number.is_finite())
}

/// A number, or degrees with minutes, seconds and a compass letter.
fn coordinate(text: &str) -> Option<f64> {
    if !text.contains(['°', 'N', 'S', 'W']) && !text.ends_with('E') {
        return number(text);
    }
    let negative = text.contains(['S', 'W', '-', '\u{2212}']);
    let digits = text.trim_matches(['N', 'S', 'E', 'W', '-', '\u{2212}', ' ']);
    let mut parts = digits.split(['°', '\'', '"', '′', '″', ' ']).filter(|part| !part.is_empty()).map(number);
    let degrees =
        parts.next()?? + parts.next().unwrap_or(Some(0.0))? / 60.0 + parts.next().unwrap_or(Some(0.0))? / 3600.0;
    Some(if negative { -degrees } else { degrees })
}
