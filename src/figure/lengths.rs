//! Lengths on a page: the canvas, the labels' type, and the width at which they wrap.

use std::str::FromStr;

use serde::Deserialize;

use super::values::Spelled;

/// A printer's point, in px.
pub(crate) const POINT: f64 = 96.0 / 72.0;
/// The smallest type that publishers take, in px.
pub(crate) const SMALLEST_TYPE: f64 = 6.0 * POINT;

/// Each unit with its px.
const UNITS: [(&str, f64); 5] = [
    ("px", 1.0),
    ("mm", 96.0 / 25.4),
    ("cm", 96.0 / 2.54),
    ("in", 96.0),
    ("pt", POINT),
];
/// An open height starts at this multiple of the width, which is about a page.
const PAGE_SHAPE: f64 = 1.4;
/// The sizes of type that a style may have too.
const TYPE_SIZES: std::ops::RangeInclusive<f64> = 1.0..=300.0;

/// The px of one `part` of a text such as `170x120mm`, whose last unit serves parts without one.
fn pixels(part: &str, whole: &str) -> Option<f64> {
    let unit_of = |text: &str| UNITS.into_iter().find(|(name, _)| text.ends_with(name));
    let part = part.trim();
    let (name, pixels) = unit_of(part).or(unit_of(whole)).unwrap_or(UNITS[0]);
    let number: f64 = part.trim_end_matches(name).trim().parse().ok()?;
    let length = (number * pixels * 100.0).round() / 100.0;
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
        match sides.as_deref() {
            Some(&[width, height]) => Ok(Self {
                sides: [width, height],
                is_open: false,
            }),
            Some(&[width]) => Ok(Self {
                sides: [width, (PAGE_SHAPE * width).round()],
                is_open: true,
            }),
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

/// In px.
#[derive(Clone, Copy, Debug, PartialEq, Deserialize, schemars::JsonSchema)]
#[serde(try_from = "Spelled")]
#[schemars(with = "Spelled", inline)]
pub(crate) struct Length(pub f64);

impl FromStr for Length {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        let text = text.trim().to_lowercase();
        let length = pixels(&text, &text).ok_or("give a length in px, mm, cm, in or pt: 25mm")?;
        Ok(Self(length))
    }
}
