//! The texts of labels: templates, the guess of a name, and filters.

use crate::*;

const TABLE: &str =
    "name,en,people,share,lon,lat\nISLE OF WIGHT,,141538,0.256,-1.3,50.7\nKÖLN,Cologne,,,6.9,50.9";

#[test]
fn templates_break_lines_format_values_and_drop_what_is_missing() {
    for (template, expected) in [
        ("{en|name:title}", ["Cologne", "Isle of Wight"]),
        (
            "{name:lower}\\n{people:,}",
            ["isle of wight\n141,538", "köln"],
        ),
        ("{name} ({share:.0%})", ["ISLE OF WIGHT (26%)", "KÖLN"]),
        ("{name}: {share:.1f} km", ["ISLE OF WIGHT: 0.3 km", "KÖLN"]),
    ] {
        assert_eq!(texts(&laid_out(&figure(TABLE).label(template))), expected);
    }
    let german = Source::memory("style", "data = { thousands = '.', decimal = ',' }");
    assert_eq!(
        texts(&laid_out(
            &figure(TABLE).label("{people:,.1f}").style(german)
        )),
        ["141.538,0"]
    );
    assert_refused(
        &figure(TABLE).label("{people:.2q}"),
        &["no format", "{n:.1f}"],
    );
}

#[test]
fn a_newline_breaks_a_label_and_a_carriage_return_does_not() {
    let layout = laid_out(&figure(features([
        ("A\nB", "Point", json!([0, 0])),
        ("C\rD", "Point", json!([1, 1])),
    ])));
    assert!(label(&layout, "A\nB").bounds[3] > 1.9 * label(&layout, "C D").bounds[3]);
}

#[test]
fn the_name_is_what_tells_features_apart() {
    let regions = "NAME_0,NAME_2,lon,lat\nGermany,Kassel,9.5,51.3\nGermany,Trier,6.6,49.8\nGermany,Halle,12,51.5";
    assert_eq!(
        texts(&laid_out(&figure(regions))),
        ["Halle", "Kassel", "Trier"]
    );
    let any = "art,lon,lat\nEiche,9.5,51.3\nUlme,9.6,51.4";
    assert_eq!(texts(&laid_out(&figure(any))), ["Eiche", "Ulme"]);
    assert_warned(&figure(any), &["`art`", "--label"]);
    assert_warned(&figure("name,lon,lat\nTom &amp; Jerry,1,2"), &["HTML"]);
}

#[test]
fn a_filter_takes_lists_in_any_case_and_normal_form() {
    let towns = "name,lon,lat\nİzmir,27.1,38.4\nIsparta,30.6,37.8\nÇorum,35,40.5\nVan,43.4,38.5";
    let filter = "name=izmir|ısparta|c\u{327}orum".parse().unwrap();
    assert_eq!(
        texts(&laid_out(&figure(towns).filter(filter))),
        ["Isparta", "Çorum", "İzmir"]
    );
}

#[test]
fn an_okina_has_a_width_of_its_own() {
    let layout = laid_out(&figure("name,lon,lat\nHawaiʻi,1,2\nHawaii,2,3"));
    assert!(label(&layout, "Hawaiʻi").bounds[2] > label(&layout, "Hawaii").bounds[2] + 1.5);
}
