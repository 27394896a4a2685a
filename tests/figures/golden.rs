//! The samples against their golden images, and the check itself.

use outlabel::golden::{Golden, Verdict};

use crate::*;

#[test]
fn every_sample_is_valid_and_matches_its_golden_image() {
    assert_unchanged("samples", "golden");
}

#[test]
fn the_pictures_in_the_manual_are_what_is_drawn() {
    assert_unchanged("docs/pictures/figures", "docs/pictures");
}

fn assert_unchanged(figures: &str, images: &str) {
    let (golden, mut checks) = (Golden::new(images), Vec::new());
    let files = std::fs::read_dir(figures)
        .unwrap()
        .map(|entry| entry.unwrap().path());
    for path in files.filter(|path| path.extension().is_some_and(|ending| ending == "toml")) {
        let figure = Figure::open(&path).unwrap();
        judge::crossings(figure.draw().unwrap().layout());
        checks.push(
            golden
                .check(path.file_stem().unwrap().to_str().unwrap(), &figure)
                .unwrap(),
        );
    }
    assert!(checks.len() > 10);
    assert_eq!(
        golden.report(&checks).unwrap(),
        None,
        "to accept: outlabel check {figures} --golden {images} --update"
    );
}

#[test]
fn one_changed_letter_fails_and_leaves_evidence_until_it_is_accepted() {
    let scratch = Scratch::new();
    let golden = Golden::new(scratch.path(""));
    let (before, after) = (
        figure(TOWNS).size(400, 300),
        figure(TOWNS.replace("Oslo", "Osio")).size(400, 300),
    );
    assert_eq!(
        golden.check("a&b", &before).unwrap().verdict(),
        Verdict::Missing
    );
    assert_eq!(
        golden
            .clone()
            .update(true)
            .check("a&b", &before)
            .unwrap()
            .verdict(),
        Verdict::Updated
    );
    assert_eq!(
        golden.check("a&b", &before).unwrap().verdict(),
        Verdict::Same
    );

    let failed = golden.check("a&b", &after).unwrap();
    assert_eq!(failed.verdict(), Verdict::Different);
    assert_eq!(
        scratch.read("failures/a&b.expected.png"),
        scratch.read("a&b.png")
    );
    let report = std::fs::read_to_string(golden.report([&failed]).unwrap().unwrap()).unwrap();
    assert!(report.contains("a&amp;b") && report.matches("data:image/png").count() == 3);

    let accepted = golden.clone().update(true).check("a&b", &after).unwrap();
    assert_eq!(golden.report([&accepted]).unwrap(), None);
    assert_eq!(
        std::fs::read_dir(scratch.path("failures")).unwrap().count(),
        0
    );
}

#[test]
fn a_leader_moved_by_two_pixels_fails() {
    let scratch = Scratch::new();
    // Text and markers are invisible, so that only the leader can differ.
    let pinned = |at: f64| {
        let hold =
            outlabel::Override::new().hold(outlabel::Hold::pin(outlabel::solve::Side::Left, at));
        figure(TOWNS)
            .style(Source::memory("style", "label.color = 'none'"))
            .size(500, 500)
            .change("Oslo", hold)
    };
    let length = laid_out(&pinned(0.8)).panels[0].frame[3];
    let (before, after) = (pinned(0.8), pinned(0.8 + 2.0 / length));
    let heights = [&before, &after].map(|figure| label(&laid_out(figure), "Oslo").bounds[1]);
    assert_eq!((heights[1] - heights[0]).round(), 2.0);

    Golden::new(scratch.path(""))
        .update(true)
        .check("towns", &before)
        .unwrap();
    assert_eq!(
        Golden::new(scratch.path(""))
            .check("towns", &after)
            .unwrap()
            .verdict(),
        Verdict::Different
    );
}

#[test]
fn a_figure_that_needs_a_system_font_is_an_error() {
    let needy = figure(TOWNS.replace("Oslo", "東京")).no_system_fonts(false);
    let error = Golden::new(Scratch::new().path(""))
        .update(true)
        .check("tokyo", &needy)
        .unwrap_err();
    assert_says(&error.to_string(), &["東", "no system fonts"]);
}

#[test]
fn a_failure_says_which_labels_changed() {
    let scratch = Scratch::new();
    let towns = |rows: &str| {
        figure(format!("{TOWNS}{rows}"))
            .size(500, 500)
            .bbox([4.0, 57.0, 30.0, 71.0])
    };
    let held = |figure: Figure, side| {
        figure.change(
            "Tromsø",
            outlabel::Override::new().hold(outlabel::Hold::pin(side, 0.1)),
        )
    };
    let before = held(
        towns("Bodø,14.4,67.28,1\nRøros,11.38,62.57,1\n"),
        outlabel::solve::Side::Left,
    );
    let after = held(
        towns("Bodo,14.4,67.28,1\nAlta,23.27,69.97,1\n"),
        outlabel::solve::Side::Right,
    );
    Golden::new(scratch.path(""))
        .update(true)
        .check("towns", &before)
        .unwrap();
    let check = Golden::new(scratch.path(""))
        .check("towns", &after)
        .unwrap();
    assert_says(
        &check.to_string(),
        &["reworded: Bodø to Bodo", "came: Alta", "went: Røros"],
    );
    assert_says(
        check
            .changes()
            .iter()
            .find(|change| change.starts_with("moved"))
            .unwrap(),
        &["Tromsø"],
    );
}

