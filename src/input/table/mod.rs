//! Tables with a feature in each row, as spreadsheets and image tools save them.

pub(super) mod cells;
mod columns;
pub(super) mod marks;
pub(super) mod numbers;
#[cfg(feature = "xlsx")]
mod shown;
mod wkt;
#[cfg(feature = "xlsx")]
pub(super) mod workbook;

use cells::{Row, Stated};
use columns::Geometry;
pub(crate) use numbers::{amount, number, without_unit};
use serde_json::Value;

use super::{Crs, Feature, Layer, Reading, Shape, tidy};
use crate::error::{Error, Result, Warning, WarningKind, Warnings, counted, listed};
use crate::geometry::{Point, Rect, Vec2, ellipse};
use crate::keyword::folded;

/// The header is looked for among this many rows, under any title rows.
const ROWS_BEFORE_HEADER: usize = 100;

struct Header {
    /// Its place among the rows.
    index: usize,
    names: Vec<String>,
    geometry: Geometry,
    crs: Crs,
}

fn header(first: &[Row], reading: &Reading) -> Option<Header> {
    first.iter().enumerate().find_map(|(index, row)| {
        let below = &first[index + 1..];
        let (geometry, crs) = reading.columns.map_or_else(
            || columns::find(row, below),
            |asked| columns::asked(row, below, asked),
        )?;
        Some(Header {
            index,
            names: row
                .cells
                .iter()
                .map(|cell| cell.trim_matches('"').into())
                .collect(),
            geometry,
            crs,
        })
    })
}

pub(super) fn read(text: &str, reading: &Reading, notes: &mut Warnings) -> Result<Layer> {
    let first = cells::SEPARATORS.map(|separator| {
        cells::rows(text, separator)
            .take(ROWS_BEFORE_HEADER)
            .collect::<Vec<_>>()
    });
    // A header that is one cell, such as `name;lat;lon`, has not been split at its separator.
    let mut found = cells::SEPARATORS
        .iter()
        .zip(&first)
        .filter_map(|(&separator, first)| Some((separator, header(first, reading)?)));
    let is_split = |(_, header): &(_, Header)| header.names.len() > 1;
    let Some((separator, header)) = found.next().map(|first| {
        if is_split(&first) {
            first
        } else {
            found.find(is_split).unwrap_or(first)
        }
    }) else {
        let width = |rows: &&Vec<Row>| {
            rows.iter()
                .take(5)
                .map(|row| row.cells.len())
                .sum::<usize>()
        };
        let rows = first
            .iter()
            .rev()
            .max_by_key(width)
            .map_or(&[][..], Vec::as_slice);
        return Err(without_coordinates(rows, reading));
    };
    cells::check_quotes(text, separator)?;
    let rows = cells::rows(text, separator).collect();
    features(rows, header, Some(separator), notes)
}

fn without_coordinates(rows: &[Row], reading: &Reading) -> Error {
    let filled = |row: &&Row| row.cells.iter().filter(|cell| !cell.is_empty()).count();
    let names = rows
        .iter()
        .take(10)
        .rev()
        .max_by_key(filled)
        .filter(|row| filled(row) > 1 && rows.len() > 1);
    let Some(names) = names.map(|row| {
        row.cells
            .iter()
            .take(24)
            .map(|name| tidy(name))
            .collect::<Vec<_>>()
            .join(",")
    }) else {
        let start: String = tidy(
            &rows
                .first()
                .map(|row| row.cells.join(","))
                .unwrap_or_default(),
        )
        .chars()
        .take(60)
        .collect();
        let cause = format!(
            "this is neither JSON (GeoJSON, TopoJSON) nor a table with coordinates; it starts {start:?}"
        );
        return Error::input(
            cause,
            "give GeoJSON, or CSV with a header row that names columns lon and lat, or x and y",
        );
    };
    match reading.columns {
        Some(asked) => Error::setting(
            format!("the table has no columns {asked}; it has {names}"),
            "correct --columns, which is X,Y",
        ),
        None => Error::input(
            format!("this table has no coordinates, such as lon and lat; its columns are {names}"),
            "name them with --columns X,Y, or give a file of shapes as input and add this table with --join",
        ),
    }
}

