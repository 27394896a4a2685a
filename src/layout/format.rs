//! The layout as users get it.

use serde::{Deserialize, Serialize};

use crate::figure::Chosen;
use crate::geometry::Point;
use crate::keyword::keywords;
use crate::solve::Side;

pub(super) const FORMAT_VERSION: u32 = 1;

keywords! {
    /// Where a label stands.
    #[non_exhaustive]
    pub enum Place {
        /// At the left side.
        Left = "left",
        /// At the right side.
        Right = "right",
        /// Above the picture.
        Top = "top",
        /// Below the picture.
        Bottom = "bottom",
        /// In the column between two pictures.
        Between = "between",
        /// In the picture, without a leader.
        Inside = "inside",
        /// In the picture, with a leader.
        Near = "near",
        /// At the outline of the drawing.
        Contour = "contour",
    }
}

pub(super) fn place_of(side: Side) -> Place {
    [Place::Left, Place::Right, Place::Top, Place::Bottom][side as usize]
}

/// Where everything in a figure is, in px with y down. Boxes are `[x, y, width, height]`.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Layout {
    /// The version of this format.
    pub version: u32,
    /// The width and height of the canvas.
    pub size: [f64; 2],
    /// The pictures.
    pub panels: Vec<Panel>,
    /// The room for labels at the left, right, top and bottom of each frame, and between two pictures.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub margin: Option<[f64; 5]>,
    /// What the labels name.
    pub sites: Vec<Site>,
    /// The labels. In a series, each panel has its own.
    pub labels: Vec<Label>,
    /// The headings of groups.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub headings: Vec<Heading>,
    /// What the numerals stand for, if there are any.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub key: Vec<KeyEntry>,
    /// The brackets over groups, and those that were added.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub brackets: Vec<Bracket>,
    /// The figures of a page of panels.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub cells: Vec<Cell>,
    /// The small maps within the pictures.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub insets: Vec<Inset>,
    /// What the colours and sizes stand for.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub legend: Option<Legend>,
    /// The scale bar of the first picture.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub scale_bar: Option<ScaleBar>,
    /// The scale bars of all pictures.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub scale_bars: Vec<ScaleBar>,
    /// The small globe of the first picture.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub locator: Option<Guide>,
    /// The north arrow of the first picture.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub north: Option<Guide>,
    /// The names that the base gives its countries, seas and cities.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub context: Vec<Lettering>,
    /// The degrees of the graticule.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub ticks: Vec<Lettering>,
    /// The lines from sites to labels.
    pub leaders: Vec<Leader>,
    /// The labels that were left out.
    pub unlabeled: Vec<Unlabeled>,
    /// Measures of the leaders.
    pub report: Report,
    /// The options that were chosen for the figure, if any were.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub chosen: Option<Chosen>,
    /// How good the figure is.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub score: Option<Score>,
}

impl Layout {
    /// A canvas with nothing on it.
    pub(super) fn blank(size: [f64; 2]) -> Self {
        Self {
            version: FORMAT_VERSION,
            size,
            panels: Vec::new(),
            margin: None,
            sites: Vec::new(),
            labels: Vec::new(),
            headings: Vec::new(),
            key: Vec::new(),
            brackets: Vec::new(),
            locator: None,
            north: None,
            context: Vec::new(),
            ticks: Vec::new(),
            cells: Vec::new(),
            insets: Vec::new(),
            legend: None,
            scale_bar: None,
            scale_bars: Vec::new(),
            leaders: Vec::new(),
            unlabeled: Vec::new(),
            report: Report::default(),
            chosen: None,
            score: None,
        }
    }
}

/// One picture.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Panel {
    /// The box that its side labels stand around.
    pub frame: [f64; 4],
    /// The part of that box which the picture fills.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub picture: Option<[f64; 4]>,
}

/// A point, or a horizontal segment.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Site {
    /// An index into the panels.
    pub panel: usize,
    /// The point, or one end of the segment.
    pub at: Point,
    /// The x of the segment's other end.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub to: Option<f64>,
}

/// A label as it is set.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Label {
    /// The whole text, before wrapping.
    pub text: String,
    /// Its box, before any turn.
    #[serde(rename = "box")]
    pub bounds: [f64; 4],
    /// Where it stands.
    pub place: Place,
    /// The degrees by which the box is turned clockwise about its centre.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub angle: Option<f64>,
    /// For a label without a leader: an index into the sites.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub site: Option<usize>,
    /// Its second line.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub detail: Option<String>,
    /// The numeral that is set in place of its text.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub number: Option<usize>,
    /// The short form that is set in place of its text.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub short: Option<String>,
    /// The numeral or the letters of its own that are set in place of its text.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub mark: Option<String>,
    /// The size of its type in px.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub size: Option<f64>,
}

impl Label {
    /// What is set in place of its text.
    pub(crate) fn stand_in(&self) -> Option<String> {
        let number = self.number.map(|number| number.to_string());
        self.mark.clone().or(number).or(self.short.clone())
    }
}

/// A small map within a picture.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Inset {
    /// An index into the panels.
    pub panel: usize,
    /// Its box.
    pub frame: [f64; 4],
}

