//! Figure files and styles.

use outlabel::layout::Place;

use crate::*;

const FILE: &str = "version = 1\ninput = '../data/towns.csv'\nstyle = 'own.toml'\ntitle = 'Städer på kartan'\n\
                    [labels.\"Tromsø\"]\nside = 'left'\n\
                    [[layer]]\ninput = '../data/towns.csv'\nlabel = 'people'\ntop = 1\n";
const STYLE: &str = "# Större än vanligt\nextends = 'mono'\nlabel.size = 20\n[[rule]]\nwhere = 'name=Tromsø'\nfill = 'teal'\n";

fn styled(style: &str) -> Figure {
    figure(TOWNS).style(Source::memory("own.toml", style))
}

#[test]
fn files_are_relative_and_may_be_saved_in_any_encoding() {
    let scratch = Scratch::new();
    scratch.write("data/towns.csv", TOWNS);
    let drawn = |(file, style): (Vec<u8>, Vec<u8>)| {
        scratch.write("figures/own.toml", style);
        let figure = Figure::open(scratch.write("figures/towns.toml", file)).unwrap();
        assert_eq!(figure.outputs(), [scratch.path("figures/towns.svg")]);
        figure.draw().unwrap()
    };
    let drawings: Vec<Drawing> = readers::encodings(FILE)
        .into_iter()
        .zip(readers::encodings(STYLE))
        .map(drawn)
        .collect();
    assert_eq!(
        texts(drawings[0].layout()),
        ["700", "Oslo", "Tromsø", "Ålesund"]
    );
    assert_eq!(label(drawings[0].layout(), "Tromsø").place, Place::Left);
    assert_says(
        &svg(&drawings[0]),
        &["Städer på kartan", "font-size=\"20\"", "#008080"],
    );
    assert!(
        drawings
            .iter()
            .all(|drawing| svg(drawing) == svg(&drawings[0]))
    );
}

#[test]
fn mistakes_in_a_figure_file_point_at_their_line() {
    let scratch = Scratch::new();
    for (line, words) in [
        ("titel = 'x'", &["`titel`", "did you mean `title`"][..]),
        ("leader = 'poo'", &["poo", "opo"]),
        ("size = 'big'", &["1200x800"]),
        ("title = “x”", &["straight quotes"]),
        ("version = 2", &["version 2", "upgrade"]),
    ] {
        let error =
            Figure::open(scratch.write("wrong.toml", format!("input = 'a.csv'\n\n{line}\n")))
                .unwrap_err();
        assert_says(
            &error.to_string(),
            &[words, &["wrong.toml, line 3"]].concat(),
        );
    }
}

#[test]
fn mistakes_in_a_style_point_at_their_line() {
    assert_refused(
        &styled("[leader]\ncolour = 'red'"),
        &["own.toml, line 2", "did you mean `color`"],
    );
    assert_refused(&styled("leader.color = 'rde'"), &["line 1", "not a colour"]);
    assert_refused(&styled("\n\nlabel.size = 0"), &["line 3", "from 1 to 300"]);
    assert_refused(&figure(TOWNS).style("atlass"), &["did you mean `atlas`"]);

    let scratch = Scratch::new();
    assert_refused(
        &figure(TOWNS).style(scratch.write("loop.toml", "extends = 'loop.toml'")),
        &["circle"],
    );
}

#[test]
fn the_default_weights_give_fewer_bends_than_length_alone() {
    let bends = |style: &str| {
        laid_out(&sample("states.geojson").style(Source::memory("style", style)))
            .report
            .bends
    };
    assert!(bends("") < bends("cost = { bends = 0, clearance = 0, overrun = 0 }"));
}

#[test]
fn the_published_schema_is_current() {
    let published = std::fs::read_to_string("docs/figure.schema.json").unwrap();
    assert!(
        published == Figure::schema(),
        "run: outlabel schema > docs/figure.schema.json"
    );
}
