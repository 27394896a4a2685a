//! The further layers of a figure.

use std::collections::BTreeMap;
use std::convert::Infallible;
use std::str::FromStr;

use schemars::JsonSchema;
use serde::Deserialize;

use super::{Columns, Coords, Entries, List, Sites};
use crate::input::settings::{Several, several};
use crate::input::{Filter, Source};
use crate::style::Rule;

/// How a rule appears in the schema.
pub(super) type RuleKeys = BTreeMap<String, serde_json::Value>;

/// A further layer of a figure, with its own choice of features and labels.
#[derive(Clone, Debug, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
pub struct Layer {
    /// The data
    pub(crate) input: Source,
    /// What rules call it. Default: the name of its file, without the ending
    pub(crate) name: Option<String>,
    /// The label text. Default: a name
    pub(crate) label: Option<String>,
    /// A second, quieter line under each label
    pub(crate) detail: Option<String>,
    /// A short form for names that do not fit
    pub(crate) short: Option<String>,
    /// Draw the layer without labels
    #[serde(default)]
    pub(crate) unlabeled: bool,
    /// Keep only features that match
    #[serde(default, rename = "where", deserialize_with = "several")]
    #[schemars(with = "Several")]
    pub(crate) filters: Vec<Filter>,
    /// Labels with higher values are kept first
    pub(crate) priority: Option<String>,
    /// Label only the N of highest priority
    pub(crate) top: Option<usize>,
    /// Join features with equal text
    #[serde(default)]
    pub(crate) merge: bool,
    /// What lines and polygons are reduced to. Default: as in the figure
    pub(crate) sites: Option<Sites>,
    /// What the coordinates are. Default: as in the figure
    pub(crate) coords: Option<Coords>,
    /// One layer, object, sheet or image of a file that has several
    pub(crate) table: Option<String>,
    /// The columns of a table that hold its coordinates
    pub(crate) columns: Option<Columns>,
    /// Tables whose columns are added to the features
    #[serde(default, deserialize_with = "several")]
    #[schemars(with = "Several")]
    pub(crate) join: Vec<Source>,
    /// The property and the column that match, once for each join
    #[serde(default, deserialize_with = "several")]
    #[schemars(with = "Several")]
    pub(crate) on: Vec<String>,
    /// Colour its features by this property
    pub(crate) fill: Option<String>,
    /// Scale the areas of its markers by this property
    pub(crate) radius: Option<String>,
    /// The classes of its `fill`
    pub(crate) classes: Option<List>,
    /// The colours of its `fill`
    pub(crate) ramp: Option<List>,
    /// The order of its categories, and any colours
    pub(crate) categories: Option<Entries>,
    /// Its title in the legend, or none to leave it out of that
    pub(crate) legend: Option<String>,
    /// How the legend writes its numbers
    #[serde(alias = "legend-format")]
    pub(crate) legend_format: Option<String>,
    /// The texts of its entries in the legend
    #[serde(alias = "legend-words")]
    pub(crate) legend_words: Option<Entries>,
    /// How its features and their labels look, with the keys of a style's rule
    #[schemars(with = "Option<RuleKeys>")]
    pub(crate) look: Option<Rule>,
}

impl Layer {
    /// What rules call the built-in base.
    pub(crate) const BASE: &str = "base";

    /// What rules call it.
    pub(crate) fn called(&self) -> String {
        self.name.clone().unwrap_or_else(|| self.input.stem())
    }
}

/// The layer of a file, labeled by name.
impl FromStr for Layer {
    type Err = Infallible;

    fn from_str(path: &str) -> Result<Self, Infallible> {
        Ok(Self::new(path))
    }
}

/// How a figure file's `layer` appears in the schema.
#[derive(JsonSchema)]
#[serde(untagged)]
#[schemars(inline)]
#[expect(dead_code, reason = "only its schema is used")]
pub(super) enum Layers {
    Tables(Vec<Layer>),
    Files(Several),
}
