//! The length in the world of one pixel or unit of a picture.

use super::Figure;
use crate::error::{Error, Result};

/// Units with their metres, the largest first.
pub(crate) const METRIC: [(&str, f64); 7] = [
    ("km", 1e3),
    ("m", 1.0),
    ("cm", 1e-2),
    ("mm", 1e-3),
    ("µm", 1e-6),
    ("nm", 1e-9),
    ("pm", 1e-12),
];
pub(crate) const IMPERIAL: [(&str, f64); 3] = [("miles", 1609.344), ("ft", 0.3048), ("in", 0.0254)];

/// A length in its largest metric unit, to four digits.
pub(crate) fn in_words(metres: f64) -> String {
    let unit = METRIC.iter().find(|unit| unit.1 <= 10.0 * metres);
    let (name, unit) = unit.unwrap_or(&METRIC[METRIC.len() - 1]);
    format!("{} {name}", (metres / unit * 1e4).round() / 1e4)
}

impl Figure {
    /// For the picture at `index`. One size serves all pictures.
    pub(crate) fn metres_per_pixel(&self, index: usize) -> Result<Option<f64>> {
        let of_its_picture = self.pixel_size.get(index).filter(|_| self.input.len() > 1);
        let Some(length) = of_its_picture.or(self.pixel_size.last()) else {
            return Ok(None);
        };
        let spelled = length.trim().replace(['u', 'μ'], "µ");
        let (number, unit) = spelled.split_at(spelled.trim_end_matches(char::is_alphabetic).len());
        let unit = METRIC.iter().chain(&IMPERIAL).find(|known| known.0 == unit);
        let metres = crate::input::number(number)
            .zip(unit)
            .map(|(number, unit)| number * unit.1);
        match metres {
            Some(1e-15..1e9) => Ok(metres),
            _ => Err(Error::setting(
                format!("`{length}` is no pixel size"),
                "give a number with pm, nm, um, mm, cm, m, km, in or ft, as in 0.25um",
            )),
        }
    }
}
