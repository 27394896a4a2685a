//! Marks, keys, brackets, worksheets and second languages.

use outlabel::KeyLayout;

use crate::*;

fn valve() -> Figure {
    sample("valve.svg")
        .auto(true)
        .mark("ref")
        .tidy(true)
        .printed_size("120mm")
        .unwrap()
}

fn skin() -> Figure {
    sample("skin.svg").auto(true).printed_size("120mm").unwrap()
}

#[test]
fn marks_are_sorted_naturally_and_copies_are_counted() {
    let table = "name,x,y,ref\nTen,0,0,10\nTwo b,9,0,2b\nTwo,0,9,2\nNine,9,9,9";
    let layout = laid_out(&figure(table).coords(outlabel::Coords::Plane).mark("ref"));
    let marks: Vec<_> = layout
        .key
        .iter()
        .map(|line| line.mark.clone().unwrap())
        .collect();
    assert_eq!(marks, ["2", "2b", "9", "10"]);
    let layout = laid_out(&valve().count(true));
    assert_eq!(label(&layout, "Bolt (×2)").mark.as_deref(), Some("112"));
}

#[test]
fn a_key_runs_in_or_is_left_out() {
    let height = |key: KeyLayout| laid_out(&valve().key_layout(key)).size[1];
    assert!(height(KeyLayout::None) < height(KeyLayout::RunIn));
    assert!(
        laid_out(&valve().key_layout(KeyLayout::None))
            .key
            .is_empty()
    );
    assert_says(
        &svg(&valve().key_layout(KeyLayout::RunIn).draw().unwrap()),
        &["Body;", "Nut."],
    );
}

#[test]
fn balloons_are_of_one_size() {
    let layout = laid_out(&valve().style("balloons"));
    let side = layout.labels[0].bounds[2];
    assert!(
        layout
            .labels
            .iter()
            .all(|label| label.bounds[2..] == [side; 2])
    );
}

#[test]
fn layers_read_down_the_page_beside_their_brackets() {
    let layout = laid_out(&skin().group("zone").brackets(true));
    let layers = [
        "Horny",
        "Granular",
        "Spinous",
        "Basal",
        "Papillary",
        "Reticular",
    ]
    .map(|word| format!("{word} layer"));
    assert!(
        layers
            .iter()
            .map(|layer| label(&layout, layer).bounds[1])
            .is_sorted()
    );
    for (group, layer) in [
        ("Epidermis", "Spinous layer"),
        ("Dermis", "Reticular layer"),
        ("Subcutis", "Fat"),
    ] {
        let bracket = layout
            .brackets
            .iter()
            .find(|bracket| bracket.text == group)
            .unwrap();
        let [[_, top], [_, bottom]] = bracket.span;
        assert!((top..bottom).contains(&site(&layout, layer)[1]), "{group}");
    }
}

#[test]
fn a_worksheet_has_the_layout_of_its_answers_and_none_of_them() {
    let answers = sample("plant-cell.svg").auto(true);
    let worksheet = answers.clone().blanks(true).draw().unwrap();
    assert_eq!(worksheet.layout(), answers.draw().unwrap().layout());
    for format in [Format::Svg, Format::Html] {
        let file = String::from_utf8(worksheet.encode(format).unwrap()).unwrap();
        for name in texts(worksheet.layout()) {
            assert!(!file.contains(name), "{name}");
        }
    }
}

#[test]
fn a_second_language_keeps_the_size_of_the_picture() {
    let [first, second] = [skin(), skin().lang("de")].map(|figure| laid_out(&figure));
    assert!(texts(&second).contains(&"Stachelzellschicht"));
    assert_eq!(second.labels.len(), first.labels.len());
    assert_eq!(
        second.panels[0].picture.unwrap()[2..],
        first.panels[0].picture.unwrap()[2..]
    );
}

#[test]
fn the_type_of_unshared_labels_is_explained() {
    let explanation = "Names in this type are in only one picture.";
    assert_says(&svg(&cells().draw().unwrap()), &[explanation]);
    let alike = Figure::compare(["samples/data/plant-cell.svg"; 2]);
    assert!(!svg(&alike.draw().unwrap()).contains(explanation));
}

#[test]
fn a_part_that_does_not_show_is_not_unshared() {
    let drawing = figure(
        "<svg xmlns='http://www.w3.org/2000/svg' viewBox='0 0 90 30'>\
         <style>g > .off { display: none }</style><g>\
         <rect width='20' height='20'><title>duct</title></rect>\
         <rect class='off' x='30' width='20' height='20'><title>gland</title></rect></g></svg>",
    );
    assert!(!svg(&drawing.draw().unwrap()).contains("Names in this type"));
}

#[test]
fn names_that_are_noise_are_reported_and_no_labels() {
    let part =
        |x: u8, id: &str| format!("<rect id='{id}' x='{x}' width='20' height='20' fill='tan'/>");
    let parts = [part(0, "duct"), part(30, "JzF0s8"), part(60, "Crosswalk")].concat();
    let drawing = figure(format!(
        "<svg xmlns='http://www.w3.org/2000/svg' viewBox='0 0 90 30'>{parts}</svg>"
    ));
    assert_eq!(texts(&laid_out(&drawing)), ["duct"]);
    assert_warned(&drawing, &["Crosswalk"]);
}
