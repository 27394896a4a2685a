//! The description of a figure. Flags, figure files and library calls all fill in this one struct.

mod addition;
mod builder;
mod chosen;
mod file;
mod grid;
mod layer;
mod lengths;
mod panels;
mod pixel_size;
mod spelled;
mod theme;
mod typed;
pub(crate) mod unused;
mod values;

use std::collections::BTreeMap;
use std::path::PathBuf;

pub use addition::{Addition, Shown};
pub use chosen::Chosen;
pub(crate) use grid::Grid;
#[cfg(feature = "cli")]
use headings::*;
pub use layer::Layer;
pub use lengths::{Length, Unit};
pub(crate) use lengths::{POINT, PX_PER_INCH, Size, TextSize};
pub(crate) use pixel_size::{IMPERIAL, METRIC, in_words};
use schemars::JsonSchema;
use serde::Deserialize;
pub(crate) use theme::{Facet, Theme};
pub use typed::{Classes, Projection};
pub use values::{
    Arrangement, Coords, Fit, Hold, KeyLayout, LegendPosition, Numerals, Overlay, Placement, Sites,
    Spacing, Tint, Units, Unshared,
};
pub(crate) use values::{At, Bbox, Columns, Entries, Inset, List, NamedHold, Sides, Window};

use crate::input::settings::{Several, several, texts_or_tables};
use crate::input::{Filter, Source};
use crate::solve::{LeaderKind, Side};
use crate::style::{LeaderEnd, Rule};
use crate::text::RichText;

#[cfg(feature = "cli")]
mod headings {
    pub const CHOOSING: &str = "Choosing features and labels";
    pub const PLACING: &str = "Placing labels";
    pub const COORDINATES: &str = "Coordinates and pictures";
    pub const DATA: &str = "Showing data";
    pub const CONTEXT: &str = "Saying where a map is";
    pub const LOOKS: &str = "Looks";
}

/// What to draw. Nothing is read until it is drawn.
#[derive(Clone, Debug, Default, Deserialize, JsonSchema)]
#[cfg_attr(feature = "cli", derive(clap::Args), command(about = None, long_about = None))]
#[serde(default, deny_unknown_fields)]
#[schemars(title = "outlabel figure", !default)]
pub struct Figure {
    /// The version of the file format
    #[cfg_attr(feature = "cli", arg(skip))]
    #[serde(rename = "version")]
    #[schemars(range(min = 1, max = 1))]
    _version: Option<u32>,
    /// The data to label. Several inputs are pictures that share their labels
    #[cfg_attr(feature = "cli", arg(skip))]
    #[serde(alias = "inputs", deserialize_with = "several")]
    #[schemars(with = "Several")]
    pub(crate) input: Vec<Source>,
    /// Files to write: .svg, .png, .pdf, .tif, .jpg, .html, or .json for the layout
    #[cfg_attr(feature = "cli", arg(skip))]
    #[serde(alias = "outputs", deserialize_with = "several")]
    #[schemars(with = "Several")]
    pub(crate) output: Vec<PathBuf>,
    /// Changes to the features that match and to their labels, as in a style, after whose rules they come
    #[cfg_attr(feature = "cli", arg(skip))]
    #[serde(rename = "rule")]
    #[schemars(with = "Vec<layer::RuleKeys>")]
    pub(crate) rules: Vec<Rule>,
    /// What each picture shows, where they are small multiples of one input.
    #[cfg_attr(feature = "cli", arg(skip))]
    #[serde(skip)]
    pub(crate) facets: Vec<Facet>,
    /// Changes to single labels, by their text or key
    #[cfg_attr(feature = "cli", arg(skip))]
    pub(crate) labels: BTreeMap<String, Override>,
    /// The figures of a page of panels. The page's keys are their defaults
    #[cfg_attr(feature = "cli", arg(skip))]
    #[serde(rename = "panel")]
    pub(crate) panels: Vec<Figure>,
    /// The panels' places: a letter for each cell, and ; between rows, such as "AB;CC"
    #[cfg_attr(feature = "cli", arg(skip))]
    pub(crate) grid: Option<String>,
    /// In a panel: a figure file whose keys it takes
    #[cfg_attr(feature = "cli", arg(skip))]
    #[serde(rename = "figure")]
    pub(crate) from_file: Option<PathBuf>,
    /// It stands on a page of panels, which has the margins.
    #[cfg_attr(feature = "cli", arg(skip))]
    #[serde(skip)]
    pub(crate) is_panel: bool,
    /// Its input is a picture that is still to get its first label.
    #[cfg_attr(feature = "cli", arg(skip))]
    #[serde(skip)]
    pub(crate) may_be_bare: bool,
    /// A line explains the type of the labels that some pictures lack.
    #[cfg_attr(feature = "cli", arg(skip))]
    #[serde(skip)]
    pub(crate) explains_unshared: bool,
    /// For `check`: the most that a channel of a pixel may differ, of 255
    #[cfg_attr(feature = "cli", arg(skip))]
    pub(crate) tolerance: Option<u8>,
    /// For `check`: how many pixels may differ by more than that
    #[cfg_attr(feature = "cli", arg(skip))]
    #[serde(alias = "pixel-budget")]
    pub(crate) pixel_budget: Option<usize>,
    /// The figure file that this came from, and what there was to say about it.
    #[cfg_attr(feature = "cli", arg(skip))]
    #[serde(skip)]
    pub(crate) origin: Option<(PathBuf, crate::error::Warnings)>,

