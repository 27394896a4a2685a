//! Changes that should not matter, or matter little.

use outlabel::Override;

use crate::keeping::moved;
use crate::*;

fn collection(name: &str) -> Value {
    std::fs::read_to_string(format!("samples/data/{name}"))
        .unwrap()
        .parse()
        .unwrap()
}

fn shuffled(mut data: Value, random: &mut Random) -> Value {
    let features = data["features"].as_array_mut().unwrap();
    for index in 1..features.len() {
        features.swap(index, random.below(index + 1));
    }
    data
}

/// Towns in a few clusters.
fn towns(count: usize, random: &mut Random) -> Vec<String> {
    let row = |index: usize| {
        let [x, y] = [[200, 200], [800, 250], [450, 600], [900, 700]][index % 4]
            .map(|at| at + random.below(170));
        format!("Town {index},{x},{y}\n")
    };
    (0..count).map(row).collect()
}

fn plan(rows: &[String]) -> Figure {
    figure(format!("name,easting,northing\n{}", rows.concat())).bbox([0.0, 0.0, 1250.0, 1000.0])
}

#[test]
fn the_order_of_features_moves_no_label_and_changes_no_colour() {
    let mut random = Random::new(1);
    for placement in PLACEMENTS {
        for (name, merge) in [("west-states.geojson", false), ("rivers.geojson", true)] {
            let drawn = |data: Value| {
                figure(data.to_string())
                    .placement(placement)
                    .merge(merge)
                    .draw()
                    .unwrap()
            };
            let before = drawn(collection(name));
            let after = drawn(shuffled(collection(name), &mut random));
            assert_eq!(
                before.layout().labels,
                after.layout().labels,
                "{name} {placement}"
            );
            if !merge {
                assert!(before.encode(Format::Png).unwrap() == after.encode(Format::Png).unwrap());
            }
        }
    }
}

#[test]
fn the_file_still_decides_among_equals_that_cannot_all_stay() {
    let rows = towns(12, &mut Random::new(2));
    assert_eq!(texts(&laid_out(&plan(&rows).top(2))), ["Town 0", "Town 1"]);
}

#[test]
fn a_longer_name_moves_no_label_of_another_cluster() {
    let rows = towns(80, &mut Random::new(3));
    let figure = plan(&rows).placement(Placement::Near).size(1000, 800);
    let before = laid_out(&figure);
    let mut far = 0;
    for index in 0..8 {
        let name = format!("Town {index}");
        let after = laid_out(
            &figure
                .clone()
                .change(&name, Override::new().text(&format!("{name}s"))),
        );
        let cluster = |text: &str| text[5..].parse::<usize>().unwrap() % 4;
        far += moved(&before, &after)
            .iter()
            .filter(|text| cluster(text) != index % 4)
            .count();
    }
    assert!(far <= 8, "{far}");
}

#[test]
fn a_kept_figure_takes_a_small_addition() {
    for (seed, placement) in (4..).zip(PLACEMENTS) {
        let rows = towns(41, &mut Random::new(seed));
        let before = laid_out(&plan(&rows[..40]).placement(placement));
        let after = keeping(&plan(&rows).placement(placement), &before)
            .draw()
            .unwrap();
        assert!(texts(after.layout()).contains(&"Town 40"), "{placement}");
        assert!(!after.warnings().concat().contains("anew"), "{placement}");
        assert!(moved(&before, after.layout()).len() <= 10, "{placement}");
    }
}

#[test]
fn keeping_holds_what_was_chosen() {
    let rows = towns(61, &mut Random::new(9));
    let chosen = |rows: &[String]| plan(rows).auto(true).printed_size("85mm").unwrap();
    let before = laid_out(&chosen(&rows[..60]));
    let after = laid_out(&keeping(&chosen(&rows), &before));
    assert!(before.chosen.as_ref().unwrap().text_size.is_some());
    assert_eq!(after.chosen, before.chosen);
    assert!(texts(&after).contains(&"Town 60") && moved(&before, &after).len() <= 10);
}
