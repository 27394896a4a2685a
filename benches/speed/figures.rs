//! Whole figures, from GeoJSON in memory to SVG, PNG and PDF, stage by stage.

use std::cell::RefCell;
use std::time::Instant;

use outlabel::solve::Side::*;
use outlabel::{Coords, Figure, Format, Placement, Source};
use serde_json::{Value, json};

use crate::solvers::cases;
use crate::{Case, Job, Random};

pub const STAGES: [&str; 6] = ["input", "project", "layout", "render", "png", "pdf"];

pub const CASES: &[Case] = cases! {
    "points", 50, |random, n| job(towns(random, n));
    "points, many", 400, |random, n| job(towns(random, n));
    "points, four sides", 100, |random, n| job(towns(random, n).sides([Left, Top, Right, Bottom]));
    "points, contour", 400, |random, n| job(towns(random, n).placement(Placement::Contour));
    "points, mixed", 200, |random, n| job(towns(random, n).placement(Placement::Mixed));
    "points, mixed, many", 200_000, |random, n| job(towns(random, n).placement(Placement::Mixed).size(2000, 1400));
    "points, inside", 10_000, |random, n| job(towns(random, n).placement(Placement::Inside).size(2000, 1400));
    "points, near", 10_000, |random, n| job(near(towns(random, n), n));
    "drawing, 100 parts in n paths", 10_000, |random, n| job(drawing(random, n));
    "contour, 75 parts in n paths", 1000, |random, n| job(drawing(random, n).top(75).placement(Placement::Contour));
    "two pictures, shared labels", 90, |random, n| job(Figure::compare([table(random, n), table(random, n)]).coords(Coords::Plane));
    "mask, 500 regions in n pixels", 25_000_000, |random, n| job(mask(random, n));
    "photograph of n pixels", 40_000_000, |random, n| job(photograph(random, n));
    "shapefile of n MB", 100, |random, n| shapefile(random, n);
    "50 areas, n positions", 1_000_000, |random, n| job(islands(random, n / 50));
};

fn job(figure: Figure) -> Job {
    Box::new(move || {
        let laps = RefCell::new((Instant::now(), vec![0.0; STAGES.len()]));
        let lap = |stage: &str| {
            let (since, seconds) = &mut *laps.borrow_mut();
            let taken = std::mem::replace(since, Instant::now())
                .elapsed()
                .as_secs_f64();
            seconds[STAGES.iter().position(|known| *known == stage).unwrap()] += taken;
        };
        let drawing = figure.draw_in_laps(&lap).unwrap();
        for (format, stage) in [
            (Format::Svg, "render"),
            (Format::Png, "png"),
            (Format::Pdf, "pdf"),
        ] {
            std::hint::black_box(drawing.encode(format).unwrap());
            lap(stage);
        }
        (
            format!("{} labels", drawing.layout().labels.len()),
            laps.into_inner().1,
        )
    })
}