    /// The label text: a property, a dotted path, or a template like '{name} ({code})'. Default: a name
    #[cfg_attr(feature = "cli", arg(long, value_name = "PROP", help_heading = CHOOSING))]
    pub(crate) label: Option<String>,
    /// A second, quieter line under each label, spelled as for `label`
    #[cfg_attr(feature = "cli", arg(long, value_name = "PROP", help_heading = CHOOSING))]
    pub(crate) detail: Option<String>,
    /// A short form for names that do not fit, spelled as for `label`
    #[cfg_attr(feature = "cli", arg(long, value_name = "PROP", help_heading = CHOOSING))]
    pub(crate) short: Option<String>,
    /// Keep only features that match; also !=, <, <=, >, >=. All repeats apply
    #[cfg_attr(feature = "cli", arg(long = "where", value_name = "PROP=VALUE", help_heading = CHOOSING))]
    #[serde(rename = "where", deserialize_with = "several")]
    #[schemars(with = "Several")]
    pub(crate) filters: Vec<Filter>,
    /// The area shown
    #[cfg_attr(feature = "cli", arg(long, value_name = "W,S,E,N", allow_hyphen_values = true, help_heading = CHOOSING))]
    pub(crate) bbox: Option<Bbox>,
    /// A table whose columns are added to the features, or a list of classes; repeats
    #[cfg_attr(feature = "cli", arg(long, value_name = "FILE", help_heading = CHOOSING))]
    #[serde(deserialize_with = "several")]
    #[schemars(with = "Several")]
    pub(crate) join: Vec<Source>,
    /// The property and the column that match, once for each join. Default: the pair that matches best
    #[cfg_attr(feature = "cli", arg(long, value_name = "KEY[=COLUMN]", help_heading = CHOOSING))]
    #[serde(deserialize_with = "several")]
    #[schemars(with = "Several")]
    pub(crate) on: Vec<String>,
    /// One layer, object, sheet or image of a file that has several
    #[cfg_attr(feature = "cli", arg(long, value_name = "NAME", help_heading = CHOOSING))]
    pub(crate) table: Option<String>,
    /// An unlabeled layer underneath, or the built-in land, countries or none; repeats. Default: land under points
    #[cfg_attr(feature = "cli", arg(long, value_name = "FILE", help_heading = CHOOSING))]
    #[serde(deserialize_with = "several")]
    #[schemars(with = "Several")]
    pub(crate) base: Vec<Source>,
    /// A further labeled layer, drawn over the input in every picture; repeats
    #[cfg_attr(feature = "cli", arg(long = "layer", value_name = "FILE", help_heading = CHOOSING))]
    #[serde(rename = "layer", deserialize_with = "texts_or_tables")]
    #[schemars(with = "layer::Layers")]
    pub(crate) layers: Vec<Layer>,
    /// An unlabeled layer that leaders and inside labels keep off; repeats
    #[cfg_attr(feature = "cli", arg(long, value_name = "FILE", help_heading = CHOOSING))]
    #[serde(deserialize_with = "several")]
    #[schemars(with = "Several")]
    pub(crate) obstacle: Vec<Source>,
    /// Labels with higher values are kept first
    #[cfg_attr(feature = "cli", arg(long, value_name = "PROP", help_heading = CHOOSING))]
    pub(crate) priority: Option<String>,
    /// Label only the N of highest priority
    #[cfg_attr(feature = "cli", arg(long, value_name = "N", help_heading = CHOOSING))]
    pub(crate) top: Option<usize>,
    /// Join features with equal text, such as the pieces of a river, and dissolve the borders between them
    #[cfg_attr(feature = "cli", arg(long, help_heading = CHOOSING))]
    pub(crate) merge: bool,
    /// What makes two features one label, with a leader each. Default in a comparison: the text
    #[cfg_attr(feature = "cli", arg(long, value_name = "PROP", help_heading = CHOOSING))]
    pub(crate) key: Option<String>,
    /// A label that no file has, or with ..X,Y a bracket; without text an arrow; repeats
    #[cfg_attr(feature = "cli", arg(long, value_name = "TEXT@X,Y", allow_hyphen_values = true, help_heading = CHOOSING))]
    #[serde(deserialize_with = "texts_or_tables")]
    pub(crate) add: Vec<Addition>,
    /// Make one label of numbered copies and of left and right twins, and write names in sentence case
    #[cfg_attr(feature = "cli", arg(long, help_heading = CHOOSING))]
    pub(crate) tidy: bool,
    /// Make one label of parts with equal text, and give their count
    #[cfg_attr(feature = "cli", arg(long, help_heading = CHOOSING))]
    pub(crate) count: bool,
    /// The language of the legend, of the base's names, and of a drawing's titles and lettering, such as de
    #[cfg_attr(feature = "cli", arg(long, value_name = "CODE", help_heading = CHOOSING))]
    pub(crate) lang: Option<String>,

