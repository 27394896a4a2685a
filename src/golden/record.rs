//! What a golden image knows of its figure besides the layout.

use std::collections::{BTreeMap, HashMap};
use std::path::Path;

use serde::{Deserialize, Serialize};

use super::outputs;
use crate::drawing::{Drawing, Format};
use crate::error::Result;
use crate::files;
use crate::geometry::{Point, Rect, plus};
use crate::layout::sheet::{Furnishing, Mark, Purpose, Sheet, TextBox};
use crate::style::Color;

pub(super) const VERSION: &str = env!("CARGO_PKG_VERSION");
/// The role of the texts in a plot.
pub(super) const PLOT_TEXT: &str = "text";

/// Values by their names.
pub(super) type Facts = BTreeMap<String, String>;

#[derive(Default, Serialize, Deserialize)]
#[serde(default)]
pub(super) struct Record {
    /// The version that drew it.
    pub version: String,
    /// The way from the image's folder to its figure file, if it has one.
    pub figure: Option<String>,
    /// For each label of the layout, the box around what it names, in shares of its picture.
    pub features: Vec<[f64; 4]>,
    /// All texts but the labels.
    pub texts: Vec<Text>,
    pub style: Facts,
    /// The colour of each line of the legend.
    pub legend: Facts,
    /// For each format that the figure writes.
    pub outputs: BTreeMap<String, Facts>,
}

#[derive(Clone, Serialize, Deserialize)]
pub(super) struct Text {
    /// Such as "title" or "legend".
    pub role: String,
    pub text: String,
    #[serde(rename = "box")]
    pub bounds: Option<[f64; 4]>,
}

impl Record {
    /// The record of a drawing whose golden image is at this path.
    pub fn of(drawing: &Drawing, image: &Path) -> Result<Self> {
        let figure = &drawing.figure;
        let mut texts = texts(&drawing.sheet);
        texts.extend(figure.alt.iter().map(|alt| Text {
            role: "description".into(),
            text: alt.clone(),
            bounds: None,
        }));
        let mut outputs = BTreeMap::new();
        for path in figure.outputs() {
            let format = Format::of(path)?;
            outputs.insert(format.to_string(), outputs::facts(drawing, format)?);
        }
        Ok(Self {
            version: VERSION.into(),
            figure: figure
                .file()
                .map(|file| files::way(files::folder_of(image), file)),
            features: features(&drawing.sheet),
            texts,
            style: (*drawing.style_keys).clone(),
            legend: legend_colours(&drawing.sheet),
            outputs,
        })
    }

    pub fn of_plot(texts: Vec<(String, [f64; 4])>) -> Self {
        let texts = texts.into_iter().map(|(text, bounds)| Text {
            role: PLOT_TEXT.into(),
            text,
            bounds: Some(bounds),
        });
        Self {
            version: VERSION.into(),
            texts: texts.collect(),
            ..Self::default()
        }
    }
}

fn boxed(rect: Rect, decimals: f64) -> [f64; 4] {
    let [x, y] = rect.min;
    let [width, height] = rect.size();
    [x, y, width, height].map(|number| (number * decimals).round() / decimals)
}

fn texts(sheet: &Sheet) -> Vec<Text> {
    let mut texts = Vec::new();
    let mut add = |role: &str, text: &TextBox, origin: Point| {
        let rect = Rect::new(plus(text.rect.min, origin), text.rect.size());
        texts.push(Text {
            role: role.into(),
            text: text.block.text.clone(),
            bounds: Some(boxed(rect, 100.0)),
        });
    };
    let on_canvas = sheet.texts.iter().map(|text| (text, [0.0; 2]));
    let in_panes = sheet
        .panes
        .iter()
        .flat_map(|pane| pane.texts.iter().map(|text| (text, pane.origin)));
    for (text, origin) in on_canvas.chain(in_panes) {
        match text.purpose {
            Purpose::Title => add("title", text, origin),
            Purpose::Caption => add("caption", text, origin),
            Purpose::Note => add("note", text, origin),
            Purpose::Heading => add("heading", text, origin),
            // The lines of a key are the labels' texts.
            Purpose::Label(..) | Purpose::Key(_) | Purpose::KeyNumber | Purpose::Entry => {}
        }
    }
    for (furniture, origin) in sheet.all_furniture() {
        let role = match furniture.kind {
            Furnishing::Legend => "legend",
            Furnishing::ScaleBar(_) => "scale bar",
            Furnishing::Caption | Furnishing::Arrow => "caption",
            Furnishing::Bracket => "bracket",
            Furnishing::Locator | Furnishing::North => "guide",
            Furnishing::Ticks => "tick",
            Furnishing::Context => "context",
        };
        for text in &furniture.texts {
            add(role, text, origin);
        }
    }
    texts
}

fn features(sheet: &Sheet) -> Vec<[f64; 4]> {
    let mut features = Vec::new();
    for pane in &sheet.panes {
        let mut bounds = HashMap::<usize, Rect>::new();
        for item in &pane.map.items {
            if let Some(label) = item.label {
                let around = bounds.entry(label).or_insert(Rect::EMPTY);
                *around = around.join(item.shape.bounds());
            }
        }
        let in_shares = |p: Point| pane.map.extent.mapped_to(Rect::UNIT, p);
        for label in pane.texts.iter().filter_map(TextBox::label) {
            // A label between two pictures may name nothing in this one.
            features.push(bounds.get(&label).map_or([-1.0; 4], |rect| {
                boxed(Rect::around([rect.min, rect.max].map(in_shares)), 1000.0)
            }));
        }
    }
    features
}

fn legend_colours(sheet: &Sheet) -> Facts {
    let mut colours = Facts::new();
    for (furniture, _) in sheet.all_furniture() {
        let entries = furniture
            .texts
            .iter()
            .filter(|text| text.purpose == Purpose::Entry);
        for (entry, mark) in entries.zip(&furniture.marks) {
            let Mark::Symbol(symbol, _) = *mark else {
                continue;
            };
            let Color([red, green, blue, _]) = symbol.colour;
            colours.insert(
                entry.block.text.clone(),
                format!("#{red:02x}{green:02x}{blue:02x}"),
            );
        }
    }
    colours
}
