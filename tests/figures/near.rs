//! Names in the picture stand as near their features as they can, and cannot be taken for another's.

use outlabel::layout::Place;
use outlabel::solve::LeaderKind::*;
use outlabel::solve::Side;
use outlabel::{Coords, Placement};

use crate::layouts::points;
use crate::*;

fn rectangle([x, y, w, h]: [f64; 4]) -> Value {
    json!([[[x, y], [x + w, y], [x + w, y + h], [x, y + h], [x, y]]])
}

/// Rectangles in px, on a canvas that shows `[0, 0, 600, 400]` at about that scale.
fn rectangles(named: &[(&str, [f64; 4])]) -> Figure {
    let areas = features(
        named
            .iter()
            .map(|&(name, bounds)| (name, "Polygon", rectangle(bounds))),
    );
    figure(areas)
        .coords(Coords::Pixel)
        .bbox([0.0, 0.0, 600.0, 400.0])
        .size(632, 432)
        .placement(Placement::Near)
}

/// The middle of a label, in the coordinates of [`rectangles`].
fn middle(layout: &Layout, text: &str) -> [f64; 2] {
    let ([x, y, w, h], frame) = (label(layout, text).bounds, layout.panels[0].frame);
    [
        (x + w / 2.0 - frame[0]) * 600.0 / frame[2],
        (y + h / 2.0 - frame[1]) * 400.0 / frame[3],
    ]
}

#[test]
fn any_points_are_all_named_and_no_name_covers_a_marker() {
    for seed in 0..40 {
        let random = &mut Random::new(seed);
        let count = 1 + random.below(40);
        let layout = laid_out(
            &points(random, count)
                .placement(Placement::Near)
                .leader(random.pick(&[S, S, Po, Do, Opo])),
        );
        assert_eq!(
            layout.labels.len() + layout.unlabeled.len(),
            count,
            "seed {seed}"
        );
        assert!(layout.unlabeled.is_empty() || count > 20, "seed {seed}");
        for (label, site) in layout
            .labels
            .iter()
            .flat_map(|label| layout.sites.iter().map(move |site| (label, site)))
        {
            assert!(
                judge::gap(site.at, label) > 1.5,
                "seed {seed}: {label:?} covers {site:?}"
            );
        }
    }
}

#[test]
fn a_name_steps_down_the_ladder_only_as_far_as_it_must() {
    let layout = laid_out(&rectangles(&[
        ("Wide", [20.0, 20.0, 260.0, 200.0]),
        ("Upper Narrow Valley", [300.0, 20.0, 56.0, 80.0]),
        ("West", [360.0, 120.0, 90.0, 260.0]),
        ("Longmarch", [450.0, 120.0, 16.0, 260.0]),
        ("East", [466.0, 120.0, 90.0, 260.0]),
        ("Islet", [100.0, 320.0, 6.0, 6.0]),
        ("Enclave", [60.0, 60.0, 7.0, 7.0]),
    ]));
    let [x, y] = middle(&layout, "Wide");
    assert!(
        (x - 150.0).abs() < 25.0 && (y - 120.0).abs() < 25.0,
        "{x}, {y}"
    );
    assert!(label(&layout, "Upper Narrow Valley").bounds[3] > 20.0);
    assert!(
        label(&layout, "Longmarch")
            .angle
            .is_some_and(|angle| angle.abs() > 70.0)
    );
    assert_eq!(
        layout
            .labels
            .iter()
            .filter(|label| label.angle.is_some())
            .count(),
        1
    );
    assert!(
        judge::gap(
            layout.sites[label(&layout, "Islet").site.unwrap()].at,
            label(&layout, "Islet")
        ) < 12.0
    );
    assert_eq!(
        (label(&layout, "Enclave").place, layout.leaders.len()),
        (Place::Near, 1)
    );
    assert!(layout.report.length < 30.0);
}

#[test]
fn a_name_keeps_off_an_area_that_lies_over_its_own() {
    for placement in [Placement::Near, Placement::Mixed, Placement::Inside] {
        let nested = rectangles(&[
            ("Outer", [50.0, 50.0, 500.0, 300.0]),
            ("Inner", [150.0, 110.0, 300.0, 180.0]),
        ]);
        let layout = laid_out(&nested.placement(placement));
        let within = |[x, y]: [f64; 2]| (150.0..450.0).contains(&x) && (110.0..290.0).contains(&y);
        assert!(
            within(middle(&layout, "Inner")) && !within(middle(&layout, "Outer")),
            "{placement}"
        );
    }
}

