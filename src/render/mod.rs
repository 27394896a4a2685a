//! A sheet and a style to files. They resolve to one tree, and each format is a back end of that.

mod glyphs;
mod joining;
mod markup;
mod page;
mod pdf;
mod picture;
mod raster;
mod resolve;
mod svg;
mod tree;

pub(crate) use page::{escaped, page};
pub(crate) use pdf::pdf;
pub(crate) use raster::Raster;
pub(crate) use resolve::resolve;
pub(crate) use svg::{Lettering, svg, uncarried_families};
pub(crate) use tree::Tree;

use crate::error::Error;

fn failed(format: &str, why: impl std::fmt::Display) -> Error {
    Error::input(
        format!("the figure cannot be written as {format}: {why}"),
        "check its pictures and fonts, or write an SVG",
    )
}
