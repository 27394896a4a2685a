//! Labelings without a guarantee: the orders of Chung 2016, and annealing from the best of them.

pub(super) mod anneal;
mod counts;
pub(super) mod descent;
pub(super) mod orders;
mod tally;