    /// Choose all that is left open, for the best figure that the page can hold
    #[cfg_attr(feature = "cli", arg(long, help_heading = PLACING))]
    pub(crate) auto: bool,
    /// Where labels go. Default: boundary
    #[cfg_attr(feature = "cli", arg(long, value_name = "boundary|contour|near|inside|mixed", help_heading = PLACING))]
    pub(crate) placement: Option<Placement>,
    /// Numerals stand for the texts, which go into a key
    #[cfg_attr(feature = "cli", arg(long, help_heading = PLACING))]
    pub(crate) numbers: bool,
    /// Which names give way to numerals; all is the same as `numbers`. Default: none
    #[cfg_attr(feature = "cli", arg(long, value_name = "none|needed|all", help_heading = PLACING))]
    pub(crate) numerals: Option<Numerals>,
    /// A property with numerals or letters of your own, which stand for the texts
    #[cfg_attr(feature = "cli", arg(long, value_name = "PROP", help_heading = PLACING))]
    pub(crate) mark: Option<String>,
    /// How the key to numerals is set. Default: columns
    #[cfg_attr(feature = "cli", arg(long, value_name = "columns|run-in|none", help_heading = PLACING))]
    #[serde(alias = "key-layout")]
    pub(crate) key_layout: Option<KeyLayout>,
    /// Give each group a bracket along the picture, in place of a heading
    #[cfg_attr(feature = "cli", arg(long, help_heading = PLACING))]
    pub(crate) brackets: bool,
    /// The sides that take labels; repeats add up. Default: what suits the figure
    #[cfg_attr(feature = "cli", arg(long, value_name = "left,right,top,bottom", help_heading = PLACING))]
    #[serde(deserialize_with = "values::once")]
    #[schemars(with = "Sides")]
    pub(crate) sides: Vec<Sides>,
    /// The shape of leaders. Default: po at the sides, and else s
    #[cfg_attr(feature = "cli", arg(long, value_name = "po|opo|do|s", help_heading = PLACING))]
    pub(crate) leader: Option<LeaderKind>,
    /// What lines and polygons are reduced to. Default: point
    #[cfg_attr(feature = "cli", arg(long, value_name = "point|segment", help_heading = PLACING))]
    pub(crate) sites: Option<Sites>,
    /// Keep labels with equal values together, under a heading
    #[cfg_attr(feature = "cli", arg(long, value_name = "PROP", help_heading = PLACING))]
    pub(crate) group: Option<String>,
    /// Keep the labels of each side in rising order of this property
    #[cfg_attr(feature = "cli", arg(long, value_name = "PROP", help_heading = PLACING))]
    pub(crate) order: Option<String>,
    /// Hold a label to a side (left), a range of it (left:0..0.5) or a point (left:0.3); repeats
    #[cfg_attr(feature = "cli", arg(long, value_name = "NAME=PLACE", visible_alias = "pin", help_heading = PLACING))]
    #[serde(alias = "pin", deserialize_with = "several")]
    #[schemars(with = "Several")]
    pub(crate) hold: Vec<NamedHold>,
    /// A property that holds labels to places, spelled as for `hold`
    #[cfg_attr(feature = "cli", arg(long, value_name = "PROP", help_heading = PLACING))]
    #[serde(alias = "hold-by")]
    pub(crate) hold_by: Option<String>,
    /// How several pictures share labels. Default: between for two, else series
    #[cfg_attr(feature = "cli", arg(long, value_name = "between|series", help_heading = PLACING))]
    pub(crate) layout: Option<Arrangement>,
    /// Where labels stand that only one of two pictures has. Default: outside, if they are many
    #[cfg_attr(feature = "cli", arg(long, value_name = "outside|between", help_heading = PLACING))]
    pub(crate) unshared: Option<Unshared>,
    /// Set the pictures one above the other
    #[cfg_attr(feature = "cli", arg(long, help_heading = PLACING))]
    pub(crate) stack: bool,
    /// How many pictures of a series stand in a row. Default: what suits the canvas
    #[cfg_attr(feature = "cli", arg(long, value_name = "N", help_heading = PLACING))]
    pub(crate) across: Option<usize>,
    /// A layout from an earlier run. Labels stay where it has them, as far as they can
    #[cfg_attr(feature = "cli", arg(long, value_name = "LAYOUT.json", help_heading = PLACING))]
    pub(crate) keep: Option<Source>,
    /// Fail instead of leaving a label out
    #[cfg_attr(feature = "cli", arg(long, help_heading = PLACING))]
    pub(crate) strict: bool,

