//! `auto`: what it chooses for a page, and what it leaves as it was given.

use outlabel::layout::Place;
use outlabel::solve::LeaderKind;
use outlabel::{Arrangement, Coords, Numerals, Override, Placement};

use crate::*;

const POINT: f64 = 96.0 / 72.0;

fn on_page(figure: Figure, size: &str) -> Figure {
    figure.auto(true).printed_size(size).unwrap()
}

fn picture_share(layout: &Layout) -> f64 {
    let pictures = layout.panels.iter().map(|panel| panel.picture.unwrap());
    let area: f64 = pictures.map(|picture| picture[2] * picture[3]).sum();
    area / (layout.size[0] * layout.size[1])
}

/// Twelve towns far apart, and thirty in one spot among them.
fn towns_around_a_city() -> Figure {
    let mut random = Random::new(4);
    let mut table = String::from("name,x,y\n");
    for index in 0..12 {
        table += &format!("Town {index},{},{}\n", 33 * (index % 4), 40 * (index / 4));
    }
    for index in 0..30 {
        let x = 45.0 + 8.0 * random.unit();
        let y = 16.0 + 8.0 * random.unit();
        table += &format!("Station {index},{x},{y}\n");
    }
    figure(table).coords(Coords::Plane)
}

/// A body with one broad hump on its left or right, and a part at each of twelve heights.
fn humped(hump: [u32; 2], toward_right: bool) -> Source {
    let mut drawing =
        String::from("<svg xmlns='http://www.w3.org/2000/svg' viewBox='0 0 200 400'>");
    let trunk = if toward_right { 0 } else { 110 };
    drawing += &format!("<path fill='#edc' d='M{trunk} 0h90v400h-90z'/>");
    drawing += &format!("<path fill='#edc' d='M0 {}h200V{}H0z'/>", hump[0], hump[1]);
    for index in 0..12 {
        drawing += &format!(
            "<circle fill='#a55' r='8' cx='{}' cy='{}'><title>Organ {index}</title></circle>",
            trunk + 45,
            20 + 32 * index
        );
    }
    Source::memory("body", drawing + "</svg>")
}

#[test]
fn a_page_has_every_name_in_legible_type_and_scores_no_worse_than_the_defaults() {
    let pages = [
        (sample("states.geojson"), "85mm"),
        (sample("states.geojson"), "170x100mm"),
        (sample("capitals.csv"), "170mm"),
        (sample("animal-cell.svg"), "85mm"),
        (cells(), "170x90mm"),
    ];
    for (figure, size) in pages {
        let figure = on_page(figure, size);
        let layout = figure.draw().unwrap().layout().clone();
        assert!(judge::crossings(&layout) <= 2, "{size}");
        assert!(
            layout.unlabeled.is_empty(),
            "{size}: {:?}",
            layout.unlabeled
        );
        assert!(type_sizes(&layout)[0] >= 6.0 * POINT - 0.01, "{size}");
        assert!(picture_share(&layout) > 0.25, "{size}");

        let plain = figure.auto(false).draw().unwrap();
        let total = |layout: &Layout| layout.score.as_ref().unwrap().total;
        assert!(total(&layout) <= total(plain.layout()), "{size}");
    }
}

#[test]
fn what_is_given_is_not_chosen() {
    let given = sample("west-states.geojson")
        .placement(Placement::Boundary)
        .leader(LeaderKind::Opo)
        .text_size("8pt")
        .unwrap();
    let layout = laid_out(&on_page(given, "120mm"));
    let chosen = layout.chosen.clone().unwrap();
    assert_eq!(
        (chosen.placement, chosen.leader, chosen.text_size),
        (None, None, None)
    );
    assert!(
        layout
            .labels
            .iter()
            .all(|label| label.place != Place::Inside)
    );
    assert!(matches!(type_sizes(&layout)[..], [size] if (size - 8.0 * POINT).abs() < 0.02));
}

#[test]
fn type_stays_in_its_range() {
    for (size, range, bounds) in [
        ("85mm", "7..8pt", [7.0, 8.0]),
        ("240mm", "6..7pt", [6.0, 7.0]),
    ] {
        let figure = sample("animal-cell.svg").text_size(range).unwrap();
        for found in type_sizes(&laid_out(&on_page(figure, size))) {
            assert!(
                (bounds[0] - 0.02..bounds[1] + 0.02).contains(&(found / POINT)),
                "{found}"
            );
        }
    }
    for wrong in ["", "big", "9..6pt", "-3pt", "0pt", "NaNpt"] {
        assert!(sample("a").text_size(wrong).is_err(), "{wrong}");
    }
}

#[test]
fn a_crowd_is_enlarged_unless_insets_are_off() {
    let figure = on_page(towns_around_a_city(), "120mm");
    let layout = laid_out(&figure);
    assert_eq!((layout.insets.len(), layout.labels.len()), (1, 42));
    let [x, y, width, height] = layout.insets[0].frame;
    let is_in_the_inset =
        |[u, v]: [f64; 2]| (x..x + width).contains(&u) && (y..y + height).contains(&v);
    let enlarged = layout.sites.iter().filter(|site| is_in_the_inset(site.at));
    assert_eq!(enlarged.count(), 30);

    assert!(laid_out(&figure.auto_insets(false)).insets.is_empty());
}

