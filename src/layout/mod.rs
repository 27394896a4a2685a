//! Where everything in a figure is.
//!
//! A [`Layout`] comes with every [`Drawing`](crate::Drawing), and is what `-o figure.json` writes.

// What is known before any label is placed.
mod brief;
mod context;
mod cost;
mod format;
mod frame;
mod kept;
mod merging;
mod method;
mod ranking;
pub(crate) mod sheet;

// The page, and what stands on it besides the labels.
mod arrows;
mod brackets;
mod fills;
mod fixed;
mod furniture;
mod key;
mod legend;
mod occupancy;
mod page;
mod placed;
mod run_in;
mod spine;
mod stand_ins;
pub(crate) mod surroundings;

// The placements.
mod column;
mod contour;
mod mixed;
mod near;
mod sides;

// Several figures on one page.
mod cells;
mod joining;

// Trying figures, and judging them.
mod attempt;
mod best;
mod contrast;
mod driver;
mod framed;
mod grazes;
mod record;
mod report;
mod score;

pub use crate::figure::Chosen;
pub(crate) use best::{Best, Scored};
pub(crate) use brackets::stacked_layers;
pub(crate) use brief::Material;
pub(crate) use cells::{CellPlan, Laid};
pub(crate) use driver::{Arranged, arrange};
pub(crate) use fills::area_style;
pub use format::{
    Bracket, Cell, Guide, Heading, Inset, KeyEntry, Label, Layout, Leader, Legend, LegendEntry,
    Lettering, Panel, Place, Report, ScaleBar, Score, Site, Unlabeled,
};
pub(crate) use framed::in_its_frame;
pub(crate) use grazes::crowded_dots;
pub(crate) use kept::read;
pub(crate) use method::{Effort, Method};
pub(crate) use page::aspect_to_fill;