    /// What the coordinates are. Default: inferred
    #[cfg_attr(feature = "cli", arg(long, value_name = "lonlat|plane|pixel", help_heading = COORDINATES))]
    pub(crate) coords: Option<Coords>,
    /// The columns of a table that hold its coordinates. Default: by their names
    #[cfg_attr(feature = "cli", arg(long, value_name = "X,Y", help_heading = COORDINATES))]
    pub(crate) columns: Option<Columns>,
    /// The map projection. Default: one that suits the extent
    #[cfg_attr(feature = "cli", arg(long, value_name = "NAME|EPSG:N|+proj=...", help_heading = COORDINATES))]
    pub(crate) projection: Option<String>,
    /// Edges follow great circles, the shortest ways over the globe
    #[cfg_attr(feature = "cli", arg(long, help_heading = COORDINATES))]
    pub(crate) geodesic: bool,
    /// Far parts move into boxes (auto), outlying points do too (far), or all stay (none); or an area is shown enlarged, with N: before it for one picture; repeats. Default: auto
    #[cfg_attr(feature = "cli", arg(long, value_name = "auto|far|none|W,S,E,N", allow_hyphen_values = true, help_heading = COORDINATES))]
    #[serde(deserialize_with = "values::insets")]
    #[schemars(with = "values::Insets")]
    pub(crate) inset: Vec<Inset>,
    /// A PNG, JPEG, TIFF or SVG under pixel coordinates; once for each picture
    #[cfg_attr(feature = "cli", arg(long, value_name = "FILE", help_heading = COORDINATES))]
    #[serde(deserialize_with = "several")]
    #[schemars(with = "Several")]
    pub(crate) image: Vec<Source>,
    /// A group of an SVG whose parts are labeled; repeats. Default: every named part
    #[cfg_attr(feature = "cli", arg(long, value_name = "ID", help_heading = COORDINATES))]
    #[serde(deserialize_with = "several")]
    #[schemars(with = "Several")]
    pub(crate) parts: Vec<String>,
    /// A group of an SVG that is left undrawn; repeats
    #[cfg_attr(feature = "cli", arg(long, value_name = "ID", help_heading = COORDINATES))]
    #[serde(deserialize_with = "several")]
    #[schemars(with = "Several")]
    pub(crate) hide: Vec<String>,
    /// Frame pictures by their ink or their whole page, or by their ink at one true scale. Default: ink
    #[cfg_attr(feature = "cli", arg(long, value_name = "ink|page|true", help_heading = COORDINATES))]
    pub(crate) fit: Option<Fit>,
    /// Which areas over a picture are tinted. Default: unpainted
    #[cfg_attr(feature = "cli", arg(long, value_name = "unpainted|all|none", help_heading = COORDINATES))]
    pub(crate) tint: Option<Tint>,
    /// The values of an image that are black and white; once for all pictures, or once for each. Default: from its percentiles
    #[cfg_attr(feature = "cli", arg(long, value_name = "LOW,HIGH", allow_hyphen_values = true, help_heading = COORDINATES))]
    #[serde(deserialize_with = "values::windows")]
    #[schemars(with = "values::Windows")]
    pub(crate) window: Vec<Window>,
    /// What is drawn over an image: tints and markers, or plain outlines, leaders and scale bars. Default: marked
    #[cfg_attr(feature = "cli", arg(long, value_name = "marked|plain", help_heading = COORDINATES))]
    pub(crate) overlay: Option<Overlay>,

