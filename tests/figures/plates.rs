//! Labels around a contour, numerals with a key, and the ways to set two pictures.

use outlabel::layout::Place;
use outlabel::solve::LeaderKind::*;
use outlabel::solve::Side;
use outlabel::{Arrangement, Coords, Fit, Hold, LeaderEnd, Override, Placement, Unshared};

use crate::drawings::drawing;
use crate::*;

fn cell() -> Figure {
    sample("animal-cell.svg").placement(Placement::Contour)
}

const DISC: &str = r#"<circle cx="100" cy="75" r="30" fill="red"><title>A</title></circle>"#;

#[test]
fn any_points_get_valid_labels_around_them() {
    for seed in 0..24 {
        let random = &mut Random::new(seed);
        let count = 1 + random.below(24);
        let figure = layouts::points(random, count)
            .placement(Placement::Contour)
            .leader(random.pick(&[S, S, Po, Do, Opo]));
        let layout = laid_out(&if seed % 3 == 0 {
            figure.size(600, 400)
        } else {
            figure
        });
        assert_eq!(
            layout.labels.len() + layout.unlabeled.len(),
            count,
            "seed {seed}"
        );
        assert!(
            2 * layout.labels.len() > count
                && layout
                    .labels
                    .iter()
                    .all(|label| label.place == Place::Contour),
            "seed {seed}"
        );
    }
}

#[test]
fn labels_keep_off_the_drawing_and_nearer_than_the_sides() {
    for leader in [S, Po, Do] {
        let bare = cell()
            .leader(leader)
            .style(Source::memory("bare", "label.color = 'none'"))
            .draw()
            .unwrap();
        assert!(judge::crossings(bare.layout()) == 0 && bare.layout().unlabeled.is_empty());
        for [x, y, width, height] in bare.layout().labels.iter().map(|label| label.bounds) {
            assert!(
                [[x + 2.0, y + 2.0], [x + width - 2.0, y + height - 2.0]]
                    .iter()
                    .all(|&p| pixel(&bare, p) == [255; 3])
            );
        }
    }
    assert!(laid_out(&cell()).report.length < laid_out(&sample("animal-cell.svg")).report.length);
}

#[test]
fn a_contour_keeps_groups_order_and_holds() {
    let grouped = cell().group("role").draw().unwrap();
    judge::crossings(grouped.layout());
    assert!(grouped.layout().headings.len() > 1 && grouped.layout().unlabeled.is_empty());
    let ordered = cell().order("title").sides([Side::Right]).draw().unwrap();
    let mut labels = ordered.layout().labels.clone();
    labels.sort_by(|a, b| a.bounds[1].total_cmp(&b.bounds[1]));
    assert!(
        ordered.layout().unlabeled.is_empty()
            && labels.is_sorted_by_key(|label| label.text.to_lowercase())
    );
    let held = cell()
        .change("nucleus", Override::new().hold(Hold::pin(Side::Left, 0.8)))
        .draw()
        .unwrap();
    let (frame, [x, y, ..]) = (
        held.layout().panels[0].frame,
        label(held.layout(), "nucleus").bounds,
    );
    assert!(x < frame[0] + 0.3 * frame[2] && (y + 7.0 - frame[1] - 0.8 * frame[3]).abs() < 12.0);
}

#[test]
fn leaders_keep_off_the_lettering_of_a_drawing() {
    let lettered = format!(
        r#"{DISC}<text x="20" y="80" font-size="12">Word</text><text x="140" y="80" font-size="12">Word</text>"#
    );
    let layout = laid_out(&drawing(&lettered));
    let (frame, end) = (
        layout.panels[0].frame,
        layout.leaders[0].path.last().unwrap(),
    );
    assert!((end[1] - frame[1] - frame[3] / 2.0).abs() > 0.06 * frame[3]);
}

