//! Colours and sizes by data, and their legends.

use outlabel::{Coords, Placement};

use crate::*;

/// A row of squares named S0, S1 and so on, each with a value in `v`.
pub fn squares(values: &[Value]) -> Figure {
    let square = |(x, value): (usize, &Value)| {
        let ring = json!([[x, 0], [x + 1, 0], [x + 1, 2], [x, 2]]);
        json!({"type": "Feature", "properties": {"name": format!("S{x}"), "v": value},
            "geometry": {"type": "Polygon", "coordinates": [ring]}})
    };
    figure(json!(values.iter().enumerate().map(square).collect::<Vec<_>>()).to_string())
        .coords(Coords::Plane)
}

pub fn numbers(values: &[i64]) -> Figure {
    squares(&values.iter().map(|value| json!(value)).collect::<Vec<_>>())
}

/// An attribute of each element of a kind that is named for a square, in the order of the squares.
pub fn attributes(figure: &Figure, tag: &str, attribute: &str) -> Vec<String> {
    let text = svg(&figure.draw().unwrap());
    let document = usvg::roxmltree::Document::parse(&text).unwrap();
    let of = |index: usize| {
        let name = format!("S{index}");
        let mut named = document
            .descendants()
            .filter(|node| node.attribute("data-name") == Some(&name));
        named
            .find_map(|node| node.attribute(attribute).filter(|_| node.has_tag_name(tag)))
            .map(String::from)
    };
    (0..).map_while(of).collect()
}

pub fn entries(figure: &Figure) -> Vec<String> {
    laid_out(figure)
        .legend
        .unwrap()
        .entries
        .into_iter()
        .map(|entry| entry.text)
        .collect()
}

#[test]
fn each_method_gives_its_classes() {
    let figure = numbers(&[0, 1, 2, 3, 4, 100]).fill("v");
    assert_eq!(
        entries(&figure.clone().classes("quantiles:2")),
        ["under 3", "3 and over"]
    );
    assert_eq!(
        entries(&figure.clone().classes("equal:2")),
        ["under 50", "50 and over"]
    );
    let given = figure.classes("1,4").ramp("#000001,#000002,#000003");
    assert_eq!(entries(&given), ["under 1", "1 to 4", "4 and over"]);
    assert_eq!(
        attributes(&given, "path", "fill"),
        [
            "#000001", "#000002", "#000002", "#000002", "#000003", "#000003"
        ]
    );
}

#[test]
fn natural_breaks_have_the_least_spread() {
    let spread = |class: &[i64]| {
        let mean = class.iter().sum::<i64>() as f64 / class.len() as f64;
        class
            .iter()
            .map(|&value| (value as f64 - mean).powi(2))
            .sum::<f64>()
    };
    for seed in 0..25 {
        let random = &mut Random::new(seed);
        let mut values: Vec<i64> = (0..9).map(|_| random.below(30) as i64).collect();
        values.sort_unstable();
        let cuts = (1..8).flat_map(|a| (a + 1..9).map(move |b| (a, b)));
        let least = cuts
            .map(|(a, b)| spread(&values[..a]) + spread(&values[a..b]) + spread(&values[b..]))
            .fold(f64::MAX, f64::min);
        let fills = attributes(
            &numbers(&values).fill("v").classes("natural:3"),
            "path",
            "fill",
        );
        let mut start = 0;
        let found: f64 = fills
            .chunk_by(|a, b| a == b)
            .map(|class| {
                start += class.len();
                spread(&values[start - class.len()..start])
            })
            .sum();
        assert!((found - least).abs() < 1e-9, "{values:?}");
    }
}

#[test]
fn texts_are_categories_and_a_gap_is_no_data() {
    let figure = squares(&[json!("oak"), json!("elm"), json!(null), json!("oak")]).fill("v");
    assert_eq!(entries(&figure), ["oak", "elm", "No data"]);
    assert_warned(&figure, &["1 feature", "no data"]);
    assert!(laid_out(&figure.legend("none")).legend.is_none());
}

#[test]
fn a_style_deals_its_colours_to_numbers_in_rising_order() {
    let style = Source::memory(
        "style",
        "area = { by = 'v', fill = ['#000001', '#000002', '#000003'] }",
    );
    assert_eq!(
        attributes(&numbers(&[30, 10, 20]).style(style), "path", "fill"),
        ["#000003", "#000001", "#000002"]
    );
}