    /// Colour the features by this property: numbers in classes, and text in categories. Repeats give a picture each
    #[cfg_attr(feature = "cli", arg(long, value_name = "PROP", help_heading = DATA))]
    #[serde(deserialize_with = "several")]
    #[schemars(with = "Several")]
    pub(crate) fill: Vec<String>,
    /// A picture for each value of this property or column, with one legend
    #[cfg_attr(feature = "cli", arg(long, value_name = "PROP", help_heading = DATA))]
    pub(crate) facet: Option<String>,
    /// The order of the categories, and any colours
    #[cfg_attr(feature = "cli", arg(long, value_name = "A=red|B|C", allow_hyphen_values = true, help_heading = DATA))]
    pub(crate) categories: Option<Entries>,
    /// quantiles, equal or natural, perhaps with a count as in natural:6; or the breaks. Default: quantiles:5
    #[cfg_attr(feature = "cli", arg(long, value_name = "METHOD[:N]|A,B,...", allow_hyphen_values = true, help_heading = DATA))]
    pub(crate) classes: Option<List>,
    /// The colours of the classes or categories: a ramp's name, such as blues or red-blue, or a list
    #[cfg_attr(feature = "cli", arg(long, value_name = "NAME|COLOUR,...", help_heading = DATA))]
    pub(crate) ramp: Option<List>,
    /// Scale the areas of markers by this property
    #[cfg_attr(feature = "cli", arg(long, value_name = "PROP", help_heading = DATA))]
    pub(crate) radius: Option<String>,
    /// The title of the legend, or none to have no legend. Default: the property
    #[cfg_attr(feature = "cli", arg(long, value_name = "TITLE|none", help_heading = DATA))]
    pub(crate) legend: Option<String>,
    /// How the legend writes numbers, with any unit, such as '{:.1f} %' or '${:,}'
    #[cfg_attr(feature = "cli", arg(long, value_name = "FORMAT", help_heading = DATA))]
    #[serde(alias = "legend-format")]
    pub(crate) legend_format: Option<String>,
    /// The texts of the legend's colours, in their order
    #[cfg_attr(feature = "cli", arg(long, value_name = "A|B|C", allow_hyphen_values = true, help_heading = DATA))]
    #[serde(alias = "legend-words")]
    pub(crate) legend_words: Option<Entries>,
    /// Where the legend stands: left, right, above or below, or in a corner such as top-left. Default: where there is room
    #[cfg_attr(feature = "cli", arg(long, value_name = "PLACE", help_heading = DATA))]
    #[serde(alias = "legend-position")]
    pub(crate) legend_position: Option<LegendPosition>,
    /// Draw a scale bar, which is right at the middle of the map
    #[cfg_attr(feature = "cli", arg(long, help_heading = DATA))]
    #[serde(alias = "scale-bar")]
    pub(crate) scale_bar: bool,
    /// The units of the scale bar. Default: km
    #[cfg_attr(feature = "cli", arg(long, value_name = "km|miles", help_heading = DATA))]
    pub(crate) units: Option<Units>,
    /// For a scale bar on an image or a plane: the length of one pixel or unit, such as 0.25um; once for all pictures, or once for each
    #[cfg_attr(feature = "cli", arg(long, value_name = "LENGTH", help_heading = DATA))]
    #[serde(alias = "pixel-size", deserialize_with = "several")]
    #[schemars(with = "Several")]
    pub(crate) pixel_size: Vec<String>,

