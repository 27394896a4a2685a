//! Tables with a feature in each row, as spreadsheets and image tools save them.

pub(super) mod cells;
mod columns;
mod numbers;
mod wkt;
#[cfg(feature = "xlsx")]
pub(super) mod workbook;

use cells::Row;
use columns::Geometry;
pub(crate) use numbers::number;
use serde_json::Value;

use super::{Crs, Feature, Layer, Reading, Shape, tidy};
use crate::error::{Error, Result, Warnings, counted, listed};
use crate::geometry::{Point, Rect, ellipse};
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
    let Some((separator, header)) = found.next().map(|own| {
        if is_split(&own) {
            own
        } else {
            found.find(is_split).unwrap_or(own)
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
    features(cells::rows(text, separator), header, notes)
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
    rows: impl Iterator<Item = Row>,
    header: Header,
    notes: &mut Warnings,
) -> Result<Layer> {
    let mut layer = Layer {
        crs: header.crs.clone(),
        format: "a table",
        ..Layer::default()
    };
    let (mut blank, mut systems) = (Vec::new(), Vec::new());
    for row in rows
        .skip(header.index + 1)
        .filter(|row| !row.is_blank() && row.cells != header.names)
    {
        if row
            .cells
            .iter()
            .skip(header.names.len())
            .any(|cell| !cell.is_empty())
        {
            let cause = format!(
                "this row has {} cells, and the header {}",
                row.cells.len(),
                header.names.len()
            );
            return Err(
                Error::input(cause, "put quotes around cells that hold the separator")
                    .at_line(row.line),
            );
        }
        let mut crs = None;
        let shape =
            shape(&row, header.geometry, &mut crs).map_err(|error| error.at_line(row.line))?;
        if shape.is_empty() {
            blank.extend(row.cells.into_iter().find(|cell| !cell.is_empty()));
            continue;
        }
        let mut feature = Feature {
            shape,
            ..Feature::default()
        };
        let is_property = |column: usize| {
            !header.names[column].is_empty()
                && !matches!(header.geometry, Geometry::Wkt(own) if own == column)
        };
        for (column, cell) in row
            .cells
            .into_iter()
            .enumerate()
            .take(header.names.len())
            .filter(|&(column, _)| is_property(column))
        {
            feature
                .properties
                .entry(&header.names[column])
                .or_insert(Value::from(cell));
        }
        layer.features.push(feature);
        systems.push(crs);
    }
    layer.declare(systems)?;
    if let Geometry::Pair(column, None) = header.geometry {
        let is_swapped = layer
            .features
            .iter()
            .any(|feature| feature.shape.points[0][1].abs() > 90.0);
        layer
            .features
            .iter_mut()
            .filter(|_| is_swapped)
            .for_each(|feature| feature.shape.points[0].swap(0, 1));
        let first = if is_swapped { "longitude" } else { "latitude" };
        notes.push(format!(
            "took the first number in `{}` for the {first}; a header such as `lon,lat` settles that",
            header.names[column]
        ));
    }
    if header.crs == Crs::Pixel {
        // Rows and columns count pixels, whose middles are half a pixel further.
        layer
            .features
            .iter_mut()
            .flat_map(|feature| feature.shape.positions_mut())
            .for_each(|p| *p = p.map(|v| v + 0.5));
        join_vertices(&mut layer.features);
    }
    if let Some(total) = take_total(&mut layer.features) {
        notes.push(format!(
            "left out the last row, whose coordinates {total:?} are the sums of the others"
        ));
    }
    if !blank.is_empty() {
        notes.push(format!(
            "left out {} without coordinates: {}",
            counted(blank.len(), "row"),
            listed(blank, 5)
        ));
    }
    Ok(layer)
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
        Geometry::Axes(columns, signs) => {
            match columns.map(|column| numbers::coordinate(row.cell(column))) {
                [Some(x), Some(y)] => [0, 1].map(|k| {
                    if signs[k] < 0.0 {
                        -[x, y][k].abs()
                    } else {
                        [x, y][k]
                    }
                }),
                _ if columns.iter().any(is_missing) => return Ok(Shape::default()),
                _ => return Err(no_numbers(&columns)),
            }
        }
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
        let (points, mut shape): (Vec<Point>, _) = (
            rows.iter().map(|row| row.shape.points[0]).collect(),
            Shape::default(),
        );
        match (rows[0].text("shape-type").as_deref(), &points[..]) {
            (Some("line" | "path"), _) => shape.add_line(points),
            // The corners of its box, which may be turned.
            (Some("ellipse"), &[a, b, _, d]) => {
                let on_box =
                    |[u, v]: Point| [0, 1].map(|k| a[k] + u * (b[k] - a[k]) + v * (d[k] - a[k]));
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
