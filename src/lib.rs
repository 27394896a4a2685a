//! x
mod geometry;
mod keyword;
mod random;
pub mod solve;
