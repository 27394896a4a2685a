//! Legends in one's own order and words, layers with their own data, and small multiples.

use outlabel::{Coords, Layer, LegendPosition};

use crate::data::{attributes, entries, numbers, squares};
use crate::*;

fn parties() -> Figure {
    squares(&["Left", "Right", "Right", "Green"].map(|party| json!(party))).fill("v")
}

fn refusal(figure: Figure) -> String {
    figure.draw().err().unwrap().to_string()
}

#[test]
fn categories_take_the_order_and_the_colours_that_are_given() {
    let figure = parties().categories("green|Left=#dd3333");
    assert_eq!(entries(&figure), ["Green", "Left", "Right"]);
    assert_eq!(attributes(&figure, "path", "fill")[0], "#dd3333");
    // A list that has all of a map's categories may have more, for a series of maps.
    assert_eq!(
        entries(&parties().categories("Left|Centre|Right|Green")).len(),
        4
    );
}

#[test]
fn a_bad_category_format_or_language_is_refused_with_its_remedy() {
    let amounts = || numbers(&[1, 2, 3, 4, 5, 6, 7]).fill("v");
    for (figure, remedy) in [
        (parties().categories("Lefft|Right"), "did you mean `Left`"),
        (parties().categories("Left=reed"), "A=#1f77b4"),
        (parties().categories("Left|left"), "once"),
        (parties().legend_words("a|b"), "a text for each"),
        (amounts().legend_format("%.1f"), "{:.1f} %"),
        (amounts().legend_format("{:q}"), "{:.1f} %"),
        (amounts().lang("xx"), "de, el"),
    ] {
        let message = refusal(figure);
        assert!(message.contains(remedy), "{message}");
    }
}

#[test]
fn a_legend_has_the_words_and_the_marks_of_its_language() {
    let figure = squares(&[
        json!(1),
        json!(2),
        json!(3),
        json!(4),
        json!(9),
        json!(null),
    ])
    .fill("v")
    .classes("2.5,4");
    let german = figure.clone().lang("de-AT").legend_format("{:.1f} %");
    assert_eq!(
        entries(&german),
        [
            "unter 2,5\u{a0}%",
            "2,5 bis 4,0\u{a0}%",
            "4,0\u{a0}% und mehr",
            "Keine Daten"
        ]
    );
    assert_eq!(
        entries(&figure.legend_words("few|some|many|unknown")),
        ["few", "some", "many", "unknown"]
    );
}

#[test]
fn a_class_starts_at_the_number_that_its_entry_shows() {
    let figure = squares(&[json!(1), json!(2.2), json!(2.7), json!(9)])
        .fill("v")
        .classes("2.4")
        .legend_format("{:d}");
    assert_eq!(entries(&figure), ["under 2", "2 and over"]);
    let fills = attributes(&figure, "path", "fill");
    assert!(fills[0] != fills[1] && fills[1] == fills[2]);
}

#[test]
fn a_legend_stands_where_it_is_asked_to() {
    let place = |position: LegendPosition| {
        let layout = laid_out(&parties().legend_position(position));
        (layout.legend.unwrap().bounds, layout.panels[0].frame)
    };
    for (position, axis, is_before) in [
        (LegendPosition::Left, 0, true),
        (LegendPosition::Right, 0, false),
        (LegendPosition::Above, 1, true),
        (LegendPosition::Below, 1, false),
        // The squares leave no corner free.
        (LegendPosition::TopRight, 0, false),
    ] {
        let (legend, frame) = place(position);
        let (first, second) = if is_before {
            (legend, frame)
        } else {
            (frame, legend)
        };
        assert!(
            first[axis] + first[axis + 2] <= second[axis],
            "{position:?}"
        );
    }
}

#[test]
fn the_rows_of_a_legend_line_up() {
    let kinds = [
        "a",
        "quite a long one",
        "bb",
        "middling",
        "c",
        "another long one",
        "dd",
        "e",
    ];
    let figure = squares(&kinds.map(|kind| json!(kind)))
        .fill("v")
        .placement(Placement::Near);
    let layout = laid_out(
        &figure
            .legend_position(LegendPosition::Below)
            .printed_size("85mm")
            .unwrap(),
    );
    let swatches: Vec<[f64; 4]> = layout
        .legend
        .unwrap()
        .entries
        .iter()
        .map(|entry| entry.swatch.unwrap())
        .collect();
    let columns = swatches
        .iter()
        .filter(|swatch| swatch[1] == swatches[0][1])
        .count();
    assert!((2..8).contains(&columns));
    assert!((columns..8).all(|index| swatches[index][0] == swatches[index - columns][0]));
}

