//! Options that repeat, and those that have no effect.

use outlabel::solve::{LeaderKind, Side};
use outlabel::{Tint, Units};

use crate::*;

#[test]
fn each_picture_has_its_own_pixel_size() {
    let cell = || Source::memory("cell", "name,x,y\nA,10,10\nB,90,50");
    let both = Figure::compare([cell(), cell()])
        .image(Source::memory("image", png([100, 60])))
        .scale_bar(true);
    let layout = laid_out(&both.clone().pixel_sizes(["1um", "0.25um"]));
    for (bar, size) in layout.scale_bars.iter().zip([1.0, 0.25]) {
        let microns: f64 = bar.text.strip_suffix(" µm").unwrap().parse().unwrap();
        let width = layout.panels[bar.panel].picture.unwrap()[2];
        assert!((width / bar.length * microns / size - 100.0).abs() < 0.5);
    }
    assert_eq!(layout.scale_bars.len(), 2);
    assert_refused(
        &both.pixel_sizes(["1um"; 3]),
        &["3 --pixel-size", "2 pictures"],
    );
}

#[test]
fn an_option_without_effect_is_said() {
    let towns = || figure(TOWNS);
    let inside = || towns().placement(Placement::Inside);
    assert_quiet(&inside());
    for (figure, flag) in [
        (towns().pixel_size("1um"), "--pixel-size"),
        (towns().units(Units::Miles), "--units"),
        (towns().legend("People"), "--legend"),
        (towns().stack(true), "--stack"),
        (towns().hide("notes"), "--hide"),
        (towns().tint(Tint::All), "--tint"),
        (towns().base("land").base("none"), "--base"),
        (
            towns().coords(outlabel::Coords::Plane).geodesic(true),
            "--geodesic",
        ),
        (inside().leader(LeaderKind::Opo), "--leader"),
        (inside().sides([Side::Top]), "--sides"),
        (inside().order("people"), "--order"),
    ] {
        assert_warned(&figure, &[flag, "no effect"]);
    }
}

#[test]
fn each_interface_names_an_option_in_its_own_way() {
    let drawing = figure("name,x,y\n--top-secret,1,2").draw().unwrap();
    let [warning] = drawing.diagnostics() else {
        panic!("{:?}", drawing.warnings())
    };
    assert_eq!(
        (warning.kind(), warning.file()),
        (WarningKind::Guess, Some("data"))
    );
    let remedy = |spelling: Spelling| warning.clone().spelled(spelling).remedy().unwrap();
    assert_eq!(remedy(Spelling::Command), "if not, give --coords plane");
    assert_eq!(
        remedy(Spelling::Rust),
        "if not, give `Figure::coords(Coords::Plane)`"
    );
    assert_eq!(remedy(Spelling::Python), "if not, give `coords=\"plane\"`");
    assert_eq!(drawing.warnings(), [warning.to_string()]);

    let error = only(figure(TOWNS), "--top-secret=1").draw().unwrap_err();
    assert_says(&error.cause(), &["`--top-secret`", "`Figure::filter`"]);
    assert_says(&error.remedy(), &["`Figure::inspect`"]);
}

#[test]
fn typed_builders_give_the_figures_that_text_does() {
    use outlabel::{Classes, Comparison, Filter, Length, Projection};
    let towns = || figure(TOWNS).fill("people");
    let typed = towns()
        .page(Length::mm(85.0), None)
        .text_sizes(Length::pt(7.0)..=Length::pt(7.0))
        .classify(Classes::Breaks(vec![100.0]))
        .colors([[255, 0, 0], [0, 0, 255]])
        .project(Projection::Mercator)
        .filter(Filter::new("people", Comparison::Greater, 70));
    let spelled = towns()
        .printed_size("85mm")
        .unwrap()
        .text_size("7pt")
        .unwrap();
    let spelled = only(
        spelled
            .classes("100")
            .ramp("red,blue")
            .projection("mercator"),
        "people>70",
    );
    assert_eq!(svg(&typed.draw().unwrap()), svg(&spelled.draw().unwrap()));
    assert_refused(&towns().page(Length::mm(f64::NAN), None), &["no number"]);
    assert_refused(
        &towns().text_sizes(Length::pt(9.0)..=Length::pt(6.0)),
        &["out of range"],
    );
}

#[test]
fn a_label_is_held_by_its_name() {
    let figure = Figure::new("samples/data/west-states.geojson");
    let drawing = figure
        .hold("Oregon", outlabel::Hold::side(Side::Right))
        .draw()
        .unwrap();
    let oregon = drawing
        .layout()
        .labels
        .iter()
        .find(|label| label.text == "Oregon");
    assert_eq!(oregon.unwrap().place, outlabel::layout::Place::Right);
}

#[test]
fn the_files_of_a_figure_include_its_style_and_nothing_built_in() {
    let figure = Figure::new("towns.csv").base("land");
    let [towns, book] = ["towns.csv", "book.toml"].map(std::path::PathBuf::from);
    assert_eq!(
        figure.clone().style("mono").files(),
        std::slice::from_ref(&towns)
    );
    assert_eq!(figure.style("book.toml").files(), [towns, book]);
}
