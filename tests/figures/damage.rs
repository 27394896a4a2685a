//! Damaged input gives a valid result or an error with a remedy, and never a panic.

use outlabel::solve::{self, points};
use outlabel::{Error, Placement};

use crate::*;

const NUMBERS: [&str; 12] = [
    "0",
    "-1",
    "1",
    "90",
    "-180",
    "360",
    "1e308",
    "1e-300",
    "4294967296",
    "1e14",
    "0.5",
    "29999",
];
const SCRAPS: [&str; 14] = [
    "[", "]", "{", "}", ",", "\"", "null", "[]", "NaN", "\n", "\0", "\u{202e}", "é", "<",
];

/// Half of the changes swap one number for another, which gets past the parsers.
fn damaged(random: &mut Random, whole: &[u8]) -> Vec<u8> {
    let mut bytes = whole.to_vec();
    for _ in 0..=random.below(3) {
        let at = random.below(bytes.len());
        let end = bytes.len().min(at + random.below(12));
        let numeric = |byte: &u8| byte.is_ascii_digit() || *byte == b'.';
        let (range, with): (_, Vec<u8>) = match (
            random.below(8),
            bytes[at..].iter().position(u8::is_ascii_digit),
        ) {
            (0..4, Some(offset)) => {
                let start = at + offset
                    - bytes[..at + offset]
                        .iter()
                        .rev()
                        .take_while(|byte| numeric(byte))
                        .count();
                (
                    start
                        ..start
                            + bytes[start..]
                                .iter()
                                .take_while(|byte| numeric(byte))
                                .count(),
                    random.pick(&NUMBERS).into(),
                )
            }
            (4, _) => (at..end, vec![random.below(256) as u8]),
            (5, _) => (at..at, bytes[at..end].into()),
            (6, _) => (at..bytes.len(), Vec::new()),
            _ => (at..end, random.pick(&SCRAPS).into()),
        };
        bytes.splice(range, with);
    }
    bytes
}

/// Some of the damaged copies must still draw, or the test would try nothing past the reader.
fn assert_survives(whole: &[u8], rounds: u64, open: impl Fn(Vec<u8>) -> Result<Figure, Error>) {
    let draws = |seed: &u64| {
        let drawn = open(damaged(&mut Random::new(*seed), whole)).and_then(|figure| figure.draw());
        match drawn {
            Ok(drawing) => {
                judge::crossings(drawing.layout());
                usvg::roxmltree::Document::parse(&svg(&drawing)).unwrap();
                true
            }
            Err(error) => !error.to_string().contains("help: ") && panic!("no remedy in {error}"),
        }
    };
    assert!((0..rounds).filter(draws).count() > 0);
}

#[test]
fn damaged_data() {
    let shapes = features([
        (
            "A",
            "Polygon",
            json!([
                [[0, 0], [9, 0], [9, 9], [0, 0]],
                [[5, 1], [8, 1], [8, 4], [5, 1]]
            ]),
        ),
        (
            "B",
            "MultiLineString",
            json!([[[1, 5], [4, 7], [2, 9]], [[3, 3], [3, 4]]]),
        ),
    ]);
    let others = [
        &*shapes,
        r#"{"type":"Topology","transform":{"scale":[2,2],"translate":[1,1]},"arcs":[[[0,0],[4,0],[0,2]],[[0,0],[0,2],[4,0]]],
            "objects":{"o":{"type":"Polygon","arcs":[[0,-2]],"properties":{"name":"A"}}}}"#,
        r#"{"spatialReference":{"wkid":3067},"features":[{"attributes":{"name":"A"},"geometry":{"rings":[[[0,0],[9,0],[9,9]]]}}]}"#,
        r#"{"shapes":[{"label":"A","shape_type":"circle","points":[[9,9],[4,2]]},{"label":"B","points":[[1,1],[5,1],[3,4]]}]}"#,
        r#"<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 90 90"><g transform="scale(2)">
            <path d="M1 1Q9 1 9 9L3 20Z"><title>A</title></path><circle cx="30" cy="30" r="8"><title>B</title></circle></g></svg>"#,
    ];
    for text in readers::spellings()
        .iter()
        .map(String::as_str)
        .chain(others)
    {
        assert_survives(text.as_bytes(), 80, |bytes| {
            let placement = [Placement::Boundary, Placement::Mixed][bytes.len() % 2];
            Ok(figure(bytes).placement(placement).base("none"))
        });
    }
}

