//! What every placement gives.

use super::frame::Margin;
use super::sheet::Pane;
use crate::solve::LeaderKind;

#[derive(Default)]
pub(super) struct Placed {
    /// The pictures, with their labels and leaders.
    pub panes: Vec<Pane>,
    pub margin: Margin,
    /// Wanted labels that found no room.
    pub omitted: Vec<usize>,
    /// Labels whose markers were moved apart.
    pub fanned: Vec<usize>,
    pub flaws: Flaws,
    /// A figure without a size would be better if it were larger.
    pub wants_room: bool,
    /// The search in the picture was a glance, and would have gone on.
    pub is_cut_short: bool,
}

/// What is wrong with the leaders.
#[derive(Default)]
pub(super) struct Flaws {
    /// Pairs of labels whose leaders cross although nothing is known to force that.
    pub crossed: Vec<[usize; 2]>,
    /// Some leaders run so close that they read as one.
    pub merged: bool,
    /// The narrowest track in which the opo leaders could be told apart.
    pub track: f64,
    /// The kind of leader that was asked for, if opo leaders stand in for it.
    pub given_up: Option<LeaderKind>,
}