    /// Name the countries, seas and main cities, in the room that the labels leave
    #[cfg_attr(feature = "cli", arg(long, help_heading = CONTEXT))]
    pub(crate) context: bool,
    /// Show the map's place on a small globe
    #[cfg_attr(feature = "cli", arg(long, help_heading = CONTEXT))]
    pub(crate) locator: bool,
    /// Draw meridians and parallels, with their degrees at the frame
    #[cfg_attr(feature = "cli", arg(long, help_heading = CONTEXT))]
    pub(crate) graticule: bool,
    /// Draw an arrow that points north from where it stands
    #[cfg_attr(feature = "cli", arg(long, help_heading = CONTEXT))]
    pub(crate) north: bool,

    /// The style: atlas, mono, dark, anatomy, news, journal, patent, balloons or a TOML file. Default: atlas
    #[cfg_attr(feature = "cli", arg(long, value_name = "NAME|FILE", help_heading = LOOKS))]
    pub(crate) style: Option<Source>,
    /// How leaders end at their sites. Default: as in the style
    #[cfg_attr(feature = "cli", arg(long, value_name = "dot|arrow|none", help_heading = LOOKS))]
    pub(crate) ends: Option<LeaderEnd>,
    /// A font for scripts that the style's font lacks; repeats
    #[cfg_attr(feature = "cli", arg(long, value_name = "FILE", help_heading = LOOKS))]
    #[serde(deserialize_with = "several")]
    #[schemars(with = "Several")]
    pub(crate) font: Vec<Source>,
    /// Never fall back to the fonts of this system
    #[cfg_attr(feature = "cli", arg(long, help_heading = LOOKS))]
    #[serde(alias = "no-system-fonts")]
    pub(crate) no_system_fonts: bool,
    /// A title above the figure
    #[cfg_attr(feature = "cli", arg(long, value_name = "TEXT", help_heading = LOOKS))]
    pub(crate) title: Option<String>,
    /// A line under the title
    #[cfg_attr(feature = "cli", arg(long, value_name = "TEXT", help_heading = LOOKS))]
    pub(crate) subtitle: Option<String>,
    /// A caption under a picture; once for each. Default in a comparison: the file's name
    #[cfg_attr(feature = "cli", arg(long, value_name = "TEXT", help_heading = LOOKS))]
    #[serde(deserialize_with = "several")]
    #[schemars(with = "Several")]
    pub(crate) caption: Vec<String>,
    /// Small print under the figure, such as a credit
    #[cfg_attr(feature = "cli", arg(long, value_name = "TEXT", help_heading = LOOKS))]
    pub(crate) note: Option<String>,
    /// Obey <i>, <b>, <sub> and <sup> in all texts
    #[cfg_attr(feature = "cli", arg(long, help_heading = LOOKS))]
    #[allow(rustdoc::invalid_html_tags)]
    pub(crate) markup: bool,
    /// Rule blanks in place of the names, for a worksheet
    #[cfg_attr(feature = "cli", arg(long, help_heading = LOOKS))]
    pub(crate) blanks: bool,
    /// A description for readers who cannot see the figure. Default: a list of the labels
    #[cfg_attr(feature = "cli", arg(long, value_name = "TEXT", help_heading = LOOKS))]
    pub(crate) alt: Option<String>,
    /// The whole canvas in px, mm, cm, in or pt, such as 170x120mm; with a width alone the height follows. Default: as large as the labels need
    #[cfg_attr(feature = "cli", arg(long, value_name = "WxH", help_heading = LOOKS))]
    pub(crate) size: Option<Size>,
    /// The labels' type, such as 7pt, or a range to choose in, such as 6..9pt. Markers, lines and titles follow it. Default: the style's
    #[cfg_attr(feature = "cli", arg(long, value_name = "SIZE[..SIZE]", help_heading = LOOKS))]
    #[serde(alias = "text-size")]
    pub(crate) text_size: Option<TextSize>,
    /// The width at which labels wrap, such as 25mm. Default: the style's
    #[cfg_attr(feature = "cli", arg(long, value_name = "LENGTH", help_heading = LOOKS))]
    pub(crate) wrap: Option<Length>,
    /// The margins and the gaps between labels. Default: normal
    #[cfg_attr(feature = "cli", arg(long, value_name = "normal|tight", help_heading = LOOKS))]
    pub(crate) spacing: Option<Spacing>,
    /// Multiplies the pixels and the DPI of a PNG. Default: 1, at 96 DPI
    #[cfg_attr(feature = "cli", arg(long, value_name = "N", help_heading = LOOKS))]
    pub(crate) scale: Option<f64>,
    /// The resolution of a PNG, in place of `scale`
    #[cfg_attr(feature = "cli", arg(long, value_name = "N", help_heading = LOOKS))]
    pub(crate) dpi: Option<f64>,
    /// Write the text of an SVG as outlines
    #[cfg_attr(feature = "cli", arg(long, help_heading = LOOKS))]
    #[serde(alias = "outline-text")]
    pub(crate) outline_text: bool,
}