#[test]
fn a_part_of_a_drawing_is_enlarged_in_the_picture_that_is_named() {
    let bodies = Figure::compare([humped([0, 60], true), humped([0, 60], false)]);
    let figure = bodies
        .layout(Arrangement::Series)
        .inset_in(1, [130.0, 0.0, 180.0, 100.0]);
    let drawing = figure.placement(Placement::Contour).draw().unwrap();
    let layout = drawing.layout();
    assert!(matches!(&layout.insets[..], [inset] if inset.panel == 1));
    assert_eq!((judge::crossings(layout), layout.labels.len()), (0, 24));

    // The leader of an enlarged part starts on that part, in the inset.
    let [x, y, width, height] = layout.insets[0].frame;
    let in_the_inset: Vec<_> = layout
        .leaders
        .iter()
        .map(|leader| leader.path[0])
        .filter(|[u, v]| (x..x + width).contains(u) && (y..y + height).contains(v))
        .collect();
    assert_eq!(in_the_inset.len(), 3);
    for [u, v] in in_the_inset {
        let around = [[6.0, 0.0], [-6.0, 0.0], [0.0, 6.0], [0.0, -6.0]];
        let is_on_the_part =
            |[du, dv]: [f64; 2]| pixel(&drawing, [u + du, v + dv]) == [170, 85, 85];
        assert!(around.into_iter().any(is_on_the_part));
    }
}

#[test]
fn short_forms_stand_only_for_names_that_do_not_fit() {
    let states = sample("states.topojson").short("#{id}");
    let tight = laid_out(&on_page(states.clone(), "85x60mm"));
    let shortened = tight.labels.iter().filter(|label| label.short.is_some());
    assert!((1..tight.labels.len()).contains(&shortened.count()));
    assert!(tight.unlabeled.is_empty() && label(&tight, "Texas").short.is_none());

    let roomy = laid_out(&states.size(1400, 1200));
    assert!(roomy.labels.iter().all(|label| label.short.is_none()));
}

#[test]
fn short_forms_make_room_at_the_sides_and_on_a_contour() {
    let mut table = String::from("name,code,x,y\n");
    for index in 0..24 {
        let [x, y] = [index % 4, index / 4];
        table += &format!("The very long name of the station number {index},S{index},{x},{y}\n");
    }
    for placement in [Placement::Boundary, Placement::Contour] {
        let figure = figure(table.clone())
            .coords(Coords::Plane)
            .placement(placement);
        let figure = figure.text_size("9pt").unwrap().size(420, 280);
        assert!(!laid_out(&figure).unlabeled.is_empty());
        assert!(
            laid_out(&figure.short("code")).unlabeled.is_empty(),
            "{placement:?}"
        );
    }
}

#[test]
fn needed_numerals_are_few_and_each_is_in_the_key() {
    let map = sample("countries.geojson")
        .placement(Placement::Near)
        .size(1000, 640);
    let plain = laid_out(&map);
    let layout = laid_out(&map.numerals(Numerals::Needed));
    assert!(layout.labels.len() > plain.labels.len());
    assert!(label(&layout, "Brazil").number.is_none());

    let numbered = layout
        .labels
        .iter()
        .filter_map(|label| Some((label.number?, &label.text)));
    let mut numbered: Vec<_> = numbered.collect();
    numbered.sort();
    let in_key: Vec<_> = layout
        .key
        .iter()
        .map(|entry| (entry.number, &entry.text))
        .collect();
    assert!(!in_key.is_empty() && in_key == numbered);
}

#[test]
fn a_shared_column_bends_between_the_pictures() {
    let bodies = Figure::compare([humped([0, 60], true), humped([340, 400], false)]);
    let figure = bodies
        .placement(Placement::Contour)
        .layout(Arrangement::Between);
    let layout = laid_out(&figure.size(480, 460));
    assert_eq!((layout.labels.len(), layout.leaders.len()), (12, 24));

    // It keeps right of the hump at the top, and left of that at the bottom.
    let middle = |text: &str| label(&layout, text).bounds[0] + label(&layout, text).bounds[2] / 2.0;
    assert!(middle("Organ 0") > middle("Organ 11") + 10.0);
}

#[test]
fn a_kept_layout_keeps_what_was_chosen_for_it() {
    for figure in [
        on_page(sample("states.geojson"), "120mm"),
        on_page(cells(), "170x90mm"),
    ] {
        let first = figure.draw().unwrap();
        let gone = first.layout().labels[0].text.clone();
        let edited = keeping(&figure, first.layout()).change(gone, Override::new().hide(true));
        let second = edited.draw().unwrap();
        assert_eq!(second.layout().chosen, first.layout().chosen);
        let is_unmoved = |now: &&Label| label(first.layout(), &now.text).bounds == now.bounds;
        let labels = &second.layout().labels;
        assert!(labels.iter().filter(is_unmoved).count() + 2 >= labels.len());
    }
}

#[test]
fn a_poor_figure_points_to_draw_and_a_chosen_one_does_not() {
    let figure = sample("countries.geojson").printed_size("85x50mm").unwrap();
    assert_warned(&figure, &["no room", "outlabel draw"]);
    let chosen = figure.auto(true).draw().unwrap();
    assert!(
        chosen
            .warnings()
            .iter()
            .all(|warning| !warning.contains("outlabel draw"))
    );
}
