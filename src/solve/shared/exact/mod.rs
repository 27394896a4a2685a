//! Labelings that are proven best: `pair` for two full images, and `branch` for few labels.
//!
//! `branch` searches the places by `halving` or by `subsets`, and leaves the ends and ports to `ends`.

pub(super) mod branch;
mod charged;
mod choice;
mod costs;
mod ends;
mod guess;
mod halving;
mod hindrance;
mod messages;
pub(super) mod pair;
mod pairs;
mod paths;
mod place_set;
mod search;
mod subsets;