#[test]
fn the_ink_is_framed_and_a_plain_background_drawn_out() {
    let aspect = |figure: Figure| {
        laid_out(&figure)
            .panels
            .iter()
            .map(|panel| panel.frame[2] / panel.frame[3])
            .sum::<f64>()
    };
    assert!(
        (aspect(drawing(DISC)) - 1.0).abs() < 0.02
            && (aspect(drawing(DISC).fit(Fit::Page)) - 4.0 / 3.0).abs() < 0.02
    );
    let dark = drawing(&format!(r#"<rect width="200" height="150"/>{DISC}"#))
        .placement(Placement::Contour)
        .draw()
        .unwrap();
    let [x, y, ..] = dark.layout().labels[0].bounds;
    assert!(pixel(&dark, [x - 1.0, y - 1.0]) == [0; 3] && svg(&dark).contains("#fafafa"));
}

#[test]
fn numerals_rise_around_the_figure_and_the_key_explains_each() {
    for figure in [
        cell(),
        cell().size(400, 500),
        cell().size(700, 300),
        sample("states.geojson"),
        sample("states.geojson").placement(Placement::Mixed),
    ] {
        let layout = laid_out(&figure.numbers(true));
        assert!(layout.unlabeled.is_empty() && layout.key.len() == layout.labels.len());
        for label in &layout.labels {
            let entry = &layout.key[label.number.unwrap() - 1];
            assert!(
                entry.text == label.text
                    && label.bounds[2] < 22.0
                    && (0..2).all(|k| entry.bounds[k] + entry.bounds[k + 2] <= layout.size[k])
            );
        }
    }
    let layout = laid_out(&cell().numbers(true));
    let frame = layout.panels[0].frame;
    let bearing = |entry: &outlabel::layout::KeyEntry| {
        let [x, y, width, height] = label(&layout, &entry.text).bounds;
        (x + width / 2.0 - frame[0] - frame[2] / 2.0)
            .atan2(frame[1] + frame[3] / 2.0 - y - height / 2.0)
            .rem_euclid(std::f64::consts::TAU)
    };
    assert!(
        layout
            .key
            .iter()
            .map(bearing)
            .is_sorted_by(|a, b| *a < b + 0.03)
    );
    let grouped = laid_out(&cell().numbers(true).group("role").size(620, 640));
    let top = grouped.headings[0].bounds[1];
    assert!(
        grouped.headings.len() > 1 && grouped.key.iter().all(|entry| entry.bounds[1] > top + 5.0)
    );
}

#[test]
fn a_part_keeps_its_number_across_a_comparison() {
    let layout = cells().numbers(true).draw().unwrap().layout().clone();
    let nuclei: Vec<_> = layout
        .labels
        .iter()
        .filter(|label| label.text == "nucleus")
        .map(|label| label.number)
        .collect();
    assert!(matches!(nuclei[..], [a, b] if a == b) && layout.key.len() < layout.labels.len());
}

#[test]
fn a_label_has_a_second_line_and_a_leader_its_end() {
    for placement in [Placement::Boundary, Placement::Contour, Placement::Near] {
        let layout = laid_out(&figure(TOWNS).detail("{people},000").placement(placement));
        assert!(
            label(&layout, "Oslo").detail.as_deref() == Some("700,000")
                && label(&layout, "Oslo").bounds[3] > 20.0
        );
    }
    let dots = |end: LeaderEnd| {
        svg(&drawing(DISC).ends(end).draw().unwrap())
            .split("class=\"dots\"")
            .nth(1)
            .map(|rest| rest.contains("<circle"))
    };
    assert_eq!(
        [LeaderEnd::Dot, LeaderEnd::Arrow, LeaderEnd::None].map(dots),
        [Some(true), Some(false), None]
    );
}

#[test]
fn unshared_labels_go_to_the_outer_sides() {
    for (figure, places) in [
        (cells(), [Place::Left, Place::Right]),
        (
            cells().size(900, 420).leader(Opo),
            [Place::Left, Place::Right],
        ),
        (cells().group("role"), [Place::Left, Place::Right]),
        (cells().stack(true), [Place::Top, Place::Bottom]),
    ] {
        let layout = figure
            .unshared(Unshared::Outside)
            .draw()
            .unwrap()
            .layout()
            .clone();
        judge::crossings(&layout);
        assert_eq!(
            ["chloroplast", "lysosome", "nucleus"].map(|text| label(&layout, text).place),
            [places[0], places[1], Place::Between]
        );
    }
}

#[test]
fn pictures_are_stacked_or_keep_one_scale() {
    for layout in [Arrangement::Between, Arrangement::Series] {
        let drawing = cells()
            .stack(true)
            .layout(layout)
            .size(600, 900)
            .draw()
            .unwrap();
        judge::crossings(drawing.layout());
        let [first, second] = [0, 1].map(|panel| drawing.layout().panels[panel].frame);
        assert!(first[0] == second[0] && first[1] + first[3] < second[1]);
    }
    let pair = |far: u32| {
        Source::memory(
            "points",
            format!("name,x,y\nA,{far},{far}\nB,{},{}", 2 * far, 2 * far),
        )
    };
    let layout = laid_out(
        &Figure::compare([pair(10), pair(30)])
            .coords(Coords::Plane)
            .fit(Fit::True),
    );
    let span = |panel: usize| {
        layout
            .sites
            .iter()
            .filter(|site| site.panel == panel)
            .map(|site| site.at[1])
            .reduce(|a, b| (a - b).abs())
            .unwrap()
    };
    assert!((span(1) / span(0) - 3.0).abs() < 0.05);
}

#[test]
fn a_contour_holds_hundreds_of_labels_of_mixed_widths() {
    for seed in 0..2 {
        let mut random = Random::new(seed);
        let row = |index: usize| {
            let name = random.pick(&["Bay", "Newtown", "Upper Falls"]);
            format!(
                "{name} {index},{},{}\n",
                30.0 * random.unit(),
                36.0 + 14.0 * random.unit()
            )
        };
        let table = format!("name,lon,lat\n{}", (0..300).map(row).collect::<String>());
        let layout = laid_out(&figure(table).placement(Placement::Contour));
        assert_eq!(
            (layout.labels.len(), layout.report.crossings),
            (300, 0),
            "seed {seed}"
        );
    }
}

#[test]
fn a_contour_grows_for_a_crowd() {
    let layout = laid_out(&sample("countries.geojson").placement(Placement::Contour));
    assert_eq!((layout.labels.len(), layout.unlabeled.len()), (177, 0));
}
