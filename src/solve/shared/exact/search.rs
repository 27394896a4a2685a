//! What `branch` asks of a search over the places of the labels.

use super::ends::Ends;
use crate::solve::shared::model::Score;

/// Up to here the search is expected to finish, and gets the work to do so.
pub(super) const SURELY_EXACT: usize = 14;

pub(super) trait PlacementSearch {
    /// No labeling is better.
    fn least(&self) -> Score;

    /// Tries all placements that may have fewer crossings.
    fn lessen_crossings(&mut self, ends: &mut Ends);

    /// After that, tries all that may be shorter.
    fn shorten(&mut self, ends: &mut Ends);
}
