//! Labeled maps, plates and plots, from map data, tables, drawings and images.
//!
//! A [`Figure`] says what to draw, and its [`Drawing`] is written as SVG, PDF, PNG, TIFF, JPEG or a [`layout`] in JSON.
//!
//! ```
//! # #[cfg(feature = "figure")] {
//! use outlabel::{Figure, Format, Source};
//!
//! let towns = "name,lon,lat\nOslo,10.75,59.91\nBergen,5.32,60.39\nTrondheim,10.40,63.43";
//! let drawing = Figure::new(Source::memory("towns", towns)).title("Three towns").draw()?;
//!
//! assert_eq!(drawing.layout().labels.len(), 3);
//! assert_eq!(drawing.layout().report.crossings, 0);
//! assert!(drawing.encode(Format::Png)?.starts_with(b"\x89PNG"));
//! # }
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! With [`Figure::auto`] it is the best figure that its page can hold.
//! [`plot`] sets names on what another program draws, [`solve`] is the geometry alone, and [`golden`] compares figures with stored images.
//!
//! | cargo feature | gives |
//! |---|---|
//! | none | [`solve`], with no dependencies but batsat, libm, serde and thiserror |
//! | `figure` | figures and golden checks |
//! | `preview` | the editor, served from this machine |
//! | `cli` (default) | the `outlabel` command |
//! | `shapefile`, `geopackage`, `xlsx` (default) | readers of those formats |
//!
//! The library neither prints nor panics on input. The same input gives the same bytes.

#![forbid(unsafe_code)]
#![warn(
    missing_docs,
    clippy::print_stdout,
    clippy::print_stderr,
    clippy::unwrap_used,
    clippy::expect_used
)]
// Figures share some of the solvers' inner parts, which are idle without them.
#![cfg_attr(
    not(feature = "figure"),
    allow(dead_code, rustdoc::broken_intra_doc_links)
)]

mod geometry;
mod keyword;
mod random;
pub mod solve;

pub use keyword::UnknownWord;
#[cfg(feature = "preview")]
pub use preview::Preview;

#[cfg(feature = "figure")]
mod auto;
#[cfg(feature = "figure")]
mod drawing;
#[cfg(feature = "editor")]
#[doc(hidden)]
pub mod editor;
#[cfg(feature = "figure")]
mod error;
#[cfg(feature = "figure")]
mod figure;
#[cfg(feature = "figure")]
mod files;
#[cfg(feature = "figure")]
pub mod golden;
#[cfg(feature = "figure")]
mod input;
#[cfg(feature = "figure")]
pub mod layout;
#[cfg(feature = "figure")]
mod limits;
mod parallel;
#[cfg(feature = "figure")]
pub mod plot;
#[cfg(feature = "preview")]
mod preview;
#[cfg(feature = "figure")]
mod project;
#[cfg(feature = "figure")]
mod render;
#[cfg(feature = "figure")]
mod scene;
#[cfg(feature = "figure")]
mod sites;
#[cfg(feature = "figure")]
mod style;
#[cfg(feature = "figure")]
mod text;

#[cfg(feature = "figure")]
pub use {
    drawing::{Drawing, Format},
    error::{Error, ErrorKind, Spelling, Warning, WarningKind},
    figure::{
        Addition, Arrangement, Classes, Coords, Figure, Fit, Hold, KeyLayout, Layer,
        LegendPosition, Length, Numerals, Overlay, Override, Placement, Projection, Shown, Sites,
        Spacing, Tint, Unit, Units, Unshared,
    },
    files::{Claims, Outputs},
    input::{Comparison, Filter, Source},
    style::LeaderEnd,
};
