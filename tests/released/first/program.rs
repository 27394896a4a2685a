//! A program against the interface of the first release. It may gain no name that the release lacks.

use outlabel::golden::{Check, Golden, Verdict};
use outlabel::layout::{Layout, Place};
use outlabel::solve::cost::Candidate;
use outlabel::solve::{
    self, LeaderKind, Method, Objective, Problem, Side, Site, Slot, Status, overlay, points,
};
use outlabel::{
    Arrangement, Coords, Error, ErrorKind, Figure, Format, Hold, Layer, Override, Placement, Sites,
    Source, Tint,
};

use crate::Scratch;

const TOWNS: &str =
    "name,lon,lat,people\nOslo,10.75,59.91,700\nTromsø,18.96,69.65,77\nÅlesund,6.15,62.47,67\n";

fn towns() -> Figure {
    Figure::new(Source::memory("towns", TOWNS))
}

#[test]
fn a_map_is_built_drawn_and_saved() -> Result<(), Box<dyn std::error::Error>> {
    let figure = towns()
        .label("{name}")
        .filter("people>70".parse()?)
        .layer(
            Layer::new(Source::memory("more", TOWNS))
                .unlabeled(true)
                .sites(Sites::Point)
                .coords(Coords::LonLat),
        )
        .base("samples/data/countries.geojson")
        .bbox([4.0, 57.0, 30.0, 71.0])
        .priority("people")
        .top(5)
        .merge(true)
        .placement(Placement::Boundary)
        .sides([Side::Left, Side::Right])
        .leader(LeaderKind::Opo)
        .projection("EPSG:3035")
        .change(
            "Oslo",
            Override::new()
                .text("Christiania")
                .hold(Hold::range(Side::Left, 0.5, 1.0)),
        )
        .style("mono")
        .title("Towns")
        .note("Norway")
        .size(500, 400)
        .scale(2.0)
        .strict(true)
        .no_system_fonts(true)
        .outline_text(true);
    let (drawing, scratch) = (figure.draw()?, Scratch::new());
    drawing.save([scratch.path("towns.svg"), scratch.path("towns.pdf")])?;
    assert!(
        drawing
            .encode(Format::of("towns.png")?)?
            .starts_with(b"\x89PNG")
    );

    let layout: &Layout = drawing.layout();
    let label = layout
        .labels
        .iter()
        .find(|label| label.text == "Christiania")
        .unwrap();
    assert_eq!(
        (layout.version, layout.size, label.place, label.angle),
        (1, [500.0, 400.0], Place::Left, None)
    );
    assert_eq!(
        (
            layout.leaders.len(),
            layout.unlabeled.len(),
            layout.report.crossings
        ),
        (2, 0, 0)
    );
    assert!(
        layout
            .leaders
            .iter()
            .all(|leader| (leader.path[0][0] - layout.sites[leader.site].at[0]).abs() < 1.0)
    );
    Ok(())
}

#[test]
fn pictures_are_compared() -> Result<(), Error> {
    let cells = Figure::compare([
        "samples/data/plant-cell.svg",
        "samples/data/animal-cell.svg",
    ]);
    let cells = cells
        .parts("organelles")
        .layout(Arrangement::Series)
        .tint(Tint::All)
        .caption("Plant")
        .caption("Animal");
    assert_eq!(cells.draw()?.layout().panels.len(), 2);
    Ok(())
}

#[test]
fn errors_have_a_kind_and_a_place() {
    let error = Figure::new(Source::memory("broken.json", "{\n\"type\": }"))
        .draw()
        .unwrap_err();
    assert_eq!(
        (error.kind(), error.file(), error.line()),
        (ErrorKind::Input, Some("broken.json"), Some(2))
    );
}

#[test]
fn golden_images_are_checked() -> Result<(), Error> {
    let scratch = Scratch::new();
    let golden = Golden::new(scratch.path(""))
        .failures(scratch.path("failures"))
        .tolerance(4);
    assert_eq!(
        golden
            .clone()
            .update(true)
            .check("towns", &towns())?
            .verdict(),
        Verdict::Updated
    );
    let check: Check = golden.check("towns", &towns())?;
    assert!(check.passed() && golden.report([&check])?.is_none());
    Ok(())
}

#[test]
fn problems_are_solved() -> Result<(), solve::ProblemError> {
    let sites = [
        Site::point([30.0, 12.0]),
        Site::segment([9.0, 40.0], 26.0).allow([1]),
    ];
    let slots = [
        Slot::fixed(Side::Left, 15.0),
        Slot::sliding(Side::Left, [38.0, 42.0]),
    ];
    let problem = Problem::new([80.0, 60.0], sites, slots)
        .leader(LeaderKind::Po)
        .objective(Objective::Length);
    let answer = solve::solve(&problem.clone().effort(2.0).seed(7))?;
    assert_eq!(
        (answer.status, answer.length, answer.bound, answer.crossings),
        (Status::Optimal, 42.0, Some(42.0), 0)
    );

    let corners = |leader: &Candidate| leader.path.len() as f64;
    assert_eq!(
        solve::solve_with(&problem.solver(Method::Strips), &corners)?.solver,
        Method::Strips
    );

    let paths: Vec<_> = answer
        .leaders
        .into_iter()
        .map(|leader| leader.path)
        .collect();
    assert!(overlay::meetings(&paths)?.is_empty());
    assert_eq!(
        overlay::overlay(&paths, &[vec![[5.0, 0.0], [5.0, 20.0]]])?[0].at,
        [5.0, 15.0]
    );

    let sites =
        [[40.0, 50.0], [50.0, 52.0]].map(|at| points::Site::new(at, [30.0, 10.0]).weight(1.0));
    let answer = points::solve(&points::Problem::new(
        [100.0, 100.0],
        points::Model::Fixed2,
        sites,
    ))?;
    assert_eq!((answer.status, answer.count), (Status::Optimal, 2));
    Ok(())
}