impl Figure {
    /// The pixels of a PNG for each px.
    pub(crate) fn resolution(&self) -> f64 {
        self.scale.or(self.dpi.map(|dpi| dpi / 96.0)).unwrap_or(1.0)
    }

    /// A text of the figure or of its data, with any markup that is to be obeyed.
    pub(crate) fn rich(&self, text: &str) -> RichText {
        RichText::new(text, self.markup)
    }

    /// The numerals that were asked for, by either of the two options.
    pub(crate) fn asked_numerals(&self) -> Option<Numerals> {
        let is_all = self.numbers || self.mark.is_some();
        is_all.then_some(Numerals::All).or(self.numerals)
    }

    /// Whether numerals stand for all names.
    pub(crate) fn is_all_numerals(&self) -> bool {
        self.asked_numerals() == Some(Numerals::All)
    }

    /// Whether it neither names an area to enlarge nor turns insets off.
    pub(crate) fn leaves_insets_open(&self) -> bool {
        self.inset
            .iter()
            .all(|inset| matches!(inset, Inset::Auto | Inset::Far))
    }

    /// Markup has its own way with entities.
    pub(crate) fn decodes_entities(&self) -> bool {
        (self.auto || self.tidy) && !self.markup
    }

    /// What is to become of far parts, if that is given.
    pub(crate) fn far_parts(&self) -> Option<Inset> {
        self.inset
            .iter()
            .copied()
            .rfind(|inset| !matches!(inset, Inset::Enlarged { .. }))
    }

