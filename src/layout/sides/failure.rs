//! Why labels could not be set at the sides.

use crate::error::{Error, listed};
use crate::layout::context::Context;

/// Why there is no labeling.
pub(in crate::layout) enum Failure {
    NoRoom,
    /// They fit, but far from their sites.
    Cramped,
    /// These labels are held to places that cannot take them all.
    Squeezed(Vec<usize>),
    /// These labels of one group are held to different sides.
    Torn(Vec<usize>),
    /// No other size would help.
    Error(Error),
}

impl From<Error> for Failure {
    fn from(error: Error) -> Self {
        Self::Error(error)
    }
}

impl Failure {
    pub fn into_error(self, context: &Context) -> Error {
        let names = |labels: Vec<usize>| {
            listed(
                labels.into_iter().map(|label| &context.labels[label].text),
                8,
            )
        };
        match self {
            Self::NoRoom | Self::Cramped => {
                Error::layout("found no room for the labels", "give a larger --size")
            }
            Self::Squeezed(labels) => Error::layout(
                format!(
                    "found no room for these labels in the places that they are held to: {}",
                    names(labels)
                ),
                "widen their ranges, move their pins apart, or give a larger --size",
            ),
            Self::Torn(labels) => Error::layout(
                format!(
                    "labels of one group are held to different sides: {}",
                    names(labels)
                ),
                "hold them to one side",
            ),
            Self::Error(error) => error,
        }
    }
}
