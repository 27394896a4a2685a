//! A program against what the second release added to the interface. It may gain no name that the release lacks.

use outlabel::{
    Error, Figure, Fit, Format, Layer, LeaderEnd, Override, Placement, Preview, Source, Units,
    Unshared,
};

use crate::Scratch;

#[test]
fn a_table_colours_a_printed_map() -> Result<(), Error> {
    let capitals = Layer::new("samples/data/west-capitals.csv")
        .columns("lon", "lat")
        .label("city")
        .detail("{lat}")
        .top(1);
    let figure = Figure::new("samples/data/states.topojson")
        .table("states")
        .join("samples/data/engineers.csv")
        .on("id=fips")
        .fill("per_thousand")
        .classes("equal:3")
        .ramp("greens")
        .legend("Engineers")
        .layer(capitals)
        .auto_insets(true)
        .inset([-78.5, 38.0, -69.0, 45.0])
        .placement(Placement::Near)
        .change("Texas", Override::new().position([0.5, 0.8]))
        .scale_bar(true)
        .units(Units::Miles)
        .printed_size("240mm")?
        .dpi(100.0);
    assert!(figure.inspect()?.contains("TopoJSON"));
    let drawing = figure.draw()?;
    assert!(drawing.layout().labels.len() > 50);
    assert!(
        drawing
            .inputs()
            .iter()
            .any(|path| path.ends_with("engineers.csv"))
    );
    assert!(String::from_utf8_lossy(&drawing.encode(Format::Html)?).contains("Engineers"));
    Ok(())
}

#[test]
fn a_plate_is_kept() -> Result<(), Error> {
    let plate = Figure::new("samples/data/animal-cell.svg")
        .placement(Placement::Contour)
        .detail("role")
        .ends(LeaderEnd::Arrow)
        .fit(Fit::Ink);
    let layout = plate.draw()?.encode(Format::Json)?;
    let kept = plate.keep(Source::memory("kept", layout.clone())).draw()?;
    crate::assert_labels_stay(&serde_json::from_slice(&layout).unwrap(), kept.layout());
    Ok(())
}

#[test]
fn stacked_pictures_share_numerals() -> Result<(), Error> {
    let cells = Figure::compare([
        "samples/data/plant-cell.svg",
        "samples/data/animal-cell.svg",
    ])
    .stack(true)
    .unshared(Unshared::Between)
    .numbers(true);
    assert_eq!(cells.draw()?.layout().panels.len(), 2);
    Ok(())
}

#[test]
fn a_preview_starts() -> Result<(), Error> {
    let scratch = Scratch::new();
    scratch.write("towns.csv", "name,lon,lat\nOslo,10.75,59.91\n");
    let preview = Preview::start(scratch.path("towns.csv"), 0)?;
    assert!(preview.url().starts_with("http://127.0.0.1:"));
    assert!(preview.file().ends_with("towns.toml"));
    Ok(())
}