fn features(
    mut rows: Vec<Row>,
    header: Header,
    separator: Option<u8>,
    notes: &mut Warnings,
) -> Result<Layer> {
    rows.drain(..=header.index);
    rows.retain(|row| !row.is_blank() && row.cells != header.names);
    let in_degrees = match (header.geometry, &header.crs) {
        (Geometry::Axes(columns, _), Crs::LonLat) => columns.to_vec(),
        _ => Vec::new(),
    };
    marks::settle_rows(&mut rows, &header.names, &in_degrees, separator, notes);

    let mut layer = Layer {
        crs: header.crs.clone(),
        format: "a table",
        has_settled_numbers: true,
        ..Layer::default()
    };
    let mut blank = Vec::new();
    let mut systems = Vec::new();
    for row in rows {
        row.require_width(header.names.len())?;
        let mut crs = None;
        let shape =
            shape(&row, header.geometry, &mut crs).map_err(|error| error.at_line(row.line))?;
        if shape.is_empty() {
            blank.extend(row.cells.into_iter().find(|cell| !cell.is_empty()));
            continue;
        }
        layer.features.push(Feature {
            shape,
            ..properties(row, &header)
        });
        systems.push(crs);
    }
    layer.declare(systems)?;
    if let Geometry::Pair(column, None) = header.geometry {
        let is_swapped = layer
            .features
            .iter()
            .any(|feature| feature.shape.points[0][1].abs() > 90.0);
        for feature in layer.features.iter_mut().filter(|_| is_swapped) {
            feature.shape.points[0].swap(0, 1);
        }
        let first = if is_swapped { "longitude" } else { "latitude" };
        notes.push(
            Warning::new(
                WarningKind::Guess,
                format!(
                    "took the first number in `{}` for the {first}",
                    header.names[column]
                ),
            )
            .with_remedy("a header such as `lon,lat` settles that"),
        );
    }
    if header.crs == Crs::Pixel {
        // Rows and columns count pixels, whose middles are half a pixel further.
        for p in layer
            .features
            .iter_mut()
            .flat_map(|feature| feature.shape.positions_mut())
        {
            *p = p.map(|v| v + 0.5);
        }
        join_vertices(&mut layer.features);
    }
    if let Some(total) = take_total(&mut layer.features) {
        notes.push(Warning::new(
            WarningKind::LeftOut,
            format!(
                "left out the last row, whose coordinates {total:?} are the sums of the others"
            ),
        ));
    }
    if !blank.is_empty() {
        notes.push(Warning::new(
            WarningKind::LeftOut,
            format!(
                "left out {} without coordinates: {}",
                counted(blank.len(), "row"),
                listed(blank, 5)
            ),
        ));
    }
    Ok(layer)
}

/// A feature without a shape. Of two columns with one name, the first counts.
fn properties(mut row: Row, header: &Header) -> Feature {
    let mut feature = Feature::default();
    for (column, name) in header.names.iter().enumerate().take(row.cells.len()) {
        let is_geometry = matches!(header.geometry, Geometry::Wkt(wkt) if wkt == column);
        if name.is_empty() || is_geometry || feature.properties.contains_key(name) {
            continue;
        }
        if let Some(number) = row.number_unlike_text(column) {
            feature.numbers.insert(name.clone(), number);
        }
        let cell = std::mem::take(&mut row.cells[column]);
        feature.properties.insert(name.clone(), Value::from(cell));
    }
    feature
}

fn coordinate(row: &Row, column: usize) -> Option<f64> {
    match row.stated(column) {
        Some(Stated::Number(number)) => Some(number),
        // A spreadsheet has no format for degrees, so people type them as hours.
        Some(Stated::Days(days)) => Some(24.0 * days),
        None => numbers::coordinate(row.cell(column)),
    }
}

