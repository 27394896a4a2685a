//! The small values of a figure, spelled alike in flags and in files.

use std::str::FromStr;

use serde::Deserialize;

use super::spelled::{Spelled, spelled};
use crate::keyword::keywords;
use crate::solve::Side;

keywords! {
    /// What lines and polygons are reduced to.
    #[derive(Default)]
    #[non_exhaustive]
    pub enum Sites {
        /// A point well inside a polygon, or on a line.
        #[default]
        Point = "point",
        /// A horizontal segment, whose leader starts at either end.
        Segment = "segment",
    }
}

keywords! {
    /// Where labels go.
    #[derive(Default)]
    #[non_exhaustive]
    pub enum Placement {
        /// At the sides of the picture, with leaders.
        #[default]
        Boundary = "boundary",
        /// Beside or within their features. Those that do not fit are left out.
        Inside = "inside",
        /// Inside where they fit, and otherwise at the sides.
        Mixed = "mixed",
        /// In or beside their features where they fit, and otherwise at the end of a short leader.
        Near = "near",
        /// Around the outline of the drawing, with leaders.
        Contour = "contour",
    }
}

keywords! {
    /// What the coordinates of an input are.
    #[non_exhaustive]
    pub enum Coords {
        /// Longitude and latitude, in degrees.
        LonLat = "lonlat",
        /// A plane with y up.
        Plane = "plane",
        /// A plane with y down.
        Pixel = "pixel",
    }
}

keywords! {
    /// How several pictures share their labels.
    #[non_exhaustive]
    pub enum Arrangement {
        /// One column of labels between two pictures.
        Between = "between",
        /// A panel for each picture, in which every label keeps its place.
        Series = "series",
    }
}

keywords! {
    /// Which areas over a picture are tinted.
    #[derive(Default)]
    #[non_exhaustive]
    pub enum Tint {
        /// Those that the drawing itself leaves unpainted.
        #[default]
        Unpainted = "unpainted",
        /// Every part.
        All = "all",
        /// No part.
        None = "none",
    }
}

keywords! {
    /// What is drawn over an image.
    #[non_exhaustive]
    pub enum Overlay {
        /// The style's tints, markers and leaders.
        Marked = "marked",
        /// Outlines, bare leaders in black or white, and a solid scale bar.
        Plain = "plain",
    }
}

keywords! {
    /// How the key to numerals is set.
    #[non_exhaustive]
    pub enum KeyLayout {
        /// A line for each numeral, in columns.
        Columns = "columns",
        /// One paragraph, as abbreviations are listed.
        RunIn = "run-in",
        /// Not at all.
        None = "none",
    }
}

keywords! {
    /// Where the labels stand that only one of two pictures has.
    #[non_exhaustive]
    pub enum Unshared {
        /// At that picture's outer side.
        Outside = "outside",
        /// Between the pictures, with the shared labels.
        Between = "between",
    }
}

keywords! {
    /// How pictures are framed and scaled.
    #[derive(Default)]
    #[non_exhaustive]
    pub enum Fit {
        /// What is drawn on each, at one height.
        #[default]
        Ink = "ink",
        /// The whole artboard of each, at one height.
        Page = "page",
        /// What is drawn on each, at one scale.
        True = "true",
    }
}

keywords! {
    /// The units of a scale bar.
    #[derive(Default)]
    #[non_exhaustive]
    pub enum Units {
        /// Kilometres, or a smaller metric unit.
        #[default]
        Kilometres = "km",
        /// Miles, or feet.
        Miles = "miles",
    }
}

keywords! {
    /// Which names give way to numerals, with a key.
    #[derive(Default)]
    #[non_exhaustive]
    pub enum Numerals {
        /// No name.
        #[default]
        None = "none",
        /// Those that find no good place.
        Needed = "needed",
        /// Every name.
        All = "all",
    }
}

keywords! {
    /// How wide the margins and the gaps between labels are.
    #[derive(Default)]
    #[non_exhaustive]
    pub enum Spacing {
        /// As the style has them.
        #[default]
        Normal = "normal",
        /// As narrow as still reads well.
        Tight = "tight",
    }
}

spelled!(Bbox, Sides, Hold, Columns, List, Inset, Window);

pub(super) fn numbers<const N: usize>(text: &str, separators: &[char]) -> Option<[f64; N]> {
    let parsed: Option<Vec<f64>> = text
        .split(separators)
        .map(|part| part.trim().parse().ok())
        .collect();
    parsed?.try_into().ok()
}

/// West, south, east, north. West may exceed east, across the antimeridian.
#[derive(Clone, Copy, Debug, PartialEq, Deserialize, schemars::JsonSchema)]
#[serde(try_from = "Spelled")]
#[schemars(with = "Spelled", inline)]
pub(crate) struct Bbox(pub [f64; 4]);

impl Bbox {
    pub fn checked(self) -> Result<Self, String> {
        let [west, south, east, north] = self.0;
        let sound = self.0.iter().all(|v| v.abs() < 1e15) && west != east && south < north;
        if sound {
            Ok(self)
        } else {
            Err(format!(
                "the bbox {:?} has no area; give W,S,E,N with S below N",
                self.0
            ))
        }
    }
}

