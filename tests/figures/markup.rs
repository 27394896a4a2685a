//! Italics, bold, subscripts and superscripts, and where lines break.

use usvg::roxmltree::Document;

use crate::*;

fn named(name: &str) -> Figure {
    figure(features([(name, "Point", json!([0, 0]))])).markup(true)
}

/// The text of each span of the SVG, with an attribute that it has or inherits.
fn spans(figure: &Figure, attribute: &str) -> Vec<(String, String)> {
    let text = svg(&figure.draw().unwrap());
    let document = Document::parse(&text).unwrap();
    let span = |node: usvg::roxmltree::Node| {
        let value = node
            .ancestors()
            .find_map(|above| above.attribute(attribute));
        (
            node.text().unwrap().into(),
            value.unwrap_or("normal").into(),
        )
    };
    document
        .descendants()
        .filter(|node| node.has_tag_name("tspan"))
        .map(span)
        .collect()
}

#[test]
fn tags_set_runs_apart_and_leave_the_name_plain() {
    let gene = named("<i>Tp53 <B>wild</B></i> type");
    assert_eq!(names(&gene), "Tp53 wild type");
    let values = |attribute: &str| {
        spans(&gene, attribute)
            .into_iter()
            .map(|span| span.1)
            .collect::<Vec<_>>()
    };
    assert_eq!(values("font-style"), ["italic", "italic", "normal"]);
    assert_eq!(values("font-weight"), ["normal", "700", "normal"]);

    let ion = named("H<sub>2</sub>O<sup>+</sup>");
    let numbers = |attribute: &str| {
        spans(&ion, attribute)
            .iter()
            .map(|span| span.1.parse().unwrap())
            .collect::<Vec<f64>>()
    };
    let [y, size] = [numbers("y"), numbers("font-size")];
    assert!(y[3] < y[0] && y[0] == y[2] && y[2] < y[1] && size[1] < size[0]);
    assert_eq!(
        label(&laid_out(&ion), "H2O+").bounds[3],
        label(&laid_out(&named("H")), "H").bounds[3]
    );
}

#[test]
fn other_tags_stay_text() {
    for name in ["<u>a</u>", "<i>a", "a</b>", "a < b > c", "<i >a</i>"] {
        assert_eq!(names(&named(name)), name);
    }
    assert_eq!(names(&named("<i>a<b>b</i>")), "a<b>b");
}

#[test]
fn tags_without_the_option_stay_and_are_reported() {
    let plain = named("Ca<sup>2+</sup>").markup(false);
    assert_eq!(names(&plain), "Ca<sup>2+</sup>");
    assert_warned(&plain, &["--markup"]);
    assert_warned(&figure(TOWNS).title("<i>Towns</i>"), &["--markup"]);
    assert_quiet(&named("a <b").markup(false));
}

#[test]
fn emphasis_goes_on_across_a_line_break() {
    let wrapped = named("The <i>long narrow winding</i> road").wrap_at(outlabel::Length::mm(20.0));
    let styles = spans(&wrapped, "font-style");
    assert!(styles.len() > 3);
    for (text, style) in styles {
        assert_eq!(
            style == "italic",
            !matches!(text.as_str(), "The" | "road"),
            "{text}"
        );
    }
}

#[test]
fn korean_breaks_between_words() {
    let name = named("서울특별시 종로구 세종대로").wrap_at(outlabel::Length::mm(12.0));
    let lines: Vec<String> = spans(&name, "y").into_iter().map(|span| span.0).collect();
    assert!(lines.len() > 1);
    assert_eq!(lines.join(" "), "서울특별시 종로구 세종대로");
}
