//! The labeling of least length, whatever its crossings.

use super::judge::Found;
use super::model::Model;
use crate::solve::Method;
use crate::solve::answer::Outcome;
use crate::solve::cost::Pricing;
use crate::solve::matching::{Matching, Matrix};

/// The labeling of least length.
pub(super) struct Shortest {
    pub lengths: Matrix,
    pub matching: Matching,
}

impl Shortest {
    /// With each sliding port in the middle of its span.
    pub fn of(model: &Model) -> Found<Self> {
        Self::with(model, model.lengths()).map_err(|outcome| match model.outline.sliding {
            true => Outcome::unknown(Method::LenMin, Pricing::INEXACT_ON_SPANS).into(),
            false => outcome,
        })
    }

    pub fn with(model: &Model, lengths: Matrix) -> Found<Self> {
        let sites_of = |labels: Vec<usize>| {
            labels
                .iter()
                .flat_map(|&label| model.labels[label].clone())
                .collect()
        };
        let matching = Matching::cheapest(&lengths, model.labels.len());
        Ok(Self {
            matching: matching
                .map_err(|labels| Outcome::crowded_out(Method::LenMin, sites_of(labels)))?,
            lengths,
        })
    }

    pub fn length(&self) -> f64 {
        self.matching.total(&self.lengths)
    }

    pub fn is_met_by(&self, model: &Model, length: f64) -> bool {
        !model.outline.sliding && length <= self.length() * (1.0 + 1e-12)
    }
}
