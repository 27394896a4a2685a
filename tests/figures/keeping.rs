//! Kept layouts, and labels that are fixed by hand.

use outlabel::layout::Place;
use outlabel::{Override, Placement};

use crate::*;

fn states(placement: Placement) -> Figure {
    sample("states.geojson")
        .bbox([-126.0, 24.0, -66.0, 50.0])
        .placement(placement)
}

/// The labels of `new` that stood elsewhere in `old`, from the corner of the first picture.
pub fn moved<'a>(old: &Layout, new: &'a Layout) -> Vec<&'a str> {
    let corner = |layout: &Layout, label: &Label| {
        [0, 1].map(|k| label.bounds[k] - layout.panels[0].frame[k])
    };
    let is_moved = |label: &&Label| {
        let mut before = old
            .labels
            .iter()
            .filter(|own| own.text == label.text)
            .peekable();
        before.peek().is_some()
            && before.all(|own| {
                (0..2).any(|k| (corner(old, own)[k] - corner(new, label)[k]).abs() > 0.5)
            })
    };
    new.labels
        .iter()
        .filter(is_moved)
        .map(|label| label.text.as_str())
        .collect()
}

fn middle(layout: &Layout, text: &str) -> [f64; 2] {
    let (bounds, frame) = (label(layout, text).bounds, layout.panels[0].frame);
    [0, 1].map(|k| (bounds[k] + bounds[k + 2] / 2.0 - frame[k]) / frame[k + 2])
}

#[test]
fn hiding_a_label_moves_no_other() {
    let cells = || {
        Figure::compare([
            "samples/data/plant-cell.svg",
            "samples/data/animal-cell.svg",
        ])
    };
    let plates = [
        cells(),
        cells().layout(outlabel::Arrangement::Series),
        sample("animal-cell.svg").numbers(true),
    ];
    for figure in PLACEMENTS.map(states).into_iter().chain(plates) {
        let old = figure.draw().unwrap().layout().clone();
        let hidden = &old.labels[old.labels.len() / 2].text;
        let new = keeping(&figure, &old)
            .change(hidden, Override::new().hide(true))
            .draw()
            .unwrap();
        judge::crossings(new.layout());
        assert!(!texts(new.layout()).contains(&hidden.as_str()));
        assert_eq!(
            moved(&old, new.layout()),
            [""; 0],
            "{:?}",
            old.labels[0].place
        );
    }
}

#[test]
fn a_label_that_comes_or_is_reworded_finds_room_among_the_kept() {
    for figure in PLACEMENTS.map(states) {
        let old = laid_out(&figure.clone().change("Kansas", Override::new().hide(true)));
        let new = laid_out(&keeping(&figure, &old).change("Utah", Override::new().text("Deseret")));
        assert!(
            ["Kansas", "Deseret"]
                .iter()
                .all(|text| texts(&new).contains(text))
        );
        assert!(
            moved(&old, &new).len() <= 6,
            "{:?} {:?}",
            old.labels[0].place,
            moved(&old, &new)
        );
    }
}

#[test]
fn a_label_is_fixed_in_any_placement_and_the_rest_keep_off_it() {
    for (figure, position) in PLACEMENTS
        .map(states)
        .into_iter()
        .flat_map(|own| [(own.clone(), [0.62, 0.93]), (own, [0.4, 0.4])])
    {
        let layout = laid_out(&figure.change("Louisiana", Override::new().position(position)));
        let at = middle(&layout, "Louisiana");
        assert!(
            (0..2).all(|k| (at[k] - position[k]).abs() < 0.002),
            "{at:?} {:?}",
            layout.labels[0].place
        );
        assert_ne!(
            label(&layout, "Louisiana").place,
            Place::Inside,
            "it needs a leader"
        );
    }
}

#[test]
fn a_position_beside_the_frame_is_a_pin_among_the_labels_there() {
    let layout =
        laid_out(&states(Placement::Boundary).change("Utah", Override::new().position([1.1, 0.9])));
    assert_eq!(label(&layout, "Utah").place, Place::Right);
    assert!((middle(&layout, "Utah")[1] - 0.9).abs() < 0.002);
}

#[test]
fn labels_that_read_alike_are_told_apart_by_a_number() {
    let towns = figure("name,lon,lat\nParis,2.35,48.86\nRome,12.5,41.9\nParis,10,55\n");
    let layout = laid_out(&towns.change("Paris#2", Override::new().text("Paris (north)")));
    assert!(site(&layout, "Paris (north)")[1] < site(&layout, "Paris")[1]);
}

#[test]
fn a_layout_that_does_not_suit_is_said_so() {
    let old = laid_out(&figure(TOWNS).size(500, 400));
    assert_warned(
        &keeping(&figure(TOWNS).size(600, 400), &old),
        &["another size", "anew"],
    );
    assert_warned(
        &keeping(
            &figure(TOWNS).size(500, 400).placement(Placement::Near),
            &old,
        ),
        &["another placement"],
    );
    assert_refused(
        &figure(TOWNS).keep(Source::memory("kept", "{}")),
        &["kept", "no layout"],
    );
    let mut damaged = serde_json::to_value(&old).unwrap();
    damaged["leaders"][0]["site"] = 99.into();
    assert_refused(
        &figure(TOWNS).keep(Source::memory("kept", damaged.to_string())),
        &["impossible"],
    );
}
