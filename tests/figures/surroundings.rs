//! What says where a map is: the base's names, a locator, a graticule and a north arrow.

use outlabel::Coords;

use crate::*;

fn derna() -> Figure {
    sample("derna.csv").auto(true).printed_size("85mm").unwrap()
}

fn names(layout: &Layout) -> Vec<&str> {
    layout
        .context
        .iter()
        .map(|name| name.text.as_str())
        .collect()
}

fn overlap(a: [f64; 4], b: [f64; 4]) -> bool {
    (0..2).all(|k| a[k] < b[k] + b[k + 2] && b[k] < a[k] + a[k + 2])
}

fn middle(bounds: [f64; 4]) -> [f64; 2] {
    [bounds[0] + bounds[2] / 2.0, bounds[1] + bounds[3] / 2.0]
}

#[test]
fn a_lone_town_gets_its_country_and_its_sea() {
    let layout = laid_out(&derna().locator(true));
    assert!(layout.chosen.as_ref().unwrap().context);
    let at = |name: &str| {
        middle(
            layout
                .context
                .iter()
                .find(|found| found.text.eq_ignore_ascii_case(name))
                .unwrap()
                .bounds,
        )
    };
    let town = layout.sites[0].at;
    assert!(
        at("Mediterranean Sea")[1] < town[1]
            && at("Libya")[1] > town[1]
            && at("Egypt")[0] > at("Libya")[0]
    );
    assert!(!names(&layout).contains(&"Derna"));
    let taken = [
        layout.labels[0].bounds,
        layout.locator.as_ref().unwrap().bounds,
    ];
    assert!(
        layout
            .context
            .iter()
            .all(|name| taken.iter().all(|&bounds| !overlap(name.bounds, bounds)))
    );
    assert!(names(&laid_out(&derna().lang("de"))).contains(&"Mittelmeer"));
}

#[test]
fn a_country_is_not_named_in_a_lake() {
    // South of Erieau, nearly all of Canada in this view is Lake Erie.
    let shore = figure("name,lon,lat\nErieau,-81.93,42.26\nCleveland,-81.69,41.5\n")
        .bbox([-82.0, 41.4, -80.2, 42.5])
        .context(true);
    let layout = laid_out(&shore);
    let mut names = layout.context.iter();
    let canada = names.find(|name| name.text.eq_ignore_ascii_case("Canada"));
    let erieau = layout.sites.iter().map(|site| site.at[1]).reduce(f64::min);
    assert!(middle(canada.unwrap().bounds)[1] < erieau.unwrap());
}

#[test]
fn the_names_of_the_base_move_no_label() {
    let figure = figure(TOWNS)
        .base("countries")
        .bbox([0.0, 57.0, 30.0, 71.0])
        .placement(Placement::Near);
    let named = laid_out(&figure.clone().context(true));
    assert!(named.context.len() > 5);
    assert_eq!(named.labels, laid_out(&figure).labels);
}

#[test]
fn what_is_chosen_for_the_map_is_kept() {
    let first = derna().draw().unwrap();
    let again = keeping(&derna(), first.layout()).draw().unwrap();
    assert_eq!(svg(&first), svg(&again));
}

#[test]
fn degrees_stand_at_their_lines() {
    let plots = figure("name,lon,lat\nA,36.2,-3.1\nOn both,36.5,-3.5\nC,36.9,-3.8\n")
        .projection("mercator")
        .graticule(true);
    for placement in [Placement::Near, Placement::Boundary] {
        let layout = laid_out(&plots.clone().placement(placement));
        let tick = |text: &str| {
            middle(
                layout
                    .ticks
                    .iter()
                    .find(|tick| tick.text == text)
                    .unwrap()
                    .bounds,
            )
        };
        let is_on_both = |at: [f64; 2]| (at[0] - tick("36°30′E")[0]).abs() < 0.5;
        let site = layout
            .sites
            .iter()
            .find(|site| is_on_both(site.at))
            .unwrap();
        // A leader to the left may have taken the place of the latitude.
        if placement == Placement::Near {
            assert!((site.at[1] - tick("3°30′S")[1]).abs() < 0.5);
        }
    }
}

