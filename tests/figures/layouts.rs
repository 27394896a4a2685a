//! Any sites, sides and leaders give a valid figure that accounts for every label.

use outlabel::layout::Place;
use outlabel::solve::{LeaderKind::*, Side, Side::*};
use outlabel::{Coords, Placement, Sites};

use crate::*;

const WORDS: [&str; 6] = [
    "Ur",
    "Lima",
    "Port Moresby",
    "Ouagadougou",
    "San Cristóbal de las Casas",
    "Ii",
];

/// Scattered, clustered, lined up or coinciding.
pub fn points(random: &mut Random, count: usize) -> Figure {
    let pattern = random.below(5);
    let mut table = String::from("name,x,y,rank,kind\n");
    for index in 0..count {
        let [u, v] = [random.unit(), random.unit()];
        let [x, y] = [
            [u, v],
            [u.powi(4), v.powi(4)],
            [u, 0.5],
            [0.5, v],
            [u, v].map(|v| (v * 3.0).floor() / 3.0),
        ][pattern];
        table += &format!(
            "{} {index},{x},{y},{index},K{}\n",
            random.pick(&WORDS),
            index % 5
        );
    }
    figure(table).coords(Coords::Plane)
}

fn some_sides(random: &mut Random) -> Vec<Side> {
    let count = 1 + random.below(4);
    random
        .shuffled(4)
        .into_iter()
        .take(count)
        .map(|k| [Left, Top, Right, Bottom][k])
        .collect()
}

#[test]
fn a_figure_that_may_grow_labels_every_point() {
    for seed in 0..120 {
        let random = &mut Random::new(seed);
        let count = 1 + random.below(30);
        let figure = points(random, count)
            .sides(some_sides(random))
            .leader(random.pick(&[Po, Po, Opo, Do, S]));
        let layout = laid_out(&figure);
        assert_eq!(
            (layout.labels.len(), layout.unlabeled.len()),
            (count, 0),
            "seed {seed}"
        );
    }
}

#[test]
fn a_fixed_canvas_accounts_for_every_label() {
    for seed in 0..60 {
        let random = &mut Random::new(seed);
        let (count, size) = (
            10 + random.below(60),
            [500 + random.below(500), 300 + random.below(400)],
        );
        let placement = random.pick(&[
            Placement::Boundary,
            Placement::Inside,
            Placement::Mixed,
            Placement::Near,
        ]);
        let figure = points(random, count)
            .sides(some_sides(random))
            .leader(random.pick(&[Po, Opo, Do, S]));
        let drawing = figure
            .placement(placement)
            .size(size[0] as u32, size[1] as u32)
            .draw()
            .unwrap();
        let layout = drawing.layout();
        assert_eq!(
            (judge::crossings(layout), layout.size),
            (0, size.map(|side| side as f64)),
            "seed {seed}, {placement}: {:?}",
            drawing.warnings()
        );
        assert_eq!(
            layout.labels.len() + layout.unlabeled.len(),
            count,
            "seed {seed}"
        );
        assert_eq!(
            drawing.warnings().concat().contains("no room"),
            !layout.unlabeled.is_empty(),
            "seed {seed}"
        );
    }
}

#[test]
fn areas_and_lines_are_labeled_as_points_and_as_segments() {
    for seed in 0..24 {
        let random = &mut Random::new(seed);
        let figure = sample(random.pick(&["west-states.geojson", "rivers.geojson"])).top(16);
        let (leader, sites) = (
            random.pick(&[Po, Opo, Do, S]),
            random.pick(&[Sites::Point, Sites::Segment]),
        );
        let layout = laid_out(&figure.sides(some_sides(random)).leader(leader).sites(sites));
        assert!(
            layout
                .unlabeled
                .iter()
                .all(|label| label.reason == "below the top"),
            "seed {seed}"
        );
        assert_eq!(
            layout.sites.iter().any(|site| site.to.is_some()),
            sites == Sites::Segment,
            "seed {seed}"
        );
    }
}

#[test]
fn the_lowest_priorities_are_left_out_unless_that_is_forbidden() {
    let crowded = points(&mut Random::new(3), 80)
        .priority("rank")
        .sides([Left])
        .size(700, 400);
    let layout = laid_out(&crowded);
    let rank = |text: &str| text.rsplit(' ').next().unwrap().parse::<usize>().unwrap();
    let lowest_kept = layout
        .labels
        .iter()
        .map(|label| rank(&label.text))
        .min()
        .unwrap();
    assert!(
        lowest_kept > 0
            && layout
                .unlabeled
                .iter()
                .all(|label| rank(&label.text) < lowest_kept)
    );
    assert_refused(&crowded.strict(true), &["no room", "--size"]);
}

#[test]
fn a_few_labels_may_have_many_leaders() {
    let drawing = points(&mut Random::new(1), 250)
        .label("kind")
        .key("kind")
        .draw()
        .unwrap();
    assert_eq!(
        (
            drawing.layout().labels.len(),
            drawing.layout().leaders.len()
        ),
        (5, 250)
    );
}

#[test]
fn labels_with_room_sit_level_with_their_sites() {
    assert_eq!(laid_out(&figure(TOWNS)).report.bends, 0);
}

#[test]
fn a_mixed_map_names_large_areas_inside_and_calls_out_small_ones() {
    let layout = laid_out(&sample("states.geojson").placement(Placement::Mixed));
    assert!(layout.unlabeled.is_empty());
    assert_eq!(label(&layout, "Texas").place, Place::Inside);
    assert_eq!(label(&layout, "District of Columbia").place, Place::Right);
}

#[test]
fn a_swamped_mixed_map_keeps_the_highest_priorities_and_fills_its_gaps() {
    let cities = sample("cities.csv").priority("population").size(900, 450);
    let [inside, mixed] = [Placement::Inside, Placement::Mixed]
        .map(|placement| laid_out(&cities.clone().placement(placement)));
    assert!(
        !mixed.unlabeled.is_empty()
            && !mixed.leaders.is_empty()
            && 3 * mixed.labels.len() > 2 * inside.labels.len()
    );
    assert!(
        ["Tokyo", "New York", "London"]
            .iter()
            .all(|city| texts(&mixed).contains(city))
    );
}

#[test]
fn long_names_wrap_in_any_script() {
    for name in [
        "The Most Serene Republic of Very Long Names",
        "שם ארוך מאוד של מקום רחוק מאוד מכאן בארץ",
        &"東京都".repeat(12),
    ] {
        let layout = laid_out(&figure(features([(name, "Point", json!([0, 0]))])));
        let [_, _, width, height] = label(&layout, name).bounds;
        assert!(
            width <= 165.0 && height > 25.0,
            "{name}: {width} x {height}"
        );
    }
}

#[test]
fn a_character_without_a_glyph_is_named() {
    assert_warned(
        &figure(features([("東", "Point", json!([0, 0]))])),
        &["U+6771", "--font"],
    );
}