    /// The options that need a map of the earth, and whether each is given.
    pub(crate) fn surroundings(&self) -> [(&'static str, bool); 4] {
        [
            ("--context", self.context),
            ("--locator", self.locator),
            ("--graticule", self.graticule),
            ("--north", self.north),
        ]
    }

    pub(crate) fn has_surroundings(&self) -> bool {
        self.surroundings().iter().any(|&(_, is_given)| is_given)
    }

    /// The sides that were asked for, each once.
    pub(crate) fn asked_sides(&self) -> Option<Vec<Side>> {
        let is_asked = |side: &Side| self.sides.iter().any(|sides| sides.0.contains(side));
        (!self.sides.is_empty()).then(|| Side::ALL.into_iter().filter(is_asked).collect())
    }

    /// The values that are black and white in one of its pictures.
    pub(crate) fn window_of(&self, picture: usize) -> Option<[f64; 2]> {
        let of_its_picture = self.window.get(picture).filter(|_| self.input.len() > 1);
        Some(of_its_picture.or(self.window.last())?.0)
    }

    /// Its note, after the paragraphs that were added without a position.
    pub(crate) fn paragraphs(&self) -> Option<String> {
        let added = self.add.iter().filter(|addition| addition.at.is_none());
        let all: Vec<&str> = added
            .map(|addition| &addition.text)
            .chain(&self.note)
            .map(String::as_str)
            .collect();
        (!all.is_empty()).then(|| all.join("\n"))
    }

    /// One of its inputs as a layer, with the figure's own choice of features and labels.
    pub(crate) fn layer_of(&self, input: &Source) -> Layer {
        let Self {
            label,
            detail,
            short,
            filters,
            priority,
            top,
            merge,
            table,
            columns,
            join,
            on,
            ..
        } = self.clone();
        Layer {
            label,
            detail,
            short,
            filters,
            priority,
            top,
            merge,
            table,
            columns,
            join,
            on,
            ..Layer::new(input.clone())
        }
    }
}

/// Changes to one label.
#[derive(Clone, Debug, Default, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
pub struct Override {
    /// Other text
    pub(crate) text: Option<String>,
    /// A side (left) or a range of it (left:0..0.5) to hold the label to
    pub(crate) side: Option<Hold>,
    /// A point of a side (left:0.3) to pin the label to
    pub(crate) pin: Option<Hold>,
    /// Draw the feature without its label
    #[serde(default)]
    pub(crate) hide: bool,
    /// Point at this many of the feature's largest parts. Default: 1
    pub(crate) leaders: Option<usize>,
    /// Its site, in the input's own coordinates: [x, y], or a list with one for each picture
    pub(crate) at: Option<At>,
    /// The middle of the label, in shares of the picture's frame: [0, 0] is its top left and [1, 1] its bottom right. A list has one for each picture
    pub(crate) position: Option<At>,
}