#[test]
fn the_areas_of_markers_follow_their_amounts() {
    let figure = figure("name,x,y,v\nS0,0,0,400\nS1,5,1,100\nS2,9,4,25")
        .coords(Coords::Plane)
        .radius("v");
    assert_eq!(attributes(&figure, "circle", "r"), ["16", "8", "4"]);
    assert!(!entries(&figure).is_empty());
}

#[test]
fn text_turns_light_on_a_dark_fill() {
    let figure = numbers(&[1, 2])
        .fill("v")
        .ramp("white,black")
        .placement(Placement::Near);
    let colours = attributes(&figure, "g", "fill");
    assert!(
        colours[0].as_str() < "#4" && colours[1].as_str() > "#c",
        "{colours:?}"
    );
}

#[test]
fn features_keep_the_colours_that_they_carry() {
    let point = r##"{"type":"Feature","properties":{"name":"S0","marker-color":"#123456"},"geometry":{"type":"Point","coordinates":[1,2]}}"##;
    assert_eq!(attributes(&figure(point), "circle", "fill"), ["#123456"]);
    let plain = figure(point).style(Source::memory("style", "data.own_colors = false"));
    assert_ne!(attributes(&plain, "circle", "fill"), ["#123456"]);
}

#[test]
fn bad_classes_and_ramps_are_refused_with_a_remedy() {
    let figure = numbers(&[1, 2, 3]).fill("v");
    assert_refused(&figure.clone().classes("5,2"), &["do not rise", "10,20,50"]);
    assert_refused(&figure.clone().classes("equal:1"), &["count"]);
    assert_refused(&figure.clone().ramp("virdis"), &["`viridis`"]);
    assert_refused(&figure.fill("name").classes("equal"), &["needs numbers"]);
}

/// The text of each entry of the legend, with the colour in the middle of its swatch.
fn swatches(figure: &Figure) -> Vec<(String, [u8; 3])> {
    let drawing = figure.draw().unwrap();
    let entries = &drawing.layout().legend.as_ref().unwrap().entries;
    let swatch = |entry: &outlabel::layout::LegendEntry| {
        (
            entry.text.clone(),
            pixel(&drawing, middle(entry.swatch.unwrap())),
        )
    };
    entries.iter().map(swatch).collect()
}

#[test]
fn a_legend_has_the_colours_that_rules_give() {
    let parties = squares(&["Left", "Right", "Right"].map(|party| json!(party)))
        .fill("v")
        .ramp("lime,blue");
    let with_rule = |condition: &str| {
        swatches(&styled(
            parties.clone(),
            &format!("[[rule]]\nwhere = '{condition}'\nfill = 'red'"),
        ))
    };
    let [red, lime, blue] = [[255, 0, 0], [0, 255, 0], [0, 0, 255]];
    assert_eq!(
        with_rule("v=Left"),
        [("Left".into(), red), ("Right".into(), blue)]
    );
    assert_eq!(
        with_rule("name=S2"),
        [
            ("Left".into(), lime),
            ("Right".into(), blue),
            ("S2".into(), red)
        ]
    );
}

#[test]
fn a_loss_is_a_hollow_marker_of_its_size() {
    let changes = numbers(&[400, -400, 100])
        .radius("v")
        .placement(Placement::Inside);
    assert_quiet(&changes);
    let radii: Vec<f64> = attributes(&changes, "circle", "r")
        .iter()
        .map(|r| r.parse().unwrap())
        .collect();
    assert!((radii[0] - radii[1]).abs() < 1.0 && radii[1] > 1.7 * radii[2]);
    let fills = attributes(&changes, "circle", "fill");
    assert!(fills[0] == fills[2] && fills[1] == "#ffffff");
    assert_eq!(entries(&changes).last().unwrap(), "−400");
}

#[test]
fn the_sample_sizes_lie_within_the_data() {
    for amounts in [[900, 950, 1020], [3, 700, 52_000], [41, 44, 97], [7, 7, 7]] {
        let samples = entries(&numbers(&amounts).radius("v"));
        let is_within = |text: &String| {
            (amounts[0]..=amounts[2]).contains(&text.replace(',', "").parse().unwrap())
        };
        assert!(
            !samples.is_empty() && samples.iter().all(is_within),
            "{samples:?}"
        );
    }
}
