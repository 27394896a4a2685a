//! Lengths on a page: the canvas, the labels' type, and the width at which they wrap.

use std::str::FromStr;

use serde::Deserialize;

use super::spelled::{Spelled, spelled};
use crate::keyword::keywords;

pub(crate) const PX_PER_INCH: f64 = 96.0;
/// A printer's point, in px.
pub(crate) const POINT: f64 = PX_PER_INCH / 72.0;

keywords! {
    /// A unit of length on a page.
    #[non_exhaustive]
    pub enum Unit {
        /// A CSS pixel, which is 1/96 inch.
        Px = "px",
        /// A millimetre.
        Mm = "mm",
        /// A centimetre.
        Cm = "cm",
        /// An inch.
        In = "in",
        /// A printer's point, which is 1/72 inch.
        Pt = "pt",
    }
}

impl Unit {
    /// The unit that a text ends in.
    fn ending(text: &str) -> Option<Self> {
        let all = [Self::Px, Self::Mm, Self::Cm, Self::In, Self::Pt];
        all.into_iter().find(|unit| text.ends_with(unit.name()))
    }

    fn in_px(self) -> f64 {
        match self {
            Self::Px => 1.0,
            Self::Mm => PX_PER_INCH / 25.4,
            Self::Cm => PX_PER_INCH / 2.54,
            Self::In => PX_PER_INCH,
            Self::Pt => POINT,
        }
    }

    /// A length in px, as an SVG states it in this unit.
    pub(crate) fn written(self, length: f64) -> String {
        // As many decimals as a length in hundredths of a px can tell.
        let steps = if self.in_px() > 10.0 { 1000.0 } else { 100.0 };
        let number = (length / self.in_px() * steps).round() / steps;
        if self == Self::Px {
            number.to_string()
        } else {
            format!("{number}{self}")
        }
    }
}
/// An open height starts at this multiple of the width, which is about a page.
const PAGE_SHAPE: f64 = 1.4;
/// The sizes of type that a style may have too.
const TYPE_SIZES: std::ops::RangeInclusive<f64> = 1.0..=300.0;

/// The px of one `part` of a text such as `170x120mm`, whose last unit serves parts without one.
fn pixels(part: &str, whole: &str) -> Option<f64> {
    let part = part.trim();
    let unit = Unit::ending(part)
        .or(Unit::ending(whole))
        .unwrap_or(Unit::Px);
    let number: f64 = part.trim_end_matches(unit.name()).trim().parse().ok()?;
    let length = Length::new(number, unit).px;
    (length >= 1.0 && length.is_finite()).then_some(length)
}

#[derive(Clone, Copy, Debug, PartialEq, Deserialize, schemars::JsonSchema)]
#[serde(try_from = "Spelled")]
#[schemars(with = "Spelled", inline)]
pub(crate) struct Size {
    /// In px.
    pub sides: [f64; 2],
    /// The height is only the most that it may be, and follows from what is drawn.
    pub is_open: bool,
    /// The unit that it was given in.
    pub unit: Unit,
}

impl FromStr for Size {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        // The x of px would be taken for the one between the sides.
        let text = text.trim().to_lowercase().replace("px", "");
        let has_unit = |text: &str| text.trim().ends_with(char::is_alphabetic);
        let side = |side: &str| {
            let is_in_px = !has_unit(side) && !has_unit(&text);
            pixels(side, &text).filter(|length| !is_in_px || length.fract() == 0.0)
        };
        let sides: Option<Vec<f64>> = text.split(['x', '×', ',']).map(side).collect();
        let first = text.split(['x', '×', ',']).next().unwrap_or_default();
        let unit = Unit::ending(&text)
            .or(Unit::ending(first.trim()))
            .unwrap_or(Unit::Px);
        match sides.as_deref() {
            Some(&[width, ref height @ ..]) if height.len() < 2 => {
                let length = |px: f64| Length { px, unit };
                Ok(Self::new(
                    length(width),
                    height.first().copied().map(length),
                ))
            }
            _ => Err(
                "give a width and a height in whole px, or in mm, cm, in or pt: \
                      1200x800, 170x120mm, or 170mm"
                    .into(),
            ),
        }
    }
}

/// The size of the labels' type in px, or a range of sizes.
#[derive(Clone, Copy, Debug, PartialEq, Deserialize, schemars::JsonSchema)]
#[serde(try_from = "Spelled")]
#[schemars(with = "Spelled", inline)]
pub(crate) struct TextSize {
    pub least: f64,
    pub most: f64,
}

impl FromStr for TextSize {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        let text = text.trim().to_lowercase();
        let (least, most) = text.split_once("..").unwrap_or((&text, &text));
        let size = |part: &str| pixels(part, &text).filter(|size| TYPE_SIZES.contains(size));
        match (size(least), size(most)) {
            (Some(least), Some(most)) if least <= most => Ok(Self { least, most }),
            _ => Err("give a size of 1 to 300 px, or a rising range: 7pt, 11px, or 6..9pt".into()),
        }
    }
}

/// A length on the page, such as `Length::mm(85.0)`. It can also be parsed: `"85mm"`.
#[derive(Clone, Copy, Debug, PartialEq, Deserialize, schemars::JsonSchema)]
#[serde(try_from = "Spelled")]
#[schemars(with = "Spelled", inline)]
pub struct Length {
    pub(crate) px: f64,
    pub(crate) unit: Unit,
}

impl Length {
    /// So many of a unit.
    pub fn new(number: f64, unit: Unit) -> Self {
        Self {
            px: (number * unit.in_px() * 100.0).round() / 100.0,
            unit,
        }
    }

    /// So many millimetres.
    pub fn mm(number: f64) -> Self {
        Self::new(number, Unit::Mm)
    }

    /// So many points.
    pub fn pt(number: f64) -> Self {
        Self::new(number, Unit::Pt)
    }
}

impl Size {
    /// Without a `height`, that follows from what is drawn.
    pub fn new(width: Length, height: Option<Length>) -> Self {
        Self {
            sides: [
                width.px,
                height.map_or((PAGE_SHAPE * width.px).round(), |height| height.px),
            ],
            is_open: height.is_none(),
            unit: width.unit,
        }
    }
}

impl TextSize {
    /// A `size` in px as a figure file has it: in points where that is a round number.
    pub fn spelled(size: f64) -> String {
        let points = (2.0 * size / POINT).round() / 2.0;
        if (points * POINT - size).abs() < 0.011 {
            format!("{points}pt")
        } else {
            format!("{size}px")
        }
    }

    pub fn is_sound(self) -> bool {
        TYPE_SIZES.contains(&self.least)
            && TYPE_SIZES.contains(&self.most)
            && self.least <= self.most
    }
}

impl FromStr for Length {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        let text = text.trim().to_lowercase();
        let length = pixels(&text, &text).ok_or("give a length in px, mm, cm, in or pt: 25mm")?;
        Ok(Self {
            px: length,
            unit: Unit::ending(&text).unwrap_or(Unit::Px),
        })
    }
}

spelled!(Size, TextSize, Length);
