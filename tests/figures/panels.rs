//! Pages of lettered panels.

use crate::*;

fn three() -> Figure {
    let panels = ["animal-cell.svg", "skin.svg", "west-states.geojson"].map(sample);
    Figure::of_panels(panels).auto(true).grid("AB;CC")
}

fn is_within(inner: [f64; 4], outer: [f64; 4]) -> bool {
    (0..2).all(|k| {
        inner[k] > outer[k] - 1.5 && inner[k] + inner[k + 2] < outer[k] + outer[k + 2] + 1.5
    })
}

#[test]
fn panels_keep_to_their_cells_in_one_size_of_type() {
    for size in ["85mm", "170mm", "170x150mm"] {
        let drawing = three().printed_size(size).unwrap().draw().unwrap();
        let layout = drawing.layout();
        assert_eq!(type_sizes(layout).len(), 1, "{size}");
        assert!(layout.unlabeled.is_empty(), "{size}");
        for leader in &layout.leaders {
            let cell = &layout.cells[layout.sites[leader.site].panel];
            assert!(
                is_within(layout.labels[leader.label].bounds, cell.bounds),
                "{size}"
            );
        }
        for (cell, panel) in layout.cells.iter().zip(&layout.panels) {
            assert!(is_within(panel.picture.unwrap(), cell.bounds), "{size}");
            assert!(
                is_within(cell.bounds, [0.0, 0.0, layout.size[0], layout.size[1]]),
                "{size}"
            );
            assert_says(&svg(&drawing), &[&format!(">{}<", cell.letter)]);
        }
    }
}

#[test]
fn the_pictures_of_a_row_start_at_one_height() {
    let layout = three().draw().unwrap().layout().clone();
    let top = |panel: usize| layout.panels[panel].picture.unwrap()[1];
    assert_eq!(top(0), top(1));
}

#[test]
fn a_page_has_each_id_and_each_font_once() {
    let twice = Figure::of_panels([
        sample("valve.svg").numbers(true),
        sample("valve.svg").numbers(true),
    ]);
    let markup = svg(&twice.draw().unwrap());
    let ids: Vec<&str> = markup
        .split(" id=\"")
        .skip(1)
        .map(|rest| &rest[..rest.find('"').unwrap()])
        .collect();
    assert_eq!(
        ids.len(),
        ids.iter().collect::<std::collections::HashSet<_>>().len()
    );
    assert_eq!(markup.matches("@font-face").count(), 2);
}

#[test]
fn a_page_keeps_its_layout() {
    for size in ["170mm", "170x150mm"] {
        let page = three().printed_size(size).unwrap();
        let first = page.draw().unwrap();
        let again = keeping(&page, first.layout()).draw().unwrap();
        assert_eq!(again.warnings(), first.warnings());
        for before in &first.layout().labels {
            let now = label(again.layout(), &before.text).bounds;
            assert!(
                (0..4).all(|k| (now[k] - before.bounds[k]).abs() < 0.05),
                "{before:?}"
            );
        }
    }
}

#[test]
fn a_panel_takes_the_keys_of_its_file_and_of_its_page() {
    let layout = Figure::open("samples/panels.toml")
        .unwrap()
        .draw()
        .unwrap()
        .layout()
        .clone();
    assert_eq!(layout.brackets.len(), 3);
    assert_eq!(
        layout
            .scale_bars
            .iter()
            .map(|bar| bar.panel)
            .collect::<Vec<_>>(),
        [1, 1]
    );
    assert_eq!(label(&layout, "Gasket").mark.as_deref(), Some("106a"));
    assert!(layout.cells[0].chosen.as_ref().unwrap().placement.is_some());
}

#[test]
fn faults_name_the_panel_or_the_grid() {
    let with_a_gap = Figure::of_panels([sample("skin.svg"), sample("none.svg")]);
    assert_refused(&with_a_gap, &["panel B", "none.svg"]);
    assert_refused(&three().grid("AB"), &["2 letters", "3 panels"]);
    assert_refused(&three().grid("AB;C"), &["different lengths"]);
    assert_refused(&three().grid("AB;CA"), &["`A`", "rectangle"]);
    assert_refused(&three().size(60, 60), &["panel A", "no room", "larger"]);
    assert_refused(
        &Figure::of_panels([three()]),
        &["panel A", "no single figure"],
    );
}
