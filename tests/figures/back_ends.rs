//! The SVG, as resvg draws it, against our own pixels. `tests/pages` does the same for browsers and
//! for the PDF.

use resvg::tiny_skia::Pixmap;

use crate::*;

#[track_caller]
pub fn assert_svg_looks_like_png(drawing: &Drawing) {
    let ours = Pixmap::decode_png(&drawing.encode(Format::Png).unwrap()).unwrap();
    let mut options = usvg::Options::default();
    for font in [
        notosans::REGULAR_TTF,
        notosans::BOLD_TTF,
        notosans::ITALIC_TTF,
        notosans::BOLD_ITALIC_TTF,
    ] {
        options.fontdb_mut().load_font_data(font.to_vec());
    }
    let tree = usvg::Tree::from_str(&svg(drawing), &options).unwrap();
    let mut theirs = Pixmap::new(ours.width(), ours.height()).unwrap();
    let [across, down] = [
        ours.width() as f32 / tree.size().width(),
        ours.height() as f32 / tree.size().height(),
    ];
    resvg::render(
        &tree,
        usvg::Transform::from_scale(across, down),
        &mut theirs.as_mut(),
    );

    // Edges are smoothed a little differently. A glyph that is missing, or a pixel off, differs by over 150.
    let differences = ours
        .data()
        .iter()
        .zip(theirs.data())
        .map(|(a, b)| a.abs_diff(*b));
    let most = differences.max().unwrap();
    assert!(most < 100, "{most}");
}

#[test]
fn every_kind_of_node_looks_the_same_as_text_and_as_outlines() {
    let marked_up = sample("west-capitals.csv")
        .label("<i>{name}</i> H<sub>2</sub>O")
        .markup(true)
        .title("A <b>b</b>");
    for figure in [
        sample("west-states.geojson")
            .placement(Placement::Near)
            .size(420, 420)
            .fill("name")
            .scale_bar(true),
        sample("rivers.geojson").placement(Placement::Near),
        sample("plant-cell.svg")
            .inset([100.0, 100.0, 220.0, 200.0])
            .detail("role"),
        cells(),
        marked_up,
    ] {
        for is_outlined in [false, true] {
            assert_svg_looks_like_png(&figure.clone().outline_text(is_outlined).draw().unwrap());
        }
    }
}

/// An image is drawn in bands of rows, and slanted leaders run from one into the next.
#[test]
fn a_thin_line_has_no_kink_in_the_middle_of_the_image() {
    let africa = only(sample("countries.geojson"), "continent=Africa")
        .leader(outlabel::solve::LeaderKind::S);
    assert_svg_looks_like_png(&africa.size(1000, 800).draw().unwrap());
}
