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
