//! What holds on a page in every placement, with or without `auto`.

use outlabel::{Coords, Override, Placement};

use crate::touch::touch;
use crate::*;

/// Towns at random places, each more important than those before it.
fn towns(random: &mut Random, count: usize) -> Figure {
    let mut table = String::from("name,lon,lat,rank\n");
    for rank in 0..count {
        let lon = 10.0 + 2.0 * random.unit();
        let lat = 50.0 + random.unit();
        table += &format!("Town {rank},{lon},{lat},{rank}\n");
    }
    figure(table)
}

fn overlap(a: [f64; 4], b: [f64; 4]) -> bool {
    (0..2).all(|k| a[k] + 0.05 < b[k] + b[k + 2] && b[k] + 0.05 < a[k] + a[k + 2])
}

fn outline([x, y, width, height]: [f64; 4]) -> [[f64; 2]; 5] {
    [
        [x, y],
        [x + width, y],
        [x + width, y + height],
        [x, y + height],
        [x, y],
    ]
}

#[test]
fn a_legend_or_scale_bar_covers_nothing() {
    for seed in 0..20 {
        let mut random = Random::new(seed);
        let count = 10 + random.below(60);
        let width = random.pick(&[320, 480, 640]);
        let figure = towns(&mut random, count).placement(PLACEMENTS[seed as usize % 5]);
        let layout = laid_out(&figure.fill("rank").scale_bar(true).size(width, width));

        let legend = layout.legend.as_ref().unwrap().bounds;
        let bar = layout.scale_bar.as_ref().unwrap().bounds;
        assert!(!overlap(legend, bar), "{seed}");
        for furniture in [legend, bar] {
            let labels = layout.labels.iter().map(|label| label.bounds);
            let sites = layout
                .sites
                .iter()
                .map(|site| [site.at[0], site.at[1], 0.1, 0.1]);
            let insets = layout.insets.iter().map(|inset| inset.frame);
            let mut boxes = labels.chain(sites).chain(insets);
            assert!(!boxes.any(|other| overlap(furniture, other)), "{seed}");
            let mut leaders = layout.leaders.iter();
            assert!(
                !leaders.any(|leader| touch(&leader.path, &outline(furniture))),
                "{seed}"
            );
        }
    }
}

#[test]
fn the_least_important_names_go_first() {
    for placement in PLACEMENTS {
        let figure = towns(&mut Random::new(1), 150)
            .priority("rank")
            .placement(placement);
        let layout = laid_out(&figure.size(400, 300));
        assert!(!layout.unlabeled.is_empty(), "{placement:?}");
        assert!(texts(&layout).contains(&"Town 149"), "{placement:?}");

        let rank = |text: &str| text["Town ".len()..].parse::<usize>().unwrap();
        let named: usize = layout.labels.iter().map(|label| rank(&label.text)).sum();
        let left_out: usize = layout.unlabeled.iter().map(|label| rank(&label.text)).sum();
        assert!(
            named / layout.labels.len() > left_out / layout.unlabeled.len() + 30,
            "{placement:?}"
        );
    }
}

#[test]
fn near_names_no_fewer_than_inside() {
    for (seed, count) in [(0, 60), (1, 150), (2, 400), (3, 1200)] {
        let figure = towns(&mut Random::new(seed), count).size(420, 320);
        let named = |placement| laid_out(&figure.clone().placement(placement)).labels.len();
        assert!(
            named(Placement::Near) >= named(Placement::Inside),
            "{count}"
        );
    }
}

#[test]
fn the_picture_is_never_a_stamp() {
    let states = sample("states.geojson");
    let cell = sample("animal-cell.svg");
    let figures = [
        states.clone().printed_size("85mm").unwrap(),
        states.numbers(true).size(300, 200),
        sample("countries.geojson").numbers(true).size(450, 300),
        cell.placement(Placement::Contour)
            .printed_size("85mm")
            .unwrap(),
    ];
    for (index, figure) in figures.iter().enumerate() {
        let layout = laid_out(figure);
        let [.., width, height] = layout.panels[0].picture.unwrap();
        assert!(
            width > 0.35 * layout.size[0] || height > 0.5 * layout.size[1],
            "{index}"
        );
    }
}

#[test]
fn a_key_that_is_too_long_keeps_only_the_lines_of_what_is_numbered() {
    let figure = sample("countries.geojson").numbers(true).size(450, 300);
    let layout = laid_out(&figure);
    assert_eq!(layout.key.len(), layout.labels.len());
    assert_eq!(layout.labels.len() + layout.unlabeled.len(), 177);
    assert!(texts(&layout).contains(&"Russia"));
    assert_warned(&figure, &["no room for"]);
}

#[test]
fn areas_of_like_size_have_at_most_two_sizes_of_type() {
    let layout = laid_out(
        &sample("states.geojson")
            .placement(Placement::Near)
            .size(640, 420),
    );
    let sizes = type_sizes(&layout);
    assert!(sizes.len() <= 2, "{sizes:?}");
}

#[test]
fn a_name_with_a_leader_does_not_lie_on_a_small_neighbour() {
    // Only the strips could hold the name of the narrow one between them.
    let strip =
        |west: f64, east: f64| json!([[[west, 0], [east, 0], [east, 4], [west, 4], [west, 0]]]);
    let areas = features([
        ("A", "Polygon", strip(0.0, 14.0)),
        ("Narrow land", "Polygon", strip(14.0, 14.4)),
        ("B", "Polygon", strip(14.4, 28.0)),
    ]);
    let figure = figure(areas)
        .coords(Coords::Plane)
        .placement(Placement::Near);
    let layout = laid_out(&figure.size(260, 200));
    let narrow = label(&layout, "Narrow land");
    let centre_y = narrow.bounds[1] + narrow.bounds[3] / 2.0;
    let picture = layout.panels[0].picture.unwrap();
    let half_a_strip = picture[2] * 2.0 / 28.0;
    assert!(
        (centre_y - picture[1] - picture[3] / 2.0).abs() > half_a_strip,
        "{narrow:?}"
    );
}

#[test]
fn a_figure_without_a_size_holds_all_of_an_order() {
    for placement in [Placement::Boundary, Placement::Contour] {
        let figure = towns(&mut Random::new(2), 70)
            .order("rank")
            .placement(placement);
        let drawing = figure.draw().unwrap();
        assert_eq!(drawing.layout().labels.len(), 70, "{placement:?}");
    }
}

#[test]
fn free_labels_keep_off_one_that_is_fixed_in_the_margin() {
    let fixed = Override::new().position([-0.08, 0.5]);
    let layout = laid_out(&towns(&mut Random::new(3), 40).change("Town 0", fixed));
    assert_eq!(layout.labels.len(), 40);
    assert!(label(&layout, "Town 0").bounds[0] < layout.panels[0].frame[0]);
}

#[test]
fn the_score_is_the_sum_of_its_terms_and_sees_what_is_missing() {
    let score = |width: u32| {
        let layout = laid_out(&sample("states.geojson").size(width, width / 2));
        serde_json::to_value(layout.score.unwrap()).unwrap()
    };
    let [tight, roomy] = [400, 1200].map(score);
    assert!(tight["missing"].as_f64() > Some(0.0) && roomy["missing"] == 0.0);
    for score in [tight, roomy] {
        let all: f64 = score
            .as_object()
            .unwrap()
            .values()
            .flat_map(Value::as_f64)
            .sum();
        assert!((all - 2.0 * score["total"].as_f64().unwrap()).abs() < 0.02);
    }
}
