//! The options that `auto` sets.

use std::fmt;

use serde::{Deserialize, Serialize};

use super::{Arrangement, Figure, Inset, Numerals, Overlay, Placement, Spacing};
use crate::error::{Error, Result};
use crate::solve::LeaderKind;

/// The keys that [`Figure::auto`] set, spelled as in a figure file.
///
/// The figure that has them in place of `auto` is the same. It prints as flags.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
#[non_exhaustive]
pub struct Chosen {
    /// Where the labels go.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub placement: Option<Placement>,
    /// How several pictures share their labels.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub layout: Option<Arrangement>,
    /// How many pictures of a series stand in a row.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub across: Option<usize>,
    /// The shape of the leaders.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub leader: Option<LeaderKind>,
    /// The sides that take labels, between commas.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub sides: Option<String>,
    /// The canvas.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub size: Option<String>,
    /// The labels' type.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub text_size: Option<String>,
    /// The width at which labels wrap.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub wrap: Option<String>,
    /// The margins and gaps.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub spacing: Option<Spacing>,
    /// Which names give way to numerals.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub numerals: Option<Numerals>,
    /// What is drawn over an image.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub overlay: Option<Overlay>,
    /// The built-in base.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub base: Option<String>,
    /// The base names its countries, seas and cities.
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    pub context: bool,
    /// The areas that are shown enlarged, after `far` if outlying points have insets.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub inset: Vec<String>,
}

impl fmt::Display for Chosen {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let across = self.across.map(|count| count.to_string());
        let options = [
            ("placement", self.placement.map(Placement::name)),
            ("layout", self.layout.map(Arrangement::name)),
            ("across", across.as_deref()),
            ("leader", self.leader.map(LeaderKind::name)),
            ("sides", self.sides.as_deref()),
            ("size", self.size.as_deref()),
            ("text-size", self.text_size.as_deref()),
            ("wrap", self.wrap.as_deref()),
            ("spacing", self.spacing.map(Spacing::name)),
            ("numerals", self.numerals.map(Numerals::name)),
            ("overlay", self.overlay.map(Overlay::name)),
            ("base", self.base.as_deref()),
        ];
        let insets = self.inset.iter().map(|area| ("inset", Some(area.as_str())));
        let mut flags = Vec::new();
        for (flag, value) in options.into_iter().chain(insets) {
            flags.extend(value.map(|value| format!("--{flag} {value}")));
        }
        flags.extend(self.context.then(|| "--context".into()));
        f.write_str(&flags.join(" "))
    }
}

/// How [`Inset::Far`] is spelled.
const FAR: &str = "far";

impl Chosen {
    /// Those of its options that shape the map itself, and are settled before any label is placed.
    pub(crate) fn of_the_map(&self) -> Self {
        let chosen = Self {
            base: self.base.clone(),
            context: self.context,
            ..Self::default()
        };
        chosen.with_far_insets(self.inset.iter().any(|inset| inset == FAR))
    }

    pub(crate) fn with_far_insets(mut self, has_them: bool) -> Self {
        if has_them && !self.inset.iter().any(|inset| inset == FAR) {
            self.inset.insert(0, FAR.into());
        }
        self
    }

    /// With the options that shape the map taken from another.
    pub(crate) fn on_the_map_of(self, other: &Self) -> Self {
        let chosen = Self {
            base: other.base.clone(),
            context: other.context,
            ..self
        };
        chosen.with_far_insets(!other.of_the_map().inset.is_empty())
    }
}

impl Figure {
    /// This figure with the options that it leaves open taken from `chosen`.
    pub(crate) fn with_chosen(&self, chosen: &Chosen) -> Result<Self> {
        let mut figure = self.clone();
        figure.placement = self.placement.or(chosen.placement);
        figure.layout = self.layout.or(chosen.layout);
        figure.across = self.across.or(chosen.across);
        figure.leader = self.leader.or(chosen.leader);
        figure.spacing = self.spacing.or(chosen.spacing);
        figure.overlay = self.overlay.or(chosen.overlay);
        figure.numerals = self.asked_numerals().or(chosen.numerals);
        figure.size = self.size.or(parsed(chosen.size.as_ref())?);
        figure.wrap = self.wrap.or(parsed(chosen.wrap.as_ref())?);
        if self.base.is_empty() {
            // Only a built-in base is ever chosen, and a layout is not to name a file.
            let built_in = chosen
                .base
                .as_deref()
                .filter(|name| ["land", "countries"].contains(name));
            figure.base.extend(built_in.map(Into::into));
            figure.context |= chosen.context;
        }
        if self.sides.is_empty() {
            figure.sides.extend(parsed(chosen.sides.as_ref())?);
        }
        if self.text_size.is_none_or(|size| size.least < size.most) {
            figure.text_size = parsed(chosen.text_size.as_ref())?.or(self.text_size);
        }
        if self.leaves_insets_open() {
            for area in &chosen.inset {
                figure.inset.extend(parsed::<Inset>(Some(area))?);
            }
        }
        Ok(figure)
    }
}

/// A layout that is kept brings its choices as text, which may have been edited.
fn parsed<T: std::str::FromStr<Err = String>>(text: Option<&String>) -> Result<Option<T>> {
    let Some(text) = text else {
        return Ok(None);
    };
    let refused = |remedy: String| Error::input(format!("`{text}` cannot be chosen"), remedy);
    text.parse().map(Some).map_err(refused)
}