fn figure(geometries: impl Iterator<Item = Value>) -> Figure {
    let feature = |(index, geometry): (usize, Value)| {
        let name = format!("{} {index}", ["Bay", "Newtown", "Upper Falls"][index % 3]);
        json!({"type": "Feature", "properties": {"name": name}, "geometry": geometry}).to_string()
    };
    let features = geometries
        .enumerate()
        .map(feature)
        .collect::<Vec<_>>()
        .join(",");
    Figure::new(Source::memory(
        "random",
        format!(r#"{{"type":"FeatureCollection","features":[{features}]}}"#),
    ))
}

fn towns(random: &mut Random, count: usize) -> Figure {
    figure(
        (0..count)
            .map(|_| json!({"type": "Point", "coordinates": [30.0 * random.unit(), 35.0 + 15.0 * random.unit()]})),
    )
}

/// On a canvas that grows with the number of labels, so that each size is as crowded as the other.
fn near(figure: Figure, count: usize) -> Figure {
    let side = (count as f64).sqrt();
    figure
        .placement(Placement::Near)
        .size((60.0 * side) as u32, (42.0 * side) as u32)
}

/// Sites in about the same places in each picture, which lacks one in eight.
fn table(random: &mut Random, count: usize) -> Source {
    let row = |index: usize| {
        let [x, y] =
            [(index * 37 % count) as f64 / 2.0, index as f64].map(|v| v + 4.0 * random.unit());
        (random.below(8) > 0).then(|| format!("Part {index},{x},{y}\n"))
    };
    Source::memory(
        "table",
        format!(
            "name,x,y\n{}",
            (0..count).filter_map(row).collect::<String>()
        ),
    )
}

/// About 250 bytes a path.
fn drawing(random: &mut Random, paths: usize) -> Figure {
    let mut text =
        String::from(r#"<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 1000 1000">"#);
    for part in 0..100 {
        text += &format!("<g><title>Part {part}</title>");
        for _ in 0..paths / 100 {
            let [x, y] = [part % 10, part / 10]
                .map(|cell| 90.0 * f64::from(cell) + 40.0 + 110.0 * random.unit());
            let curves: String = (0..30)
                .map(|_| format!(" {:.3}", 30.0 * random.unit() - 15.0))
                .collect();
            text += &format!(
                r##"<path fill="#{:06x}" stroke="#333" d="M{x:.2} {y:.2}c{curves}z"/>"##,
                random.below(1 << 24)
            );
        }
        text += "</g>";
    }
    Figure::new(Source::memory("drawing", text + "</svg>"))
}

/// A 16-bit label image of discs, written row by row so that it adds little to the peak memory.
fn mask(random: &mut Random, pixels: usize) -> Figure {
    let (side, mut bytes) = (pixels.isqrt(), Vec::new());
    let radii: Vec<f64> = (0..500).map(|_| 0.2 + 0.28 * random.unit()).collect();
    let mut encoder = png::Encoder::new(&mut bytes, side as u32, side as u32);
    encoder.set_depth(png::BitDepth::Sixteen);
    let mut writer = encoder.write_header().unwrap();
    let mut rows = writer.stream_writer().unwrap();
    for y in 0..side {
        let value = |x: usize| {
            let [u, v] = [25.0 * x as f64, 20.0 * y as f64].map(|at| at / side as f64);
            let region = u as usize + 25 * v as usize;
            if (u.fract() - 0.5).hypot(v.fract() - 0.5) < radii[region] {
                region as u16 + 1
            } else {
                0
            }
        };
        std::io::Write::write_all(
            &mut rows,
            &(0..side)
                .flat_map(|x| value(x).to_be_bytes())
                .collect::<Vec<_>>(),
        )
        .unwrap();
    }
    rows.finish().unwrap();
    writer.finish().unwrap();
    Figure::new(Source::memory("mask", bytes)).placement(Placement::Near)
}

/// A grainy PNG in colour, with ten labels.
fn photograph(random: &mut Random, pixels: usize) -> Figure {
    let (side, mut bytes) = (pixels.isqrt(), Vec::new());
    let samples: Vec<u8> = (0..3 * side * side)
        .map(|at| (at / (3 * side) * 200 / side + at % 3 * 16 + random.below(8)) as u8)
        .collect();
    let mut encoder = png::Encoder::new(&mut bytes, side as u32, side as u32);
    encoder.set_color(png::ColorType::Rgb);
    encoder.set_compression(png::Compression::Fast);
    encoder
        .write_header()
        .unwrap()
        .write_image_data(&samples)
        .unwrap();
    let cell =
        |_| json!({"type": "Point", "coordinates": [random.below(side), random.below(side)]});
    figure((0..10).map(cell)).image(Source::memory("photograph", bytes))
}

/// Wavy rings of 2,000 positions in a file, which is read as it is streamed.
fn shapefile(random: &mut Random, megabytes: usize) -> Job {
    let file = tempfile::NamedTempFile::new().unwrap();
    let (mut writer, count) = (
        shapefile::ShapeWriter::new(std::io::BufWriter::new(file.as_file())),
        megabytes * 32,
    );
    for index in 0..count {
        let (centre, phase) = (
            [index % count.isqrt(), index / count.isqrt()].map(|cell| 0.2 * cell as f64),
            random.unit(),
        );
        let corner = |step: u32| {
            let angle = std::f64::consts::TAU * f64::from(step) / 2000.0;
            let radius =
                0.08 + 0.015 * (7.0 * (angle + phase)).sin() + 0.003 * (61.0 * angle).sin();
            shapefile::Point::new(
                centre[0] + radius * angle.cos(),
                40.0 + centre[1] + radius * angle.sin(),
            )
        };
        writer
            .write_shape(&shapefile::Polygon::new(shapefile::PolygonRing::Outer(
                (0..2000).map(corner).collect(),
            )))
            .unwrap();
    }
    drop(writer);
    let draw = job(Figure::new(file.path()));
    Box::new(move || {
        let _kept = &file;
        draw()
    })
}

/// Fifty wavy rings of `corners` positions each.
fn islands(random: &mut Random, corners: usize) -> Figure {
    figure((0..50).map(|index| {
        let centre = [
            3.0 * f64::from(index % 10),
            35.0 + 3.0 * f64::from(index / 10),
        ]
        .map(|v| v + random.unit());
        let corner = |step: usize| {
            let angle = std::f64::consts::TAU * step as f64 / corners as f64;
            let radius = 0.8 + 0.15 * (7.0 * angle).sin() + 0.03 * (61.0 * angle).sin();
            [
                centre[0] + radius * angle.cos(),
                centre[1] + radius * angle.sin(),
            ]
            .map(|v| (v * 1e6).round() / 1e6)
        };
        json!({"type": "Polygon", "coordinates": [(0..=corners).map(corner).collect::<Vec<_>>()]})
    }))
}
