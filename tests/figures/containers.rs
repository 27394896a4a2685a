//! Shapefiles, GeoPackages, workbooks and archives.

use std::io::{Cursor, Write};

use crate::*;

type Files = Vec<(&'static str, Vec<u8>)>;

const ROWS: [(&str, f64, f64); 3] = [
    ("Oslo", 10.75, 59.91),
    ("Tromsø", 18.96, 69.65),
    ("Ålesund", 6.15, 62.47),
];

pub fn zipped(files: &Files) -> Vec<u8> {
    let mut zip = zip::ZipWriter::new(Cursor::new(Vec::new()));
    for (name, bytes) in files {
        zip.start_file(*name, zip::write::SimpleFileOptions::default())
            .unwrap();
        zip.write_all(bytes).unwrap();
    }
    zip.finish().unwrap().into_inner()
}

fn shapes<S: shapefile::record::EsriShape>(shapes: &[S]) -> Vec<u8> {
    let mut bytes = Cursor::new(Vec::new());
    shapefile::ShapeWriter::new(&mut bytes)
        .write_shapes(shapes)
        .unwrap();
    bytes.into_inner()
}

/// A dBASE table with one column of names, in Latin-1.
fn table(names: &[&str]) -> Vec<u8> {
    let mut bytes = vec![0; 64];
    bytes[..12].copy_from_slice(&[3, 99, 1, 1, names.len() as u8, 0, 0, 0, 65, 0, 13, 0]);
    bytes[32..49].copy_from_slice(b"NAME\0\0\0\0\0\0\0C\0\0\0\0\x0c");
    bytes.push(b'\r');
    bytes.extend(names.iter().flat_map(|name| {
        format!(" {name:12}")
            .chars()
            .map(|c| c as u8)
            .collect::<Vec<_>>()
    }));
    bytes
}

pub fn shapefile() -> Files {
    let system = r#"GEOGCS["GCS_WGS_1984",DATUM["D_WGS_1984",SPHEROID["WGS_1984",6378137.0,298.257223563]],PRIMEM["Greenwich",0.0],UNIT["Degree",0.0174532925199433]]"#;
    vec![
        (
            "towns.shp",
            shapes(&ROWS.map(|(_, x, y)| shapefile::Point::new(x, y))),
        ),
        ("towns.DBF", table(&ROWS.map(|row| row.0))),
        ("towns.prj", system.into()),
        ("towns.cpg", "1252".into()),
    ]
}

pub fn workbook() -> Files {
    let text = |text: &str| format!("<c t='inlineStr'><is><t>{text}</t></is></c>");
    let rows = ROWS
        .map(|(name, x, y)| {
            format!(
                "<row>{}<c><v>{x}</v></c><c><v>{y}</v></c></row>",
                text(name)
            )
        })
        .concat();
    let sheet =
        |rows: String| format!("<worksheet><sheetData>{rows}</sheetData></worksheet>").into_bytes();
    let link = |id: &str, kind: &str, target: &str| {
        format!(
            "<Relationship Id='{id}' Type='http://schemas.openxmlformats.org/officeDocument/2006/relationships/{kind}' Target='{target}'/>"
        )
    };
    let links = |links: String| format!("<Relationships>{links}</Relationships>").into_bytes();
    let sheets = "<workbook xmlns:r='http://schemas.openxmlformats.org/officeDocument/2006/relationships'><sheets>\
        <sheet name='Notes' r:id='a'/><sheet name='Towns' r:id='b'/></sheets></workbook>";
    vec![
        (
            "_rels/.rels",
            links(link("w", "officeDocument", "xl/workbook.xml")),
        ),
        ("xl/workbook.xml", sheets.into()),
        (
            "xl/_rels/workbook.xml.rels",
            links(
                link("a", "worksheet", "worksheets/a.xml")
                    + &link("b", "worksheet", "worksheets/b.xml"),
            ),
        ),
        (
            "xl/worksheets/a.xml",
            sheet(format!("<row>{}</row>", text("Some towns"))),
        ),
        (
            "xl/worksheets/b.xml",
            sheet(format!(
                "<row>{}</row>{rows}",
                ["name", "lon", "lat"].map(text).concat()
            )),
        ),
    ]
}

/// A geometry of this type with these positions, which unless it is a point are counted.
fn blob(kind: u32, positions: &[[f64; 2]]) -> Vec<u8> {
    let count = (kind != 1).then_some(positions.len() as u32);
    let numbers = positions
        .as_flattened()
        .iter()
        .flat_map(|v| v.to_be_bytes());
    b"GP\0\0\0\0\0\0\0"
        .iter()
        .copied()
        .chain([kind].into_iter().chain(count).flat_map(u32::to_be_bytes))
        .chain(numbers)
        .collect()
}

pub fn geopackage() -> Vec<u8> {
    let mut database = rusqlite::Connection::open_in_memory().unwrap();
    let tables = "PRAGMA page_size = 512;
        CREATE TABLE gpkg_spatial_ref_sys (srs_id, organization, organization_coordsys_id, definition);
        INSERT INTO gpkg_spatial_ref_sys VALUES (7, 'epsg', 4326, ''), (-1, 'NONE', -1, 'undefined');
        CREATE TABLE gpkg_geometry_columns (table_name, column_name, srs_id);
        INSERT INTO gpkg_geometry_columns VALUES ('towns', 'geom', 7), ('bends', 'geom', -1);
        CREATE TABLE towns (geom, name); CREATE TABLE bends (geom, name);";
    database.execute_batch(tables).unwrap();
    for (name, x, y) in ROWS {
        database
            .execute(
                "INSERT INTO towns VALUES (?, ?)",
                (blob(1, &[[x, y]]), name),
            )
            .unwrap();
    }
    let arc = blob(8, &[[0.0, 0.0], [200.0, 400.0], [1000.0, 0.0]]);
    database
        .execute("INSERT INTO bends VALUES (?, 'Arc')", [arc])
        .unwrap();
    database.serialize(rusqlite::MAIN_DB).unwrap().to_vec()
}

#[test]
fn every_container_gives_the_same_layout() {
    let mut packed = flate2::write::GzEncoder::new(Vec::new(), flate2::Compression::fast());
    packed.write_all(TOWNS.as_bytes()).unwrap();
    let kml = readers::spellings()
        .into_iter()
        .find(|text| text.starts_with("<kml"))
        .unwrap();
    let kmz = zipped(&vec![("icon.png", png([1, 1])), ("doc.kml", kml.into())]);
    let clean = laid_out(&figure(TOWNS));
    for bytes in [
        zipped(&shapefile()),
        zipped(&workbook()),
        geopackage(),
        kmz,
        packed.finish().unwrap(),
    ] {
        assert_eq!(laid_out(&figure(bytes)), clean);
    }
    let scratch = Scratch::new();
    let paths: Vec<_> = shapefile()
        .into_iter()
        .map(|(name, bytes)| scratch.write(name, bytes))
        .collect();
    assert_eq!(laid_out(&Figure::new(&paths[0])), clean);
    assert_refused(&Figure::new(&paths[1]), &[".shp"]);
}

#[test]
fn a_table_is_picked_or_the_choice_is_said() {
    assert_warned(&figure(geopackage()), &["took the table `towns`", "bends"]);
    assert_warned(
        &figure(zipped(&workbook())),
        &["took the sheet `Towns`", "Notes"],
    );
    assert_refused(&figure(geopackage()).table("bend"), &["`bends`"]);
    // The top of this half circle is not among its three positions.
    assert_says(
        &figure(geopackage()).table("bends").inspect().unwrap(),
        &["Arc", "1000, 500"],
    );
    let gpx = "<gpx><wpt lat='1' lon='1'><name>Hut</name></wpt><trk><name>Walk</name><trkseg>\
        <trkpt lat='1' lon='1'/><trkpt lat='1.1' lon='1.2'/></trkseg></trk></gpx>";
    assert_eq!(texts(&laid_out(&figure(gpx))), ["Hut", "Walk"]);
    assert_eq!(texts(&laid_out(&figure(gpx).table("tracks"))), ["Walk"]);
}

#[test]
fn a_workbook_can_be_joined() {
    let joined = figure("town,x,y\nOslo,1000,2000")
        .join(Source::memory("book", zipped(&workbook())))
        .label("{town} {lat}");
    assert_eq!(texts(&laid_out(&joined)), ["Oslo 59.91"]);
}

#[test]
fn the_holes_of_a_shapefile_stay_holes() {
    let square = |from: f64, to: f64| {
        [[from, from], [from, to], [to, to], [to, from]]
            .map(|[x, y]| shapefile::Point::new(x, y))
            .into()
    };
    let rings = vec![
        shapefile::PolygonRing::Outer(square(0.0, 9.0)),
        shapefile::PolygonRing::Inner(square(2.0, 7.0)),
    ];
    let files = vec![
        ("a.shp", shapes(&[shapefile::Polygon::with_rings(rings)])),
        ("a.dbf", table(&["Ring"])),
    ];
    assert!(svg(&figure(zipped(&files)).draw().unwrap()).contains("evenodd"));
    // A count of positions that no record could hold.
    let mut boastful = files.clone();
    boastful[0].1[148..152].copy_from_slice(&i32::MAX.to_le_bytes());
    assert_refused(&figure(zipped(&boastful)), &["a.shp", "record 1"]);
    assert_refused(
        &figure(zipped(&vec![
            files[0].clone(),
            ("a.dbf", table(&["A", "B"])),
        ])),
        &["2 rows for 1"],
    );
    assert_warned(&figure(files[0].1.clone()), &[".dbf"]);
}

/// The towns, after an editor has moved the first by writing it again at the end.
fn edited(has_index: bool) -> Files {
    const RECORD: usize = 28;
    let mut files = shapefile();
    let shapes = &mut files[0].1;
    shapes.extend_from_within(100..100 + RECORD);
    shapes[112..128].fill(0);
    shapes[24..28].copy_from_slice(&(50 + 2 * RECORD as u32).to_be_bytes());
    let mut index = shapes[..100].to_vec();
    index[24..28].copy_from_slice(&62_u32.to_be_bytes());
    index.extend([92_u32, 10, 64, 10, 78, 10].map(u32::to_be_bytes).concat());
    // With an index, the records' own numbers do not matter.
    if has_index {
        shapes[184..188].fill(9);
        files.push(("towns.shx", index));
    }
    files
}

#[test]
fn an_edited_shapefile_gives_each_row_its_present_shape() {
    for has_index in [true, false] {
        assert_eq!(
            laid_out(&figure(zipped(&edited(has_index)))),
            laid_out(&figure(TOWNS))
        );
    }
}

#[test]
fn a_table_may_be_in_a_code_page_of_dos() {
    let mut files = shapefile();
    files[1].1 = table(&["K\u{94}ln", "Gie\u{e1}en", "Troms\u{9b}"]);
    files[3].1 = "OEM 850".into();
    assert_eq!(names(&figure(zipped(&files))), "Gießen Köln Tromsø");
    files.pop();
    files[1].1[29] = 1;
    assert_eq!(names(&figure(zipped(&files))), "Gießen Köln Troms¢");
}

#[test]
fn a_hole_may_touch_its_shell() {
    let ring = |corners: &[[f64; 2]]| {
        corners
            .iter()
            .map(|&[x, y]| shapefile::Point::new(x, y))
            .collect()
    };
    for turn in 0..3 {
        let mut hole = [[9.0, 4.0], [3.0, 7.0], [3.0, 2.0]];
        hole.rotate_left(turn);
        let rings = vec![
            shapefile::PolygonRing::Outer(ring(&[[0.0, 0.0], [0.0, 9.0], [9.0, 9.0], [9.0, 0.0]])),
            shapefile::PolygonRing::Inner(ring(&hole)),
        ];
        let shape = shapes(&[shapefile::Polygon::with_rings(rings)]);
        assert!(svg(&figure(shape).draw().unwrap()).contains("evenodd"));
    }
}

#[test]
fn a_geopackage_may_have_a_plane_or_a_system_of_its_own() {
    let changed = |change: &str| {
        let mut database = rusqlite::Connection::open_in_memory().unwrap();
        let bytes = geopackage();
        database
            .deserialize_read_exact(rusqlite::MAIN_DB, &bytes[..], bytes.len(), false)
            .unwrap();
        database.execute_batch(change).unwrap();
        figure(database.serialize(rusqlite::MAIN_DB).unwrap().to_vec())
            .inspect()
            .unwrap()
    };
    assert_says(
        &changed("UPDATE gpkg_geometry_columns SET srs_id = -1"),
        &["a plane"],
    );
    let in_extension = format!(
        "ALTER TABLE gpkg_spatial_ref_sys ADD definition_12_063; UPDATE gpkg_spatial_ref_sys \
        SET organization = 'NONE', definition = 'undefined', definition_12_063 = '{}'",
        systems::LAMBERT
    );
    assert_says(&changed(&in_extension), &["MGI_Austria_Lambert"]);
}

#[test]
fn a_kmz_is_read_with_the_files_that_it_links() {
    let link = |path: &str| {
        format!("<NetworkLink><name>{path}</name><Link><href>{path}</href></Link></NetworkLink>")
    };
    let mark = |name: &str| {
        format!(
            "<Placemark><name>{name}</name><Point><coordinates>{},1</coordinates></Point></Placemark>",
            name.len()
        )
    };
    let kml = |body: String| format!("<kml><Document>{body}</Document></kml>").into_bytes();
    let kmz = figure(zipped(&vec![
        (
            "doc.kml",
            kml(link("layers/a.kml") + &link("layers/b.kml") + &link("far.kml")),
        ),
        ("layers/a.kml", kml(mark("Alder") + &link("doc.kml"))),
        ("layers/b.kml", kml(mark("Fir") + &link("layers/a.kml"))),
    ]));
    assert_eq!(names(&kmz), "Alder Fir");
    assert_warned(&kmz, &["left out 1 NetworkLink"]);
    assert_eq!(names(&kmz.table("b")), "Fir");
}
