//! Projections, and the sites of areas.

use outlabel::{Coords, Layer};

use crate::*;

fn places(items: &[(&str, [f64; 2])]) -> Figure {
    figure(features(
        items.iter().map(|(name, at)| (*name, "Point", json!(at))),
    ))
}

fn apart(layout: &Layout, a: &str, b: &str) -> f64 {
    let ([ax, ay], [bx, by]) = (site(layout, a), site(layout, b));
    (ax - bx).hypot(ay - by)
}

#[test]
fn a_square_on_the_ground_is_square_on_the_map() {
    for (lon, lat) in [
        (0.0, 0.0),
        (-0.1, 51.5),
        (25.0, 78.0),
        (179.9, -17.0),
        (-70.0, -54.0),
    ] {
        let east = (lon + 0.2 / f64::cos(f64::to_radians(lat)) + 180.0) % 360.0 - 180.0;
        let layout = laid_out(&places(&[
            ("o", [lon, lat]),
            ("e", [east, lat]),
            ("n", [lon, lat + 0.2]),
        ]));
        assert!(
            (apart(&layout, "o", "e") / apart(&layout, "o", "n") - 1.0).abs() < 0.02,
            "{lon}, {lat}"
        );
        assert!(
            site(&layout, "e")[0] > site(&layout, "o")[0]
                && site(&layout, "n")[1] < site(&layout, "o")[1]
        );
    }
}

#[test]
fn places_around_a_pole_stay_around_it() {
    let layout = laid_out(&places(&[
        ("a", [0.0, -75.0]),
        ("b", [120.0, -75.0]),
        ("c", [-120.0, -75.0]),
    ]));
    assert!((apart(&layout, "a", "b") / apart(&layout, "b", "c") - 1.0).abs() < 0.02);
}

#[test]
fn every_named_projection_draws_the_world_and_a_region() {
    let names = "equal-earth robinson mollweide equirectangular mercator transverse-mercator albers lambert-conic \
                 lambert-azimuthal equidistant stereographic orthographic EPSG:3035 +proj=sinu";
    for name in names.split_whitespace() {
        let world = sample("cities.csv")
            .base("samples/data/countries.geojson")
            .top(5)
            .projection(name);
        assert_eq!(laid_out(&world).labels.len(), 5, "{name}");
        assert_eq!(
            laid_out(&figure(TOWNS).projection(name)).labels.len(),
            3,
            "{name}"
        );
    }
    assert_refused(&figure(TOWNS).projection("robinsen"), &["`robinson`"]);
}

#[test]
fn layers_in_different_systems_line_up() {
    let grid = r#"{"type": "Feature", "crs": {"type": "name", "properties": {"name": "urn:ogc:def:crs:EPSG::3857"}},
        "properties": {"name": "twin"}, "geometry": {"type": "Point", "coordinates": [1196684.5, 8379727.6]}}"#;
    let layout = laid_out(&figure(TOWNS).layer(Layer::new(Source::memory("grid", grid))));
    assert!(apart(&layout, "Oslo", "twin") <= 8.0);
}

#[test]
fn a_site_lies_in_the_largest_part_and_not_in_its_hole() {
    let square =
        |from: i32, to: i32| json!([[from, from], [to, from], [to, to], [from, to], [from, from]]);
    let shape = json!([[square(110, 120)], [square(0, 100), square(20, 80)]]);
    let items = [
        ("ring", "MultiPolygon", shape),
        ("0", "Point", json!([0, 0])),
        ("120", "Point", json!([120, 120])),
    ];
    let layout = laid_out(&figure(features(items)).coords(Coords::Pixel));
    let [at, low, high] = ["ring", "0", "120"].map(|text| site(&layout, text));
    let off_centre = (0..2)
        .map(|k| (120.0 * (at[k] - low[k]) / (high[k] - low[k]) - 50.0).abs())
        .fold(0.0, f64::max);
    assert!((34.0..46.0).contains(&off_centre), "{off_centre}");
}

#[test]
fn features_outside_the_bbox_are_listed() {
    let layout = laid_out(&figure(TOWNS).bbox([4.0, 58.0, 12.0, 64.0]));
    assert_eq!(texts(&layout), ["Oslo", "Ålesund"]);
    assert_eq!(
        (&*layout.unlabeled[0].text, &*layout.unlabeled[0].reason),
        ("Tromsø", "outside the area shown")
    );
    assert_refused(
        &figure(TOWNS).bbox([-60.0, 0.0, -50.0, 9.0]),
        &["nothing to draw", "--bbox"],
    );
}
