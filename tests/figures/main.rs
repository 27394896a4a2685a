//! Whole figures, through the library.

mod additions;
mod annotations;
mod back_ends;
mod choosing;
mod comparisons;
mod constraints;
mod containers;
mod damage;
mod data;
mod drawings;
mod exports;
mod framing;
mod golden;
mod judge;
mod keeping;
mod keys;
mod layers;
mod layouts;
mod legends;
mod maps;
mod markup;
mod near;
mod options;
mod pages;
mod panels;
mod plates;
mod plots;
mod privacy;
#[path = "../support/random.rs"]
mod random;
mod readers;
#[path = "../support/scratch.rs"]
mod scratch;
mod settings;
mod steadiness;
mod surroundings;
mod systems;
mod tables;
mod texts;
mod tiffs;
#[path = "../support/touch.rs"]
mod touch;

use outlabel::layout::{Label, Layout};
use outlabel::{Drawing, Figure, Format, Placement, Source, Spelling, WarningKind};
use random::Random;
use scratch::Scratch;
use serde_json::{Value, json};

const TOWNS: &str =
    "name,lon,lat,people\nOslo,10.75,59.91,700\nTromsø,18.96,69.65,77\nÅlesund,6.15,62.47,67\n";

const PLACEMENTS: [Placement; 5] = [
    Placement::Boundary,
    Placement::Contour,
    Placement::Near,
    Placement::Inside,
    Placement::Mixed,
];

fn figure(bytes: impl Into<Vec<u8>>) -> Figure {
    Figure::new(Source::memory("data", bytes)).no_system_fonts(true)
}

fn sample(name: &str) -> Figure {
    Figure::new(format!("samples/data/{name}"))
}

fn cells() -> Figure {
    Figure::compare([
        "samples/data/plant-cell.svg",
        "samples/data/animal-cell.svg",
    ])
}

fn keeping(figure: &Figure, layout: &Layout) -> Figure {
    figure
        .clone()
        .keep(Source::memory("kept", serde_json::to_vec(layout).unwrap()))
}

/// A collection of named geometries, each given as its type and coordinates.
fn features<'a>(items: impl IntoIterator<Item = (&'a str, &'a str, Value)>) -> String {
    let feature = |(name, kind, coordinates)| json!({"type": "Feature", "properties": {"name": name}, "geometry": {"type": kind, "coordinates": coordinates}});
    json!({"type": "FeatureCollection", "features": items.into_iter().map(feature).collect::<Vec<_>>()}).to_string()
}

/// The layout, which must be valid and free of crossings.
fn laid_out(figure: &Figure) -> Layout {
    let layout = figure.draw().unwrap().layout().clone();
    assert_eq!(judge::crossings(&layout), 0);
    layout
}

fn label<'a>(layout: &'a Layout, text: &str) -> &'a Label {
    layout
        .labels
        .iter()
        .find(|label| label.text == text)
        .unwrap()
}

/// Where the first leader of a label starts.
fn site(layout: &Layout, text: &str) -> [f64; 2] {
    layout
        .leaders
        .iter()
        .find(|leader| layout.labels[leader.label].text == text)
        .unwrap()
        .path[0]
}

fn texts(layout: &Layout) -> Vec<&str> {
    let mut texts: Vec<&str> = layout
        .labels
        .iter()
        .map(|label| label.text.as_str())
        .collect();
    texts.sort_unstable();
    texts
}

/// The sizes of the labels' type, from the smallest.
fn type_sizes(layout: &Layout) -> Vec<f64> {
    let mut sizes: Vec<f64> = layout
        .labels
        .iter()
        .map(|label| label.size.unwrap())
        .collect();
    sizes.sort_by(f64::total_cmp);
    sizes.dedup();
    sizes
}

fn svg(drawing: &Drawing) -> String {
    String::from_utf8(drawing.encode(Format::Svg).unwrap()).unwrap()
}

fn png([width, height]: [u32; 2]) -> Vec<u8> {
    let mut bytes = Vec::new();
    let mut writer = png::Encoder::new(&mut bytes, width, height)
        .write_header()
        .unwrap();
    writer
        .write_image_data(&vec![200; (width * height) as usize])
        .unwrap();
    writer.finish().unwrap();
    bytes
}

/// The colour of the picture alone at the site of a label.
fn colour_at(figure: &Figure, text: &str) -> [u8; 3] {
    let bare = "leader = { color = 'none', halo = 'none', dot = 0 }\nmarker = { fill = 'none', stroke = 'none' }";
    let drawing = figure
        .clone()
        .style(Source::memory("bare", bare))
        .tint(outlabel::Tint::None)
        .draw()
        .unwrap();
    pixel(&drawing, site(drawing.layout(), text))
}

fn pixel(drawing: &Drawing, [x, y]: [f64; 2]) -> [u8; 3] {
    let bytes = drawing.encode(Format::Png).unwrap();
    let mut reader = png::Decoder::new(std::io::Cursor::new(bytes))
        .read_info()
        .unwrap();
    let mut pixels = vec![0; reader.output_buffer_size().unwrap()];
    let frame = reader.next_frame(&mut pixels).unwrap();
    let start = y as usize * frame.line_size + x as usize * frame.color_type.samples();
    pixels[start..start + 3].try_into().unwrap()
}

#[track_caller]
fn assert_says(message: &str, words: &[&str]) {
    assert!(
        words.iter().all(|word| message.contains(word)),
        "{words:?} are not all in: {message}"
    );
}

#[track_caller]
fn assert_refused(figure: &Figure, words: &[&str]) {
    let error = figure.draw().unwrap_err().spelled(Spelling::Command);
    assert_says(&error.to_string(), words);
}

#[track_caller]
fn assert_warned(figure: &Figure, words: &[&str]) {
    let warnings = figure.draw().unwrap().diagnostics().to_vec();
    let lines = warnings
        .into_iter()
        .map(|warning| format!("{}\n", warning.spelled(Spelling::Command)));
    assert_says(&lines.collect::<String>(), words);
}

#[track_caller]
fn assert_quiet(figure: &Figure) {
    assert_eq!(figure.draw().unwrap().warnings(), [""; 0]);
}

fn is_warned_of(drawing: &Drawing, kind: WarningKind) -> bool {
    drawing
        .diagnostics()
        .iter()
        .any(|warning| warning.kind() == kind)
}

fn styled(figure: Figure, style: &str) -> Figure {
    figure.style(Source::memory("style", style))
}

fn only(figure: Figure, condition: &str) -> Figure {
    figure.filter(condition.parse().unwrap())
}

/// The names of a figure's labels, in the order of the alphabet and between spaces.
fn names(figure: &Figure) -> String {
    texts(&laid_out(figure)).join(" ")
}

fn middle([x, y, width, height]: [f64; 4]) -> [f64; 2] {
    [x + width / 2.0, y + height / 2.0]
}
