//! The one rule for which of several figures stays: that with the lowest score.

use crate::error::{Error, ErrorKind, Result};

pub(crate) trait Scored {
    /// Lower is better.
    fn score(&self) -> f64;
}

/// The best figure so far, with the candidate that gave it. Among equals the first stays.
pub(crate) struct Best<C, F> {
    best: Option<(C, F)>,
    /// Why the last figure that failed had no room.
    failure: Option<Error>,
    /// The figures since the best, none of which was better.
    setbacks: usize,
}

impl<C, F: Scored> Best<C, F> {
    pub fn new() -> Self {
        Self {
            best: None,
            failure: None,
            setbacks: 0,
        }
    }

    /// Tries the `candidates` in turn, while `goes_on` says so of the last figure and the setbacks.
    pub fn of(
        candidates: impl IntoIterator<Item = C>,
        mut attempt: impl FnMut(&C) -> Result<F>,
        goes_on: impl Fn(&F, usize) -> bool,
    ) -> Result<(C, F)> {
        let mut best = Self::new();
        for candidate in candidates {
            let figure = attempt(&candidate);
            let is_last = figure.as_ref().is_ok_and(|figure| {
                let setbacks = if best.is_beaten_by(figure) {
                    0
                } else {
                    best.setbacks + 1
                };
                !goes_on(figure, setbacks)
            });
            best.offer(candidate, figure)?;
            if is_last {
                break;
            }
        }
        best.finish()
    }

    fn is_beaten_by(&self, figure: &F) -> bool {
        self.get()
            .is_none_or(|(_, best)| figure.score() < best.score())
    }

    /// Tells whether the figure is the best now. One that lacks room is passed over, and any other
    /// error is passed on, since no other try would mend it.
    pub fn offer(&mut self, candidate: C, figure: Result<F>) -> Result<bool> {
        match figure {
            Ok(figure) if self.is_beaten_by(&figure) => {
                self.best = Some((candidate, figure));
                self.setbacks = 0;
                return Ok(true);
            }
            Ok(_) => self.setbacks += 1,
            Err(error) if error.kind() == ErrorKind::Layout || self.best.is_some() => {
                self.failure = Some(error);
            }
            Err(error) => return Err(error),
        }
        Ok(false)
    }

    /// The same for the outcome of another search.
    pub fn offer_pair(&mut self, outcome: Result<(C, F)>) -> Result<bool>
    where
        C: Default,
    {
        match outcome {
            Ok((candidate, figure)) => self.offer(candidate, Ok(figure)),
            Err(error) => self.offer(C::default(), Err(error)),
        }
    }

    pub fn get(&self) -> Option<&(C, F)> {
        self.best.as_ref()
    }

    pub fn finish(self) -> Result<(C, F)> {
        let no_room = || Error::layout("found no room for the labels", "give a larger --size");
        self.best
            .ok_or_else(|| self.failure.unwrap_or_else(no_room))
    }
}