/// Empty where the row has no coordinates.
fn shape(row: &Row, geometry: Geometry, crs: &mut Option<Crs>) -> Result<Shape> {
    let is_missing = |column: &usize| {
        matches!(
            folded(row.cell(*column)).as_str(),
            "" | "na" | "n/a" | "#n/a" | "nan" | "null" | "none"
        )
    };
    let no_numbers = |columns: &[usize]| {
        let written: Vec<&str> = columns.iter().map(|&column| row.cell(column)).collect();
        Error::input(
            format!("the coordinates {written:?} are not both numbers"),
            "write them as decimals, such as 24.94 or 24,94",
        )
    };
    let position = match geometry {
        Geometry::Axes(columns, signs) => match columns.map(|column| coordinate(row, column)) {
            [Some(x), Some(y)] => [0, 1].map(|k| {
                if signs[k] < 0.0 {
                    -[x, y][k].abs()
                } else {
                    [x, y][k]
                }
            }),
            _ if columns.iter().any(is_missing) => return Ok(Shape::default()),
            _ => return Err(no_numbers(&columns)),
        },
        Geometry::Pair(column, _) | Geometry::Wkt(column) if is_missing(&column) => {
            return Ok(Shape::default());
        }
        Geometry::Pair(column, longitude_first) => {
            let [first, second] =
                numbers::pair(row.cell(column)).ok_or_else(|| no_numbers(&[column]))?;
            if longitude_first == Some(true) {
                [first, second]
            } else {
                [second, first]
            }
        }
        Geometry::Wkt(column) => {
            let broken = |why| {
                Error::input(
                    format!("the WKT is unreadable: {why}"),
                    "correct it; a spreadsheet may have cut it short",
                )
            };
            let (shape, declared) = wkt::read(row.cell(column)).map_err(broken)?;
            *crs = declared;
            return Ok(shape);
        }
    };
    Ok(Shape {
        points: vec![position],
        ..Shape::default()
    })
}

/// napari writes a row for each vertex of a shape.
fn join_vertices(features: &mut Vec<Feature>) {
    if !features
        .iter()
        .all(|feature| feature.has("shape-type") && feature.has("index"))
    {
        return;
    }
    let shape = |rows: &[Feature]| {
        let points: Vec<Point> = rows.iter().map(|row| row.shape.points[0]).collect();
        let mut shape = Shape::default();
        match (rows[0].text("shape-type").as_deref(), &points[..]) {
            (Some("line" | "path"), _) => shape.add_line(points),
            // The corners of its box, which may be turned.
            (Some("ellipse"), &[a, b, _, d]) => {
                let on_box = |[u, v]: Point| (Vec2(a) + (Vec2(b) - a) * u + (Vec2(d) - a) * v).xy();
                shape.add_area(vec![
                    ellipse([0.5; 2], [0.5; 2])
                        .into_iter()
                        .map(on_box)
                        .collect(),
                ]);
            }
            (Some("rectangle"), &[a, b]) => {
                shape.add_area(vec![Rect::around([a, b]).corners().into()])
            }
            _ => shape.add_area(vec![points]),
        }
        Feature {
            shape,
            ..rows[0].clone()
        }
    };
    *features = features
        .chunk_by(|a, b| a.get("index") == b.get("index"))
        .map(shape)
        .collect();
}

/// Takes off a last row that is named as a total, and is the sum of the rest.
fn take_total(features: &mut Vec<Feature>) -> Option<Point> {
    let (last, rest) = features.split_last().filter(|(_, rest)| rest.len() > 1)?;
    let total = *last.shape.points.first()?;
    let sum = |k: usize| {
        rest.iter()
            .flat_map(|row| &row.shape.points)
            .map(|p| p[k])
            .sum::<f64>()
    };
    let mut cells = last
        .properties
        .values()
        .filter_map(Value::as_str)
        .map(folded);
    let is_named = cells.any(|cell| cell.contains("total") || cell.starts_with("sum"));
    if !is_named || (0..2).any(|k| (sum(k) - total[k]).abs() >= 0.01) {
        return None;
    }
    features.pop().map(|_| total)
}
