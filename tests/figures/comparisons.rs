//! Pictures that share their labels, and pictures under annotations.

use outlabel::layout::Place;
use outlabel::solve::LeaderKind::*;
use outlabel::{Arrangement, Coords};

use crate::*;

fn compared(pictures: &[&str]) -> Figure {
    Figure::compare(
        pictures
            .iter()
            .enumerate()
            .map(|(index, text)| Source::memory(index.to_string(), *text)),
    )
}

fn drawing_of(parts: &str) -> String {
    format!(
        r#"<svg xmlns="http://www.w3.org/2000/svg" width="200" height="200"><defs><circle id="dot" r="9"/></defs>
        <g id="parts">{parts}</g></svg>"#
    )
}

#[test]
fn shared_labels_have_a_leader_to_each_picture_that_has_them() {
    for seed in 0..40 {
        let random = &mut Random::new(seed);
        let (count, labels) = (2 + random.below(3), 2 + random.below(12));
        let mut picture = || {
            let row = |label| {
                (label < 2 || random.below(4) > 0)
                    .then(|| format!("L{label},{},{}\n", random.unit(), random.unit()))
            };
            format!(
                "name,x,y\n{}",
                (0..labels).filter_map(row).collect::<String>()
            )
        };
        let pictures: Vec<String> = (0..count).map(|_| picture()).collect();
        let figure = compared(&pictures.iter().map(String::as_str).collect::<Vec<_>>())
            .coords(Coords::Plane);
        let drawing = figure
            .leader(random.pick(&[Po, Opo, S]))
            .unshared(outlabel::Unshared::Between)
            .draw()
            .unwrap();
        let layout = drawing.layout();
        judge::crossings(layout);
        assert_eq!(
            layout.leaders.len(),
            pictures.concat().matches('L').count(),
            "seed {seed}"
        );
        assert!(
            layout
                .labels
                .iter()
                .all(|label| (label.place == Place::Between) == (count == 2)),
            "seed {seed}"
        );
    }
}

#[test]
fn a_label_keeps_its_place_in_a_series() {
    let moved = TOWNS.replace("59.91", "66.5");
    let drawing = compared(&[TOWNS, &moved])
        .layout(Arrangement::Series)
        .draw()
        .unwrap();
    let layout = drawing.layout();
    let places = layout
        .leaders
        .iter()
        .filter(|leader| layout.labels[leader.label].text == "Oslo")
        .map(|leader| {
            let (frame, bounds) = (
                layout.panels[layout.sites[leader.site].panel].frame,
                layout.labels[leader.label].bounds,
            );
            [0, 1].map(|k| (bounds[k] - frame[k]).round())
        });
    assert!(matches!(places.collect::<Vec<_>>()[..], [a, b] if a == b));
}

#[test]
fn parts_may_be_unpainted_grouped_transformed_or_used() {
    let parts = r##"<rect x="10" y="10" width="20" height="20" fill="none"><title>bare</title></rect>
        <g transform="translate(150 0)"><title>moved</title><g><rect y="90" width="20" height="20"/></g></g>
        <use href="#dot" x="100" y="180"><title>used</title></use>"##;
    let layout = laid_out(
        &figure(drawing_of(parts))
            .parts("parts")
            .fit(outlabel::Fit::Page),
    );
    let [left, top, width, _] = layout.panels[0].frame;
    for (text, [x, y]) in [
        ("bare", [20.0, 20.0]),
        ("moved", [160.0, 100.0]),
        ("used", [100.0, 180.0]),
    ] {
        let [at_x, at_y] = site(&layout, text);
        assert!(
            ((at_x - left) * 200.0 / width - x).hypot((at_y - top) * 200.0 / width - y) < 9.0,
            "{text}"
        );
    }
}

#[test]
fn a_part_without_a_title_borrows_one_or_is_reported() {
    let titled =
        drawing_of(r#"<circle id="a" cx="50" cy="50" r="20"><title>Heart</title></circle>"#);
    let bare = drawing_of(
        r#"<circle id="a" cx="50" cy="90" r="20"/><circle id="b" cx="150" cy="90" r="20"/>"#,
    );
    let layout = laid_out(&compared(&[&titled, &bare]).parts("parts"));
    assert_eq!((texts(&layout), layout.leaders.len()), (vec!["Heart"], 2));
    assert_eq!(
        (&*layout.unlabeled[0].text, &*layout.unlabeled[0].reason),
        ("b", "no title")
    );
}

#[test]
fn nothing_but_its_shapes_leaks_from_a_picture() {
    let scratch = Scratch::new();
    scratch.write("outside.png", png([3, 3]));
    scratch.write("art/inside.png", png([4, 4]));
    let parts = r#"<style>text{display:none}</style><script>alert(1)</script>
        <circle id="background" cx="50" cy="50" r="20" onclick="alert(2)"><title>Eye</title></circle>
        <image href="../outside.png" width="9" height="9"/><image href="inside.png" width="9" height="9"/>"#;
    let drawing = Figure::new(scratch.write("art/eye.svg", drawing_of(parts)))
        .draw()
        .unwrap();
    let svg = svg(&drawing);
    assert!(!svg.contains("alert") && !svg.contains("display:none") && !svg.contains("inside.png"));
    assert_eq!(
        (
            svg.matches("id=\"background\"").count(),
            svg.matches("data:image/png").count()
        ),
        (1, 1)
    );
    assert_says(
        &drawing.warnings().concat(),
        &["outside.png", "outside the drawing's folder"],
    );
}

#[test]
fn faults_of_pictures_are_explained() {
    let annotated = |image: Vec<u8>| {
        figure("name,x,y\nnear,5,5\nfar,300,200").image(Source::memory("scan", image))
    };
    assert_eq!(laid_out(&annotated(png([400, 300]))).labels.len(), 2);
    assert_warned(
        &annotated(png([40, 30])),
        &["outside the image of 40 x 30", "far"],
    );
    assert_refused(&annotated(png([2, 2])), &["outside the image"]);
    assert_refused(
        &annotated(png([400, 300])[..90].into()),
        &["scan", "unreadable"],
    );
    assert_refused(
        &figure(TOWNS).image("absent.png"),
        &["absent.png", "cannot be read"],
    );
    assert_refused(
        &compared(&[TOWNS, "name,lon,lat\nRome,12,42"]),
        &["share no label", "--key"],
    );
}

#[test]
fn one_text_under_two_keys_is_reported() {
    let pictures = [
        "name,code,x,y\nheart,1,0,0\nbone,2,9,9",
        "name,code,x,y\nheart,1,0,0\nbone,3,9,9",
    ];
    let by_text = compared(&pictures).coords(Coords::Plane);
    assert_eq!(laid_out(&by_text).labels.len(), 2);
    let by_key = by_text.key("code");
    assert_eq!(by_key.draw().unwrap().layout().labels.len(), 3);
    assert_warned(&by_key, &["read the same: bone;", "--key"]);
}