#[test]
fn damaged_annotations() {
    for bytes in annotations::formats() {
        assert_survives(&bytes, 200, |bytes| Ok(figure(bytes)));
    }
}

#[test]
fn damaged_containers() {
    let bare = |bytes| Ok(figure(bytes).base("none"));
    for files in [containers::shapefile(), containers::workbook()] {
        for index in 0..files.len() {
            assert_survives(&files[index].1, 60, |bytes| {
                let mut files = files.clone();
                files[index].1 = bytes;
                bare(containers::zipped(&files))
            });
        }
    }
    assert_survives(&containers::geopackage(), 300, bare);
    assert_survives(&containers::zipped(&containers::shapefile()), 100, bare);
}

#[test]
fn damaged_images() {
    let vector = r#"<svg xmlns="http://www.w3.org/2000/svg" width="20" height="20"><rect width="9" height="9"/></svg>"#;
    for image in [png([20, 20]), vector.into()] {
        assert_survives(&image, 200, |bytes| {
            Ok(figure("name,x,y\nA,5,5").image(Source::memory("image", bytes)))
        });
    }
}

#[test]
fn damaged_styles_and_figure_files() {
    let style = include_bytes!("../../styles/atlas.toml");
    assert_survives(style, 400, |bytes| {
        Ok(figure(TOWNS)
            .base("none")
            .title("Towns")
            .style(Source::memory("style", bytes)))
    });

    let scratch = Scratch::new();
    scratch.write("towns.csv", TOWNS);
    let file = "input = 'towns.csv'\nsize = [600, 400]\nbbox = [3, 57, 22, 72]\nbase = 'none'\ntop = 3\nscale = 2\n\
                [labels.Oslo]\npin = 'left:0.3'\nleaders = 2";
    assert_survives(file.as_bytes(), 400, |bytes| {
        Figure::open(scratch.write("figure.toml", bytes))
    });
}

#[test]
fn damaged_problems() {
    let sites = r#""frame":[80,60],"track":9,"effort":0.01,"sites":[{"at":[30,12],"size":[9,4],"label":0},
        {"at":[9,40],"to":26,"allow":[0,2],"size":[20,5],"weight":2},{"at":[50,12],"size":[7,7],"image":0}],
        "slots":[{"side":"left","at":15},{"side":"left","span":[38,42]},{"side":"top","at":20}]"#;
    let mut answered = 0;
    for seed in 0..6000 {
        let random = &mut Random::new(seed);
        let leader = random.pick(&["po", "opo", "do", "s"]);
        let (model, objective) = (
            random.pick(&["fixed2", "fixed4", "slider4", "rotated"]),
            random.pick(&["length", "count", "crossings", "size"]),
        );
        let whole = format!(
            r#"{{"leader":"{leader}","model":"{model}","objective":"{objective}",{sites}}}"#
        );
        let whole = whole.replace("top", random.pick(&["top", "left", "right"]));
        let bytes = damaged(random, whole.as_bytes());
        if let Ok(Ok(answer)) = serde_json::from_slice(&bytes).map(|problem| solve::solve(&problem))
        {
            assert!(
                answer
                    .leaders
                    .iter()
                    .flat_map(|leader| leader.path.concat())
                    .all(f64::is_finite),
                "seed {seed}"
            );
            answered += 1;
        }
        if let Ok(Ok(answer)) =
            serde_json::from_slice(&bytes).map(|problem| points::solve(&problem))
        {
            assert!(
                answer
                    .boxes
                    .iter()
                    .flatten()
                    .flatten()
                    .all(|v| v.is_finite()),
                "seed {seed}"
            );
        }
    }
    assert!(answered > 300, "{answered}");
}
