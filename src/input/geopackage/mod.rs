//! The feature tables of a GeoPackage (OGC 12-128r19).

mod wkb;

use std::path::Path;

use rusqlite::types::ValueRef;
use rusqlite::{Connection, MAIN_DB};
use serde_json::Value;

use super::crs::{System, is_local};
use super::{Crs, Feature, Layer, Reading, foreign};
use crate::error::{Error, Result, Warning, WarningKind, Warnings};
use crate::limits;

/// A table may be a view, which can compute for ever. Queries stop after this many millions of steps.
const MOST_STEPS: usize = 300;

fn damaged(why: rusqlite::Error) -> Error {
    Error::input(
        format!("the GeoPackage is unreadable: {why}"),
        "download or export it again",
    )
}

/// A program that has the file open keeps its last changes in a log beside it.
pub(super) fn report_pending(path: &Path, notes: &mut Warnings) {
    let mut log = path.as_os_str().to_owned();
    log.push("-wal");
    if Path::new(&log).metadata().is_ok_and(|file| file.len() > 0) {
        notes.push(
            Warning::new(WarningKind::Data, "its last changes may be missing")
                .with_remedy("close the program that has it open"),
        );
    }
}

fn open(mut bytes: Vec<u8>) -> rusqlite::Result<Connection> {
    // A copy in memory cannot be in the mode that writes such a log.
    for mode in bytes.iter_mut().take(20).skip(18) {
        *mode = 1;
    }
    let mut database = Connection::open_in_memory()?;
    let mut steps = 0;
    database.deserialize_read_exact(MAIN_DB, &bytes[..], bytes.len(), true)?;
    database.set_limit(
        rusqlite::limits::Limit::SQLITE_LIMIT_LENGTH,
        bytes.len().min(1 << 30) as i32,
    )?;
    let is_in_haste = move || {
        steps += 1;
        steps > MOST_STEPS
    };
    database.progress_handler(1_000_000, Some(is_in_haste))?;
    Ok(database)
}

struct Table {
    name: String,
    column: String,
    crs: Crs,
}

/// By its code, or else by the first of its definitions that can be used.
fn system(row: &rusqlite::Row) -> Crs {
    let text = |column: &str| row.get::<_, String>(column).unwrap_or_default();
    let number = |column: &str| row.get::<_, i64>(column).unwrap_or_default();
    let code = format!(
        "{}:{}",
        text("organization"),
        number("organization_coordsys_id")
    );
    if System::new(&code).is_ok() {
        return Crs::named(&code);
    }
    // The standard keeps these two numbers for a plane and for degrees of no known system.
    match number("srs_id") {
        -1 => return Crs::Plane,
        0 => return Crs::Undeclared,
        _ => {}
    }
    let definitions = [text("definition"), text("definition_12_063")];
    let written = || definitions.iter().filter(|wkt| wkt.contains('['));
    match written()
        .find(|wkt| System::new(wkt).is_ok())
        .or(written().next())
    {
        Some(wkt) if !is_local(wkt) => Crs::named(wkt),
        // GDAL writes such a system for data that has none.
        Some(wkt) if !wkt.contains("Undefined SRS") => Crs::Plane,
        _ => Crs::Undeclared,
    }
}

fn tables(database: &Connection) -> rusqlite::Result<Vec<Table>> {
    let mut query = database.prepare(
        "SELECT * FROM gpkg_geometry_columns AS geometries \
         LEFT JOIN gpkg_spatial_ref_sys USING (srs_id) ORDER BY geometries.rowid LIMIT 10000",
    )?;
    let table = |row: &rusqlite::Row| {
        Ok(Table {
            name: row.get("table_name")?,
            column: row.get("column_name")?,
            crs: system(row),
        })
    };
    query.query_map([], table)?.collect()
}

pub(super) fn read(bytes: Vec<u8>, reading: &Reading, notes: &mut Warnings) -> Result<Layer> {
    let database = open(bytes).map_err(damaged)?;
    let tables = match tables(&database) {
        Ok(tables) if !tables.is_empty() => tables,
        Err(error) if !error.to_string().contains("no such table") => return Err(damaged(error)),
        _ => {
            return Err(foreign::convert(
                "an SQLite database without the feature tables of a GeoPackage",
                "sqlite",
            ));
        }
    };
    let names: Vec<String> = tables.iter().map(|table| table.name.clone()).collect();
    let table = &tables[reading.choose("table", &names, 0, notes)?];
    let features = features(&database, table).map_err(|error| error.within(&table.name))?;
    let mut layer = Layer {
        features,
        crs: table.crs.clone(),
        format: "a GeoPackage",
        tables: names,
        ..Layer::default()
    };
    layer.drop_unlocated(notes);
    Ok(layer)
}

fn features(database: &Connection, table: &Table) -> Result<Vec<Feature>> {
    let mut query = database
        .prepare(&format!(
            "SELECT * FROM \"{}\"",
            table.name.replace('"', "\"\"")
        ))
        .map_err(damaged)?;
    let columns: Vec<String> = query.column_names().map(Into::into).collect();
    let mut rows = query.query([]).map_err(damaged)?;
    let mut features = Vec::new();
    let mut taken = 0;
    while let Some(row) = rows.next().map_err(damaged)? {
        let mut feature = Feature::default();
        for (index, column) in columns.iter().enumerate() {
            let cell = row.get_ref(index).map_err(damaged)?;
            taken += cell.as_bytes().map_or(0, <[u8]>::len);
            let value = match cell {
                ValueRef::Blob(blob) if column.eq_ignore_ascii_case(&table.column) => {
                    let cause = || format!("the geometry of row {} is damaged", features.len() + 1);
                    feature.shape = wkb::read(blob)
                        .ok_or_else(|| Error::input(cause(), "export the file again"))?;
                    continue;
                }
                ValueRef::Integer(number) => number.into(),
                ValueRef::Real(number) => number.into(),
                ValueRef::Text(text) => String::from_utf8_lossy(text).into(),
                ValueRef::Null | ValueRef::Blob(_) => Value::Null,
            };
            feature.properties.insert(column.clone(), value);
        }
        features.push(feature);
        limits::INPUT_BYTES.check(taken)?;
        limits::FEATURES.check(features.len())?;
        limits::CELLS.check(features.len() * columns.len())?;
    }
    Ok(features)
}
