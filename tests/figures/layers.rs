//! What lies over what, and the names that must follow it.

use outlabel::{Coords, Layer};

use crate::*;

fn coloured(name: &str, kind: &str, coordinates: Value, colour: &str) -> Value {
    let key = if kind == "Polygon" { "fill" } else { "stroke" };
    json!({"type": "Feature", "properties": {"name": name, key: colour, "stroke-width": 5},
        "geometry": {"type": kind, "coordinates": coordinates}})
}

fn square(name: &str, side: f64, colour: &str) -> String {
    coloured(
        name,
        "Polygon",
        json!([[[0, 0], [side, 0], [side, side], [0, side]]]),
        colour,
    )
    .to_string()
}

#[test]
fn a_later_layer_lies_on_top_whatever_its_size() {
    let upper = Layer::new(Source::memory("upper", square("Large", 9.0, "#00f")));
    let both = figure(square("Small", 4.0, "#f00"))
        .layer(upper)
        .coords(Coords::Plane);
    assert_eq!(colour_at(&both, "Small"), [0, 0, 255]);
    assert_warned(&both, &["higher layer covers", "Small"]);
}

#[test]
fn a_name_goes_where_its_line_shows() {
    let line = |name: &str, [from, to]: [i32; 2], colour: &str| {
        coloured(name, "LineString", json!([[from, 0], [to, 0]]), colour)
    };
    let lines = |lines: Value| figure(lines.to_string()).coords(Coords::Plane);
    let track = lines(json!([
        line("Shuttle", [3, 7], "#0f0"),
        line("Main", [0, 10], "#f00")
    ]));
    assert_eq!(colour_at(&track, "Shuttle"), [0, 255, 0]);
    assert_eq!(colour_at(&track, "Main"), [255, 0, 0]);
    let twins = lines(json!([
        line("Day", [0, 9], "#0f0"),
        line("Night", [0, 9], "#f00")
    ]));
    assert_warned(&twins, &["cover 1 line"]);
}

#[test]
fn a_long_edge_can_follow_its_great_circle() {
    let flight = features([
        ("Flight", "LineString", json!([[-122, 47], [140, 47]])),
        ("Aleutians", "Point", json!([-171, 58.55])),
    ]);
    let plain = figure(flight);
    assert_warned(&plain, &["Flight", "--geodesic"]);
    let bent = plain.geodesic(true);
    assert_quiet(&bent);
    let point = "marker = { fill = 'none', stroke = 'none' }\nleader = { color = 'none', halo = 'none', dot = 0 }\n\
        line = { stroke = 'red', width = 9 }";
    let drawing = styled(bent, point).draw().unwrap();
    assert_eq!(
        pixel(&drawing, site(drawing.layout(), "Aleutians")),
        [255, 0, 0]
    );
}

#[test]
fn a_few_sites_across_a_region_get_land_and_a_town_with_a_stray_does_not() {
    let has_land = |longitudes: &[f64]| {
        let rows: String = longitudes
            .iter()
            .map(|lon| format!("S{lon},{lon},12\n"))
            .collect();
        svg(&figure(format!("name,lon,lat\n{rows}")).draw().unwrap()).contains("class=\"base")
    };
    assert!(has_land(&[103.8, 104.7, 105.4, 106.0, 106.9, 107.0]));
    assert!(!has_land(&[104.91, 104.92, 104.93, 104.94, 104.95, 111.0]));
}

#[test]
fn text_turns_light_only_where_the_ground_is_dark_as_drawn() {
    let is_light = |style: &str| {
        let area = figure(square("Area", 9.0, ""))
            .coords(Coords::Plane)
            .placement(Placement::Inside);
        svg(&styled(area, style).draw().unwrap()).contains("#fafafa")
    };
    assert!(is_light("area = { fill = 'navy' }"));
    assert!(is_light("area = { fill = 'navy', by = 'name' }"));
    assert!(!is_light(
        "area = { fill = 'navy', by = 'name', opacity = 0.2 }"
    ));
}
