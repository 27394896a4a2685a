//! Builder methods that take values with types, beside those that take text to parse.

use super::{Figure, Length, List, Size, TextSize};
use crate::error::{Error, Result};
use crate::keyword::keywords;
use crate::limits;
use crate::solve::LeaderKind;

/// How the values of [`Figure::fill`] fall into classes.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum Classes {
    /// So many classes, with about as many features in each.
    Quantiles(usize),
    /// So many classes of one width.
    Equal(usize),
    /// So many classes, with the least spread within each.
    Natural(usize),
    /// Where each class but the first begins, in rising order.
    Breaks(Vec<f64>),
    /// A colour for each value.
    Categories,
}

keywords! {
    /// A map projection, which is centred on the data.
    #[non_exhaustive]
    pub enum Projection {
        /// The world, with true areas.
        EqualEarth = "equal-earth",
        /// The world, as a compromise.
        Robinson = "robinson",
        /// The world as an ellipse, with true areas.
        Mollweide = "mollweide",
        /// Longitude and latitude as a grid.
        Equirectangular = "equirectangular",
        /// With true angles.
        Mercator = "mercator",
        /// A strip from north to south, with true angles.
        TransverseMercator = "transverse-mercator",
        /// A wide region, with true areas.
        Albers = "albers",
        /// A wide region, with true angles.
        LambertConic = "lambert-conic",
        /// A round region, with true areas.
        LambertAzimuthal = "lambert-azimuthal",
        /// With true distances from the centre.
        Equidistant = "equidistant",
        /// A round region, with true angles.
        Stereographic = "stereographic",
        /// The globe as it is seen from afar.
        Orthographic = "orthographic",
    }
}

fn joined(items: impl IntoIterator<Item = impl ToString>) -> String {
    let texts: Vec<String> = items.into_iter().map(|item| item.to_string()).collect();
    texts.join(",")
}

impl Figure {
    /// The whole canvas as it is printed. Without a `height`, that follows from what is drawn.
    #[must_use]
    pub fn page(self, width: Length, height: Option<Length>) -> Self {
        Self {
            size: Some(Size::new(width, height)),
            ..self
        }
    }

    /// The range in which [`Self::auto`] chooses the labels' type. Equal ends fix it.
    #[must_use]
    pub fn text_sizes(self, sizes: std::ops::RangeInclusive<Length>) -> Self {
        Self {
            text_size: Some(TextSize {
                least: sizes.start().px,
                most: sizes.end().px,
            }),
            ..self
        }
    }

    /// The width at which labels wrap.
    #[must_use]
    pub fn wrap_at(self, width: Length) -> Self {
        Self {
            wrap: Some(width),
            ..self
        }
    }

    /// As [`Self::classes`].
    #[must_use]
    pub fn classify(self, classes: Classes) -> Self {
        let spelled = match classes {
            Classes::Quantiles(count) => format!("quantiles:{count}"),
            Classes::Equal(count) => format!("equal:{count}"),
            Classes::Natural(count) => format!("natural:{count}"),
            Classes::Breaks(breaks) => joined(breaks),
            Classes::Categories => "categories".into(),
        };
        Self {
            classes: Some(List(spelled)),
            ..self
        }
    }

    /// The colours of the classes or categories, each as red, green and blue.
    #[must_use]
    pub fn colors(self, colors: impl IntoIterator<Item = [u8; 3]>) -> Self {
        let hex = |[red, green, blue]: [u8; 3]| format!("#{red:02x}{green:02x}{blue:02x}");
        self.ramp(&joined(colors.into_iter().map(hex)))
    }

    /// As [`Self::projection`], for those that have a name.
    #[must_use]
    pub fn project(self, projection: Projection) -> Self {
        self.projection(projection.name())
    }

    /// As [`Self::pixel_sizes`], in metres.
    #[must_use]
    pub fn pixel_metres(self, metres: impl IntoIterator<Item = f64>) -> Self {
        self.pixel_sizes(metres.into_iter().map(|metres| format!("{metres}m")))
    }

    /// Refuses what the types of the options allow, and no figure can have.
    pub(crate) fn validate(&self) -> Result<()> {
        let refuse = |cause: &str, remedy: &str| Err(Error::setting(cause, remedy));
        if self.scale.is_some() && self.dpi.is_some() {
            return refuse(
                "--scale and --dpi both set the resolution",
                "give one of them",
            );
        }
        let scale = self.resolution();
        if !(0.01..=100.0).contains(&scale) {
            let remedy = "give --scale a factor from 0.01 to 100, or --dpi from 1 to 9600";
            return refuse(&format!("the scale is {scale}"), remedy);
        }
        if self.leader == Some(LeaderKind::Pd) {
            let remedy = "use do leaders, which run parallel to the side first where they must";
            return refuse("figures have no pd leaders", remedy);
        }
        let sides = self.size.iter().flat_map(|size| size.sides);
        if !sides
            .chain(self.wrap.map(|wrap| wrap.px))
            .all(|px| px.is_finite() && px >= 1.0)
        {
            return refuse(
                "a length is under 1 px, or no number",
                "correct --size or --wrap",
            );
        }
        if self.text_size.is_some_and(|size| !size.is_sound()) {
            return refuse(
                "--text-size is out of range",
                "give sizes of 1 to 300 px, the smaller first",
            );
        }
        if self.window.iter().any(|window| !window.is_sound()) {
            return refuse(
                "--window has no range",
                "give the value of black, and then a higher one for white",
            );
        }
        if (self.facet.is_some() || self.fill.len() > 1)
            && self.facets.is_empty()
            && self.panels.is_empty()
            && self.input.len() != 1
        {
            return refuse(
                "--facet and a repeated --fill make several pictures of one input",
                "give one input, or one --fill",
            );
        }
        if self.brackets && self.group.is_none() {
            return refuse(
                "--brackets has no groups to span",
                "name their property with --group",
            );
        }
        let is_a_code = |code: &String| {
            let primary = code.split(['-', '_']).next().unwrap_or_default();
            (2..=3).contains(&primary.len()) && primary.chars().all(|c| c.is_ascii_alphabetic())
        };
        if !self.lang.iter().all(is_a_code) {
            return refuse(
                "--lang is no code of a language",
                "give one such as de, fr or pt-BR",
            );
        }
        if self.panels.is_empty() && (self.grid.is_some() || self.from_file.is_some()) {
            return refuse(
                "`grid` and `figure` belong to a page of panels",
                "add a [[panel]] for each figure, and put `figure` in that",
            );
        }
        for text in self
            .title
            .iter()
            .chain(&self.subtitle)
            .chain(&self.note)
            .chain(&self.caption)
            .chain(&self.alt)
        {
            limits::LABEL_CHARACTERS.check(text.chars().count())?;
        }
        Ok(())
    }
}
