//! Labels, brackets and arrows that no file has.

use outlabel::{Addition, Fit, Overlay};

use crate::*;

fn photograph() -> Figure {
    figure(png([200, 100])).fit(Fit::Page)
}

fn added(text: &str) -> Addition {
    text.parse().unwrap()
}

#[test]
fn an_added_label_points_at_its_pixel_in_every_placement() {
    for placement in PLACEMENTS {
        let layout = laid_out(
            &photograph()
                .add(added("me@home@50,75"))
                .placement(placement),
        );
        assert_eq!(texts(&layout), ["me@home"]);
        let [x, y, width, height] = layout.panels[0].picture.unwrap();
        let at = layout.sites[0].at;
        assert!((at[0] - x - 0.25 * width).abs() < 2.0 && (at[1] - y - 0.75 * height).abs() < 2.0);
    }
}

#[test]
fn drawings_and_maps_take_additions_beside_their_names() {
    let map = laid_out(&figure(TOWNS).add(Addition::new("Bergen", [5.32, 60.39])));
    assert!(site(&map, "Bergen")[0] < site(&map, "Ålesund")[0]);
    let skin = laid_out(&sample("skin.svg").add(added("Root@60,100..60,190")));
    let [top, bottom] = skin.brackets[0].span;
    assert_eq!((skin.labels.len(), top[0]), (8, bottom[0]));
    assert!(top[1] < bottom[1]);
}

#[test]
fn an_arrow_is_drawn_and_is_no_label() {
    let drawing = photograph()
        .add(added("Spot@20,20"))
        .add(added("@150,50"))
        .draw()
        .unwrap();
    assert_eq!(texts(drawing.layout()), ["Spot"]);
    assert_says(&svg(&drawing), &["class=\"arrow\""]);
}

#[test]
fn draw_leaves_an_image_bare_and_shows_its_scale_on_a_dark_ground() {
    let cell = sample("cell-channels.tif")
        .add(added("Nucleus@150,155"))
        .scale_bar(true)
        .auto(true);
    for placement in [Placement::Contour, Placement::Near] {
        let drawing = cell.clone().placement(placement).draw().unwrap();
        assert_eq!(
            drawing.layout().chosen.as_ref().unwrap().overlay,
            Some(Overlay::Plain)
        );
        let markup = svg(&drawing);
        let bar = markup
            .split("class=\"scale-bar\"")
            .nth(1)
            .unwrap()
            .lines()
            .nth(1)
            .unwrap();
        assert_says(bar, &["fill=\"#fff"]);
    }
}

#[test]
fn a_bare_image_and_a_bad_position_have_their_remedies() {
    assert_refused(&sample("cell-channels.tif"), &["--add"]);
    assert_refused(
        &photograph().add(added("Far@900,20")),
        &["Far", "outside", "0 to 200"],
    );
    assert!("Nowhere@1".parse::<Addition>().unwrap_err().contains("X,Y"));
}