#[test]
fn one_property_gets_one_legend_and_its_areas_one_border() {
    let towns = figure(TOWNS).fill("people").radius("people");
    assert_eq!(entries(&towns), ["67", "77", "700"]);
    let mut borders = attributes(&numbers(&[1, 2, 3, 4, 5, 6, 7]).fill("v"), "path", "stroke");
    borders.dedup();
    assert_eq!(borders.len(), 1);
}

#[test]
fn each_layer_has_its_own_data_look_and_entry() {
    let layer = |name: &str, text: &str| Layer::new(Source::memory(name, text.to_string()));
    let wells = layer("wells", "name,x,y,kind\nW1,0.5,1,dry\nW2,1.5,1,wet\n").fill("kind");
    let peak = layer("peaks", "name,x,y\nHorn,2.5,1\n")
        .legend("Peak")
        .look("shape = 'triangle'")
        .unwrap();
    let figure = parties()
        .layer(wells)
        .layer(peak)
        .rule("layer = 'peaks'\ncapitals = true")
        .unwrap();
    let figure = figure
        .rule("where = 'name=S0'\ndash = [4, 2]\nlegend = 'Planned'")
        .unwrap();
    assert_eq!(
        entries(&figure),
        ["Right", "Green", "Left", "dry", "wet", "Planned", "Peak"]
    );
    let text = svg(&figure.draw().unwrap());
    assert!(text.contains(">HORN<") && text.contains(">W1<") && text.contains("stroke-dasharray"));

    let slip = parties()
        .rule("layer = 'dta'\nbold = true")
        .unwrap()
        .draw()
        .unwrap();
    assert!(slip.warnings()[0].contains("no layer is called `dta`"));
}

#[test]
fn merged_areas_lose_the_borders_between_them() {
    let square = |x: i32| {
        (
            "Both",
            "Polygon",
            json!([[[x, 0], [x + 1, 0], [x + 1, 1], [x, 1]]]),
        )
    };
    let merged = figure(features([square(0), square(1)]))
        .coords(Coords::Plane)
        .merge(true);
    let text = svg(&merged.draw().unwrap());
    let document = usvg::roxmltree::Document::parse(&text).unwrap();
    let area = document
        .descendants()
        .find(|node| node.attribute("data-name") == Some("Both"))
        .unwrap();
    assert_eq!(area.attribute("d").unwrap().matches(['M', 'm']).count(), 1);
}

#[test]
fn small_multiples_share_their_classes() {
    let long = "name,year,rate\nS0,2021,5\nS1,2021,9\nS0,2020,1\nS1,2020,5\n";
    let wide = "name,2020,2021\nS0,1,5\nS1,5,9\n";
    let joined = |table: &'static str| {
        numbers(&[0, 0])
            .join(Source::memory("table", table))
            .on("name")
            .placement(Placement::Inside)
    };
    for figure in [
        joined(long).fill("rate").facet("year"),
        joined(wide).fills(["2020", "2021"]),
    ] {
        assert_eq!(laid_out(&figure).panels.len(), 2);
        assert_eq!(entries(&figure), ["1", "5", "9"]);
        let text = svg(&figure.draw().unwrap());
        assert!(text.find(">2020<").unwrap() < text.find(">2021<").unwrap());
        let document = usvg::roxmltree::Document::parse(&text).unwrap();
        let named = document
            .descendants()
            .filter(|node| node.has_tag_name("path") && node.has_attribute("data-name"));
        let fills: Vec<&str> = named.filter_map(|node| node.attribute("fill")).collect();
        assert!(
            fills[1] == fills[2] && fills[0] != fills[1] && fills[2] != fills[3],
            "{fills:?}"
        );
    }
    assert!(refusal(joined(long).fill("rate").facet("yaer")).contains("`yaer`"));
}

#[test]
fn auto_decodes_entities_and_warnings_leave_out_what_is_far_off() {
    let table = "name,lon,lat,v\nFish &amp; Chips,10,50,1\nB,14,52,2\n,140,-30,\n";
    let drawing = figure(table)
        .auto(true)
        .bbox([5.0, 45.0, 20.0, 55.0])
        .fill("v")
        .draw()
        .unwrap();
    assert_eq!(texts(drawing.layout()), ["B", "Fish & Chips"]);
    assert!(
        !drawing.warnings().concat().contains("1 feature"),
        "{:?}",
        drawing.warnings()
    );
}