/// What the colours and sizes stand for.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Legend {
    /// Its box.
    #[serde(rename = "box")]
    pub bounds: [f64; 4],
    /// Its lines, without the titles.
    pub entries: Vec<LegendEntry>,
}

/// A line of the legend.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct LegendEntry {
    /// A class, a category or an amount.
    pub text: String,
    /// The box of its colour or its marker.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub swatch: Option<[f64; 4]>,
}

/// A scale bar.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct ScaleBar {
    /// An index into the panels.
    #[serde(default)]
    pub panel: usize,
    /// An index into the insets, if it is the bar of one.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub inset: Option<usize>,
    /// The box around the bar and its text.
    #[serde(rename = "box")]
    pub bounds: [f64; 4],
    /// The distance that it stands for, such as "50 km".
    pub text: String,
    /// Its length in px.
    pub length: f64,
}

/// A line of the key.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct KeyEntry {
    /// The numeral, or beside a `mark` the number of its line.
    pub number: usize,
    /// The mark that is set in place of the numeral.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub mark: Option<String>,
    /// What it stands for.
    pub text: String,
    /// The box around both.
    #[serde(rename = "box")]
    pub bounds: [f64; 4],
}

/// The heading of a group of labels.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Heading {
    /// Its text.
    pub text: String,
    /// Its box, before any turn.
    #[serde(rename = "box")]
    pub bounds: [f64; 4],
}

/// A small globe or a north arrow.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Guide {
    /// Its box.
    #[serde(rename = "box")]
    pub bounds: [f64; 4],
}

/// Words on a map that are no label.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Lettering {
    /// Its text.
    pub text: String,
    /// The upright box around it.
    #[serde(rename = "box")]
    pub bounds: [f64; 4],
}

/// A bracket with its name.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Bracket {
    /// Its name.
    pub text: String,
    /// The box of that.
    #[serde(rename = "box")]
    pub bounds: [f64; 4],
    /// The ends of its spine.
    pub span: [Point; 2],
}

/// One figure on a page of panels.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Cell {
    /// Its letter.
    pub letter: String,
    /// Its room on the page, without its letter.
    #[serde(rename = "box")]
    pub bounds: [f64; 4],
    /// The indices of its pictures among the panels.
    pub panels: Vec<usize>,
    /// As for a figure that stands alone.
    pub margin: Option<[f64; 5]>,
    /// The options that were chosen for it, if any were.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub chosen: Option<Chosen>,
}

/// The line from a site to a label.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Leader {
    /// An index into the sites.
    pub site: usize,
    /// An index into the labels.
    pub label: usize,
    /// It starts within 4 px of its site.
    pub path: Vec<Point>,
}

/// A label that is not in the figure.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Unlabeled {
    /// Its text, or the id of a part without a title.
    pub text: String,
    /// Why it was left out.
    pub reason: String,
}

/// What an editor would hold against a figure. Lower is better.
///
/// The terms compare figures of the same data. Their weights may change with a release.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
#[non_exhaustive]
pub struct Score {
    /// The sum of the terms.
    pub total: f64,
    /// Names that are left out, by their importance.
    pub missing: f64,
    /// The share of the canvas that is not picture.
    pub picture: f64,
    /// Small type.
    pub type_size: f64,
    /// Numerals and short forms.
    pub stand_ins: f64,
    /// Leaders that cross.
    pub crossings: f64,
    /// The length and the bends of leaders.
    pub leaders: f64,
    /// Leaders and dots that all but touch.
    pub clearance: f64,
    /// Names that lie on the areas of others.
    pub doubt: f64,
    /// Art that names hide.
    pub covered: f64,
    /// A page that is partly blank, or too high.
    pub page: f64,
    /// Areas that are enlarged.
    pub insets: f64,
    /// Two drawings without a column that shows what corresponds.
    pub comparison: f64,
}

impl Score {
    fn terms(&mut self) -> [&mut f64; 12] {
        [
            &mut self.missing,
            &mut self.picture,
            &mut self.type_size,
            &mut self.stand_ins,
            &mut self.crossings,
            &mut self.leaders,
            &mut self.clearance,
            &mut self.doubt,
            &mut self.covered,
            &mut self.page,
            &mut self.insets,
            &mut self.comparison,
        ]
    }

    /// The score of two figures together.
    pub(super) fn plus(mut self, mut other: Self) -> Self {
        for (term, added) in self.terms().into_iter().zip(other.terms()) {
            *term += *added;
        }
        self.totalled()
    }

    /// With its terms rounded as all numbers of a layout are, and their sum.
    pub(super) fn totalled(mut self) -> Self {
        let mut total = 0.0;
        for term in self.terms() {
            *term = rounded(*term);
            total += *term;
        }
        Self {
            total: rounded(total),
            ..self
        }
    }
}

/// To two decimals, and never to a negative zero.
pub(super) fn rounded(number: f64) -> f64 {
    (number * 100.0).round() / 100.0 + 0.0
}

/// Measures of all leaders together.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Report {
    /// Pairs of leaders of different labels that share a point.
    pub crossings: usize,
    /// Their total length.
    pub length: f64,
    /// Their bends.
    pub bends: usize,
}