#[test]
fn the_north_arrow_points_to_the_pole_from_where_it_stands() {
    let arctic = figure("name,lon,lat\nA,0,70\nB,90,70\nC,180,70\nD,-90,70\nPole,0,90\n")
        .placement(Placement::Near);
    let drawing = arctic.north(true).outline_text(false).draw().unwrap();
    let layout = drawing.layout();
    let pole = layout.sites[label(layout, "Pole").site.unwrap()].at;
    let arrow = middle(layout.north.as_ref().unwrap().bounds);
    let text = svg(&drawing);
    let document = usvg::roxmltree::Document::parse(&text).unwrap();
    let letter = document
        .descendants()
        .find(|node| node.is_text() && node.text() == Some("N"))
        .unwrap();
    let number = |name: &str| {
        letter
            .ancestors()
            .find_map(|node| node.attribute(name)?.parse::<f64>().ok())
            .unwrap()
    };
    let frame = layout.panels[0].frame;
    let at = [frame[0] + number("x") + 4.0, frame[1] + number("y") - 4.0];
    let bearing = |to: [f64; 2]| (to[1] - arrow[1]).atan2(to[0] - arrow[0]);
    assert!(
        (bearing(at) - bearing(pole)).abs() < 0.25,
        "{at:?} {arrow:?} {pole:?}"
    );
}

#[test]
fn guides_leave_a_map_that_has_no_free_corner() {
    let area = features([(
        "All",
        "Polygon",
        json!([[[10, 50], [11, 50], [11, 51], [10, 51]]]),
    )]);
    let layout = laid_out(
        &figure(area)
            .coords(Coords::LonLat)
            .locator(true)
            .north(true)
            .placement(Placement::Near),
    );
    let [locator, north] =
        [&layout.locator, &layout.north].map(|guide| guide.as_ref().unwrap().bounds);
    let frame = layout.panels[0].frame;
    assert!(!overlap(locator, frame) && !overlap(north, frame) && !overlap(locator, north));
    assert!(locator[1] + locator[3] <= layout.size[1]);
}

#[test]
fn only_disputed_borders_are_dashed() {
    let is_dashed = |table: &str, bbox| {
        svg(&figure(table).base("countries").bbox(bbox).draw().unwrap()).contains("dasharray")
    };
    assert!(is_dashed(
        "name,lon,lat\nSimferopol,34.1,44.95\n",
        [32.0, 44.0, 37.0, 47.0]
    ));
    assert!(!is_dashed(
        "name,lon,lat\nBern,7.45,46.95\n",
        [5.0, 45.0, 11.0, 48.0]
    ));
}

#[test]
fn outlying_capitals_get_insets() {
    let table = std::fs::read_to_string("samples/data/capitals.csv").unwrap()
        + "Juneau,Alaska,-134.41,58.3\nHonolulu,Hawaii,-157.86,21.31\n";
    let layout = laid_out(&figure(table).auto(true).printed_size("170mm").unwrap());
    assert_eq!((layout.insets.len(), layout.labels.len()), (2, 50));
    assert_eq!(layout.chosen.unwrap().inset, ["far"]);
}

#[test]
fn a_base_that_would_mislead_is_left_out_or_warned_of() {
    let told = |figure: Figure| figure.draw().unwrap().warnings().concat();
    let town = figure("name,lon,lat\nPier,22.64,32.77\nSchool,22.63,32.75\n");
    assert!(told(town.clone().auto(true)).contains("too coarse"));
    assert!(told(town.base("land").bbox([22.4, 32.6, 22.9, 32.95])).contains("5 km off"));
    assert!(told(sample("skin.svg").north(true)).contains("not on the earth"));
}

#[test]
fn a_long_country_has_its_name_along_it() {
    let side = |radius: f64| {
        (0..=20).map(move |step| {
            let angle = 0.5 + 0.1 * f64::from(step);
            [radius * angle.cos(), radius * angle.sin()]
        })
    };
    let ring: Vec<[f64; 2]> = side(10.0).chain(side(8.5).rev()).collect();
    let arch = figure(features([("Archland", "Polygon", json!([ring]))]))
        .coords(Coords::LonLat)
        .placement(Placement::Near);
    let drawing = arch.draw().unwrap();
    assert!(label(drawing.layout(), "Archland").bounds[2] > 70.0);
    assert_eq!(
        svg(&keeping(&arch, drawing.layout()).draw().unwrap()),
        svg(&drawing)
    );
}
