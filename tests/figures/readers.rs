//! The same data, saved in many ways, gives the same figure.

use outlabel::{Coords, ErrorKind};

use crate::*;

const ROWS: [(&str, f64, f64); 3] = [
    ("Oslo", 10.75, 59.91),
    ("Tromsø", 18.96, 69.65),
    ("Ålesund", 6.15, 62.47),
];

/// The rows, each put into `pattern`.
fn each(pattern: &str, separator: &str) -> String {
    let fill = |(name, x, y): (&str, f64, f64)| {
        pattern
            .replace("NAME", name)
            .replace("LON", &x.to_string())
            .replace("LAT", &y.to_string())
    };
    ROWS.map(fill).join(separator)
}

const FEATURE: &str = r#"{"type":"Feature","properties":{"name":"NAME"},"geometry":{"type":"Point","coordinates":[LON,LAT]}}"#;

pub fn spellings() -> Vec<String> {
    let collection = |feature: &str| {
        format!(
            r#"{{"type":"FeatureCollection","features":[{}]}}"#,
            each(feature, ",\n")
        )
    };
    let topology = each(
        r#"{"type":"Point","properties":{"name":"NAME"},"coordinates":[LON,LAT]}"#,
        ",",
    );
    vec![
        collection(FEATURE),
        collection(&FEATURE.replace("[LON,LAT]", r#"["LON","LAT",12]"#)),
        collection(&FEATURE.replace("\"name\"", r#""depth":NaN,"top":-Infinity,"Name""#)),
        each(FEATURE, "\n"),
        each(&format!("\u{1e}{FEATURE}"), "\n"),
        format!("[{}]", each(FEATURE, ",")),
        format!(
            r#"{{"type":"Topology","arcs":[],"objects":{{"o":{{"type":"GeometryCollection","geometries":[{topology}]}}}}}}"#
        ),
        format!(
            r#"{{"spatialReference":{{"wkid":4326}},"features":[{}]}}"#,
            each(
                r#"{"attributes":{"town_name":"NAME"},"geometry":{"x":LON,"y":LAT}}"#,
                ","
            )
        ),
        collection(&FEATURE.replacen(
            '{',
            r#"{"coordinates":"x","features":3,"Type":"Park","attributes":{},"#,
            1,
        )),
        collection(&FEATURE.replace(
            "]}}",
            r#"]},"Geometry":7,"objects":[1],"spatialReference":{"wkid":3857}}"#,
        )),
        format!(
            r#"{{"elements":[{}]}}"#,
            each(
                r#"{"type":"node","id":1,"lat":LAT,"lon":LON,"tags":{"name":"NAME"}}"#,
                ","
            )
        ),
        format!(
            "<kml xsi:type='x'><Document>{}</Document></kml>",
            each(
                "<Placemark><name>NAME</name><Point><coordinates>LON, LAT,0</coordinates></Point></Placemark>",
                "\n"
            )
        ),
        format!(
            "<gpx>{}</gpx>",
            each("<wpt lat='LAT' lon='LON'><name>NAME</name></wpt>", "\n")
        ),
        format!("name,WKT\n{}", each("NAME,POINT (LON LAT)", "\n")),
        format!("name,\"lat, lon\"\n{}", each("NAME,\"LAT, LON\"", "\n")),
        format!(
            "stop_name,stop_lat,stop_lon\n{}",
            each("NAME,LAT,LON", "\n")
        ),
        TOWNS.into(),
        format!("Latitude\tLNG\tName\n{}", each("LAT\tLON\t NAME ", "\n")),
        format!(
            "Towns;;\n;;\nNAME;Longitude;Latitude\n{}\n;;\n",
            each("\"NAME\";LON;LAT", "\n\n").replace('.', ",")
        ),
    ]
}

pub fn encodings(text: &str) -> Vec<Vec<u8>> {
    let marked = format!("\u{feff}{text}");
    vec![
        text.into(),
        text.replace('\n', "\r\n").into(),
        text.replace('\n', "\r").into(),
        marked.clone().into(),
        marked.encode_utf16().flat_map(u16::to_le_bytes).collect(),
        marked.encode_utf16().flat_map(u16::to_be_bytes).collect(),
        text.encode_utf16().flat_map(u16::to_le_bytes).collect(),
        encoding_rs::WINDOWS_1252.encode(text).0.into(),
    ]
}

#[test]
fn every_format_in_every_encoding_gives_the_same_layout() {
    let clean = laid_out(&figure(TOWNS));
    for text in spellings() {
        encodings(&text)
            .into_iter()
            .for_each(|bytes| assert_eq!(laid_out(&figure(bytes)), clean, "{text}"));
    }
}

#[test]
fn every_format_gives_the_same_area() {
    let ring = json!([[0, 0], [40, 0], [40, 20], [0, 20], [0, 0]]);
    let drawn = |text: String| svg(&figure(text).coords(Coords::Pixel).draw().unwrap());
    let clean = drawn(features([("A", "Polygon", json!([ring]))]));
    let arcs = json!([[[0, 0], [4, 0], [0, 2]], [[0, 0], [0, 2], [4, 0]]]);
    for other in [
        json!({"type": "Topology", "transform": {"scale": [10, 10], "translate": [0, 0]}, "arcs": arcs,
            "objects": {"o": {"type": "Polygon", "arcs": [[0, -2]], "properties": {"name": "A"}}}}),
        json!({"features": [{"attributes": {"name": "A"}, "geometry": {"rings": [ring]}}]}),
        json!({"transform": {"originPosition": "upperLeft", "scale": [10, 10], "translate": [0, 20]},
            "features": [{"attributes": {"name": "A"}, "geometry": {"rings": [[[0, 2], [4, 0], [0, -2], [-4, 0], [0, 2]]]}}]}),
        json!({"elements": [
            {"type": "relation", "id": 1, "tags": {"name": "A", "type": "multipolygon"},
                "members": [{"type": "way", "ref": 1}, {"type": "way", "ref": 2}]},
            {"type": "way", "id": 1, "geometry": [{"lon": 0, "lat": 0}, {"lon": 40, "lat": 0}, {"lon": 40, "lat": 20}]},
            {"type": "way", "id": 2, "geometry": [{"lon": 0, "lat": 0}, {"lon": 0, "lat": 20}, {"lon": 40, "lat": 20}]}]}),
        json!({"shapes": [{"label": "A", "shape_type": "rectangle", "points": [[0, 0], [40, 20]]}]}),
        json!([{"type": "Feature", "geometry": {"type": "Polygon", "coordinates": [ring]},
            "properties": {"objectType": "annotation", "classification": {"name": "A"}}}]),
    ] {
        assert!(drawn(other.to_string()) == clean, "{other}");
    }
}

#[test]
fn a_document_of_the_geojson_crate_is_a_source() {
    let document: geojson::GeoJson = spellings()[0].parse().unwrap();
    assert_eq!(laid_out(&Figure::new(document)), laid_out(&figure(TOWNS)));
}

#[test]
fn what_cannot_be_read_is_named_with_its_place_and_remedy() {
    let whole = spellings().remove(0);
    for (bytes, words) in [
        (&b""[..], &["nothing to draw"][..]),
        (
            br#"{"type":"FeatureCollection","features":[]}"#,
            &["nothing to draw"],
        ),
        (&whole.as_bytes()[..170], &["line 2", "truncated"]),
        (b"just some words", &["neither JSON", "lon and lat"]),
        (
            br#"{"type":"Point","coordinates":[60,150]}"#,
            &["latitude, 150", "swap"],
        ),
        (b"name,lon,lat\nA,1,2\nB,east,2", &["line 3", "\"east\""]),
        (b"name,lon,lat\nA,1,2\nB,1,5,2,5", &["line 3", "5 cells"]),
        (b"\0\0\x27\x0a\0\0\0\0", &["shapefile", "header"]),
        (b"SQLite format 3\0", &["GeoPackage", "unreadable"]),
        (
            b"<kml>\n<Placemark><Point><coordinates>x</coordinates></Point></Placemark></kml>",
            &["line 2", "Point"],
        ),
        (b"<gpx>\n\n<wpt lat='1'/></gpx>", &["line 3", "lat or lon"]),
        (b"fgb\x03", &["FlatGeobuf", "ogr2ogr"]),
        (b"name,lon,lat\n\"A,1,2\nB,3,4", &["line 2", "quote"]),
        (b"code,rate\nA,1", &["code,rate", "--join"]),
    ] {
        assert_refused(&figure(bytes), &[words, &["data", "help:"]].concat());
    }
}

#[test]
fn nothing_is_guessed_or_left_out_in_silence() {
    assert_warned(&figure(encodings(TOWNS).pop().unwrap()), &["windows-1252"]);
    assert_warned(
        &figure(format!("{TOWNS}Atlantis,,,")),
        &["1 row without coordinates", "Atlantis"],
    );
    assert_warned(
        &figure(r#"{"type":"Point","coordinates":[1,2]}"#),
        &["1 feature without a name"],
    );
    assert_warned(
        &figure(format!("{TOWNS}Total,35.86,192.03,844")),
        &["last row", "sums"],
    );
    assert_warned(
        &figure(TOWNS.replace("700", "many")).priority("people"),
        &["ranked 1 feature last"],
    );
    assert_warned(
        &figure(spellings()[0].replacen('{', r#"{"exceededTransferLimit":true,"#, 1)),
        &["only some"],
    );
    assert_warned(&figure("name,x,y\nA,500000,6000000"), &["taken as a plane"]);
    assert_warned(
        &figure(features([
            ("A", "Point", json!([1, 2])),
            ("B", "Polygon", json!([1, 2])),
        ])),
        &["broken", "(B)"],
    );
}

#[test]
fn input_past_a_limit_is_refused() {
    for refused in [
        figure("[".repeat(100_000)),
        figure(format!("<svg>{}", "<g>".repeat(100_000))),
        figure(TOWNS.replace("Oslo", &"o".repeat(2001))),
        figure(TOWNS).size(30_001, 500),
        Figure::compare(vec!["any"; 65]),
        layouts::points(&mut Random::new(1), 2001)
            .label("kind")
            .key("kind"),
    ] {
        assert_eq!(refused.draw().unwrap_err().kind(), ErrorKind::Limit);
    }
    let huge = figure(TOWNS)
        .scale(100.0)
        .draw()
        .unwrap()
        .encode(Format::Png);
    assert_eq!(huge.unwrap_err().kind(), ErrorKind::Limit);
}

#[test]
fn a_large_collection_reads_as_a_small_one() {
    let clean = laid_out(&figure(TOWNS));
    let padded = FEATURE.replace(
        "\"name\"",
        &format!("\"story\":\"{}\",\"name\"", "ø".repeat(300_000)),
    );
    let decoy = padded.replace("\"story\"", r#""parts":[1,{"type":"Feature"}],"story""#);
    let (list, few) = (each(&padded, " ,\n"), each(FEATURE, ","));
    for text in [
        format!(r#"{{"type":"FeatureCollection","features": [ {list} ],"bbox":[0,0,1,1]}}"#),
        format!(
            r#"{{"features":[{}],"type":"FeatureCollection"}}"#,
            each(&decoy, ",")
        ),
        format!(
            r#"{{"type":"FeatureCollection","old":{{"features":[{}]}},"features":[{few}]}}"#,
            list.replace("Oslo", "x")
        ),
    ] {
        assert_eq!(laid_out(&figure(text)), clean);
    }
    assert_refused(
        &figure(format!(
            r#"{{"type":"FeatureCollection","features":[{list}"#
        )),
        &["truncated"],
    );
}

#[test]
fn text_before_json_is_named() {
    for before in ["```json\n", "// towns\n", "var towns = "] {
        assert_refused(
            &figure(format!("{before}{}", spellings()[0])),
            &["before the JSON"],
        );
    }
}

fn placemark(contents: &str) -> String {
    format!(
        "<?xml version='1.0'?><!-- <me@example.org> --><kml><Placemark>{contents}</Placemark></kml>"
    )
}

#[test]
fn kml_positions_may_be_joined_by_commas() {
    for positions in [
        "24,60,0, 25,61,0, 26,60,0",
        "24,60,0,25,61,0,26,60,0",
        "24,60,25,61,26,60",
        "24, 60, 25, 61, 26, 60,",
        "24, 60, 7 25, 61, 7 26, 60, 7",
    ] {
        let line = placemark(&format!(
            "<LineString><coordinates>{positions}</coordinates></LineString>"
        ));
        assert_says(
            &figure(line).inspect().unwrap(),
            &["1 line", "within 24, 60, 26, 61"],
        );
    }
}

#[test]
fn kml_may_hold_html_and_an_empty_name() {
    let contents = format!(
        "<name/><description><![CDATA[{}]]></description><!-- {} -->\
        <ExtendedData><Data name='Name'><value>Shop</value></Data></ExtendedData>\
        <Point><coordinates>24,60</coordinates></Point>",
        "<br>".repeat(200),
        "<a>".repeat(200)
    );
    assert_eq!(names(&figure(placemark(&contents))), "Shop");
    assert_refused(&figure(placemark(&"<a b='/>'>".repeat(200))), &["nesting"]);
}

#[test]
fn one_bad_position_costs_only_itself() {
    let gpx = figure(
        "<gpx><wpt lat='1' lon='1'><name>Hut</name></wpt><wpt lat='' lon=''><name>Lost</name></wpt>\n\
        <rte><name>Way</name><rtept lat='1' lon='2'/><rtept lat='x'/><rtept lat='2' lon='2'/></rte></gpx>",
    );
    assert_eq!(names(&gpx), "Hut Way");
    assert_warned(&gpx, &["Lost", "2 points", "line 1"]);
    let point = |name: &str, at: &str| {
        format!("<name>{name}</name><Point><coordinates>{at}</coordinates></Point>")
    };
    let kml = figure(placemark(
        &[point("Hut", "1,1"), point("Lost", "north")].join("</Placemark><Placemark>"),
    ));
    assert_eq!(names(&kml), "Hut");
    assert_warned(&kml, &["unreadable", "Lost"]);
}

#[test]
fn a_closed_way_is_an_area_by_its_tags() {
    for (tags, kind) in [
        (json!({"amenity": "school", "barrier": "fence"}), "1 area"),
        (json!({"waterway": "riverbank"}), "1 area"),
        (json!({"barrier": "fence"}), "1 line"),
        (json!({"natural": "coastline"}), "1 line"),
        (json!({"highway": "pedestrian", "area": "yes"}), "1 area"),
    ] {
        let ring =
            [[0, 0], [1, 0], [1, 1], [0, 0]].map(|[lon, lat]| json!({"lon": lon, "lat": lat}));
        let answer =
            json!({"elements": [{"type": "way", "id": 1, "geometry": ring, "tags": tags}]});
        assert_says(&figure(answer.to_string()).inspect().unwrap(), &[kind]);
    }
}
