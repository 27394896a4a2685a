//! Choosing features, and telling labels where to stand.

use outlabel::layout::Place;
use outlabel::solve::Side::*;
use outlabel::{Hold, Override};

use crate::*;

fn middle(layout: &Layout, text: &str) -> f64 {
    let ([_, y, _, height], [_, top, _, length]) =
        (label(layout, text).bounds, layout.panels[0].frame);
    (y + height / 2.0 - top) / length
}

#[test]
fn labels_are_chosen_by_filter_priority_and_template() {
    let chosen = |figure: Figure| texts(&laid_out(&figure)).join("|");
    assert_eq!(
        chosen(figure(TOWNS).filter("people<100".parse().unwrap())),
        "Tromsø|Ålesund"
    );
    assert_eq!(
        chosen(figure(TOWNS).priority("people").top(2)),
        "Oslo|Tromsø"
    );
    assert_eq!(
        chosen(
            figure(TOWNS)
                .filter("NAME=oslo".parse().unwrap())
                .label("{name} ({people})")
        ),
        "Oslo (700)"
    );
    assert_refused(
        &figure(TOWNS).label("nmae"),
        &["`nmae`", "did you mean `name`"],
    );
}

#[test]
fn merged_features_share_a_label() {
    let river = features([
        ("Nile", "LineString", json!([[0, 0], [1, 1]])),
        ("Nile", "LineString", json!([[1, 1], [2, 3]])),
    ]);
    assert_eq!(laid_out(&figure(river.clone())).labels.len(), 2);
    assert_eq!(laid_out(&figure(river).merge(true)).labels.len(), 1);
}

#[test]
fn held_labels_stand_where_they_are_held() {
    let held = sample("west-states.geojson")
        .change("Oregon", Override::new().hold(Hold::side(Right)))
        .change("Utah", Override::new().hold(Hold::range(Left, 0.7, 0.9)))
        .change(
            "Idaho",
            Override::new()
                .hold(Hold::pin(Left, 0.25))
                .text("Gem State"),
        )
        .change("Nevada", Override::new().hide(true));
    let layout = laid_out(&held);
    assert_eq!(
        ["Oregon", "Utah"].map(|text| label(&layout, text).place),
        [Place::Right, Place::Left]
    );
    assert!(
        (0.695..0.905).contains(&middle(&layout, "Utah"))
            && (middle(&layout, "Gem State") - 0.25).abs() < 0.005
    );
    assert_eq!(
        (&*layout.unlabeled[0].text, &*layout.unlabeled[0].reason),
        ("Nevada", "hidden")
    );
}

#[test]
fn a_property_holds_labels() {
    let layout = laid_out(
        &figure("name,lon,lat,side\nWest,1,1,right\nEast,9,5,top\nFree,2,8,").hold_by("side"),
    );
    assert_eq!(
        ["West", "East"].map(|text| label(&layout, text).place),
        [Place::Right, Place::Top]
    );
}

#[test]
fn contradictions_name_their_labels() {
    let pin = || Override::new().hold(Hold::pin(Left, 0.5));
    assert_refused(
        &figure(TOWNS).change("Oslo", pin()).change("Tromsø", pin()),
        &["Oslo", "Tromsø"],
    );
    assert_refused(
        &figure(TOWNS).change("Oslo", pin()).sides([Right]),
        &["Oslo (left)", "--sides"],
    );
    assert_refused(
        &figure(TOWNS).change("Olso", pin()),
        &["did you mean `Oslo`"],
    );
}

#[test]
fn groups_stay_together_under_their_headings() {
    let table = "name,lon,lat,kind\nA,1,9,odd\nB,3,8,even\nC,2,6,odd\nD,5,4,even\nE,4,1,odd";
    let drawing = figure(table).group("kind").sides([Left]).draw().unwrap();
    let layout = drawing.layout();
    judge::crossings(layout);
    let headings = layout
        .headings
        .iter()
        .map(|heading| (heading.bounds[1], &*heading.text));
    let mut column: Vec<_> = layout
        .labels
        .iter()
        .map(|label| (label.bounds[1], &*label.text))
        .chain(headings)
        .collect();
    column.sort_by(|a, b| a.0.total_cmp(&b.0));
    let mut heading = "";
    for (_, text) in column {
        match text {
            "odd" | "even" => heading = text,
            _ => assert_eq!(heading, if "ACE".contains(text) { "odd" } else { "even" }),
        }
    }
}

#[test]
fn a_fixed_order_is_kept_and_its_crossings_are_said() {
    let drawing = sample("west-capitals.csv")
        .order("name")
        .sides([Right])
        .draw()
        .unwrap();
    let layout = drawing.layout();
    assert!(
        texts(layout)
            .iter()
            .map(|text| middle(layout, text))
            .is_sorted()
    );
    assert_says(
        &drawing.warnings().concat(),
        &[&format!("have {} crossings", judge::crossings(layout))],
    );
}

#[test]
fn leaders_go_around_an_obstacle_or_are_reported() {
    let west = sample("west-capitals.csv")
        .label("city")
        .base("samples/data/west-states.geojson")
        .obstacle("samples/data/nevada.geojson")
        .sides([Left]);
    let over = |figure: Figure| {
        let drawing = figure.draw().unwrap();
        let mut warnings = drawing.warnings().iter().map(ToString::to_string);
        warnings.find(|warning| warning.contains("obstacle"))
    };
    for style in ["atlas", "news", "journal"] {
        let outside = west.clone().filter("name!=Nevada".parse().unwrap());
        assert_eq!(over(outside.style(style)), None, "{style}");
    }
    let straight = west.leader(outlabel::solve::LeaderKind::Opo);
    assert!(over(straight).unwrap().contains("Denver"));
}
