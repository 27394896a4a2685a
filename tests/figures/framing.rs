//! Insets, stray points, the built-in base, scale bars and printed sizes.

use outlabel::{Coords, Placement, Units};

use crate::*;

fn holds([x, y, width, height]: [f64; 4], p: [f64; 2]) -> bool {
    (x..=x + width).contains(&p[0]) && (y..=y + height).contains(&p[1])
}

fn site_of(layout: &Layout, text: &str) -> [f64; 2] {
    label(layout, text)
        .site
        .map_or_else(|| site(layout, text), |index| layout.sites[index].at)
}

#[test]
fn far_parts_move_into_insets_that_other_leaders_keep_off() {
    for placement in [
        Placement::Near,
        Placement::Boundary,
        Placement::Mixed,
        Placement::Contour,
    ] {
        let layout = laid_out(&sample("states.topojson").placement(placement));
        let inset_of = |p| layout.insets.iter().position(|inset| holds(inset.frame, p));
        let [alaska, hawaii, texas] =
            ["Alaska", "Hawaii", "Texas"].map(|name| inset_of(site_of(&layout, name)));
        assert!(
            layout.insets.len() == 2 && alaska.is_some() && hawaii.is_some() && alaska != hawaii,
            "{placement}"
        );
        assert!(
            texas.is_none() && layout.unlabeled.is_empty(),
            "{placement}"
        );
        for leader in layout
            .leaders
            .iter()
            .filter(|leader| inset_of(leader.path[0]).is_none())
        {
            let meets = |&[x, y, w, h]: &[f64; 4]| {
                touch::touch(
                    &leader.path,
                    &[[x, y], [x + w, y], [x + w, y + h], [x, y + h], [x, y]],
                )
            };
            assert!(
                !layout.insets.iter().any(|inset| meets(&inset.frame)),
                "{placement}: {leader:?}"
            );
        }
    }
}

#[test]
fn a_world_map_has_no_insets_and_any_map_can_do_without() {
    assert!(
        laid_out(&sample("countries.geojson").top(3))
            .insets
            .is_empty()
    );
    assert!(
        laid_out(&sample("states.topojson").top(3).auto_insets(false))
            .insets
            .is_empty()
    );
}

#[test]
fn an_enlarged_area_takes_over_its_labels() {
    let capitals = sample("capitals.csv")
        .placement(Placement::Near)
        .size(1000, 620);
    let layout = laid_out(&capitals.clone().inset([-78.5, 38.0, -69.0, 45.0]));
    let is_within = |name| holds(layout.insets[0].frame, site_of(&layout, name));
    assert!(is_within("Boston") && is_within("Trenton") && !is_within("Denver"));
    assert_refused(
        &capitals.inset([10.0, 0.0, 20.0, 5.0]),
        &["not a part of the map"],
    );
}

#[test]
fn a_stray_point_is_named_with_its_cause_and_leaves_the_frame_alone() {
    let town = "name,lon,lat\nA,-81.70,41.50\nB,-81.60,41.52\nC,-81.65,41.45\nD,-81.75,41.47\nE,-81.68,41.42\n";
    for (stray, cause) in [
        ("0,0", "0, 0"),
        ("81.66,41.48", "sign of the longitude"),
        ("41.48,-81.66", "swapped"),
    ] {
        let figure = figure(format!("{town}Lost,{stray}"));
        assert_warned(&figure, &["Lost", cause]);
        let layout = laid_out(&figure);
        assert!(
            site(&layout, "B")[0] - site(&layout, "D")[0] > 200.0,
            "{stray}"
        );
    }
}

#[test]
fn points_across_a_region_get_land_and_a_town_does_not() {
    let has_base = |figure: Figure| svg(&figure.draw().unwrap()).contains("class=\"base\"");
    assert!(has_base(figure(TOWNS)) && !has_base(figure(TOWNS).base("none")));
    assert!(!has_base(figure("name,lon,lat\nA,10.7,59.9\nB,10.8,59.95")));
    assert!(
        !has_base(sample("west-states.geojson"))
            && has_base(sample("west-states.geojson").base("countries"))
    );
}

#[test]
fn a_scale_bar_is_right_at_the_middle() {
    // One degree of latitude at 60 degrees north is 111.41 km.
    let meridian = figure("name,lon,lat\nS,10,59.5\nN,10,60.5\nW,9,60\nE,11,60").scale_bar(true);
    for (units, unit, kilometres) in [
        (Units::Kilometres, " km", 1.0),
        (Units::Miles, " mi", 1.609344),
    ] {
        let layout = laid_out(&meridian.clone().units(units));
        let bar = layout.scale_bar.clone().unwrap();
        let shown = bar.text.split_once(unit).unwrap().0.parse::<f64>().unwrap() * kilometres;
        let degree = site(&layout, "S")[1] - site(&layout, "N")[1];
        assert!(
            (shown / bar.length * degree / 111.41 - 1.0).abs() < 0.01,
            "{bar:?}"
        );
    }
    let slide = figure("name,x,y\nA,0,0\nB,400,300")
        .coords(Coords::Pixel)
        .scale_bar(true);
    assert_refused(&slide, &["--pixel-size"]);
    assert!(
        laid_out(&slide.pixel_size("0.25um"))
            .scale_bar
            .unwrap()
            .text
            .ends_with("µm")
    );
}

#[test]
fn a_printed_size_is_that_of_the_page() {
    let drawing = figure(TOWNS)
        .printed_size("4x3in")
        .unwrap()
        .dpi(192.0)
        .draw()
        .unwrap();
    assert!(
        String::from_utf8_lossy(&drawing.encode(Format::Pdf).unwrap()).contains("[0 0 288 216]")
    );
    assert_eq!(
        drawing.encode(Format::Png).unwrap()[16..24],
        [0, 0, 3, 0, 0, 0, 2, 64]
    );
    let open = laid_out(
        &sample("states.geojson")
            .placement(Placement::Near)
            .printed_size("254mm")
            .unwrap(),
    );
    assert!(
        open.size[0] == 960.0 && (500.0..750.0).contains(&open.size[1]),
        "{:?}",
        open.size
    );
    assert_says(
        &figure(TOWNS).printed_size("A4").unwrap_err().to_string(),
        &["170x120mm"],
    );
}

#[test]
fn land_is_land_where_the_far_side_of_the_globe_is_land_too() {
    for rows in [
        "Inland,-69,-33\nOffshore,-74,-30\nArica,-70.3,-18.5\nPunta Arenas,-70.9,-53.2",
        "Inland,114.3,33\nOffshore,124,30\nBeijing,116.4,39.9\nCanton,113.3,23.1",
        "Inland,175.8,-39.4\nOffshore,172,-38\nAuckland,174.8,-36.8\nDunedin,170.5,-45.9",
    ] {
        let map = figure(format!("name,lon,lat\n{rows}"));
        assert_eq!(
            ["Inland", "Offshore"].map(|name| colour_at(&map, name)),
            [[0xf4, 0xf0, 0xe4], [0xe2, 0xee, 0xf5]]
        );
    }
}