#[test]
fn the_world_is_named_whole_with_short_leaders_and_large_countries_in_larger_type() {
    let layout = laid_out(
        &sample("countries.geojson")
            .placement(Placement::Near)
            .size(2000, 1000),
    );
    assert!(
        layout.unlabeled.is_empty() && layout.report.length < 1500.0,
        "{:?}",
        layout.report
    );
    assert!(label(&layout, "Brazil").bounds[3] > 1.2 * label(&layout, "Bolivia").bounds[3]);
    assert!(layout.panels[0].frame[2] > 1900.0);
}

#[test]
fn the_smallest_features_go_first() {
    let layout = laid_out(
        &sample("countries.geojson")
            .placement(Placement::Near)
            .size(700, 360),
    );
    assert!(layout.unlabeled.iter().any(|label| label.text == "Albania"));
    assert!(
        ["Russia", "Sudan", "United States of America"]
            .iter()
            .all(|name| texts(&layout).contains(name))
    );
}

#[test]
fn a_tight_cluster_is_named_whole() {
    let spots = (0..9).map(|k| {
        format!(
            "Station {k},{},{}\n",
            300 + 9 * (k % 3),
            200 + 9 * (k / 3) + k % 2
        )
    });
    let table = figure(format!("name,x,y\n{}", spots.collect::<String>())).coords(Coords::Pixel);
    let layout = laid_out(
        &table
            .bbox([0.0, 0.0, 600.0, 400.0])
            .size(632, 432)
            .placement(Placement::Near),
    );
    assert!(
        layout.unlabeled.is_empty() && !layout.leaders.is_empty() && layout.report.length < 400.0
    );
}

#[test]
fn mixed_never_names_fewer_than_boundary() {
    for (name, [width, height]) in [
        ("states.geojson", [420, 280]),
        ("capitals.csv", [500, 300]),
        ("cities.csv", [480, 360]),
    ] {
        let [boundary, mixed] = [Placement::Boundary, Placement::Mixed].map(|placement| {
            laid_out(&sample(name).size(width, height).placement(placement))
                .labels
                .len()
        });
        assert!(mixed >= boundary, "{name}: {mixed} and {boundary}");
    }
}

#[test]
fn the_scale_moves_nothing() {
    for placement in [
        Placement::Boundary,
        Placement::Inside,
        Placement::Mixed,
        Placement::Near,
    ] {
        let states = sample("states.geojson").size(700, 500).placement(placement);
        assert_eq!(
            laid_out(&states),
            laid_out(&states.clone().scale(3.0)),
            "{placement}"
        );
    }
}

#[test]
fn remedies_fit_the_placement() {
    let world = sample("countries.geojson").size(600, 320);
    let warned = |figure: Figure| figure.draw().unwrap().warnings().join("\n");
    assert_says(
        &warned(world.clone().size(1200, 700)),
        &["hard to follow", "Placement::Near"],
    );
    assert!(
        !warned(world.clone().size(1200, 700).placement(Placement::Boundary))
            .contains("hard to follow")
    );
    assert_says(
        &warned(world.clone().placement(Placement::Inside)),
        &["no room", "Placement::Near"],
    );
    assert!(!warned(world.clone().placement(Placement::Near)).contains("Figure::sides"));
    assert_says(
        &warned(world.placement(Placement::Near).sides([Side::Left])),
        &["`Figure::sides` has no effect"],
    );
}

#[test]
fn a_leader_through_another_dot_is_reported() {
    // Two rows of markers leave a leader no way past them.
    let row = (0..60)
        .map(|k| format!("P{k},{},{}\n", 200 + 5 * (k / 2), 200 + 2 * (k % 2)))
        .collect::<String>();
    let figure = figure(format!("name,x,y\n{row}"))
        .coords(Coords::Pixel)
        .bbox([0.0, 0.0, 600.0, 400.0]);
    let drawing = figure.size(700, 500).leader(Opo).draw().unwrap();
    assert!(is_warned_of(&drawing, WarningKind::Grazes));
}

#[test]
fn each_picture_of_a_comparison_has_its_own_names() {
    let west = ["west-states.geojson", "states.geojson"].map(|name| format!("samples/data/{name}"));
    let layout = laid_out(&Figure::compare(west).placement(Placement::Near));
    assert_eq!(
        texts(&layout)
            .iter()
            .filter(|&&text| text == "Utah")
            .count(),
        2
    );
}