impl FromStr for Bbox {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        numbers(text, &[','])
            .map(Self)
            .ok_or("give four numbers, W,S,E,N, such as -126,24,-66,50")?
            .checked()
    }
}

#[derive(Clone, Debug, PartialEq, Deserialize, schemars::JsonSchema)]
#[serde(try_from = "Spelled")]
#[schemars(with = "Spelled", inline)]
pub(crate) struct Sides(pub Vec<Side>);

impl FromStr for Sides {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        if text.trim().eq_ignore_ascii_case("all") {
            return Ok(Self(Side::ALL.into()));
        }
        text.split(',')
            .map(str::parse)
            .collect::<Result<_, _>>()
            .map(Self)
            .map_err(|error| format!("{error}"))
    }
}

/// A file gives once what flags may repeat.
pub(super) fn once<'de, D: serde::Deserializer<'de>>(
    deserializer: D,
) -> Result<Vec<Sides>, D::Error> {
    Ok(vec![Sides::deserialize(deserializer)?])
}

/// Where a label may stand: a side, a range of it, or one point of it.
///
/// Positions run from 0 at the top or left end to 1 at the other. It is spelled `left`, `left:0..0.5` or `left:0.3`.
#[derive(Clone, Copy, Debug, PartialEq, Deserialize, schemars::JsonSchema)]
#[serde(try_from = "Spelled")]
#[schemars(with = "String", inline)]
pub struct Hold {
    pub(crate) side: Side,
    pub(crate) range: [f64; 2],
}

impl Hold {
    /// Anywhere along a side.
    pub fn side(side: Side) -> Self {
        Self::range(side, 0.0, 1.0)
    }

    /// Within a range of a side. Positions outside 0 to 1 are taken as the nearer end.
    pub fn range(side: Side, from: f64, to: f64) -> Self {
        let range =
            [from.min(to), from.max(to)].map(|at| if at >= 0.0 { at.min(1.0) } else { 0.0 });
        Self { side, range }
    }

    /// At one point of a side.
    pub fn pin(side: Side, at: f64) -> Self {
        Self::range(side, at, at)
    }
}

impl FromStr for Hold {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        let (side, range) = text.split_once(':').unwrap_or((text, "0..1"));
        let (from, to) = range.split_once("..").unwrap_or((range, range));
        let position = |text: &str| {
            text.trim()
                .parse()
                .ok()
                .filter(|at| (0.0..=1.0).contains(at))
        };
        match (side.parse(), position(from), position(to)) {
            (Ok(side), Some(from), Some(to)) => Ok(Self::range(side, from, to)),
            _ => Err(format!(
                "`{text}` is no place; write a side, perhaps with positions from 0 to 1: left, left:0..0.5, left:0.3"
            )),
        }
    }
}

/// `X,Y`, or the one column that holds both.
#[derive(Clone, Debug, PartialEq, Deserialize, schemars::JsonSchema)]
#[serde(try_from = "Spelled")]
#[schemars(with = "Spelled", inline)]
pub(crate) struct Columns(pub String);

impl FromStr for Columns {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        Ok(Self(text.into()))
    }
}

/// Words or numbers between commas, which are read where they are used.
#[derive(Clone, Debug, PartialEq, Deserialize, schemars::JsonSchema)]
#[serde(try_from = "Spelled")]
#[schemars(with = "Spelled", inline)]
pub(crate) struct List(pub String);

impl From<&str> for List {
    fn from(text: &str) -> Self {
        Self(text.into())
    }
}

impl FromStr for List {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        Ok(Self(text.trim().into()))
    }
}

/// Texts between bars, or in a list.
#[derive(Clone, Debug, PartialEq, Deserialize, schemars::JsonSchema)]
#[serde(from = "Spelled")]
#[schemars(with = "Spelled", inline)]
pub(crate) struct Entries(pub Vec<String>);

impl From<&str> for Entries {
    fn from(text: &str) -> Self {
        Self(text.split('|').map(crate::input::tidy).collect())
    }
}

impl From<Spelled> for Entries {
    fn from(spelled: Spelled) -> Self {
        match spelled {
            Spelled::Text(text) => text.as_str().into(),
            Spelled::Number(number) => Self(vec![number.to_string()]),
            Spelled::Numbers(numbers) => Self(numbers.iter().map(f64::to_string).collect()),
            Spelled::Words(words) => {
                Self(words.iter().map(|word| crate::input::tidy(word)).collect())
            }
        }
    }
}

keywords! {
    /// Where a legend stands.
    #[non_exhaustive]
    pub enum LegendPosition {
        /// In that corner of the map.
        TopLeft = "top-left",
        /// In that corner of the map.
        TopRight = "top-right",
        /// In that corner of the map.
        BottomRight = "bottom-right",
        /// In that corner of the map.
        BottomLeft = "bottom-left",
        /// Beside the pictures.
        Left = "left",
        /// Beside the pictures.
        Right = "right",
        /// Between the title and the pictures.
        Above = "above" | "top",
        /// Under the pictures.
        Below = "below" | "bottom",
    }
}

