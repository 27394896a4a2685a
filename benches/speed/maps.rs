//! A locator map, from a position to a PDF.

use outlabel::{Figure, Format, Source};

use crate::solvers::cases;
use crate::{Case, Job, Random};

pub const CASES: &[Case] = cases! {
    "a locator map, n times", 10, |_: &mut Random, n| job(n);
};

fn job(times: usize) -> Job {
    let town = Source::memory("town", "name,lon,lat\nDerna,22.637,32.767\n");
    let figure = Figure::new(town)
        .auto(true)
        .context(true)
        .locator(true)
        .printed_size("85mm")
        .unwrap();
    Box::new(move || {
        let mut names = 0;
        for _ in 0..times {
            let drawing = figure.draw().unwrap();
            drawing.encode(Format::Pdf).unwrap();
            names = drawing.layout().context.len();
        }
        (format!("{names} names of the base"), Vec::new())
    })
}