#[test]
fn an_image_without_a_layout_is_a_golden_image_too() {
    let scratch = Scratch::new();
    figure(TOWNS)
        .draw()
        .unwrap()
        .save([scratch.path("towns.png")])
        .unwrap();
    let check = |figure: Figure| {
        Golden::new(scratch.path(""))
            .check("towns", &figure)
            .unwrap()
    };
    assert_eq!(check(figure(TOWNS)).verdict(), Verdict::Same);
    assert_says(
        &check(figure(TOWNS).title("Towns")).to_string(),
        &["size changed", "no layout"],
    );
}

/// The check of one figure against the golden image of another, at a tolerance that any pixel passes.
fn changed(before: &Figure, after: &Figure) -> outlabel::golden::Check {
    let scratch = Scratch::new();
    let golden = Golden::new(scratch.path("")).tolerance(255);
    golden.clone().update(true).check("a", before).unwrap();
    golden.check("a", after).unwrap()
}

#[test]
fn changed_words_fail_at_any_tolerance_and_are_named() {
    let towns = |table: &str| {
        figure(table)
            .size(500, 400)
            .detail("people")
            .title("Norway")
            .radius("people")
    };
    for (after, words) in [
        (
            towns(&TOWNS.replace("Oslo", "Kristiania")),
            "reworded: Oslo to Kristiania",
        ),
        (
            towns(&TOWNS.replace("77", "78")),
            "second line: Tromsø from 77 to 78",
        ),
        (
            towns(TOWNS).title("Noreg"),
            "title: \"Norway\" to \"Noreg\"",
        ),
        (
            towns(TOWNS).legend("Folk"),
            "legend: \"people\" to \"Folk\"",
        ),
    ] {
        let check = changed(&towns(TOWNS), &after);
        assert_eq!(check.verdict(), Verdict::Different);
        assert_says(&check.to_string(), &[words]);
    }
}

#[test]
fn a_reworded_label_that_moved_is_one_label_and_no_list_is_cut() {
    let states = sample("states.geojson").size(1100, 700);
    let elsewhere = outlabel::Override::new()
        .text("Deseret")
        .hold(outlabel::Hold::pin(outlabel::solve::Side::Right, 0.95));
    let check = changed(&states, &states.clone().change("Utah", elsewhere));
    assert_eq!(check.changes()[0], "reworded: Utah to Deseret");

    let check = changed(&states, &states.clone().label("{name:upper}"));
    assert_eq!(check.changes()[0].matches(" to ").count(), 49);
}

#[test]
fn an_svg_that_lost_its_text_fails() {
    let scratch = Scratch::new();
    scratch.write("towns.csv", TOWNS);
    let opened = |keys: &str| {
        Figure::open(scratch.write("a.toml", format!("input = 'towns.csv'\n{keys}"))).unwrap()
    };
    let check = changed(&opened(""), &opened("outline_text = true"));
    assert_says(
        &check.to_string(),
        &["an output changed", "svg: ", "letters from 17 to 0"],
    );

    // A PDF has the size of the page, whatever the pixels of the PNG are.
    let small = opened("output = 'a.pdf'\nsize = '300x200'\nscale = 2");
    let check = changed(&small, &opened("output = 'a.pdf'\nsize = '600x400'"));
    assert_says(
        &check.to_string(),
        &["pdf: size from 225 x 150 pt to 450 x 300 pt"],
    );
}

#[test]
fn a_figure_has_its_own_tolerance_and_pixel_budget() {
    let styled = |colour: &str| {
        figure(TOWNS).style(Source::memory("style", format!("marker.fill = '{colour}'")))
    };
    let passes = |after: Figure| changed(&styled("red"), &after).passed();
    assert!(passes(styled("blue")));
    assert!(!passes(styled("blue").tolerance(8)));
    assert!(!passes(styled("blue").tolerance(8).pixel_budget(20)));
    assert!(passes(styled("blue").tolerance(8).pixel_budget(500)));
}

#[test]
fn a_picture_that_only_shifted_is_not_red_in_the_difference() {
    let scratch = Scratch::new();
    let golden = Golden::new(scratch.path(""));
    let states = sample("west-states.geojson");
    golden.clone().update(true).check("a", &states).unwrap();
    golden.check("a", &states.title("West")).unwrap();

    let file = std::io::Cursor::new(scratch.read("failures/a.difference.png"));
    let mut reader = png::Decoder::new(file).read_info().unwrap();
    let mut pixels = vec![0; reader.output_buffer_size().unwrap()];
    reader.next_frame(&mut pixels).unwrap();
    let red = pixels
        .chunks(4)
        .filter(|pixel| pixel[..3] == [230, 0, 60])
        .count();
    assert!((50..1000).contains(&red), "only the title is new: {red}");
}