impl LegendPosition {
    /// Which corner it is, clockwise from the top left.
    pub(crate) fn corner(self) -> Option<usize> {
        Some(self as usize).filter(|&index| index < 4)
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Deserialize)]
#[serde(try_from = "Spelled")]
pub(crate) enum Inset {
    Auto,
    /// Points move that are only some way off.
    Far,
    None,
    Enlarged {
        area: Bbox,
        /// The one picture that it is for, counted from 1.
        picture: Option<usize>,
    },
}

impl FromStr for Inset {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        match text.trim().to_lowercase().as_str() {
            "auto" => Ok(Self::Auto),
            "far" => Ok(Self::Far),
            "none" => Ok(Self::None),
            _ => {
                let (number, area) = text.split_once(':').unzip();
                let picture = match number.map(|number| number.trim().parse()) {
                    None => None,
                    Some(Ok(picture @ 1..)) => Some(picture),
                    Some(_) => return Err("count the pictures from 1, as in 2:W,S,E,N".into()),
                };
                let area = area.unwrap_or(text).parse();
                let area = area.map_err(|fault| format!("{fault}; or auto, far or none"))?;
                Ok(Self::Enlarged { area, picture })
            }
        }
    }
}

/// One inset, which may be a list of numbers, or several.
#[derive(Deserialize, schemars::JsonSchema)]
#[serde(
    untagged,
    expecting = "expected auto, none, [W, S, E, N], or a list of those"
)]
#[schemars(inline)]
pub(super) enum Insets {
    Area([f64; 4]),
    Several(Vec<Spelled>),
    One(String),
}

pub(super) fn insets<'de, D: serde::Deserializer<'de>>(
    deserializer: D,
) -> Result<Vec<Inset>, D::Error> {
    let each = match Insets::deserialize(deserializer)? {
        Insets::Area(numbers) => vec![Spelled::Numbers(numbers.into())],
        Insets::Several(each) => each,
        Insets::One(text) => vec![Spelled::Text(text)],
    };
    each.into_iter()
        .map(|spelled| spelled.try_into().map_err(serde::de::Error::custom))
        .collect()
}

/// A position in every picture, or one for each. An empty one leaves its picture as it is.
#[derive(Clone, Debug, PartialEq, Deserialize, schemars::JsonSchema)]
#[serde(
    untagged,
    expecting = "expected [x, y], or a list with one for each picture"
)]
#[schemars(inline)]
pub(crate) enum At {
    All([f64; 2]),
    Each(Vec<Vec<f64>>),
}

impl At {
    pub fn all(&self) -> Vec<[f64; 2]> {
        match self {
            Self::All(at) => vec![*at],
            Self::Each(each) => (0..each.len())
                .filter_map(|picture| self.in_picture(picture))
                .collect(),
        }
    }

    pub fn in_picture(&self, picture: usize) -> Option<[f64; 2]> {
        match self {
            Self::All(at) => Some(*at),
            Self::Each(each) => each.get(picture)?.as_slice().try_into().ok(),
        }
    }
}

/// `NAME=PLACE`.
#[derive(Clone, Debug, PartialEq, Deserialize)]
#[serde(try_from = "String")]
pub(crate) struct NamedHold(pub String, pub Hold);

impl FromStr for NamedHold {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        let (name, hold) = text
            .rsplit_once('=')
            .ok_or("write NAME=PLACE, such as 'Oslo=left' or 'Oslo=left:0.3'")?;
        Ok(Self(name.into(), hold.parse()?))
    }
}

impl TryFrom<String> for NamedHold {
    type Error = String;

    fn try_from(text: String) -> Result<Self, String> {
        text.parse()
    }
}

/// The values of an image that are black and white.
#[derive(Clone, Copy, Debug, PartialEq, Deserialize, schemars::JsonSchema)]
#[serde(try_from = "Spelled")]
#[schemars(with = "Spelled", inline)]
pub(crate) struct Window(pub [f64; 2]);

impl Window {
    pub fn is_sound(self) -> bool {
        let [low, high] = self.0;
        low.is_finite() && high.is_finite() && low < high
    }
}

impl FromStr for Window {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        let window = numbers(text, &[','])
            .map(Self)
            .filter(|window| window.is_sound());
        window.ok_or(
            "give the values of black and of white, the lower first, such as -160,240".into(),
        )
    }
}

/// One window, or a list with one for each picture.
#[derive(Deserialize, schemars::JsonSchema)]
#[serde(
    untagged,
    expecting = "expected [LOW, HIGH] with the lower first, or a list of those"
)]
#[schemars(inline)]
pub(super) enum Windows {
    One(Window),
    Each(Vec<Window>),
}

pub(super) fn windows<'de, D: serde::Deserializer<'de>>(
    deserializer: D,
) -> Result<Vec<Window>, D::Error> {
    Ok(match Windows::deserialize(deserializer)? {
        Windows::One(window) => vec![window],
        Windows::Each(windows) => windows,
    })
}
