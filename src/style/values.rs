//! The values of a style, checked as they are read so that an error points at its line.

use serde::Deserialize;

/// Red, green, blue and opacity. Any CSS colour, or `none`.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Deserialize)]
#[serde(try_from = "String")]
pub(crate) struct Color(pub [u8; 4]);

impl Color {
    pub const NONE: Self = Self([0; 4]);

    pub fn is_visible(self) -> bool {
        self.0[3] > 0
    }

    /// How light it looks, from 0 to 1.
    pub fn lightness(self) -> f64 {
        (0.299 * f64::from(self.0[0]) + 0.587 * f64::from(self.0[1]) + 0.114 * f64::from(self.0[2]))
            / 255.0
    }

    /// What shows where it lies over `beneath`.
    pub fn over(self, beneath: Self) -> Self {
        let share = f64::from(self.0[3]) / 255.0;
        let level = |k: usize| {
            (share * f64::from(self.0[k]) + (1.0 - share) * f64::from(beneath.0[k])).round() as u8
        };
        Self([level(0), level(1), level(2), self.0[3].max(beneath.0[3])])
    }

    pub fn shows_on(self, background: Self) -> bool {
        let text = self.over(background).lightness();
        let ground = background.lightness();
        // Even black is hard to read on a ground that is dark itself.
        !self.is_visible() || ((text - ground).abs() > 0.36 && text.max(ground) > 0.47)
    }

    /// This colour, or near white or black where it would not show.
    pub fn legible_on(self, background: Self) -> Self {
        match self.shows_on(background) {
            true => self,
            false if background.lightness() < 0.55 => Self([250, 250, 250, self.0[3]]),
            false => Self([20, 22, 26, self.0[3]]),
        }
    }

    pub fn opaque(self) -> Self {
        Self([
            self.0[0],
            self.0[1],
            self.0[2],
            if self.is_visible() { 255 } else { 0 },
        ])
    }

    pub fn faded(self, opacity: f64) -> Self {
        let [red, green, blue, alpha] = self.0;
        Self([red, green, blue, (f64::from(alpha) * opacity).round() as u8])
    }
}

impl TryFrom<String> for Color {
    type Error = String;

    fn try_from(text: String) -> Result<Self, String> {
        match text.trim().to_lowercase().as_str() {
            "none" => Ok(Self::NONE),
            css => match css.parse::<svgtypes::Color>() {
                Ok(color) => Ok(Self([color.red, color.green, color.blue, color.alpha])),
                Err(_) => Err(format!(
                    "`{text}` is not a colour; write \"#336699\", \"rgb(51 102 153)\", \"navy\" or \"none\""
                )),
            },
        }
    }
}

/// A number from `LEAST` to `MOST`.
#[derive(Clone, Copy, Debug, Default, PartialEq, Deserialize)]
#[serde(try_from = "f64")]
pub(crate) struct Within<const LEAST: u32, const MOST: u32>(pub f64);

impl<const LEAST: u32, const MOST: u32> TryFrom<f64> for Within<LEAST, MOST> {
    type Error = String;

    fn try_from(number: f64) -> Result<Self, String> {
        let fits = (f64::from(LEAST)..=f64::from(MOST)).contains(&number);
        if fits {
            Ok(Self(number))
        } else {
            Err(format!(
                "{number} is out of range; give a number from {LEAST} to {MOST}"
            ))
        }
    }
}

/// The lengths of a dash and of a gap, in px.
#[derive(Clone, Copy, Debug, PartialEq, Deserialize)]
#[serde(try_from = "Vec<f64>")]
pub(crate) struct Dash(pub [f64; 2]);

impl TryFrom<Vec<f64>> for Dash {
    type Error = &'static str;

    fn try_from(lengths: Vec<f64>) -> Result<Self, Self::Error> {
        let are_sound = lengths.iter().all(|length| (0.5..=1000.0).contains(length));
        match lengths[..] {
            [both] if are_sound => Ok(Self([both; 2])),
            [dash, gap] if are_sound => Ok(Self([dash, gap])),
            _ => Err("give the lengths of a dash and of a gap, from 0.5 to 1000, as in [4, 3]"),
        }
    }
}

pub(crate) type Pixels = Within<0, 1000>;
pub(crate) type FontSize = Within<1, 300>;
pub(crate) type Share = Within<0, 1>;
pub(crate) type Weight = Within<0, 1000>;
