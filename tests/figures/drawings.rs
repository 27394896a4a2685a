//! SVG drawings: which elements are parts, what they are called, and where their leaders end.

use outlabel::{ErrorKind, Override};

use crate::*;

const RED: [u8; 3] = [255, 0, 0];

pub fn drawing(body: &str) -> Figure {
    figure(format!(
        r#"<svg xmlns="http://www.w3.org/2000/svg" xmlns:i="http://www.inkscape.org/namespaces/inkscape"
        width="400" height="300" viewBox="0 0 200 150">{body}</svg>"#
    ))
}

/// Discs in a row, each with these attributes or children.
fn discs(each: &[&str]) -> String {
    let disc = |(index, own): (usize, &&str)| match own.starts_with('<') {
        true => format!(
            r#"<g>{own}<circle cx="{}" cy="70" r="12"/></g>"#,
            20 + 30 * index
        ),
        false => format!(r#"<circle {own} cx="{}" cy="70" r="12"/>"#, 20 + 30 * index),
    };
    each.iter().enumerate().map(disc).collect()
}

#[test]
fn a_leader_ends_where_its_part_shows() {
    let slab = |more: &str| {
        format!(
            r#"<rect x="10" y="10" width="180" height="130" fill="red" {more}><title>A</title></rect>"#
        )
    };
    for body in [
        slab("") + r#"<g id="overlay"><rect y="30" width="200" height="120" fill="blue"/></g>"#,
        slab("") + r#"<path d="M0 85H200" stroke="blue" stroke-width="120"/>"#,
        slab("") + r#"<rect x="30" width="170" height="150" fill="blue"><title>B</title></rect>"#,
        slab(r#"clip-path="url(#c)""#) + r#"<clipPath id="c"><circle cx="170" cy="30" r="12"/></clipPath>"#,
        slab(r#"mask="url(#m)""#) + r#"<mask id="m"><rect width="200" height="150" fill="white"/><rect width="170" height="150"/></mask>"#,
        slab("") + r#"<rect width="200" height="120" fill="blue" opacity="0.8"/>"#,
        slab(r#"class="a""#) + "<style>:root{--r:red} svg > .a{fill:var(--r);transform:scale(0.2)}</style>",
        r#"<g><title>A</title><circle cx="100" cy="75" r="60" fill="red"/><circle cx="100" cy="75" r="52" fill="white"/></g>"#.into(),
        r#"<circle cx="100" cy="75" r="60" fill="none" stroke="red" stroke-width="4"><title>A</title></circle>"#.into(),
        r#"<path d="M100 0V150" stroke="red" stroke-width="4"><title>A</title></path><rect y="20" width="200" height="130"/>"#.into(),
    ] {
        assert_eq!(colour_at(&drawing(&body).filter("title=A".parse().unwrap()), "A"), RED, "{body}");
    }
}

#[test]
fn parts_that_do_not_show_are_reported() {
    let covered = drawing(
        &(discs(&["<title>Under</title>"]) + r#"<rect width="200" height="150" fill="red"/>"#),
    );
    assert_warned(&covered, &["cover 1 part", "Under"]);
    assert_eq!(texts(&laid_out(&covered)), ["Under"]);
    let off = drawing(&discs(&[r#"id="Seen""#, r#"id="Off" display="none""#]));
    assert_warned(&off, &["shows nowhere", "Off"]);
    assert_eq!(laid_out(&off).unlabeled[0].reason, "shows nowhere");
    let hit_map = format!(
        r#"<g id="map" style="display:none">{}</g><rect width="200" height="150"/>"#,
        discs(&[r#"id="Lobe""#])
    );
    assert_eq!(texts(&laid_out(&drawing(&hit_map).parts("map"))), ["Lobe"]);
}

#[test]
fn names_come_from_the_best_source() {
    for each in [
        ["<title>Left lung</title>", "<title>1st rib</title>"],
        [
            r#"id="a" data-name="Left lung""#,
            r#"id="b" data-name="1st rib""#,
        ],
        [
            r#"id="path12" i:label="Left lung""#,
            r#"id="path13" i:label="1st rib""#,
        ],
        [r#"aria-label="Left lung""#, r#"aria-label="1st rib""#],
        [
            r#"<text display="none">A long description</text><text display="none">Left lung</text>"#,
            r#"<text visibility="hidden">1st rib</text>"#,
        ],
        [
            r#"id="Left_x5F_lung_00000012345678901234567890_""#,
            r#"id="_x31_st_rib_1_""#,
        ],
    ] {
        let body = format!(
            r#"<defs>{}</defs><g id="Layer_1">{}</g>"#,
            discs(&["<title>Icon</title>"]),
            discs(&[each[0], each[1], r#"id="path4417""#])
        );
        assert_eq!(
            texts(&laid_out(&drawing(&body))),
            ["1st rib", "Left lung"],
            "{each:?}"
        );
    }
    assert_eq!(
        texts(&laid_out(
            &drawing(&discs(&[r#"id="Ab_x5F_c""#, r#"id="Cd_e""#])).label("id")
        )),
        ["Ab_x5F_c", "Cd_e"]
    );
    assert_refused(
        &drawing(&discs(&[r#"id="path1""#])),
        &["nothing to draw", "inspect"],
    );
}

#[test]
fn layers_hold_parts_and_pieces_are_one_part() {
    let bones = discs(&[
        r#"id="femur" class="long""#,
        r#"id="femur_2""#,
        r#"id="patella""#,
    ]);
    let body = format!(
        r#"<g id="bones">{bones}</g><g id="muscles" transform="translate(0 40)">{}</g>"#,
        discs(&[r#"id="soleus""#, r#"id="gracilis""#])
    );
    let leg = drawing(&body);
    assert_eq!(
        texts(&laid_out(&leg)),
        ["femur", "gracilis", "patella", "soleus"]
    );
    assert_eq!(laid_out(&leg.clone().group("layer")).headings.len(), 2);
    assert_eq!(
        texts(&laid_out(
            &leg.clone().filter("class=long".parse().unwrap())
        )),
        ["femur"]
    );
    assert_eq!(
        texts(&laid_out(&leg.clone().parts("muscles"))),
        ["gracilis", "soleus"]
    );
    assert_eq!(
        laid_out(&leg.clone().parts("muscles").parts("bones"))
            .labels
            .len(),
        4
    );
    assert!(!svg(&leg.clone().hide("bones").draw().unwrap()).contains("patella"));
    assert_refused(
        &leg.clone().hide("bone"),
        &["did you mean `bones`", "inspect"],
    );
    assert_says(
        &leg.inspect().unwrap(),
        &[
            "SVG",
            "from ids",
            "soleus (id soleus, layer muscles)",
            "class",
        ],
    );
    let nested = format!(
        r#"<g><title>nucleus</title><rect width="99" height="99" fill="red"/>{}</g>"#,
        discs(&["<title>nucleolus</title>"])
    );
    assert_eq!(
        [
            colour_at(&drawing(&nested), "nucleus"),
            colour_at(&drawing(&nested), "nucleolus")
        ],
        [RED, [0; 3]]
    );
}

#[test]
fn a_site_is_set_by_hand_in_user_units() {
    let body =
        discs(&["<title>A</title>"]) + r#"<rect x="150" y="20" width="8" height="8" fill="red"/>"#;
    for placement in [outlabel::Placement::Boundary, outlabel::Placement::Near] {
        assert_eq!(
            colour_at(
                &drawing(&body)
                    .placement(placement)
                    .change("A", Override::new().at([154.0, 24.0])),
                "A"
            ),
            RED
        );
    }
    let moved =
        laid_out(&sample("west-states.geojson").change("Utah", Override::new().at([-110.0, 37.5])));
    assert!(
        site(&moved, "Utah")[1] > site(&laid_out(&sample("west-states.geojson")), "Utah")[1] + 20.0
    );
}

#[test]
fn dots_and_leaders_show_on_a_dark_picture() {
    let dark = drawing(
        &(r#"<rect width="200" height="150"/>"#.to_string() + &discs(&["<title>A</title>"])),
    )
    .draw()
    .unwrap();
    let [x, y] = site(dark.layout(), "A");
    assert!(pixel(&dark, [x, y + 2.0])[0] > 150);
}

#[test]
fn awkward_markup_is_read_or_reported() {
    let declared = "<?xml version='1.0' encoding='ISO-8859-7'?><svg xmlns='http://www.w3.org/2000/svg'><rect id='a&amp;b' \
                    width='9' height='9'><title>ωά</title></rect></svg>";
    assert_eq!(
        texts(&laid_out(&figure(
            encoding_rs::ISO_8859_7.encode(declared).0
        ))),
        ["ωά"]
    );
    assert_warned(
        &drawing(&(discs(&["<title>A</title>"]) + "<foreignObject/>")),
        &["<foreignObject>"],
    );
    assert_warned(
        &drawing(&discs(&[r#"id="Lung" fill="var(--none)""#])),
        &["var(--none)"],
    );
    let scratch = Scratch::new();
    scratch.write("größe 1.png", png([4, 4]));
    let linked = r#"<svg xmlns="http://www.w3.org/2000/svg"><image id="Scene" href="gr%C3%B6%C3%9Fe%201.png" width="9" height="9"/></svg>"#;
    assert!(
        svg(&Figure::new(scratch.write("a.svg", linked)).draw().unwrap())
            .contains("data:image/png")
    );
}

#[test]
fn a_small_drawing_that_expands_is_refused() {
    let long = format!(r#"<path id="u0" d="M0 0{}"/>"#, "L1 2".repeat(500));
    let uses = (0..6).map(|k| {
        format!(
            r#"<g id="u{}">{}</g>"#,
            k + 1,
            format!(r##"<use href="#u{k}"/>"##).repeat(10)
        )
    });
    let noise = r#"<filter id="f"><feTurbulence numOctaves="9999"/></filter><rect width="200" height="150" filter="url(#f)"/>"#;
    let entities = format!(
        "<!DOCTYPE svg [<!ENTITY a '{}'>]><svg>{}</svg>",
        "x".repeat(50_000),
        "&a;".repeat(9000)
    );
    for refused in [
        drawing(&(long + &uses.collect::<String>())),
        drawing(noise),
        figure(entities),
    ] {
        assert_eq!(refused.draw().unwrap_err().kind(), ErrorKind::Limit);
    }
}

#[test]
fn a_whole_is_pointed_at_on_the_parts_that_make_it_up() {
    let whole = |left_over: &str| {
        drawing(&format!(
            "<g><title>Whole</title><rect {left_over} fill='lime'/>\
            <rect x='40' y='40' width='50' height='70' fill='red'><title>Left</title></rect>\
            <rect x='90' y='40' width='50' height='70' fill='red'><title>Right</title></rect></g>\
            <circle cx='185' cy='20' r='9'><title>Other</title></circle>"
        ))
    };
    assert_eq!(
        colour_at(&whole("x='80' y='20' width='20' height='20'"), "Whole"),
        RED
    );
    assert_eq!(
        colour_at(&whole("x='5' y='5' width='165' height='140'"), "Whole"),
        [0, 255, 0]
    );
}

#[test]
fn a_shape_that_only_catches_the_pointer_is_not_tinted() {
    let is_tinted = |art: &str, paint: &str| {
        let figure = drawing(&format!(
            "{art}<rect x='20' y='20' width='60' height='60' {paint}><title>Spot</title></rect>"
        ));
        svg(&figure.draw().unwrap()).contains("class=\"areas\"")
    };
    let disc = "<circle cx='50' cy='50' r='25' fill='red'/>";
    assert!(!is_tinted(disc, "fill='none' pointer-events='all'"));
    assert!(!is_tinted(disc, "fill='transparent'"));
    assert!(is_tinted(disc, "fill='none'"));
    assert!(is_tinted(
        "<rect width='200' height='150' fill='red'/>",
        "fill='transparent'"
    ));
}

#[test]
fn a_switch_draws_what_a_browser_does() {
    let figure = drawing(
        "<circle cx='50' cy='50' r='25' fill='red'><title>Pump</title></circle><switch>\
        <g requiredFeatures='http://www.w3.org/TR/SVG11/feature#Extensibility'/>\
        <rect width='200' height='150' fill='blue'/></switch>",
    );
    assert_eq!(colour_at(&figure, "Pump"), RED);
}
