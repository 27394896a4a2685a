//! One candidate, laid out.

use std::sync::{Mutex, PoisonError};

use crate::error::Result;
use crate::figure::{Chosen, Figure};
use crate::layout::{self, Arranged, Effort, Material, Method, Score, Scored};
use crate::project::{Map, Projected};
use crate::scene::{Label, Legend};
use crate::style::Style;
use crate::text::Fonts;

/// A figure that is read and projected.
pub(crate) struct Subject<'a> {
    pub figure: &'a Figure,
    pub style: &'a Style,
    /// Each trial has a fork of its own, so that none depends on another.
    pub fonts: Mutex<Fonts>,
    pub projected: &'a Projected,
    pub labels: &'a [Label],
    pub groups: &'a [String],
    pub legend: &'a Legend,
}

pub(crate) struct Trial {
    pub maps: Vec<Map>,
    pub fonts: Fonts,
    pub method: Method,
    /// Its canvas has a width alone.
    pub is_open: bool,
    pub arranged: Arranged,
}

impl Trial {
    /// The part of its score that more room for the labels can take away.
    pub fn crowding(&self) -> f64 {
        let terms = self.terms();
        let margins = if self.method.has_margins() {
            terms.picture / 4.0
        } else {
            terms.leaders
        };
        let numerals = if self.arranged.omitted.is_empty() {
            terms.stand_ins
        } else {
            0.0
        };
        terms.missing + numerals + terms.crossings + terms.clearance + terms.doubt + margins
    }
    pub fn terms(&self) -> Score {
        self.arranged.layout.score.clone().unwrap_or_default()
    }
}

impl Scored for Trial {
    fn score(&self) -> f64 {
        self.arranged.promise
    }
}

impl Subject<'_> {
    pub(super) fn lay_out(&self, chosen: &Chosen, effort: Effort) -> Result<Trial> {
        let figure = self.figure.with_chosen(chosen)?;
        let fonts = self
            .fonts
            .lock()
            .unwrap_or_else(PoisonError::into_inner)
            .fork();
        let aspect = layout::aspect_to_fill(&figure, self.style, &fonts);
        let maps = self.projected.clone().framed(&figure, aspect)?;
        let material = Material {
            figure: &figure,
            style: self.style,
            fonts: &fonts,
            maps: &maps,
            labels: self.labels,
            groups: self.groups,
            legend: self.legend,
            kept: None,
        };
        let arranged = layout::arrange(material, effort)?;
        Ok(Trial {
            method: Method::of(&figure, &maps),
            is_open: figure.size.is_some_and(|size| size.is_open),
            maps,
            fonts,
            arranged,
        })
    }
}
